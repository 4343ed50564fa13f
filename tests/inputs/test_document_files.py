"""PDF, Word, Excel, e-mail and web pages, on files that other libraries write."""

import json
import zipfile
from email.message import EmailMessage

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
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
    """A page is (x, y, size, text[, font]) or a drawing function, in the order of drawing."""
    canvas = Canvas(str(path), **options)
    for lines in pages:
        for line in lines:
            if callable(line):
                line(canvas)
                continue
            x, y, size, text, *font = line
            canvas.setFont(*font or ["Helvetica"], size)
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


WRAPPED = ("The committee did not approve the plan, and", "Ann Berg said that she would leave.")


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_may_be_turned(tmp_path, degrees):
    turn = [lambda canvas: (canvas.translate(300, 400), canvas.rotate(degrees))]
    lines = [(0, -12 * number, 10, line) for number, line in enumerate(WRAPPED)]
    assert texts(write_pdf(tmp_path / "a.pdf", [turn + lines])) == [" ".join(WRAPPED)]


def test_a_heading_may_differ_only_by_its_font(tmp_path):
    heading = "Terms of the plan for the sale of the old mill"
    page = [(72, 752, 10, heading, "Helvetica-Bold"), *column(72, *WRAPPED)]
    assert texts(write_pdf(tmp_path / "a.pdf", [page])) == [heading, " ".join(WRAPPED)]


def test_a_table_is_read_by_cells_even_where_a_page_cuts_its_row(tmp_path):
    def rule(canvas):
        canvas.line(100, 700, 100, 760)

    first = [rule, *column(72, "Site A"), *column(106, "The audit found no", "evidence that the")]
    first += column(220, "The firm has", "promised not to")
    second = column(106, "director stole it.") + column(220, "sell the mill.")
    assert texts(write_pdf(tmp_path / "a.pdf", [first, second])) == [
        "Site A",
        "The audit found no evidence that the director stole it.",
        "The firm has promised not to sell the mill.",
    ]


def test_a_bullet_may_be_drawn(tmp_path):
    dots = [lambda canvas, y=y: canvas.circle(80, y, 1.5, fill=1) for y in (743, 731)]
    page = [(72, 756, 10, "It is not true that:"), *column(90, "he stole it", "she hid it"), *dots]
    found = texts(write_pdf(tmp_path / "a.pdf", [page]))
    assert found == ["It is not true that: • he stole it • she hid it"]


def test_a_header_may_change_and_stand_close_to_the_text(tmp_path):
    heads = ["Growth", "Growth", "Growth", "Decline"]
    bodies = [f"The {word} left." for word in ("cook", "judge", "clerk", "nurse")]
    pages = [[(72, 750, 7, head), *column(72, body)] for head, body in zip(heads, bodies)]
    assert texts(write_pdf(tmp_path / "a.pdf", pages)) == bodies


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


def run(text, style=""):
    return f'<w:r><w:rPr>{style}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


@pytest.mark.parametrize(
    ("middle", "read"),
    [
        (f'<w:fldSimple w:instr="REF a">{run(" not ")}</w:fldSimple>', "Ann did not sign."),
        (f"<w:customXml>{run(' not ')}</w:customXml>", "Ann did not sign."),
        (run(" not", "<w:vanish/>") + run(" "), "Ann did sign."),
        (run(" not", "<w:dstrike/>") + run(" "), "Ann did sign."),
        (run(" not ", '<w:vanish w:val="0"/>'), "Ann did not sign."),
        ('<w:r><w:br w:type="page"/></w:r>', "Ann did sign."),
        ("<w:r><w:cr/></w:r>", "Ann did sign."),
    ],
)
@pytest.mark.slow
def test_word_gives_what_it_shows(tmp_path, middle, read):
    document = docx.Document()
    xml = f"<w:p {nsdecls('w')}>{run('Ann did')}{middle}{run('sign.')}</w:p>"
    document.element.body.insert(0, parse_xml(xml))
    document.save(tmp_path / "a.docx")
    assert texts(tmp_path / "a.docx") == [read]


def test_lists_of_word_keep_their_lead_in(tmp_path):
    document = docx.Document()
    document.add_paragraph("The seller shall not:", "List Number")
    document.add_paragraph("Raise the price", "List Bullet")
    document.add_paragraph("Even in part.", "List Continue")
    document.add_paragraph("Delay the goods", "List Bullet")
    document.add_paragraph("The lender shall not:")
    for row, cells in zip(document.add_table(2, 2).rows, [("(a)", "Sue"), ("(b)", "Sell it")]):
        row.cells[0].text, row.cells[1].text = cells
    document.save(tmp_path / "a.docx")
    assert texts(tmp_path / "a.docx") == [
        "The seller shall not: - Raise the price Even in part. - Delay the goods",
        "The lender shall not: (a) Sue (b) Sell it",
    ]


def test_a_whole_number_of_excel_has_no_point():
    assert [office._as_text(value) for value in (7.0, 0.1 + 0.2, 4.5)] == ["7", "0.3", "4.5"]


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
