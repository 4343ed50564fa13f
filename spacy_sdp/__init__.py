"""Semantic dependency parsing for spaCy."""

from .errors import FormatError, ModelError, SdpError
from .graph import Edge, SemGraph
from .sentence import Sentence

__all__ = ["Edge", "FormatError", "ModelError", "SdpError", "SemGraph", "Sentence"]
