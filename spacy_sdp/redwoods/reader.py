"""The way in. Only what this module imports late needs PyDelphin."""

import logging
from collections import Counter
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from ..errors import SdpError
from ..graph import Sentence
from .semi import Semi, find_semi, load_semi
from .skips import Skip

logger = logging.getLogger("spacy_sdp")


def read_profile(
    path: str | PathLike[str],
    semi: str | PathLike[str] | None = None,
    report: Counter[str] | None = None,
) -> Iterator[Sentence]:
    """Yield the sentences of a Redwoods profile, with DM graphs.

    `semi` is the grammar's `erg.smi` or its folder, if it is not in one of the usual places.
    Skipped items are counted by cause in `report`, or else in one warning at the end.
    """
    try:
        import delphin.tsdb  # noqa: F401
    except ImportError as error:
        raise SdpError(
            "Reading a Redwoods profile needs PyDelphin: pip install '.[redwoods]'"
        ) from error
    from .conversion import convert_item
    from .profile import Profile

    profile = Profile(Path(path))
    declared = _semi_for(profile.folder, semi)
    skipped = Counter[str]() if report is None else report
    total = 0
    for item in profile.items():
        total += 1
        try:
            sentence = convert_item(item, declared)
        except Skip as skip:
            skipped[str(skip)] += 1
        else:
            yield sentence
    if report is None and skipped:
        causes = "; ".join(f"{cause}: {count}" for cause, count in skipped.most_common())
        logger.warning("%s: skipped %d of %d items (%s)", path, skipped.total(), total, causes)


def _semi_for(profile: Path, given: str | PathLike[str] | None) -> Semi:
    path = find_semi(profile) if given is None else Path(given)
    if path is not None:
        return load_semi(path.resolve())
    logger.warning(
        "%s: found no SEM-I, so senses take their argument types from each MRS. Put the "
        "grammar's etc/*.smi files in %s.",
        profile,
        profile.resolve().parent.parent / "redwoods-semi",
    )
    return Semi({})
