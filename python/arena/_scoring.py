"""A learner's run in a tournament, and the environments through which a script plays it."""
from __future__ import annotations

import abc
from typing import Any, Callable, NoReturn, Sequence

from ._agent import Message, Problem
from ._env import BaseEnv, Habits, with_gymnasium
from ._errors import ArenaError, Interruption, Refused, RunOver
from ._link import Link
from ._options import parse_options
from ._restarts import RestartWatch
from ._spaces import find_gymnasium


class Host(abc.ABC):
    """What a run may tell the tournament."""

    @abc.abstractmethod
    def warn(self, text: str) -> None:
        """Tells the user of something doubtful."""

    def note(self, text: str) -> None:
        """Tells the user what was done."""

    def begin(self) -> None:
        """Says that loading is over, and the run's time starts."""

    def secure(self) -> None:
        """Says that the last episode has ended, so that nothing after it can void the run."""


class Described(Interruption):
    """Stops a script at its first environment, when the host only asks what it is."""

    def __init__(self, kinds: Sequence[str], defaults: Message, is_unedited: bool) -> None:
        self.kinds, self.defaults, self.is_unedited = kinds, defaults, is_unedited


class ScoredRun:
    """One run. A script may hold many environments of it, and the one that it trains on is scored.

    To step another could be a way to learn for free, or to spend scored episodes on a test, so it is refused. One
    episode on an earlier environment is allowed and scored, as tutorials try a step before they train.
    """

    def __init__(self, message: Message, link: Link, host: Host, habits: Habits) -> None:
        self.message, self.link, self.host, self.habits = message, link, host, habits
        self.name: str = message.get("name", "The learner")
        self.episodes: int = message["episodes"]
        self.diagnostics: dict[str, float] = {}
        self.restarts: RestartWatch | None = None
        self.has_stepped = False
        self.is_over = False

        # Kept here as well as raised, as a script may catch anything.
        self.refusal: str | None = None
        self._scored: Env | None = None
        self._may_change_environment = True
        self._last_start: Any = None

        # An environment may step only if none has begun an episode since its reset.
        self._turn = 0

    def reset(self, env: Env) -> Any:
        scored = self._scored
        if scored is not None and scored is not env and not self.is_over:
            played = self.link.episodes_ended + scored._is_stepping
            if played > 1 or not self._may_change_environment:
                env._turn = -1
                return self._last_start
            scored._is_stepping = False

        state = None if self.is_over else self.link.reset()
        if self.diagnostics:
            self.link.publish(self.diagnostics)
        if state is None:
            self.finish()
            raise RunOver
        env._turn, self._last_start = self._turn, state
        return state

    def admit(self, env: Env) -> None:
        """Lets an environment take an episode's first step."""
        if self.is_over:
            raise RunOver
        if env._turn is None:
            raise ArenaError("step() outside an episode: call reset() first")
        if env._turn != self._turn:
            self.refuse(
                f"the script stepped a second environment after {self.link.episodes_ended} of the run's "
                f"{self.episodes} episodes. Only one is scored, and another would let it learn for free or start anew. "
                "Train once, on one environment, for at least that many episodes, or lower --episodes")
        if self._scored is not env:
            self._may_change_environment = self._scored is None
            self._scored, self.has_stepped = env, True
        self._turn += 1
        emptied = self.restarts and self.restarts.find_restart()
        if emptied:
            self.refuse(
                f"the script started its learning anew after {self.link.episodes_ended} of the run's {self.episodes} "
                f"episodes: {emptied} is back at its first values. Arena repeats runs itself, so train once, or lower "
                "--episodes. If the algorithm restarts on purpose, get the environment from arena.make()")

    def end_episode(self) -> None:
        if self.link.episodes_ended == self.episodes:
            self.finish()
            if self.message.get("stopsAtLastStep"):
                raise RunOver

    def end_last_episode(self) -> bool:
        """Ends as truncated a last episode that the script has left open. Returns whether the run is then over."""
        is_open = self._scored is not None and self._scored._is_stepping
        self.is_over = is_open and self.link.episodes_ended == self.episodes - 1 and self.link.reset() is None
        return self.is_over

    def finish(self) -> None:
        if not self.is_over and self.refusal is None:
            self.is_over = True
            self.host.secure()

    def refuse(self, cause: str) -> NoReturn:
        self.refusal = self.refusal or cause
        raise Refused(cause)


class Env(BaseEnv):
    """A script's environment. The host owns its randomness, so a seed changes none of its steps."""

    def __init__(self, problem: Problem, options: Message, habits: Habits | None = None) -> None:
        self._turn: int | None = None
        super().__init__(problem, options, _run().link, habits or _run().habits._replace(samples_legally=True))
        self._give_spec("Arena-v0")

    def __reduce__(self) -> Any:
        return _scored_env, (self.options, self._habits)

    def _give_spec(self, name: str) -> None:
        if find_gymnasium():
            self.spec = find_gymnasium().envs.registration.EnvSpec(
                name, _another_env, nondeterministic=True, max_episode_steps=self.problem.step_limit)

    def _begin(self, seed: int | None) -> Any:
        return _run().reset(self)

    def _before_first_step(self) -> None:
        _run().admit(self)

    def _after_last_step(self) -> None:
        _run().end_episode()

    def _become_copy(self) -> None:
        self._is_stepping = False

    def _warn(self, text: str) -> None:
        if not _run().is_over:
            _run().host.warn(f"{_run().name}: {text}")


# The run that is being played.
current: ScoredRun | None = None

# What is called in place of making an environment, while a script is being described.
describe: Callable[[Described], NoReturn] | None = None


def make(
    kinds: Sequence[str] = ("tabular",), *, old_step: bool = False, unit_rewards: bool = False, **defaults: Any,
) -> Env:
    """Returns the run's environment. Further keyword arguments declare options, which arrive in env.options."""
    if describe:
        describe(Described(kinds, defaults, is_unedited=False))
    given = _run().habits
    habits = Habits(given.old_step or old_step, given.unit_rewards or unit_rewards, given.arrays, samples_legally=True)
    return _scored_env(parse_options(defaults, _run().message["options"]), habits)


def make_in_place_of(gymnasium_make: Any, id: Any, *arguments: Any, **settings: Any) -> Env:
    """What a script gets from gymnasium.make. Its settings were meant for another environment, and change nothing."""
    if describe:
        describe(Described(_kinds_like(gymnasium_make, id), {}, is_unedited=True))
    env = _another_env()
    env._give_spec(getattr(id, "id", id))
    if settings.get("render_mode"):
        env.render_mode = settings["render_mode"]
        env.metadata = {"render_modes": [env.render_mode], "render_fps": 4}
    return env


def record(name: str, value: float) -> None:
    """Sets a diagnostic. Its latest value is stored at each checkpoint of a tournament's run, and drawn."""
    if current is not None:
        current.diagnostics[name] = float(value)


def _run() -> ScoredRun:
    if current is None:
        raise ArenaError("this script is played by the host: arena run paper-fair --agent FILE.py. "
                         'To run it alone, take the environment from arena.environment("gridworld")')
    return current


def _scored_env(options: Message, habits: Habits) -> Env:
    env: Env = with_gymnasium(Env)(Problem(_run().message), options, habits)
    return env


def _another_env(**settings: Any) -> Env:
    return _scored_env({}, _run().habits._replace(arrays=True))


def _kinds_like(gymnasium_make: Any, id: Any) -> Sequence[str]:
    """A script plays positive systems if the environment that it asks for takes vectors."""
    try:
        takes_vectors = isinstance(gymnasium_make(id).action_space, find_gymnasium().spaces.Box)
    except Exception:
        # The script needs only its name, which may be of another version of Gymnasium.
        takes_vectors = False
    return ("positive",) if takes_vectors else ("tabular",)
