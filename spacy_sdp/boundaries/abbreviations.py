"""Whether the stop of an English abbreviation, initial or letter also ends the sentence."""

import re

from . import lexicon
from .gaps import REACH, Gap, Word, is_abbreviation, read_word

_LEAD_IN = re.compile(r"\W*(\w+)(?:\s+[^\s,]+){0,3}\s*")
_NUMBER = re.compile(r"[a-z]{0,2}-?\d|[ivx]{2,5}$|[b-hj-z]$")
_CAPITALS = ("Xx", "Name", "XX")
_FUNCTION_TAGS = ("IN", "DT", "CC", "TO")
_VERB_TAGS = ("V", "MD", "-ed")


def ends_after_abbreviation(word: str, gap: Gap, sentence: str) -> bool | None:
    """None if `word` is no abbreviation here. `sentence` is the text up to the word's stop."""
    text, following = word.lower(), gap.after[0]
    if not is_abbreviation(text):
        return None
    if text in lexicon.NUMBERED and _is_number(following):
        return False
    if text in lexicon.AMBIGUOUS:
        return None if _is_ordinary_word(word, gap, sentence) else False
    if text in lexicon.LEADING:
        is_acronym = word.isupper() and word.isalpha() and _has_capital(gap)
        return is_acronym and opens_sentence(gap, sentence)
    if len(text) == 1:
        return _ends_after_letter(word, gap, sentence)
    if _is_lead_in(sentence):
        return _has_capital(gap) and _stem(following) in lexicon.OPENERS
    if text in lexicon.TRAILING and _has_capital(gap):
        return following.text not in lexicon.CALENDAR and following.opening != "("
    return opens_sentence(gap, sentence) or _starts_with_subject(text, gap, sentence)


def opens_sentence(gap: Gap, sentence: str) -> bool:
    """Whether the next word is one that starts sentences, and continues no name."""
    following = gap.after[0]
    if following.closing == "abbr." and len(following.text) == 1:
        return False
    if _has_capital(gap):
        return _stem(following) in lexicon.OPENERS
    return not _lacks_capital(gap, sentence) and _stem(following) in lexicon.SURE_OPENERS


def _starts_with_subject(abbreviation: str, gap: Gap, sentence: str) -> bool:
    """As in "She joined Acme Inc. Sales rose", and unlike "She met Acme Inc. Chairman Lee"."""
    first, *rest = gap.after
    if not (rest and _has_capital(gap)) or first.opening or first.text in lexicon.AFTER_NAME:
        return False
    before = [read_word(word) for word in sentence[-3 * REACH :].split()]
    small = [word for word in before if word.shape == "x"]
    if all(word.tag in _FUNCTION_TAGS for word in small):
        return False
    if first.text in ("mr", "mrs", "ms"):
        return True
    is_one_word = rest[0].shape == "x" and rest[0].text not in ("of", "and", "for", "in")
    if abbreviation not in lexicon.ENDS_NAME:
        is_place = "." in abbreviation and any(word.tag in ("IN", "TO") for word in small[-2:])
        return is_place and is_one_word and first.tag == "NNS" and not first.closing
    # An article shows that the name modifies something: "the Acme Inc. Pension Plan".
    if small[-1].tag in ("DT", "PRP$") or first.closing not in ("", ",", "'s"):
        return False
    return is_one_word or (rest[-1].shape == "x" and rest[-1].tag.startswith(_VERB_TAGS))


def _ends_after_letter(letter: str, gap: Gap, sentence: str) -> bool:
    following = gap.after[0]
    previous = "".join(sentence.split()[-2:-1])
    if letter in "vV" and previous.lower() not in lexicon.LABELLED:  # Roe v. Wade
        return letter == "V" and gap.case == "mixed" and opens_sentence(gap, sentence)
    if opens_sentence(gap, sentence):
        return not _is_lead_in(sentence) or _has_capital(gap)
    if _lacks_capital(gap, sentence) or following.opening == "(" or following.text == "coli":
        return False
    if previous.lower() in lexicon.LABELLED and previous.lower() not in ("a", "the"):
        return _has_capital(gap) or following.text not in lexicon.CONTINUATIONS
    if not _has_capital(gap) or following.closing == "abbr.":
        return False
    # No initial: "an x.", "so did I.", "at 20 C.", or "in C. Programs run fast".
    if letter.islower() or (previous[-1:].isdigit() and letter not in "NSEW"):
        return True
    if not previous.islower():
        return False
    is_common_word = following.shape == "Xx" and previous not in ("by", "and", "with", "to", "of")
    return letter == "I" or previous == "a" or is_common_word


def _is_ordinary_word(word: str, gap: Gap, sentence: str) -> bool:
    text, following = word.lower(), gap.after[0]
    if text == "in":  # inches
        is_measure = "".join(sentence.split()[-2:-1])[-1:].isdigit()
        return not is_measure or _has_capital(gap) or opens_sentence(gap, sentence)
    if text in lexicon.DAYS and (following.text in lexicon.CALENDAR or _is_number(following)):
        return False
    if text in lexicon.TITLES and (word[0].isupper() or gap.case == "lower"):
        return opens_sentence(gap, sentence)
    if following.text in lexicon.CONTINUATIONS and not _has_capital(gap) and text != "no":
        return False
    if text == "no":
        return following.text != "of"
    if text in lexicon.MOSTLY_SHORT:
        return _has_capital(gap) or opens_sentence(gap, sentence)
    return not _lacks_capital(gap, sentence) or _stem(following) in lexicon.OPENERS


def _is_number(word: Word) -> bool:
    return _NUMBER.match(word.text) is not None


def _is_lead_in(sentence: str) -> bool:
    """As in "At 5 p.m." and "In the U.S.", which are no sentences yet."""
    phrase = _LEAD_IN.fullmatch(sentence)
    return phrase is not None and phrase[1].lower() in lexicon.PREPOSITIONS


def _has_capital(gap: Gap) -> bool:
    return gap.case == "mixed" and gap.after[0].shape in _CAPITALS


def _lacks_capital(gap: Gap, sentence: str) -> bool:
    """A small letter tells only if the writer starts sentences with capitals."""
    return gap.after[0].shape == "x" and not sentence.lstrip("\"'“‘(")[:1].islower()


def _stem(word: Word) -> str:
    """The word without its clitic."""
    return word.text.partition("'")[0]
