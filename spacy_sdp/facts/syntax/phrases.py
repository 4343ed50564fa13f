"""The words of an argument: as few as name it, and no half of a bracket."""

import re
from itertools import accumulate

from ...query import negation
from ..english import lexicon
from ..english.lexicon import TITLES
from .kinds import CONJUNCTION, NOUN, PREPOSITION
from .tree import NO_WORD, Tree
from .units import CURRENCIES

# Start and end, as for a slice.
Extent = tuple[int, int]

_QUOTES = {'"': '"', "'": "'"}
_BRACKETS = {*lexicon.OPENERS, *lexicon.OPENERS.values(), *_QUOTES}
_STRAY = lexicon.COORDINATORS | lexicon.word_set(", ; : - . ! ? ... /")
# A preposition that has lost its object.
_STRAY_AFTER_NOUNS = _STRAY | lexicon.word_set("of to for with in at from")
_INFIXES = ("-", "‐", "‑", "/")
_LABEL = re.compile(r"^\d\d?(\.\d\d?)+\.?( \W)?$|\d:\d\d\W*$")
# A word that ends a phrase, with the next one. The parser often leaves these out.
_TRAILING = re.compile(r"only [.;]|t?here(in|of|to|under|with|on|from) .*")
_FORMULA = re.compile(r"in witness whereof|now (, )?therefore")
_LETTER = re.compile(r"[a-z]\.")
_PARTS = lexicon.word_set("clause section subsection paragraph subparagraph")
_ASIDES = ("appos", "parenthetical")
_OPENERS = ("a", "an", "the", "every", "half")
_MODIFIERS = ("PROPN", "NOUN", "ADJ")
_ERAS = ("BC", "BCE", "AD", "CE")
_LIMITS = negation.COMPARATIVES | {"longer"}


class Phrases:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._low = list(range(tree.length + 1))
        self._high = list(self._low)
        self._size = [1] * (tree.length + 1)
        low, high, size = self._low, self._high, self._size
        for word in reversed(tree.order):
            parent = tree.parent[word]
            size[parent] += size[word]
            if low[word] < low[parent]:
                low[parent] = low[word]
            if high[word] > high[parent]:
                high[parent] = high[word]
        self._placed_before = [0, *accumulate(tree.placed)]
        self._partners = {} if _BRACKETS.isdisjoint(tree.words) else _pair_brackets(tree)
        self._extents: dict[int, Extent] = {}
        # The words that no phrase starts with or ends before.
        self.bound = _bound_words(tree)
        self.opening = _after_label(tree)
        self._joins = {previous for previous, _ in tree.joined.values()}

    def start(self, word: int) -> int:
        """The first word under `word`, however far away."""
        return self._low[word]

    def of(self, head: int, predicate: int = NO_WORD) -> Extent:
        """The phrase of one conjunct, without the part that `predicate` stands in."""
        start, end = extent = self._of(head, predicate)
        if start in self.bound or end in self.bound:
            return self.join(head, *self._whole_words(start, end, predicate))
        return extent

    def _of(self, head: int, predicate: int) -> Extent:
        if not self.tree.children[head]:
            return head, head + 1
        if head not in self._extents:
            self._extents[head] = self._tidy(head, *self._run(head))
        start, end = self._extents[head]
        if not start <= predicate < end or predicate == head:
            return start, end
        branch = self._branch(head, predicate)
        if predicate < head:
            return self._tidy(head, min(head, max(predicate, self._high[branch]) + 1), end)
        if self.tree.words[start] == "no" and start < head and self.tree.parent[start] == head:
            start += 1
        end = max(head + 1, min(predicate, self._low[branch]))
        while not self.tree.placed[end - 1]:
            end -= 1
        return self._tidy(head, start, end)

    def join(self, head: int, start: int, end: int) -> Extent:
        """An extent that was put together from several, made whole."""
        return self._balance(head, start, end) if self._partners else (start, end)

    def _whole_words(self, start: int, end: int, predicate: int) -> Extent:
        """No phrase starts or ends inside "low-paid", "$9.3bn" or "Berg & Lind"."""
        while start in self.bound and start - 1 != predicate:
            start -= 1
        while end in self.bound and end != predicate:
            end += 1
        return start, end

    def shared_tail(self, head: int) -> Extent | None:
        """The "of Acme" that the founder has too, in "founder and CEO of Acme"."""
        tree = self.tree
        last = tree.conjuncts.get(tree.first_conjunct[head], (head,))[-1]
        if (
            last <= head
            or tree.words[last + 1] not in lexicon.PREPOSITIONS
            or tree.kinds[head] != NOUN
        ):
            return None
        end = self.of(last)[1]
        if end <= last + 2 or self.of(head)[1] > head + 1 or tree.has_incoming(last, "BV"):
            return None
        are_offices = all(tree.words[i] in TITLES for i in (head, last))
        return (
            (last + 1, end)
            if are_offices or not tree.shared.isdisjoint(tree.children[last])
            else None
        )

    def _branch(self, head: int, word: int) -> int:
        """The child of `head` that `word` hangs from, or else the word."""
        above = word
        while above != NO_WORD and self.tree.parent[above] != head:
            above = self.tree.parent[above]
        return word if above == NO_WORD else above

    def _run(self, head: int) -> Extent:
        """The unbroken run of words under `head`, without later conjuncts and asides."""
        tree = self.tree
        low, high = self._low[head], self._high[head] + 1
        is_plain = head not in self._joins and lexicon.PAUSES.isdisjoint(tree.words[low:high])
        if is_plain and self._placed_before[high] - self._placed_before[low] == self._size[head]:
            return low, high
        start, end = head, head + 1
        before = self._placed_before
        children = sorted(tree.children[head])
        later = [(i, *self._whole(i)) for i in children if i > head and i not in tree.joined]
        needed = max((i for i, low, _ in later if self._is_needed(i, head, low)), default=head)
        for child, low, high in later:
            is_apart = before[low] not in (before[end], before[self._past_brackets(end)])
            if is_apart or child > needed and self._is_aside(child, head, low):
                break
            end = max(end, high)
        for child in reversed(children):
            if child < head:
                low, high = self._whole(child)
                if before[high] != before[start] or self._is_aside(child, head, high + 1):
                    break
                start = low
        return start, self._without_last_aside(head, end)

    def _past_brackets(self, i: int) -> int:
        return self.tree.asides.get(i, i - 1) + 1

    def _is_needed(self, child: int, head: int, start: int) -> bool:
        """Whether it counts after an aside: "the right, at any time, to go", "a VP (sic) of"."""
        tree, tie = self.tree, self.tree.tie[child]
        if tree.is_complement(child):
            return True
        start -= tree.words[start - 1] in lexicon.RELATIVES
        return tree.words[start - 1] == ")" and tie is not None and tie[2] not in _ASIDES

    def _whole(self, head: int) -> Extent:
        """The unbroken run of words under `head`."""
        low, high = self._low[head], self._high[head] + 1
        if self._placed_before[high] - self._placed_before[low] == self._size[head]:
            return low, high
        own = [head]
        for word in own:
            own += self.tree.children[word]
        own.sort()
        ranks = [self._placed_before[word] - i for i, word in enumerate(own)]
        run = [word for word, rank in zip(own, ranks) if rank == ranks[own.index(head)]]
        return run[0], run[-1] + 1

    def _is_aside(self, child: int, head: int, start: int) -> bool:
        """Whether a comma or bracket sets the child off from its noun, as a fact of its own."""
        tree = self.tree
        tie = tree.tie[child]
        if tree.kinds[head] != NOUN or tie is None or tree.is_complement(child) and child > head:
            return False
        if child < head:
            return tie[2] in _ASIDES and tree.words[start - 1] in lexicon.PAUSES
        while start - 1 > head and not tree.placed[start - 1]:
            start -= 1
            if tree.words[start] in lexicon.PAUSES:
                if tie[2] in _ASIDES:
                    return not self._is_address(child, head)
                is_added = tree.words[start + 1] == "which" and "any" not in tree.words[:head][-3:]
                if tree.text.is_rulebook and not is_added:
                    # A contract's commas set off what restricts, too.
                    return False
                return tree.is_clause(child) or tree.kinds[child] in (PREPOSITION, NOUN)
        return tree.words[start] == ":"

    def _is_address(self, child: int, head: int) -> bool:
        """As in "Paris, Texas"."""
        forms = self.tree.text.forms
        return (
            child == head + 2
            and self.tree.words[head + 1] == ","
            and not forms[child].islower()
            and not forms[head].islower()
            and not self.tree.children[child]
        )

    def _without_last_aside(self, head: int, end: int) -> int:
        """In "the mayor of Oslo, who resigned", the aside belongs to a word further down."""
        tree = self.tree
        if "," not in tree.words[head:end]:
            return end
        word = end - 1
        while word != head and word != NO_WORD:
            parent = tree.parent[word]
            if head <= parent < word and word not in tree.joined:
                start = self._low[word]
                if start > parent and self._is_aside(word, parent, start):
                    end = start
                    while not tree.placed[end - 1]:
                        end -= 1
            word = parent
        return end

    def _tidy(self, head: int, start: int, end: int) -> Extent:
        words = self.tree.words
        if start < self.opening <= head:
            start = self.opening
        while start < head and (words[start] in _STRAY or self.tree.kinds[start] == CONJUNCTION):
            start += 1
        strays = (
            _STRAY_AFTER_NOUNS
            if self.tree.kinds[head] == NOUN and self.tree.parent[end - 1] == head
            else _STRAY
        )
        # A preposition after a comma has lost its object too.
        end -= end - 2 > head and words[end - 2] == "," and words[end - 1] in lexicon.PREPOSITIONS
        while end - 1 > head and words[end - 1] in strays:
            end -= 1
        if self._partners and (balanced := self._balance(head, start, end)) != (start, end):
            shrunk = balanced[0] > start or balanced[1] < end
            return self._tidy(head, *balanced) if shrunk else balanced
        return start, end

    def _balance(self, head: int, start: int, end: int) -> Extent:
        """Take in the other half of a bracket if no word is in the way, or else drop this half."""
        before = self._placed_before
        for word in range(start, end):
            partner = self._partners.get(word)
            if partner is None or start <= partner < end or not start <= word < end:
                continue
            if partner >= end and before[partner] == before[end]:
                end = partner + 1
            elif 0 <= partner < start and before[partner + 1] == before[start]:
                start = partner
            elif word > head:
                return self._balance(head, start, word)
            elif word < head:
                return self._balance(head, word + 1, end)
        return start, end


def _after_label(tree: Tree) -> int:
    """The first word after a section's number, a log's time or a formula, or else 0."""
    if formula := _FORMULA.match(" ".join(tree.words[:4])):
        return len(formula[0].split())
    if tree.text.is_rulebook and _LETTER.fullmatch(tree.words[0]):
        return 1
    first = next((i for i, word in enumerate(tree.words) if word[:1].isalpha()), 0)
    is_label = _LABEL.search(" ".join(tree.words[:first])) and tree.text.forms[first][0].isupper()
    return first - (tree.words[first - 1] == '"') if is_label else 0


def _bound_words(tree: Tree) -> set[int]:
    """Those that go on with the word, the number or the name before them."""
    words, forms, spaced, bound = tree.words, tree.text.forms, tree.text.spaced, set[int]()
    for i in range(1, tree.length):
        before, form = spaced[i - 1], forms[i]
        if before[-1] != " " and spaced[i] in _INFIXES:
            is_inside = before[-1].isalnum() and words[i + 1][:1].isalnum() and words[i + 1] != "or"
            bound.update((i, i + 1) if is_inside else ())
        elif form == "&" and before[0].isupper() and i + 1 < tree.length:
            bound.update((i, i + 1) if forms[i + 1][0].isupper() else ())
        elif words[i] in _LIMITS and words[i - 1] in ("no", "not"):
            # "not more than once"
            bound.update([i] * (words[i - 1] == "no" or words[i - 2] not in lexicon.AUXILIARIES))
        elif (
            (form in _ERAS and words[i - 1].isdigit())
            or (form == "so" and words[i - 1] in ("do", "doing") and words[i + 1] != "that")
            or (not tree.placed[i] and _TRAILING.fullmatch(f"{words[i]} {words[i + 1]}"))
        ):
            bound.add(i)
        elif words[i - 1] in _PARTS and tree.asides.get(i) == i + 2:
            bound.update(range(i, i + 3))
        elif before[-1] != " ":
            if i not in tree.gaps and _is_glued(tree, i):
                bound.add(i)
        elif not (tree.placed[i - 1] and tree.placed[i]) and i - 1 not in tree.served:
            is_article = words[i - 1] in _OPENERS and not tree.placed[i - 1]
            is_name = tree.text.tags[i - 1] == tree.text.tags[i] == "PROPN"
            # "Esquire magazine", where the parser has left the first word out.
            is_name |= (
                not tree.placed[i - 1]
                and tree.text.tags[i - 1] in _MODIFIERS
                and tree.kinds[i] == NOUN
                and tree.text.tags[i] in _MODIFIERS
                and words[i - 1][0].isalnum()
            )
            if is_name or is_article and form[0].isalnum():
                bound.add(i)
    return bound


def _is_glued(tree: Tree, i: int) -> bool:
    """For a word with no blank before it: "9.3bn", "$9", "7(b)" and "Macy's"."""
    before, word = tree.words[i - 1], tree.words[i]
    if word == "'s":
        is_loose = not tree.placed[i] and "poss" not in tree.targets[i - 1]
        return tree.kinds[i] == NOUN or is_loose and tree.text.forms[i - 1][0].isupper()
    is_unit = before[-1].isdigit() and (word[0].isalnum() or word == "%")
    return (
        is_unit or before in CURRENCIES and word[0].isdigit() or word == ")" and "(" in before[1:]
    )


def _pair_brackets(tree: Tree) -> dict[int, int]:
    """The other half of each bracket and quotation mark, or NO_WORD for a lone bracket."""
    partners = {}
    open_marks: list[int] = []
    words, spaced = tree.words, tree.text.spaced
    for i, word in enumerate(words):
        if word not in _BRACKETS or word == ")" and "(" in words[i - 1][1:]:
            continue
        last = words[open_marks[-1]] if open_marks else ""
        if word == (lexicon.OPENERS.get(last) or _QUOTES.get(last)):
            partners[i] = open_marks.pop()
            partners[partners[i]] = i
        elif word == "'":
            # Only at the start of a word is it no apostrophe.
            if tree.text.forms[i] in "`‘" or (spaced[i][-1] != " " and spaced[i - 1][-1] == " "):
                open_marks.append(i)
        else:
            partners[i] = NO_WORD
            if word in lexicon.OPENERS or word == '"':
                open_marks.append(i)
    return partners
