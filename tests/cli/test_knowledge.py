import csv
import json
import os
from pathlib import Path

import pytest

from spacy_sdp import SdpError
from spacy_sdp.knowledge import build_graph, write_graph

networkx = pytest.importorskip("networkx", reason="needs the extra `networkx`")

TEXTS = {
    "a.txt": "Ann Berg founded Acme in 1994.\n\nShe did not sell the firm.",
    "b.txt": "Bo Lind bought Acme. The press said that Ann Berg sued Bo Lind.",
}


@pytest.fixture
def graph_of(run):
    def make(texts=TEXTS, options=""):
        for name, text in texts.items():
            Path(name).write_text(text, "utf-8")
        assert run(f"knowledge {' '.join(texts)} -o out.graphml {options}") == 0
        return networkx.read_graphml("out.graphml", force_multigraph=True)

    return make


def edges(graph, lemma=None):
    names = dict(graph.nodes(data="name"))
    found = [(names[a], names[b], data) for a, b, data in graph.edges(data=True)]
    return [edge for edge in found if lemma is None or edge[2]["lemma"] == lemma]


def count(graph, name):
    return [each for _, each in graph.nodes(data="name")].count(name)


def test_a_name_is_one_node_and_an_edge_has_its_source(graph_of):
    graph = graph_of()
    assert [count(graph, name) for name in ("Ann Berg", "Acme", "She", "the firm")] == [1, 1, 0, 0]
    assert {"name": "Acme", "type": "organization"} in dict(graph.nodes(data=True)).values()
    [(subject, object, data)] = edges(graph, "sell")
    assert (subject, object) == ("Ann Berg", "Acme")
    assert (data["file"], data["text_id"], data["line"]) == ("a.txt", "a.txt:2", 3)
    assert data["sentence"] == "She did not sell the firm." and 0 < data["score"] <= 1
    for part, words in ("subject", "She"), ("object", "the firm"):
        span = slice(data[f"{part}_start_char"], data[f"{part}_end_char"])
        assert data["sentence"][span] == data[f"{part}_text"] == words
    [founded] = [data for _, object, data in edges(graph, "found") if object == "Acme"]
    assert founded["asserted"] is True and "1994" in founded["time"]


def test_a_denied_or_reported_edge_never_looks_asserted(graph_of):
    graph = graph_of(TEXTS | {"c.txt": "The board hired Ann Berg but not Bo Lind."})
    [(_, _, sold)], [(_, _, sued)] = edges(graph, "sell"), edges(graph, "sue")
    assert (sold["asserted"], sold["status"], sold["negated"]) == (False, "denied", True)
    assert (sued["asserted"], sued["label"]) == (False, "sued [reported]")
    assert sued["said_by"] == "The press"
    assert [who for _, who, data in edges(graph, "hire") if data["asserted"]] == ["Ann Berg"]
    kept = edges(graph_of(options="--asserted"))
    assert kept and all(data["asserted"] for _, _, data in kept)


def test_an_edges_type_shows_its_direction_role_and_status(graph_of):
    text = "Acme was founded by Ann Berg in 1994. Bo Lind is a doctor. He must not sell the shop."
    found = {(a, data["edge_type"], b) for a, b, data in edges(graph_of({"a.txt": text}))}
    assert found == {
        ("Acme", "BE_FOUND_BY", "Ann Berg"),
        ("Acme", "BE_FOUND_IN", "1994"),
        ("Bo Lind", "BE", "a doctor"),
        ("He", "PROHIBITION_SELL", "the shop"),
    }


def test_a_choice_is_no_edge_of_its_first_name(graph_of):
    graph = graph_of({"a.txt": "Ann Berg or Bo Lind bought Acme."})
    assert [who for who, _, data in edges(graph, "buy") if data["asserted"]] in (
        [],
        ["Ann Berg or Bo Lind"],
    )
    assert edges(graph, "buy")


@pytest.mark.parametrize("name", ["Berg", "Dr. Berg", "the Company", "the firm"])
@pytest.mark.parametrize("as_records", [False, True])
def test_a_surname_or_description_is_a_node_of_one_document(graph_of, name, as_records):
    text = f"However, {name} bought a car.\n\nHowever, {name} sold a house."
    twice = f"{json.dumps({'id': 1, 'text': text})}\n" * 2
    graph = graph_of({"a.jsonl": twice} if as_records else {"a.txt": text, "b.txt": text})
    assert sorted(degree for _, degree in graph.out_degree if degree) == [2, 2]
    assert count(graph, "a car") == 2


def test_unresolved_pronouns_stay_apart_and_no_fact_is_lost_in_silence(graph_of, capsys):
    graph = graph_of({"a.txt": "He bought a car. He sang. Close the door."})
    assert count(graph, "He") == 2 and [edge[1] for edge in edges(graph, "sing")] == ["sang"]
    assert "facts without a subject, such as commands: 1" in capsys.readouterr().err


def test_each_format_engine_and_python_give_the_same_graph(graph_of, run, named_pipeline, fake_ray):
    odd = {"c.txt": 'Ann Berg sold "R&D <b>\x08 Co", for €5.'}
    graph = graph_of(TEXTS | odd)
    sources = "a.txt b.txt c.txt"
    assert run(f"knowledge {sources} -o ray.graphml --engine ray --shard-size 10") == 0
    assert run(f"knowledge {sources} -o out.jsonl") == run(f"knowledge {sources} -o out.csv") == 0
    write_graph(named_pipeline.pipe((TEXTS | odd).values()), "python.graphml")
    pairs = [(text, name) for name, text in (TEXTS | odd).items()]
    built = build_graph(named_pipeline.pipe(pairs, as_tuples=True))
    assert {data["file"] for _, _, data in edges(built)} == set(sources.split())

    def links(graph):
        return sorted((a, b, data["lemma"]) for a, b, data in graph.edges(data=True))

    for other in built, *map(networkx.read_graphml, ["ray.graphml", "python.graphml"]):
        assert links(other) == links(graph)
    lines = [json.loads(line) for line in Path("out.jsonl").read_text("utf-8").splitlines()]
    found = [(e["source"], e["target"], e["lemma"]) for e in lines if e["element"] == "edge"]
    assert sorted(found) == links(graph)
    with open("out.edges.csv", encoding="utf-8", newline="") as stream:
        table = list(csv.DictReader(stream))
    assert sorted((e[":START_ID"], e[":END_ID"], e["lemma"]) for e in table) == links(graph)
    assert {"FOUND", "DENIED_SELL", "REPORTED_SUE"} <= {row[":TYPE"] for row in table}


@pytest.mark.slow
def test_a_graph_database_answers_a_question(graph_of, run):
    ladybug = pytest.importorskip("ladybug", reason="needs the extra `test`")
    graph = graph_of(TEXTS | {"c.txt": 'Bo Lind sold "the old,\nred car".'})
    assert run("knowledge a.txt b.txt c.txt -o graph") == 0

    def columns(name):
        """The schema, from a header in Neo4j's form."""
        header = Path("graph", name).read_text("utf-8").partition("\n")[0].split(",")
        types = {"boolean": "BOOLEAN", "long": "INT64", "double": "DOUBLE"}
        cells = [cell.partition(":") for cell in header]
        return [
            f"`{name or '_' + kind.lower() + '_'}` {types.get(kind, 'STRING')}"
            for name, _, kind in cells
        ]

    with ladybug.Connection(ladybug.Database(buffer_pool_size=2**27, max_db_size=2**30)) as db:
        db.execute(f"CREATE NODE TABLE Node({', '.join(columns('nodes.csv'))}, PRIMARY KEY (id))")
        db.execute(
            f"CREATE REL TABLE Edge(FROM Node TO Node, {', '.join(columns('edges.csv')[2:])})"
        )
        for table in ("Node", "Edge"):
            db.execute(f"COPY {table} FROM 'graph/{table.lower()}s.csv' (header=true, escape='\"')")
        assert db.execute("MATCH ()-[e]->() RETURN count(e)").get_all() == [[len(graph.edges)]]
        who_bought_her_firm = """
            MATCH (:Node {name: 'Ann Berg'})-[f {lemma: 'found'}]->(firm)<-[b {lemma: 'buy'}]-(who)
            WHERE f.asserted AND b.asserted RETURN who.name, firm.name, b.file"""
        assert db.execute(who_bought_her_firm).get_all() == [["Bo Lind", "Acme", "b.txt"]]


@pytest.mark.parametrize(
    "options, message",
    [
        ("-o out.xlsx", "Use .graphml"),
        ("--to csv", "two files"),
        ("g.nodes.csv -o g.csv", "g.nodes.csv is also an input"),
        ("bad.jsonl -o graph", "line 1"),
    ],
)
def test_a_failure_is_explained_and_leaves_nothing(run, capsys, options, message):
    for name in ("a.txt", "bad.jsonl", "g.nodes.csv"):
        Path(name).write_text("{Ann sang.")
    assert run(f"knowledge a.txt {options}") == 1
    assert message in capsys.readouterr().err and len(os.listdir()) == 3


def test_python_says_what_a_doc_lacks(named_pipeline):
    with pytest.raises(SdpError, match="sdp_entities"):
        build_graph(named_pipeline("Ann sang.", disable=["toy_entities"]))
    with pytest.raises(SdpError, match="nlp.pipe"):
        build_graph(["Ann sang."])


@pytest.mark.parametrize(
    "earlier",
    [
        *(f"knowledge in -o in/{name}" for name in ("g", "g.csv.gz", "g.jsonl", "g --to graphml")),
        *(f"facts in -o in/{name}" for name in ("f.csv", "f.tsv", "f.jsonl", "f.html")),
    ],
)
def test_an_earlier_output_in_a_folder_is_not_read_as_text(run, earlier):
    os.mkdir("in")
    for name, text in TEXTS.items():
        Path("in", name).write_text(text, "utf-8")
    assert run("knowledge in -o before.jsonl") == run(earlier) == 0
    assert run("knowledge in -o after.jsonl") == 0
    assert Path("after.jsonl").read_bytes() == Path("before.jsonl").read_bytes() != b""


@pytest.mark.parametrize("options", ["", "--encoding windows-1252"])
def test_a_folder_may_mix_windows_1252_and_utf_8(run, options):
    os.mkdir("in")
    for encoding in ("cp1252", "utf-8"):
        Path("in", f"{encoding}.txt").write_text("Ann Berg didn’t sell Acme.", encoding)
    assert run(f"facts in -o out.jsonl {options}") == 0
    rows = map(json.loads, Path("out.jsonl").read_text("utf-8").splitlines())
    assert [(row["lemma"], row["negated"]) for row in rows] == [("sell", True)] * 2
