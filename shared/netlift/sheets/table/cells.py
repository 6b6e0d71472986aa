"""Reading one cell as text, a number, or yes and no; and writing text so that it stays text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any

from netlift.records.codes import fold
from netlift.records.values import MAX_COUNT

# A text file gives only text. A workbook also gives numbers and dates.
Cell = str | float | datetime

_BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", ".", "-", "--", "---", "–", "—", "−"}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)", re.I)
_AS_FORMULA = re.compile(r'="(.*)"')  # how some programs keep leading zeros
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+|[0-9][.,][0-9]+[eE][0-9]+")
_YES = {"yes", "y", "true", "t", "x", "recap", "recapture", "recaptured"}
_NO = {"no", "n", "false", "f", "new"}
# A space or an apostrophe between thousands, as in 1 234.
_GROUPING = re.compile(r"(?<=[0-9])[ \u00a0\u202f\u2009'’](?=[0-9]{3}(?![0-9]))")
# 1,234 or 1.234: either a decimal or a number above a thousand.
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    "point": re.compile(r"[-+]?(([1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?"),
    "comma": re.compile(r"[-+]?(([1-9][0-9]{0,2}(\.[0-9]{3})+|[0-9]+)(,[0-9]*)?|,[0-9]+)([eE][-+]?[0-9]{1,2})?"),
}
SUMMARY_WORD = re.compile(
    r"((grand|daily|day|season|sub)[ -]?)?(totals?|tot|sums?|means?|averages?)\b.{0,200}|.{1,30} totals?:?", re.I
)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _BLANKS


def is_spreadsheet_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SPREADSHEET_ERROR.fullmatch(cell))


def _would_be_misread(text: str) -> bool:
    bare = text.lstrip("'")
    return bool(bare) and (bare[0] in "=+-@\t\r" or bare.lower() in _BLANKS or bool(SUMMARY_WORD.fullmatch(bare)))


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running `=1+1`, and Netlift from taking `NA` for a blank."""
    return "'" + text if _would_be_misread(text) else text


def _written(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    return guarded(value) if isinstance(value, str) else value


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_written, row) for row in rows)
    return out.getvalue()


def csv_bytes(rows: Iterable[Sequence[Any]]) -> bytes:
    """Excel needs a byte-order mark to read accents. R and Python may misread one, so plain ASCII has none."""
    text = csv_text(rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def shown(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def as_text(cell: Cell) -> str:
    text = "" if is_blank(cell) else shown(cell)
    if wrapped := _AS_FORMULA.fullmatch(text):
        return wrapped[1]
    return text[1:] if text.startswith("'") and _would_be_misread(text) else text


def as_code(cell: Cell) -> str:
    if isinstance(cell, datetime):
        raise ValueError("is a date, which Excel probably made of a code. Format the column as text")
    return " ".join(as_text(cell).split())


@lru_cache(maxsize=4096)
def spelling_key(code: str) -> str:
    """The same for codes that differ only in case, spaces, full-width letters or a closing full stop."""
    return fold(unicodedata.normalize("NFKC", code)).removesuffix(".")


def as_mark(cell: Cell) -> str:
    return "" if shown(cell).lower() == "none" else as_code(cell)


def as_size_group(cell: Cell) -> str:
    if isinstance(cell, str) and re.fullmatch(r"(?i)\d{1,2}-(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", cell):
        raise ValueError("is a date, which Excel probably made of a range. Format the column as text")
    return as_code(cell)


def as_tag(cell: Cell) -> str:
    text = as_code(cell)
    if _SCIENTIFIC.fullmatch(text):
        raise ValueError("is in scientific notation: Excel has lost its digits. Retype the tags as text")
    return text


def decimal_mark_of(cell: Cell) -> str | None:
    """Returns "point" or "comma" when the cell can be read only that way."""
    fits = [name for name, form in _FORMS.items() if isinstance(cell, str) and form.fullmatch(_GROUPING.sub("", cell))]
    return fits[0] if len(fits) == 1 else None


def as_number(cell: Cell, decimal: str | None) -> float | None:
    """`decimal` is None when nothing shows which mark the sheet uses."""
    if is_blank(cell):
        return None
    if isinstance(cell, float):
        return cell
    text = _GROUPING.sub("", shown(cell)).replace("−", "-")
    if decimal is None and _EITHER_WAY.fullmatch(text):
        raise ValueError("could have a decimal mark or a thousands separator. Give --decimal point or comma")
    mark = decimal_mark_of(text) or decimal or "point"
    if not _FORMS[mark].fullmatch(text):
        raise ValueError("is not a number")
    return float(text.replace(",", "") if mark == "point" else text.replace(".", "").replace(",", "."))


def looks_like_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(form.fullmatch(_GROUPING.sub("", shown(cell))) for form in _FORMS.values())


def yes_or_no(cell: Cell) -> bool | None:
    """None unless the cell is one of those words."""
    word = shown(cell).lower()
    if word in _YES:
        return True
    if word in _NO:
        return False
    return None


def as_flag(cell: Cell) -> bool:
    if is_blank(cell) or shown(cell) in ("0", "1", "0.0", "1.0"):
        return shown(cell).startswith("1")
    if yes_or_no(cell) is None:
        raise ValueError("must be yes or no")
    return bool(yes_or_no(cell))


def as_count(cell: Cell, decimal: str | None) -> int | None:
    if is_spreadsheet_error(cell):
        raise ValueError("is a spreadsheet's error, so the count is not known. Mend the formula, or type the number")
    if decimal is None and isinstance(cell, str) and _EITHER_WAY.fullmatch(cell) and not cell.endswith("000"):
        decimal = "point" if "," in cell else "comma"  # a count has no decimals, so this mark separates thousands
    number = as_number(cell, decimal)
    if number is None:
        return None
    if number < 0:
        raise ValueError("is negative")
    if number % 1:
        hint = " If that separates thousands, give --decimal" if _EITHER_WAY.fullmatch(shown(cell)) else ""
        raise ValueError(f"is not a whole number of fish.{hint}".rstrip("."))
    if number > MAX_COUNT:
        raise ValueError("is too large to be a count of fish")
    return int(number)


_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx"


def as_age(cell: Cell) -> int | None:
    """Older reports give ages in Roman numerals."""
    text = as_text(cell).lower()
    if text == "yoy":  # young of the year
        return 0
    if text in _ROMAN.split():
        return _ROMAN.split().index(text) + 1
    if text and not re.fullmatch(r"(1?[0-9]?[0-9])([.,]0+)?", text):
        raise ValueError("is not an age in whole years")
    return int(re.split("[.,]", text)[0]) if text else None
