"""From the chances of links to groups of mentions, never joining what cannot be one thing.

Nouns are grouped first, in the order of the text. A pronoun's chance is then summed along its
links, up to a group of nouns.
"""

from operator import itemgetter
from typing import NamedTuple

import numpy as np

from .found import Mentions
from .groups import SURE_PERSON, Group
from .mention import NO_NAME
from .names import Name, drops_little, read_name, spells
from .passage import FEMALE, MALE
from .words import DETERMINERS, HE, IT, NOUN, QUANTIFIERS, SHE, THAT, THEY, WE, I, word_set

_MIN_LINK = 0.01
# A description joins a group only by so sure a link, as all its pronouns would take the name too.
MIN_TO_NAME, _MIN_TO_DESCRIPTION = 0.75, 0.85
# Of two firms, the model is too sure that "the company" is the subject.
_DOUBT = 2.0
# Powers of a chance. The first keeps a long run of pronouns from fading. The second makes up for
# the model's being too sure of a "he" for a name that it does not know.
_COMMITMENT, _NEWCOMER = 1.3, 2.0
# The share of a pronoun's chances that goes straight to nouns, and not by way of other pronouns.
_DIRECT = 0.15
# The share of a barred group's chance that goes to the others.
_REDEALT = 0.9
# A short form is none if it is less likely than this to be of the full name's kind. For a firm that
# is anything but a place, as firms have people's names.
_MIN_PERSON, _MIN_FIRM, _MIN_PLACE = 0.1, 0.6, 0.3
_MIN_SURNAME, _MAY_BE_FIRM = 0.02, 0.3
# The scores of what rules decide: a speaker, and the owner of a short name.
_SPEAKER, _OWNER = 0.9, 0.85
# The most that a pronoun gets for "each tenant", which could not take its place.
_QUANTIFIED = 0.5
# Unlike names are joined only by a link this sure, a few words apart: "Ann Berg, born Ann Dahl".
_MIN_ALIAS, _ALIAS_GAP = 0.8, 5
_ALIASING = word_set(
    ', ( ; : " “ ” born née or also better known as called named renamed formerly now later aka the'
    " originally is was simply shortened abbreviated to"
)
# "Each Party" and "the other Party" are no short form of "the Defaulting Party".
_PICKING = QUANTIFIERS | word_set("a an no neither either other such which")
# In words: how near a name must be to one that it has little in common with.
_NEAR, _FAR, _FEW = 60, 1000, 3
# A name is compared with so many of a group's names, and so many groups that share a word.
_COMPARED = 8


class LinkChances(NamedTuple):
    """For each pair: the chance among all of the asker's candidates, and among its nouns."""

    asker: np.ndarray
    candidate: np.ndarray
    among_all: np.ndarray
    among_nouns: np.ndarray


def find_groups(
    mentions: Mentions, links: LinkChances, min_score: float, min_to_name: float = MIN_TO_NAME
) -> tuple[list[list[int]], list[float]]:
    """The numbers of each group's mentions, and each mention's chance of being in its group.

    Every mention is in one group. That of an unsure pronoun has no noun.
    """
    return _Resolver(mentions, links, min_score, min_to_name).resolve()


class _Resolver:
    def __init__(
        self, mentions: Mentions, links: LinkChances, min_score: float, min_to_name: float
    ) -> None:
        self.mentions, self.min_score, self.min_to_name = mentions, min_score, min_to_name
        self.kinds: list[int] = mentions.kind.tolist()
        self.documents: list[int] = mentions.passage.document[mentions.head].tolist()
        # A model with other types than GUM's knows nothing of people.
        person = mentions.chance_of("person") + 0.5 * ("person" not in mentions.labels)
        self.people, self.beings = person.tolist(), (person + mentions.chance_of("animal")).tolist()
        self.is_person: list[bool] = (person > 0.5).tolist()
        self.places: list[float] = mentions.chance_of("place").tolist()
        self.firms: list[float] = mentions.chance_of("organization").tolist()
        self.subjects: list[int] = mentions.subject.tolist()
        paragraphs = mentions.passage.paragraph[mentions.head]
        self.first_of_paragraph: list[int] = np.searchsorted(paragraphs, paragraphs).tolist()
        self.capitalised, self.is_term = _terms(mentions)
        self.scores = [1.0] * len(mentions)
        self.groups: list[Group] = []
        # The group of each mention, and for a pronoun the chance of each likely group.
        self.group_of: dict[int, Group] = {}
        self.beliefs: dict[int, dict[Group, float]] = {}
        self.by_name: dict[tuple[int, tuple[str, ...]], list[Group]] = {}
        self.by_word: dict[tuple[int, str], list[Group]] = {}
        self.genders: set[tuple[int, int]] = set()
        self.shared_names: list[tuple[Group, list[Group]]] = []
        direct = _DIRECT * (mentions.kind[links.asker] != NOUN)
        chances = (1 - direct) * links.among_all + direct * links.among_nouns
        # In "It was a mistake", "a mistake" is no name for "it".
        up = mentions.passage.up[mentions.head]
        is_ahead = np.isin(mentions.kind[links.asker], (IT, THAT)) & (links.candidate > links.asker)
        is_ahead &= up[links.asker] == up[links.candidate]
        likely = (chances > _MIN_LINK) & ~is_ahead
        self.links: list[list[tuple[int, float]]] = [[] for _ in self.kinds]
        for i, j, chance in zip(*(a[likely].tolist() for a in (*links[:2], chances))):
            self.links[i].append((j, chance))

    def resolve(self) -> tuple[list[list[int]], list[float]]:
        mentions, words = self.mentions, self.mentions.passage.words
        columns = (mentions.name_start, mentions.end, mentions.title, mentions.gender)
        for i, (start, end, title, gender) in enumerate(zip(*(each.tolist() for each in columns))):
            if start != NO_NAME:
                has_article = start > mentions.start[i] and words[start - 1].lower() == "the"
                self._place_name(i, read_name(tuple(words[start:end]), title, gender, has_article))
            elif self.kinds[i] == NOUN:
                self._place_noun(i)
        for i, kind in enumerate(self.kinds):
            if NOUN < kind <= THAT:
                self._place_pronoun(i, kind)
        self._place_speakers()
        self._settle_shared_names()
        groups = sorted(sorted(group.members) for group in self.groups if group.members)
        return groups, self.scores

    def _votes(self, i: int) -> dict[Group, float]:
        votes: dict[Group, float] = {}
        for j, chance in self.links[i]:
            group = self.group_of[j]
            votes[group] = votes.get(group, 0.0) + chance * self.scores[j]
        if self.subjects[i] in self.group_of:
            votes.pop(self.group_of[self.subjects[i]], None)
        if word := self.capitalised[i]:
            return {
                group: vote
                for group, vote in votes.items()
                if not group.terms or word in group.terms or self._alias(i, group)
            }
        return votes

    def _join(self, i: int, group: Group | None, score: float = 1.0) -> Group:
        """Below `min_score`, or without a group, the mention starts one of its own."""
        if group is None or score < self.min_score:
            group = Group([], self.kinds[i] == NOUN, self.is_person[i], self.places[i] > 0.5)
            score = 1.0
            group.is_firm = self.firms[i] > _MAY_BE_FIRM
            opening = self.mentions.passage.words[self.mentions.start[i]].lower()
            group.is_quantified = opening in QUANTIFIERS and not self.mentions.is_named[i]
            self.groups.append(group)
        group.members.append(i)
        if self.kinds[i] == NOUN:
            if self.is_term[i] and self.capitalised[i] not in group.terms:
                group.terms = (*group.terms[-_COMPARED:], self.capitalised[i])
            group.nouns += 1
            group.people += self.people[i]
            group.beings += self.beings[i]
        self.group_of[i], self.scores[i] = group, min(score, 1.0)
        return group

    def _place_noun(self, i: int) -> None:
        votes = self._votes(i)
        group, vote = _likeliest(votes)
        vote -= _DOUBT * _rival(votes, group)
        least = self.min_to_name if group and group.names else _MIN_TO_DESCRIPTION
        is_several = self.mentions.passage.words[self.mentions.head[i]] == "and"
        if vote < least or (is_several and group and group.names and group.is_person):
            group = None
        group = self._join(i, group, vote)
        if is_several:
            group.called[THEY] = group.called.get(THEY, 0.0) + 1
        if group.names and self.beings[i] < 1 - SURE_PERSON:
            # Whatever its name looks like, what is called "the company" is an "it".
            group.called[IT] = 1.0

    def _place_name(self, i: int, name: Name) -> None:
        document = self.documents[i]
        keys = (name.words[0], name.words[-1], *name.initials)
        near = dict.fromkeys(each for key in keys for each in self.by_word.get((document, key), ()))
        holders = [group for group in near if self._fits(i, name, group)]
        alike = self.by_name.setdefault((document, name.words), [])
        known = next((group for group in alike if group.may_have(name)), None)
        if known and self._is_forgotten(i, name, known):
            known = None
        is_shared = len(name.words) == 1 and sum(group.is_person for group in holders) > 1
        if is_shared and (known is None or known in holders):
            # Whose it is waits until the pronouns have shown whom the text is about.
            group = self._join(i, None)
            self.shared_names.append((group, holders))
        elif known is not None:
            group = self._join(i, known)
        else:
            votes = self._votes(i)
            allowed = {
                each: vote
                for each, vote in votes.items()
                if (self._fits(i, name, each) and len(holders) < 2) or self._alias(i, each)
            }
            likeliest, vote = _likeliest(allowed)
            if vote < _OWNER and len(holders) == 1 and self._is_plainly(name, holders[0]):
                likeliest, vote = holders[0], _OWNER
            if likeliest and self._is_forgotten(i, name, likeliest):
                likeliest = None
            group = self._join(i, likeliest, vote)
        if name not in group.names and len(group.names) < _COMPARED:
            group.names.append(name)
        if name.title:
            group.called[HE if name.title == MALE else SHE] = 3.0
        lists = [alike]
        if len(name.words) > 1 or name.letters:
            lists += [self.by_word.setdefault((document, k), []) for k in (*name.words, *keys)]
        for groups in lists:
            if group not in groups:
                groups[:] = [group, *groups[: _COMPARED - 1]]

    def _fits(self, i: int, name: Name, group: Group) -> bool:
        """By its spelling, and by its kind: a place in a firm's name is not that firm."""
        if group.names and not self._may_shorten(i, name, group):
            return False
        if group.is_person:
            least = _MIN_PERSON if self.places[i] > _MIN_PLACE else _MIN_SURNAME
            is_alike = self.people[i] >= least or bool(name.title)
        elif group.is_place:
            is_alike = self.places[i] >= _MIN_PLACE or name.has_article
        else:
            is_alike = 1 - self.places[i] >= _MIN_FIRM or name.has_article
        return (is_alike or bool(name.letters)) and group.may_have(name)

    def _is_forgotten(self, i: int, name: Name, group: Group) -> bool:
        """Pages after Thomas Watson was last named, "Watson" may be anybody or anything."""
        if len(name.words) > 1 or not group.is_person:
            return False
        gap = self.mentions.start[i] - self.mentions.end[group.members[-1]]
        return gap > _FAR and any(len(other.words) > 1 for other in group.names)

    def _may_shorten(self, i: int, name: Name, group: Group) -> bool:
        """Whether the order and the distance of two unlike names let one stand for the other."""
        mentions = self.mentions
        if any(name.words == other.words for other in group.names):
            return True
        if mentions.passage.words[mentions.start[i]].lower() in _PICKING:
            return False
        gap = mentions.start[i] - mentions.end[group.members[-1]]
        if any(spells(name, other) for other in group.names):
            # Many names have the same initials, and the more so the fewer those are.
            is_known = name.letters and (len(name.letters) > 2 or group.is_place or gap < _NEAR)
            return bool(is_known) or gap <= _ALIAS_GAP or group.is_place
        if group.is_person and all(len(other.words) == 1 for other in group.names):
            # The "Jobs" or "Henry" of a long text is not whoever comes next with that name.
            is_surname = any(other.words[0] == name.words[-1] for other in group.names)
            return len(group.members) <= _FEW and (is_surname or gap < _NEAR)
        return True

    @staticmethod
    def _is_plainly(name: Name, group: Group) -> bool:
        """Whether it needs no link. "The Bank" may be any bank, and a longer name somebody new."""
        if name.letters or any(other.letters in name.initials for other in group.names):
            return True
        is_shorter = any(len(name.words) <= len(other.words) for other in group.names)
        return is_shorter and (group.is_person or any(drops_little(name, x) for x in group.names))

    def _alias(self, i: int, group: Group) -> bool:
        start, end = self.mentions.start, self.mentions.end
        sentence = self.mentions.passage.sentence
        return any(
            self.group_of[j] is group
            and chance >= _MIN_ALIAS
            and start[i] - end[j] <= _ALIAS_GAP
            and sentence[start[i]] == sentence[start[j]]
            and _ALIASING.issuperset(self.mentions.passage.words[end[j] : start[i]])
            for j, chance in self.links[i]
        )

    def _place_pronoun(self, i: int, kind: int) -> None:
        votes: dict[Group, float] = {}
        opener = self._opener(i, kind)
        for j, chance in self.links[i]:
            beliefs = self.beliefs.get(j) or {self.group_of[j]: self.scores[j]}
            for likely, belief in beliefs.items():
                if j >= opener or likely is self.group_of[opener]:
                    votes[likely] = votes.get(likely, 0.0) + chance * belief
        subject = self.group_of.get(self.subjects[i])
        beliefs = self.beliefs.get(self.subjects[i], {})
        subjects = {subject, *(each for each, belief in beliefs.items() if belief > 0.5)}
        barred = [(g, votes.pop(g)) for g in list(votes) if g in subjects or g.bars(kind)]
        # A type may be wrong, so only a bar by grammar or by pronouns makes the rivals likelier.
        rest = 1 - _REDEALT * sum(vote for g, vote in barred if g.called or g in subjects)
        votes = {group: vote / rest for group, vote in votes.items() if vote > _MIN_LINK}
        group, vote = _likeliest(votes)
        if kind in (HE, SHE) and (group is None or not group.has_noun):
            # "He" is always somebody, which matters if `min_score` is low.
            nouns = [
                each for each in votes.items() if each[0].has_noun and each[1] >= self.min_score
            ]
            group, vote = max(nouns, key=itemgetter(1), default=(group, vote))
        if kind == IT and self.min_score:
            vote -= _rival(votes, group)
        if group and group.is_quantified:
            vote = min(vote, _QUANTIFIED)
        if group and kind in (HE, SHE) and self._is_newcomer(group, i, kind):
            vote **= _NEWCOMER
        group = self._join(i, group, vote)
        if group.names:
            self.genders.add((self.documents[i], kind))
        if group.members[0] == i:
            votes[group] = max(1 - sum(votes.values()), 0.0)
        group.called[kind] = group.called.get(kind, 0.0) + self.scores[i]
        total = sum(vote**_COMMITMENT for vote in votes.values())
        self.beliefs[i] = {group: vote**_COMMITMENT / total for group, vote in votes.items()}

    def _opener(self, i: int, kind: int) -> int:
        """A paragraph that opens with a person's name is theirs: "he" does not reach past it."""
        first = self.first_of_paragraph[i]
        is_name = kind in (HE, SHE) and self.is_person[first] and self.mentions.is_named[first]
        return first if is_name and not self.group_of[first].bars(kind) else 0

    def _is_newcomer(self, group: Group, i: int, kind: int) -> bool:
        """A lone name, which may be a firm's, where somebody else is called by this pronoun."""
        return (
            kind not in group.called
            and (self.documents[i], kind) in self.genders
            and bool(group.names)
            and all(len(name.words) == 1 for name in group.names)
        )

    def _place_speakers(self) -> None:
        """Unless a quotation or a turn has a known speaker, "I" gets a chain but no name."""
        mentions = self.mentions
        speakers, quotations = mentions.speaker.tolist(), mentions.quotation.tolist()
        voices: dict[tuple, Group] = {}
        labels = mentions.label.tolist()
        later = [i for i, kind in enumerate(self.kinds) if kind > THAT]
        for i in sorted(later, key=lambda i: quotations[i] >= 0):
            kind, speaker = self.kinds[i], speakers[i]
            if quotations[i] < 0 and kind == I and labels[i] >= 0:
                speaker = labels[i]
            voice = (self.documents[i], quotations[i], labels[i], kind)
            if speaker >= 0 and self._speaks_as(speaker, kind):
                self._join(i, self.group_of[speaker], self.scores[speaker] * _SPEAKER)
            else:
                voices[voice] = self._join(i, voices.get(voice))

    def _speaks_as(self, speaker: int, kind: int) -> bool:
        """A person who says "we" does not say who the others are."""
        mentions, group = self.mentions, self.group_of[speaker]
        if self.kinds[speaker] != NOUN:
            return (self.kinds[speaker], kind) in [(HE, I), (SHE, I), (I, I), (THEY, WE), (IT, WE)]
        head = mentions.passage.words[mentions.head[speaker]]
        is_plural = not mentions.is_named[speaker] and (
            head in ("and", "people") or head[-1] == "s"
        )
        is_one_person = (group.is_person or self.is_person[speaker]) and not is_plural
        return kind == (I if is_one_person else WE)

    def _settle_shared_names(self) -> None:
        """A bare name that several people have goes to one only if the text is plainly theirs."""
        for bare, holders in self.shared_names if self.min_score <= _OWNER else ():
            gender = _gender(bare)
            # One of them may have been a bare name itself, which has been given away.
            holders = sorted((g for g in holders if g.members), key=lambda g: g.members[0])
            fitting = [g for g in holders if {gender, _gender(g)} != {HE, SHE}]
            if len(fitting) > 1 and not _is_surname(bare, fitting[0]):
                continue
            sizes = [len(group.members) for group in fitting]
            if not fitting or any(sizes[0] < 2 * size + 1 for size in sizes[1:]):
                continue
            for i in bare.members:
                self.scores[i] = min(self.scores[i], _OWNER)
            fitting[0].members += bare.members
            bare.members = []


def _gender(group: Group) -> int | None:
    """By its pronouns and titles, or else by its first name."""
    he, she = (group.called.get(kind, 0.0) for kind in (HE, SHE))
    if he != she:
        return HE if he > she else SHE
    return {MALE: HE, FEMALE: SHE}.get(group.names[0].gender) if group.names else None


def _is_surname(bare: Group, holder: Group) -> bool:
    return any(name.words[-1:] == bare.names[0].words for name in holder.names if name.words[1:])


def _terms(mentions: Mentions) -> tuple[list[str], list[bool]]:
    """Each capitalised head that is no part of a longer name, and whether it is a plain noun."""
    words = mentions.passage.words
    is_long = mentions.is_named & (mentions.end - mentions.name_start > 1)
    heads = [
        words[head] if words[head].istitle() and not long else ""
        for head, long in zip(mentions.head.tolist(), is_long.tolist())
    ]
    columns = (heads, mentions.is_named.tolist(), mentions.start.tolist())
    return heads, [
        bool(head) and (not named or words[start].lower() in DETERMINERS)
        for head, named, start in zip(*columns)
    ]


def _rival(votes: dict[Group, float], group: Group | None) -> float:
    """The chance of another name. It is taken off, as a wrong name is worse than none."""
    rivals = (
        each for other, each in votes.items() if (other.names or other.terms) and other is not group
    )
    return max(rivals, default=0.0)


def _likeliest(votes: dict[Group, float]) -> tuple[Group | None, float]:
    """None if a new group is likelier than any."""
    group, vote = max(votes.items(), key=itemgetter(1), default=(None, 0.0))
    return group if vote >= 1 - sum(votes.values()) else None, vote
