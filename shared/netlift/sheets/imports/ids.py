"""The ids of an import and of the records that it makes. They are part of the stored format: change nothing here.

Every id is derived from the sheet's content. So the same sheet imported twice into one survey, even on two tablets
that have not heard from each other or that run different releases, makes the same records.

Only the fields listed here count as content, and a new field is never added to them. An earlier release ignored
that field's column, so counting it would give an old sheet a new id, and its fish would be imported twice.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from netlift.records import Catch, Lift, Loss, RecordedLift, Season
from netlift.records.base import stored_fields
from netlift.records.codes import derived_id
from netlift.sheets.ages.reading import AgedRow

# The fields that count, in the order in which they are hashed, each with the value at which it is left out.
_CONTENT: dict[str, dict[str, Any]] = {
    "lift": {
        "day": None,
        "station": "",
        "gear": "",
        "set_at": None,
        "lifted_at": None,
        "effort": 1.0,
        "temperature": None,
        "temperature_unit": "C",
        "crew": "",
        "compromised": False,
        "note": "",
    },
    "catch": {
        "species": "",
        "count": 1,
        "recaptured": False,
        "mark": "",
        "mark_applied": "",
        "fate": "released_marked",
        "length": None,
        "size_group": "",
        "length_unit": "",
        "weight": None,
        "weight_unit": "",
        "sex": "",
        "age": None,
        "tag": "",
        "note": "",
    },
    "loss": {
        "day": None,
        "species": "",
        "count": 1,
        "cause": "found_dead",
        "mark": "",
        "length": None,
        "size_group": "",
        "length_unit": "",
        "tag": "",
        "note": "",
    },
}
_AGED_FISH_CONTENT = (
    "age",
    "length",
    "length_unit",
    "mark",
    "mark_applied",
    "note",
    "sex",
    "size_group",
    "species",
    "tag",
    "weight",
    "weight_unit",
)


def _without_idle_units(values: Mapping[str, Any]) -> dict[str, Any]:
    """A unit that is there only for a newer measure does not count."""
    kept = dict(values)
    if "length" not in kept and "size_group" not in kept:
        kept.pop("length_unit", None)
    if "weight" not in kept:
        kept.pop("weight_unit", None)
    return kept


def _content(record: Lift | Catch | Loss) -> str:
    """The same for two records that differ only in their ids, the case of their text, or newer fields."""
    values = {}
    for name, left_out in _CONTENT[record.kind].items():
        value = getattr(record, name)
        if value != left_out:
            values[name] = value.isoformat() if isinstance(value, date) else value
    return repr(list(_without_idle_units(values).items())).casefold()


def _order(record: Lift | Catch | Loss) -> tuple[str, str]:
    """Newer fields only break ties, so that the order of a sheet's rows never decides which record gets which id."""
    every_field = sorted((name, value) for name, value in stored_fields(record).items() if name != "lift")
    return _content(record), repr(every_field)


def _lift_digest(recorded: RecordedLift) -> str:
    return derived_id(_content(recorded.lift), *sorted(map(_content, recorded.catches)))


def import_id(survey_id: str, sheet: Season) -> str:
    lifts = sorted(map(_lift_digest, sheet.recorded_lifts))
    losses = sorted(map(_content, sheet.losses))
    return derived_id("import", survey_id, *lifts, *losses)


def numbered_lifts(sheet: Season) -> dict[int, RecordedLift]:
    def order(recorded: RecordedLift) -> tuple[Any, ...]:
        return (
            _content(recorded.lift),
            recorded.fish,
            len(recorded.catches),
            _lift_digest(recorded),
            _order(recorded.lift),
        )

    return dict(enumerate(sorted(sheet.recorded_lifts, key=order)))


def numbered_catches(recorded: RecordedLift) -> dict[int, Catch]:
    return dict(enumerate(sorted(recorded.catches, key=_order)))


def numbered_losses(sheet: Season) -> dict[int, Loss]:
    return dict(enumerate(sorted(sheet.losses, key=_order)))


def lift_id(source: str, number: int) -> str:
    return derived_id(source, "lift", str(number))


def catch_id(lift: str, number: int) -> str:
    return derived_id(lift, str(number))


def loss_id(source: str, number: int) -> str:
    return derived_id(source, "loss", str(number))


def _aged_content(row: AgedRow) -> str:
    fish = _without_idle_units({name: row.fish[name] for name in _AGED_FISH_CONTENT if name in row.fish})
    return repr((list(fish.items()), row.count, row.day, row.station, row.gear)).casefold()


def aged_rows_in_order(rows: Iterable[AgedRow]) -> list[AgedRow]:
    return sorted(rows, key=lambda row: (_aged_content(row), repr(sorted(row.fish.items()))))


def ages_import_id(survey_id: str, rows: Iterable[AgedRow], *, recorded: bool) -> str:
    contents = []
    for row in rows:
        # No earlier release could import a row that has only its envelope to find its fish, so that envelope counts.
        envelope = row.fish.get("envelope", "") if recorded and not row.has_tag_or_length else ""
        contents.append(_aged_content(row) + envelope.casefold())
    return derived_id("ages", survey_id, str(recorded), *sorted(contents))


def aged_sample_id(source: str, number: int) -> str:
    return derived_id(source, str(number))
