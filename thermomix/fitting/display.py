"""One way for a result to show itself, in a terminal and in a notebook."""

from html import escape

import pandas as pd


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
