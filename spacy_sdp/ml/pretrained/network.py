"""Runs a transformer over windows of pieces, and gives a vector for each word."""

from typing import Any, NamedTuple

import numpy as np
import torch
from transformers import AttentionInterface

from .pieces import Windows, cut_chunks

# Enough for efficient products, and few enough to stay in the cache.
CHUNK_PIECES = 1024
# These take all windows in one row, so that no product is spent on padding.
_PACKABLE = ("bert", "roberta", "xlm-roberta")
_ATTENTION = "spacy_sdp_windows"
# PyTorch compiles and keeps a kernel for each shape.
_ROUND_TO = 32


class _Layout(NamedTuple):
    rows: torch.Tensor  # (windows * longest): the packed row at each place of the padded form
    places: torch.Tensor  # the place of each packed row
    mask: torch.Tensor  # (windows, 1, 1, longest)


class WordEncoder(torch.nn.Module):
    def __init__(self, transformer: Any, autocast: bool) -> None:
        super().__init__()
        self.transformer, self.autocast = transformer, autocast
        config = transformer.config
        self.packed = config.model_type in _PACKABLE and not getattr(config, "is_decoder", False)
        if self.packed:
            transformer.set_attn_implementation(_ATTENTION)
            self.first_position = getattr(transformer.embeddings, "padding_idx", -1) + 1

    def forward(self, windows: Windows) -> torch.Tensor:
        device = self.transformer.device
        run = self._run_packed if self.packed else self._run_padded
        with torch.autocast(device.type, torch.bfloat16, enabled=self.autocast):
            chunks = cut_chunks(windows, CHUNK_PIECES)
            pieces = torch.cat([run(*chunk, device).float() for chunk in chunks])
        used = np.flatnonzero(windows.word_of_piece >= 0)
        words = torch.as_tensor(windows.word_of_piece[used], device=device)
        counts = torch.bincount(words)[:, None]
        sums = pieces.new_zeros(len(counts), pieces.shape[1])
        return sums.index_add(0, words, pieces[torch.as_tensor(used, device=device)]) / counts

    def _run_packed(self, ids: np.ndarray, lengths: np.ndarray, device: Any) -> torch.Tensor:
        real = np.arange(lengths.max()) < lengths[:, None]
        places = np.flatnonzero(real)
        rows = np.zeros(real.size, dtype=np.int64)
        rows[places] = np.arange(len(ids))

        def rounded(values: np.ndarray) -> torch.Tensor:
            return torch.as_tensor(
                np.pad(values, (0, -len(ids) % _ROUND_TO), "edge"), device=device
            )

        mask = torch.as_tensor(real, device=device)[:, None, None]
        output = self.transformer(
            input_ids=rounded(ids)[None],
            position_ids=rounded(places % real.shape[1] + self.first_position)[None],
            token_type_ids=rounded(np.zeros_like(ids))[None],
            layout=_Layout(torch.as_tensor(rows, device=device), rounded(places), mask),
        )
        return output.last_hidden_state[0, : len(ids)]

    def _run_padded(self, ids: np.ndarray, lengths: np.ndarray, device: Any) -> torch.Tensor:
        real = np.arange(lengths.max()) < lengths[:, None]
        padded = np.full(real.shape, getattr(self.transformer.config, "pad_token_id", 0) or 0)
        padded[real] = ids
        mask = torch.as_tensor(real, device=device)
        output = self.transformer(
            input_ids=torch.as_tensor(padded, device=device), attention_mask=mask.long()
        )
        return output.last_hidden_state[mask]


def _attend_within_windows(
    module: torch.nn.Module,
    query: torch.Tensor,
    key: torch.Tensor,
    value: torch.Tensor,
    attention_mask: object,
    *,
    layout: _Layout,
    scaling: float,
    dropout: float = 0.0,
    **kwargs: Any,
) -> tuple[torch.Tensor, None]:
    _, heads, _, width = query.shape

    def padded(packed: torch.Tensor) -> torch.Tensor:
        rows = packed[0].transpose(0, 1).flatten(1).index_select(0, layout.rows)
        return rows.view(len(layout.mask), -1, heads, width).transpose(1, 2).float()

    # In bfloat16, the backward pass of this kernel is slow.
    with torch.autocast(query.device.type, enabled=False):
        mixed = torch.nn.functional.scaled_dot_product_attention(
            padded(query), padded(key), padded(value), layout.mask, dropout, scale=scaling
        )
    rows = mixed.to(query.dtype).transpose(1, 2).reshape(-1, heads * width)
    return rows.index_select(0, layout.places).view(1, -1, heads, width), None


AttentionInterface.register(_ATTENTION, _attend_within_windows)
