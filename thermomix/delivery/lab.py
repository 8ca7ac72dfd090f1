"""Starting JupyterLab on a working copy."""

import os
import subprocess
import sys
from pathlib import Path

FIRST_LESSON = "notebooks/00_start_here.ipynb"
DEFAULT_FOLDER = "thermomix-work"
SWITCHES = ("--no-browser", "--allow-root", "--debug", "--autoreload", "--expose-app-in-browser", "-y")


def split_arguments(arguments: list[str]) -> tuple[Path, list[str]]:
    """Tell DIR from JupyterLab's options and their values, as in `--port 8890 DIR`."""
    for i, word in enumerate(arguments):
        before = arguments[i - 1] if i else ""
        is_value = before.startswith("-") and "=" not in before and before not in SWITCHES
        if not word.startswith("-") and not is_value:
            return Path(word).expanduser(), arguments[:i] + arguments[i + 1 :]
    return Path(os.environ.get("THERMOMIX_WORK") or DEFAULT_FOLDER), arguments


def lab_command(folder: Path, options: list[str]) -> list[str]:
    """Lab on loopback, with its own token, showing the first lesson. The user's options win."""
    defaults = {
        ("--ServerApp.root_dir", "--notebook-dir"): str(folder.resolve()),
        ("--ServerApp.ip", "--ip"): "127.0.0.1",
        ("--LabApp.default_url",): f"/lab/tree/{FIRST_LESSON}",
        ("--ServerApp.kernel_websocket_connection_class",): "thermomix.delivery.connection.PromptConnection",
    }
    chosen = {option.partition("=")[0] for option in options}
    ours = [f"{names[0]}={value}" for names, value in defaults.items() if chosen.isdisjoint(names)]
    return [sys.executable, "-m", "jupyterlab", *ours, *options]


def launch(folder: Path, options: list[str]) -> int:
    command = lab_command(folder, options)
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)
