"""Builds the wheel for pip (PEP 517), by having the .NET SDK pack the command."""
from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent

SDK_VERSION = 10

MISSING_SDK = (
    f"error: building Arena needs the .NET {SDK_VERSION} SDK, and {{}}. Install it from "
    "https://dotnet.microsoft.com/download, or install a wheel that was built elsewhere, which needs no .NET."
)


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Writes the wheel into a folder, and returns its name."""
    dotnet = _find_sdk()
    with tempfile.TemporaryDirectory() as packages:
        # A build server would outlive pip, and keep its pipes open.
        command = [dotnet, "pack", "src/Arena.Cli", "--disable-build-servers", "--output", packages]
        if subprocess.call(command, cwd=ROOT) != 0:
            sys.exit("error: dotnet pack failed. Its messages are above.")
        wheel = next(Path(packages).glob("*.whl"), None)
        if wheel is None:
            sys.exit("error: there is no wheel for this system. docs/reference/packages.md lists those that have one.")
        shutil.copy(wheel, wheel_directory)
        return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> NoReturn:
    sys.exit("error: Arena has no source package. Build its wheel, as with pip wheel or python -m build --wheel.")


def _find_sdk() -> str:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        sys.exit(MISSING_SDK.format("there is no dotnet on PATH"))
    listed = subprocess.run([dotnet, "--list-sdks"], capture_output=True, encoding="utf-8", errors="replace").stdout
    versions = [line.split()[0] for line in listed.splitlines() if line[:1].isdigit()]
    if not any(int(version.split(".")[0]) >= SDK_VERSION for version in versions):
        sys.exit(MISSING_SDK.format(f"{dotnet} has {', '.join(versions) or 'no SDK'}"))
    return dotnet
