"""Finds the first rule that matches each example, without trying the rules one by one."""

from typing import NamedTuple

import numpy as np

ANY = -1
"""In a pattern, a feature that the rule ignores. In an example, a value that no rule names."""


def pair_keys(high: np.ndarray, low: np.ndarray) -> np.ndarray:
    """One sortable integer for each pair of non-negative 32-bit integers."""
    return (high.astype(np.int64) << 32) | low


def find_sorted(keys: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which of `wanted` are among the sorted `keys`, and where they are in `keys`."""
    places = np.searchsorted(keys, wanted)
    found = np.flatnonzero(keys.take(places, mode="clip") == wanted)
    return found, places[found]


class _Branches(NamedTuple):
    """The trie's branches on one feature. Branch `i` leads to node `len(best_below) + i`."""

    feature: int
    keys: np.ndarray  # (node, value), sorted
    best_below: np.ndarray  # for each earlier node, the first rule down any of its branches


class RuleIndex:
    """A trie of patterns[rule, feature], which a whole batch walks one feature at a time.

    An example leaves a branch alone when no rule below could beat the one that it has, so the
    search is quickest with the most telling feature first.
    """

    def __init__(self, patterns: np.ndarray) -> None:
        self._n_rules = len(patterns)
        self._branches = []
        node_of_rule = np.zeros(self._n_rules, np.int64)
        n_nodes = 1
        for feature, values in enumerate(patterns.T):
            rules = np.flatnonzero(values != ANY)
            if len(rules):
                parents = node_of_rule[rules]
                keys, children = np.unique(pair_keys(parents, values[rules]), return_inverse=True)
                best_below = self._first_rules(n_nodes, parents, rules)
                self._branches.append(_Branches(feature, keys, best_below))
                node_of_rule[rules] = n_nodes + children
                n_nodes += len(keys)
        self._rule_at = self._first_rules(n_nodes, node_of_rule, np.arange(self._n_rules))

    def _first_rules(self, n_nodes: int, nodes: np.ndarray, rules: np.ndarray) -> np.ndarray:
        first = np.full(n_nodes, self._n_rules)
        np.minimum.at(first, nodes, rules)
        return first

    def match(self, codes: np.ndarray, batch_size: int = 4096) -> np.ndarray:
        """For codes[feature, example], the first matching rule of each example, or -1."""
        best = np.empty(codes.shape[1], np.int64)
        for start in range(0, len(best), batch_size):
            best[start : start + batch_size] = self._walk(codes[:, start : start + batch_size])[0]
        return np.where(best < self._n_rules, best, -1)

    def all_matches(self, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of an example and a matching rule, by example. Of equal patterns, the first."""
        _, examples, nodes = self._walk(codes, prune=False)
        matches = np.flatnonzero(self._rule_at[nodes] < self._n_rules)
        matches = matches[np.argsort(examples[matches], kind="stable")]
        return examples[matches], self._rule_at[nodes[matches]]

    def _walk(self, codes: np.ndarray, prune: bool = True) -> tuple[np.ndarray, ...]:
        """Each example's first rule, and the pairs of an example and a node that it reached."""
        examples = np.arange(codes.shape[1])
        nodes = np.zeros_like(examples)
        best = self._rule_at[nodes]
        for feature, keys, best_below in self._branches:
            hopeful = np.flatnonzero(
                best_below[nodes] < (best[examples] if prune else self._n_rules)
            )
            walkers = examples[hopeful]
            # ANY gives the key -1, which no branch has.
            found, branches = find_sorted(keys, pair_keys(nodes[hopeful], codes[feature][walkers]))
            walkers, children = walkers[found], len(best_below) + branches
            np.minimum.at(best, walkers, self._rule_at[children])
            examples = np.concatenate([examples, walkers])
            nodes = np.concatenate([nodes, children])
        return best, examples, nodes
