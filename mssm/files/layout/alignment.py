"""How one table's names are found in another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from unicodedata import normalize

from mssm.files.answers import UnknownName
from mssm.files.findings import Findings
from mssm.files.layout.matching import Fleet, nearest
from mssm.files.layout.names import Axis, Name, loose_key
from mssm.text import name_key

_MOST_SUGGESTIONS = 50  # Each is a search through all the other table's names.


def locate(texts: Sequence[str], among: Sequence[str]) -> list[int | None]:
    """Each text's position. 412 finds 0412, but only where neither has a better or a second partner."""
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
    """As `locate`, and then by the user's answers, and by the short forms of tails. Both are told."""
    found = locate(axis.texts, reference.texts)
    position = {name_key(text): at for at, text in enumerate(reference.texts)}
    meanings, fleet = findings.answers.meanings(kind), Fleet(reference.texts)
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
            told = f"{kind} '{name.text}' is read as '{reference.names[at].text}'{why}."
            if kind == "tail":  # Tomorrow it may be another aircraft's own number.
                findings.warn(name.place, told)
            else:
                findings.notices.append(f"{name.place}: {told}")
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
    """The axis's own spelling of each name. Names may repeat."""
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
