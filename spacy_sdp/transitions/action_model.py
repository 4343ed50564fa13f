"""The log-linear action model of Artsymenia, Dounar and Yermakovich (2016), and bootstrapping.

In a template, `.w` is a node's word and `.t` its tag; `lc`, `rc` and `p` are its last left child,
right child and parent. `aside` is the last word that a system set aside.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np

from ..learners.loglinear import LogLinear, Templates, Training
from .context import OUTSIDE_VALUES, PAIRS, STATE_NODES, STATE_VALUES, Context
from .state import N_ACTIONS, Arc
from .system import PENALTIES, Lessons, Scorer, TransitionSystem, join_lessons

_WINDOW = ["s0", "s1", "s2", "i0", "i1", "i2"]
_RELATIVES = ["s0.lc", "s0.rc", "s0.p", "s1.lc", "s1.rc", "s1.p", "i0.lc", "i0.p"]
_SINGLES = [
    *(f"{node}.{attribute}" for node in _WINDOW + _RELATIVES for attribute in "wt"),
    *("s0.n_lc", "s0.n_rc", "s0.n_p", "i0.n_lc", "i0.n_p", "previous"),
    *("arcs(s0,i0)", "arcs(s1,i0)", "d(s0,i0)", "d(s1,s0)"),
]
# The paper names the first three, and leaves the others open.
_COMBINATIONS = """
    i0.w i0.t | s0.w i0.w | s3.t s2.t s1.t i0.t i1.t | s0.w s0.t | s1.w s1.t | i1.w i1.t
    s0.t i0.t | s0.w i0.t | s0.t i0.w | s0.w s0.t i0.t | s0.t i0.w i0.t | i0.t i1.t | i0.w i1.t
    s1.t s0.t | s1.w s0.t | s1.t s0.w | s1.w s0.w | s1.t i0.t | s1.w i0.t | s1.t i0.w
    s0.t i0.t i1.t | s0.t i0.t i1.w | s1.t s0.t i0.t | s2.t s1.t s0.t | i0.t i1.t i2.t
    s1.t s0.t i0.t i1.t | s0.t i0.t i1.t i2.t | s1.t s0.w i0.t | s1.t s0.t i0.w
    s0.t s0.lc.t i0.t | s0.t s0.rc.t i0.t | s0.t s0.p.t i0.t | s0.t i0.t i0.lc.t
    s0.t i0.t i0.p.t | s0.t s0.rc.w i0.t | s0.t s0.lc.w i0.t | s0.t i0.t i0.lc.w
    s1.t s1.lc.t s0.t | s1.t s1.rc.t s0.t | s1.t s0.t s0.lc.t | s1.t s0.t s0.rc.t
    s1.t s1.rc.w s0.t | s1.t s0.t s0.lc.w
    s0.t i0.t d(s0,i0) | s0.w d(s0,i0) | i0.w d(s0,i0) | s1.t s0.t d(s1,s0)
    s0.t s0.n_lc s0.n_rc s0.n_p | s0.w s0.n_rc s0.n_p | i0.t i0.n_lc i0.n_p
    s0.t i0.t s0.n_p i0.n_p | s1.t s0.t s1.n_p s0.n_p | s1.t s1.n_rc s1.n_p i0.t
    s0.t i0.t arcs(s0,i0) | s0.w arcs(s0,i0) | s0.t i0.t previous | s1.t i0.t arcs(s1,i0) previous
    aside.t i0.t | aside.w i0.t | aside.t s0.t i0.t
"""
# Table 1 of Huang and Sagae (2010).
_HUANG_SAGAE = """
    s0.w | s0.t | s0.w s0.t | s1.w | s1.t | s1.w s1.t | i0.w | i0.t | i0.w i0.t
    s0.w s1.w | s0.t s1.t | s0.t i0.t | s0.w s0.t s1.t | s0.t s1.w s1.t | s0.w s1.w s1.t
    s0.w s0.t s1.w | s0.w s0.t s1.w s1.t | s0.t i0.t i1.t | s1.t s0.t i0.t | s0.w i0.t i1.t
    s1.t s0.w i0.t | s1.t s1.lc.t s0.t | s1.t s1.rc.t s0.t | s1.t s0.t s0.rc.t | s1.t s0.t s0.lc.t
    s1.t s1.lc.t s0.w | s1.t s1.rc.t s0.w | s1.t s0.w s0.lc.t | s2.t s1.t s0.t
"""
# Distance, valency and third-order templates, after Zhang and Nivre (2011).
_RICH = """
    s1.t s0.t d(s1,s0) | s1.w d(s1,s0) | s0.w d(s1,s0) | s1.t s0.w d(s1,s0) | s1.w s0.t d(s1,s0)
    s0.t s0.n_lc s0.n_rc | s0.w s0.n_lc s0.n_rc | s1.t s1.n_lc s1.n_rc | s1.w s1.n_lc s1.n_rc
    s1.t s0.t s1.n_rc s0.n_lc | s0.lc.w s0.t | s0.rc.w s0.t | s1.lc.w s1.t | s1.rc.w s1.t
    s1.t s0.t s0.rc.w | s1.t s0.t s0.lc.w | s1.t s1.rc.w s0.t | s1.t s0.t i0.w | i1.w s0.t
    s1.t s0.t i0.t i1.t | s0.t i0.t i1.t i2.t | s2.t s1.t s0.t i0.t | s3.t s2.t s1.t s0.t
"""
# Nivre's parsers look at the two words that an arc would join, their relatives and the next tags.
_NIVRE = {
    "nivre-standard": "s1.w s1.t s0.w s0.t s2.t s1.lc.t s1.rc.t s0.lc.t s0.rc.t i0.w i0.t i1.t",
    "nivre-eager": "s0.w s0.t i0.w i0.t s1.t s0.lc.t s0.rc.t s0.p.t i0.lc.t i1.w i1.t i2.t",
}
DEFAULT_TEMPLATES = "ihs"
TEMPLATES = {
    DEFAULT_TEMPLATES: [*_SINGLES, *Templates.split(_COMBINATIONS)],
    "huang-sagae": Templates.split(_HUANG_SAGAE),
    # All pairs stand in for a quadratic kernel.
    **{
        name: [" ".join(group) for size in (1, 2) for group in combinations(atoms.split(), size)]
        for name, atoms in _NIVRE.items()
    },
}
TEMPLATES["rich"] = list(
    dict.fromkeys(
        [*TEMPLATES["huang-sagae"], *Templates.split(_RICH), *TEMPLATES["nivre-standard"]]
    )
)
_OUTSIDE = """
    label(s0,i0) | label(s1,i0) | label(s1,s0) | s0.role | i0.role | s0.role i0.role
    link(s0,i0) s0.t i0.t | link(s1,s0) s1.t s0.t | link(s0,i0) link(s1,i0) previous
    link(s0,i0) arcs(s0,i0) ahead(s0) back(i0) | link(s1,s0) ahead(s0) ahead(s1)
    ahead(s0) s0.t s0.n_p | back(i0) i0.t i0.n_p
"""
_ATOMS = [*(f"{node}.{attribute}" for attribute in "wt" for node in STATE_NODES), *STATE_VALUES]
_OUTSIDE_ATOMS = [
    *OUTSIDE_VALUES,
    *("label(s0,i0)", "label(s1,i0)", "label(s1,s0)"),
    *(f"{node}.role" for node in STATE_NODES),
]


@cache
def _templates(name: str, with_outside: bool) -> Templates:
    if with_outside:
        return Templates(TEMPLATES[name] + Templates.split(_OUTSIDE), _ATOMS + _OUTSIDE_ATOMS)
    return Templates(TEMPLATES[name], _ATOMS)


def state_features(
    context: Context,
    views: np.ndarray,
    sentences: np.ndarray,
    reverse: bool,
    templates: str = DEFAULT_TEMPLATES,
) -> np.ndarray:
    rows, values = context.describe(views, sentences, reverse)
    atoms = [context.words[rows], context.tags[rows], values]
    if outside := context.outside:
        first, second = rows[:, PAIRS[0]], rows[:, PAIRS[1]]
        atoms += [outside.label(first, second) - outside.label(second, first), outside.roles[rows]]
    return _templates(templates, bool(outside)).hash(atoms)


def train_actions(
    context: Context,
    lessons: Sequence[tuple[int, Lessons]],
    reverse: bool,
    training: Training,
    templates: str = DEFAULT_TEMPLATES,
) -> LogLinear:
    """Each lesson comes with the number of its sentence in `context`."""
    joined, sentences = join_lessons(lessons)
    features = state_features(context, joined.views, sentences, reverse, templates)
    return LogLinear.train(features, joined.actions, N_ACTIONS, training, PENALTIES[joined.valid])


def action_scorer(
    model: LogLinear,
    context: Context,
    reverse: bool,
    numbers: np.ndarray | None = None,
    templates: str = DEFAULT_TEMPLATES,
) -> Scorer:
    """For a search over all sentences of `context`, or over those with the given numbers."""

    def score(views: np.ndarray, sentences: np.ndarray) -> np.ndarray:
        sentences = sentences if numbers is None else numbers[sentences]
        return model.scores(state_features(context, views, sentences, reverse, templates))

    return score


def bootstrap(
    system: TransitionSystem,
    context: Context,
    arcs: Sequence[Sequence[Arc]],
    folds: int,
    training: Training,
    templates: str = DEFAULT_TEMPLATES,
) -> list[list[int]]:
    """For each sentence, the actions of a model that was trained on the other folds."""
    lengths = context.lengths.tolist()
    gold = [(i, system.teach(arcs[i], length)[0]) for i, length in enumerate(lengths)]
    paths: list[list[int]] = [[] for _ in lengths]
    for fold in range(folds):
        others = [(i, lessons) for i, lessons in gold if i % folds != fold]
        model = train_actions(context, others, system.reverse, training, templates)
        held_out = np.arange(fold, len(lengths), folds)
        scorer = action_scorer(model, context, system.reverse, held_out, templates)
        parses = system.search(lengths[fold::folds], scorer)
        paths[fold::folds] = [parse.actions for parse in parses]
    return paths
