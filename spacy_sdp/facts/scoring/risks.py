"""The signs that a fact may be wrong, as numbers. None is below 0, and more is never better."""

import re
from bisect import bisect_left
from collections.abc import Container
from math import log

from ..english import lexicon
from ..english.inflection import is_base, is_gerund, is_surely_past, singular
from ..english.labels import COMMAND
from ..propositions import record
from ..propositions.record import Proposition
from ..status.standing import Standing
from ..syntax.kinds import NOUN, VERB
from ..syntax.tree import CORE, NO_WORD, Tree
from ..wording.tuples import Worded

Risks = dict[str, float]

# These need `sdp_roles`.
OF_ROLES = (
    *("predicate-tag", "subject-tag", "subject-disputed", "object-disputed", "modifier-disputed"),
    *("role-missing", "role-doubt"),
)
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "DET", "SYM", "")
_OPEN_ENDS = (lexicon.PREPOSITIONS - lexicon.PARTICLES) | lexicon.word_set("the a an in and or 's")
_GOES_ON = lexicon.word_set("of than to that 's for with")
_BEFORE_OBJECTS = lexicon.word_set(", and or the a an any its their")
_CLOSED = lexicon.FUNCTION_WORDS | lexicon.word_set(', ; : - ( ) " only')
_STOCK = lexicon.word_set("based founded headquartered located situated established born")
_PAUSES = (",", "-", ";")
_VAGUE_MODALS = lexicon.word_set("would should could 'd")
_CUES = lexicon.MODALS | lexicon.word_set("if whether unless that not no")
_MARKUP = re.compile(r"[][*_#=/|<>{}`]")
# The doubt of an edge is the negative logarithm of its score, up to this.
_MAX_DOUBT = 2.0


def _doubt(score: float) -> float:
    """Edges that were set by hand may have any score."""
    return 0.0 if score >= 1 else min(-log(score), _MAX_DOUBT) if score > 0 else _MAX_DOUBT


def _class_of(word: str) -> str:
    return word if word in _CLOSED else "a word"


class Assessor:
    def __init__(self, tree: Tree) -> None:
        self.tree, words = tree, tree.words
        # The parser's own edges, the most doubtful first. The others tell nothing.
        doubts = (
            (_doubt(score), head, dep) for head, dep, _, score in tree.text.links if score < 0.98
        )
        self._doubts = sorted(doubts, reverse=True)
        self._loose = [i for i in range(tree.length) if not tree.placed[i] and words[i].isalnum()]
        self._cues = [i for i, word in enumerate(words) if word in _CUES]
        is_unended = words[tree.length - 1].isalnum() and not tree.text.item
        self._of_sentence = {
            "sentence-doubt": sum(each[0] for each in self._doubts),
            "sentence-length": tree.length,
            "sentence-pieces": len(tree.children[NO_WORD]) - 1,
            "run-on": is_unended * tree.length,
            "contract": tree.text.is_rulebook,
            "list-item": bool(tree.text.item),
            "capitals": sum(map(str.isupper, tree.text.forms)) / tree.length,
        }

    def risks(self, proposition: Proposition, standing: Standing, worded: Worded) -> Risks:
        risks = self._of_sentence.copy()
        self._of_phrases(risks, proposition, worded)
        self._of_edges(risks, proposition, worded)
        if proposition.extents is None:
            self._of_clause(risks, proposition, standing, worded)
            if proposition.clause.word in self.tree.gaps:
                risks.pop("subject-after", None)
            elif proposition.kind == record.VERB and self.tree.text.tags[0]:
                self._of_roles(risks, proposition, worded)
        elif proposition.kind == record.APPOSITION:
            left, right = sorted(worded.fillers, key=lambda each: each.start)
            risks["apposition-far"] = max(right.start - left.end, 0)
            risks["apposition-unnamed"] = not self.tree.text.is_name(worded.fillers[0].role.head)
            before = self.tree.words[left.start - 1]
            risks["apposition-in-phrase"] = before in ("of", ",") and right.start > left.end
            risks["apposition-bracketed"] = self.tree.words[right.start - 1] in ("(", '"')
        if proposition.kind != record.VERB:
            risks[proposition.kind] = 1
        self._of_status(risks, proposition, standing)
        return risks

    def _of_status(self, risks: Risks, proposition: Proposition, standing: Standing) -> None:
        word, cue = proposition.clause.word, standing.status.cue
        if standing.modality:
            risks[standing.modality] = 1
        if standing.deontic:
            risks["duty" if self.tree.text.is_rulebook else "duty-in-prose"] = 1
        if cue is not None:
            risks["cue-far"] = abs(word - cue[1])
            risks["vague-modal"] = self.tree.words[cue[1]] in _VAGUE_MODALS
        else:
            # An assertion after a word that might cover it.
            risks["unused-cue"] = bisect_left(self._cues, word)
        risks["denied"], risks["conditions"] = standing.negated, len(standing.conditions)
        risks["in-brackets"] = any(start < word < end for start, end in self.tree.asides.items())
        risks["verb-joined-to-next"] = self.tree.words[word + 1] in lexicon.COORDINATORS

    def _of_edges(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        """The most doubtful edge inside the phrases, across their bounds, and next to them."""
        word = proposition.clause.word
        part = {i: n for n, each in enumerate(worded.fillers) for i in range(each.start, each.end)}
        part[word] = -1
        first, last = min(part), max(part)
        for doubt, head, dep in self._doubts:
            if word in (head, dep):
                name = "predicate-doubt"
            elif head in part and dep in part:
                name = "inner-doubt" if part[head] == part[dep] else "between-doubt"
            elif head in part or dep in part:
                name = "across-doubt"
            elif first - 3 <= head <= last + 3 or first - 3 <= dep <= last + 3:
                name = "nearby-doubt"
            else:
                continue
            risks.setdefault(name, doubt)
        self._of_neighbours(risks, proposition, worded, part)
        loose = [i for i in self._loose if first <= i <= last + 1]
        risks["loose-words"] = sum(self.tree.words[i] not in lexicon.FUNCTION_WORDS for i in loose)
        risks["words"], risks["roles"] = len(part), len(worded.fillers)
        risks["words-skipped"] = last - first + 1 - len(part)

    def _of_neighbours(
        self, risks: Risks, proposition: Proposition, worded: Worded, held: Container[int]
    ) -> None:
        """The words that the fact leaves out beside its phrases, and how those are marked."""
        tree, words, clause = self.tree, self.tree.words, proposition.clause
        others = tree.conjuncts.get(tree.first_conjunct[clause.word], ())
        for filler in worded.fillers:
            start, end, role = filler.start, filler.end, filler.role
            part = "subject" if filler is worded.subject else "phrase"
            if end not in held and end != clause.opener and words[end] != ".":
                risks[f"{part} then {_class_of(words[end])}"] = 1
            if start and start - 1 not in held and start - 1 != role.marker:
                risks[f"{part} after {_class_of(words[start - 1])}"] = 1
            if part == "phrase":
                risks[f"role {role.name}"] = 1
                low, high = sorted((start, clause.word))
                if any(low < other < high for other in others):
                    risks["shared-core" if role.name in CORE else "shared-modifier"] = 1
                if start < clause.word:
                    risks["fronted"] = 1
        if (after := clause.word + 1) not in held and words[after] != ".":
            risks[f"predicate then {_class_of(words[after])}"] = 1

    def _of_phrases(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        tree, words = self.tree, self.tree.words
        core = other = 0.0
        last = proposition.predicate + 1
        for filler in worded.fillers:
            start, end, doubt = filler.start, filler.end, _doubt(filler.role.score)
            if filler.role.name in CORE:
                core = max(core, doubt)
            else:
                other = max(other, doubt)
            last = max(last, end)
            is_dropped = words[end] in _GOES_ON and not (tree.placed[end] or tree.placed[end + 1])
            if words[end - 1] in _OPEN_ENDS or is_dropped:
                risks["open-phrase"] = 1
            if end - start > 3 and (";" in words[start:end] or ":" in words[start:end]):
                risks["punctuated-phrase"] = 1
            forms = tree.text.forms
            if start > 1 and forms[start - 1].istitle() and forms[start].istitle():
                risks["name-before"] = 1
            if end < tree.length and forms[end].istitle() and forms[end - 1].istitle():
                risks["name-after"] = 1
            if marks := len(_MARKUP.findall("".join(forms[start:end]))):
                risks["markup"] = risks.get("markup", 0) + marks
            if not tree.placed[start - 1] and words[start - 1] in lexicon.PREPOSITIONS:
                risks["loose-preposition"] = (
                    filler.role.name not in CORE or start < proposition.predicate
                )
            if words[end] == "," and tree.placed[end + 1] and tree.kinds[end + 1] == NOUN:
                risks["list-goes-on"] = start > proposition.predicate
            if filler.role.name in lexicon.SUBORDINATORS:
                risks["subordinate-clause"] = 1
            if words[end] == "(" or words[end] == "," and words[end + 1] in lexicon.RELATIVES:
                risks["aside-left-out"] = 1
            if start > proposition.predicate and words[start - 2] in _PAUSES:
                risks["after-pause"] = 1
            if len(filler.conjuncts) > 1:
                risks["conjuncts"] = max(risks.get("conjuncts", 0), len(filler.conjuncts))
            if filler.role.name not in CORE and filler.role.marker == NO_WORD:
                risks["bare-modifier"] = 1
        risks["core-doubt"], risks["modifier-doubt"] = core, other
        if words[last].isalpha() and words[last] not in lexicon.COORDINATORS:
            is_root = tree.parent[tree.first_conjunct[proposition.clause.word]] == NO_WORD
            risks["words-left-over"] = is_root and last not in proposition.clause.particles

    def _of_clause(
        self, risks: Risks, proposition: Proposition, standing: Standing, worded: Worded
    ) -> None:
        tree, words, clause = self.tree, self.tree.words, proposition.clause
        word, subject, place = clause.word, worded.subject, standing.status.place
        tie, is_command = tree.tie[word], standing.modality == COMMAND
        risks["place-doubt"] = _doubt(tie[3]) if tie else 0.0
        if not clause.finite and not is_command and not tree.text.item:
            is_bare = is_base(words[word])
            form = "gerund" if is_gerund(words[word]) else "infinitive" if is_bare else "participle"
            # "a firm based in Oslo" is a stock phrase, which the parser seldom gets wrong.
            is_stock = words[word] in _STOCK and words[word + 1] in ("in", "on", "by", "at")
            risks["stock-participle" if is_stock else form] = 1
        if place in ("relative", "adjunct", "subordinator", "governor"):
            risks[place] = 1
        cue, group = standing.status.cue, (clause.leader or clause).group
        risks["inherited-status"] = cue is not None and cue[1] not in group
        risks["implied-denial"] = standing.negated and standing.status.denial not in group
        risks["command"] = is_command
        risks["past"] = is_surely_past(words[clause.opener])
        if standing.deontic:
            is_party = not isinstance(subject, str) and (
                tree.lemmas[subject.role.head] in lexicon.PARTIES
                or words[subject.role.head] in lexicon.PRONOUNS
            )
            risks["duty-of-thing" if subject else "duty-of-nobody"] = not is_party
        risks["later-noun"] = proposition.predicate != word and proposition.predicate in tree.joined
        risks["later-verb"] = word in tree.joined and word - tree.joined[word][0]
        risks["loose-clause"] = tie is None and word not in tree.roots
        if group and words[group[-1]] in lexicon.BE and is_base(words[word]):
            risks["odd-auxiliary"] = tree.kinds[word] == VERB and not proposition.roles.passive
        if proposition.kind == record.VERB and not proposition.roles.passive:
            has_object = proposition.roles.named("ARG2") is not None
            risks["no-object"] = not worded.rest and (
                words[word + 1].isalnum() or place == "relative"
            )
            risks["object-lost"] = not has_object and words[word + 1] in _BEFORE_OBJECTS
        if isinstance(subject, str):
            risks["no-subject"] = not subject and not is_command
        else:
            risks["supplied-subject"] = subject.role.is_supplied
            risks["subject-far"] = max(clause.opener - subject.end, 0)
            risks["subject-after"] = subject.start > word and proposition.kind != record.EXISTENCE
            risks["subject-no-noun"] = tree.kinds[subject.role.head] != NOUN
            noun, is_bare = words[subject.role.head], not group and is_base(words[word])
            is_singular = noun == singular(noun) and noun not in lexicon.PRONOUNS
            risks["disagreement"] = is_bare and is_singular and len(subject.conjuncts) == 1
            risks["which"] = words[clause.opener - 2 : clause.opener] == [",", "which"]
            risks["subject-in-phrase"] = words[subject.start - 1] in lexicon.PREPOSITIONS

    def _of_roles(self, risks: Risks, proposition: Proposition, worded: Worded) -> None:
        tags, roles = self.tree.text.tags, self.tree.roles.get(proposition.predicate, {})
        missing = dict(roles)
        risks["predicate-tag"] = tags[proposition.predicate] not in ("VERB", "AUX")
        for filler in worded.fillers:
            held = [word for word in roles if filler.start <= word < filler.end]
            for word in held:
                missing.pop(word, None)
                risks["role-doubt"] = max(risks.get("role-doubt", 0.0), _doubt(roles[word][1]))
            if filler is worded.subject:
                risks["subject-tag"] = tags[filler.role.head] not in _NOMINAL
                risks["subject-disputed"] = not held
            elif not held:
                risks["object-disputed" if filler.role.name in CORE else "modifier-disputed"] = 1
        for label, score in missing.values():
            if label[-1].isdigit():
                risks["role-missing"] = max(score, risks.get("role-missing", 0.0))
