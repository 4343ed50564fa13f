"""Turns a sentence's graph into a tree of content words.

In DM, "not", a modal or "because" stands above its verb and takes the verb's incoming edges. Here
it hangs from the verb like any modifier. A word that several predicates share hangs from the
highest, so that the subtree of a word is its phrase.
"""

from collections import deque
from collections.abc import Iterator

from ...query.roles import is_coordination
from ..english import lexicon
from ..passages.text import Link
from .auxiliaries import find_auxiliaries, is_inverted_condition
from .kinds import (
    ADJECTIVE,
    CONJUNCTION,
    MODAL,
    NEGATION,
    NOUN,
    OTHER,
    PREPOSITION,
    UNLINKED,
    VERB,
    Words,
)

NO_WORD = -1
CORE = ("ARG1", "ARG2", "ARG3", "ARG4")
_OPENINGS = lexicon.CONNECTIVES - {"neither", "nor"}
_PLAIN_JOINS = ("conj", "_and_c", "_or_c", "_but_c")


class Tree(Words):
    """Lists by word have a spare last item, which `NO_WORD` finds."""

    def __init__(self, repaired: Words) -> None:
        vars(self).update(vars(repaired))
        size = self.length + 1
        self.first_word_of_sentence = next(
            (
                i
                for i, word in enumerate(self.words)
                if word[:1].isalpha() and word not in _OPENINGS
            ),
            0,
        )
        self.served = find_auxiliaries(self)
        self.auxiliaries: dict[int, list[int]] = {}
        for auxiliary in sorted(self.served):
            self.auxiliaries.setdefault(self.served[auxiliary], []).append(auxiliary)
        self._operands = self._find_operands()
        # Each conjunct after the first, with the one before it and the label that joins them.
        self.joined: dict[int, tuple[int, str]] = {}
        self._redirect_edges()
        self.parent = [NO_WORD] * size
        # The edge that ties a word to its parent. The word is its head if it is a modifier.
        self.tie: list[Link | None] = [None] * size
        self.children: list[list[int]] = [[] for _ in range(size)]
        # Parents come before their children.
        self.order: list[int] = []
        self.placed = [False] * size
        self.first_conjunct = list(range(size))
        self.conjuncts: dict[int, list[int]] = {}
        self._grow()
        # The phrases after a last conjunct that the graph ties to an earlier one.
        self.shared: set[int] = set()
        if self.conjuncts:
            self._move_shared()

    def is_clause(self, word: int) -> bool:
        return self.kinds[word] == VERB or word in self.auxiliaries

    def is_modifier(self, word: int) -> bool:
        """Whether the word points at its parent, as an adjective or a relative clause does."""
        tie = self.tie[word]
        return tie is not None and tie[1] != word

    def is_complement(self, word: int) -> bool:
        """Whether the word is a core argument of its parent."""
        tie = self.tie[word]
        return tie is not None and tie[1] == word and tie[2] in CORE

    def content(self, word: int) -> int:
        """The verb under "might not", or the word itself if it has content of its own."""
        for _ in range(len(self._operands)):
            if word not in self._operands:
                break
            word = self._operands[word]
        return word

    def ancestors(self, word: int) -> Iterator[int]:
        """From the nearest on. A later conjunct has those of the first."""
        while (word := self.parent[self.first_conjunct[word]]) != NO_WORD:
            yield word

    def attach(self, word: int, parent: int, label: str) -> None:
        """Hang a word without edges, such as a particle, in the tree."""
        self._place(word, parent, (word, parent, label, 1.0))

    def _find_operands(self) -> dict[int, int]:
        operands = {}
        for word, kind in enumerate(self.kinds):
            if kind in (UNLINKED, NOUN) or word in self.auxiliaries:
                continue
            targets = self.targets[word]
            if kind == VERB:
                if not is_inverted_condition(self, word):
                    continue
                kind = self.kinds[word] = PREPOSITION
            if kind == NEGATION and "neg" in targets:
                operands[word] = targets["neg"]
            elif kind == CONJUNCTION and "ARG2" in targets:
                operands[word] = targets.get("ARG1", targets["ARG2"])
            elif "ARG1" in targets:
                operand = targets["ARG1"]
                if kind == MODAL or self.kinds[operand] not in (NOUN, OTHER):
                    operands[word] = operand
        return operands

    def _main_clause(self, word: int) -> int:
        """A participle's clause stands above the main clause too."""
        word = self.content(word)
        for _ in range(3):
            if "subord" not in self.targets[word]:
                break
            word = self.content(self.targets[word]["subord"])
        return word

    def _redirect_edges(self) -> None:
        operands = self._operands
        subordinate = [word for word, targets in enumerate(self.targets) if "subord" in targets]
        links = {link for word in (*operands, *subordinate) for link in self.incoming[word]}
        links.update(link for word in operands for link in self.outgoing[word])
        moves = [(link, self._new_ends(link)) for link in sorted(links)]
        self.roots = [self._main_clause(top) for top in self.tops]
        for link, (head, dep) in moves:
            if (head, dep) != link[:2]:
                self.remove(link)
                self.add(head, dep, link[2], link[3])

    def _new_ends(self, link: Link) -> tuple[int, int]:
        head, dep, label, _ = link
        operands, kind = self._operands, self.kinds[head]
        if is_coordination(label):
            if head in operands and self._modify_one_word(head, dep):
                return head, dep
            return self.content(head), self._main_clause(dep)
        if label == "subord":
            return self.content(head) if kind in (MODAL, NEGATION) else head, self.content(dep)
        if dep in operands and self._passes_on(head, dep, label):
            return head, self.content(dep) if label in ("ARG1", "neg") else self._main_clause(dep)
        if label == "ARG2" and kind == VERB:
            return head, self._main_clause(dep)
        return head, dep

    def _modify_one_word(self, left: int, right: int) -> bool:
        """As in "quickly and quietly", where the modifiers are joined and not two clauses."""
        return (
            self.kinds[left] in (ADJECTIVE, PREPOSITION)
            and (self.content(left) == self.content(right) or "ARG1" not in self.targets[right])
            and not self.is_clause(right)
        )

    def _passes_on(self, head: int, operator: int, label: str) -> bool:
        """Not in "very quickly", "not only" or "shortly after", which modify the operator."""
        if label == "mwe" or label.startswith("comp") or label == "measure":
            return False
        if self.kinds[operator] in (MODAL, NEGATION, CONJUNCTION) or label not in ("ARG1", "neg"):
            return True
        if self.kinds[head] == NEGATION:
            is_adjacent = head + 1 == self.first_word(operator)
            return not is_adjacent or self.words[head - 1] in lexicon.AUXILIARIES
        return head + 1 != self.first_word(operator) or self.kinds[head] not in (
            OTHER,
            ADJECTIVE,
        )

    def _grow(self) -> None:
        for root in self.roots:
            self._grow_from(root)
        loose = [word for word, kind in enumerate(self.kinds) if kind and not self.placed[word]]
        for word in sorted(loose, key=lambda word: not self.is_clause(word)):
            if word not in self.served:
                self._grow_from(self._climb(self.content(word)))
        for auxiliary, predicate in self.served.items():
            if not self.placed[auxiliary] and self.placed[predicate]:
                self.attach(auxiliary, predicate, "auxiliary")

    def _move_shared(self) -> None:
        """In "signs or symptoms of flu", a phrase that hung from "signs" would be out of reach."""
        for heads in self.conjuncts.values():
            last = heads[-1]
            for head in heads[:-1]:
                moved = [i for i in self.children[head] if head < last < i and i not in self.joined]
                for child in moved:
                    is_phrase = (
                        self.kinds[head] == NOUN
                        or self.kinds[child] == NOUN
                        and self.kinds[head] == VERB
                    )
                    if is_phrase and not self.is_under(last, child):
                        self.children[head].remove(child)
                        self.children[last].append(child)
                        self.parent[child] = last
                        self.shared.add(child)
                        self.log.add("shared-modifier", heads[0], head, child)
        if self.shared:
            self.order = self.children[NO_WORD][:]
            for word in self.order:
                self.order += self.children[word]

    def is_under(self, word: int, above: int) -> bool:
        while word not in (NO_WORD, above):
            word = self.parent[word]
        return word == above

    def _grow_from(self, root: int) -> None:
        # Edges are followed forwards before any is followed backwards. So in "Mary wants to sing",
        # "sing" belongs to "wants", and is no modifier of "Mary".
        if self.placed[root]:
            return
        pending = deque(self._descend(root, NO_WORD, None))
        while pending:
            word = pending.popleft()
            links = self.incoming[word]
            if len(links) > 1:
                links = sorted(links, key=lambda link: abs(link[0] - word))
            for link in links:
                head = link[0]
                if not self.placed[head]:
                    if self.kinds[word] == NOUN and self.kinds[head] in (VERB, PREPOSITION):
                        head = self._climb(head, link)
                    pending.extend(self._descend(head, word, link))

    def _climb(self, word: int, link: Link | None = None) -> int:
        """The highest verb of a clause: "wants" from "read" in "the book he wants to read"."""
        if link and self.kinds[word] == PREPOSITION and link[2] == "ARG2":
            modified = self.targets[word].get("ARG1", word)
            word = modified if self.is_clause(modified) and not self.placed[modified] else word
        seen = {word}
        while self.is_clause(word):
            for head, _, label, _ in self.incoming[word]:
                governs = label in CORE and self.is_clause(head) or is_coordination(label)
                if governs and not self.placed[head] and head not in seen:
                    seen.add(word := head)
                    break
            else:
                break
        return word

    def _descend(self, word: int, parent: int, tie: Link | None) -> list[int]:
        """Place a word and all that it points at, and return them, nearest first."""
        self._place(word, parent, tie)
        reached = [word]
        for head in reached:
            for link in self.outgoing[head]:
                dep = link[1]
                if not self.placed[dep]:
                    self._place(dep, self._holder(head, link), link)
                    reached.append(dep)
                    if is_coordination(link[2]):
                        first = self.first_conjunct[dep] = self.first_conjunct[head]
                        self.conjuncts.setdefault(first, [first]).append(dep)
                        self.joined[dep] = (head, self._join_label(link))
        return reached

    def _join_label(self, link: Link) -> str:
        """The coordinator in the text counts for more than the parser's label for it."""
        left, right, label, _ = link
        if label in _PLAIN_JOINS:
            before = self.word_before(right)
            while before > left and (
                before in self.served or self.words[before] in lexicon.DETERMINERS
            ):
                before = self.word_before(before)
            if self.words[before] in ("and", "or", "but", "nor"):
                return f"_{self.words[before]}_c"
        return label

    def _holder(self, word: int, link: Link) -> int:
        """The graph gives "she" in "she seems to know" to "know", but its place is by "seems"."""
        while link[2] in CORE and link[1] < (above := self.parent[word]) < word:
            if not (self.is_complement(word) and self.is_clause(above)):
                break
            word = above
        return word

    def _place(self, word: int, parent: int, tie: Link | None) -> None:
        self.placed[word] = True
        self.parent[word], self.tie[word] = parent, tie
        self.children[parent].append(word)
        self.order.append(word)
