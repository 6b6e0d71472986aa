"""What a tablet's database still holds when it cannot be used."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netlift.store.salvage import readable_rows

# How far the server's log was read is not saved: changes before that point may be lost, and must be fetched again.
_SETTINGS_SAVED = ("server", "name", "former_names")


@dataclass
class Salvage:
    changes: dict[int, str] = field(default_factory=dict)  # each body by its position
    settings: dict[str, Any] = field(default_factory=dict)
    last_position: int = 0  # the database held at least this many changes

    @property
    def bodies(self) -> list[str]:
        return [self.changes[position] for position in sorted(self.changes)]


def salvage(path: Path) -> Salvage:
    """The tables are told apart by their columns. A setting's newest value has the highest rowid."""
    found = Salvage()
    for rowid, columns in sorted(readable_rows(path), key=lambda row: row.rowid):
        match columns:
            case [None, str(), str(), str(), str(), str(body)] if isinstance(_parsed(body), dict):
                found.changes[rowid] = body
                found.last_position = rowid
            case [None, str(), _]:  # the outbox, which shows that there was a change at this position
                found.last_position = rowid
            case [str(name), str(value)] if name in _SETTINGS_SAVED and _parsed(value):
                found.settings[name] = _parsed(value)
    return found


def _parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return None
