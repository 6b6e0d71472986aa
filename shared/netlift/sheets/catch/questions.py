"""Headers that could be read more than one way, judged with their cells. Each is asked about, never guessed."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from netlift.records.codes import fold
from netlift.sheets.catch.code_questions import about_codes, about_unread_codes
from netlift.sheets.catch.other_shapes import question_of_shape
from netlift.sheets.catch.row_counts import flag_of, is_row_per_fish
from netlift.sheets.catch.unread_columns import Column, column_of, unread_columns
from netlift.sheets.table.cells import as_text, yes_or_no
from netlift.sheets.table.columns import AMBIGUOUS, NAMES, OF_ONE_FISH
from netlift.sheets.table.dates import DateOrderError, looks_like_date
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.headers import HeaderError, QuestionsError
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Choice, Question, column_choice, ignore_choice
from netlift.sheets.table.sheet import Sheet

# With this many rows, counts of fish repeat one another, and specimen numbers hardly do.
MANY_ROWS = 30
NEARLY_ALL_DIFFERENT = 0.8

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
_NUMBERING = r"^(pass|specimen|sample|site|reach|set|haul|tag|record|event)(number|num|no|id)$"
_COUNTING_HEADER = r"^(n|no\.?|#)$|^(n|no\.?|#|num\w*|total|count)\b.|catch|caught|count(?!y)"


def ask_about_catch_sheet(sheet: Sheet, unread: list[Column], *, needs_days: bool = True) -> None:
    """Raises all of the sheet's questions at once."""
    if needs_days and (shape := question_of_shape(sheet, unread)):
        raise QuestionsError([shape], sheet.mapping)
    questions: list[Question] = []
    if needs_days and not sheet.has_days:
        questions += _about_days(sheet, unread)
    questions += _about_unknown_headers(sheet, unread)
    questions += _about_counts_of_fish(sheet, unread, ["caught", "unmarked"])
    questions += _about_recapture_flags(sheet)
    questions += _about_marked(sheet)
    questions += about_codes(sheet)
    questions += _about_several(sheet, for_estimates=needs_days)
    if questions and needs_days:
        questions += _about_dates(sheet)
    _ask(sheet, questions)
    if is_row_per_fish(sheet) and not any(column in sheet for column in ("species", "recaptures", *OF_ONE_FISH)):
        raise HeaderError(
            "No column counts fish. Add caught or unmarked, or give --column caught=HEADER.", sheet.mapping
        )


def ask_about_age_sheet(sheet: Sheet) -> None:
    _ask(
        sheet,
        [*_about_counts_of_fish(sheet, unread_columns(sheet), ["count"]), *_about_several(sheet, for_estimates=False)],
    )


def _ask(sheet: Sheet, questions: list[Question]) -> None:
    """One question for each header, with a sample of its values."""
    by_header: dict[str, Question] = {}
    for question in questions:
        samples = question.samples or Column(sheet, sheet.mapping.headers.index(question.header)).samples
        by_header.setdefault(question.header, replace(question, samples=samples))
    if by_header:
        raise QuestionsError(list(by_header.values()), sheet.mapping)


def _about_unknown_headers(sheet: Sheet, unread: list[Column]) -> Iterator[Question]:
    for column in unread:
        key = column.key
        meanings, settlers = "", list[str]()
        ignore_if = "it means something else"
        if question := about_unread_codes(column):
            yield question
        elif key in AMBIGUOUS:
            meanings, settlers = AMBIGUOUS[key][0], AMBIGUOUS[key][1].split()
            if key == "r" and "recaptures" not in sheet:
                settlers = []
        elif key not in NAMES and column.has_counts_or_flags:
            meanings, settlers = next((rule for word, rule in _TELLING.items() if re.search(word, key)), ("", []))
            if any(text.lower().startswith("recap") for text in column.values):
                meanings, settlers = _TELLING["recap"]
                ignore_if = ""
            elif re.search(_WORKED_OUT, key) and (meanings == "effort" or "recaptures" in sheet):
                continue
        still_open = [meaning for meaning in meanings.split() if meaning not in sheet]
        still_open = [meaning for meaning in still_open if not _is_ruled_out(meaning, column, unread)]
        if still_open and not any(all(name in sheet for name in each.split()) for each in settlers):
            yield sheet.mapping.question(column.index, still_open, ignore_if=ignore_if)


def _is_ruled_out(meaning: str, column: Column, unread: list[Column]) -> bool:
    """Whether the other counts show that this answer would only be refused."""
    sheet = column.sheet
    if column.key == "m" and "caught" in sheet and any(other.key == "r" for other in unread):
        pairs = zip(column.texts, column_of(sheet, "caught").texts, strict=True)
        # More than the day's catch can only be the marks at large, which are worked out afresh.
        return any(m.isdecimal() and caught.isdecimal() and int(m) > int(caught) for m, caught in pairs)
    if meaning == "marked" and "recaptures" in sheet and is_row_per_fish(sheet) and column.key == "released":
        pairs = zip(column.texts, column_of(sheet, "recaptures").texts, strict=True)
        return any(_says_yes(released) and _says_yes(recapture) for released, recapture in pairs)
    return False


def _says_yes(text: str) -> bool:
    return text == "1" or bool(flag_of("recaptures", text))


def _about_days(sheet: Sheet, unread: list[Column]) -> Iterator[Question]:
    """Only the first likely column is asked about, as one answer is enough."""
    # Single fish cannot be read without their days, so for them leaving the column out is no way on.
    ignore_if = "" if is_row_per_fish(sheet) else "each row is a day"
    for column in unread:
        if column.values and looks_like_date(next(iter(column.values))):
            yield sheet.mapping.question(column.index, ["date"], "seems to hold dates", ignore_if=ignore_if)
            return
    for column in unread:
        texts = list(filter(None, column.texts))
        if column.has_whole_numbers and 1 < len(column.values) < len(texts) and texts == sorted(texts, key=int):
            yield sheet.mapping.question(column.index, ["day"], "seems to number the days", ignore_if=ignore_if)
            return
    for column in unread:
        if column.names_events and is_row_per_fish(sheet):
            yield sheet.mapping.question(column.index, ["day"], f"seems to name the events ({column.examples})")
            return


def _about_dates(sheet: Sheet) -> Iterator[Question]:
    """Reading the days would ask these later. Beside other questions, they save the user a second refusal."""
    try:
        sheet.days()
    except QuestionsError as error:
        yield from error.questions
    except DateOrderError as error:
        choices = (
            Choice("the day comes first", SheetOptions(day_first=True)),
            Choice("the month comes first", SheetOptions(day_first=False)),
        )
        yield Question(error.doubt, sheet.header("date" if "date" in sheet else "day"), choices=choices)
    except SheetError:
        return  # it is a fault and no question, and is reported once the sheet can be read


def _about_counts_of_fish(sheet: Sheet, unread: list[Column], meanings: Sequence[str]) -> Iterator[Question]:
    """A tally must not be read as one fish a row, nor a fish's number as a tally."""
    mapping = sheet.mapping
    if "count" in sheet and "count" not in mapping.chosen:
        count = column_of(sheet, "count")
        if count.key in ("fish", "number") and _numbers_the_fish(count, unread):
            why = "may number the fish instead of counting them"
            yield mapping.question(count.index, ["count"], why, ignore_if="each row is one fish")
    if not unread or not is_row_per_fish(sheet):
        return
    keys = [sheet.cells(column) for column in ("date", "day", "station", "species") if column in sheet]
    repeats = len(set(zip(*keys, strict=True))) < len(sheet.rows)
    single = any(column in sheet for column in ("length", "weight", "tag")) or (repeats and "recaptures" in sheet)
    single = single or any(column.measures_one_fish for column in unread)
    others = [column for column in unread if not column.measures_one_fish and not column.header_has(_NUMBERING)]
    others = [column for column in others if not (repeats and column.says_new_or_seen_before)]
    candidates = [column for column in others if column.has_numbers and not column.is_serial]
    named = [column for column in candidates if re.search(_COUNTING_HEADER, column.header.lower())]
    if not named and not single:
        named = [column for column in candidates if not column.is_harmless]
        if "caught" in meanings and "species" not in sheet and "recaptures" not in sheet and _may_be_species(named):
            yield _about_several_counts(named)
            return
    for column in named:
        yield mapping.question(column.index, meanings, "may be the number of fish", ignore_if="it counts no fish")


def _may_be_species(columns: list[Column]) -> bool:
    """Headers that are no known word, over whole numbers."""
    known = "|".join([*_TELLING, _WORKED_OUT])
    return len(columns) > 1 and all(
        column.has_whole_numbers and column.key not in AMBIGUOUS and not column.header_has(known) for column in columns
    )


def _about_several_counts(columns: list[Column]) -> Question:
    headers = tuple(column.header for column in columns)
    choices = [Choice("each is one species", SheetOptions(across=(("species", headers),)))]
    choices += [column_choice("caught", header, f"only {header} counts fish") for header in headers]
    choices.append(Choice("only if each row is one fish", SheetOptions(ignore=headers)))
    return Question(f"{', '.join(headers)} may each be a number of fish.", headers[0], choices=tuple(choices))


def _numbers_the_fish(count: Column, unread: list[Column]) -> bool:
    sheet = count.sheet
    if count.is_serial:
        return True
    sizes = [column_of(sheet, name) for name in ("length", "weight") if name in sheet]
    sizes += [column for column in unread if column.measures_one_fish]
    if not sizes or not count.has_whole_numbers or _goes_in_steps(sizes[0]):
        return False
    if len(sheet.rows) >= MANY_ROWS:
        return len(count.values) >= NEARLY_ALL_DIFFERENT * len(sheet.rows)
    is_age_table = "age" in sheet and len(column_of(sheet, "age").values) == len(sheet.rows)
    return len(count.values) == len(sheet.rows) > 4 and not sheet.has_days and not is_age_table


def _goes_in_steps(sizes: Column) -> bool:
    """As the classes of a length tally do."""
    numbers = [float(text) for text in sizes.texts if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)]
    steps = Counter(round(after - before, 3) for before, after in pairwise(numbers))
    return bool(steps) and max(steps.values()) > steps.total() / 2


def _about_recapture_flags(sheet: Sheet) -> Iterator[Question]:
    """Beside a plain count, 1 could be one recapture, or yes for them all."""
    if "count" not in sheet or "recaptures" not in sheet or "caught" in sheet or "unmarked" in sheet:
        return
    count, flags = column_of(sheet, "count"), column_of(sheet, "recaptures")
    pairs = set(zip(count.texts, flags.texts, strict=True))
    if all(flag in ("", "0", "1") for _, flag in pairs) and any(flag == "1" and fish != "1" for fish, flag in pairs):
        all_of_them = Choice("all of them", SheetOptions(values=((flags.header, "1", "recapture"),)))
        yield Question(
            f'Beside "{count.header}", a 1 under recaptures could be one fish or all of them.',
            flags.header,
            choices=(column_choice("caught", count.header, "one fish"), all_of_them),
        )


def _about_marked(sheet: Sheet) -> Iterator[Question]:
    """With no recaptures column, a "marked" column that starts at zero may well hold the recaptures."""
    if "marked" in sheet and "recaptures" not in sheet and "marked" not in sheet.mapping.chosen:
        some = [as_text(cell) not in ("", "0") and yes_or_no(cell) is not False for cell in sheet.cells("marked")]
        if any(some) and not some[0]:
            why = "could be the fish caught with a mark (recaptures) or the fish given one (marked)"
            yield sheet.mapping.question(sheet.mapping.places["marked"], ["recaptures", "marked"], why)


def _about_several(sheet: Sheet, *, for_estimates: bool) -> Iterator[Question]:
    """Lakes or years are never added up as though they were one."""
    for name in ("lake", "year"):
        try:
            sheet.require_one(name)
        except SheetError:
            column = column_of(sheet, name)
            values = list({fold(text): text for text in column.values}.values())
            choices = [Choice(f"only {values[0]}", SheetOptions(where=((column.header, values[0]),)))]
            if not for_estimates:
                choices.append(ignore_choice(column.header, "take them as one"))
            elif name == "year":
                choices.append(ignore_choice(column.header, "only if one survey ran over the new year"))
            if not sheet.options.by:
                choices.insert(0, Choice("a result for each", SheetOptions(by=column.header)))
            text = f"The sheet has more than one {name} ({', '.join(values[:8])})."
            yield Question(text, column.header, choices=tuple(choices))
