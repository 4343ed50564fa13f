"""Reads a list's item as the end of its lead-in: "The tenant shall not" and "keep pets".

A parser sees the two apart, or ties them together badly. So the item's graph is set into the gap
that the lead-in leaves, and all later rules see one ordinary sentence.
"""

from copy import copy

from ..english import lexicon
from ..english.governors import Form, is_known
from ..english.inflection import is_base, is_gerund, is_participle
from ..english.lexicon import word_set
from .gaps import AUXILIARIES, NO_HEADS, NO_VERBS, PASSED_OVER, SUBORDINATORS, Gap, Wanted, is_verb
from .text import Link, Text

_NO_NOUNS = NO_HEADS | lexicon.PREPOSITIONS | set(lexicon.OWNERS)
_CLAUSE_STARTS = word_set(", ; that if unless when then )")
_MODIFYING = frozenset({"BV", "compound", "poss", "appos", "of", "measure", "parenthetical"})
_VERB_SENSE = "v:e-x-x"
_SURE = 1.0


def splice(lead: Text, gaps: list[Gap], item: Text) -> Text | None:
    """The lead-in with the item in its gap, or None if the item does not fit."""
    # A heading or code in Markdown goes on with no sentence.
    for gap in () if item.forms[0].startswith(("#", "``")) else gaps:
        head = _HEAD_FINDERS[gap.wanted](lead, gap, item)
        if head is not None:
            joined = _Joined(lead, gap, item, head)
            _TIES[gap.wanted](joined)
            return joined.finish()
    return None


def _first_verb(lead: Text, gap: Gap, item: Text) -> int | None:
    words, first = item.words, 0
    while first < item.length - 1 and (
        words[first] in PASSED_OVER | {"to", "or", "and"}
        or (words[first].endswith("ly") and not words[first].endswith("ply"))
    ):
        first += 1
    word = words[first]
    is_subject = lead.words[gap.word] not in AUXILIARIES | {"to"}
    if is_subject and word in lexicon.FINITE_AUXILIARIES and item.tops:
        # "if you: (a) are late"
        return next(
            (
                i
                for i in range(first, item.length)
                if any(i == link[0] and link[2].startswith("ARG") for link in item.links)
            ),
            item.tops[0],
        )
    is_statement = (
        _has_own_subject(item) and not is_verb(item, first) and item.forms[first].istitle()
    )
    if not word.isalpha() or word in NO_VERBS or is_statement:
        return None
    after_be = lead.words[gap.start - 1] == "be"
    if word == "be" and not any(link[0] == first for link in item.links) or after_be:
        rest = range(first + (not after_be), item.length)
        return next((i for i in rest if words[i] not in PASSED_OVER | NO_HEADS), None)
    governor = lead.words[gap.word - 1 - (lead.words[gap.word - 1] in lexicon.NOT)]
    is_due = lead.words[gap.word] in AUXILIARIES or is_known(governor, Form.INFINITIVE)
    if is_due or lead.words[gap.word] == "to":
        return first if is_base(word) and (is_due or is_verb(item, first)) else None
    return first if is_verb(item, first) else None


def _has_own_subject(item: Text) -> bool:
    # The parser may give the top to a later verb than that of "Owner fails to pay".
    first = _head(item, 0, item.length)
    early = [first + 1] if first is not None and item.words[first + 1].endswith("s") else []
    for top in [*item.tops, *early]:
        words = item.words[: top + 1]
        if not lexicon.RELATIVES.isdisjoint(words) or is_gerund(words[0]):
            continue
        if not lexicon.FINITE_AUXILIARIES.isdisjoint(words[1:]):
            return True
        if is_verb(item, top) and any(h == top > d and r == "ARG1" for h, d, r, _ in item.links):
            return not is_gerund(words[top])
    return False


def _noun(lead: Text, gap: Gap, item: Text) -> int | None:
    if _has_own_subject(item) or (is_base(item.words[0]) and 0 in item.tops and is_verb(item, 0)):
        return None
    return 0 if is_gerund(item.words[0]) and is_verb(item, 0) else _head(item, 0, item.length)


def _top(lead: Text, gap: Gap, item: Text) -> int | None:
    if item.tops:
        return item.tops[0]
    return next((i for i in range(item.length) if is_verb(item, i)), None)


def _head(text: Text, start: int, end: int) -> int | None:
    """The first word of a noun phrase that modifies no later one."""
    modifiers = {
        head
        for head, dep, label, _ in text.links
        if start <= head < dep < end and (label in _MODIFYING or label.startswith("ARG"))
    }
    for i in range(start, end):
        word = text.words[i]
        is_noun = word[0].isalnum() and word not in _NO_NOUNS and text.words[i + 1] != "-"
        if is_noun and i not in modifiers:
            return i
    return None


def _shifted(links: list[Link], by: int, size: int) -> list[Link]:
    return [(h + by, d + by, label, score) for h, d, label, score in links if max(h, d) < size]


class _Joined:
    """A lead-in and an item as one Text, while its edges are being made."""

    def __init__(self, lead: Text, gap: Gap, item: Text, head: int) -> None:
        self.lead, self.gap, self.head = lead, gap, head + gap.start
        start, end, size = gap.start, gap.end, item.length
        while size > head + 1 and item.words[size - 1] in (".", ";") and end < lead.length:
            size -= 1
        text = self.text = copy(lead)
        for name in (
            "tokens",
            "forms",
            "words",
            "spaced",
            "senses",
            "tags",
            "lemmas",
            "rolesets",
            "persons",
        ):
            own = getattr(lead, name)
            setattr(text, name, own[:start] + getattr(item, name)[:size] + own[end:])
        text.length, text.item = len(text.tokens), range(start, start + size)
        text.item_head, text.item_governor = self.head, max(gap.word, 0)
        text.is_rulebook |= item.is_rulebook
        text.role_links = [link for link in lead.role_links if max(link[:2]) < start]
        text.role_links += _shifted(item.role_links, start, size)
        for seam in {start - 1, start + size - 1} - {-1}:
            text.spaced[seam] = text.forms[seam] + " "
        self.links = _shifted(item.links, start, size)
        # Edges into the words that the item replaces, by their heads and labels.
        self.loose: list[tuple[int, str]] = []
        shift = start + size - end
        for h, d, label, score in lead.links:
            if not start <= h < end:
                h += shift * (h >= end)
                if start <= d < end:
                    self.loose.append((h, label))
                else:
                    self.links.append((h, d + shift * (d >= end), label, score))
        self.tops = [top + shift * (top >= end) for top in lead.tops if not start <= top < end]

    def add(self, head: int, dep: int, label: str) -> None:
        self.links.append((head, dep, label, _SURE))

    def cut(self, *words: int) -> None:
        self.links = [each for each in self.links if each[0] not in words and each[1] not in words]
        self.tops = [top for top in self.tops if top not in words]

    def free_role(self, verb: int) -> str:
        taken = {label for head, _, label, _ in self.links if head == verb}
        return "ARG3" if "ARG2" in taken else "ARG2"

    def last_verb(self, before: int) -> int | None:
        return next((i for i in range(before - 1, -1, -1) if is_verb(self.text, i)), None)

    def finish(self) -> Text:
        self.text.links, self.text.tops = sorted(self.links), self.tops or [self.head]
        return self.text


def _tie_verb(joined: _Joined) -> None:
    text, word, verb = joined.text, joined.gap.word, joined.head
    words = text.words
    is_passive = "be" in words[word:verb]
    if not is_passive and lexicon.BE.isdisjoint(words[joined.gap.start : verb + 1]):
        _make_verb(joined)
    denials = [i for i in range(max(word - 1, 0), joined.gap.start) if words[i] in lexicon.NOT]
    is_subject = words[word] not in AUXILIARIES and words[word] != "to"
    joined.cut(*denials, *([] if is_subject else [word]))
    attached = {head for head, _, label, _ in joined.links if label == "ARG1"}
    for i in range(word + 1, joined.gap.start):
        if words[i] in lexicon.PREPOSITIONS | PASSED_OVER and i not in (*attached, *denials):
            joined.add(i, verb, "ARG1")
    if words[word] == "to":
        governor = word - 1 - (word - 1 in denials)
        if words[governor] not in lexicon.HAVE | lexicon.BE | {"ought"}:
            return _tie_infinitive(joined, governor)
        joined.cut(word := governor)
    if (
        words[word] in lexicon.MODALS | lexicon.HAVE | {"need"}
        and words[word] != "will"
        or words[word] == "never"
    ):
        joined.add(word, verb, "ARG1")
    for denial in denials:
        joined.add(denial, verb, "neg")
    subject = word if is_subject else _subject(text, word)
    if subject is not None:
        joined.add(verb, subject, "ARG2" if is_passive and is_participle(words[verb]) else "ARG1")
        _tie_to_lead(joined, subject)


def _make_verb(joined: _Joined) -> None:
    """Without its subject, "damage the walls" is easily taken for a noun."""
    text, verb = joined.text, joined.head
    if not is_verb(text, verb):
        own = [link for link in joined.links if verb in link[:2]]
        joined.links = [link for link in joined.links if link not in own]
        joined.links += [
            link for link in own if link[1] == verb and link[2] == "ARG1" or link[2].endswith("_c")
        ]
        thing = _head(text, verb + 1, text.length)
        if thing is not None and text.words[
            verb + 1
        ] not in lexicon.PREPOSITIONS | lexicon.COORDINATORS | {","}:
            joined.add(verb, thing, "ARG2")
    else:
        joined.links = [_as_object(link, verb) for link in joined.links]
    text.senses[verb], text.tags[verb] = _VERB_SENSE, "VERB"
    if text.forms[verb].istitle():
        text.forms[verb], text.spaced[verb] = text.forms[verb].lower(), text.spaced[verb].lower()


def _as_object(link: Link, verb: int) -> Link:
    head, dep, label, score = link
    return (
        (head, dep, "ARG2", score) if head == verb < dep and label in ("compound", "ARG1") else link
    )


def _tie_infinitive(joined: _Joined, governor: int) -> None:
    words, verb = joined.text.words, joined.head
    if is_known(words[governor], Form.INFINITIVE):
        joined.add(governor, verb, joined.free_role(governor))
    elif (main := joined.last_verb(joined.gap.word)) is not None:
        if is_known(words[main], Form.INFINITIVE) and not words[main].startswith("us"):
            joined.add(main, verb, joined.free_role(main))
        else:
            joined.add(joined.gap.word, main, "ARG1")
            joined.add(joined.gap.word, verb, "ARG2")
            joined.text.senses[joined.gap.word] = "x"
    # A "not" before the verb that lost its edge is found by its place.
    if words[governor + 1] in lexicon.NOT:
        joined.add(governor + 1, verb, "neg")


def _subject(text: Text, auxiliary: int) -> int | None:
    words, end = text.words, auxiliary
    if words[end - 1] == ",":
        end = next((i for i in range(end - 2, 0, -1) if words[i] == ","), end)
    start = next((i + 1 for i in range(end - 2, -1, -1) if words[i] in _CLAUSE_STARTS), 0)
    if words[end - 1] in lexicon.SUBJECT_PRONOUNS:
        return end - 1
    if words[start] in lexicon.PREPOSITIONS | lexicon.SUBORDINATORS:
        # "During the term the tenant shall"
        determiners = (i for i in range(end - 1, start + 1, -1) if words[i] in lexicon.DETERMINERS)
        start = next(determiners, end - 1)
    return _head(text, start, end)


def _tie_to_lead(joined: _Joined, subject: int) -> None:
    """The lead-in's own clauses and phrases, as the "if" of "If you leave, you must:"."""
    words, verb = joined.text.words, joined.head
    before = subject - 1 - (words[subject - 1] in lexicon.DETERMINERS)
    joined.links = [
        (
            head,
            verb if head < subject == dep and label == "ARG1" and words[head] in _MARKERS else dep,
            label,
            score,
        )
        for head, dep, label, score in joined.links
        if not (dep == subject and head == before and words[head] in SUBORDINATORS)
    ]
    if words[before] in SUBORDINATORS:
        return _subordinate(joined, before)
    attached = {head for head, _, label, _ in joined.links if label == "ARG1"}
    for head in sorted({link[0] for link in joined.links if link[2] == "ARG2"} - attached):
        if head < subject and words[head] in _MARKERS:
            joined.add(head, verb, "ARG1")
    joined.tops = [verb]


def _subordinate(joined: _Joined, marker: int) -> None:
    words = joined.text.words
    if (
        words[marker] == "that"
        and words[marker - 1] != "provided"
        or words[marker] not in SUBORDINATORS
    ):
        if words[marker] == "that":
            # With nothing after it, the parser takes it for a pronoun.
            joined.cut(marker)
        governor = marker if words[marker] != "that" else joined.last_verb(marker)
        if governor is not None:
            joined.add(governor, joined.head, joined.free_role(governor))
        return
    marker -= words[marker] == "that"
    tops = [top for top in joined.tops if top < marker]
    main = tops[0] if tops else joined.last_verb(marker)
    joined.cut(marker)
    joined.add(marker, joined.head, "ARG2")
    joined.text.senses[marker] = "x"
    if main is not None:
        joined.add(marker, main, "ARG1")
        joined.tops = [main]


def _tie_noun(joined: _Joined) -> None:
    text, word = joined.text, joined.gap.word
    roles = [(head, label) for head, label in joined.loose if label.startswith("ARG")]
    replaces = joined.lead.words[joined.gap.start].isalpha()
    if replaces and roles:
        for head, label in set(roles):
            joined.add(head, joined.head, label)
    elif word >= 0:
        joined.links = [link for link in joined.links if link[0] != word or link[1] < word]
        is_marker = text.words[word] in lexicon.PREPOSITIONS
        joined.add(word, joined.head, "ARG2" if is_marker else joined.free_role(word))
        if (
            is_marker
            and word
            and not any(link[0] == word and link[2] == "ARG1" for link in joined.links)
        ):
            main = joined.last_verb(word)
            linked = (
                i for i in range(word - 1, -1, -1) if any(i == link[1] for link in joined.links)
            )
            noun = next(linked, word - 1)
            joined.add(word, noun if main is None or word - main > 3 else main, "ARG1")
        elif not is_marker and not any(link[0] == word > link[1] for link in joined.links):
            text.senses[word] = _VERB_SENSE
            if (subject := _subject(text, word)) is not None:
                joined.add(word, subject, "ARG1")
        joined.tops = joined.tops or [word]


_MARKERS = lexicon.PREPOSITIONS | lexicon.SUBORDINATORS
_HEAD_FINDERS = {Wanted.VERB: _first_verb, Wanted.NOUN: _noun, Wanted.CLAUSE: _top}
_TIES = {
    Wanted.VERB: _tie_verb,
    Wanted.NOUN: _tie_noun,
    Wanted.CLAUSE: lambda joined: _subordinate(joined, joined.gap.word),
}
