"""The `netlift` command: estimates from a sheet, with no database."""

import argparse
import gc
from collections.abc import Sequence

from netlift.command import run_command


def build_parser() -> argparse.ArgumentParser:
    from netlift.cli import describe, estimate, survival  # after `run_command` has set the process up for numpy

    parser = argparse.ArgumentParser(prog="netlift", description="Estimates from a sheet, with no database.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    estimate.add_arguments(commands.add_parser("estimate", help="population size from a catch sheet"))
    describe.add_arguments(commands.add_parser("describe", help="lengths, weights and ages of the fish in sheets"))
    survival.add_arguments(commands.add_parser("survival", help="annual survival from a table of ages"))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    gc.disable()  # these commands keep what they read until they end, so a search for garbage finds none
    try:
        return run_command(build_parser, argv)
    finally:
        gc.freeze()  # nor need Python search on its way out
        gc.enable()
