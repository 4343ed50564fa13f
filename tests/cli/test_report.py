"""`facts -o report.html`, as markup and in a browser."""

import json
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.display.report import Mention, _marked

MARKUP = '<img src=x onerror="document.title=1"></script>'
TEXT = (
    "Ann Berg founded Acme.\n\nShe did not sell the firm. Prices might rise.\n\n"
    f"Bo Lind typed {MARKUP} today."
)


@given(st.text("ab <&\"'", min_size=1, max_size=20), st.data())
def test_marks_nest_and_leave_the_text_as_it_is(text, data):
    places = st.tuples(st.integers(0, len(text) - 1), st.integers(1, 25))
    mentions = [Mention(a, a + n, '"><', "<x>") for a, n in data.draw(st.lists(places, max_size=5))]
    found, tags = [], []
    parser = HTMLParser()
    parser.handle_data = found.append
    parser.handle_starttag = lambda tag, attributes: tags.append(tag)
    parser.handle_endtag = lambda tag: tags.append(f"/{tag}")
    parser.feed(_marked(text, mentions))
    parser.close()
    assert "".join(found) == text
    assert sorted(tags) == ["/mark"] * len(mentions) + ["mark"] * len(mentions)


@pytest.mark.slow
def test_the_page_works_in_chromium(run):
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    chromium = shutil.which("chromium") or pytest.skip("needs chromium")
    Path("a.txt").write_text(TEXT)
    Path("b.jsonl").write_text(json.dumps({"id": MARKUP, "text": "Cy sang."}))
    assert run("facts a.txt b.jsonl -o report.html") == 0
    address = Path("report.html").resolve().as_uri()
    with playwright.sync_playwright() as driver:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
        page = driver.chromium.launch(executable_path=chromium, args=offline).new_page()
        events = []
        page.on("request", lambda request: events.append(request.url))
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", events.append)
        page.goto(address)

        def shown():
            return page.locator("li:visible b").all_inner_texts()

        total = len(shown())
        assert MARKUP in page.inner_text("main") and MARKUP in page.inner_text("h2 >> nth=1")
        assert page.locator("img").count() == 0 and page.title() == "Facts"

        she, firm = (page.locator("main mark", has_text=words) for words in ("She", "the firm"))
        colour = "element => getComputedStyle(element).backgroundColor"
        assert she.get_attribute("title") == "Ann Berg (person)"
        assert she.evaluate(colour) != firm.evaluate(colour)
        assert page.locator("li", has_text="sell").bounding_box()["x"] > firm.bounding_box()["x"]
        she.hover()
        assert page.locator("mark.same").all_inner_texts() == ["Ann Berg", "She"]

        page.fill("#words", "BERG")
        assert shown() == ["founded", "did not sell"]
        page.select_option("#status", "denied")
        assert shown() == ["did not sell"] and page.inner_text("#count") == f"1 of {total} facts"
        page.fill("#words", "")
        page.select_option("#status", "possible")
        assert shown() == ["might rise"] and page.locator("p:visible").count() == 1
        page.select_option("#status", "")
        page.fill("#score", "1")
        assert shown() == []
        page.fill("#score", "0.5")
        assert "founded" in shown() and events == [address]
