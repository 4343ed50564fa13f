"""The lemma and the sense of each word."""

from .mrs import Predication
from .semi import Semi
from .tokens import Token

# An unknown word's predicate has a tag in place of a part of speech: _blorks/nns_u_unknown.
_POS_OF_TAG = {"v": "v", "j": "a", "r": "a"}


def senses(nodes: list[int], words: dict[Predication, list[int]], semi: Semi) -> dict[int, str]:
    main = _main_predications(words)
    return {word: _sense(main[word], semi) for word in nodes}


def lemmas(tokens: list[Token], words: dict[Predication, list[int]]) -> list[str]:
    """The predicate's lemma for verbs, plural nouns and multi-word entries, else the word."""
    found = [t.word if t.tag.startswith("NNP") or t.word == "I" else t.word.lower() for t in tokens]
    # "repaid" has the predicates of "re-" and "pay".
    prefixes = {
        covered[0]: node.lemma.removesuffix("-")
        for node, covered in words.items()
        if _is_prefix(node) and len(covered) == 1
    }
    for i, node in _main_predications(words).items():
        token = tokens[i]
        inflects = node.pos == "v" or (node.pos == "n" and token.tag in ("NNS", "NNPS"))
        if node.predicate in ("named", "named_n"):
            found[i] = token.word
        elif "+" in node.lemma:
            found[i] = node.lemma
        elif inflects and i == words[node][-1] and not token.is_punctuation:
            found[i] = prefixes.get(i, "") + node.lemma
    return found


def _main_predications(words: dict[Predication, list[int]]) -> dict[int, Predication]:
    """Of the predications on each word, the one that names it: "soon", not the time in it."""
    main: dict[int, Predication] = {}
    for node in sorted(words, key=lambda n: (_is_prefix(n), not n.pos, n.constant is None)):
        for word in words[node]:
            main.setdefault(word, node)
    return main


def _sense(node: Predication, semi: Semi) -> str:
    """The predicate without its lemma, then its argument types: `n_of:x-i`, `named:x-c`."""
    if node.sense == "unknown":
        name = _POS_OF_TAG.get(node.lemma.rpartition("/")[2][:1], "n")
    elif node.pos:
        name = node.pos if node.sense in ("", "1") else f"{node.pos}_{node.sense}"
    else:
        name = node.predicate
    used = {"ARG0": node.variable[0]} | {role: v[0] for role, v in node.arguments.items()}
    types = "-".join(semi.argument_types(node.predicate, used))
    return f"{name}:{types}" if node.constant is None else f"{name}:{types}-c"


def _is_prefix(node: Predication) -> bool:
    return node.lemma.endswith("-")
