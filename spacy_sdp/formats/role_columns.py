"""What the formats for semantic roles share: a column for each predicate, beside a syntax tree.

Their readers keep the syntax as CoNLL-U lines in `extras["conllu"]`, so that it reaches every
format that has columns for it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..graph import Edge, SemGraph, Sentence
from . import conllu, tables
from .losses import Losses
from .tables import BLANK, Block

FORMATS = ("conll09", "up")
IS_PREDICATE = "Y"
ITSELF = "V"  # Marks a predicate's own word in its column. It is no role.

# For each predicate in order, the labels on each word that has a role of it.
Roles = dict[int, dict[int, list[str]]]


def read_columns(
    block: Block, places: Sequence[int], predicates: Sequence[int], first: int
) -> list[Edge]:
    """The edges in the columns from `first` on. `places` has the row of each word."""
    width = first + len(predicates)
    edges = []
    for word, i in enumerate(places):
        row = block.rows[i]
        if len(row) != width:
            cause = f"expected {first} columns and one for each of {len(predicates)} predicates"
            raise block.error(i, f"{cause}, found {len(row)} columns")
        for predicate, cell in zip(predicates, row[first:]):
            if cell not in (BLANK, ""):
                labels = [label for label in cell.split("|") if label not in (ITSELF, BLANK, "")]
                edges += [Edge(predicate, word, label) for label in labels]
    return edges


def from_graph(graph: SemGraph, losses: Losses) -> Roles:
    """A word with a sense or an edge from it is a predicate."""
    losses.add("tops", len(graph.tops))
    roles: Roles = {word: {} for word in graph.senses}
    for edge in graph.edges:
        label = tables.safe_cell(edge.label, "labels", losses)
        if label in (BLANK, ITSELF):
            losses.add(f"edges labelled {label}")
            continue
        losses.add("labels changed (| became /)", "|" in label)
        roles.setdefault(edge.head, {}).setdefault(edge.dep, []).append(label.replace("|", "/"))
    return dict(sorted(roles.items()))


def roleset(graph: SemGraph, word: int, losses: Losses) -> str:
    sense = graph.senses.get(word)
    losses.add("senses that are _", sense == BLANK)
    return BLANK if sense is None else tables.safe_cell(sense, "senses", losses)


def cells(roles: Roles, word: int, own_mark: str = BLANK) -> list[str]:
    """A word's cell in each predicate's column."""
    return [
        "|".join(labels.get(word, ())) or (own_mark if word == predicate else BLANK)
        for predicate, labels in roles.items()
    ]


def words_of(syntax: Block) -> tuple[Sentence, list[int]]:
    """The sentence in ten columns of CoNLL-U, without a graph, and the row of each word."""
    sentence = replace(conllu.parse_block(syntax).sentence, graph=None)
    sentence.extras["conllu"] = {"lines": syntax.text()}
    return sentence, [i for i, row in enumerate(syntax.rows) if row[0].isdigit()]


def is_unchanged(stored: Sentence, sentence: Sentence) -> bool:
    return (
        stored.id == sentence.id
        and conllu.same_tokens(stored, sentence)
        and tables.same_annotation(stored, sentence)
    )


def count_syntax(sentence: Sentence, format: str, losses: Losses) -> None:
    """Count what `format` loses of the syntax, where one of the two sides is a format of roles."""
    stored = conllu.stored_rows(sentence)
    if stored is None or format == "up":
        return
    counted = Losses()
    if format != "conllu":
        conllu.count_extras(sentence, counted)
    rows = stored.word_rows
    if stored.sentence.graph != sentence.graph:
        counted["enhanced dependencies"] = sum(row[conllu.DEPS] != BLANK for row in rows)
        # CoNLL-U tells a sentence without a graph by its lack of a tree.
        if format != "conllu" or sentence.graph is None:
            counted["basic trees"] = any(row[conllu.HEAD] != BLANK for row in rows)
    if format == "conll09":
        del counted["basic trees"], counted["words' features"]
    losses.update(+counted)
