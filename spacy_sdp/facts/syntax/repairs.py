"""Mends a graph where English word order leaves little doubt, and splits "let him go" in two."""

from collections.abc import Callable, Collection, Container

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_participle
from ..english.lexicon import MONTHS, word_set
from . import conditions, ellipsis, units
from .asides import set_apart
from .correlatives import join_not_only
from .kinds import ADJECTIVE, MODAL, NEGATION, NOUN, PREPOSITION, VERB, Words
from .series import join_interrupted, join_series, share_objects

# The score of an edge that the parser did not give.
GUESS = 0.5
_PLACES = lexicon.word_set("in on at near under inside outside behind around")
_CONDITIONS = lexicon.word_set("provided providing assuming supposing barring")
_PARTICIPLES = lexicon.word_set(
    "following given regarding concerning considering excluding pursuant subject depending"
    " compared based owing due"
)
_SUBORDINATING = _CONDITIONS | _PARTICIPLES
_TRANSFERS = word_set(
    "give send forward submit explain offer sell pay lend bring take pass hand deliver transfer"
    " return show report"
)
# It gets the words, and those of them that the parser took for verbs.
_Mend = Callable[[Words, list[int]], None]


def repair(words: Words) -> None:
    present = set(words.words)
    verbs = [i for i, kind in enumerate(words.kinds) if kind == VERB]
    for name, triggers, mend in REPAIRS:
        if triggers is None or not present.isdisjoint(triggers):
            words.repair = name
            mend(words, verbs)
    words.repair = ""


def _whole(mend: Callable[[Words], None]) -> _Mend:
    return lambda words, _: mend(words)


def _each_verb(mend: Callable[[Words, int], None]) -> _Mend:
    def run(words: Words, verbs: list[int]) -> None:
        for verb in verbs:
            if words.kinds[verb] == VERB:
                mend(words, verb)

    return run


def _follow_tags(words: Words, verbs: list[int]) -> None:
    tags = words.text.tags
    for verb in verbs:
        if words.words[verb] == "said" and words.text.is_rulebook:
            units.make_attribute(words, verb)
        elif tags[verb] != "VERB" and words.kinds[verb] == VERB:
            units.follow_tag(words, verb)


def _make_subordinators(words: Words) -> None:
    for i, word in enumerate(words.words):
        if word in _SUBORDINATING and "subord" in words.targets[i]:
            _make_subordinator(words, i)


def _free_phrases(words: Words, verb: int) -> None:
    if words.words[verb] in lexicon.BE and "ARG2" not in words.targets[verb]:
        _free_phrase(words, verb, "ARG1", _PLACES)
    elif words.lemmas[verb] in _TRANSFERS:
        _free_phrase(words, verb, "ARG2", ("to",))


def _make_subject(words: Words) -> None:
    """The parser takes the name in "May bought a car" for a modal."""
    for name in [i for i, word in enumerate(words.words) if word in ("may", "will")]:
        for link in words.outgoing[name][:] if words.kinds[name] == NOUN else ():
            if link[1] == name + 1 and words.kinds[name + 1] == VERB:
                words.remove(link)
                words.move_top(name + 1, name)
                if "ARG1" not in words.targets[name + 1]:
                    words.add(name + 1, name, "ARG1", GUESS)


def _attach_of(words: Words) -> None:
    """In "founder and CEO of Acme", the parser may leave "of Acme" with no edge at all."""
    for of in [i for i, word in enumerate(words.words[: words.length - 1]) if word == "of"]:
        if words.kinds[of - 1] != NOUN or words.incoming[of] or "ARG1" in words.targets[of]:
            continue
        if not words.outgoing[of] and words.text.forms[of + 1][0].isupper():
            names = range(of + 1, words.length)
            noun = next((i for i in names if "compound" not in words.targets[i]), of + 1)
            if (
                all(link[2] == "compound" for link in words.incoming[noun])
                and not words.outgoing[noun]
            ):
                words.kinds[of], words.kinds[noun] = PREPOSITION, NOUN
                words.add(of, noun, "ARG2", GUESS)
        if list(words.targets[of]) == ["ARG2"]:
            words.add(of, of - 1, "ARG1", GUESS)


def _leave_to_noun(words: Words, verb: int) -> None:
    """In "excuse the duty to pay", the graph may give "pay" to both "duty" and "excuse"."""
    noun, lower = (words.targets[verb].get(label, verb) for label in ("ARG2", "ARG3"))
    is_nouns = words.kinds[noun] == NOUN and words.targets[noun].get("ARG1") == lower
    if is_nouns and verb < noun < lower and words.words[noun + 1] == "to":
        words.remove(next(link for link in words.outgoing[verb] if link[1] == lower))
        words.note(noun, lower)


def _end_condition(words: Words, verb: int) -> None:
    """In "Had she known, she would have left", the main clause is not what she knew."""
    main = words.targets[verb].get("ARG2", verb)
    is_opening = words.words[0] in ("had", "should", "were") and "," not in words.words[:verb]
    if (
        is_opening
        and words.words[verb + 1] == ","
        and words.kinds[main] in (VERB, MODAL, NEGATION)
        and main > verb
    ):
        words.remove(next(link for link in words.outgoing[verb] if link[1] == main))
        words.tops = [main, *words.tops]
        words.note(verb, main)


def _make_subordinator(words: Words, participle: int) -> None:
    """ "provided that" is a word like "if", and nobody provides anything."""
    targets = words.targets[participle]
    takes_noun = words.words[participle] in _PARTICIPLES
    if "ARG2" in targets and (takes_noun or words.kinds[targets["ARG2"]] != NOUN):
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
    if not _is_auxiliary(words, verb):
        return
    words.make_plain(verb, words.targets[verb]["ARG2"])


def _split_entry(words: Words, verb: int) -> None:
    """The grammar lists "thank you" as one word, whose edges "you" carries."""
    pronoun = verb + 1
    if words.targets[pronoun].get("mwe") != verb or words.words[pronoun] not in lexicon.PRONOUNS:
        return
    for link in words.incoming[pronoun] + words.outgoing[pronoun]:
        head, dep, label, score = link
        words.remove(link)
        words.add(verb if head == pronoun else head, verb if dep == pronoun else dep, label, score)
    words.add(verb, pronoun, "ARG2", 1.0)
    words.move_top(verb, pronoun)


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


# In this order. Each has the name of its rule, and the words without which it is not tried.
REPAIRS: list[tuple[str, Collection[str] | None, _Mend]] = [
    ("aside", ["("], _whole(set_apart)),
    ("date", MONTHS, _whole(units.join_dates)),
    ("amount", units.CURRENCIES | {"-"}, _whole(units.join_amounts)),
    ("amount", ["("], _whole(units.join_numerals)),
    ("term", ["time", "part"], _whole(units.join_idioms)),
    ("hyphen", ["-"], _whole(units.join_hyphenated)),
    ("term", ['"'], _whole(units.join_terms)),
    ("name", None, _each_verb(units.keep_name_whole)),
    ("name", ["may", "will"], _whole(_make_subject)),
    ("tag", None, _follow_tags),
    ("gapping", ["and"], _each_verb(ellipsis.split_pairs)),
    ("gapping", ellipsis.JOINTS, _whole(ellipsis.fill_gap)),
    ("loose-no", ["no"], _whole(units.attach_no)),
    ("not-only", ["also"], _whole(lambda words: join_not_only(words, GUESS))),
    ("interrupted", lexicon.MODALS, _whole(join_interrupted)),
    ("series", ["and", "or", "nor"], _whole(join_series)),
    ("shared-object", ["and", "or", "nor"], _whole(share_objects)),
    ("provided", _SUBORDINATING, _whole(_make_subordinators)),
    ("provided", conditions.OPENERS, _whole(conditions.join_openers)),
    ("inverted-had", lexicon.HAVE, _each_verb(_make_auxiliary)),
    ("inverted-condition", ["had", "should", "were"], _each_verb(_end_condition)),
    ("noun-complement", ["to"], _each_verb(_leave_to_noun)),
    ("thank-you", ["thank"], _each_verb(_split_entry)),
    ("raised-object", None, _each_verb(_raise_object)),
    ("verb-phrase", {"there", "to"}, _each_verb(_free_phrases)),
    ("loose-of", ["of"], _whole(_attach_of)),
]
