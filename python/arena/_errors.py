"""The package's exceptions, and how a learner's are worded for its author."""
from __future__ import annotations

import itertools
import os
import sys
import traceback

from ._packages import PACKAGE_FOLDER, is_standard, is_users_path

# More frames than these are a library's inner workings or a recursion.
MAX_FRAMES = 12

IN_ANOTHER_PROCESS = ("another process cannot step an environment of Arena. Step them all in one, as SyncVectorEnv "
                      'does. Outside a tournament, processes may also be started with context="spawn"')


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


def explain(error: BaseException, remedy: str | None = None) -> str:
    """A line with the cause and any remedy, then the frames from the first that is the user's."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)
              if not frame.filename.startswith((PACKAGE_FOLDER + os.sep, "<frozen"))]
    frames = list(itertools.dropwhile(lambda frame: is_standard(frame.filename), frames))
    is_own = isinstance(error, (ArenaError, Interruption))
    lines = [f"{error}\n"] if is_own else traceback.format_exception_only(type(error), error)

    # A syntax error has its indented place before the cause, and any error may have notes after it.
    cause = lines.pop(next((index for index, line in enumerate(lines) if not line.startswith(" ")), 0))
    first, _, rest = cause.partition("\n")
    headline = f"{first.rstrip('.?')}; {remedy}" if remedy else first
    return "".join([headline, "\n", rest, *traceback.format_list(frames[-MAX_FRAMES:]), *lines]).rstrip()


def users_line() -> str:
    """The file and the line of the innermost call that is neither this package's nor a library's."""
    for frame, line in traceback.walk_stack(sys._getframe()):
        if is_users_path(frame.f_code.co_filename):
            return f"{os.path.basename(frame.f_code.co_filename)}, line {line}"
    return "made by a library"
