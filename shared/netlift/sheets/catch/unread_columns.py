"""The columns that no header explains, with what their values look like."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from netlift.records.fish_list import listed_fish
from netlift.sheets.table.cells import as_text, looks_like_number, yes_or_no
from netlift.sheets.table.columns import header_key
from netlift.sheets.table.day_words import is_day_word
from netlift.sheets.table.questions import SAMPLES_SHOWN
from netlift.sheets.table.sheet import Sheet

# Words in the header of a column that says nothing of which fish were caught, or where.
_HARMLESS = re.compile(
    r"crew|observer|recorde[dr]|sampler|collector|staff|initials|personnel|biologist|technician|operator|agency|"
    r"(ed|entry)by$|weather|wind|sky|cloud|moon|rain|precip|wave|temp|flow|discharge|turbid|conductiv|clarity|"
    r"comment|note|remark|time|hour|minute|seconds|date|week|month|depth|latitude|longitude|^lat$|^long?$|utm|"
    r"photo|scale|otolith|genetic|dna|vial|colou?r|bait|mesh|volt|^amps?$|^ph$|page|unique|uid$|^qa|^qc|qf$"
)
_OF_ONE_FISH = re.compile(r"^len|length|^[tfs]l$|weight|^wt|mass")
_WORKED_OUT_MEASURE = re.compile(r"mean|av(era)?g|min|max|total(weight|wt)|biomass|net|reach|site")
_NEW_OR_SEEN_BEFORE = r"^new|^first(cap|time)|^initial(cap|$)|^prev|^prior|before$"
_EVENT_HEADER = r"event|phase|period|occasion|session|visit|trip|season|round|^survey$|^sampl(e|ing)$"
_EVENT_WORD = re.compile(r"(marking|tagging|spring|summer|fall|autumn|winter)\b", re.I)
_TIME_OF_DAY = re.compile(r"[T ]\s*[0-9]{1,2}:[0-9]{2}.*")


@dataclass(frozen=True)
class Column:
    sheet: Sheet
    index: int

    @property
    def header(self) -> str:
        return self.sheet.mapping.headers[self.index]

    @property
    def key(self) -> str:
        return header_key(self.header)[0]

    @cached_property
    def texts(self) -> list[str]:
        """One for each row."""
        cells = [cells[self.index] for _, cells in self.sheet.rows]
        text_of = {cell: as_text(cell) for cell in set(cells)}
        return [text_of[cell] for cell in cells]

    @cached_property
    def values(self) -> Counter[str]:
        """The number of rows that have each value, without the blanks."""
        values = Counter[str]()
        for cell, rows in Counter([cells[self.index] for _, cells in self.sheet.rows]).items():
            if text := as_text(cell):
                values[text] += rows
        return values

    @property
    def samples(self) -> tuple[tuple[str, int], ...]:
        return tuple(self.values.most_common(SAMPLES_SHOWN))

    @property
    def examples(self) -> str:
        listed = ", ".join(text[:30] for text, _ in self.samples[:4])
        return f"{listed} and {len(self.values) - 4:,} more" if len(self.values) > 4 else listed

    @property
    def is_harmless(self) -> bool:
        return bool(_HARMLESS.search(self.key))

    @property
    def measures_one_fish(self) -> bool:
        return bool(_OF_ONE_FISH.search(self.key)) and not _WORKED_OUT_MEASURE.search(self.key) and self.has_numbers

    @cached_property
    def has_numbers(self) -> bool:
        return self.has_whole_numbers or (bool(self.values) and all(map(looks_like_number, self.values)))

    @cached_property
    def has_whole_numbers(self) -> bool:
        return bool(self.values) and all(map(str.isdecimal, self.values))

    @cached_property
    def has_counts_or_flags(self) -> bool:
        if self.has_numbers:
            return True
        return bool(self.values) and all(looks_like_number(t) or yes_or_no(t) is not None for t in self.values)

    @property
    def is_serial(self) -> bool:
        numbers = list(filter(None, self.texts))
        return len(numbers) > 2 and self.has_whole_numbers and all(int(b) - int(a) == 1 for a, b in pairwise(numbers))

    @property
    def is_flag(self) -> bool:
        return bool(self.values) and all(text in ("0", "1") or yes_or_no(text) is not None for text in self.values)

    @property
    def says_new_or_seen_before(self) -> bool:
        return self.header_has(_NEW_OR_SEEN_BEFORE) and self.is_flag

    @property
    def names_events(self) -> bool:
        """Words such as Marking and Recapture, with one on every row and several rows to each."""
        if not 1 < len(self.values) < len(self.texts) or not all(map(is_day_word, set(self.texts))):
            return False
        return self.header_has(_EVENT_HEADER) or any(map(_EVENT_WORD.match, self.values))

    @property
    def varies_within_a_day(self) -> bool:
        days = day_texts(self.sheet)
        return len(set(zip(days, self.texts, strict=True))) > len(set(days))

    def header_has(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.key))


def unread_columns(sheet: Sheet) -> list[Column]:
    return [Column(sheet, index) for index in sheet.mapping.unexplained()]


def column_of(sheet: Sheet, name: str) -> Column:
    return Column(sheet, sheet.mapping.places[name])


def day_texts(sheet: Sheet) -> list[str]:
    """Each row's day as it is written, without its time of day; or blanks."""
    if not sheet.has_days:
        return [""] * len(sheet.rows)
    texts = column_of(sheet, "date" if "date" in sheet else "day").texts
    day_of = {text: _TIME_OF_DAY.sub("", text) for text in set(texts)}
    return [day_of[text] for text in texts]


@cache
def _kinds_of_fish() -> frozenset[str]:
    """The last words of common names, such as perch, and the genera."""
    kinds = {fish.name.lower().split()[-1] for fish in listed_fish().values()}
    return frozenset(kinds | {fish.genus.lower() for fish in listed_fish().values() if fish.scientific_name})


def names_a_fish(text: str) -> bool:
    return not _kinds_of_fish().isdisjoint(re.findall(r"[a-z]+", text.lower()))
