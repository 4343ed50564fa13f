"""The second stage: a tree, its clauses and its phrases, from a repaired copy of the graph."""

from typing import NamedTuple

from ..passages.text import Text
from ..rules import Log
from .clauses import Clause, find_clauses
from .kinds import Words
from .phrases import Phrases
from .repairs import repair
from .tree import Tree


class Syntax(NamedTuple):
    tree: Tree
    clauses: dict[int, Clause]
    phrases: Phrases


def analyse(text: Text, log: Log) -> Syntax:
    words = Words(text, log)
    repair(words)
    tree = Tree(words)
    clauses = find_clauses(tree)
    return Syntax(tree, clauses, Phrases(tree))
