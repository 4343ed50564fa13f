"""An MRS as plain predications, with the look-ups that the conversion needs."""

import re
from collections import defaultdict
from dataclasses import dataclass

from delphin.codecs import simplemrs
from delphin.exceptions import PyDelphinException

from .skips import BAD_MRS, Skip

# Variable properties are half of the text, and so of the time to parse it. Only tense and
# unspoken pronouns matter here.
_IDLE_PROPERTIES = re.compile(r"(?<=\d) \[ [a-z] (?![^\]]*(?:PT: zero|TENSE: [pft]))[^\]\"]*\]")
_SURFACE_PREDICATE = re.compile(r"_(.+?)_([a-z])(?:_([^_]+))?")


@dataclass(eq=False, slots=True)
class Predication:
    """`lemma`, `pos` and `sense` are parts of a word's predicate, and empty for an abstract one."""

    predicate: str
    lemma: str
    pos: str
    sense: str
    label: str
    variable: str
    arguments: dict[str, str]
    constant: str | None
    start: int
    end: int

    @property
    def is_quantifier(self) -> bool:
        return "RSTR" in self.arguments


class Mrs:
    def __init__(self, text: str) -> None:
        try:
            parsed = simplemrs.decode(_IDLE_PROPERTIES.sub("", text))
        except (PyDelphinException, ValueError, StopIteration) as error:
            raise Skip(BAD_MRS) from error
        self.top: str | None = parsed.top
        self.index: str | None = parsed.index
        self.predications: list[Predication] = []
        self.by_variable: dict[str, Predication] = {}
        self.quantifiers: dict[str, Predication] = {}
        self._properties = parsed.variables
        self._outscoped = {constraint.hi: constraint.lo for constraint in parsed.hcons}
        self._by_label: dict[str, list[Predication]] = defaultdict(list)
        for ep in parsed.rels:
            parts = _SURFACE_PREDICATE.fullmatch(ep.predicate)
            lemma, pos, sense = parts.groups("") if parts else ("", "", "")
            arguments = {role: v for role, v in ep.args.items() if role not in ("ARG0", "CARG")}
            variable = ep.args.get("ARG0", "u")
            node = Predication(
                ep.predicate,
                lemma,
                pos,
                sense,
                ep.label,
                variable,
                arguments,
                ep.carg,
                ep.cfrom,
                ep.cto,
            )
            self.predications.append(node)
            self._by_label[node.label].append(node)
            (self.quantifiers if node.is_quantifier else self.by_variable).setdefault(
                variable, node
            )

    def scope(self, handle: str) -> list[Predication]:
        """The predications that share the label which a handle is, or outscopes."""
        return self._by_label.get(self._outscoped.get(handle, handle), [])

    def is_tensed(self, node: Predication) -> bool:
        return self._properties.get(node.variable, {}).get("TENSE", "untensed") != "untensed"

    def is_unspoken(self, node: Predication) -> bool:
        """Whether this is a pronoun without a word, like the subject of an imperative."""
        return self._properties.get(node.variable, {}).get("PT") == "zero"
