import gc
import subprocess
import sys
from io import BytesIO

import numpy as np
import pytest
from matplotlib.artist import Artist
from PIL import Image

from thermomix.views import choice, curve, explore, panels, slider
from thermomix.views.style import to_png


def line(ax, slope, scale=1):
    if slope < 0:
        raise ValueError("A slope <b>below</b> zero has no meaning here.")
    curve(ax, [0, 1], [0, slope * scale], "a line")
    ax.set(xlabel="x", ylabel="y")
    return f"slope <{slope}>"


def make(start=1):
    return explore(
        line, slope=slider("m", -1, 5, start, step=0.1), scale=choice("s", [1, 100]), alt="A line."
    )


def pixels(png):
    return np.asarray(Image.open(BytesIO(png)).convert("RGB"), dtype=int)


def test_a_blitted_frame_is_the_picture_that_a_full_draw_gives():
    explorer = make()
    explorer.controls["slope"].value = 0.5
    figure, ax = panels()
    line(ax, 0.5)
    ax.set(xlim=explorer.canvas.axes.get_xlim(), ylim=explorer.canvas.axes.get_ylim())
    assert np.abs(pixels(explorer.image.value) - pixels(to_png(figure))).max() <= 1


def test_axes_hold_for_a_slider_and_rescale_for_a_menu():
    explorer = make()
    limits = explorer.canvas.axes.get_ylim()
    explorer.controls["slope"].value = 5
    assert explorer.canvas.axes.get_ylim() == limits
    explorer.controls["scale"].value = 100
    assert explorer.canvas.axes.get_ylim()[1] > 500


def test_a_state_outside_the_domain_gives_a_sentence_and_recovers():
    explorer = make()
    first = explorer.image.value
    explorer.controls["slope"].value = -1
    assert "&lt;b&gt;below&lt;/b&gt; zero" in explorer.readout.value
    explorer.controls["slope"].value = 1
    assert explorer.image.value == first and "slope &lt;1.0&gt;" in explorer.readout.value


def test_an_explorer_that_starts_outside_its_domain_still_finds_its_limits():
    explorer = make(start=-1)
    explorer.controls["slope"].value = 4
    assert explorer.canvas.axes.get_ylim()[1] > 4


def test_a_bug_in_a_drawing_is_not_hidden():
    with pytest.raises(ZeroDivisionError):
        explore(lambda ax, a: 1 / a, a=slider("a", 0, 2, 0, step=1), alt="Nothing.")


def test_moves_leave_no_artists_behind():
    def artists():
        gc.collect()
        return sum(issubclass(type(item), Artist) for item in gc.get_objects())

    explorer = make()
    before = artists()
    for slope in np.linspace(0, 5, 100):
        explorer.controls["slope"].value = slope
    assert artists() == before


def test_bad_controls_are_named():
    with pytest.raises(ValueError, match="slope = "):
        explore(line, slope=(0, 1), alt="A line.")
    with pytest.raises(ValueError, match="value=9"):
        slider("m", 0, 1, 9, step=0.1)


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, thermomix; print({'matplotlib', 'ipywidgets', 'chemicals'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
