"""Keeps entities in `Doc.user_data`, on tokens and by character distances, as graphs are kept.

The head of each mention, and each word of its name, has a record that points at the head of the
entity's naming mention. Only that one lists the mentions, so a look-up takes constant time.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spacy.attrs import IDX
from spacy.tokens import Doc, Span, Token

from ..doc.marks import fits, length_of, mark_of
from ..doc.storage import MAX_PIECES, text_between, user_data
from ..doc.words import token_texts
from ..errors import SdpError
from .mention import NO_NAME, Chain

EXTENSION = "sem_mention"
# Format 1 has the word in the place of its mark.
RECORD_VERSION = 2

# Plain tuples, for msgpack. POSITION is the mention's in its entity, and None in the record that
# only says that the Doc has been looked at. Only the naming head has the last two fields.
Record = Sequence[Any]
VERSION, WORD, POSITION, TO_HEAD, TO_NAMING, TYPE, MENTIONS = range(7)
# A stored mention, in characters from the naming head.
HEAD, START, END, NAME_START, SCORE = range(5)
_PREFIX = "._.", EXTENSION


def set_chains(doc: Doc, chains: Iterable[Chain] | None) -> None:
    """Replace the Doc's entities. Chains that nothing names are none."""
    data = user_data(doc)
    for offset in list(_offsets(doc)):
        del data[_slot(offset)]
    if chains is None:
        return
    offsets, words = doc.to_array(IDX).tolist(), token_texts(doc)
    heads: dict[int, Record] = {}
    records: dict[int, Record] = {
        0: (RECORD_VERSION, mark_of(words[0] if words else ""), None, 0, 0)
    }
    for mentions, naming, kind in chains:
        if naming is None:
            continue
        origin, stored = offsets[mentions[naming].head], []
        for position, (head, start, end, name_start, score) in enumerate(mentions):
            at = offsets[head]
            heads[at] = (RECORD_VERSION, mark_of(words[head]), position, 0, origin - at)
            name = None
            if name_start != NO_NAME:
                name = offsets[name_start] - origin
                for i in range(name_start, end):
                    here, mark = offsets[i], mark_of(words[i])
                    records[here] = (RECORD_VERSION, mark, position, at - here, origin - here)
            last = offsets[end - 1] + len(words[end - 1])
            stored.append((at - origin, offsets[start] - origin, last - origin, name, score))
        mark = mark_of(words[mentions[naming].head])
        heads[origin] = (RECORD_VERSION, mark, naming, 0, 0, kind, tuple(stored))
    records.update(heads)
    data.update({("._.", EXTENSION, offset, None): record for offset, record in records.items()})


def has_entities(doc: Doc) -> bool:
    """Whether they were looked for, even if none was found."""
    return _slot(0) in user_data(doc) or next(_offsets(doc), None) is not None


def naming_records(doc: Doc) -> list[tuple[int, Record]]:
    """Each entity's record, after its offset."""
    records = ((offset, record_at(doc, offset)) for offset in _offsets(doc))
    return [
        (offset, record)
        for offset, record in records
        if record and len(record) > MENTIONS and span_of_word(doc, offset, record)
    ]


def find_naming(token: Token) -> tuple[int, Record, int] | None:
    """The offset and record of the token's entity, and which of its mentions the token is in."""
    doc = token.doc
    for offset, record in _records_of(token):
        origin = offset + record[TO_NAMING]
        naming = record_at(doc, origin)
        if naming and _lists(naming, record) and span_of_word(doc, origin, naming):
            return origin, naming, record[POSITION]
    return None


def is_in_naming(doc: Doc, offset: int, word: str) -> bool:
    """A quick test of whether the word there stands in the mention that names its entity."""
    record = record_at(doc, offset)
    is_own = record is not None and length_of(record[WORD]) == len(word)
    return record is not None and is_own and record[TO_NAMING] == record[TO_HEAD]


def is_intact(doc: Doc, origin: int, naming: Record, position: int) -> bool:
    """Whether this mention is still in the Doc, which may be a slice of the one that had it."""
    offset = origin + naming[MENTIONS][position][HEAD]
    record = record_at(doc, offset)
    if record is None or record[POSITION] != position or offset + record[TO_NAMING] != origin:
        return False
    return span_of_word(doc, offset, record) is not None


def span_between(doc: Doc, start: int, end: int) -> Span | None:
    """The tokens that cover these characters, as far as the Doc has them."""
    if not len(doc):
        return None
    limit = doc[-1].idx + len(doc[-1])
    start, end = max(start, 0), min(end, limit)
    return doc.char_span(start, end, alignment_mode="expand") if start < end else None


def span_of_word(doc: Doc, offset: int, record: Record) -> Span | None:
    """None if the text there is not the record's word."""
    end = offset + length_of(record[WORD])
    span = span_between(doc, offset, end) if offset >= 0 else None
    return span if span and fits(record[WORD], text_between(span, offset, end)) else None


def record_at(doc: Doc, offset: int) -> Record | None:
    record = user_data(doc).get(("._.", EXTENSION, offset, None))
    if record is not None and record[VERSION] not in (1, RECORD_VERSION):
        raise SdpError(
            f"The Doc's entities have storage format {record[VERSION]!r}, and this spacy-sdp "
            f"reads formats up to {RECORD_VERSION}. Upgrade spacy-sdp."
        )
    return record


def _slot(offset: int) -> tuple:
    return ("._.", EXTENSION, offset, None)


def _offsets(doc: Doc) -> Iterator[int]:
    for slot, value in user_data(doc).items():
        # Most entries are a graph's, and the test for the name spares them the slice.
        if isinstance(slot, tuple) and EXTENSION in slot and slot[:2] == _PREFIX and value:
            yield slot[2]


def _lists(naming: Record, record: Record) -> bool:
    position = record[POSITION]
    if position is None or len(naming) <= MENTIONS or position >= len(naming[MENTIONS]):
        return False
    return naming[MENTIONS][position][HEAD] == record[TO_HEAD] - record[TO_NAMING]


def _records_of(token: Token) -> list[tuple[int, Record]]:
    """The records of the words that the token is, was merged from, or was split from."""
    doc, start, text = token.doc, token.idx, token.text
    record = record_at(doc, start)
    if record is not None and fits(record[WORD], text):
        return [(start, record)]
    first = token.i
    while first > max(0, token.i - MAX_PIECES) and not doc[first - 1].whitespace_:
        first -= 1
    found = [
        (offset, record)
        for offset in range(doc[first].idx, start + len(text))
        if (record := record_at(doc, offset)) is not None
        and offset + length_of(record[WORD]) > start
        and span_of_word(doc, offset, record)
    ]
    # Merged, "her firm" is the firm, and "the head of Acme" the head: the widest mention counts.
    return sorted(found, key=lambda each: -_width(doc, *each))[:1]


def _width(doc: Doc, offset: int, record: Record) -> int:
    naming = record_at(doc, offset + record[TO_NAMING])
    if naming is None or not _lists(naming, record):
        return 0
    mention = naming[MENTIONS][record[POSITION]]
    return mention[END] - mention[START]
