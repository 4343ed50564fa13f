"""Examples as users write them: "[Acme](buyer) bought [Zenith](target).", in a config or a file."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import FormatError, SdpError
from ..formats import files, user_settings

_SLOT = re.compile(r"\[([^\[\]]*)\]\(([^()]*)\)")
# What a saved config can hold as a key.
_NAME = re.compile(r"\w(?:[\w .-]*\w)?")
_SHAPE = 'Give each type of event a list of sentences, as in: sale: ["[Ann](seller) sold it."]'


class Example(NamedTuple):
    """`slots` has the characters of each in `text`, which is `marked` without its marks."""

    type: str
    marked: str
    text: str
    slots: dict[str, tuple[int, int]]


class ExampleError(SdpError):
    """An example that cannot be used, with the reason."""

    def __init__(self, marked: str, reason: str) -> None:
        super().__init__(marked, reason)
        self.marked, self.reason = marked, reason

    def __str__(self) -> str:
        return f"Cannot use the example {self.marked!r}: {self.reason}"


def unmark_all(examples: Any) -> list[Example]:
    if not isinstance(examples, Mapping) or not examples:
        raise SdpError(f"There are no examples by type. {_SHAPE}")
    for type, sentences in examples.items():
        if not (isinstance(type, str) and _NAME.fullmatch(type)):
            raise SdpError(f"The type {type!r} must be a name of letters, digits, _, - or spaces.")
        is_list = isinstance(sentences, list | tuple) and sentences
        if not (is_list and all(isinstance(each, str) for each in sentences)):
            raise SdpError(f"The type {type!r} has no list of sentences. {_SHAPE}")
    return [_unmark(type, marked) for type, sentences in examples.items() for marked in sentences]


def _unmark(type: str, marked: str) -> Example:
    # spaCy doubles each dollar sign of a config that it saves.
    before, *rest = _SLOT.split(re.sub(r"\$+", "$", " ".join(marked.split())))
    text, slots = before, {}
    for words, name, after in zip(rest[::3], rest[1::3], rest[2::3]):
        if not words.strip() or not _NAME.fullmatch(name):
            raise ExampleError(marked, f"[{words}]({name}) needs both words and a plain name.")
        if name in slots:
            raise ExampleError(marked, f"it has the slot {name!r} twice.")
        slots[name] = len(text), len(text) + len(words)
        text += words + after
    if not slots or "[" in text or "]" in text:
        problem = "a bracket belongs to no slot" if slots else "it marks no slot"
        raise ExampleError(marked, f"{problem}. Write each as [words](name).")
    return Example(type, marked, text, slots)


def slot_names(examples: list[Example]) -> list[str]:
    """In the order in which they first occur."""
    return list(dict.fromkeys(name for example in examples for name in example.slots))


def read_examples(path: files.PathLike) -> dict[str, list[str]]:
    """The setting `examples` of `sdp_events`, from a YAML or JSON file."""
    advice = "Name each type once, and put each sentence in quotation marks."
    examples = user_settings.parse(path, user_settings.read_lines(path), advice)
    try:
        unmark_all(examples)
    except SdpError as error:
        raise in_file(error, path) from error
    return examples


def in_file(error: SdpError, path: files.PathLike) -> FormatError:
    """The same error with its file, and with the line of an example that stands on one."""
    lines = enumerate(user_settings.read_lines(path), 1) if isinstance(error, ExampleError) else ()
    found = (number for number, line in lines if error.args[0] in line)
    return FormatError(path, next(found, None), str(error))
