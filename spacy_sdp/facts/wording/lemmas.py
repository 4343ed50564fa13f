"""The base form of a fact's predicate."""

from ..english.inflection import singular
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.tree import Tree


def lemma_of(tree: Tree, proposition: Proposition) -> str:
    text, word, kind = tree.text, proposition.predicate, proposition.kind
    if kind in (record.POSSESSIVE, record.EVENT):
        return proposition.verb
    if kind in (record.VERB, record.EXISTENCE):
        lemma = text.lemmas[word]
    elif text.is_name(word) and (word or text.tags[word] == "PROPN"):
        lemma = text.forms[word]
    elif text.tags[word] == "ADJ" or kind == record.ADJECTIVE:
        lemma = text.lemmas[word] if tree.words[word].endswith(("er", "st")) else tree.words[word]
    else:
        lemma = singular(tree.words[word])
    first = tree.first_word(word)
    return "".join(tree.words[first:word]) + lemma if tree.words[word - 1] == "-" else lemma
