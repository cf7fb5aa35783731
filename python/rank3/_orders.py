"""An order as Python holds it, written as text for the reader that the command uses too."""

import json
import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any

from ._errors import InputError, NoOrderError

# Those of the reader. A list may hold itself, and an iterator may have no end.
_MOST_DEPTH = 64
_MOST_ENTRIES = 2_000_000
_LONGEST_NAME = 200


def _is_container(value: Any) -> bool:
    """A string, or a partition of Sage, can be iterated too, but is more likely an element."""
    if isinstance(value, tuple | frozenset | range | Iterator):
        return True
    if hasattr(value, "dot_product") or hasattr(value, "nrows"):  # a vector or a matrix of Sage
        return True
    return isinstance(value, Iterable) and not _is_hashable(value)


def _is_map(value: Any) -> bool:
    # The edges of a networkx graph are both a map and a set.
    return isinstance(value, Mapping) and not isinstance(value, Set)


def _is_hashable(value: Any) -> bool:
    """A vector of Sage claims to be so even where it is not."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _with_names(value: Any) -> Any:
    """A row whose columns have names is a map, since the names may give the direction."""
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return value._asdict()
    if hasattr(value, "itertuples"):  # a DataFrame of pandas
        return value.to_dict("records")
    if hasattr(value, "iloc") and (  # a Series, unless it is a plain list
        value.index.name is not None or list(value.index) != list(range(len(value)))
    ):
        return value.to_dict()
    names = getattr(getattr(value, "dtype", None), "names", None)
    if names and value.shape == ():  # a record of numpy
        return dict(zip(names, value.item(), strict=True))
    return value


def _opened(value: Any) -> Any:
    """For a place where no element can stand, so that even "ab" is the two elements a and b."""
    return list(value) if isinstance(value, Iterable) and not _is_container(value) else value


def _is_nested(value: Any) -> bool:
    if isinstance(value, Iterator) or not _is_container(value):
        return False
    return any(map(_is_container, value.values() if _is_map(value) else value))


class _Writer:
    """Gives equal elements one name, and different ones different names."""

    def __init__(self) -> None:
        self._names: dict[Hashable, str] = {}
        self._uses: dict[str, int] = {}
        self._entries = 0

    def element(self, element: Hashable) -> str:
        if element not in self._names:
            name = self._plain_name(element)
            self._uses[name] = uses = self._uses.get(name, 0) + 1
            name += f" ({uses})" if uses > 1 else ""
            self._names[element] = name if name.isdecimal() else f"repr({json.dumps(name)})"
        return self._names[element]

    @staticmethod
    def _plain_name(element: Any) -> str:
        """A whole number has its digits, whatever its type, since it may be a position."""
        if isinstance(element, float) and element.is_integer():
            element = int(element)
        try:
            element = operator.index(element)
        except (TypeError, ValueError):
            element = str(element) if isinstance(element, str) else element
        if isinstance(element, int) and element.bit_length() > 4 * _LONGEST_NAME:
            return hex(element)[:_LONGEST_NAME]
        return repr(element)[:_LONGEST_NAME]

    def graph(
        self, elements: Iterable[Hashable], arcs: Iterable[Any], notes: Mapping[Any, Any]
    ) -> str:
        pairs = ",".join(f"[{self.element(arc[0])},{self.element(arc[1])}]" for arc in arcs)
        names = ",".join(map(self.element, elements))
        attributes = ",".join(
            f"{json.dumps(key)}:{self._attribute(note)}"
            for key, note in notes.items()
            if isinstance(key, str)
        )
        return f'{{"elements":[{names}],"edges":[{pairs}],"graph":{{{attributes}}}}}'

    def _attribute(self, note: Any) -> str:
        """Only the reader knows which keys count, and those have an element or a few words."""
        if note is None or isinstance(note, bool):
            return repr(note)
        if _is_hashable(note) and note in self._names:
            return self.element(note)
        if isinstance(note, list | tuple) and not _is_nested(note):
            return self.value(note)
        return self.element(note if _is_hashable(note) else repr(note))

    def value(self, value: Any, depth: int = 0) -> str:
        self._entries += 1
        if depth > _MOST_DEPTH or self._entries > 2 * _MOST_ENTRIES:
            raise InputError(
                "this is too large, or nested too deeply, to be a lattice with an index"
            )
        if value is None or isinstance(value, bool):
            return repr(value)
        value = _with_names(value)
        if _is_map(value):
            entries = (
                f"{self.value(key, depth + 1)}:{self.value(inner, depth + 1)}"
                for key, inner in value.items()
            )
            return f"{{{','.join(entries)}}}"
        if not _is_container(value):
            return self.element(value if _is_hashable(value) else repr(value))
        members = ",".join(self.value(member, depth + 1) for member in value)
        return f"set([{members}])" if isinstance(value, set | frozenset) else f"[{members}]"


def text_of_graph(
    elements: Iterable[Hashable], arcs: Iterable[Any], notes: Mapping[Any, Any] | None = None
) -> str:
    """For `elements` that are known to be such. `notes` are the attributes of a networkx graph."""
    return _Writer().graph(elements, arcs, notes or {})


def text_of_data(given: Any) -> str:
    """For lists, dictionaries and their like, as `json.load` gives them or people type them."""
    if hasattr(given, "nlevels"):  # a MultiIndex of pandas
        given = given.to_frame(index=False)
    if hasattr(given, "iloc") and given.ndim == 1 and isinstance(given.name, str):
        return f"{{{json.dumps(given.name)}:{text_of_data(given.rename(None))}}}"
    given = _with_names(given)
    if _is_map(given):
        # Unless it holds a relation, it maps each element to others.
        if not any(map(_is_nested, given.values())):
            given = {key: _opened(value) for key, value in given.items()}
    elif isinstance(given, Iterable):
        given = (_opened(_with_names(entry)) for entry in given)
    else:
        raise NoOrderError(f"{given!r:.60} is no order")
    return _Writer().value(given)
