"""Opens an input, finds its format, and hands it to that format's reader."""

from collections.abc import Iterator
from dataclasses import replace

from .. import formats
from ..errors import FormatError
from ..formats.decoding import Lines, check_decoded, split_lines
from ..formats.detection import EXTENSIONS as TREEBANK_EXTENSIONS
from ..formats.files import PathLike, extension, printable
from ..formats.recovery import OnError, report
from ..graph import Sentence
from . import plain_text
from .detection import detect_format
from .documents import detect_document, read_document
from .json_records import read_json, read_json_lines
from .markup import read_markup
from .order import in_file_order
from .records import Row, read_records
from .tables import find_delimiter, read_table
from .text import Settings, Text

RECORD_FORMATS = ("jsonl", "json", "csv", "tsv", "xlsx")
DOCUMENT_FORMATS = ("pdf", "docx", "xlsx", "email")
FORMATS = ("text", *RECORD_FORMATS, "html", "markdown", "pdf", "docx", "email")

_OPENING_CHARS = 100_000


class Input:
    """A file, or standard input for `-`, with its `format`: one of FORMATS, or a treebank's."""

    def __init__(
        self,
        path: PathLike | formats.Source,
        format: str | None = None,
        encoding: str | None = None,
        settings: Settings | None = None,
    ) -> None:
        self.settings = settings or Settings()
        if isinstance(path, formats.Source):
            self.source = path
        else:
            known = "text" if format in FORMATS else format
            self.source = formats.Source(path, known, encoding, detect_document)
        self.format = format or self._detect()

    def _detect(self) -> str:
        found, suffix = self.source.format, extension(self.source.path)
        names_field = self.settings.text_field is not None
        if self.settings.is_typed or found in DOCUMENT_FORMATS:
            return found
        is_overruled = names_field and found == "mrp" and suffix not in TREEBANK_EXTENSIONS
        if found not in formats.TEXT_FORMATS and not is_overruled:
            return found
        # Among several files, the field may be meant for the others.
        is_table = names_field and not self.settings.id_prefix
        format = detect_format(self._opening(), suffix, is_table)
        if format == "xml":
            raise FormatError(
                self.source.name,
                None,
                "this is XML or an SVG image. Extract the text that you need, or use --from html "
                "to parse all that stands between its tags.",
            )
        return "jsonl" if found == "jsonl" and format not in RECORD_FORMATS else format

    def _opening(self) -> str:
        """Whole lines, and the same ones however the bytes arrive."""
        text = self.source.opening(_OPENING_CHARS)
        if len(text) < _OPENING_CHARS:
            return text
        return text[:_OPENING_CHARS].rpartition("\n")[0] or text[:_OPENING_CHARS]

    def items(self, on_error: OnError = None) -> Iterator[Text | Sentence]:
        """The texts, or a treebank's sentences without their graphs. Use it once.

        `on_error` gets the FormatError of each bad record, in its place among the items, and
        reading goes on. A fault after which nothing more can be read is raised all the same.
        """
        if self.format not in FORMATS:
            for sentence in self.source.sentences(words_only=True, on_error=on_error):
                yield replace(sentence, graph=None)
        elif on_error is None:
            yield from self._checked_texts(None)
        else:
            yield from in_file_order(self._checked_texts, on_error)

    def _checked_texts(self, on_error: OnError) -> Iterator[Text]:
        name, is_sentence = self.source.name, self.settings.unit == "sentence"
        for text in self._texts(on_error):
            try:
                check_decoded(text.text, name, text.line or 1)
                yield self._as_sentence(text) if is_sentence else text
            except FormatError as error:
                report(error, on_error)

    def _texts(self, on_error: OnError) -> Iterator[Text]:
        source, prefix = self.source, printable(self.settings.id_prefix)
        settings = replace(self.settings, id_prefix=prefix)
        if self.format in DOCUMENT_FORMATS:
            yield from read_document(source, self.format, settings, on_error)
        elif self.format in RECORD_FORMATS:
            yield from read_records(self._rows(on_error), source.name, settings, on_error)
        elif self.format == "text":
            texts = plain_text.numbered_texts(self._lines(on_error), self.settings.unit)
            # Who types lines at a terminal goes on from one to the next.
            is_alone = settings.unit == "line" and not settings.is_typed
            for number, (line, text) in enumerate(texts, 1):
                yield Text(f"{prefix}{number}", text, line=line, is_alone=is_alone)
        else:
            is_joined = self.settings.unit != "sentence"
            blocks = read_markup(source.text(), source.name, self.format == "markdown", is_joined)
            yield from (Text(f"{prefix}{n}", block) for n, block in enumerate(blocks, 1))

    def _lines(self, on_error: OnError, keeps_ends: bool = False) -> Lines:
        pieces = self.source.pieces(keeps_ends, is_lenient=on_error is not None)
        return split_lines(pieces, self.source.name, keeps_ends)

    def _rows(self, on_error: OnError) -> Iterator[Row]:
        name, text_field = self.source.name, self.settings.text_field
        if self.format == "jsonl":
            return read_json_lines(self._lines(on_error), name, text_field, on_error)
        if self.format == "json":
            pieces = self.source.pieces(is_lenient=on_error is not None)
            return read_json(pieces, name, text_field, on_error)
        delimiter = find_delimiter(
            self._opening(), "\t" if self.format == "tsv" else ",", text_field
        )
        lines = self._lines(on_error, keeps_ends=True)
        return read_table(lines, name, delimiter, text_field, on_error)

    def _as_sentence(self, text: Text) -> Text:
        if len(text.text) > plain_text.MAX_TEXT:
            cause = f"with --unit sentence, a sentence may have {plain_text.MAX_TEXT:,} characters"
            raise FormatError(
                self.source.name, text.line, f"{cause}, and this has {len(text.text):,}"
            )
        return replace(text, is_sentence=True)
