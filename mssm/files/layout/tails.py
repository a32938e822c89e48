"""Which of a board's tails are aircraft, and which are one aircraft. A phantom would fly first."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, quoted
from mssm.files.layout.furniture import is_band, looks_like_tail
from mssm.files.layout.matching import Fleet, either
from mssm.files.layout.names import Name, shape, written
from mssm.text import name_key

_UNIFORM = re.compile(r"[1-9][0-9]*"), re.compile(r"[1-9][0-9]-[0-9]{4}")
"""A fleet that is all in one of these forms has no tail twice, which spares large ones the search."""


def strays(lone: Sequence[Name], sure: Collection[str], findings: Findings) -> set[Name]:
    """Of the names that stand with nothing beside them, those that are no aircraft. The `sure` ones are."""
    doubtful = [name for name in lone if not name.is_literal and isinstance(name.cell, str | float)]
    bands = {name for name in doubtful if is_band(name.cell) and name.text not in sure}
    models = {_form(text) for text in sure} or _commonest(n.text for n in doubtful if n not in bands)
    shapes = {form[0] for form in models}
    found = set(bands)
    for name in doubtful:
        if name in bands:
            findings.skip(name.place, f"a band or a marking, {quoted(name.text)}")
        elif shape(name.text) in shapes and not len(name.text) < 3 <= min(length for _, length in models):
            continue  # A count under the list has fewer digits than any tail.
        elif looks_like_tail(name.text) and len(name.text) >= 3:
            told = f"{quoted(name.text)} is unlike the other tails, and is read as a sound aircraft."
            findings.warn(name.place, f"{told} Delete it if it is none.")
        else:
            found.add(name)
            told = f"{quoted(name.text)} is unlike the tails, and is left out."
            findings.warn(name.place, f"{told} If it is an aircraft, type it as {LITERAL}{name.text[:80]}.")
    return found


def check_odd(tails: Sequence[Name], known: Collection[str], findings: Findings) -> None:
    """Among numbered tails, a cell that holds two of them, or words, may be no aircraft of its own."""
    odd = [
        name for name in tails if not (name.is_literal or looks_like_tail(name.text) or name.text in known)
    ]
    usual = {form[0] for form in _commonest(name.text for name in tails)}
    for name in odd:
        if len(numbers := re.findall(r"\d[\d-]{2,}", name.text)) > 1 and re.search(r"[,/&+]|and", name.text):
            findings.refuse(
                name.place, f"{quoted(name.text)} is {len(numbers)} tails.", "Give each its own row."
            )
        elif shape(name.text) not in usual:
            findings.warn(
                name.place, f"{quoted(name.text)} is unlike the other tails, and is read as an aircraft."
            )


def twins(tails: Sequence[Name], findings: Findings) -> dict[Name, Name]:
    """The tails that are another spelling of one of the others, each with that other."""
    if any(all(form.fullmatch(name.text) for name in tails) for form in _UNIFORM):
        return {}
    by_text = {name.text: name for name in tails if not name.is_literal}
    fleet = Fleet(by_text)
    fullest = {}
    for text, name in by_text.items():
        longer = dict.fromkeys(_plainest(fleet.spelled_as(tail)) for tail in fleet.shortened_to(text))
        if len(longer) > 1:
            fault = f"'{text}' could be {either(list(longer))}, or another aircraft."
            findings.refuse(name.place, fault, f"Type it in full, or, if it is another, as {LITERAL}{text}.")
        elif (meant := next(iter(longer), _plainest(fleet.spelled_as(text) or [text]))) != text:
            fullest[name] = by_text[meant]
    return fullest


def written_tails(tails: Sequence[str]) -> list[str]:
    """Each marked as literal if `strays` or `twins` could take it for anything but an aircraft of its own."""
    fleet, usual = Fleet(tails), {form[0] for form in _commonest(tails)}

    may_be_bare = LITERAL not in tails  # or it would pass for a ditto mark

    def is_plain(tail: str) -> bool:
        alone = len(fleet.spelled_as(tail)) <= 1 and not fleet.shortened_to(tail)
        return alone and may_be_bare and looks_like_tail(tail) and shape(tail) in usual

    return [written(tail) if is_plain(tail) else LITERAL + tail for tail in tails]


def _plainest(spellings: Iterable[str]) -> str:
    """With no footnote mark, and with its leading zeros."""
    return max(
        spellings, key=lambda t: ((t[0] + t[-1]).isalnum(), sum(map(str.isdigit, t)), "-" in t, -len(t))
    )


def _form(text: str) -> tuple[str, int]:
    return shape(text), len(name_key(text))


def _commonest(texts: Iterable[str]) -> set[tuple[str, int]]:
    return {form for form, _ in Counter(map(_form, texts)).most_common(1)}
