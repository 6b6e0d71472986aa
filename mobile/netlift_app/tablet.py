"""A tablet's folder: its store, its outbox and its pairing."""

import secrets
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from netlift.analysis.estimates import Analysis
from netlift.errors import DamagedDatabaseError, StorageError
from netlift.files import make_private
from netlift.records import Survey
from netlift.store import Store
from netlift.sync.handover import HandoverReceipt, note_handover, take_handover, write_handover
from netlift.sync.silent_boats import Contacts, silence_warnings
from netlift_app.copies import is_lost, recover
from netlift_app.reserve import keep_reserve, release_reserve
from netlift_app.schema import TABLET
from netlift_app.sync.outbox import Outbox
from netlift_app.sync.receiving import receive
from netlift_app.sync.server_estimates import ServerEstimates

DATABASE = "tablet.db"

_WAY_ON = "If the disk is full, delete other files, or save the records to another disk: netlift-app handover-out FILE."


class Tablet:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.recovery_notice = ""
        path = home / DATABASE
        make_private(home / "copies")  # release 1 left it open to other users
        try:
            if is_lost(path):
                raise DamagedDatabaseError(f"{path} is missing or empty.")
            self._open(path)
        except DamagedDatabaseError:
            self.recover()
            keep_reserve(home)
        except StorageError as error:
            if not release_reserve(home):
                raise StorageError(f"{error} {_WAY_ON}") from error
            self._open(path)
        else:
            keep_reserve(home)

    def _open(self, path: Path) -> None:
        self.store = Store(path, TABLET)
        self.database = self.store.database
        self.outbox = Outbox(self.database)
        self.server_estimates = ServerEstimates(self.store)
        self.store.author = self.database.setting("name") or self._first_name()
        self.store.surveys()  # read now, so that a damaged file is found before any screen opens

    def _first_name(self) -> str:
        """A name to use until pairing. It is random, so that boats that swap files can tell their changes apart."""
        name = f"Tablet {secrets.token_hex(2).upper()}"
        self.database.set_setting("name", name)
        return name

    def recover(self) -> None:
        if hasattr(self, "store"):
            self.close()
        self.recovery_notice = recover(self.home / DATABASE)
        self._open(self.home / DATABASE)

    def close(self) -> None:
        self.store.close()

    @property
    def server_url(self) -> str:
        """Blank until the tablet is paired."""
        return str(self.database.setting("server", {}).get("url", ""))

    def rename(self, name: str) -> None:
        self.database.set_setting("former_names", [*self.former_names, self.store.author])
        self.database.set_setting("boats", {})  # it speaks of this tablet under its old name
        self.database.set_setting("name", name)
        self.store.author = name

    def hand_over(self, path: Path | BinaryIO) -> int:
        """Write the open surveys, and any other with unsent changes. Returns the number of changes."""
        closed = {survey.id for survey in self.store.surveys() if survey.closed} - self.outbox.surveys()
        return write_handover(self.store, path, [each for each in self.store.log.surveys() if each not in closed])

    def take_over(self, path: Path) -> HandoverReceipt:
        taken = take_handover(path, partial(receive, self.store.log))
        note_handover(self.store, taken)
        return taken

    @property
    def former_names(self) -> list[str]:
        return list(self.database.setting("former_names", []))

    def analysis(self, survey_id: str, method: str | None = None) -> Analysis:
        """With a warning of each other boat that is silent."""
        return replace(Analysis.of(self.store.season(survey_id), method), missing=self.silence_warnings(survey_id))

    def silence_warnings(self, survey_id: str) -> tuple[str, ...]:
        told = self.database.setting("boats", {})
        contacts = Contacts(self.last_heard(), told.get("renamed", {}), told.get("finished", ()))
        return silence_warnings(self.store, self.store.get(Survey, survey_id), contacts)

    def last_heard(self) -> dict[str, str | None]:
        """When each other boat last synced or handed over, as far as this tablet knows."""
        told = self.database.setting("boats", {})
        if told:
            heard: dict[str, str | None] = told["last_heard"]
            own_names = [self.store.author]  # the server has put the former ones under it
        else:
            heard = self.database.setting("other_tablets", {})
            own_names = [self.store.author, *self.former_names]
        for author, when in self.database.setting("handovers", {}).items():
            name = told.get("renamed", {}).get(author, author)
            heard[name] = max(when, heard.get(name) or "")
        return {name: when for name, when in heard.items() if name not in own_names}
