"""Knows the files that people take for text, and says how to get the text out of them."""

import re

_SAVE_TEXT = "Save it as plain text (.txt) or HTML."
_SAVE_TABLE = "Save the sheet as CSV UTF-8."
_AS_DOCUMENT = "The commands parse, facts and knowledge read it, without --from."
_UNLOCK = "Save a copy without a password, as DOCX or XLSX."
_EXPORT = "Export its records as CSV or JSON Lines."
_UNPACK = "Unpack it first. Only gzip is read directly."
_OCR = "Get its text with an OCR program, such as tesseract."
ZIP = b"PK\x03\x04"
_OLD_OFFICE = rb"\xd0\xcf\x11\xe0"
# Those that `inputs/` reads.
DOCUMENT_STARTS = {
    "pdf": rb"\s*%PDF-\d",
    "docx": ZIP + rb"(?s:.*?)word/[_a-z]",
    "xlsx": ZIP + rb"(?s:.*?)xl/(?:work|_rels)",
}

# How the file starts, the extensions that it must have if the start is shared, kind and advice.
_KINDS: list[tuple[bytes, tuple[str, ...], str, str]] = [
    (DOCUMENT_STARTS["pdf"], (), "a PDF file", _AS_DOCUMENT),
    (DOCUMENT_STARTS["docx"], (), "a Word document (DOCX)", _AS_DOCUMENT),
    (DOCUMENT_STARTS["xlsx"], (), "an Excel workbook (XLSX)", _AS_DOCUMENT),
    (ZIP + rb".*?ppt/[_a-z]", (), "a PowerPoint file (PPTX)", "Save its outline as plain text."),
    (ZIP + rb".{,99}opendocument\.spread", (), "an OpenDocument spreadsheet (ODS)", _SAVE_TABLE),
    (ZIP + rb".{,99}opendocument\.", (), "an OpenDocument file", _SAVE_TEXT),
    (ZIP + rb".{,99}application/epub", (), "an EPUB book", "Convert it, as with pandoc -t plain."),
    (ZIP, (), "a ZIP archive", _UNPACK),
    (_OLD_OFFICE, (".docx", ".xlsx", ".xlsm"), "a locked or an old Office file", _UNLOCK),
    (_OLD_OFFICE, (".doc",), "a Word document (DOC)", "Save it as DOCX."),
    (_OLD_OFFICE, (".xls",), "an Excel workbook (XLS)", "Save it as XLSX or CSV UTF-8."),
    (_OLD_OFFICE, (), "a Microsoft Office file", "Save it as plain text or CSV."),
    (rb"\{\\rtf\d", (), "an RTF document", _SAVE_TEXT),
    (rb"\x89PNG", (), "a PNG image", _OCR),
    (rb"\xff\xd8\xff", (), "a JPEG image", _OCR),
    (rb"GIF8[79]a(?! [ -~]{4})", (), "a GIF image", _OCR),
    (rb"II\*\0|MM\0\*", (), "a TIFF image", _OCR),
    (rb"BM.{4}\0{4}", (), "a BMP image", _OCR),
    (rb"RIFF.{4}WEBP", (), "a WebP image", _OCR),
    (rb"\0.{3}ftyp(?:hei|mif|avi)", (), "a HEIF or AVIF image", _OCR),
    (rb"\0.{3}ftyp|RIFF.{4}(?:WAVE|AVI )|ID3[\2-\4]|OggS\0", (), "a recording", "Transcribe it."),
    (rb"PAR1\x15", (), "a Parquet file", _EXPORT),
    (rb"ARROW1\0", (), "an Arrow file", _EXPORT),
    (rb"SQLite format 3\0", (), "an SQLite database", _EXPORT),
    (rb"BZh\d1AY&SY", (), "a bzip2 file", _UNPACK),
    (rb"\xfd7zXZ", (), "an xz file", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", (), "a Zstandard file", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a", (), "an archive", _UNPACK),
    (rb".{257}ustar(?:\0|  \0)", (), "a tar archive", "Unpack it, and name the folder."),
]


def describe_binary(start: bytes, name: str) -> str | None:
    """What the file with these first bytes is and what to do with it, or None if it may be text."""
    for pattern, extensions, kind, advice in _KINDS:
        if re.match(pattern, start, re.DOTALL) and name.lower().endswith(extensions or ""):
            return f"this is {kind}, not a text file. {advice}"
    return None
