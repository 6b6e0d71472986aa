"""What a form checks beyond a record's own fields: the slips that only the rest of the survey shows up."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from netlift.errors import RecordError
from netlift.records import Plan
from netlift.records.codes import fold
from netlift.records.days import EARLIEST_YEAR, LATEST_YEAR, Day, has_impossible_year
from netlift.records.fish_list import listed_fish


def check_day(day: Day | None, survey_days: Collection[Day], field: str) -> None:
    """A survey has dates, unless it came from a sheet of day numbers. It never has both."""
    numbered = bool(survey_days) and all(isinstance(each, int) for each in survey_days)
    if day is not None and isinstance(day, int) != numbered:
        wanted = "numbers its days, so give a day number" if numbered else "has dates, so give one such as 2026-05-06"
        raise RecordError(f"This survey {wanted}.", field)
    if has_impossible_year(day):
        raise RecordError(f"Check the year of {day}. It must be from {EARLIEST_YEAR} to {LATEST_YEAR}.", field)


def check_species(name: str, plan: Plan) -> None:
    """A new name joins the plan, so a misspelt one would split a species in two."""
    ours = {fold(species.code): species.code for species in plan.species}
    if ours and not name:
        raise RecordError("Choose a species.", "species")
    if (
        fold(name) not in ours
        and fold(name) not in listed_fish()
        and (near := get_close_matches(fold(name), ours, 1, 0.8))
    ):
        raise RecordError(
            f'Is "{name}" {ours[near[0]]}? If it is another species, add it to the survey first.', "species"
        )


def check_values(values: Mapping[str, Any]) -> None:
    for field in ("year", "first_year", "last_year"):
        if values.get(field) is not None and values[field] < EARLIEST_YEAR:
            raise RecordError("Give the year in full, such as 2026.", field)
    if values.get("timing") == "":
        raise RecordError("Choose whether anglers took these fish before or after the netting.", "timing")
    target = values.get("target_precision")
    if target and target < 0.01:
        raise RecordError("Give the target in percent, such as 25.", "target_precision")
