"""A fact's triples as edges, in plain data."""

import re
from collections.abc import Iterator
from typing import Any

from ..facts import Argument, Fact
from ..facts.english import lexicon
from ..facts.fact import Triple
from .nodes import argument_node, event_node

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
}

Row = dict[str, Any]

_DUTY_MODALITIES = (None, "necessary", "possible", "command")
_COPULAR_KINDS = ("adjective", "noun", "preposition", "apposition")


def status_words(negated: bool, modality: str | None, deontic: str | None) -> list[str]:
    """A prohibition is negated and necessary too, but to say so would only confuse."""
    if deontic:
        return [deontic] if modality in _DUTY_MODALITIES else [str(modality), deontic]
    return list(filter(None, ["denied" * negated, modality])) or ["asserted"]


def identifier(text: str) -> str:
    return "_".join(re.findall(r"\w+", text)) or "other"


def edge_rows(fact: Fact, asserted_only: bool = False) -> Iterator[Row]:
    """Offsets are those of the Doc, and in dicts of their own until `to_fields`."""
    predicate = fact.predicate
    for triple in fact._triple_parts(resolve=True) or [_whole_tuple(fact)]:
        subject, object = triple.subject_argument, triple.object_argument
        # "Ann but not Bo left" is asserted of Ann alone.
        negated = fact.negated or any(each.negated for each in (subject, object) if each)
        statuses = status_words(negated, fact.modality, fact.deontic)
        asserted = statuses == ["asserted"]
        if not triple.subject or (asserted_only and not asserted):
            continue
        status = ", ".join(statuses)
        yield {
            "ends": [
                argument_node(triple.subject, subject, fact, object),
                argument_node(triple.object, object, fact, subject)
                if triple.object
                else event_node(fact),
            ],
            "relation": triple.relation,
            "lemma": fact.lemma,
            "asserted": asserted,
            "status": status,
            "label": triple.relation if asserted else f"{triple.relation} [{status}]",
            "edge_type": _edge_type(fact, triple, [] if asserted else statuses),
            "negated": negated,
            "modality": fact.modality,
            "deontic": fact.deontic,
            "said_by": _name(fact.source),
            "conditions": "; ".join(each.text for each in fact.conditions),
            "time": fact.time and fact.time.text,
            "place": fact.place and fact.place.text,
            "kind": fact.kind,
            "happened": None if fact.happened is None else round(float(fact.happened), 4),
            "score": round(float(fact.score), 4),
            "predicate": {"start_char": predicate.idx, "end_char": predicate.idx + len(predicate)},
            "subject": _written(subject),
            "object": _written(object),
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


def _edge_type(fact: Fact, triple: Triple, statuses: list[str]) -> str:
    """So that SELL finds no denied sale, no buyer (SELL_TO) and no passive (BE_SELL_BY)."""
    subject_role, object_role = (_role(fact, each) for each in triple[3:5])
    is_passive = fact.kind == "verb" and subject_role in ("ARG2", "ARG3", "ARG4")
    words = ["be"] * (is_passive or fact.kind in _COPULAR_KINDS)
    object = triple.object_argument
    if not (words and object and object.head == fact.predicate):
        words.append(fact.lemma)
    last = triple.relation.rpartition(" ")[2].lower()
    if last in lexicon.PREPOSITIONS:
        words += [last] * (last not in fact.lemma.split())
    elif object_role and not object_role.startswith("ARG"):
        words.append(object_role)
    return identifier(" ".join(statuses + words)).upper()


def _role(fact: Fact, argument: Argument | None) -> str | None:
    for name, arguments in fact.roles.items():
        if argument and any(each.head == argument.head for each in arguments):
            return name.partition("_")[0]
    return None


def _whole_tuple(fact: Fact) -> Triple:
    """For a fact that has no triple, as it has no object or only clauses."""
    subject, relation, *rest = fact.to_tuple(resolve=True)
    written = fact.to_tuple()[0]
    arguments = (each for role in fact.roles.values() for each in role)
    argument = next(
        (each for each in arguments if written.lower().startswith(each.text.lower())), None
    )
    return Triple(subject, relation, " ".join(rest), argument, None)


def _name(argument: Argument | None) -> str | None:
    if argument is None:
        return None
    entity = argument.entity
    return entity.name if entity and entity.named else argument.text


def _written(argument: Argument | None) -> dict[str, Any] | None:
    if argument is None:
        return None
    data = argument.to_json()
    return {key: data[key] for key in ("text", "start_char", "end_char")}
