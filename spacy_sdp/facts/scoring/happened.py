"""How likely a fact is to have happened."""

from ..english.labels import REPORTED
from ..status.standing import Standing
from ..syntax.clauses import Clause
from ..syntax.tree import Tree

# For each standing: the value where `sdp_roles` has none, and the least and most that it may be.
# So the fields agree, though the crowd that taught the model rated half of all denials as true.
_VALUES = {
    "asserted": (0.85, 0.25, 1.0),
    "reported": (0.7, 0.1, 0.9),
    "open": (0.3, 0.1, 0.8),
    "listed": (0.2, 0.1, 0.4),
    "future": (0.1, 0.0, 0.4),
    "doubted": (0.15, 0.0, 0.45),
    "denied": (0.08, 0.08, 0.095),
}
# It brings open facts nearer to denied ones, which the crowd rated much alike.
_POWER = 1.3


def happened(tree: Tree, clause: Clause, standing: Standing, learnt: float | None) -> float:
    prior, least, most = _VALUES[_row(tree, clause, standing)]
    return prior if learnt is None else min(max(learnt**_POWER, least), most)


def _row(tree: Tree, clause: Clause, standing: Standing) -> str:
    if standing.negated:
        return "doubted" if standing.modality else "denied"
    if any(tree.words[i] == "will" for i in (clause.leader or clause).group):
        return "future"
    if standing.modality in (None, REPORTED):
        return standing.modality or "asserted"
    return "listed" if tree.text.item or standing.heading else "open"
