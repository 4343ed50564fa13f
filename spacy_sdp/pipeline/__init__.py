"""spaCy components and the functions that configs name."""
