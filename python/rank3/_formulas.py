"""Closed forms."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, overload

from . import _native
from ._arguments import Files, Settings, Sizes, natural, options, paths, pickled, spelt
from ._errors import InputError
from ._sage import sage

if TYPE_CHECKING:
    from typing_extensions import Unpack

Format = Literal["text", "latex", "pari", "json"]


class Wave(NamedTuple):
    """A polynomial in n with periodic coefficients: `coefficients[k][n % period]` multiplies n**k."""

    period: int
    coefficients: list[list[Fraction]]


class _AnyFormula:
    _sizes: Sizes
    _form: _native.ClosedForm | _native.Rank4Formula

    @property
    def sizes(self) -> Sizes:
        """The sizes of the levels from the coatoms down, with None for those that vary."""
        return self._sizes

    @property
    def recurrence(self) -> list[int]:
        """The k1, k2, ... of the shortest recurrence f(n) = k1 f(n-1) + k2 f(n-2) + ...

        In two variables, it holds in either of them while the other is fixed.
        """
        return self._form.recurrence()

    @property
    def recurrence_valid_from(self) -> int:
        """The least n from which the recurrence holds."""
        return self._form.recurrence_valid_from()

    @property
    def denominator(self) -> list[int]:
        """The denominator of the generating function, from the constant up."""
        return self._form.denominator()

    def render(self, format: Format = "text") -> str:
        """What the command `rank3 formula` prints."""
        return self._form.render(str(format))

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        match self._sizes:
            case (int(), None) | (_, int(), None) | (int(), None, int()):
                named = zip(("coatoms", "middle", "atoms"), self._sizes)
                arguments = ", ".join(f"{name}={size}" for name, size in named if size)
            case sizes:
                arguments = f"{sizes=}"
        return f"rank3.formula({arguments})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _AnyFormula) and self._sizes == other._sizes

    def __hash__(self) -> int:
        return hash(self._sizes)

    # A pickle holds only the sizes, and the formula comes from the cache again.
    def __getstate__(self) -> tuple[int, Sizes]:
        return 2, self._sizes

    def __setstate__(self, state: tuple[int, Sizes]) -> None:
        content = pickled(state, newest=2)
        # The first version had coatoms, middle and atoms.
        sizes = spelt(None, *content) if state[0] == 1 else content
        self.__dict__ = _formula(sizes, [], options({})).__dict__

    def _latex_(self) -> str:
        return self._form.display()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex_()}$"


class Formula(_AnyFormula):
    """The counts in which one level has any size n. Call it with n. `formula` makes one.

    >>> f = formula(3)
    >>> f(100), f.recurrence, f.period
    (7533, [1, 1, 0, -1, -1, 1], 6)
    >>> f.waves[0].coefficients[2]
    [Fraction(3, 4)]
    """

    _form: _native.ClosedForm

    def __call__(self, size: SupportsIndex) -> int:
        return self._form.value(natural(size, "the size"))

    @property
    def numerator(self) -> list[int]:
        """The numerator of the generating function in lowest terms, from the constant up."""
        return self._form.numerator()

    @property
    def waves(self) -> list[Wave]:
        """Their sum is the count, from `valid_from` on."""
        return [Wave(*wave) for wave in self._form.waves()]

    @property
    def period(self) -> int:
        """The least period of the sum of the waves."""
        return self._form.period()

    @property
    def valid_from(self) -> int:
        """The least n from which the waves give the count."""
        return self._form.valid_from()

    def to_sage(self) -> Any:
        """The generating function, in Sage's fraction field of QQ[x]."""
        ring = sage("rings.rational_field").QQ["x"]
        return ring(self.numerator) / ring(self.denominator)

    def to_sympy(self) -> Any:
        """The generating function, as an expression of SymPy in the symbol x.

        >>> formula(2).to_sympy()
        x/(x**2 - 2*x + 1)
        """
        return _polynomial(self.numerator, "x") / _polynomial(self.denominator, "x")


class Rank4Formula(_AnyFormula):
    """R(c,m,a) for one m. Call it with c and a. `formula(middle=m)` makes one.

    The sum of R(c,m,a) x**c y**a is N(x,y) / (D(x) D(y)), where D is the `denominator`.

    >>> formula(middle=2)(10, 20)
    371
    """

    _form: _native.Rank4Formula

    def __call__(self, coatoms: SupportsIndex, atoms: SupportsIndex) -> int:
        return self._form.value(natural(coatoms, "coatoms"), natural(atoms, "atoms"))

    @property
    def numerator(self) -> list[list[int]]:
        """N: entry `[i][j]` multiplies x**i y**j. Rows have no trailing zeros."""
        return self._form.numerator()

    def to_sage(self) -> Any:
        """The generating function, in Sage's fraction field of QQ[x,y]."""
        ring = sage("rings.rational_field").QQ["x", "y"]
        terms = {(i, j): k for i, row in enumerate(self.numerator) for j, k in enumerate(row)}
        in_x = ring({(i, 0): k for i, k in enumerate(self.denominator)})
        in_y = ring({(0, j): k for j, k in enumerate(self.denominator)})
        # It is in lowest terms, and a division would take Sage minutes to find that out.
        fraction = sage("rings.fraction_field_element").FractionFieldElement
        return fraction(ring.fraction_field(), ring(terms), in_x * in_y, reduce=False)

    def to_sympy(self) -> Any:
        """The generating function, as an expression of SymPy in the symbols x and y."""
        import sympy

        terms = {(i, j): k for i, row in enumerate(self.numerator) for j, k in enumerate(row)}
        numerator = sympy.Poly.from_dict(terms, sympy.symbols("x y")).as_expr()
        return numerator / (_polynomial(self.denominator, "x") * _polynomial(self.denominator, "y"))


def _polynomial(coefficients: list[int], symbol: str) -> Any:
    import sympy

    return sympy.Poly(coefficients[::-1], sympy.Symbol(symbol)).as_expr()


def _formula(sizes: Sizes, files: list[str], given: _native.Options) -> Formula | Rank4Formula:
    form = _native.formula(given, sizes, files)
    if isinstance(form, _native.Rank4Formula):
        in_two = object.__new__(Rank4Formula)
        in_two._form, in_two._sizes = form, sizes
        return in_two
    in_one = object.__new__(Formula)
    in_one._form, in_one._sizes = form, tuple(form.sizes())
    return in_one


@overload
def formula(
    coatoms: None = None,
    *,
    middle: SupportsIndex,
    files: Files | None = None,
    coatoms_last: bool = False,
    **settings: Unpack[Settings],
) -> Rank4Formula: ...


@overload
def formula(
    coatoms: SupportsIndex,
    *,
    middle: SupportsIndex | None = None,
    atoms: SupportsIndex | None = None,
    files: Files | None = None,
    coatoms_last: bool = False,
    **settings: Unpack[Settings],
) -> Formula: ...


@overload
def formula(*, files: Files, **settings: Unpack[Settings]) -> Formula: ...


@overload
def formula(
    *, sizes: Iterable[SupportsIndex | None], **settings: Unpack[Settings]
) -> Formula | Rank4Formula: ...


def formula(
    coatoms: SupportsIndex | None = None,
    *,
    sizes: Iterable[SupportsIndex | None] | None = None,
    middle: SupportsIndex | None = None,
    atoms: SupportsIndex | None = None,
    files: Files | None = None,
    coatoms_last: bool = False,
    **settings: Unpack[Settings],
) -> Formula | Rank4Formula:
    """The closed form in the size that is None in `sizes`. In rank 4, both ends may be None.

    `coatoms` alone is short for (c, None), with `middle` for (c, m, None), and with `atoms` for
    (c, None, a); `middle` alone for (None, m, None). With `files`, it comes from their graphs.

    >>> formula(sizes=(2, 3, 4, None))(10**6) == value(2, 3, 4, 10**6)
    True
    >>> formula(5)(10**6)
    911451918774522871241702
    >>> formula(2, atoms=2)(2) == formula(2, middle=2)(2) == formula(middle=2)(2, 2) == 5
    True
    """
    if coatoms is None and sizes is None and middle is None and (files is None or atoms):
        raise InputError("give sizes, or coatoms, or middle alone, or files")
    return _formula(
        spelt(sizes, coatoms, middle, atoms),
        [] if files is None else paths(files),
        options(settings, coatoms_last),
    )
