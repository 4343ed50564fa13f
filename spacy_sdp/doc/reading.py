"""What a model reads of English as people type it. The Doc's text and tokens stay as they are.

A reading is a Segment too. It may leave a token out, and may have several words for one token.
"""

import re
from functools import cache, lru_cache
from itertools import pairwise
from operator import itemgetter
from typing import Any

from spacy.tokens import Doc
from spacy.util import get_lang_class

from .glue import CITATION, OPEN_CITATION, may_be_glued, missing_spaces
from .segments import Segment, segment_doc
from .words import clean, is_emoji, visible

URL, ADDRESS, EMOJI = "www.example.com", "name@example.com", "🙂"

# A token's index, and a word that the model reads for it.
Words = list[tuple[int, str]]

_text = itemgetter(1)
_NEW_SENTENCE = "\n"
_MAX_CHUNK = 200
_URL = re.compile(
    r"(https?://|ftp://|www\.)\S+|[\w.-]{1,80}\.(com|org|net|edu|gov|io|co\.uk)(/\S*)?",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"[\w.+-]{1,80}@[\w-]{1,80}\.[\w.-]+")
_INITIALS = re.compile(r"([a-z]\.){2,}")
_AUXILIARIES = (
    "do|does|did|is|are|was|were|has|have|had|ca|wo|ai|sha|would|could|should|must|might|need"
)
_HOSTS = {
    "nt": _AUXILIARIES,
    "m": "i",
    "re": "you|we|they|who|what|there",
    "ve": "i|you|we|they|who|would|could|should|must|might",
    "ll": "i|you|we|they|he|she|it|that|who|there",
    "d": "i|you|we|they|he|she|it|that|who|there",
    "s": r".*[\w.]",
}
_TAKES_CLITIC = {clitic: re.compile(hosts, re.IGNORECASE) for clitic, hosts in _HOSTS.items()}
_CONTRACTIONS = [
    re.compile(r"(?i)(.*?[\w.])(n't|'s|'m|'re|'ve|'ll|'d)(\.?)"),
    re.compile(rf"(?i)({_AUXILIARIES})(nt)(\.?)"),
    re.compile(r"(?i)(can)(not)(\.?)"),
    re.compile(r"(i|you|they|we)(ve)|(i)(m)|(you|they)(re|ll|d)|(that|what|there|he|she)(s)"),
]
# After these, `id` is "I'd". Elsewhere it is the noun.
_AFTER_WOULD = frozenset(
    [
        "like",
        "love",
        "rather",
        "be",
        "have",
        "better",
        "prefer",
        "say",
        "never",
        "also",
        "just",
        "really",
        "appreciate",
        "want",
        "go",
    ]
)
_TAKES_CITATION = frozenset(["in", "see", "by", "of", "from", "to", "with", "and"])
_LABEL = r"(\d{1,2}(\.\d{1,2})*|[a-z]|[ivx]{1,4})"
# A capital with a stop is taken for an initial.
_MARKER = re.compile(
    rf"(?i:\({_LABEL}\)|{_LABEL}\))|(?!e\. coli){_LABEL}\.(?!\d)|[-*+•◦‣⁃▪●■·>]+|#{{1,6}}(?= \D)"
    r"|\[[xX]?\]"
)
_MARKER_START = re.compile(r"[-(\[*+•◦‣⁃▪●■·>#]|\d{1,2}\b|[a-zA-Z]\b|(?i:[ivx]{2,4})\b")
_SMALL_IN_TITLES = frozenset(
    [
        "a",
        "an",
        "the",
        "of",
        "in",
        "on",
        "at",
        "to",
        "for",
        "and",
        "or",
        "but",
        "by",
        "with",
        "from",
        "as",
        "nor",
        "n't",
        "nt",
        "s",
    ]
)


def read_sentences(doc: Doc, max_length: int, normalise: bool) -> list[Segment]:
    """Where a sentence ends inside a token, the readings of two sentences share that token."""
    return read_segments(segment_doc(doc, max_length), normalise)


def read_segments(segments: list[Segment], normalise: bool) -> list[Segment]:
    if not normalise:
        return segments
    readings = []
    for segment in segments:
        if _reads_as_typed(segment.words):
            readings.append(segment)
        else:
            readings += [_normalised(words, segment) for words in _sentences(segment)]
    return readings


def read_english(segment: Segment) -> Segment:
    return _normalised([word for words in _sentences(segment) for word in words], segment)


def _reads_as_typed(words: list[str]) -> bool:
    """Most sentences do, and this is the quick way to tell."""
    return all(map(_is_plain, words)) and not (
        "." in words[:-1] or _MARKER_START.match(words[0]) or _case_says_nothing(words)
    )


@lru_cache(maxsize=1 << 16)
def _is_plain(word: str) -> bool:
    is_odd = _hides_a_boundary(word) or _may_contract(word) or word.endswith("-")
    return _spell(word) == word and not is_odd


def _sentences(segment: Segment) -> list[Words]:
    if not any(map(_hides_a_boundary, segment.words)):
        return [list(zip(segment.indices, map(_spell, segment.words)))]
    sentences: list[Words] = [[]]
    for i, word in _cut_again(segment):
        if word != _NEW_SENTENCE:
            sentences[-1].append((i, _spell(word)))
        # A list marker, as in "1.Open it", is no sentence.
        elif any(sum(map(str.isalpha, word)) > 1 for _, word in sentences[-1]):
            sentences.append([])
    return sentences


def _normalised(words: Words, segment: Segment) -> Segment:
    if words and _MARKER_START.match(words[0][1]):
        words = _without_marker(words, segment)
    if "." in map(_text, words[:-1]):
        words = _join_abbreviations(words, segment)
    if _case_says_nothing(list(map(_text, words))):
        words = [(i, word.lower()) for i, word in words]
    if any(map(_may_contract, map(_text, words))):
        words = _with_apostrophes(_split_contractions(words))
    if any(word[-1] == "-" for _, word in words):
        words = _join_broken_words(words, segment)
    # A model needs a word.
    words = words or [(segment.indices[0], ".")]
    return Segment(segment.doc, [i for i, _ in words], list(map(_text, words)))


@lru_cache(maxsize=1 << 16)
def _spell(word: str) -> str:
    word = clean(word)
    if _URL.fullmatch(word):
        return URL
    return ADDRESS if _ADDRESS.fullmatch(word) else EMOJI if is_emoji(word) else word


@lru_cache(maxsize=1 << 16)
def _hides_a_boundary(word: str) -> bool:
    return may_be_glued(word) or visible(word) != word


@cache
def _tokenizer() -> Any:
    return get_lang_class("en")().tokenizer


def _cut_again(segment: Segment) -> Words:
    """The tokenizer's cuts, with no invisible characters, citation marks or missing spaces."""
    words: Words = []
    doc, chunk = segment.doc, []
    for i, word, following in zip(segment.indices, segment.words, [*segment.indices[1:], None]):
        chunk.append((i, word))
        is_spaced = bool(doc[i].whitespace_)
        if following == i + 1 and is_spaced and _is_in_citation(chunk, doc):
            chunk.append((i, " "))
        elif following != i + 1 or is_spaced:
            cited = bool(words) and words[-1][1].lower() not in _TAKES_CITATION
            words += _cut_chunk(chunk, cited, _breaks_at_line_end(segment, i))
            chunk = []
    return words


def _is_in_citation(chunk: Words, doc: Doc) -> bool:
    """Whether a citation mark goes on after the space that follows `chunk`."""
    opening = OPEN_CITATION.search("".join(map(_text, chunk[-24:])))
    following = chunk[-1][0] + 1
    return bool(opening and CITATION.match(f"{opening[0]} {doc[following : following + 24].text}"))


def _cut_chunk(chunk: Words, cited: bool, at_line_end: bool) -> Words:
    """`chunk` is the tokens between two spaces. With `cited`, even a lone mark is no argument."""
    shown = [(i, visible(word)) for i, word in chunk]
    if at_line_end and chunk[-1][1].endswith("\u00ad"):
        shown[-1] = (shown[-1][0], shown[-1][1] + "-")
    text = "".join(word for _, word in shown)
    unchanged = [(i, word) for i, word in shown if word.strip()]
    if len(text) > _MAX_CHUNK:
        return unchanged
    owners = [i for i, word in shown for _ in word]
    marks = [mark.span() for mark in CITATION.finditer(text) if cited or mark.start()]
    cuts = {at: ends for at, ends in missing_spaces(text) if owners[at - 1] == owners[at]}
    if shown == chunk and not marks and not cuts:
        return unchanged
    cuts = {end: False for _, end in marks if text[end : end + 1].isalpha()} | cuts
    hidden = {at for start, end in marks for at in range(start, end)}
    words: Words = []
    for start, end in pairwise([0, *sorted(cuts), len(text)]):
        if cuts.get(start):
            words.append((owners[start], _NEW_SENTENCE))
        kept = [at for at in range(start, end) if at not in hidden]
        tokens = _tokenizer()("".join(text[at] for at in kept))
        words += [(owners[kept[token.idx]], token.text) for token in tokens if not token.is_space]
    return words


def _without_marker(words: Words, segment: Segment, depth: int = 3) -> Words:
    """Leave out the bullets and numbers that start a list item."""
    text = ""
    for count, (i, word) in enumerate(words[: min(4, len(words) - 1) if depth else 0], 1):
        text += word
        following = words[count][1]
        marker = _MARKER.match(f"{text} {following}")
        if marker and marker.end() == len(text):
            # As in "-5" and "*really*".
            touches = len(text) == 1 and text in "-*+#>" and not segment.doc[i].whitespace_
            return words if touches else _without_marker(words[count:], segment, depth - 1)
    return words


@cache
def _abbreviations() -> frozenset[str]:
    kept_whole = get_lang_class("en").Defaults.tokenizer_exceptions
    return frozenset(word.lower() for word in kept_whole if word.endswith("."))


def _join_abbreviations(words: Words, segment: Segment) -> Words:
    """The tokenizer keeps "Mr." and "U.S." whole, but parts "mr.", "MR." and "u.s."."""
    joined = words[:1]
    for i, word in words[1:-1]:
        owner, before = joined[-1]
        whole = before.lower() + word
        is_known = word == "." and (whole in _abbreviations() or _INITIALS.fullmatch(whole))
        if is_known and owner == i - 1 and not segment.doc[owner].whitespace_:
            joined[-1] = (owner, before + word)
        else:
            joined.append((i, word))
    return joined + words[1:][-1:]


def _case_says_nothing(words: list[str]) -> bool:
    """Capitals and title case, which a model reads as lower case."""
    capitalised = 0
    for word in words:
        if word[0].isupper():
            capitalised += 1
        elif word[0].islower() and word not in _SMALL_IN_TITLES and word not in (URL, ADDRESS):
            return False
    return capitalised > 2 or any(len(word) > 1 and word.isupper() for word in words)


@lru_cache(maxsize=1 << 16)
def _may_contract(word: str) -> bool:
    return word.lower() in _HOSTS or len(_parts(word)) > 1 or word in ("N'T", "'S", "N't")


def _parts(word: str) -> list[str]:
    for pattern in _CONTRACTIONS if len(word) < _MAX_CHUNK else ():
        if match := pattern.fullmatch(word):
            host, *rest = filter(None, match.groups())
            return [*_parts(host), *rest]
    return [word]


def _split_contractions(words: Words) -> Words:
    return [(i, part) for i, word in words for part in _parts(word)]


def _with_apostrophes(words: Words) -> Words:
    read: Words = []
    for (i, word), (_, following) in zip(words, [*words[1:], (0, "")]):
        before, lower = read[-1][1] if read else "", word.lower()
        if word == "d" and before.lower() == "i" and following not in _AFTER_WOULD:
            read[-1] = (read[-1][0], before + word)
            continue
        if lower in _HOSTS and word != "S" and _TAKES_CLITIC[lower].fullmatch(before):
            word = "n't" if lower == "nt" else f"'{lower}"
        read.append((i, lower if lower in ("n't", "'s") else word))
    return read


def _breaks_at_line_end(segment: Segment, i: int) -> bool:
    following = segment.doc[i + 1].text if i + 1 < len(segment.doc) else ""
    return following.isspace() and following.strip(" \t") in ("\n", "\r\n", "\r")


def _join_broken_words(words: Words, segment: Segment) -> Words:
    """A word with a hyphen at the end of a line is read whole, at its first token."""
    joined: Words = []
    last = -1
    for i, word in words:
        # The tokenizer splits off some hyphens, and leaves others on the word.
        size = 2 if len(joined) > 1 and joined[-1][1] == "-" else 1
        stem = "".join(part for _, part in joined[-size:])
        if (
            stem[-1:] == "-"
            and stem[-2:-1].isalpha()
            and word[0].islower()
            and word not in ("and", "or", "to")
            and _breaks_at_line_end(segment, last)
            and (
                size == 1
                or segment.doc[last].text in "-‐"
                and not segment.doc[last - 1].whitespace_
            )
        ):
            joined[-size:] = [(joined[-size][0], stem[:-1] + word)]
        else:
            joined.append((i, word))
        last = i
    return joined
