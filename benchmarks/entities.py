"""How right sdp_entities is on the dev sets of GUM, TNE, GAP and Re-DocRED, and what it costs.

PYTHONPATH=tests python benchmarks/entities.py [gum|tne|gap|types|pairs|facts|time ...]

It needs the folders `coreference` and `relations` in SDP_DATA or assets/.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import json
import time
import tracemalloc
from collections import Counter

import spacy
from name_pairs import joined_pairs
from spacy.tokens import Doc

from spacy_sdp.entities.clusters import clusters_of
from spacy_sdp.entities.measures import f_score
from spacy_sdp.entities.words import HE, NOUN, THEY, pronoun_kind
from spacy_sdp.formats.files import read_lines
from spacy_sdp.training.coref_corpora import read_gap, read_gum, read_tne
from spacy_sdp.training.corpora import find

MAIN_FACT = 0.5
TYPES = {"PER": "person", "ORG": "organization", "LOC": "place"}


def gum(nlp, component) -> None:
    examples = [example for _, example in read_gum(nlp, "dev")]
    docs = list(nlp.pipe(example.predicted for example in examples))
    default = component.min_score
    print("GUM dev: min_score, pronouns P R, he and she P R, CoNLL F1, types")
    for component.min_score in sorted({default, 0.8, 0.9}):
        component.annotate(docs)
        scores = component.score(examples)
        keys = ["pronoun_p", "pronoun_r", "he_she_p", "he_she_r", "coref_f", "type_acc"]
        print(f"{component.min_score:.2f}", *(f"{100 * scores[f'sdp_{k}']:5.1f}" for k in keys))
    component.min_score = default


def gap(nlp, component) -> None:
    """A name is chosen if one of the entity's mentions ends where it does."""
    default, component.min_score = component.min_score, 0.0
    cases, counts = list(read_gap(nlp, "validation")), {"she": Counter(), "he": Counter()}
    for case, doc in zip(cases, nlp.pipe(case.doc for case in cases)):
        entity = doc[case.pronoun]._.sem_entity
        ends = {span.end for span in entity.mentions} if entity else ()
        gender = "he" if pronoun_kind(doc[case.pronoun].text) == HE else "she"
        counts[gender].update((name.end in ends, a) for name, a in zip(case.names, case.answers))
    component.min_score = default
    for name, count in [("all", sum(counts.values(), Counter())), *counts.items()]:
        right = count[True, True]
        p, r = right / (right + count[True, False]), right / (right + count[False, True])
        print(f"GAP validation, {name}: F1 {100 * f_score(p, r):.1f}")


def tne(nlp, component) -> None:
    """Phrases that start with "the" and end in a lower-case word, and the names that they get."""
    examples, counts = list(read_tne(nlp, "dev")), Counter()
    for example, doc in zip(examples, nlp.pipe(example.predicted for example in examples)):
        for chain in clusters_of(example.reference):
            names = [
                s for s in chain if s[-1].text[0].isupper() and pronoun_kind(s[-1].text) == NOUN
            ]
            for span in (s for s in chain if s[0].lower_ == "the" and s[-1].is_lower):
                entity = doc[span.end - 1]._.sem_entity
                head = entity.head.i if entity and entity.named else span.start
                is_right = any(s.start <= head < s.end for s in chain if s != span)
                is_found = not span.start <= head < span.end
                is_due = any(name.start < span.start for name in names)
                counts.update(found=is_found, right=is_found and is_right, due=is_due)
                counts.update(recalled=is_found and is_right and is_due)
    p, r = counts["right"] / counts["found"], counts["recalled"] / counts["due"]
    print(f"TNE dev, descriptions: P {100 * p:.1f} R {100 * r:.1f}")


def types(nlp, component) -> None:
    """Of the people, organizations and places whose last word `sdp_roles` tags as PROPN."""
    path = next(find("relations").glob("*dev*.json*"))
    records, counts = json.loads("".join(line for _, line in read_lines(path))), Counter()
    roles = nlp.add_pipe("sdp_roles", before=component.name)
    docs = (
        Doc(
            nlp.vocab,
            [word for words in record["sents"] for word in words],
            sent_starts=[i == 0 for words in record["sents"] for i in range(len(words))],
        )
        for record in records
    )
    for record, doc in zip(records, nlp.pipe(docs)):
        for mention in (each for vertex in record["vertexSet"] for each in vertex):
            first = sum(map(len, record["sents"][: mention["sent_id"]]))
            last = doc[first + mention["pos"][1] - 1]
            if mention["type"] in TYPES and last.pos_ == "PROPN":
                entity = last._.sem_entity
                counts[bool(entity) and entity.type == TYPES[mention["type"]]] += 1
    nlp.remove_pipe(roles.name)
    print(f"Re-DocRED dev, types: {100 * counts[True] / counts.total():.1f}")


def pairs(nlp, component) -> None:
    for sign, joined in joined_pairs(nlp).items():
        kind = "short forms" if sign == "=" else "look-alike names"
        print(f"Of {len(joined)} {kind}, {sum(joined.values())} are joined. Wrong:")
        print(
            *(f"  {line}" for line, is_one in joined.items() if is_one != (sign == "=")), sep="\n"
        )


def facts(nlp, component) -> None:
    """Each document is given as plain text."""
    texts = [e.text for name, e in read_gum(nlp, "dev") if name.startswith(("bio", "news"))]
    main = [f for doc in nlp.pipe(texts) for f in doc._.sem_facts if f.score > MAIN_FACT]
    written = kept = 0
    for fact in main:
        core = [a.head for role, args in fact.roles.items() if is_core(role) for a in args]
        pronouns = [head for head in core if HE <= pronoun_kind(head.text) <= THEY]
        written += bool(pronouns)
        kept += any(head._.sem_entity is None for head in pronouns)
    print(
        f"Of {len(main)} main facts in GUM's dev biographies and news, {written / len(main):.1%} "
        f"have a third-person pronoun as a core argument, and {kept / len(main):.1%} keep one"
    )


def is_core(role: str) -> bool:
    return role.startswith("ARG") and not role.startswith("ARGM")


def cost(nlp, component) -> None:
    texts = [example.text for _, example in read_gum(nlp, "dev")]
    nlp("Warm up.")
    parser, times = nlp.get_pipe("sdp_graph"), []
    for parts in ([texts[0:9], texts[9:]], [[" ".join(texts)]], [[" ".join(texts * 10)]]):
        parsing = finding = reading = 0.0
        for part in parts:
            docs = [nlp.make_doc(text) for text in part]
            start = time.process_time()
            docs = list(parser.pipe(docs))
            parsed = time.process_time()
            docs = list(component.pipe(docs))
            found = time.process_time()
            if not sum(bool(token._.sem_entity) for doc in docs for token in doc):
                raise SystemExit("The Docs have no entities.")
            parsing, finding = parsing + parsed - start, finding + found - parsed
            reading += time.process_time() - found
        times.append((parsing, finding, reading, sum(len(nlp.make_doc(t)) for t in parts[0])))
    (parsing, finding, _, _), short, long = times
    print(f"sdp_entities takes {finding / parsing:.2f} of sdp_graph's time")
    print(
        f"{long[3]:,} tokens against {short[3]:,}: {long[1] / short[1]:.1f} times the time, with "
        f"the parser {sum(long[:2]) / sum(short[:2]):.1f}, reading {long[2] / short[2]:.1f}"
    )
    peaks = []
    for text in (" ".join(texts[:2]), " ".join(texts[:2] * 10)):
        doc = parser(nlp.make_doc(text))
        tracemalloc.start()
        component(doc)
        peaks.append(tracemalloc.get_traced_memory()[1] / len(doc))
        tracemalloc.stop()
    print(f"Peak bytes a token: {peaks[0]:.0f}, and in ten times the text {peaks[1]:.0f}")


def main() -> None:
    measures = {each.__name__: each for each in (gum, tne, gap, types, pairs, facts)} | {
        "time": cost
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", default=list(measures))
    parser.add_argument("--weights", default="fast")
    parser.add_argument("--after", help="a pipeline to add the components to, as en_core_web_sm")
    arguments = parser.parse_args()
    nlp = spacy.load(arguments.after) if arguments.after else spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"weights": arguments.weights})
    component = nlp.add_pipe("sdp_entities")
    for name in arguments.measures:
        measures[name](nlp, component)


if __name__ == "__main__":
    main()
