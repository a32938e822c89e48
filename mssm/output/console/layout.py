"""Tables and paragraphs in plain text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from tabulate import tabulate


def table(rows: Iterable[Mapping[str, object]], words: int) -> str:
    """Each row holds its cells by their headings. A column that is blank in every row is left out.

    The first `words` columns align left and the figures right. Tail 0412 is not taken for a number.
    """
    if not (body := list(rows)):
        return ""
    headers = [heading for heading in body[0] if any(row[heading] != "" for row in body)]
    alignment = ["left"] * words + ["right"] * (len(headers) - words)
    cells = [[row[heading] for heading in headers] for row in body]
    return tabulate(cells, headers, disable_numparse=True, colalign=alignment)


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts))
