"""Work that starts on a click and shows its results as they come."""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any

import ipywidgets as widgets

from thermomix.views.style import STILL


class Panel(widgets.VBox):
    """Widgets that leave a sentence in their place where there is no kernel."""

    def __init__(self, children: list[widgets.Widget], still: str) -> None:
        self.still = still
        super().__init__(children)

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return super()._repr_mimebundle_(**kwargs) | {"text/plain": self.still}, {STILL: True}


def as_page(*items: Any) -> str:
    """HTML in JupyterLab's table style, from sentences and from things that can show themselves."""
    parts = (f"<p>{escape(item)}</p>" if isinstance(item, str) else item._repr_html_() for item in items)
    return wrap("".join(parts))


def wrap(html: str) -> str:
    return f"<div class='jp-RenderedHTMLCommon tex2jax_ignore mathjax_ignore' style='line-height:1.4'>{html}</div>"


def on_click(label: str, work: Callable[[], Iterable[Any]]) -> Panel:
    """A button that runs `work` and shows each sentence or table that it yields. A `ValueError` is a sentence."""
    button, output = (
        widgets.Button(
            description=label, button_style="primary", layout={"width": "auto", "align_self": "flex-start"}
        ),
        widgets.HTML(),
    )

    def run(_: Any) -> None:
        button.disabled, shown = True, []
        try:
            for item in work():
                shown.append(item)
                output.value = as_page(*shown)
        except ValueError as error:
            output.value = as_page(*shown, f"⚠ {error}")
        finally:
            button.disabled = False

    button.on_click(run)
    return Panel([button, output], f"(Choose Run → Run All Cells to get the button: {label}.)")
