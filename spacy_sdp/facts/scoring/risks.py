"""The signs that a fact may be wrong, as numbers. `scoring` has a learnt weight for each."""

from collections.abc import Collection, Mapping
from math import log, prod

from ..english import lexicon
from ..english.inflection import is_base, is_gerund
from ..propositions import record
from ..propositions.record import Proposition
from ..status.clauses import Statuses
from ..status.standing import Standing
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import CORE, NO_WORD
from ..wording.tuples import Worded

Risks = dict[str, float]

# These need `sdp_roles`.
OF_ROLES = ("predicate-tag", "subject-tag", "subject-disputed", "object-disputed", "role-missing")
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "DET", "SYM", "")
_OPEN_ENDS = (lexicon.PREPOSITIONS - lexicon.PARTICLES) | lexicon.word_set("the a an in and or 's")
_GOES_ON = lexicon.word_set("of than to that 's for with")
# The doubt of an edge is the negative logarithm of its score, up to this.
_MAX_DOUBT = 2.0


def _doubt(score: float) -> float:
    """Edges that were set by hand may have any score."""
    return 0.0 if score >= 1 else min(-log(score), _MAX_DOUBT) if score > 0 else _MAX_DOUBT


class Assessor:
    def __init__(self, statuses: Statuses, propositions: list[Proposition]) -> None:
        self.tree = tree = statuses.tree
        doubt = -log(max(prod([tie[3] for tie in tree.tie if tie and tie[3] < 1]), 1e-9))
        is_unended = tree.words[tree.length - 1].isalnum() and not tree.text.item
        self._of_sentence = {
            "sentence-doubt": min(doubt, 6) / 3,
            "run-on": is_unended * min(tree.length, 40) / 20,
            "sentence-pieces": min(len(tree.children[NO_WORD]) - 1, 3) / 3,
        }

    def risks(
        self,
        proposition: Proposition,
        standing: Standing,
        worded: Worded,
    ) -> Risks:
        rules = [standing.status.place]
        roles = self.tree.roles.get(proposition.predicate)
        self.cue = standing.status.cue
        """`rules` have fired for it, and `roles` are its predicate's in the PropBank graph."""
        risks = self._of_sentence.copy()
        self._of_phrases(risks, proposition, worded)
        if proposition.extents is None:
            self._of_clause(risks, proposition, worded, rules)
            is_gap = proposition.clause.word in self.tree.gaps
            if is_gap:
                risks.pop("subject-after", None)
            elif proposition.kind == record.VERB and self.tree.text.tags[0]:
                self._of_roles(risks, proposition, worded, roles or {})
        else:
            risks[proposition.kind] = 1
            if proposition.kind == record.APPOSITION:
                left, right = sorted(worded.fillers, key=lambda each: each.start)
                risks["apposition-far"] = right.start - left.end > 2
                risks["apposition-unnamed"] = not self.tree.text.is_name(
                    worded.fillers[0].role.head
                )
        return risks

    def _of_phrases(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        tree, words = self.tree, self.tree.words
        core = other = 0.0
        last = proposition.predicate + 1
        for filler in worded.fillers:
            start, end, doubt = filler.start, filler.end, _doubt(filler.role.score)
            if filler.role.name in CORE:
                core = doubt if doubt > core else core
            else:
                other = doubt if doubt > other else other
            last = end if end > last else last
            if words[end - 1] in _OPEN_ENDS or (
                words[end] in _GOES_ON and not tree.placed[end] and not tree.placed[end + 1]
            ):
                risks["open-phrase"] = 1
            if end - start > 3 and (";" in words[start:end] or ":" in words[start:end]):
                risks["punctuated-phrase"] = 1
        risks["core-doubt"], risks["modifier-doubt"] = core, other
        if (
            words[last].isalpha()
            and words[last] not in lexicon.COORDINATORS
            and proposition.extents is None
        ):
            is_root = tree.parent[tree.first_conjunct[proposition.clause.word]] == NO_WORD
            risks["words-left-over"] = is_root and last not in proposition.clause.particles

    def _of_clause(
        self, risks: Risks, proposition: Proposition, worded: Worded, rules: Collection[str]
    ) -> None:
        tree, words, clause = self.tree, self.tree.words, proposition.clause
        word, subject = clause.word, worded.subject
        tie = tree.tie[word]
        risks["place-doubt"] = _doubt(tie[3]) if tie else 0.0
        is_command = self.cue is not None and self.cue[0] == "command"
        if not clause.finite and not is_command and not tree.text.item:
            form = (
                "gerund"
                if is_gerund(words[word])
                else "infinitive"
                if is_base(words[word])
                else "participle"
            )
            risks[form] = 1
        elif "relative" in rules:
            risks["relative"] = 1
        if proposition.predicate != word and proposition.predicate in tree.joined:
            risks["later-noun"] = 1
        if tie is None and word not in tree.roots:
            risks["loose-clause"] = 1
        if "adjunct" in rules or "relative" in rules and words[clause.opener] == "to":
            risks["adjunct"] = 1
        if "subordinator" in rules and not clause.finite:
            risks["adverbial-gerund"] = 1
        if proposition.roles.subject and proposition.roles.subject.is_supplied:
            risks["supplied-subject"] = 1
        group = (clause.leader or clause).group
        if (
            group
            and words[group[-1]] in lexicon.BE
            and is_base(words[word])
            and tree.kinds[word] == VERB
        ):
            risks["odd-auxiliary"] = not proposition.roles.passive
        if not worded.rest and not proposition.roles.passive:
            risks["no-object"] = words[word + 1].isalnum() or "relative" in rules
        if isinstance(subject, str):
            risks["no-subject"] = not subject and not is_command
        else:
            risks["subject-far"] = min(max(clause.opener - subject.end, 0), 20) / 10
            risks["subject-after"] = subject.start > word and proposition.kind != record.EXISTENCE
            risks["subject-no-noun"] = tree.kinds[subject.role.head] != NOUN

    def _of_roles(
        self,
        risks: Risks,
        proposition: Proposition,
        worded: Worded,
        roles: Mapping[int, tuple[str, float]],
    ) -> None:
        tags, missing = self.tree.text.tags, dict(roles)
        if tags[proposition.predicate] not in ("VERB", "AUX"):
            risks["predicate-tag"] = 1
        for filler in worded.fillers:
            held = [word for word in roles if filler.start <= word < filler.end]
            for word in held:
                missing.pop(word, None)
            if filler is worded.subject:
                risks["subject-tag"] = tags[filler.role.head] not in _NOMINAL
                risks["subject-disputed"] = not held
            elif not held and filler.role.name in CORE:
                risks["object-disputed"] = 1
        for label, score in missing.values():
            if label[-1].isdigit():
                risks["role-missing"] = max(score, risks.get("role-missing", 0.0))
