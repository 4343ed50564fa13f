"""Makes up sentences for a teacher to label, from patterns and the verbs of a treebank."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ...graph import Sentence
from .templates import OPTIONS, PATTERNS

_SLOT = re.compile(r"\{(?:(\w)\.)?(\w+)\}")
_MIN_OBJECTS = 3
_NOUNS = ("n:", "n_", "named")


class Verb(NamedTuple):
    do: str
    does: str
    did: str
    done: str
    doing: str
    objects: list[tuple[str, str]]  # as they stand, and as lemmas


def generate(treebank: Iterable[Sentence], count: int, seed: int = 0) -> list[str]:
    """Up to `count` different sentences. The treebank needs lemmas, Penn tags and DM's labels."""
    verbs, rng = transitive_verbs(treebank), random.Random(seed)
    if not verbs:
        return []
    # Between drawing by type and by token, so that rare verbs are seen and common ones lead.
    weights = [len(verb.objects) ** 0.5 for verb in verbs]
    drawn = iter(rng.choices(verbs, weights, k=3 * count))
    sentences = (
        fill(rng.choice(PATTERNS), {name: _clause(next(drawn), rng) for name in "abc"}, rng)
        for _ in range(count)
    )
    return list(dict.fromkeys(sentences))


def transitive_verbs(treebank: Iterable[Sentence]) -> list[Verb]:
    forms: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    objects: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for sentence in treebank:
        words, lemmas, tags, graph = sentence.words, sentence.lemmas, sentence.tags, sentence.graph
        if not (lemmas and tags and graph):
            continue
        for edge in graph.edges:
            verb, noun, lemma = words[edge.head], words[edge.dep], lemmas[edge.head]
            is_plain_verb = graph.senses.get(edge.head, "").startswith(("v:", "v_cause:", "v_to:"))
            if is_plain_verb and verb.isalpha() and verb.islower():
                forms[lemma][tags[edge.head]][verb] += 1
                is_noun = tags[edge.dep] in ("NN", "NNS") and noun.isalpha() and noun.islower()
                if edge.label == "ARG2" and is_noun:
                    objects[lemma].append((noun, lemmas[edge.dep]))
    found = (
        _inflect(lemma, forms[lemma], nouns)
        for lemma, nouns in sorted(objects.items())
        if len(nouns) >= _MIN_OBJECTS
    )
    return [verb for verb in found if verb]


def _inflect(
    lemma: str, seen: dict[str, Counter[str]], objects: list[tuple[str, str]]
) -> Verb | None:
    form = {tag: words.most_common(1)[0][0] for tag, words in seen.items()}
    regular = next((form[tag] for tag in ("VBD", "VBN") if form.get(tag, "").endswith("ed")), None)
    did, done = form.get("VBD", regular), form.get("VBN", regular)
    doing = form.get("VBG", regular and re.sub("ied$", "yed", regular)[:-2] + "ing")
    if not (did and done and doing and lemma.isalpha()):
        return None
    return Verb(lemma, form.get("VBZ", third_person(lemma)), did, done, doing, objects)


def third_person(lemma: str) -> str:
    return re.sub(r"(?<=[^aeiou])y$", "ie", re.sub(r"(s|x|z|ch|sh|o)$", r"\1e", lemma)) + "s"


def is_misread(sentence: Sentence) -> bool:
    """Every pattern is a clause, so a graph with a noun at the top is the teacher's mistake."""
    graph = sentence.graph
    return not graph or any(graph.senses.get(top, "").startswith(_NOUNS) for top in graph.tops)


def _clause(verb: Verb, rng: random.Random) -> dict[str, str]:
    def any_of(name: str) -> str:
        return rng.choice(OPTIONS[name])

    word, noun = rng.choice(verb.objects) if rng.random() < 0.65 else [any_of("thing")] * 2
    plurals = [each for each, lemma in verb.objects if each != lemma]
    person = f"{any_of('determiner')} {any_of('person')}"
    return {
        **dict(zip(Verb._fields, verb[:-1])),
        "subject": rng.choice([person, person, person, any_of("name"), any_of("pronoun")]),
        "one": rng.choice([person, person, "he", "she"]),
        "object": f"{any_of('determiner')} {word}",
        "thing": f"the {noun}",
        "noun": noun,
        "bare": rng.choice(plurals) if plurals and rng.random() < 0.6 else any_of("stuff"),
    }


def fill(pattern: str, clauses: dict[str, dict[str, str]], rng: random.Random) -> str:
    text = _SLOT.sub(lambda m: clauses[m[1]][m[2]] if m[1] else rng.choice(OPTIONS[m[2]]), pattern)
    return text if pattern.startswith("{address}") else text[0].upper() + text[1:]
