"""Trains the bundled weights of sdp_entities, and writes them. The accurate ones teach the fast.

python -m scripts.entities accurate|fast [--seed N] [--trial N] [--new-words]

It needs PyTorch, Faker, and the folders `coreference`, `whole` and `text` in SDP_DATA or assets/.
Checkpoints and labels are kept in training/entities, where a stopped run goes on.
"""

import argparse
from typing import Any

import spacy
from spacy.language import Language

from .bundled.bundling import bundle
from .bundled.entities import student, teacher
from .bundled.entities.lessons import SOURCES, read_lessons
from .running import TRAINING, run_script


def pipeline(weights: str) -> tuple[Language, Any]:
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config={"weights": weights})
    component: Any = nlp.add_pipe("sdp_entities")
    return nlp, component


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", choices=["accurate", "fast"])
    parser.add_argument("--trial", type=int, default=0, help="so many documents of each corpus")
    parser.add_argument("--new-words", action="store_true", help="make the word table anew")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    folder = TRAINING / (f"entities-trial-{arguments.trial}" if arguments.trial else "entities")
    # The teacher has its own vectors, and the fast parser's graphs serve it as well.
    (nlp, fast), (_, accurate) = pipelines = pipeline("fast"), pipeline("accurate")
    fast.link.adopt()
    lessons = [
        lesson
        for source in SOURCES
        for lesson in read_lessons(nlp, fast.link, source, folder, arguments.trial)
    ]
    if arguments.weights == "accurate":
        accurate.link.adopt()
        teacher.train_teacher(accurate, lessons, folder, arguments.seed, arguments.new_words)
        teacher.finish_teacher(accurate, lessons, folder)
    else:
        accurate.require_weights()
        teacher.add_vectors(accurate, [x for x in lessons if x.source in student.TAUGHT], folder)
        student.train_student(fast, accurate.model, lessons, arguments.seed)
    path = bundle(pipelines[arguments.weights == "accurate"][1])
    print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    run_script(main)
