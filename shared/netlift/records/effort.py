"""A lift's effort, as it follows from how long the gear fished."""

from datetime import datetime
from zoneinfo import ZoneInfo

from netlift.records.days import hours_between
from netlift.records.units import effort_name


def effort_between(start: datetime | None, end: datetime | None, unit: str, timezone: str) -> float | None:
    """Of one net, or None if the times cannot give it.

    Nights are counted on the lake's calendar, so a clock change does not alter them. Hours are those that elapsed.
    """
    if not start or not end or unit not in ("", "hour"):
        return None
    hours = hours_between(start, end)
    if hours <= 0:
        return None
    if unit == "hour":
        return round(hours, 2) or None
    set_on, lifted_on = (moment.astimezone(ZoneInfo(timezone)).date() for moment in (start, end))
    if nights := (lifted_on - set_on).days:
        return float(nights)
    return round(hours / 24, 4) or None  # set and lifted on one day


def effort_in_words(effort: float, unit: str) -> str:
    name = effort_name(unit)
    return f"1 {name}" if effort == 1 else f"{effort:g} {name}s"
