"""What a learner is told, and the learner that Arena calls."""
from __future__ import annotations

from typing import Any, Callable, Dict, Sequence

Message = Dict[str, Any]


class Problem:
    """All that an agent is told. The fields of the other kind are empty."""

    def __init__(self, run: Message) -> None:
        # Either "tabular" or "positive".
        self.kind: str = run["kind"]

        # For a random generator of the learner's own.
        self.seed: int = run["seed"]

        # The episodes of the run, and the steps after which one is cut off.
        self.episodes: int = run["episodes"]
        self.step_limit: int = run["stepLimit"]

        # Whether the run is one episode of step_limit steps, which no goal ends.
        self.continuing: bool = run.get("continuing", False)

        # The H of the view horizon or continuing, and otherwise 0. Under those, the last state is the goal.
        self.horizon: int = run.get("horizon", 0)

        # For each state, the number of its actions, and their costs unless those are hidden.
        self.actions: list[int] = run.get("actions", [])
        self.costs: list[list[float]] = run.get("costs", [])

        # For each block, the number of its inputs, and its row of E as (column, value).
        self.blocks: list[int] = run.get("blocks", [])
        self.limit_rows: list[list[tuple[int, float]]] = run.get("E", [])

        # The cost of a unit of each state, and of each input.
        self.s: list[float] = run.get("s", [])
        self.r: list[float] = run.get("r", [])

        # For each row of [A B], the columns that may differ from 0. None means that any may.
        self.structure: list[list[int]] | None = run.get("structure")
        self._start_mass: float = run.get("startMass", 0)

        # The name, the least and the greatest value of each feature.
        self.feature_ranges: list[tuple[str, float, float]] = run.get("featureRanges", [])
        self.pair_feature_ranges: list[tuple[str, float, float]] = run.get("pairFeatureRanges", [])
        self._fetch_features: Callable[[int], Message] = lambda state: {}
        self._features: dict[int, Message] = {}

    def features(self, state: int) -> list[float]:
        """The vector of a state."""
        return _dense(self._entries(state, "features"), len(self.feature_ranges))

    def pair_features(self, state: int, action: int) -> list[float]:
        """The vector of a state's action."""
        return _dense(self._entries(state, "pairFeatures")[action], len(self.pair_feature_ranges))

    def limits(self, x: Sequence[float]) -> list[float]:
        """The most that each block of u may sum to: Ex."""
        return [sum(value * x[column] for column, value in row) for row in self.limit_rows]

    def apply_gain(self, gain: Sequence[int], x: Sequence[float]) -> list[float]:
        """u = Kx, where a block's gain is 0 for no input, or j for its j-th input at the limit."""
        blocks = zip(self.blocks, gain, self.limits(x))
        return [limit if j + 1 == choice else 0.0 for size, choice, limit in blocks for j in range(size)]

    def __getstate__(self) -> Message:
        """A pickled problem knows only the features that have been asked for."""
        return {**vars(self), "_fetch_features": {}.get}

    def _entries(self, state: int, key: str) -> Any:
        if state not in self._features:
            self._features[state] = self._fetch_features(int(state)) or {}
        if key not in self._features[state]:
            raise LookupError(f"state {state} has no {key}. The goal has none, a problem may have none, and an agent "
                              "needs uses_features = True")
        return self._features[state][key]


def _dense(entries: Sequence[Sequence[float]], length: int) -> list[float]:
    vector = [0.0] * length
    for index, value in entries:
        vector[int(index)] = float(value)
    return vector


class Agent:
    """A learner, made anew for each run. Further constructor parameters with defaults are its options."""

    # The kinds of problem that it plays: "tabular", "positive" or both.
    kinds: Sequence[str] = ("tabular",)

    # Whether it reads the problem's features.
    uses_features = False

    def __init__(self, problem: Problem) -> None:
        # What it has been told.
        self.problem = problem

    def begin_episode(self, episode: int) -> None:
        """Announces an episode, counted from 0."""

    def act(self, state: Any) -> Any:
        """Returns an action's index, or the vector u."""
        raise NotImplementedError("an agent needs the method act(self, state)")

    def observe(self, state: Any, action: Any, cost: float, next_state: Any, terminated: bool, truncated: bool) -> None:
        """Learns from a step."""

    def policy(self, state: Any) -> Any:
        """For the measure gap: the action that it would now recommend, or a list of each action's chance.

        For a positive system it returns the input u = Kx. With None, as here, the agent states no policy.
        """

    def q_values(self, state: Any) -> Any:
        """For the measure optimism: its estimate of the cost Q* of each of the state's actions, or None.

        For a positive system it returns the vector q, whatever the state.
        """

    def estimate(self) -> Any:
        """For a positive system: its estimate as the pair (A, B), or None. It must change nothing.

        Arena then draws the paper's guarantees for it.
        """
