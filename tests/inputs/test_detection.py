import io
import zipfile

import pytest

from spacy_sdp import FormatError


@pytest.mark.parametrize(
    "content",
    [
        "Yes, it broke.\nNo, it works.\n",
        "Well, comments\nOh, fine\n",
        "It cost 1,000.\nWe paid 2,000.\n",
        "1. Buy more milk\n2. Call the vet\n",
        "# Monday\n1 Buy more milk\n2 Call the vet\n",
        "1 Leave at about ten or 11 _\n",
        "1.\tBuy more milk\n2.\tCall the vet\n",
        "•\tBuy more milk\n•\tCall the vet\n",
        "\tIt was late.\n\tWe left.\n",
        "It was\tlate by then.\nWe all left\tthe house.\n",
        "[1] A note on sources\n",
        '["Quoted" in brackets] he wrote.\n',
        "<3 this place\n",
        "BMW sells cars. PK too.\n",
    ],
)
def test_prose_is_text(open_input, content):
    assert open_input(content).format == "text"


@pytest.mark.parametrize(
    "rest", ["", "\tnegative", "\tnegative\t2", "\tNEG\tEN", "\ta\t+\t-", "\ta\tb\tc\t_\t3\td"]
)
@pytest.mark.parametrize("name", ["input", "in.txt", "in.tsv"])
@pytest.mark.parametrize("count", [1, 3])
def test_numbered_records_are_no_treebank(read, rest, name, count):
    content = "".join(f"{i + 1}\tThe room was noisy.{rest}\n" for i in range(count))
    assert read(content, name) == [(str(i + 1), "The room was noisy.") for i in range(count)]


def zipped(member):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(member, "<x/>")
    return data.getvalue()


@pytest.mark.parametrize(
    "content, message",
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Office file"),
        (zipped("ppt/presentation.xml"), "PPTX.*plain text"),
        (zipped("a.txt"), "ZIP.*Unpack"),
        (b"\x89PNG\r\n\x1a\n\0", "PNG image.*OCR"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "JPEG image"),
        (b"{\\rtf1\\ansi Hello}", "RTF"),
        (b'<?xml version="1.0"?><a>Hello</a>', "XML"),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("name", ["input", "in.csv"])
def test_other_kinds_of_file_are_named(read, content, message, name):
    with pytest.raises(FormatError, match=f"{name}: this is .*{message}") as caught:
        read(content, name)
    assert "--encoding" not in str(caught.value)
