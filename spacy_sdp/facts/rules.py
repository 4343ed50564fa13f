"""The name and the description of each rule, for `fact.explain()`."""

from typing import NamedTuple


class Step(NamedTuple):
    """A rule that fired, with the words that it went by."""

    name: str
    words: str
    description: str

    def __repr__(self) -> str:
        return f"{self.name}: {self.words}"


class Rule(NamedTuple):
    stage: str
    description: str


_BY_STAGE = {
    "repair": {
        "aside": "What stands in brackets is no subject, modal or denial of a verb outside them.",
        "term": "*from time to time*, or a few words in quotation marks, are one phrase.",
        "interrupted": "A modal that an aside follows belongs to the first bare verb after that.",
        "shared-object": "In a contract, verbs in a row share the last one's object.",
        "series": "Bare verbs in a row after a modal or *to* are conjuncts.",
        "date": "A day, a month and a year are one phrase.",
        "amount": "*$3 million*, *2–1* and *thirty (30) days* are each one phrase.",
        "hyphen": "*co-founded* is one verb, and *low-paid* is an adjective.",
        "name": "No verb hides in a name, such as *a Protected Party* or *May*.",
        "tag": "A verb with no subject and no auxiliary is what the tagger says that it is.",
        "gapping": "In *Ann bought a car and Bo a bike*, the second clause has the first's verb.",
        "loose-no": "A *no* that has no edge denies the noun after it.",
        "not-only": "The halves of *not only … but also* are conjuncts, and neither is denied.",
        "provided": "*provided that*, *given* and *in the event that* open a phrase, as *if* does.",
        "inverted-had": "The *had* of *had she known* is an auxiliary.",
        "inverted-condition": "The clause after *Had she known,* is the main one, and no object.",
        "thank-you": "*thank you* is a verb and its object.",
        "raised-object": "In *made her cry*, *her* has a role with both verbs.",
        "verb-phrase": "A place after *there is*, or *to* after *give*, goes with the verb.",
        "loose-of": "An *of* and a name that have no edges go to the noun before them.",
        "noun-complement": "A verb after *the duty to* belongs to that noun alone.",
        "shared-modifier": "A phrase after the last conjunct that modifies the first covers both.",
    },
    "proposition": {
        "verb": "A verb puts an event or a state forward.",
        "adjective": "An adjective after a copula, or with a subject of its own, is a property.",
        "noun": "Each noun after a copula says what the subject is.",
        "preposition": "A preposition after a copula says where or how the subject is.",
        "existence": "*there is* says that something exists.",
        "apposition": "A noun beside another says what that is.",
        "title": "A title before a name says what its bearer is.",
        "possessive": "A possessive says that its owner has something.",
        "event-noun": "A noun for an event, with those who take part, says that it happened.",
        "life-dates": "Dates in brackets after a person's name are a birth and a death.",
        "absence": "A phrase with *no*, outside any clause, says that there is none.",
        "label": "A label and a colon say that it is what follows.",
        "judgement": "With no verb, an adjective such as *terrible* says how its noun is.",
        "list-item": "An item of a list is read as the end of its lead-in.",
    },
    "role": {
        "passive": "The subject of a passive is what the verb is done to.",
        "control": "A verb with no subject takes that of its conjunct, or of the word above it.",
        "raising": "In *she seems to know*, the subject of the lower verb is the upper one's too.",
        "second-opinion": "A verb gets a role that `sdp_roles` is sure of, and the graph lacks.",
        "shared-adverbial": "An adverbial before conjoined verbs, or a last *unless*, covers all.",
    },
    "status": {
        "negation": "*not*, or an adverb such as *never* or *hardly*, denies its clause.",
        "denied-conjunct": "A denial reaches a conjunct after *or*, *nor* or *rather than*.",
        "negative-argument": "An argument such as *nobody* or *no defects* denies its clause.",
        "modal": "A modal, or an adverb such as *perhaps*, leaves its clause open.",
        "mood": "A main clause is a question or a command.",
        "condition": "Both clauses of *if* or *unless* are conditional.",
        "choice": "Neither half of *A or B* is asserted.",
        "opening": "A first word such as *if* or *allegedly* covers the main clause.",
        "plan": "A verb after *to* that nothing governs is only intended.",
        "relative": "A relative clause is taken for granted, unless its noun may not exist.",
        "adjunct": "A participle's clause shares the doubt of the clause that it goes with.",
        "subordinator": "A word such as *without*, *so that* or *before* says if its clause holds.",
        "result": "*too* denies its result, and *enough* makes it possible.",
        "governor": "A verb, adjective or noun says if the clause under it holds: *forgot to*.",
        "quotation": "What stands between quotation marks is reported, however long it is.",
        "list-heading": "A heading such as *Prohibited uses:* covers the items under it.",
        "duty": "A modal, or a word such as *required*, binds or frees someone.",
    },
    "law": {
        "repeated-words": "Its tuple has a word twice, so its score is below 0.5.",
        "cut-phrase": "A phrase cuts a word, a number or a bracket, so its score is below 0.5.",
        "unfinished": "Its clause in a contract goes on beyond it, so its score is below 0.5.",
        "lost-denial": "A denial before it may cover it, so its score is below 0.5.",
        "lost-condition": "An *if* or a lead-in before it may cover it, so its score is below 0.5.",
        "lost-modal": "A modal before it may cover it, so its score is below 0.5.",
        "ill-formed": "Its verb does not fit its auxiliary or subject, so its score is below 0.5.",
        "disputed-subject": "`sdp_roles` has another subject, so its score is below 0.5.",
    },
}
RULES = {
    name: Rule(stage, description)
    for stage, rules in _BY_STAGE.items()
    for name, description in rules.items()
}


class Log:
    """The rules that fired in a passage. The stages only write to it."""

    def __init__(self) -> None:
        self._entries: list[tuple[str, int, tuple[int, ...]]] = []

    def add(self, name: str, about: int, *cues: int) -> None:
        """`cues` are the words that the rule went by."""
        self._entries.append((name, about, cues))

    def about(self, predicate: set[int], arguments: set[int]) -> list[tuple[str, list[int]]]:
        """The rules for a predicate's words, and the repairs of its arguments, with their cues."""
        return [
            (name, sorted(cue for cue in set(cues) if cue >= 0))
            for name, word, cues in self._entries
            if word in predicate or (word in arguments and RULES[name].stage == "repair")
        ]
