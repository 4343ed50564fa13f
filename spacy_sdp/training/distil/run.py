"""From text to a trained student. The same call resumes a killed run."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from spacy.language import Language

from ...errors import SdpError
from ...graph import Sentence
from ...ml.architectures import BUNDLED_MODELS
from ...ml.parser import embeddings
from ...ml.transformer import require_extra
from ...pipeline.graph_parser import GraphParser
from ...roles.analysis import Analysis
from ..allocator import without_garbage_collection
from ..lock import locks_output
from ..output import OutputFolder
from ..workers import threads_restored
from . import course, labelling
from .course import Settings
from .generation import generate, is_misread
from .homographs import generate_homographs
from .kinds import generate_kinds
from .labelling import Lesson, Shard
from .pipelines import as_read, make_room, new_pipeline, read_gold, read_gold_roles
from .plan import Plan

# Rarer composite labels would cost time, and the direct scorer finds their edges anyway.
_MIN_LABEL_COUNT = 50
# By the start of a word's sense.
_CLASSES_WITH_S = {"v:": ("VERB", "VBZ"), "v_": ("VERB", "VBZ"), "n:": ("NOUN", "NNS")}
_ENDS_IN_S = re.compile(r"[a-z]{2,}[^siua]s")


@locks_output
@threads_restored()
def distil(
    sources: Sequence[Sequence[str]],
    output: Path,
    labelled: Path,
    *,
    whole: Sequence[Sequence[str]] = (),
    gold: Path | None = None,
    gold_roles: Path | None = None,
    teacher: Language | None = None,
    settings: Settings = Settings(),  # noqa: B008
    processes: int = 1,
    report: Callable[[str], None] = print,
) -> Language:
    """`sources` has the texts of each file, and `whole` those that no limit of words cuts.

    The teacher's graphs are kept in `labelled`. `gold_roles` is a DocBin of sentences with roles.
    """
    require_extra("Distillation")
    from .student import Student
    from .trainer import reporter

    if gold is None and not settings.from_bundled:
        raise SdpError("A new student needs a gold treebank. Without one, tune the bundled one.")
    if not any([*sources, *whole]):
        raise SdpError("There is no text for the teacher to label.")
    if settings.roles and not settings.from_bundled:
        raise SdpError("Only the bundled student can learn roles. Leave out one of the two.")
    if gold_roles and not settings.roles:
        raise SdpError("Gold roles are learnt only with the setting `roles`.")
    folder = OutputFolder(output)
    with without_garbage_collection():
        treebank = read_gold(gold) if gold else []
    teacher = teacher or new_pipeline({"weights": "accurate"}, settings.roles)
    with without_garbage_collection():
        known_roles = read_gold_roles(gold_roles) if gold_roles else {}
        read = list(as_read(teacher.vocab, treebank))
    plan = Plan(labelled, labelling.digest_of(teacher, settings.roles), settings)
    with_roles = plan.gold_roles(list(known_roles))
    made_up = [generate(treebank, settings.generated), generate_homographs(settings.generated)]
    generated, text = plan.generated(made_up), plan.text(sources, whole)
    with_hints = plan.gold_hints(read)
    command = [
        settings,
        [path and hashlib.sha256(path.read_bytes()).hexdigest() for path in (gold, gold_roles)],
        [shard.path.name for shard, _ in plan.jobs],
    ]
    folder.begin(hashlib.sha256(ascii(command).encode()).hexdigest())
    labelling.label_shards(teacher, plan.jobs, processes, lambda n: report(f"{n} shards to label"))

    with without_garbage_collection():
        nlp, parser = _new_student(settings)
        kinds = generate_kinds(treebank, settings.kinds, settings.seed) if settings.kinds else []
        make_room(parser, read + kinds, labelling.teacher_of(teacher).edge_labels, settings)
        hints = {tuple(each.sentence.words): each.hints for each in _lessons_in(with_hints, parser)}
        made = [each for each in _lessons_in(generated, parser) if not is_misread(each.sentence)]
        parts = [
            [Lesson(sentence, hints=hints.get(tuple(sentence.words))) for sentence in read],
            made + list(map(_with_word_classes, kinds)),
            list(_lessons_in(text, parser)),
        ]
        lessons = [lesson for part in parts for lesson in part]
        _learn_words(parser, [lesson.sentence for lesson in lessons], settings)
        role_lessons = [
            lesson._replace(roles=known_roles[tuple(lesson.sentence.words)].filled_from(guess))
            for lesson in _lessons_in(with_roles, parser)
            if (guess := lesson.roles)
        ]
        labeler: Any = nlp.get_pipe("sdp_roles") if settings.roles else None
        student = Student(parser, lessons + role_lessons, settings, labeler)
    sizes = course.Sizes(*([len(lesson.sentence) for lesson in part] for part in parts))
    steps = course.batches(sizes, settings, [len(lesson.sentence) for lesson in role_lessons])
    report(f"{sum(sizes.gold):,} gold words, {sum(sizes.generated + sizes.text):,} labelled")
    checkpoint = folder.work / "student" / "checkpoint.bin"
    student.train(steps, checkpoint, processes, reporter(len(steps), settings, report))
    folder.finish(nlp)
    return nlp


def _lessons_in(shards: list[Shard], parser: GraphParser) -> Iterator[Lesson]:
    for shard in shards:
        yield from labelling.read_lessons(shard.path, parser.edge_labels)


def _new_student(settings: Settings) -> tuple[Language, Any]:
    new = {"model": BUNDLED_MODELS["fast"], "min_label_count": _MIN_LABEL_COUNT, "normalise": True}
    config = {"min_label_count": _MIN_LABEL_COUNT} if settings.from_bundled else new
    nlp = new_pipeline(config, settings.roles)
    return nlp, nlp.get_pipe("sdp_graph")


def _learn_words(parser: GraphParser, sentences: list[Sentence], settings: Settings) -> None:
    from .student import as_batch, start_from_transformer

    (embed,) = embeddings(parser.model)
    embed.min_count = settings.min_count
    if settings.from_bundled:
        embed.add_values(as_batch(sentences), embed.min_count)
    else:
        embed.initialize(as_batch(sentences))
        if settings.vectors:
            start_from_transformer(embed, sentences, settings.vectors)


def _with_word_classes(sentence: Sentence) -> Lesson:
    """So that the tagger too learns which word of "bank halts loans" is the verb."""
    known = Analysis.blank(sentence.words)
    for i, sense in sentence.graph.senses.items() if sentence.graph else ():
        if sense[:2] in _CLASSES_WITH_S and _ENDS_IN_S.fullmatch(sentence.words[i]):
            known.pos[i], known.tags[i] = _CLASSES_WITH_S[sense[:2]]
    return Lesson(sentence, roles=known if any(known.pos) else None)
