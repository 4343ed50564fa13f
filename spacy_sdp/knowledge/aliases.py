"""The user's own names for things: each node's name, with a list of its other names."""

from collections.abc import Mapping, Sequence

from ..errors import FormatError, SdpError
from ..formats import files, user_settings
from .spelling import read

Source = Mapping[str, str | Sequence[str]] | files.PathLike | None

_SHAPE = 'Give each name a list of its others, as in: IBM: ["Big Blue"]'


class Aliases:
    """Case, stops, commas and "the" do not count."""

    def __init__(self, source: Source = None) -> None:
        self._names: dict[tuple[object, ...], str] = {}
        self._path = None if source is None or isinstance(source, Mapping) else source
        self._lines = user_settings.read_lines(self._path) if self._path else []
        entries: object = (
            user_settings.parse(self._path, self._lines, _SHAPE) if self._path else source or {}
        )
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

    def _error(self, cause: str, text: str = "") -> SdpError:
        line = max((n for n, line in enumerate(self._lines, 1) if text in line), default=None)
        return FormatError(self._path, line, cause) if self._path else SdpError(f"aliases: {cause}")


def _plain(name: str) -> tuple[object, ...]:
    parts = read(name)
    return parts.words, parts.legal_form
