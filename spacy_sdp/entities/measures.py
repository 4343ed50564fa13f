"""The measures of coreference, on plain data. Each gives counts, which add up over documents."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from .gold import Tree, head_in_tree
from .mention import Mention
from .words import HE, NOUN, SHE, THEY, pronoun_kind

Bounds = tuple[int, int]
Clusters = Sequence[Sequence[Hashable]]


def count_pronouns(
    tree: Tree, clusters: Sequence[Sequence[Bounds]], naming: Mapping[int, Mention]
) -> Counter[str]:
    """`naming` has the mention that names each resolved token.

    A third-person pronoun is right if that mention and a gold noun of the pronoun's chain hold
    each other's heads. It is due if the chain has a noun before it.
    """
    nouns_of: dict[int, list[tuple[int, int, int]]] = {}
    for cluster in clusters:
        mentions = [(head_in_tree(tree.heads, *bounds), *bounds) for bounds in cluster]
        nouns = [m for m in mentions if not _is_pronoun(tree, m[0])]
        for head, start, end in mentions:
            if end - start == 1 or head not in nouns_of:
                nouns_of[head] = nouns
    counts: Counter[str] = Counter()
    for i, word in enumerate(tree.words):
        kind = pronoun_kind(word)
        if not HE <= kind <= THEY:
            continue
        nouns, name = nouns_of.get(i, []), naming.get(i)
        is_due = any(head < i for head, _, _ in nouns)
        is_right = name is not None and any(
            name.start <= head < name.end and start <= name.head < end for head, start, end in nouns
        )
        facts = {"given": bool(name), "right": is_right, "due": is_due, "found": is_due & is_right}
        for group in ("pronoun", "he_she") if kind in (HE, SHE) else ("pronoun",):
            counts.update({f"{group}_{key}": int(value) for key, value in facts.items()})
    return counts


def count_links(gold: Clusters, found: Clusters) -> Counter[str]:
    """The numerators and denominators of MUC, B-cubed and CEAF-e. Singletons do not count."""
    gold, found = ([c for c in clusters if len(c) > 1] for clusters in (gold, found))
    cluster_of = {mention: k for k, cluster in enumerate(found) for mention in cluster}
    shared = Counter(
        (g, cluster_of[m]) for g, cluster in enumerate(gold) for m in cluster if m in cluster_of
    )
    likeness = {(g, f): 2 * n / (len(gold[g]) + len(found[f])) for (g, f), n in shared.items()}
    links, matched = sum(n - 1 for n in shared.values()), best_matching(likeness)
    counts: dict[str, float] = {}
    for place, (side, clusters) in enumerate([("r", gold), ("p", found)]):
        size = sum(map(len, clusters))
        cubed = sum(n * n / len(clusters[pair[place]]) for pair, n in shared.items())
        counts |= {f"muc_{side}": links, f"muc_{side}_of": size - len(clusters)}
        counts |= {f"b3_{side}": cubed, f"b3_{side}_of": size}
        counts |= {f"ceafe_{side}": matched, f"ceafe_{side}_of": len(clusters)}
    return Counter(counts)


def summarise(counts: Mapping[str, float]) -> dict[str, float]:
    """Shares from 0 to 1. `coref_f` is the CoNLL score, the mean F1 of the three measures."""

    def share(part: str, whole: str) -> float:
        return counts.get(part, 0) / counts[whole] if counts.get(whole) else 0.0

    scores: dict[str, float] = {}
    for group in ("pronoun", "he_she"):
        p, r = share(f"{group}_right", f"{group}_given"), share(f"{group}_found", f"{group}_due")
        scores |= {f"{group}_p": p, f"{group}_r": r, f"{group}_f": f_score(p, r)}
    parts = [
        f_score(share(f"{name}_p", f"{name}_p_of"), share(f"{name}_r", f"{name}_r_of"))
        for name in ("muc", "b3", "ceafe")
    ]
    return {**scores, "coref_f": sum(parts) / 3, "type_acc": share("type_right", "type_given")}


def f_score(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def best_matching(gains: Mapping[tuple[int, int], float]) -> float:
    """The greatest sum of gains with no row or column twice, by the Hungarian method."""
    rows, columns = ({pair[side] for pair in gains} for side in (0, 1))
    row_of, column_of = ({key: i for i, key in enumerate(keys)} for keys in (rows, columns))
    # Spare columns let any row go unmatched. The last one holds the row that is being placed.
    width = len(columns) + len(rows)
    costs = np.zeros((len(rows), width))
    for (row, column), gain in gains.items():
        costs[row_of[row], column_of[column]] = -gain
    owner, row_price, price = np.full(width + 1, -1), np.zeros(len(rows)), np.zeros(width + 1)
    for row in range(len(rows)):
        owner[width], column = row, width
        slack, way, seen = np.full(width, np.inf), np.zeros(width, int), np.zeros(width + 1, bool)
        while owner[column] >= 0:
            seen[column] = True
            reduced = costs[owner[column]] - row_price[owner[column]] - price[:width]
            better = ~seen[:width] & (reduced < slack)
            slack[better], way[better] = reduced[better], column
            column = int(np.where(seen[:width], np.inf, slack).argmin())
            step = slack[column]
            row_price[owner[seen]] += step
            price[seen] -= step
            slack[~seen[:width]] -= step
        while column != width:
            owner[column], column = owner[way[column]], int(way[column])
    taken = np.flatnonzero(owner[:width] >= 0)
    return -float(costs[owner[taken], taken].sum())


def _is_pronoun(tree: Tree, i: int) -> bool:
    return tree.tags[i] == "PRON" or (not tree.tags[i] and pronoun_kind(tree.words[i]) != NOUN)
