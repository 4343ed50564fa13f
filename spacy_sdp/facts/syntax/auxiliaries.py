"""Ties auxiliaries, copulas and "to" to the words that they serve. DM gives them no edges."""

from ..english import lexicon
from ..english.inflection import is_base, is_participle, is_past
from .kinds import ADJECTIVE, MODAL, NEGATION, NOUN, OTHER, PREPOSITION, UNLINKED, VERB, Words

# How many words may stand between an auxiliary and its verb.
_REACH = 14
_CANDIDATES = lexicon.AUXILIARIES | lexicon.GET | {"to", "na", "ta"}
_BEFORE_INVERSION = (
    lexicon.QUESTION_WORDS
    | lexicon.COORDINATORS
    | lexicon.word_set(', ; : - " ( so neither never only')
    | {""}
)
_CLAUSE_OPENERS = lexicon.QUESTION_WORDS | {"to", "that", "for", "whether", "if"}


def find_auxiliaries(words: Words) -> dict[int, int]:
    """The predicate of each auxiliary."""
    served: dict[int, int] = {}
    for i in range(words.length - 1, -1, -1):
        kind = words.kinds[i]
        if kind == MODAL or (words.words[i] in _CANDIDATES and _is_free(words, i)):
            predicate = _past_aside(words, i) or _look_right(words, i, served)
            if predicate is None and words.words[i] in lexicon.BE:
                predicate = _look_left(words, i)
            if predicate is not None:
                served[i] = predicate
    return served


def _past_aside(words: Words, modal: int) -> int | None:
    """The verb of "may, without written consent, sublet", which only the modal's edge can tell."""
    verb = words.targets[modal].get("ARG1", modal)
    after = words.words[modal + 1 + (words.words[modal + 1] in lexicon.NOT)]
    is_aside = after in (",", "(") or after in lexicon.PREPOSITIONS - {"to"}
    return verb if is_aside and verb > modal and words.kinds[verb] == VERB else None


def _is_free(words: Words, i: int) -> bool:
    word = words.words[i]
    if word == "'s" and ("poss" in words.targets[i - 1] or words.words[i - 1] == "let"):
        return False
    after = words.words[i + 1]
    is_tensed = after in lexicon.FINITE_AUXILIARIES or is_past(after) and not is_participle(after)
    if word == "'s" and (is_tensed or words.text.tags[i] == "PART" and is_past(after)):
        # "Macy's began"
        return False
    if word in lexicon.MODALS:
        return words.kinds[i] not in (NOUN, OTHER)
    # The "had" of "had he known" has the edges of "if".
    return words.kinds[i] == UNLINKED or (word == "had" and is_inverted_condition(words, i))


def is_inverted_condition(words: Words, i: int) -> bool:
    targets = words.targets[i]
    return (
        words.words[i] in ("had", "should", "were")
        and all(words.kinds[targets.get(label, -1)] in _CLAUSAL for label in ("ARG1", "ARG2"))
        and words.words[i - 1] in ("", ",", "but", "and", '"')
    )


_CLAUSAL = (VERB, MODAL, NEGATION, ADJECTIVE)


def _look_right(words: Words, auxiliary: int, served: dict[int, int]) -> int | None:
    spelled, kinds = words.words, words.kinds
    is_copula = spelled[auxiliary] in lexicon.BE
    is_to = spelled[auxiliary] in ("to", "na", "ta")
    inverted = not is_to and _may_be_inverted(words, auxiliary)
    fallback = None
    for i in range(auxiliary + 1, min(words.length, auxiliary + _REACH)):
        word, kind = spelled[i], kinds[i]
        # "It was in May that she left"
        is_cleft = is_copula and word in ("that", "who")
        is_cleft &= spelled[i + 1] in lexicon.SUBJECT_PRONOUNS or spelled[auxiliary - 1] == "it"
        if word in lexicon.STOPS or is_cleft or word == ")" and "(" not in spelled[auxiliary:i]:
            break
        if i in served:
            is_next_link = word not in lexicon.FINITE_AUXILIARIES or word in ("have", "had", "do")
            if is_next_link or kind == MODAL and word not in lexicon.MODALS:
                return served[i]
            if not inverted:
                break
        elif kind == VERB:
            if is_to and not is_base(word):
                break
            if spelled[auxiliary] in ("have", "has") and is_base(word) and not is_participle(word):
                break
            if spelled[i - 1] not in ("the", "a", "an") and not (
                inverted and spelled[i - 1] in ("who", "which")
            ):
                return i
        elif is_copula and _is_predicative(words, auxiliary, i, inverted):
            if kind != PREPOSITION or i in words.tops or not inverted:
                return i
            fallback = i
        elif word in ("but", "because", "if") or (is_to and kind in (NOUN, UNLINKED, OTHER)):
            if not (is_to and word in lexicon.NOT | lexicon.ADVERBS):
                break
        elif kind == NOUN and not inverted and not is_copula and spelled[auxiliary + 1] != ",":
            # "will in no way help" passes over a noun, but "I did, John said" does not.
            is_adverbial = spelled[auxiliary + 1] in lexicon.PREPOSITIONS or word in lexicon.TIMES
            if not is_adverbial:
                break
    return fallback


def _may_be_inverted(words: Words, auxiliary: int) -> bool:
    """Whether the subject may follow, as in "Has it shipped?" and "Never did he call"."""
    if words.words[auxiliary] not in lexicon.FINITE_AUXILIARIES:
        return False
    after = auxiliary + 1 + (words.words[auxiliary + 1] in lexicon.NOT)
    return (
        words.words[auxiliary - 1] in _BEFORE_INVERSION
        or words.words[auxiliary - 2] == "no"
        and words.words[auxiliary - 3] in lexicon.PREPOSITIONS
        or words.words[after] in lexicon.SUBJECT_PRONOUNS
        or words.words[words.length - 1] == "?"
        or words.words[after] in lexicon.DETERMINERS
    )


def _is_predicative(words: Words, copula: int, i: int, inverted: bool) -> bool:
    kind, targets, word = words.kinds[i], words.targets[i], words.words[i]
    if kind not in (ADJECTIVE, PREPOSITION):
        return kind == NOUN and targets.get("loc", i) < copula
    subject = targets.get("ARG1", targets.get("loc"))
    if subject is None:
        return word not in lexicon.ADVERBS and (i in words.tops or bool(words.incoming[i]))
    if subject < copula:
        return word not in lexicon.ADVERBS or words.kinds[subject] == NOUN
    if subject < i:
        return inverted and words.kinds[subject] == NOUN
    # "It is easy to see" has the clause for its subject.
    is_adverb = word in lexicon.ADVERBS or (word.endswith("ly") and "likely" not in word)
    if kind != ADJECTIVE or is_adverb or words.kinds[subject] == NOUN:
        return False
    return words.words[i + 1] in _CLAUSE_OPENERS or "it" in words.words[max(0, copula - 3) : i]


def _look_left(words: Words, copula: int) -> int | None:
    """As in "How big is it?", "Attached is the file" and "Among them was a doctor"."""
    for i in range(copula - 1, max(-1, copula - _REACH), -1):
        kind, targets = words.kinds[i], words.targets[i]
        if kind in (ADJECTIVE, PREPOSITION):
            subject = targets.get("ARG1", i)
        elif kind == VERB and is_participle(words.words[i]):
            subject = targets.get("ARG2", i)
        else:
            subject = targets.get("loc", i)
        if subject > copula and words.kinds[subject] == NOUN:
            return i
    return None
