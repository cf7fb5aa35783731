"""One lattice, with its forms for other programs and for the eye."""

from __future__ import annotations

import functools
import itertools
import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _native
from ._arguments import Settings, natural, options, pickled, word
from ._sage import sage

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Covers = list[tuple[int, int]]
# The sizes, the index and the covers.
_Content = tuple[tuple[int, ...], int | None, _Covers]


@functools.total_ordering
class Lattice:
    """A graded lattice, from `lattice`, `lattices` or `random_lattices`. It cannot be changed.

    Its elements are 0, 1, ..., level by level from the coatoms down; then come bottom and top,
    which in rank 0 are one element.
    Two lattices are equal if their sizes and their sets of covers are, and they sort by sizes and
    index. So isomorphic ones need not be equal, unless both have an index.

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
        return len(self.sizes) + bool(self._content[2])

    @property
    def index(self) -> int | None:
        """Its number among those of its sizes, from 1. Only those of rank 3 with at most 9 coatoms or
        atoms have one, and only if they were asked for by their sizes, and in no class."""
        return self._content[1]

    @property
    def elements(self) -> list[int]:
        """All elements. The last two are bottom and top."""
        return list(range(sum(self.sizes) + 1 + bool(self.rank)))

    @property
    def levels(self) -> list[list[int]]:
        """The elements of each level, from the coatoms down to the atoms, as in `sizes`.

        >>> lattice(2, 3, index=1).levels
        [[0, 1], [2, 3, 4]]
        """
        elements = itertools.count()
        return [list(itertools.islice(elements, size)) for size in self.sizes]

    @property
    def covers(self) -> list[tuple[int, int]]:
        """All cover relations, as (lower, upper)."""
        return list(self._content[2])

    def dual(self) -> Lattice:
        """The same upside down. Each level keeps the order of its elements.

        But if it has an index and as many atoms as coatoms, the dual is numbered as `lattice` numbers it.

        >>> lattice(3, 5, index=7).dual()
        rank3.lattice(5, 3, index=7)
        """
        dual = made(*_native.dual(self._content))
        if self.index is None:
            return dual
        index = self.index
        if dual.sizes == self.sizes:
            index = _native.index(options({}), json.dumps({"covers": dual.covers}), None, True)
        return lattice(*dual.sizes, index=index)

    def to_digraph6(self) -> str:
        """The Hasse diagram for nauty, with arcs that point up, and no end of line.

        >>> next(lattices(elements=3)).to_digraph6()
        '&BK?'
        """
        return _native.digraph6(self._content)

    def to_dot(self) -> str:
        """The Hasse diagram for Graphviz."""
        return _native.dot(self._content)

    def to_svg(self) -> str:
        """A picture, as an SVG document. It is what a notebook shows."""
        return _native.svg([self._content])

    def to_tikz(self) -> str:
        """The same picture, as a `tikzpicture` for LaTeX."""
        return _native.tikz(self._content)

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
        return self._diagram() == other._diagram() if isinstance(other, Lattice) else NotImplemented

    def __lt__(self, other: Lattice) -> bool:
        if not isinstance(other, Lattice):
            return NotImplemented
        return self._key() < other._key() and self != other

    def _diagram(self) -> tuple[tuple[int, ...], frozenset[tuple[int, int]]]:
        return self.sizes, frozenset(self._content[2])

    def _key(self) -> tuple[tuple[int, ...], int, _Covers]:
        return self.sizes, self.index or 0, sorted(self._content[2])

    def __hash__(self) -> int:
        return hash(self._diagram())

    def __getstate__(self) -> tuple[int, _Content]:
        return 1, self._content

    def __setstate__(self, state: tuple[int, _Content]) -> None:
        self._content = pickled(state)

    def _repr_svg_(self) -> str:
        return self.to_svg()


def made(sizes: Sequence[int], index: int | None, covers: _Covers) -> Lattice:
    lattice = object.__new__(Lattice)
    lattice._content = tuple(sizes), index, covers
    return lattice


def level_sizes(sizes: Iterable[SupportsIndex]) -> list[int]:
    return [word(size, "a size", 1) for size in sizes]


def lattice(*sizes: SupportsIndex, index: SupportsIndex, **settings: Unpack[Settings]) -> Lattice:
    """The lattice of rank 3 with c coatoms, a atoms and this `index`, from 1 to R(c,a).

    >>> len(lattice(8, 1000, index=10**22).elements)
    1010
    """
    return made(*_native.lattice(options(settings), level_sizes(sizes), natural(index, "index")))
