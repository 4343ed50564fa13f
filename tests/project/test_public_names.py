"""Public is what the manual shows, or what that of a release has shown."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest
import spacy

from scripts.examples import names_in, pages

RELEASED = Path(__file__).parents[1] / "released"
REGISTRIES = ("architectures", "batchers", "callbacks", "misc", "readers", "schedules", "scorers")


def shown_names():
    texts = [path.read_text("utf-8") for path in (*pages(), *RELEASED.glob("*/names.txt"))]
    return sorted({name for text in texts for name in names_in(text)})


@pytest.mark.parametrize("name", shown_names())
def test_every_name_that_the_manual_shows_is_there(name):
    if re.search(r"\.v\d$", name):
        assert any(name in getattr(spacy.registry, kind) for kind in (*REGISTRIES, "tokenizers"))
    else:
        assert resolve_name(name) is not None


def test_no_module_is_hidden_behind_an_underscore():
    paths = Path(resolve_name("spacy_sdp").__file__).parent.rglob("*.py")
    assert [path for path in paths if re.search(r"(^|/)_[a-z]", "/".join(path.parts[-3:]))] == []
