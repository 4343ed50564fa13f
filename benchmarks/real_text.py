"""The bundled weights on text as people type it, and how well their scores work as confidences.

python benchmarks/real_text.py TREEBANK [--only VARIANT ...] [--tokens] [--weights NAME]

TREEBANK is a Redwoods profile or another file that records spacing. Except for "gold tokens", and
with --tokens, each sentence goes in as raw text, through spaCy's tokenizer and our own sentence
splitting. The first figure counts all edges of a token that the file cuts otherwise as wrong. For
the second, words that the tokenizer leaves in one token, as in "company´s", are one gold word, and
a word that it parts from its stop, as in "mr.", is one predicted word.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace

import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_sdp import Sentence, formats
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.doc.words import plain


def respelt(sentence: Sentence, change: Callable[[str], str]) -> Sentence:
    return replace(sentence, words=[change(word) for word in sentence.words])


def with_soft_hyphen(word: str) -> str:
    return f"{word[:3]}\u00ad{word[3:]}" if len(word) > 5 and word.isalpha() else word


def without_final_stop(sentence: Sentence) -> Sentence:
    if sentence.words[-1] not in ".?!" or len(sentence) - 1 in sentence.graph.nodes:
        return sentence
    return Sentence(sentence.words[:-1], sentence.graph, spaces=sentence.spaces[:-1])


def followed_by(sentence: Sentence, word: str) -> Sentence:
    spaces = [*sentence.spaces[:-1], True, False]
    return Sentence([*sentence.words, word], sentence.graph, spaces=spaces)


VARIANTS: dict[str, Callable[[Sentence], Sentence]] = {
    "gold tokens": lambda s: s,
    "raw text": lambda s: s,
    "ASCII": lambda s: respelt(s, plain),
    "lower case": lambda s: respelt(s, str.lower),
    "capitals": lambda s: respelt(s, str.upper),
    "title case": lambda s: respelt(s, str.capitalize),
    "no apostrophes": lambda s: respelt(s, lambda word: word.replace("’", "") or word),
    "acute accents for apostrophes": lambda s: respelt(s, lambda word: word.replace("’", "´")),
    "soft hyphens": lambda s: respelt(s, with_soft_hyphen),
    "no final stop": without_final_stop,
    "emoji for the stop": lambda s: followed_by(without_final_stop(s), "🎉"),
    "URL for the stop": lambda s: followed_by(without_final_stop(s), "https://example.com/a?b=1"),
}


def merged(example: Example) -> Example:
    """Both graphs on the predicted tokens, without the edges inside a token."""
    predicted, gold = example.predicted.copy(), example.predicted.copy()
    token_at = {token.idx + i: token.i for token in predicted for i in range(len(token))}
    last = {w.i: w.idx + len(w.text.removesuffix(".") or ".") - 1 for w in example.reference}
    gold._.sem_graph = example.reference._.sem_graph.renumber(
        {i: token_at[end] for i, end in last.items() if end in token_at}
    )
    graph = predicted._.sem_graph
    predicted._.sem_graph = graph.replace(edges=[e for e in graph.edges if e.head != e.dep])
    return Example(predicted, gold)


def print_calibration(examples: list[Example]) -> None:
    judged = []
    for example in examples:
        gold = set(example.reference._.sem_graph.edges)
        judged += [(edge.score, edge in gold) for edge in example.predicted._.sem_graph.edges]
    for low, high in [(0.9, 2), (0.7, 0.9), (0.5, 0.7), (0, 0.5)]:
        right = [is_right for score, is_right in judged if low <= score < high]
        print(
            f"  score {low} to {min(high, 1)}: {len(right) / len(judged):5.1%} of edges, "
            f"{sum(right) / max(len(right), 1):5.1%} right"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("--only", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.add_argument("--tokens", action="store_true", help="keep the file's tokens")
    parser.add_argument("--model")
    parser.add_argument("--weights", default="fast")
    args = parser.parse_args()
    nlp = spacy.load(args.model) if args.model else spacy.blank("en")
    if not args.model:
        nlp.add_pipe("sdp_graph", config={"weights": args.weights})
    component = nlp.get_pipe("sdp_graph")
    sentences = list(formats.read(args.treebank))
    for name in args.only:
        variants = list(map(VARIANTS[name], sentences))
        golds = [sentence_to_doc(nlp.vocab, sentence) for sentence in variants]
        inputs: list[Doc | str] = [gold.text for gold in golds]
        if name == "gold tokens" or args.tokens:
            inputs = [sentence_to_doc(nlp.vocab, replace(s, graph=None)) for s in variants]
        examples = [Example(doc, gold) for doc, gold in zip(nlp.pipe(inputs), golds)]
        views = [examples] if isinstance(inputs[0], Doc) else [examples, map(merged, examples)]
        scores = [100 * component.score(list(view))["sdp_lf"] for view in views]
        print(f"{name:30} LF", *(f"{score:.2f}" for score in scores), flush=True)
        if name == "gold tokens":
            print_calibration(examples)


if __name__ == "__main__":
    main()
