"""Rotating copies of the tablet's database, and falling back on one when it is damaged or missing."""

import json
from contextlib import closing
from pathlib import Path

from netlift.errors import DamagedDatabaseError
from netlift.files import private_folder, put_in_place
from netlift.store import Store
from netlift.store.log import STORED
from netlift.store.recovery import check_sound, draft_database, set_aside, set_aside_before
from netlift.wording import counted
from netlift_app.reserve import has_reserve
from netlift_app.salvaging import salvage
from netlift_app.schema import TABLET
from netlift_app.sync.receiving import receive

COPIES_KEPT = 5


def copies_of(path: Path) -> list[Path]:
    """Newest first. They are numbered, because a tablet's clock cannot be trusted."""
    found = [copy for copy in (path.parent / "copies").glob("copy-*.db") if _number(copy).isdecimal()]
    return sorted(found, key=lambda copy: int(_number(copy)), reverse=True)


def _number(copy: Path) -> str:
    return copy.stem[len("copy-") :]


def take_copy(store: Store) -> None:
    """Copy the database if it has changed. A damaged one raises DamagedDatabaseError, and replaces no copy."""
    path, head = store.database.path, store.log.head()
    if not has_reserve(path.parent):  # the disk is full, and what room is left is for recording
        return
    earlier = copies_of(path)
    if head.position == 0 or (earlier and store.database.setting("copied") == list(head)):
        return
    number = int(_number(earlier[0])) + 1 if earlier else 1
    store.database.copy_to(private_folder(path.parent / "copies") / f"copy-{number}.db")
    store.database.set_setting("copied", list(head))
    for old in earlier[COPIES_KEPT - 1 :]:
        old.unlink()


def is_lost(path: Path) -> bool:
    """Whether the database is missing or empty, in a folder that shows there was one."""
    if path.exists() and path.stat().st_size:
        return False
    log = path.with_name(path.name + "-wal")
    return bool(copies_of(path) or set_aside_before(path) or (log.exists() and log.stat().st_size))


def recover(path: Path) -> str:
    """Start from the newest sound copy, add what can be read from the damaged file, and say what happened."""
    # A recovery that was killed may have set the database aside, and put nothing in its place.
    sources = [path] if path.exists() else [*set_aside_before(path), path]
    copy = next(filter(_is_sound, copies_of(path)), None)
    with draft_database(path, copy) as draft:
        with closing(Store(draft, TABLET)) as store:
            saved = lost = 0
            for found in map(salvage, sources):
                answers = receive(store.log, [json.loads(body) for body in found.bodies])
                saved += sum(answer.status == STORED for answer in answers)
                lost = max(lost, found.last_position - store.log.head().position)
                for name, value in found.settings.items():
                    store.database.set_setting(name, value)
        aside = set_aside(path)
        put_in_place(draft, path)
    fault = f"was damaged, and is kept as {aside.name}" if aside else "was missing"
    start = "its newest copy" if copy else "nothing, having no copy"
    newer = counted(saved, "newer change")
    words = f"The tablet's database {fault}. Netlift started again from {start}, and saved {newer}."
    if lost:
        words += f" At least {counted(lost, 'change')} could not be read."
    return f"{words} Sync to fetch what had been sent, then check the last lifts."


def _is_sound(copy: Path) -> bool:
    try:
        check_sound(copy, TABLET)
    except DamagedDatabaseError:
        return False
    return True
