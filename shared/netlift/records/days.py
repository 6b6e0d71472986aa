"""Survey days and clock times."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

# A plain date in the lake's time zone, or a day number from a sheet that has no dates.
Day = date | int

EARLIEST_YEAR, LATEST_YEAR = 1800, 2200
LONG_GAP = 120  # days between two lifts: more than this is no longer one season


def has_impossible_year(day: Day | None) -> bool:
    """Forms refuse such a date, but a sheet or another device can bring one."""
    return isinstance(day, date) and not EARLIEST_YEAR <= day.year <= LATEST_YEAR


def day_order(day: Day) -> tuple[bool, int]:
    """A sort key. Its second part counts days."""
    return (True, day.toordinal()) if isinstance(day, date) else (False, day)


def nights_between(first: Day, last: Day) -> int:
    return day_order(last)[1] - day_order(first)[1]


def day_json(day: Day) -> str | int:
    return day.isoformat() if isinstance(day, date) else day


def day_label(day: Day) -> str:
    return day.isoformat() if isinstance(day, date) else f"day {day}"


def parse_day(text: str) -> Day:
    """A day as it is typed in a form or an option. Raises ValueError."""
    text = text.strip().removeprefix("day ")
    try:
        return int(text) if text.isdecimal() and len(text) < 8 else date.fromisoformat(text)
    except ValueError:
        raise ValueError("must be a date such as 2026-05-06, or a day number") from None


def local_timezone() -> str:
    """This machine's time zone, as the first guess for a new survey."""
    import tzlocal

    try:
        name = tzlocal.get_localzone_name()
        return ZoneInfo(name).key if name else "UTC"
    except (LookupError, OSError, ValueError):
        return "UTC"


def now_at(timezone: str) -> datetime:
    return datetime.now(ZoneInfo(timezone)).replace(microsecond=0)


def hours_between(start: datetime, end: datetime) -> float:
    """Elapsed hours. Python subtracts wall clocks within one zone, which is wrong across a clock change."""
    return (end.astimezone(UTC) - start.astimezone(UTC)).total_seconds() / 3600


def timestamp() -> str:
    """Now, in UTC. Timestamps are for people to read: none decides the state of a record."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
