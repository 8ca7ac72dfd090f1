"""For authors: refresh the static outputs of the notebooks, and cut the blank sets from the worked ones."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from thermomix.files import write_atomically
from thermomix.practice.notebooks import blank_copy
from thermomix.views.style import STILL

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def regenerate(root: Path, prefixes: list[str]) -> Iterator[Path]:
    """Rewrite the notebooks whose names start with one of `prefixes` (all, if none), yielding each."""
    sources = [*sorted(root.glob("notebooks/*.ipynb")), *sorted(root.glob("exercises/solutions/*.ipynb"))]
    if not (root / "exercises" / "solutions").is_dir():
        raise ValueError(f"{root} has no exercises/solutions folder. Run this in a checkout of thermomix.")
    chosen = [path for path in sources if path.name.startswith(tuple(prefixes) or "")]
    if not chosen:
        raise ValueError(f"No notebook's name starts with {' or '.join(prefixes)}.")
    for path in chosen:
        notebook = nbformat.read(path, as_version=4)
        client = NotebookClient(notebook, kernel_name="python3", record_timing=False, coalesce_streams=True)
        client.extra_arguments = ["--log-level=ERROR"]
        try:
            client.execute(cwd=str(path.parent))
        except CellExecutionError as error:
            raise ValueError(f"{path.name} fails, and is left as it was.\n{error}") from None
        make_static(notebook)
        yield _write(path, notebook)
        if path.parent.name == "solutions":
            yield _write(path.parent.parent / path.name, blank_copy(notebook))


def make_static(notebook: Any) -> None:
    """Swap each widget for its still picture: a stored view would reopen as "model not found"."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in list(cell.get("outputs", [])):
            if "image/png" not in output.get("data", {}):
                if output.get("data", {}).pop(WIDGET_VIEW, None) and STILL not in output.metadata:
                    cell.outputs.remove(output)  # a progress bar
                continue
            output.data.pop("text/html", None)  # the same picture again
            if output.data.pop(WIDGET_VIEW, None):
                readout = output.data["text/plain"].removeprefix(output.metadata["image/png"]["alt"])
                text = (
                    f"{readout}\n(A still picture. Choose Run → Run All Cells to get its controls.)".strip()
                )
                cell.outputs.append(nbformat.v4.new_output("display_data", {"text/plain": text}))


def _write(path: Path, notebook: Any) -> Path:
    write_atomically(path, (nbformat.writes(notebook) + "\n").encode())
    return path
