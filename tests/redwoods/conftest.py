"""Tiny profiles, with sentences and MRSs written for these tests."""

import gzip
import re

import pytest

RELATIONS = """\
item:
  i-id :integer :key
  i-input :string

parse:
  parse-id :integer :key
  i-id :integer :key
  p-input :string

result:
  parse-id :integer :key
  result-id :integer
  mrs :string

preference:
  parse-id :integer :key
  t-version :integer
  result-id :integer
"""


def spell_out(text, tokens, predications):
    """The `p-input` and `mrs` fields of an item.

    A token is `form`, `form|tag` or `form|tag|text that it covers`. Predications are parted by
    semicolons: `predicate first[-last] label ARG0 ROLE=value ...`, where `first` and `last`
    count tokens. The top is the label h1.
    """
    spans, lattice = [], []
    for i, token in enumerate(tokens.split()):
        form, tag, source = (*token.split("|"), "", "")[:3]
        start = text.index(source or form, spans[-1][1] if spans else 0)
        spans.append((start, start + len(source or form)))
        link = "<{}:{}>".format(*spans[-1])
        lattice.append(
            f'({i + 1}, {i}, {i + 1}, {link}, 1, "{form}", 0, "null", "{tag or "NN"}" 1.0)'
        )
    rels = []
    for predication in predications.split(";"):
        predicate, covered, label, variable, *roles = predication.split()
        first, _, last = covered.partition("-")
        link = f"<{spans[int(first)][0]}:{spans[int(last or first)][1]}>"
        variable = re.sub(r"(.)(\d+)\.(\w+)=(\w+)", r"\1\2 [ \1 \3: \4 ]", variable)
        arguments = " ".join(role.replace("=", ": ") for role in roles)
        rels.append(f"[ {predicate}{link} LBL: {label} ARG0: {variable} {arguments} ]")
    mrs = f"[ LTOP: h0 INDEX: e2 RELS: < {' '.join(rels)} > HCONS: < h0 qeq h1 > ]"
    return " ".join(lattice), mrs


@pytest.fixture
def make_profile(tmp_path, monkeypatch):
    """Write items, each `(text, tokens, predications)` or only a text, as a profile."""
    pytest.importorskip("delphin")
    monkeypatch.delenv("SDP_DATA", raising=False)

    def make(*items, compress=False):
        folder = tmp_path / "tsdb" / "gold" / "tiny"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "relations").write_text(RELATIONS)
        tables = {"item": "", "parse": "", "result": ""}
        for i, item in enumerate(items, 1):
            analysed = not isinstance(item, str)
            lattice, mrs = spell_out(*item) if analysed else ("", "")
            text = item[0] if analysed else item
            tables["item"] += f"{i}@" + text.replace("\\", "\\\\") + "\n"
            tables["parse"] += f"{i}0@{i}@{lattice}\n"
            tables["result"] += f"{i}0@0@{mrs}\n" if analysed else ""
        for name, rows in tables.items():
            data = rows.encode()
            path = folder / (f"{name}.gz" if compress else name)
            path.write_bytes(gzip.compress(data) if compress else data)
        return folder

    return make
