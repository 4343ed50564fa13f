"""Semantic dependency parsing for spaCy. Importing it registers the Doc extensions."""

from .doc import extensions as _extensions  # noqa: F401
from .errors import FormatError, ModelError, SdpError
from .graph import Edge, SemGraph
from .sentence import Sentence

__all__ = ["Edge", "FormatError", "ModelError", "SdpError", "SemGraph", "Sentence"]
