"""Uses the library packages from one feed: runs a program here, and publishes it for Windows and macOS.

Usage: python .ci/try-libraries.py [FOLDER], where FOLDER holds the packages and is by default artifacts.
"""
from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Arena.Reporting" Version="{version}" />
  </ItemGroup>
</Project>
"""

# Its workers need the linear solver, and its store needs SQLite. Both are native code.
TOURNAMENT = "{runs: 2, episodes: 3, environments: [positive], agents: [{use: adaptive, with: {solver: lp}}]}"

PROGRAM = """
var folder = Arena.Tournaments.Tournament.Run("lp.yaml", new());
return Arena.Reporting.TournamentResults.Read(folder)[0].Regret?.Mean > 0 ? 0 : 1;
"""

# For each system: files that it must get, and the pattern of the other systems' files.
SYSTEMS = {
    "win-x64": (["google-ortools-native.dll", "e_sqlite3.dll"], r"\.(so|dylib)\b"),
    "osx-arm64": (["google-ortools-native.dylib", "libe_sqlite3.dylib"], r"\.so\b|native\.dll"),
}


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def is_portable(name: str, content: bytes) -> bool:
    """A .NET library for any processor names the 386 as its machine, four bytes into its PE header."""
    if not name.endswith(".dll"):
        return not re.search(r"\.(so|dylib)\b", name)
    header = int.from_bytes(content[0x3C:0x40], "little")
    return int.from_bytes(content[header + 4:header + 6], "little") == 0x14C


def check_packages(feed: Path) -> None:
    for package in feed.glob("Arena.*.nupkg"):
        with zipfile.ZipFile(package) as archive:
            require("README.md" in archive.namelist(), f"{package.name} has no readme")
            native = [name for name in archive.namelist() if not is_portable(name, archive.read(name))]
        require(not native or "Arena.Cli." in package.name, f"{package.name} holds code for one system: {native}")


def dotnet(folder: Path, *arguments: str) -> None:
    """Packages are restored within the folder, or an earlier build of the same version would be used."""
    print("dotnet", *arguments, flush=True)
    variables = {**os.environ, "NUGET_PACKAGES": str(folder.parent / "packages")}
    ended = subprocess.run(["dotnet", *arguments], cwd=folder, env=variables, capture_output=True, encoding="utf-8")
    require(ended.returncode == 0, f"it exited with {ended.returncode}:\n{ended.stdout}{ended.stderr}")


def check_published(folder: Path, system: str) -> None:
    published = folder.parent / system
    dotnet(folder, "publish", "--runtime", system, "--output", str(published))
    names = {file.name for file in published.rglob("*")}
    needed, foreign = SYSTEMS[system]
    require(names.issuperset([*needed, "Arena.Solvers.OrTools.dll"]), f"the program for {system} lacks one of {needed}")
    strays = sorted(name for name in names if re.search(foreign, name))
    require(not strays, f"the program for {system} holds {strays}")


def main(packages: str = "artifacts") -> None:
    feed = Path(packages).resolve()
    found = list(feed.glob("Arena.Reporting.*.nupkg"))
    require(len(found) == 1, f"{feed} holds {len(found)} versions of Arena.Reporting. It must hold one.")
    check_packages(feed)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "Consumer"
        folder.mkdir()
        (folder / "Consumer.csproj").write_text(PROJECT.format(feed=feed, version=found[0].stem.split(".", 2)[2]))
        (folder / "Program.cs").write_text(PROGRAM)
        (folder / "lp.yaml").write_text(TOURNAMENT)
        dotnet(folder, "run")
        for system in SYSTEMS:
            check_published(folder, system)
    print("The libraries work.")


if __name__ == "__main__":
    main(*sys.argv[1:])
