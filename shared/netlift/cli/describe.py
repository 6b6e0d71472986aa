"""`netlift describe`"""

import argparse
import sys
from pathlib import Path

from netlift.cli.groups import Groups
from netlift.presentation.printing import json_text
from netlift.sheets.seasons import read_seasons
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
    from netlift.analysis.description import describe
    from netlift.presentation.descriptions import description_json, description_text

    readings = read_seasons(arguments.files, sheet_options(arguments), needs_days=False)
    groups = Groups(
        readings,
        lambda each: [describe(each.season, species, arguments.length_class) for species in each.season.species],
    )
    groups.tell_how_read(with_doubts=True)
    if arguments.format == "json":
        sys.stdout.write(json_text(groups.as_json(lambda found: {"species": list(map(description_json, found))})))
    else:
        sys.stdout.write(
            groups.as_text(lambda found: "\n".join(map(description_text, found)) or "The sheet has no fish.\n")
        )
    groups.raise_failures()
