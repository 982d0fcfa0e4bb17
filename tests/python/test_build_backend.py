import os
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGING = Path(__file__).resolve().parents[2] / "packaging"


@pytest.mark.skipif(sys.platform == "win32", reason="The stand-in for dotnet is a shell script.")
@pytest.mark.parametrize("sdks, cause", [(None, "no dotnet on PATH"), ("", "no SDK"), ("8.0.100 [/x]", "has 8.0.100")])
def test_without_the_sdk_a_build_says_what_is_missing(tmp_path, sdks, cause):
    if sdks is not None:
        (tmp_path / "dotnet").write_text(f"#!/bin/sh\necho '{sdks}'\n")
        (tmp_path / "dotnet").chmod(0o755)
    ended = subprocess.run([sys.executable, "-B", "-c", "import build_backend; build_backend.build_wheel('.')"],
                           cwd=PACKAGING, env={**os.environ, "PATH": str(tmp_path)}, capture_output=True, text=True)
    assert ended.returncode == 1
    assert ended.stderr.startswith("error: building Arena needs the .NET 10 SDK")
    assert cause in ended.stderr
