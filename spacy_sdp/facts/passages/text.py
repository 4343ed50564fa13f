"""A sentence and its graph as plain lists, which the rules read faster than Tokens."""

from collections.abc import Container, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...doc.glue import may_be_glued, missing_spaces
from ...query.spelling import normal, spell_out, split_contraction
from ..english.inflection import lemma_of
from ..english.lexicon import DATE, MONTHS

# (head, dependent, label, score), over the words of one Text.
Link = tuple[int, int, str, float]

# The tokenizer's pieces of "im", "youre", "ive" and "ill".
_BARE_CLITICS = {"m": "am", "re": "are", "ve": "have", "ll": "will", "s": "'s", "d": "'d"}
_HOSTS = frozenset({"i", "you", "he", "she", "it", "we", "they", "that", "there", "what", "who"})


class Analyses(NamedTuple):
    """What `sdp_roles`, or another tagger, says of a Doc's tokens."""

    tags: Sequence[str]
    # Empty for a word that is not inflected.
    lemmas: Sequence[str]
    rolesets: Mapping[int, str]
    # The token, the label and the score of each of a predicate's PropBank roles.
    roles: Mapping[int, Sequence[tuple[int, str, float]]]
    # Those that end a person's full name before brackets.
    persons: Container[int]


@lru_cache(maxsize=1 << 15)
def _ordinary(form: str) -> str:
    """The word's normal spelling, or "" if it is blank or has to do with a contraction."""
    word = normal(form)
    is_special = word == "n't" or word in _BARE_CLITICS or split_contraction(form)
    return "" if is_special or _unglued(form) or word.split() != [word] else word


def _unglued(form: str) -> list[str]:
    """The words of a token such as "notpaid", "didn'tcall" or "2019.It", or none."""
    if form in ("):", ");", "(;"):
        # The tokenizer takes these for smileys.
        return list(form)
    cut, starts_sentence = (
        next(missing_spaces(form), (0, False)) if may_be_glued(form) else (0, False)
    )
    first, rest = form[:cut], form[cut:]
    if starts_sentence:
        stop = max(map(first.rfind, ".!?"))
        return [first[:stop], first[stop], rest] if stop else []
    if normal(first) in ("not", "never"):
        return [first, rest]
    return [*parts, rest] if (parts := split_contraction(first)) else []


class Text:
    """The visible words of a sentence. A contraction in one token counts as two words.

    `words` has one empty word after the last, so that `words[i + 1]` and `words[i - 1]` are safe.
    """

    def __init__(
        self,
        start: int,
        forms: Sequence[str],
        spaces: Sequence[int],
        edges: Sequence[Link],
        tops: Sequence[int],
        senses: dict[int, str],
        analyses: Analyses,
    ) -> None:
        self.tokens = list(range(start, start + len(forms)))
        self.forms = list(forms)
        self.words = list(map(_ordinary, forms))
        self.spaced = [form + " " if space else form for form, space in zip(forms, spaces)]
        self.senses = list(map(senses.get, self.tokens))
        self.tops, self.links = list(tops), list(edges)
        if start:
            self.tops = [top - start for top in tops]
            self.links = [(head - start, dep - start, label, p) for head, dep, label, p in edges]
        if "" in self.words:
            self._respell(spaces)
        self.length = len(self.words)
        self.words.append("")
        # Universal parts of speech, where a component has set them.
        self.tags = [*map(analyses.tags.__getitem__, self.tokens), ""]
        given = map(analyses.lemmas.__getitem__, self.tokens)
        self.lemmas = [*map(lemma_of, self.words, given), ""]
        self.rolesets = list(map(analyses.rolesets.get, self.tokens))
        self.persons = list(map(analyses.persons.__contains__, self.tokens))
        position = dict(zip(self.tokens, range(self.length)))
        # Which word of "2019.It" a role means cannot be told.
        for token, after in pairwise(self.tokens) if len(position) < self.length else ():
            if token == after and self.words[position.get(token, 0) - 1] in (".", "!", "?"):
                position.pop(token, None)
        # The edges of the PropBank graph.
        self.role_links: list[Link] = [
            (head, position[token], label, score)
            for head, roles in enumerate(map(analyses.roles.get, self.tokens))
            if roles
            for token, label, score in roles
            if token in position and position.get(self.tokens[head]) == head
        ]
        # The list item that was set into this lead-in: its words, its head, and what governs that.
        self.item, self.item_head, self.item_governor = range(0), -1, -1
        # Whether the text around reads like a contract or a policy.
        self.is_rulebook = False

    def _respell(self, spaces: Sequence[int]) -> None:
        """Drop the blank tokens, and put the contractions into one shape."""
        given = list(zip(self.tokens, self.forms, spaces, self.senses))
        self.tokens, self.forms, self.words, self.spaced, self.senses = [], [], [], [], []
        position: dict[int, int] = {}
        split, glued = [], []
        for i, (token, form, space, sense) in enumerate(given):
            word = normal(form)
            if not word or word.isspace():
                if self.spaced and (word or space):
                    self.spaced[-1] = self.forms[-1] + " "
                continue
            position[i] = len(self.words)
            if parts := split_contraction(form):
                split.append(len(self.words))
                self._add(token, parts[0], normal(parts[0]), False, None)
                self._add(token, parts[1], normal(parts[1]), space, None)
            elif pieces := _unglued(form):
                for piece in pieces[:-1]:
                    self._add(token, piece, normal(piece), False, None)
                self._add(token, pieces[-1], normal(pieces[-1]), space, sense)
                glued.append((position[i], len(self.words) - 1))
            else:
                self._add(token, " ".join(form.split()), word, space, sense)
        self.tops = [position[top] for top in self.tops if top in position]
        self.links = [
            (position[head], position[dep], label, score)
            for head, dep, label, score in self.links
            if head in position and dep in position
        ]
        for first in split:
            self._share_edges(first)
        for first, last in glued:
            self._share_glued(first, last)

    def _share_glued(self, first: int, last: int) -> None:
        """Across a stop, each side keeps its own edges. After a denial, the last word has them."""
        is_stop = self.words[last - 1] in (".", "!", "?")
        shared = []
        for head, dep, label, score in self.links:
            if head == dep == first:
                head, dep, label = last - 1, last, "neg"
            elif head == first and not (is_stop and dep < first):
                head = last
            elif dep == first and not (is_stop and head < first):
                dep = last
            if not (is_stop and (head, dep) == (last - 1, last)):
                shared.append((head, dep, label, score))
        self.links = shared
        if not is_stop:
            self.tops = [last - 1 if top == first else top for top in self.tops]
        elif not any(top > first for top in self.tops):
            self.tops = [last if top == first else top for top in self.tops]

    def _add(self, token: int, form: str, word: str, space: int, sense: str | None) -> None:
        if self.words:
            if word == "n't":
                self.words[-1] = normal(spell_out(self.words[-1]))
            elif word in _BARE_CLITICS and self.spaced[-1].lower() in _HOSTS:
                word = _BARE_CLITICS[word]
        self.tokens.append(token)
        self.forms.append(form)
        self.words.append(word)
        self.spaced.append(form + " " if space else form)
        self.senses.append(sense)

    def _share_edges(self, first: int) -> None:
        """Give each edge of a whole contraction to the part that it belongs to."""
        second = first + 1
        negative = self.words[second] in ("n't", "not")
        governed = {dep for head, dep, _, _ in self.links if head == first}
        verb = first if negative or self.words[first].endswith(("ould", "must")) else second
        # "said he's a cook" points at the verb, and "said he'd go" has "go" point at "he".
        meant = second if negative and governed - {first} and not self._is_verb(first) else verb
        meant = meant if governed else first
        shared = []
        for head, dep, label, score in self.links:
            if head == dep == first:
                head, dep = second, first
            elif head == first:
                head = second if label == "neg" else verb
            elif dep == first and (negative or head not in governed):
                dep = meant
            shared.append((head, dep, label, score))
        self.links = shared
        self.tops = [meant if top == first else top for top in self.tops]

    def _is_verb(self, word: int) -> bool:
        return any(head == word and label.startswith("ARG") for head, _, label, _ in self.links)

    def unbroken(self, head: int, start: int, end: int) -> tuple[int, int]:
        """The part of an extent around `head` that does not cross from a lead-in to its item."""
        for seam in (self.item.start, self.item.stop) if self.item else ():
            if start < seam < end:
                start, end = (seam, end) if head >= seam else (start, seam)
        return start, end

    def is_name(self, word: int) -> bool:
        if not self.forms[word][0].isupper() or self.words[word] == "i":
            return False
        return self.tags[word] == "PROPN" or (self.senses[word] or "named").startswith("named")

    def is_date(self, word: int) -> bool:
        """A year, a time of day, or a word of "July 5"."""
        words = self.words
        if DATE.fullmatch(words[word]):
            return True
        near = (word, word - 1, word + 1) if words[word][:1].isdigit() else (word,)
        return any(words[i] in MONTHS and self.forms[i][0].isupper() for i in near)

    def quote(self, start: int, end: int) -> str:
        """The words from `start` to before `end`, as they were typed, on one line."""
        return "".join(self.spaced[start:end]).rstrip()
