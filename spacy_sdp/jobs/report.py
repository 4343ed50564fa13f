"""`facts -o report.html`: what the page shows of each text."""

from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import Span

from ..display.report import Block, FactView, Mention, to_page
from ..formats import Losses, files
from ..knowledge.edges import status_words
from .entries import file_of
from .fact_finder import FactFinder, FactRow
from .fact_outputs import flat_row, status_of
from .items import Item, Text
from .joining import Window
from .passages import NAMES

# For a sentence: its `facts`, its `mentions`, its `start` and its `text`.
Shown = dict[str, Any]

_DETAILS = ("source", "conditions", "time", "place")


class Finder(FactFinder):
    _additions = {"sdp_roles": True, "sdp_entities": True}
    reach = NAMES

    def _results(self, window: Window, sentences: list[Span]) -> list[Any]:
        shown: list[Shown] = []
        for sentence, rows in zip(sentences, super()._results(window, sentences)):
            start = sentence.start_char + window.locate(sentence.start_char)[1]
            shown.append({"start": start, "text": sentence.text, "facts": rows, "mentions": []})
        starts = [sentence.start for sentence in sentences]
        for entity in window.doc._.sem_entities or ():
            mentions = entity.mentions
            # Every noun phrase is an entity, and colour on all of them would show nothing.
            for span in mentions if entity.named or len(mentions) > 1 else ():
                if (i := bisect(starts, span.start) - 1) >= 0:
                    shift = window.locate(span.start_char)[1]
                    place = span.start_char + shift, span.end_char + shift
                    shown[i]["mentions"].append([*place, entity.name, entity.type])
        return shown

    def label(self, item: Item, sentences: list[Any]) -> None:
        super().label(item, [sentence["facts"] for sentence in sentences])


class ResolvingFinder(Finder):
    _additions = {"sdp_roles": True, "sdp_entities": False}
    _resolves = True


def write(results: Iterable[tuple[Item, list[Shown]]], path: str, format: str) -> Losses:
    with files.open_output(path) as stream:
        stream.writelines(to_page(block for each in results for block in _blocks(*each)))
    return Losses()


def _blocks(item: Item, sentences: list[Shown]) -> Iterator[Block]:
    """One for each sentence, so that its facts stand beside it."""
    heading = file_of(item) or ""
    if isinstance(item, Text) and item.record is not None:
        heading = f"{heading}, {item.id}"
    for number, sentence in enumerate(sentences):
        start = sentence["start"]
        mentions = [Mention(a - start, b - start, *rest) for a, b, *rest in sentence["mentions"]]
        facts = [_view(row) for row in sentence["facts"]]
        yield Block(heading, sentence["text"], number == 0, mentions, facts)


def _view(row: FactRow) -> FactView:
    flat = flat_row(row)
    return FactView(
        (flat["subject"], flat["relation"], flat["rest"]),
        status_words(row["negated"], row["modality"], row["deontic"]),
        status_of(row),
        {name: flat[name] for name in _DETAILS if flat[name]},
        row["score"],
        [row["lemma"], *_names(row)],
    )


def _names(row: FactRow) -> list[str]:
    """So that a search for "Berg" finds what "she" did."""
    arguments = (each for role in row["roles"].values() for each in role)
    return [each["entity"]["name"] for each in arguments if each.get("entity")]
