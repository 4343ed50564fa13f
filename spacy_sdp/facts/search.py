"""The facts of many Docs at once: a search, and a flat table."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from spacy.tokens import Doc, Span

from ..errors import SdpError
from .english.labels import DUTIES, MODALITIES
from .extraction import get_facts
from .fact import Argument, Fact, Facts
from .propositions import record

if TYPE_CHECKING:
    import pandas

Source = Doc | Span | Fact | Iterable[Doc | Span | Fact]
Choice = str | Collection[str] | None

_STATUSES = ("asserted", "negated", *MODALITIES, *DUTIES)
_COLUMNS = (
    *("doc", "subject", "relation", "rest", "lemma", "kind", "asserted", "negated", "modality"),
    *("deontic", "source", "conditions", "time", "place", "happened", "score", "predicate"),
    *("predicate_start_char", "predicate_end_char", "sentence", "sentence_start_char"),
    "sentence_end_char",
)
# Stated, as a table without rows cannot show them.
_TYPES = {
    **{name: "int64" for name in _COLUMNS if name == "doc" or name.endswith("_char")},
    **{"asserted": "bool", "negated": "bool", "happened": "float64", "score": "float64"},
}


def find_facts(
    source: Source,
    *,
    lemma: Choice = None,
    role: str | Mapping[str, str] | None = None,
    argument: str | None = None,
    status: Choice = None,
    kind: Choice = None,
    min_score: float = 0.0,
) -> Facts:
    """The facts of Docs, Spans or Facts that pass every test that is given.

    `lemma`, `status` and `kind` take one value or several. A status is "asserted", "negated", a
    modality or a `deontic`. `role` is a role that the fact must have, or maps roles to words that
    they must hold, and `argument` is words that any role must hold. Words match whole, in any
    case, in the phrase or in its entity's name. "time", "place" and "source" count as roles.
    """
    lemmas = {each.lower() for each in _as_set(lemma)}
    statuses = _as_set(status, "status", _STATUSES)
    kinds = _as_set(kind, "kind", record.KINDS)
    roles = {role: ""} if isinstance(role, str) else role or {}

    def passes(fact: Fact) -> bool:
        return (
            (kind is None or fact.kind in kinds)
            and (lemma is None or fact.lemma.lower() in lemmas)
            and (status is None or not statuses.isdisjoint(_statuses(fact)))
            and all(_holds(_role(fact, name), words) for name, words in roles.items())
            and (argument is None or any(_holds(each, argument) for each in fact.roles.values()))
            and (min_score <= 0 or fact.score >= min_score)
        )

    return Facts(fact for _, fact in _numbered(source) if passes(fact))


def to_dataframe(
    source: Source, *, resolve: bool = False, min_score: float = 0.0
) -> "pandas.DataFrame":
    """A row for each fact of these Docs, Spans or Facts, in plain values. It needs pandas.

    The column `doc` numbers the Docs from 0. With `resolve`, names stand for pronouns.
    """
    try:
        import pandas
    except ImportError as error:
        raise SdpError("to_dataframe needs pandas: pip install pandas") from error
    rows = [
        _row(number, fact, resolve) for number, fact in _numbered(source) if fact.score >= min_score
    ]
    return pandas.DataFrame(rows, columns=list(_COLUMNS)).astype(_TYPES)


def _numbered(source: Source) -> Iterator[tuple[int, Fact]]:
    """Each fact after the number of its Doc, which goes up whenever the Doc changes."""
    number, last = -1, None
    sources: Any = [source] if isinstance(source, Doc | Span | Fact | str) else source
    for each in sources:
        if not isinstance(each, Doc | Span | Fact):
            raise SdpError(
                f"Facts come from parsed Docs, Spans or Facts, not from a {type(each).__name__}."
            )
        doc = each.predicate.doc if isinstance(each, Fact) else each.doc
        number, last = number + (doc is not last or isinstance(each, Doc)), doc
        yield from (
            (number, fact) for fact in ([each] if isinstance(each, Fact) else get_facts(each))
        )


def _as_set(choice: Choice, name: str = "", known: Collection[str] = ()) -> set[str]:
    values = {choice} if isinstance(choice, str) else set(choice or ())
    if known and (unknown := sorted(values - set(known), key=str)):
        raise SdpError(f"{unknown[0]!r} is no {name} of a fact. Choose from: {', '.join(known)}.")
    return values


def _statuses(fact: Fact) -> list[str | None]:
    return ["asserted" * fact.asserted, "negated" * fact.negated, fact.modality, fact.deontic]


def _role(fact: Fact, name: str) -> list[Argument]:
    found = [
        each
        for key, role in fact.roles.items()
        if name in (key, key.rpartition("_")[0])
        for each in role
    ]
    if name in ("time", "place", "source") and (argument := getattr(fact, name)):
        found.append(argument)
    return found


def _holds(arguments: list[Argument], words: str) -> bool:
    pattern = re.compile(
        rf"(?<!\w){re.escape(' '.join(words.split()))}(?!\w)" if words else "", re.IGNORECASE
    )
    return any(pattern.search(each.text) or pattern.search(_name(each)) for each in arguments)


def _name(argument: Argument) -> str:
    entity = argument.entity
    return entity.name if entity else argument.text


def _row(number: int, fact: Fact, resolve: bool) -> tuple[Any, ...]:
    subject, relation, *rest = fact.to_tuple(resolve)
    token, sentence = fact.predicate, fact.sentence
    source = fact.source and (_name(fact.source) if resolve else fact.source.text)
    return (
        *(number, subject, relation, "; ".join(rest), fact.lemma, fact.kind, fact.asserted),
        *(fact.negated, fact.modality, fact.deontic, source),
        "; ".join(each.text for each in fact.conditions) or None,
        *(fact.time and fact.time.text, fact.place and fact.place.text, fact.happened, fact.score),
        *(token.text, token.idx, token.idx + len(token)),
        *(sentence.text, sentence.start_char, sentence.end_char),
    )
