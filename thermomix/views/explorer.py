"""The explorer: controls, a figure that follows them, and a line of text."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from html import escape
from typing import Any

import ipywidgets as widgets

from thermomix.views.canvas import Canvas
from thermomix.views.style import THEME

Drawing = Callable[..., str | None]


class Explorer(widgets.VBox):
    """What `explore` returns. Set `controls[name].value` to move a control from code."""

    def __init__(
        self,
        draw: Drawing,
        controls: dict[str, widgets.ValueWidget],
        alt: str,
        panels: int,
        height: float | None,
        backdrop: Drawing | None,
        uses: Callable[..., Iterable[str]] | None,
    ) -> None:
        self.draw, self.backdrop, self.controls, self.alt = draw, backdrop, controls, alt
        self.panels, self.height, self.uses = panels, height, uses
        self.text = ""
        self.refusal = ""
        self._start = {name: control.value for name, control in controls.items()}
        self._resetting = False
        self._menus: dict[str, Any] | None = None
        look = {"max_width": "100%", "margin": "0", "align_self": "flex-start"}
        self.image = widgets.Image(format="png", layout=look)
        self.readout = widgets.HTML()
        self.reset_button = widgets.Button(description="Reset", icon="undo", layout={"width": "90px"})
        self.reset_button.on_click(lambda _: self.reset())
        self._redraw()
        for control in controls.values():
            control.observe(lambda _: self._redraw(), names="value")
        row = widgets.Box([*controls.values(), self.reset_button], layout={"flex_flow": "row wrap"})
        # The Image widget has no alt attribute, so an empty element beside it speaks for it.
        described = widgets.HTML(
            f'<span role="img" aria-label="{escape(alt)}"></span>{THEME}', layout={"height": "0"}
        )
        super().__init__([row, described, self.image, self.readout])
        self.add_class("thermomix-explorer")

    def values(self) -> dict[str, Any]:
        """The values of the controls that are in use."""
        menus = self.menu_values()
        used = self.uses(**menus) if self.uses else self.controls
        return menus | {name: self.controls[name].value for name in used}

    def menu_values(self) -> dict[str, Any]:
        return {name: c.value for name, c in self.controls.items() if isinstance(c, widgets.Dropdown)}

    def reset(self) -> None:
        """Put every control back where it started, and draw once."""
        self._resetting = True
        try:
            for name, value in self._start.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self._menus = None
        self._redraw()

    def _redraw(self) -> None:
        if self._resetting:
            return
        menus = self.menu_values()
        if menus != self._menus:
            backdrop = self.backdrop or (lambda axes, **_: None)
            self.canvas = Canvas(self.panels, self.height, lambda axes: backdrop(axes, **menus))
            self._menus = menus
            in_use = self.values()
            for name, control in self.controls.items():
                control.layout.display = None if name in in_use else "none"
        self.canvas.wipe()
        try:
            self.text, self.refusal = self.draw(self.canvas.axes, **self.values()) or "", ""
        except ValueError as error:
            self.text, self.refusal = "", str(error)
        self.image.value = self.canvas.render(hold=not self.refusal)
        sentence = f"<b>⚠ {escape(self.refusal)}</b>" if self.refusal else escape(str(self.text))
        self.readout.value = f'<div role="status" style="line-height:1.5;min-height:1.5em">{sentence}</div>'

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, with a still picture for viewers that have no kernel."""
        bundle = super()._repr_mimebundle_(**kwargs)
        bundle["image/png"] = b64encode(self.image.value).decode()
        bundle["text/plain"] = self.refusal or self.text or self.alt
        return bundle, {"image/png": {"alt": self.alt}}


def explore(
    draw: Drawing,
    *,
    alt: str,
    panels: int = 1,
    height: float | None = None,
    backdrop: Drawing | None = None,
    uses: Callable[..., Iterable[str]] | None = None,
    **controls: widgets.ValueWidget,
) -> Explorer:
    """Call `draw(axes, **values)` whenever one of the `controls` moves.

    `draw` uses ordinary Matplotlib on one `Axes`, or on an array of `panels` of them. Text that it
    returns appears under the figure; so does the message of a `ValueError` that it raises. Labelled
    marks enter the legend. Limits are kept while sliders move, and found anew when a menu changes.

    `backdrop(axes, **menu_values)` draws what no slider changes, once for each choice of the menus.
    `uses(**menu_values)` names the sliders that a choice needs; the others are hidden and not passed.
    `alt` describes the figure for readers who cannot see it.
    """
    for name, control in controls.items():
        if not isinstance(control, widgets.ValueWidget):
            raise ValueError(f"{name} = {control!r:.40}: make each control with slider, steps or choice.")
    return Explorer(draw, controls, alt, panels, height, backdrop, uses)
