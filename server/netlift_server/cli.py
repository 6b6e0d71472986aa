"""The `netlift-server` command. Each command imports what it needs, so that the quick ones stay quick."""

import argparse
import getpass
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from netlift.command import announce_new_database, run_command
from netlift.errors import NetliftError, StorageError
from netlift.estimators.methods import METHODS
from netlift.files import replacing
from netlift.progress import terminal_progress
from netlift.sheets.imports.command import add_import_arguments, run_import
from netlift.store import Store
from netlift.sync.pairing_link import pairing_link
from netlift_server.access import tablets
from netlift_server.boats import analysis_of
from netlift_server.exports import FORMATS, export
from netlift_server.exports.map_files import MAP_FORMATS, map_file
from netlift_server.folder import DATABASE, default_folder, open_store, restore_backup
from netlift_server.intake import take_in_handover
from netlift_server.long_writes import write_in_pieces
from netlift_server.senders import COMMAND, Sender, sent_by

DEFAULT_PORT = 8750


def _store(arguments: argparse.Namespace, *, must_exist: bool = False) -> closing[Store]:
    store = open_store(arguments.data or default_folder(), must_exist=must_exist)
    if store.database.is_new:
        announce_new_database(store.database.path)
    return closing(store)


def _serve(arguments: argparse.Namespace) -> None:
    from netlift_server.serving import Server

    server = Server(
        arguments.data or default_folder(),
        arguments.host,
        arguments.port,
        behind_proxy=arguments.behind_proxy,
        backup_folder=arguments.backups,
    )
    server.announce()
    server.run()


def _demo(arguments: argparse.Namespace) -> None:
    from netlift_server.demo.launch import run_demo

    run_demo(arguments.data or default_folder("demo"), arguments.port, with_app=not arguments.no_app)


def _pair(arguments: argparse.Namespace) -> None:
    with _store(arguments) as store:
        code = tablets.new_code(store.database, arguments.name)
    print(pairing_link(arguments.address, code) if arguments.address else code)


def _import(arguments: argparse.Namespace) -> None:
    with _store(arguments) as store:
        run_import(sent_by(store, Sender(COMMAND, name="import")), arguments, write_in_pieces)


def _export(arguments: argparse.Namespace) -> None:
    if arguments.appendix and arguments.format not in ("pdf", "docx"):
        raise NetliftError("Only the report has an appendix. Use --format pdf or --format docx, or drop --appendix.")
    with _store(arguments, must_exist=True) as store, terminal_progress("Reading the survey") as progress:
        store.database.check_target(arguments.out)
        season = store.season(store.survey_named(arguments.survey).id)
        progress(f"Writing {arguments.out.name}", 0, 0)
        if arguments.format in MAP_FORMATS:
            content = map_file(store, season.plan, arguments.format)
        else:
            analysis = analysis_of(store, season, arguments.method)
            content = export(store, analysis, arguments.format, arguments.appendix)
        with replacing(arguments.out) as draft:
            draft.write_bytes(content)
    print(f"Wrote {arguments.out}.")


def _handover_in(arguments: argparse.Namespace) -> None:
    with _store(arguments) as store, terminal_progress(f"Taking in {arguments.file.name}"):
        taken = take_in_handover(sent_by(store, Sender(COMMAND, name="handover-in")), arguments.file)
    print(taken.in_words())


def _backup(arguments: argparse.Namespace) -> None:
    with _store(arguments, must_exist=True) as store, terminal_progress("Copying the database"):
        if arguments.out.exists() and store.log.head().position == 0:
            raise StorageError(
                f"{store.database.path} has no records, so {arguments.out} was not replaced. "
                "Check --data, or name a new file."
            )
        store.database.copy_to(arguments.out)
    print(f"Wrote {arguments.out}.")


def _restore(arguments: argparse.Namespace) -> None:
    folder = arguments.data or default_folder()
    with terminal_progress(f"Restoring {arguments.file.name}"):
        kept = restore_backup(arguments.file, folder)
    if not kept:
        announce_new_database(folder / DATABASE)
    print(f"Restored {arguments.file}. Tablets refill what is newer when they next sync.")
    if kept:
        print(f"The data that it replaced is in {kept}.")


def _reset_password(arguments: argparse.Namespace) -> None:
    from netlift_server.access import accounts

    with _store(arguments, must_exist=True) as store:
        account = accounts.account_named(store.database, arguments.name)
        password = getpass.getpass("New password: ") if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
        accounts.set_password(store.database, account, password)
    print(f"{account.name} has a new password, and is signed out everywhere.")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="netlift-server", description="The sync server and the office.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary)
        sub.add_argument("--data", type=Path, metavar="DIR", help="the server's folder")
        sub.set_defaults(run=run)
        return sub

    add = command("serve", _serve, "run the server").add_argument
    add("--host", default="127.0.0.1", help="the address to listen on (default 127.0.0.1)")
    add("--port", type=int, default=DEFAULT_PORT, metavar="N", help=f"default {DEFAULT_PORT}; 0 takes a free one")
    add("--behind-proxy", action="store_true", help="trust the X-Forwarded headers of an HTTPS proxy")
    add("--backups", type=Path, metavar="DIR", help="where the daily backups go; best on another disk")
    add = command("demo", _demo, "run the server and a paired app, with example surveys").add_argument
    add("--port", type=int, default=DEFAULT_PORT, metavar="N")
    add("--no-app", action="store_true", help="serve the office pages only")
    add = command("pair", _pair, "print a one-time pairing code").add_argument
    add("--name", default="", help="for the tablet")
    add("--address", metavar="URL", help="at which tablets reach this server: print a link that holds it and the code")
    add_import_arguments(command("import", _import, "load a catch sheet"))
    add = command("export", _export, "write a survey's catch sheet, estimates, workbook, report or map").add_argument
    add("--survey", required=True, metavar="NAME")
    add("--format", required=True, choices=(*FORMATS, *MAP_FORMATS))
    add("--out", required=True, type=Path, metavar="FILE")
    add("--method", choices=METHODS, metavar="M", help=f"one of: {', '.join(METHODS)}")
    add("--appendix", action="store_true", help="add the worksheets and checks to a pdf or docx report")
    add = command("handover-in", _handover_in, "take a boat's hand-over file").add_argument
    add("file", type=Path, metavar="FILE")
    add = command("backup", _backup, "copy the database, even while the server runs").add_argument
    add("--out", required=True, type=Path, metavar="FILE")
    add = command("restore", _restore, "put a backup back, keeping what it replaces").add_argument
    add("file", type=Path, metavar="FILE")
    add = command("reset-password", _reset_password, "give an office account a new password").add_argument
    add("name", metavar="NAME")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(build_parser, argv)
