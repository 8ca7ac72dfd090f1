"""Fast redrawing: axes, ticks and legend are drawn once, and each frame is laid over that picture."""

from collections.abc import Callable
from io import BytesIO
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from thermomix.views.style import add_legend, legend_entries, panels


class Canvas:
    """A figure whose marks are replaced frame by frame, inside axes that hold still."""

    def __init__(self, columns: int, height: float | None, backdrop: Callable[[Any], object]) -> None:
        self.figure, self.axes = panels(columns, height=height)
        self._panels = list(self.figure.axes)
        self._agg = cast(FigureCanvasAgg, self.figure.canvas)
        backdrop(self.axes)
        self._fixed = {artist for ax in self._panels for artist in ax.get_children()}
        self._background: Any = None
        self._drawn_frame: object = None

    def frame(self) -> object:
        """All that the cached background shows, and that a drawing can change."""
        scales = [
            (ax.get_xlim(), ax.get_ylim(), ax.get_xlabel(), ax.get_ylabel(), ax.get_title())
            for ax in self._panels
        ]
        return scales, list(legend_entries(self._panels))

    def wipe(self) -> None:
        for artist in self._marks():
            artist.remove()
        for ax in self._panels:
            ax.containers.clear()
            ax.set_prop_cycle(None)

    def render(self, *, hold: bool = True) -> bytes:
        """The picture as a PNG. With `hold`, the present limits stay for later frames."""
        marks = self._marks()
        frame = self.frame()
        if self._background is None or (hold and frame != self._drawn_frame):
            self._draw_background(marks)
            self._drawn_frame = frame
        if hold:
            for ax in self._panels:
                ax.set_autoscale_on(False)
        self._agg.restore_region(self._background)
        for artist in sorted(marks, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        picture = Image.frombuffer("RGBA", self._agg.get_width_height(), self._agg.buffer_rgba())
        stream = BytesIO()
        picture.convert("RGB").save(stream, format="png", compress_level=1)
        return stream.getvalue()

    def _marks(self) -> list[Artist]:
        return [artist for ax in self._panels for artist in ax.get_children() if artist not in self._fixed]

    def _draw_background(self, marks: list[Artist]) -> None:
        add_legend(self.figure)
        for artist in marks:
            artist.set_visible(False)
        self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
        for artist in marks:
            artist.set_visible(True)
