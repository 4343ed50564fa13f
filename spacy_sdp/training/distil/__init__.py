"""Teaches a fast parser with the graphs that an accurate one gives to unlabelled text."""
