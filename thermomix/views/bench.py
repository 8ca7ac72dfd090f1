"""The workbench: upload or paste, see how it was read, fit, choose and save."""

from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from thermomix.data.reading import read
from thermomix.fitting.analysis import analyse
from thermomix.fitting.results import Analysis
from thermomix.views.buttons import Panel, as_page, wrap
from thermomix.views.reports import report, section

MENUS: dict[str, list[Any]] = {
    "basis": ["mole", "mass", "volume"],
    "fraction_of": [1, 2],
    "percent": [True, False],
    "property": ["density", "viscosity", "sigma"],
    "temperature_unit": ["K", "C"],
    "decimal": [".", ","],
}
FIELDS = {
    "components": "water; ethanol",
    "molar_masses": "18.015; 46.069",
    "unit": "kg/m3; cP",
    "temperature": "298.15",
    "columns": "old heading=x1; other=ignore",
    "sheet": "its name",
    "encoding": "cp1251",
}
LISTS = ("components", "molar_masses", "unit", "columns")


class Workbench(Panel):
    """What `workbench` returns. `table` and `analysis` hold its current state, for use in later cells."""

    def __init__(self, example: str) -> None:
        self.example = example
        self.table: Any = None
        self.analysis: Analysis | None = None
        look = {"style": {"description_width": "125px"}, "layout": {"width": "400px"}}
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "170px"})
        self.paste = widgets.Textarea(
            placeholder="…or paste cells from a spreadsheet, or doi:10.…", rows=4, layout={"width": "98%"}
        )
        self.options = {
            name: widgets.Dropdown(
                description=name, options=[("as the file says", None), *((str(v), v) for v in values)], **look
            )
            for name, values in MENUS.items()
        }
        self.options |= {
            name: widgets.Text(description=name, placeholder=f"such as {hint}", **look)
            for name, hint in FIELDS.items()
        }
        self.read_button = widgets.Button(description="Read")
        self.fit_button = widgets.Button(description="Fit", button_style="primary")
        self.save_button = widgets.Button(description="Save the report", layout={"width": "170px"})
        self.result = widgets.Dropdown(description="Result", layout={"width": "620px", "max_width": "98%"})
        self.model = widgets.Dropdown(description="Model")
        self.reading, self.overview, self.detail, self.saved = (widgets.HTML() for _ in range(4))
        self.choosing = widgets.VBox([self.result, self.model, self.detail, self.save_button, self.saved])
        self._file: tuple[str, bytes] | None = None

        self.upload.observe(self._uploaded, names="value")
        self.paste.observe(self._pasted, names="value")
        self.read_button.on_click(self._read)
        self.fit_button.on_click(self._fit)
        self.save_button.on_click(self._save)
        self.result.observe(self._show_result, names="value")
        self.model.observe(self._choose, names="value")
        options = widgets.Accordion(
            [widgets.Box(list(self.options.values()), layout={"flex_flow": "row wrap"})],
            titles=["Options, for what the file does not say"],
        )
        buttons = widgets.HBox([self.read_button, self.fit_button])
        parts = [self.upload, self.paste, options, buttons, self.reading, self.overview, self.choosing]
        super().__init__(parts, "(Run this cell to get the workbench.)")
        self.add_class("thermomix-workbench")
        self._read()

    def _uploaded(self, change: Any) -> None:
        if change.new:
            self._file = change.new[0]["name"], bytes(change.new[0]["content"])
            self._read()

    def _pasted(self, _: Any) -> None:
        self._file = None

    def _settings(self) -> dict[str, Any]:
        settings = {
            name: w.value for name, w in self.options.items() if w.value is not None and w.value != ""
        }
        for name in settings.keys() & set(LISTS):
            settings[name] = [part.strip() for part in settings[name].split(";")]
        if "columns" in settings:
            settings["columns"] = dict(part.rpartition("=")[::2] for part in settings["columns"])
        return settings

    def _read(self, _: Any = None) -> None:
        self.table = self.analysis = None
        self.overview.value, self.saved.value, self.choosing.layout.display = "", "", "none"
        pasted = self.paste.value
        if self._file:
            source: Any = BytesIO(self._file[1])
            source.name = heading = self._file[0]
        else:  # with a line break, a single pasted line cannot be taken for the name of a file
            source = (pasted if pasted.strip() else self.example) + "\n"
            heading = (
                "Your pasted text" if pasted.strip() else "The example, until you upload or paste your own"
            )
        try:
            self.table = read(source, **self._settings())
            self.reading.value = as_page(f"{heading}:", self.table)
        except ValueError as error:
            self.reading.value = as_page(f"⚠ {error}")

    def _fit(self, _: Any) -> None:
        self._read()
        if self.table is None:
            return
        self.overview.value = as_page("Fitting…")
        try:
            self.analysis = analyse(self.table, progress=False)
        except ValueError as error:
            self.overview.value = as_page(f"⚠ {error}")
            return
        self.overview.value = as_page(self.analysis)
        self.result.options = ()
        self.result.options = [(result.title, i) for i, result in enumerate(self.analysis.results)]
        if self.analysis.results:
            self.result.value, self.choosing.layout.display = 0, None

    def _show_result(self, _: Any) -> None:
        if self.analysis and self.result.value is not None:
            result = self.analysis.results[self.result.value]
            self.model.unobserve(self._choose, names="value")
            self.model.options = list(result.candidates)
            self.model.value = result.model
            self.model.observe(self._choose, names="value")
            self._choose(None)

    def _choose(self, _: Any) -> None:
        assert self.analysis
        results, i = self.analysis.results, self.result.value
        results[i] = results[i].choose(self.model.value)
        self.overview.value, self.detail.value = as_page(self.analysis), wrap(section(results[i]))

    def _save(self, _: Any) -> None:
        assert self.analysis
        path = next(p for i in count(1) if not (p := Path(f"report{i if i > 1 else ''}.html")).exists())
        try:
            report(self.analysis, path)
            self.saved.value = as_page(
                f"Saved as {path}, beside this notebook. Open it from the file browser."
            )
        except OSError as error:
            self.saved.value = as_page(f"⚠ Could not save {path}: {error.strerror}.")


def workbench(example: str) -> Workbench:
    """A panel that takes a file from upload to report. The text `example` stands in until one is given."""
    return Workbench(example)
