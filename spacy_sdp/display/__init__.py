"""Pictures and tables of graphs."""

from .pictures import render, render_html

__all__ = ["render", "render_html"]
