"""Which field of a file's records holds the text, and which the id."""

import re
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from ..errors import FormatError

Record = dict[str, Any]

TEXT_NAMES = frozenset(
    """
    text texts txt sentence sentences sent body content contents review comment comments message
    tweet post abstract description summary title headline subject question answer input prompt
    response utterance paragraph passage document article feedback note notes transcript
    """.split()  # noqa: SIM905
)
_NAME_PARTS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_ID_NAMES = ("id", "key", "uid", "uuid", "guid", "idx", "index", "no", "nr", "number")
# Chinese and Japanese have about two characters to a word.
_WORD = re.compile(r"[\u3040-\u9fff]{1,2}|(?<!\S)[^\w\s]{,3}[^\W\d_]\S*")
_PROSE_WORDS = 2.5


class NoTextField(FormatError):
    """Records in which nothing looks like text."""


class MissingField(FormatError):
    """Records that lack the field which an option names."""


def same_name(one: str, other: str) -> bool:
    return one.strip().casefold() == other.strip().casefold()


def is_text_name(name: str) -> bool:
    """As "Body", "review_text" and "reviewText" are, and "text_id" is not."""
    parts = _NAME_PARTS.findall(name)
    return 0 < len(parts) <= 3 and parts[-1].lower() in TEXT_NAMES


def flatten(record: Record, prefix: str = "", depth: int = 3) -> Record:
    """With the fields of inner objects too, under names such as "review.body"."""
    flat = {f"{prefix}{name}": value for name, value in record.items()}
    for name, value in record.items():
        if isinstance(value, dict) and depth:
            for path, inner in flatten(value, f"{prefix}{name}.", depth - 1).items():
                flat.setdefault(path, inner)
    return flat


def find_field(wanted: str, names: Sequence[str]) -> str | None:
    """By name, exact or in any case, or by position from 1."""
    if wanted in names:
        return wanted
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    return next((name for name in names if same_name(name, wanted)), by_number.get(wanted))


def named_field(wanted: str, option: str, sample: list[Record], file: str) -> str:
    name = find_field(wanted, _names(sample))
    if name is None:
        raise MissingField(file, None, f"{option} {wanted!r} names no field. {_listing(sample)}")
    return name


def choose_text_field(sample: list[Record], file: str) -> tuple[str, list[str]]:
    """The obvious one, and the others that hold prose too."""
    names = _names(sample)
    if name := find_field("text", names):
        return name, []
    lengths = {name: _mean_words(sample, name) for name in names}
    worded = [name for name in names if lengths[name] and not is_id_name(name)]
    prose = [name for name in worded if lengths[name] >= _PROSE_WORDS]
    blank = [name for name in names if not any(record.get(name) for record in sample)]
    # The first records of a survey may have no comment.
    candidates = prose or list(filter(is_text_name, blank))
    # A column of single words is more likely one of labels.
    candidates = candidates or [
        name for name in worded if lengths[name] > 1 or is_text_name(name) or len(names) == 1
    ]
    known = list(filter(is_text_name, candidates))
    if len(candidates) == 1:
        return candidates[0], []
    # A long field under another name is as likely to be meant.
    if len(known) == 1 and lengths[known[0]] == max(lengths[name] for name in candidates):
        return known[0], [name for name in prose if name != known[0]]
    problem = "several fields could hold the text" if prose else "no field looks like text"
    raise (FormatError if prose else NoTextField)(
        file,
        None,
        f"{problem}. Name one with --text-field, or use --from text. {_listing(sample)}",
    )


def choose_id_field(sample: list[Record], text_field: str) -> str:
    """One named "id", or else the first field if it has such a name and its values are unique."""
    names = [name for name in _names(sample) if name != text_field]
    if name := find_field("id", names) or find_field("_id", names):
        return name
    if not names or not (is_id_name(names[0]) or names[0] in ("1", "#")):
        return "id"  # A later record may have it.
    values = [str(record.get(names[0], "")).strip() for record in sample]
    is_numbered = names[0] != "1" or all(re.fullmatch(r"\S*\d\S*", value) for value in values)
    return names[0] if is_numbered and len(set(values)) == len(values) else "id"


def count_words(text: str) -> int:
    return len(_WORD.findall(text[:1000]))


def is_id_name(name: str) -> bool:
    return "".join(_NAME_PARTS.findall(name)[-1:]).lower() in _ID_NAMES


def _names(sample: list[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in sample for name in record))


def _mean_words(sample: list[Record], name: str) -> float:
    values = (record.get(name) for record in sample)
    return fmean([count_words(v) for v in values if isinstance(v, str) and v.strip()] or [0])


def _listing(sample: list[Record], most: int = 30) -> str:
    names = _names(sample)
    lines = ["The fields are:"]
    for name in names[:most]:
        example = next((record[name] for record in sample if record.get(name)), "")
        lines.append(f"  {name[:60]!r}, as in {str(example)[:40]!r}")
    return "\n".join(lines + [f"  and {len(names) - most:,} more"] * (len(names) > most))
