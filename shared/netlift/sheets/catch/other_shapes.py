"""Recognising a table whose rows are not fish, tallies or days, and saying how it can be read."""

import re
from dataclasses import replace

from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.catch.unread_columns import Column, column_of, names_a_fish
from netlift.sheets.table.columns import OF_ONE_FISH
from netlift.sheets.table.dates import looks_like_date
from netlift.sheets.table.occasions import question_of_occasions
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Choice, Question, column_choice, ignore_choice
from netlift.sheets.table.sheet import Sheet

USE_SURVIVAL = "`netlift survival` reads such a table."  # the office puts its own advice in its place

_PASS_HEADER = r"^(first|second|third|fourth|fifth|sixth|\d(st|nd|rd|th))(pass|run|catch)?$|(pass|run|catch|^p|^c)\d$"
_PASS_VALUE = re.compile(r"(pass|run|removal)\W*\d+|(\d(st|nd|rd|th)|first|second|third|fourth)\W*pass", re.I)
_SPECIES_CODE = re.compile(r"[A-Z]{3,4}")


def question_of_shape(sheet: Sheet, unread: list[Column]) -> Question | None:
    """Until this one is answered, no other question about the sheet makes sense."""
    for recognise in (_history_strings, _histories_across, _counts_across, _whole_studies, _ages, _passes_in_rows):
        if question := recognise(sheet, unread):
            return question
    return None


def _is_undated(sheet: Sheet, unread: list[Column]) -> bool:
    firsts = (next(iter(column.values), "") for column in unread)
    return not sheet.has_days and not any(text and looks_like_date(text) for text in firsts)


def _history_strings(sheet: Sheet, unread: list[Column]) -> Question | None:
    if sheet.has_days or "recaptures" in sheet:
        return None
    for column in unread:
        if len(column.values) < 2 or not all(re.fullmatch("[01]+", text) for text in column.values):
            continue
        widths = set(map(len, column.values))
        if max(widths) > 1 and (len(widths) == 1 or column.header_has("hist|^ch$|^eh$")):
            text = f'"{column.header}" seems to hold capture histories, such as {column.examples}.'
            choices = [column_choice("history", column.header)]
            if not is_row_per_fish(sheet):
                choices.append(ignore_choice(column.header, "only if each row is a day"))
            return Question(text, column.header, column.samples, tuple(choices))
    return None


def _histories_across(sheet: Sheet, unread: list[Column]) -> Question | None:
    if sheet.has_days or "recaptures" in sheet:
        return None
    return question_of_occasions({column.index: column.header for column in unread}, sheet.rows)


def _counts_across(sheet: Sheet, unread: list[Column]) -> Question | None:
    if not is_row_per_fish(sheet) or "recaptures" in sheet or any(name in sheet for name in ("length", "tag")):
        return None
    counts = [column for column in unread if column.has_whole_numbers and not column.is_harmless]
    passes = [column for column in counts if column.header_has(_PASS_HEADER)]
    if len(passes) > 1:
        change = SheetOptions(across=(("pass", tuple(column.header for column in passes)),))
        text = f"{_listed(passes)} seem to hold the catch of one removal pass each."
        choice = _for_each_study(sheet, unread, Choice("each is one pass", change), dates_differ=True)
        return Question(text, choices=(choice,))
    if "species" in sheet or any(name in sheet for name in OF_ONE_FISH):
        return None
    counts = [column for column in counts if not column.header_has("total|sum|effort|^all")]
    if len(counts) > 1 and any(names_a_fish(c.header) or _SPECIES_CODE.fullmatch(c.header) for c in counts):
        change = SheetOptions(across=(("species", tuple(column.header for column in counts)),))
        text = f"{_listed(counts)} seem to hold the catch of one species each."
        return Question(text, choices=(Choice("each is one species", change),))
    return None


def _whole_studies(sheet: Sheet, unread: list[Column]) -> Question | None:
    """Recaptures on the first row cannot be of a first day."""
    if "recaptures" not in sheet or is_row_per_fish(sheet) or not _is_undated(sheet, unread):
        return None
    if not sheet.rows or column_of(sheet, "recaptures").texts[0] in ("", "0"):
        return None
    marks = [column_of(sheet, name) for name in ("marked", "mark") if name in sheet]
    marks += [column for column in unread if column.header_has("^m$|mark|tagged|large|^n1$")]
    for column in marks:
        if column.has_numbers:
            text = f'Each row seems to be a whole Petersen study, with the marked fish at large in "{column.header}".'
            choice = _for_each_study(sheet, unread, column_choice("at_large", column.header))
            return Question(text, column.header, column.samples, (choice,))
    return None


def _ages(sheet: Sheet, unread: list[Column]) -> Question | None:
    if "age" not in sheet or "recaptures" in sheet or not _is_undated(sheet, unread):
        return None
    return Question(f"The rows are fish by age, with no netting days. {USE_SURVIVAL}")


def _passes_in_rows(sheet: Sheet, unread: list[Column]) -> Question | None:
    """Passes that share a date would be added up as one day's catch."""
    if "date" not in sheet or any(name in sheet for name in ("day", "recaptures", "marked", "returned", "tag")):
        return None
    for column in unread:
        if len(column.values) < 2 or not all(map(_PASS_VALUE.fullmatch, column.values)):
            continue
        dates = column_of(sheet, "date")
        if len(set(zip(dates.texts, column.texts, strict=True))) > len(dates.values):
            text = f'"{column.header}" seems to hold removal passes ({column.examples}), several to a date.'
            passes = _for_each_study(sheet, unread, column_choice("pass", column.header))
            choices = (passes, ignore_choice(column.header, "only if each date is one pass of a longer removal"))
            return Question(text, column.header, column.samples, choices)
    return None


def _for_each_study(sheet: Sheet, unread: list[Column], choice: Choice, *, dates_differ: bool = False) -> Choice:
    """Studies of different places or years must not be added up, so the choice keeps them apart too.

    Results can be divided by one column only. Where it takes more, the choice keeps one value of each of the others.
    With `dates_differ`, each date is a study too.
    """
    if sheet.options.by:
        return choice
    places = [column_of(sheet, name) for name in ("lake", "station", "year", "area") if name in sheet]
    places += [column for column in unread if column.header_has("lake|pond|stream|river|creek|site|reach|section")]
    if dates_differ and "date" in sheet:
        places.append(column_of(sheet, "date"))
    places = [place for place in places if len(place.values) > 1]
    if not places:
        return choice
    by = max(places, key=lambda place: len(place.values))
    label = f"{choice.label}, with a result for each {by.header}"
    others = [place for place in places if place.texts[0] and _varies_within(place, by)]
    where = tuple((place.header, place.texts[0]) for place in others)
    if where:
        kept = " and ".join(f"{header} {value}" for header, value in where)
        label += f" of {kept}; take the others in turn"
    return Choice(label, replace(choice.change, by=by.header, where=where))


def _varies_within(column: Column, groups: Column) -> bool:
    return len(set(zip(groups.texts, column.texts, strict=True))) > len(set(groups.texts))


def _listed(columns: list[Column]) -> str:
    headers = [f'"{column.header}"' for column in columns]
    return f"{', '.join(headers[:-1])} and {headers[-1]}"
