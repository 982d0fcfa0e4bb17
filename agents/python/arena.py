"""Arena's side of a Python learner: subclass Agent, or call make() and own the training loop.

The host runs this file with the learner's path, and talks to it in JSON lines (docs/python.md).
"""
from __future__ import annotations

import csv
import inspect
import json
import modulefinder
import os
import random
import runpy
import sys
import threading
import time
import traceback
from typing import Any, Dict, NoReturn, Sequence, TextIO

Message = Dict[str, Any]


class Problem:
    """All that an agent is told. The fields of the other kind are empty."""

    def __init__(self, run: Message) -> None:
        self.kind: str = run["kind"]
        self.seed: int = run["seed"]
        self.episodes: int = run["episodes"]
        self.step_limit: int = run["stepLimit"]
        self.actions: list[int] = run.get("actions", [])
        self.costs: list[list[float]] = run.get("costs", [])
        self.blocks: list[int] = run.get("blocks", [])
        self.limit_rows: list[list[tuple[int, float]]] = run.get("E", [])
        self.s: list[float] = run.get("s", [])
        self.r: list[float] = run.get("r", [])

    def limits(self, x: Sequence[float]) -> list[float]:
        """The most that each block of u may sum to: Ex."""
        return [sum(value * x[column] for column, value in row) for row in self.limit_rows]

    def apply_gain(self, gain: Sequence[int], x: Sequence[float]) -> list[float]:
        """u = Kx, where a block's gain is 0 for no input, or j for its j-th input at the limit."""
        blocks = zip(self.blocks, gain, self.limits(x))
        return [limit if j + 1 == choice else 0.0 for size, choice, limit in blocks for j in range(size)]


class Agent:
    """A learner, made anew for each run. Further constructor parameters with defaults are its options."""

    kinds: Sequence[str] = ("tabular",)

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def begin_episode(self, episode: int) -> None:
        """Announces an episode, counted from 0."""

    def act(self, state: Any) -> Any:
        """Returns an action's index, or the vector u."""
        raise NotImplementedError("an agent needs the method act(self, state)")

    def observe(self, state: Any, action: Any, cost: float, next_state: Any, terminated: bool, truncated: bool) -> None:
        """Learns from a step."""


class Space:
    """The indices below n, or vectors of a shape. sample() is legal in the present state."""

    def __init__(self, n: int, shape: tuple[int, ...], sample: Any) -> None:
        self.n, self.shape, self.sample = n, shape, sample


class Env:
    """A run in the manner of Gymnasium, with reward = -cost. After the last episode, reset() ends the script."""

    def __init__(self, problem: Problem, options: Message) -> None:
        self.problem, self.options, self.episodes = problem, options, problem.episodes
        self._random = random.Random(problem.seed + 1)
        self._state: Any = None
        self._steps: int | None = None
        tabular = problem.kind == "tabular"
        self.observation_space = Space(len(problem.actions) + 1, () if tabular else (len(problem.s),), None)
        self.action_space = Space(max(problem.actions, default=0), () if tabular else (len(problem.r),), self._sample)

    def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[Any, Message]:
        """Starts the next episode. The host owns the randomness, so the arguments change nothing."""
        if self._steps is None:
            message = _link.receive()
            if message["type"] == "end":
                raise _RunOver
            self._state, self._steps = message["state"], 0
        elif self._steps > 0:
            raise RuntimeError("reset() in the middle of an episode: set the environment's stepLimit instead")
        return self._view()

    def step(self, action: Any) -> tuple[Any, float, bool, bool, Message]:
        if self._steps is None:
            raise RuntimeError("step() outside an episode: call reset() first")
        step = _link.act(action)
        self._state = step["state"]
        self._steps = None if step["terminated"] or step["truncated"] else self._steps + 1
        state, info = self._view()
        return state, -step["cost"], step["terminated"], step["truncated"], info

    def close(self) -> None:
        """There is nothing to release."""

    def _view(self) -> tuple[Any, Message]:
        # Arrays for a learner that has imported NumPy, and lists for one that has not.
        numpy, actions = sys.modules.get("numpy"), self.problem.actions
        if not actions:
            return numpy.array(self._state, float) if numpy else self._state, {}
        legal = actions[self._state] if self._state < len(actions) else self.action_space.n
        mask = [1] * legal + [0] * (self.action_space.n - legal)
        return self._state, {"action_mask": numpy.array(mask, "int8") if numpy else mask}

    def _sample(self, mask: Sequence[int] | None = None) -> Any:
        if mask is not None:
            return self._random.choice([action for action, legal in enumerate(mask) if legal])
        if self.problem.actions:
            return self._random.randrange(self.problem.actions[self._state])
        return self.problem.apply_gain([self._random.randint(0, size) for size in self.problem.blocks], self._state)


def make(kinds: Sequence[str] = ("tabular",), **defaults: Any) -> Env:
    """Returns the run's environment. Keyword arguments declare options, which arrive in env.options."""
    if "_link" not in globals():
        raise RuntimeError("this script is played by the host: arena run paper-fair --agent FILE.py")
    if _link.run is None:
        raise _Described(kinds, defaults)
    return Env(Problem(_link.run), _options(defaults, _link.run["options"]))


def write_model(env: Any, path: str) -> None:
    """Writes a Gymnasium toy-text environment's table as a model file, with cost = -reward.

    The largest bonus for ending an episode is added to the cost of every ending, which changes no regret.
    """
    table, starts = env.unwrapped.P, env.unwrapped.initial_state_distrib
    steps = [(state, action, *step) for state in table for action in table[state] for step in table[state][action]]
    if any(reward > 0 and not ends for *_, reward, ends in steps):
        raise ValueError("a step that does not end the episode has a positive reward, so this is no shortest path")
    shift = max([0] + [reward for *_, reward, ends in steps if ends])
    with open(path, "w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["state", "action", "next_state", "probability", "cost", "start_probability"])
        for state, action, probability, after, reward, ends in steps:
            rows.writerow([state, action, "goal" if ends else after, float(probability),
                           float((shift if ends else 0) - reward), float(starts[state]) or ""])


class _RunOver(BaseException):
    """Unwinds a training loop, also one that catches Exception."""


class _Described(BaseException):
    """Stops a script at make() when the host only asks what it is."""


class _Link:
    """The pipes to the host, moved out of the way of print() and input()."""

    def __init__(self) -> None:
        self.run: Message | None = None
        self._input: TextIO = os.fdopen(os.dup(0), encoding="utf-8")
        self._output = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr

    def receive(self) -> Message:
        message: Message = json.loads(self._input.readline() or os._exit(0))
        return message

    def send(self, message: Message) -> None:
        self._output.write(json.dumps(message).encode() + b"\n")
        self._output.flush()

    def act(self, action: Any) -> Message:
        self.send({"action": action.tolist() if hasattr(action, "tolist") else action if isinstance(action, int)
                   else [float(amount) for amount in action]})
        return self.receive()


_link: _Link


def _options(defaults: Message, given: dict[str, str]) -> Message:
    return {**defaults, **{key: text if isinstance(defaults[key], str) else json.loads(text)
                           for key, text in given.items()}}


def _agent_class(path: str) -> Any:
    """Executes the file afresh, so that nothing in it outlives a run."""
    found = [item for item in runpy.run_path(path, run_name="learner").values()
             if inspect.isclass(item) and issubclass(item, Agent) and item.__module__ == "learner"]
    leaves = {item for item in found if not any(other is not item and issubclass(other, item) for other in found)}
    if len(leaves) > 1:
        raise RuntimeError("the file defines several agents: keep one in each file")
    return leaves.pop() if leaves else None


def _defaults(agent_class: Any) -> Message:
    return {name: item.default for name, item in list(inspect.signature(agent_class).parameters.items())[1:]}


def _describe(path: str) -> tuple[bool, Sequence[str], Message]:
    """Whether the file is a script, the kinds that it plays, and its options."""
    try:
        agent_class = _agent_class(path)
        if agent_class:
            return False, agent_class.kinds, _defaults(agent_class)
        runpy.run_path(path, run_name="__main__")
    except _Described as script:
        return True, script.args[0], script.args[1]
    raise RuntimeError("the file neither defines a subclass of arena.Agent nor calls arena.make()")


def _play_class(path: str, run: Message) -> None:
    agent_class = _agent_class(path)
    agent = agent_class(Problem(run), **_options(_defaults(agent_class), run["options"]))
    while (step := _link.receive())["type"] == "reset":
        agent.begin_episode(step["episode"])
        while not (step.get("terminated") or step.get("truncated")):
            state = step["state"]
            action = agent.act(state)
            step = _link.act(action)
            agent.observe(state, action, step["cost"], step["state"], step["terminated"], step["truncated"])


def _play_script(path: str) -> None:
    try:
        runpy.run_path(path, run_name="__main__")
    except _RunOver:
        return
    except SystemExit as stop:
        if stop.code:
            raise
    if _link.receive()["type"] != "end":
        raise RuntimeError("the script ended before the run did: loop over range(env.episodes)")


def _exit_with_parent(parent: int) -> NoReturn:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _serve(path: str) -> NoReturn:
    sys.argv, folder = [path], os.path.dirname(path)
    sys.path.insert(0, folder)
    is_script, kinds, defaults = _describe(path)
    imports = modulefinder.ModuleFinder([folder])
    imports.run_script(path)
    files = sorted({getattr(module, "__file__", None) or path for module in imports.modules.values()})
    texts = [key for key, value in defaults.items() if isinstance(value, str)]
    _link.send({"kinds": list(kinds), "options": list(defaults), "textOptions": texts, "files": files})
    while True:
        run = _link.run = _link.receive()
        random.seed(run["seed"])
        if "numpy" in sys.modules:
            sys.modules["numpy"].random.seed(run["seed"])
        if "torch" in sys.modules:
            sys.modules["torch"].manual_seed(run["seed"])
        if is_script:
            _play_script(path)
        else:
            _play_class(path, run)
        _link.send({"done": True})


if __name__ == "__main__":
    sys.modules["arena"] = sys.modules[__name__]
    _link = _Link()
    threading.Thread(target=_exit_with_parent, args=(os.getppid(),), daemon=True).start()
    try:
        _serve(sys.argv[1])
    except BaseException as error:
        _frames = [frame for frame in traceback.extract_tb(error.__traceback__)
                   if frame.filename != __file__ and "runpy" not in frame.filename]
        _cause = traceback.format_exception_only(type(error), error)
        _link.send({"error": "".join(_cause[-1:] + traceback.format_list(_frames) + _cause[:-1]).rstrip()})
