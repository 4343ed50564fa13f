"""The folder of `spacy-sdp train`: work in progress beside, and at the end the pipeline itself."""

import json
import os
import shutil
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..errors import SdpError
from ..formats.files import open_binary_output
from .lock import LOCK

MARKER = "made-by-spacy-sdp.json"
FORMAT_VERSION = 1
WORK = "unfinished"


class OutputFolder:
    def __init__(self, path: Path) -> None:
        self.path, self.work = path, path / WORK
        self._record = _read_record(path)

    def begin(self, command: str, *older_forms: str) -> None:
        """`command` is a digest of the settings and the data. The same one resumes.

        The caller holds the folder's lock from here to the end of `finish`.
        """
        self._record = _read_record(self.path)
        if self._record["command"] not in (command, *older_forms) and self.work.is_dir():
            if any(self.work.glob("*/checkpoint.bin")) or any(self.work.glob("*/model-best")):
                raise SdpError(
                    f"{self.path} holds an unfinished run with other settings or data. Repeat its "
                    f"command to finish it, choose another folder, or delete {self.work}."
                )
            shutil.rmtree(self.work)
        self.path.mkdir(parents=True, exist_ok=True)
        self._note(command=command)
        self.work.mkdir(exist_ok=True)

    def finish(self, nlp: Language) -> None:
        """An earlier pipeline stays until this one is whole. The user's other files stay too."""
        staged = self.work / "pipeline"
        shutil.rmtree(staged, ignore_errors=True)
        nlp.to_disk(staged)
        new = [entry.name for entry in staged.iterdir()]
        ours = {*new, *self._record["files"]}
        for entry in self.path.iterdir():
            if entry.name in ours:
                shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
        for name in new:
            (staged / name).rename(self.path / name)
        self._note(files=sorted(new))
        shutil.rmtree(self.work)

    def _note(self, **changes: object) -> None:
        self._record = {**self._record, **changes}
        with open_binary_output(self.path / MARKER) as stream:
            stream.write(json.dumps(self._record).encode())


def _read_record(folder: Path) -> dict[str, Any]:
    if (folder / MARKER).is_file():
        return _read_marker(folder / MARKER)
    if folder.exists() and (not folder.is_dir() or set(os.listdir(folder)) - {LOCK}):
        raise SdpError(f"{folder} exists, and training did not make it. Choose another folder.")
    return {"version": FORMAT_VERSION, "command": None, "files": []}


def _read_marker(path: Path) -> dict:
    try:
        record = json.loads(path.read_bytes())
        if record["version"] == FORMAT_VERSION:
            return {
                "version": FORMAT_VERSION,
                "command": record["command"],
                "files": record["files"],
            }
    except (ValueError, KeyError, TypeError):
        pass
    raise SdpError(f"{path} is damaged or from a newer release. Choose another folder.")
