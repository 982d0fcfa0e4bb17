"""Vectors of environments. All are stepped in the script's own process, and reset as the script expects."""
from __future__ import annotations

import functools
import sys
from typing import Any

from .._agent import Message
from .._runs.scoring import current_run

# Before Gymnasium 1.0, a vector reset an environment in the step that ended its episode, and put these keys in info.
FINAL_KEYS = frozenset({"final_observation", "final_info"})

# The parameters of AsyncVectorEnv after the first.
ASYNC_PARAMETERS = ("shared_memory", "copy", "context", "daemon", "worker", "observation_mode", "autoreset_mode")


def replace_vectors(library: Any) -> None:
    """Replaces whatever makes a vector in Gym or Gymnasium."""
    in_turn = library.vector.SyncVectorEnv
    asynchronous = _asynchronous(in_turn)
    if hasattr(library.vector, "AutoresetMode"):
        _serve_final_keys(in_turn, library.vector.AutoresetMode.SAME_STEP)

    def make_vec(id: Any, num_envs: int = 1, vectorization_mode: Any = None, vector_kwargs: Any = None,
                 wrappers: Any = None, **settings: Any) -> Any:
        def make_one() -> Any:
            wrapping = [wrappers] if callable(wrappers) else wrappers or []
            return functools.reduce(lambda env, wrapper: wrapper(env), wrapping, library.make(id, **settings))

        kind = asynchronous if getattr(vectorization_mode, "value", vectorization_mode) == "async" else in_turn
        return kind([make_one] * num_envs, **_modes(vector_kwargs or {}))

    def make(id: Any, num_envs: int = 1, asynchronous: bool = True, wrappers: Any = None, *ignored: Any,
             **settings: Any) -> Any:
        return make_vec(id, num_envs, "async" if asynchronous else "sync", None, wrappers, **settings)

    library.make_vec = library.envs.registration.make_vec = make_vec
    library.vector.make = make
    for name in (f"{library.__name__}.vector", f"{library.__name__}.vector.async_vector_env"):
        if name in sys.modules:
            setattr(sys.modules[name], "AsyncVectorEnv", asynchronous)


def replace_subprocess_vector(module: Any) -> None:
    """That of Stable-Baselines3."""
    in_one_process = sys.modules["stable_baselines3.common.vec_env.dummy_vec_env"].DummyVecEnv

    class SubprocVecEnv(in_one_process):  # type: ignore[misc,valid-type]
        def __init__(self, env_fns: Any, start_method: Any = None) -> None:
            _note_one_process()
            super().__init__(env_fns)

    module.SubprocVecEnv = SubprocVecEnv


def _asynchronous(in_turn: Any) -> Any:
    """Each of its calls in two halves does the work in the first, and hands over the result in the second."""
    class AsyncVectorEnv(in_turn):  # type: ignore[misc]
        def __init__(self, env_fns: Any, *arguments: Any, **settings: Any) -> None:
            _note_one_process()
            super().__init__(env_fns, **_modes({**dict(zip(ASYNC_PARAMETERS, arguments)), **settings}))

    def split(name: str) -> None:
        def begin(envs: Any, *arguments: Any, **settings: Any) -> None:
            envs._awaited = getattr(in_turn, name)(envs, *arguments, **settings)

        def wait(envs: Any, *ignored: Any, **settings: Any) -> Any:
            if "_awaited" not in vars(envs):
                raise RuntimeError(f"{name}_wait() was called with no {name}_async() before it")
            return vars(envs).pop("_awaited")

        setattr(AsyncVectorEnv, f"{name}_async", begin)
        setattr(AsyncVectorEnv, f"{name}_wait", wait)

    for name in ("reset", "step", "call"):
        # Before Gymnasium 1.0, SyncVectorEnv built its reset and step from halves of its own.
        if f"{name}_wait" not in vars(in_turn):
            split(name)
    return AsyncVectorEnv


def _serve_final_keys(in_turn: Any, same_step: Any) -> None:
    """A script that names one of FINAL_KEYS gets the vectors of Gymnasium 0.29, unless it chooses a mode of resets."""
    construct, step = in_turn.__init__, in_turn.step

    def construct_as_expected(envs: Any, *arguments: Any, **settings: Any) -> None:
        run = current_run()
        chooses_mode = "autoreset_mode" in settings or len(arguments) > 3
        envs._is_old = run.interface.reads_final_keys and not chooses_mode
        if envs._is_old:
            settings["autoreset_mode"] = same_step
            run.host.note(f"{run.name} reads final_observation or final_info, so its vectors reset an environment in "
                          "the step that ends its episode, as those of Gymnasium 0.29 do.")
        construct(envs, *arguments, **settings)

    def step_and_add_keys(envs: Any, actions: Any) -> Any:
        *_, infos = result = step(envs, actions)
        if "final_obs" in infos:
            infos.update(final_observation=infos["final_obs"], _final_observation=infos["_final_obs"])
            if envs._is_old:
                batched, infos["final_info"] = infos["final_info"], infos["final_obs"].copy()
                for index in infos["_final_obs"].nonzero()[0]:
                    infos["final_info"][index] = _info_of(batched, index)
        return result

    in_turn.__init__, in_turn.step = construct_as_expected, step_and_add_keys


def _info_of(batched: Message, index: int) -> Message:
    """One environment's info. In a vector's, each key has a mask under the same name with an underscore."""
    return {key: _info_of(value, index) if isinstance(value, dict) else value[index]
            for key, value in batched.items() if f"_{key}" in batched and batched[f"_{key}"][index]}


def _modes(settings: Message) -> Message:
    return {key: value for key, value in settings.items() if key.endswith("_mode")}


def _note_one_process() -> None:
    run = current_run()
    run.host.note(f"{run.name} has its vector of environments stepped in its own process, with the same results.")
