"""Small pieces of the report's sentences."""

import re
from collections.abc import Sequence
from datetime import date

from netlift.estimators.daily_estimates import once_closed
from netlift.records.days import Day, day_label
from netlift.wording import species_name

_ADVICE_TO_THE_CREW = re.compile(r" (Keep|Merge|Measure|Use|Check|Put|Go by|To set it,) [^.]*(\.\d[^.]*)*\.")


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def title_of(species_code: str) -> str:
    """The name as it starts a sentence or a heading."""
    name = species_name(species_code)
    return name[0].upper() + name[1:]


def dates_in_words(first: Day, last: Day) -> str:
    """Such as "on May 6, 2026" or "from May 6 to June 2, 2026"."""
    if first == last:
        return f"on {_in_full(first)}"
    if isinstance(first, date) and isinstance(last, date) and first.year == last.year:
        return f"from {first:%B} {first.day} to {_in_full(last)}"
    return f"from {_in_full(first)} to {_in_full(last)}"


def _in_full(day: Day) -> str:
    return f"{day:%B} {day.day}, {day.year}" if isinstance(day, date) else day_label(day)


def length_in_words(length: float, unit: str) -> str:
    return f"{length:,.0f} mm" if unit == "mm" else f"{length:,.1f} {'inches' if unit == 'in' else unit}"


def for_readers(note: str) -> str:
    """A note on an estimate, less its advice to the crew."""
    return _ADVICE_TO_THE_CREW.sub("", once_closed(note))
