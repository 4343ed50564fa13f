"""Puts names in the place of pronouns and of short mentions: `resolve=True`."""

from collections.abc import Callable
from itertools import pairwise

from ...entities.words import TITLES, form_of
from ...layout.words import usual_case
from ..english import lexicon
from ..english.lexicon import PARTIES
from ..passages.mentions import Mention, Referent
from ..propositions import record
from ..propositions.record import Proposition
from ..syntax.kinds import ADJECTIVE, VERB
from ..syntax.tree import Tree
from .tuples import Worded

_PRONOUNS = lexicon.PRONOUNS | lexicon.word_set("her hers theirs")
_NO_MENTIONS = lexicon.FUNCTION_WORDS - _PRONOUNS - set(lexicon.OWNERS) - lexicon.MODALS
_ARTICLES = ("the", "this", "these")
# "the small firm" is still a mere pointer. With more words, the text says something new.
_MAX_MODIFIERS = 1
_RANKS = lexicon.word_set("first second third last only largest biggest oldest best")
_DASHES = ("-", "–", "‐", "/")
_GOES_ON = ("of", "that", "who", "which")


def _as_owner(name: str, pronoun: str) -> str:
    if name.endswith(("'s", "’s")):
        return name
    return name + ("'" if pronoun in ("their", "our") and name.endswith("s") else "'s")


class Mentions(dict[int, Mention | None]):
    """For each word of a passage, the mention that a name might stand for. `at` takes a token."""

    def __init__(self, at: Callable[[int], Mention | None], tree: Tree) -> None:
        self.at, self.tree = at, tree

    def __missing__(self, i: int) -> Mention | None:
        word, is_noun = self.tree.words[i], self.tree.kinds[i] not in (VERB, ADJECTIVE)
        may_refer = (
            word in lexicon.OWNERS or is_noun and word[0].isalpha() and word not in _NO_MENTIONS
        )
        mention = self.at(self.tree.text.tokens[i]) if may_refer else None
        # A title such as "To Ovid" is easily taken for its last word.
        is_title = mention and mention.referent.name.split(" ")[0].lower() in lexicon.PREPOSITIONS
        self[i] = mention if mention and mention.referent.type != "time" and not is_title else None
        return self[i]


class Names:
    """`quote` gives the words of a passage as `Text.quote` does, but with names."""

    def __init__(self, mentions: Mentions, proposition: Proposition, worded: Worded) -> None:
        self.mentions, self.tree, self.text = mentions, mentions.tree, mentions.tree.text
        # The noun that a copula or an apposition gives stays as it is, or Ann would be Ann.
        self.kept = {each.role.head for each in worded.rest if each.role.name in ("as", "ARG3")}
        if proposition.kind in (record.NOUN, record.APPOSITION, record.FRAGMENT):
            self.kept.add(proposition.predicate)
        is_noun = proposition.kind == record.NOUN and not self.text.is_name(proposition.predicate)
        self._noun = self.text.tokens[proposition.predicate] if is_noun else None

    def quote(self, start: int, end: int) -> str:
        if not any(map(self.mentions.__getitem__, range(start, end))):
            return self.text.quote(start, end)
        spaced, parts, i = self.text.spaced, list[str](), end
        # From the right, as a noun's article and modifiers stand before it.
        while i > start:
            i -= 1
            first, name = self._mention(i, start, end)
            if name and first > start and name.lower().startswith("the "):
                is_quoted = self.text.words[first - 2 : first] in (["the", "'"], ["the", '"'])
                name = name[4:] if is_quoted else name
                first -= self.text.words[first - 1] == "the"
            if name and self._repeats(name, first, i):
                first, name = i, None
            if name and parts and parts[-1].strip() in ("'", "’") and self._owns(i, name):
                parts[-1] = parts[-1][0] + "s" + parts[-1][1:]
            parts.append(spaced[i] if name is None else name + " " * spaced[i].endswith(" "))
            i = first
        return "".join(reversed(parts)).rstrip()

    def _owns(self, last: int, name: str) -> bool:
        """Whether "Motors'" needs an "s" once it is "Motors Company'"."""
        return "poss" in self.tree.targets[last] and not name.endswith("s")

    def _repeats(self, name: str, first: int, last: int) -> bool:
        """As "gave Acme Acme's money" would."""
        words, own = self.text.words, name.lower().removesuffix("'s").split()
        return own[0] == words[first - 1] != "the" or own[-1] == words[last + 1]

    def _mention(self, last: int, start: int, end: int) -> tuple[int, str | None]:
        """The first word of the mention that ends with `last`, and its name if that says more."""
        words, tokens = self.text.words, self.text.tokens
        word = words[last]
        if (mention := self.mentions[last]) is None:
            return last, None
        entity, name_start = mention.referent, mention.name_start
        if self._noun is not None and entity.start <= self._noun < entity.end:
            # "It was the first car"
            return last, None
        is_titled = 0 < last < end - 1 and all(map(str.istitle, self.text.forms[last : last + 2]))
        if word in lexicon.OWNERS and (is_titled or entity.start <= tokens[last] < entity.end):
            # A contract's "Your Content", or a title.
            return last, None
        if word in lexicon.OWNERS and (word != "her" or "poss" in self.tree.targets[last]):
            # Alone, it is the subject of a possessive fact.
            return last, entity.name if end - start == 1 else _as_owner(entity.name, word)
        if word in _PRONOUNS and name_start is None:
            return last, entity.name
        is_naming = (mention.start, mention.end) == (entity.start, entity.end)
        if mention.end - 1 != tokens[last] or not entity.is_named or is_naming:
            return last, None
        first = self._word_at(mention.start, last)
        named = last if name_start is None else self._word_at(name_start, last)
        if first is None or named is None or named < start or not self._may_go(first, last):
            return last, None
        after = self.mentions.at(tokens[last + 1]) if last + 1 < end else None
        if after and after.referent == entity or tokens[last] < entity.end - 1 <= tokens[end - 1]:
            # The name follows already, as in "the firm Acme".
            return last, None
        if name_start is None:
            is_pointer = words[first] in _ARTICLES and last - first <= 1 + _MAX_MODIFIERS
            is_pointer &= words[first + 1] not in _RANKS
            goes_on = last + 1 < end and words[last + 1] in _GOES_ON
            is_whole = first >= start and is_pointer and not goes_on
            return (first, entity.name) if is_whole else (last, None)
        return self._short_name(entity, max(first, start), named, last)

    def _short_name(
        self, entity: Referent, first: int, named: int, last: int
    ) -> tuple[int, str | None]:
        """An article or a title goes with it, and other words before it stay."""
        words, whole = self.text.words, entity.name.lower().split()
        written = "".join(self.text.spaced[first : last + 1]).lower().split()
        # "Sony Corporation" says more than "Sony".
        is_longer = words[named : last + 1][: len(whole)] == whole
        is_cut = is_longer or (words[last], words[last + 1]) in pairwise(whole)
        # In "the Bank of Oslo (BoO)" and "Quine–Putnam", the name would be in the way.
        is_beside = self.text.tokens[0] <= entity.start <= self.text.tokens[-1]
        is_glued = named > 0 and self.text.spaced[named - 1] in _DASHES
        is_glued |= "&" in (words[named - 1], words[last + 1])
        is_glued |= self.text.spaced[last + 1 : last + 2] == ["-"]
        is_glued |= (words[named - 1], words[last + 1]) == ("(", ")")
        is_modifier = self.tree.targets[last].get("compound", last) > last
        if written[-len(whole) :] == whole or is_cut or is_beside or is_glued or is_modifier:
            return last, None
        if self._is_doubtful(entity, whole, words[named : last + 1]):
            return last, None
        before = [form_of(word) for word in words[first:named] if word != "."]
        # "The Nobel" is a prize, and "St. Andrew" nobody's friend Andrew.
        is_other = words[first] in ("the", "st", "st.", "saint") and named - first <= 1
        if entity.type == "person" and is_other and whole[0] != words[first]:
            return last, None
        if all(word in _ARTICLES or word in TITLES or word in whole for word in before):
            return first, entity.name
        # "The old GM" may be another firm, but "young Weber" is the same man.
        return (named, entity.name) if entity.type == "person" else (last, None)

    def _is_doubtful(self, entity: Referent, whole: list[str], own: list[str]) -> bool:
        """A contract's "Investor" is no "Investor Company", nor is one Ann Berg a Bo Berg."""
        is_role = self.text.is_rulebook and all(
            usual_case(x) == "word" or x in PARTIES for x in whole
        )
        has_other = len(own) > 1 and own[0] not in whole and own[0][0] != whole[0][0]
        is_other = entity.type == "person" and (has_other or len(own) > 1 and "." in whole[0])
        return is_role or is_other

    def _may_go(self, first: int, last: int) -> bool:
        """Not what has a number, nor a term where it is defined: 'Ann Berg (the "Landlord")'."""
        words = self.text.words
        return not (
            self.kept.intersection(range(first, last + 1))
            or any(word[:1].isdigit() for word in words[first : last + 2])
            or (words[last + 1] == '"' and '"' in words[max(0, first - 1) : last])
        )

    def _word_at(self, token: int, last: int) -> int | None:
        """None if the passage lacks it, as a list's item may."""
        tokens, word = self.text.tokens, last
        while word > 0 and tokens[word] > token:
            word -= 1
        return word if tokens[word] == token else None
