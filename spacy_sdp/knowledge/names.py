"""Which names are one thing, first in a document and then in the corpus.

A wrong merge makes false paths, so a name with a rival stays apart.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from itertools import combinations

from .mentions import Use
from .spelling import Key, agree, is_local, key_of, read

# With this many mentions, a document is sure whether a name is a person's, a place's or neither.
_SURE = 3
# Comparing more variants of one name would not take linear time.
_MAX_VARIANTS = 20


@dataclass(slots=True)
class Thing:
    """All that is known under one key. Each field counts mentions, but `notes` what `Use` notes."""

    names: Counter[str] = field(default_factory=Counter)
    written: Counter[str] = field(default_factory=Counter)
    types: Counter[str] = field(default_factory=Counter)
    regions: Counter[str] = field(default_factory=Counter)
    notes: Counter[str] = field(default_factory=Counter)

    def add(self, other: "Thing") -> None:
        for each in fields(self):
            getattr(self, each.name).update(getattr(other, each.name))

    @property
    def type(self) -> str:
        """On a tie, a firm is more likely taken for something else than the reverse."""
        return max(
            self.types, key=lambda type: (self.types[type], type == "organization"), default=""
        )

    @property
    def name(self) -> str:
        """People go by their usual name, which seldom is the fullest."""
        name = _commonest(self.names)
        if self.type == "person":
            usual = {form: n for form, n in self.written.items() if not is_local(form, "person")}
            return max(usual, key=lambda form: (usual[form], len(form)), default=name)
        return ", ".join(filter(None, [name, _commonest(self.regions)]))

    @property
    def has_article(self) -> bool:
        return 2 * self.notes["article"] > self.written.total()

    @property
    def is_local(self) -> bool:
        return is_local(_commonest(self.names), self.type, self.has_article, "term" in self.notes)


Things = dict[Key, Thing]


def in_document(
    uses: Counter[Use], births: dict[tuple[str, str], set[str]]
) -> tuple[dict[tuple[str, str], Key], Things]:
    """The key of each name with its region, and the things under these keys."""
    keys: dict[tuple[str, str], Key] = {}
    things: Things = defaultdict(Thing)
    for use, count in uses.items():
        thing = things[keys.setdefault(use[:2], key_of(use.name, use.type, use.region))]
        notes = {"article": use.has_article, "gender": use.has_gender, "term": use.is_term}
        thing.notes.update({note: count for note, holds in notes.items() if holds})
        values = use.name, use.written, use.type, use.region
        for counter, value in zip((thing.names, thing.written, thing.types, thing.regions), values):
            counter.update({value: count} if value else {})
    for key, thing in things.items():
        if thing.types.total() >= _SURE or key.region or key.legal_form or thing.notes["gender"]:
            thing.notes["sure"] = 1
    targets, things = join(things, is_corpus=False)
    years: dict[Key, set[str]] = defaultdict(set)
    for name in births.keys() & keys.keys():
        years[targets[keys[name]]] |= births[name]
    born = {key: key._replace(born=min(found)) for key, found in years.items() if len(found) == 1}
    # A guess has only its written form.
    keys = {(use.written, ""): keys[use[:2]] for use in uses} | keys
    return (
        {name: born.get(targets[key], targets[key]) for name, key in keys.items()},
        {born.get(key, key): thing for key, thing in things.items()},
    )


def with_regions(things: Things, regions: dict[tuple[str, ...], set[Key]]) -> dict[Key, Key]:
    """Milan is the one in Ohio in a document about Ohio, or with too few places to tell."""
    places = Counter[tuple[str, ...]]()
    for key in (key for key in things if key.kind == "place"):
        places.update(
            dict.fromkeys(filter(None, [key.words, key.region]), things[key].types.total())
        )
    named = dict(places.most_common(_SURE))
    found = {}
    for key in (key for key in things if not key.region and key.words in regions):
        known = regions[key.words] if len(regions[key.words]) <= _MAX_VARIANTS else ()
        is_same = (each for each in known if each.kind == key.kind or not things[key].notes["sure"])
        near = [each for each in is_same if each.region in named or len(places) < _SURE]
        if len(near) == 1 and near[0] not in things:
            found[key] = key._replace(region=near[0].region)
    return found


def join(things: Things, is_corpus: bool) -> tuple[dict[Key, Key], Things]:
    """Where each key has gone, and the things that are left. These take the others in."""
    groups = defaultdict(list)
    for key in things:
        # "Nord-Vik" is "Nordvik".
        groups["".join(key.words)].append(key)
    variants = {
        key: target
        for group in groups.values()
        for key, target in _variants(group, things, is_corpus)
    }
    joined: Things = {}
    for key, target in variants.items():
        if joined.setdefault(target, things[key]) is not things[key]:
            joined[target].add(things[key])
    shorts = _short_forms(joined, is_corpus)
    for short, full in shorts.items():
        thing = joined.pop(short)
        # However often it is used, a short form does not name the node.
        thing.names = Counter(dict.fromkeys(thing.names, 0))
        joined[full].add(thing)
    return {key: shorts.get(target, target) for key, target in variants.items()}, joined


def _variants(group: list[Key], things: Things, is_corpus: bool) -> Iterable[tuple[Key, Key]]:
    """A variant joins those that it agrees with, if they all agree with each other."""
    kinds_differ = len({key.kind for key in group if things[key].notes["sure"]}) > 1

    def fits(one: Key, other: Key) -> bool:
        # In the corpus, `with_regions` has given out all the regions that it is safe to.
        if (is_corpus and one.region != other.region) or (kinds_differ and one.kind != other.kind):
            return False
        # The Daily Star is not the Daily Star Company.
        bare, firm = sorted([one, other], key=lambda key: key.legal_form)
        is_title = (bare.legal_form, firm.legal_form) == ("", "co") and things[bare].has_article
        return agree(one, other) and not is_title

    near = {key: [each for each in group if fits(key, each)] for key in group[:_MAX_VARIANTS]}
    clear = {
        key
        for key, others in near.items()
        if len(group) <= _MAX_VARIANTS and all(fits(*pair) for pair in combinations(others, 2))
    }
    for key in group:
        same = [each for each in near[key] if each in clear] if key in clear else [key]
        commonest = max(same, key=lambda each: things[each].types.total())
        marks = (max(values, key=lambda value: len(str(value))) for values in zip(*same))
        yield key, Key(*marks)._replace(kind=commonest.kind)


def _short_forms(things: Things, is_corpus: bool) -> dict[Key, Key]:
    """A name is short for the one thing that the text has also called so: "IBM", "Gandhi"."""
    owners: dict[tuple[str, ...], dict[Key, bool]] = defaultdict(dict)
    starts = Counter[str]()
    for key, thing in things.items():
        starts[key.words[0]] += thing.type == "organization" and len(key.words) > 1
        initials, total = read(_commonest(thing.names)).initials, thing.written.total()
        for form, count in thing.written.items():
            short = key_of(form, thing.type)
            if short.words != key.words:
                is_initials = read(form).letters in initials
                # A rare form may be a mistake of the model, which would spread.
                is_usual = is_initials or 4 * count >= total
                owners[short.words][key] = owners[short.words].get(key) or is_usual
    found = {}
    for key in things:
        [(full, is_usual), *rivals] = owners.get(key.words, {key: False}).items()
        is_shared = is_corpus and len(key.words) == 1 and starts[key.words[0]] > 1
        is_same_kind = key.kind == full.kind or not (is_corpus or things[key].notes["sure"])
        if is_usual and is_same_kind and not (rivals or is_shared or any(key[2:])):
            found[key] = full
    return {short: full for short, full in found.items() if full not in found}


def _commonest(counts: Counter[str]) -> str:
    return max(counts, key=counts.__getitem__, default="")
