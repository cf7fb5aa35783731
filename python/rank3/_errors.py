"""The exceptions."""

import warnings


class Error(Exception):
    """The base of all exceptions of rank3."""


class InputError(Error, ValueError):
    """An argument, or the content of a file, is not what it must be."""


class NoOrderError(InputError, TypeError):
    """For the package alone. What is of no type that could hold an order is both kinds of error."""


class OutOfReachError(Error, ValueError):
    """The work would take too much time or memory, or passes a stated limit."""


class CertificationError(Error, ValueError):
    """Graphs are missing or repeated, so they give no counts."""


class FileError(Error, OSError):
    """The system could not read or write a file."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file."""


class SelfCheckError(Error):
    """A check on a result failed: the cache, the machine or rank3 is at fault."""


def warn(message: str) -> None:
    """For the native module. The warning points at the line that called the package."""
    warnings.warn(message, RuntimeWarning, stacklevel=3)
