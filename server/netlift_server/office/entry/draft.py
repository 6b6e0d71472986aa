"""What has been typed and not yet saved, as the page sends it."""

from dataclasses import dataclass, field
from typing import Any

from netlift.errors import NetliftError
from netlift.store.changes import is_id

MAX_LINES = 5000

Cells = dict[str, str]  # texts by the name of their column. One that is left out is blank


@dataclass(frozen=True)
class Line:
    """The page gives a new line its id, which becomes that of its entry. So a draft sent twice adds nothing twice."""

    id: str
    cells: Cells
    shown: Cells | None = None  # of a saved entry: its cells when the page opened
    removed: bool = False


@dataclass(frozen=True)
class Draft:
    id: str
    lift_id: str
    heading: Cells | None  # the date, station and other fields of a new lift
    lines: list[Line]  # only those that were typed in
    accepted: list[str] = field(default_factory=list)  # the keys of the questions that were answered with yes


def read_draft(sent: Any) -> Draft:
    try:
        heading = None if sent["heading"] is None else _cells(sent["heading"])
        lines = [_line(each) for each in sent["lines"]]
        draft = Draft(_id(sent["id"]), _id(sent["lift"]), heading, lines, list(map(str, sent["accepted"])))
        if len({draft.lift_id, *(line.id for line in lines)}) != len(lines) + 1:
            raise ValueError("an id is used twice")
    except (AttributeError, KeyError, TypeError, ValueError):
        raise NetliftError("The table did not arrive whole, so nothing was saved.") from None
    if len(lines) > MAX_LINES:
        raise NetliftError(f"One save takes at most {MAX_LINES:,} lines. Import a sheet that is longer.")
    return draft


def _line(sent: Any) -> Line:
    shown = None if sent["shown"] is None else _cells(sent["shown"])
    return Line(_id(sent["id"]), _cells(sent["cells"]), shown, bool(sent["removed"]))


def _cells(sent: Any) -> Cells:
    # A browser can send half of a character, such as of an emoji. It becomes a question mark.
    return {name: text.strip().encode(errors="replace").decode() for name, text in sent.items() if text.strip()}


def _id(sent: Any) -> str:
    if not is_id(sent):
        raise ValueError("not an id")
    return str(sent)
