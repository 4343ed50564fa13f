"""Makes edited treebank text look more like what people type."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from spacy.util import registry

from ..graph import Sentence
from .corpus import SentenceAugmenter

_URL, _EMOJI = "https://example.org/page", "🙂"


@registry.misc("spacy_sdp.CasualText.v1")
def make_casual_text(
    lower_case: float = 0.06, no_final_stop: float = 0.08, extras: float = 0.02, seed: int = 0
) -> SentenceAugmenter:
    """Each setting is the share of sentences changed. `extras` adds URLs and emoji."""
    return partial(
        _make_casual, lower_case=lower_case, no_final_stop=no_final_stop, extras=extras, seed=seed
    )


def _make_casual(
    sentences: Iterable[Sentence], lower_case: float, no_final_stop: float, extras: float, seed: int
) -> Iterator[Sentence]:
    rng = random.Random(seed)
    for sentence in sentences:
        if rng.random() < no_final_stop:
            sentence = without_final_stop(sentence)
        if rng.random() < extras:
            sentence = _with_extras(sentence, rng)
        if rng.random() < lower_case:
            sentence = replace(sentence, words=[word.lower() for word in sentence.words])
        yield sentence


def without_final_stop(sentence: Sentence) -> Sentence:
    last = len(sentence) - 1
    attached = sentence.graph is not None and last in sentence.graph.nodes
    if last < 1 or attached or sentence.words[last] not in (".", "?", "!"):
        return sentence
    return rearranged(sentence, list(range(last)))


def _with_extras(sentence: Sentence, rng: random.Random) -> Sentence:
    """Emoji stand anywhere, and a URL at an end, outside the graph. A URL may also be a name."""
    order: list[int | str] = list(range(len(sentence)))
    ends = [0, len(order) - 1, len(order), len(order)]
    names = [i for i, tag in enumerate(sentence.tags or ()) if tag in ("NNP", "PROPN")]
    names = [i for i in names if i - 1 not in names and i + 1 not in names]
    choice = rng.random()
    if choice < 0.25 and names:
        words = list(sentence.words)
        words[rng.choice(names)] = _URL
        return replace(sentence, words=words)
    if choice < 0.5:
        order.insert(rng.choice(ends), _URL)
    else:
        place = rng.choice([*ends, *rng.choices(range(len(order)), k=4)])
        order[place:place] = [_EMOJI] * rng.choice([1, 1, 2, 3])
    return rearranged(sentence, order)


def rearranged(sentence: Sentence, order: list[int | str]) -> Sentence:
    """`order` has the index of each word that stays, and the text of each new one."""

    def column(values: list | None, new: object) -> list | None:
        return values and [values[item] if isinstance(item, int) else new for item in order]

    new_index = {item: i for i, item in enumerate(order) if isinstance(item, int)}
    return Sentence(
        words=[sentence.words[item] if isinstance(item, int) else item for item in order],
        graph=sentence.graph and sentence.graph.renumber(new_index),
        id=sentence.id,
        lemmas=column(sentence.lemmas, ""),
        tags=column(sentence.tags, ""),
        spaces=column(sentence.spaces, True),
    )
