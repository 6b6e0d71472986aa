"""A season as a catch sheet that reads back to the same estimates."""

from collections.abc import Iterator
from typing import Any

from netlift.records import Catch, Lift, Loss, Plan, Season, Species
from netlift.records.base import json_value
from netlift.records.codes import MARK_SEPARATOR, fold, split_marks
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED
from netlift.records.plan import REMOVAL
from netlift.sheets.catch.field_cells import cells_of
from netlift.sheets.table.columns import COLUMNS

Row = dict[str, Any]

_ALWAYS = {"date", "lift", "station", "effort", "species", "unmarked", "dead_unmarked"}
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
    used = used | _MARKING if marking else used - _MARKING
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
            fish += [cells_of(s) for s in season.species if _has_settings(s) or fold(s.code) not in caught]
        yield from (lift | none | cells for cells in fish or [{}])


def _lift_cells(lift: Lift, plan: Plan) -> Row:
    station = plan.find_station(lift.station)
    return cells_of(lift) | {"area": station.area if station else None, "effort": lift.effort}


def _fish_cells(fish: Catch | Loss, plan: Plan) -> Row:
    """Without the count, whose column depends on what became of the fish."""
    cells = cells_of(fish)
    cells.pop("count", None)
    cells.pop("repeat_recaptures", None)
    marks = split_marks(fish.mark)
    cells["mark"] = MARK_SEPARATOR.join(code for code in marks if not plan.mark_rules.only_foreign(code))
    cells["foreign_mark"] = MARK_SEPARATOR.join(code for code in marks if plan.mark_rules.only_foreign(code))
    cells["length_unit"] = fish.length_unit
    return cells


def _catch_cells(catch: Catch, plan: Plan) -> Row:
    cells = _fish_cells(catch, plan) | {"fate": catch.fate, "weight_unit": catch.weight_unit}
    dead = catch.count if catch.fate == DEAD else 0
    is_recapture = plan.mark_rules.is_recapture(catch)
    if is_recapture:
        cells |= {"recaptures": catch.count, "dead_marked": dead}
        if catch.caught_before is not None:
            cells["repeat_recaptures"] = catch.count if catch.caught_before > 1 else 0
    else:
        cells |= {"unmarked": catch.count, "recaptures": 0, "dead_unmarked": dead}
    if plan.mark_rules.is_new_mark(catch):
        cells["marked"] = catch.count
    elif catch.fate == RELEASED_MARKED and not is_recapture:
        cells["fate"] = RELEASED_UNMARKED  # it went back without a mark of this survey
    return cells


def _loss_row(loss: Loss, plan: Plan) -> Row:
    return _fish_cells(loss, plan) | {"lost": loss.count, "loss_cause": loss.cause}


def _has_settings(species: Species) -> bool:
    return cells_of(species).keys() != {"species"}
