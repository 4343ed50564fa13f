"""The signs that a fact may be wrong, as numbers. None is below 0, and more is never better."""

from bisect import bisect_left
from math import log

from ..english import lexicon
from ..english.inflection import is_base, singular
from ..english.labels import COMMAND
from ..propositions import record
from ..propositions.record import Proposition
from ..status.standing import Standing
from ..syntax.tree import CORE, NO_WORD, Tree
from ..wording.tuples import Worded

Risks = dict[str, float]

# These need `sdp_roles`.
OF_ROLES = ("common-subject", "subject-disputed", "object-disputed", "role-missing", "role-doubt")
_BEFORE_OBJECTS = lexicon.word_set(", and or the a an any its their")
_IN_NAMES = lexicon.word_set("and or of in for &")
_VAGUE_MODALS = lexicon.word_set("would should could 'd")
_ODD_CUES = lexicon.FUNCTION_WORDS - lexicon.MODALS - {"if"}
_CUES = lexicon.MODALS | lexicon.word_set("if whether unless that not no")
# The doubt of an edge is the negative logarithm of its score, up to this.
_MAX_DOUBT = 2.0
# In words, on each side of a fact.
_NEAR = 3


def _doubt(score: float) -> float:
    """Edges that were set by hand may have any score."""
    return 0.0 if score >= 1 else min(-log(score), _MAX_DOUBT) if score > 0 else _MAX_DOUBT


class Assessor:
    def __init__(self, tree: Tree) -> None:
        self.tree, words = tree, tree.words
        # The parser's own edges, the most doubtful first. The others tell nothing.
        doubts = [(_doubt(p), head, dep) for head, dep, _, p in tree.text.links if p < 0.98]
        self._doubts = sorted(doubts, reverse=True)
        self._cues = [i for i, word in enumerate(words) if word in _CUES]
        self._of_sentence = {
            "sentence-doubt": sum(each[0] for each in doubts),
            "sentence-length": tree.length,
            "sentence-pieces": len(tree.children[NO_WORD]) - 1,
            "run-on": (words[tree.length - 1].isalnum() and not tree.text.item) * tree.length,
            "contract": tree.text.is_rulebook,
            "list-item": bool(tree.text.item),
            "capitals": sum(map(str.isupper, tree.text.forms)) / tree.length,
        }

    def risks(self, proposition: Proposition, standing: Standing, worded: Worded) -> Risks:
        risks = self._of_sentence.copy()
        self._of_phrases(risks, proposition, worded)
        self._of_status(risks, proposition, standing)
        if proposition.extents is None:
            self._of_clause(risks, proposition, standing, worded)
            if proposition.kind == record.VERB and self.tree.text.tags[0]:
                self._of_roles(risks, proposition, worded)
        elif proposition.kind == record.APPOSITION:
            left, right = sorted(worded.fillers, key=lambda each: each.start)
            risks["apposition-far"] = max(right.start - left.end, 0)
            risks["apposition-unnamed"] = not self.tree.text.is_name(worded.fillers[0].role.head)
        return risks

    def _of_status(self, risks: Risks, proposition: Proposition, standing: Standing) -> None:
        tree, word, cue = self.tree, proposition.clause.word, standing.status.cue
        if standing.modality:
            risks[standing.modality] = 1
        if standing.deontic and not tree.text.is_rulebook:
            risks["duty-in-prose"] = 1
        if cue is None:
            # An assertion after a word that might cover it.
            risks["unused-cue"] = bisect_left(self._cues, word)
        else:
            group = (proposition.clause.leader or proposition.clause).group
            risks["cue-far"], risks["inherited-status"] = abs(word - cue[1]), cue[1] not in group
            risks["vague-modal"] = tree.words[cue[1]] in _VAGUE_MODALS
            risks["odd-cue"] = tree.words[cue[1]] in _ODD_CUES
        risks["quoted"], risks["under-heading"] = bool(standing.quotation), bool(standing.heading)
        risks["depth"] = len(list(tree.ancestors(word)))

    def _of_phrases(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        tree, words, word = self.tree, self.tree.words, proposition.clause.word
        held, forms, core, other = {word}, tree.text.forms, 1.0, 1.0
        for filler in worded.fillers:
            held.update(range(filler.start, filler.end))
            if filler.role.name in CORE:
                core = min(core, filler.role.score)
            else:
                other = min(other, filler.role.score)
        for filler in worded.fillers:
            start, end, part = filler.start, filler.end, "subject"
            if filler is not worded.subject:
                part = "phrase"
                if start < word or words[start - 2] in lexicon.PAUSES:
                    risks["fronted" if start < word else "after-pause"] = 1
            risks[f"{part}-length"] = max(risks.get(f"{part}-length", 0), end - start)
            if end not in held and end + 1 < tree.length:
                is_name = forms[end - 1][0].isupper() and forms[end + 1][0].isupper()
                if is_name and words[end] in _IN_NAMES:
                    risks["name-goes-on"] = 1
                elif words[end] in ('"', ","):
                    risks[f"{part} then {words[end]}"] = 1
        risks["core-doubt"], risks["modifier-doubt"] = _doubt(core), _doubt(other)
        first, last = min(held), max(held)
        risks["words"], risks["roles"] = len(held), len(worded.fillers)
        risks["words-skipped"] = last - first + 1 - len(held)
        after = words[last + 1]
        if after.isalpha() and after not in lexicon.COORDINATORS:
            is_root = tree.parent[tree.first_conjunct[word]] == NO_WORD
            risks["words-left-over"] = is_root and last + 1 not in proposition.clause.particles
        self._of_edges(risks, word, held, range(first - _NEAR, last + _NEAR + 1))

    def _of_edges(self, risks: Risks, word: int, held: set[int], near: range) -> None:
        """The most doubtful edge inside the phrases, across their bounds, and next to them."""
        for doubt, head, dep in self._doubts:
            if word in (head, dep):
                risks.setdefault("predicate-doubt", doubt)
            elif head in held and dep in held:
                risks.setdefault("inner-doubt", doubt)
            elif head in held or dep in held:
                risks.setdefault("across-doubt", doubt)
            elif head in near or dep in near:
                risks.setdefault("nearby-doubt", doubt)

    def _of_clause(
        self, risks: Risks, proposition: Proposition, standing: Standing, worded: Worded
    ) -> None:
        tree, words, clause = self.tree, self.tree.words, proposition.clause
        word, subject, tie = clause.word, worded.subject, tree.tie[clause.word]
        risks["place-doubt"] = _doubt(tie[3]) if tie else 0.0
        risks["loose-clause"] = tie is None and word not in tree.roots
        risks["adjunct"], risks["bare-verb"] = standing.status.place == "adjunct", not worded.rest
        risks["later-verb"] = word in tree.joined and word - tree.joined[word][0]
        risks["verbs"] = len(tree.conjuncts.get(tree.first_conjunct[word], ()))
        risks["capital-verb"] = word > 0 and tree.text.forms[word][0].isupper()
        if words[word + 1] in _BEFORE_OBJECTS and proposition.kind == record.VERB:
            roles = proposition.roles
            risks["object-lost"] = not roles.passive and roles.named("ARG2") is None
        if isinstance(subject, str):
            risks["no-subject"] = not subject and standing.modality != COMMAND
            risks["duty-of-nobody"] = not subject and bool(standing.deontic)
            return
        noun = words[subject.role.head]
        risks["supplied-subject"] = subject.role.is_supplied
        risks["subject-in-phrase"] = words[subject.start - 1] in lexicon.PREPOSITIONS
        risks["figure-subject"] = words[subject.start][0].isdigit() or noun[0].isdigit()
        if not (clause.leader or clause).group and is_base(words[word]):
            is_singular = noun == singular(noun) and noun not in lexicon.PRONOUNS
            risks["disagreement"] = is_singular and len(subject.conjuncts) == 1

    def _of_roles(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        roles = self.tree.roles.get(proposition.predicate, {})
        missing, least = dict(roles), 1.0
        for filler in worded.fillers:
            held = [word for word in roles if filler.start <= word < filler.end]
            for word in held:
                missing.pop(word, None)
                least = min(least, roles[word][1])
            if filler is worded.subject:
                risks["common-subject"] = self.tree.text.tags[filler.role.head] == "NOUN"
                risks["subject-disputed"] = not held
            elif not held and filler.role.name in CORE:
                risks["object-disputed"] = 1
        risks["role-doubt"] = _doubt(least)
        core = [score for label, score in missing.values() if label[-1].isdigit()]
        risks["role-missing"] = max(core, default=0.0)
