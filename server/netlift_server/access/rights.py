"""The right that a route needs. A route that names none needs an account, and an editor's to change anything."""

from collections.abc import Callable
from typing import Any, TypeVar

ANYONE, TABLET, READER, EDITOR = "anyone", "tablet", "reader", "editor"

# The largest body on a route open to anyone. Once parsed, a body can take 25 times its size in memory.
MAX_OPEN_BYTES = 32 * 1024

View = TypeVar("View", bound=Callable[..., Any])


def needs(right: str, *, upload: bool = False) -> Callable[[View], View]:
    """With `upload`, a caller who has the right may send a large file."""

    def mark(view: View) -> View:
        vars(view).update(right=right, upload=upload)  # attributes of the function, which the guard reads
        return view

    return mark


def right_needed(view: Callable[..., Any], method: str) -> str:
    default = READER if method in ("GET", "HEAD", "OPTIONS") else EDITOR
    return str(getattr(view, "right", default))
