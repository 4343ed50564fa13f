"""Has a teacher parse text, a shard at a time. A killed run goes on with the missing shards."""

import hashlib
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch

from ...doc.segments import Segment
from ...errors import SdpError
from ...formats.files import open_binary_output
from ...graph import Edge, SemGraph, Sentence
from ...ml.batch import Batch
from ...pipeline import saving
from ...pipeline.graph_parser import GraphParser
from ...roles.analysis import Analysis
from ...roles.component import RoleLabeler
from ..workers import run_steps
from . import hints as _hints

SHARD_TEXTS = 500
_KIND = "labelled text"
_MIN_ROLE_CHANCE = 0.04


class Shard(NamedTuple):
    path: Path
    texts: list[Any]  # each a string, or a tuple of the words that a model reads


class Lesson(NamedTuple):
    """A sentence with its graph. A teacher adds how likely it finds each edge that is possible."""

    sentence: Sentence
    edges: np.ndarray | None = None  # rows of (head, dependent, label number)
    chances: np.ndarray | None = None
    roles: Analysis | None = None
    hints: np.ndarray | None = None  # a row for each word, from the teacher's vector for it


class Extras(NamedTuple):
    """What a shard has beside the graphs. It has roles only if the teacher can give them."""

    roles: bool = True
    hints: bool = False


def plan(
    sources: Iterable[Sequence[Any]], folder: Path, teacher: str, words: int = 0
) -> list[Shard]:
    """Shards of each source in turn, so that a limit of `words` cuts only the largest sources.

    A shard's name is a digest of its text and of `teacher`, which stands for the weights.
    """
    shuffled = [random.Random(0).sample(texts, len(texts)) for texts in sources]
    rounds = zip_longest(*(minibatch(texts, SHARD_TEXTS) for texts in shuffled))
    shards: dict[str, Shard] = {}
    total = 0
    for texts in filter(None, (texts for each in rounds for texts in each)):
        if words and total >= words:
            break
        digest = hashlib.sha256(ascii([teacher, texts]).encode()).hexdigest()[:20]
        shards[digest] = Shard(folder / f"{digest}.bin", texts)
        total += sum(len(text.split() if isinstance(text, str) else text) for text in texts)
    return list(shards.values())


def label(
    nlp: Language, shards: list[Shard], processes: int, report: Callable[[int], None]
) -> None:
    """Write the shards that are missing. `report` hears now and then how many that still are."""
    label_shards(nlp, [(shard, Extras()) for shard in shards], processes, report)


def label_shards(
    nlp: Language, jobs: list[tuple[Shard, Extras]], processes: int, report: Callable[[int], None]
) -> None:
    teacher = teacher_of(nlp)
    projection = _hints.projection(teacher.model)
    while missing := [job for job in jobs if not job[0].path.is_file()]:
        report(len(missing))
        # Before the fork, so that the processes share the weights.
        nlp("Ready.")

        def write(number: int, _: object, missing: Any = missing) -> None:
            (path, texts), extras = missing[number]
            labeler = _role_teacher(nlp) if extras.roles else None
            data = _parse(nlp, teacher, texts, labeler, projection if extras.hints else None)
            path.parent.mkdir(parents=True, exist_ok=True)
            with open_binary_output(path) as stream:
                stream.write(saving.pack(_KIND, data))

        run_steps(write, len(missing), 300, processes, {})


def teacher_of(nlp: Language) -> GraphParser:
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, GraphParser) and pipe.find_weights() and pipe.model.has_ref("edges"):
            return pipe
    raise SdpError("A teacher is a trained sdp_graph with spacy_sdp.TreeAndEdgeScorer.v1.")


def digest_of(nlp: Language, needs_roles: bool) -> str:
    """Stands for all the weights that go into a shard."""
    labeler = _role_teacher(nlp)
    if needs_roles and labeler is None:
        raise SdpError("To teach roles, the teacher needs an sdp_roles that was trained over it.")
    saved = teacher_of(nlp).to_bytes() + (labeler.to_bytes() if labeler else b"")
    return hashlib.sha256(saved).hexdigest()


def _role_teacher(nlp: Language) -> RoleLabeler | None:
    """The labeler that reads the teacher's vectors, if the pipeline has one."""
    for _, pipe in nlp.pipeline:
        if isinstance(pipe, RoleLabeler) and pipe.link and pipe.find_weights():
            return pipe if pipe.link.parser() is teacher_of(nlp) else None
    return None


def _parse(
    nlp: Language,
    teacher: GraphParser,
    texts: list[Any],
    labeler: RoleLabeler | None,
    projection: np.ndarray | None,
) -> dict[str, Any]:
    docs, segments = [], []
    for text in texts:
        if isinstance(text, str):
            docs.append(nlp.make_doc(text))
            segments += teacher.read(docs[-1])
        else:
            docs.append(Doc(nlp.vocab, list(text)))
            segments.append(Segment(docs[-1], list(range(len(text))), list(text)))
    batch, roles, projected = Batch(docs, segments), [], []
    number = {label: i for i, label in enumerate(teacher.edge_labels)}
    sentences = []
    for _, bucket, vectors in teacher.encode(batch):
        graphs, possible = teacher.parse(vectors, bucket), teacher.possible_edges(vectors, bucket)
        if labeler:
            roles += [each.to_data() for each in labeler.analyse(vectors, bucket, _MIN_ROLE_CHANCE)]
        if projection is not None:
            projected.append(teacher.model.ops.to_numpy(vectors) @ projection)
        for segment, graph, candidates in zip(bucket.segments, graphs, possible):
            sentences.append(
                (
                    segment.words,
                    [(e.head, e.dep, number[e.label]) for e in graph.edges],
                    graph.tops,
                    list(graph.senses.items()),
                    [(head, dep, number[label]) for head, dep, label, _ in candidates],
                    [round(255 * chance) for *_, chance in candidates],
                )
            )
    hints = _hints.as_hints(np.concatenate(projected)) if projected else None
    return {"labels": teacher.edge_labels, "sentences": sentences, "roles": roles, "hints": hints}


def read_lessons(path: Path, labels: list[str]) -> Iterator[Lesson]:
    """`labels` numbers the edges' labels, and has all of the teacher's."""
    data = saving.unpack(_KIND, path.read_bytes(), str(path)) or {}
    names = data["labels"]
    number = np.array(list(map(labels.index, names)))
    roles = map(Analysis.from_data, data.get("roles", ()))
    hints, end = data.get("hints"), 0
    for words, edges, tops, senses, possible, chances in data["sentences"]:
        end += len(words)
        own = None if hints is None else hints[end - len(words) : end]
        graph = SemGraph([Edge(h, d, names[label]) for h, d, label in edges], tops, dict(senses))
        rows = np.array(possible, dtype=np.int32).reshape(-1, 3)
        rows[:, 2] = number[rows[:, 2]]
        probabilities = np.array(chances, dtype=np.float32) / 255
        yield Lesson(Sentence(words, graph), rows, probabilities, next(roles, None), own)
