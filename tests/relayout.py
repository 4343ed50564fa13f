"""Lays a sentence out in the ways that files do, and compares the facts."""

import re
from collections import Counter


def _at_space(gap):
    def change(sentence, rng):
        spaces = [space.start() for space in re.finditer(r"(?<=\S) (?=\S)", sentence)]
        at = rng.choice(spaces)
        return sentence[:at] + gap.format(page=rng.randint(2, 300)) + sentence[at + 1 :]

    return change


def _in_word(pattern, rewrite):
    def change(sentence, rng):
        if not (words := list(re.finditer(pattern, sentence))):
            return None
        word = rng.choice(words)
        return sentence[: word.start()] + rewrite(word, rng) + sentence[word.end() :]

    return change


def _hyphenated(word, rng):
    at = rng.randint(2, len(word[0]) - 3)
    return f"{word[0][:at]}-\n{word[0][at:]}"


def _replied(sentence, rng):
    return "> " + _at_space("\n> ")(sentence, rng)


_WORD = r"(?<!\S)[A-Za-z]{3,}(?= )"
WAYS = {
    "line break": _at_space("\n"),
    "blank line": _at_space("\n\n"),
    "page break": _at_space("\n\f"),
    "page number": _at_space("\n\n{page}\n\n\f"),
    "running header": _at_space("\n\n{page}\n\fHalden Group Annual Report 2021\n\n"),
    "broken word": _in_word(r"(?<![\w'’-])[A-Za-z][a-z]{5,}(?![\w-])", _hyphenated),
    "split ligature": _in_word(
        r"(?<=[a-z])(?:ffi|ffl|fi|fl|ff)(?=[a-z])", lambda w, _: f" {w[0]} "
    ),
    "reply": _replied,
    "tags": lambda s, rng: (
        (t := _in_word(_WORD, lambda w, _: f"<b>{w[0]}</b>")(s, rng)) and f"<p>{t}</p>"
    ),
    "citation marks": _in_word(_WORD + r"(?<!\band)(?<!with)(?<!from)", lambda w, _: f"{w[0]}[12]"),
}


def _key(fact, is_quoted):
    status = () if is_quoted else (fact.modality, fact.deontic)
    return tuple(" ".join(cell.split()) for cell in fact.to_tuple()), fact.negated, *status


def compare(nlp, sentences, way, rng):
    """Counts the sentences that were changed, kept their facts, and gained an assertion.

    A reply's facts are reported, so only their words and denial are compared.
    """
    pairs = [(clean, changed) for clean in sentences if (changed := WAYS[way](clean, rng))]
    counts, lost = Counter(), []
    docs = zip(nlp.pipe(clean for clean, _ in pairs), nlp.pipe(changed for _, changed in pairs))
    for clean, changed in docs:
        before, after = clean._.sem_facts, changed._.sem_facts
        keys = [Counter(_key(fact, way == "reply") for fact in each) for each in (before, after)]
        asserted = [{fact.lemma for fact in each if fact.asserted} for each in (before, after)]
        is_flipped = bool(({fact.lemma for fact in before} - asserted[0]) & asserted[1])
        counts.update(sentences=1, kept=keys[0] == keys[1], asserted=is_flipped)
        lost += [changed.text] * (keys[0] != keys[1])
    return counts, lost
