"""From the tokens that facts were read from to the Doc as it is now, which may be retokenized."""

from functools import cached_property

from spacy.tokens import Doc, Span, Token

from ..entities.entity import Entity
from ..entities.storage import is_in_naming
from ..roles.storage import get_happened
from .fact import Argument
from .passages.frames import Phrase
from .passages.mentions import Mention, Referent, read_mention
from .passages.outline import Outline


class DocView:
    """What the facts of one Doc or Span share. Indices are those of the outline."""

    def __init__(self, doc: Doc, outline: Outline) -> None:
        self.doc, self.outline = doc, outline
        self._mentions: dict[int, Mention | None] = {}
        self._referents: dict[Entity, Referent] = {}

    def token(self, i: int) -> Token:
        return self.doc[i] if self._is_unmoved(i) else self.span(i, i + 1).root

    def span(self, start: int, end: int) -> Span:
        if start >= end or (self._is_unmoved(start) and self._is_unmoved(end - 1)):
            return Span(self.doc, start, end)
        first, last = self.outline.offsets[start], self._end_char(end - 1)
        span = self.doc.char_span(first, last, alignment_mode="expand")
        assert span is not None
        return span

    def holds(self, argument: Argument) -> bool:
        """Whether an argument that was made earlier still has the Doc's tokens."""
        doc, phrase = self.doc, argument.phrase
        if phrase.end > len(doc):
            return False
        last = doc[phrase.end - 1]
        return (doc[phrase.start].idx, last.idx + len(last)) == (phrase.start_char, phrase.end_char)

    def mention_at(self, i: int) -> Mention | None:
        """By the indices of the outline. None too for the mention that names an entity."""
        if i not in self._mentions:
            mention, offset = None, self.outline.offsets[i]
            if not is_in_naming(self.doc, offset, self.outline.graph.words[i]):
                is_whole = len(self.doc) == len(self.outline.offsets) and self._is_unmoved(i)
                mention = read_mention(
                    (self.doc if is_whole else self._rebuilt)[i], self._referents
                )
            self._mentions[i] = mention
        return self._mentions[i]

    def happened(self, i: int) -> float | None:
        return get_happened(self.doc, self.outline.offsets[i])

    def sentence(self, token: int) -> Span:
        forms, (start, end) = self.outline.forms, self.outline.sentence(token)
        while not forms[start].strip():
            start += 1
        while not forms[end - 1].strip():
            end -= 1
        return self.span(start, end)

    def phrase(self, phrase: Phrase) -> Argument:
        argument = self.argument(phrase.head, phrase.start, phrase.end)
        if phrase.text:
            vars(argument).update(_text=phrase.text)
        return argument

    def argument(self, head: int, start: int, end: int, negated: bool = False) -> Argument:
        outline, changed = self.outline, self.outline.layout.changed
        if not changed or changed.isdisjoint(range(start, end)):
            return Argument(self.token(head), self.span(start, end), negated)
        last = outline.layout.word_ends.get(end - 1, end - 1)
        argument = Argument(self.token(head), self.span(start, last + 1), negated)
        text, form = outline.text(start, end), outline.forms[last]
        # The rest of "Berg[1" is no part of the phrase.
        is_cut = bool(form) and outline.graph.words[last].startswith(form)
        end_char = outline.offsets[last] + len(form) if is_cut else self._end_char(last)
        vars(argument).update(_text=text.quote(0, text.length), _end_char=end_char)
        return argument

    def _end_char(self, i: int) -> int:
        return self.outline.offsets[i] + len(self.outline.graph.words[i])

    def _is_unmoved(self, i: int) -> bool:
        if i >= len(self.doc):
            return False
        token, outline = self.doc[i], self.outline
        return token.idx == outline.offsets[i] and len(token) == len(outline.graph.words[i])

    @cached_property
    def _rebuilt(self) -> Doc:
        """Records are kept by character, so the old tokens find theirs."""
        spaces = list(map(bool, self.outline.typed_spaces))
        return Doc(self.doc.vocab, self.outline.graph.words, spaces, user_data=self.doc.user_data)
