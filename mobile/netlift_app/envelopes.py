"""The numbers of the envelopes for scales, spines and otoliths, such as KTM-47.

Boats cannot ask each other for a number, so each tablet has a series of its own. Its letters are drawn at random,
since tablets' names can change, begin alike or be copied. A number is used up for good, also if its fish is undone.
"""

import platform
import secrets
from collections.abc import Mapping

from netlift.records import RecordedLift, Season
from netlift.records.caching import cached
from netlift.store.database import Database

_LETTERS = "ABCDEFGHJKLMNPRSTUVWXYZ"  # without I, O and Q, which handwriting turns into digits
_LETTERS_IN_A_SERIES = 3


def take_envelope(database: Database, highest_seen: Mapping[str, int]) -> str:
    """Use up this tablet's next number. `highest_seen` has the highest number of each series in the survey."""
    series, place = database.setting("envelopes"), _place_of(database)
    is_ours = series is not None and series["place"] == place
    if not is_ours or highest_seen.get(series["letters"], 0) > series["last"]:
        # The database is new, copied or restored, or another tablet has written in this series.
        in_use = {*highest_seen, series["letters"]} if series else set(highest_seen)
        series = {"letters": _new_letters(in_use), "last": 0, "place": place}
    series["last"] += 1
    database.set_setting("envelopes", series)
    return f"{series['letters']}-{series['last']}"


def _place_of(database: Database) -> str:
    """It differs for a copy of the file, on this device or another."""
    return f"{platform.node()} {database.path.resolve()} {database.path.stat().st_ino}"


def _new_letters(in_use: set[str]) -> str:
    while True:
        letters = "".join(secrets.choice(_LETTERS) for _ in range(_LETTERS_IN_A_SERIES))
        if letters not in in_use:
            return letters


def highest_envelopes(season: Season) -> dict[str, int]:
    """By the letters of the series."""
    return dict(sorted(each for recorded in season.recorded_lifts for each in _envelopes_in(recorded)))


@cached
def _envelopes_in(recorded: RecordedLift) -> list[tuple[str, int]]:
    parts = [catch.envelope.upper().partition("-") for catch in recorded.catches if catch.envelope]
    return [(letters, int(number)) for letters, _, number in parts if number.isdecimal()]
