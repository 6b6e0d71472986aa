import io
import zipfile

import openpyxl
import pytest

from netlift.sheets.table import faults
from tests.support.papers import ISLAND


def test_every_bad_row_is_listed_at_once_with_its_number_in_excel(netlift):
    rows = [
        *("sep=,", "Long Lake", "", "date,station,effort,caught,recaptures,tag,dead_marked"),
        *("2026-05-01,1,1,10,0,,", "2026-05-01,1,2,5,0,,", "2026-05-02,1,1,-3,0,,", "2026-05-03,1,1,2.5,0,,"),
        *("2026-05-04,1,1,4,5,,", "2026-02-30,1,1,4,0,,", "2026-05-05,1,1,1,0,9.85E+14,", "2026-05-06,1,1,,,,"),
        *("2026-05-07,1,1,5,1,,2", "2026-05-08,1,0,5,0,,", "2026-05-09,1,1,many,0,,"),
    ]
    expected = [
        *("row 5: its effort (2) differs from that of row 4", 'row 6: caught "-3" is negative'),
        *('row 7: caught "2.5" is not a whole number', "row 8: there are more recaptures (5) than fish caught (4)"),
        *('row 9: date "2026-02-30" is not a real date', 'row 10: tag "9.85E+14" is in scientific notation'),
        *(
            "row 11: it has no count",
            "row 12: more marked fish are dead (2)",
            "row 13: fish were caught with an effort of 0",
        ),
        'row 14: caught "many" is not a number',
    ]
    headline, *listed = netlift.refusal("\n".join(rows)).splitlines()
    assert "10 rows need mending" in headline
    assert [line.strip()[: len(start)] for line, start in zip(listed, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("", "empty"),
        ("date,caught\n", "no lifts"),
        ("3,4\n5,6\n", "No header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "CSV"),
        (b"PK\x03\x04 not a workbook", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", ".xls"),
        ("day,unmarked,recaptures\n1,5,0\n2,9,6\n", "row 3: On day 2: 6 recaptures, but only 5 marks"),
        ("day,unmarked,recaptures,lost\n1,5,0,\n2,,,9\n3,9,0,\n", "row 3: By day 3, more marked fish were lost"),
        ("day,unmarked,recaptures,dead\n1,5,0,0\n2,9,2,1\n", "whether the dead fish were marked"),
        ("day,species,caught\n1,pike,5\n2,,4\n", "row 3: it has fish but no species"),
        ("day,effort,caught\n1,10,50\n2,,40\n", "row 3: it has no effort"),
        ("day,caught\n1,1,561\n", "more cells than the header"),
        ('day,caught,note\n1,5,"big\n2,4,ok\n3,2,ok\n', "quotation mark"),
        ("date,caught\n13/1/2026,5\n1/14/2026,4\n", "mix day first"),
        ("date,caught\n2026-05-01,5\n2,4\n", "mixes dates and day numbers"),
        ("caught\n50\n30\n20\n100\n", "sums of those above"),
        ("day,caught\n1,50\n2,30\n,81\n", "label it Total"),
        ("day,size_group,caught\n1,6-Apr,5\n", "Excel probably made"),
        ("day,Catch,Captured\n1,5,5\n", "could each be caught"),
    ],
)
def test_a_sheet_that_would_be_misread_is_refused_with_the_cause(netlift, sheet, message):
    assert message in netlift.refusal(sheet)


def saved(rows, **formats):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats.items():
        book.active[cell].number_format = number_format
    book.save(out)
    return out.getvalue()


def test_workbook_cells_that_have_lost_their_value(netlift):
    assert "B2 has a formula with no value" in netlift.refusal(saved([["day", "caught", "recaps"], [1, "=2+3", 0]]))
    assert "scientific notation" in netlift.refusal(saved([["day", "tag", "recaps"], [1, 9851210123456780.0, 0]]))


def test_a_station_that_excel_shows_as_081_is_081(netlift):
    sheet = saved([["day", "station", "caught"], [1, 81, 5], [1, 81, 7]], B2="000")
    assert netlift.only(sheet, "--where", "station=081")["handled"] == 5


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [("MAX_FILE_BYTES", 100, "larger than"), ("MAX_ROWS", 5, "rows"), ("MAX_CELLS", 20, "cells")],
)
def test_limits(netlift, monkeypatch, limit, value, message):
    monkeypatch.setattr(faults, limit, value)
    assert message in netlift.refusal(ISLAND)


def test_a_workbook_that_unpacks_too_large_is_refused_before_it_is_unpacked(netlift, monkeypatch):
    monkeypatch.setattr(faults, "MAX_UNPACKED_BYTES", 10**6)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2 * 10**6)
    assert "unpacks to more than" in netlift.refusal(out.getvalue())
