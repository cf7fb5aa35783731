"""Lattices one after another: all of them, or at random."""

from __future__ import annotations

import functools
import os
from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING, SupportsIndex

from . import _native
from ._arguments import Class, Settings, optional, options, word
from ._errors import Error, InputError
from ._lattices import Lattice, level_sizes, made

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Listing(Iterator[Lattice]):
    """No generator, since that would end after a Ctrl-C or an error as if it had given all."""

    def __init__(self, settings: Settings, request: _native.Request) -> None:
        # What cannot be had was refused with the request. The work waits for the first lattice.
        self._start = functools.partial(_native.Listing, options(settings), request)
        self._listing: _native.Listing | None = None
        self._queue: deque[_native._Lattice] = deque()
        self._failure: Error | None = None

    def __next__(self) -> Lattice:
        while not self._queue:
            if self._failure:
                raise self._failure
            self._listing = self._listing or self._start()
            try:
                if not self._listing.fill(self._queue):
                    raise StopIteration
            except Error as failure:
                self._failure = failure
                raise
        return made(*self._queue.popleft())


def _which(
    sizes: tuple[SupportsIndex, ...], elements: SupportsIndex | None, rank: SupportsIndex | None
) -> tuple[list[int], int | None, int | None]:
    if sizes and elements is not None:
        raise InputError("give sizes or elements, but not both")
    if rank is not None and elements is None:
        raise InputError("rank goes with elements: the sizes say the rank themselves")
    return level_sizes(sizes), optional(elements, "elements"), optional(rank, "rank", least=0)


def lattices(
    *sizes: SupportsIndex,
    elements: SupportsIndex | None = None,
    rank: SupportsIndex | None = None,
    part: tuple[SupportsIndex, SupportsIndex] = (0, 1),
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> Iterator[Lattice]:
    """Each graded lattice with these level sizes once, as it is asked for.

    In place of sizes there may be a number of `elements`, and with that a `rank`. With
    `part=(res, mod)`, only one of `mod` parts, counted from 0. `class_` is as for `value`.

    >>> sum(1 for _ in lattices(3, 4, 3)) == value(3, 4, 3)
    True
    >>> sorted(len(L.covers) for L in lattices(7, 7, class_="geometric"))
    [32, 35]
    >>> sum(1 for _ in lattices(elements=12, class_="modular"))
    766
    """
    residue, modulus = (word(number, "part") for number in part)
    request = _native.Request(*_which(sizes, elements, rank), (residue, modulus), None, class_)
    return _Listing(settings, request)


def random_lattices(
    *sizes: SupportsIndex,
    elements: SupportsIndex | None = None,
    rank: SupportsIndex | None = None,
    class_: Class | None = None,
    seed: SupportsIndex | None = None,
    **settings: Unpack[Settings],
) -> Iterator[Lattice]:
    """Draws without end from those of `lattices`, uniform and independent.

    A `seed` gives the draws that it gives in the command. Those that have an index are the same
    in every release, and the others only within one.

    >>> next(random_lattices(6, 7, 6, seed=1)).sizes
    (6, 7, 6)
    >>> len(next(random_lattices(elements=20, class_="modular")).elements)
    20
    """
    seed = int.from_bytes(os.urandom(8), "little") if seed is None else word(seed, "seed")
    return _Listing(settings, _native.Request(*_which(sizes, elements, rank), (0, 1), seed, class_))
