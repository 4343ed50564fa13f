"""Asks the graph of some Wikipedia articles plain questions in Cypher, and samples its nodes.

python benchmarks/knowledge.py $SDP_DATA/whole [QUESTIONS] [--spanning N]

--spanning takes every third article from the Nth instead, and lists nodes that several have.
The lists are for a reader to judge.
"""

import argparse
import gzip
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import ladybug
import srsly

LOAD = """
    CREATE NODE TABLE Node(id STRING PRIMARY KEY, name STRING, type STRING, date STRING,
        aliases STRING);
    CREATE REL TABLE Edge(FROM Node TO Node, type STRING, fact_id STRING, date STRING,
        sentence STRING, article STRING);
    COPY Node FROM (LOAD FROM '{0}/nodes.csv.gz' {1} RETURN `id:ID`, name, type, date, aliases);
    COPY Edge FROM (LOAD FROM '{0}/edges.csv.gz' {1}
        RETURN `:START_ID`, `:END_ID`, edge_type, fact_id, date, sentence, text_id);
"""
OPTIONS = """(header=true, delim=',', quote='"', escape='"')"""
BY_NAME = """
    MATCH (n)-[e]-() WHERE n.name CONTAINS $name AND ($article = '' OR e.article = $article)
    RETURN n.id, n.name, count(e) AS edges ORDER BY edges DESC
"""


def set_aside(folder: Path) -> list[dict[str, str]]:
    articles = []
    for path in sorted(folder.glob("wikipedia-*.jsonl.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            articles += list(map(json.loads, lines))[::3]
    return articles


def load_graph(articles: list[dict[str, str]], folder: str) -> ladybug.Connection:
    srsly.write_jsonl(Path(folder, "in.jsonl"), articles)
    command = [sys.executable, "-m", "spacy_sdp", "knowledge", "in.jsonl", "-o", "graph"]
    subprocess.run(command, cwd=folder, check=True)
    db = ladybug.Connection(ladybug.Database(buffer_pool_size=2**29, max_db_size=2**32))
    db.execute(LOAD.format(Path(folder, "graph").as_posix(), OPTIONS))
    return db


def ask(db: ladybug.Connection, questions: list[dict]) -> None:
    right = 0
    for question in questions:
        ids = {
            name: db.execute(BY_NAME, {"name": name, "article": ""}).get_all()[0][0]
            for name in re.findall(r"\$(\w+)", question["cypher"])
        }
        rows = sorted(set(map(str, db.execute(question["cypher"], ids).get_all())))
        is_right = all(answer in str(rows) for answer in question["answer"])
        right += is_right
        print("yes" if is_right else "NO ", question["ask"], *rows)
    print(f"Answered: {right} of {len(questions)}")


def show_nodes(db: ladybug.Connection, subjects: dict[str, str]) -> None:
    for article, name in subjects.items():
        rows = db.execute(BY_NAME, {"name": name, "article": article}).get_all()
        print(article, "|", "; ".join(f"{name} {edges}" for _, name, edges in rows[:25]))
        rows = db.execute(BY_NAME, {"name": "he company", "article": article}).get_all()
        print("   ", "; ".join(f"{name} {edges}" for _, name, edges in rows if len(name) == 11))
    nodes = db.execute("MATCH (n) RETURN n.name, n.type ORDER BY n.id").get_all()
    print(*(f"{name} <{type}>" for name, type in random.sample(nodes, 100)), sep=" | ")


def show_spanning(db: ladybug.Connection) -> None:
    nodes = db.execute(
        """MATCH (n)-[e]-() WHERE n.type <> 'time' WITH n, count(DISTINCT e.article) AS articles
        WHERE articles > 1 RETURN n.id, n.name, n.aliases ORDER BY n.id"""
    ).get_all()
    for id, name, aliases in random.sample(nodes, 100):
        print(f"{name} [{aliases or ''}]")
        query = "MATCH ({id: $id})-[e]-() RETURN e.article, min(e.sentence) ORDER BY e.article"
        for article, sentence in db.execute(query, {"id": id}).get_all():
            at = max(0, sentence.find(name.split()[0].strip(",")) - 30)
            print(f"    {article}: {sentence[at : at + 80]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    default = Path(__file__).with_name("knowledge_questions.yml")
    parser.add_argument("questions", nargs="?", default=default)
    parser.add_argument("--spanning", type=int, choices=range(3))
    args = parser.parse_args()
    given, articles = srsly.read_yaml(args.questions), set_aside(args.folder)
    random.seed(0)
    with tempfile.TemporaryDirectory() as folder:
        if args.spanning is not None:
            show_spanning(load_graph(articles[args.spanning :: 3], folder))
        else:
            db = load_graph([each for each in articles if each["id"] in given["articles"]], folder)
            ask(db, given["questions"])
            show_nodes(db, given["articles"])


if __name__ == "__main__":
    main()
