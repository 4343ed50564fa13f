"""Whether a main clause asks or commands."""

from ..english import lexicon
from ..english.inflection import is_base
from ..english.labels import COMMAND, CONDITIONAL, QUESTION
from ..propositions.roles import Roles
from ..syntax.clauses import Clause
from ..syntax.kinds import VERB
from ..syntax.tree import NO_WORD, Tree
from .modality import Cue

_BEFORE_QUESTIONS = lexicon.word_set(", - but so and")
_SUBJECTS = lexicon.SUBJECT_PRONOUNS | {"there", "that", "this"}
# Their subject is an unspoken "I": "Thank you", "Hope it helps", "Love this place".
_DIARY_VERBS = lexicon.word_set("thank hope love wish guess need want appreciate recommend")
_NO_COMMANDS = lexicon.MODALS | lexicon.TO
# The words of a tag such as ", didn't he?".
_TAG_LENGTH = 5


class Moods:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        # The mark that ends each word's part of the sentence, if there is a question mark at all.
        self._marks: list[int] = []
        if "?" in "".join(tree.words):
            mark = NO_WORD
            for i in range(tree.length - 1, -1, -1):
                if not tree.words[i].strip(".!?;") and tree.words[i] != "...":
                    mark = mark if mark == i + 1 and "?" in tree.words[mark] else i
                elif self._opens_question(i):
                    mark = NO_WORD
                self._marks.append(mark)
            self._marks.reverse()

    def of(self, clause: Clause, roles: Roles) -> Cue | None:
        tree, words = self.tree, self.tree.words
        opener = (clause.leader or clause).opener
        subject = NO_WORD if roles.subject is None else roles.subject.head
        if self._marks and "?" in words[mark := self._marks[clause.word]]:
            return QUESTION, mark
        if words[opener] in lexicon.FINITE_AUXILIARIES and self._is_inverted(clause, subject):
            first = tree.first_word_of_sentence
            if first == opener:
                is_condition = words[first] in ("had", "should", "were") and "," in words
                return CONDITIONAL if is_condition and not self._marks else QUESTION, first
            if words[first] in lexicon.QUESTION_WORDS and opener - first <= 4 and "!" not in words:
                return QUESTION, first
        return self._command(clause, opener, subject)

    def _opens_question(self, i: int) -> bool:
        """As the "but" of "I paid, but where is it?" does."""
        words = self.tree.words
        if words[i] not in _BEFORE_QUESTIONS or i + 2 >= self.tree.length:
            return False
        first = words[self.tree.first_word_of_sentence]
        if first in lexicon.QUESTION_WORDS or first in lexicon.FINITE_AUXILIARIES:
            return False
        if words[i + 1] in lexicon.QUESTION_WORDS:
            return words[i + 2] in lexicon.FINITE_AUXILIARIES and words[i + 1] not in (
                "which",
                "who",
            )
        subject = words[i + 2 + (words[i + 2] in lexicon.NOT)]
        is_tag = self.tree.length - i <= _TAG_LENGTH
        return words[i + 1] in lexicon.FINITE_AUXILIARIES and subject in _SUBJECTS and not is_tag

    def _is_inverted(self, clause: Clause, subject: int) -> bool:
        words = self.tree.words
        opener = (clause.leader or clause).opener
        if opener == clause.word:
            return words[opener] in lexicon.BE and subject > opener
        return opener < subject < clause.word or words[opener + 1] in ("it", "there")

    def _command(self, clause: Clause, opener: int, subject: int) -> Cue | None:
        tree, words, word = self.tree, self.tree.words, clause.word
        if (
            tree.text.tags[word] in ("ADJ", "NOUN")
            and opener != word
            and words[opener] in lexicon.NOT
        ):
            # "Not worth it"
            return None
        opener += words[opener] in lexicon.NOT
        if opener == word and tree.text.tags[word] == "ADJ":
            return None
        before = tree.word_before(opener)
        if words[before] in ("'s", "s", "us") and words[before - 1] == "let":
            return COMMAND, before - 1
        if not is_base(words[opener]) or words[opener] in _NO_COMMANDS:
            return None
        if tree.kinds[opener] != VERB if opener == word else words[opener] == "have":
            return None
        if words[before] == "please":
            return COMMAND, before
        if (
            NO_WORD < subject < word
            or word in tree.gaps
            or words[before] in lexicon.SUBJECT_PRONOUNS
        ):
            return None
        return None if words[opener] in _DIARY_VERBS else (COMMAND, word)
