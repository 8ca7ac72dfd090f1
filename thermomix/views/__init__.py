"""Figures and explorers in one style."""

from thermomix.views.bench import workbench
from thermomix.views.buttons import on_click
from thermomix.views.controls import choice, slider, steps
from thermomix.views.explorer import explore
from thermomix.views.pages import fold_out
from thermomix.views.plots import band, curve, guide, isotherms, points
from thermomix.views.reports import report
from thermomix.views.style import panels, show

__all__ = [
    "band",
    "choice",
    "curve",
    "explore",
    "fold_out",
    "guide",
    "isotherms",
    "on_click",
    "panels",
    "points",
    "report",
    "show",
    "slider",
    "steps",
    "workbench",
]
