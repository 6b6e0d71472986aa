"""The `import` command, which is the same on a tablet and on the server."""

import argparse
from collections.abc import Callable
from pathlib import Path

from netlift.presentation.catch_tables import by_species
from netlift.progress import Progress, terminal_progress
from netlift.records import Import, Survey
from netlift.sheets.imports.catches import import_season, name_for_group
from netlift.sheets.imports.ids import import_id
from netlift.sheets.imports.overlaps import ON_OVERLAP, REFUSE
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.seasons import Reading, doubts_of, failure_of_groups, how_read, read_seasons, what_was_read
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.options import add_sheet_options, sheet_options
from netlift.store import Store

Work = Callable[[Store], list[str]]
# Saves all that the work writes to the named surveys, or none of it, and returns the work's reports.
Saving = Callable[[Store, list[str], Work, Progress], list[str]]


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="catch sheets: CSV, TSV or XLSX")
    parser.add_argument("--survey", required=True, metavar="NAME", help="made if it is new; --by adds each value to it")
    parser.add_argument("--on-overlap", choices=ON_OVERLAP, default=REFUSE, help="for lifts recorded already")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--dry-run", action="store_true", help="say what would be imported, and save nothing")
    mode.add_argument("--undo", action="store_true", help="void what this sheet added, and restore what it replaced")
    add_sheet_options(parser)


def _in_one_transaction(store: Store, survey_names: list[str], work: Work, progress: Progress) -> list[str]:
    with store.database.writing():
        return work(store)


def run_import(store: Store, arguments: argparse.Namespace, saving: Saving = _in_one_transaction) -> None:
    def survey_of(group: str | None) -> Survey | None:
        return store.find_survey(name_for_group(arguments.survey, group))

    with terminal_progress("Reading the sheet") as progress:
        readings = read_seasons(arguments.files, sheet_options(arguments), survey_of, progress)
        if errors := {each.group: each.outcome for each in readings if isinstance(each.outcome, SheetError)}:
            raise failure_of_groups(errors)

        def every_group(target: Store) -> list[str]:
            if arguments.undo:
                return [_undo(target, reading, arguments) for reading in readings]
            return [_import(target, reading, arguments, progress) for reading in readings]

        progress("Comparing with the survey", 0, 0)
        names = [name_for_group(arguments.survey, reading.group) for reading in readings]
        reports = every_group(store) if arguments.dry_run else saving(store, names, every_group, progress)
    if not arguments.undo:
        print(*what_was_read(readings), *readings[0].sheet.mapping.describe(), sep="\n")
        for line in [*how_read(readings), *doubts_of(readings)]:
            print(line)
    print(*reports, sep="\n")


def _import(store: Store, reading: Reading, arguments: argparse.Namespace, progress: Progress) -> str:
    outcome = import_season(
        store,
        reading.season,
        name_for_group(arguments.survey, reading.group),
        ", ".join(path.name for path in arguments.files),
        on_overlap=arguments.on_overlap,
        dry_run=arguments.dry_run,
        progress=progress,
    )
    return f"\n{by_species(reading.season).as_text()}\n\n{outcome.in_words(saved=not arguments.dry_run)}"


def _undo(store: Store, reading: Reading, arguments: argparse.Namespace) -> str:
    survey = store.survey_named(name_for_group(arguments.survey, reading.group))
    summary = store.find(import_id(survey.id, reading.season))
    if not isinstance(summary, Import) or summary.void:
        raise SheetError(
            f'This sheet is not in "{survey.name}". Give the same file and options as for the import. '
            "If its lifts were moved or merged here from another survey, void them at the office instead."
        )
    undone = undo_import(store, summary)
    return f'Took the {undone.fish:,} fish of {summary.file_name} out of "{survey.name}".{undone.remark()}'
