"""An environment of Gymnasium's, or from a file, served to the host. PythonEnvironment.cs is the other side."""
from __future__ import annotations

import importlib
import os
import random
import sys
from typing import Any, Callable

from .._agent import Message
from .._cells.files import MAKER
from .._errors import ArenaError, explain
from .._loading.sandbox import Sandbox, most_derived
from .._options import find_faults, parameters_of, parse_given
from .._packages import root_of
from .._plant import Plant
from .._problems.survey import NumberedEnv, survey
from .._problems.tables import GOAL
from . import plants
from .description import environment_classes
from .streams import Pipes, silence

# Takes the place of a wrapper's time limit, which the host applies itself.
NO_TIME_LIMIT = 1 << 31


class Faults(Exception):
    """What is wrong with each option that is."""


class IsPlant(Exception):
    """The file is for the host's plugin of plants, which has options of its own."""


def serve(settings: Message) -> None:
    """The settings have the options, and an id or a file. A process surveys the environment, or else plays runs."""
    pipes, given = Pipes(), settings["options"]
    sandbox = Sandbox(settings.get("file"))

    def create() -> Any:
        if "id" in settings:
            return _from_gymnasium(settings, sandbox, given)
        return _from_file(sandbox, given, expects_plant=settings.get("isPlant", False))

    try:
        if settings["surveys"]:
            with silence(), sandbox.fresh(seed=0):
                made = create()
                found = (plants.describe(made, sandbox.path) if isinstance(made, Plant)
                         else survey(NumberedEnv(made), _lift_time_limits(made)))
            files = sorted({*sandbox.files.paths, *filter(None, [found.get("modelFile")])})
            pipes.send({**found, "files": files, "versions": sandbox.versions()})
            return
        pipes.send({})
        message = pipes.receive()
        while True:
            with sandbox.fresh(message["seed"]):
                message = _serve_run(create, pipes)
    except IsPlant:
        pipes.send({"isPlant": True})
    except Faults as faults:
        pipes.send({"faults": faults.args[0]})
    except BaseException as error:
        pipes.send({"error": explain(error)})


def _serve_run(create: Callable[[], Any], pipes: Pipes) -> Message:
    """Answers until the next run is announced."""
    copies: dict[int, NumberedEnv | Plant] = {}
    while True:
        message = pipes.receive()
        if message["type"] == "run":
            return message
        if message["copy"] not in copies:
            made = create()
            _lift_time_limits(made)
            copies[message["copy"]] = made if isinstance(made, Plant) else NumberedEnv(made)
        env = copies[message["copy"]]
        if isinstance(env, Plant):
            pipes.send(plants.answer(env, message))
        elif message["type"] == "reset":
            pipes.send({"state": env.reset(message["seed"])})
        elif message["type"] == "step":
            if message["seed"] is not None:
                _seed_generators(getattr(env.env, "unwrapped", env.env), message["seed"])
            state, reward, truncated = env.step(message["action"])
            pipes.send({"state": state, "cost": 0 - reward, "terminated": state == GOAL, "truncated": truncated})
        else:
            raise ArenaError(f"an environment takes no message of the type {message['type']!r}")


def _seed_generators(env: Any, seed: int) -> None:
    """The global ones, and those that the environment holds."""
    numpy = sys.modules.get("numpy.random")
    for generator in (random, numpy, *vars(env).values()):
        if numpy and isinstance(generator, numpy.Generator):
            generator.bit_generator.state = type(generator.bit_generator)(seed).state
        elif generator is random or isinstance(generator, random.Random):
            generator.seed(seed)
        elif numpy and (generator is numpy or isinstance(generator, numpy.RandomState)):
            generator.seed(seed)


def _lift_time_limits(env: Any) -> int | None:
    """Disarms each TimeLimit among the wrappers, and returns the least of their limits."""
    limits = []
    while env is not None:
        if any(kind.__name__ == "TimeLimit" for kind in type(env).__mro__) and env._max_episode_steps:
            limits.append(int(env._max_episode_steps))
            env._max_episode_steps = NO_TIME_LIMIT
        env = getattr(env, "__dict__", {}).get("env")
    return min(limits, default=None)


def _from_gymnasium(entry: Message, sandbox: Sandbox, given: dict[str, str]) -> Any:
    try:
        gymnasium = importlib.import_module("gymnasium")
    except ModuleNotFoundError as missing:
        raise ArenaError(f"Gymnasium cannot be imported: {missing}. Install it, or name an interpreter that has it "
                         "with the option interpreter or with ARENA_PYTHON.") from None
    name = entry["id"]
    if entry["file"] and ":" in name:
        sys.path.insert(0, root_of(name.partition(":")[0], entry["file"]))
    elif entry["file"]:
        sandbox.execute(as_main=False)
    settings = {"disable_env_checker": True, **parse_given({}, given)}
    try:
        return gymnasium.make(name, **settings)
    except (gymnasium.error.Error, TypeError, ModuleNotFoundError) as error:
        raise Faults({"id": str(error)}) from None


def _from_file(sandbox: Sandbox, given: dict[str, str], expects_plant: bool) -> Any:
    module = sandbox.execute(as_main=False)
    leaves = {vars(module)[MAKER]} if MAKER in vars(module) else most_derived(environment_classes(module))
    if len(leaves) != 1:
        raise ArenaError("the file must have one class with the methods reset and step, or one subclass of "
                         f"arena.Plant, but has {len(leaves)}")
    kind = leaves.pop()
    if isinstance(kind, type) and issubclass(kind, Plant) and not expects_plant:
        raise IsPlant
    defaults, takes_others = parameters_of(kind, skipped=0)
    faults = find_faults(os.path.basename(sandbox.path), defaults, takes_others, given)
    if faults:
        raise Faults(faults)
    made = kind(**parse_given(defaults, given))
    if isinstance(made, Plant) and not expects_plant:
        raise IsPlant
    return made
