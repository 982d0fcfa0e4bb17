"""The commands compare, pack and verify, as functions."""
from __future__ import annotations

import json
import os
from typing import Any, Mapping, NamedTuple

from .._agent import Message
from .._errors import ArenaError
from .command import SOME_RUNS_FAILED, Path, flag_words, run_arena
from .results import Results, report_words, results_in


class Verification(NamedTuple):
    """What arena verify has found."""

    # Whether nothing differs, and how many of the stored runs were played again.
    same: bool
    replayed: int
    stored: int

    # The entries of an archive that have been altered, and each run that differs, with the keys of the JSON.
    altered: list[str]
    differences: list[Message]


def compare(
    *results: Path | Results, out: Path = "results/comparison", labels: Mapping[str, str] | None = None, **flags: Any,
) -> Results:
    """Ranks the entrants of several folders or archives, as arena compare does, and keeps the joined results in out.

    With fail_if_worse=True, it raises ArenaError if a later version of an agent is established to be worse.
    """
    answer = run_arena("compare", *map(_path_of, results), "--json", *report_words(labels, {"out": out, **flags}))
    if answer.exit_code == SOME_RUNS_FAILED:
        raise ArenaError("a later version of an agent is worse than an earlier one")
    return results_in(answer)


def pack(results: Path | Results, file: Path, **flags: Any) -> None:
    """Writes results with their code and models as one archive, as arena pack does."""
    chosen = {"at": results.at} if isinstance(results, Results) else {}
    run_arena("pack", _path_of(results), os.path.abspath(file), *flag_words({**chosen, **flags}))


def verify(results: Path | Results, **flags: Any) -> Verification:
    """Plays stored runs again, as arena verify does. It runs their code. all=True replays every run."""
    chosen = {"at": results.at} if isinstance(results, Results) else {}
    found = json.loads(run_arena("verify", _path_of(results), "--json", *flag_words({**chosen, **flags})).output)
    return Verification._make(found[key] for key in Verification._fields)


def _path_of(results: Path | Results) -> str:
    return results.folder if isinstance(results, Results) else os.fspath(results)
