"""The finished work of a job, in a hidden folder beside its output, for `--resume`.

The journal holds results, not output. A resumed job reads its input again, and hands the writer the
kept results before the new ones. So every format ends with the bytes of an unbroken run, even one
that is compressed or written whole.
"""

import os
import shutil
import struct
import sys
import zlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from typing import IO, Any

from ..errors import SdpError
from ..formats import temporary
from . import entries

VERSION = 1
# An entry is its length, and then zlib's data, whose checksum shows if it was cut short.
_LENGTH = struct.Struct("<Q")
_JOURNAL = "journal"
_ADVICE = "Put that back, or run without --resume to start again."


class Journal:
    """A context, which locks the folder. It removes it too, unless there is work to go on from.

    `settings` has all that the output depends on, under the names that a message should give.
    """

    def __init__(self, output: str, settings: dict[str, Any], resume: bool = False) -> None:
        self.output, self.settings, self.resume = output, settings, resume
        self.folder = temporary.beside(output, "unfinished")
        # For the files of finished shards, and for those that only this run needs.
        self.kept = self.folder / "kept"
        self.scratch = self.folder / f"scratch-{os.getpid()}"
        self._has_work = False

    def __enter__(self) -> "Journal":
        self._stream = self._open()
        try:
            self._start()
        except BaseException as error:
            with suppress(OSError), self._stream:
                if isinstance(error, OSError) and not self._has_work:  # Such as a full disk.
                    shutil.rmtree(self.folder)
            raise
        return self

    def __exit__(self, error_type: type[BaseException] | None, *details: Any) -> None:
        # A full disk fails the last flush too.
        with suppress(OSError), self._stream:
            shutil.rmtree(self.scratch, ignore_errors=True)
            if error_type is not None and self._has_work:
                print(f"The work so far is in {self.folder}. Go on with --resume.", file=sys.stderr)
                return
            if sys.platform == "win32":  # It cannot delete an open file.
                self._stream.close()
            shutil.rmtree(self.folder, ignore_errors=True)

    def entries(self) -> Iterator[Any]:
        """Those of earlier runs. Read them to the end before any `append`."""
        while (entry := self._read()) is not None:
            yield entry
        self._stream.truncate()

    def append(self, entry: Any) -> None:
        self._write(entry)
        self._has_work = True

    def changed_input(self) -> SdpError:
        return SdpError(f"Cannot resume {self.output}: the input has changed. {_ADVICE}")

    def results(
        self, batches: Iterable[Any], parse: Callable[[Iterable[Any]], Generator[Any, None, None]]
    ) -> Generator[Any, None, None]:
        """What `parse` gives for each batch, which it sees only if no earlier run did."""
        batches = iter(batches)
        for digest, result in self.entries():
            if entries.digest(entries.dumps(next(batches, None))) != digest:
                raise self.changed_input()
            yield result
        digests: deque[str] = deque()

        def noted() -> Iterator[Any]:
            for batch in batches:
                digests.append(entries.digest(entries.dumps(batch)))
                yield batch

        with closing(parse(noted())) as results:
            for result in results:
                self.append((digests.popleft(), result))
                yield result

    def _open(self) -> IO[bytes]:
        path = self.folder / _JOURNAL
        try:
            self.folder.mkdir(0o700, exist_ok=True)
        except OSError as error:
            raise OSError(error.errno, error.strerror, self.output) from None
        if not temporary.is_own_folder(self.folder):
            raise SdpError(f"{self.folder} is a link, or another user's. Choose another output.")
        path.touch()
        stream = path.open("r+b")
        if not temporary.lock(stream):
            stream.close()
            raise SdpError(f"Another run is writing {self.output}.")
        return stream

    def _start(self) -> None:
        header = self._read()
        start = self._stream.tell()
        has_work = header is not None and self._read() is not None
        self._has_work = self.resume and has_work
        if self._has_work:
            self._check(header)
            self._stream.seek(start)
            print(f"Resuming {self.output}.", file=sys.stderr)
        else:
            if has_work:
                print(f"Starting {self.output} again, as --resume is not given.", file=sys.stderr)
            elif self.resume:
                print(f"{self.output} has no work to resume. Starting it.", file=sys.stderr)
            self._stream.seek(0)
            self._stream.truncate()
            self._write({"version": VERSION, "settings": self.settings})
        for path in self.folder.iterdir():
            if path.is_dir() and not (path == self.kept and self._has_work):
                shutil.rmtree(path, ignore_errors=True)
        self.kept.mkdir(exist_ok=True)
        self.scratch.mkdir(exist_ok=True)

    def _check(self, header: dict[str, Any]) -> None:
        before, now = header.get("settings", {}), entries.loads(entries.dumps(self.settings))
        changed = [name for name in {**now, **before} if before.get(name) != now.get(name)]
        if header.get("version") != VERSION:
            changed = ["the version of spacy-sdp"]
        if changed:
            names = ", ".join(changed[:3]) + (" and more" if changed[3:] else "")
            verb = "have" if changed[1:] else "has"
            raise SdpError(f"Cannot resume {self.output}: {names} {verb} changed. {_ADVICE}")

    def _write(self, entry: Any) -> None:
        data = zlib.compress(entries.dumps(entry), 1)
        self._stream.write(_LENGTH.pack(len(data)) + data)
        self._stream.flush()

    def _read(self) -> Any:
        """None, without moving on, at the end or at an entry that is not whole."""
        start = self._stream.tell()
        with suppress(struct.error, zlib.error):
            (length,) = _LENGTH.unpack(self._stream.read(_LENGTH.size))
            if length <= os.fstat(self._stream.fileno()).st_size:
                return entries.loads(zlib.decompress(self._stream.read(length)))
        self._stream.seek(start)
        return None
