"""The project's examples as people save them. Each must give the clean file's estimate."""

import codecs
import io
import re
from datetime import date, datetime

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.papers import ISLAND, ISLAND_LESLIE, PLUMMERS, PLUMMERS_CHAPMAN

PIKE, SUNFISH = ISLAND.read_text(), PLUMMERS.read_text()
HEADER, *ROWS = PIKE.splitlines()
SEMICOLONS = PIKE.replace(",", ";")


def lines(*parts):
    return "\n".join(parts) + "\n"


def dated(form):
    return re.sub(r"\d{4}-\d\d-\d\d", lambda found: form(date.fromisoformat(found[0])), PIKE)


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


CELLS = [
    HEADER.split(","),
    *([datetime.fromisoformat(r[0]), r[1], int(r[2]), int(r[3])] for r in (row.split(",") for row in ROWS)),
]

PIKE_FORMS = {
    "tabs": PIKE.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "sep line": "sep=;\r\n" + SEMICOLONS,
    "windows line ends": PIKE.replace("\n", "\r\n"),
    "old mac line ends": PIKE.replace("\n", "\r"),
    "byte-order mark": PIKE.encode("utf-8-sig"),
    "utf-16": PIKE.replace(",", "\t").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + PIKE.encode("utf-16-be"),
    "utf-16 unmarked": PIKE.encode("utf-16-le"),
    "decimal commas": re.sub(r";(1[045]);", r";\1,0;", SEMICOLONS),
    "thousands commas": re.sub(r",1(\d{3})\n", r',"1,\1"\n', PIKE),
    "thousands points": re.sub(r";1(\d{3})\n", r";1.\1\n", SEMICOLONS),
    "thousands spaces": re.sub(r",1(\d{3})\n", ",1\u00a0\\1\n", PIKE),
    "titles": lines("Island Lake pike removal", "Species:,northern pike", "", PIKE),
    "empty rows and columns": lines(*(f",{row.replace(',', ',,', 1)},\n,,,,," for row in (HEADER, *ROWS))),
    "totals row": PIKE + "Total,,129,6104\n",
    "totals row in the species column": PIKE + ",TOTALS,129,6104\n",
    "unlabelled totals row": PIKE + ",,129,6104\n",
    "notes beneath": PIKE + "\nNets were moved on 1 April, after ice-out\nSource: table 1\n",
    "header repeated": lines(HEADER, *ROWS[:4], HEADER, *ROWS[4:]),
    "extra columns": lines(HEADER + ",Weather,CPUE", *(row + ",windy,3.2" for row in ROWS)),
    "synonyms": PIKE.replace(HEADER, " Sampling Date ,SPP,No. of nets,Catch"),
    "rows in any order": lines(HEADER, *ROWS[5:], *reversed(ROWS[:5])),
    "spellings": PIKE.replace("northern pike", " Northern  PIKE", 2),
    "us dates": dated(lambda d: f"{d.month}/{d.day}/{d.year}"),
    "short us dates": dated(lambda d: f"{d:%m/%d/%y}"),
    "european dates": dated(lambda d: f"{d:%d.%m.%Y}"),
    "month names": dated(lambda d: f'"{d:%A, %B} {d.day}, {d.year}"'),
    "short month names": dated(lambda d: f"{d:%d-%b-%y}"),
    "times": dated(lambda d: f"{d:%m/%d/%Y} {d.day % 12 + 1}:30 PM"),
    "iso times": dated(lambda d: f"{d}T23:30:00-07:00"),
    "excel serials": dated(lambda d: f"{(d - date(1899, 12, 30)).days}.3"),
    "year, month and day": dated(lambda d: f"{d.year},{d.month},{d.day}").replace("date", "year,month,day"),
    "workbook": workbook(Pike=[["Island Lake"], [], *CELLS, ["Total", None, 129, 6104]], Notes=[["Windy"]]),
}


@pytest.mark.parametrize("name", PIKE_FORMS)
def test_an_ordinary_form_gives_the_same_estimate(netlift, name):
    result = netlift.only(PIKE_FORMS[name])
    assert (result["species"], result["estimate"]) == ("northern pike", pytest.approx(ISLAND_LESLIE))
    assert [result["days"][0]["day"], len(result["days"])] == ["1978-03-28", 9]


@pytest.mark.parametrize(
    ("sheet", "cause", "options"),
    [
        (dated(lambda d: f"{d.day}-{d:%b}"), "no year", ["--year", "1978"]),
        (dated(lambda d: f"{d:%b}{d.day}"), "no year", ["--year", "1978"]),
        (workbook(First=CELLS[:4], Second=CELLS), '"First", "Second"', ["--worksheet", "second"]),
        (PIKE.replace("caught", "n"), 'header "n"', ["--column", "caught=n"]),
        (PIKE.replace("caught", "Pike taken"), "number of fish", ["--column", "caught=pike taken"]),
        (PIKE.replace("date", "When"), "seems to hold dates", ["--column", "date=When"]),
        (PIKE.replace("effort", "Fishing effort"), "effort", ["--column", "effort=Fishing effort"]),
        (re.sub(r";(1[045]);", r";\1,000;", SEMICOLONS), "decimal mark or a thousands", ["--decimal", "comma"]),
        (
            lines("lake," + HEADER, "Island," + ROWS[0], *("," + r for r in ROWS[1:]), "Round," + ROWS[0]),
            "more than one lake",
            ["--where", "lake=Island"],
        ),
    ],
    ids=range(9),
)
def test_an_ambiguous_form_names_its_cause_and_the_option_that_settles_it(netlift, sheet, cause, options):
    message = netlift.refusal(sheet)
    assert cause in message
    assert options[0] in message
    assert netlift.only(sheet, *options)["estimate"] == pytest.approx(ISLAND_LESLIE)


def test_day_and_month_order_is_asked_for_when_the_column_cannot_settle_it(netlift):
    sheet = lines("date,caught", "1/4/2026,100", "2/3/2026,50", "3/2/2026,25")
    assert "--day-first or --month-first" in netlift.refusal(sheet)
    assert netlift.only(sheet, "--month-first")["estimate"] == pytest.approx(200)
    assert netlift.only(sheet, "--day-first")["status"] == "none"


@pytest.mark.parametrize(("name", "encoding"), [("grand brochet d'été", "cp1252"), ("щука обыкновенная", "cp1251")])
def test_windows_code_pages(netlift, name, encoding):
    result = netlift.only(PIKE.replace("northern pike", name).encode(encoding))
    assert (result["species"], result["estimate"]) == (name, pytest.approx(ISLAND_LESLIE))
    assert "--encoding" in netlift.err


def test_a_code_page_can_be_named(netlift):
    assert (
        netlift.only(PIKE.replace("northern pike", "štika říční").encode("cp1250"), "--encoding", "cp1250")["species"]
        == "štika říční"
    )


DAYS = [(row[:10], *map(int, row.split(",")[2:4])) for row in SUNFISH.splitlines()[1:]]


def per_fish(yes, no):
    return lines("Date,Spp,Recap", *(f"{d},pumpkinseed,{flag}" for d, u, r in DAYS for flag in [no] * u + [yes] * r))


SUNFISH_FORMS = {
    **{f"{yes}/{no}": per_fish(yes, no) for yes, no in (("yes", "no"), ("Y", "N"), (1, 0), ("TRUE", "FALSE"), (1, ""))},
    "NA": SUNFISH.replace("440,0,", "440,NA,"),
    "dash": SUNFISH.replace("440,0,", "440,–,"),
    "caught and returned": lines("date,Catch,Recaps,returned", *(f"{d},{u + r},{r},{u + r}" for d, u, r in DAYS)),
    "count and yes or no": lines("date,count,recapture", *(f"{d},{u},no\n{d},{r},yes" for d, u, r in DAYS)),
    "dates and stations once": lines(
        "date,Net #,unmarked,recaptures", *(f"{d},081,{u - 9},0\n,,0,{r}\n,81,9,0" for d, u, r in DAYS)
    ),
    "no dates": lines("unmarked,recaptures", *(f"{u},{r}" for _, u, r in DAYS)),
}


@pytest.mark.parametrize("name", SUNFISH_FORMS)
def test_forms_of_a_marking_survey(netlift, name):
    assert netlift.only(SUNFISH_FORMS[name])["estimate"] == pytest.approx(PLUMMERS_CHAPMAN)


@pytest.mark.parametrize(
    ("sheet", "settled_by"),
    [
        (lines("date,caught,R", *(f"{d},{u + r},{r}" for d, u, r in DAYS)), "recaptures=R"),
        (lines("date,caught,recaps,R", *(f"{d},{u + r},{r},{u + r}" for d, u, r in DAYS)), "returned=R"),
        (SUNFISH.replace(",marked", ",returned"), "marked=returned"),
        (SUNFISH.replace("recaptures", "recaptd"), "recaptures=recaptd"),
    ],
    ids=range(4),
)
def test_a_header_with_two_meanings_is_asked_about(netlift, sheet, settled_by):
    assert f"--column {settled_by}" in netlift.refusal(sheet)
    assert netlift.only(sheet, "--column", settled_by)["estimate"] == pytest.approx(PLUMMERS_CHAPMAN)


def test_units_in_headers(netlift):
    sheet = lines("day,TL (mm),Recap", *["1,120,n"] * 9, *["1,180,n"] * 4, "2,120,y", "2,120,n", "2,180,y", "2,90,n")
    result = netlift.only(sheet, "--size-groups", "150", "--min-size", "100", "--method", "schnabel")
    assert [group["estimate"] for group in result["size_groups"]] == [18, 4]
    assert "minimum size of 100 mm" in result["notes"][-1]


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.randoms(use_true_random=False), st.sampled_from(["schnabel", "schumacher", "likelihood", "leslie", "petersen"])
)
def test_row_order_and_splitting_a_tally_change_nothing(netlift, chance, method):
    rows = []
    for day, unmarked, recaptures in DAYS:
        u, r = chance.randint(0, unmarked), chance.randint(0, recaptures)
        rows += [f"{day},pumpkinseed,{u},{r}", f"{day},pumpkinseed,{unmarked - u},{recaptures - r}"]
    chance.shuffle(rows)
    whole = lines("date,species,unmarked,recaptures", *(f"{d},pumpkinseed,{u},{r}" for d, u, r in DAYS))
    assert netlift.json(lines("date,species,unmarked,recaptures", *rows), "--method", method) == netlift.json(
        whole, "--method", method
    )
