"""Makes the fixed word table of the bundled entity weights. It needs PyTorch and Faker."""

import pkgutil
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from importlib import import_module

import numpy as np

from spacy_sdp.entities.word_table import WordTable

from .lessons import Lesson

BASE = "FacebookAI/roberta-base"

_SIZE = 30_000
# Types, gender and number are fitted from so many of the main directions.
_DIRECTIONS = 256
_RIDGE = 500.0
_FEMALE = "woman girl mother daughter sister wife queen aunt lady actress niece widow grandmother"
_MALE = "man boy father son brother husband king uncle gentleman actor nephew duke grandfather"


def fill_table(table: WordTable, gum: Iterable[Lesson]) -> None:
    """The base's whole words, with their main directions and some that matter for reference."""
    from transformers import AutoTokenizer

    from spacy_sdp.ml.pretrained.word_vectors import word_vectors

    pieces = AutoTokenizer.from_pretrained(BASE).get_vocab()
    whole = (piece[1:] for piece in sorted(pieces, key=pieces.get) if piece[0] == "Ġ")
    words = [word for word in whole if word.isascii() and word.isalpha()][:_SIZE]
    vectors, row_of = word_vectors(BASE, words, _DIRECTIONS), {w: i for i, w in enumerate(words)}
    female, male = first_names()
    types: dict[str, Counter[str]] = defaultdict(Counter)
    for lesson in gum:
        for mention, kind in zip(*lesson.gold[:2]) if lesson.gold else ():
            types[lesson.text.passage.words[mention.head]][kind] += 1
    singular = [word for word in words if word + "s" in row_of and len(word) > 2]
    columns: list[Mapping[str, float]] = [
        *(
            {word: counts[kind] / counts.total() for word, counts in types.items()}
            for kind in sorted({kind for counts in types.values() for kind in counts})
        ),
        dict.fromkeys([*female, *_FEMALE.split()], 1) | dict.fromkeys([*male, *_MALE.split()], -1),
        dict.fromkeys(singular, -1) | {word + "s": 1 for word in singular},
    ]
    fitted = []
    for column in columns:
        known = [word for word in column if word in row_of]
        x, y = vectors[[row_of[word] for word in known]], np.array([column[w] for w in known])
        x = x - x.mean(axis=0)
        values = vectors @ np.linalg.solve(x.T @ x + _RIDGE * np.eye(_DIRECTIONS), x.T @ y)
        fitted.append(values / values.std())
    n_main = table.get_param("E").shape[-1] - len(fitted)
    table.fill(words, np.column_stack([0.5 * vectors[:, :n_main], *fitted]), female, male)


def first_names() -> tuple[list[str], list[str]]:
    """Women's and men's, in Latin letters, on which nearly all of Faker's locales agree."""
    package = import_module("faker.providers.person")
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for module in pkgutil.iter_modules(package.__path__):
        provider = import_module(f"{package.__name__}.{module.name}").Provider
        for gender in ("female", "male"):
            for key in (f"first_names_{gender}", f"first_romanized_names_{gender}"):
                names = getattr(provider, key, ())
                for name in () if isinstance(names, property) else set(names):
                    if name.isalpha() and name.istitle() and max(name) < "\u0250":
                        votes[name][gender] += 1
    female, male = (
        sorted(name for name, counts in votes.items() if counts[gender] >= 0.8 * counts.total())
        for gender in ("female", "male")
    )
    return female, male
