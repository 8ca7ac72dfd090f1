"""Sentences and tables as HTML."""

from html import escape
from typing import Any

from IPython.display import display


def as_page(*items: Any) -> str:
    """HTML in JupyterLab's table style, from sentences and from things that can show themselves."""
    parts = (f"<p>{escape(item)}</p>" if isinstance(item, str) else item._repr_html_() for item in items)
    return wrap("".join(parts))


def wrap(html: str) -> str:
    return f"<div class='jp-RenderedHTMLCommon tex2jax_ignore mathjax_ignore' style='line-height:1.4'>{html}</div>"


def fold_out(title: str, *items: Any) -> None:
    """Display sentences and tables under a `title` that the reader clicks to open."""
    html = f"<details><summary><b>{escape(title)}</b></summary>{as_page(*items)}</details>"
    display({"text/html": html, "text/plain": "\n".join(map(str, [title, *items]))}, raw=True)
