"""A notebook as a page of the book: figures as files, folds with titles, and the way to run it."""

import hashlib
from base64 import b64decode
from html import escape
from pathlib import Path
from typing import Any

from nbformat.v4 import new_markdown_cell, new_output

from thermomix.delivery.site import lite, sources
from thermomix.files import workbook, write_atomically
from thermomix.practice.notebooks import FOLDED

PICTURES = "_static/pictures"
INVITATIONS = {
    "notebooks": "to move the sliders and change the code.",
    "exercises": "to get your own numbers, and have each answer checked. Those below are a guest's.",
}


def as_page(name: str, notebook: Any, folder: Path) -> Any:
    """Change the notebook at the path `name` for the book, whose sources are in `folder`."""
    link = escape(f"../{lite.address(name)}")
    if name.startswith("exercises/"):
        _add_numbers(name, notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.outputs = [_output(output, link, folder) for output in cell.outputs]
        if FOLDED in cell.metadata.get("tags", []):
            title = cell.source.partition("\n")[0].removeprefix("# ")
            cell.metadata.mystnb = {
                "code_prompt_show": f"Code · {title}",
                "code_prompt_hide": "Hide the code",
            }
    if code:
        title, _, rest = notebook.cells[0].source.partition("\n")
        button = f'<a class="run-button" href="{link}">Run this</a>'
        invitation = (
            f"{INVITATIONS[name.partition('/')[0]]} It runs in your browser, with nothing to install."
        )
        banner = f'<p class="run-banner">{button} <span>{invitation}</span></p>'
        notebook.cells[:1] = map(new_markdown_cell, [title, banner, rest])
    return notebook


def _add_numbers(name: str, blank: Any) -> None:
    """A blank set has no outputs, but its questions make little sense without their numbers."""
    worked = workbook() / "exercises" / "solutions" / Path(name).name
    shown = {
        cell.source: cell.outputs
        for cell in (sources.read(worked).cells if worked.exists() else [])
        if cell.cell_type == "code" and "problems.show(" in cell.source
    }
    for cell in blank.cells:
        if cell.source in shown:
            cell.outputs, cell.metadata.tags = shown[cell.source], ["remove-input"]


def _output(output: Any, link: str, folder: Path) -> Any:
    if (text := sources.caption(output)) is not None:
        html = (
            f'<p class="still">{escape(text)} <a href="{link}">Run this</a> to bring the picture to life.</p>'
        )
    elif "image/png" in output.get("data", {}):  # myst-nb would lose its alt text
        png, look = b64decode(output.data["image/png"]), output.metadata.get("image/png", {})
        name = f"{PICTURES}/{hashlib.sha256(png).hexdigest()[:16]}.png"
        write_atomically(folder / name, png)
        attributes = "".join(f' {key}="{escape(str(look[key]))}"' for key in ("alt", "width") if key in look)
        html = f'<img src="../{name}"{attributes}>'
    else:
        return output
    return new_output("display_data", {"text/html": html})
