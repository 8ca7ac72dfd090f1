"""JupyterLite, with Python and every package served from the site itself."""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

import nbformat
from jupyter_core.paths import jupyter_path

from thermomix.delivery.site import pyodide, sources, wheels
from thermomix.delivery.site.tools import ASSETS, run
from thermomix.files import write_atomically

FOLDER = "run"  # browsers keep a student's work under this address, so it must never change
PYTHON = f"pyodide-{pyodide.VERSION}"
KERNEL = "@jupyterlite/pyodide-kernel-extension"
EXTENSIONS = (KERNEL, "@jupyter-widgets/jupyterlab-manager")
KERNELSPEC = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
ON_REQUEST = ("fonttools", "pytz")  # for PDF figures and old time zones; they load when a cell imports them
SETTINGS = {
    # companion.js saves each edit at once, and nothing else.
    "@jupyterlab/docmanager-extension:plugin": {"autosave": False},
}
DISABLED = [
    "@jupyter-notebook/application-extension:tree-updater",  # its addresses do not survive a reload
    "@jupyter-notebook/notebook-extension:checkpoints",  # its "Last Checkpoint" reads as the last save
    "@jupyter-notebook/notebook-extension:scroll-output",  # it would put the workbench in a box
    "@jupyter-notebook/notebook-extension:tab-icon",  # JupyterLite lacks its icons
    "@jupyter-notebook/notebook-extension:trusted",  # "Not Trusted" alarms, and running the cells cures it
]


def address(notebook: str) -> str:
    """Where a notebook runs, from the root of the site."""
    return f"{FOLDER}/notebooks/index.html?path={notebook}"


def build(out: Path, scratch: Path, distribution: Path) -> list[Path]:
    """Build JupyterLite in `out`, and return the wheels that it serves."""
    _write_contents(scratch / "files")
    lock = _write_python(scratch / PYTHON, distribution)
    options = {
        "apps": ["notebooks", "tree", "edit"],
        "federated_extensions": [*map(_extension, EXTENSIONS), str(ASSETS / "companion")],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}), "utf-8")
    (scratch / "jupyter-lite.json").write_text(json.dumps(_page_config(lock)), "utf-8")
    run("JupyterLite", scratch, "jupyterlite_core", "build", "--lite-dir=.", "--output-dir=_output")
    shutil.move(scratch / "_output", out)
    shutil.move(scratch / PYTHON, out / PYTHON)
    return sorted(out.rglob("*.whl"))


def _extension(name: str) -> str:
    for folder in jupyter_path("labextensions", name):
        if Path(folder, "package.json").exists():
            return folder
    raise ValueError(f'The JupyterLab extension {name} is not installed. Run: pip install ".[site]"')


def _write_contents(folder: Path) -> None:
    for name, notebook in sources.notebooks():
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            if (text := sources.caption(output)) is not None:
                output.data["text/plain"] = f"{text}\n(A still picture, until Python has loaded.)".strip()
        text = "\0".join(cell.source for cell in notebook.cells)
        notebook.metadata.thermomix_version = hashlib.sha256(text.encode()).hexdigest()[:12]
        notebook.metadata.kernelspec = KERNELSPEC
        write_atomically(folder / name, (nbformat.writes(notebook) + "\n").encode())
    for name, content in sources.figures():
        write_atomically(folder / name, content)


def _write_python(folder: Path, distribution: Path) -> bytes:
    """The runtime, the wheels and their lock file, which is also returned."""
    folder.mkdir()
    lock = pyodide.read_lock(distribution)
    for name, _ in pyodide.needed(distribution):
        # Many servers do not know .mjs as JavaScript, and a browser then refuses to run it.
        shutil.copyfile(distribution / name, folder / name.replace(".mjs", ".js"))
    shutil.copyfile(ASSETS / "loader.js", folder / "loader.js")
    for entry in lock["packages"].values():
        entry["depends"] = [name for name in entry["depends"] if name not in ON_REQUEST]
    lock["packages"] |= wheels.pack(folder, set(lock["packages"]), lock["info"]["python"])
    content = json.dumps(lock, sort_keys=True).encode()
    (folder / pyodide.LOCK).write_bytes(content)
    return content


def _page_config(lock: bytes) -> dict[str, Any]:
    kernel = {
        "pyodideUrl": f"./{PYTHON}/loader.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "lockFileURL": f"./{PYTHON}/{pyodide.LOCK}?{hashlib.sha256(lock).hexdigest()[:12]}",
            "packages": ["micropip", *wheels.KERNEL_NEEDS, "thermomix"],
        },
    }
    config = {
        "appName": "thermomix",
        "appUrl": "./tree",
        "disabledExtensions": DISABLED,
        "exposeAppInBrowser": True,
        "faviconUrl": "./notebooks/favicon.ico",
        "litePluginSettings": {f"{KERNEL}:kernel": kernel},
        "settingsOverrides": SETTINGS,
    }
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": config}
