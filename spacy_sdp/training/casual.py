"""Makes edited English look like what people type, differently each time that it is read."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from spacy.util import registry

from ..doc.reading import ADDRESS, EMOJI, URL
from ..doc.words import plain
from ..graph import Sentence
from .augment import rearranged, without_final_stop
from .corpus import SentenceAugmenter

Change = Callable[[Sentence], Sentence]

# Without their apostrophe, the tokenizer takes these for one word.
_LOOK_ALIKES = {("it", "'s"), ("let", "'s"), ("i", "'ll"), ("we", "'re"), ("we", "'ll")}
_SPLIT_ANYWAY = {"that", "what", "there", "he", "she", "who"}


@registry.misc("spacy_sdp.CasualText.v2")
def make_typed_text(
    lower_case: float = 0.14,
    odd_case: float = 0.07,
    no_final_stop: float = 0.12,
    no_apostrophes: float = 0.25,
    no_commas: float = 0.03,
    typos: float = 0.04,
    addresses: float = 0.04,
    extras: float = 0.015,
) -> SentenceAugmenter:
    """Each setting is the share of sentences changed. It draws from the run's random numbers."""
    changes: list[tuple[float, Change]] = [
        (no_final_stop, without_final_stop),
        (no_apostrophes, _without_apostrophes),
        (no_commas, _without_commas),
        (typos, _with_typo),
        (odd_case, _with_odd_case),
        (lower_case, _in_lower_case),
        (addresses, _with_address_as_argument),
        (extras, _with_extras),
    ]
    return partial(_change, changes=changes)


def _change(
    sentences: Iterable[Sentence], changes: list[tuple[float, Change]]
) -> Iterator[Sentence]:
    for sentence in sentences:
        for share, change in changes:
            if sentence.words and random.random() < share:
                sentence = change(sentence)
        yield sentence


def _with_word(sentence: Sentence, i: int, word: str) -> Sentence:
    return replace(sentence, words=[*sentence.words[:i], word, *sentence.words[i + 1 :]])


def _without(sentence: Sentence, unwanted: set[int]) -> Sentence:
    kept: list[int | str] = [i for i in range(len(sentence)) if i not in unwanted]
    return rearranged(sentence, kept) if kept and unwanted else sentence


def _in_lower_case(sentence: Sentence) -> Sentence:
    return replace(sentence, words=[word.lower() for word in sentence.words])


def _with_odd_case(sentence: Sentence) -> Sentence:
    """A small first letter, or a few words stressed with capitals."""
    if random.random() < 0.5:
        return _with_word(sentence, 0, sentence.words[0].lower())
    stress = random.choice([str.upper, str.capitalize])
    words = [stress(word) if random.random() < 0.2 else word for word in sentence.words]
    return replace(sentence, words=words)


def _without_apostrophes(sentence: Sentence) -> Sentence:
    """Only where no rule can put them back: `companys`, `its`, `workers`."""
    words, gone = list(sentence.words), {}
    for i in range(1, len(words)):
        host, clitic = words[i - 1].lower(), plain(words[i])
        if not host.isalpha() or i - 1 in gone:
            continue
        if (
            (host, clitic) in _LOOK_ALIKES
            or (clitic == "'s" and host not in _SPLIT_ANYWAY)
            or (clitic == "'" and host.endswith("s"))
        ):
            words[i - 1] += clitic[1:]
            gone[i] = i - 1
    if not gone or sentence.graph is None:
        return sentence
    graph = sentence.graph.renumber({i: gone.get(i, i) for i in range(len(words))})
    return _without(replace(sentence, words=words, graph=graph), set(gone))


def _without_commas(sentence: Sentence) -> Sentence:
    commas = {i for i, word in enumerate(sentence.words) if word == ","}
    return _without(sentence, commas - set(sentence.graph.nodes if sentence.graph else ()))


def _with_typo(sentence: Sentence) -> Sentence:
    long = [i for i, word in enumerate(sentence.words) if len(word) > 4 and word.isalpha()]
    if not long:
        return sentence
    i = random.choice(long)
    word = sentence.words[i]
    at = random.randrange(1, len(word) - 2)
    a, b = word[at], word[at + 1]
    return _with_word(
        sentence, i, word[:at] + random.choice([b + a, a, a + a + b]) + word[at + 2 :]
    )


def _with_address_as_argument(sentence: Sentence) -> Sentence:
    """A URL or an email address takes the place of a name, or of a noun and its determiner."""
    graph = sentence.graph
    if graph is None:
        return sentence
    choices = []
    for i, sense in graph.senses.items():
        if sense.partition(":")[0] not in ("n", "named"):
            continue
        edges = [edge for edge in graph.edges if i in (edge.head, edge.dep)]
        determiner = {edge.head for edge in edges if edge.label == "BV" and edge.head == i - 1}
        others = [edge for edge in edges if edge.head not in determiner]
        # An ARG1 from the word before is mostly an adjective's.
        if others and all(
            e.dep == i and e.label.startswith("ARG") and (e.label, e.head < i) != ("ARG1", True)
            for e in others
        ):
            choices.append((i, determiner))
    if not choices:
        return sentence
    i, determiner = random.choice(choices)
    sentence = _with_word(sentence, i, random.choice([URL, URL, ADDRESS]))
    return _without(sentence, determiner)


def _with_extras(sentence: Sentence) -> Sentence:
    """Emoji stand anywhere, and a URL after the final stop, outside the graph."""
    order: list[int | str] = list(range(len(sentence)))
    if sentence.words[-1] in (".", "!", "?") and random.random() < 0.3:
        order.append(URL)
    else:
        place = random.choice([0, len(order) - 1, len(order), random.randrange(len(order))])
        order[place:place] = [EMOJI] * random.choice([1, 1, 2, 3])
    return rearranged(sentence, order)
