"""Asks a learner for its policy and its Q values, so that asking changes nothing of its run."""
from __future__ import annotations

import contextlib
import copy
import math
import operator
import random
import reprlib
import sys
import time
from typing import Any, Callable, Iterator, Sequence

from .._agent import Agent, Message, Problem
from .._errors import ArenaError, explain
from .kinds import as_input

Answer = Callable[[Any], Any]

# The key of the protocol that each measure needs, and the method that gives it.
KEYS = {"gap": "policy", "optimism": "qValues"}
METHODS = {"policy": "policy", "qValues": "q_values", "estimate": "estimate"}

# Shares of a limit that differ by less than this are one gain, computed in single precision.
ROUNDING = 1e-5


class Speaker:
    """What a learner states. An agent is asked through a copy, whose changes and random draws are then dropped."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.agent: Agent | None = None

        # A script's functions, by the key of the protocol.
        self.functions: dict[str, Answer | None] = {}
        self.seconds = 0.0
        self.estimate_fault = ""

    @property
    def has_estimate(self) -> bool:
        return self.problem.kind == "positive" and not self.estimate_fault and _is_own_method(self.agent, "estimate")

    def show_estimate(self) -> Message:
        """The estimate with the policy. Nobody has asked for them, so a fault only ends the showing."""
        try:
            return self.state(["estimate", "policy"]) if self.has_estimate else {}
        except Exception as error:
            self.estimate_fault = explain(error).splitlines()[0]
            return {}

    def state(self, keys: Sequence[str]) -> Message:
        started = time.process_time()
        with _generators_restored(self._variables()):
            functions = self._methods(keys) if self.agent else self.functions
            stated = {key: self._ask(key, function) for key, function in functions.items() if key in keys and function}
        self.seconds += time.process_time() - started
        return stated

    def _variables(self) -> list[Any]:
        """Those of the learner's modules and classes, which a copy of the agent shares with it."""
        classes = type(self.agent).__mro__ if self.agent else ()
        functions = [*self.functions.values(), *(item for kind in classes for item in vars(kind).values())]
        modules = {id(names): names for names in (getattr(item, "__globals__", {}) for item in functions)}
        return [*functions, *(item for names in modules.values() for item in names.values())]

    def _methods(self, keys: Sequence[str]) -> dict[str, Answer | None]:
        own = [key for key in keys if _is_own_method(self.agent, METHODS[key])]
        asked = self.agent
        if own:
            # What cannot be copied, such as an open file, is asked as it is.
            with contextlib.suppress(Exception):
                asked = copy.deepcopy(self.agent, {id(self.problem): self.problem})
        return {key: getattr(asked, METHODS[key]) for key in own}

    def _ask(self, key: str, function: Any) -> Any:
        if key == "estimate":
            return _rows(self.problem, function())
        if self.problem.kind == "positive":
            return _shares(self.problem, function) if key == "policy" else _costs(function([1.0] * len(self.problem.s)))
        answers = [function(state) for state in range(len(self.problem.actions))]
        if all(answer is None for answer in answers):
            return None
        stated = [_choice(state, answer) if key == "policy" else _costs(answer) for state, answer in enumerate(answers)]
        if self.agent:
            return stated
        width = max(self.problem.actions)
        return [_as_played(key, answer, count, width) for answer, count in zip(stated, self.problem.actions)]


def _as_played(key: str, answer: Any, count: int, width: int) -> Any:
    """A script sees the same actions in every state, and action a of a state with k is played as a mod k."""
    if isinstance(answer, int):
        return answer % count if 0 <= answer < width else answer
    if answer is None or len(answer) != width:
        return answer
    return [sum(answer[action::count]) for action in range(count)] if key == "policy" else answer[:count]


def _is_own_method(agent: Any, name: str) -> bool:
    """Many agents keep a table in an attribute of this name."""
    method = getattr(agent, name, None)
    return callable(method) and getattr(method, "__func__", None) is not getattr(Agent, name)


@contextlib.contextmanager
def _generators_restored(variables: Sequence[Any]) -> Iterator[None]:
    """The global generators, and those among the variables."""
    numpy, torch = sys.modules.get("numpy.random"), sys.modules.get("torch")
    with contextlib.ExitStack() as restoring:
        restoring.callback(random.setstate, random.getstate())
        if numpy:
            restoring.callback(numpy.set_state, numpy.get_state())
        if torch:
            restoring.callback(torch.set_rng_state, torch.get_rng_state())
        for item in variables:
            if isinstance(item, random.Random) and not isinstance(item, random.SystemRandom):
                restoring.callback(item.setstate, item.getstate())
            elif numpy and isinstance(item, numpy.Generator):
                restoring.callback(setattr, item.bit_generator, "state", item.bit_generator.state)
            elif numpy and isinstance(item, numpy.RandomState):
                restoring.callback(item.set_state, item.get_state(legacy=False))
        yield


def _choice(state: int, answer: Any) -> Any:
    """An action, or the chance of each. The host checks that the state has it."""
    answer = answer.tolist() if hasattr(answer, "tolist") else answer
    try:
        return _finite(answer) if isinstance(answer, (list, tuple)) else operator.index(answer)
    except (TypeError, ValueError):
        raise ArenaError(f"the stated policy has {reprlib.repr(answer)} in state {state}, but must have a whole "
                         "number, or a list of each action's chance") from None


def _finite(numbers: Sequence[Any]) -> list[float]:
    values = [float(number) for number in numbers]
    if not all(map(math.isfinite, values)):
        raise ValueError
    return values


def _costs(answer: Any) -> list[float | None] | None:
    """JSON has no number that is not finite, so those stand for no estimate."""
    try:
        values = None if answer is None else [math.nan if value is None else float(value) for value in answer]
    except (TypeError, ValueError):
        raise ArenaError(f"the stated Q values are {reprlib.repr(answer)}, but must be a list of numbers") from None
    return None if values is None else [value if math.isfinite(value) else None for value in values]


def _rows(problem: Problem, estimate: Any) -> list[list[float | None] | None] | None:
    """The rows of [A B]."""
    if estimate is None:
        return None
    with contextlib.suppress(TypeError, ValueError, ArenaError):
        matrices = [part.toarray() if hasattr(part, "toarray") else part for part in estimate]
        a, b = [part.tolist() if hasattr(part, "tolist") else part for part in matrices]
        if [len(row) for row in (*a, *b)] == [len(problem.s)] * len(problem.s) + [len(problem.r)] * len(problem.s):
            return [_costs([*left, *right]) for left, right in zip(a, b)]
    raise ArenaError(f"it is {reprlib.repr(estimate)}, but must be the pair (A, B)")


def _shares(problem: Problem, policy: Answer) -> list[float] | None:
    """The share of its block's limit that each input takes. It must be the same at states of different sizes."""
    generator = random.Random(0)
    found = []
    for size in (1.0, 0.01, 100.0):
        x = [size * generator.uniform(0.5, 2) for _ in problem.s]
        u = policy(list(x))
        if u is None:
            return None
        limits = [limit for inputs, limit in zip(problem.blocks, problem.limits(x)) for _ in range(inputs)]
        amounts = as_input(u, len(limits))
        if not all(math.isfinite(amount) and (limit or not amount) for amount, limit in zip(amounts, limits)):
            raise ArenaError(f"the stated policy gives the infeasible input {reprlib.repr(amounts)}")
        found.append([amount / limit if limit else 0.0 for amount, limit in zip(amounts, limits)])
    if any(max(shares) - min(shares) > ROUNDING for shares in zip(*found)):
        raise ArenaError("the stated policy is no gain: each input must take a fixed share of its block's limit")
    return found[0]
