"""Measurements made inside a lesson's own kernel, after the lesson has run."""

import gc
import time
import tracemalloc
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from matplotlib_inline.backend_inline import set_matplotlib_formats

from thermomix.views.explorer import Explorer
from thermomix.views.style import DPI, add_legend


def alive(kind: type) -> list[Any]:
    gc.collect()
    return [item for item in gc.get_objects() if issubclass(type(item), kind)]


def first_slider(explorer: Explorer) -> tuple[str, list[Any]]:
    """Its name, and values across its range, each different from the one before."""
    name = next(name for name in explorer.values() if name not in explorer.menu_values())
    control = explorer.controls[name]
    if hasattr(control, "options"):
        values = list(control.options)
    elif isinstance(control, ipywidgets.FloatLogSlider):
        values = np.logspace(control.min, control.max, 8).tolist()
    else:
        values = sorted({type(control.value)(v) for v in np.linspace(control.min, control.max, 8)})
    return name, values


def shown() -> list[Explorer]:
    """The lesson's explorers, each marked on the page with its number."""
    return [explorer.add_class(f"ours-{i}") for i, explorer in enumerate(alive(Explorer))]


def rival(explorer: Explorer) -> Any:
    """`interact` with the same slider, drawing, legend and size, and just as sharp."""
    name = first_slider(explorer)[0]
    control, settings = explorer.controls[name], explorer.values()
    size = explorer.canvas.figure.get_size_inches()
    set_matplotlib_formats("retina")

    def plain(value: Any) -> None:
        figure, axes = plt.subplots(1, explorer.panels, figsize=size, dpi=DPI, layout="constrained")
        for ax in figure.axes:
            ax.grid()
        if explorer.backdrop:
            explorer.backdrop(axes, **explorer.menu_values())
        try:
            explorer.draw(axes, **settings | {name: value})
        except ValueError as error:
            print(error)
        add_legend(figure)
        plt.show()

    traits = ["options"] if hasattr(control, "options") else ["min", "max", "step"]
    twin = type(control)(**{trait: getattr(control, trait) for trait in [*traits, "value"]})
    return ipywidgets.interactive(plain, value=twin).add_class("theirs")


def growth(explorer: Explorer, moves: int = 500) -> tuple[float, int]:
    """How many kB, and how many figures, that many moves leave behind."""
    name, values = first_slider(explorer)

    def after(count: int) -> tuple[int, int]:
        for i in range(count):
            explorer.controls[name].value = values[i % len(values)]
        time.sleep(1)  # for the kernel to send what it has queued
        figures = len(alive(Figure))
        return tracemalloc.get_traced_memory()[0], figures

    tracemalloc.start()
    before, later = after(100), after(moves)
    tracemalloc.stop()
    return (later[0] - before[0]) / 1000, later[1] - before[1]
