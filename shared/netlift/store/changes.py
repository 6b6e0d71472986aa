"""A change: one immutable write to one record."""

import json
import re
from typing import Any, NamedTuple

from netlift.errors import RecordError
from netlift.records import KINDS
from netlift.records.base import read_fields

MAX_CHANGE_BYTES = 256 * 1024
MAX_NESTING = 16
MAX_SIGNATURE_LENGTH = 200  # of "by" and "at"

_ID = re.compile(r"[A-Za-z0-9_-]{1,64}")
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")  # JSON can carry half of a surrogate pair, which UTF-8 cannot
_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":"), allow_nan=False, check_circular=False).encode


class Change(NamedTuple):
    id: str
    kind: str
    record: str
    survey: str
    fields: dict[str, Any]
    content: dict[str, Any]  # the whole change as it travels, keys from a newer Netlift included
    body: str  # the JSON of `content`

    @classmethod
    def of(cls, content: dict[str, Any], body: str = "") -> "Change":
        body = body or _encode(content)
        return cls(
            content["id"], content["kind"], content["record"], content["survey"], content["fields"], content, body
        )

    @classmethod
    def from_body(cls, body: str) -> "Change":
        return cls.of(json.loads(body), body)

    @property
    def parents(self) -> list[str]:
        """The ids of the changes to the same record that this one builds on."""
        return list(self.content["parents"])

    @property
    def by(self) -> str:
        return str(self.content.get("by", ""))

    @property
    def at(self) -> str:
        return str(self.content.get("at", ""))


def is_id(value: Any) -> bool:
    return isinstance(value, str) and _ID.fullmatch(value) is not None


def nested_deeper(container: dict[str, Any] | list[Any], levels: int) -> bool:
    """Whether it has more than this many levels of objects and lists, counting itself."""
    level = [container]
    for _ in range(levels):
        level = [
            item
            for each in level
            for item in (each.values() if isinstance(each, dict) else each)
            if isinstance(item, (dict, list))
        ]
    return bool(level)


def read_change(content: Any) -> Change:
    """Check the outline of a change from outside. `check_values` looks at its fields."""
    if not isinstance(content, dict):
        raise RecordError("A change must be a JSON object.")
    for key in ("id", "kind", "record", "survey"):
        if not is_id(content.get(key)):
            raise RecordError(f'A change\'s "{key}" must be 1 to 64 letters, digits, dashes or underscores.')
    parents = content.get("parents")
    if not isinstance(parents, list) or not all(map(is_id, parents)):
        raise RecordError('A change\'s "parents" must be a list of change ids.')
    if not isinstance(content.get("fields"), dict):
        raise RecordError('A change\'s "fields" must be a JSON object.')
    for key in ("by", "at"):
        text = content.get(key, "")
        if not isinstance(text, str) or len(text) > MAX_SIGNATURE_LENGTH or _HALF_A_CHARACTER.search(text):
            raise RecordError(f'A change\'s "{key}" must be text of at most {MAX_SIGNATURE_LENGTH} characters.')
    if content["kind"] == "survey" and content["record"] != content["survey"]:
        raise RecordError('The "record" and "survey" of a survey\'s own change must be the same id.')
    return _within_limits(content)


def _within_limits(content: dict[str, Any]) -> Change:
    try:
        change = Change.of(content)
    except (ValueError, RecursionError):
        raise RecordError("A change must hold only finite numbers, and not be nested deeply.") from None
    # Counting brackets is quick, and a change with few of them cannot be nested deeply.
    if change.body.count("{") + change.body.count("[") > MAX_NESTING and nested_deeper(content, MAX_NESTING):
        raise RecordError(f"A change must be nested at most {MAX_NESTING} deep.")
    if len(change.body) > MAX_CHANGE_BYTES:
        raise RecordError(f"A change must be at most {MAX_CHANGE_BYTES // 1024} KB.")
    return change


def check_values(change: Change) -> None:
    """Raise RecordError for a value that a known field cannot hold. Unknown kinds and fields pass."""
    if change.kind in KINDS:
        read_fields(KINDS[change.kind], change.fields)
