"""Short generated stories of people and firms, with their chains of mentions. It needs Faker."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module

from spacy.language import Language
from spacy.training import Example

from spacy_sdp.entities.clusters import CLUSTER_KEY

from .story_templates import OF_EITHER_FIRM, TEMPLATES

_SLOT = re.compile(r"\{([A-Z])(?:\.(\w))?\}")
_LOCALES = re.findall(r"\w+", "en_US en_GB en_IN de_DE es_ES fr_FR it_IT no_NO sv_SE nl_NL pt_BR")
_SYLLABLES = re.findall(r"\w+", "ac al bex cor dy el fin glo hel in ka lum mer nor om pra qui ro")
_ENDINGS = re.findall(r"\w+", "a ex tech on is me ia co ix ora tra us ent ify wind field tel e")
_SUFFIXES = re.findall(r"\S+", "Inc. Corp. Ltd Group Systems Bank Motors Labs Holdings Energy")
_FIRMS = ["the company"] * 4 + ["the firm"] * 3 + ["the business", "the group", "the startup"]
_STRANGERS = ["a", "a rival", "a small", "another", "a Danish", "a friend's", "my", "our"]
_ROLES = re.findall(r"\w+", "buyer seller owner employee patient driver judge client author agent")
_GROUPS = re.findall(r"\w+", "teachers nurses clerks tenants workers editors pilots judges agents")
_THINGS = re.findall(r"\w+", "essays forms reports letters tickets samples files invoices maps")
_PRONOUNS = {
    "f": ("she", "her", "her"),
    "m": ("he", "him", "his"),
    "n": ("it", "it", "its"),
    "p": ("they", "them", "their"),
}


@dataclass(eq=False)
class _Figure:
    type: str
    gender: str
    name: str
    short_name: str
    descriptions: list[str]
    # The last sentence that it was in, and the last that it was the subject of.
    seen: int = -9
    led: int = -9


def make_stories(nlp: Language, count: int, seed: int = 0) -> Iterator[Example]:
    """Only the figures are labelled, and every pronoun that refers to anything."""
    rng, pools = random.Random(seed), list(map(_words_of, _LOCALES))
    for _ in range(count):
        cast = {slot: _figure(slot, rng, rng.choice(pools)) for slot in "ABPGHOQLMWX"}
        text, mentions = _tell(cast, rng)
        doc = nlp.make_doc(text)
        clusters: dict[_Figure, list] = {}
        for figure, start, end in mentions:
            span = doc.char_span(start, end, figure.type, alignment_mode="expand")
            clusters.setdefault(figure, []).append(span)
        for number, spans in enumerate(clusters.values(), 1):
            doc.spans[CLUSTER_KEY.format(number)] = spans
        if clusters:
            yield Example(nlp.make_doc(text), doc)


def _words_of(locale: str) -> dict[str, list[str]]:
    """Sorted, as Faker keeps some lists in the order of a set, which differs from run to run."""
    people = import_module(f"faker.providers.person.{locale}").Provider
    places = import_module(f"faker.providers.address.{locale}").Provider
    lists = {
        "f": people.first_names_female,
        "m": people.first_names_male,
        "surname": people.last_names,
        "city": getattr(places, "cities", people.last_names),
        "noun": import_module("faker.providers.lorem.en_US").Provider.word_list,
    }
    return {key: sorted({each.split()[-1] for each in words}) for key, words in lists.items()}


def _figure(slot: str, rng: random.Random, pool: dict[str, list[str]]) -> _Figure:
    def draw(kind: str) -> str:
        return rng.choice(pool[kind])

    word = "".join([*rng.sample(_SYLLABLES, rng.choice([1, 1, 2])), rng.choice(_ENDINGS)]).title()
    if rng.random() < 0.4:
        word = (draw("noun") + rng.choice([*_ENDINGS, draw("noun")])).title()
    surname = draw("surname")
    if slot in "AB":
        gender = rng.choice("fm")
        first = draw(gender)
        titled = f"{rng.choice(['Dr.', 'Ms.' if gender == 'f' else 'Mr.'])} {surname}"
        full = f"{first} {surname}"
        names = [(full, surname)] * 5 + [
            (first, first),
            (full, first),
            (full, titled),
            (titled,) * 2,
        ]
        if rng.random() < 0.15:
            role = rng.choice(_ROLES)
            names = [(f"the {spelling}",) * 2 for spelling in (role, role.title())]
        name, short_name = rng.choice(names)
        return _Figure("person", gender, name, short_name, [])
    if slot == "P":
        one, other = (draw(rng.choice("fm")) for _ in range(2))
        if rng.random() < 0.4:
            one, other = f"{one} {surname}", f"{other} {draw('surname')}"
        return _Figure("person", "p", f"{one} and {other}", f"{one} and {other}", [])
    if slot in "GH":
        noun, kind = (
            rng.choice(_GROUPS if slot == "G" else _THINGS),
            "person" if slot == "G" else "object",
        )
        return _Figure(kind, "p", rng.choice([noun, f"the {noun}"]), f"the {noun}", [])
    if slot in "OQ":
        stem, other = rng.choice([word, word, word, surname]), rng.choice(_SYLLABLES).title()
        full = f"{stem} {rng.choice(_SUFFIXES)}"
        long = f"{stem} {other}{rng.choice(_ENDINGS)} {rng.choice(_SUFFIXES[3:])}"
        initials = "".join(part[0] for part in long.split())
        names = [(word, word)] * 3 + [(full, stem)] * 3 + [(long, initials), (initials, initials)]
        return _Figure("organization", "n", *rng.choice(names), _FIRMS)
    if slot == "X":
        kind = rng.choice(["company", "firm", "bank", "business", "startup"])
        name = f"{rng.choice(_STRANGERS)} {kind}"
        return _Figure("organization", "n", name, f"the {kind}", [f"the {kind}"])
    if slot == "W":
        return _Figure("object", "", word, word, [])
    place = rng.choice([draw("city"), draw("city"), word]).title()
    return _Figure("place", "n", place, place, ["the city", "the town"])


def _tell(
    cast: dict[str, _Figure], rng: random.Random
) -> tuple[str, list[tuple[_Figure, int, int]]]:
    text, mentions, people = "", [], dict[str, _Figure]()
    for number, template in enumerate(rng.sample(TEMPLATES + OF_EITHER_FIRM, rng.randint(2, 6))):
        if cast["P"].seen == number - 1 and rng.random() < 0.7:
            template = rng.choice([each for each in TEMPLATES if "{P" in each])
        is_open = cast["O"].seen == cast["Q"].seen == number - 1
        if is_open := is_open and (template in OF_EITHER_FIRM or rng.random() < 0.5):
            template = rng.choice(OF_EITHER_FIRM)
        for one, other in ("AB", "OQ"):
            if cast[other].seen == number - 1 and rng.random() < (0.5 if is_open else 0.2):
                cast[one], cast[other] = cast[other], cast[one]
        year = str(rng.randint(1850, 2030))
        cast["T"] = _Figure("time", "", year, year, [])
        position, first = 0, len(text)
        for index, slot in enumerate(_SLOT.finditer(template)):
            text += template[position : slot.start()]
            figure, form, position = cast[slot[1]], slot[2], slot.end()
            if figure.type == "place" and form is None:
                form = "l"
            words = _refer(figure, form, number, [] if is_open else list(cast.values()), rng)
            words = words[0].upper() + words[1:] if len(text) == first else words
            mentions.append((figure, len(text), len(text) + len(words)))
            one, joint, other = words.partition(" and ")
            for name, start in [(one, 0), (other, len(one + joint))] if joint else ():
                person = people.setdefault(name, _Figure("person", "", name, name, []))
                mentions.append((person, len(text) + start, len(text) + start + len(name)))
            is_pronoun = words.lower() in _PRONOUNS.get(figure.gender, ())
            text += words + "'s" * (form == "s" and not is_pronoun)
            figure.seen = number
            figure.led = number if index == 0 and form in (None, "c") else figure.led
        rest = template[position:]
        text += f"{rest} " if rest != "." or text[-1] != "." else " "
    return text.strip(), mentions


def _refer(
    figure: _Figure, form: str | None, sentence: int, cast: list[_Figure], rng: random.Random
) -> str:
    """A pronoun or description is likely where no rival is more prominent, and rare elsewhere."""
    if figure.seen < 0:
        return figure.name
    rivals = [
        other
        for other in cast
        if other is not figure and (other.type, other.gender) == (figure.type, figure.gender)
    ]
    is_clear = all(
        other.seen < figure.seen - 1 or (other.seen <= figure.seen and other.led < figure.led)
        for other in rivals
    )
    chance = 0.85 if is_clear else 0.1
    if form != "n" and figure.gender and rng.random() < (1 if figure.seen == sentence else chance):
        is_near = figure.seen >= sentence - 1
        wants_pronoun = figure.seen == sentence or not figure.descriptions or rng.random() < 0.45
        if wants_pronoun and form != "l" and (is_near or not figure.descriptions):
            return _PRONOUNS[figure.gender][{"o": 1, "s": 2}.get(form or "", 0)]
        if figure.descriptions:
            return rng.choice(figure.descriptions)
    return figure.short_name
