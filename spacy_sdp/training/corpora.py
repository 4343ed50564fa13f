"""The public corpora: where they are, and how they split into train, dev and test."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path

from .. import formats
from ..errors import SdpError
from ..graph import Sentence

ASSETS, CONVERTED = Path("assets"), Path("corpus")
GRAMMAR_PROFILES = ASSETS / "erg" / "tsdb" / "gold"
FETCH = "Fetch it with `python -m spacy project assets`"

WSJ_TRAIN = [f"wsj{section:02}" for section in range(20)]
REDWOODS_DEV = ["wsj20", "ws212", "ecpa"]
REDWOODS_TEST = ["wsj21", "bcs", "ws213", "ecpr"]
# Other people's test profiles, and a repetition of sh-spec.
NEVER_TRAIN = ["wsj23", "cb", "ws214", "rondane", "vm32", "petet", "sh-spband-r"]
# The sentences of the official SDP sample.
SAMPLE_IDS = range(20000000, 20014000)

Reader = Callable[[], Iterable[Sentence]]


@dataclass
class Corpus:
    """`splits` has "train", "dev" and the test sets. The other fields are training settings."""

    splits: dict[str, Reader]
    extension: str = "sdp"
    lang: str = "en"
    epochs: int = 10
    batch_words: int = 1000
    dropout: float = 0.15
    weight_decay: float = 0.01
    min_score: float = 0.0
    casual_text: bool = False
    # Whether the bundled sense rules, which are for DM from Redwoods, suit the graphs.
    dm_senses: bool = False
    gold_columns: list[str] = field(default_factory=list)
    encoder: dict[str, object] = field(default_factory=dict)
    pretrained_epochs: float = 2.5


def find(name: str, advice: str = FETCH) -> Path:
    """A folder in SDP_DATA or in assets/."""
    roots = [Path(os.environ["SDP_DATA"])] if os.environ.get("SDP_DATA") else []
    folders = [root / name for root in [*roots, ASSETS]]
    for folder in [*folders, *([GRAMMAR_PROFILES] if name == "redwoods" else [])]:
        if folder.is_dir():
            return folder
    raise SdpError(
        f"The corpus '{name}' is not in {' or '.join(map(str, [*roots, ASSETS]))}. {advice}, or "
        f"set SDP_DATA to a folder that has '{name}'."
    )


def read_file(folder: str, name: str, advice: str = FETCH) -> Iterator[Sentence]:
    """A file anywhere in a corpus folder, compressed or not."""
    root = find(folder, advice)
    for path in chain(root.rglob(name), root.rglob(f"{name}.gz")):
        return formats.read(path)
    raise SdpError(f"{root} has no {name}. {advice}.")


def read_profiles(names: Iterable[str]) -> Iterator[Sentence]:
    """Redwoods profiles as DM graphs. Each is converted once, for all corpora that use it."""
    for name in names:
        path = CONVERTED / "profiles" / f"{name}.sdp"
        if not path.exists():
            profile = find("redwoods") / name
            if not profile.is_dir():
                raise SdpError(f"The Redwoods profile {profile} is missing. {FETCH}.")
            print(f"Converting {profile}", flush=True)
            path.parent.mkdir(parents=True, exist_ok=True)
            formats.write(formats.read(profile), path)
        yield from formats.read(path)


def read_training_profiles(wanted: list[str] | None = None) -> Iterator[Sentence]:
    """Of the wanted profiles, those that this copy of Redwoods has. None wants all."""
    present = sorted(path.parent.name for path in find("redwoods").glob("*/relations*"))
    held_out = {*REDWOODS_DEV, *REDWOODS_TEST, *NEVER_TRAIN}
    names = [name for name in present if name not in held_out and name in (wanted or present)]
    print(f"Training profiles: {' '.join(names)}", flush=True)
    for name in names:
        for sentence in read_profiles([name]):
            if name != "wsj00" or int(sentence.id or 0) not in SAMPLE_IDS:
                yield sentence


def read_semeval(part: str, keep: Callable[[int], bool] = lambda _: True) -> Iterator[Sentence]:
    for domain in ("text", "news"):
        sentences = read_file("semeval2016", f"{domain}.{part}.conll")
        yield from (sentence for i, sentence in enumerate(sentences) if keep(i))


def _redwoods(train: list[str] | None, dev: list[str], tests: list[str]) -> dict[str, Reader]:
    return {
        "train": partial(read_training_profiles, train),
        "dev": partial(read_profiles, dev),
        **{name: partial(read_profiles, [name]) for name in tests},
    }


def _chinese(train: Reader, dev: Reader, test: str, epochs: int) -> Corpus:
    tests = {d: partial(read_file, "semeval2016", f"{d}.{test}.conll") for d in ("text", "news")}
    features = ["NORM", "PREFIX1", "SUFFIX1", "TAG"]
    return Corpus(
        {"train": train, "dev": dev, **tests},
        extension="conll",
        lang="zh",
        epochs=epochs,
        batch_words=500,
        dropout=0.3,
        weight_decay=0.3,
        gold_columns=["tags"],
        encoder={"features": features, "width": 160, "min_count": 1, "word_dropout": 2.0},
        pretrained_epochs=epochs / 4.5,
    )


def _sdp2015(representation: str) -> Corpus:
    advice = "Put the files of Open SDP 1.2 or LDC2016T10 in assets/sdp2015"

    def read(name: str, section_20: bool | None = None) -> Iterator[Sentence]:
        sentences = read_file("sdp2015", f"{name}.{representation}.sdp", advice)
        return (s for s in sentences if section_20 in (None, (s.id or "").startswith("220")))

    return Corpus(
        {
            "train": partial(read, "en", False),
            "dev": partial(read, "en", True),
            "id": partial(read, "en.id"),
            "ood": partial(read, "en.ood"),
        }
    )


CORPORA = {
    "sample": Corpus(
        {
            split: partial(formats.read, ASSETS / "sample" / f"{split}.sdp")
            for split in ("train", "dev")
        },
        epochs=60,
        batch_words=200,
        dm_senses=True,
        encoder={"width": 96, "min_count": 1},
    ),
    "wsj": Corpus(_redwoods(WSJ_TRAIN, ["wsj20"], ["wsj21", "bcs"]), min_score=0.4, dm_senses=True),
    "wsj-quick": Corpus(
        _redwoods(WSJ_TRAIN[:5], ["wsj20"], ["wsj21"]),
        epochs=4,
        batch_words=600,
        dropout=0.1,
        dm_senses=True,
        encoder={"width": 128},
    ),
    "redwoods": Corpus(
        _redwoods(None, REDWOODS_DEV, REDWOODS_TEST),
        epochs=14,
        min_score=0.4,
        casual_text=True,
        dm_senses=True,
    ),
    "zh": _chinese(
        partial(read_semeval, "test", lambda i: i % 10 != 9),
        partial(read_semeval, "test", lambda i: i % 10 == 9),
        test="valid",
        epochs=32,
    ),
    "semeval2016": _chinese(
        partial(read_semeval, "train"), partial(read_semeval, "valid"), test="test", epochs=15
    ),
    "ewt": Corpus(
        {s: partial(read_file, "ewt", f"en_ewt-ud-{s}.conllu") for s in ("train", "dev", "test")},
        extension="conllu",
        epochs=8,
        batch_words=600,
        encoder={"width": 160},
    ),
    **{f"sdp2015-{name}": _sdp2015(name) for name in ("dm", "pas", "psd")},
}


def get_corpus(name: str) -> Corpus:
    if name not in CORPORA:
        raise SdpError(f"There is no corpus '{name}'. Choose from: {', '.join(CORPORA)}, own.")
    return CORPORA[name]


def split_path(name: str, split: str) -> Path:
    """The file of one split, which is written if it is not there yet."""
    corpus = get_corpus(name)
    if name == "sample":
        return ASSETS / "sample" / f"{split}.sdp"
    path = CONVERTED / name / f"{split}.{corpus.extension}"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        if losses := formats.write(corpus.splits[split](), path):
            print(f"{path} cannot hold:\n{losses.describe()}", file=sys.stderr)
    return path
