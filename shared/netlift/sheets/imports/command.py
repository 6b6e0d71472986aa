"""The `import` command, which is the same on a tablet and on the server."""

import argparse
import sys
from pathlib import Path

from netlift.presentation.catch_tables import by_species
from netlift.records import Import
from netlift.sheets.catch.reading import read_season
from netlift.sheets.imports.catches import ON_OVERLAP, REFUSE, import_season, undo_import
from netlift.sheets.imports.ids import import_id
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.options import add_sheet_options, sheet_options
from netlift.sheets.table.sheet import open_sheet
from netlift.store import Store


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a catch sheet: CSV, TSV or XLSX")
    parser.add_argument("--survey", required=True, metavar="NAME", help="made if it is new")
    parser.add_argument("--on-overlap", choices=ON_OVERLAP, default=REFUSE, help="for lifts recorded already")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--dry-run", action="store_true", help="say what would be imported, and save nothing")
    mode.add_argument("--undo", action="store_true", help="void what this sheet's import added")
    add_sheet_options(parser)


def _show_progress(stage: str, done: int, total: int) -> None:
    print(f"{stage}: {done:,}" + (f" of {total:,}" if total else ""), file=sys.stderr)


def run_import(store: Store, arguments: argparse.Namespace) -> None:
    sheet = open_sheet(arguments.file, sheet_options(arguments), _show_progress)
    season = read_season(sheet, store.find_survey(arguments.survey), _show_progress)
    if arguments.undo:
        survey = store.survey_named(arguments.survey)
        summary = store.find(import_id(survey.id, season))
        if not isinstance(summary, Import) or summary.void:
            raise SheetError(f'This sheet is not in "{survey.name}". Give the same file and options as for the import.')
        undo_import(store, summary)
        print(f'Took the {summary.fish:,} fish of {summary.file_name} out of "{survey.name}".')
        return
    outcome = import_season(
        store,
        season,
        arguments.survey,
        arguments.file.name,
        on_overlap=arguments.on_overlap,
        dry_run=arguments.dry_run,
        progress=_show_progress,
    )
    print(*sheet.mapping.describe(), *sheet.remarks, "", by_species(season).as_text(), "", sep="\n")
    print(outcome.in_words(saved=not arguments.dry_run))
