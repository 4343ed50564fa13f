"""Repairs that make one unit of words which belong together: dates, sums, hyphenated words."""

import re
from itertools import takewhile

from ...query.roles import is_coordination
from ..english import lexicon
from ..english.inflection import is_gerund, is_participle
from ..english.lexicon import MONTHS, WEEKDAYS, word_set
from ..values import NUMBERS
from .kinds import ADJECTIVE, LIKELY, NOUN, OTHER, PREPOSITION, UNLINKED, VERB, Words

_DAY = re.compile(r"([0-2]?\d|3[01])(st|nd|rd|th)?")
_YEAR = re.compile(r"[12]\d{3}")
CURRENCIES = word_set("$ £ € ¥ us$ a$ c$")
_MAGNITUDES = word_set("k m bn b mn tn million billion trillion thousand")
_PREFIXES = word_set("co re pre de un mis over under self cross sub e out double counter back up")
_AFTER_NO = word_set("longer more less doubt matter thanks")
_BY_TAG = {"NOUN": NOUN, "PROPN": NOUN, "ADJ": ADJECTIVE, "ADP": PREPOSITION}
_BEFORE_VERBS = lexicon.AUXILIARIES | lexicon.SUBJECT_PRONOUNS | {"to"}
_IDIOMS = [each.split() for each in word_set("from_time_to_time in_whole_or_in_part")]
_MAX_TERM = 5
# The score of an edge that these repairs are sure of.
_SURE = 1.0


def join_dates(words: Words) -> None:
    spelled, end = words.words, 0
    for month in range(words.length):
        if month < end or spelled[month] not in MONTHS or not words.text.forms[month][0].isupper():
            continue
        start, end = month, month + 1
        if _DAY.fullmatch(spelled[start - 1]):
            start -= 1
        elif _DAY.fullmatch(spelled[end]):
            end += 1
        comma = spelled[end] == ","
        if _YEAR.fullmatch(spelled[end + comma]):
            end += 1 + comma
        if end - start > 1:
            comma = spelled[start - 1] == ","
            start -= 1 + comma if spelled[start - 1 - comma] in WEEKDAYS else 0
            _fuse(words, start, end, _most_wanted(words, start, end, month), NOUN)


def join_amounts(words: Words) -> None:
    spelled = words.words
    for sign in range(words.length - 1):
        if spelled[sign] == "-" and spelled[sign - 1].isdigit() and spelled[sign + 1].isdigit():
            if not words.outgoing[sign - 1] and not words.outgoing[sign + 1]:
                _fuse(
                    words,
                    sign - 1,
                    sign + 2,
                    _most_wanted(words, sign - 1, sign + 2, sign - 1),
                    NOUN,
                )
        elif spelled[sign] in CURRENCIES and spelled[sign + 1][0].isdigit():
            words.text.spaced[sign + 1] = _without_stop(words, sign + 1)
            end = sign + 2 + (spelled[sign + 2].rstrip(".") in _MAGNITUDES)
            words.text.spaced[end - 1] = _without_stop(words, end - 1)
            is_whole = words.targets[sign + 1].get("ARG1") == sign and not words.incoming[sign + 1]
            if end > sign + 2 or words.kinds[sign] != NOUN or not is_whole:
                _fuse(words, sign, end, _most_wanted(words, sign, end, sign), NOUN)


def join_numerals(words: Words) -> None:
    """As in "thirty (30) days"."""
    for opening, closing in words.asides.items():
        first, noun = opening - 1, words.targets[opening + 1].get("ARG1", 0)
        is_repeated = words.words[opening + 1][0].isdigit() and words.words[first] in NUMBERS
        if is_repeated and closing == opening + 2 and noun > closing:
            words.cut_outgoing(first)
            words.add(first, noun, "ARG1", _SURE)
            words.kinds[first] = ADJECTIVE


def _without_stop(words: Words, i: int) -> str:
    """The tokenizer may take a last "m." for an abbreviation."""
    spaced = words.text.spaced[i]
    return spaced.rstrip().removesuffix(".") if i + 1 == words.length else spaced


def join_terms(words: Words) -> None:
    """No clause hides in 'sold "as is"' or 'a "pay as you go" plan'."""
    spelled = words.words
    marks = [i for i, word in enumerate(spelled) if word == '"']
    for opening, closing in zip(marks[::2], marks[1::2]):
        start, end = opening + 1, closing - (spelled[closing - 1] in (",", "."))
        before = words.word_before(opening)
        is_said = words.lemmas[before] in lexicon.SPEECH_VERBS or not spelled[before].isalpha()
        if 1 < end - start <= _MAX_TERM and all(
            form.istitle() for form in words.text.forms[start:end]
        ):
            # A defined term, or a title.
            _fuse(words, start, end, _most_wanted(words, start, end, end - 1), NOUN)
            continue
        if is_said or not 1 < end - start <= _MAX_TERM:
            continue
        verbs = (i for i in range(before, -1, -1) if words.kinds[i] == VERB)
        if spelled[start] == "as" and (verb := next(verbs, None)) is not None:
            for i in range(start, end):
                for link in dict.fromkeys(words.incoming[i] + words.outgoing[i]):
                    words.remove(link)
            _fuse(words, start, end, end - 1, NOUN)
            words.add(end - 1, verb, "manner", LIKELY)
            words.move_top(verb, end - 1)
        elif spelled[before] in ("a", "an", "the") and VERB in words.kinds[start:end]:
            _fuse(words, start, end, _most_wanted(words, start, end, end - 1), NOUN)


def join_idioms(words: Words) -> None:
    for idiom in _IDIOMS:
        for start in (i for i, word in enumerate(words.words) if word == idiom[0]):
            end = start + len(idiom)
            if words.words[start:end] == idiom:
                verb = words.targets[start].get("ARG1", start)
                words.cut_outgoing(end - 2)
                _fuse(words, start, end, end - 1, ADJECTIVE, "mwe")
                if not start <= verb < end and "ARG1" not in words.targets[end - 1]:
                    words.add(end - 1, verb, "ARG1", LIKELY)


def join_hyphenated(words: Words) -> None:
    """ "co-founded" is one verb, and "low-paid" is an adjective."""
    spelled, spaced = words.words, words.text.spaced
    for last in range(2, words.length):
        first = last - 2
        if (
            spaced[last - 1] not in ("-", "‐", "‑")
            or spaced[first][-1] == " "
            or spelled[last + 1] == "-"
        ):
            continue
        later = [
            link for link in words.outgoing[last] if link[1] > last and not is_coordination(link[2])
        ]
        if not spelled[last].isalpha():
            continue
        if VERB not in (words.kinds[first], words.kinds[last]):
            if spelled[words.word_before(first)] in lexicon.BE and not later:
                _make_quality(words, first, last)
            continue
        if spelled[first] in _PREFIXES and not any(link[2] == "compound" for link in later):
            _fuse(words, first, last + 1, last, VERB, "mwe")
        elif (is_participle(spelled[last]) or is_gerund(spelled[last])) and (
            spelled[words.word_before(first)] in lexicon.BE
            and not later
            and spelled[last + 1] != "by"
        ):
            for link in words.outgoing[last][:]:
                if link[2] == "ARG2" and link[1] < first:
                    words.remove(link)
                    words.add(last, link[1], "ARG1", link[3])
            _fuse(words, first, last + 1, last, ADJECTIVE, "mwe")


def _make_quality(words: Words, first: int, last: int) -> None:
    """As in "is non-exhaustive", unless the graph has a noun there, as in "is co-owner"."""
    copula = words.word_before(first)
    is_before_noun = any(link[1] > last for link in words.outgoing[first])
    if is_before_noun or (words.kinds[last] == NOUN and words.targets[copula].get("ARG2") == last):
        return
    subject = words.targets[copula].get("ARG1")
    _fuse(words, first, last + 1, last, ADJECTIVE, "mwe")
    if subject is not None and "ARG1" not in words.targets[last]:
        words.add(last, subject, "ARG1", LIKELY)
    words.make_plain(copula, last)


def keep_name_whole(words: Words, verb: int) -> None:
    """No verb hides in "a Protected Party" or "the United States"."""
    forms, spelled = words.text.forms, words.words
    if (
        not 0 < verb < words.length - 1
        or not forms[verb].istitle()
        or len(words.outgoing[verb]) != 1
    ):
        return
    link = _, noun, _, score = words.outgoing[verb][0]
    is_inside = (
        forms[verb + 1][0].isupper() and spelled[verb - 1][0].isalpha() and verb < noun <= verb + 3
    )
    if (
        is_inside
        and (is_participle(spelled[verb]) or is_gerund(spelled[verb]))
        and any(map(str.islower, forms))
    ):
        words.remove(link)
        words.add(verb, noun, "compound", score)
        words.kinds[verb] = NOUN


def follow_tag(words: Words, verb: int) -> None:
    """A verb with no subject and no auxiliary is what its tag says: "left lung", "no vomiting"."""
    kind = _BY_TAG.get(words.text.tags[verb])
    if kind is None or words.words[words.word_before(verb)] in _BEFORE_VERBS:
        return
    if kind == NOUN and words.words[verb - 1] in lexicon.PREPOSITIONS - {"of"}:
        # "refrained from voting"
        return
    links = words.outgoing[verb]
    if kind == PREPOSITION:
        is_fit = {"ARG1", "ARG2"} == set(words.targets[verb])
    elif kind == ADJECTIVE:
        is_fit = (
            len(links) == 1
            and verb < links[0][1]
            and words.words[verb + 1] not in lexicon.DETERMINERS
        )
        is_fit = (
            is_fit
            and verb not in words.tops
            and not any(link[2] == "ARG2" for link in words.incoming[verb])
        )
    else:
        is_fit = all(link[1] > verb for link in links) and (
            not links
            or words.words[verb + 1] == "of"
            or words.has_incoming(verb, "BV")
            or "compound" in words.targets[verb]
        )
    if is_fit:
        words.kinds[verb] = kind
        words.note(verb, verb)
        if kind == ADJECTIVE:
            words.remove(link := links[0])
            words.add(verb, link[1], "ARG1", link[3])


def make_attribute(words: Words, verb: int) -> None:
    """As in "of said lease"."""
    after = range(verb + 1, words.length)
    nouns = (i for i in after if words.kinds[i] == NOUN and "compound" not in words.targets[i])
    if words.words[verb + 1] not in lexicon.FUNCTION_WORDS and (noun := next(nouns, None)):
        words.cut(verb)
        words.kinds[verb] = ADJECTIVE
        words.add(verb, noun, "ARG1", LIKELY)
        words.tops = [top for top in words.tops if top != verb]


def attach_no(words: Words) -> None:
    """A "no" with no edge denies the noun after it, and "but no" joins that noun to a list."""
    spelled, kinds = words.words, words.kinds
    for no in range(words.length - 1):
        if spelled[no] != "no" or not spelled[no + 1][0].isalnum():
            continue
        if not words.outgoing[no] and not words.incoming[no] and spelled[no + 1] not in _AFTER_NO:
            after = takewhile(lambda i: kinds[i] in (NOUN, ADJECTIVE), range(no + 1, words.length))
            nouns = (i for i in after if kinds[i] == NOUN and "compound" not in words.targets[i])
            if (noun := next(nouns, None)) is not None:
                words.add(no, noun, "BV", LIKELY)
                kinds[no] = OTHER
        first, second = (words.targets[no - 1].get(label, no) for label in ("ARG1", "ARG2"))
        if (
            spelled[no - 1] == "but"
            and first < no < second
            and kinds[first] == kinds[second] == NOUN
        ):
            words.cut_outgoing(no - 1)
            words.add(first, second, "_but_c", LIKELY)
            kinds[no - 1] = UNLINKED


def _most_wanted(words: Words, start: int, end: int, default: int) -> int:
    """The word that the preposition before the unit points at, or else any word outside it."""
    links = [
        link for i in range(start, end) for link in words.incoming[i] if not start <= link[0] < end
    ]
    links.sort(key=lambda link: (link[0] != start - 1, -link[3]))
    outward = (
        i
        for i in range(start, end)
        if any(not start <= link[1] < end for link in words.outgoing[i])
    )
    return links[0][1] if links else next(outward, default)


def _fuse(
    words: Words, start: int, end: int, head: int, kind: int, label: str = "compound"
) -> None:
    """The head takes the unit's edges. After a preposition, that alone governs it."""
    is_governed = kind == NOUN and start <= words.targets[start - 1].get("ARG2", -1) < end
    for i in range(start, end):
        for link in dict.fromkeys(words.incoming[i] + words.outgoing[i]):
            source, target, name, score = link
            is_inside = start <= source < end and start <= target < end
            if i == head and not is_inside:
                continue
            words.remove(link)
            if not is_inside and not (is_governed and (source == i or name in ("ARG2", "ARG3"))):
                source, target = (head, target) if source == i else (source, head)
                if name not in words.targets[source]:
                    words.add(source, target, name, score)
    for i in range(start, end):
        if i != head:
            words.kinds[i] = OTHER
            words.add(*((i + 1, i) if label == "mwe" else (i, head)), label, _SURE)
            if words.words[i] == ",":
                # It sets nothing off.
                words.words[i] = "‚"
    words.kinds[head] = kind
    words.tops = [head if start <= top < end else top for top in words.tops]
