"""Which tokens each predication stands on."""

from .mrs import Mrs, Predication
from .tokens import Token

# The grammar's own predicates that a word brings in. The others come from constructions.
_OF_A_WORD = frozenset(
    [
        "pron",
        "recip_pro",
        "neg",
        "person",
        "thing",
        "reason",
        "manner",
        "property",
        "temp",
        "time_n",
        "place_n",
        "abstr_deg",
        "much-many_a",
        "little-few_a",
        "one+more_a",
        "one+less_a",
        "more_comp",
        "comp",
        "comp_equal",
        "superl",
        "ellipsis",
        "ellipsis_ref",
        "ellipsis_expl",
        "interval",
        "interval_p_start",
        "interval_p_end",
        "temp_loc_x",
        "refl_mod",
        "unspec_a",
        "cop_id",
    ]
)
_NEGATIONS = ("n’t", "n't", "not", "nt")


def anchor(mrs: Mrs, tokens: list[Token]) -> dict[Predication, list[int]]:
    """The words of each lexical predication. The last of them carries its edges."""
    words = {}
    for node in mrs.predications:
        lexical = node.pos or node.constant is not None or node.predicate in _OF_A_WORD
        if lexical and not (node.predicate == "pron" and mrs.is_unspoken(node)):
            covered = _covered(node, tokens)
            if covered:
                words[node] = covered
    _split_contractions(words, tokens)
    return words


def _covered(node: Predication, tokens: list[Token]) -> list[int]:
    span = node.start, node.end
    covered = [i for i, token in enumerate(tokens) if token.span == span] or [
        i for i, token in enumerate(tokens) if token.start < node.end and token.end > node.start
    ]
    if node.predicate == "mofy":  # its entry includes the article of "June the first"
        return covered[:1]
    if len(covered) > 1:
        return [i for i in covered if not tokens[i].is_punctuation] or covered[:1]
    return covered


def _split_contractions(words: dict[Predication, list[int]], tokens: list[Token]) -> None:
    """The grammar has "can't" as one word: give the negation to "n't", and the rest to "ca"."""
    contractions = [
        covered
        for node, covered in words.items()
        if node.predicate == "neg"
        and len(covered) == 2
        and tokens[covered[1]].word.lower() in _NEGATIONS
    ]
    for node, covered in words.items():
        if covered in contractions:
            words[node] = covered[1:] if node.predicate == "neg" else covered[:1]
