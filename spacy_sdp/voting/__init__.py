"""Joins the graphs of several parsers into one."""

from .tuning import tune
from .voter import METHODS, Voter

__all__ = ["METHODS", "Voter", "tune"]
