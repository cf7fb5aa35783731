"""The indices of the user's lattices."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _native
from ._arguments import Arcs, File, Settings, optional, options
from ._errors import InputError
from ._lattices import Lattice
from ._orders import text_of_data, text_of_graph

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _text(given: Any) -> tuple[str, bool]:
    """`given` as text, and whether it is an order that knows its own way up."""
    if isinstance(given, Lattice):
        return text_of_graph(given.elements, given.covers), True
    if callable(getattr(given, "cover_relations", None)):
        return text_of_graph(given, given.cover_relations()), True
    if hasattr(given, "is_directed"):
        if not given.is_directed():
            raise InputError("the graph is not directed, so nothing says which end is the top")
        notes = getattr(given, "graph", None)
        notes = notes if isinstance(notes, dict) else None
        return text_of_graph(given, given.edges(), notes), False
    if isinstance(given, str | bytes | os.PathLike):
        raise TypeError("index() takes a lattice; for a file, use indices()")
    return text_of_data(given), False


def index(
    lattice: Any,
    *,
    coatoms: SupportsIndex | None = None,
    arcs: Arcs | None = None,
    **settings: Unpack[Settings],
) -> int:
    """The index of a lattice of rank 3. Within one size, equal indices mean isomorphic lattices.

    It may be a `Lattice`, a poset of Sage, a `DiGraph` of networkx or Sage, or any order that the
    command reads from JSON: pairs (lower, upper), the upper covers of each element, node-link data,
    `(elements, covers)`, and more. Any relation that generates the order will do.

    `arcs` says which way the pairs point. By default that is up, unless the data says otherwise;
    under an unknown key it must be given. If `coatoms` is given, the lattice must have that many.

    >>> index(lattice(8, 1000, index=10**22))
    10000000000000000000000
    >>> index([("bottom", "atom"), ("atom", "coatom"), ("coatom", "top")])
    1
    >>> index({"lower_covers": {4: [3], 3: [1, 2], 1: [0], 2: [0]}}, coatoms=1)
    1
    """
    text, is_upright = _text(lattice)
    given = options(settings, arcs=arcs)
    return _native.index(given, text, optional(coatoms, "coatoms"), is_upright or arcs == "up")


@overload
def indices(
    file: File,
    *,
    coatoms: SupportsIndex | None = None,
    coatoms_last: bool = False,
    arcs: Arcs | None = None,
    mark_others: Literal[False] = False,
    **settings: Unpack[Settings],
) -> list[int]: ...


@overload
def indices(
    file: File,
    *,
    coatoms: SupportsIndex | None = None,
    coatoms_last: bool = False,
    arcs: Arcs | None = None,
    mark_others: bool,
    **settings: Unpack[Settings],
) -> list[int | None]: ...


def indices(
    file: File,
    *,
    coatoms: SupportsIndex | None = None,
    coatoms_last: bool = False,
    arcs: Arcs | None = None,
    mark_others: bool = False,
    **settings: Unpack[Settings],
) -> list[int] | list[int | None]:
    """The index of each lattice in a file, in any format that the command `rank3 index` reads.

    Arcs point up, unless `arcs` or the file says otherwise. `coatoms` refuses any other number.
    Each size has its own indices, so several sizes in one file give a `RuntimeWarning`.
    With `mark_others`, a lattice that has no index, such as one of another rank, gives `None`.

    >>> indices("lattices.g6", coatoms=2)
    [1, 2, 3]
    """
    given = options(settings, coatoms_last, arcs)
    wanted = optional(coatoms, "coatoms")
    return _native.indices(given, os.fsdecode(file), wanted, arcs == "up", bool(mark_others))
