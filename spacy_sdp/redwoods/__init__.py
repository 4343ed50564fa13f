"""DM graphs from the Redwoods treebank (Ivanova, Oepen, Øvrelid and Flickinger 2012)."""

from .reader import read_profile

__all__ = ["read_profile"]
