"""The knowledge graph of parsed Docs."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import TYPE_CHECKING

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..doc.storage import has_graph
from ..entities.storage import has_entities
from ..errors import SdpError
from ..events import read_examples
from ..facts import get_facts
from ..formats.files import PathLike
from .aliases import Aliases, Source
from .edges import MIN_SCORE, Edges, Filters, Row
from .elements import Element, Node, to_elements
from .writers import choose_format, write_elements

if TYPE_CHECKING:
    import networkx

Docs = Doc | Iterable[Doc | tuple[Doc, object]]
Examples = Mapping[str, list[str]] | PathLike | None


def build_graph(
    docs: Docs,
    *,
    min_score: float = MIN_SCORE,
    asserted: bool = False,
    named: bool = False,
    aliases: Source = None,
    examples: Examples = None,
) -> "networkx.MultiDiGraph":
    """The people, things and values of Docs as nodes, and what their facts say of them as edges.

    `docs` have been through `sdp_graph`, `sdp_roles` and `sdp_entities`. Each may come in a pair
    with its name, as from `nlp.pipe(pairs, as_tuples=True)`, which its edges then have as `file`.
    Edges below `min_score` are left out, with `asserted` those that are denied or open, and with
    `named` those of other nodes than names, values and events. `aliases` gives each name a list
    of its others, and `examples` are those of `sdp_events`. Each is a dict or a file's path.
    """
    try:
        import networkx
    except ImportError as error:
        raise ImportError('build_graph needs the extra: pip install ".[networkx]"') from error
    graph = networkx.MultiDiGraph()
    for each in elements_of(docs, min_score, asserted, named, aliases, examples):
        # NetworkX's own writers refuse None.
        fields = {name: value for name, value in each.fields.items() if value is not None}
        if isinstance(each, Node):
            graph.add_node(each.id, **fields)
        else:
            graph.add_edge(each.source.id, each.target.id, **fields)
    return graph


def write_graph(
    docs: Docs,
    path: PathLike,
    format: str | None = None,
    *,
    min_score: float = MIN_SCORE,
    asserted: bool = False,
    named: bool = False,
    aliases: Source = None,
    examples: Examples = None,
) -> None:
    """Write the graph of `build_graph`, without holding it or needing NetworkX.

    `format` is "graphml", "jsonl", "csv" or "parquet", and by default follows the extension.
    """
    elements = elements_of(docs, min_score, asserted, named, aliases, examples)
    write_elements(elements, path, choose_format(path, format))


def elements_of(
    docs: Docs,
    min_score: float = MIN_SCORE,
    asserted: bool = False,
    named: bool = False,
    aliases: Source = None,
    examples: Examples = None,
) -> Iterator[Element]:
    rows = _rows(docs, Filters(min_score, asserted), examples)
    return to_elements(rows, Aliases(aliases), named)


def bundled_pipeline() -> Language:
    nlp = spacy.blank("en")
    for name in ("sdp_graph", "sdp_roles", "sdp_entities"):
        nlp.add_pipe(name)
    return nlp


def _rows(docs: Docs, filters: Filters, examples: Examples) -> Iterator[Row]:
    if examples is not None:
        # Docs do not know their pipeline, so the bundled one parses the examples.
        nlp = bundled_pipeline()
        given = examples if isinstance(examples, Mapping) else read_examples(examples)
        find_events = nlp.add_pipe("sdp_events", config={"examples": given})
    for number, entry in enumerate([docs] if isinstance(docs, Doc) else docs, 1):
        doc, name = entry if isinstance(entry, tuple) else (entry, "")
        if not isinstance(doc, Doc):
            raise SdpError(f"Expected Docs, as from nlp.pipe, but one is a {type(doc).__name__}.")
        if len(doc) and not (has_graph(doc) and has_entities(doc)):
            raise SdpError(f"Doc {name or number} has not been through sdp_graph and sdp_entities.")
        facts = get_facts(doc)
        if not facts:
            continue
        edges = Edges(doc if examples is None else find_events(doc), facts, filters)
        for sentence, group in groupby(facts, lambda fact: fact.sentence):
            place = {
                "document": number,
                "doc": 0,
                "id": str(number),
                "file": str(name),
                "sentence": sentence.text,
                "sentence_start_char": sentence.start_char,
                "sentence_end_char": sentence.end_char,
            }
            yield from (row | place for fact in group for row in edges.rows(fact))
