"""The forms that reset and step have had in Gym and Gymnasium."""
from __future__ import annotations

from typing import NamedTuple


class Dialect(NamedTuple):
    """What a script expects from reset and step."""

    resets_with_info: bool
    has_truncated: bool

    def __str__(self) -> str:
        return (f"reset returns {'(state, info)' if self.resets_with_info else 'the state'}, "
                f"and step {'five' if self.has_truncated else 'four'} values")


GYMNASIUM = Dialect(resets_with_info=True, has_truncated=True)
OLD_GYM = Dialect(resets_with_info=False, has_truncated=False)

# In the order in which they are tried. The last two are those of Gym 0.22 to 0.25, where each change was a choice.
DIALECTS = (GYMNASIUM, OLD_GYM, Dialect(False, True), Dialect(True, False))
