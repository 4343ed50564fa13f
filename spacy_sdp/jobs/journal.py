"""The finished work of a job, in a hidden folder beside its output, until the job has ended well.

The journal holds results, not output, each under a digest of its batch and the settings. A job that
runs again reads its input again, and parses only the batches that have no result. So every format
ends with the bytes of an unbroken run, even one that is compressed or written whole.
"""

import os
import shutil
import sqlite3
import sys
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import Any, TypeVar

from ..errors import SdpError
from ..formats import temporary
from ..formats.locks import holding
from . import entries

T = TypeVar("T")

# With the version of its format.
_NAME = "journal-2.db"
# A run is the settings and the inputs of a job. Its keys are those of its batches, in order.
_SCHEMA = """
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS results (key TEXT PRIMARY KEY, has_failures INTEGER, data BLOB);
CREATE TABLE IF NOT EXISTS runs (run TEXT PRIMARY KEY, fingerprints BLOB);
CREATE TABLE IF NOT EXISTS keys (run TEXT, position INTEGER, key TEXT, PRIMARY KEY (run, position));
"""
_ADVICE = "Put that back, or run without --resume, which uses the work that still fits."


class Journal:
    """`settings` and `inputs` are from `fingerprints`. With `resume`, a change is refused.

    Results that have a `Failure` fit only a job that `skips_errors`.
    """

    def __init__(
        self,
        output: str,
        settings: dict[str, Any],
        inputs: dict[str, Any],
        resume: bool = False,
        skips_errors: bool = False,
    ) -> None:
        self.output, self.resume, self._skips_errors = output, resume, skips_errors
        self.folder = temporary.beside(output, "unfinished")
        # For the files of finished shards, and for those that only this run needs.
        self.kept = self.folder / "kept"
        self.scratch = self.folder / f"scratch-{os.getpid()}"
        self._settings = entries.dumps(settings)
        self._fingerprints = entries.dumps(settings | inputs)
        self._run = entries.digest(self._fingerprints)
        self._finished: set[str] = set()
        self._earlier_keys: dict[int, str] = {}
        self._has_work = False

    @contextmanager
    def opened(self) -> Iterator["Journal"]:
        """Locks the folder. It removes it too, unless there is work to go on from."""
        try:
            self.folder.mkdir(0o700, exist_ok=True)
        except OSError as error:
            raise OSError(error.errno, error.strerror, self.output) from None
        if not temporary.is_own_folder(self.folder):
            raise SdpError(f"{self.folder} is a link, or another user's. Choose another output.")
        with holding(self.folder / "lock", f"Another run is writing {self.output}."):
            try:
                with ExitStack() as stack:
                    stack.callback(shutil.rmtree, self.scratch, ignore_errors=True)
                    self._start(stack)
                    yield self
                self._has_work = False
            except sqlite3.Error as error:
                cause = f"{error}. If {self.folder} is damaged, delete it."
                raise SdpError(f"cannot write {self.output}: {cause}") from None
            finally:
                if self._has_work:
                    advice = "Go on with --resume."
                    print(f"The work so far is in {self.folder}. {advice}", file=sys.stderr)
                else:
                    shutil.rmtree(self.folder, ignore_errors=True)

    def keyed(self, batches: Iterable[T]) -> Iterator[tuple[int, str, T]]:
        """Each batch after its position and its key. A pipe can be checked only here."""
        position = -1
        for position, batch in enumerate(batches):
            key = entries.digest(self._settings + entries.dumps(batch))
            if self._earlier_keys.get(position, key) != key:
                raise self._refusal(["the input"])
            yield position, key, batch
        if position < max(self._earlier_keys, default=-1):
            raise self._refusal(["the input"])

    def has(self, key: str) -> bool:
        return key in self._finished

    def get(self, key: str) -> Any:
        (data,) = self._base.execute("SELECT data FROM results WHERE key = ?", [key]).fetchone()
        return entries.loads(zlib.decompress(data))

    def put(self, position: int, key: str, result: Any, has_failures: bool) -> None:
        data = zlib.compress(entries.dumps(result), 1)
        with self._base as base:
            base.execute("REPLACE INTO results VALUES (?, ?, ?)", [key, has_failures, data])
            base.execute("REPLACE INTO keys VALUES (?, ?, ?)", [self._run, position, key])
            base.execute(
                "INSERT OR IGNORE INTO runs VALUES (?, ?)", [self._run, self._fingerprints]
            )
        self._has_work = True

    def results(
        self, batches: Iterable[Any], parse: Callable[[Iterable[Any]], Generator[Any, None, None]]
    ) -> Generator[Any, None, None]:
        """What `parse` gives for each batch, which it sees only if no earlier run did."""
        waiting: deque[tuple[int, str]] = deque()

        def unfinished() -> Iterator[Any]:
            for position, key, batch in self.keyed(batches):
                waiting.append((position, key))
                if not self.has(key):
                    yield batch

        with closing(parse(unfinished())) as results:
            for result in results:
                while self.has(waiting[0][1]):
                    yield self.get(waiting.popleft()[1])
                has_failures = any(isinstance(item, entries.Failure) for item, _ in result)
                self.put(*waiting.popleft(), result, has_failures)
                yield result
        yield from (self.get(key) for _, key in waiting)

    def _start(self, stack: ExitStack) -> None:
        self._base = stack.enter_context(closing(sqlite3.connect(self.folder / _NAME)))
        self._base.executescript(_SCHEMA)
        runs = dict(self._base.execute("SELECT run, fingerprints FROM runs ORDER BY rowid"))
        self._has_work = bool(runs)
        if self.resume and not runs:
            print(f"{self.output} has no work to resume. Starting it.", file=sys.stderr)
        elif self.resume and self._run not in runs:
            before, now = map(entries.loads, (runs.popitem()[1], self._fingerprints))
            raise self._refusal([key for key in now | before if before.get(key) != now.get(key)])
        elif self.resume:
            query = "SELECT position, key FROM keys WHERE run = ?"
            self._earlier_keys = dict(self._base.execute(query, [self._run]))
            print(f"Resuming {self.output}.", file=sys.stderr)
        elif runs:
            print(f"Using what still fits of the earlier work on {self.output}.", file=sys.stderr)
        query = "SELECT key FROM results WHERE ? OR NOT has_failures"
        self._finished = {key for (key,) in self._base.execute(query, [self._skips_errors])}
        for path in self.folder.glob("scratch-*"):
            shutil.rmtree(path, ignore_errors=True)
        self.kept.mkdir(exist_ok=True)
        self.scratch.mkdir(exist_ok=True)

    def _refusal(self, changed: list[str]) -> SdpError:
        names = ", ".join(changed[:3]) + (" and more" if changed[3:] else "")
        verb = "have" if changed[1:] else "has"
        return SdpError(f"Cannot resume {self.output}: {names} {verb} changed. {_ADVICE}")
