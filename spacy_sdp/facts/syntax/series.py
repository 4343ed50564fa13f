"""Joins the verbs of "shall not sublet the flat, park trucks, or keep dogs".

A parser loses the thread of a long series, and takes its bare verbs for nouns. Then the later ones
would lack the denial.
"""

from collections.abc import Iterator
from itertools import pairwise

from ...query.roles import is_coordination
from ..english import lexicon
from ..english.inflection import is_base, may_be_verb
from .kinds import ADJECTIVE, LIKELY, MODAL, NEGATION, NOUN, VERB, Words

LEADS = lexicon.MODALS | lexicon.DO | {"to"}
_JOINTS = ("and", "or", "nor")
_PASSED_OVER = (
    lexicon.ADVERBS | lexicon.NOT | lexicon.word_set("otherwise further hereby / : , ; -")
)
_NO_VERBS = lexicon.FUNCTION_WORDS - {"be", "have", "do"}
_NO_SUBJECTS = {"", "as", *lexicon.OWNERS, *lexicon.PREPOSITIONS}


def join_interrupted(words: Words) -> None:
    """Ties a modal to its verb in "shall not, and shall cause its staff not to, disclose"."""
    spelled = words.words
    for modal in [i for i, word in enumerate(spelled) if word in lexicon.MODALS]:
        denial = modal + 1 if spelled[modal + 1] in lexicon.NOT else None
        start = (denial or modal) + 1
        is_broken = spelled[start] in (",", "(", "-") or spelled[start] in lexicon.PREPOSITIONS - {
            "to"
        }
        is_noun = words.text.forms[modal].istitle() or spelled[modal - 1] in _NO_SUBJECTS
        if not is_broken or is_noun or words.has_incoming(modal, "BV"):
            continue
        if (verb := _after_interruption(words, start)) is None:
            continue
        inner = [i for i in range(start, verb) if words.kinds[i] == VERB]
        subjects = (words.targets[i].get("ARG1", i) for i in (verb, *inner))
        subject = next((i for i in subjects if i < modal), None)
        for link in words.incoming[verb] + words.outgoing[verb]:
            is_own = (
                link[0] in (modal, denial) or link[2] == "ARG1" and words.kinds[link[0]] != VERB
            )
            if start <= min(link[:2]) < verb and not is_own:
                words.remove(link)
        for word in filter(None, (modal, denial)):
            words.cut_outgoing(word)
            for link in words.incoming[word][:]:
                words.remove(link)
                words.add(link[0], verb, *link[2:])
        if words.kinds[verb] != VERB and spelled[verb] != "be":
            _make_verb(words, verb, words.length)
        words.kinds[modal] = MODAL
        words.add(modal, verb, "ARG1", LIKELY)
        if denial:
            words.kinds[denial] = NEGATION
            words.add(denial, verb, "neg", LIKELY)
        if subject is not None:
            _give_subject(words, subject, range(start, verb))
        words.move_top(verb, modal, denial)


def _give_subject(words: Words, subject: int, aside: range) -> None:
    """To the verb after the aside, and to later ones that took theirs from inside it."""
    for verb in range(aside.stop, words.length):
        taken = [link for link in words.outgoing[verb] if link[2] == "ARG1" and link[1] in aside]
        is_first = verb == aside.stop and "ARG1" not in words.targets[verb]
        if is_first or (taken and _is_bare(words, verb)):
            for link in taken:
                words.remove(link)
            words.add(verb, subject, "ARG1", LIKELY)


def _after_interruption(words: Words, start: int) -> int | None:
    """The first bare verb after a comma or a bracket, unless it goes on from one before it."""
    spelled, i, has_verb = words.words, start, False
    while i < words.length and spelled[i] not in (";", "."):
        if spelled[i] in (",", ":", "(", "-") or i == start:
            verb = _next_word(words, i)
            is_bare = _is_bare(words, verb) and spelled[verb] not in ("be", "subject")
            is_bare = is_bare and _is_verb(words, verb)
            if is_bare and (not has_verb or spelled[i - 1] in ("to", "not", ")")):
                return verb
        elif words.kinds[i] == VERB and _is_bare(words, i) and words.text.tags[i] != "NOUN":
            if spelled[words.word_before(i)] not in LEADS and not has_verb:
                return i
            has_verb = True
        elif spelled[i] == "be" and spelled[words.word_before(i)] not in LEADS:
            return None
        i = words.asides.get(i, i) + 1
    return None


def join_series(words: Words) -> None:
    leads = [i for i, word in enumerate(words.words) if word in LEADS and words.kinds[i] != NOUN]
    firsts = [(lead, verb) for lead in leads if (verb := _first_verb(words, lead)) is not None]
    for (_, first), (end, _) in pairwise([*firsts, (words.length, 0)]):
        items = _closed(words, first, list(_candidates(words, first, end)))
        if items and not _is_chain(words, [first, *(verb for verb, _ in items)]):
            _join(words, first, items, end)


def _next_word(words: Words, i: int) -> int:
    """Past adverbs, marks and brackets."""
    while i < words.length:
        word = words.words[i]
        is_adverb = word.endswith("ly") and not word.endswith(("ply", "rely"))
        is_joined_adverb = word in _JOINTS and words.words[i + 1].endswith("ly")
        if not (word in _PASSED_OVER or is_adverb or is_joined_adverb or i in words.asides):
            break
        i = words.asides.get(i, i) + 1
    return i


def _is_verb(words: Words, i: int) -> bool:
    return words.kinds[i] == VERB or words.text.tags[i] == "VERB"


def _is_bare(words: Words, i: int) -> bool:
    word = words.words[i]
    is_word = word.isalpha() and word not in _NO_VERBS and words.words[i + 1] != "-"
    is_word = is_word and (word, words.words[i + 1]) != ("set", "forth")
    return is_word and is_base(word) and not words.text.forms[i].istitle()


def _first_verb(words: Words, lead: int) -> int | None:
    verb = _next_word(words, lead + 1)
    if words.words[lead] in lexicon.MODALS and words.targets[lead].get("ARG1", 0) > verb:
        if not _is_bare(words, verb):
            # "shall not, without consent, sublet"
            verb = words.targets[lead]["ARG1"]
    elif words.words[lead] in lexicon.MODALS and _is_bare(words, verb):
        return verb if may_be_verb(words.words[verb]) and words.lemmas[verb] != "be" else None
    is_full = _is_bare(words, verb) and _is_verb(words, verb) and words.words[verb] != "be"
    return verb if is_full else None


def _candidates(words: Words, first: int, end: int) -> Iterator[tuple[int, str]]:
    """Each word that may be a later verb of the series, and what joins it."""
    spelled, i = words.words, first + 1
    while i < end and spelled[i] not in lexicon.TENSED_AUXILIARIES:
        if spelled[i] in (",", ";", *_JOINTS):
            after = _next_word(words, i + (spelled[i] in _JOINTS))
            joint = spelled[i]
            while spelled[after] in _JOINTS:
                joint, after = spelled[after], _next_word(words, after + 1)
            is_free = (
                after < end and _is_bare(words, after) and not _has_own_place(words, after, first)
            )
            if is_free and (_is_verb(words, after) or may_be_verb(spelled[after])):
                yield after, f"_{joint}_c" if joint in _JOINTS else "conj"
            i = max(after, i + 1)
        else:
            i = words.asides.get(i, i) + 1


def _has_own_place(words: Words, verb: int, first: int) -> bool:
    """Whether it has a subject of its own, or is joined to a verb above the series."""
    subject = words.targets[verb].get("ARG1", verb)
    is_outer = any(
        is_coordination(label) and head < first and words.kinds[head] != NOUN
        for head, _, label, _ in words.incoming[verb]
    )
    return is_outer or (first < subject < verb and words.kinds[verb] == VERB)


def _closed(words: Words, first: int, found: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The sure verbs, and the doubtful ones that stand in a row with them, up to the last "or"."""
    items: list[tuple[int, str]] = []
    for number, (verb, label) in enumerate(found):
        previous, joint = items[-1] if items else (first, "conj")
        is_adjacent = _next_word(words, previous + 1) in (verb, verb - 1) and joint == "conj"
        is_listed = words.words[verb + 1] in (",", ";", ".", "of", *_JOINTS)
        is_open = any(x != "conj" and _is_verb(words, i) for i, x in found[number + 1 :])
        is_last = joint == "conj" and len(items) > 1 and words.words[verb - 2] in (",", ";")
        fits = not is_listed and (is_open if label == "conj" else is_last)
        if _is_verb(words, verb) or is_adjacent or fits:
            items.append((verb, label))
    while items and items[-1][1] == "conj":
        items.pop()
    return items


def _is_chain(words: Words, verbs: list[int]) -> bool:
    reached = {verbs[0]}
    for verb in verbs[1:]:
        if any(is_coordination(x) and head in reached for head, _, x, _ in words.incoming[verb]):
            reached.add(verb)
    return len(reached) == len(verbs) and all(words.kinds[verb] == VERB for verb in verbs)


def _join(words: Words, first: int, items: list[tuple[int, str]], end: int) -> None:
    verbs = [first, *(verb for verb, _ in items)]
    # No edge leads from one item into another, but for those to a shared object.
    item_of = [sum(verb <= i for verb in verbs) for i in range(first, verbs[-1] + 1)]
    for verb, stop in pairwise([*verbs, end]):
        is_new = words.kinds[verb] != VERB
        for link in dict.fromkeys(words.incoming[verb] + words.outgoing[verb]):
            head, dep, label, _ = link
            is_kept = label.startswith("ARG") and not is_new and (head == verb or head > verb)
            is_modifier = dep == verb and words.kinds[head] not in (NOUN, VERB)
            is_outer = verb == first > head and (not is_new or is_modifier)
            if not (is_kept or is_outer or is_modifier and label == "ARG1" or label == "neg"):
                words.remove(link)
        if is_new:
            _make_verb(words, verb, stop)
    for noun in range(first, verbs[-1]):
        for link in words.outgoing[noun][:]:
            beyond = item_of[min(max(link[1] - first, 0), len(item_of) - 1)] > item_of[noun - first]
            if beyond and (is_coordination(link[2]) or link[2] == "BV"):
                words.remove(link)
                if link[2] == "BV":
                    words.add(noun, noun + 1, "BV", LIKELY)
    subject = words.targets[first].get("ARG1")
    for previous, (verb, label) in zip(verbs, items):
        words.add(previous, verb, label, LIKELY)
        if subject is not None and "ARG1" not in words.targets[verb]:
            words.add(verb, subject, "ARG1", LIKELY)
    words.tops = list(dict.fromkeys(first if top in verbs else top for top in words.tops))


def share_objects(words: Words) -> None:
    """In a contract, each verb of "copy, sell or rent the software" has the last one's object."""
    for verb in range(words.length - 1, -1, -1) if words.text.is_rulebook else ():
        targets = words.targets[verb]
        if (
            words.kinds[verb] != VERB
            or "ARG2" in targets
            or words.words[verb + 1] not in (",", *_JOINTS)
        ):
            continue
        later = (
            dep for label, dep in targets.items() if is_coordination(label) and dep <= verb + 4
        )
        thing = words.targets[other := next(later, verb)].get("ARG2", 0)
        if (
            thing > other
            and "ARG1" in targets
            and words.kinds[thing] in (NOUN, VERB, MODAL, NEGATION)
        ):
            words.add(verb, thing, "ARG2", LIKELY)


def _make_verb(words: Words, verb: int, stop: int) -> None:
    """The noun phrase right after it is its object."""
    words.kinds[verb] = VERB
    for i in range(verb + 1, stop):
        word = words.words[i]
        if words.kinds[i] == NOUN and {"compound", "poss"}.isdisjoint(words.targets[i]):
            return words.add(verb, i, "ARG2", LIKELY)
        is_opening = word in lexicon.DETERMINERS or word in ("'s", "-")
        if not is_opening and words.kinds[i] not in (NOUN, ADJECTIVE):
            return
