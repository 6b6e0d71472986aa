"""Columns of codes, such as AC or RECAP, whose meaning only the crew knows."""

from collections.abc import Iterator

from netlift.records.plan import REMOVAL
from netlift.records.tags import tag_key
from netlift.sheets.catch.fates import is_a_fate
from netlift.sheets.catch.marking import MARKING_COLUMNS, Tags, has_clips, is_a_mark
from netlift.sheets.catch.row_counts import flag_of, is_row_per_fish
from netlift.sheets.catch.unread_columns import Column, column_of, day_texts
from netlift.sheets.table.cells import looks_like_number
from netlift.sheets.table.columns import NAMES
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Choice, Question, column_choice, ignore_choice
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

MOST_CODES = 12

_RECAPTURE_WORDS = ("recap", "recapture", "recaptured")
_GIVEN = "appl|given|new"
_SEEN = "recap|recov|seen|observ|found|exist"


def about_unread_codes(column: Column) -> Question | None:
    """A column that may say which fish came back, in a sheet where no other does."""
    sheet, header = column.sheet, column.header
    if "recaptures" in sheet or not column.values:
        return None
    if "recovered_tag" not in sheet and _holds_recovered_tags(column):
        text = f'"{header}" seems to hold the tags that fish came in with, such as {column.examples}.'
        return Question(text, header, choices=(column_choice("recovered_tag", header),))
    if column.has_counts_or_flags or "recovered_tag" in sheet:
        return None
    if any(text.lower() in _RECAPTURE_WORDS for text in column.values):
        if ("tag" in sheet or "mark" in sheet) and column.names_events and not column.varies_within_a_day:
            return None  # a recapture run has new fish too, and the tags or clips say which
        return _about_words(column, list(column.values))
    is_mark_seen = column.header_has("mark") and column.header_has(_SEEN)
    if column.key in NAMES or not (column.header_has("recap|clip") or is_mark_seen):
        return None
    if all(flag_of("recaptures", text) is not None for text in column.values):
        return sheet.mapping.question(column.index, ["recaptures"])
    return _about_clips(column)


def about_codes(sheet: Sheet) -> Iterator[Question]:
    """Of the columns that are in use."""
    if _clips_are_unexplained(sheet):
        yield _about_clips(column_of(sheet, "mark"))
    if "recaptures" in sheet and "unmarked" not in sheet:
        column = column_of(sheet, "recaptures")
        if _holds_recovered_tags(column):
            text = f'"{column.header}" seems to hold tag numbers, such as {column.examples}.'
            yield Question(text, column.header, choices=(column_choice("recovered_tag", column.header),))
        elif codes := [word for word in _repeated_words(column) if flag_of("recaptures", word) is None]:
            yield _about_words(column, codes)
    if "fate" in sheet and (question := _about_fates(column_of(sheet, "fate"))):
        yield question
    for name in ("length", "weight"):
        if name in sheet and (words := _repeated_words(column_of(sheet, name))):
            yield _about_words_among_sizes(column_of(sheet, name), words)


def _clips_are_unexplained(sheet: Sheet) -> bool:
    """A column of clips could be those seen or those given, unless something else says which fish came back."""
    if any(name in sheet for name in (*MARKING_COLUMNS, "mark_applied")) or "mark" in sheet.mapping.chosen:
        return False
    if sheet.options.design == REMOVAL or not has_clips(sheet, "mark"):
        return False
    return not _most_have_tags(sheet)


def _most_have_tags(sheet: Sheet) -> bool:
    return "tag" in sheet and sum(map(bool, Tags(sheet).keys)) > len(sheet.rows) / 2


def _repeated_words(column: Column) -> list[str]:
    """All its words, if any is on several rows. A word on one row is a slip, and is listed with the bad rows."""
    words = [text for text in column.values if not any(map(str.isdigit, text))]
    return words if any(column.values[word] > 1 for word in words) else []


def _rows_with(column: Column, codes: list[str]) -> str:
    rows = sum(column.values[code] for code in codes)
    commonest = sorted(codes, key=lambda code: -column.values[code])[:3]
    return f"{counted(rows, 'row has', 'rows have')} {column.header} values such as {', '.join(commonest)}"


def _about_words(column: Column, codes: list[str]) -> Question:
    text = f"{_rows_with(column, codes)}, which may say which fish were recaptures."
    says_yes = [word for word in column.values if flag_of("recaptures", word)]
    if column.index not in column.sheet.mapping.places.values():
        label, meaning, chosen = f"only {', '.join(says_yes)} is a recapture", "recapture", says_yes
    elif says_yes:
        label, meaning, chosen = "those are new fish, given a mark", "marked", codes
    else:
        label, meaning, chosen = "those are recaptures", "recapture", codes
    choice = Choice(label, SheetOptions(values=tuple((column.header, code, meaning) for code in chosen)))
    # Several codes are unlikely to mean one thing, so then each is asked about.
    choices = (choice,) if len(chosen) == 1 else ()
    return Question(text, column.header, choices=choices, codes=tuple(codes[:MOST_CODES]))


def _about_fates(column: Column) -> Question | None:
    codes = [text for text in column.values if not is_a_fate(text)]
    if len(codes) > MOST_CODES or not any(column.values[code] > 1 for code in codes):
        return None  # slips, which are listed with the bad rows
    text = f"{_rows_with(column, codes)}, which are not released, dead or removed."
    return Question(text, column.header, codes=tuple(codes))


def _about_words_among_sizes(column: Column, words: list[str]) -> Question:
    only_sign_of_recaptures = "recaptures" not in column.sheet
    values = []
    for word in words:
        is_recapture = only_sign_of_recaptures and word.lower() in _RECAPTURE_WORDS
        values.append((column.header, word, "recapture" if is_recapture else "blank"))
    choice = Choice("those fish were not measured", SheetOptions(values=tuple(values)))
    return Question(f"{_rows_with(column, words)}, which are not numbers.", column.header, choices=(choice,))


def _about_clips(column: Column) -> Question:
    header, days = column.header, day_texts(column.sheet)
    clips = [text for text in column.values if is_a_mark(text)] or list(column.values)
    on_the_first_day = any(text in clips and day == days[0] for text, day in zip(column.texts, days, strict=True))
    choices = []
    if column.header_has(_GIVEN):
        choices.append(column_choice("mark_applied", header))
    elif column.header_has(_SEEN) or not on_the_first_day:
        choices.append(column_choice("mark", header, "the mark seen, so those fish are recaptures"))
    text = f"{_rows_with(column, clips)}, but no column says which fish were recaptures."
    codes = () if column.header_has(_GIVEN) else tuple(list(column.values)[:MOST_CODES])
    # Clips that appear only after the first day were most likely given in this survey.
    if on_the_first_day and column.sheet.has_days:
        choices.append(ignore_choice(header, "only if they are not marks of this survey"))
    return Question(text, header, choices=tuple(choices), codes=codes)


def _holds_recovered_tags(column: Column) -> bool:
    """Tags that other rows were given, in a column that is blank for new fish."""
    sheet = column.sheet
    if "tag" not in sheet or not is_row_per_fish(sheet) or column.measures_one_fish or all(column.texts):
        return False
    keys = {tag_key(text) for text in column.values} - {""}
    if not keys or (keys == {"1"} and all(map(looks_like_number, column.values))):
        return False
    if not column.header_has(_SEEN + "|tag|pit|floy|old|prev"):
        return False
    given_elsewhere = {key for key, text in zip(Tags(sheet).keys, column.texts, strict=True) if not text}
    return len(keys & given_elsewhere) > len(keys) / 2
