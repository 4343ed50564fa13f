"""Checks the patterns of `SemGraphMatcher`, and splits them into nodes and relations."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import SdpError

Pattern = list[dict[str, Any]]
# A string, or a dict with IN, NOT_IN or REGEX as in spaCy's Matcher. None accepts anything.
StringTest = str | Mapping[str, Any] | None

_KEYS = {"RIGHT_ID", "RIGHT_ATTRS", "LEFT_ID", "REL_OP", "LABEL"}


@dataclass
class Node:
    token_attrs: dict[str, Any]
    sense: StringTest
    is_top: bool | None


@dataclass
class Relation:
    """Between two nodes, given by their places in the match."""

    left: int
    operator: str
    right: int
    label: StringTest


def passes(test: StringTest, value: str | None) -> bool:
    if test is None:
        return True
    if isinstance(test, str):
        return value == test
    return (
        ("IN" not in test or value in test["IN"])
        and ("NOT_IN" not in test or value not in test["NOT_IN"])
        and ("REGEX" not in test or (value is not None and bool(re.search(test["REGEX"], value))))
    )


def split_pattern(
    pattern: Pattern, edge_operators: Collection[str], order_operators: Collection[str]
) -> tuple[list[Node], list[Relation]]:
    if not isinstance(pattern, list) or not pattern:
        raise SdpError("A pattern is a list of one or more dicts, and `add` takes a list of them.")
    places: dict[str, int] = {}
    nodes: list[Node] = []
    relations = []
    for entry in pattern:
        _check_keys(entry, is_first=not places)
        if places and entry["LEFT_ID"] not in places:
            raise SdpError(f"LEFT_ID {entry['LEFT_ID']!r} is not an earlier RIGHT_ID.")
        if entry["RIGHT_ID"] not in places:
            places[entry["RIGHT_ID"]] = len(nodes)
            nodes.append(_node(entry.get("RIGHT_ATTRS", {})))
        elif entry.get("RIGHT_ATTRS"):
            raise SdpError(f"Give the RIGHT_ATTRS of {entry['RIGHT_ID']!r} where it first appears.")
        if "REL_OP" in entry:
            operator = entry["REL_OP"]
            if operator not in edge_operators and operator not in order_operators:
                known = " ".join([*edge_operators, *order_operators])
                raise SdpError(f"Unknown REL_OP {operator!r}. Choose from: {known}")
            if "LABEL" in entry and operator in order_operators:
                raise SdpError(f"REL_OP {operator!r} follows no edge, so it takes no LABEL.")
            left, right = places[entry["LEFT_ID"]], places[entry["RIGHT_ID"]]
            relations.append(Relation(left, operator, right, _test("LABEL", entry.get("LABEL"))))
    return nodes, relations


def _check_keys(entry: Any, is_first: bool) -> None:
    if not isinstance(entry, dict):
        raise SdpError(f"Each entry of a pattern is a dict, not {entry!r}.")
    allowed = {"RIGHT_ID", "RIGHT_ATTRS"} if is_first else _KEYS
    if extra := entry.keys() - allowed:
        raise SdpError(f"{entry!r} has {sorted(extra)}, and may have only {sorted(allowed)}.")
    if missing := allowed - {"RIGHT_ATTRS", "LABEL"} - entry.keys():
        raise SdpError(f"{entry!r} lacks {sorted(missing)}.")


def _node(attrs: Any) -> Node:
    if not isinstance(attrs, dict):
        raise SdpError(f"RIGHT_ATTRS is a dict of token attributes, not {attrs!r}.")
    attrs = {name.upper(): value for name, value in attrs.items()}
    if attrs.get("OP", "!") != "!":
        raise SdpError(f"A node is one word, so it takes no OP {attrs['OP']!r}.")
    if isinstance(attrs.get("_"), dict) and "sem_sense" in attrs["_"]:
        # spaCy's Matcher fails on an extension that is None for some token.
        extensions = dict(attrs.pop("_"))
        attrs["SENSE"] = extensions.pop("sem_sense")
        attrs |= {"_": extensions} if extensions else {}
    sense, is_top = _test("SENSE", attrs.pop("SENSE", None)), attrs.pop("IS_TOP", None)
    if is_top not in (None, True, False):
        raise SdpError(f"IS_TOP is True or False, not {is_top!r}.")
    return Node(attrs, sense, is_top)


def _test(name: str, test: Any) -> StringTest:
    if test is None or isinstance(test, str):
        return test
    if not isinstance(test, dict) or not test or test.keys() - {"IN", "NOT_IN", "REGEX"}:
        raise SdpError(f"{name} is a string, or a dict with IN, NOT_IN or REGEX, not {test!r}.")
    if not all(isinstance(test.get(key, []), list | tuple | set) for key in ("IN", "NOT_IN")):
        raise SdpError(f"IN and NOT_IN take a list of strings: {test!r}")
    try:
        re.compile(test.get("REGEX", ""))
    except (re.error, TypeError) as error:
        raise SdpError(f"{name} has a bad REGEX {test['REGEX']!r}: {error}") from error
    return test
