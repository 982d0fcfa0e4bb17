"""Finds out what a learner's file is, by loading it."""
from __future__ import annotations

import ast
import contextlib
import inspect
import os
from types import ModuleType
from typing import Any, Callable, Mapping, NamedTuple, Sequence

from .._agent import Agent, Message
from .._errors import ArenaError
from .._imitation.stand_in import CONSTRUCTS_ITS_OWN
from .._imitation.takeover import replace_makers, take_over
from .._imitation.vectors import FINAL_KEYS
from .._loading.sandbox import Sandbox, most_derived
from .._loading.shadow import NewFolders, shadowed_writes
from .._options import parameters_of
from .._plant import Plant
from .._runs.dialects import GYMNASIUM, Dialect
from .._runs.env import Interface
from .._runs.kinds import KINDS, for_kind
from .._runs.observations import FEATURES, VECTORS
from .._runs.scoring import Env, current_run
from .._spaces import find_gymnasium
from .script_options import ScriptOptions
from .trial import EPISODE_STEPS, TRIAL_CALLS, Trial

NO_LEARNER = ("the file has no subclass of arena.Agent, and as it is run it calls no make of arena, gymnasium or gym. "
              "Name the file that trains, and give any flags that it needs with the option args. "
              "A file that speaks the protocol itself is entered as command: [python3, FILE]")

# A script that imports one of these has NumPy loaded, and is given arrays.
USERS_OF_NUMPY = {"numpy", "gymnasium", "scipy", "pandas", "matplotlib", "torch", "jax"}


class DefinesEnvironment(ArenaError):
    """The file is no learner's."""


class Description(NamedTuple):
    """What a file is: a script, or one that defines an agent. The processes that play its runs are sent this."""

    is_script: bool
    kinds: Sequence[str]
    option_names: Sequence[str]

    # What it sees unless its options say otherwise. For an agent, any but "" means that it uses features.
    observation: str = ""

    # The rest is for scripts. The first is whether it was written for Gym or Gymnasium.
    is_unedited: bool = False
    takes_arrays: bool = False
    dialect: Dialect = GYMNASIUM
    reads_final_keys: bool = False

    # Those of the vectors of the environment that it names.
    named_ranges: Sequence[Sequence[float]] = ()

    def options(self, given: Mapping[str, str]) -> ScriptOptions:
        if not self.is_script:
            return ScriptOptions(given, own_keys=given)
        return ScriptOptions(given, own_keys=self.option_names, takes_flags=self.is_unedited)

    def uses_features(self, options: ScriptOptions) -> bool:
        return (options.observation or self.observation) in (FEATURES, VECTORS)

    @staticmethod
    def from_message(message: Message) -> Description:
        found = Description(**message)
        return found._replace(dialect=Dialect(*found.dialect))


class LearnerFile:
    """A file that is loaded to see what it is. A script is stopped within a few steps, and changes no file."""

    def __init__(self, sandbox: Sandbox) -> None:
        self._sandbox = sandbox
        self._folders = NewFolders()

        # Once it is described: the default of each option, and whether it takes any others.
        self.defaults: Message = {}
        self.takes_other_options = False
        self.names = _names_in(sandbox.modules.source_of(sandbox.path).tree)

        # In a file that gets its run from this package, gymnasium.make keeps its own meaning.
        self.uses_arena = bool({"arena.make", "arena.Agent"} & self.names)
        if not self.uses_arena:
            take_over(sandbox.modules.after_import, sandbox.modules.stand_ins)
            sandbox.modules.after_import.update(dict.fromkeys(("gym", "gymnasium"), _take_over_and_count_resets))

    def describe(self, options: ScriptOptions, dialects: Sequence[Dialect]) -> Description:
        """Of several dialects, it takes the first in which the script works, or else that in which it gets furthest."""
        reached: dict[Dialect, int] = {}
        for dialect in dialects:
            trial = Trial(Interface(dialect, observation=options.observation), TRIAL_CALLS if len(dialects) > 1 else 0)
            trial.message["horizon"] = EPISODE_STEPS if "env.horizon" in self.names else 0
            try:
                found = self._load(trial, options.arguments)
            except (Exception, SystemExit):
                cannot_start = trial.request is None or not trial.calls and not trial.request.is_unedited
                if cannot_start and not self._folders.may_be_at_fault:
                    raise
                reached[dialect] = trial.calls
            else:
                return found or self._of_script(trial, dialect)
        if self._folders.may_be_at_fault:
            self._folders.are_real = True
            return self.describe(options, dialects)
        return self._of_script(trial, max(reached, key=reached.__getitem__))

    def agent_class(self, module: ModuleType) -> Any:
        """The agent that the file defines or, unless it is a script, the one that it imports."""
        found = [item for item in vars(module).values()
                 if inspect.isclass(item) and issubclass(item, Agent) and item is not Agent]
        own = [item for item in found if item.__module__ == module.__name__]
        leaves = most_derived(own if own or "make" in self.names else found)
        if len(leaves) > 1:
            raise ArenaError("the file has several agents: keep one in each file")
        return leaves.pop() if leaves else None

    def _load(self, trial: Trial, arguments: list[str]) -> Description | None:
        """Returns an agent's description, or None for a script."""
        sandbox = self._sandbox
        shadow = contextlib.nullcontext() if "arena.Agent" in self.names else shadowed_writes(sandbox, self._folders)
        with shadow, sandbox.fresh(seed=0, arguments=arguments):
            with trial.running():
                kind = self.agent_class(sandbox.execute(as_main=False))
                if kind is not None:
                    for name in kind.kinds:
                        for_kind(KINDS, name)
                    self.defaults, self.takes_other_options = parameters_of(kind, skipped=1)
                    return Description(False, [*kind.kinds], [*self.defaults], FEATURES if kind.uses_features else "")
                if trial.request is None and "__name__" in self.names:
                    sandbox.execute(as_main=True)
            if trial.request is None:
                raise self._no_learner(trial)
            if not trial.request.is_unedited:
                # Its environments will need Gymnasium, so that is loaded now, and enters the versions.
                find_gymnasium()
        return None

    def _of_script(self, trial: Trial, dialect: Dialect) -> Description:
        assert trial.request is not None
        self.defaults = trial.request.defaults
        needs, trees = trial.needs, [source.tree for source in self._sandbox.modules.sources.values()]
        return Description(
            is_script=True, kinds=[*needs.kinds], option_names=[*self.defaults], observation=needs.observation,
            is_unedited=trial.request.is_unedited, dialect=dialect, named_ranges=needs.ranges,
            reads_final_keys=any(FINAL_KEYS & _constants_in(tree) for tree in trees),
            takes_arrays=trial.had_numpy or not USERS_OF_NUMPY.isdisjoint(self._sandbox.modules.imported_names))

    def _no_learner(self, trial: Trial) -> ArenaError:
        module = self._sandbox.executed
        if any(item.__module__ == module.__name__ for item in environment_classes(module)) or (
                environment_classes(module) and not trial.own_resets):
            return DefinesEnvironment(
                f"{os.path.basename(self._sandbox.path)} defines an environment, so list it under environments. "
                "To play as a learner, it must take its environment from gymnasium.make.")
        return ArenaError(CONSTRUCTS_ITS_OWN if trial.own_resets else NO_LEARNER)


def environment_classes(module: ModuleType) -> list[Any]:
    """The plants, and the classes with reset and step, that a file defines, or else those that it imports."""
    found = [item for item in vars(module).values()
             if inspect.isclass(item) and item is not Plant
             and (issubclass(item, Plant) or hasattr(item, "reset") and hasattr(item, "step"))]
    return [item for item in found if item.__module__ == module.__name__] or found


def _take_over_and_count_resets(library: Any) -> None:
    """An environment that a script constructs itself calls the reset of its base class."""
    replace_makers(library)
    reset: Callable[..., Any] = library.Env.reset

    def counted_reset(env: Any, *arguments: Any, **settings: Any) -> Any:
        run = current_run()
        if isinstance(run, Trial) and not isinstance(env, Env):
            run.count_own_reset()
        return reset(env, *arguments, **settings)

    library.Env.reset = counted_reset


def _constants_in(tree: ast.Module) -> set[Any]:
    return {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}


def _names_in(tree: ast.Module) -> set[str]:
    """The attributes and imported names in a file, each alone and after what it belongs to, and __name__ if used."""
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            names |= {node.attr, f"{getattr(node.value, 'id', '')}.{node.attr}"}
        elif isinstance(node, ast.ImportFrom):
            names |= {name for alias in node.names for name in (alias.name, f"{node.module}.{alias.name}")}
        elif isinstance(node, ast.Name) and node.id == "__name__":
            names.add(node.id)
    return names
