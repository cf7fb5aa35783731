"""The lattices themselves."""

from __future__ import annotations

import functools
import os
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _native
from ._arguments import Class, Settings, natural, options, pickled, word
from ._errors import Error
from ._sage import sage

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Covers = list[tuple[int, int]]
# The sizes, the index and the covers.
_Content = tuple[tuple[int, ...], int | None, _Covers]


@functools.total_ordering
class Lattice:
    """A graded lattice, from `lattice`, `lattices` or `random_lattices`. It cannot be changed.

    Its elements are 0, 1, ..., level by level from the coatoms down; then come bottom and top.
    Two lattices are equal if their sizes and covers are, and they sort by sizes and index.

    >>> L = lattice(1, 2, index=1)
    >>> L.sizes, L.rank, L.elements
    ((1, 2), 3, [0, 1, 2, 3, 4])
    >>> L.covers
    [(3, 1), (3, 2), (1, 0), (2, 0), (0, 4)]
    """

    __slots__ = ("_content",)
    _content: _Content

    def __init__(self) -> None:
        raise TypeError("lattices come from lattice(), lattices() and random_lattices()")

    @property
    def sizes(self) -> tuple[int, ...]:
        """The sizes of the levels, from the coatoms down to the atoms."""
        return self._content[0]

    @property
    def rank(self) -> int:
        """The length of a chain from bottom to top."""
        return len(self.sizes) + 1

    @property
    def index(self) -> int | None:
        """Its number among those of its sizes, from 1. Only those of rank 3 have one, and not in a class."""
        return self._content[1]

    @property
    def elements(self) -> list[int]:
        """All elements. The last two are bottom and top."""
        return list(range(sum(self.sizes) + 2))

    @property
    def covers(self) -> list[tuple[int, int]]:
        """All cover relations, as (lower, upper)."""
        return list(self._content[2])

    def to_sage(self) -> Any:
        """The same as Sage's `LatticePoset`."""
        poset = sage("combinat.posets.lattices").LatticePoset
        return poset((self.elements, self.covers), cover_relations=True)

    def to_networkx(self) -> Any:
        """The Hasse diagram as a `networkx.DiGraph`, with arcs that point up."""
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from(self.elements)
        graph.add_edges_from(self.covers)
        return graph

    def __repr__(self) -> str:
        if self.index is None:
            return f"<rank3.Lattice with sizes {self.sizes} and {len(self.covers)} covers>"
        return f"rank3.lattice({self.sizes[0]}, {self.sizes[1]}, index={self.index})"

    def __eq__(self, other: object) -> bool:
        return self._content == other._content if isinstance(other, Lattice) else NotImplemented

    def __lt__(self, other: Lattice) -> bool:
        return self._key() < other._key() if isinstance(other, Lattice) else NotImplemented

    def _key(self) -> tuple[tuple[int, ...], int, _Covers]:
        return self.sizes, self.index or 0, self._content[2]

    def __hash__(self) -> int:
        return hash((self.sizes, *self._content[2]))

    def __getstate__(self) -> tuple[int, _Content]:
        return 1, self._content

    def __setstate__(self, state: tuple[int, _Content]) -> None:
        self._content = pickled(state)

    def _repr_svg_(self) -> str | None:
        return _native.svg(list(self.sizes), self.covers, self.index)


def _made(sizes: tuple[int, ...], covers: _Covers, index: int | None) -> Lattice:
    made = object.__new__(Lattice)
    made._content = sizes, index, covers
    return made


def _sizes(sizes: Iterable[SupportsIndex]) -> tuple[int, ...]:
    return tuple(word(size, "a size", 1) for size in sizes)


class _Listing(Iterator[Lattice]):
    """No generator, since that would end after a Ctrl-C or an error as if it had given all."""

    def __init__(
        self,
        settings: Settings,
        sizes: tuple[int, ...],
        part: tuple[int, int],
        seed: int | None,
        class_: Class | None = None,
    ) -> None:
        # What cannot be had is refused now. The work waits for the first lattice that is asked for.
        request = _native.Request(list(sizes), part, seed, class_)
        self._start = functools.partial(_native.Listing, options(settings), request)
        self._listing: _native.Listing | None = None
        self._sizes = sizes
        self._queue: deque[tuple[_Covers, int | None]] = deque()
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
        return _made(self._sizes, *self._queue.popleft())


def lattice(*sizes: SupportsIndex, index: SupportsIndex, **settings: Unpack[Settings]) -> Lattice:
    """The lattice of rank 3 with c coatoms, a atoms and this `index`, from 1 to R(c,a).

    >>> len(lattice(8, 1000, index=10**22).elements)
    1010
    """
    plain = _sizes(sizes)
    return _made(plain, *_native.lattice(options(settings), list(plain), natural(index, "index")))


def lattices(
    *sizes: SupportsIndex,
    part: tuple[SupportsIndex, SupportsIndex] = (0, 1),
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> Iterator[Lattice]:
    """Each graded lattice with these level sizes once, as it is asked for.

    With `part=(res, mod)`, only one of `mod` parts, counted from 0. `class_` is as for `value`.

    >>> sum(1 for _ in lattices(3, 4, 3)) == value(3, 4, 3)
    True
    >>> sorted(len(L.covers) for L in lattices(7, 7, class_="geometric"))
    [32, 35]
    """
    residue, modulus = (word(number, "part") for number in part)
    return _Listing(settings, _sizes(sizes), (residue, modulus), None, class_)


def random_lattices(
    *sizes: SupportsIndex, seed: SupportsIndex | None = None, **settings: Unpack[Settings]
) -> Iterator[Lattice]:
    """Lattices of rank 3 without end, drawn uniformly and independently from the isomorphism classes.

    A `seed` gives the draws that it gives in the command, in every release.

    >>> next(random_lattices(8, 50, seed=1)).sizes
    (8, 50)
    """
    seed = int.from_bytes(os.urandom(8), "little") if seed is None else word(seed, "seed")
    return _Listing(settings, _sizes(sizes), (0, 1), seed)
