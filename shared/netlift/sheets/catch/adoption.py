"""Taking up a column with an unknown header, where its values show what it is and the sheet is misread without it.

These headers are not plain synonyms. A sheet that reads rightly without the column must keep its import id.
"""

from netlift.records.tags import tag_key
from netlift.sheets.catch.marking import is_a_mark
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.catch.unread_columns import Column, column_of, unread_columns
from netlift.sheets.table.columns import SPECIES_HEADERS
from netlift.sheets.table.sheet import Sheet

_TAG_HEADER = (
    r"^(fish|new|applied)?(pit|floy|anchor|tbar|jaw)?(tag|pit|floy)(num|number|no|nbr|id|code|appl(y|ied))?1?$"
)


def adopt_columns(sheet: Sheet) -> None:
    if "species" not in sheet and (species := _species(unread_columns(sheet))):
        sheet.mapping.places["species"] = species.index
    if "tag" not in sheet and is_row_per_fish(sheet):
        tags = [column for column in unread_columns(sheet) if _holds_tags(column)]
        if len(tags) == 1 and _tags_change_the_counts(sheet, tags[0]):
            sheet.mapping.places["tag"] = tags[0].index


def _species(unread: list[Column]) -> Column | None:
    for pattern in SPECIES_HEADERS:
        for column in unread:
            if column.header_has(pattern) and len(column.values) > 1 and _is_filled(column):
                return column
    return None


def _is_filled(column: Column) -> bool:
    rows = zip(column.sheet.rows, column.texts, strict=True)
    return all(text or number in column.sheet.without_fish for (number, _), text in rows)


def _holds_tags(column: Column) -> bool:
    return column.header_has(_TAG_HEADER) and len(set(map(tag_key, column.values))) > 2


def _tags_change_the_counts(sheet: Sheet, tags: Column) -> bool:
    if "recaptures" not in sheet:
        return True
    if "marked" in sheet or "returned" in sheet:
        return False
    flags = column_of(sheet, "recaptures").texts
    flags_of_untagged = {flag.lower() for flag, tag in zip(flags, tags.texts, strict=True) if not tag}
    return bool(flags_of_untagged) and not any(
        is_a_mark(flag) and flag not in ("false", "f", "new") for flag in flags_of_untagged
    )
