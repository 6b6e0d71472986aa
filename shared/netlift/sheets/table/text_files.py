"""CSV and TSV files, in whatever encoding and with whatever separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice

from netlift.progress import Progress
from netlift.sheets.table import faults
from netlift.sheets.table.cells import Cell
from netlift.sheets.table.faults import BadRowsError, SheetError, too_many_rows
from netlift.sheets.table.grid import HEADER_WITHIN, Grid, Row, collect_rows, find_header
from netlift.sheets.table.options import SheetOptions

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932"]
_MOST_LINES_REMEMBERED = 50_000


def read_text_file(data: bytes, options: SheetOptions, progress: Progress) -> Grid:
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise SheetError("This is a PDF or a picture. Netlift reads CSV, TSV and XLSX files.")
    text, remarks = _decode(data, options.encoding)
    if max(text.count("\n"), text.count("\r") // 2) > faults.MAX_ROWS + HEADER_WITHIN:
        raise too_many_rows()
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
    if "\0" in text:
        raise SheetError("This is not a CSV, TSV or XLSX file. Save it as one of those.")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.I):
        delimiter, text = declared[1], text[declared.end() :]  # Excel hides this line, so it has no row number
    else:
        delimiter = max(",;\t|", key=lambda each: _fit(text[:200_000], each, options))
    rows = collect_rows(_rows(text, delimiter, strict=True), progress)
    return Grid(rows, delimiter, remarks)


def _decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), encoding)
    if encoding is None and data[:400].count(0) > len(data[:400]) // 3:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), []
    except LookupError:
        raise SheetError(f"There is no encoding called {encoding}. Try cp1252, cp1250 or utf-16.") from None
    except UnicodeError:
        if encoding:
            raise SheetError(f"The file is not in {encoding}, or is cut short. Save it as CSV UTF-8.") from None
    mended = data.decode(errors="replace")
    if len(re.findall("[^\\x00-\\x7f\ufffd]", mended)) > 4 * mended.count("\ufffd"):
        line = mended.count("\n", 0, mended.index("\ufffd")) + 1
        raise SheetError(f"The file is UTF-8, apart from a damaged letter on line {line}. Retype it.")
    page = _code_page(data)
    try:
        text = data.decode(page)
    except UnicodeError:
        raise SheetError("The file's encoding is not clear. Give --encoding, or save it as CSV UTF-8.") from None
    example = re.search(r"\w{0,20}[^\x00-\x7f]+\w{0,20}", text)
    return text, [f'Read as Windows code page {page}. If "{example and example[0]}" is misspelt, give --encoding.']


def _code_page(data: bytes) -> str:
    """A few accented words cannot tell the Latin code pages apart, so Western is used whenever it is plausible."""
    from charset_normalizer import from_bytes

    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    matches = from_bytes(b"\n".join(islice(lines, 200)), cp_isolation=_CODE_PAGES)
    best = matches.best()
    western = any("cp1252" in match.could_be_from_charset for match in matches)
    return "cp1252" if western or best is None else best.encoding


def _fit(sample: str, delimiter: str, options: SheetOptions) -> tuple[int, int]:
    """How well a delimiter fits: the score of the best header that it gives, then that header's width."""
    try:
        rows = list(islice(_rows(sample, delimiter, strict=False), HEADER_WITHIN))
    except BadRowsError:
        return 0, 0
    score, index = find_header(rows, options)
    return score, len(rows[index][1]) if rows else 0


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    """A long sheet has the same lines again and again, so the cells of each line are remembered."""
    lines = io.StringIO(text, newline="")
    cells_of_line: dict[str, list[Cell]] = {}
    strip = cache(str.strip)  # so that equal cells are one object, which saves most of the memory
    width, cells_read = 3, 0
    for number, line in enumerate(lines, 1):
        cells = cells_of_line.get(line)
        if cells is None:
            # A cell in quotation marks may run on. The reader then takes the further lines, and they get no number.
            reader = csv.reader(chain([line], lines), delimiter=delimiter, skipinitialspace=True)
            try:
                written = next(reader)
            except csv.Error:
                raise BadRowsError([(number, "a cell is far too long. Is a quotation mark not closed?")]) from None
            if strict and reader.line_num > 1 and _swallows_rows(written, delimiter, width):
                raise BadRowsError([(number, "a quotation mark is not closed, and swallows the rows after it")])
            cells = list(map(strip, written))
            if not any(cells):
                continue
            width = max(width, len(cells))
            if reader.line_num == 1:
                if len(cells_of_line) == _MOST_LINES_REMEMBERED:
                    cells_of_line.clear()
                cells_of_line[line] = cells
        cells_read += len(cells)
        if cells_read > faults.MAX_CELLS or number > faults.MAX_ROWS:
            raise too_many_rows()
        yield number, cells.copy()  # later steps change a row's cells


def _swallows_rows(cells: list[str], delimiter: str, width: int) -> bool:
    later_lines = (line for cell in cells for line in cell.splitlines()[1:])
    return any(
        line.count(delimiter) >= width - 1 or re.fullmatch(rf"[-/0-9]+{re.escape(delimiter)}[0-9]+", line)
        for line in later_lines
    )
