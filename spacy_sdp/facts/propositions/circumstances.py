"""When and where: picks `fact.time` and `fact.place` from a fact's roles."""

from ..english import lexicon
from ..english.lexicon import MONTHS, word_set
from ..syntax.kinds import NOUN, PREPOSITION
from ..syntax.phrases import Phrases
from ..syntax.tree import CORE, NO_WORD
from .arguments import Filler, fill
from .record import Proposition
from .roles import Role

_TIMES = (
    lexicon.TIMES | MONTHS | word_set("noon midnight dawn dusk a.m. p.m. pm date period age era")
)
_NO_POINTS = word_set("again already always often sometimes still once twice times")
_OF_TIME = word_set("in on at from by for within around between throughout over as_of to")
_ONLY_OF_TIME = word_set("during after before since until till when while upon following prior_to")
_OF_PLACE = word_set(
    "in at on near inside outside across throughout around behind beside under above"
)
_PLACES = word_set(
    "city town village country region area street road house home room kitchen office building"
    " school university hospital store shop restaurant hotel park garden station airport premises"
    " church centre center square island river coast border court prison factory flat apartment"
)
# After these nouns and verbs, what follows "in" or "at" is no place.
_TAKE_IN = word_set("share stake role part interest degree investment job post faith trust")
_SELECT_IN = word_set(
    "invest believe confide specialize specialise participate engage involve result star feature"
    " major enrol enroll enlist include vest deal look laugh aim interest"
)
# With these the noun alone says it: "in 1994". With "before" or "near" it would mislead.
PLAIN_MARKERS = word_set("in on at")


class Circumstances:
    def __init__(self, phrases: Phrases, proposition: Proposition, fillers: list[Filler]) -> None:
        self.tree, self.phrases, self.word = phrases.tree, phrases, proposition.clause.word
        edges = self.tree.roles.get(proposition.predicate, {})
        self.labels = {word: label for word, (label, _) in edges.items()}
        self.fillers = fillers + self._within_objects(fillers)

    def time(self) -> Filler | None:
        """A date comes before a vaguer time."""
        best = max(self.fillers, key=self._time_rank, default=None)
        return best if best and self._time_rank(best) else None

    def place(self) -> Filler | None:
        return next(filter(self._is_place, self.fillers), None)

    def _time_rank(self, filler: Filler) -> int:
        name, head = filler.role.name, filler.role.head
        word = self.tree.words[head]
        if name in CORE and self.labels.get(head) != "ARGM-TMP" or word in _NO_POINTS:
            return 0
        is_dated = self.tree.text.is_date(head)
        may_date = name in ("time", "measure") or name in _OF_TIME or name in _ONLY_OF_TIME
        if may_date and (is_dated or word in _TIMES):
            return 2 + is_dated + 2 * (name in PLAIN_MARKERS)
        return int(name in _ONLY_OF_TIME or name == "time" or self._label(filler) == "ARGM-TMP")

    def _is_place(self, filler: Filler) -> bool:
        tree, role = self.tree, filler.role
        if role.name == "ARG1" or self._time_rank(filler) or tree.text.is_date(role.head):
            return False
        marker = role.name if role.marker != NO_WORD else tree.words[filler.start - 1]
        before = filler.start - 2
        is_nouns = tree.kinds[before] == NOUN and tree.lemmas[before] in _TAKE_IN
        is_selected = tree.lemmas[self.word] in _SELECT_IN and not any(
            each.role.name == role.name and self.word < each.start < filler.start
            for each in self.fillers
        )
        if marker in ("in", "at") and (is_nouns or is_selected and role.head > self.word):
            return False
        if role.name == "place" or self._label(filler) == "ARGM-LOC":
            return True
        word = tree.words[role.head]
        is_named = tree.text.is_name(role.head) and marker not in ("on", "under")
        is_noun = tree.kinds[role.head] == NOUN and word not in _TIMES
        return marker in _OF_PLACE and is_noun and (is_named or word in _PLACES)

    def _label(self, filler: Filler) -> str | None:
        if filler.role.name in ("because", "if", "unless", "although", "purpose"):
            return None
        if label := self.labels.get(filler.role.head):
            return label
        inside = (label for i, label in self.labels.items() if filler.start <= i < filler.end)
        return next(inside, None) if filler.role.name in _OF_TIME | _OF_PLACE else None

    def _within_objects(self, fillers: list[Filler]) -> list[Filler]:
        """The times and places that the graph gives to an object: "opened a shop in Leeds"."""
        tree, word, found = self.tree, self.word, []
        for filler in fillers:
            noun = filler.role.head
            is_object = filler.role.name in CORE and noun >= word
            for marker in range(noun + 1, filler.end - 1) if is_object else ():
                head = tree.targets[marker].get("ARG2", NO_WORD)
                if tree.kinds[marker] != PREPOSITION or head == NO_WORD:
                    continue
                is_own = tree.parent[marker] == noun and tree.words[marker] in PLAIN_MARKERS
                is_own &= tree.lemmas[noun] not in _TAKE_IN and tree.words[word] not in lexicon.BE
                if is_own or self.labels.get(head) in ("ARGM-TMP", "ARGM-LOC"):
                    found.append(
                        fill(self.phrases, Role(tree.name(marker), head, 1.0, marker), word)
                    )
        return found
