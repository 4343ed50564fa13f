"""Mentions that are taken to be one thing, and what that says of further ones."""

from dataclasses import dataclass, field

from .names import Name, contradicts, is_same_person, is_same_thing
from .words import HE, IT, SHE, THEY

# By the mean chance that its nouns are people, a group is no "he" below and no "it" above.
# A full name gets more doubt, for a surname may be a town's name.
_NO_PERSON, _NO_PERSONS_NAME, SURE_PERSON = 0.1, 0.02, 0.9


@dataclass(slots=True, eq=False)
class Group:
    members: list[int]
    has_noun: bool
    # By its first mention.
    is_person: bool = False
    is_place: bool = False
    is_firm: bool = False
    is_quantified: bool = False
    names: list[Name] = field(default_factory=list)
    # The capitalised nouns that it was called by, such as a contract's "the Tenant".
    terms: tuple[str, ...] = ()
    # How surely it was called he, she, it and they.
    called: dict[int, float] = field(default_factory=dict)
    # For each noun, the chance that it is a person, summed; and the same with animals.
    nouns: int = 0
    people: float = 0.0
    beings: float = 0.0

    def bars(self, kind: int) -> bool:
        """A firm may be both "it" and "they", but a "he" is nothing else."""
        rivals: tuple[int, ...]
        if kind in (HE, SHE):
            is_full = any(len(name.words) > 1 for name in self.names)
            least = _NO_PERSONS_NAME if is_full else _NO_PERSON
            rivals, is_other = (HE, SHE, IT, THEY), self.beings < least * self.nouns
        else:
            rivals, is_other = (HE, SHE), kind == IT and self.people > SURE_PERSON * self.nouns
        rival = max([self.called.get(each, 0.0) for each in rivals]) if self.called else 0.0
        return is_other or rival > self.called.get(kind, 0.0) + 0.5

    def may_have(self, name: Name) -> bool:
        """It must fit the longest of the names: fitting the "Berg" of Ann Berg is not enough."""
        if any(contradicts(name, other) for other in self.names):
            return False
        if not self.names or any(name.words == other.words for other in self.names):
            return True
        longest = max(self.names, key=lambda other: len(other.words))
        if self.is_person:
            full = [other for other in self.names if len(other.words) > 1] or self.names
            fits = [is_same_person(name, other) for other in full]
            return all(fits) if len(name.words) > len(longest.words) else any(fits)
        return is_same_thing(name, longest, self.is_place, self.is_firm)
