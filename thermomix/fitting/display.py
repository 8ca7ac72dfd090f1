"""One way for a result, and for the wait for it, to show itself in a terminal and in a notebook."""

from collections.abc import Collection, Iterable
from html import escape
from typing import TypeVar

import pandas as pd

from thermomix.browser import IN_BROWSER

Item = TypeVar("Item")


class Summary:
    """Gives a result its text and HTML forms, from a heading, a table and some sentences."""

    def _summary(self) -> tuple[str, pd.DataFrame, list[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        heading, table, sentences = self._summary()
        return "\n".join([heading, table.to_string(float_format="{:.5g}".format), *sentences])

    def _repr_html_(self) -> str:
        heading, table, sentences = self._summary()
        notes = "".join(f"<div>{escape(sentence)}</div>" for sentence in sentences)
        body = table.to_html(float_format="{:.5g}".format, border=0)
        return f"<div class='tex2jax_ignore mathjax_ignore'><b>{escape(heading)}</b>{body}{notes}</div>"


def with_progress(items: Collection[Item], unit: str, *, shown: bool = True) -> Iterable[Item]:
    """The items, with a progress bar if there are several and they take more than a second."""
    from tqdm.auto import tqdm

    if IN_BROWSER:
        tqdm.monitor_interval = 0  # its monitor is a thread, and there are none
    return tqdm(items, unit=unit, delay=1, leave=False, disable=not shown or len(items) < 2)
