"""The unlabelled texts that the tagger and the teacher label."""

import json
from collections.abc import Iterator

from spacy.util import minibatch

from spacy_sdp.formats.files import read_lines
from spacy_sdp.training.corpora import find

ADVICE = "docs/entities.md says what it holds"
# The terms of the other contracts do not allow training.
_WHOLE = (
    "wikipedia-*",
    "contracts-commonpaper*",
    "contracts-seriesseed*",
    "terms-*",
    "postmortems-*",
)
# Their sentences are in no order, so they show only names.
_RICH_IN_NAMES = ("onestop-news*", "oanc-news*", "oanc-911report*", "oanc-travel1*")
# A step of training takes a whole document, so long ones are cut between paragraphs.
_PART_CHARACTERS = 6000
_SENTENCES_A_TEXT = 20


def whole_documents(set_aside: bool = False) -> Iterator[str]:
    """Every third document is set aside, to judge the results on."""
    folder = find("whole", ADVICE)
    for path in (path for pattern in _WHOLE for path in sorted(folder.glob(pattern))):
        for number, (_, line) in enumerate(read_lines(path)):
            if line and (number % 3 == 0) == set_aside:
                yield json.loads(line)["text"]


def parts_of_documents() -> Iterator[str]:
    for text in whole_documents():
        start = 0
        while start < len(text):
            end = text.find("\n", start + _PART_CHARACTERS) + 1 or len(text)
            yield text[start:end]
            start = end


def loose_sentences() -> Iterator[str]:
    folder = find("text", ADVICE)
    for path in (path for pattern in _RICH_IN_NAMES for path in sorted(folder.glob(pattern))):
        lines = (line for _, line in read_lines(path) if not line[1:].islower())
        yield from map("\n\n".join, minibatch(lines, _SENTENCES_A_TEXT))
