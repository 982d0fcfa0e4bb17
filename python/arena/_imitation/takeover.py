"""Makes Gym, Gymnasium and the libraries on top of them hand out the run's environments."""
from __future__ import annotations

import functools
import sys
from typing import Any, Callable

from .._runs.scoring import Request, current_run, new_env
from . import stand_in
from .named_env import needs_like
from .script_env import ScriptEnv
from .vectors import replace_subprocess_vector, replace_vectors

# The module of Stable-Baselines3 with its vector of environments in other processes.
SUBPROCESS_VECTOR = "stable_baselines3.common.vec_env.subproc_vec_env"


def take_over(after_import: dict[str, Callable[[Any], None]], stand_ins: dict[str, Any]) -> None:
    """Enters what changes each library when it is imported, and what stands in for one that is not installed."""
    changes: dict[str, Callable[[Any], None]] = {
        "gym": replace_makers, "gymnasium": replace_makers, SUBPROCESS_VECTOR: replace_subprocess_vector}
    after_import.update(changes)
    for name, change in changes.items():
        if name in sys.modules:
            change(sys.modules[name])
    for name in ("gym", "gymnasium"):
        stand_ins[name] = functools.partial(stand_in.build_gym, name)


def replace_makers(library: Any) -> None:
    """Replaces every function of Gym or Gymnasium that makes an environment, or steps one in another process."""
    make = functools.partial(_make, library.__name__, library.make)
    library.make = library.envs.make = library.envs.registration.make = make
    replace_vectors(library)


def _make(library: str, original: Any, id: Any = None, *ignored: Any, **settings: Any) -> ScriptEnv:
    """The settings were meant for another environment, and change nothing but the kind of the blank frames."""
    run = current_run()
    run.hear(Request(lambda: needs_like(original, id), {}, is_unedited=True))
    env: ScriptEnv = new_env(ScriptEnv, {}, run.interface._replace(arrays=True, library=library))
    env.spec.id = getattr(id, "id", id)
    if settings.get("render_mode"):
        env.render_mode = settings["render_mode"]
        env.metadata = {"render_modes": [env.render_mode], "render_fps": 4}
    return env
