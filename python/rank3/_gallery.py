"""Many lattices in one picture."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from . import _native
from ._errors import InputError
from ._lattices import Lattice


class Gallery:
    """Some lattices, which a notebook shows side by side. `gallery` makes one."""

    __slots__ = ("_lattices",)
    _lattices: list[Lattice]

    def __init__(self) -> None:
        raise TypeError("a gallery comes from gallery()")

    def to_svg(self) -> str:
        """The picture, as an SVG document."""
        return _native.svg([lattice._content for lattice in self._lattices])

    def __repr__(self) -> str:
        count = len(self._lattices)
        return f"<rank3.Gallery of {count} lattice{'' if count == 1 else 's'}>"

    def _repr_svg_(self) -> str:
        return self.to_svg()


def gallery(lattices: Iterable[Lattice]) -> Gallery:
    """One picture of up to 1000 lattices, in rows that fit a page.

    >>> gallery(lattices(elements=7))
    <rank3.Gallery of 22 lattices>
    """
    # Draws have no end.
    shown = list(islice(lattices, _native.MOST_PICTURED + 1))
    if len(shown) > _native.MOST_PICTURED:
        raise InputError(
            f"a gallery holds at most {_native.MOST_PICTURED} lattices: take fewer, with itertools.islice"
        )
    for other in shown:
        if not isinstance(other, Lattice):
            raise TypeError(f"a gallery holds lattices of rank3, not {type(other).__name__}")
    made = object.__new__(Gallery)
    made._lattices = shown
    return made
