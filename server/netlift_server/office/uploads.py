"""An uploaded sheet, kept between its preview and its import."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from werkzeug.datastructures import FileStorage

from netlift.errors import NetliftError, NotFoundError, StorageError
from netlift.presentation.catch_tables import by_species
from netlift.presentation.table import Table
from netlift.records.codes import new_id
from netlift.sheets.catch.reading import read_season
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.imports.catches import ON_OVERLAP, REFUSE, import_season
from netlift.sheets.table import headers
from netlift.sheets.table.faults import Progress
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import Sheet, open_sheet
from netlift.store import Store
from netlift.store.changes import is_id

CATCH, AGES, SAMPLES = "catch", "ages", "samples"
KEPT_SECONDS = 86400


def keep_upload(folder: Path, file: FileStorage) -> str:
    uploads = folder / "uploads"
    uploads.mkdir(exist_ok=True)
    for old in uploads.iterdir():
        if old.stat().st_mtime < time.time() - KEPT_SECONDS:
            old.unlink(missing_ok=True)
    upload_id = new_id()
    file.save(uploads / upload_id)
    return upload_id


def upload_path(folder: Path, upload_id: str) -> Path:
    if not is_id(upload_id) or not (folder / "uploads" / upload_id).is_file():
        raise NotFoundError("That upload has been imported already, or has expired. Upload the file again.")
    return folder / "uploads" / upload_id


@dataclass
class Reading:
    """What was learned from an upload before any error. With no `error`, `outcome` says what it adds."""

    mapping: headers.HeaderMap | None = None
    remarks: list[str] = field(default_factory=list)
    totals: Table | None = None
    outcome: str = ""
    adds_anything: bool = False
    error: NetliftError | None = None


def _options(settings: Mapping[str, str]) -> SheetOptions:
    """The preview's settings are the command's options. `as:HEADER` holds a column, or "ignore"."""
    chosen = {name.removeprefix("as:"): value for name, value in settings.items() if name.startswith("as:") and value}
    year = settings.get("year", "").strip()
    filters = [part.partition("=") for part in settings.get("where", "").split(";")]
    bad_year = year and not (year.isdecimal() and len(year) == 4)
    bad_filter = any(name.strip() and not equals for name, equals, _ in filters)
    if bad_year or bad_filter:
        raise NetliftError("The year must have four digits, and a filter must look like lake=Island.")
    return SheetOptions(
        columns=tuple((column, header) for header, column in chosen.items() if column != "ignore"),
        ignore=tuple(header for header, column in chosen.items() if column == "ignore"),
        where=tuple((name.strip(), value.strip()) for name, equals, value in filters if equals),
        fill_down=tuple(filter(None, map(str.strip, settings.get("fill_down", "").split(";")))),
        year=int(year) if year else None,
        day_first={"day": True, "month": False}.get(settings.get("order", "")),
        decimal=settings.get("decimal") if settings.get("decimal") in ("point", "comma") else None,
        **{
            name: settings.get(name, "").strip() or None
            for name in ("encoding", "worksheet", "length_unit", "weight_unit")
        },
    )


def read_upload(store: Store, path: Path, settings: Mapping[str, str], progress: Progress, *, save: bool) -> Reading:
    reading = Reading()
    try:
        sheet = open_sheet(path, _options(settings), progress)
        reading.mapping, reading.remarks = sheet.mapping, sheet.remarks
        if settings.get("kind") in (AGES, SAMPLES):
            _read_ages(store, sheet, settings, reading, save)
        else:
            _read_catch(store, sheet, settings, reading, save, progress)
    except StorageError:
        raise
    except NetliftError as error:
        reading.error = error
        if isinstance(error, headers.HeaderError):
            reading.mapping = error.mapping
    return reading


def _read_catch(
    store: Store, sheet: Sheet, settings: Mapping[str, str], reading: Reading, save: bool, progress: Progress
) -> None:
    name = settings.get("survey", "")
    season = read_season(sheet, store.find_survey(name), progress)
    reading.totals = by_species(season)
    on_overlap = settings["on_overlap"] if settings.get("on_overlap") in ON_OVERLAP else REFUSE
    outcome = import_season(
        store, season, name, settings.get("file", ""), on_overlap=on_overlap, dry_run=not save, progress=progress
    )
    reading.outcome, reading.adds_anything = outcome.in_words(saved=save), bool(outcome.lifts or outcome.losses)


def _read_ages(store: Store, sheet: Sheet, settings: Mapping[str, str], reading: Reading, save: bool) -> None:
    survey, recorded = store.survey_named(settings.get("survey", "")), settings["kind"] == AGES
    outcome = import_ages(store, sheet, survey.id, settings.get("file", ""), recorded=recorded, dry_run=not save)
    what = f"ages to {outcome.fish:,} recorded fish in" if recorded else f"{outcome.fish:,} aged fish to"
    reading.outcome = f'{"Added" if save else "Would add"} {what} "{survey.name}".'
    reading.adds_anything = not outcome.already_imported
    if outcome.already_imported:
        reading.outcome = f'These ages are already in "{survey.name}".'
