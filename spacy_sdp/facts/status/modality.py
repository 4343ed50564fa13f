"""What leaves a clause open from inside it: a modal, an adverb such as "perhaps", a condition."""

from ..english import lexicon
from ..english.inflection import is_base
from ..english.labels import CONDITIONAL, INTENDED, NECESSARY, POSSIBLE, REPORTED
from ..english.lexicon import word_set
from ..propositions.roles import Role, Roles
from ..syntax.clauses import Clause
from ..syntax.kinds import MODAL
from ..syntax.tree import NO_WORD, Tree

# A modality, and the word that says so.
Cue = tuple[str, int]

_MODALS = {
    **dict.fromkeys(word_set("can could may might"), POSSIBLE),
    **dict.fromkeys(word_set("must should ought shall need better gotta"), NECESSARY),
    **dict.fromkeys(word_set("would 'd"), CONDITIONAL),
    **dict.fromkeys(word_set("going gon gonna"), INTENDED),
}
_HAVE_TO = word_set("have has had having got")
_HEDGES = word_set(
    "perhaps maybe possibly probably likely presumably conceivably potentially arguably seemingly"
    " theoretically hypothetically"
)
_HEARSAY = word_set(
    "allegedly reportedly supposedly purportedly reputedly ostensibly apparently according_to"
)
_ADVERBS = {
    **dict.fromkeys(_HEDGES, POSSIBLE),
    **dict.fromkeys(_HEARSAY, REPORTED),
    **dict.fromkeys(word_set("hopefully ideally"), INTENDED),
}
# "in her opinion"
_VIEWS = word_set("opinion view estimation judgment judgement")
_STANDARDS = word_set("schedule plan term rule specification instruction procedure policy law")
_WITNESSES = word_set(
    "report source police official study survey data witness analyst estimate statement census"
    " legend tradition research expert record document filing poll him her them some"
)
_CONDITIONS = word_set("if unless provided providing assuming supposing barring")
_LONG_CONDITIONS = word_set(
    "as_long_as so_long_as in_case in_case_of in_the_event in_the_event_of on_condition"
    " on_the_condition to_the_extent except_where except_when"
)
_SEQUELS = word_set("later eventually subsequently ultimately afterwards thereafter often soon")
_IFS = word_set("if unless otherwise")
_LAST_OF_CONDITION = word_set("as case event condition of extent where when")


def of_verb_group(tree: Tree, clause: Clause, roles: Roles) -> Cue | None:
    """A modal, or an adverbial such as "perhaps"."""
    words, leader = tree.words, clause.leader
    for i in clause.group + leader.group if leader else clause.group:
        word = words[i]
        if word in _MODALS:
            if word != "'d" or tree.kinds[i] == MODAL or is_base(words[clause.word]):
                return _MODALS[word], i
        elif words[i + 1] in lexicon.TO or words[i + 1] in lexicon.NOT and words[i + 2] == "to":
            if word in _HAVE_TO:
                return NECESSARY, i
            if word in lexicon.BE and clause.word > i + 1 and words[clause.word] != "to":
                return INTENDED, i + 1
    for role in roles.others:
        adverb = role.head if role.marker == NO_WORD else role.marker
        if (modality := _ADVERBS.get(tree.name(adverb))) and not is_manner(tree, role, clause.word):
            return modality, tree.first_word(adverb)
        if role.name == "in" and words[role.head] in _VIEWS and role.head < clause.word:
            return REPORTED, role.head
    # The parser may have tied the adverb to a neighbour.
    for i in (clause.word - 1, (leader or clause).opener - 1, (leader or clause).word - 1):
        if words[i] in _ADVERBS and i not in tree.auxiliaries:
            return _ADVERBS[words[i]], i
    return None


def is_manner(tree: Tree, role: Role, verb: int) -> bool:
    """As in "was built according to the schedule", where nobody reports anything."""
    if role.name != "according to":
        return False
    is_set_off = (
        role.marker < verb or tree.words[tree.first_word(role.marker) - 1] in lexicon.PAUSES
    )
    is_witness = tree.text.is_name(role.head) and not tree.text.is_rulebook
    if tree.lemmas[role.head] in _STANDARDS:
        return role.marker > verb
    return not (is_set_off or is_witness or tree.lemmas[role.head] in _WITNESSES)


def of_sentence_opening(tree: Tree) -> Cue | None:
    """A first word that leaves the main clause open, whatever edges the parser gave it."""
    words = tree.words
    first = tree.first_word_of_sentence
    if words[first] in _ADVERBS or words[first : first + 2] == ["according", "to"]:
        return _ADVERBS.get(words[first], REPORTED), first
    is_inverted = words[first] in ("had", "should", "were") and "?" not in words and "," in words
    if is_inverted and (words[first + 1] in lexicon.PRONOUNS or words[first + 1] in ("the", "a")):
        return CONDITIONAL, first
    return (CONDITIONAL, first) if words[first] in ("if", "unless") else None


def opening_condition(tree: Tree, start: int) -> int:
    """The first word of an "if" or "as long as" that ends before `start`, or else NO_WORD."""
    words = tree.words
    end = start - (words[start - 1] == "that")
    if words[end - 1] in _CONDITIONS:
        is_verb = end - 1 in tree.auxiliaries or words[end - 2] in lexicon.SUBJECT_PRONOUNS - {"it"}
        is_verb = words[end - 1] not in ("if", "unless") and is_verb
        return NO_WORD if is_verb or words[end - 2] == "as" else end - 1
    if words[end - 1] in _LAST_OF_CONDITION:
        for length in (4, 3, 2):
            if end >= length and " ".join(words[end - length : end]) in _LONG_CONDITIONS:
                return end - length
    return NO_WORD


def condition_word(tree: Tree, marker: int) -> int:
    """The first word of the condition that a subordinator opens, or else NO_WORD."""
    if tree.words[marker] in ("had", "should", "were", "whether"):
        return marker
    return opening_condition(tree, marker + 1)


def of_condition(tree: Tree, roles: Roles) -> Cue | None:
    """The main clause of "if" is conditional, but not that of "even if" or "in case"."""
    for role in roles.others:
        if role.marker != NO_WORD and (word := restricts(tree, role)) != NO_WORD:
            return CONDITIONAL, word
    return None


def restricts(tree: Tree, role: Role) -> int:
    """The first word of the condition that the role is, or else NO_WORD."""
    words, word = tree.words, condition_word(tree, role.marker)
    if word == NO_WORD or words[word - 1] == "even" or words[word] == "whether":
        return NO_WORD
    is_precaution = words[word + 1] == "case" and words[word + 2] != "of"
    return NO_WORD if is_precaution else word


def is_narrative(tree: Tree, clause: Clause, cue: Cue) -> bool:
    """Whether "would" tells what came next, or what used to be: "would later buy"."""
    words, modal = tree.words, cue[1]
    if (
        words[modal] != "would"
        or "have" in words[modal : clause.word]
        or not _IFS.isdisjoint(words)
    ):
        return False
    near = words[max(0, modal - 4) : clause.word + 1]
    goes_on = words[modal + 1 : modal + 4] == ["go", "on", "to"]
    return goes_on or (not _SEQUELS.isdisjoint(near) and words[modal - 1] not in ("i", "you"))
