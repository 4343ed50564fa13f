"""Learns the weights for sentence finding from UD English EWT's train file and whole documents."""

import json
import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from spacy_sdp import formats
from spacy_sdp.boundaries import breaks, weights
from spacy_sdp.boundaries.gaps import Gap, read_word
from spacy_sdp.boundaries.lines import Block, blocks
from spacy_sdp.layout.markers import ITEM

from .layouts import Paragraph, ends, read_documents, size, wrap

CREDIT = (
    "Learnt from the train file of UD English EWT (Silveira et al. 2014), CC BY-SA 4.0, and from "
    "the whole documents that docs/model-card.md names."
)
_STOPPED = re.compile(r"[.!?…][\"'”’)\]]*$")
_SENTENCES = re.compile(r"(?<=[a-z\d)]{3}[.!?]) +(?=[\"“]?[A-Z])")
Example = tuple[list[str], bool]
Document = list[Paragraph]


def common_words(documents: list[Document]) -> list[str]:
    """The words that are mostly in lower case inside a sentence, in several documents."""
    small: Counter[str] = Counter()
    capital: Counter[str] = Counter()
    for document in documents:
        words = {
            word
            for paragraph in document
            for sentence in paragraph
            for word in re.findall(r"(?<= )[A-Za-z]+(?:'[a-z]+)?\b", sentence)
        }
        small.update(word for word in words if word.islower())
        capital.update(word.lower() for word in words if word.istitle())
    common = {word for word, count in small.items() if count >= max(3, 1.5 * capital[word])}
    return sorted(common | {"i", "i'm", "i've", "i'll", "i'd"})


def words_by_tag(path: Path, words: list[str]) -> dict[str, str]:
    """Each word under its most frequent tag. A contraction has the tags of both its parts."""
    counts: dict[str, Counter[str]] = {word: Counter() for word in words}
    for sentence in formats.read(path):
        tagged = list(zip(map(str.lower, sentence.words), sentence.tags or []))
        joined = [(a + b, f"{x}+{y}") for (a, x), (b, y) in pairwise(tagged) if "'" in b]
        for word, tag in [*tagged, *joined]:
            if word in counts:
                counts[word][tag] += 1
    groups = defaultdict(list)
    for word, tags in counts.items():
        if tags:
            groups[tags.most_common(1)[0][0]].append(word)
    return {tag: " ".join(group) for tag, group in sorted(groups.items())}


def _without_stop(sentence: str) -> str:
    return re.sub(r"(?<=\w)\.$", "", sentence)


def _small_start(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def _casual(sentence: str) -> str:
    return _without_stop(sentence).lower()


STYLES: dict[Callable[[str], str], int] = {
    str: 12,
    str.lower: 2,
    str.upper: 1,
    _small_start: 1,
    _without_stop: 2,
    _casual: 2,
}
_CASES: list[Callable[[str], str]] = [str, str, str.lower, str.upper]
_STARTS: list[Callable[[str], str]] = [str, str, _small_start]
_ENDINGS: list[Callable[[str], str]] = [str, _without_stop]
_LAPSES: list[Callable[[str], str]] = [str, _small_start, _without_stop, _casual]


def _spaces(sentences: list[str]) -> Iterator[Example]:
    text, gold, seen = " ".join(sentences), set(ends(sentences)), 0
    for word in re.finditer(r"(\S+)\s+", text):
        seen += len(word[1])
        yield Gap(text, word.end(1), word.end()).features(), seen in gold


def inline_examples(documents: list[Document], rng: random.Random) -> Iterator[Example]:
    """The spaces inside paragraphs, and those of some paragraphs again in one letter case."""
    for document in documents:
        for paragraph in document:
            yield from _spaces(paragraph)
            if rng.random() < 0.4:
                yield from _spaces(list(map(rng.choice([str.lower, str.upper]), paragraph)))


def wording_examples(documents: list[Document], rng: random.Random) -> Iterator[Example]:
    """Sentences that often lack a stop or a capital, so that the words themselves must tell."""
    for document in documents:
        sentences = [sentence for paragraph in document for sentence in paragraph]
        yield from _spaces([rng.choice(_LAPSES)(sentence) for sentence in sentences])
        style = rng.choice(_CASES)
        yield from _spaces([style(rng.choice(_ENDINGS)(s)) for s in sentences])


def as_documents(texts: Iterable[str]) -> Iterator[Document]:
    for text in texts:
        lines = [line.strip().lstrip("#=").strip("= ") for line in text.split("\n")]
        yield [[line] for line in lines if line]


def running_examples(
    documents: list[Document], prose: list[Document], rng: random.Random
) -> Iterator[Example]:
    """The ends of paragraphs and headings, against spaces inside sentences.

    Who types without capitals puts no blank line into a sentence, so only ends are restyled.
    """
    for document in documents:
        for style in _CASES:
            yield from _ends([style(" ".join(paragraph)) for paragraph in document], 0.2, rng)
        sentences = [sentence for paragraph in document for sentence in paragraph]
        yield from _ends([rng.choice(_STARTS)(s) for s in sentences], 0.2, rng)
        # Those that were typed without a stop are the real thing, and few.
        yield from 2 * list(_ends(sentences, 0, rng))
        yield from 4 * list(_ends(list(map(" ".join, document)), 0, rng))
    for document in prose:
        yield from 2 * list(_ends([line for (line,) in document], 0.05, rng))
    paragraphs = (paragraph for document in [*documents, *prose] for paragraph in document)
    texts = [part for each in paragraphs for s in each for part in _SENTENCES.split(s)]
    for before, text, after in zip(texts, texts[1:], texts[2:]):
        # Few of the documents' headings are in small letters, so some are made of other phrases.
        words = before.split()
        phrase = words[rng.randrange(len(words)) :][: rng.randint(2, 7)] if words else ["."]
        is_closed = (
            read_word(phrase[-1]).tag in ("NN", "NNS", "rare", "-s") and phrase[-1].isalpha()
        )
        if is_closed and phrase[0].isalpha() and text[:1].isupper() and rng.random() < 0.6:
            yield breaks.features(" ".join([phrase[0].capitalize(), *phrase[1:]]), text), False
        spaces = [space.start() for space in re.finditer(r"(?<=[^\s:;]) (?=\S)", text)]
        is_whole = _STOPPED.search(text) and not text[0].islower()
        for at in rng.sample(spaces, min(len(spaces), 3)) if is_whole else ():
            above, below = text[:at], text[at + 1 :]
            # Where a small letter follows, there is less to learn.
            if not below[0].islower() or rng.random() < 0.4:
                # A cut sentence has its paragraph around it, as one that ends has.
                if rng.random() < 0.3 and _STOPPED.search(before):
                    above = f"{before} {above}"
                if rng.random() < 0.3:
                    below = f"{below} {after}"
                if rng.random() < 0.15:
                    above, below = wrap(above, 70).split("\n")[-1], wrap(below, 70).split("\n")[0]
                yield breaks.features(above, below), True


def _ends(texts: list[str], unstopped: float, rng: random.Random) -> Iterator[Example]:
    """One with a stop is not asked about, so a share of those lose theirs."""
    for above, below in pairwise(texts):
        above = _without_stop(above) if rng.random() < unstopped else above
        if not (_STOPPED.search(above) or above[-1] in ":;" or ITEM.match(below)):
            yield breaks.features(above, below), False


def _ragged(text: str, width: int, rng: random.Random) -> str:
    """Wrapped by hand or in a proportional font, so that lines differ in length."""
    lines = []
    while len(text) > (limit := round(width * rng.uniform(0.85, 1.05))):
        line = wrap(text[: 2 * limit + 200], limit).partition("\n")[0]
        lines.append(line)
        text = text[len(line) :].lstrip()
    return "\n".join([*lines, text]).strip()


def _notes(sentences: list[str], rng: random.Random) -> tuple[str, list[str]]:
    """Carelessly typed lines, the first of which may be a list."""
    bullet, items = rng.choice(["- ", "* "]), rng.choice([0, 0, 1, 2, 3])
    lines = [bullet * (i < items) + rng.choice(_LAPSES)(s) for i, s in enumerate(sentences)]
    width = rng.randint(60, 100) if items and rng.random() < 0.5 else 10_000
    return "\n".join(wrap(line, width) for line in lines), lines


def _layouts(document: Document, rng: random.Random) -> Iterator[tuple[str, list[str]]]:
    """Texts with their sentences: short stretches, so that few lines must often be enough."""
    for _ in range(1 + sum(map(len, document)) // 2):
        style = rng.choices(list(STYLES), list(STYLES.values()))[0]
        first, skipped = rng.randrange(len(document)), rng.random()
        paragraphs = [
            document[first][int(skipped * len(document[first])) :],
            *document[first + 1 :],
        ]
        kept, room = [], rng.choice([1, 1, 2, 2, 3, 3, 5, 8, 15])
        for paragraph in paragraphs:
            if room > 0:
                kept.append([style(sentence) for sentence in paragraph[:room]])
            room -= len(paragraph)
        sentences = [sentence for paragraph in kept for sentence in paragraph]
        prose = [" ".join(paragraph) for paragraph in kept]
        width = rng.choice([rng.randint(20, 60), rng.randint(60, 80), rng.randint(40, 120)])
        yield "\n".join(sentences), sentences
        if rng.random() < 0.3:
            yield _notes(sentences, rng)
        # Who leaves out every stop does not run sentences together, or wrap them narrowly.
        is_bare = style in (_without_stop, _casual)
        units = sentences if is_bare or rng.random() < 0.15 else prose
        width += 10 * is_bare
        if rng.random() < 0.8:
            wrapped = [wrap(unit, width) for unit in units]
        else:
            wrapped = [_ragged(unit, width, rng) for unit in units]
        yield rng.choice(["\n", "\n\n"]).join(wrapped), sentences


def _short_lines(document: Document, rng: random.Random) -> Iterator[tuple[str, list[str]]]:
    """Short lines of like length, which look most like wrapped text."""
    short = [
        sentence for paragraph in document for sentence in paragraph if 10 < len(sentence) < 50
    ]
    for start in range(len(short) - 1):
        yield _notes(short[start : start + rng.randint(2, 4)], rng)


def layout_examples(documents: list[Document], rng: random.Random) -> Iterator[Example]:
    for document in documents:
        for text, sentences in [*_layouts(document, rng), *_short_lines(document, rng)]:
            gold, seen = set(ends(sentences)), 0
            for lines in blocks(text):
                block = Block(text, lines, is_english=True)
                for number, line in enumerate(lines):
                    seen += size(line.text)
                    if number + 1 < len(lines) and block.by_rule(number) is None:
                        yield block.features(number), seen in gold


def fit(examples: Iterable[Example], sparsity: float, steps: int = 200) -> dict[str, int]:
    """Logistic regression by Adam, with an L1 penalty that leaves most weights at zero."""
    numbers: dict[str, int] = {}
    rows, labels = [], []
    for features, label in examples:
        rows.append([numbers.setdefault(feature, len(numbers)) for feature in features])
        labels.append(label)
    columns, targets = np.array(rows).T.copy(), np.array(labels)
    values, mean, variance = np.zeros((3, len(numbers)))
    for step in range(1, steps + 1):
        errors = 1 / (1 + np.exp(-values[columns].sum(axis=0))) - targets
        gradient = values + sum(np.bincount(c, errors, len(numbers)) for c in columns)
        mean += 0.1 * (gradient - mean)
        variance += 0.05 * (gradient**2 - variance)
        rate = 0.3 * (1 - step / (steps + 1)) / (np.sqrt(variance / (1 - 0.95**step)) + 1)
        values -= rate * mean
        values = np.sign(values) * np.maximum(np.abs(values) - rate * sparsity, 0)
    stored = zip(numbers, np.rint(values * weights.SCALE).astype(int).tolist())
    return {feature: value for feature, value in sorted(stored) if abs(value) >= 5}


def learn(path: Path, texts: Iterable[str] = ()) -> None:
    """Each part is saved before the next is learnt, whose features depend on it.

    `texts` are whole documents, with a paragraph or a heading a line.
    """
    data = {
        "version": weights.VERSION,
        "credit": CREDIT,
        "words": {},
        "inline": {},
        "wording": {},
        "running": {},
        "layout": {},
    }

    def save(name: str, part: object) -> None:
        data[name] = part
        weights.PATH.write_text(json.dumps(data, indent=0, ensure_ascii=False) + "\n", "utf-8")
        weights.load_weights.cache_clear()
        read_word.cache_clear()

    documents, rng = read_documents(path), random.Random(0)
    save("words", words_by_tag(path, common_words(documents)))
    save("inline", fit(inline_examples(documents, rng), sparsity=0.5))
    save("wording", fit(wording_examples(documents, rng), sparsity=1.0))
    save("running", fit(running_examples(documents, list(as_documents(texts)), rng), sparsity=0.5))
    save("layout", fit(layout_examples(documents, rng), sparsity=0.5))
