"""What each mention of one Doc refers to. It mends the entities where the graph needs more."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from spacy.tokens import Doc, Span, Token

from ..doc.layout import mended_text
from ..doc.storage import get_graph
from ..doc.words import token_texts
from ..entities import Entity
from ..entities.entity import get_entities, get_mention
from ..entities.words import HE, IT, POSSESSIVES, SHE, TITLES, form_of, pronoun_kind
from ..facts import Argument, Fact
from ..layout.words import usual_case
from .spelling import is_short_for, read
from .words import OFFICES

# A name is one node wherever it is the same thing's, and a date everywhere. A guess is a node only
# if the corpus knows it as an organization. The others hold in their Doc.
NAME, GUESS, DATE, AMOUNT, EVENT, OTHER = "name", "guess", "date", "amount", "event", "other"

_QUOTED = re.compile(r'["“]([A-Z][\w ]{1,40})[,.]?["”]')
# What joins two capitalised words into one name.
_JOINT = re.compile(r'\w(?: & |-|[.]? ["“])[A-Z]|\w["”] [A-Z]')
_NICKNAME = re.compile(r'(?<=[a-z.] )["“][A-Z][a-z]+["”](?= [A-Z])')
# How often an article must name its topic, and the chance that its "the company" is that.
_TOPIC_MENTIONS, _TOPIC_SCORE = 8, 0.9
# With this many duties a text is a contract or a policy, which capitalises its own terms.
_DUTIES = 5


class End(NamedTuple):
    """`key` is a name's region, a date in ISO 8601, or else the place in the Doc."""

    kind: str
    name: str
    type: str
    key: str = ""
    score: float = 1.0
    amount: float | None = None
    unit: str | None = None


class Use(NamedTuple):
    """How a mention writes its entity's `name`. A pronoun or description has no `written`."""

    name: str
    region: str
    type: str
    written: str = ""
    has_article: bool = False
    has_gender: bool = False
    is_term: bool = False


class Mentions:
    """`uses` counts all mentions of names, also those outside of facts."""

    def __init__(self, doc: Doc, facts: list[Fact]) -> None:
        self.doc, text = doc, doc.text
        self.uses: Counter[Use] = Counter()
        # By the tokens of a written name, by the bounds of a mention, and by a head.
        self._names: dict[int, tuple[End, Span]] = {}
        self._mentions: dict[tuple[int, int], End] = {}
        self._heads: dict[int, End] = {}
        links = graph.edges if (graph := get_graph(doc)) else []
        self._compounds = {(e.head, e.dep) for e in links if e.label in ("compound", "appos")}
        # A name is only a term if the text defines it, or has it in small letters too.
        words = token_texts(doc)
        self._terms = set(filter(str.islower, [*words, *map(" ".join, pairwise(words))]))
        self._terms.update(map(str.lower, _QUOTED.findall(text)))
        duties = sum(fact.deontic is not None for fact in facts)
        self._is_legal = duties >= max(_DUTIES, len(facts) / 20)
        self._quotes = {i for m in _NICKNAME.finditer(text) for i in (m.start(), m.end() - 1)}
        entities = get_entities(doc) or []
        identities = [pair for fact in facts for pair in _identities(fact)]
        self._topic, nouns = _topic(entities, identities)
        for entity in entities:
            self._read(entity)
        if self._topic:
            self._follow_topic(self._topic, nouns, facts)
        # What stands on "a steel company" in "Acme is a steel company" is said of Acme.
        for subject, noun in identities:
            if name := self.name_of(subject.head):
                self._heads.setdefault(noun.i, name)

    def referent(self, token: Token) -> End | None:
        """The name or description that a word belongs to or stands for."""
        if token.i in self._names:
            return self._names[token.i][0]
        found = get_mention(token)
        own = found and self._mentions.get((found[1].start, found[1].end))
        return own if own and own.kind == NAME else self._heads.get(token.i, own)

    def name_of(self, token: Token) -> End | None:
        end = self.referent(token)
        return end if end and end.kind == NAME else None

    def name_at(self, i: int) -> Argument | None:
        """The written name that has this word in it."""
        return Argument(self.doc[i], self._names[i][1]) if i in self._names else None

    def _read(self, entity: Entity) -> None:
        scored = list(zip(entity.mentions, entity.scores))
        if not entity.named or entity.type == "time":
            # "Orbit" at a sentence's start. It has no `Use`, so it joins only a firm of that name.
            is_firm = entity.type == "organization" and entity.head.tag_ in ("NN", "NNP")
            is_name = is_firm and len(entity.span) == 1 and entity.head.is_title
            kind, key = (NAME, "") if is_name else (OTHER, f"@{entity.head.i}")
            for span, score in scored:
                end = End(kind, entity.name, entity.type, key, score)
                self._mentions[span.start, span.end] = end
            return
        # An article opens with the full name of what it then calls "Digital".
        opens = entity.mentions[0].start <= 1 and entity.type == "organization"
        naming = self._written(entity.mentions[0], entity) if opens else None
        naming = naming or self._written(entity.span, entity)
        use = own = _named(naming, entity) if naming else Use(entity.name, "", entity.type)
        is_someone = any(_has_gender(span) for span, _ in scored)
        for span, score in scored:
            if name := self._written(span, entity):
                is_topic = self._is_topic(_text(name), own, is_someone)
                # The Berg of "Berg & Lind" or 'Eva "Evie" Berg' is no mention of Ann Berg.
                is_other = len(name) > len(span) + 1 and _text(name) != own.name
                meant = self._topic if self._topic and is_topic else own
                use = self._use(name, _named(name, entity) if is_other else meant)
                score = max(score, _TOPIC_SCORE * is_topic)
            else:
                # It means what the name before it meant.
                use = Use(*use[:3], has_gender=_has_gender(span))
            self.uses[use] += 1
            end = self._mentions[span.start, span.end] = End(
                NAME, use.name, use.type, use.region, score
            )
            self._names.update({token.i: (end, name) for token in name} if name else {})

    def _is_topic(self, written: str, entity: Use, is_someone: bool) -> bool:
        """ "Ford" may be the firm in the article on its founder, and the other way round."""
        topic = self._topic
        if not topic or not is_short_for(written, topic.name, topic.type == "person"):
            return False
        is_namesake = {entity.type, topic.type} == {"person", "organization"}
        return not is_namesake or (entity.name == written and not is_someone)

    def _use(self, name: Span, entity: Use | End) -> Use:
        written, before = _text(name), self.doc[max(0, name.start - 1) : name.start + 1]
        # The Ann Berg Company is not Ann Berg.
        if entity.type in ("person", "place") and read(written).legal_form:
            entity = Use(written, "", "organization")
        is_placed = entity.type != "person" and not read(entity.name).legal_form
        region = self._region(name) if is_placed else None
        cases = set(map(usual_case, entity.name.split()))
        is_plain = cases == {"word"} and entity.name.lower() in self._terms
        is_defined = self._is_legal and entity.type != "place" and "name" not in cases
        return Use(
            entity.name,
            _text(region) if region else "",
            entity.type,
            written,
            has_article=any(each.lower_ == "the" or each.lower_ in POSSESSIVES for each in before),
            has_gender=entity.type == "person" and form_of(name[0].text) in TITLES,
            is_term=is_plain or is_defined,
        )

    def _written(self, mention: Span, entity: Entity) -> Span | None:
        """Its proper name, with all of "Berg & Lind" or "Wi-Fi", and the title of "Mr. Berg"."""
        doc, found = self.doc, get_mention(mention[-1])
        if not found or found[0] != entity or found[2] is None:
            return None
        start, end = found[2], found[1].end
        for _ in range(2):
            start = _name_around(doc[start - 2]).start if self._joins(start - 1) else start
            end = _name_around(doc[end + 1]).stop if self._joins(end) else end
        if end - start == 1 and entity.type == "person":
            titles = OFFICES if doc[start].lower_ in OFFICES else TITLES
            while start > max(0, end - 4) and _is_among(doc[start - 1], titles):
                start -= 1
        return doc[start:end]

    def _joins(self, i: int) -> bool:
        if not 0 < i < len(self.doc) - 1 or self.doc[i - 1].is_lower:
            return False
        is_joint = self.doc[i].text in ("&", "-") or self.doc[i].idx in self._quotes
        return is_joint and _JOINT.search(self.doc[i - 1 : i + 2].text) is not None

    def _region(self, name: Span) -> Span | None:
        """Ohio in "Dayton, Ohio". In a list of places, the graph mostly has conjuncts."""
        region = self._next_place(name.end)
        if not region or not any((a.i, b.i) in self._compounds for a in name for b in region):
            return None
        # "Italy, Spain and Japan"
        last = self._next_place(region.end, "and")
        return None if last and not self._next_place(last.end) else region

    def _next_place(self, i: int, joint: str = ",") -> Span | None:
        after = self.doc[i : i + 2]
        found = get_mention(after[1]) if len(after) == 2 and after[0].text == joint else None
        return found[1] if found and found[2] == i + 1 and found[0].type == "place" else None

    def _follow_topic(self, topic: End, nouns: set[str], facts: list[Fact]) -> None:
        """In an article, "the company" is its topic unless another firm has just had a part.

        So is a pronoun that goes on from a sentence whose subject was the topic.
        """
        kinds = (HE, SHE) if topic.type == "person" else (IT,)
        before: list[Token] = []
        for _, group in groupby(facts, lambda fact: fact.sentence.start):
            same = list(group)
            sentence = same[0].sentence
            heads = sorted({each.head for fact in same for each in _cores(fact)})
            is_running = bool(before) and _is_same(self.name_of(before[0]), topic)
            has_rival = any(self._is_rival(head, topic) for head in before)
            for article, token in pairwise([sentence[0], *sentence]):
                has_rival |= token.i in self._names and self._is_rival(token, topic)
                if token.lower_ in nouns and article.lower_ == "the" and not has_rival:
                    if self.doc[token.i + 1 : token.i + 2].text not in ("of", "that", "which"):
                        self._heads[token.i] = topic
                elif is_running and pronoun_kind(token.text) in kinds and not get_mention(token):
                    is_first = not heads or token.i <= heads[0].i
                    if is_first and not (has_rival and topic.type == "person"):
                        self._heads[token.i] = topic
            before = heads

    def _is_rival(self, token: Token, topic: End) -> bool:
        other = self.name_of(token)
        return other is not None and other.type == topic.type and not _is_same(other, topic)


def _is_same(name: End | None, topic: End) -> bool:
    return name is not None and name.name == topic.name


def _text(span: Span) -> str:
    return mended_text(span, span.start_char, span.end_char)


def _named(name: Span, entity: Entity) -> Use:
    return Use(_text(name), "", "organization" if " & " in name.text else entity.type)


def _is_among(token: Token, words: frozenset[str]) -> bool:
    return token.is_title and form_of(token.text) in words


def _has_gender(mention: Span) -> bool:
    return len(mention) == 1 and pronoun_kind(mention.text) in (HE, SHE)


def _name_around(token: Token) -> range:
    found = get_mention(token)
    if not found or found[2] is None:
        return range(token.i, token.i + 1)
    return range(min(found[2], token.i), found[1].end)


def _cores(fact: Fact) -> list[Argument]:
    is_clause = fact.kind not in ("possessive", "apposition")
    return [each for name in ("ARG1", "ARG2") for each in fact.roles.get(name, ()) if is_clause]


def _identities(fact: Fact) -> Iterator[tuple[Argument, Token]]:
    subjects = fact.roles.get("ARG1", [])
    is_sure = fact.asserted and fact.score > 0.5 and len(subjects) == 1
    if is_sure and fact.kind in ("noun", "apposition"):
        yield subjects[0], fact.predicate


def _topic(
    entities: list[Entity], identities: list[tuple[Argument, Token]]
) -> tuple[End | None, set[str]]:
    """An article opens by saying what its topic is, and keeps naming it. Also gives its nouns."""
    first = next((each for each in entities if each.named and each.type != "time"), None)
    nouns = {noun.lower_ for who, noun in identities if noun.i < 100 and who.entity == first}
    if first is None or not nouns or first.type not in ("person", "organization"):
        return None, set()
    is_person = first.type == "person"
    full = first.name if is_person else max(first.name, _text(first.mentions[0]), key=len)
    names = (span.text for each in entities if each.named for span in each.mentions)
    count = sum(name == first.name or is_short_for(name, first.name, is_person) for name in names)
    if count < _TOPIC_MENTIONS:
        return None, set()
    topic = End(NAME, full, first.type, "", _TOPIC_SCORE)
    return topic, set() if is_person else nouns | {"company"}
