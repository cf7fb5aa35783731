"""Numbers of lattices."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _native
from ._arguments import Class, Files, Settings, natural, optional, options, paths, spelt, word
from ._errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack


def value(*sizes: SupportsIndex, class_: Class | None = None, **settings: Unpack[Settings]) -> int:
    """The number of graded lattices whose levels have these sizes.

    Two sizes give R(c,a) of rank 3, three give R(c,m,a) of rank 4, and so on. Fewer give 1.
    With `class_`, only those that are "semimodular", "lower-semimodular", "modular", "distributive"
    or "geometric".

    >>> value(5, 10**6)
    911451918774522871241702
    >>> value(7, 7, 7)
    1396382860
    >>> value(3, 2, class_="semimodular"), value(2, 3, class_="semimodular")
    (2, 1)
    """
    return _native.value(options(settings), [natural(size, "a size") for size in sizes], class_)


def counts(
    coatoms: SupportsIndex | None = None,
    *,
    sizes: Iterable[SupportsIndex | None] | None = None,
    up_to: SupportsIndex | None = None,
    middle: SupportsIndex | None = None,
    atoms: SupportsIndex | None = None,
    max_atoms: SupportsIndex | None = None,
    max_middle: SupportsIndex | None = None,
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> list[int]:
    """A list of counts that is indexed by the size of one level, from 0 to `up_to`, by default 1000.

    `sizes` has None for that level. `coatoms` alone is short for (c, None), with `middle` for
    (c, m, None), and with `atoms` for (c, None, a). With those, `max_atoms` or `max_middle` can stand
    for `up_to`. `class_` is as for `value`, and makes the default 64.

    >>> counts(3, up_to=5)
    [0, 1, 3, 8, 13, 20]
    >>> counts(2, middle=2, max_atoms=3)
    [0, 2, 5, 8]
    >>> counts(sizes=(2, None, 2, 2), up_to=2)[2] == value(2, 2, 2, 2)
    True
    """
    if coatoms is None and sizes is None:
        raise InputError("give coatoms or sizes")
    ours, other = (max_atoms, max_middle) if atoms is None else (max_middle, max_atoms)
    if other is not None or (ours is not None and (sizes is not None or up_to is not None)):
        raise InputError("max_middle goes with atoms, max_atoms without, and up_to with anything")
    last = optional(ours if up_to is None else up_to, "the largest size", least=0)
    return _native.counts(options(settings), spelt(sizes, coatoms, middle, atoms), last, class_)


def count_files(
    files: Files,
    *,
    coatoms: SupportsIndex | None = None,
    middle: SupportsIndex | None = None,
    max_atoms: SupportsIndex | None = None,
    coatoms_last: bool = False,
    **settings: Unpack[Settings],
) -> list[int]:
    """The list of `counts`, from files of connection graphs, censuses, or folders of those.

    The graphs are certified: if some are missing or repeated, there is a `CertificationError`.
    With `middle`, the files have the graphs for c = `middle`.

    >>> count_files(["c6.g6.xz"], max_atoms=6)[6]
    1384
    """
    return _native.count_files(
        options(settings, coatoms_last),
        paths(files),
        optional(coatoms, "coatoms"),
        optional(middle, "middle"),
        optional(max_atoms, "max_atoms", least=0),
    )


def table(
    max_sum: SupportsIndex, *, rank: SupportsIndex = 3, **settings: Unpack[Settings]
) -> dict[tuple[int, ...], int]:
    """All counts of rank 3 or 4 whose sizes add up to at most `max_sum`, by their sizes.

    >>> table(4)
    {(1, 1): 1, (1, 2): 1, (2, 1): 1, (1, 3): 1, (2, 2): 2, (3, 1): 1}
    >>> table(6, rank=4)[2, 2, 2]
    5
    """
    last, rank = word(max_sum, "max_sum"), natural(rank, "rank")
    if rank not in (3, 4):
        raise InputError(f"there are tables of rank 3 and of rank 4, not of rank {rank}")
    rows = _native.table(options(settings), last, rank == 4)
    return {tuple(sizes): count for sizes, count in rows}


@overload
def totals(
    max_elements: SupportsIndex,
    *,
    rank: SupportsIndex | None = None,
    by_rank: Literal[False] = False,
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> list[int]: ...


@overload
def totals(
    max_elements: SupportsIndex,
    *,
    by_rank: Literal[True],
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> list[list[int]]: ...


def totals(
    max_elements: SupportsIndex,
    *,
    rank: SupportsIndex | None = None,
    by_rank: bool = False,
    class_: Class | None = None,
    **settings: Unpack[Settings],
) -> list[int] | list[list[int]]:
    """The numbers of graded lattices with n elements, as a list that is indexed by n from 0.

    They are of all ranks, as in OEIS A278691, or of one `rank`. With `by_rank`, each entry is a list
    that is indexed by the rank. `class_` is as for `value`.

    >>> totals(8)
    [0, 1, 1, 1, 2, 4, 9, 22, 60]
    >>> totals(8, rank=3)
    [0, 0, 0, 0, 1, 2, 4, 8, 18]
    >>> totals(6, by_rank=True)[6]
    [0, 0, 1, 4, 3, 1]
    >>> totals(8, class_="modular")
    [0, 1, 1, 1, 2, 4, 8, 16, 34]
    """
    last = word(max_elements, "max_elements", 1)
    if by_rank and rank is not None:
        raise InputError("give rank or by_rank, but not both")
    wanted = optional(rank, "rank", least=0)
    rows = _native.totals(options(settings), last, wanted, bool(by_rank), class_)
    if not by_rank:
        return [0, *(count for _, count in rows)]
    triangle = [[0] * n for n in range(last + 1)]
    for (n, of_rank), count in rows:
        triangle[n][of_rank] = count
    return triangle


def linear_spaces(
    max_points: SupportsIndex, *, labelled: bool = False, **settings: Unpack[Settings]
) -> list[int]:
    """The numbers of linear spaces on n points, as a list that is indexed by n from 0.

    They are up to isomorphism, as in OEIS A001200, or `labelled`, as in A056642.

    >>> linear_spaces(9)
    [1, 1, 1, 2, 3, 5, 10, 24, 69, 384]
    >>> linear_spaces(6, labelled=True)
    [1, 1, 1, 2, 6, 32, 353]
    """
    rows = _native.linear_spaces(options(settings), word(max_points, "max_points"), bool(labelled))
    return [count for _, count in rows]


def provenance() -> dict[str, Any]:
    """What made the last count, table or formula that this thread was given. Empty before the first.

    It has `rank3_version`, `date`, `methods` and `double_check`, as a run's `summary.json` has them.

    >>> value(6, 6, cache=False)
    1384
    >>> provenance()["methods"]
    {'the direct method': ["divisibility of Burnside's sums", 'duality']}
    """
    return dict(json.loads(_native.provenance() or "{}"))
