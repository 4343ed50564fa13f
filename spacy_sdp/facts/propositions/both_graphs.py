"""Weighs a verb's roles against those of `sdp_roles`."""

from bisect import bisect_right
from dataclasses import replace

from ..english import lexicon
from ..english.inflection import is_gerund
from ..syntax import Syntax
from ..syntax.clauses import Clause
from ..syntax.kinds import ADJECTIVE, NOUN, PREPOSITION, VERB
from ..syntax.tree import CORE, NO_WORD, Tree
from .roles import Role, Roles, adverb_role, find_roles, is_no_role, is_person, prepositional_role

# The least score of a role that is added, and that which a phrase needs to stay without support.
_SURE, _DOUBTFUL = 0.5, 0.6
_NO_ROLES = ("ARGM-MOD", "ARGM-NEG", "ARGM-DIS", "ARGM-LVB")
_RANGE = ("from", "to")
# A gerund after these has the subject of its clause.
_SAME_SUBJECT = lexicon.word_set("without before after while when despite")
_LINKS = lexicon.word_set("so therefore thus hence also then how when where why")
# A fact without one of these would say too much.
_LIMITS = lexicon.word_set(
    "if unless until provided except only according_to almost nearly hardly scarcely perhaps maybe"
    " possibly probably likely allegedly reportedly apparently supposedly excluding pursuant"
    " subject depending without solely exclusively other_than in_the_event to_the_extent"
)


def roles_of(syntax: Syntax) -> dict[int, Roles]:
    tree, found = syntax.tree, find_roles(syntax.tree, syntax.clauses)
    # The lead-in of a list is beyond what `sdp_roles` saw.
    for word in () if tree.text.item else tree.roles.keys() & found.keys():
        if tree.kinds[word] == VERB:
            found[word] = _weighed(tree, syntax.clauses[word], found[word])
    return found


def _weighed(tree: Tree, clause: Clause, roles: Roles) -> Roles:
    """A guess goes if they lack it, and a role that they are sure of comes."""
    word, others, link = clause.word, roles.others[:], NO_WORD
    own, agreed = {role.head for role in (roles.subject, *others) if role}, set()
    for head, (label, score) in tree.roles[word].items():
        above = head
        while above not in (NO_WORD, word) and above not in own and above not in tree.gaps:
            above = tree.parent[above]
        if above in tree.gaps and above != word:
            # It belongs to a conjunct that leaves this verb out.
            continue
        if above in own and (above == head or not tree.is_under(word, above)):
            agreed.add(above)
        elif label in _NO_ROLES or score <= _SURE or _is_anothers(tree, word, head):
            continue
        elif head < word and _is_link(tree, word, head, label):
            link = head
        elif not tree.is_under(word, head):
            role = _new_role(tree, clause, {each.name for each in others}, head, label, score)
            if role and role.head not in own:
                others.append(role)
                agreed.add(role.head)
                tree.log.add("second-opinion", word, word, head)
    subject = roles.subject
    if subject is None or subject.is_supplied and not (subject.head in agreed or clause.leader):
        subject = _their_subject(tree, clause, roles, others) or _likely(tree, clause, roles)
    kept = [role for role in others if role.head in agreed or _stands_alone(tree, role)]
    # Half of "from 1908 to 1940" would mislead.
    if any(role.name in _RANGE for role in kept):
        kept = [role for role in others if role in kept or role.name in _RANGE]
    return replace(roles, subject=subject, others=kept, link=link)


def _is_link(tree: Tree, word: int, head: int, label: str) -> bool:
    """As "therefore", "when", and the noun of "a way to do it"."""
    is_antecedent = tree.parent[tree.first_conjunct[word]] == head and tree.kinds[head] == NOUN
    return tree.words[head] in _LINKS or is_antecedent and label.startswith("ARGM")


def _their_subject(tree: Tree, clause: Clause, roles: Roles, others: list[Role]) -> Role | None:
    """Who replaces, in "Bush nominated two judges to replace them"."""
    if roles.subject is None and "subord" in tree.targets[clause.word]:
        # The rules have found that the whole clause does it: "was rolled back, fixing the fault".
        return None
    name, wanted = ("ARG2", "ARG1") if roles.passive else ("ARG1", "ARG0")
    for head, (label, score) in tree.roles[clause.word].items():
        is_noun = tree.kinds[head] == NOUN and tree.words[head] not in lexicon.RELATIVES
        is_free = all(role.name != name and role.head != head for role in others)
        if label == wanted and score > _SURE and head < clause.opener and is_noun and is_free:
            tree.log.add("second-opinion", clause.word, clause.word, head)
            return Role(name, tree.first_conjunct[head], score, is_supplied=True)
    return None


def _likely(tree: Tree, clause: Clause, roles: Roles) -> Role | None:
    """The subject that a rule gave, where it is mostly right though `sdp_roles` lacks it."""
    subject, word = roles.subject, tree.first_conjunct[clause.word]
    if subject is None or clause.finite or roles.governors or tree.text.is_rulebook:
        return subject
    marker, is_beside = tree.words[tree.parent[word]], "subord" in tree.targets[word]
    is_object = tree.parent[tree.parent[word]] < subject.head < word
    is_quality = is_beside and not is_gerund(tree.words[clause.opener])
    is_agent = is_person(tree, subject.head) and (is_beside or is_object or marker == "by")
    return subject if is_quality or is_agent or marker in _SAME_SUBJECT else None


def _is_anothers(tree: Tree, word: int, head: int) -> bool:
    """Whether it stands in the part of another of the conjoined verbs."""
    verbs = tree.conjuncts.get(tree.first_conjunct[word], (word,))
    if head <= verbs[0]:
        # "finally invaded it and won", but not "quickly found and fixed it".
        is_adverb = tree.text.tags[head] == "ADV" and tree.words[head] not in _LIMITS
        return is_adverb and head == verbs[0] - 1 < word - 3
    # "bought and sold it" shares what follows, and "bought it and sold Acme" does not.
    is_open = head > word and tree.words[word + 1] in (",", *lexicon.COORDINATORS)
    return not is_open and verbs[bisect_right(verbs, head) - 1] != word


def _stands_alone(tree: Tree, role: Role) -> bool:
    name = role.name if role.marker != NO_WORD else tree.words[role.head]
    if role.name in CORE or name in _LIMITS or tree.text.is_rulebook:
        return True
    is_phrase = tree.kinds[role.head] == NOUN or role.name == "clause"
    # "for more than $3 million"
    is_phrase |= "than" in tree.targets[role.head]
    return is_phrase and role.score > _DOUBTFUL


def _new_role(
    tree: Tree, clause: Clause, taken: set[str], head: int, label: str, score: float
) -> Role | None:
    marker, word = tree.parent[head], clause.word
    if not lexicon.STOPS.isdisjoint(tree.words[min(word, head) : max(word, head)]):
        return None
    if tree.kinds[marker] == PREPOSITION and tree.targets[marker].get("ARG2") == head:
        is_free = not tree.is_under(word, marker) and marker not in tree.auxiliaries
        return prepositional_role(tree, marker, score) if is_free else None
    if (
        tree.kinds[marker] == PREPOSITION
        or head in clause.particles
        or head in clause.group
        or head in tree.joined
    ):
        return None
    if label[-1].isdigit():
        name = next((name for name in CORE[1:] if name not in taken), None)
        is_complement = head > word and (tree.kinds[head] in (NOUN, VERB, ADJECTIVE))
        return Role(name, head, score) if name and is_complement and label != "ARG0" else None
    is_adverb = tree.kinds[head] in (ADJECTIVE, NOUN) or tree.text.tags[head] == "ADV"
    is_adverb &= not tree.is_clause(head)
    if is_adverb and not is_no_role(tree, head, clause):
        return Role(adverb_role(tree, head, "temp" if label == "ARGM-TMP" else ""), head, score)
    return None
