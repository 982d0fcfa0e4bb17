"""A learner's run in a tournament, and the environments through which a script plays it."""
from __future__ import annotations

import contextlib
import os
from typing import Any, Callable, NamedTuple, NoReturn, Sequence

from .._agent import Message, Problem
from .._errors import IN_ANOTHER_PROCESS, ArenaError, Refused, RunOver, explain
from .._options import parse_options
from .dialects import OLD_GYM
from .env import BaseEnv, Interface, with_base
from .link import ANY_ACTION, Host, Link
from .statements import KEYS, Answer, Speaker


class Needs(NamedTuple):
    """The kinds that a script plays, what it sees, and the ranges of any vectors of the environment that it names."""

    kinds: Sequence[str]
    observation: str = ""
    ranges: Sequence[Sequence[float]] = ()


class Request(NamedTuple):
    """What a script says of itself when it makes an environment."""

    # That may take a while, and only the first load asks.
    find_needs: Callable[[], Needs]
    defaults: Message

    # Whether it was written for Gym or Gymnasium.
    is_unedited: bool


class ScoredRun:
    """One run. All the environments that a script makes draw on its episodes."""

    def __init__(self, message: Message, host: Host, interface: Interface, options: dict[str, str]) -> None:
        self.message, self.host, self.interface, self.options = message, host, interface, options
        self.name: str = message.get("name", "The learner")
        self.episodes: int = message["episodes"]
        self.diagnostics: dict[str, float] = {}
        self.is_secured = False
        self.speaker = Speaker(Problem(message))
        host.listen_to(self.speaker)

        # The counts of episodes after which the learner has yet to state its policy, the next one last.
        self._due: list[int] = message.get("measuredAfter", [])[::-1]

        # Kept here as well as raised, as a script may catch anything.
        self.refusal: str | None = None
        self._process = os.getpid()

    def hear(self, request: Request) -> None:
        """Is told that the script makes an environment."""
        if os.getpid() != self._process:
            raise ArenaError(IN_ANOTHER_PROCESS)

    def open_link(self, action_rule: int) -> Link:
        link = self.host.open_link(action_rule)
        link.on_checkpoint(lambda: self._catch_up(link, shows_estimate=True))
        return link

    def reset(self, link: Link) -> Any:
        """A reset may itself end an episode, and with it pass a checkpoint."""
        try:
            return link.reset()
        except RunOver:
            self.send_provisional_result()
            raise
        finally:
            self._catch_up(link, shows_estimate=link.episodes_ended == self.episodes)

    def after_episode(self, link: Link) -> None:
        if link.episodes_ended == self.episodes:
            self.send_provisional_result()
            if self.message.get("stopsAtLastStep"):
                raise RunOver

    def publish_last(self) -> None:
        """Stores what is due at the last checkpoint. A link learns of that when it is refused a reset."""
        if self.diagnostics or self._due or self.speaker.has_estimate:
            with contextlib.suppress(RunOver):
                self.reset(self.host.open_link(ANY_ACTION))

    def send_provisional_result(self) -> None:
        if not self.is_secured and self.refusal is None:
            self.is_secured = True
            self.host.send_provisional_result()

    def refuse(self, cause: str) -> NoReturn:
        self.refusal = self.refusal or cause
        raise Refused(cause)

    def _catch_up(self, link: Link, shows_estimate: bool) -> None:
        """Gives the referee what it lacks of the checkpoint that has passed last."""
        if self.diagnostics:
            link.publish(self.diagnostics)
        try:
            if self._due and self._due[-1] <= link.elapsed:
                self._due = [count for count in self._due if count > link.elapsed]
                link.state(self.speaker.state([KEYS[measure] for measure in self.message["measures"]]))
            if shows_estimate and self.speaker.has_estimate:
                link.show_estimate(self.speaker.show_estimate())
                if self.speaker.estimate_fault:
                    self.host.warn(f"The estimate of {self.name} is not drawn: {self.speaker.estimate_fault}")
        except Exception as error:
            self.refuse(explain(error))


class Env(BaseEnv):
    """A script's environment. The host owns its randomness, so a seed changes none of its steps."""

    def __init__(self, problem: Problem, options: Message, interface: Interface | None = None) -> None:
        interface = interface or current_run().interface._replace(samples_legally=True)
        super().__init__(problem, options, current_run().open_link(ANY_ACTION), interface)
        library = interface.find_library()
        if library:
            self.spec = library.envs.registration.EnvSpec(
                "Arena-v0", self._make_another, nondeterministic=True, max_episode_steps=problem.step_limit)

    def __reduce__(self) -> Any:
        return new_env, (self._own_class(), self.options, self._interface)

    @staticmethod
    def _own_class() -> type:
        return Env

    @classmethod
    def _make_another(cls, **settings: Any) -> Any:
        return new_env(cls._own_class(), {}, current_run().interface._replace(arrays=True))

    def _begin(self, seed: int | None) -> Any:
        return current_run().reset(self._link)

    def _after_episode(self) -> None:
        current_run().after_episode(self._link)

    def _link_of_copy(self) -> Link:
        return current_run().open_link(ANY_ACTION)

    def _warn(self, text: str) -> None:
        run = current_run()
        if not run.is_secured:
            run.host.warn(f"{run.name}: {text}")


_current: ScoredRun | None = None


def set_run(run: ScoredRun | None) -> None:
    global _current
    _current = run


def current_run() -> ScoredRun:
    if _current is None:
        raise ArenaError("this script is played by the host: arena run paper-fair --agent FILE.py. "
                         'To run it alone, take the environment from arena.environment("gridworld")')
    return _current


def new_env(kind: type, options: Message, interface: Interface) -> Any:
    """One more environment of the run that is being played."""
    return with_base(kind, interface.find_library())(Problem(current_run().message), options, interface)


def make(
    kinds: Sequence[str] = ("tabular",), *, old_step: bool = False, unit_rewards: bool = False, **defaults: Any,
) -> Env:
    """Returns the run's environment. Further keyword arguments declare options, which arrive in env.options."""
    run = current_run()
    run.hear(Request(lambda: Needs(kinds), defaults, is_unedited=False))
    interface = run.interface._replace(
        dialect=OLD_GYM if old_step else run.interface.dialect,
        unit_rewards=run.interface.unit_rewards or unit_rewards,
        samples_legally=True)
    env: Env = new_env(Env, parse_options(defaults, run.options), interface)
    return env


def record(name: str, value: float) -> None:
    """Sets a diagnostic. Its latest value is stored at each checkpoint of a tournament's run, and drawn."""
    if _current is not None:
        _current.diagnostics[name] = float(value)


def recommend(policy: Answer | None = None, q_values: Answer | None = None) -> None:
    """Gives a script's functions for the measures gap and optimism. They take a state's number, as Agent's methods do.

    Arena calls them between episodes. They must change nothing but the generators in the script's variables.
    """
    if _current is not None:
        _current.speaker.functions = {"policy": policy, "qValues": q_values}
