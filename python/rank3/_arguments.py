"""Python's and Sage's values as the native module takes them."""

import operator
import os
from collections.abc import Iterable
from typing import Literal, SupportsIndex, TypedDict, TypeVar

from . import _native
from ._errors import InputError
from ._progress import Callback, listener

File = str | os.PathLike[str]
Files = File | Iterable[File]
Arcs = Literal["up", "down"]
Class = Literal["semimodular", "lower-semimodular", "modular", "distributive", "geometric"]
# From the coatoms down, with None for those that vary.
Sizes = tuple[int | None, ...]
T = TypeVar("T")


class Settings(TypedDict, total=False):
    """The keyword arguments that every function takes.

    threads:      how many; by default all cores
    memory_limit: in bytes, or such as "4GB"
    cache:        False takes no result from the cache and adds none, and works everything out anew
    double_check: True counts again in another way, and compares
    config:       a file like pipeline.toml, over which the others win
    progress:     True shows it on standard error; a function gets (label, done, total or None)

    >>> value(7, 7, threads=1, cache=False, double_check=True)
    13530
    """

    threads: SupportsIndex | None
    memory_limit: str | SupportsIndex | None
    cache: bool
    double_check: bool
    config: File | None
    progress: bool | Callback


def natural(number: SupportsIndex, name: str) -> int:
    try:
        plain = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(number).__name__}") from None
    if plain < 0:
        raise InputError(f"{name} must not be negative")
    return plain


def word(number: SupportsIndex, name: str, least: int = 0) -> int:
    """A number that fits a machine word."""
    plain = natural(number, name)
    if not least <= plain < 2**64:
        raise InputError(f"{name} must be at least {least}, and below 2**64")
    return plain


def optional(number: SupportsIndex | None, name: str, least: int = 1) -> int | None:
    return None if number is None else word(number, name, least)


def open_sizes(sizes: Iterable[SupportsIndex | None]) -> Sizes:
    return tuple(None if size is None else natural(size, "a size") for size in sizes)


def spelt(
    sizes: Iterable[SupportsIndex | None] | None,
    coatoms: SupportsIndex | None,
    middle: SupportsIndex | None,
    atoms: SupportsIndex | None,
) -> Sizes:
    """The `sizes`, or else those that the other arguments spell in rank 3 or 4."""
    named = open_sizes([coatoms, middle, atoms])
    given = [size is not None for size in named]
    if sizes is not None:
        if any(given):
            raise InputError("give sizes, or coatoms, middle and atoms, but not both")
        return open_sizes(sizes)
    if all(given[1:]):
        raise InputError("give middle or atoms, but not both: one level must vary")
    return named if any(given[1:]) else named[:2]


def paths(files: Files) -> list[str]:
    listed = [files] if isinstance(files, str | bytes | os.PathLike) else list(files)
    if not listed:
        raise InputError("the list of files is empty")
    return [os.fsdecode(file) for file in listed]


def pickled(state: tuple[int, T], newest: int = 1) -> T:
    """The content of a pickle of ours, which begins with its version."""
    if state[0] > newest:
        raise InputError("this pickle is from a later release of rank3")
    return state[1]


def options(
    settings: Settings, coatoms_last: bool = False, arcs: Arcs | None = None
) -> _native.Options:
    for name in settings.keys() - Settings.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    if arcs not in ("up", "down", None):
        raise InputError(f"arcs must be 'up' or 'down', not {arcs!r}")
    limit = settings.get("memory_limit")
    if limit is not None and not isinstance(limit, str):
        limit = f"{word(limit, 'memory_limit') // 1000}kB"
    return _native.Options(
        settings.get("config"),
        optional(settings.get("threads"), "threads", least=0),
        limit,
        settings.get("cache"),
        settings.get("double_check", False),
        coatoms_last,
        arcs == "down",
        listener(settings.get("progress", False)),
    )
