"""The look of every figure. Nothing here touches pyplot or Matplotlib's global settings."""

from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers, each with its own marker and dash.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), (0, (2, 3)))
INK = "#1A1A1A"
DPI = 100
STILL = "thermomix_still"  # marks a widget whose plain text is worth keeping in a static notebook
# In JupyterLab's dark theme, ipywidgets draws a menu's arrow black on black, and a fold's title grey on grey.
THEME = """<style>
:is(.thermomix-explorer, .thermomix-workbench) .widget-dropdown > select { appearance: auto; background-image: none }
.thermomix-workbench .jupyter-widget-Collapse-header { color: var(--jp-ui-font-color1) }
</style>"""


def panels(columns: int = 1, *, rows: int = 1, height: float | None = None) -> tuple[Figure, Any]:
    """A figure and its axes: one `Axes`, or a flat array of them. `height` is in inches."""
    size = (6.4 if columns == 1 else 8.8, height or 0.7 + 2.9 * rows)
    figure = Figure(figsize=size, dpi=DPI, facecolor="white", layout="constrained")
    FigureCanvasAgg(figure)
    axes = figure.subplots(rows, columns, squeeze=False).ravel()
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="#E6E6E6", linewidth=0.7)
        ax.set_axisbelow(True)
    return figure, axes[0] if axes.size == 1 else axes


def legend_entries(axes: list[Axes]) -> dict[str, Any]:
    """One handle for each label that is used in any panel."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    return entries


def add_legend(figure: Figure) -> None:
    """One legend above all panels, where it covers no data, in as few rows as fit."""
    for legend in list(figure.legends):
        legend.remove()
    entries = legend_entries(figure.axes)
    for rows in range(1, len(entries) + 1):
        legend = figure.legend(
            list(entries.values()),
            list(entries),
            loc="outside upper center",
            ncols=-(-len(entries) // rows),
            frameon=False,
            columnspacing=1.2,
            handletextpad=0.5,
        )
        if legend.get_window_extent().width < 0.98 * figure.bbox.width or rows == len(entries):
            return
        legend.remove()


def to_png(figure: Figure) -> bytes:
    add_legend(figure)
    stream = BytesIO()
    figure.savefig(stream, format="png", dpi=DPI, metadata={"Software": None})
    return stream.getvalue()


def show(figure: Figure, alt: str) -> None:
    """Display a figure with its legend. `alt` describes it for readers who cannot see it."""
    png = b64encode(to_png(figure)).decode()
    # JupyterLab ignores the alt of a PNG's metadata, which nbconvert uses, so it gets the picture as HTML.
    html = f'<img alt="{escape(alt)}" src="data:image/png;base64,{png}" style="max-width:100%">'
    bundle = {"text/html": html, "image/png": png, "text/plain": alt}
    display(bundle, metadata={"image/png": {"alt": alt}}, raw=True)
