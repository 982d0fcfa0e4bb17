"""Finds the ids of Gymnasium's that mean something else here than in a new process."""
from __future__ import annotations

import functools
import sys
from typing import Any

from .._spaces import find_gymnasium
from .digests import digest_of
from .fresh import in_new_process
from .notebook import NotebookText


def registered_here(id: Any) -> Any:
    """The spec of an id that is not as Gymnasium alone has it, with its class in place of a name."""
    gymnasium = find_gymnasium() if "gymnasium" in sys.modules else None
    spec = gymnasium.registry.get(id) if gymnasium and isinstance(id, str) else None
    if gymnasium is None or spec is None or digest_of(spec, NotebookText()) == _stock_digests().get(id):
        return None
    maker = spec.entry_point
    return type(spec)(**{
        **{key: value for key, value in vars(spec).items() if key not in ("namespace", "name", "version")},
        "entry_point": gymnasium.envs.registration.load_env_creator(maker) if isinstance(maker, str) else maker})


@functools.lru_cache(maxsize=None)
def _stock_digests() -> dict[str, str]:
    return in_new_process(_registry_digests)


def _registry_digests() -> dict[str, str]:
    return {id: digest_of(spec, NotebookText()) for id, spec in find_gymnasium().registry.items()}
