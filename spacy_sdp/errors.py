"""The errors that a user can mend. The command line prints them without a traceback."""

from os import PathLike


class SdpError(ValueError):
    """Bad input or settings."""


class FormatError(SdpError):
    """A file that cannot be read, with the place and the cause."""

    def __init__(self, path: str | PathLike[str], line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        place = f"{self.path}" if self.line is None else f"{self.path}, line {self.line}"
        return f"{place}: {self.cause}"


class ModelError(SdpError):
    """A component without weights, or saved weights that cannot be used."""
