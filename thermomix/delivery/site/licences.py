"""The licences of all that the site redistributes, as text files and a page that lists them."""

import json
import re
from email import message_from_bytes
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile

from thermomix.delivery.site import lite, pyodide
from thermomix.delivery.site.tools import ASSETS

FOLDER = "licences"
LICENCE_FILE = re.compile(r"(?i)(^|/)(licen[cs]e|copying|copyright|notice)[^/]*(?<!\.py)(?<!\.pyi)$")
# Software that comes without the text of its licence.
WITHOUT_TEXT = {
    f"Pyodide {pyodide.VERSION}, unchanged; its source is at <https://github.com/pyodide/pyodide>": "MPL-2.0",
    "Python, and the software in it": "Python",
    "Emscripten's runtime, in Pyodide": "Emscripten",
    "musl, in Pyodide": "musl",
    "MathJax and its fonts": "Apache-2.0",
}
# Installed packages whose scripts, style sheets or templates end up in the site.
FROM_INSTALLED = (
    "furo",
    "jupyterlab",
    "jupyterlab-widgets",
    "jupyterlite-core",
    "jupyterlite-pyodide-kernel",
    "myst-nb",
    "sphinx",
    "sphinx-basic-ng",
)
NO_TEXT = (
    "Its package has no licence file. See jupyterlab.txt for the BSD terms, and furo.txt for the MIT ones."
)
PAGE = """# Licences

The workbook is under the MIT licence, listed here as *thermomix*. The measurements remain the work of their authors,
whom [The papers](docs/papers.md) cites. This site also serves the following software, each part under its own licence.

"""


def collect(site: Path, wheels: list[Path]) -> str:
    """Write the texts into the site, and return the page that links to them, in Markdown."""
    texts = {
        title: (name, (ASSETS / FOLDER / f"{name}.txt").read_text("utf-8"))
        for title, name in WITHOUT_TEXT.items()
    }
    for name in FROM_INSTALLED:
        files = [file for file in metadata.files(name) or [] if ".dist-info" in file.parts[0]]
        found = {str(file): file.read_binary() for file in files if LICENCE_FILE.search(file.as_posix())}
        texts[name] = name, _joined(found)
    texts["The JavaScript libraries in JupyterLite"] = "javascript", _bundled(site / lite.FOLDER)
    for path in wheels:
        with ZipFile(path) as wheel:
            found = {name: wheel.read(name) for name in wheel.namelist() if LICENCE_FILE.search(name)}
            about = next(
                name for name in wheel.namelist() if re.fullmatch(r"[^/]+\.dist-info/METADATA", name)
            )
            fields = message_from_bytes(wheel.read(about))
        if found:  # the others are parts of a package that has its own line
            texts[f"{fields['Name']} {fields['Version']}"] = fields["Name"].lower(), _joined(found)
    (site / FOLDER).mkdir()
    for name, text in texts.values():
        (site / FOLDER / f"{name}.txt").write_text(text, "utf-8-sig")  # servers name no encoding for .txt
    lines = (f'- {title}: <a href="{FOLDER}/{name}.txt">licence</a>\n' for title, (name, _) in texts.items())
    return PAGE + "".join(sorted(lines, key=str.casefold))


def _joined(files: dict[str, bytes]) -> str:
    return "\n\n".join(f"== {name} ==\n\n{text.decode(errors='replace')}" for name, text in files.items())


def _bundled(folder: Path) -> str:
    """From the lists that JupyterLab's builder leaves beside each bundle."""
    texts = {}
    for path in sorted(folder.rglob("third-party-licenses.json")):
        for package in json.loads(path.read_text("utf-8"))["packages"]:
            title = f"{package['name']} {package['versionInfo']}: {package['licenseId']}"
            texts[title] = (package["extractedText"] or NO_TEXT).encode()
    return _joined(texts)
