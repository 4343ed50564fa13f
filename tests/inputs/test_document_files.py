"""PDF, Word, Excel, e-mail and web pages, on files that other libraries write."""

import json
import zipfile
from email.message import EmailMessage

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from reportlab.pdfgen.canvas import Canvas

from spacy_sdp import FormatError
from spacy_sdp.cli.main import main
from spacy_sdp.inputs import Input, Settings, office, pdf

pytestmark = pytest.mark.filterwarnings("ignore:.*left out")


def texts(path, **settings):
    return [
        " ".join(each.text.split()) for each in Input(path, settings=Settings(**settings)).items()
    ]


def write_pdf(path, pages, **options):
    """A page is (x, y, size, text) for each line, in the order of drawing."""
    canvas = Canvas(str(path), **options)
    for lines in pages:
        for x, y, size, text in lines:
            canvas.setFont("Helvetica", size)
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
    return path


def column(x, *lines):
    return [(x, 740 - 12 * number, 10, line) for number, line in enumerate(lines)]


@pytest.fixture
def report(tmp_path):
    def furniture(page):
        return [(72, 800, 8, "Halden Group Annual Report"), (290, 40, 8, str(page))]

    first = column(
        72, "The board met in Bergen during the spring. The", "audit found no evidence that"
    )
    note = [(72, 90, 7, "The full audit is kept at the head office.")]
    second = column(72, "the director stole the money. Ann Berg sold the", "mill to a rival.")
    return write_pdf(tmp_path / "report.pdf", [furniture(1) + first + note, furniture(2) + second])


def test_no_furniture_or_footnote_stands_inside_a_sentence(report):
    with pytest.warns(UserWarning, match="page numbers left out: 4"):
        body, note = texts(report)
    assert "no evidence that the director stole the money." in body
    assert note == "The full audit is kept at the head office."


def test_a_fact_has_its_page(report, tmp_path):
    assert main(["facts", str(tmp_path), "-o", str(tmp_path / "out.jsonl")]) == 0
    rows = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    found = {row["lemma"]: (row["page"], row["negated"]) for row in rows}
    expected = {"meet": (1, False), "steal": (2, True), "sell": (2, False), "keep": (1, False)}
    assert expected.items() <= found.items()


def test_columns_are_read_in_turn_however_they_are_drawn(tmp_path):
    left = column(
        72, "The committee did not approve the plan,", "and its members said that they would not"
    )
    right = column(320, "sign the contract before the summer had", "ended.")
    title = [(200, 780, 16, "Minutes of the Meeting")]
    path = write_pdf(tmp_path / "a.pdf", [[left[0], right[0], left[1], right[1], *title]])
    assert texts(path) == [title[0][3], " ".join(line[3] for line in left + right)]


def test_line_numbers_and_raised_note_marks_are_left_out(tmp_path):
    words = [f"and the {n}th line of this manuscript goes on without a stop" for n in range(4, 9)]
    numbers = [(40, y, 7, str(n)) for n, (_, y, _, _) in enumerate(column(72, *words), 1)]
    mark = [(72, 600, 10, "It failed."), (109, 604, 6, "12")]
    path = write_pdf(tmp_path / "a.pdf", [column(72, *words) + numbers + mark])
    assert " ".join(texts(path)) == " ".join([*words, "It failed."])


def test_scans_locks_damage_and_length_are_refused_by_name(tmp_path, monkeypatch):
    page = column(72, "Ann left.")
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.4\n1 0 obj\n")
    monkeypatch.setattr(pdf, "MAX_PAGES", 2)
    for path, cause in [
        (write_pdf(tmp_path / "scan.pdf", [[]]), "no text.*OCR"),
        (write_pdf(tmp_path / "locked.pdf", [page], encrypt="secret"), "locked"),
        (write_pdf(tmp_path / "long.pdf", [page] * 3), "3 pages, and the limit is 2"),
        (tmp_path / "cut.pdf", "damaged"),
    ]:
        with pytest.raises(FormatError, match=f"{path.name}: .*{cause}"):
            texts(path)


@pytest.fixture
def lease(tmp_path):
    document = docx.Document()
    document.add_heading("Rules", 1)
    document.add_paragraph("The tenant shall not:")
    for item in ("sublet the flat", "keep pets"):
        document.add_paragraph(item, "List Bullet")
    changed = document.add_paragraph("The rent is ")
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    changed._p.append(parse_xml(f"<w:del {space}><w:r><w:delText>high</w:delText></w:r></w:del>"))
    changed._p.append(parse_xml(f"<w:ins {space}><w:r><w:t>low.</w:t></w:r></w:ins>"))
    for cell, text in zip(document.add_table(1, 2).rows[0].cells, ("Deposit", "Ann paid it.")):
        cell.text = text
    document.save(tmp_path / "lease.docx")
    return tmp_path / "lease.docx"


def test_word(lease):
    listed = "The tenant shall not: - sublet the flat - keep pets"
    assert texts(lease) == ["Rules", listed, "The rent is low.", "Deposit", "Ann paid it."]


def test_office_files_that_cannot_be_read(lease, tmp_path, monkeypatch):
    (tmp_path / "locked.docx").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    with zipfile.ZipFile(tmp_path / "odd.xlsx", "w") as archive:
        archive.writestr("a.txt", "Hello")
    monkeypatch.setitem(office.MAX_UNPACKED, "Word document", 1000)
    for name, cause in [("locked.docx", "locked"), ("odd.xlsx", "damaged"), (lease.name, "1,000")]:
        with pytest.raises(FormatError, match=f"{name}: .*{cause}"):
            texts(tmp_path / name)


def test_excel_is_read_as_a_table_is(tmp_path):
    book = openpyxl.Workbook()
    for row in [[], [None, "id", "review", "stars"], [None, 7, "Ann left.", 4], [None, 8, None, 1]]:
        book.active.append(row)
    book.create_sheet("Totals").append([1, 2])
    book.create_sheet("Notes", 0).append(["Exported by the front desk in May"])
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(UserWarning, match="skipping .*'(Totals|Notes)'"):
        first, second = Input(tmp_path / "a.xlsx").items()
    assert (first.id, first.text, first.line, second.text) == ("7", "Ann left.", 3, "")
    assert json.loads(first.record) == {"id": "7", "review": "Ann left.", "stars": "4"}


@pytest.mark.parametrize("name", ["a.eml", "message"])
@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("Zoë paid.\n\n> Acme didn’t pay.\n", "plain"),
        ("Zoë paid.\n\n-----Original Message-----\nAcme didn’t pay.", "plain"),
        ("<p>Zoë paid.</p><blockquote>Acme didn’t pay.</blockquote>", "html"),
    ],
)
def test_an_email_has_one_body_with_its_quoted_reply(tmp_path, name, body, kind):
    message = EmailMessage()
    message["Subject"] = "Café invoice"
    message.set_content(body, subtype=kind, cte="base64")
    if kind == "plain":
        message.add_alternative("<p>The same again.</p>", subtype="html")
    message.add_attachment("Not this.", filename="a.txt")
    (tmp_path / name).write_bytes(message.as_bytes())
    with pytest.warns(UserWarning, match="attachments left out: 1"):
        found = texts(tmp_path / name)
    assert found == ["Café invoice", "Zoë paid.", "> Acme didn’t pay."]


@pytest.mark.parametrize("wrapper", ["main", "div class='has-sidebar'"])
def test_a_page_gives_its_main_text(tmp_path, wrapper):
    (tmp_path / "a.html").write_text(
        "<nav>Home</nav><div class='cookie-banner'>We share data.</div>"
        f"<{wrapper}><p>Ann Berg founded the firm in the north of the country.</p>"
        "<aside>Read more: Tina Moe wins</aside><p>She sold it in the end.</p>"
        f"</{wrapper.split()[0]}><footer>Contact</footer>"
    )
    with pytest.warns(UserWarning, match="asides and footers left out: 10"):
        first, second = texts(tmp_path / "a.html")
    assert first.startswith("Ann Berg") and second.startswith("She")


def test_each_line_is_a_document_with_unit_line(tmp_path):
    (tmp_path / "a.txt").write_text('Ann Berg said "the room was cold.\nShe liked the food.\n')
    arguments = ["facts", str(tmp_path / "a.txt"), "--resolve", "-o", str(tmp_path / "out.jsonl")]
    assert main([*arguments, "--unit", "line"]) == 0
    last = json.loads((tmp_path / "out.jsonl").read_text().splitlines()[-1])
    assert (last["tuple"], last["modality"]) == (["She", "liked", "the food"], None)


def test_commands_read_across_a_page_and_through_tags(tmp_path):
    (tmp_path / "a.txt").write_text("It found no sign that\n\n4\n\fAudit\n\nBo stole the money.\n")
    (tmp_path / "b.jsonl").write_text('{"text": "<p>Ann did <b>not</b> sign.</p><p>Bo left.</p>"}')
    (tmp_path / "c.md").write_text("Al wrote:\n> It failed.\n>\n> 40 people died.\n")
    assert main(["facts", str(tmp_path), "-o", str(tmp_path / "out.jsonl")]) == 0
    rows = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    asserted = [row["lemma"] for row in rows if not row["negated"] and not row["modality"]]
    assert asserted == ["leave", "write"]
