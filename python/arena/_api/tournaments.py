"""The commands run, tune and solve, as functions."""
from __future__ import annotations

import contextlib
import hashlib
import json
import os
from typing import Any, Iterator, Mapping, NamedTuple, Sequence

from .._agent import Message
from .._cells.files import CellFiles
from .._cells.models import is_arrays
from .._plant import KEYS
from .command import Path, flag_words, plain, run_arena
from .results import Results, results_in
from .standalone import temporary_files


class Tuned(NamedTuple):
    """What arena tune has found."""

    # The agent as it was given, and its best options.
    use: Any
    options: Message

    # Each setting that was tried, best first, with the keys with, regret and fault.
    trials: list[Message]

    @property
    def entry(self) -> Message:
        """For the agents of a tournament."""
        return {"use": self.use, "with": self.options}


class Solution(NamedTuple):
    """What arena solve has found. Each dict has an entry for each state, by its name."""

    # The optimal cost from the start, and the proved bound on the relative error of all values.
    start_value: float
    error_bound: float

    # A state's optimal cost, an optimal action, and the Q of each of its actions.
    values: dict[str, float]
    policy: dict[str, str]
    q: dict[str, list[float]]

    # The paper's conditions, for a positive system.
    theory: Message | None


def run(tournament: Path | Mapping[str, Any], *, agents: Sequence[Any] = (), **flags: Any) -> Results:
    """Plays a preset, a tournament file, or a dict with a file's keys, as arena run does.

    Each of agents is an --agent, and any other keyword is a flag, as in runs=10, fresh=True or step_timeout=60. An
    agent's class, an environment's class or function, and an id that is registered here may stand for a file.
    """
    cells = _cell_files(flags)
    words = flag_words({"agent": [cells.agent(agent) for agent in _listed(agents)], **flags})
    with _as_file(tournament, cells) as file:
        return results_in(run_arena("run", file, "--json", *words))


def tune(
    tournament: Path | Mapping[str, Any], agent: Any, *, ranges: Mapping[str, Any] | None = None, **flags: Any,
) -> Tuned:
    """Searches an agent's options, as arena tune does.

    A range is text such as "0.01:1:log", a tuple such as (0.01, 1, "log"), or a list of choices.
    """
    cells = _cell_files(flags)
    texts = {key: (":" if isinstance(span, tuple) else ",").join(map(str, _listed(plain(span))))
             for key, span in (ranges or {}).items()}
    words = flag_words({"agent": cells.agent(agent), "range": texts, **flags})
    with _as_file(tournament, cells) as file:
        found = json.loads(run_arena("tune", file, "--json", *words).output)
    return Tuned(agent if callable(agent) else found["use"], found["with"], found["trials"])


def solve(model: Any = None, *, options: Mapping[str, Any] | None = None, **flags: Any) -> Solution:
    """Solves a model file, an environment with its options, or arrays, as arena solve does.

    The arrays are a plant's A, B, E, blocks, s, r and x0, or an MDP's P and R, as keywords or in a dict. Any other
    keyword is a flag, as in goal="done", discount=0.9 or constant={"p": 0.7}.
    """
    if model is None:
        model = {key: flags.pop(key) for key in (*KEYS, "P", "R", "kind") if key in flags}
    is_file = is_arrays(model) or os.path.splitext(model)[1]
    named = temporary_files().model(model) if is_file else os.fspath(model)
    given = {key: json.dumps(value) for key, value in plain(options or {}).items()}
    found = json.loads(run_arena("solve", named, "--json", *flag_words({"with": given, **flags})).output)
    states = {state["state"]: state for state in found["states"]}
    return Solution(
        float(found["startValue"]), float(found["errorBound"]),
        values={name: float(state["value"]) for name, state in states.items()},
        policy={name: state["action"] for name, state in states.items()},
        q={name: [float(q) for q in state["q"]] for name, state in states.items()},
        theory=found["theory"])


def _cell_files(flags: Message) -> CellFiles:
    """They are kept with the results, so that arena replay finds them."""
    return CellFiles(os.path.join(flags.get("out") or "results", ".cells"))


def _listed(value: Any) -> list[Any]:
    is_single = isinstance(value, (str, Mapping, type)) or not hasattr(value, "__iter__")
    return [value] if is_single else list(value)


def _with_files(tournament: Mapping[str, Any], cells: CellFiles) -> Message:
    found: Message = {"name": "tournament", **tournament}
    if "agents" in found:
        found["agents"] = [{**entry, "use": cells.agent(entry["use"])} if isinstance(entry, Mapping) and "use" in entry
                           else cells.agent(entry) for entry in _listed(found["agents"])]
    if "environments" in found:
        found["environments"] = [cells.environment(entry if isinstance(entry, Mapping) else {"use": entry})
                                 for entry in _listed(found["environments"])]
    return found


@contextlib.contextmanager
def _as_file(tournament: Path | Mapping[str, Any], cells: CellFiles) -> Iterator[str]:
    """A tournament's paths are from its file's folder, so a dict is written to the current one.

    The file is named after its content, so that equal calls are one command in the history.
    """
    if not isinstance(tournament, Mapping):
        yield os.fspath(tournament)
        return
    text = json.dumps(plain(_with_files(tournament, cells)), ensure_ascii=False).encode()
    name = f".arena-{hashlib.sha256(text).hexdigest()[:12]}.yaml"
    try:
        with open(name, "wb") as file:
            file.write(text)
        yield name
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(name)
