"""Rotating copies of the tablet's database, and falling back on one when it is damaged."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from netlift.errors import DamagedDatabaseError
from netlift.store import Store
from netlift.store.database import open_read_only
from netlift.store.log import STORED
from netlift.store.recovery import check_sound, restore, set_aside
from netlift.wording import counted
from netlift_app.schema import TABLET

COPIES_KEPT = 5
MISSES_ALLOWED = 5000  # consecutive unreadable rows, before the rest of a damaged file is given up


def copies_of(path: Path) -> list[Path]:
    """Newest first. They are numbered, because a tablet's clock cannot be trusted."""
    found = [copy for copy in (path.parent / "copies").glob("copy-*.db") if _number(copy).isdecimal()]
    return sorted(found, key=lambda copy: int(_number(copy)), reverse=True)


def _number(copy: Path) -> str:
    return copy.stem[len("copy-") :]


def take_copy(store: Store) -> None:
    """Copy the database if it has changed. A damaged one raises DamagedDatabaseError, and replaces no copy."""
    path, head = store.database.path, store.log.head()
    earlier = copies_of(path)
    if head.position == 0 or (earlier and store.database.setting("copied") == list(head)):
        return
    number = int(_number(earlier[0])) + 1 if earlier else 1
    target = path.parent / "copies" / f"copy-{number}.db"
    target.parent.mkdir(exist_ok=True)
    store.database.copy_to(target)
    try:
        check_sound(target, TABLET)
    except DamagedDatabaseError:
        target.unlink()
        raise DamagedDatabaseError(f"{path} is damaged.") from None
    store.database.set_setting("copied", list(head))
    for old in earlier[COPIES_KEPT - 1 :]:
        old.unlink()


def recover(path: Path) -> str:
    """Set the damaged file aside, start from the newest sound copy, and say what happened."""
    aside = set_aside(path)
    start = "its newest copy" if any(_restored(copy, path) for copy in copies_of(path)) else "nothing, having no copy"
    with closing(Store(path, TABLET)) as store:
        answers = store.log.receive(list(_readable_changes(aside)), check_fields=False)
    saved = counted(sum(answer.status == STORED for answer in answers), "newer change")
    return (
        f"The tablet's database was damaged, and is kept as {aside.name}. Netlift started again from {start}, "
        f"and saved {saved} from the damaged file. Sync to fetch what had been sent, then check the last lifts."
    )


def _restored(copy: Path, path: Path) -> bool:
    try:
        restore(copy, path, TABLET)
    except DamagedDatabaseError:
        return False
    return True


def _readable_changes(damaged: Path) -> Iterator[Any]:
    """Row by row, so that one bad page costs only its own rows."""
    with closing(open_read_only(damaged)) as connection:
        position, misses = 0, 0
        while misses < MISSES_ALLOWED:
            position += 1
            try:
                (body,) = connection.execute("SELECT body FROM changes WHERE position = ?", [position]).fetchone()
                yield json.loads(body)
                misses = 0
            except (sqlite3.Error, TypeError, ValueError):
                misses += 1
