"""What a learner is told, and the learner that Arena calls."""
from __future__ import annotations

from typing import Any, Dict, Sequence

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
