"""What tags and clip columns say of which fish were marked, and which came back.

Whether a tag number was released on an earlier day is left to analysis/tagged_fish.py.
"""

from functools import cache, cached_property

from netlift.records.codes import fold, split_marks
from netlift.records.netting import DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.records.tags import tag_key
from netlift.sheets.catch.fates import RowCounts
from netlift.sheets.table.cells import as_mark, as_tag
from netlift.sheets.table.questions import Advisory
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

MARKING_COLUMNS = ("recaptures", "marked", "returned", "recovered_tag")
RECAPTURE_COLUMNS = ("recaptures", "recovered_tag", "tag", "mark")
FEW_TAGS = 0.1  # of the fish. So few, none seen twice, are more likely another survey's tags than this one's
MOST_RECAPTURES = 0.8

_NO_MARK = {"", "0", "n", "no", "none", "nc", "noclip", "notag", "nomark", "nt", "u", "um", "unmarked", "untagged"}

Rows = list[RowCounts | None]


def is_a_mark(code: str) -> bool:
    return fold(code) not in _NO_MARK


class Tags:
    """The tag by which each row's fish is known. They are read once, since no two may be alike."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @cached_property
    def texts(self) -> list[str]:
        """A fish that was given a new tag keeps its first."""
        applied = self._sheet.read("tag", as_tag)
        if "recovered_tag" not in self._sheet:
            return applied
        pairs = list(zip(applied, self._sheet.read("recovered_tag", as_tag), strict=True))
        replaces = {tag_key(new): old for new, old in pairs if tag_key(old) and tag_key(new)}
        tags = []
        for new, old in pairs:
            tag, met = old if tag_key(old) else new, set()
            while (key := tag_key(tag)) in replaces and key not in met:
                met.add(key)
                tag = replaces[key]
            tags.append(tag)
        return tags

    @cached_property
    def keys(self) -> list[str]:
        return list(map(cache(tag_key), self.texts))

    def released(self, rows: Rows) -> list[str]:
        """The key of each single fish that no column says was kept or dead."""
        if "tag" not in self._sheet:
            return []
        return [
            key
            for key, row in zip(self.keys, rows, strict=True)
            if key and row and row.unmarked == 1 and row.fate not in (DEAD, REMOVED) and not row.dead
        ]


def has_clips(sheet: Sheet, column: str) -> bool:
    return column in sheet and any(map(is_a_mark, set(sheet.read(column, as_mark))))


def shows_marking(sheet: Sheet, rows: Rows, tags: Tags) -> bool:
    if (
        any(column in sheet for column in MARKING_COLUMNS)
        or has_clips(sheet, "mark")
        or has_clips(sheet, "mark_applied")
    ):
        return True
    released = tags.released(rows)
    if len(set(released)) < len(released):
        return True
    fish = sum(row.unmarked for row in rows if row)
    return bool(released) and len(released) >= FEW_TAGS * fish


def with_marks_read(sheet: Sheet, rows: Rows, tags: Tags) -> Rows:
    """The rows of a marking survey, with the recaptures and new marks that no column counts."""
    if "recovered_tag" in sheet:
        rows = _recaptured(rows, list(map(is_a_mark, sheet.read("recovered_tag", as_tag))))
    by_clips = "recaptures" not in sheet and ("mark" in sheet or "mark_applied" in sheet)
    if by_clips and "mark" in sheet and _clips_say_who_came_back(sheet):
        rows = _recaptured(rows, _has_our_clip(sheet))
    if "marked" in sheet or "returned" in sheet or ("tag" not in sheet and "mark_applied" not in sheet):
        return rows
    clipped = sheet.read("mark_applied", lambda cell: is_a_mark(as_mark(cell)))
    tagged = list(map(is_a_mark, tags.texts))
    was_marked = [has_tag or has_clip for has_tag, has_clip in zip(tagged, clipped, strict=True)]
    if tags.released(rows) and _only_tags_are_marks(sheet, rows, tagged):
        return _marked_only(sheet, rows, was_marked, "tag")
    if by_clips and any(clipped):
        return _marked_only(sheet, rows, was_marked, "mark")
    return rows


def _clips_say_who_came_back(sheet: Sheet) -> bool:
    """Beside a count of new marks, a column of clips may be of either kind, unless the user or its partner says."""
    return "mark" in sheet.mapping.chosen or "mark_applied" in sheet


def _has_our_clip(sheet: Sheet) -> list[bool]:
    seen = sheet.read("mark", as_mark)
    given = {fold(code) for marks in set(sheet.read("mark_applied", as_mark)) for code in split_marks(marks)}
    ours = {marks for marks in set(seen) if is_a_mark(marks)}
    if given:
        others = {marks for marks in ours if given.isdisjoint(map(fold, split_marks(marks)))}
        ours -= others
        if others:
            text = f"Fish seen with {', '.join(sorted(others))} count as unmarked, as no row gives that mark."
            sheet.advisories.append(Advisory(text))
    return [marks in ours for marks in seen]


def _recaptured(rows: Rows, came_back: list[bool]) -> Rows:
    changed: Rows = []
    for row, is_recapture in zip(rows, came_back, strict=True):
        if row and is_recapture and not row.recaptures:
            marked = None if row.marked is None else 0  # a recapture that is clipped again is no new mark
            changed.append(row._replace(unmarked=0, recaptures=row.unmarked, marked=marked))
        else:
            changed.append(row)
    return changed


def _only_tags_are_marks(sheet: Sheet, rows: Rows, tagged: list[bool]) -> bool:
    pairs = [(row, has_tag) for row, has_tag in zip(rows, tagged, strict=True) if row]
    recaptures = sum(row.recaptures for row, _ in pairs)
    with_tags = sum(row.recaptures for row, has_tag in pairs if has_tag)
    untagged = sum(row.unmarked for row, has_tag in pairs if not has_tag)
    if untagged and MOST_RECAPTURES * recaptures <= with_tags < recaptures:
        text = (
            f"{with_tags:,} of the {recaptures:,} recaptures have a tag, yet {untagged:,} new fish without one count "
            "as marked. If those went back unmarked, this may be too high: add a column named marked."
        )
        sheet.advisories.append(Advisory(text, warns=True))
    return with_tags == recaptures


def _marked_only(sheet: Sheet, rows: Rows, was_marked: list[bool], what: str) -> Rows:
    changed: Rows = []
    unmarked = 0
    for row, is_marked in zip(rows, was_marked, strict=True):
        if (
            row
            and row.unmarked
            and not is_marked
            and row.fate not in (RELEASED_MARKED, RELEASED_UNMARKED, DEAD, REMOVED)
        ):
            unmarked += row.unmarked
            changed.append(row._replace(marked=0))
        else:
            changed.append(row)
    if unmarked:
        sheet.remarks.append(f"Not counted as marked: {counted(unmarked, 'new fish', 'new fish')} given no {what}.")
    return changed
