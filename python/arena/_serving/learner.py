"""Plays runs with a learner's file."""
from __future__ import annotations

import functools
import os

from .._agent import Message, Problem
from .._api.standalone import forget_copies
from .._errors import ArenaError, Declined, Refused, RunOver, explain
from .._loading.sandbox import Sandbox
from .._options import declared_ranges, find_faults, parse_given, types_of
from .._runs.dialects import DIALECTS, GYMNASIUM, OLD_GYM, Dialect
from .._runs.env import Interface
from .._runs.link import OWN_ACTIONS, Host, play_episodes
from .._runs.observations import FEATURES, VECTORS
from .._runs.scoring import ScoredRun, set_run
from .description import DefinesEnvironment, Description, LearnerFile
from .remedies import explain_with_remedy
from .script_options import DeclaredFlags, ScriptOptions

# A learner that imports one of these has NumPy loaded, and is given arrays.
USERS_OF_NUMPY = {"numpy", "gymnasium", "scipy", "pandas", "matplotlib", "torch", "jax"}


class Learner:
    """A learner's file in this process.

    The settings are those of PythonOptions.cs. A worker is told the dialect that an earlier process has found.
    """

    def __init__(self, settings: Message, dialect: str = "") -> None:
        self._flags = DeclaredFlags()
        self.sandbox = Sandbox(settings["file"])
        self._settings = settings
        self._known_dialects = [known for known in DIALECTS if str(known) == dialect]

    def handshake(self) -> Message:
        """The first message of the protocol, with the faults of the options."""
        name = os.path.basename(self.sandbox.path)
        try:
            found = self._description
        except DefinesEnvironment as other_role:
            return {"faults": {"role": str(other_role)}}
        options = self._options_in(self._settings)
        declared = self._flags.defaults if found.is_unedited else found.defaults
        faults = options.faults(name, declared) if found.is_unedited else {
            **options.faults(name, None), **find_faults(name, declared, found.takes_other_options, options.own)}
        return {
            "kinds": list(found.kinds),
            "isScript": found.is_script,
            "usesFeatures": self._uses_features(options),
            "dialect": str(found.dialect),
            "files": sorted(self.sandbox.files.paths),
            "versions": {**self.sandbox.versions(), **({"dialect:": str(found.dialect)} if found.is_unedited else {})},
            "faults": faults,
            "types": types_of(declared),
            **declared_ranges(name, self.sandbox.modules.source_of(self.sandbox.path).tree),
        }

    def play(self, message: Message, host: Host) -> Message:
        """Plays a run. Returns nothing if it stands, and otherwise the key failure or declined with the cause."""
        try:
            if message["kind"] not in self._description.kinds:
                raise Declined(f"its kinds do not include \"{message['kind']}\"")
            options = self._options_in(message["learner"])
            if self._uses_features(options):
                message = {**message, **host.show_features()}
            run = ScoredRun(message, host, self._interface(message["learner"], options), options.own)
            host.begin(options.scores_one_environment, options.scored_environment)
            self._forbid_leaks(run)
            forget_copies()
            set_run(run)
            with self.sandbox.fresh(message["seed"], options.arguments):
                self._play_to_the_end(run)
            return {}
        except Declined as declined:
            return {"declined": str(declined)}
        except BaseException as error:
            return {"failure": explain_with_remedy(error)}
        finally:
            set_run(None)

    @functools.cached_property
    def _file(self) -> LearnerFile:
        return LearnerFile(self.sandbox)

    @functools.cached_property
    def _description(self) -> Description:
        chosen = _chosen_dialect(self._settings)
        options = ScriptOptions(self._settings["options"], takes_flags=not self._file.uses_arena)
        return self._file.describe(options, [chosen] if chosen else self._known_dialects or DIALECTS)

    def _options_in(self, settings: Message) -> ScriptOptions:
        found = self._description
        if not found.is_script:
            return ScriptOptions(settings["options"], own_keys=settings["options"])
        return ScriptOptions(settings["options"], own_keys=found.defaults, takes_flags=found.is_unedited)

    def _uses_features(self, options: ScriptOptions) -> bool:
        return (options.observation or self._description.observation) in (FEATURES, VECTORS)

    def _interface(self, settings: Message, options: ScriptOptions) -> Interface:
        found = self._description
        return Interface(
            _chosen_dialect(settings) or found.dialect,
            settings["unitRewards"],
            arrays=found.had_numpy or not USERS_OF_NUMPY.isdisjoint(self.sandbox.modules.imported_names),
            observation=options.observation or found.observation)

    def _forbid_leaks(self, run: ScoredRun) -> None:
        self.sandbox.files.is_learning = lambda: run.host.episodes_begun() > 0
        self.sandbox.files.on_leak = lambda path: run.is_secured or run.refuse(
            f"the learner reads {path}, which an earlier run wrote while it learned. Each run must start from nothing, "
            "so make the script skip that file, and delete it")

    def _play_to_the_end(self, run: ScoredRun) -> None:
        try:
            if self._description.is_script:
                self._play_script(run)
            else:
                self._play_agent(run)
        except RunOver:
            if self._description.is_unedited:
                run.host.note(f"{run.name} is stopped when a run's episodes are over, and the rest of it is not run.")
        except BaseException as error:
            if not run.is_secured:
                raise
            cause = explain(error).splitlines()[0]
            run.host.warn(f"{run.name} failed after its last episode, which does not void the run: {cause}")
        if run.refusal is not None:
            raise Refused(run.refusal)
        if run.diagnostics:
            run.publish_last()

    def _play_agent(self, run: ScoredRun) -> None:
        kind = self._file.agent_class(self.sandbox.execute(as_main=False))
        link, problem = run.host.open_link(OWN_ACTIONS), Problem(run.message)
        problem._fetch_features = link.features
        agent = kind(problem, **parse_given(self._description.defaults, run.options))
        try:
            play_episodes(agent, link, run.episodes, run.diagnostics)
        finally:
            run.is_secured = link.episodes_ended == run.episodes

    def _play_script(self, run: ScoredRun) -> None:
        if self._description.is_unedited:
            run.host.note(f"{run.name} is played so that {run.interface.dialect}.")
        left_out = self.sandbox.modules.source_of(self.sandbox.path).left_out
        if left_out:
            run.host.note(f"{run.name} is played without its shell lines and magics: {'; '.join(left_out)}")
        try:
            self.sandbox.execute(as_main=True)
        except SystemExit as stop:
            if stop.code:
                raise
        if run.refusal is None and not run.host.try_finish():
            raise ArenaError(self._early_end(run))

    def _early_end(self, run: ScoredRun) -> str:
        """The host reads the words "--episodes N", and prints the command that would work."""
        played = run.host.episodes_begun()
        cause = f"the script ended after {played} of the run's {run.episodes} episodes"
        if not played:
            return (f"{cause}. It must step the environment that make gives it, in its own process. "
                    "Give any flags that it needs to train with the option args")
        if not self._description.is_unedited:
            return f"{cause}. Loop over range(env.episodes), or play it with --episodes {played}"
        flag = next((key for key in self._flags.defaults if "episodes" in key.lower()), None)
        longer = f'set args: [--{flag}, "{run.episodes}"]' if flag else "train for longer"
        return f"{cause}, so {longer}, or play it with --episodes {played}"


def _chosen_dialect(settings: Message) -> Dialect | None:
    return {None: None, True: OLD_GYM, False: GYMNASIUM}[settings["oldStep"]]
