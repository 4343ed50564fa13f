"""Counts the main facts that break a law of tests/fact_laws.py, in all of `whole`.

PYTHONPATH=tests python benchmarks/laws.py [--aside] [--characters N] [--show N]

The last rows change real sentences, and count those whose main facts then have other predicates,
modalities or core roles.
"""

import argparse
import json
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import fact_laws as laws
import spacy

from spacy_sdp.facts.rules import RULES
from spacy_sdp.formats.files import read_lines
from spacy_sdp.training.corpora import find

# Each replaces the first match in a sentence.
CHANGES = {
    "the main verb denied": (r"^([A-Z][\w ]{1,30} (?:was|were|is|are)) (?!not)", r"\1 not "),
    "another year": (r"\b(1[6-9]|20)\d\d\b", "1987"),
    "an aside": (r"^((?:[A-Z]\w+ ){2})(?=was|is|has)", r"\1(March 4, 1920) "),
}


def documents(aside: bool, characters: int) -> Iterator[str]:
    """Every third document of each file is set aside."""
    for path in sorted(find("whole").iterdir()):
        for number, line in read_lines(path):
            if line and (not aside or number % 3 == 1):
                text = json.loads(line)["text"]
                yield text[: text.find("\n", characters) + 1 or None] if characters else text


def structure(doc) -> list[tuple]:
    main = (fact for fact in doc._.sem_facts if fact.score > 0.5)
    return [(f.lemma, f.kind, f.modality, [r for r in f.roles if r[:3] == "ARG"]) for f in main]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aside", action="store_true", help="only documents that are set aside")
    parser.add_argument("--characters", type=int, default=0, help="so many of each document")
    parser.add_argument("--show", type=int, default=0, help="so many breaches of each law")
    options = parser.parse_args()
    nlp = spacy.blank("en")
    for name in ("sdp_graph", "sdp_roles", "sdp_entities"):
        nlp.add_pipe(name)
    counts, shown, sentences = Counter(), defaultdict(list), set()
    for doc in nlp.pipe(documents(options.aside, options.characters), batch_size=1):
        for fact, broken in laws.breaches(doc):
            if fact.score > 0.5:
                counts.update(["main", *broken, *["broken"] * bool(broken)])
                sentences.add(" ".join(fact.sentence.text.split()))
                for law, what in broken.items():
                    shown[law].append(f"{what}: {fact}")
            else:
                counts["lowered"] += any(RULES[x.name].stage == "law" for x in fact.explain())
    rate = 1000 * counts["broken"] / counts["main"]
    print(f"{counts['broken']} of {counts['main']} main facts break a law: {rate:.2f} in 1,000")
    print(f"The scorer's own laws apply to {counts['lowered']} other facts")
    for law in (each.__name__ for each in laws.LAWS):
        print(f"  {law}: {counts[law]}", *shown[law][: options.show], sep="\n    ")
    for name, (pattern, replacement) in CHANGES.items():
        fitting = sorted(text for text in sentences if re.search(pattern, text))
        texts = random.Random(0).sample(fitting, min(len(fitting), 300))
        changed = (re.sub(pattern, replacement, text, count=1) for text in texts)
        pairs = zip(nlp.pipe(texts), nlp.pipe(changed))
        differ = sum(structure(before) != structure(after) for before, after in pairs)
        print(f"With {name}, the main facts of {differ} of {len(texts)} sentences change")


if __name__ == "__main__":
    main()
