"""The released commits, which the tests keep working and the benchmarks time beside this one."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from popmodels.io.locations import ROOT

RELEASES = ("e98e469", "d842166")
FIRST, LATEST = RELEASES[0], RELEASES[-1]


@contextmanager
def unpacked(commit: str) -> Iterator[Path | None]:
    """A temporary folder with the commit's files, or None if git's history lacks the commit."""
    command = ["git", "-C", str(ROOT), "archive", commit]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        archive = None
    if archive is None:
        yield None
        return
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-xC", folder], input=archive, check=True)
        yield Path(folder)


def python_in(checkout: Path, *arguments: str | Path) -> str:
    """What Python prints when it runs in a checkout, with that checkout's `popmodels`."""
    own_package = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, *map(str, arguments)]
    run = subprocess.run(
        command, cwd=checkout, env=own_package, capture_output=True, encoding="utf-8"
    )
    if run.returncode:
        raise RuntimeError(f"Python failed in {checkout}:\n{run.stdout[-2000:]}{run.stderr}")
    return run.stdout
