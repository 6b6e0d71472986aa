"""`netlift describe`"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from netlift.cli.reporting import tell_how_read
from netlift.errors import NetliftError
from netlift.presentation.printing import json_text
from netlift.records import Season
from netlift.records.codes import fold
from netlift.records.days import day_order
from netlift.sheets.catch.reading import read_season
from netlift.sheets.table.options import SheetOptions, add_sheet_options, sheet_options
from netlift.sheets.table.sheet import open_sheet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="sheets of fish, which are taken together")
    add("--length-class", type=float, metavar="N", help="its width in the sheet's unit (default 1 inch or 10 mm)")
    add("--format", choices=("table", "json"), default="table")
    add_sheet_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    # Imported here so that `netlift estimate` does not wait for them.
    from netlift.analysis.description import describe
    from netlift.presentation.descriptions import description_json, description_text

    season = _read_together(arguments.files, sheet_options(arguments))
    descriptions = [describe(season, species, arguments.length_class) for species in season.species]
    if arguments.format == "json":
        sys.stdout.write(json_text({"species": [description_json(each) for each in descriptions]}))
    else:
        sys.stdout.write("\n".join(map(description_text, descriptions)) or "The sheet has no fish.\n")


def _read_together(paths: list[Path], options: SheetOptions) -> Season:
    if len({path.resolve() for path in paths}) < len(paths):
        raise NetliftError("A file is named twice, so its fish would count twice.")
    seasons = []
    for path in paths:
        if len(paths) > 1:
            print(f"Reading {path}", file=sys.stderr)
        sheet = open_sheet(path, options)
        seasons.append(read_season(sheet, needs_days=False))
        tell_how_read(sheet)
    species = {fold(each.code): each for season in reversed(seasons) for each in season.plan.species}
    marks = sorted((mark for season in seasons for mark in season.plan.marks), key=lambda mark: mark.foreign)
    lifts = [recorded for season in seasons for recorded in season.recorded_lifts]
    lifts.sort(key=lambda recorded: day_order(recorded.lift.day))
    return Season(replace(seasons[0].plan, species=tuple(species.values()), marks=tuple(marks)), tuple(lifts))
