import csv
import gzip
import json
import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

from spacy_sdp import SdpError
from spacy_sdp.cli.main import main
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


def read_table(path):
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def count(graph, name):
    return [each for _, each in graph.nodes(data="name")].count(name)


def test_a_name_is_one_node_and_an_edge_has_its_source(graph_of):
    graph = graph_of()
    assert [count(graph, name) for name in ("Ann Berg", "Acme", "She", "the firm")] == [1, 1, 0, 0]
    [acme] = [data for _, data in graph.nodes(data=True) if data["name"] == "Acme"]
    assert (acme["type"], acme["named"], acme["label"]) == ("organization", True, "Acme")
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
    text = (
        "Acme was founded by Ann Berg in 1994. Bo Lind is a doctor. Bo Lind must not sell the shop."
    )
    found = {(a, data["edge_type"], b) for a, b, data in edges(graph_of({"a.txt": text}))}
    assert found == {
        ("Ann Berg", "FOUND", "Acme"),
        ("Acme", "FOUND_IN", "1994"),
        ("Bo Lind", "BE", "a doctor"),
        ("Bo Lind", "PROHIBITION_SELL", "the shop"),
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


def test_unresolved_pronouns_stay_out_and_no_fact_is_lost_in_silence(graph_of, capsys):
    texts = {"a.txt": "He bought a car. He sold a house. Bo Lind sang. Close the door."}
    assert [edge[:2] for edge in edges(graph_of(texts))] == [("Bo Lind", "sang")]
    messages = capsys.readouterr().err
    assert "facts without a subject, such as commands: 1" in messages
    assert "facts that link no two things, or only doubtful ones: 2" in messages
    graph = graph_of(texts, "--min-score 0")
    assert count(graph, "He") == 2 and edges(graph, "buy")[0][2]["score"] == 0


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
        header = read_table(f"graph/{name}.gz")[0]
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
            db.execute(
                f"COPY {table} FROM 'graph/{table.lower()}s.csv.gz' (header=true, escape='\"')"
            )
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
        ("--aliases bad.jsonl -o graph", "bad.jsonl, line 1"),
        ("--examples bad.jsonl -o graph", "bad.jsonl, line 1"),
        ("g.nodes.csv -o g.csv", "g.nodes.csv is also an input"),
        ("bad.jsonl -o graph", "line 1"),
    ],
)
def test_a_failure_is_explained_and_leaves_nothing(run, capsys, options, message):
    for name in ("a.txt", "bad.jsonl", "g.nodes.csv"):
        Path(name).write_text("{Ann sang.")
    assert run(f"knowledge a.txt {options}") == 1
    assert message in capsys.readouterr().err and len(os.listdir()) == 3


def test_a_database_gets_exact_values_and_a_spreadsheet_guarded_ones(run):
    Path("@nasa.txt").write_text("Acme reported -5%.")
    for output in ("graph", "g.csv.gz", "g.csv"):
        assert run(f"knowledge @nasa.txt -o {output}") == 0
    for path, guard in ("graph/{}.csv.gz", ""), ("g.{}.csv.gz", ""), ("g.{}.csv", "'"):
        node, [edge] = read_table(path.format("nodes"))[1], read_table(path.format("edges"))
        assert (node["name"], edge["file"]) == (f"{guard}-5%", f"{guard}@nasa.txt")
        assert (node["amount:double"], node["unit"]) == ("-5.0", "%")


def test_parallel_edges_have_the_attribute_that_gephi_tells_them_by(graph_of):
    graph_of({"a.txt": "Ann Berg founded Acme. Ann Berg sold Acme."})
    root = ElementTree.parse("out.graphml")
    assert [edge.get("label") for edge in root.iterfind(".//{*}edge")] == ["FOUND", "SELL"]
    ids = [key.get("id") for key in root.iterfind("{*}key")]
    assert len(ids) == len(set(ids))


def test_aliases_join_names_and_named_keeps_only_names_and_values(graph_of, run, capsys):
    Path("names.yml").write_text("Ann Berg-Dahl: [ann berg, Dr. Berg]")
    texts = {"a.txt": "Ann Berg bought a car.", "b.txt": "Dr. Berg bought Acme in 1999."}
    found = {edge[:2] for edge in edges(graph_of(texts, "--aliases names.yml --named"))}
    assert found == {("Ann Berg-Dahl", "Acme"), ("Acme", "1999")}
    assert run("knowledge a.txt --aliases names.yml -o names.yml --to jsonl") == 1
    assert "names.yml is also an input" in capsys.readouterr().err


@pytest.mark.slow
def test_an_edge_has_its_page(run):
    canvas = pytest.importorskip("reportlab.pdfgen.canvas", reason="needs the extra `test`")
    pdf = canvas.Canvas("a.pdf")
    for text in ("Ann Berg founded Acme.", "Bo Lind bought Acme."):
        pdf.drawString(72, 700, text)
        pdf.showPage()
    pdf.save()
    assert run("knowledge a.pdf -o graph") == 0
    found = [(row[":TYPE"], row["page:long"]) for row in read_table("graph/edges.csv.gz")]
    assert found == [("FOUND", "1"), ("BUY", "2")]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["local", "ray"])
def test_examples_make_events_nodes(tmp_path, monkeypatch, fake_ray, capsys, engine):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text("Orbit was bought by Nordvik Ltd for $7 million.")
    Path("e.yml").write_text('deal: ["[Acme](buyer) bought [Zenith](target) for [$5](price)."]')
    line = f"knowledge a.txt --examples e.yml --engine {engine} -o out.graphml".split()
    assert main(line) == 0
    found = edges(networkx.read_graphml("out.graphml", force_multigraph=True))
    slots = {data["edge_type"]: name for event, name, data in found if event == "deal"}
    assert slots == {"BUYER": "Nordvik Ltd", "TARGET": "Orbit", "PRICE": "$7 million"}
    assert len({data["fact_id"] for _, _, data in found}) == 1
    Path("e.yml").write_text('deal:\n- "[Acme](buyer) bought Zenith](target)."')
    assert main(line) == 1 and "e.yml, line 2" in capsys.readouterr().err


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
@pytest.mark.slow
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
