"""What a web page's style sheets and attributes hide, strike through and colour."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import cssselect

from mssm.files.formats.workbooks.markup import Element

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_FOR_PRINT = re.compile(r"@media\s+print[^{}]{0,200}\{(?:[^{}]*+\{[^{}]*+\})*+[^{}]*+\}", re.IGNORECASE)
_RULE = re.compile(r"(?:\A|(?<=[{}]))([^{}]*+)\{([^{}]*+)\}")
_DECLARATION = re.compile(
    r"(?<![\w-])(display|visibility|text-decoration|background)(?:-line|-color)?\s*:([^;!]*)"
)
_NO_COLOUR = {"", "none", "transparent", "white", "#fff", "#ffffff", "rgb(255,255,255)", "window", "auto"}
_STRIKING_TAGS = {"s", "strike", "del"}
_MOST_RULES = 500  # Each costs a pass over the page.


class Look(NamedTuple):
    hidden: bool = False
    struck: bool = False
    fill: str | None = None


class Cascade:
    def __init__(self, page: Element, sheets: Iterable[str]) -> None:
        self.complete = True
        """False if a rule that hides or strikes could not be applied."""
        self._declared: dict[Element, dict[str, str]] = defaultdict(dict)
        rules = []
        for selectors, body in _RULE.findall(_FOR_PRINT.sub("", _COMMENT.sub("", "\n".join(sheets)))):
            if declared := _declarations(body):
                rules += [(*rule, declared) for rule in self._paths(selectors.rpartition(";")[2], declared)]
        self.complete &= len(rules) <= _MOST_RULES
        for _, path, declared in sorted(rules[:_MOST_RULES], key=lambda rule: rule[0]):
            for element in page.xpath(path):
                self._declared[element] |= declared

    def look(self, element: Element, around: Look) -> Look:
        """Of an element, given that of the one it lies in."""
        own = self._declared.get(element, {}) | _declarations(element.get("style", ""))
        fill = own.get("background", element.get("bgcolor", around.fill) or "").lower()
        return Look(
            hidden=around.hidden or _hides(own) or element.get("hidden") is not None,
            struck=around.struck or _strikes(own) or element.tag in _STRIKING_TAGS,
            fill=None if fill in _NO_COLOUR else fill,
        )

    def _paths(self, selectors: str, declared: dict[str, str]) -> list[tuple[tuple[int, int, int], str]]:
        """The specificity and the XPath of each selector."""
        try:
            return [
                (selector.specificity(), cssselect.HTMLTranslator().selector_to_xpath(selector))
                for selector in cssselect.parse(selectors)
                if not selector.pseudo_element
            ]
        except cssselect.SelectorError:
            self.complete &= not (_hides(declared) or _strikes(declared))
            return []


def _declarations(text: str) -> dict[str, str]:
    return {name: "".join(value.split()) for name, value in _DECLARATION.findall(text.lower())}


def _hides(declared: dict[str, str]) -> bool:
    return declared.get("display") == "none" or declared.get("visibility") in ("hidden", "collapse")


def _strikes(declared: dict[str, str]) -> bool:
    return "line-through" in declared.get("text-decoration", "")
