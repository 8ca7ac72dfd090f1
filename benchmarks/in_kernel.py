"""Measurements made inside a lesson's own kernel, after the lesson has run."""

import gc
import time
import tracemalloc
from statistics import median
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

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


def move(control: Any, value: Any) -> float:
    start = time.perf_counter()
    control.value = value
    return 1000 * (time.perf_counter() - start)


def against_interact(explorer: Explorer) -> tuple[str, float, float]:
    """Median ms for a move: the explorer's, and that of `interact` with the same drawing and legend."""
    name, values = first_slider(explorer)
    settings, size = explorer.values(), explorer.canvas.figure.get_size_inches()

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

    rival = ipywidgets.SelectionSlider(options=values)
    ipywidgets.interact(plain, value=rival)
    turns = [values[i % len(values)] for i in range(1, 12)]
    times = [(move(explorer.controls[name], value), move(rival, value)) for value in turns][2:]
    explorer.reset()
    return explorer.draw.__name__, median(t[0] for t in times), median(t[1] for t in times)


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
