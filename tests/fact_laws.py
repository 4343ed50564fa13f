"""Laws that the facts of any text must keep, checked through the public fields alone.

Each takes a fact and the other facts of its sentence, and returns what breaks the law, if anything.
"""

import re
from collections import Counter
from itertools import groupby, pairwise

from spacy_sdp.layout.words import usual_case

WORD = re.compile(r"[^\W_]+")
# What the manual says a tuple supplies.
SUPPLIED = set(
    """is are am was were be has have had do does did not no must may need will would can shall
    there i he she we they it you in at on""".split()  # noqa: SIM905
)
MODALS = {"can", "could", "may", "might", "must", "shall", "should", "will", "would"}
TENSED = MODALS | {"was", "were", "is", "are", "has", "does", "did"}
NOT = {"not", "n't", "n’t", "never"}
DENIAL = re.compile(r"(?i)\b(not|never|no|nor|neither|none|nothing|nobody|nowhere|cannot)\b|n['’]t")
NO_DENIAL = re.compile(
    r"(?i)not (only|just|merely|simply|limited|(to )?exceed|(be )?(less|more|later|fewer|earlier))"
)
PAIRS = ["()", "[]", "“”"]
# A list's lead-in and its item are at most so many tokens apart.
MAX_LEAD = 400


def words_of(text):
    return WORD.findall(text.lower())


def arguments_of(fact):
    return [each for role in fact.roles.values() for each in role]


def own_words(fact, _):
    """A tuple has the text's words, each once."""
    doc, sentence = fact.sentence.doc, fact.sentence
    marks = [each.phrase.start for each in arguments_of(fact)]
    marks += [each.phrase.end for each in arguments_of(fact)]
    if any(step.name == "list-item" for step in fact.explain()):
        marks += [max(0, sentence.start - MAX_LEAD), sentence.end + MAX_LEAD]
    text = doc[min(sentence.start, *marks, fact.predicate.i) : max([sentence.end, *marks])].text
    given = Counter(words_of(text))
    given.update(words_of(fact.lemma))
    cells = fact.to_tuple()
    used = Counter(w for i, cell in enumerate(cells) for w in words_of(cell) if i != 1)
    used += Counter(words_of(cells[1])[: 0 if fact.kind == "event" else None])
    letters = "".join(words_of(text))
    for word, count in used.items():
        # Layout may have joined a word, or parted two.
        if word not in SUPPLIED and count > (given[word] or letters.count(word)):
            return word
    written = set(pairwise(words_of(text))) | {("had", "had")}
    # "Acme, Acme's staff" is right for "Acme, its staff".
    for pair in pairwise(re.findall(r"[^\W_]+|,", " ".join(fact.to_tuple(True)[1:]).lower())):
        if pair[0] == pair[1] and pair not in written and pair[0] not in words_of(cells[-1])[:1]:
            return " ".join(pair)
    for pair in pairwise(words_of(cells[1])):
        if pair[0] == pair[1] and pair not in written or pair[0] in MODALS and pair[1] in TENSED:
            return " ".join(pair)
    return None


def whole_phrases(fact, _):
    """No phrase cuts a number, name, word or quoted term."""
    for argument in arguments_of(fact):
        span, doc = argument.phrase, argument.phrase.doc
        before, text = doc[max(0, span.start - 2) : span.start].text_with_ws, argument.text
        after = span[-1].whitespace_ + doc[span.end : span.end + 2].text
        if "](" in span[-1].text:
            # A link's address, which is no part of the phrase, goes on.
            after = ""
        is_cut = (
            re.search(r"(\w[-‐]|[$£€])\Z", before)
            and text[0].isalnum()
            or re.match(r"[-‐][^\W_]|\d|%", after)
            and (text[-1].isalnum() or text[-1] in "$£€")
            or text[0] in "-‐"
            and before[-1:].isalnum()
            or text in ("$", "£", "€")
            or any(text.count(left) > text.count(right) for left, right in PAIRS)
        )
        if is_cut and argument.head != fact.predicate:
            return text
    return None


def denials_hold(fact, others):
    """Every denial is used, and nothing under one is asserted, allowed or required."""
    if fact.negated or fact.kind != "verb" or not (fact.asserted or fact.deontic):
        return None
    doc, sentence, verb = fact.sentence.doc, fact.sentence, fact.predicate
    word = fact.modality_word
    if word is not None and word.lower_ in MODALS and word.i < verb.i:
        after = doc[word.i + 1 : word.i + 4]
        is_denied = after[0].lower_ in NOT and not NO_DENIAL.match(after.text)
        if is_denied and "but" not in words_of(doc[word.i : verb.i].text):
            return doc[word.i : word.i + 2].text
    for token in doc[sentence.start : verb.i]:
        if token.lower_ not in NOT or NO_DENIAL.match(doc[token.i : token.i + 4].text):
            continue
        is_used = doc[token.i - 1].lower_ == "or" or any(
            each.negated
            and each.predicate.i > token.i - 3
            or any(x.phrase.start <= token.i < x.phrase.end for x in arguments_of(each))
            for each in others
        )
        if not is_used:
            return doc[max(token.i - 1, 0) : token.i + 2].text
    return None


def asides_stay_apart(fact, _):
    """No word in brackets, and no name or date, gives the status of a verb outside them."""
    word, verb = fact.modality_word, fact.predicate
    if word is None or word.i > verb.i:
        return None
    between = verb.doc[word.i : verb.i].text
    is_month = word.text == "May" and word.nbor().text[0].isdigit()
    before = verb.doc[max(fact.sentence.start, word.i - 30) : word.i].text
    is_inside = before.count("(") > before.count(")") and between.count(")") > between.count("(")
    return word.text if is_month or is_inside and word.lower_ in MODALS else None


def fields_agree(fact, _):
    wrong = {
        "a denial has happened": fact.negated and not fact.modality and fact.happened >= 0.1,
        "an open fact is under a denial": fact.modality == "possible"
        and not fact.negated
        and fact.happened < 0.1
        and "will" not in fact.relation.lower(),
        "an assertion has a source": fact.asserted and (fact.source or fact.conditions),
        "a modality has no word": bool(fact.modality) != (fact.modality_word is not None),
        "the tuple hides a denial": fact.negated
        and not DENIAL.search(" ".join(fact.to_tuple()))
        and not re.search("prohibit|forbid|preclude|refrain", fact.to_tuple()[1])
        and not any(step.name in ("governor", "negation", "result") for step in fact.explain()),
        "an allowed act is denied": fact.deontic in ("permission", "obligation")
        and fact.negated
        and not re.search("prohibit|forbid|bar|ban|exempt|restrict|prevent", fact.sentence.text),
    }
    return next((name for name, holds in wrong.items() if holds), None)


def modest_triples(fact, _):
    """No triple says more than the text."""
    triples = fact.triples()
    for triple in triples:
        text = " ".join(triple).lower()
        if fact.modality in ("reported", "conditional"):
            if fact.modality not in triple[1] and fact.modality_word.lower_.strip("'’") not in text:
                return text
        elif fact.conditions and "conditional" not in triple[1]:
            return text
    if "respectively" in fact.sentence.doc[fact.predicate.i : fact.sentence.end].text:
        by_object = Counter(triple[1:] for triple in triples)
        subjects = {triple[0] for triple in triples}
        shared = [relation for (relation, _), count in by_object.items() if count > 1]
        if len(subjects) > 1 and len(shared) > len(set(shared)):
            return "respectively"
    return None


def lemma_is_a_word(fact, _):
    lemma, form = fact.lemma.lower(), fact.predicate.lower_
    last = lemma.rpartition("-")[2]
    if usual_case(last) != "unknown" and len(last) > 1 or not last.isalpha():
        return None
    # A word that the list lacks may stand as it is, or lose a plain ending.
    stem = re.escape(last.removesuffix("e")).removesuffix("y") + "[yi]" * last.endswith("y")
    is_plain = re.fullmatch(f"{stem}(e|e?s|.?ed|.?ing)?", form)
    is_plain = is_plain and (len(last) > 3 or fact.kind != "verb" or last + last[-1] in form)
    return None if is_plain or last in words_of(fact.sentence.text) and len(last) > 3 else lemma


LAWS = [
    own_words,
    whole_phrases,
    denials_hold,
    asides_stay_apart,
    fields_agree,
    modest_triples,
    lemma_is_a_word,
]


def breaches(doc):
    """Each fact, with what breaks each law that it breaks."""
    for _, group in groupby(doc._.sem_facts, key=lambda fact: fact.sentence.start):
        facts = list(group)
        for fact in facts:
            found = {law.__name__: law(fact, facts) for law in LAWS}
            yield fact, {name: what for name, what in found.items() if what}
