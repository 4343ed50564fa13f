"""spaCy's DocBin, with graphs and extras in the Docs' user data. It is msgpack, with no pickle."""

import zlib
from collections.abc import Iterable, Iterator
from typing import IO

from ..errors import FormatError
from ..graph import Sentence
from . import extras, limits

# zlib's headers, but for "x^", which a text may start with.
MAGIC = (b"\x78\x9c", b"\x78\xda", b"\x78\x01")


def read(chunks: Iterable[bytes], name: str) -> Iterator[Sentence]:
    """Yield each sentence of each Doc."""
    for number, sentence in enumerate(_sentences(_checked_bytes(chunks, name), name), 1):
        if len(sentence) > limits.MAX_SENTENCE_WORDS:
            raise FormatError(name, None, f"sentence {number}: {limits.too_many_words()}")
        yield sentence


def _sentences(data: bytes, name: str) -> Iterator[Sentence]:
    # Imported here, so that the text formats need not wait for spaCy to load.
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    from ..doc.sentences import doc_to_sentences

    try:
        for doc in DocBin(store_user_data=True).from_bytes(data).get_docs(Vocab()):
            for sentence in doc_to_sentences(doc, "main"):
                if not isinstance(sentence.id, str | None):
                    raise TypeError(f"the sentence id {sentence.id!r} is not text")
                extras.check(sentence)
                yield sentence
    except Exception as error:  # spaCy checks little, so damage shows as any kind of error.
        raise FormatError(name, None, f"not a usable DocBin: {error}") from error


def _checked_bytes(chunks: Iterable[bytes], name: str) -> bytes:
    """The compressed data, once a dry run has shown that it is whole and within the limit."""
    inflater, size, kept = zlib.decompressobj(), 0, []
    for chunk in chunks:
        kept.append(chunk)
        while chunk and not inflater.eof:
            try:
                size += len(inflater.decompress(chunk, 1 << 24))
            except zlib.error as error:
                raise FormatError(name, None, f"not a DocBin, or damaged ({error})") from None
            chunk = inflater.unconsumed_tail
            if size > limits.MAX_DOCBIN_BYTES:
                limit = f"{limits.MAX_DOCBIN_BYTES:,} bytes"
                raise FormatError(
                    name, None, f"the DocBin unpacks to more than the limit of {limit}"
                )
        if inflater.eof and (chunk or inflater.unused_data):
            raise FormatError(name, None, "more data follows the DocBin: files cannot be joined")
    if not inflater.eof:
        raise FormatError(name, None, "the DocBin is cut short")
    return b"".join(kept)


def write(sentences: Iterable[Sentence], stream: IO[bytes]) -> None:
    """Write one Doc a sentence."""
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    from ..doc.sentences import sentence_to_doc

    vocab, docs = Vocab(), DocBin(store_user_data=True)
    for sentence in sentences:
        docs.add(sentence_to_doc(vocab, sentence))
    stream.write(docs.to_bytes())
