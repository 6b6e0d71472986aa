"""A season as a catch sheet that reads back to the same estimates."""

from collections.abc import Iterator
from typing import Any

from netlift.records import Catch, Lift, Loss, Plan, Season, Species
from netlift.records.base import json_value
from netlift.records.codes import MARK_SEPARATOR, fold, split_marks
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED
from netlift.records.plan import REMOVAL
from netlift.sheets.table.columns import COLUMNS

Row = dict[str, Any]

_ALWAYS = {"lift", "station", "effort", "species", "unmarked", "dead_unmarked"}
_MARKING = {"recaptures", "marked", "dead_marked"}


def catch_sheet_rows(season: Season) -> list[list[Any]]:
    """The header and the rows. A column that no row uses is left out."""
    rows = [*_lift_rows(season), *(_loss_row(loss, season.plan) for loss in season.losses)]
    survey = season.survey
    marking = survey.design != REMOVAL or any(r.get("recaptures") or r.get("marked") or r.get("mark") for r in rows)
    if rows:
        rows[0] |= {"report_method": survey.method, "recapture_from": json_value(survey.recapture_from)}
        rows[0]["design"] = REMOVAL if marking and survey.design == REMOVAL else None
    used = {name for row in rows for name, value in row.items() if value is not None and value != ""} | _ALWAYS
    used = (used | _MARKING if marking else used - _MARKING) | {"date"}
    columns = [name for name in COLUMNS if name in used]
    numbered = bool(season.days) and isinstance(season.days[0], int)
    header = ["day" if name == "date" and numbered else name for name in columns]
    return [header, *([row.get(name) for name in columns] for row in rows)]


def _lift_rows(season: Season) -> Iterator[Row]:
    for number, recorded in enumerate(season.recorded_lifts, 1):
        lift = _lift_cells(recorded.lift, season.plan) | {"lift": number}
        none = {"unmarked": 0, "recaptures": 0, "marked": 0, "dead_unmarked": 0, "dead_marked": 0}
        fish = [_catch_cells(catch, season.plan) for catch in recorded.catches]
        if number == 1:
            # Rows of no fish keep each species' settings, and the species that nobody caught.
            caught = {name for each in season.recorded_lifts for name in each.by_species}
            fish += [_species_cells(s) for s in season.species if _has_settings(s) or fold(s.code) not in caught]
        yield from (lift | none | cells for cells in fish or [{}])


def _lift_cells(lift: Lift, plan: Plan) -> Row:
    station = plan.find_station(lift.station)
    return {
        "date": json_value(lift.day),
        "station": lift.station,
        "area": station and station.area,
        "gear": lift.gear,
        "effort": lift.effort,
        "compromised": "yes" if lift.compromised else None,
        "set_at": json_value(lift.set_at),
        "lifted_at": json_value(lift.lifted_at),
        "temperature": lift.temperature,
        "temperature_unit": None if lift.temperature is None else lift.temperature_unit,
        "crew": lift.crew,
        "lift_note": lift.note,
    }


def _fish_cells(fish: Catch | Loss, plan: Plan) -> Row:
    marks = split_marks(fish.mark)
    return {
        "mark": MARK_SEPARATOR.join(code for code in marks if not plan.mark_rules.only_foreign(code)),
        "foreign_mark": MARK_SEPARATOR.join(code for code in marks if plan.mark_rules.only_foreign(code)),
        **{name: getattr(fish, name) for name in ("species", "tag", "length", "size_group", "length_unit", "note")},
    }


def _catch_cells(catch: Catch, plan: Plan) -> Row:
    recapture, new_mark = plan.mark_rules.is_recapture(catch), plan.mark_rules.is_new_mark(catch)
    no_mark_given = catch.fate == RELEASED_MARKED and not recapture and not new_mark
    return _fish_cells(catch, plan) | {
        "recaptures" if recapture else "unmarked": catch.count,
        "marked": catch.count * new_mark,
        "dead_marked" if recapture else "dead_unmarked": catch.count * (catch.fate == DEAD),
        "fate": RELEASED_UNMARKED if no_mark_given else catch.fate,
        **{name: getattr(catch, name) for name in ("mark_applied", "weight", "weight_unit", "sex", "age")},
    }


def _loss_row(loss: Loss, plan: Plan) -> Row:
    return _fish_cells(loss, plan) | {
        "date": json_value(loss.day),
        "lost": loss.count,
        "loss_cause": loss.cause,
    }


def _species_cells(species: Species) -> Row:
    return {
        "species": species.code,
        "min_size": species.min_size,
        "size_groups": "|".join(f"{edge:.15g}" for edge in species.size_groups),
        "length_unit": species.length_unit if species.min_size or species.size_groups else None,
        "report_from": json_value(species.first_day),
        "report_to": json_value(species.last_day),
        "report_stations": "|".join(species.stations),
        "report_homing": "yes" if species.homing_corrected else None,
    }


def _has_settings(species: Species) -> bool:
    return any(value not in (None, "") for name, value in _species_cells(species).items() if name != "species")
