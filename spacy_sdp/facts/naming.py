"""Puts names in the place of pronouns and of short mentions: `resolve=True`."""

from spacy.tokens import Doc

from ..entities.entity import Entity, get_entity
from . import lexicon
from .tree import Tree

_PRONOUNS = lexicon.PRONOUNS | lexicon.word_set("her hers theirs")
_ARTICLES = ("the", "this", "these")
# "the small firm" is still a mere pointer. With more words, the text says something new.
_MAX_MODIFIERS = 1


class Names:
    """`quote` gives the words of a passage as `Text.quote` does, but with names."""

    def __init__(self, doc: Doc, tree: Tree, kept: set[int]) -> None:
        """`kept` are the nouns that stay as they are written."""
        self.doc, self.tree, self.text, self.kept = doc, tree, tree.text, kept

    def quote(self, start: int, end: int) -> str:
        spaced, parts, i = self.text.spaced, [], end
        # From the right, as a noun's article and modifiers stand before it.
        while i > start:
            i -= 1
            first, name = self._mention(i, start, end)
            parts.append(spaced[i] if name is None else name + " " * spaced[i].endswith(" "))
            i = first if name is None else self._with_own_start(first, start, name)
        return "".join(reversed(parts)).rstrip()

    def _with_own_start(self, first: int, start: int, name: str) -> int:
        """Words before a noun that the name begins with go too, or "our Services" had two."""
        words, leading = self.text.words, name.lower().split()
        is_pronoun = words[first] in _PRONOUNS or words[first] in lexicon.OWNERS
        for count in range(0 if is_pronoun else min(len(leading) - 1, first - start), 0, -1):
            if words[first - count : first] == leading[:count]:
                return first - count
        return first

    def _entity(self, word: int) -> Entity | None:
        return get_entity(self.doc[self.text.tokens[word]])

    def _mention(self, last: int, start: int, end: int) -> tuple[int, str | None]:
        """The first word of the mention that ends with `last`, and its name if that says more."""
        words, forms = self.text.words, self.text.forms
        word = words[last]
        entity = self._entity(last) if word[0].isalpha() else None
        if entity is None:
            return last, None
        if word in lexicon.OWNERS and (word != "her" or "poss" in self.tree.targets[last]):
            name = entity.name
            is_plural = word in ("their", "our") and name.endswith("s")
            # Alone, it is the subject of a possessive fact.
            return last, name if end - start == 1 else name + ("'" if is_plural else "'s")
        if word in _PRONOUNS:
            return last, entity.name
        span = entity.span
        if words[last + 1] == '"' and '"' in words[max(0, last - 3) : last]:
            # It defines the term: 'Ann Berg (the "Landlord")'.
            return last, None
        if not entity.named or span.start <= self.text.tokens[last] < span.end or last in self.kept:
            return last, None
        if forms[last][0].isupper() and last + 1 < end and forms[last + 1][0].isupper():
            # Only a part of a longer name.
            return last, None
        first = last
        while first > start and forms[first - 1][0].isupper() and self._entity(first - 1) == entity:
            first -= 1
        if forms[last][0].isupper() and words[first - 1] not in _ARTICLES:
            is_titled = (
                first > start and forms[first - 1][0].isupper() and words[first - 1][-1] != "."
            )
            is_part = is_titled and first - 1 > 0 and not entity.name.endswith(forms[last])
            return (last, None) if is_part else (first, entity.name)
        if last + 1 < end and words[last + 1] in ("of", "that", "who", "which"):
            return last, None
        for article in range(first - 1, max(first - 2 - _MAX_MODIFIERS, start - 1), -1):
            if words[article] in _ARTICLES and not self.kept.intersection(range(article, last)):
                return article, entity.name
        return last, None
