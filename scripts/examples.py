"""Runs the examples of the manual, and compares all that they print with what the page shows.

python -m scripts.examples [--refresh] [PAGE...]

In a `python` block, the comments right after a statement that prints are its output. In a
`console` block, a line that starts with `$ ` is a command, and the others are its output. A
page's blocks run in order, in one new folder. --refresh writes the real output into the page.
"""

import argparse
import ast
import difflib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^(```(python|console)\n)(.*?)^```", re.MULTILINE | re.DOTALL)


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def names_in(text: str) -> Iterator[str]:
    """The package's names that a page shows, which makes them public."""
    for module, names in re.findall(r"from (spacy_sdp[\w.]*) import ([\w, ]+)", text):
        yield from (f"{module}.{name.strip()}" for name in names.split(","))
    yield from re.findall(r"(?<![\w/])spacy_sdp(?:\.\w+)+", text)


def with_real_output(page: Path) -> str:
    names: dict[str, Any] = {"__name__": "example"}

    def run(match: re.Match[str]) -> str:
        fence, language, block = match.groups()
        lines = _run_python(block, page, names) if language == "python" else _run_commands(block)
        return fence + "".join(line.rstrip() + "\n" for line in lines) + "```"

    text, before = page.read_text("utf-8"), Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("configs", "assets/sample"):
            shutil.copytree(ROOT / name, Path(folder, name))
        os.chdir(folder)
        try:
            return BLOCK.sub(run, text)
        finally:
            os.chdir(before)


def _run_python(block: str, page: Path, names: dict[str, Any]) -> list[str]:
    lines, statements = block.splitlines(), ast.parse(block).body
    result = lines[: statements[0].lineno - 1] if statements else lines
    starts = [statement.lineno - 1 for statement in statements] + [len(lines)]
    printed, prints = io.StringIO(), False
    for statement, start, end in zip(statements, starts, starts[1:]):
        with redirect_stdout(printed):
            exec(compile(ast.Module([statement], []), str(page), "exec"), names)
        prints = prints or bool(printed.getvalue()) or "print(" in ast.unparse(statement)
        code, after = lines[start : statement.end_lineno], lines[statement.end_lineno : end]
        result += code
        # Statements with no line between them share one output.
        if prints and (after or end == len(lines)):
            while after and after[0].lstrip().startswith("#"):
                del after[0]
            result += [f"# {line}" for line in printed.getvalue().splitlines()]
            printed, prints = io.StringIO(), False
        result += after
    return result


def _run_commands(block: str) -> list[str]:
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    result = []
    for line in block.splitlines():
        if line.startswith("$ "):
            done = subprocess.run(
                line[2:],
                shell=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                env={**os.environ, "PATH": path},
            )
            if done.returncode:
                raise RuntimeError(f"{line} ended with status {done.returncode}:\n{done.stdout}")
            result += [line, *done.stdout.splitlines()]
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, metavar="PAGE")
    parser.add_argument("--refresh", action="store_true")
    args = parser.parse_args()
    differs = False
    for page in args.pages or pages():
        shown, real = page.read_text("utf-8"), with_real_output(page)
        if shown != real:
            differs = True
            old, new = (text.splitlines(keepends=True) for text in (shown, real))
            sys.stdout.writelines(difflib.unified_diff(old, new, str(page), "real output"))
            if args.refresh:
                page.write_text(real, encoding="utf-8", newline="\n")
    sys.exit(differs and not args.refresh)


if __name__ == "__main__":
    main()
