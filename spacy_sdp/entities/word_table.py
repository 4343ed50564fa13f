"""What is known of a word out of context: a fixed vector, and its gender as a first name."""

from collections.abc import Callable, Sequence

import numpy as np
from thinc.api import Model

from ..ml.dense import Array

# Beside the vector: whether the word is unknown, a woman's name and a man's name.
_FLAGS = 3


class WordTable(Model):
    """Maps spellings to rows. It is filled once, and does not learn."""

    def __init__(self, width: int) -> None:
        super().__init__(
            "entity_words",
            _forward,
            dims={"nO": width + _FLAGS},
            params={"E": None},
            attrs={"words": "", "female": "", "male": ""},
        )
        self.fill([], np.zeros((0, width)), [], [])

    def fill(
        self, words: Sequence[str], vectors: Array, female: Sequence[str], male: Sequence[str]
    ) -> None:
        """Row 0 stands for an unknown word."""
        table: Array = np.pad(np.asarray(vectors, "float32"), ((1, 0), (0, 0)))
        self.set_param("E", self.ops.asarray2f(table))
        self.attrs.update(words=" ".join(words), female=" ".join(female), male=" ".join(male))
        self.reset()

    def copy_from(self, other: "WordTable") -> None:
        self.set_param("E", other.get_param("E"))
        self.attrs.update(other.attrs)
        self.reset()

    def reset(self) -> None:
        """For after loading. Prediction, which threads share, builds nothing."""
        self.row_of = {word: row for row, word in enumerate(self.attrs["words"].split(), 1)}
        self.female, self.male = (frozenset(self.attrs[key].split()) for key in ("female", "male"))


def _forward(model: WordTable, words: list[str], is_train: bool) -> tuple[Array, Callable]:
    find = model.row_of.get
    rows = np.array([find(w) or find(w.lower()) or find(w.title(), 0) for w in words], int)
    table = model.ops.to_numpy(model.get_param("E"))
    vectors = np.empty((len(words), table.shape[1] + _FLAGS), "float32")
    vectors[:, :-_FLAGS], vectors[:, -3] = table[rows], rows == 0
    vectors[:, -2] = [word in model.female for word in words]
    vectors[:, -1] = [word in model.male for word in words]
    vectors[:, -2:] *= 3
    return vectors, lambda _: None
