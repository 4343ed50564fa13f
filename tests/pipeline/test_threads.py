"""Threads that share a pipeline, as in a web server, get the graphs that one thread gets."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import spacy
import tiny

THREADS = 8
TEXTS = [
    *tiny.GOLD,
    "The cat wants to sing.",
    "Bo chased Mary. Rain fell.",
    "Ann left",
    "A dog fell.",
]
SAVED = sorted(path.parent for path in Path(__file__).parents[1].glob("released/*/*/config.cfg"))


@pytest.fixture(autouse=True)
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


def assert_safe(make, rounds):
    alone = make()
    expected = [alone(text)._.sem_graph for text in TEXTS]
    assert any(graph.nodes for graph in expected)
    for _ in range(rounds):
        nlp, start = make(), threading.Barrier(THREADS)

        def parse(text, nlp=nlp, start=start):
            start.wait()
            return nlp(text)._.sem_graph

        with ThreadPoolExecutor(THREADS) as pool:
            assert list(pool.map(parse, TEXTS)) == expected
        assert [nlp(text)._.sem_graph for text in TEXTS] == expected


def english(*factories, **config):
    nlp = spacy.blank("en")
    for factory in factories:
        nlp.add_pipe(factory, config=config)
    return nlp


@pytest.mark.parametrize("factories", [["sdp_graph"], ["sdp_graph", "sdp_senses"]], ids="+".join)
@pytest.mark.slow
def test_a_new_pipeline(factories):
    assert_safe(lambda: english(*factories), rounds=2)


@pytest.mark.slow
def test_the_bundled_weights_after_saving(tmp_path):
    english("sdp_graph").to_disk(tmp_path)
    assert_safe(lambda: spacy.load(tmp_path), rounds=2)


@pytest.mark.parametrize("folder", SAVED, ids=lambda folder: f"{folder.parent.name}-{folder.name}")
@pytest.mark.slow
def test_a_loaded_pipeline_of_each_component(folder):
    assert_safe(lambda: spacy.load(folder), rounds=2)


def test_a_loaded_transformer(small_transformer, tmp_path):
    nlp = spacy.blank("en")
    encoder = {"@architectures": "spacy_sdp.TransformerEncoder.v1", "name": small_transformer}
    tiny.add_parser(nlp, "sdp_graph", encoder)
    tiny.train(nlp, steps=5).to_disk(tmp_path)
    assert_safe(lambda: spacy.load(tmp_path), rounds=2)


FORK_WHILE_LOADING = """
import os, signal, threading, spacy
nlp = spacy.blank("en")
parser, parent = nlp.add_pipe("sdp_graph"), os.getpid()
loading, forked, load = threading.Event(), threading.Event(), parser.from_data

def slowly(data):
    if os.getpid() == parent:
        loading.set()
        forked.wait()
    load(data)

parser.from_data = slowly
threading.Thread(target=nlp, args=["Rain fell."]).start()
loading.wait()
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(0 if nlp("Rain fell.")._.sem_graph.edges else 1)
forked.set()
raise SystemExit(os.waitpid(child, 0)[1] != 0)
"""


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_during_another_threads_first_call():
    assert subprocess.run([sys.executable, "-c", FORK_WHILE_LOADING]).returncode == 0
