"""The encoding that a web page declares, as WHATWG's HTML and Encoding standards read it."""

import codecs
import re
from contextlib import suppress

# The standard looks at 1,024 bytes, but browsers also heed a declaration that comes later.
MOST_BYTES = 1 << 16
_XML_DECLARATION = re.compile(rb"""\s*<\?xml\s[^<>]*?encoding\s*=\s*["']([^"'<>]+)""")
# What cannot hold a declaration is matched too, so as to pass over it.
_PIECE = re.compile(
    rb"""<!--.*?(?:-->|\Z)
    |<(script|style|title|textarea)\b(?![^<>]*/>).*?(?:</\1|\Z)
    |<(?P<name>[a-z][^\s/<>]*)(?P<attributes>(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_ATTRIBUTE = re.compile(rb"""([^\s/=]+)(?:\s*=\s*("[^"]*"|'[^']*'|\S*))?""")
_IN_CONTENT = re.compile(rb"""charset\s*=\s*["']?([^\s;"']+)""")
# Where the standard decodes with another table than the label's name suggests. A page whose
# declaration can be read as ASCII is not in UTF-16.
_DECODERS = {
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "x-user-defined": "cp1252",
    "utf-16le": "utf-8",
    "utf-16be": "utf-8",
}
# The standard's tables have some characters that Python keeps in a related codec.
_RELATED = {"euc_jp": "euc_jis_2004", "big5hkscs": "cp950"}


def declared_encoding(start: bytes) -> str | None:
    """The Python codec that a page names, unless it has since been saved as UTF-8."""
    with suppress(UnicodeDecodeError):
        if not codecs.getincrementaldecoder("utf-8")().decode(start).isascii():
            return None
    labels = [
        _meta_label(piece["attributes"].lower())
        for piece in _PIECE.finditer(start, 0, MOST_BYTES)
        if (piece["name"] or b"").lower() == b"meta"
    ]
    if xml := _XML_DECLARATION.match(start):
        labels.append(xml[1])
    found = (codec_for(label.decode("latin-1")) for label in labels if label)
    return next(filter(None, found), None)


def _meta_label(text: bytes) -> bytes | None:
    attributes = {name: value.strip(b"\"'") for name, value in reversed(_ATTRIBUTE.findall(text))}
    if b"charset" in attributes:
        return attributes[b"charset"].rstrip(b"/\"'")
    named = _IN_CONTENT.search(attributes.get(b"content", b""))
    return named[1] if named and attributes.get(b"http-equiv") == b"content-type" else None


def codec_for(label: str) -> str | None:
    """By the standard's labels, and else by Python's, if that codec leaves ASCII as it is."""
    import webencodings

    encoding = webencodings.lookup(label)
    if encoding is not None and encoding.name != "replacement":
        return _DECODERS.get(encoding.name, encoding.codec_info.name)
    with suppress(LookupError, ValueError):
        if b"<a>".decode(label) == "<a>":
            return codecs.lookup(label).name
    return None


def web_character(error: UnicodeDecodeError, codec: str) -> tuple[str, int] | None:
    """What a browser shows for bytes that Python's codec lacks, and where they end."""
    byte = error.object[error.start]
    if codec == "gb18030" and byte == 0x80:
        return "€", error.start + 1
    if error.encoding == "charmap" and 0x80 <= byte < 0xA0:
        return chr(byte), error.start + 1
    if codec in _RELATED:
        with suppress(UnicodeDecodeError):
            pair = error.object[error.start : error.start + 2]
            return pair.decode(_RELATED[codec]), error.start + 2
    return None
