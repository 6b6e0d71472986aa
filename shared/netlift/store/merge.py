"""From a record's changes to its state. The result depends on the set of changes, and on nothing else."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from netlift.records.codes import fold
from netlift.store.changes import Change

# Netlift sets these fields itself, so a disagreement on one is not shown as a conflict.
_BOOKKEEPING = {"age_source", "entries_when_voided", "file_name", "rows", "scale_source", "set_aside_by", "source"}
# In these, a difference only of case or spacing is not a conflict.
_SPELT_FREELY = {"code", "name"}


@dataclass(frozen=True)
class State:
    fields: dict[str, Any]
    conflicts: dict[str, list[Change]]  # field -> the changes that disagree on it, the winner first
    heads: list[str]  # the changes that nothing builds on yet


def in_causal_order(changes: Iterable[Change]) -> list[Change]:
    """Generation by generation, and by id within one. The last change to set a field wins it."""
    waiting = {change.id: change for change in changes}
    ordered: list[Change] = []
    while waiting:
        ready = [key for key, change in waiting.items() if not any(p in waiting for p in change.parents)]
        # Only a faulty client makes a cycle. Breaking it at the lowest id is at least the same everywhere.
        ordered += [waiting.pop(key) for key in sorted(ready or [min(waiting)])]
    return ordered


def merge(changes: Iterable[Change]) -> State:
    ancestors: dict[str, set[str]] = {}
    setters: dict[str, list[Change]] = {}  # field -> the changes that set it and were not built upon
    ordered = in_causal_order(changes)
    for change in ordered:
        seen = set(change.parents).union(*(ancestors.get(parent, ()) for parent in change.parents))
        ancestors[change.id] = seen
        for name in change.fields:
            setters[name] = [change, *(rival for rival in setters.get(name, ()) if rival.id not in seen)]
    built_upon = {parent for change in ordered for parent in change.parents}
    disagreeing = {name: _distinct(name, rivals) for name, rivals in setters.items()}
    return State(
        fields={name: rivals[0].fields[name] for name, rivals in setters.items()},
        conflicts={n: rivals for n, rivals in disagreeing.items() if len(rivals) > 1 and n not in _BOOKKEEPING},
        heads=[change.id for change in ordered if change.id not in built_upon] or list(ancestors),
    )


def _distinct(name: str, rivals: list[Change]) -> list[Change]:
    """One change for each different value."""
    values = [rival.fields[name] for rival in rivals]
    if name in _SPELT_FREELY:
        values = [fold(str(value)) for value in values]
    return [rival for index, rival in enumerate(rivals) if values[index] not in values[:index]]
