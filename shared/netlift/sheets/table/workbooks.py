"""XLSX workbooks."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, datetime
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from netlift.progress import Progress
from netlift.records.codes import fold
from netlift.sheets.table import faults
from netlift.sheets.table.cells import Cell
from netlift.sheets.table.faults import SheetError, too_many_rows
from netlift.sheets.table.grid import HEADER_WITHIN, Grid, Row, collect_rows, find_header
from netlift.sheets.table.options import SheetOptions

# A cell with a formula: its column, row, other attributes, and stored value.
_FORMULA = re.compile(rb'<c r="([A-Z]+)([0-9]+)"([^>]*)><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>')
_ASKS_FOR_CALCULATION = re.compile(rb'fullCalcOnLoad="(1|true)"')
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    TypeError,
    SyntaxError,
    NotImplementedError,
)


def read_workbook(data: bytes, options: SheetOptions, progress: Progress) -> Grid:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns about styles and extensions, which are not read
            if sum(member.file_size for member in archive.infolist()) > faults.MAX_UNPACKED_BYTES:
                raise SheetError(f"The workbook unpacks to more than {faults.MAX_UNPACKED_BYTES // 1024**2:,} MB.")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _choose(book.worksheets, options)
            uncalculated = _uncalculated(archive, sheet._worksheet_path)
            rows = collect_rows(_rows(sheet), progress)
    except _DAMAGE as error:
        raise SheetError("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.") from error
    remarks = [f'Read the worksheet "{sheet.title}".'] if len(book.worksheets) > 1 else []
    return Grid(rows, remarks=remarks, uncalculated=uncalculated)


def _choose(sheets: list[Any], options: SheetOptions) -> Any:
    if options.worksheet is not None:
        fitting = [sheet for sheet in sheets if fold(sheet.title) == fold(options.worksheet)]
        if not fitting:
            names = ", ".join(f'"{sheet.title}"' for sheet in sheets)
            raise SheetError(f'There is no worksheet "{options.worksheet}". The workbook has {names}.')
        return fitting[0]
    scores = [find_header(list(islice(_rows(sheet), HEADER_WITHIN)), options)[0] for sheet in sheets]
    fitting = [sheet for sheet, score in zip(sheets, scores, strict=True) if score >= min(max(scores), 2)]
    if len(fitting) > 1 and max(scores):
        names = ", ".join(f'"{sheet.title}"' for sheet in fitting)
        raise SheetError(f"Several worksheets could hold the table: {names}. Choose one with --worksheet.")
    return fitting[0]


def _formulas(archive: zipfile.ZipFile, path: str) -> Iterator[re.Match[bytes]]:
    """One that lies near the end of a chunk may come twice."""
    with archive.open(path) as xml:
        tail = b""
        while chunk := xml.read(4 * 1024**2):
            if b"<f" in tail + chunk:
                yield from _FORMULA.finditer(tail + chunk)
            tail = chunk[-10_000:]


def _uncalculated(archive: zipfile.ZipFile, path: str) -> set[tuple[int, int]]:
    """Programs that write formulas without calculating them store no value, which is refused here, or a stand-in.

    The stand-in is 0 or empty text, in a workbook that asks to be calculated when it is opened. Some programs always
    ask that, so a column in which any formula has another value is taken as calculated.
    """
    asks = "xl/workbook.xml" in archive.namelist() and _ASKS_FOR_CALCULATION.search(archive.read("xl/workbook.xml"))
    stand_ins, calculated_columns = set(), set()
    for formula in _formulas(archive, path):
        letters, row, attributes, value = formula.groups()
        if not value and b't="str"' not in attributes:
            cell = (letters + row).decode()
            raise SheetError(f"Cell {cell} has a formula with no value. Open the workbook in Excel and save it.")
        if asks:
            column = column_index_from_string(letters.decode()) - 1
            if value and value != b"0":
                calculated_columns.add(column)
            else:
                stand_ins.add((int(row), column))
    return {(row, column) for row, column in stand_ins if column not in calculated_columns}


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state the sheet's size wrongly
    seen = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        seen += len(row)
        if seen > faults.MAX_CELLS or number > faults.MAX_ROWS:
            raise too_many_rows()
        cells = [_cell(cell) for cell in row]
        if any(cell != "" for cell in cells):
            yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        zeros = cell.number_format or ""
        if len(zeros) > 1 and not zeros.strip("0") and value % 1 == 0:  # 81 shown as 081
            return f"{int(value):0{len(zeros)}}"
        return float(value)
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
    return "" if value is None else str(value).strip()
