"""How much a reader takes before it refuses. Each limit is far above any real corpus."""

MAX_LINE_CHARS = 10_000_000  # Counted after decompression.
MAX_SENTENCE_WORDS = 10_000
MAX_SENTENCE_LINES = 100_000  # With comments, repeated words and blank lines.
MAX_SENTENCE_CHARS = 50_000_000
MAX_DOCBIN_BYTES = 1 << 30  # Counted after decompression: a DocBin is read whole.


def too_many_words() -> str:
    return f"the sentence is longer than the limit of {MAX_SENTENCE_WORDS:,} words"


def too_much_text() -> str:
    return (
        f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines "
        f"or {MAX_SENTENCE_CHARS:,} characters"
    )
