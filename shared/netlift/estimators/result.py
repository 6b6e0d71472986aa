"""The one result type of every population estimator."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netlift.estimators.counts import Array
from netlift.estimators.daily_estimates import NO_LIFTS, DailyEstimates, once_closed, status_and_notes
from netlift.records.days import Day, day_json, parse_day


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A population estimate. None means no value, or no bound.

    `status` is "ok", "weak" or "none", and `notes` say why. `warnings` hold whatever else is known against it, such
    as a check that fired. `handled` counts the distinct fish caught.
    `days` holds the estimate as it stood at the end of each day, and `size_groups` the parts of a total.
    """

    method: str
    level: float
    estimate: float | None = None
    lower: float | None = None
    upper: float | None = None
    standard_error: float | None = None
    status: str = "none"
    notes: tuple[str, ...] = ()
    handled: int = 0
    day: Day | None = None
    size_group: str | None = None
    days: tuple["Estimate", ...] = ()
    size_groups: tuple["Estimate", ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def precision(self) -> float | None:
        """Half the interval's width as a share of the estimate: 0.25 is ±25%."""
        if self.estimate is None or self.lower is None or self.upper is None:
            return None
        return (self.upper - self.lower) / (2 * self.estimate)


def other_notes(result: Estimate) -> list[str]:
    """The notes that are not among the warnings too, for showing beneath those."""
    return [note for note in result.notes if note not in result.warnings]


def worded_as_closed(result: Estimate) -> Estimate:
    """With no note that supposes more netting."""
    return replace(
        result,
        notes=tuple(map(once_closed, result.notes)),
        days=tuple(map(worded_as_closed, result.days)),
        size_groups=tuple(map(worded_as_closed, result.size_groups)),
    )


def running_result(running: DailyEstimates, handled: Array, days: Sequence[Day], method: str, level: float) -> Estimate:
    """The last day's estimate, with every day's in `days`."""
    if not days:
        return Estimate(method=method, level=level, notes=(NO_LIFTS,))
    columns = map(_or_none, (running.estimate, running.lower, running.upper, running.standard_error))
    verdicts = map(status_and_notes, running.doubts.tolist())
    rows = zip(*columns, verdicts, np.rint(handled).astype(int).tolist(), days, strict=True)
    series = [
        {
            "method": method, "level": level, "estimate": estimate, "lower": lower, "upper": upper,
            "standard_error": error, "status": status, "notes": notes, "handled": so_far, "day": day,
        }
        for estimate, lower, upper, error, (status, notes), so_far, day in rows
    ]  # fmt: skip
    return _from_fields(series[-1] | {"days": tuple(map(_from_fields, series))})


def _from_fields(fields: dict[str, Any]) -> Estimate:
    """A frozen dataclass's own __init__, once for each day, would take longer than the estimator did."""
    result = object.__new__(Estimate)
    object.__setattr__(result, "__dict__", fields)
    return result


def _or_none(values: Array) -> list[float | None]:
    return [value if value == value else None for value in values.tolist()]  # only NaN differs from itself


def estimate_json(result: Estimate, species: str | None) -> dict[str, Any]:
    """One species' entry in the JSON that the commands and the sync API share."""
    label = {} if result.size_group is None else {"size_group": result.size_group}
    return {
        "species": species,
        **label,
        **_figures(result),
        "standard_error": result.standard_error,
        "notes": list(result.notes),
        "warnings": list(result.warnings),
        "handled": result.handled,
        "days": [{"day": day_json(day.day), **_figures(day)} for day in result.days if day.day is not None],
        "size_groups": [estimate_json(group, species) for group in result.size_groups],
    }


def estimate_from_json(entry: dict[str, Any], method: str, level: float) -> Estimate:
    """The reverse of `estimate_json`. Raises LookupError, TypeError or ValueError for any other shape."""
    days = tuple(estimate_from_json(day, method, level) for day in entry.get("days", ()))
    return Estimate(
        method=method,
        level=level,
        **{name: entry[name] for name in ("estimate", "lower", "upper", "status")},
        **{name: entry[name] for name in ("standard_error", "handled", "size_group") if name in entry},
        notes=tuple(entry.get("notes", ())),
        warnings=tuple(entry.get("warnings", ())),
        day=parse_day(str(entry["day"])) if "day" in entry else None,
        days=days,
        size_groups=tuple(estimate_from_json(group, method, level) for group in entry.get("size_groups", ())),
    )


def _figures(result: Estimate) -> dict[str, Any]:
    return {
        "estimate": result.estimate,
        "lower": result.lower,
        "upper": result.upper,
        "status": result.status,
    }
