"""Plays runs with a learner's file."""
from __future__ import annotations

import functools

from .._agent import Message, Problem
from .._api.standalone import forget_copies
from .._errors import ArenaError, Declined, Refused, RunOver, explain
from .._imitation.named_env import misfit
from .._loading.sandbox import Sandbox
from .._options import parameters_of, parse_given
from .._runs.env import Interface
from .._runs.link import OWN_ACTIONS, Host, play_episodes
from .._runs.observations import INDEX, VectorObservations
from .._runs.scoring import ScoredRun, set_run
from .description import Description, LearnerFile
from .flags import DeclaredFlags
from .remedies import explain_with_remedy


class Learner:
    """A learner's file in this process, which first loads it in its first run.

    The settings are those of PythonOptions.cs, with what the handshake of another process has found.
    """

    def __init__(self, settings: Message) -> None:
        self.sandbox = Sandbox(settings["file"], settings["found"]["keyedModules"])
        found = self.description = Description.from_message(settings["found"]["description"])
        self._options = found.options(settings["options"])
        self._flags = DeclaredFlags(self._options.flags)
        self._interface = Interface(found.dialect, settings["unitRewards"], found.takes_arrays,
                                    observation=self._options.observation or found.observation,
                                    reads_final_keys=found.reads_final_keys)

    def play(self, message: Message, host: Host) -> Message:
        """Plays a run. Returns nothing if it stands, and otherwise the key failure or declined with the cause."""
        options = self._options
        try:
            if message["kind"] not in self.description.kinds:
                raise Declined(f"its kinds do not include \"{message['kind']}\"")
            if self.description.uses_features(options):
                message = {**message, **host.show_features()}
            run, file = ScoredRun(message, host, self._interface, options.own), self._file
            host.begin(*options.scored)
            self._forbid_leaks(run)
            forget_copies()
            set_run(run)
            with self.sandbox.fresh(message["seed"], options.arguments):
                self._play_to_the_end(run, file)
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

    def _forbid_leaks(self, run: ScoredRun) -> None:
        self.sandbox.files.is_learning = lambda: run.host.episodes_begun() > 0
        self.sandbox.files.on_leak = lambda path: run.is_secured or run.refuse(
            f"the learner reads {path}, which an earlier run wrote while it learned. Each run must start from nothing, "
            "so make the script skip that file, and delete it")

    def _play_to_the_end(self, run: ScoredRun, file: LearnerFile) -> None:
        try:
            if self.description.is_script:
                self._play_script(run)
            else:
                self._play_agent(run, file)
        except RunOver:
            if self.description.is_unedited:
                run.host.note(f"{run.name} is stopped when a run's episodes are over, and the rest of it is not run.")
        except BaseException as error:
            if not run.is_secured or run.refusal is not None:
                raise
            cause = explain(error).splitlines()[0]
            run.host.warn(f"{run.name} failed after its last episode, which does not void the run: {cause}")
        if run.refusal is not None:
            raise Refused(run.refusal)
        run.publish_last()

    def _play_agent(self, run: ScoredRun, file: LearnerFile) -> None:
        kind = file.agent_class(self.sandbox.execute(as_main=False))
        link, problem = run.open_link(OWN_ACTIONS), run.speaker.problem
        problem._fetch_features = link.features
        agent = run.speaker.agent = kind(problem, **parse_given(parameters_of(kind, skipped=1)[0], run.options))
        try:
            play_episodes(agent, link, run.episodes, functools.partial(run.reset, link))
        finally:
            run.is_secured = link.episodes_ended == run.episodes

    def _play_script(self, run: ScoredRun) -> None:
        if self.description.is_unedited:
            run.host.note(f"{run.name} is played so that {run.interface.dialect}.")
        self._note_misfit(run)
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

    def _note_misfit(self, run: ScoredRun) -> None:
        problem, named = Problem(run.message), self.description.named_ranges
        if named and problem.actions and run.interface.observation != INDEX:
            vectors = VectorObservations(problem, run.interface.observation)
            how = misfit(named, vectors.low, vectors.high)
            if how:
                run.host.note(f"{run.name} sees features that lie outside the range of the environment that it names: "
                              f"{how}. If it bins or scales them, it should take their range from observation_space.")

    def _early_end(self, run: ScoredRun) -> str:
        """The host reads the words "--episodes N", and prints the command that would work."""
        played = run.host.episodes_begun()
        problem = run.speaker.problem
        if problem.continuing:
            return f"the script ended after {played} of the run's {problem.step_limit} steps, so train for longer"
        cause = f"the script ended after {played} of the run's {run.episodes} episodes"
        if not played:
            return (f"{cause}. It must step the environment that make gives it, in its own process. "
                    "Give any flags that it needs to train with the option args")
        if not self.description.is_unedited:
            return f"{cause}. Loop over range(env.episodes), or play it with --episodes {played}"
        flag = next((key for key in self._flags.defaults if "episodes" in key.lower()), None)
        longer = f'set args: [--{flag}, "{run.episodes}"]' if flag else "train for longer"
        return f"{cause}, so {longer}, or play it with --episodes {played}"
