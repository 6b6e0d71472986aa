"""Why a row of an age sheet found no recorded fish."""

import re
from functools import cached_property

from netlift.records import Catch, Season
from netlift.records.tags import tag_key
from netlift.sheets.ages.reading import AgedRow

EXCEL_DIGITS = 15  # of a number. It turns any further digits into zeros


class UnmatchedRows:
    def __init__(self, season: Season) -> None:
        self._season = season

    def why(self, row: AgedRow) -> str:
        tag = row.fish.get("tag", "")
        key = tag_key(tag)
        if not key:
            return "no single recorded fish without an age matches it"
        if holders := self._by_tag.get(key):
            if all(catch.age is not None for catch in holders):
                return f'the fish with the tag "{tag}" has an age already'
            return f'the tag "{tag}" is on another row too, or its fish was not caught on that date at that station'
        missing = f'no recorded fish has the tag "{tag}"'
        recorded = self._by_likeness.get(_likeness(key))
        if recorded is None:
            return missing
        if recorded.startswith("0") and recorded.lstrip("0") == tag.lstrip("0"):
            return f'{missing}, but one has "{recorded}". Excel drops leading zeros: format the column as text'
        if key.isdecimal() and len(key) > EXCEL_DIGITS:
            return f'{missing}, but one has "{recorded}". Excel keeps only {EXCEL_DIGITS} digits of a number'
        return f'{missing}, but one has "{recorded}". Write it as it was recorded'

    @cached_property
    def _by_tag(self) -> dict[str, list[Catch]]:
        holders: dict[str, list[Catch]] = {}
        for recorded in self._season.recorded_lifts:
            for catch in recorded.catches:
                if key := tag_key(catch.tag):
                    holders.setdefault(key, []).append(catch)
        return holders

    @cached_property
    def _by_likeness(self) -> dict[str, str]:
        return {_likeness(key): holders[0].tag for key, holders in self._by_tag.items()}


def _likeness(key: str) -> str:
    """What is left of a tag without its prefix, its punctuation, and the digits that Excel loses."""
    return re.sub(r"\D", "", key).lstrip("0")[:EXCEL_DIGITS]
