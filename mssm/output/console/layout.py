"""Tables and paragraphs in plain text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tabulate import tabulate


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], words: int) -> str:
    """The first `words` columns align left and the figures right. Tail 0412 is not taken for a number."""
    body = list(rows)
    alignment = ["left"] * words + ["right"] * (len(headers) - words)
    return tabulate(body, headers, disable_numparse=True, colalign=alignment) if body else ""


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))
