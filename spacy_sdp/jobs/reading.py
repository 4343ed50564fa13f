"""The inputs of a job, as one stream of items that know their file."""

import os
import sqlite3
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain

from ..errors import FormatError, SdpError
from ..formats.files import display_name
from ..inputs import Input
from . import inputs
from .entries import file_of, with_file
from .items import BATCH_CHARS, Batch, Item, Text, grouped, size
from .options import Options
from .passages import Cutter, Reach
from .skipping import Skips, with_advice


class Reading:
    """Each file is opened when its turn comes, but a missing one fails at once."""

    def __init__(self, options: Options, outputs: Sequence[str] = ()) -> None:
        self.options = options
        self.paths = inputs.find_files(options.sources, options.output, *outputs)
        self.is_one_file = self.paths == options.sources[:1]
        # Someone at a terminal wants the answer to each line at once.
        self.is_typed = options.sources == ["-"] and sys.stdin.isatty()
        self.skips = Skips(options.command)
        self.sources: Iterator[Input] = self._open()

    def first_format(self) -> str:
        first = next(self.sources, None)
        self.sources = chain([first] if first else [], self.sources)
        return first.format if first else "text"

    def items(self, needs_ids: bool) -> Iterator[Item]:
        return chain.from_iterable(items for _, items in self._files(needs_ids))

    def batches(self, items: Iterable, limit: int = BATCH_CHARS) -> Iterator[Batch]:
        return grouped(
            items, size, 1 if self.is_typed else min(limit, self.options.shard_chars or limit)
        )

    def passage_batches(self, reach: Reach) -> Iterator[Batch]:
        cut = Cutter(replace(reach, passage=1) if self.is_typed else reach)
        return self.batches(
            passage
            for source, items in self._files(needs_ids=True)
            for passage in cut(items, source.format == "text")
        )

    def _open(self) -> Iterator[Input]:
        options = self.options
        settings = replace(options.reading, is_typed=self.is_typed)
        if self.is_typed and settings.unit == "auto":
            settings = replace(settings, unit="line")
        for path in self.paths:
            name = path if path == "-" else display_name(path)
            own = replace(settings, id_prefix="" if self.is_one_file else f"{name}:")
            try:
                source = Input(path, options.input_format, options.encoding, own)
            except (FormatError, OSError) as error:
                self._give_up_file(error, was_read_in_part=False)
            else:
                yield source

    def _files(self, needs_ids: bool) -> Iterator[tuple[Input, Iterator[Item]]]:
        named = set(self.options.sources)
        has_items = False

        def items(source: Input) -> Iterator[Item]:
            nonlocal has_items
            on_error = self.skips.record if self.options.skips_errors else None
            is_in_folder, count = os.fspath(source.source.path) not in named, 0
            try:
                for item in inputs.input_items(source, needs_ids, is_in_folder, on_error):
                    has_items, count = True, count + 1
                    yield with_file(item, source.source.name)
            except (FormatError, OSError) as error:
                self._give_up_file(error, was_read_in_part=count > 0)

        yield from ((source, items(source)) for source in self.sources)
        if not has_items and (self.skips.records or self.skips.files):
            raise SdpError("All of the input was skipped.")

    def _give_up_file(self, error: FormatError | OSError, was_read_in_part: bool) -> None:
        if self.options.skips_errors:
            self.skips.file(error, was_read_in_part)
        elif isinstance(error, OSError):
            raise error
        elif getattr(error, "is_skippable", False):
            raise with_advice(error, "such records") from None
        elif was_read_in_part or not self.is_one_file:
            raise with_advice(error, "the rest of this file") from None
        else:
            raise error


def with_distinct_ids(items: Iterable[Item]) -> Iterator[Item]:
    """For formats that have only an id: a record's gets its file's name if another file had it."""
    # A nameless database is a file that is deleted at once, so memory stays flat.
    with closing(sqlite3.connect("", check_same_thread=False)) as seen:
        seen.execute("CREATE TABLE ids (id TEXT PRIMARY KEY, file TEXT) WITHOUT ROWID")
        for item in items:
            if isinstance(item, Text) and item.record is not None:
                file = file_of(item)
                first = seen.execute("SELECT file FROM ids WHERE id = ?", [item.id]).fetchone()
                if first is None:
                    seen.execute("INSERT INTO ids VALUES (?, ?)", [item.id, file])
                elif first[0] != file:
                    item.id = f"{file}:{item.id}"
            yield item
