"""What the arguments of one Doc stand for: names, values or descriptions, in plain data."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from spacy.tokens import Doc, Span, Token

from ..doc.layout import mended_text
from ..doc.storage import get_graph
from ..entities import Entity
from ..entities.entity import get_entities, get_mention
from ..entities.words import HE, NOUN, POSSESSIVES, QUANTIFIERS, SHE, TITLES, form_of, pronoun_kind
from ..facts import Argument, Fact
from .spelling import is_short_for

# A name is one node wherever it is the same thing's, and a date everywhere. A guess is a node only
# if the corpus knows it as an organization. The others hold in their Doc.
NAME, GUESS, DATE, AMOUNT, EVENT, OTHER = "name", "guess", "date", "amount", "event", "other"

_VAGUE = QUANTIFIERS | {"one", "some", "many", "most", "few", "other", "others", "several", "both"}
_JOINT = re.compile(r"\b(?:and|or|nor)\b")
_QUOTED = re.compile(r'["“]([A-Z][\w ]{1,40})[,.]?["”]')
# How often an article must name its topic, and the chance that its "the company" is that.
_TOPIC_MENTIONS, _TOPIC_SCORE = 8, 0.9
_TOPIC_REACH = 100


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
    is_defined: bool = False


class Ends:
    """`uses` counts all mentions of names, also those outside of facts."""

    def __init__(self, doc: Doc, facts: list[Fact]) -> None:
        self.doc = doc
        self.uses: Counter[Use] = Counter()
        # By the tokens of a mention's name, or else by its bounds.
        self._names: dict[int, tuple[End, Span]] = {}
        self._referents: dict[tuple[int, int], End] = {}
        self._predicates = {fact.predicate.i for fact in facts}
        self._sentences = sorted({fact.sentence.start for fact in facts})
        links = graph.edges if (graph := get_graph(doc)) else []
        self._compounds = {(e.head, e.dep) for e in links if e.label in ("compound", "appos")}
        self._defined = set(_QUOTED.findall(doc.text))
        entities = get_entities(doc) or []
        identities = [pair for fact in facts for pair in _identities(fact)]
        self._topic, self._topic_nouns = _topic(entities, identities)
        for entity in entities:
            self._read(entity)
        # What stands on "a steel company" in "Acme is a steel company" is said of Acme.
        self._subjects = {noun.i: subject for subject, noun in identities}

    def of(self, argument: Argument, text: str) -> End | None:
        """`text` is the triple's wording. None for an adverb, adjective or clause."""
        head = argument.head
        # "Ann or Bo" comes with its first conjunct as the argument.
        if len(_JOINT.findall(text)) > len(_JOINT.findall(argument.text)):
            return End(OTHER, text, "phrase", f"{head.i} {text}")
        if date := argument.date:
            return End(DATE, text, "time", date)
        if (amount := argument.amount) is not None:
            return End(AMOUNT, text, "amount", str(head.i), 1.0, amount, argument.unit)
        if name := self.name_of(self._before_region(argument)):
            return name
        entity = argument.entity
        if pronoun_kind(head.text) != NOUN and entity:
            return self._description(entity, head, text)
        if pronoun_kind(head.text) != NOUN or text.lower() in _VAGUE or head.pos_ == "PRON":
            return End(OTHER, text, "phrase", str(head.i), 0.0)
        is_noun = head.pos_ in ("NOUN", "PROPN", "NUM", "SYM", "")
        if not is_noun or (entity is None and not head.pos_ and head.i in self._predicates):
            return None
        if entity is None:
            return self.phrase(argument, text)
        # "That year" and "two weeks later" are adverbs in all but form.
        if entity.type == "time" and not (entity.named or re.search(r"\d", text)):
            return None
        return self._description(entity, head, text)

    def phrase(self, argument: Argument, text: str) -> End:
        """A node of its own, as "a doctor" is in "Ann is a doctor"."""
        return End(OTHER, self._owned(argument.phrase[0], text), "phrase", str(argument.head.i))

    def name_of(self, token: Token) -> End | None:
        """The name that a word belongs to or stands for."""
        if token.i in self._names:
            return self._names[token.i][0]
        found = get_mention(token)
        referent = found and self._referents.get((found[1].start, found[1].end))
        if referent and referent.kind == NAME:
            return referent
        subject = self._subjects.get(token.i)
        if subject is not None and subject.head.i in self._names:
            return self._names[subject.head.i][0]
        return self._as_topic(token)

    def name_at(self, i: int) -> Argument | None:
        """The name that has this word in it."""
        span = self._names[i][1] if i in self._names else None
        return None if span is None else Argument(self.doc[i], span)

    def _read(self, entity: Entity) -> None:
        mentions = [(*each, self._written(each[0], entity)) for each in _scored(entity)]
        if not entity.named or entity.type == "time":
            for span, score, _ in mentions:
                end = End(OTHER, entity.name, entity.type, f"@{entity.head.i}", score)
                self._referents[span.start, span.end] = end
            return
        naming = self._written(entity.span, entity)
        full = _text(naming) if naming else entity.name
        use = Use(full, "", entity.type)
        for span, score, name in mentions:
            if name is None:
                # It means what the name before it meant.
                use = Use(*use[:3], has_gender=pronoun_kind(span.text) in (HE, SHE))
            else:
                use = self._use(name, full, entity)
            self.uses[use] += 1
            end = End(NAME, use.name, use.type, use.region, score)
            self._referents[span.start, span.end] = end
            self._names.update(
                dict.fromkeys(range(name.start, name.end), (end, name)) if name else {}
            )

    def _use(self, name: Span, full: str, entity: Entity) -> Use:
        written, type, topic = _text(name), entity.type, self._topic
        # "Ford" may be the firm in the article on its founder, and the founder in that on the firm.
        if topic and is_short_for(written, topic.name, topic.type == "person"):
            kinds = {type, topic.type}
            if full == written or kinds != {"person", "organization"}:
                full, type = topic.name, topic.type
        region = self._region(name) if type != "person" else None
        before = self.doc[max(0, name.start - 1) : name.start + 1]
        return Use(
            full,
            _text(region) if region else "",
            type,
            written,
            has_article=any(each.lower_ == "the" or each.lower_ in POSSESSIVES for each in before),
            has_gender=form_of(name[0].text) in TITLES,
            is_defined=written in self._defined,
        )

    def _written(self, mention: Span, entity: Entity) -> Span | None:
        """Its proper name, with all of "Berg & Lind" and the title of "Mr. Berg"."""
        doc, found = self.doc, get_mention(mention[-1])
        if not found or found[0] != entity or found[2] is None:
            return None
        start, end = found[2], found[1].end
        if start > 1 and doc[start - 1].text == "&" and doc[start - 2].text[0].isupper():
            left = get_mention(doc[start - 2])
            start = min(start - 2, left[2]) if left and left[2] is not None else start - 2
        elif end + 1 < len(doc) and doc[end].text == "&" and doc[end + 1].text[0].isupper():
            right = get_mention(doc[end + 1])
            end = max(end + 2, right[1].end if right else 0)
        elif end - start == 1 and start and entity.type == "person":
            start -= doc[start - 1].is_title and form_of(doc[start - 1].text) in TITLES
        return doc[start:end]

    def _region(self, name: Span) -> Span | None:
        """Ohio in "Dayton, Ohio". In a list of places, the graph has conjuncts."""
        after = self.doc[name.end : name.end + 2]
        found = get_mention(after[1]) if len(after) == 2 and after[0].text == "," else None
        if not found or found[2] != after[1].i or found[0].type != "place":
            return None
        pairs = ((a.i, b.i) for a in name for b in found[1])
        return found[1] if any(pair in self._compounds for pair in pairs) else None

    def _before_region(self, argument: Argument) -> Token:
        """The graph takes Ohio for the head of "Dayton, Ohio"."""
        head = argument.head
        while head.i in self._names and (last := self._names[head.i][1].start - 2) in self._names:
            if last < argument.phrase.start or not self._names[last][0].key:
                break
            head = self.doc[last]
        return head

    def _as_topic(self, token: Token) -> End | None:
        """In an article on a firm, "the company" is that firm while no other is spoken of."""
        topic, doc = self._topic, self.doc
        if not topic or token.lower_ not in self._topic_nouns or doc[token.i - 1].lower_ != "the":
            return None
        if doc[token.i + 1 : token.i + 2].text in ("of", "that", "which"):
            return None
        previous = self._sentences[max(0, bisect(self._sentences, token.i) - 2)]
        for i in range(max(previous, token.i - _TOPIC_REACH), token.i):
            other = self._names[i][0] if i in self._names else topic
            if other.type == "organization" and not other.name.startswith(topic.name):
                return None
        return topic

    def _description(self, entity: Entity, head: Token, text: str) -> End | None:
        found = get_mention(head)
        end = found and self._referents.get((found[1].start, found[1].end))
        if end and entity.span.start <= head.i < entity.span.end:
            return end._replace(name=self._owned(entity.span[0], text))
        return end and end._replace(name=self._owned(entity.span[0], end.name))

    def _owned(self, first: Token, text: str) -> str:
        """Ann's car, for "her car"."""
        word, _, rest = text.partition(" ")
        owner = self.name_of(first) if word.lower() == first.lower_ in POSSESSIVES else None
        return f"{owner.name}'s {rest}" if owner and rest else text


def _text(span: Span) -> str:
    return mended_text(span, span.start_char, span.end_char)


def _scored(entity: Entity) -> Iterator[tuple[Span, float]]:
    return zip(entity.mentions, entity.scores)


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
    if first is None or not nouns:
        return None, set()
    is_person = first.type == "person"
    names = (span.text for each in entities if each.named for span in each.mentions)
    count = sum(name == first.name or is_short_for(name, first.name, is_person) for name in names)
    if count < _TOPIC_MENTIONS:
        return None, set()
    topic = End(NAME, first.name, first.type, "", _TOPIC_SCORE)
    return topic, nouns | {"company"} if first.type == "organization" else set()
