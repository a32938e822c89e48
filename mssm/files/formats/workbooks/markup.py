"""XML from strangers: read by local names, whatever the namespace or prefix, and with no entities."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any

from lxml import etree

Element = Any

MAX_BYTES_HELD = 64 * 2**20
"""Of all that is loaded whole. Only a sheet's rows are streamed."""

_SAFELY = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}


def parsed(xml: bytes) -> Element:
    if len(xml) > MAX_BYTES_HELD:
        raise ValueError("Too much XML to hold.")
    return _without_doctype(etree.fromstring(xml.lstrip(), etree.XMLParser(**_SAFELY)))


def streamed(xml: bytes, *names: str) -> Iterator[tuple[str, Element]]:
    """Each element of these names, once it is complete. It is emptied afterwards."""
    tags = [f"{{*}}{name}" for name in names]
    for _, element in etree.iterparse(io.BytesIO(xml.lstrip()), tag=tags, **_SAFELY):
        yield name_of(element), _without_doctype(element)
        element.clear()
        if (before := element.getprevious()) is not None and before.tag == element.tag:
            element.getparent().remove(before)


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attributes(element: Element | None) -> dict[str, str]:
    """By local name. An absent element has none."""
    return {} if element is None else {key.rpartition("}")[2]: value for key, value in element.items()}


def children(element: Element | None, path: str) -> list[Element]:
    """At a path of local names, such as 'fonts/font'."""
    steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
    return [] if element is None else list(element.iterfind(steps))


def child(element: Element | None, path: str) -> Element | None:
    return next(iter(children(element, path)), None)


def is_true(value: str | None) -> bool:
    return value is not None and value.lower() in ("1", "true", "on")


def _without_doctype(element: Element) -> Element:
    if element.getroottree().docinfo.doctype:
        raise ValueError("No workbook declares a document type.")
    return element
