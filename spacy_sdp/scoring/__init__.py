"""The measures of the SemEval 2014, 2015 and 2016 semantic dependency tasks."""

from .frames import REPRESENTATIONS, guess_representation
from .sentences import score_sentences, zip_sentences
from .tally import ROOT, TOP_LABEL, Arc, Tally, graph_arcs

__all__ = [
    "REPRESENTATIONS",
    "ROOT",
    "TOP_LABEL",
    "Arc",
    "Tally",
    "graph_arcs",
    "guess_representation",
    "score_sentences",
    "zip_sentences",
]
