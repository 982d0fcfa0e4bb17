"""What notebooks use of IPython and Jupyter, of which a tournament has neither."""
from __future__ import annotations

from typing import Any


class Inert:
    """Stands for IPython's displays and its shell, of which a tournament has none."""

    def __call__(self, *arguments: Any, **settings: Any) -> Inert:
        return self

    def __getattr__(self, name: str) -> Inert:
        if name.startswith("__"):
            raise AttributeError(name)
        return self


# What a notebook's code can use with no import.
BUILT_IN = {"display": Inert(), "get_ipython": Inert()}


def build_ipython() -> dict[str, dict[str, Any]]:
    """The variables of each module of a stand-in for IPython. Libraries ask it whether a shell is running."""
    displays = {"__getattr__": Inert().__getattr__}
    return {"IPython": {"get_ipython": lambda: None, "version_info": (8, 24, 0)}, "IPython.core": {},
            "IPython.display": displays, "IPython.core.display": displays}


def use_plain_progress(notebook: Any) -> None:
    """The bars of tqdm.notebook need a browser."""
    notebook.tqdm = notebook.tqdm_notebook = notebook.std_tqdm
