"""Makes Gym, Gymnasium and the libraries on top of them hand out the run's environments."""
from __future__ import annotations

import functools
import sys
import warnings
from typing import Any, Callable, Sequence

from .._runs.observations import VECTORS
from .._runs.scoring import Request, current_run, new_env
from .._spaces import find_gymnasium
from . import stand_in
from .script_env import ScriptEnv

# The module of Stable-Baselines3 with its vector of environments in other processes.
SUBPROCESS_VECTOR = "stable_baselines3.common.vec_env.subproc_vec_env"

# These have vectors and discrete actions. They are known by name, as some need packages that may be missing.
WITH_VECTORS = ("Acrobot-", "CartPole-", "LunarLander-", "MountainCar-")


def take_over(after_import: dict[str, Callable[[Any], None]], stand_ins: dict[str, Any]) -> None:
    """Enters what changes each library when it is imported, and what stands in for one that is not installed."""
    changes: dict[str, Callable[[Any], None]] = {
        "gym": replace_makers, "gymnasium": replace_makers, SUBPROCESS_VECTOR: _replace_subprocess_vector}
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

    def make_vec(id: Any, num_envs: int = 1, *ignored: Any, wrappers: Any = None, **settings: Any) -> Any:
        def make_one() -> Any:
            wrapping = [wrappers] if callable(wrappers) else wrappers or []
            return functools.reduce(lambda env, wrapper: wrapper(env), wrapping, library.make(id))

        modes = {key: value for key, value in (settings.get("vector_kwargs") or {}).items() if key.endswith("_mode")}
        return library.vector.SyncVectorEnv([make_one] * num_envs, **modes)

    if hasattr(library.vector, "AutoresetMode"):
        library.vector.SyncVectorEnv.step = _with_final_observation(library.vector.SyncVectorEnv.step)

    class AsyncVectorEnv(library.vector.SyncVectorEnv):  # type: ignore[misc]
        def __init__(self, env_fns: Any, *ignored: Any, **settings: Any) -> None:
            _note_one_process()
            super().__init__(env_fns, **{key: value for key, value in settings.items() if key.endswith("_mode")})

    library.make_vec = library.vector.make = library.envs.registration.make_vec = make_vec
    for name in (f"{library.__name__}.vector", f"{library.__name__}.vector.async_vector_env"):
        if name in sys.modules:
            setattr(sys.modules[name], "AsyncVectorEnv", AsyncVectorEnv)


def _with_final_observation(step: Any) -> Any:
    """Scripts for Gymnasium before 1.0 look for an episode's last observation under this key."""
    def step_and_add(envs: Any, actions: Any) -> Any:
        observations, _, terminated, truncated, infos = result = step(envs, actions)
        if terminated.any() or truncated.any():
            infos.setdefault("final_observation", infos.get("final_obs", observations))
            infos.setdefault("_final_observation", terminated | truncated)
        return result

    return step_and_add


def _replace_subprocess_vector(module: Any) -> None:
    in_one_process = sys.modules["stable_baselines3.common.vec_env.dummy_vec_env"].DummyVecEnv

    class SubprocVecEnv(in_one_process):  # type: ignore[misc,valid-type]
        def __init__(self, env_fns: Any, start_method: Any = None) -> None:
            _note_one_process()
            super().__init__(env_fns)

    module.SubprocVecEnv = SubprocVecEnv


def _note_one_process() -> None:
    run = current_run()
    run.host.note(f"{run.name} has its vector of environments stepped in its own process, with the same results.")


def _make(library: str, original: Any, id: Any = None, *ignored: Any, **settings: Any) -> ScriptEnv:
    """The settings were meant for another environment, and change nothing but the kind of the blank frames."""
    run = current_run()
    run.hear(Request(lambda: _needs_like(original, id), {}, is_unedited=True))
    env: ScriptEnv = new_env(ScriptEnv, {}, run.interface._replace(arrays=True, library=library))
    env.spec.id = getattr(id, "id", id)
    if settings.get("render_mode"):
        env.render_mode = settings["render_mode"]
        env.metadata = {"render_modes": [env.render_mode], "render_fps": 4}
    return env


def _needs_like(make: Any, id: Any) -> tuple[Sequence[str], str]:
    """A script plays positive systems if its own environment takes vectors, and sees vectors if that gives them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            env = (make or find_gymnasium().make.args[1])(id)
        takes_vectors = type(env.action_space).__name__ == "Box"
        gives_vectors = type(env.observation_space).__name__ == "Box"
    except Exception:
        # The script needs only its name, which may be of another version of the library.
        takes_vectors, gives_vectors = False, str(id).startswith(WITH_VECTORS)
    return ("positive",) if takes_vectors else ("tabular",), VECTORS if gives_vectors else ""
