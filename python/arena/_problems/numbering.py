"""Numbers the elements of a discrete space from 0."""
from __future__ import annotations

import abc
import operator
from typing import Any

from .._errors import ArenaError


class Numbering(abc.ABC):
    """Of one space."""

    count: int

    # Whether each element is its own number.
    is_plain = False

    def __init__(self, role: str) -> None:
        self._role = role

    def index(self, element: Any) -> int:
        try:
            index = self._find(element)
        except (TypeError, IndexError):
            index = -1
        if not 0 <= index < self.count:
            raise ArenaError(f"the {self._role} {element!r} is not among the {self.count} of its space")
        return index

    def ranges(self) -> list[tuple[int, int]]:
        """The first value and the count of each number within an element; none if elements differ in their form."""
        return []

    def key(self, index: int) -> Any:
        """The element as a key of a dictionary."""
        element = self.element(index)
        return tuple(element.tolist()) if hasattr(element, "tolist") else element

    @abc.abstractmethod
    def element(self, index: int) -> Any:
        """The element that has a number."""

    @abc.abstractmethod
    def _find(self, element: Any) -> int:
        """The number of an element, unchecked."""


class Range(Numbering):
    """Of a Discrete space."""

    def __init__(self, space: Any, role: str) -> None:
        super().__init__(role)
        self._start, self.count = int(getattr(space, "start", 0)), int(space.n)
        self.is_plain = self._start == 0

    def ranges(self) -> list[tuple[int, int]]:
        return [(self._start, self.count)]

    def element(self, index: int) -> Any:
        return index + self._start

    def _find(self, element: Any) -> int:
        return operator.index(element) - self._start


class Product(Numbering):
    """Of a Tuple or a MultiDiscrete space, whose last part counts fastest."""

    def __init__(self, space: Any, parts: list[Numbering], role: str) -> None:
        super().__init__(role)
        self._space, self._parts = space, parts
        self.count = 1
        for part in parts:
            self.count *= part.count

    def ranges(self) -> list[tuple[int, int]]:
        inner = [part.ranges() for part in self._parts]
        return [entry for ranges in inner for entry in ranges] if all(inner) else []

    def element(self, index: int) -> Any:
        items: list[Any] = []
        for part in reversed(self._parts):
            index, own = divmod(index, part.count)
            items.insert(0, part.element(own))
        return self._space.nvec * 0 + items if hasattr(self._space, "nvec") else tuple(items)

    def _find(self, element: Any) -> int:
        index = 0
        for position, part in enumerate(self._parts):
            index = index * part.count + part.index(element[position])
        return index


class Union(Numbering):
    """Of a OneOf space, whose element is a part's position and an element of that part."""

    def __init__(self, parts: list[Numbering], role: str) -> None:
        super().__init__(role)
        self._parts = parts
        self.count = sum(part.count for part in parts)

    def element(self, index: int) -> Any:
        position = 0
        while index >= self._parts[position].count:
            index -= self._parts[position].count
            position += 1
        return position, self._parts[position].element(index)

    def _find(self, element: Any) -> int:
        position = operator.index(element[0])
        if position < 0:
            return -1
        return sum(part.count for part in self._parts[:position]) + self._parts[position].index(element[1])


def numbering_of(space: Any, role: str) -> Numbering:
    if isinstance(getattr(space, "spaces", None), tuple):
        parts = [numbering_of(part, role) for part in space.spaces]
        is_union = any(kind.__name__ == "OneOf" for kind in type(space).__mro__)
        return Union(parts, role) if is_union else Product(space, parts, role)
    if getattr(getattr(space, "nvec", None), "ndim", 0) == 1:
        return Product(space, [numbering_of(space[index], role) for index in range(len(space.nvec))], role)
    if hasattr(space, "n") and getattr(space, "shape", ()) == ():
        return Range(space, role)
    raise ArenaError(f"its {role} space is {space}, but Arena plays only Discrete spaces and tuples of them")
