"""Numbers the elements of a discrete space from 0."""
from __future__ import annotations

import operator
from typing import Any

from ._errors import ArenaError


class Numbering:
    """Of a Discrete space, or of a tuple of such spaces, whose last part counts fastest."""

    def __init__(self, space: Any, role: str) -> None:
        self._role, self._space = role, space
        self._parts: list[Numbering] = []
        self._start = 0
        if isinstance(getattr(space, "spaces", None), tuple):
            self._parts = [Numbering(part, role) for part in space.spaces]
        elif getattr(getattr(space, "nvec", None), "ndim", 0) == 1:
            self._parts = [Numbering(space[index], role) for index in range(len(space.nvec))]
        elif hasattr(space, "n") and getattr(space, "shape", ()) == ():
            self._start = int(getattr(space, "start", 0))
        else:
            raise ArenaError(f"its {role} space is {space}, but Arena plays only Discrete spaces and tuples of them")
        self.count: int = 1 if self._parts else int(space.n)
        for part in self._parts:
            self.count *= part.count

    @property
    def is_plain(self) -> bool:
        """Whether each element is its own number."""
        return not self._parts and self._start == 0

    def index(self, element: Any) -> int:
        try:
            index = 0 if self._parts else operator.index(element) - self._start
            for position, part in enumerate(self._parts):
                index = index * part.count + part.index(element[position])
        except (TypeError, IndexError):
            index = -1
        if not 0 <= index < self.count:
            raise ArenaError(f"the {self._role} {element!r} is not among the {self.count} of its space")
        return index

    def element(self, index: int) -> Any:
        items: list[Any] = []
        for part in reversed(self._parts):
            index, own = divmod(index, part.count)
            items.insert(0, part.element(own))
        if hasattr(self._space, "nvec"):
            return self._space.nvec * 0 + items
        return tuple(items) if self._parts else index + self._start
