"""Finds the words that put something forward, and the verb group of each."""

from dataclasses import dataclass, field
from enum import Enum, auto

from ...query import negation
from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_participle, is_past
from .kinds import ADJECTIVE, MODAL, NOUN, OTHER, PREPOSITION, UNLINKED, VERB
from .tree import CORE, NO_WORD, Tree

_RARE_PREDICATES = (NOUN, OTHER, UNLINKED)
_OWN_TENSE = lexicon.FINITE_AUXILIARIES - {"have"}
_BEFORE_PARTICIPLES = lexicon.BE | lexicon.HAVE - {"'d"}
_DATING = lexicon.word_set("ended ending beginning commencing starting")
_PERIODS = lexicon.word_set("year quarter month week period half day")
_JOINTS = lexicon.word_set("and or nor but /")


class Construction(Enum):
    VERB = auto()  # Ann sings.
    PROPERTY = auto()  # Ann is tall.
    PLACE = auto()  # Ann is in Oslo.
    IDENTITY = auto()  # Ann is a singer.
    EXISTENCE = auto()  # There is a singer.
    APPOSITION = auto()  # Ann, a singer
    POSSESSION = auto()  # Ann's song


@dataclass(slots=True)
class Clause:
    """`word` is the predicate's place in the tree: for "is a singer" that is "is"."""

    word: int
    construction: Construction
    # Auxiliaries, "to" and "not", in the order of the text.
    group: list[int] = field(default_factory=list)
    # The conjunct whose group this one shares, as "dance" does in "can sing and dance".
    leader: "Clause | None" = None
    particles: list[int] = field(default_factory=list)
    # The first word of its own verb group, the predicate included.
    opener: int = NO_WORD
    # Whether it has a tense of its own.
    finite: bool = False


def find_clauses(tree: Tree) -> dict[int, Clause]:
    """The verbs and predicatives by word. A clause comes after the one that it depends on."""
    clauses: dict[int, Clause] = {}
    for word in tree.order[:]:
        if tree.kinds[word] in _RARE_PREDICATES and word not in tree.auxiliaries:
            continue
        construction = _construction(tree, word, clauses)
        if construction is None:
            continue
        clause = clauses[word] = Clause(word, construction, _verb_group(tree, word))
        if word in tree.joined and (previous := clauses.get(tree.joined[word][0])):
            leader = previous.leader or previous
            if _shares_group(tree, clause, leader):
                clause.leader = leader
        if construction is Construction.VERB:
            clause.particles = _particles(tree, word)
        clause.opener = min(word, clause.group[0]) if clause.group else word
        clause.finite = _is_finite(tree, clause)
    return clauses


def is_emphasis(tree: Tree, word: int) -> bool:
    """Whether the word is the "not" of "not only", which denies nothing."""
    return negation.is_emphasis(tree.words, word)


def _construction(tree: Tree, word: int, clauses: dict[int, Clause]) -> Construction | None:
    kind, targets, spelled = tree.kinds[word], tree.targets[word], tree.words[word]
    if kind == VERB:
        is_idiom = spelled in ("comes", "came") and tree.words[max(word - 2, 0) : word + 2 : 3] == [
            "when",
            "to",
        ]
        # "the year ended June 30" names a year.
        is_idiom |= (
            spelled in _DATING and tree.lemmas[word - 1] in _PERIODS and not _has_tense(tree, word)
        )
        if spelled.endswith(".") or len(spelled) == 1 or is_idiom:
            # As the "comes" of "when it comes to".
            return None
        if spelled in lexicon.BE:
            if "ARG2" in targets:
                return Construction.IDENTITY
            is_existential = (
                "ARG1" in targets and "there" in tree.words[max(word - 5, 0) : word + 3]
            )
            return Construction.EXISTENCE if is_existential else None
        is_elided = spelled in lexicon.AUXILIARIES and "ARG2" not in targets
        if spelled in lexicon.DO and (word in tree.auxiliaries or tree.words[word + 1] == "so"):
            is_elided = False
        if is_elided or "compound" in targets or word in tree.served or not spelled[0].isalpha():
            return None
        # "heart-stopping" and "user-generated" work as adjectives.
        is_compound = tree.words[word - 1] == "-" and tree.parent[word] > word
        return None if is_compound else Construction.VERB
    if word not in tree.auxiliaries and not _is_bare_predicative(tree, word, clauses):
        return None
    return (
        Construction.PLACE if kind == PREPOSITION and "ARG2" in targets else Construction.PROPERTY
    )


def _has_tense(tree: Tree, verb: int) -> bool:
    return verb in tree.roots and not any(
        tree.kinds[i] == VERB and is_past(tree.words[i]) or i in tree.served
        for i in range(tree.length)
        if i != verb
    )


def _is_bare_predicative(tree: Tree, word: int, clauses: dict[int, Clause]) -> bool:
    """As "dirty" in "is noisy and dirty" and "happy" in "seems happy"."""
    kind, parent = tree.kinds[word], tree.parent[word]
    if kind not in (ADJECTIVE, PREPOSITION):
        return False
    if parent not in clauses:
        if parent == NO_WORD and not tree.served:
            # "Neck supple.", "Very comfortable."
            subject = tree.targets[word].get("ARG1", word)
            is_alone = subject == word and tree.text.tags[word] == "ADJ" and word in tree.roots
            has_subject = subject < word and tree.kinds[subject] == NOUN
            return kind == ADJECTIVE and (has_subject or is_alone) and tree.words[word].isalpha()
        # "people familiar with the plan"
        return (
            kind == ADJECTIVE
            and parent < word
            and tree.targets[word].get("ARG1") == parent
            and tree.kinds[parent] == NOUN
            and tree.words[word + 1] in lexicon.PREPOSITIONS
            and bool(tree.children[word])
            and tree.words[word].isalpha()
            and tree.words[word] not in lexicon.ADVERBS
        )
    if word in tree.joined:
        return True
    return (
        tree.is_complement(word)
        and tree.kinds[word] == ADJECTIVE
        and tree.kinds[tree.parent[word]] == VERB
        and tree.words[tree.parent[word]] not in lexicon.BE
        and tree.targets[word].get("ARG1", word) < word
    )


def _verb_group(tree: Tree, word: int) -> list[int]:
    group = set(tree.auxiliaries.get(word, ()))
    for head, _, label, _ in tree.incoming[word]:
        if label == "neg" or (tree.kinds[head] == MODAL and tree.served.get(head, word) == word):
            group.add(head)
    # The parser may miss a "not", and nothing costs more than that.
    for i in [*group, word]:
        if tree.words[i + 1] in lexicon.NOT and tree.words[i] in lexicon.AUXILIARIES:
            group.add(i + 1)
        if tree.words[i - 1] in lexicon.NOT and "neg" not in tree.targets[i - 1]:
            group.add(i - 1)
    for i in group:
        if not tree.placed[i]:
            tree.attach(i, word, "neg")
    # The "it" of "it rains" and the "there" of "there is" belong to the clause's phrase.
    before = tree.word_before(min(word, *group) if group else word)
    if tree.words[before] in ("it", "there") and not tree.placed[before]:
        tree.attach(before, word, "expletive")
    return _without_earlier_denials(tree.words, sorted(group))


def _without_earlier_denials(words: list[str], group: list[int]) -> list[int]:
    """Of "does not and shall not", the last half: these two do not cancel, as in "can't not"."""
    denials = [i for i in group if words[i] in lexicon.NOT]
    if denials and negation.is_either_way(words, denials[0]):
        return [i for i in group if i < denials[0] - 2] or [denials[0] - 3]
    for i in range(denials[-1], denials[0], -1) if denials else ():
        is_listed = words[i] == "," and words[i + 1] in lexicon.AUXILIARIES
        if is_listed or words[i] in _JOINTS:
            return [later for later in group if later > i]
    return group


def _shares_group(tree: Tree, clause: Clause, leader: Clause) -> bool:
    words, word = tree.words, clause.word
    if any(words[i] in _OWN_TENSE for i in clause.group):
        return False
    subject = tree.targets[word].get("ARG1", NO_WORD)
    if leader.word < subject < word:
        return False
    if clause.construction in (Construction.PROPERTY, Construction.PLACE) and not clause.group:
        return True
    auxiliaries = [i for i in leader.group if words[i] not in lexicon.NOT]
    if not auxiliaries:
        return bool(leader.group) and is_gerund(words[word])
    last = words[auxiliaries[-1]]
    own = next((words[i] for i in clause.group if words[i] not in lexicon.NOT), words[word])
    if is_base(own) and last not in _BEFORE_PARTICIPLES:
        return True
    if last in lexicon.BE:
        if is_gerund(own):
            return True
        # "was arrested and charged", but not "was arrested and confessed".
        return is_participle(own) and tree.targets[word].get("ARG1", word) >= word
    return last in lexicon.HAVE and is_participle(own)


def _particles(tree: Tree, verb: int) -> list[int]:
    """As in "turned off the light" and "turned the light off"."""
    words, kinds = tree.words, tree.kinds
    found = []
    i = verb + 1
    while words[i] in lexicon.PARTICLES and _is_particle(tree, verb, i):
        found.append(i)
        i += 1
    if (
        not found
        and (thing := tree.targets[verb].get("ARG2", NO_WORD)) > verb
        and kinds[thing] != VERB
    ):
        for i in range(thing + 1, min(thing + 6, tree.length)):
            if words[i] in lexicon.PARTICLES and _is_particle(tree, verb, i):
                is_selected = words[i] in (tree.text.senses[verb] or "")
                ends_phrase = kinds[i + 1] in (UNLINKED, PREPOSITION)
                is_marker = any(
                    dep > i for label, dep in tree.targets[verb].items() if label in CORE
                )
                # As in "shows information about".
                is_the_nouns = not is_selected and words[i] in (tree.text.senses[i - 1] or "")[2:]
                if (ends_phrase or not is_marker) and not is_the_nouns:
                    found.append(i)
                break
            if kinds[i] == VERB or words[i] in lexicon.PAUSES:
                break
    for i in found:
        if not tree.placed[i]:
            tree.attach(i, verb, "particle")
    return found


def _is_particle(tree: Tree, verb: int, word: int) -> bool:
    if tree.kinds[word] == UNLINKED:
        return tree.words[word] != "by"
    targets = tree.targets[word]
    return targets.get("ARG1") == verb and len(targets) == 1


def _is_finite(tree: Tree, clause: Clause) -> bool:
    words = tree.words
    for i in (clause.leader or clause).group:
        if words[i] not in lexicon.NOT:
            is_tensed = words[i] in lexicon.FINITE_AUXILIARIES or tree.kinds[i] == MODAL
            return is_tensed and words[i - 1] not in lexicon.TO
    verb = words[clause.word]
    if words[tree.word_before((clause.leader or clause).word)] in lexicon.TO:
        return False
    if tree.kinds[clause.word] != VERB or is_gerund(verb) or verb in ("be", "been"):
        return False
    subject = tree.targets[clause.word].get("ARG1")
    governor = tree.parent[clause.word]
    if is_base(verb) and words[governor] in lexicon.SMALL_CLAUSE_VERBS and subject is not None:
        return tree.parent[subject] != governor
    if subject is None:
        return not is_base(verb) and not is_participle(verb) or words[clause.word - 1] == "it"
    return (
        subject < clause.word
        or not is_participle(verb)
        or (is_past(verb) and "by" not in words[clause.word : subject])
    )
