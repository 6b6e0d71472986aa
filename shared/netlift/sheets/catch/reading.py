"""From a catch sheet to a season's records."""

from contextlib import suppress

from netlift.estimators.methods import MAX_DAYS
from netlift.progress import PROGRESS_EVERY, Progress, no_progress
from netlift.records import RecordedLift, Season, Survey
from netlift.records.codes import code_order
from netlift.records.days import Day, day_order
from netlift.records.plan import DESIGNS, MARK_RECAPTURE, REMOVAL
from netlift.records.season import SheetNote
from netlift.sheets.catch.adoption import adopt_columns
from netlift.sheets.catch.advisories import advisories_on
from netlift.sheets.catch.entries import EntryReader
from netlift.sheets.catch.fish import FishReader
from netlift.sheets.catch.lifts import LiftReader, leave_out_unsound_effort, lift_rows
from netlift.sheets.catch.marking import RECAPTURE_COLUMNS, Rows, Tags, shows_marking, with_marks_read
from netlift.sheets.catch.plan import plan_of
from netlift.sheets.catch.questions import ask_about_catch_sheet
from netlift.sheets.catch.row_counts import is_row_per_fish, read_row_counts
from netlift.sheets.catch.summary import summary_of
from netlift.sheets.catch.unread_columns import unread_columns
from netlift.sheets.table.cells import as_code, as_text
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.headers import HeaderError, QuestionsError
from netlift.sheets.table.questions import Advisory
from netlift.sheets.table.sheet import Sheet


def read_season(
    sheet: Sheet,
    into: Survey | None = None,
    progress: Progress = no_progress,
    *,
    needs_days: bool = True,
    only_for_estimates: bool = False,
) -> Season:
    """All of the sheet, or an error. `into` is the survey that it is meant for, if there is one already.

    Without `needs_days`, the season is fit only for describing its fish. With `only_for_estimates`, the unit of
    length may be in doubt, and fish that are alike are gathered into one entry. Neither changes an estimate.
    """
    progress("Checking columns", 0, 0)
    adopt_columns(sheet)
    unread = unread_columns(sheet)
    ask_about_catch_sheet(sheet, unread, needs_days=needs_days)
    days = _days(sheet) if needs_days else _days_if_readable(sheet)
    if not needs_days:
        leave_out_unsound_effort(sheet, days)
    fish = FishReader(sheet, into.length_unit if into else "")
    if doubt := fish.doubt_about_unit:
        if not only_for_estimates:
            raise QuestionsError([doubt], sheet.mapping)
        sheet.advisories.append(Advisory(doubt.text, doubt.header, choices=doubt.choices))
    counts = read_row_counts(sheet)
    design = _design(sheet, counts, fish.tags, into)
    if design == MARK_RECAPTURE:
        counts = with_marks_read(sheet, counts, fish.tags)
    entries = EntryReader(sheet, fish, counts, marking=design == MARK_RECAPTURE, gather=only_for_estimates)
    lifts = LiftReader(sheet, removal=design == REMOVAL, metric=fish.is_metric)
    recorded_lifts, done = [], 0
    for key, indexes in lift_rows(sheet, days, [row is not None for row in counts]).items():
        has_fish = any(row.unmarked or row.recaptures for index in indexes if (row := counts[index]))
        lift = lifts.read(key, indexes, has_fish)
        # Also when the lift is at fault, so that every fault is reported at once.
        catches = entries.catches(indexes, lift.id if lift else "")
        if lift:
            recorded_lifts.append(RecordedLift(lift, tuple(catches)))
        done += len(indexes)
        if done >= PROGRESS_EVERY:
            progress("Checking rows", done, len(counts))
    progress("Adding up", 0, 0)
    losses = sorted(entries.losses(days), key=lambda loss: day_order(loss.day))
    plan = plan_of(sheet, design, fish.length_unit, recorded_lifts, losses)
    sheet.raise_faults()
    if not recorded_lifts and not losses:
        raise SheetError("The sheet has a header, but no lifts beneath it.")
    if needs_days and len({recorded.lift.day for recorded in recorded_lifts}) > MAX_DAYS:
        raise SheetError(f"The sheet has more than {MAX_DAYS:,} days. Does it lack its date column?")
    sheet.advisories += advisories_on(
        sheet, unread, counts, fish.tags, removal=design == REMOVAL, for_estimates=needs_days
    )
    season = Season(
        plan=plan,
        recorded_lifts=_in_order(recorded_lifts),
        losses=tuple(losses),
        rows=entries.rows,
        sheet_notes=tuple(SheetNote(each.with_options(), each.warns, each.text) for each in sheet.advisories),
    )
    sheet.summary = summary_of(sheet, season, with_days=needs_days)
    return season


def _in_order(lifts: list[RecordedLift]) -> tuple[RecordedLift, ...]:
    """Those of one day and station stay as the sheet has them. Their ids are random, and must not decide anything."""
    return tuple(sorted(lifts, key=lambda each: (day_order(each.lift.day), code_order(each.lift.station))))


def _design(sheet: Sheet, rows: Rows, tags: Tags, into: Survey | None) -> str:
    marking = shows_marking(sheet, rows, tags)
    stated = sheet.options.design or next((text for text in sheet.read("design", as_code) if text in DESIGNS), None)
    design = stated or (MARK_RECAPTURE if marking else REMOVAL)
    if sheet.options.design == REMOVAL and any(row and row.recaptures for row in rows):
        raise SheetError("The sheet has recaptures, so it is not a removal survey. Leave the design unstated.")
    if design == MARK_RECAPTURE and not any(column in sheet for column in RECAPTURE_COLUMNS):
        sheet.remarks.append("No column holds recaptures, so there are none.")
    if into is None or into.design == design:
        return design
    if into.design == MARK_RECAPTURE and "unmarked" in sheet and not stated:
        sheet.remarks.append("The survey marks fish, so every living unmarked fish is taken as marked.")
        return MARK_RECAPTURE
    raise SheetError(
        f'"{into.name}" is a {into.design} survey, and this is a {design} sheet '
        f"({'it has' if marking else 'it has no column of'} recaptures, marks or tags). Import it into another survey."
    )


def _days(sheet: Sheet) -> list[Day | None]:
    days = sheet.days()
    if days is not None:
        return days
    if is_row_per_fish(sheet):
        raise HeaderError(
            "Each row is one fish, so the sheet needs a date or day. Give --column date=HEADER for dates, "
            "or --column day=HEADER for days or events that are numbered or named.",
            sheet.mapping,
        )
    sheet.remarks.append("There is no date or day column, so each row is a day.")
    return list(range(1, len(sheet.rows) + 1))


def _days_if_readable(sheet: Sheet) -> list[Day | None]:
    """Days that cannot be read as dates still tell one lift from another, so they are numbered as they come."""
    faults_before = len(sheet.faults)
    with suppress(SheetError):
        days = sheet.days()
        if days is not None and len(sheet.faults) == faults_before:
            return days
    del sheet.faults[faults_before:]
    texts = sheet.read("date" if "date" in sheet else "day", as_text)
    numbers = {text: number for number, text in enumerate(dict.fromkeys(texts), start=1)}
    return [numbers[text] for text in texts]
