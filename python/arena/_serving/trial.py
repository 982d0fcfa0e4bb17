"""Runs a file on a mock problem, to see whether it is a script, and which dialect it speaks."""
from __future__ import annotations

import contextlib
import sys
import time
from typing import Any, Iterator

from .._agent import Message
from .._errors import Interruption
from .._runs.env import Interface
from .._runs.kinds import KINDS, for_kind
from .._runs.link import Host, Link, NoEpisode, Step
from .._runs.scoring import Needs, Request, ScoredRun, set_run

# Enough resets and steps to pass the few random episodes with which a tutorial begins.
TRIAL_CALLS = 300
EPISODE_STEPS = 5

# A script that resets environments of its own this often is training on them.
MAX_OWN_RESETS = 20


class TrialOver(Interruption):
    """The script has shown all that is needed."""


class Trial(ScoredRun, Host):
    """A run that ends after so many resets and steps, or at once for a script that uses arena.make."""

    def __init__(self, interface: Interface, max_calls: int) -> None:
        super().__init__({"kind": "", "episodes": sys.maxsize, "seed": 0, "stepLimit": 100}, self, interface, {})
        self.request: Request | None = None
        self.needs = Needs(kinds=())
        self.had_numpy = False
        self.calls = 0
        self.own_resets = 0
        self._max_calls = max_calls

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        sleep = time.sleep
        setattr(time, "sleep", lambda seconds: sleep(0))
        set_run(self)
        try:
            with contextlib.suppress(TrialOver):
                yield
        finally:
            set_run(None)
            setattr(time, "sleep", sleep)

    def hear(self, request: Request) -> None:
        super().hear(request)
        if self.request is None:
            self.had_numpy = "numpy" in sys.modules
            self.request = request
            self.needs = request.find_needs()
            self.interface = self.interface._replace(observation=self.interface.observation or self.needs.observation)
        examples = [for_kind(KINDS, kind).example for kind in self.needs.kinds]
        if not request.is_unedited or not self._max_calls:
            raise TrialOver
        self.message.update(examples[0], kind=self.needs.kinds[0])
        if self.needs.ranges:
            self.message["featureRanges"] = [("feature", *_near_zero(*bounds)) for bounds in self.needs.ranges]

    def count_call(self) -> None:
        self.calls += 1
        if self.calls >= self._max_calls:
            raise TrialOver

    def count_own_reset(self) -> None:
        self.own_resets += 1
        if self.own_resets >= MAX_OWN_RESETS:
            raise TrialOver

    def open_link(self, action_rule: int) -> Link:
        return TrialLink(self)

    def episodes_begun(self) -> int:
        return 0

    def try_finish(self) -> bool:
        return False

    def warn(self, text: str) -> None:
        """The runs will say it."""


class TrialLink(Link):
    """Every episode stays in one state for a few steps, and then ends."""

    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        self._state = for_kind(KINDS, trial.needs.kinds[0]).example_state
        self._steps = 0
        self._is_reset = False

    @property
    def episodes_ended(self) -> int:
        return 0

    def reset(self) -> Any:
        self._trial.count_call()
        self._steps, self._is_reset = 0, True
        return self._state

    def step(self, action: Any) -> Step:
        if not self._is_reset or self._steps == EPISODE_STEPS:
            raise NoEpisode((self._state, 1.0, True, False) if self._is_reset else None)
        self._trial.count_call()
        self._steps += 1
        return self._state, 1.0, self._steps == EPISODE_STEPS, False

    def features(self, state: int) -> Message:
        ranges = self._trial.message["featureRanges"]
        return {"features": [(index, (low + high) / 2) for index, (_, low, high) in enumerate(ranges)]}

    def max_cost(self) -> float | None:
        return 1.0


def _near_zero(low: float, high: float) -> tuple[float, float]:
    """A short part of a range. The script is tried on vectors that its own environment could have given."""
    nearest = min(max(0.0, low), high)
    return max(low, nearest - 1), min(high, nearest + 1)
