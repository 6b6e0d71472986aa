"""Hand-over files, which carry changes between boats when there is no signal.

A file is gzip of JSON lines: a header, then one change a line. Gzip's checksum finds a damaged copy.
"""

import gzip
import json
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from netlift.errors import NetliftError
from netlift.files import replacing
from netlift.records.days import timestamp
from netlift.store import Store
from netlift.store.changes import MAX_CHANGE_BYTES, MAX_SIGNATURE_LENGTH
from netlift.store.log import DUPLICATE, REFUSED, STORED, ChangeAnswer
from netlift.sync.wire import BATCH_CHANGES

FORMAT, VERSION = "netlift-handover", 1
SUFFIX = ".netlift"
MAX_UNPACKED_BYTES = 2 * 1024**3
_UNREADABLE = "That is not a hand-over file, or it is damaged or cut short. Nothing was taken from it."


@dataclass(frozen=True)
class HandoverReceipt:
    author: str
    stored: int
    duplicates: int
    refusals: Counter[str]  # by reason
    written_at: str = ""  # a timestamp, which is when its author was last heard from

    def in_words(self) -> str:
        refused = "".join(f" Refused {count:,}: {reason}" for reason, count in self.refusals.items())
        return f"From {self.author}: {self.stored:,} new, {self.duplicates:,} here already.{refused}"


def write_handover(store: Store, path: Path | BinaryIO, surveys: Iterable[str]) -> int:
    """Write every change of these surveys, and return how many there are."""
    if isinstance(path, Path):
        store.database.check_target(path)
    with store.database.reading():
        return write_changes(path, store.author, _bodies(store, surveys))


def _bodies(store: Store, surveys: Iterable[str]) -> Iterator[str]:
    for survey in surveys:
        position = 0
        while rows := store.log.after(survey, position, BATCH_CHANGES):
            for _, _, body in rows:
                yield body
            position = rows[-1][0]


def write_changes(path: Path | BinaryIO, author: str, bodies: Iterable[str]) -> int:
    header = {"format": FORMAT, "version": VERSION, "by": author, "at": timestamp()}
    written = 0
    whole_or_not_at_all = replacing(path) if isinstance(path, Path) else nullcontext(path)
    with whole_or_not_at_all as draft, gzip.open(draft, "wt", compresslevel=6, encoding="ascii") as file:
        file.write(json.dumps(header) + "\n")
        for body in bodies:
            file.write(body + "\n")
            written += 1
    return written


def take_handover(path: Path, receive: Callable[[Sequence[Any]], list[ChangeAnswer]]) -> HandoverReceipt:
    """Pass the file's changes to `receive`. The whole file is read first, so a damaged one adds nothing."""
    for _ in _lines(path):
        pass
    lines = _lines(path)
    header = next(lines)
    author = str(header.get("by") or "another tablet")[:MAX_SIGNATURE_LENGTH]
    written_at = min(str(header.get("at") or timestamp())[:40], timestamp())  # its clock may be ahead
    answers = Counter[ChangeAnswer]()
    # A batch at a time, so that taps can be saved in between. If this stops halfway, taking the file again finishes it.
    while batch := list(islice(lines, BATCH_CHANGES)):
        answers.update(receive(batch))
    refusals = Counter({answer.reason: count for answer, count in answers.items() if answer.status == REFUSED})
    return HandoverReceipt(
        author, answers[ChangeAnswer(STORED)], answers[ChangeAnswer(DUPLICATE)], refusals, written_at
    )


def note_handover(store: Store, receipt: HandoverReceipt) -> None:
    """Remember that its author has been heard from. An old file does not undo a newer one."""
    with store.database.writing():
        heard = store.database.setting("handovers", {})
        latest = max(receipt.written_at, heard.get(receipt.author, ""))
        store.database.set_setting("handovers", heard | {receipt.author: latest})


def _lines(path: Path) -> Iterator[Any]:
    """The header, then each change."""
    size = 0
    try:
        with gzip.open(path) as file:
            while line := file.readline(MAX_CHANGE_BYTES + 2):
                content = json.loads(line)
                if size == 0:  # the first line
                    _check_header(content)
                size += len(line)
                if size > MAX_UNPACKED_BYTES:
                    raise NetliftError(f"The hand-over file unpacks to more than {MAX_UNPACKED_BYTES // 1024**3} GB.")
                yield content
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError, RecursionError):
        raise NetliftError(_UNREADABLE) from None
    if not size:
        raise NetliftError(_UNREADABLE)


def _check_header(header: Any) -> None:
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError("no header")
    if header.get("version") != VERSION:
        raise NetliftError("That hand-over file is from a newer Netlift. Update Netlift here, and take it again.")
