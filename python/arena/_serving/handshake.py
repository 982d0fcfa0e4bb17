"""Tells the host what a learner's file is. Loading it for that leaves traces, so this process plays no run."""
from __future__ import annotations

import os

from .._agent import Message
from .._loading.files import hash_of
from .._loading.sandbox import Sandbox
from .._options import declared_ranges, find_faults, texts_of, types_of
from .._runs.dialects import DIALECTS, GYMNASIUM, OLD_GYM
from .description import DefinesEnvironment, LearnerFile
from .flags import DeclaredFlags
from .script_options import ScriptOptions

DIALECTS_BY_OLD_STEP = {None: DIALECTS, True: (OLD_GYM,), False: (GYMNASIUM,)}


def handshake(settings: Message) -> Message:
    """The first message of the protocol, with the faults of the options. The settings are those of PythonOptions.cs."""
    sandbox = Sandbox(settings["file"])
    name, file = os.path.basename(sandbox.path), LearnerFile(sandbox)
    options = ScriptOptions(settings["options"], takes_flags=not file.uses_arena)
    flags = DeclaredFlags(options.flags)
    try:
        found = file.describe(options, DIALECTS_BY_OLD_STEP[settings["oldStep"]])
    except DefinesEnvironment as other_role:
        return {"faults": {"role": str(other_role)}}
    options = found.options(settings["options"])
    declared = flags.defaults if found.is_unedited else file.defaults
    faults = options.faults(name, declared, flags.variables) if found.is_unedited else {
        **options.faults(name, None), **find_faults(name, declared, file.takes_other_options, options.own)}

    # The value of a variable must not travel with the results.
    variables = sandbox.versions().values()
    defaults = {key: "from a variable" if hash_of(text.encode(errors="replace")) in variables else text
                for key, text in texts_of(declared).items()}
    return {
        "kinds": found.kinds,
        "isScript": found.is_script,
        "usesFeatures": found.uses_features(options),
        "files": sorted(sandbox.files.paths),
        "versions": {**sandbox.versions(), **({"dialect:": str(found.dialect)} if found.is_unedited else {})},
        "faults": faults,
        "types": types_of(declared),
        "defaults": defaults,
        "found": {"description": found._asdict(), "keyedModules": list(sandbox.loaded)},
        **declared_ranges(name, sandbox.modules.source_of(sandbox.path).tree),
    }
