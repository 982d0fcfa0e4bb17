"""Arena's learners in a script's own loop. Learners.cs is the other side."""
from __future__ import annotations

import itertools
import math
import os
import weakref
from typing import Any, Sequence

from .._agent import Agent, Message, Problem
from .._cells.models import is_arrays, keys_of
from .._dotnet import runtime as dotnet
from .._errors import ArenaError
from .._plant import plant_text
from .._runs.kinds import as_index
from .command import plain
from .standalone import temporary_files


class BundledAgent(Agent):
    """One of Arena's learners, with no environment. It learns from any step that it is shown."""

    def __init__(self, message: Message) -> None:
        super().__init__(Problem(message))
        self.kinds = (self.problem.kind,)
        runtime = self._runtime = dotnet.load()
        number = self._number = message["learner"]
        weakref.finalize(self, lambda: runtime.is_forked or runtime.call("close", learner=number))

    @property
    def gain(self) -> list[int]:
        """For each block, 0 for no input or j for its j-th input. For an SSP, each state's action."""
        choices: list[int] = self._call("choices")["choices"]
        return choices

    @property
    def K(self) -> list[list[float]]:
        """That gain as the matrix of u = Kx."""
        states = len(self.problem.s)
        rows = [[0.0] * states for _ in self.problem.r]
        for first, choice, limit in zip(_starts(self.problem.blocks), self.gain, self.problem.limit_rows):
            for column, value in limit if choice else ():
                rows[first + choice - 1][int(column)] = float(value)
        return rows

    def begin_episode(self, episode: int = 0) -> None:
        """Announces an episode. That is needed only after one whose last step was not marked as such."""
        self._call("endEpisode")

    def act(self, state: Any) -> Any:
        """Returns an action's index, or the vector u as a list."""
        return self._call("act", state=self._sent(state))["action"]

    def observe(
        self, state: Any, action: Any, cost: float, next_state: Any, terminated: bool = False, truncated: bool = False,
    ) -> None:
        """Learns from a step. On a positive system the cost is s'x + r'u, whatever is given."""
        is_tabular = self.problem.kind == "tabular"
        if is_tabular and not math.isfinite(cost):
            raise ArenaError(f"the cost is {cost}, but must be finite")
        self._call("observe", state=self._sent(state), action=self._sent(action),
                   cost=float(cost) if is_tabular else 0, terminated=bool(terminated), truncated=bool(truncated),
                   next=0 if is_tabular and terminated else self._sent(next_state))

    def policy(self, state: Any) -> Any:
        """The action or the input of its present gain, without exploration."""
        return self.gain[state] if self.problem.kind == "tabular" else self.problem.apply_gain(self.gain, state)

    def q_values(self, state: Any) -> Any:
        """Its estimate of Q* for each of a state's actions, or the vector q; None if it has none."""
        values = self._call("qValues")["values"]
        if values is not None and self.problem.kind == "tabular":
            values = values[_starts(self.problem.actions)[state]:][:self.problem.actions[state]]
        return values and [float(value) for value in values]

    def estimate(self) -> Any:
        """Its estimate as the pair (A, B) of lists of rows; None if it has none."""
        by_column, states = self._call("estimate")["values"], len(self.problem.s)
        rows = [[float(value) for value in by_column[row::states]] for row in range(states if by_column else 0)]
        return ([row[:states] for row in rows], [row[states:] for row in rows]) if rows else None

    def __reduce__(self) -> Any:
        raise ArenaError("one of Arena's learners cannot be copied or pickled. Keep its gain instead")

    def _call(self, verb: str, **arguments: Any) -> Message:
        return self._runtime.call(verb, learner=self._number, **arguments)

    def _sent(self, value: Any) -> Any:
        if self.problem.kind == "tabular":
            return as_index(value, accepts_floats=True)
        listed = value.ravel().tolist() if hasattr(value, "ravel") else value
        numbers = [float(item) for item in (listed if hasattr(listed, "__iter__") else [listed])]
        if not all(map(math.isfinite, numbers)):
            raise ArenaError("a state or an input has an entry that is no finite number")
        return numbers


def agent(
    name: str, problem: Any, *, seed: int = 1, episodes: int | None = None, steps: int | None = None,
    structure: str = "unknown", plugins: Sequence[str] = (), **options: Any,
) -> BundledAgent:
    """One of Arena's learners, or a DLL's, for a loop of your own. Further keywords are its options.

    The problem is an environment's problem, a model file, or a dict with a plant's keys, in which A, B and x0 may be
    missing. The learner plans for so many episodes, or for so many steps without episodes. With structure="known", it
    is told which entries of the plant's A and B are not 0. dt and discount are for reading the model.
    """
    if structure not in ("known", "unknown"):
        raise ArenaError(f'structure is {structure!r}, but must be "known" or "unknown"')
    request: Message = {"knowsStructure": structure == "known", "episodes": episodes or 2000, "steps": steps}
    if isinstance(problem, Problem):
        request.update(_told(problem), episodes=episodes or problem.episodes,
                       steps=steps or (problem.step_limit if problem.continuing and not episodes else None))
    elif is_arrays(problem) and "P" not in keys_of(problem) and "dt" not in options:
        request["plant"] = plant_text(keys_of(problem))
    elif is_arrays(problem) or isinstance(problem, (str, os.PathLike)):
        request["file"] = temporary_files().model(problem)
        request["format"] = {key: str(options.pop(key)) for key in ("dt", "discount") if key in options}
    else:
        raise ArenaError(f"the problem must be an environment's problem, a path or a dict, not {problem!r}")
    request.update(plain({"use": name, "seed": seed, "plugins": plugins, "options": options}))
    return BundledAgent(dotnet.load().call("createLearner", **plain(request)))


def _told(problem: Problem) -> Message:
    if problem.kind == "tabular":
        return {"actions": problem.actions, "costs": problem.costs, "stepLimit": problem.step_limit}
    limits = [[block + 1, column + 1, value] for block, row in enumerate(problem.limit_rows) for column, value in row]
    keys: Message = {"E": {"entries": limits}, "blocks": problem.blocks, "s": problem.s, "r": problem.r}
    if problem.structure is None:
        return {"plant": plant_text(keys)}
    marks = [(row + 1, column + 1) for row, columns in enumerate(problem.structure) for column in columns]
    states = len(problem.s)
    keys["A"] = {"entries": [[row, column, 1] for row, column in marks if column <= states]}
    keys["B"] = {"entries": [[row, column - states, 1] for row, column in marks if column > states]}
    return {"plant": plant_text(keys), "knowsStructure": True}


def _starts(counts: Sequence[int]) -> list[int]:
    return [0, *itertools.accumulate(counts)]
