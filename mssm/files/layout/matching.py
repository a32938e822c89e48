"""Which known name a typed or oddly spelled one means, and how one table's names are found in another."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from functools import cached_property
from unicodedata import normalize

from mssm.files.answers import UnknownName
from mssm.files.findings import Findings
from mssm.files.formats.sheet import quoted
from mssm.files.layout.names import Axis, Name, loose_key
from mssm.files.layout.values import BadValueError
from mssm.text import listed, name_key

_ADORNMENT = re.compile(
    r"\(.*\)$|\[.*\]$|^(a/c|acft|ac|tail)\b|^(af ?|19|20)(?=\d\d-\d{3})|[¹²³]"
    r"|(?<=\d{3})(\.0+| +[a-z']{2,}\.?)$"
)
_EQUIPMENT_ID = re.compile(r"a(\d{4})")
"""As maintenance systems print a tail."""
_YEAR_AND_SERIAL = re.compile(r"(\d\d)[-–— ](\d{3,5})")
_LETTERS_AND_SERIAL = re.compile(r"[a-z]{1,3}[- ]?(\d{3,5})")
_MOST_SUGGESTIONS = 50  # Each is a search through all the other table's names.


class Fleet:
    """Tails, found by the other ways in which boards write them: 88-0102 as 102, 0102, 8102 or 88-0102*."""

    def __init__(self, tails: Iterable[str]) -> None:
        self._tails = tuple(tails)

    def spelled_as(self, text: str) -> list[str]:
        """The tails that differ from this only in marks and leading zeros."""
        return self._by_core.get(_core(text), [])

    def shortened_to(self, text: str) -> list[str]:
        if found := _EQUIPMENT_ID.fullmatch(_bare(text)):
            return list(filter(_year_and_serial, self.shortened_to(found[1])))
        return self._by_short_form.get(_core(text), [])

    def meant_by(self, text: str) -> list[str]:
        # 89-2005 may be the 005 of a fleet, but never its 5.
        longer_here = [t for form in _short_forms(text) for t in self._by_core.get(form, []) if len(t) > 2]
        if _year_and_serial(text):
            ids = (f"a{form:0>4}" for form in sorted(_short_forms(text)))
            longer_here += [tail for each in ids for tail in self._by_core.get(each, [])]
        return self.spelled_as(text) or self.shortened_to(text) or longer_here

    @cached_property
    def _by_core(self) -> dict[str, list[str]]:
        return self._index(lambda tail: filter(None, [_core(tail)]))

    @cached_property
    def _by_short_form(self) -> dict[str, list[str]]:
        return self._index(_short_forms)

    def _index(self, keys_of: Callable[[str], Iterable[str]]) -> dict[str, list[str]]:
        index = defaultdict(list)
        for tail in self._tails:
            for key in keys_of(tail):
                index[key].append(tail)
        return dict(index)


def match(text: str, known: Sequence[str], kind: str) -> str:
    """The one known name that fits: as it is, by the last digits of a tail, or by any of its words."""
    if not text.strip():
        raise BadValueError(f"the {kind} is missing.", "Type it.")
    fitting = candidates(text, known, kind)
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        raise BadValueError(f"{quoted(text)} could be {either(fitting)}.", "Type more of it.")
    near = nearest(text, known, kind)
    remedy = f"Did you mean {either(near)}?" if near else "Name one of this scenario."
    raise BadValueError(f"there is no {kind} {quoted(text)}.", remedy)


def candidates(text: str, known: Sequence[str], kind: str) -> list[str]:
    """The names that fit by the strictest test that any passes."""
    key, typed = name_key(text), _words(text)
    tests: list[Callable[[str], bool]] = [lambda name: name_key(name) == key]
    if typed and kind == "tail":
        tests.append(lambda name: _core(name) == _core(text))
        tests.append(lambda name: "".join(_words(name)).endswith("".join(typed)))
        tests.append(lambda name: _core(text) in _short_forms(name))
    elif typed:
        tests.append(lambda name: "".join(_words(name)) == "".join(typed))
        tests.append(lambda name: set(typed) <= set(_words(name)))
        if min(map(len, typed)) >= 3:
            tests.append(lambda name: all(any(w.startswith(t) for w in _words(name)) for t in typed))
    return next(filter(None, (list(filter(test, known)) for test in tests)), [])


def nearest(text: str, known: Sequence[str], kind: str, most: int = 3) -> list[str]:
    """Suggestions, the likeliest first. They are for a person to choose from, and never applied."""
    by_key = {name_key(name): name for name in known}
    near = [by_key[key] for key in get_close_matches(name_key(text), by_key, n=most)]
    if kind != "tail":
        typed = [word for word in _words(text) if len(word) >= 3]
        shared = {n: sum(bool(get_close_matches(w, _words(n), cutoff=0.75)) for w in typed) for n in known}
        near += sorted(filter(shared.get, known), key=shared.__getitem__, reverse=True)
    return list(dict.fromkeys([*candidates(text, known, kind), *near]))[:most]


def either(names: Sequence[str]) -> str:
    """'A', 'B' or 'C'."""
    before, _, last = listed([f"'{name}'" for name in names]).rpartition("' and ")
    return f"{before}' or {last}" if before else last


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", name_key(text))


def _bare(tail: str) -> str:
    return _ADORNMENT.sub("", name_key(tail)).strip(" *†‡#!+^?.:")


def _core(tail: str) -> str:
    words = _words(_bare(tail))
    # 88-102 is 88-0102, but 1-12 is not 11-2.
    if len(words) == 2 and _YEAR_AND_SERIAL.fullmatch("-".join(words)):
        return (words[0] + words[1].zfill(4)).lstrip("0")
    return re.sub(r"(?<!\d)-|-(?!\d)", "", "-".join(words)).lstrip("0")


def _year_and_serial(tail: str) -> re.Match[str] | None:
    return _YEAR_AND_SERIAL.fullmatch(bare := _bare(tail)) or re.fullmatch(r"(\d\d)(\d{4})", bare)


def _short_forms(tail: str) -> set[str]:
    if found := _year_and_serial(tail):
        year, serial = found.groups()
        forms = {serial, serial[-3:], year[-1] + serial[-3:], year + serial[-3:]}
    else:
        forms = {found[1]} if (found := _LETTERS_AND_SERIAL.fullmatch(_bare(tail))) else set()
    return {form.lstrip("0") for form in forms} - {""}


def locate(texts: Sequence[str], among: Sequence[str]) -> list[int | None]:
    """Find each text's position. 412 finds 0412, but only where neither has a better or a second partner."""
    exact = {name_key(text): at for at, text in enumerate(among)}
    found = [exact.get(name_key(text)) for text in texts]
    free: dict[str, list[int]] = defaultdict(list)
    for at in set(range(len(among))).difference(found):
        free[loose_key(among[at])].append(at)
    seekers: dict[str, list[int]] = defaultdict(list)
    for index, text in enumerate(texts):
        if found[index] is None:
            seekers[loose_key(text)].append(index)
    for key, indices in seekers.items():
        if len(indices) == len(free[key]) == 1:
            found[indices[0]] = free[key][0]
    return found


def find(axis: Axis, reference: Axis, kind: str, findings: Findings) -> list[int | None]:
    """Locate names, then try the user's answers and the short forms of tails, and tell of both."""
    found = locate(axis.texts, reference.texts)
    position = {name_key(text): at for at, text in enumerate(reference.texts)}
    meanings, fleet = findings.answers.meanings(kind), Fleet(reference.texts)
    respelled: dict[Name, str] = {}
    for index, name in enumerate(axis.names):
        if found[index] is not None or name.optional:
            continue
        answer = meanings.get(name_key(name.text))
        if answer in position:
            at, why = position[answer], ", as you answered"
        elif kind == "tail" and axis.partial and not answer and len(tails := fleet.meant_by(name.text)) == 1:
            at, why = position[name_key(tails[0])], ""
        elif kind != "tail" and len(alike := _alike(name.text, reference)) == 1:
            at, why = alike[0], ""
        else:
            continue
        if axis.partial or at not in found:  # A grid has each name once.
            found[index] = at
            respelled[name] = f"'{name.text}' is read as '{reference.names[at].text}'{why}"
    if respelled and kind == "tail":  # Tomorrow it may be another aircraft's own number.
        findings.warn(next(iter(respelled)).place, f"tail {listed(list(respelled.values()), most=3)}.")
    else:
        findings.notices += (f"{name.place}: {kind} {told}." for name, told in respelled.items())
    return found


def _alike(text: str, reference: Axis) -> list[int]:
    """The names that differ from this only in a closing stop or in the width of their letters."""
    keys = [name_key(normalize("NFKC", each)).rstrip(".:") for each in (text, *reference.texts)]
    return [at for at, key in enumerate(keys[1:]) if key == keys[0]]


def align(axis: Axis, reference: Axis, kind: str, findings: Findings) -> list[int | None]:
    """Where each name of `axis` is in `reference`. A name that either wrongly lacks is refused."""
    found = find(axis, reference, kind, findings)
    claimed = set(found)
    extra = [name for name, at in zip(axis.names, found, strict=True) if at is None]
    absent = [name for at, name in enumerate(reference.names) if at not in claimed]
    # A misspelling leaves a name over on each side, and is one problem.
    asked = refuse_strangers(extra, reference, reference.names if axis.partial else absent, kind, findings)
    findings.unknown_names += (name for name in asked if name.known)
    suggested = {name.nearest[0] for name in asked if name.nearest}
    refuse_strangers([name for name in absent if name.text not in suggested], axis, extra, kind, findings)
    return found


def resolve(names: Sequence[Name], axis: Axis, kind: str, findings: Findings) -> list[str | None]:
    """Return the axis's own spelling of each name. Names may repeat."""
    unique = {name_key(name.text): name for name in reversed(names)}
    mentioned = Axis(tuple(unique.values()), partial=True)
    found = dict(zip(unique, align(mentioned, axis, kind, findings), strict=True))
    return [None if (at := found[name_key(name.text)]) is None else axis.names[at].text for name in names]


def refuse_strangers(
    names: Sequence[Name], lacking: Axis, candidates: Sequence[Name], kind: str, findings: Findings
) -> list[UnknownName]:
    known = tuple(name.text for name in candidates)
    asked = []
    for count, name in enumerate(name for name in names if not (name.optional or lacking.partial)):
        near = nearest(name.text, known, kind) if count < _MOST_SUGGESTIONS else []
        remedy = "Add it there, or remove it here."
        if near:
            remedy = f"Did you mean '{near[0]}'? If not, add it there or remove it here."
        findings.refuse(name.place, f"{kind} '{name.text}' is not in {lacking.source}.", remedy)
        asked.append(UnknownName(kind, name.text, name.place, tuple(near), known))
    return asked
