"""The strings that stand for a word in the embedding table."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from spacy.lang.lex_attrs import word_shape

from ..doc.words import is_emoji, is_url, plain
from ..errors import FormatError, SdpError
from ..formats.files import read_lines

# Features that earlier components annotate, with their Token attributes.
ANNOTATIONS = {"TAG": "tag_", "POS": "pos_", "LEMMA": "lemma_"}
_OF_THE_WORD = re.compile(r"NORM|SHAPE|(PREFIX|SUFFIX)[1-9]|CLUSTER([1-9][0-9]?)?")
_DIGITS = str.maketrans("123456789", "0" * 9)


def check_features(features: Sequence[str]) -> None:
    unknown = [f for f in features if f not in ANNOTATIONS and not _OF_THE_WORD.fullmatch(f)]
    if unknown or not features:
        raise SdpError(
            f"Unknown features {unknown}. Choose from NORM, SHAPE, PREFIX<n>, SUFFIX<n>, CLUSTER, "
            f"CLUSTER<n>, {', '.join(ANNOTATIONS)}."
        )


def word_features(word: str, features: Sequence[str], clusters: Mapping[str, str]) -> list[str]:
    """The value of each feature that depends on the word alone."""
    spelling = "http://" if is_url(word) else "🙂" if is_emoji(word) else plain(word)
    norm = spelling.lower()
    if len(norm) > 2:
        norm = norm.translate(_DIGITS)
    values = []
    for feature in features:
        if feature == "NORM":
            values.append(norm)
        elif feature == "SHAPE":
            values.append(word_shape(spelling))
        elif feature.startswith("PREFIX"):
            values.append(norm[: int(feature[-1])])
        elif feature.startswith("SUFFIX"):
            values.append(norm[-int(feature[-1]) :])
        else:
            path = clusters.get(word) or clusters.get(word.lower(), "")
            values.append(path[: int(feature.removeprefix("CLUSTER") or len(path))])
    return values


def read_clusters(path: str | Path) -> dict[str, str]:
    """A Brown-cluster file has a bit string, a word and perhaps a count on each line."""
    clusters = {}
    for number, line in read_lines(path):
        fields = line.split()
        if not fields:
            continue
        if len(fields) < 2 or fields[0].strip("01"):
            raise FormatError(path, number, "expected a cluster's bit string, then a word")
        clusters[fields[1]] = fields[0]
    return clusters
