"""Main facts with their risks, and whether each is right."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, DocBin

from spacy_sdp.doc.storage import set_graph
from spacy_sdp.facts import Fact, get_facts
from spacy_sdp.facts.scoring.salience import is_main
from spacy_sdp.formats.files import read_lines
from spacy_sdp.training.corpora import REDWOODS_DEV, find, read_profiles

# A row has a file, a line, the predicate's offset in its text, the fact's `checksum`, and 1 or 0.
LABELS = Path(__file__).with_name("fact_labels.tsv")
# So many characters after a document's last labelled word are parsed too.
_CONTEXT = 3000


class Judged(NamedTuple):
    document: str
    risks: dict[str, float]
    right: bool


def checksum(fact: Fact) -> str:
    """A label holds only while the fact has the same words."""
    return f"{zlib.crc32(repr((fact.to_tuple(), fact.negated)).encode()):08x}"


def against_gold_graphs(nlp: Language, cache: Path | None) -> Iterator[Judged]:
    """A fact is right if a gold one has its status and core phrases, and all its other phrases."""
    sentences = list(read_profiles(REDWOODS_DEV))
    docs = (
        Doc(nlp.vocab, each.words, sent_starts=[i == 0 for i in range(len(each.words))])
        for each in sentences
    )
    for sentence, doc in zip(sentences, _parsed(nlp, docs, cache and cache / "redwoods.spacy")):
        set_graph(doc, sentence.graph, "gold")
        gold = list(map(_content, get_facts(doc, "gold")))
        for fact in get_facts(doc):
            core, others = _content(fact)
            if risks := _risks(fact):
                yield Judged(
                    sentence.id or "", risks, any(core == a and others <= b for a, b in gold)
                )


def against_labels(nlp: Language, cache: Path | None) -> Iterator[Judged]:
    labels: dict[tuple[str, int], dict[tuple[int, str], bool]] = defaultdict(dict)
    for row in (line.split("\t") for _, line in read_lines(LABELS) if line[:1].isalpha()):
        labels[row[0], int(row[1])][int(row[2]), row[3]] = row[4] == "1"
    files = {name: dict(read_lines(find("whole") / name)) for name in {name for name, _ in labels}}
    docs = (
        nlp.make_doc(json.loads(files[name][line])["text"][: max(own)[0] + _CONTEXT])
        for (name, line), own in labels.items()
    )
    for (place, own), doc in zip(
        labels.items(), _parsed(nlp, docs, cache and cache / "labelled.spacy")
    ):
        offsets = {offset for offset, _ in own}
        for fact in (fact for fact in get_facts(doc) if fact.predicate.idx in offsets):
            right = own.get((fact.predicate.idx, checksum(fact)))
            if right is not None and (risks := _risks(fact)):
                yield Judged(str(place), risks, right)


def _parsed(nlp: Language, docs: Iterable[Doc], path: Path | None) -> Iterable[Doc]:
    if path is None:
        return nlp.pipe(docs)
    if not path.exists():
        DocBin(docs=nlp.pipe(docs), store_user_data=True).to_disk(path)
    return DocBin().from_disk(path).get_docs(nlp.vocab)


def _content(fact: Fact) -> tuple[tuple, set[tuple]]:
    phrases = {
        (role.startswith("ARG") and role, each.phrase.start, each.phrase.end)
        for role, arguments in fact.roles.items()
        for each in arguments
    }
    core = {each for each in phrases if each[0]}
    return (fact.predicate.i, fact.kind, fact.negated, fact.modality, core), phrases - core


def _risks(fact: Fact) -> dict[str, float] | None:
    """None for a fact whose score stays low whatever its risks are."""
    view = fact._view
    scorer, parts = view.passage.scorer, (view.proposition, view.standing, view.worded)
    if not is_main(scorer.tree, *parts) or scorer.laws.breach(*parts):
        return None
    return scorer.assessor.risks(*parts)
