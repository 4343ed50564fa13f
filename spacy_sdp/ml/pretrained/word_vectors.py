"""Small word vectors from a transformer's input embeddings."""

from typing import Any

import numpy as np
import torch

from .base import open_base


def word_vectors(name: str, words: list[str], width: int) -> np.ndarray:
    """The mean of each word's pieces, along the main directions in which the words differ.

    Each direction has a variance of 1.
    """
    opened: Any = open_base(name, 1)
    model, cutter = opened
    pieces = list(map(cutter.pieces, words))
    ids = torch.tensor([piece for word in pieces for piece in word])
    starts = torch.tensor(np.cumsum([0, *map(len, pieces[:-1])]))
    table = model.get_input_embeddings().weight.detach().float()
    vectors = torch.nn.functional.embedding_bag(ids, table, starts).numpy()
    vectors -= vectors.mean(axis=0)
    _, directions = np.linalg.eigh(vectors.T @ vectors)
    reduced = vectors @ directions[:, ::-1][:, :width]
    reduced /= reduced.std(axis=0) + 1e-6
    return np.pad(reduced, ((0, 0), (0, width - reduced.shape[1])))
