"""An environment of Gymnasium's, or from a file, served to the host. PythonEnvironment.cs is the other side."""
from __future__ import annotations

import importlib
import inspect
import json
import os
from typing import Any

from ._agent import Message
from ._errors import ArenaError, explain
from ._options import find_faults, parameters_of, parse_given
from ._sandbox import Sandbox, most_derived
from ._streams import Pipes, silence
from ._survey import NumberedEnv, survey

# Takes the place of a registered time limit, which the host applies itself.
NO_TIME_LIMIT = 1 << 31


class Faults(Exception):
    """What is wrong with each option that is."""


def serve_environment(mode: str, target: str, options: str) -> None:
    """The target is an id if the mode is gymnasium, and otherwise a file."""
    pipes, given = Pipes(), json.loads(options)
    sandbox = Sandbox(None if mode == "gymnasium" else target)

    def create() -> tuple[Any, int | None]:
        return _from_gymnasium(target, given) if mode == "gymnasium" else _from_file(sandbox, given)

    try:
        with silence(), sandbox.fresh(seed=0):
            env, step_limit = create()
            found = survey(NumberedEnv(env))
        pipes.send(
            {**found, "stepLimit": step_limit, "files": sorted(sandbox.files.paths), "versions": sandbox.versions()})
        message = pipes.receive()
        while True:
            with sandbox.fresh(message["seed"]):
                message = _serve_run(NumberedEnv(create()[0]), pipes)
    except Faults as faults:
        pipes.send({"faults": faults.args[0]})
    except BaseException as error:
        pipes.send({"error": explain(error)})


def _serve_run(env: NumberedEnv, pipes: Pipes) -> Message:
    """Answers until the next run is announced."""
    while True:
        message = pipes.receive()
        if message["type"] == "reset":
            pipes.send({"state": env.reset(message["seed"])})
        elif message["type"] == "step":
            state, reward, truncated = env.step(message["action"])
            pipes.send({"state": state, "reward": reward, "truncated": truncated})
        else:
            return message


def _from_gymnasium(name: str, given: dict[str, str]) -> tuple[Any, int | None]:
    try:
        gymnasium = importlib.import_module("gymnasium")
    except ModuleNotFoundError as missing:
        raise ArenaError(f"Gymnasium cannot be imported: {missing}. Install it, or name an interpreter that has it "
                         "with the option interpreter or with ARENA_PYTHON.") from None
    settings = {"disable_env_checker": True, **parse_given({}, given)}
    try:
        step_limit = gymnasium.make(name, **settings).spec.max_episode_steps
    except (gymnasium.error.Error, TypeError) as error:
        raise Faults({"id": str(error)}) from None
    return gymnasium.make(name, **{**settings, "max_episode_steps": NO_TIME_LIMIT}), step_limit


def _from_file(sandbox: Sandbox, given: dict[str, str]) -> tuple[Any, int | None]:
    module = sandbox.execute(as_main=False)
    found = [item for item in vars(module).values()
             if inspect.isclass(item) and hasattr(item, "reset") and hasattr(item, "step")]
    found = [item for item in found if item.__module__ == module.__name__] or found
    leaves = most_derived(found)
    if len(leaves) != 1:
        raise ArenaError(f"the file must have one class with the methods reset and step, but has {len(leaves)}")
    kind = leaves.pop()
    defaults, takes_others = parameters_of(kind, skipped=0)
    faults = find_faults(os.path.basename(sandbox.path), defaults, takes_others, given)
    if faults:
        raise Faults(faults)
    return kind(**parse_given(defaults, given)), None
