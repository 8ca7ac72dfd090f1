"""What the two halves of the site share."""

import os
import subprocess
import sys
from pathlib import Path

ASSETS = Path(__file__).with_name("assets")


def run(what: str, folder: Path, *arguments: str) -> None:
    """Run a Python module in `folder`. If it fails, the error ends with what it said."""
    done = subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONUTF8": "1", "NO_COLOR": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        said = done.stdout.replace(f"{folder.resolve()}{os.sep}", "").strip().splitlines()
        raise ValueError("\n".join([f"{what} could not be built, and nothing was changed.", *said[-30:]]))
