"""What users get: facts and their arguments."""

import sys
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from ..display.html_table import to_html_table
from ..display.text import visible
from ..entities.entity import Entity, get_entity
from ..query import frames
from ..query.spelling import spell_out
from . import rules, values
from .rules import Step


class Argument(frames.Argument):
    """One conjunct of a role. `negated` marks "no lease", "but not Bo" or "denies pain"."""

    # Set where the phrase's tokens are not read as typed, as "Acme.[2]".
    _text: str | None = None
    _end_char: int | None = None

    def __init__(self, head: Token, phrase: Span, negated: bool = False) -> None:
        # A frozen dataclass's own way takes twice as long.
        fields = self.__dict__
        fields["head"], fields["phrase"], fields["negated"] = head, phrase, negated

    @property
    def text(self) -> str:
        """The phrase on one line, in mended words."""
        return self._text or super().text

    @property
    def entity(self) -> Entity | None:
        """What the phrase refers to, if `sdp_entities` has run and is sure of it."""
        return get_entity(self.head)

    @property
    def amount(self) -> float | None:
        """The number of a sum of money or a share, or a bare number: 7.5e9 for "$7.5bn"."""
        amount = values.read_amount(self.text)
        return amount.number if amount else None

    @property
    def unit(self) -> str | None:
        """That of `amount`: a currency's ISO 4217 code, or "%"."""
        amount = values.read_amount(self.text)
        return amount.unit if amount else None

    @property
    def date(self) -> str | None:
        """ISO 8601, as exact as the text: "2018-06" for "June 2018". None without a year."""
        return values.read_date(self.text)

    def to_json(self) -> dict[str, Any]:
        data = super().to_json()
        data["start_char"] = self.phrase.start_char
        data["end_char"] = self._end_char or self.phrase.end_char
        if entity := self.entity:
            data["entity"] = {"name": entity.name, "type": entity.type}
        return data

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpack, (_pack(self), self.head.doc)

    def __repr__(self) -> str:
        return visible(str(self))


class Triple(NamedTuple):
    subject: str
    relation: str
    object: str
    subject_argument: Argument | None
    object_argument: Argument | None
    # The modalities that its words do not show.
    unsaid: tuple[str, ...] = ()

    def marked(self) -> tuple[str, str, str]:
        marks = f" [{', '.join(self.unsaid)}]" if self.unsaid else ""
        return self.subject, self.relation + marks, self.object


# Pickled Facts name these two paths.
_Triple = Triple
sys.modules[f"{__package__}._rules"] = rules


@dataclass(slots=True, repr=False)
class Fact:
    """An event, state or property that a text puts forward. See docs/facts.md.

    A fact from a Doc makes each of its fields when that is first read.
    """

    predicate: Token
    relation: str
    roles: dict[str, list[Argument]]
    negated: bool
    modality: str | None
    modality_word: Token | None
    score: float
    sentence: Span
    _cells: tuple[str, ...] = field(default=())
    lemma: str = ""
    kind: str = "verb"
    time: Argument | None = None
    place: Argument | None = None
    source: Argument | None = None
    conditions: list[Argument] = field(default_factory=list)
    deontic: str | None = None
    happened: float = 0.5
    _named_cells: tuple[str, ...] = field(default=(), compare=False)
    _triples: list[Triple] = field(default_factory=list, compare=False)
    _named_triples: list[Triple] = field(default_factory=list, compare=False)
    _steps: list[Step] = field(default_factory=list, compare=False)
    # It has a method for each field.
    _view: Any = field(default=None, compare=False, init=False)

    def __getattr__(self, name: str) -> Any:
        if name not in _MAKERS:
            raise AttributeError(f"'Fact' object has no attribute {name!r}")
        value = getattr(self._view, _MAKERS[name])()
        setattr(self, name, value)
        return value

    @property
    def asserted(self) -> bool:
        """Whether the text plainly says that it is so."""
        return not self.negated and self.modality is None

    def to_tuple(self, resolve: bool = False) -> tuple[str, ...]:
        """(subject, relation, *rest), as Open IE gives them. The subject may be empty.

        With `resolve`, names stand for the pronouns and short mentions that have an entity.
        """
        return (resolve and self._named_cells) or self._cells

    def triples(self, resolve: bool = False) -> list[tuple[str, str, str]]:
        """Short (subject, relation, object) triples, one for each conjunct and role.

        A relation ends in a mark such as "[reported]" where its words would say too much.
        """
        return [triple.marked() for triple in self._triple_parts(resolve)]

    def _triple_parts(self, resolve: bool = False) -> list[Triple]:
        return self._named_triples if resolve else self._triples

    def explain(self) -> list[Step]:
        """The rules that made it, each with its name, its words and its description."""
        return list(self._steps)

    def to_json(self, resolve: bool = False) -> dict[str, Any]:
        """Plain data. Token indices and character offsets count from the start of the Doc."""
        word = self.modality_word
        return {
            "predicate": _token_to_json(self.predicate),
            "relation": self.relation,
            "roles": {
                role: [argument.to_json() for argument in arguments]
                for role, arguments in self.roles.items()
            },
            "negated": self.negated,
            "modality": self.modality,
            "modality_word": None if word is None else _token_to_json(word),
            "score": self.score,
            "tuple": list(self.to_tuple(resolve)),
            "sentence": {
                "start_char": self.sentence.start_char,
                "end_char": self.sentence.end_char,
            },
            "lemma": self.lemma,
            "kind": self.kind,
            "time": self.time and self.time.to_json(),
            "place": self.place and self.place.to_json(),
            "source": self.source and self.source.to_json(),
            "conditions": [condition.to_json() for condition in self.conditions],
            "deontic": self.deontic,
            "happened": self.happened,
            "triples": [list(triple) for triple in self.triples(resolve)],
        }

    def toDict(self) -> dict[str, Any]:  # noqa: N802
        """`to_json`, under the name by which `Doc.to_json` and srsly's JSON writers ask for it."""
        return self.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        """Tokens and Spans cannot be pickled, so the Doc goes along, once for all its facts."""
        return _restore, (self._packed(), self.predicate.doc)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Fact":
        """The copy belongs to the same Doc, unless that has been copied too."""
        doc = self.predicate.doc
        return _restore(self._packed(), memo.get(id(doc), doc))

    def _packed(self) -> dict[str, Any]:
        return {name: _pack(getattr(self, name)) for name in _MAKERS}

    def __repr__(self) -> str:
        marks = ", ".join(filter(None, ["negated" * self.negated, _describe_modality(self)]))
        return visible(f"({'; '.join(self._cells)})" + (f" [{marks}]" if marks else ""))

    def _repr_html_(self) -> str:
        return Facts([self])._repr_html_()


_MAKERS = {each.name: each.name.lstrip("_") for each in fields(Fact) if each.init}


class Facts(list[Fact]):
    """A list that a notebook shows as a table."""

    def __getitem__(self, key: Any) -> Any:
        found = super().__getitem__(key)
        return Facts(found) if isinstance(key, slice) else found

    def _repr_html_(self) -> str:
        header = [
            "Subject",
            "Relation",
            "Rest",
            "Negated",
            "Modality",
            "Score",
            "Deontic",
            "Source",
        ]
        return to_html_table(header, map(_row, self))


class _Packed(NamedTuple):
    """A Token, Span or Argument as indices."""

    head: int | None
    bounds: tuple[int, int] | None = None
    extras: dict[str, Any] | None = None


def _pack(value: Any) -> Any:
    if isinstance(value, Token):
        return _Packed(value.i)
    if isinstance(value, Span):
        return _Packed(None, (value.start, value.end))
    if isinstance(value, Argument):
        extras = {
            name: each for name, each in vars(value).items() if name not in ("head", "phrase")
        }
        return _Packed(value.head.i, (value.phrase.start, value.phrase.end), extras)
    return _map(_pack, value)


def _unpack(value: Any, doc: Doc) -> Any:
    if not isinstance(value, _Packed):
        return _map(lambda each: _unpack(each, doc), value)
    if value.bounds is None or value.head is None:
        return doc[value.head or 0] if value.bounds is None else Span(doc, *value.bounds)
    argument = Argument(doc[value.head], Span(doc, *value.bounds))
    vars(argument).update(value.extras or {})
    return argument


def _map(change: Any, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: change(each) for key, each in value.items()}
    if isinstance(value, Triple):
        return Triple(*map(change, value))
    return list(map(change, value)) if isinstance(value, list) else value


def _restore(packed: dict[str, Any], doc: Doc) -> Fact:
    return Fact(**_unpack(packed, doc))


def _row(fact: Fact) -> list[str]:
    subject, relation, *rest = fact.to_tuple()
    status = ["yes" * fact.negated, _describe_modality(fact), f"{fact.score:.2f}"]
    source = fact.source.text if fact.source else ""
    return [subject, relation, "; ".join(rest), *status, fact.deontic or "", source]


def _describe_modality(fact: Fact) -> str:
    word = fact.modality_word
    return "" if word is None else f"{fact.modality}: {spell_out(word.text)}"


def _token_to_json(token: Token) -> dict[str, Any]:
    start = token.idx
    return {"i": token.i, "text": token.text, "start_char": start, "end_char": start + len(token)}
