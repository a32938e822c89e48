"""The dashboard's small pieces of HTML. Whatever is not `Markup` is escaped, so names stay literal text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

from mssm.text import listed

Tone = Literal["good", "caution", "bad", "quiet"]


class Tile(NamedTuple):
    label: str
    value: str
    detail: str = ""


def literal(text: str) -> str:
    """For the places where Streamlit insists on Markdown: labels, tooltips and toasts."""
    # Emoji codes, arrows and bare links are found after escapes are undone; a word joiner breaks them up.
    unjoined = re.sub(r"(?<=[:<>@.-])(?=[^\s\d])", "\u2060", text)
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", unjoined)


def join(parts: Iterable[str], separator: str = "") -> Markup:
    return Markup(separator).join(parts)


def tag(name: str, content: str, css: str = "") -> Markup:
    # `Markup.format` takes five times as long, and a page has thousands of cells.
    return Markup(f'<{name} class="{escape(css)}">{escape(content)}</{name}>')


def title(text: str) -> Markup:
    return tag("h1", text, "mssm-title")


def heading(text: str) -> Markup:
    return tag("h2", text, "mssm-heading")


def caption(text: str) -> Markup:
    return tag("p", text, "mssm-caption")


def bullets(lines: Iterable[str]) -> Markup:
    return tag("ul", join(tag("li", line) for line in lines), "mssm-list")


def named_list(name: str, items: Sequence[str]) -> Markup:
    """'Spares: 0412 and 0415'."""
    return tag("p", join([tag("b", f"{name}:"), listed(items, most=len(items)) or "none"], " "))


def note(
    kind: Literal["done", "refused", "conflict", "notice"], title: str, lines: Iterable[str] = ()
) -> Markup:
    return Markup('<div class="mssm-note {}" role="{}"><strong>{}</strong>{}</div>').format(
        kind, "status" if kind in ("done", "notice") else "alert", title, bullets(lines)
    )


def progress(text: str, share: float | None) -> Markup:
    """A bar that fills, or for None one that only shows that work goes on."""
    value = "" if share is None else Markup(' value="{:.3f}"').format(share)
    return Markup('<label class="mssm-progress">{}<progress{}></progress></label>').format(text, value)


def badge(text: str, tone: Tone) -> Markup:
    return tag("span", text, f"mssm-badge {tone}")


def swatch(name: str, colour: str) -> Markup:
    """A name beside its colour."""
    return Markup('<span class="mssm-swatch"><i style="background:{}"></i>{}</span>').format(colour, name)


def tiles(figures: Iterable[Tile]) -> Markup:
    cells = (
        tag("div", tag("span", t.label) + tag("strong", t.value) + tag("small", t.detail)) for t in figures
    )
    return tag("div", join(cells), "mssm-tiles")


def table(
    name: str, header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Iterable[int] = ()
) -> Markup:
    """A real table, unlike Streamlit's canvas: it wraps, can be searched, and copies into Excel."""
    right = set(numeric)

    def line(cell: str, values: Sequence[str]) -> Markup:
        return tag(
            "tr", join(tag(cell, value, "number" if at in right else "") for at, value in enumerate(values))
        )

    return Markup(
        '<div class="mssm-table"><table aria-label="{}"><thead>{}</thead><tbody>{}</tbody></table></div>'
    ).format(name, line("th", header), join(line("td", row) for row in rows))
