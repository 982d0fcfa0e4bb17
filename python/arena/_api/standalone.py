"""Arena's environments in a plain script or a notebook."""
from __future__ import annotations

import atexit
import collections
import functools
import itertools
import json
import os
import shutil
import sys
import tempfile
import warnings
import weakref
from typing import Any, Iterator, Sequence

from .._agent import Agent, Message, Problem
from .._cells.files import CellFiles
from .._cells.models import is_arrays, keys_of
from .._dotnet import runtime as dotnet
from .._dotnet.native import NativeLink, link_to
from .._errors import ArenaError, Declined
from .._runs.dialects import GYMNASIUM, OLD_GYM
from .._runs.env import BaseEnv, Interface, with_base
from .._runs.link import WHOLE_SPACE, play_episodes
from .._spaces import find_gymnasium
from .arrays import ArraySolution, PositiveModel, TabularModel, model_in, solution_in
from .command import plain

# More environments than one process makes. Each child process numbers its copies from another multiple of this.
COPIES_PER_PROCESS = 1 << 20

# By the text of a request: the numbers of its copies, and the engine's last description of it.
_copy_numbers: dict[str, Iterator[int]] = collections.defaultdict(itertools.count)
_descriptions: dict[str, Message] = {}


class StandaloneEnv(BaseEnv):
    """An environment under a referee, for any number of episodes. A deep copy goes on by itself from the same point."""

    _link: NativeLink

    def __init__(self, request: Message, episodes: int, interface: Interface) -> None:
        self._made_from = (request, episodes, interface)
        message = _open({**request, "episodes": episodes})
        problem = Problem({**message, "episodes": 1 if message["continuing"] else episodes})
        super().__init__(problem, {}, _adopt(message), interface)
        if find_gymnasium():
            again = functools.partial(_standalone_env, *self._made_from)
            self.spec = find_gymnasium().envs.registration.EnvSpec(
                "Arena-v0", again, max_episode_steps=self.problem.step_limit)

    @property
    def regret(self) -> float:
        """The regret of all steps so far; NaN if the environment states no model."""
        return float(self._link.call("totals")["Regret"])

    @property
    def realized(self) -> float:
        """The cost less the optimal cost, over the episodes that have ended; NaN with no model."""
        return float(self._link.call("totals")["Realized"])

    @property
    def cost(self) -> float:
        """The cost of all steps so far."""
        return float(self._link.call("totals")["Cost"])

    def play(self, agent: Agent) -> None:
        """Has an agent play env.episodes episodes, as a tournament would."""
        play_episodes(agent, self._link, self.episodes, self._link.reset)

    def model(self) -> TabularModel | PositiveModel:
        """The model of the first episode, as NumPy's arrays."""
        return model_in(self._link.call("model"), self.problem)

    def solution(self) -> ArraySolution:
        """The exact solution of that model."""
        return solution_in(self._link.call("solution"), self.problem)

    def __reduce__(self) -> Any:
        """A pickled environment starts anew."""
        return _standalone_env, self._made_from

    def _begin(self, seed: int | None) -> Any:
        if seed is not None:
            self._link.call("seed", seed=int(seed) % (1 << 64))
        if self.problem.continuing and self._link.episodes_ended:
            raise ArenaError(f"the run's {self.problem.step_limit} steps are over, so make another environment")
        return self._link.reset()

    def _link_of_copy(self) -> NativeLink:
        return _adopt(self._link.call("copy"))

    def _warn(self, text: str) -> None:
        warnings.warn(text, stacklevel=4)


def environment(
    use: Any, *, seed: int | None = None, run: int | None = None, episodes: int = 2000, plugins: Sequence[str] = (),
    old_step: bool = False, unit_rewards: bool = False, **options: Any,
) -> StandaloneEnv:
    """An environment by its name, or from a DLL, a file, a class, a function or a model's arrays.

    Further keywords are its options.

    With a tournament's seed and the number of a run, it takes the same steps as in that run. With neither, the first
    one is run 0 of seed 1, and each further one has a stream of its own. With steps, a positive system runs for that
    many steps and has no episodes.
    """
    if is_arrays(use):
        use, options = "ssp" if "P" in keys_of(use) else "positive", {"model": use, **options}
    entry = temporary_files().environment({"use": use, "with": options})
    use = plain(entry["use"])
    options = {"interpreter": sys.executable, **entry["with"]} if _is_python(use) else entry["with"]
    request = plain({
        "use": use, "options": options, "seed": 1 if seed is None else seed, "run": run or 0, "plugins": plugins,
        "isSeeded": seed is not None or run is not None})
    try:
        text = json.dumps(request, allow_nan=False)
    except ValueError:
        raise ArenaError(f"an option must be a finite number, text, a path, a list or a dict: {options!r}") from None
    interface = Interface(OLD_GYM if old_step else GYMNASIUM, unit_rewards)
    try:
        return _standalone_env(json.loads(text), int(episodes), interface)
    except Declined as declined:
        raise ArenaError(str(declined)) from None


def _standalone_env(request: Message, episodes: int, interface: Interface) -> StandaloneEnv:
    env: StandaloneEnv = with_base(StandaloneEnv, find_gymnasium())(request, episodes, interface)
    return env


def forget_copies() -> None:
    """A learner may open environments of its own, whose streams must not depend on earlier runs."""
    _copy_numbers.clear()


def _open(request: Message) -> Message:
    """A forked process gets one that fails at its first reset, where a vector of environments reports errors."""
    runtime, key = dotnet.load(), json.dumps(request)
    if runtime.is_forked and key in _descriptions:
        return _descriptions[key]
    copy = 0 if request["isSeeded"] else _first_copy_of_process() + next(_copy_numbers[key])
    message = _descriptions[key] = runtime.call("open", copy=copy, **request)

    # Starting a process for the environment has made .NET take the signals again.
    dotnet.restore_signals()
    return message


def _first_copy_of_process() -> int:
    """Spawned processes count from 1 in the order of their start."""
    multiprocessing = sys.modules.get("multiprocessing")
    place = getattr(multiprocessing.current_process(), "_identity", ()) if multiprocessing else ()
    return int(sum(place)) % (1 << 11) * COPIES_PER_PROCESS


@functools.lru_cache(maxsize=None)
def temporary_files() -> CellFiles:
    folder = os.path.join(tempfile.gettempdir(), f"arena-cells-{os.urandom(16).hex()}")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return CellFiles(folder)


def _adopt(message: Message) -> NativeLink:
    runtime = dotnet.load()
    link = link_to(runtime, message, WHOLE_SPACE)
    weakref.finalize(link, lambda: runtime.is_forked or runtime.call("close", driver=message["driver"]))
    return link


def _is_python(use: str) -> bool:
    return use == "gymnasium" or use.lower().endswith(".py")
