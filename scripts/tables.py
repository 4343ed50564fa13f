"""Prints the scores of trained systems as a table: a row for each graph that one of them writes.

python -m scripts.tables CORPUS RUN...

A run is a folder in training/CORPUS. The pipelines get the files' words, tags and lemmas.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace

import spacy
from spacy.language import Language

from spacy_sdp import Sentence, formats
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.doc.storage import MAIN
from spacy_sdp.scoring import score_sentences
from spacy_sdp.training.corpora import get_corpus, split_path
from spacy_sdp.training.ensembles import BEST

from .running import TRAINING, run_script


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    parser.add_argument("runs", nargs="+", metavar="RUN")
    parser.add_argument("--splits", nargs="+", help="default: all but train")
    parser.add_argument("--measures", nargs="+", default=["LP", "LR", "LF"])
    parser.add_argument("--no-punct", action="store_true", help="leave out edges to punctuation")
    args = parser.parse_args()
    splits = args.splits or [name for name in get_corpus(args.corpus).splits if name != "train"]
    golds = [list(formats.read(split_path(args.corpus, split))) for split in splits]
    columns = [f"{split} {measure}" for split in splits for measure in args.measures]
    print(f"| System | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for run in args.runs:
        nlp = spacy.load(TRAINING / args.corpus / run / BEST)
        rows: dict[str, list[float | None]] = {}
        for gold in golds:
            for key, parsed in _parses(nlp, gold):
                scores = score_sentences(gold, parsed, punct=not args.no_punct)
                if not any(each.graph and each.graph.senses for each in parsed):
                    scores = {**scores, "sense_acc": 0.0}
                rows.setdefault(key, []).extend(map(scores.get, args.measures))
        for key, row in rows.items():
            cells = " | ".join(f"{score:.2f}" if score else "" for score in row)
            print(f"| `{run if key == MAIN else f'{run}: {key}'}` | {cells} |", flush=True)


def _parses(nlp: Language, gold: list[Sentence]) -> Iterator[tuple[str, list[Sentence]]]:
    docs = list(nlp.pipe(sentence_to_doc(nlp.vocab, replace(each, graph=None)) for each in gold))
    for key in docs[0]._.sem_graphs:
        yield key, [replace(each, graph=doc._.sem_graphs[key]) for each, doc in zip(gold, docs)]


if __name__ == "__main__":
    run_script(main)
