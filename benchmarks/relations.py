"""Precision and recall of sdp_events on twelve relations of Re-DocRED's dev documents.

python benchmarks/relations.py $SDP_DATA/relations/redocred-dev.json.gz [--half even|odd]
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from parses import add_cache_option, add_model_options, load_pipeline
from spacy.language import Language
from spacy.tokens import Doc, DocBin

from spacy_sdp.events import read_examples
from spacy_sdp.facts import Argument
from spacy_sdp.formats.files import read_lines

SPOUSE = "P26"
HALVES = {"even": slice(0, None, 2), "odd": slice(1, None, 2), "both": slice(None)}
Triple = tuple[str, int, int]


def parse(nlp: Language, records: list[dict], cache: Path | None) -> list[Doc]:
    """On the documents' own words and sentences."""
    docs = [
        Doc(
            nlp.vocab,
            [word for words in record["sents"] for word in words],
            sent_starts=[i == 0 for words in record["sents"] for i in range(len(words))],
        )
        for record in records
    ]
    if cache and cache.exists():
        parsed = list(DocBin().from_disk(cache).get_docs(nlp.vocab))
        if [doc.text for doc in parsed] != [doc.text for doc in docs]:
            raise SystemExit(f"{cache} holds other documents. Delete it.")
        return parsed
    parsed = list(nlp.pipe(docs))
    if cache:
        DocBin(docs=parsed, store_user_data=True).to_disk(cache)
    return parsed


def found_triples(record: dict, doc: Doc, min_score: float = 0) -> Iterator[Triple]:
    """An argument is the gold entity that holds its head, or else its entity's head."""
    starts = [0, *accumulate(map(len, record["sents"]))]
    holders = {
        starts[mention["sent_id"]] + i: number
        for number, mentions in enumerate(record["vertexSet"])
        for mention in mentions
        for i in range(*mention["pos"])
    }

    def gold_entities(arguments: list[Argument]) -> set[int]:
        heads = (
            a.head if a.head.i in holders or not a.entity else a.entity.head for a in arguments
        )
        return {holders[head.i] for head in heads if head.i in holders}

    for event in (event for event in doc._.sem_events if event.score >= min_score):
        for head in gold_entities(event.slots["head"]):
            for tail in gold_entities(event.slots["tail"]):
                yield event.type, head, tail
                if event.type == SPOUSE:
                    yield event.type, tail, head


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", type=Path)
    parser.add_argument("--examples", type=Path, default=Path(__file__).with_suffix(".yml"))
    parser.add_argument("--half", choices=HALVES, default="both", help="counting from 0")
    parser.add_argument("--min-score", type=float, default=0)
    add_model_options(parser)
    add_cache_option(parser)
    options = parser.parse_args()
    records = json.loads("".join(line for _, line in read_lines(options.documents)))
    records, examples = records[HALVES[options.half]], read_examples(options.examples)
    nlp = load_pipeline(options)
    if "sdp_entities" not in nlp.pipe_names:
        nlp.add_pipe("sdp_entities")
    docs = parse(nlp, records, options.cache)
    component = nlp.add_pipe("sdp_events", config={"examples": examples})
    counts: dict[str, Counter[str]] = {name: Counter() for name in ("gold", "found", "right")}
    for record, doc in zip(records, component.pipe(docs)):
        gold = {(each["r"], each["h"], each["t"]) for each in record["labels"]}
        found = set(found_triples(record, doc, options.min_score))
        for name, triples in zip(counts, (gold, found, gold & found)):
            counts[name].update(triple[0] for triple in triples if triple[0] in examples)
    print("Relation  Gold  Found  Right  Precision  Recall")
    for relation in [*examples, "All"]:
        gold, found, right = (
            c.total() if relation == "All" else c[relation] for c in counts.values()
        )
        shares = f"{100 * right / (found or 1):10.1f} {100 * right / (gold or 1):7.1f}"
        print(f"{relation:8} {gold:5} {found:6} {right:6} {shares}")


if __name__ == "__main__":
    main()
