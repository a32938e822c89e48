"""Which of a board's tails are aircraft, and which are one aircraft. A phantom would fly first."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, quoted
from mssm.files.layout.marks import is_band, looks_like_tail
from mssm.files.layout.matching import Fleet, either
from mssm.files.layout.names import Name, shape, written
from mssm.text import name_key

_UNIFORM = re.compile(r"[1-9][0-9]{0,4}"), re.compile(r"[1-9][0-9]-[0-9]{4}")
"""A fleet that is all in one of these forms has no tail twice, which spares large ones the search."""
_YEAR_OR_TIME = re.compile(r"20[23]\d|([01]\d|2[0-3])[03]0|([23]\d|[5-9])([0-2]\d\d|3[0-5]\d|36[0-6])")
"""A year, a round time or a Julian date."""
_LARGEST_COMPARED = 200
"""In a larger fleet, tails end alike by chance."""


def strays(lone: Sequence[Name], sure: Collection[str], findings: Findings) -> set[Name]:
    """Of the names that stand with nothing beside them, those that are no aircraft. The `sure` ones are."""
    doubtful = [name for name in lone if not name.is_literal and isinstance(name.cell, str | float)]
    bands = {name for name in doubtful if is_band(name.cell) and name.text not in sure}
    models = {_form(text) for text in sure} or _commonest(n.text for n in doubtful if n not in bands)
    shapes = {form[0] for form in models}
    # Excel makes the first of a month of a tail such as 01-7050, which is refused later.
    dates = {name for name in lone if isinstance(name.cell, datetime) and name.cell.day != 1}
    for name in dates:
        findings.warn(name.place, f"{quoted(name.text)} is left out as a date. Retype it if it is a tail.")
    found = bands | dates
    short = _oddly_short([*sure, *(name.text for name in doubtful if name not in bands)])
    is_named = not any("9" in each for each in shapes)
    for name in doubtful:
        is_short = name.text in short and short.isdisjoint(sure)
        is_count = is_short and int(name.text) <= len(lone) + len(sure)
        if name in bands:
            findings.skip(name.place, f"a band or a marking, {quoted(name.text)}")
        elif shape(name.text) in shapes and not is_short:
            continue
        elif (is_named or looks_like_tail(name.text)) and not is_count:
            told = f"{quoted(name.text)} is unlike the other tails, and is read as a sound aircraft."
            findings.warn(name.place, f"{told} Delete it if it is none.")
        else:
            found.add(name)
            told = f"{quoted(name.text)} is unlike the tails, and is left out."
            findings.warn(name.place, f"{told} If it is an aircraft, type it as {LITERAL}{name.text[:80]}.")
    return found


def odd_ends(names: Sequence[Name]) -> list[Name]:
    """The first and the last, if they are numbers unlike the rest."""
    texts = {name.text for name in names}
    ends = (names[0], names[-1]) if len(names) > 1 else ()
    return [name for name in ends if not name.is_literal and _is_loner(name.text, texts)]


def stamps(names: Sequence[Name], sure: Collection[str], findings: Findings) -> set[Name]:
    """A date or a time over or under the list has the shape of a tail. One that also stands apart is none."""
    found = set()
    for name in (name for name in odd_ends(names) if name.text not in sure):
        signs = bool(_YEAR_OR_TIME.fullmatch(name.text)), _stands_apart(name, is_last=name is names[-1])
        told = f"{quoted(name.text)} has nothing beside it, and may be a date or a time."
        if all(signs):
            found.add(name)
            findings.warn(name.place, f"{told} It is left out. If it is a tail, type {LITERAL}{name.text}.")
        elif any(signs):
            findings.warn(name.place, f"{told} It is read as a sound aircraft, so delete it if it is none.")
    return found


def warn_of_near_twins(tails: Sequence[Name], findings: Findings) -> None:
    """Of tails that no rule makes one aircraft."""
    by_text = {name.text: name for name in tails if not name.is_literal}
    for one, other in _ending_alike(by_text):
        told = f"'{one}' and '{other}' are read as two aircraft. If they are one, spell them alike."
        findings.warn(by_text[other].place, told)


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
    doubted = {tail for pair in _ending_alike(tails) for tail in pair} | _oddly_short(tails)
    doubted |= {tail for tail in tails if _YEAR_OR_TIME.fullmatch(tail) and _is_loner(tail, tails)}

    def is_plain(tail: str) -> bool:
        alone = len(fleet.spelled_as(tail)) <= 1 and not fleet.shortened_to(tail) and tail not in doubted
        return alone and may_be_bare and tail[-1].isdigit() and looks_like_tail(tail) and shape(tail) in usual

    return [written(tail) if is_plain(tail) else LITERAL + tail for tail in tails]


def _oddly_short(tails: Collection[str]) -> set[str]:
    """A count or a page number under the list has fewer digits than the tails."""
    short = {tail for tail in tails if len(tail) < 3 and tail.isdecimal()}
    return short if len(short) <= 2 and any(re.search(r"\d{3}", tail) for tail in tails) else set()


def _is_loner(text: str, tails: Collection[str]) -> bool:
    """A number of four digits or more that begins as no other tail does."""
    return text.isdecimal() and len(text) >= 4 and sum(tail[:2] == text[:2] for tail in tails) == 1


def _stands_apart(name: Name, *, is_last: bool) -> bool:
    """Merged across the list, or parted from it by an empty row."""
    sheet, row = name.sheet, name.row or 0
    is_merged = any(span.top == row and span.left < span.right for span in sheet.looks.merged)
    return is_merged or not sheet.filled(row - 1 if is_last else row + 1)


def _ending_alike(tails: Collection[str]) -> Iterator[tuple[str, str]]:
    """Pairs with the same last three digits: in different forms, or as 8412 is among 0412 and 0415."""
    first: dict[str, str] = {}
    for tail in tails if len(tails) <= _LARGEST_COMPARED else ():
        ending = re.search(r"(\d{3})\D*$", tail)
        other = first.setdefault(ending[1], tail) if ending else tail
        low, high = sorted((other, tail))
        if _form(low) != _form(high) or (low[0] == "0" != high[0] and _is_loner(high, tails)):
            yield other, tail


def _plainest(spellings: Iterable[str]) -> str:
    """With no footnote mark, and with its leading zeros."""
    return max(
        spellings, key=lambda t: ((t[0] + t[-1]).isalnum(), sum(map(str.isdigit, t)), "-" in t, -len(t))
    )


def _form(text: str) -> tuple[str, int]:
    return shape(text), len(name_key(text))


def _commonest(texts: Iterable[str]) -> set[tuple[str, int]]:
    return {form for form, _ in Counter(map(_form, texts)).most_common(1)}
