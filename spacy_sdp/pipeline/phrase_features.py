"""What tags and lemmas show of a word's governor and its complements, where there is no parse."""

NOUN, MODIFIER, VERB, PREPOSITION, ADVERB = "N", "M", "V", "P", "R"

# Penn Treebank and Universal Dependencies tags. Any other tag is a kind of its own.
_KINDS = {
    tag: kind
    for kind, tags in {
        NOUN: "NN NNS NNP NNPS PRP NOUN PROPN PRON",
        MODIFIER: "DT PDT PRP$ POS JJ JJR JJS CD $ HYPH DET ADJ NUM",
        VERB: "VB VBD VBG VBN VBP VBZ MD VERB AUX",
        PREPOSITION: "IN TO RP ADP PART SCONJ",
        ADVERB: "RB RBR RBS ADV",
    }.items()
    for tag in tags.split()
}
# Too many to learn one by one.
_NAMES_AND_NUMBERS = frozenset({"NNP", "NNPS", "CD", "PROPN", "NUM"})


def previous_verbs(tags: list[str], lemmas: list[str]) -> list[str]:
    values, verb = [], ""
    for tag, lemma in zip(tags, lemmas):
        values.append(verb)
        if _KINDS.get(tag) == VERB:
            verb = lemma
    return values


def next_nouns(tags: list[str], lemmas: list[str]) -> list[str]:
    """The last word of the noun phrase that follows each word at once, or after adverbs."""
    values = [""] * len(tags)
    noun, after = "", None
    for i in reversed(range(len(tags))):
        values[i] = noun
        kind = _KINDS.get(tags[i])
        if kind not in (NOUN, MODIFIER, ADVERB):
            noun = ""
        elif kind != ADVERB and not _continues(kind, after):
            noun = tags[i] if tags[i] in _NAMES_AND_NUMBERS else lemmas[i]
        after = kind
    return values


def next_phrases(tags: list[str], lemmas: list[str]) -> list[str]:
    """What follows each word: `N to` after `gave` in `gave the book to Ada`.

    A noun phrase or a preposition is shown with the next thing too. Adverbs are passed over.
    """
    values = [""] * len(tags)
    frame, nearest, after = "", "", None
    for i in reversed(range(len(tags))):
        values[i] = frame
        kind = _KINDS.get(tags[i], tags[i])
        if kind == PREPOSITION or (kind in (NOUN, MODIFIER) and not _continues(kind, after)):
            symbol = lemmas[i] if kind == PREPOSITION else NOUN
            frame, nearest = f"{symbol} {nearest}".rstrip(), symbol
        elif kind not in (NOUN, MODIFIER, ADVERB):
            frame = nearest = kind
        after = kind
    return values


def _continues(kind: str | None, after: str | None) -> bool:
    """Whether a noun phrase goes on to the next word. It is modifiers, then nouns."""
    return after == NOUN or kind == after == MODIFIER
