"""Mends a graph where English word order leaves little doubt, and splits "let him go" in two."""

from collections.abc import Container

from . import lexicon
from .correlatives import join_not_only
from .inflection import inflected_set, is_base, is_gerund, is_participle, is_past
from .kinds import ADJECTIVE, MODAL, NEGATION, NOUN, OTHER, PREPOSITION, UNLINKED, VERB, Words

# The score of an edge that the parser did not give.
GUESS = 0.5
_OBJECTS = ("ARG2", "ARG3", "ARG4")
_MODIFYING = frozenset({"compound", "poss", "appos", "loc", "measure", "parenthetical", "times"})
_PLACES = lexicon.word_set("in on at near under inside outside behind around")
_CONDITIONS = lexicon.word_set("provided providing assuming supposing barring")
_TRANSFERS = inflected_set(
    "give send forward submit explain offer sell pay lend bring take pass hand deliver transfer"
    " return show report"
)
_BETWEEN = lexicon.AUXILIARIES | lexicon.NOT | lexicon.ADVERBS | {"who", "which", "that"}


def repair(words: Words) -> None:
    if "neither" in words.words:
        _find_denied_verbs(words, words.words.index("neither"))
    if "also" in words.words:
        join_not_only(words, GUESS)
    for i, kind in enumerate(words.kinds):
        if words.words[i] in _CONDITIONS and "subord" in words.targets[i]:
            _make_subordinator(words, i)
        elif kind == VERB and _is_auxiliary(words, i):
            _make_auxiliary(words, i)
        elif kind == VERB:
            if words.targets[i + 1].get("mwe") == i and words.words[i + 1] in lexicon.PRONOUNS:
                _split_entry(words, i)
            if len(words.outgoing[i]) > len(words.targets[i]):
                _number_objects(words, i)
            if words.words[i - 1] == '"' and "ARG1" not in words.targets[i]:
                _find_speaker(words, i)
            _raise_object(words, i)
            if words.words[i] in lexicon.BE and "ARG2" not in words.targets[i]:
                _free_phrase(words, i, "ARG1", _PLACES)
            elif words.words[i] in _TRANSFERS:
                _free_phrase(words, i, "ARG2", ("to",))
    for i, kind in enumerate(words.kinds):
        if kind == NOUN:
            if _is_loose(words, i):
                _attach_noun(words, i)
        elif kind == PREPOSITION and "ARG1" not in words.targets[i] and "ARG2" in words.targets[i]:
            _attach_preposition(words, i)
        elif kind == UNLINKED and words.words[i] in lexicon.PRONOUNS and words.words[i] != "it":
            _attach_noun(words, i)


def _find_denied_verbs(words: Words, neither: int) -> None:
    """After the subject, in a sentence with no other verb, "neither" and "nor" precede verbs."""
    spelled, kinds = words.words, words.kinds
    has_verb = VERB in kinds[:neither] or not lexicon.AUXILIARIES.isdisjoint(spelled)
    if has_verb or kinds[neither - 1] != NOUN or "nor" not in spelled[neither + 2 : -2]:
        return
    verbs = neither + 1, spelled.index("nor", neither + 2) + 1
    if all(kinds[verb] == VERB for verb in verbs):
        return
    for verb in verbs:
        for link in words.incoming[verb] + words.outgoing[verb]:
            if link[2] != "ARG2" or link[1] == verb:
                words.remove(link)
        kinds[verb] = VERB
        words.add(verb, neither - 1, "ARG1", GUESS)
    words.add(*verbs, "_nor_c", GUESS)
    words.tops = [verbs[0]]


def _make_subordinator(words: Words, participle: int) -> None:
    """ "provided that" is a word like "if", and nobody provides anything."""
    targets = words.targets[participle]
    if words.kinds[targets.get("ARG2", participle)] != NOUN and "ARG2" in targets:
        main = targets["subord"]
        for link in words.outgoing[participle][:]:
            if link[2] != "ARG2":
                words.remove(link)
        words.add(participle, main, "ARG1", GUESS)
        words.kinds[participle] = PREPOSITION


def _is_auxiliary(words: Words, verb: int) -> bool:
    """Whether the parser took the "had" of "had she known" for a verb with an object."""
    targets = words.targets[verb]
    if words.words[verb] not in ("has", "have", "had") or list(targets) != ["ARG2"]:
        return False
    lower = targets["ARG2"]
    return is_participle(words.words[lower]) and verb < words.targets[lower].get("ARG1", -1) < lower


def _make_auxiliary(words: Words, verb: int) -> None:
    lower = words.targets[verb]["ARG2"]
    for link in words.incoming[verb] + words.outgoing[verb]:
        words.remove(link)
        if link[1] == verb:
            words.add(link[0], lower, link[2], link[3])
    words.kinds[verb] = UNLINKED
    words.tops = [lower if top == verb else top for top in words.tops]


def _split_entry(words: Words, verb: int) -> None:
    """The grammar lists "thank you" as one word, whose edges "you" carries."""
    pronoun = verb + 1
    for link in words.incoming[pronoun] + words.outgoing[pronoun]:
        head, dep, label, score = link
        words.remove(link)
        words.add(verb if head == pronoun else head, verb if dep == pronoun else dep, label, score)
    words.add(verb, pronoun, "ARG2", 1.0)
    words.tops = [verb if top == pronoun else top for top in words.tops]


def _find_speaker(words: Words, verb: int) -> None:
    """In '"Stop!" cried Ann', nobody cries Ann."""
    if words.words[verb - 2] in (",", "!", "?", "") and is_past(words.words[verb]):
        for link in words.outgoing[verb]:
            if link[2] == "ARG2" and link[1] > verb and words.kinds[link[1]] == NOUN:
                words.remove(link)
                words.add(verb, link[1], "ARG1", GUESS)
                return


def _number_objects(words: Words, verb: int) -> None:
    """Two objects with one label become two roles."""
    objects = sorted(link for link in words.outgoing[verb] if link[2] in _OBJECTS)
    if len({link[2] for link in objects}) < len(objects):
        for link in objects:
            words.remove(link)
        for (_, dep, _, score), label in zip(objects, _OBJECTS):
            words.add(verb, dep, label, score)


def _raise_object(words: Words, verb: int) -> None:
    """DM gives "made her cry" one object, "her cry". To a reader, "her" has a role too."""
    targets = words.targets[verb]
    lower = targets.get("ARG2", verb)
    if lower <= verb or "ARG3" in targets or words.words[verb] in lexicon.BE:
        return
    if words.kinds[lower] not in (VERB, ADJECTIVE):
        return
    subjects = [link for link in words.outgoing[lower] if verb < link[1] < lower]
    if len(subjects) != 1 or words.kinds[subjects[0][1]] != NOUN:
        return
    _, subject, label, score = subjects[0]
    between = words.words[verb + 1 : lower]
    if not label.startswith("ARG") or not lexicon.FINITE_AUXILIARIES.isdisjoint(between):
        return
    has_to = "to" in words.words[subject:lower] and is_base(words.words[lower]) or "be" in between
    if words.words[verb] in lexicon.SMALL_CLAUSE_VERBS:
        word = words.words[lower]
        is_untensed = is_base(word) or is_gerund(word) or (is_participle(word) and label != "ARG1")
        has_to = has_to or is_untensed or words.kinds[lower] == ADJECTIVE
    if has_to and between[0] not in ("that", "for") and between[0] not in lexicon.QUESTION_WORDS:
        link = next(link for link in words.outgoing[verb] if link[1] == lower)
        words.remove(link)
        words.add(verb, subject, "ARG2", score)
        words.add(verb, lower, "ARG3", link[3])


def _free_phrase(words: Words, verb: int, role: str, prepositions: Container[str]) -> None:
    """In "there is a cat on the roof" and "sent a note to Bo", the phrase goes with the verb."""
    thing = words.targets[verb].get(role, verb)
    for link in words.incoming[thing][:]:
        head, _, label, score = link
        if label == "ARG1" and verb < thing < head and words.words[head] in prepositions:
            words.remove(link)
            words.add(head, verb, label, score)


def _is_loose(words: Words, noun: int) -> bool:
    """Whether nothing has the noun for an argument, though words may modify it."""
    if not _MODIFYING.isdisjoint(words.targets[noun]) or "mwe" in words.targets[noun + 1]:
        return False
    for head, _, label, _ in words.incoming[noun]:
        if label in _OBJECTS or label.endswith("_c") or label in ("conj", "part", "than", "plus"):
            return False
        if label == "ARG1" and (words.kinds[head] == VERB or head > noun + 1 != head):
            return words.kinds[head] == PREPOSITION and words.words[head - 1] not in lexicon.BE
    return True


def _attach_noun(words: Words, noun: int) -> None:
    kinds, spelled = words.kinds, words.words
    after = noun + 1
    while (spelled[after] in _BETWEEN and kinds[after] != VERB) or kinds[after] == MODAL:
        after += 1
    if kinds[after] == VERB and (spelled[after - 1] in lexicon.BE or not is_gerund(spelled[after])):
        is_passive = is_participle(spelled[after]) and spelled[after - 1] in lexicon.BE
        label = "ARG2" if is_passive else "ARG1"
        # In "they seem to know", the subject goes to "know".
        lower = words.targets[after].get(label, after)
        verb = lower if kinds[lower] == VERB else after
        if label not in words.targets[verb]:
            kinds[noun] = NOUN
            words.add(verb, noun, label, GUESS)
            return
    before = _phrase_start(words, noun) - 1
    if kinds[before] == VERB or (
        spelled[before] in lexicon.PARTICLES and kinds[before - 1] == VERB
    ):
        verb = before if kinds[before] == VERB else before - 1
        label = next((label for label in _OBJECTS if label not in words.targets[verb]), "")
        if label and spelled[verb] not in lexicon.BE:
            kinds[noun] = NOUN
            words.add(verb, noun, label, GUESS)
    elif spelled[before] in lexicon.PREPOSITIONS and "ARG2" not in words.targets[before]:
        kinds[noun], kinds[before] = NOUN, PREPOSITION
        words.add(before, noun, "ARG2", GUESS)
        if "ARG1" not in words.targets[before]:
            _attach_preposition(words, before)


def _phrase_start(words: Words, noun: int) -> int:
    start = noun
    for i in range(noun - 1, max(noun - 8, -1), -1):
        modifies = any(start <= dep <= noun for dep in words.targets[i].values())
        if modifies and words.kinds[i] not in (PREPOSITION, MODAL, NEGATION):
            start = i
        elif words.words[i] not in ("'s", "-"):
            break
    return start


def _attach_preposition(words: Words, preposition: int) -> None:
    """To the verb on its left, unless it is an argument already."""
    if words.words[preposition - 1] in lexicon.BE or any(
        label != "mwe" and words.kinds[head] != OTHER
        for head, _, label, _ in words.incoming[preposition]
    ):
        return
    if words.words[preposition] == "of" and words.kinds[preposition - 1] == NOUN:
        words.add(preposition, preposition - 1, "ARG1", GUESS)
        return
    for i in range(preposition - 1, max(preposition - 12, -1), -1):
        if words.words[i] in lexicon.STOPS or words.words[i] in lexicon.BE and not words.kinds[i]:
            return
        if words.kinds[i] == VERB and words.words[i - 1] not in lexicon.DETERMINERS:
            words.add(preposition, i, "ARG1", GUESS)
            return
