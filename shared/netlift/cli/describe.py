"""`netlift describe`"""

import argparse
import sys
from pathlib import Path

from netlift.cli.groups import Groups
from netlift.presentation.printing import json_text
from netlift.progress import terminal_progress
from netlift.sheets.seasons import Reading, read_seasons
from netlift.sheets.table.options import add_sheet_options, sheet_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="sheets of fish, which are taken together")
    add("--length-class", type=float, metavar="N", help="its width in the sheet's unit (default 1 inch or 10 mm)")
    add("--format", choices=("table", "json"), default="table")
    add_sheet_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    # Imported here so that `netlift estimate` does not wait for them.
    from netlift.analysis.description import Description, describe
    from netlift.presentation.descriptions import description_json, description_text

    def describe_all(reading: Reading) -> list[Description]:
        season = reading.season
        found = [describe(season, species, arguments.length_class) for species in season.species]
        # With no effort column every lift is read as 1, which says nothing of the real effort.
        return found if "effort" in reading.sheet else [each.without_catch_rates() for each in found]

    with terminal_progress("Reading the sheet") as progress:
        readings = read_seasons(arguments.files, sheet_options(arguments), progress=progress, needs_days=False)
        progress("Describing the fish", 0, 0)
        groups = Groups(readings, describe_all)
    groups.tell_how_read(with_doubts=True)
    if arguments.format == "json":
        sys.stdout.write(json_text(groups.as_json(lambda found: {"species": list(map(description_json, found))})))
    else:
        sys.stdout.write(
            groups.as_text(lambda found: "\n".join(map(description_text, found)) or "The sheet has no fish.\n")
        )
    groups.raise_failures()
