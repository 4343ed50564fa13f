"""Wordings that deny a thing or leave it open: "denies fever or chills", "was ruled out".

Their reach is read from the order of the words, as notes and lists are what a parser gets wrong.
Whether a "no" denies at all is settled in `query.negation`, as for clauses.
"""

from collections.abc import Iterator

from ...query import negation
from ..english import lexicon
from ..english.inflection import is_gerund, is_participle
from ..english.labels import AFFIRMED, DENIED, POSSIBLE
from ..english.lexicon import DEFINITE, word_set
from ..propositions.roles import Roles
from ..syntax.clauses import Clause
from ..syntax.kinds import NOUN
from ..syntax.tree import NO_WORD, Tree

_Table = dict[str, list[tuple[list[str], str]]]


def _table(statuses: dict[str, str]) -> _Table:
    """Cues by their first word, the longest first. That is a form, or the lemma of all forms."""
    table: _Table = {}
    for status, cues in statuses.items():
        for cue in cues.split():
            first, *rest = cue.split("_")
            table.setdefault(first, []).append((rest, status))
    return {first: sorted(cues, key=lambda cue: -len(cue[0])) for first, cues in table.items()}


# What follows these has their status. Those under AFFIRMED only look like cues.
_BEFORE = _table(
    {
        DENIED: "no without w/o neither nor deny negative_for neg_for free_of free_from absence_of"
        " lack lack_of devoid_of clear_of unremarkable_for ruled_out rules_out ruled_him_out"
        " ruled_her_out resolution_of instead_of rather_than never_any not_any not_for"
        " fail_to_show fail_to_reveal fail_to_demonstrate fail_to_find absent_of zero",
        POSSIBLE: "possible probable suspected presumed questionable suspect suspicion_of r/o"
        " suspicion_for suspicious_for suspicious_of concern_for concerning_for worrisome_for"
        " question_of possibility_of risk_of risk_for rule_out suggestive_of evaluate_for"
        " evaluated_for evaluation_for assess_for check_for watch_for monitor_for screen_for"
        " screening_for potential alleged possibly probably likely in_case_of not_rule_out"
        " not_exclude n't_rule_out n't_exclude to_exclude",
        AFFIRMED: "no_doubt no_wonder no_matter no_longer no_sooner no_. no_, no_one no_stranger"
        " without_doubt without_a_doubt without_fail not_without not_deny n't_deny never_denied"
        " likely_to",
    }
)
# What stands before these has their status, with any "is", "has been" or colon between.
_AFTER = _table(
    {
        DENIED: "ruled_out absent negative denied excluded none nil no denies resolved gone"
        " disappeared",
        POSSIBLE: "suspected possible likely unlikely probable questionable doubtful uncertain",
    }
)
# "was not seen" denies its subject, as "was not treated" does not.
FOUND = word_set(
    "see find identify note detect observe present appreciate demonstrate visualize visualise show"
    " elicit evident visible palpable report hear feel occur exist develop recur confirm apparent"
)
_EXCLUDED = word_set("ruled excluded")
_LINKS = (
    lexicon.AUXILIARIES | lexicon.ADVERBS | word_set(": - = to appears appear seems seemed remains")
)
# That one of these is negative does not mean that there is none.
_CAN_BE_NEGATIVE = word_set(
    "review feedback reaction response result test impact effect attitude comment experience"
    " outlook growth balance rate number value answer tone coverage it they he she this that system"
    " workup exam examination screen study scan ray ct mri history patient charge return income"
)
_ENDS = word_set(
    "; : . ! ? but however although though except yet apart aside besides which who whom whose"
    " because since until unless if when while whereas where so secondary due despite still"
    " presents complains reports admits positive states does did"
)
_JOINERS = word_set(", and or nor / &")
# After these, the thing that follows is what the cue is about: "no evidence to suggest a tumor".
EVIDENCE = word_set(
    "evidence sign symptom finding history indication episode suggestion feature trace complaint"
    " report record suspicion concern suggest indicate suggestive consistent"
)
# After a comma these start something new.
_NEW_TOPICS = DEFINITE | word_set("with a an only just some normal good then now has have there")
_GOES_ON = _ENDS | lexicon.TIMES | (lexicon.PREPOSITIONS - word_set("to of from for"))
_VERBS = ("deny", "lack", "fail")
_MAX_SUBJECT = 20


class Cues:
    """`marked` has the status of each word that a cue reaches."""

    def __init__(self, tree: Tree, clauses: dict[int, Clause], roles: dict[int, Roles]) -> None:
        self.tree, self.words, self.lemmas = tree, tree.words, tree.lemmas
        self.clauses, self.roles = clauses, roles
        pairs = zip(tree.words, tree.lemmas)
        self._keys = [lemma if lemma in _VERBS else word for word, lemma in pairs]
        self.marked: dict[int, str] = {}
        if not _BEFORE.keys().isdisjoint(self._keys):
            self._mark_after_cues()
        if not _AFTER.keys().isdisjoint(self.words):
            self._mark_before_cues()
        if "free" in self.words:
            self._mark_free()

    def is_cue(self, word: int) -> bool:
        return self._keys[word] in _BEFORE

    def _find(self, table: _Table) -> Iterator[tuple[int, int, str]]:
        words, end = self.words, 0
        for i, word in enumerate(self._keys if table is _BEFORE else words):
            for rest, status in table.get(word, ()) if i >= end else ():
                if words[i + 1 : i + 1 + len(rest)] == rest:
                    end = i + 1 + len(rest)
                    if not (words[i - 1] in ('"', "'") and words[end] in ('"', "'")):
                        yield i, end, status
                    break

    def _mark_after_cues(self) -> None:
        words, cues = self.words, list(self._find(_BEFORE))
        limits = [start for start, _, _ in cues[1:]] + [self.tree.length]
        for (start, end, status), limit in zip(cues, limits):
            # "was ruled out on Monday", but not "was ruled out for pneumonia".
            is_passive = (
                words[start] == "ruled" and words[self.tree.word_before(start)] in lexicon.BE
            )
            is_determiner = words[start] in negation.DETERMINERS
            if is_determiner and not negation.is_denying_determiner(words, start):
                continue
            if status == AFFIRMED or (is_passive and words[end] != "for"):
                continue
            is_adjective = status == POSSIBLE and end == start + 1 and words[start] != "r/o"
            status = DENIED if words[start - 1] in ("no", "without") else status
            self.marked.update(dict.fromkeys(self._scope(start, end, limit, is_adjective), status))

    def _scope(self, cue: int, start: int, limit: int, is_adjective: bool) -> Iterator[int]:
        """The nouns of a list, up to the next clause, without the places and times among them."""
        words, is_aside, depth = self.words, False, 0
        for i in range(start, limit):
            word = words[i]
            depth += (word == "(") - (word == ")")
            if depth < 0 or (i > start and self._ends_scope(cue, i)):
                return
            if word in _JOINERS:
                if is_adjective and word in (",", "and"):
                    return
                is_aside = is_aside and word in ("and", "or") and self._is_joined_to_aside(i)
            elif (
                word in lexicon.PREPOSITIONS
                and i > start
                and "-" not in (words[i - 1], words[i + 1])
            ):
                is_about = self.lemmas[i - 1] in EVIDENCE and word in ("for", "to", "with")
                is_aside = is_aside or not (is_about or word == "of") or words[i + 1] in DEFINITE
            elif not is_aside:
                yield i

    def _is_joined_to_aside(self, joiner: int) -> bool:
        """As in "no pain in the arms or legs", where the legs are a place too."""
        tree = self.tree
        later = range(joiner + 1, min(joiner + 5, tree.length))
        after = next((i for i in later if i in tree.joined), None)
        if after is None or self.words[joiner + 1] in ("any", "no"):
            return False
        first = tree.first_conjunct[after]
        is_definite = not DEFINITE.isdisjoint(self.words[max(0, first - 3) : first])
        is_named = tree.text.is_name(first) and not tree.text.forms[first].isupper()
        return first not in self.marked and first < joiner and (is_definite or is_named)

    def _ends_scope(self, cue: int, i: int) -> bool:
        words, word = self.words, self.words[i]
        if word in _ENDS or word in lexicon.SUBJECT_PRONOUNS or word in lexicon.FINITE_AUXILIARIES:
            # Not the stop of "C. difficile".
            return not (word == "." and words[i + 1][:1].isalnum() and len(words[i - 1]) < 3)
        if word == "-":
            return self.tree.text.spaced[i][-1] == " "
        if word in (",", "and"):
            after = i + 1 + (words[i + 1] == "and")
            return self._opens_topic(after) or self._opens_clause(after) or self._ends_aside(cue, i)
        return word == "that" or words[i : i + 2] == ["other", "than"] or self._is_main_verb(cue, i)

    def _opens_topic(self, start: int) -> bool:
        """A word such as "with", or an adjective that has no noun: "no distress, alert"."""
        is_adjective = self.tree.text.tags[start] == "ADJ" and self.words[start - 1] == ","
        return self.words[start] in _NEW_TOPICS or (
            is_adjective and self.words[start + 1] in ("and", ".")
        )

    def _opens_clause(self, start: int) -> bool:
        """Whether a verb of its own follows, as in "no fever, and cultures were sent"."""
        tree, words = self.tree, self.words
        clause = self.clauses.get(start)
        if clause is not None and clause.finite and not is_gerund(words[start]):
            is_joined = start in tree.joined and tree.first_conjunct[start] in self.clauses
            return is_joined or (
                tree.text.tags[start] == "VERB" and words[start + 1] not in _JOINERS | {"."}
            )
        for i in range(start, min(start + 4, tree.length)):
            if words[i] in _JOINERS or words[i] in _ENDS:
                break
            if words[i] in lexicon.FINITE_AUXILIARIES:
                is_own = words[start - 1] == "and" or words[i] in ("is", "was")
                return is_own and self.lemmas[i + 1] not in FOUND
        return False

    def _ends_aside(self, cue: int, comma: int) -> bool:
        """The comma of "Without a map, hikers get lost"."""
        if self.words[cue] not in ("without", "instead", "in") or self.words[cue - 1] not in (
            "",
            ",",
        ):
            return False
        subjects = (each.subject for each in self.roles.values())
        return any(subject and comma < subject.head <= comma + 3 for subject in subjects)

    def _is_main_verb(self, cue: int, i: int) -> bool:
        """As in "No guest saw Ann", but not "no wheezes, rubs" or "no mass seen"."""
        clause, words = self.clauses.get(i), self.words
        if clause is None or not clause.finite or words[cue] not in ("no", "neither", "nor"):
            return False
        is_listed = words[i - 1] in _JOINERS or words[i + 1] in _JOINERS or words[i + 1] == "."
        is_verb = self.tree.text.tags[i] != "NOUN" and self.roles[i].subject is not None
        has_object = words[i + 1] not in lexicon.PREPOSITIONS or not is_participle(words[i])
        return is_verb and has_object and not is_listed and self.tree.parent[i] == NO_WORD

    def _mark_before_cues(self) -> None:
        words = self.words
        for start, end, status in self._find(_AFTER):
            last = start - 1
            while words[last] in _LINKS or words[last] in lexicon.NOT or words[last].endswith("ly"):
                last -= 1
            between = words[last + 1 : start]
            is_pending = not {"to", "should", "must", "will", "may"}.isdisjoint(between)
            if not lexicon.NOT.isdisjoint(between) or (is_pending and "have" not in between):
                # "cannot be ruled out"
                status = POSSIBLE if words[start] in _EXCLUDED else AFFIRMED
            if status != AFFIRMED and last >= 0 and self._is_about_subject(start, end, last):
                self.marked.update(dict.fromkeys(self._subject(last), status))

    def _is_about_subject(self, cue: int, end: int, last: int) -> bool:
        """`last` is the word before the cue's "is" or colon."""
        words, word, after = self.words, self.words[cue], self.words[end]
        if word == "negative" and (after == "for" or self.lemmas[last] in _CAN_BE_NEGATIVE):
            return False
        if word in ("no", "denies") and (words[cue - 1] not in (":", "-") or after.isalnum()):
            return False
        is_active = words[cue - 1] in (lexicon.BE if word == "resolved" else lexicon.HAVE)
        if (
            is_active
            and word != "disappeared"
            and words[cue - 1] != "been"
            or words[last] in lexicon.PRONOUNS | {"patient"}
        ):
            return False
        if not after.isalnum() or after in lexicon.COORDINATORS:
            return True
        is_linked = last + 1 < cue or word in ("ruled", "resolved")
        return is_linked and (after in _GOES_ON or after.endswith("ly"))

    def _subject(self, last: int) -> list[int]:
        """The words before a cue, back to the start of their clause, without places and times."""
        words = self.words
        found: list[int] = []
        for i in range(last, max(last - _MAX_SUBJECT, -1), -1):
            word, clause = words[i], self.clauses.get(i)
            is_break = word in ("that", "(", "-") and self.tree.text.spaced[i - 1][-1] == " "
            if is_break or word in _ENDS or word in lexicon.FINITE_AUXILIARIES:
                break
            if clause is not None and clause.finite and i < last:
                joiners = (n for n, j in enumerate(found) if words[j] in _JOINERS)
                return found[: next(joiners, len(found))]
            if word == "," and not any(words[j] in ("and", "or") for j in found):
                break
            is_aside = word in lexicon.PREPOSITIONS and word not in ("of", "for")
            found = [] if is_aside else [*found, i]
        return found

    def _mark_free(self) -> None:
        """As in "sugar-free" and "remains pain free"."""
        words, tags = self.words, self.tree.text.tags
        for i in range(1, self.tree.length):
            if words[i] != "free" or words[i + 1] in ("of", "from", "to"):
                continue
            is_noun = tags[i - 1] == "NOUN" if tags[i - 1] else self.tree.kinds[i - 1] == NOUN
            if words[i - 1] == "-":
                self.marked[i - 2] = DENIED
            elif is_noun and (
                words[i - 2] in lexicon.BE or words[i - 2].startswith(("remain", "stay"))
            ):
                self.marked[i - 1] = DENIED
