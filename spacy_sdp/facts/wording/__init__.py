"""The last stage: strings."""
