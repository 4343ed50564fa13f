"""The facts and events of one Doc as edges, in plain data. This is the first pass."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from spacy.tokens import Doc

from ..events import Event, get_events
from ..facts import Argument, Fact
from .ends import end_of, phrase_of
from .mentions import EVENT, End, Mentions
from .relations import Link, Part, Relations

# With their types. A missing text is "", and a missing number None.
FIELDS: dict[str, type] = {
    "relation": str,
    "lemma": str,
    "asserted": bool,
    "status": str,
    "label": str,
    "edge_type": str,
    "negated": bool,
    "modality": str,
    "deontic": str,
    "said_by": str,
    "conditions": str,
    "time": str,
    "place": str,
    "kind": str,
    "happened": float,
    "score": float,
    "file": str,
    "text_id": str,
    "line": int,
    "sentence": str,
    "sentence_start_char": int,
    "sentence_end_char": int,
    "predicate_start_char": int,
    "predicate_end_char": int,
    "subject_text": str,
    "subject_start_char": int,
    "subject_end_char": int,
    "object_text": str,
    "object_start_char": int,
    "object_end_char": int,
    "fact_id": str,
    "page": int,
    "date": str,
    "share": float,
}

Row = dict[str, Any]

# Just above 0.5, as scores have four decimals.
MIN_SCORE = 0.5001
NO_SUBJECT = "facts without a subject, such as commands"
NO_ENDS = "facts that link no two things, or only doubtful ones"
_EXCEPTING = ("not", "no", "nor", "neither", "never", "none", "except", "than", "instead")
_DUTY_MODALITIES = (None, "necessary", "possible", "command")


class Filters(NamedTuple):
    min_score: float = MIN_SCORE
    asserted: bool = False
    deontic: bool = False


def status_words(negated: bool, modality: str | None, deontic: str | None) -> list[str]:
    """A prohibition is negated and necessary too, but to say so would only confuse."""
    if deontic:
        return [deontic] if modality in _DUTY_MODALITIES else [str(modality), deontic]
    return list(filter(None, ["denied" * negated, modality])) or ["asserted"]


def identifier(text: str) -> str:
    return "_".join(re.findall(r"\w+", text)) or "other"


class Edges:
    """Gives rows of three shapes: an edge, the `uses` of the Doc's names, and what is `left_out`.

    Offsets are those of the Doc, and in dicts of their own until `to_fields`.
    """

    def __init__(self, doc: Doc, facts: list[Fact], filters: Filters) -> None:
        self._mentions, self._filters = Mentions(doc, facts), filters
        self._uses = [[*use, count] for use, count in self._mentions.uses.items()]
        self._events = defaultdict(list)
        for event in get_events(doc) or ():
            self._events[_mark(event.fact)].append(event)
        # In "began to sell", the second verb has the edges, and the first has the score.
        self._scores = {_mark(fact): fact.score for fact in facts}
        self._governors = set()
        verbs = {fact.predicate.i: fact for fact in facts}
        for fact in facts:
            for role in fact.roles.values():
                for lower in (verbs.get(each.head.i, fact) for each in role):
                    if lower is not fact and _objects(lower) & _objects(fact):
                        self._governors.add(_mark(fact))
                        self._scores[_mark(lower)] = max(lower.score, self._scores[_mark(fact)])

    def rows(self, fact: Fact) -> Iterator[Row]:
        place = {"predicate": _offsets(fact)}
        if self._uses:
            yield place | {"uses": self._uses}
            self._uses = []
        filters, mark = self._filters, _mark(fact)
        if (filters.asserted and not fact.asserted) or (filters.deontic and not fact.deontic):
            return
        for event in self._events.pop(mark, ()):
            yield from self._edges(fact, self._slots(event), event.score)
        if mark in self._governors or self._scores[mark] < filters.min_score:
            return
        relations = Relations(fact, self._mentions)
        edges = list(self._edges(fact, iter(relations), self._scores[mark]))
        yield from edges
        if not edges:
            is_command = not fact.to_tuple()[0]
            yield place | {"left_out": NO_SUBJECT if is_command else NO_ENDS}

    def _slots(self, event: Event) -> Iterator[Link]:
        name = event.type
        node = Part(End(EVENT, name, name, f"{name} {_mark(event.fact)} {event.slots}"), None)
        for slot, arguments in event.slots.items():
            for each in arguments:
                end = end_of(each, each.text, self._mentions) or phrase_of(
                    each, each.text, self._mentions
                )
                yield Link(node, slot, Part(end, each), slot)

    def _edges(self, fact: Fact, links: Iterator[Link], score: float) -> Iterator[Row]:
        seen, shared = set(), None
        for link in links:
            source, target = link.source.end, link.target.end
            if not (source and target) or source[:4] == target[:4]:
                continue
            negated = fact.negated or any(_is_excepted(each) for each in (link.source, link.target))
            statuses = status_words(negated, fact.modality, fact.deontic)
            asserted, status = statuses == ["asserted"], ", ".join(statuses)
            edge_type = identifier(link.words if asserted else f"{status} {link.words}").upper()
            edge_score = round(float(score * source.score * target.score), 4)
            is_kept = edge_score >= self._filters.min_score and asserted >= self._filters.asserted
            if not is_kept or (source[:4], edge_type, target[:4]) in seen:
                continue
            seen.add((source[:4], edge_type, target[:4]))
            shared = shared or self._of_fact(fact)
            yield shared | {
                "ends": [source, target],
                "relation": link.relation,
                "asserted": asserted,
                "status": status,
                "label": link.relation if asserted else f"{link.relation} [{status}]",
                "edge_type": edge_type,
                "negated": negated,
                "score": edge_score,
                "share": link.target.share or link.source.share,
                "subject": _written(link.source.argument),
                "object": _written(link.target.argument),
            }

    def _of_fact(self, fact: Fact) -> Row:
        source = fact.source and self._mentions.name_of(fact.source.head)
        return {
            "fact": _mark(fact),
            "lemma": fact.lemma,
            "modality": fact.modality,
            "deontic": fact.deontic,
            "said_by": source.name if source else fact.source and fact.source.text,
            "conditions": "; ".join(each.text for each in fact.conditions),
            "time": fact.time and fact.time.text,
            "date": fact.time and fact.time.date,
            "place": fact.place and fact.place.text,
            "kind": fact.kind,
            "happened": None if fact.happened is None else round(float(fact.happened), 4),
            "predicate": _offsets(fact),
        }


def to_fields(row: Row) -> dict[str, Any]:
    flat = row | {"text_id": row.get("id")}
    for part in ("predicate", "subject", "object"):
        place = row[part] or {}
        # Offsets into another block than `text_id` would point at the wrong words.
        keys = ["text"] if "id" in place else ["text", "start_char", "end_char"]
        flat |= {f"{part}_{key}": place.get(key) for key in keys}
    return {
        name: flat.get(name) or "" if kind is str else flat.get(name)
        for name, kind in FIELDS.items()
    }


def _mark(fact: Fact) -> str:
    """Tells it from the other facts of its Doc, which may have the same predicate."""
    heads = (role[0].head.i for role in fact.roles.values())
    return f"{fact.predicate.i} {fact.kind} {fact.lemma} {sorted(heads)}"


def _objects(fact: Fact) -> set[tuple[str, str]]:
    return {(each.relation, each.object) for each in fact._triple_parts()}


def _is_excepted(part: Part) -> bool:
    """Bo is in "Ann but not Bo left". Who denies pain does deny it, though the pain is negated."""
    argument = part.argument
    if argument is None or not argument.negated:
        return False
    before = argument.head.doc[max(0, argument.phrase.start - 2) : argument.head.i + 1]
    return any(each.lower_ in _EXCEPTING for each in before)


def _offsets(fact: Fact) -> Row:
    return {"start_char": fact.predicate.idx, "end_char": fact.predicate.idx + len(fact.predicate)}


def _written(argument: Argument | None) -> dict[str, Any] | None:
    if argument is None:
        return None
    data = argument.to_json()
    return {key: data[key] for key in ("text", "start_char", "end_char")}
