"""Why an item gives no sentence."""

NO_ANALYSIS = "no analysis"
BAD_TOKENS = "no readable tokens"
BAD_MRS = "unreadable MRS"
NOT_TEXT = "formula, code or image for a word"
NO_TOP = "no word for the top"


class Skip(Exception):
    """Raised with one of the causes above. It ends an item, not the profile."""
