"""Small pieces of the report's sentences."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from netlift.estimators.daily_estimates import once_closed
from netlift.presentation.table import ONE_PLACE, Column
from netlift.records import Lift, Season
from netlift.records.days import Day, day_label
from netlift.records.units import effort_name
from netlift.wording import species_name

_LONGEST_SHORT_NOTE = 300  # letters
_ADVICE_TO_THE_CREW = re.compile(r"(?<=\.) (Keep|Merge|Measure|Use|Check|Put|Go by|To set it,) [^.]*(\.\d[^.]*)*\.")


def listed(items: Sequence[str], most: int = 8) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def with_reference(sentence: str, reference: str) -> str:
    """Puts such words as " (Table 2)" before the sentence's full stop."""
    return f"{sentence[:-1]}{reference}."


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


def effort_in_all(lifts: Sequence[Lift]) -> str:
    """Blank for bare daily totals, whose effort of 1 is only the default."""
    if not any(lift.effort != 1 or lift.station or lift.gear or lift.set_at for lift in lifts):
        return ""
    efforts = defaultdict[str, float](float)
    for lift in lifts:
        efforts[effort_name(lift.effort_unit)] += lift.effort
    return listed([f"{round(n, 2):,.10g} {unit}{'' if n == 1 else 's'}" for unit, n in efforts.items()])


def short_note(season: Season) -> str:
    """The survey's note, if page one has room for it. It may say which fish the figures are of."""
    note = " ".join(season.survey.note.split())
    return note if len(note) <= _LONGEST_SHORT_NOTE else ""


def length_in_words(length: float, unit: str) -> str:
    return f"{length:,.0f} mm" if unit == "mm" else f"{length:,.1f} {'inches' if unit == 'in' else unit}"


def share_in_words(share: float) -> str:
    """Never rounded to none or to all."""
    if 0 < share <= 0.005:
        return "<1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def length_column(title: str, unit: str) -> Column:
    """As precise as `length_in_words`."""
    return Column(f"{title} ({unit})") if unit == "mm" else Column(f"{title} ({unit})", ONE_PLACE)


def for_readers(note: str) -> str:
    """A note on an estimate, less its advice to the crew."""
    return _ADVICE_TO_THE_CREW.sub("", once_closed(note))
