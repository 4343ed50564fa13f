"""A list reaches the parser with its lead-in, and a quotation in one piece."""

from importlib.util import find_spec

import pytest

from spacy_sdp.inputs.plain_text import MAX_TEXT, pieces

needs_markup = pytest.mark.skipif(
    not (find_spec("selectolax") and find_spec("markdown_it")),
    reason='needs the extra: pip install ".[markup]"',
)
LEAD = "The tenant shall not:"
NESTED = f"{LEAD}\n- sublet the flat\n- keep pets, such as:\n  1. dogs\n  2. cats\n- smoke"


@pytest.fixture(scope="session")
def texts(read):
    return lambda *arguments, **more: [text for _, text in read(*arguments, **more)]


@pytest.mark.parametrize(
    "passage",
    [
        NESTED,
        f"{LEAD}\n\n(a) sublet the flat;\n\n(b) keep pets:\n\n    (i) dogs; or\n\n    (ii) cats.",
        f"4. {LEAD}\n\n\n  a) Sublet the\n  flat.\n\n  b) Keep pets.",
        f"{LEAD}\n\nsublet the flat; or\n\nkeep pets.",
        f"{LEAD}\n" + "\n".join(f"{i}. Sublet room {i}." for i in range(1, 30)),
        f"{LEAD}\n" + "\n".join(f"Sublet room {i}." for i in range(1, 30)),
        "You must not do any of the following.\n\n* Sublet the flat.\n\n* Keep pets.",
        'Ann said: "The plan failed.\n\n"The mayor stole.\n\n"He left."',
        "Ann said: “The plan failed.\n\nThe mayor stole.\n\nHe left.”",
        "Ann said: ‘It’s over.\n\n‘The boys’ plan failed.’",
        'Ann said: "The plan failed.\nThe mayor stole.\nHe left."',
        'Ann wrote:\n\n"The mayor stole."',
    ],
    ids=range(12),
)
def test_plain_text_keeps_a_passage_whole(open_input, passage):
    found = list(open_input(f"Terms\n\n{passage}\n\n5. Rent is due.\n", "x.txt").items())
    assert [text.text for text in found] == ["Terms", passage, "5. Rent is due."]
    assert [text.line for text in found] == [1, 3, 5 + passage.count("\n")]


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["Ann sang.", "- Bo left.", "- Cy came."],
        ["Status:", "Bo left."],
        ["Terms\n-----", "1. Bo left."],
        ['It has a 12" screen.', "Bo left.", 'Cy said "no".'],
        ['Ann said "never.', "Bo left.", 'Cy said "no".'],
    ],
)
def test_other_paragraphs_stay_apart(texts, paragraphs):
    assert texts("\n\n".join(paragraphs), "x.txt") == paragraphs


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("item", ["let room {};", "Let room {}.", "let\n  room {}. Or\n  sell it."])
def test_each_part_of_a_very_long_list_in_plain_text_has_its_lead_ins(open_input, gap, item):
    items = [f"  - {item.format(i)}" for i in range(1200)]
    content = gap.join(["Rent is due.", LEAD, "(a) sing;", "(b) do this:", *items])
    lines, rooms = content.split("\n"), []
    for text in open_input(content, "x.txt").items():
        assert len(text.text) <= MAX_TEXT
        for number, line in enumerate(text.text.split("\n"), text.line):
            if line.lstrip().startswith("- "):
                assert LEAD in text.text and "(b) do this:" in text.text
                assert lines[number - 1].strip().startswith(line.strip())
                rooms.append(line)
    assert len(rooms) == 1200


def test_the_prose_after_a_list_does_not_get_its_lead_in(texts):
    content = f"{LEAD}\n- smoke\n" + "the rent is due. It is\n" * 1500
    assert "".join(texts(content, "x.txt")).count(LEAD) == 1


def test_a_long_text_is_not_cut_inside_a_list():
    passage = f"{LEAD}\n\n" + "\n\n".join(f"({i}) Sublet room {i}." for i in range(1, 60))
    assert passage in list(pieces("It rains here.\n\n" * 580 + passage))[1]


@needs_markup
@pytest.mark.parametrize(
    "name, content",
    [
        ("x.md", NESTED),
        ("x.md", NESTED.replace("\n", "\n\n").replace("shall not:", "**shall not:**")),
        (
            "x.html",
            f"<p>{LEAD}<ul><li>sublet the flat<li hidden>sing<li><p>keep pets, such as:"
            "<ol><li>dogs<li>cats</ol><li>smoke</ul>",
        ),
    ],
)
def test_markup_sets_a_list_under_its_lead_in(texts, name, content):
    assert texts(f"{content}\n\nRent is due.", name) == [NESTED, "Rent is due."]
    assert texts(content, name, unit="sentence")[:2] == [LEAD, "sublet the flat"]


@needs_markup
@pytest.mark.parametrize(
    "name, content, text",
    [
        ("x.html", "<h2>You may not</h2><ol type=i start=4><li>Go", "You may not\niv. Go"),
        ("x.html", f"{LEAD}<ul><li>(a) sing<p>at night</ul>", f"{LEAD}\n(a) sing\n  at night"),
        ("x.html", f"<p>{LEAD}<p>(a) sing;<p>(b) cook.", f"{LEAD}\n\n(a) sing;\n\n(b) cook."),
        ("x.md", f"{LEAD}\n(a) sing\n(b) cook", f"{LEAD}\n(a) sing\n(b) cook"),
        ("x.md", f"{LEAD}\n\n    (a) sing\n    (b) cook", f"{LEAD}\n\n(a) sing\n(b) cook"),
        ("x.html", "<p>“It failed.<p>“Bo lied,” Al said.", "“It failed.\n\n“Bo lied,” Al said."),
    ],
)
def test_other_lists_and_quotations_in_markup(texts, name, content, text):
    assert texts(content, name) == [text]


@needs_markup
def test_each_part_of_a_very_long_list_has_its_lead_ins(texts):
    items = "".join(f"<li>room {i}" for i in range(2000))
    found = texts(f"{LEAD}<ul><li>sublet:<ul>{items}", "x.html")
    assert len(found) > 1 and sum(text.count("  - room") for text in found) == 2000
    assert all(text.startswith(f"{LEAD}\n- sublet:\n") and len(text) <= MAX_TEXT for text in found)
