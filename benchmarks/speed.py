"""Raw text to graphs and to triples, beside a trained spaCy pipeline, and where our time goes.

python benchmarks/speed.py TREEBANK RIVAL [--limit SENTENCES] [--passes N] [--float32]

TREEBANK is a Redwoods profile or another file that records spacing. Its text is parsed in
paragraphs of ten sentences, and at one sentence a Doc. RIVAL is the name or path of a pipeline
such as en_core_web_sm. Graphs are compared with its `tok2vec` and `parser`, and triples with all
of it. Times are CPU time on one thread. The sides take turns, and each turn's best pass counts.
"""

import fair

if __name__ == "__main__":
    fair.restart_in_fair_environment()

import argparse
import gc
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

import spacy
from spacy.language import Language
from spacy.util import minibatch

from spacy_sdp import formats
from spacy_sdp.doc.sentences import sentence_to_doc

FIRST_GRAPH = """
import spacy, time
start = time.process_time()
nlp = spacy.blank("en")
nlp.add_pipe("sdp_graph")
assert nlp("Mary wants to sing.")._.sem_graph.edges
print(time.process_time() - start)
"""

Work = Callable[[list[str]], object]


def english(*followers: str, **config: Any) -> Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config=config)
    for name in followers:
        nlp.add_pipe(name)
    return nlp


def piped(nlp: Language, texts: list[str]) -> object:
    return list(nlp.pipe(texts))


def called(nlp: Language, texts: list[str]) -> object:
    return list(map(nlp, texts))


def triples(nlp: Language, texts: list[str]) -> object:
    return [
        (fact.triples(resolve=True), fact.negated, fact.modality, fact.deontic, fact.score)
        for doc in nlp.pipe(texts)
        for fact in doc._.sem_facts
    ]


def compare(title: str, sides: dict[str, Work], turns: list[list[str]], passes: int) -> None:
    """The first side is the rival."""
    tokenizer = spacy.blank("en").tokenizer
    words = sum(len(tokenizer(text)) for turn in turns for text in turn)
    for work in sides.values():
        work(["It warms up."])
    gc.collect()
    best = dict.fromkeys(sides, 0.0)
    for turn in turns:
        for name, times in fair.take_turns(sides, [turn], passes).items():
            best[name] += min(times)
    print(f"{title}, {words:,} words")
    rival = next(iter(best.values()))
    for name, took in best.items():
        print(f"  {name:26} {words / took:7,.0f} words/s  {rival / took:.2f}")


def stages(texts: list[str]) -> dict[str, float]:
    """Seconds in each stage, without those of the stages inside it."""
    nlp = english()
    list(nlp.pipe(texts))
    gc.collect()
    parser: Any = nlp.get_pipe("sdp_graph")
    spent: dict[str, float] = defaultdict(float)
    running = ["tokenizer and the rest"]

    def watch(owner: Any, attribute: str, stage: str) -> None:
        function = getattr(owner, attribute)

        def timed(*args: Any, **kwargs: Any) -> Any:
            running.append(stage)
            start = time.process_time()
            result = function(*args, **kwargs)
            took = time.process_time() - start
            spent[running.pop()] += took
            spent[running[-1]] -= took
            return result

        setattr(owner, attribute, timed)

    watch(parser, "read", "sentences and reading")
    watch(parser.int8_network(), "_run_lstms", "LSTM")
    watch(parser.int8_network(), "project", "scorers")
    for scorer in parser.model.layers[1:]:
        watch(scorer, "_func", "scorers")
    watch(parser, "parse", "decoding and joining")
    watch(parser, "set_annotations", "writing to the Doc")
    total = fair.seconds(lambda: list(nlp.pipe(texts)))
    spent[running[0]] += total
    return dict(spent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank")
    parser.add_argument("rival")
    parser.add_argument("--limit", type=int)
    parser.add_argument("--passes", type=int, default=5)
    parser.add_argument("--float32", action="store_true")
    args = parser.parse_args()
    vocab, read = spacy.Vocab(), islice(formats.read(args.treebank), args.limit)
    sentences = [sentence_to_doc(vocab, sentence).text.strip() for sentence in read]
    paragraphs = list(map(" ".join, minibatch(sentences, 10)))

    parsers = {
        "its tok2vec and parser": spacy.load(args.rival, enable=["tok2vec", "parser"]),
        "graphs": english(),
    }
    if args.float32:
        parsers["graphs in float32"] = english(precision="float32")
    in_batches: dict[str, Work] = {name: partial(piped, nlp) for name, nlp in parsers.items()}
    one_by_one: dict[str, Work] = {name: partial(called, nlp) for name, nlp in parsers.items()}
    full = english("sdp_roles", "sdp_entities")
    whole: dict[str, Work] = {
        "its whole pipeline": partial(piped, spacy.load(args.rival)),
        "graphs and roles": partial(piped, english("sdp_roles")),
        "graphs, roles and entities": partial(piped, full),
        "triples": partial(triples, full),
    }
    turns = list(minibatch(paragraphs, 20))
    compare("Text to graphs, in paragraphs", in_batches, turns, args.passes)
    compare("One sentence a Doc", one_by_one, list(minibatch(sentences[:200], 25)), args.passes)
    compare("Text to triples with names, status and scores", whole, turns, args.passes)

    spent = stages(paragraphs)
    print("Graphs in paragraphs")
    for stage, took in sorted(spent.items(), key=lambda item: -item[1]):
        print(f"  {stage:24} {took / sum(spent.values()):4.0%}")
    first = subprocess.run([sys.executable, "-c", FIRST_GRAPH], check=True, capture_output=True)
    print(f"The first graph comes {float(first.stdout):.2f} s after `import spacy`.")


if __name__ == "__main__":
    main()
