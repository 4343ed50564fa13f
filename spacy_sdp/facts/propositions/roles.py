"""The roles of a clause: its core arguments, prepositional phrases, adverbs and clauses."""

from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_participle
from ..english.lexicon import word_set
from ..syntax.clauses import Clause, Construction, is_emphasis
from ..syntax.kinds import ADJECTIVE, CONJUNCTION, MODAL, NEGATION, NOUN, OTHER, PREPOSITION, VERB
from ..syntax.tree import CORE, NO_WORD, Tree

_LIGHT_VERBS = word_set("have make take get give announce")
# "wants to try to begin to sing"
_MAX_GOVERNORS = 3
_EXCEPTIONS = ("without", "unless", "except")
_JOINTS = word_set(", and or nor / otherwise")
_PURPOSE = ("to", "in order to", "so as to")
_PROMISES = word_set("promise use take spend have")
# "He was fined for speeding"
_OF_PATIENTS = word_set("for of with from into after before without on")
_RESULTS = word_set(
    "making resulting leading giving causing allowing leaving bringing forcing prompting marking"
    " enabling meaning"
)
_OF_OBJECTS = word_set("for of from into with")
_PERSONS = (lexicon.PRONOUNS | {"her"}) - {"it"}
_BARE_CONTROL = word_set("help go come dare")
_NO_ROLES = (
    lexicon.CONNECTIVES
    | lexicon.NOT
    | {"never", "no longer", "where", "when", "why", "whereas", "notwithstanding"}
)
_NO_ROLES |= (
    lexicon.PREPOSITIONS
    - lexicon.PARTICLES
    - lexicon.PLACES
    - {"before", "since", "below", "above"}
)


@dataclass(slots=True)
class Role:
    name: str
    # The first conjunct.
    head: int
    score: float
    # The preposition or subordinator, if it has edges.
    marker: int = NO_WORD
    # Whether a rule gave it, and no edge.
    is_supplied: bool = False


@dataclass(slots=True)
class Roles:
    subject: Role | None
    others: list[Role]
    passive: bool = False
    # How many verbs above it have its subject: one for "sing" in "wants to sing".
    governors: int = 0
    # The word that ties it to another clause or sentence, such as "therefore". No tuple has it.
    link: int = NO_WORD

    def named(self, name: str) -> Role | None:
        return next((x for x in (self.subject, *self.others) if x and x.name == name), None)


def find_roles(tree: Tree, clauses: dict[int, Clause]) -> dict[int, Roles]:
    found: dict[int, Roles] = {}
    for word, clause in clauses.items():
        core = _core_roles(tree, word)
        passive = _is_passive(tree, clause, core)
        subject = _subject(tree, clause, core, passive)
        others = [role for role in core if role is not subject]
        if subject is None and (controller := _controller(tree, clause, clauses, found)):
            taken = {role.name for role in core}
            names = ("ARG2", "ARG3") if passive else ("ARG1",)
            name = next((name for name in names if name not in taken), None)
            if name and all(role.head != controller.head for role in core):
                subject = Role(name, controller.head, controller.score, is_supplied=True)
                tree.log.add("control", word, controller.head, word)
        if passive:
            tree.log.add("passive", word, *clause.group, word)
        taken_heads = {role.head for role in core}
        others += [role for role in _modifiers(tree, clause) if role.head not in taken_heads]
        first = tree.first_conjunct[word]
        if first != word and first in found and subject is not None:
            for role in _shared_modifiers(tree, found[first], subject):
                others.append(role)
                tree.log.add("shared-adverbial", word, role.marker, role.head)
        found[word] = Roles(subject, others, passive)
    for heads in tree.conjuncts.values() if tree.text.is_rulebook else ():
        _share_last_phrases(tree, [clauses[i] for i in heads if i in clauses], found)
    for word in reversed(clauses):
        if found[word].subject is None:
            _raise_subject(tree, word, found)
    for word, clause in clauses.items():
        if not clause.finite and _continues_governor(tree, clause, found):
            governors = found[tree.parent[tree.first_conjunct[word]]].governors + 1
            found[word].governors = governors if governors <= _MAX_GOVERNORS else 0
    return found


def _continues_governor(tree: Tree, clause: Clause, found: dict[int, Roles]) -> bool:
    """As "sing" does in "Mary wants to sing", but not in "Mary uses a book to sing"."""
    first = tree.first_conjunct[clause.word]
    governor = tree.parent[first]
    if governor not in found or governor > first or not tree.is_complement(first):
        return False
    subject, above = found[clause.word].subject, found[governor]
    is_outcome = tree.text.is_rulebook and tree.lemmas[governor] in ("become", "remain")
    return (
        (tree.kinds[clause.word] == VERB or bool(clause.group) or is_outcome)
        and subject is not None
        and above.subject is not None
        and subject.head == above.subject.head
        and not any(role.name in CORE and governor < role.head < first for role in above.others)
    )


def _shared_modifiers(tree: Tree, first: Roles, subject: Role) -> list[Role]:
    """ "In May, she sold the house and moved" dates both events."""
    if first.subject is None or first.subject.head != subject.head:
        return []
    return [
        r
        for r in first.others
        if r.head < subject.head and r.name not in CORE and r.name != "clause"
    ]


def _share_last_phrases(tree: Tree, verbs: list[Clause], found: dict[int, Roles]) -> None:
    """Each verb of "shall not sell it or rent it without consent" has that way out.

    Verbs in a row share all the phrases after them.
    """
    group = [each.word for each in verbs if (each.leader or each) is verbs[0]]
    roles = (role for word in group for role in found[word].others)
    is_row = all(_JOINTS.issuperset(tree.words[a + 1 : b]) for a, b in pairwise(group))
    shared = (each for each in roles if each.head > group[-1] and each.name not in CORE)
    for role in [each for each in shared if is_row or each.name in _EXCEPTIONS]:
        for word in group:
            if all(role.head != each.head for each in found[word].others):
                found[word].others.append(role)
                tree.log.add("shared-adverbial", word, role.marker, role.head)


def _core_roles(tree: Tree, word: int) -> list[Role]:
    targets = tree.targets[word]
    roles = [
        Role(label, dep, score)
        for _, dep, label, score in tree.outgoing[word]
        if (label in CORE or label == "than") and targets[label] == dep
    ]
    for role in roles:
        thing = tree.targets[role.head].get("ARG2", NO_WORD)
        is_phrase = (
            tree.kinds[role.head] == PREPOSITION
            and word < role.head < thing
            and role.head not in tree.conjuncts
        )
        if (
            is_phrase
            and tree.kinds[thing] == NOUN
            and tree.words[word] not in lexicon.BE
            and role.head not in tree.auxiliaries
        ):
            # "was sent to Harrow" has the preposition for an argument.
            role.marker, role.head = role.head, thing
    if tree.kinds[word] != VERB and "ARG1" not in targets and "loc" in targets:
        roles.append(Role("ARG1", targets["loc"], 1.0))
    roles.sort(key=attrgetter("name"))
    if len(roles) > 1 and roles[0].head == roles[1].head and tree.words[word] not in lexicon.BE:
        # Nothing is done to itself without a word for that.
        del roles[0 if is_participle(tree.words[word]) else 1]
    return roles


def _is_passive(tree: Tree, clause: Clause, core: list[Role]) -> bool:
    word, words = clause.word, tree.words
    if clause.construction is not Construction.VERB or not is_participle(words[word]):
        return False
    group = [words[i] for i in (clause.group or (clause.leader or clause).group)]
    last = next((word for word in reversed(group) if word not in lexicon.NOT), None)
    agent = tree.targets[word].get("ARG1")
    if last is not None and last != "'s":
        return last in lexicon.BE or last in lexicon.GET
    if agent is not None:
        return agent > word and "by" in words[word:agent]
    if any(role.head < word for role in core) or tree.kinds[tree.parent[word]] == NOUN:
        return True
    return not is_base(words[word]) and tree.parent[word] != NO_WORD and word not in tree.joined


def _subject(tree: Tree, clause: Clause, core: list[Role], passive: bool) -> Role | None:
    word = clause.word
    if passive:
        patients = [role for role in core if role.name != "ARG1"]
        before = [role for role in patients if role.head < word or role.head == tree.parent[word]]
        nouns = [role for role in before if tree.kinds[role.head] == NOUN]
        if not before and clause.group and clause.group[0] > word:
            before = patients
        return max(nouns or before, key=lambda role: role.head, default=None)
    if not core or core[0].name != "ARG1":
        return None
    first = core[0]
    # "It seems that she left" and "It is easy to see" have no subject before the verb.
    is_late_clause = first.head > word and (
        tree.is_clause(first.head) or tree.kinds[first.head] in (ADJECTIVE, PREPOSITION)
    )
    return None if is_late_clause and tree.parent[first.head] == word else first


def _controller(
    tree: Tree, clause: Clause, clauses: dict[int, Clause], found: dict[int, Roles]
) -> Role | None:
    """The unspoken subject of "reading" in "They paid without reading it"."""
    word, words = clause.word, tree.words
    parent = tree.parent[word]
    if word in tree.joined:
        is_command = is_base(words[word]) and not clause.leader and not clause.group
        if parent not in found or (is_command and not is_base(words[clauses[parent].opener])):
            return None
        return found[parent].subject
    if clause.finite or parent == NO_WORD:
        return None
    # "a chance for Bo to leave"
    noun = clause.opener - 1
    if words[clause.opener] == "to" and tree.kinds[noun] == NOUN:
        for head, _, label, score in tree.incoming[noun]:
            if label == "ARG2" and words[head] == "for":
                return Role("ARG1", noun, score)
    if tree.kinds[parent] in (PREPOSITION, OTHER) and parent not in clauses:
        parent = tree.parent[parent]
        if tree.kinds[parent] == NOUN and parent not in clauses:
            return _owner(tree, parent, found)
        if parent in found and words[tree.parent[word]] in _OF_OBJECTS:
            # "blamed him for leaving"
            thing = found[parent].named("ARG2")
            if thing and parent < thing.head < word and is_person(tree, thing.head):
                return thing
    elif tree.kinds[parent] == NOUN and parent not in clauses:
        return None if tree.is_modifier(word) else _owner(tree, parent, found)
    elif words[parent] in lexicon.BE and not tree.is_modifier(word):
        return None
    elif parent in found and not tree.is_modifier(word):
        # "told her to leave"
        objects = [r for r in found[parent].others if r.name in CORE and parent < r.head < word]
        if (
            objects
            and tree.kinds[objects[-1].head] == NOUN
            and tree.lemmas[parent] not in _PROMISES
        ):
            return objects[-1]
        if is_base(words[word]) and not clause.group and tree.lemmas[parent] not in _BARE_CONTROL:
            return None
    if parent not in found or clauses[parent].construction is Construction.EXISTENCE:
        return None
    is_active = not is_participle(words[word]) and words[tree.parent[word]] not in _OF_PATIENTS
    if (
        found[parent].passive
        and is_active
        and not (tree.is_complement(word) and parent == tree.parent[word])
    ):
        # "It is done by pressing a key": it presses nothing.
        return None
    if "subord" in tree.targets[word] and word > parent and words[word] in _RESULTS:
        # "It had 700,000 people, making it the largest": that is what the whole clause does.
        return None
    subject = found[parent].subject
    return None if subject is None or tree.is_clause(subject.head) else subject


def is_person(tree: Tree, noun: int) -> bool:
    """Or a firm: anything that may act."""
    return tree.text.is_name(noun) or tree.words[noun] in _PERSONS


def _owner(tree: Tree, noun: int, found: dict[int, Roles]) -> Role | None:
    """Who leaves in "her plan to leave" and "She has a plan to leave"."""
    for owner, _, label, score in tree.incoming[noun]:
        if label == "poss":
            return Role("ARG1", owner, score)
    verb = tree.parent[noun]
    return found[verb].subject if tree.lemmas[verb] in _LIGHT_VERBS and verb in found else None


def _raise_subject(tree: Tree, word: int, found: dict[int, Roles]) -> None:
    """In "She seems to know", the graph gives "She" to "know" alone."""
    roles = found[word]
    for role in roles.others:
        if role.name in CORE and role.head in found and role.head > word:
            lower = found[role.head].subject
            if lower is not None and lower.head < word:
                taken = {other.name for other in roles.others}
                if "ARG1" in taken and role.name == "ARG1" and "ARG2" not in taken:
                    role.name = "ARG2"
                    taken = {"ARG2"}
                names = ("ARG2", "ARG3", "ARG4") if roles.passive else CORE
                name = next((name for name in names if name not in taken), "ARG1")
                roles.subject = Role(name, lower.head, lower.score)
                tree.log.add("raising", word, lower.head, word)
                return


def _modifiers(tree: Tree, clause: Clause) -> list[Role]:
    roles = []
    for head, _, label, score in tree.incoming[clause.word]:
        kind, targets = tree.kinds[head], tree.targets[head]
        if kind in (MODAL, NEGATION) or head in clause.particles or head in tree.joined:
            continue
        if label == "subord":
            roles.append(Role("clause", head, score))
        elif label in ("loc", "temp", "manner"):
            is_opener = tree.words[head] == "whenever" and tree.is_under(clause.word, head)
            if (
                is_opener
                or tree.words[head] in ("where", "when")
                and is_no_role(tree, head, clause)
            ):
                continue
            roles.append(Role(adverb_role(tree, head, label), head, score))
        elif label.startswith("comp_") and "ARG2" in targets:
            roles.append(Role("result", targets["ARG2"], score))
        elif label != "ARG1" or tree.is_clause(head) or kind in (NOUN, CONJUNCTION):
            continue
        elif kind == PREPOSITION and "ARG2" in targets and tree.words[head] != "ago":
            markers = (i for i in tree.conjuncts.get(head, (head,)) if "ARG2" in tree.targets[i])
            joined = [prepositional_role(tree, i, score) for i in markers if tree.words[i] != "nor"]
            if len(joined) > 1 and joined[0].head == joined[-1].head:
                # "with or without notice" says neither.
                name = " ".join(tree.words[joined[0].marker : joined[-1].marker + 1])
                joined = [replace(joined[0], name=name)]
            roles += joined
        elif not is_no_role(tree, head, clause):
            roles.append(Role(adverb_role(tree, head, label), head, score))
    return roles


def is_no_role(tree: Tree, word: int, clause: Clause) -> bool:
    """As "however", "never", the "only" of "not only", or a preposition that lost its object."""
    name = tree.name(word)
    if name in ("where", "when", "why") and tree.words[tree.length - 1] == "?":
        return False
    if name in ("well", "past", "so") and word > clause.word:
        return False
    return (
        name in _NO_ROLES
        or tree.text.tags[word] == "INTJ"
        or not name[0].isalnum()
        or is_emphasis(tree, word - 1)
    )


def prepositional_role(tree: Tree, marker: int, score: float) -> Role:
    name, head = tree.name(marker), tree.targets[marker]["ARG2"]
    score *= next(link[3] for link in tree.outgoing[marker] if link[1] == head)
    if name in _PURPOSE and tree.is_clause(head) and not is_gerund(tree.words[head]):
        name = "purpose"
    elif marker in tree.served:
        name = "if"
    elif not name[0].isalpha():
        name = "clause" if tree.is_clause(head) else "detail"
    return Role(name, head, score, marker)


def adverb_role(tree: Tree, head: int, label: str) -> str:
    word = tree.words[head]
    if label == "loc" and tree.words[head + 1] in ("where", ",") and word not in lexicon.TIMES:
        return "place"
    if label == "temp" or word in lexicon.TIMES:
        return "time"
    if word in lexicon.PLACES:
        return "place"
    if label == "manner" or word == "way":
        return "manner"
    return "measure" if label == "loc" and tree.kinds[head] == NOUN else "adverb"
