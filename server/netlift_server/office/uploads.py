"""Uploaded files, kept between their preview and their import."""

import filecmp
import shutil
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from werkzeug.datastructures import FileStorage
from werkzeug.utils import secure_filename

from netlift.errors import NetliftError, NotFoundError
from netlift.files import private_folder
from netlift.records.codes import new_id
from netlift.store.changes import is_id

KEPT_SECONDS = 86400
_JOINED = "joined"


@dataclass(frozen=True)
class Upload:
    """Each file has a folder to itself, so that it keeps its own name for the reader's messages."""

    folder: Path

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def sheets(self) -> list[Path]:
        return sorted(self.folder.glob("[0-9]*/*"), key=lambda path: int(path.parent.name))

    @property
    def joined(self) -> Path | None:
        """The table of lifts or samples, if one came with the sheets."""
        return next(self.folder.glob(f"{_JOINED}/*"), None)

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def keep_upload(folder: Path, sheets: Sequence[FileStorage], joined: FileStorage | None = None) -> Upload:
    if not sheets or not all(sheets):
        raise NetliftError("Choose a file first.")
    uploads = folder / "uploads"
    private_folder(uploads)
    _discard_expired(uploads)
    upload = Upload(uploads / new_id())
    saved: list[Path] = []
    for number, sheet in enumerate(sheets):
        saved.append(_save(sheet, upload.folder / str(number), saved))
    if joined:
        saved.append(_save(joined, upload.folder / _JOINED, saved))
    for first, second in combinations(saved, 2):
        if filecmp.cmp(first, second, shallow=False):
            upload.discard()
            raise NetliftError(f"{first.name} and {second.name} are the same, so their fish would count twice.")
    return upload


def find_upload(folder: Path, upload_id: str) -> Upload:
    if not is_id(upload_id) or not (folder / "uploads" / upload_id).is_dir():
        raise NotFoundError("That upload has been imported already, or has expired. Upload the file again.")
    return Upload(folder / "uploads" / upload_id)


def _save(file: FileStorage, folder: Path, others: Sequence[Path]) -> Path:
    name = secure_filename((file.filename or "")[-80:]) or "sheet"
    if name in [other.name for other in others]:
        name = f"{name} (file {len(others) + 1})"
    folder.mkdir(parents=True)
    file.save(folder / name)
    return folder / name


def _discard_expired(uploads: Path) -> None:
    for old in uploads.iterdir():
        if old.stat().st_mtime < time.time() - KEPT_SECONDS:
            if old.is_dir():
                Upload(old).discard()
            else:  # release 1 kept an upload as one file
                old.unlink(missing_ok=True)
