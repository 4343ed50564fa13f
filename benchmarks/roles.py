"""Roles, rolesets, tags, lemmas and factuality on EWT's dev sentences, on their own tokens.

python benchmarks/roles.py fast|accurate|FOLDER
"""

import argparse

import spacy

from spacy_sdp.training.role_corpus import as_examples, role_docs


def scores(name):
    if name in ("fast", "accurate"):
        nlp = spacy.blank("en")
        nlp.add_pipe("sdp_graph", config={"weights": name})
        nlp.add_pipe("sdp_roles")
    else:
        nlp = spacy.load(name)
    examples = as_examples(role_docs(nlp.vocab, "dev"))
    for example, doc in zip(examples, nlp.pipe(example.predicted for example in examples)):
        example.predicted = doc
    return nlp.get_pipe("sdp_roles").score(examples)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", nargs="?", default="fast")
    for measure, value in scores(parser.parse_args().weights).items():
        if value is not None:
            print(f"{measure:14}{100 * value:6.2f}")
