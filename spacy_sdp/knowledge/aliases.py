"""The user's own names for things: each node's name, with a list of its other names."""

import json
from collections.abc import Mapping, Sequence

import srsly

from ..errors import FormatError, SdpError
from ..formats import files
from .spelling import read

Source = Mapping[str, str | Sequence[str]] | files.PathLike | None

_SHAPE = 'Give each name a list of its others, as in: IBM: ["Big Blue"]'


class Aliases:
    """Case, stops, commas and "the" do not count."""

    def __init__(self, source: Source = None) -> None:
        self._names: dict[tuple[object, ...], str] = {}
        self._path = None if source is None or isinstance(source, Mapping) else source
        self._lines = [line for _, line in files.read_lines(self._path)] if self._path else []
        entries = self._load() if self._path else source or {}
        if not isinstance(entries, Mapping):
            raise self._error(f"these are no aliases. {_SHAPE}")
        for name, others in entries.items():
            forms = [name, *others] if isinstance(others, list | tuple) else [name, others]
            if not all(isinstance(form, str) and form.strip() for form in forms):
                raise self._error(f"the aliases of {name!r} are not all text. {_SHAPE}", str(name))
            for form in forms:
                if (first := self._names.setdefault(_plain(form), name)) != name:
                    raise self._error(f"{form!r} cannot be both {first!r} and {name!r}.", form)

    def name_for(self, *forms: str) -> str | None:
        found = (self._names.get(_plain(form)) for form in forms if self._names)
        return next(filter(None, found), None)

    def _load(self) -> object:
        assert self._path
        text, is_json = "\n".join(self._lines), files.extension(self._path) == ".json"
        try:
            return json.loads(text) if is_json else srsly.yaml_loads(text)
        except json.JSONDecodeError as error:
            raise FormatError(self._path, error.lineno, f"not JSON: {error.msg}") from error
        except (ValueError, RecursionError) as error:
            mark = getattr(error.__context__, "problem_mark", None)
            problem = getattr(error.__context__, "problem", None) or error
            raise FormatError(self._path, mark and mark.line + 1, f"{problem}. {_SHAPE}") from error

    def _error(self, cause: str, text: str = "") -> SdpError:
        line = max((n for n, line in enumerate(self._lines, 1) if text in line), default=None)
        return FormatError(self._path, line, cause) if self._path else SdpError(f"aliases: {cause}")


def _plain(name: str) -> tuple[object, ...]:
    parts = read(name)
    return parts.words, parts.legal_form
