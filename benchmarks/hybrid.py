"""The bundled parsers and their votes: LF, and time as a ratio to sdp_graph's.

python benchmarks/hybrid.py corpus/redwoods/wsj21.sdp

Time is taken twice: with a Doc for each tokenized sentence, and on texts of 20 sentences.
"""

import argparse
from dataclasses import replace

import fair
import spacy
from spacy.tokens import Doc

from spacy_sdp import formats
from spacy_sdp.scoring import score_sentences

PARSERS = ["sdp_graph", "sdp_transition", "sdp_rules"]


def pipeline(*members, senses=False):
    """A member is a factory, or the name of sdp_graph's weights."""
    nlp = spacy.blank("en")
    for name in members:
        config = {"graph_key": name} if members[1:] else {}
        if name in PARSERS:
            nlp.add_pipe(name, config=config)
        else:
            nlp.add_pipe("sdp_graph", name, config={**config, "weights": name})
    if members[1:]:
        nlp.add_pipe("sdp_voter")
    if senses:
        nlp.add_pipe("sdp_senses")
    return nlp


def parser_of(nlp):
    def parse(sentences):
        starts = ([True] + [False] * (len(each.words) - 1) for each in sentences)
        docs = (Doc(nlp.vocab, list(s.words), sent_starts=at) for s, at in zip(sentences, starts))
        return [replace(s, graph=doc._.sem_graph) for s, doc in zip(sentences, nlp.pipe(docs))]

    return parse


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold")
    parser.add_argument("--accurate", action="store_true", help="also vote with those weights")
    parser.add_argument("--passes", type=int, default=3)
    args = parser.parse_args()
    gold = list(formats.read(args.gold))
    pipelines = {name: pipeline(name) for name in PARSERS}
    pipelines["the three, voted"] = pipeline(*PARSERS)
    pipelines["with sdp_senses"] = pipeline(*PARSERS, senses=True)
    if args.accurate:
        pipelines["accurate"] = pipeline("accurate")
        pipelines["fast and accurate, voted"] = pipeline("fast", "accurate")
    sides = {name: parser_of(nlp) for name, nlp in pipelines.items()}
    scores = {name: score_sentences(gold, parse(gold)) for name, parse in sides.items()}
    lines = [" ".join(sentence.words) for sentence in gold]
    texts = [" ".join(lines[at : at + 20]) for at in range(0, len(lines), 20)]
    on_text = {name: lambda each, n=nlp: list(n.pipe(each)) for name, nlp in pipelines.items()}
    times = [fair.take_turns(s, [t], args.passes) for s, t in [(sides, gold), (on_text, texts)]]
    print("| Pipeline | LP | LR | LF | Time: sentences | Documents |\n|---|--:|--:|--:|--:|--:|")
    for name, score in scores.items():
        cells = " | ".join(f"{score[measure]:.2f}" for measure in ("LP", "LR", "LF"))
        ratios = " | ".join(fair.ratio(each[name], each["sdp_graph"]) for each in times)
        print(f"| {name} | {cells} | {ratios} |")


if __name__ == "__main__":
    fair.restart_in_fair_environment()
    main()
