"""`netlift survival`"""

import argparse
import sys
from pathlib import Path

from netlift.cli.reporting import save_plot, tell_how_read
from netlift.errors import NetliftError
from netlift.estimators.age_survival import SURVIVAL_METHODS, survival_from_ages
from netlift.presentation.printing import json_text
from netlift.progress import terminal_progress
from netlift.sheets.shapes.opening import open_groups
from netlift.sheets.table.options import add_sheet_options, sheet_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table of age and count, or a row for each aged fish")
    add(
        "--method",
        required=True,
        choices=SURVIVAL_METHODS,
        metavar="M",
        help=f"one of: {', '.join(SURVIVAL_METHODS)}",
    )
    add("--from-age", type=int, metavar="N", help="the first fully caught age (default: the most numerous)")
    add("--format", choices=("table", "json"), default="table")
    add("--plot", type=Path, metavar="OUT.png", help="draw the catch curve")
    add_sheet_options(parser, ages=True)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    # Imported here so that `netlift estimate` does not wait for them.
    from netlift.presentation.age_tables import survival_table
    from netlift.sheets.ages.reading import counts_at_age

    options = sheet_options(arguments)
    if options.by or options.across:
        raise NetliftError("netlift survival takes neither --by nor --across. Choose rows with --where.")
    with terminal_progress("Reading the sheet") as progress:
        sheet = open_groups([arguments.file], options, progress)[None]
        at_age = counts_at_age(sheet)
    result = survival_from_ages(at_age, arguments.method, arguments.from_age)
    if arguments.plot:
        from netlift.presentation.fishery_charts import catch_curve

        save_plot(arguments.plot, [("Catch curve", catch_curve(dict(at_age), result))])
    tell_how_read(sheet)
    if arguments.format == "json":
        sys.stdout.write(json_text(vars(result)))
    else:
        print(survival_table("Annual survival", [result]).as_text())
