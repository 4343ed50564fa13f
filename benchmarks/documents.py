"""How many facts of a Markdown or text file its PDF or Word twin gives, and how PDFs scale.

python benchmarks/documents.py [FILE ...] [--show N] [--scale]

Without files it reads the folder `files` in SDP_DATA or assets/. --scale needs reportlab.
"""

import argparse
import json
import re
import tempfile
import time
import unicodedata
import zipfile
from pathlib import Path

import pypdfium2

from spacy_sdp.cli.main import main as command
from spacy_sdp.training.corpora import find

MAIN_FACT = 0.5
# A sentence is in both files if nearly all of its runs of so many letters are.
RUN, SHARED = 20, 0.9


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).lower())


def raw_letters(path: Path) -> str:
    """Not by our readers, so that what they lose counts against them."""
    if path.suffix == ".pdf":
        return letters(
            " ".join(p.get_textpage().get_text_range() for p in pypdfium2.PdfDocument(path))
        )
    xml = zipfile.ZipFile(path).read("word/document.xml").decode()
    return letters(re.sub(r"&\w+;", "", "".join(re.findall(r"<w:t(?: [^>]*)?>([^<]*)", xml))))


def facts_of(path: Path, folder: str) -> list[dict]:
    output = Path(folder, f"{path.name}.jsonl")
    if not output.exists() and command(["facts", str(path), "-o", str(output)]):
        raise SystemExit(1)
    return list(map(json.loads, output.read_bytes().splitlines()))


def key(fact: dict) -> tuple:
    return *map(letters, fact["tuple"]), fact["negated"], fact["modality"]


def compare(path: Path, twin: Path, folder: str, show: int) -> None:
    raw = raw_letters(path)
    runs = {raw[i : i + RUN] for i in range(len(raw))}

    def is_shared(sentence: str) -> bool:
        own = letters(sentence)
        found = [own[i : i + RUN] in runs for i in range(len(own) - RUN)]
        return own in raw or (bool(found) and sum(found) >= SHARED * len(found))

    wanted = [
        f for f in facts_of(twin, folder) if f["score"] > MAIN_FACT and is_shared(f["sentence"])
    ]
    found = set(map(key, facts_of(path, folder)))
    lost = [fact for fact in wanted if key(fact) not in found]
    worded = {each[:-1] for each in found}
    quoted = sum(fact["modality"] == "reported" and key(fact)[:-1] in worded for fact in lost)
    print(f"{path.name}: {1 - len(lost) / len(wanted):.1%} of {len(wanted)} main facts.", end=" ")
    print(f"Of {len(lost)} lost, {quoted} differ only in that the twin reports them.", flush=True)
    for fact in lost[:: max(1, len(lost) // show)] if show else ():
        print("   ", fact["tuple"], fact["modality"], repr(fact["sentence"]))


def scale(folder: str) -> None:
    from reportlab.lib.styles import getSampleStyleSheet
    from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate

    style, seconds = getSampleStyleSheet()["Normal"], {}
    for pages in (1, 100, 1000):
        path, parts = Path(folder, f"{pages}.pdf"), []
        for page in range(pages):
            text = f"The firm did not sell plant {page}, which its founder had built in the north. "
            parts += [Paragraph(text * 4, style), Paragraph(text * 3, style), PageBreak()]
        SimpleDocTemplate(str(path)).build(parts)
        start = time.process_time()
        facts_of(path, folder)
        seconds[pages] = time.process_time() - start
    print(f"1,000 pages take {seconds[1000] / seconds[100]:.1f} times as long as 100")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--show", type=int, default=0, help="so many lost facts of each file")
    parser.add_argument("--scale", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.scale:
            return scale(folder)
        for path in arguments.files or sorted(find("files").iterdir()):
            twins = [twin for end in (".md", ".txt") if (twin := path.with_suffix(end)).exists()]
            if path.suffix in (".pdf", ".docx") and twins:
                compare(path, twins[0], folder, arguments.show)


if __name__ == "__main__":
    main()
