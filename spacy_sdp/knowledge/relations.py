"""A fact as links between its arguments, the same for its active, passive and nominal forms."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ..facts import Argument, Fact
from ..facts.english.lexicon import PREPOSITIONS
from .ends import end_of, phrase_of
from .mentions import DATE, GUESS, NAME, OTHER, End, Mentions
from .offices import name_after, office_of, owners
from .words import BECOMING, DOERS, NAMING, STAKES

_COPULAR = ("adjective", "noun", "preposition", "apposition")
_UNMARKED = ("time", "place", "measure", "manner", "adverb", "clause", "detail", "purpose")
_TEMPORAL = ("until", "after", "before", "since", "during", "following")
_SHARE = re.compile(r"\( ?(\d{1,2}(?:\.\d+)?) ?(?:%|per ?cent) ?\)")
_MAX_PAIRS = 256


class Part(NamedTuple):
    """An argument with its role, its preposition and the relation of its triple."""

    end: End | None
    argument: Argument | None
    role: str = ""
    marker: str = ""
    relation: str = ""
    text: str = ""
    share: float | None = None
    is_share: bool = False


class Link(NamedTuple):
    """`words` make its type."""

    source: Part
    words: str
    target: Part
    relation: str


class Relations:
    """Iterates over the links of a fact. An end is None where it is an adverb or a clause."""

    def __init__(self, fact: Fact, mentions: Mentions) -> None:
        self.fact, self.mentions, self.doc = fact, mentions, mentions.doc
        self._roles = {
            each.head.i: name.partition("_")[0]
            for name, role in fact.roles.items()
            for each in role
        }
        self.subjects: list[Part] = []
        self.parts: list[Part] = []
        # What a noun's own phrase names, with that noun: "a house in Oslo".
        self.inner: list[tuple[Part, Part]] = []
        self._read_triples()

    def __iter__(self) -> Iterator[Link]:
        if not self.subjects:
            return
        links = list(self._copular() if self.fact.kind in _COPULAR else self._verbal())
        yield from links
        if not any(link.source.end and link.target.end for link in links):
            yield from self._alone()

    def _read_triples(self) -> None:
        fact, triples = self.fact, self.fact._triple_parts()
        subjects = {each.subject_argument: each.subject for each in triples if each.subject}
        if not triples:
            written = fact.to_tuple()[0].lower()
            for role in fact.roles.values():
                if not subjects and written.startswith(role[0].text.lower()):
                    is_choice = len(role) > 1 and " or " in written
                    subjects = {role[0]: written} if is_choice else {a: a.text for a in role}
        self.subjects = [self._part(each, text) for each, text in subjects.items() if each]
        objects = {(each.object_argument, each.relation): each.object for each in triples}
        latest: list[Part] = []
        for (argument, relation), text in objects.items():
            if argument is None:
                continue
            part = self._part(argument, text, relation)
            holder = next((each for each in reversed(latest) if each.relation != relation), None)
            if part.role:
                self.parts.append(part)
            elif holder and holder.end != part.end:
                self.inner.append((holder, part))
            latest = [*filter(None, [holder]), part]
        if fact.negated and triples:
            self._keep_denial_whole(f"{triples[0].relation} {triples[0].object}")

    def _keep_denial_whole(self, wording: str) -> None:
        """Who did not sell Acme in May may have sold it, so the relation keeps all roles."""
        subject = self.subjects[0].role if self.subjects else ""
        roles = {name: role for name, role in self.fact.roles.items() if name != subject}
        cores = sorted(name for name in roles if name.startswith("ARG"))
        if len(roles) > 1 and cores and not any(each.role == cores[0] for each in self.parts):
            before = self.doc[max(0, roles[cores[0]][0].phrase.start - 1)].lower_
            relation = f"{self.fact.relation} {before}"
            parts = (self._part(each, each.text, relation) for each in roles[cores[0]])
            self.parts = [each._replace(relation=wording) for each in parts]

    def _part(self, argument: Argument, text: str, relation: str = "") -> Part:
        role, last = self._roles.get(argument.head.i, ""), relation.rpartition(" ")[2].lower()
        is_marked = last in PREPOSITIONS and not relation.endswith(self.fact.relation)
        marker = last if is_marked else ""
        if role and not role.startswith("ARG") and role not in _UNMARKED:
            marker = role
        end = end_of(argument, text, self.mentions)
        if role in _UNMARKED:
            # "born May 4, 1950", "rose 5%"
            is_when_or_where = role in ("time", "place") or (end and end.kind == DATE)
            marker = marker or ("in" if is_when_or_where else "by" * bool(end and end.unit))
            end = end if marker and role not in ("clause", "purpose") else None
        if end and end.type == "time" and marker in ("on", "at", "during"):
            marker = "in"
        part = Part(end, argument, role, marker, relation, text)
        is_core = role.startswith("ARG") and self.fact.kind not in _COPULAR
        return self._with_share(part, argument) if is_core else part

    def _with_share(self, part: Part, argument: Argument) -> Part:
        """Zenith, for "Zenith (9%)", "9% of Zenith" and "a stake in Zenith"."""
        head, name = argument.head, self.mentions.name_at(argument.head.i)
        if name and (share := _SHARE.match(self.doc[name.phrase.end :][:6].text)):
            return part._replace(share=float(share[1]), is_share=True)
        whole = head.lower_ in STAKES and name_after(head.i + 1, ("of", "in"), self.mentions)
        end = end_of(whole, whole.text, self.mentions) if whole else None
        if not (whole and end) or part.marker not in ("", "by"):
            return part
        # "shares in Norway"
        if end.type == "place" and not argument.unit and head.lower_ != "stake":
            return part
        number = argument.amount if argument.unit == "%" else None
        return part._replace(end=end, argument=whole, share=number, is_share=number != 100)

    def _verbal(self) -> Iterator[Link]:
        """From who does it to what it is done to, and from there to the further roles."""
        self._find_agent()
        fact, everything = self.fact, self.subjects + self.parts
        agents = [each for each in everything if each.role == "ARG1"]
        objects = [each for each in everything if each.role[:3] == "ARG" and each.role != "ARG1"]
        objects = [each for each in objects if each.end and not each.marker]
        rest = [each for each in self.parts if each.role != "ARG1" and each.marker]
        first = [each for each in objects if each.role == objects[0].role]
        second = [each for each in objects if each.role != objects[0].role]
        themes = second if second and fact.lemma not in NAMING else first
        extra, marker = (second, "as") if themes is first else (first, "to")
        taken = {each.end for each in themes}
        rest = [each for each in rest if each.end not in taken]
        rest += [each._replace(marker=marker) for each in extra]
        verb = self._verb()
        is_active = self.subjects[0].role == "ARG1"
        for agent, theme in self._pairs(agents, themes):
            relation = theme.relation if is_active and not second else self._restated()
            if not (theme.is_share or agent.is_share):
                yield Link(agent, verb, theme, relation)
            else:
                share = theme.share or agent.share
                size = f"{share:g}%" if share else "a share"
                yield Link(agent, f"{verb} share", theme, f"{relation} {size} of")
        # A garage in Oslo is in Oslo, and a parser seldom knows what a date belongs to.
        for holder, part in self.inner:
            is_place = holder.marker in ("in", "at") and part.marker == "in"
            is_date = part.end and part.end.kind == DATE and holder.marker not in _TEMPORAL
            if part.end and (is_place or (is_date and part.marker != "of")):
                rest.append(part)
            elif part.end not in taken and not self._is_stand_in(holder):
                yield Link(holder, f"be {part.marker}", part, part.marker)
        anchors = themes if themes and fact.lemma not in ("become", "remain") else agents
        anchors = anchors or self.subjects
        for anchor, part in self._pairs(anchors, rest):
            is_kept = anchor.role == self.subjects[0].role and not (agents and themes or second)
            relation = part.relation if is_kept else f"{self._restated()} {part.marker}"
            words = f"{verb.removesuffix(f' {part.marker}')} {part.marker}"
            yield Link(anchor, words, part, relation)
        if fact.lemma in BECOMING:
            holders = themes if fact.lemma in NAMING else self.subjects
            for part in self.parts:
                if part.marker in ("", "as") and holders and part.role != holders[0].role:
                    yield from self._offices(
                        holders, part, f"{fact.relation} {part.marker}".strip()
                    )

    def _find_agent(self) -> None:
        """The parser may take the agent of "founded in 1937 by Acme" for any other phrase."""
        if any(each.role == "ARG1" for each in self.subjects + self.parts):
            return
        for part in [*self.parts, *(each for holder, each in self.inner if holder.marker == "in")]:
            if part.marker == "by" and part.end and part.end.type in ("person", "organization"):
                self.inner = [pair for pair in self.inner if pair[1] is not part]
                self.parts = [each for each in self.parts if each is not part]
                self.parts.append(part._replace(role="ARG1"))

    def _is_stand_in(self, part: Part) -> bool:
        """Whether it has a name that is not written there."""
        is_name = part.end is not None and part.end.kind == NAME
        return is_name and not (part.argument and self.mentions.name_at(part.argument.head.i))

    def _pairs(self, left: list, right: list) -> Iterator[tuple]:
        """None of two long lists, which would not take linear time, nor if they go in order."""
        is_lists = len(left) > 1 and len(right) > 1
        if is_lists and (len(left) * len(right) > _MAX_PAIRS or self._is_respective()):
            return iter(())
        return product(left, right)

    def _is_respective(self) -> bool:
        i = self.fact.predicate.i
        start, end = max(self.fact.sentence.start, i - 50), min(self.fact.sentence.end, i + 50)
        return any(token.lower_ == "respectively" for token in self.doc[start:end])

    def _verb(self) -> str:
        """With its particles. A co-founder is a founder."""
        fact = self.fact
        lemma = re.sub("^co-|^co(?=found)", "", fact.lemma.lower())
        particles = fact.relation.lower().partition(f"{fact.predicate.lower_} ")[2].split()[-1:]
        if particles and particles[0] in lemma.split() + ["not", "never"]:
            particles = []
        return " ".join(["born" if fact.relation.lower().endswith("born") else lemma, *particles])

    def _restated(self) -> str:
        """Where the link does not run as the text does. A denial keeps its wording."""
        if self.fact.negated and self.subjects[0].role == "ARG1":
            return self.fact.relation
        words = re.sub(r"^(?:is|are|was|were) |\b(?:been|being|be) ", "", self.fact.relation)
        return words[:1].lower() + words[1:]

    def _copular(self) -> Iterator[Link]:
        fact = self.fact
        is_adjective = fact.kind == "adjective"
        word = f"be {fact.lemma}" if is_adjective else "be"
        own = [
            each for each in self.parts if each.argument and each.argument.head == fact.predicate
        ]
        for subject, part in self._pairs(self.subjects, self.parts):
            if part not in own or fact.kind == "preposition":
                marker = part.marker or fact.relation.rpartition(" ")[2] * (part in own)
                yield Link(subject, f"{word} {marker}", part, part.relation)
            elif part.argument and not is_adjective:
                yield Link(subject, "be", self._predicated(part, part.argument), part.relation)
        for part in own if fact.kind in ("noun", "apposition") and not fact.negated else ():
            assert part.argument
            # "Its CEO is Ann"
            for subject in self.subjects if self.mentions.name_at(fact.predicate.i) else ():
                yield from self._offices([part], subject, part.relation)
            offices = list(self._offices(self.subjects, part, part.relation))
            yield from offices
            noun, linked = office_of(fact.predicate), {each.target.end for each in offices}
            for subject, (holder, inner) in self._pairs(self.subjects, self.inner):
                if holder == part and inner.end and inner.end not in linked:
                    words = "be in" if inner.marker == "in" else f"be {noun} {inner.marker}"
                    if inner.end.kind in (NAME, DATE):
                        yield Link(subject, words, inner, inner.relation)
            for year in self.doc[part.argument.phrase.start : fact.predicate.i]:
                date = Argument(year, self.doc[year.i : year.i + 1])
                for subject in self.subjects if year.is_digit and date.date else ():
                    dated = Part(end_of(date, year.text, self.mentions), date)
                    yield Link(subject, "be of year", dated, f"{part.relation} of the year")

    def _predicated(self, part: Part, argument: Argument) -> Part:
        """In "Ann is a doctor" both are mentions of Ann, but the second is a node of its own."""
        if self.mentions.name_at(argument.head.i) or (
            part.end and part.end.kind not in (NAME, OTHER)
        ):
            return part
        if argument.head.pos_ in ("ADJ", "PRON", "DET", "ADV", "VERB"):
            return part._replace(end=None)
        return part._replace(end=phrase_of(argument, part.text, self.mentions))

    def _offices(self, holders: list[Part], office: Part, verb: str) -> Iterator[Link]:
        """From Ann to Acme, where she is "the CEO of Acme", "its founder" or "Acme CEO"."""
        assert office.argument
        noun = office_of(office.argument.head)
        for holder, (end, name) in self._pairs(
            holders, list(owners(office.argument, self.mentions))
        ):
            if end.kind != GUESS or (holder.end and holder.end.type == "person"):
                words = DOERS.get(noun, f"be {noun} of")
                yield Link(holder, words, Part(end, name), f"{verb} {noun} of")

    def _alone(self) -> Iterator[Link]:
        """A link needs two ends, and "Ann resigned" has one. Of unnamed things it says little."""
        fact = self.fact
        roles = {name for name in fact.roles if name.startswith("ARG")}
        is_adjective = fact.kind == "adjective"
        if (
            len(roles) > 1
            or "purpose" in fact.roles
            or not (is_adjective or fact.kind in ("verb", "event"))
        ):
            return
        text = fact.to_tuple()[-1] if is_adjective and len(fact.roles) == 1 else fact.predicate.text
        type, words = ("quality", "be") if is_adjective else ("event", self._verb())
        other = Part(End(OTHER, text, type, f"{type} {fact.predicate.i}"), None)
        for subject in self.subjects:
            if subject.end and (subject.end.kind == NAME or fact.deontic):
                ends = (subject, other) if subject.role == "ARG1" else (other, subject)
                yield Link(ends[0], words, ends[1], fact.relation)
