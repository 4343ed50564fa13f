"""Nothing overlaps: by the layout's own measure on any graph, and as Chromium draws hard cases."""

import html
import json
import os
import random
import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sized_graphs

from spacy_sdp import SemGraph, Sentence
from spacy_sdp.display import render
from spacy_sdp.display.text import pixels

LABELS = ["ARG1", "BV", "_as+well+as_c", "compound", "mPunc"]
MEASURE = """<pre id="boxes"></pre><script>
boxes.textContent = JSON.stringify([...document.querySelectorAll("text")].map(text => {
  const box = text.getBBox();
  return [box.x, box.y, box.x + box.width, box.y + box.height];
}));
</script>"""


def lines(root):
    """The legs and bars of the arcs, as thin boxes."""
    for path in root.iterfind(".//{*}path[@fill='none']"):
        left, y1, y2, *rest = map(float, re.findall(r"-?[\d.]+", path.get("d")))
        yield left - 0.6, min(y1, y2), left + 0.6, max(y1, y2)
        if rest:
            corner, right = rest[2], rest[4] + rest[2]
            yield right - 0.6, y2, right + 0.6, y1
            yield left, y2 - corner - 0.6, right, y2 - corner + 0.6


def touch(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def assert_clear(root, boxes):
    width, height = float(root.get("width")), float(root.get("height"))
    assert all(0 <= x1 <= x2 <= width and 0 <= y1 <= y2 <= height for x1, y1, x2, y2 in boxes)
    assert [pair for pair in combinations(boxes, 2) if touch(*pair)] == []
    assert [(box, line) for line in lines(root) for box in boxes if touch(box, line)] == []
    for kind in (True, False):
        parallel = [line for line in lines(root) if (line[2] - line[0] < 2) == kind]
        assert [pair for pair in combinations(parallel, 2) if touch(*pair)] == []


@given(sized_graphs(labels=st.sampled_from(LABELS), self_loops=True), st.data())
def test_any_graph(sized, data):
    graph, length = sized
    words = [data.draw(st.sampled_from([",", "a", "Wimbledon", "我们"])) for _ in range(length)]
    gold = data.draw(st.sampled_from([graph, SemGraph()]))
    root = ElementTree.fromstring(render(Sentence(words, graph), gold=gold))
    root.remove(root.find("{*}g"))  # The legend.
    boxes = []
    for text in root.iterfind(".//{*}text"):
        x, y, size = float(text.get("x")), float(text.get("y")), float(text.get("font-size", 11))
        half = pixels(text.text, size) / 2
        boxes.append((x - half, y - size, x + half, y + size / 4))
    assert len(boxes) >= length + len(graph.edges) + len(graph.tops)
    assert_clear(root, boxes)


def hard_cases():
    rng = random.Random(0)
    words = rng.choices(
        [
            "I",
            "a",
            ",",
            "the",
            "WWW",
            "committee",
            "Mississippi",
            "100,000",
            "–",
            "Москва",
            "naïve",
        ],
        k=40,
    )
    edges = [(i, min(39, max(0, i + rng.randint(-6, 6))), rng.choice(LABELS)) for i in range(40)]
    senses = {i: rng.choice(["n:x", "v_forward-to:e-i-i"]) for i in range(0, 40, 2)}
    yield Sentence(words, SemGraph(edges, [7, 8], senses), "forty")
    chinese = [(2, 0, "Agt"), (2, 1, "mNeg"), (2, 3, "dCont"), (3, 0, "Agt"), (3, 4, "Lfin")]
    yield Sentence(["我们", "不", "想", "去", "图书馆", "。"], SemGraph(chinese, [2]))
    yield Sentence(list("abcd"), SemGraph([(0, 2, "compound"), (3, 1, "_as+well+as_c")], [1, 2]))
    yield Sentence(["I", "i"], SemGraph([(0, 1, "ARG1"), (1, 0, "compound")], [0]))


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_in_chromium(tmp_path):
    pictures = [render(sentence) for sentence in hard_cases()]
    page = tmp_path / "page.html"
    page.write_text(f'<!DOCTYPE html><meta charset="utf-8">{"".join(pictures)}{MEASURE}', "utf-8")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags.split())]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path}/profile"]
    dom = subprocess.check_output([*command, page.as_uri()], encoding="utf-8", timeout=120)
    boxes = iter(json.loads(html.unescape(re.search('id="boxes">(.*?)</pre>', dom)[1])))
    for root in map(ElementTree.fromstring, pictures):
        assert_clear(root, [next(boxes) for _ in root.iterfind(".//{*}text")])
