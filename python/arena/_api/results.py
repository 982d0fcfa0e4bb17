"""One tournament's results, as pandas tables and as a notebook's display."""
from __future__ import annotations

import base64
import glob
import importlib
import json
import os
import tempfile
import warnings
from typing import Any, Mapping

from .._agent import Message
from .command import Answer, Path, flag_words, run_arena

# A suite has a figure for each family, which its report shows better than a cell.
MAX_FIGURES = 4
IMAGE = '<img width="420" alt="A figure of the report" src="data:image/svg+xml;base64,{}">'


class Results:
    """The tournament of a folder or an archive that arena history numbers `at`; by default the latest now."""

    def __init__(self, folder: Path, at: int | None = None) -> None:
        chosen = [] if at is None else [f"--at={at}"]
        self._take(run_arena("report", os.path.abspath(folder), "--json", *chosen, is_quiet=True))

    def pairings(self) -> Any:
        """A DataFrame with a row for each agent in each environment: its statistics and its rank."""
        ranks = {(rank["environment"], rank["agent"]): rank for rank in self.summary["ranks"]}
        rows = [{**row, **ranks.get((row["environment"], row["agent"]), {})} for row in self.summary["pairings"]]
        return self._with_settings(_pandas().json_normalize(rows, sep="_"))

    def runs(self) -> Any:
        """A DataFrame with a row for each run."""
        return self._export()

    def curves(self) -> Any:
        """A DataFrame with a row for each checkpoint of each run."""
        return self._export("--curves")

    def report(self, out: Path, *, labels: Mapping[str, str] | None = None, **flags: Any) -> str:
        """Writes the report and the figures into a folder, and returns the path of the page.

        Any other keyword is a flag of arena report, as in agents=["a", "b"], y_range=(0, 500) or no_titles=True.
        """
        words = report_words(labels, {"at": self.at, "out": out, **flags})
        return run_arena("report", self.folder, *words, is_quiet=True).told["report"]

    def __repr__(self) -> str:
        call = f"arena.Results({self.folder!r}, at={self.at})"
        return call if self.summary["finished"] else f"{call}  # {self._notice()}"

    def _repr_html_(self) -> str:
        """The leaderboard with its verdict, and the figures of regret."""
        with tempfile.TemporaryDirectory() as folder:
            run_arena("report", self.folder, f"--at={self.at}", f"--out={folder}", is_quiet=True)
            figures = os.path.join(glob.escape(folder), "figures")
            curves = [*glob.glob(os.path.join(figures, "regret*.svg")), *glob.glob(os.path.join(figures, "cost*.svg"))]
            paths = [*glob.glob(os.path.join(figures, "profile.svg")), *sorted(curves)][:MAX_FIGURES]
            images = [base64.b64encode(_read(path)).decode() for path in paths]
            leaderboard = _read(os.path.join(folder, "figures", "leaderboard.html")).decode()

        # Jupyter would set a name between two dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{leaderboard}</div>' + "".join(map(IMAGE.format, images))

    def _take(self, answer: Answer) -> None:
        # The results folder, and the tournament's number in its history.
        self.folder = answer.told["folder"]
        self.at = int(answer.told["number"])

        # What arena report --json prints.
        self.summary: Message = json.loads(answer.output)
        if not self.summary["finished"]:
            warnings.warn(self._notice(), stacklevel=3)

    def _notice(self) -> str:
        return f"Unfinished tournament: {self.summary['playedRuns']:,} of {self.summary['plannedRuns']:,} runs played"

    def _export(self, *flags: str) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "table.csv")
            run_arena("export", self.folder, path, f"--at={self.at}", *flags, is_quiet=True)
            table = _pandas().read_csv(path, dtype={"environment": str, "agent": str}, keep_default_na=False,
                                       na_values=[""], float_precision="round_trip")

        # The file guards names that a spreadsheet would take for formulas.
        for column in ("environment", "agent"):
            names = {pairing[column] for pairing in self.summary["pairings"]}
            table[column] = table[column].map(lambda name: name if name in names else name[1:])
        return self._with_settings(table)

    def _with_settings(self, table: Any) -> Any:
        """A column for each option of a grid. One whose name is taken has its role before that."""
        for role in ("agent", "environment"):
            grids = {setting["name"]: setting["grid"] for setting in self.summary.get("settings", ())
                     if setting["role"] == role}
            for key in dict.fromkeys(key for grid in grids.values() for key in grid):
                table[f"{role}_{key}" if key in table else key] = [grids.get(name, {}).get(key) for name in table[role]]
        return table


def report_words(labels: Mapping[str, str] | None, flags: Message) -> list[str]:
    """A range may be a pair, either end of which may be None."""
    ranges = {key: ":".join("" if end is None else str(end) for end in value)
              for key, value in flags.items() if key.endswith("_range") and isinstance(value, (tuple, list))}
    return flag_words({"label": labels, **flags, **ranges})


def results_in(answer: Answer) -> Results:
    """Those that a command has just printed."""
    results = object.__new__(Results)
    results._take(answer)
    return results


def _read(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def _pandas() -> Any:
    return importlib.import_module("pandas")
