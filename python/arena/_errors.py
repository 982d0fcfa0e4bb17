"""The package's exceptions, and how a learner's are worded for its author."""
from __future__ import annotations

import itertools
import os
import traceback

from ._packages import is_standard

PACKAGE_FOLDER = os.path.dirname(os.path.abspath(__file__))

# More frames than these are a library's inner workings or a recursion.
MOST_FRAMES = 12


class ArenaError(RuntimeError):
    """Arena refuses an option, an action or a tournament. The message says why."""


class Interruption(BaseException):
    """Unwinds a learner's code, also where that catches Exception."""


class RunOver(Interruption):
    """A script asks for more than the run's episodes."""


class Refused(Interruption):
    """The learner has done what would make its numbers wrong."""


class Declined(Interruption):
    """The learner cannot play this problem, and the pairing is skipped."""


def explain(error: BaseException) -> str:
    """A line with the cause, then the frames from the first that is the user's."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)
              if not frame.filename.startswith((PACKAGE_FOLDER + os.sep, "<frozen"))]
    frames = list(itertools.dropwhile(lambda frame: is_standard(frame.filename), frames))
    if isinstance(error, (ArenaError, Interruption)):
        lines = [f"{error}\n"]
    else:
        lines = traceback.format_exception_only(type(error), error)
    return "".join(lines[-1:] + traceback.format_list(frames[-MOST_FRAMES:]) + lines[:-1]).rstrip()
