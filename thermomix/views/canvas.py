"""Fast redrawing. Axes, ticks and legend are one PNG, sent once; each frame is a small SVG laid over it."""

import re
from collections.abc import Callable
from io import StringIO
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import RendererSVG

from thermomix.views.edges import mark_edges
from thermomix.views.style import DPI, PIXEL_RATIO, add_legend, encode, legend_entries, panels

POINTS = 72  # to an inch; Matplotlib's SVG renderer knows no other scale
NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
PROLOGUE = re.compile(r".*?</style>\s*</defs>", re.DOTALL)  # its style sheet would apply to the whole page


class Canvas:
    """A figure whose marks are replaced frame by frame, inside axes that hold still."""

    def __init__(self, columns: int, height: float | None, backdrop: Callable[[Any], object]) -> None:
        self.figure, self.axes = panels(columns, height=height)
        self._panels = list(self.figure.axes)
        self._agg = cast(FigureCanvasAgg, self.figure.canvas)
        backdrop(self.axes)
        self._fixed = {artist for ax in self._panels for artist in ax.get_children()}
        self._containers = [list(ax.containers) for ax in self._panels]  # error bars and the like
        self.background = b""
        self._pixels: Any = None
        self._drawn_frame: object = None

    def frame(self) -> object:
        """All that the background shows, and that a drawing can change."""
        scales = [
            (ax.get_xlim(), ax.get_ylim(), ax.get_xlabel(), ax.get_ylabel(), ax.get_title())
            for ax in self._panels
        ]
        return scales, list(legend_entries(self._panels))

    def wipe(self) -> None:
        for artist in self._marks():
            artist.remove()
        for ax, containers in zip(self._panels, self._containers, strict=True):
            ax.containers[:] = containers
            ax.set_prop_cycle(None)

    def settle(self, *, hold: bool = True) -> None:
        """Finish a frame, and renew `background` if need be. With `hold`, the limits stay for later frames."""
        frame = self.frame()
        if not self.background or (hold and frame != self._drawn_frame):
            self._draw_background()
            self._drawn_frame = frame
        for ax in self._panels:
            if hold:
                ax.set_autoscale_on(False)
            mark_edges(ax, [line for line in ax.lines if line not in self._fixed])

    def svg(self, attributes: str = "") -> str:
        """This frame's marks alone, as an element for a web page."""
        width, height = self.figure.get_size_inches() * POINTS
        stream = StringIO()
        renderer = RendererSVG(width, height, stream, image_dpi=DPI * PIXEL_RATIO, metadata=NO_METADATA)
        self._draw_marks(renderer, POINTS)
        renderer.finalize()
        return f'<svg viewBox="0 0 {width:g} {height:g}" {attributes}>' + PROLOGUE.sub(
            "", stream.getvalue(), 1
        )

    def png(self) -> bytes:
        """The whole picture."""
        self.figure.set_dpi(DPI * PIXEL_RATIO)
        self._agg.restore_region(self._pixels)
        self._draw_marks(self._agg.get_renderer(), DPI * PIXEL_RATIO)
        return encode(self._agg)

    def _marks(self) -> list[Artist]:
        return [artist for ax in self._panels for artist in ax.get_children() if artist not in self._fixed]

    def _draw_marks(self, renderer: Any, dpi: int) -> None:
        self.figure.set_dpi(dpi)
        for artist in sorted(self._marks(), key=Artist.get_zorder):
            artist.draw(renderer)

    def _draw_background(self) -> None:
        self.figure.set_dpi(DPI * PIXEL_RATIO)
        add_legend(self.figure)
        marks = [artist for artist in self._marks() if artist.get_visible()]
        for artist in marks:
            artist.set_visible(False)
        heads = [head for ax in self._panels for head in mark_edges(ax, list(ax.lines))]
        self._agg.draw()
        self._pixels, self.background = self._agg.copy_from_bbox(self.figure.bbox), encode(self._agg)
        for head in heads:
            head.remove()
        for artist in marks:
            artist.set_visible(True)
