"""Preferences that grow entry by entry, such as the briefings: JSON lists, oldest first, alone or by name."""

from __future__ import annotations

import json
from typing import Any


def joined(theirs: str, ours: str, base: str | None) -> str | None:
    """With what each has added to or dropped from `base`. None for a plain setting, which has one value."""
    try:
        return json.dumps(_joined(json.loads(theirs), json.loads(ours), json.loads(base or "null")))
    except ValueError:
        return None


def _joined(theirs: Any, ours: Any, base: Any) -> Any:
    if isinstance(theirs, dict) and isinstance(ours, dict) and theirs.keys() == ours.keys():
        return {name: _joined(theirs[name], ours[name], (base or {}).get(name)) for name in ours}
    if not (_is_entries(theirs) and _is_entries(ours)):
        raise ValueError("not a record")
    old = base or []
    kept = [entry for entry in theirs if entry in ours or entry not in old]
    return kept + [entry for entry in ours if entry not in old and entry not in theirs]


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)
