"""The `netlift-app` command. Only opening the app needs a screen."""

import argparse
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from netlift.command import announce_new_database, run_command, warn
from netlift.display import has_display
from netlift.errors import DamagedDatabaseError, NetliftError, StorageError
from netlift.estimators.methods import METHODS
from netlift.presentation.printing import FORMATS, estimates_text
from netlift.progress import terminal_progress
from netlift.sheets.imports.command import add_import_arguments, run_import
from netlift.store.database import check_target
from netlift.sync.handover import write_changes
from netlift.sync.pairing_link import address_and_code
from netlift.wording import counted
from netlift_app import platforms
from netlift_app.salvaging import salvage
from netlift_app.tablet import DATABASE, Tablet

Command = Callable[[Tablet, argparse.Namespace], None]


def _open_app(tablet: Tablet, arguments: argparse.Namespace) -> None:
    if not has_display():
        raise NetliftError("There is no display to open the app on. The other commands work without one: see --help.")
    from netlift_app.ui.app import run_app

    run_app(tablet)


def _pair(tablet: Tablet, arguments: argparse.Namespace) -> None:
    from netlift_app.sync.link import plain_http_warning, server_address
    from netlift_app.sync.pairing import pair

    url, code = arguments.link, arguments.code
    if code is None:
        url, code = address_and_code(arguments.link, tablet.server_url)
    warn(plain_http_warning(server_address(url)))
    print(f'Paired as "{pair(tablet, url, code, arguments.name, arguments.ca)}".')


def _sync(tablet: Tablet, arguments: argparse.Namespace) -> None:
    from netlift_app.sync.client import sync
    from netlift_app.sync.link import plain_http_warning

    if tablet.server_url:
        warn(plain_http_warning(tablet.server_url))
    with terminal_progress("Syncing") as progress:
        report = sync(tablet, lambda so_far: progress(so_far.progress_in_words(), 0, 0))
    print(report.in_words())
    for change, reason in tablet.outbox.refused():
        warn(f"The server refused a change to a {change.kind}, made at {change.at}. {reason}")


def _import(tablet: Tablet, arguments: argparse.Namespace) -> None:
    run_import(tablet.store, arguments)


def _estimates(tablet: Tablet, arguments: argparse.Namespace) -> None:
    with terminal_progress("Estimating"):
        analysis = tablet.analysis(tablet.store.survey_named(arguments.survey).id, arguments.method)
        text = estimates_text(analysis, arguments.format)
    sys.stdout.write(text)


def _handover_out(tablet: Tablet, arguments: argparse.Namespace) -> None:
    with terminal_progress(f"Writing {arguments.file.name}"):
        written = tablet.hand_over(arguments.file)
    print(f"Wrote {counted(written, 'change')} to {arguments.file}.")


def _handover_in(tablet: Tablet, arguments: argparse.Namespace) -> None:
    with terminal_progress(f"Taking in {arguments.file.name}"):
        taken = tablet.take_over(arguments.file)
    print(taken.in_words())


def _run(arguments: argparse.Namespace) -> None:
    with closing(Tablet(arguments.home or platforms.current.home())) as tablet:
        warn(tablet.recovery_notice)
        if tablet.database.is_new:
            announce_new_database(tablet.database.path)
        try:
            arguments.command(tablet, arguments)
        except DamagedDatabaseError:
            # A bad page is found only when it is read. Running a command again adds nothing twice.
            tablet.recover()
            warn(tablet.recovery_notice)
            arguments.command(tablet, arguments)


def _run_handover_out(arguments: argparse.Namespace) -> None:
    """SQLite needs a little room even to read. On a full disk, the changes are read from the file without it."""
    path = (arguments.home or platforms.current.home()) / DATABASE
    check_target(arguments.file, path)
    try:
        _run(arguments)
    except (StorageError, OSError):
        found = salvage(path)
        if not found.changes:
            raise
        written = write_changes(arguments.file, found.settings.get("name", ""), found.bodies)
        warn(f"{path} could not be used as usual, so it was only read. Check that its disk is not full.")
        if written < found.last_position:
            warn(f"At least {counted(found.last_position - written, 'change')} could not be read.")
        print(f"Wrote {counted(written, 'change')} to {arguments.file}.")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="netlift-app", description="The tablet. With no command, opens the app.")
    parser.add_argument("--home", type=Path, metavar="DIR", help="the tablet's folder")
    parser.set_defaults(run=_run, command=_open_app)
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(name: str, run: Command, summary: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary)
        sub.add_argument("--home", type=Path, metavar="DIR", default=argparse.SUPPRESS, help="the tablet's folder")
        sub.set_defaults(command=run)
        return sub

    add = command("pair", _pair, "pair with a server").add_argument
    add("link", metavar="LINK", help="the pairing link from the office, or the server's address")
    add("code", metavar="CODE", nargs="?", help="after an address: the code from netlift-server pair")
    add("--name", default="", help="what the office and the other boats call this tablet")
    add("--ca", type=Path, metavar="FILE", help="your agency's certificate authority, in PEM form")
    command("sync", _sync, "send and fetch changes")
    add_import_arguments(command("import", _import, "load a catch sheet"))
    add = command("estimates", _estimates, "print a survey's running estimates").add_argument
    add("--survey", required=True, metavar="NAME")
    add("--method", choices=METHODS, metavar="M", help=f"one of: {', '.join(METHODS)}")
    add("--format", choices=FORMATS, default="table")
    handover_out = command("handover-out", _handover_out, "write a file for another boat")
    handover_out.set_defaults(run=_run_handover_out)
    handover_out.add_argument("file", type=Path, metavar="FILE")
    add = command("handover-in", _handover_in, "take another boat's file").add_argument
    add("file", type=Path, metavar="FILE")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser, argv)
