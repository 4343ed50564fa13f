"""Joins the evidence of lines, stops and list markers."""

from collections.abc import Container, Iterator, Sequence
from itertools import accumulate, count

from ..layout.markers import inline_items, skip_markers
from .lines import passages
from .marks import ENDING
from .stops import ends_in_any_language, ends_in_english
from .unmarked import unmarked_starts


def sentence_starts(pieces: Sequence[str], is_english: bool) -> list[int]:
    """The indices of the pieces that start a sentence, apart from the first sentence's.

    `pieces` are the tokens of a text, each with the space after it.
    """
    text = "".join(pieces)
    token_at = dict(zip(accumulate(map(len, pieces), initial=0), count()))
    starts = []
    next_word = -1
    for offset in _offsets(text, token_at, is_english):
        # A marker is no sentence by itself.
        if offset > next_word:
            starts.append(offset)
            next_word = skip_markers(text, offset)
    return [token_at[offset] for offset in starts[1:] if offset in token_at]


def _offsets(text: str, tokens: Container[int], is_english: bool) -> Iterator[int]:
    for start, end in passages(text, is_english):
        passage = text[start:end]
        offsets = {0, *inline_items(passage), *_after_stops(passage, start, tokens, is_english)}
        if is_english:
            offsets.update(unmarked_starts(passage))
        yield from (start + offset for offset in sorted(offsets))


def _after_stops(
    passage: str, origin: int, tokens: Container[int], is_english: bool
) -> Iterator[int]:
    start = 0
    for ending in ENDING.finditer(passage):
        following = ending.end()
        if following == len(passage) or origin + following not in tokens:
            continue
        if is_english:
            ends = ends_in_english(ending, start)
        else:
            ends = ends_in_any_language(ending, origin + ending.start() in tokens)
        if ends:
            yield following
            start = following
