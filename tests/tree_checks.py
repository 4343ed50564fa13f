"""Plain definitions to check trees against. The head -1 is the root, left of the first word."""

from itertools import combinations


def is_tree(heads):
    reached = {-1}
    for word in range(len(heads)):
        path = set()
        while word not in reached:
            if word in path or not 0 <= word < len(heads):
                return False
            path.add(word)
            word = heads[word]
        reached |= path
    return True


def is_projective(heads):
    arcs = sorted(sorted(arc) for arc in enumerate(heads))
    return not any(a < c < b < d for (a, b), (c, d) in combinations(arcs, 2))
