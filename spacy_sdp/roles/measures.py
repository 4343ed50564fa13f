"""How well analyses agree with gold ones."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from .analysis import NO_TYPE, Analysis

_PREDICATE_CLASSES = {"VERB": "verb", "NOUN": "noun"}
_COLUMNS = {"pos": "pos_acc", "tags": "tag_acc", "lemmas": "lemma_acc"}


def measure(pairs: Iterable[tuple[Analysis, Analysis]]) -> dict[str, float | None]:
    """Pairs are (gold, system). A score is a fraction, or None where the gold has nothing for it.

    Roles count as labelled edges, with predicates not given. Rolesets count over gold predicates.
    """
    right: Counter[str] = Counter()
    total: Counter[str] = Counter()
    ratings = []

    def count(name: str, is_right: bool) -> None:
        right[name] += is_right
        total[name] += 1

    for gold, system in pairs:
        if gold.graph is not None and system.graph is not None:
            wanted, found = set(gold.graph.edges), set(system.graph.edges)
            for name, edges in [("roles_r", wanted), ("roles_p", found)]:
                for edge in edges:
                    pos = gold.pos[edge.head] if edge.head < len(gold) else ""
                    for each in (name, "roles_f", f"roles_{_PREDICATE_CLASSES.get(pos)}_f"):
                        count(each, edge in wanted and edge in found)
            for i, roleset in gold.graph.senses.items():
                count("roleset_acc", system.graph.senses.get(i) == roleset)
        for column, name in _COLUMNS.items():
            for value, other in zip(getattr(gold, column), getattr(system, column)):
                if value:
                    count(name, value == other)
        for value, other in zip(gold.types, system.types):
            if other and value not in ("", NO_TYPE):
                count("type_acc", value == other)
        ratings += [
            (p, system.happened[i]) for i, p in gold.happened.items() if i in system.happened
        ]
    names = ["roles_f", "roles_p", "roles_r", "roles_verb_f", "roles_noun_f", "roleset_acc"]
    scores = {
        name: right[name] / total[name] if total[name] else None
        for name in [*names, *_COLUMNS.values(), "type_acc"]
    }
    varies = bool(ratings) and np.ptp(ratings, axis=0).all()
    return {
        **scores,
        "happened_r": float(np.corrcoef(np.transpose(ratings))[0, 1]) if varies else None,
    }
