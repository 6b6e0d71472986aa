"""Figures that are slow to work out, kept on disk so that they can be shown at once after a start.

Each is kept with a stamp of all that it was worked out from, and is used only while that stamp is the present one.
The folder can be deleted at any time.
"""

import json
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np

import netlift
import netlift_app
from netlift.errors import NetliftError
from netlift.files import private_folder, replacing
from netlift.records.codes import derived_id
from netlift_app.reserve import has_reserve
from netlift_app.tablet import Tablet

FOLDER = "figures"


class KeptFigures:
    """One survey's figures of one kind, as JSON values."""

    def __init__(self, tablet: Tablet, survey_id: str, kind: str, asked_for: str = "") -> None:
        """`asked_for` is anything else that they depend on, such as a day."""
        self._tablet, self._survey_id, self._asked_for = tablet, survey_id, asked_for
        self._path = tablet.home / FOLDER / f"{kind}-{derived_id(survey_id)}.json"

    def _stamp(self) -> str:
        # The log's head changes with any entry, edit or sync, and no other log has it, such as a restored one.
        head = self._tablet.store.log.head()
        silent_boats = self._tablet.silence_warnings(self._survey_id)
        return json.dumps([PROGRAM, head, silent_boats, self._asked_for])

    def current(self) -> Any:
        """None if there are none, or they may be out of date."""
        lines = self._read()
        text = lines.rpartition("\n")[2]
        return json.loads(text) if lines == _lines(self._stamp(), text) else None

    def work_out(self, work: Callable[[], Any]) -> Any:
        """Return what `work` gives, and keep it unless something was recorded or received meanwhile."""
        stamp = self._stamp()
        figures = work()
        if stamp == self._stamp():
            self._write(_lines(stamp, json.dumps(figures)))
        return figures

    def _read(self) -> str:
        try:
            return self._path.read_text("ascii", errors="replace")
        except OSError:
            return ""

    def _write(self, lines: str) -> None:
        if lines == self._read() or not has_reserve(self._tablet.home):  # a full disk's last room is for recording
            return
        with suppress(OSError, NetliftError):  # they will be worked out again
            private_folder(self._path.parent)
            with replacing(self._path) as draft:
                draft.write_text(lines, "ascii")


def _lines(stamp: str, text: str) -> str:
    """The first line also shows that the text is undamaged."""
    return f"{derived_id(stamp, text)}\n{text}"


def digest_of_program(folders: Iterable[str]) -> str:
    """It changes with any upgrade, even one that keeps the version's number."""
    digest = blake2b(f"{netlift.__version__} {np.__version__}".encode())
    for package in folders:
        for folder, subfolders, names in os.walk(package):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
            for name in sorted(names):
                digest.update(Path(folder, name).read_bytes())
    return digest.hexdigest()


# Read now, since the files may be upgraded while the old program is still running.
PROGRAM = digest_of_program([*netlift.__path__, *netlift_app.__path__])
