"""Counts graded lattices exactly, up to isomorphism, with closed forms and the lattices themselves.

Sizes of levels go from the coatoms down to the atoms. Every function also takes the keyword
arguments of `Settings`.

>>> import rank3
>>> rank3.value(6, 6)
1384
>>> rank3.formula(5)(10**6)
911451918774522871241702
"""

from . import _native
from ._arguments import Settings
from ._counts import count_files, counts, linear_spaces, provenance, table, totals, value
from ._errors import (
    CertificationError,
    Error,
    FileError,
    InputError,
    MissingFileError,
    OutOfReachError,
    SelfCheckError,
)
from ._formulas import Formula, Rank4Formula, Wave, formula
from ._gallery import Gallery, gallery
from ._indices import index, indices
from ._lattices import Lattice, lattice
from ._listing import lattices, random_lattices

__version__: str = _native.VERSION

__all__ = [
    "CertificationError",
    "Error",
    "FileError",
    "Formula",
    "Gallery",
    "InputError",
    "Lattice",
    "MissingFileError",
    "OutOfReachError",
    "Rank4Formula",
    "SelfCheckError",
    "Settings",
    "Wave",
    "count_files",
    "counts",
    "formula",
    "gallery",
    "index",
    "indices",
    "lattice",
    "lattices",
    "linear_spaces",
    "provenance",
    "random_lattices",
    "table",
    "totals",
    "value",
]

# Tracebacks and pickles name the package, so that its private modules are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
