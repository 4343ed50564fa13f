"""What all components share: the graph's name, scores, saving, and bundled weights."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import srsly
from spacy.tokens import Doc
from spacy.training import Example, validate_examples
from spacy.vocab import Vocab
from thinc.api import Optimizer

from ..doc.collector import collector_paused
from ..errors import ModelError
from ..formats.files import open_binary_output
from . import saving
from .handover import batches
from .spacy_commands import show_in_evaluate

BUNDLED_FOLDER = Path(__file__).parent.parent / "models"
BUNDLED_LABELS = BUNDLED_FOLDER / "labels.json"
GRAPH_SCORER = {"@scorers": "spacy_sdp.GraphScorer.v1"}
GRAPH_SCORE_WEIGHTS: dict[str, float | None] = {
    "sdp_lf": 1.0,
    "sdp_lp": 0.0,
    "sdp_lr": 0.0,
    "sdp_uf": 0.0,
}

Scorer = Callable[..., dict[str, Any]]
ComponentT = TypeVar("ComponentT", bound="GraphComponent")

# Not the component's own, which could then not be pickled for other processes.
_loading = threading.RLock()


def _renew_lock() -> None:
    """The thread that was loading is not in the child, which then loads for itself."""
    global _loading
    _loading = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


@cache
def _labels_by_file() -> Any:
    return srsly.read_json(BUNDLED_LABELS)


class BatchAnnotator:
    """A mixin that goes before `Pipe`, and serves `__call__` and `pipe` by one method."""

    name: str
    get_error_handler: Callable[[], Callable[..., Any]]

    def annotate(self, docs: list[Doc]) -> None:
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        self.annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in batches(stream, batch_size):
            try:
                with collector_paused():
                    self.annotate(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs


class Learner:
    """A mixin that goes before `TrainablePipe`, and serves `update` by `learn_from`."""

    name: str
    finish_update: Callable[[Optimizer], None]

    def learn_from(self, examples: list[Example], drop: float) -> float | None:
        """Add to the gradients, and return the loss. None if there was nothing to learn."""
        raise NotImplementedError

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        losses = {} if losses is None else losses
        examples = list(examples)
        validate_examples(examples, f"{type(self).__name__}.update")
        loss = self.learn_from(examples, drop)
        if loss is not None and sgd not in (None, False):
            self.finish_update(sgd)
        losses[self.name] = losses.get(self.name, 0.0) + (loss or 0.0)
        return losses


class GraphComponent:
    """A mixin that goes before `Pipe` or `TrainablePipe`.

    A subclass sets `kind`, gives `to_data` and `from_data`, sets `has_weights` when it has learnt,
    and calls `require_weights` before it predicts.
    """

    kind: ClassVar[str]
    # The file in `models/` that an untrained component uses, by language.
    bundled: ClassVar[dict[str, str]] = {}
    # What bundled weights have unless their file says otherwise.
    bundled_defaults: ClassVar[dict[str, Any]] = {}
    # The scores that `spacy evaluate` prints, by their headings.
    shown_scores: ClassVar[dict[str, str]] = {
        name.upper(): f"sdp_{name}" for name in ("lp", "lr", "lf", "uf", "sense_acc", "ff")
    }

    vocab: Vocab
    name: str
    graph_key: str
    scorer: Scorer | None
    has_weights: bool = False
    # The bundled file that its weights are from, until it learns anything.
    origin: str | None = None

    def to_data(self) -> dict[str, Any]:
        """What was learnt, as msgpack data and NumPy arrays. Settings stay in the config."""
        raise NotImplementedError

    def from_data(self, data: dict[str, Any]) -> None:
        raise NotImplementedError

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        examples = list(examples)
        own = {"graph_key": self.graph_key} if hasattr(self, "graph_key") else {}
        scores = self.scorer(examples, **{**kwargs, **own})
        shown = {heading: scores.get(key) for heading, key in self.shown_scores.items()}
        show_in_evaluate(self.name, shown, len(examples))
        return scores

    def require_weights(self) -> None:
        """Fall back on the bundled weights if the component was neither trained nor loaded."""
        if not self.has_weights:
            with _loading:
                if not self.has_weights:
                    self.load_bundled()

    def find_weights(self) -> bool:
        """Like `require_weights`, but says whether there are any, and does not raise if not."""
        if not self.has_weights and self.bundled_path():
            self.require_weights()
        return self.has_weights

    def bundled_labels(self) -> tuple[str, ...]:
        """Without loading the weights: spaCy asks for labels whenever it reads `nlp.meta`."""
        path = self.bundled_path()
        return () if path is None else tuple(_labels_by_file()[path.name])

    def bundled_path(self) -> Path | None:
        name = self.bundled.get(self.vocab.lang)
        return BUNDLED_FOLDER / name if name and (BUNDLED_FOLDER / name).is_file() else None

    def load_bundled(self) -> None:
        path = self.bundled_path()
        if path is None:
            raise ModelError(
                f"The component '{self.name}' has no weights, and none are bundled for "
                f"{self.kind} with these settings in the language '{self.vocab.lang}'. Train it "
                "with `spacy project run train` or `spacy train` (see docs/training.md), or load "
                "a trained pipeline with `spacy.load`."
            )
        self._load(path.read_bytes(), str(path), {**self.bundled_defaults, "origin": path.name})

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        # Saved with the pipeline, so that it parses the same when a release bundles new weights.
        data = {**self.to_data(), "origin": self.origin} if self.find_weights() else None
        return saving.pack(self.kind, data)

    def from_bytes(
        self: ComponentT, bytes_data: bytes, *, exclude: Iterable[str] = ()
    ) -> ComponentT:
        self._load(bytes_data, f"The saved data of '{self.name}'")
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        packed = self.to_bytes()
        Path(path).mkdir(parents=True, exist_ok=True)
        with open_binary_output(Path(path) / saving.FILE_NAME) as stream:
            stream.write(packed)

    def from_disk(self: ComponentT, path: str | Path, *, exclude: Iterable[str] = ()) -> ComponentT:
        file = Path(path) / saving.FILE_NAME
        if not file.is_file():
            raise ModelError(f"{file} is missing, so '{self.name}' has no weights.")
        self._load(file.read_bytes(), str(file))
        return self

    def _load(self, packed: bytes, source: str, defaults: dict[str, Any] | None = None) -> None:
        data = saving.unpack(self.kind, packed, source)
        self.has_weights = False
        if data is not None:
            data |= {key: data.get(key) or value for key, value in (defaults or {}).items()}
            try:
                self.from_data(data)
            except (KeyError, IndexError, TypeError, ValueError) as error:
                raise ModelError(
                    f"{source} does not fit the config of '{self.name}': {error}"
                ) from error
            self.origin, self.has_weights = data.get("origin"), True
