"""Headers that could be read more than one way, judged with their cells. Each is asked about, never guessed."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.table.cells import as_text, looks_like_number, yes_or_no
from netlift.sheets.table.columns import AMBIGUOUS, NAMES, OF_ONE_FISH, header_key
from netlift.sheets.table.dates import looks_like_date
from netlift.sheets.table.headers import HeaderError, QuestionsError
from netlift.sheets.table.questions import Question
from netlift.sheets.table.sheet import Sheet

_SAMPLE = 2000  # rows

# An unknown header with one of these words may hold fish that would be missed: the columns that it can mean, and
# the sets of columns that, if the sheet has one set already, make the question needless.
_TELLING = {
    "mort|dead": ("dead dead_unmarked dead_marked", ["dead", "fate", "dead_unmarked dead_marked"]),
    "recap": ("recaptures", ["recaptures"]),
    "effort": ("effort", ["effort"]),
    "(?<!re)(?<!land)mark|clip": ("marked returned recaptures", ["recaptures marked", "recaptures returned"]),
}
# Words in the header of a column that is calculated from others, such as a cumulative catch.
_WORKED_OUT = "cum|large|percent|per(unit|net|effort)|perunit|rate|ratio|total|previous|prior"


def ask_about_catch_sheet(sheet: Sheet, *, needs_days: bool = True) -> None:
    if questions := list(_about_unknown_headers(sheet)):
        raise QuestionsError(questions, sheet.mapping)
    if needs_days and "date" not in sheet and "day" not in sheet:
        _ask_about_days(sheet)
    ask_about_counts_of_fish(sheet, ["caught", "unmarked"])
    if is_row_per_fish(sheet) and not any(column in sheet for column in ("species", "recaptures", *OF_ONE_FISH)):
        raise HeaderError(
            "No column counts fish. Add caught or unmarked, or give --column caught=HEADER.", sheet.mapping
        )
    _ask_about_recapture_flags(sheet)
    _ask_about_marked(sheet)


def _texts(sheet: Sheet, index: int) -> list[str]:
    return [text for _, cells in sheet.rows[:_SAMPLE] if (text := as_text(cells[index]))]


def _are_numbers(texts: list[str]) -> bool:
    return bool(texts) and all(map(looks_like_number, texts))


def _about_unknown_headers(sheet: Sheet) -> Iterator[Question]:
    for index in sheet.mapping.unexplained():
        key, texts = header_key(sheet.mapping.headers[index])[0], _texts(sheet, index)
        meanings, settlers = "", list[str]()
        if key in AMBIGUOUS:
            meanings, settlers = AMBIGUOUS[key][0], AMBIGUOUS[key][1].split()
            if key == "r" and "recaptures" not in sheet:
                settlers = []
        elif any(text.lower() in ("recap", "recapture", "recaptured") for text in texts):
            meanings, settlers = _TELLING["recap"]
        elif key not in NAMES and texts and all(looks_like_number(t) or yes_or_no(t) is not None for t in texts):
            meanings, settlers = next((rule for word, rule in _TELLING.items() if re.search(word, key)), ("", []))
            if re.search(_WORKED_OUT, key) and (meanings == "effort" or "recaptures" in sheet):
                continue
        elif key not in NAMES and texts and re.search("recap|clip", key):
            meanings, settlers = _TELLING["recap"]
        still_open = [meaning for meaning in meanings.split() if meaning not in sheet]
        if still_open and not any(all(column in sheet for column in each.split()) for each in settlers):
            yield sheet.mapping.question(index, still_open)


def _ask_about_days(sheet: Sheet) -> None:
    for index in sheet.mapping.unexplained():
        texts = _texts(sheet, index)
        if texts and looks_like_date(texts[0]):
            raise sheet.mapping.ask(index, ["date"], "seems to hold dates; without them each row is a day")
        if all(map(str.isdecimal, texts)) and 1 < len(set(texts)) < len(sheet.rows) and texts == sorted(texts, key=int):
            raise sheet.mapping.ask(index, ["day"], "seems to number the days; without it each row is a day")


def _is_serial(texts: list[str]) -> bool:
    return len(texts) > 2 and all(map(str.isdecimal, texts)) and all(int(b) - int(a) == 1 for a, b in pairwise(texts))


def ask_about_counts_of_fish(sheet: Sheet, meanings: Sequence[str]) -> None:
    """A tally must not be read as one fish a row, nor a fish's number as a tally."""
    mapping = sheet.mapping
    if "count" in sheet and "count" not in mapping.chosen:
        index = mapping.places["count"]
        if header_key(mapping.headers[index])[0] in ("fish", "number") and _is_serial(_texts(sheet, index)):
            raise mapping.ask(index, ["count"], "may number the fish instead of counting them")
    if not is_row_per_fish(sheet):
        return
    keys = [sheet.cells(column) for column in ("date", "day", "station", "species") if column in sheet]
    repeats = len(set(zip(*keys, strict=True))) < len(sheet.rows)
    single = any(column in sheet for column in ("length", "weight", "tag")) or (repeats and "recaptures" in sheet)
    for index in mapping.unexplained():
        header, texts = mapping.headers[index].lower(), _texts(sheet, index)
        counts = re.search(r"^(n|no\.?|#)$|^(n|no\.?|#|num\w*|total|count)\b.|catch|caught|count", header)
        if _are_numbers(texts) and not _is_serial(texts) and (counts or not single):
            raise mapping.ask(index, meanings, "may be the number of fish; without it each row is one fish")


def _ask_about_recapture_flags(sheet: Sheet) -> None:
    """Beside a plain count, 1 could be one recapture, or yes for them all."""
    if "count" not in sheet or "recaptures" not in sheet or "caught" in sheet or "unmarked" in sheet:
        return
    pairs = set(zip(map(as_text, sheet.cells("count")), map(as_text, sheet.cells("recaptures")), strict=True))
    if all(flag in ("", "0", "1") for _, flag in pairs) and any(flag == "1" and count != "1" for count, flag in pairs):
        header = sheet.mapping.headers[sheet.mapping.places["count"]]
        raise HeaderError(
            f'Beside "{header}", a 1 under recaptures could be one fish or all of them. For one fish, give '
            f'--column "caught={header}". For all of them, write yes and no.',
            sheet.mapping,
        )


def _ask_about_marked(sheet: Sheet) -> None:
    """With no recaptures column, a "marked" column that starts at zero may well hold the recaptures."""
    if "marked" in sheet and "recaptures" not in sheet and "marked" not in sheet.mapping.chosen:
        some = [as_text(cell) not in ("", "0") and yes_or_no(cell) is not False for cell in sheet.cells("marked")]
        if any(some) and not some[0]:
            why = "could be the fish caught with a mark (recaptures) or the fish given one (marked)"
            raise sheet.mapping.ask(sheet.mapping.places["marked"], ["recaptures", "marked"], why)
