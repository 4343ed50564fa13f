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

from ..layout.headings import SMALL_IN_TITLES
from ..layout.markers import MAY_START_MARKER, is_bare_marker
from ..layout.mended import Layout
from .glue import may_be_glued, missing_spaces
from .layout import layout_in, layout_of
from .segments import Segment, cut_segments, sentence_bounds
from .words import clean, is_emoji, token_texts, visible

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
    "like love rather be have better prefer say never also just really appreciate want go".split()  # noqa: SIM905
)


def read_sentences(doc: Doc, max_length: int, normalise: bool) -> list[Segment]:
    """Where a sentence ends inside a token, the readings of two sentences share that token."""
    return read_doc(doc, max_length, normalise)[0]


def read_doc(doc: Doc, max_length: int, normalise: bool) -> tuple[list[Segment], list[int]]:
    """With the first token of each sentence."""
    words = token_texts(doc)
    layout = layout_of(doc, words) if normalise else None
    bounds = sentence_bounds(doc, words, layout)
    segments = cut_segments(doc, layout.forms(words) if layout else words, bounds, max_length)
    readings = []
    for segment in segments if layout else ():
        span = range(segment.indices[0], segment.indices[-1] + 1)
        if layout and layout.changed and not layout.changed.isdisjoint(span):
            segment.spaces = _spaces(layout, segment.indices)
        if segment.spaces is None and _reads_as_typed(segment.words):
            readings.append(segment)
        else:
            readings += [_normalised(words, segment) for words in _sentences(segment)]
    return readings if layout else segments, [start for start, _ in bounds]


def read_english(segment: Segment) -> Segment:
    """For a treebank's sentence, whose words may not be those of its Doc."""
    doc, indices = segment.doc, segment.indices
    layout = layout_in(doc, [w + " " * space for w, space in zip(segment.words, _typed(segment))])
    forms = layout.forms(segment.words)
    if layout.changed and (kept := [n for n, form in enumerate(forms) if form.strip()]):
        words = [forms[n] for n in kept]
        segment = Segment(doc, [indices[n] for n in kept], words, _spaces(layout, kept))
    return _normalised([word for words in _sentences(segment) for word in words], segment)


def _spaces(layout: Layout, kept: list[int]) -> list[bool]:
    runs = ("".join(layout.mended[i:following]) for i, following in pairwise(kept))
    return [*(run[-1].isspace() for run in runs), True]


def _typed(segment: Segment) -> list[bool]:
    pairs = pairwise([*segment.indices, -1])
    return [following != i + 1 or bool(segment.doc[i].whitespace_) for i, following in pairs]


def _reads_as_typed(words: list[str]) -> bool:
    """Most sentences do, and this is the quick way to tell."""
    return all(map(_is_plain, words)) and not (
        "." in words[:-1] or MAY_START_MARKER.match(words[0]) or _case_says_nothing(words)
    )


@lru_cache(maxsize=1 << 16)
def _is_plain(word: str) -> bool:
    is_odd = _hides_a_boundary(word) or _may_contract(word)
    return _spell(word) == word and not is_odd


def _sentences(segment: Segment) -> list[Words]:
    if segment.spaces is None and not any(map(_hides_a_boundary, segment.words)):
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
    if words and MAY_START_MARKER.match(words[0][1]):
        words = _without_marker(words, segment)
    if "." in map(_text, words[:-1]):
        words = _join_abbreviations(words, segment)
    if _case_says_nothing(list(map(_text, words))):
        words = [(i, word.lower()) for i, word in words]
    if any(map(_may_contract, map(_text, words))):
        words = _with_apostrophes(_split_contractions(words))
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
    """The tokenizer's cuts of the mended words, with no invisible characters or missing spaces."""
    words: Words = []
    chunk: Words = []
    for i, word, is_spaced in zip(
        segment.indices, segment.words, segment.spaces or _typed(segment)
    ):
        chunk.append((i, word))
        if is_spaced:
            is_mended = segment.spaces and _is_mended(chunk, segment.doc)
            words += _cut_chunk(chunk, bool(is_mended))
            chunk = []
    return words


def _is_mended(chunk: Words, doc: Doc) -> bool:
    return chunk[-1][0] - chunk[0][0] >= len(chunk) or any(doc[i].text != w for i, w in chunk)


def _cut_chunk(chunk: Words, is_mended: bool) -> Words:
    """`chunk` is the tokens between two spaces."""
    shown = [(i, visible(word)) for i, word in chunk]
    text = "".join(word for _, word in shown)
    unchanged = [(i, word) for i, word in shown if word.strip()]
    if len(text) > _MAX_CHUNK:
        return unchanged
    owners = [i for i, word in shown for _ in word]
    cuts = {at: ends for at, ends in missing_spaces(text) if owners[at - 1] == owners[at]}
    if shown == chunk and not cuts and not is_mended:
        return unchanged
    words: Words = []
    for start, end in pairwise([0, *sorted(cuts), len(text)]):
        if cuts.get(start):
            words.append((owners[start], _NEW_SENTENCE))
        tokens = _tokenizer()(text[start:end])
        words += [(owners[start + token.idx], token.text) for token in tokens if not token.is_space]
    return words


def _without_marker(words: Words, segment: Segment, depth: int = 3) -> Words:
    """Leave out the bullets and numbers that start a list item."""
    text = ""
    for count, (i, word) in enumerate(words[: min(4, len(words) - 1) if depth else 0], 1):
        text += word
        if is_bare_marker(text, words[count][1]):
            # As in "-5" and "*really*".
            touches = text in ("-", "*", "+", "#") and not segment.doc[i].whitespace_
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
        elif word[0].islower() and word not in SMALL_IN_TITLES and word not in (URL, ADDRESS):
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
