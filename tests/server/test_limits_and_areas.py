"""Every output puts each limit under its own heading, and gives figures per area in the unit that it names."""

import csv
import io
import json
import re
import zipfile
from contextlib import closing

import openpyxl
import pytest
from pypdf import PdfReader
from scipy.stats import chi2

from netlift.records import Harvest, ReportedEstimate
from netlift_server.exports import export
from tests.support.office import Office
from tests.support.records import add_lift, add_survey, analyse, recaptures

# 200 fish are marked, and 20 of the next day's 100 are recaptures. Schnabel-Chapman is CM / (R + 1), and its
# limits put the Poisson limits of R in the place of R.
ESTIMATE = 20_000 / 21
LOWER = 20_000 / (chi2.ppf(0.975, 2 * 21) / 2 + 1)
UPPER = 20_000 / (chi2.ppf(0.025, 2 * 20) / 2 + 1)
IN_COLUMNS = f"{ESTIMATE:,.0f} {LOWER:,.0f} {UPPER:,.0f}"
IN_WORDS = f"{LOWER:,.0f} to {UPPER:,.0f}"
ACRES_IN_A_HECTARE, POUNDS_IN_A_KILOGRAM = 2.4710538, 2.2046226


def add_netting(store, name="Long Lake", **values):
    """Each fish weighs 100 g."""
    survey = add_survey(store, name, lake=name, year=2026, **values)
    add_lift(store, survey, 1, {"count": 200, "weight": 100, "weight_unit": "g"})
    add_lift(store, survey, 2, 80, recaptures(20))
    return survey


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with closing(Office(tmp_path_factory.mktemp("office"))) as opened:
        yield opened


@pytest.fixture(scope="module")
def address(office):
    survey = add_netting(office.store, area=10, area_unit="acre")
    office.store.add(Harvest(survey=survey.id, species="Bluegill", number=300, lower=250, upper=380))
    office.store.add(ReportedEstimate(survey=survey.id, species="Bluegill", number=900, lower=700, upper=1200))
    return f"/surveys/{survey.id}"


def download(office, address, form):
    return office.client.get(f"{address}/download?format={form}").data


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def limits(row):
    return [float(row[name]) for name in ("estimate", "lower", "upper")]


def workbook_limits(content):
    """For each sheet, every figure that is followed by cells under Lower and Upper, with those two."""
    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        columns = []
        for row in sheet.values:
            if "Lower" in row:
                columns = [index for index, title in enumerate(row) if title == "Lower"]
                assert all(row[index + 1] == "Upper" for index in columns)
            for index in columns:
                cells = row[index - 1 : index + 2]
                if all(isinstance(cell, int | float) for cell in cells):
                    found.setdefault(sheet.title, []).append(cells)
    return found


def test_limits_from_the_command(netlift, office, address):
    sheet = download(office, address, "csv")
    assert limits(netlift.only(sheet)) == pytest.approx([ESTIMATE, LOWER, UPPER])
    netlift.run(sheet, "--format", "csv")
    assert limits(csv_rows(netlift.out.encode())[-1]) == pytest.approx([ESTIMATE, LOWER, UPPER])
    netlift.run(sheet)
    printed = " ".join(netlift.out.split())
    assert f"Bluegill: {ESTIMATE:,.0f} ({IN_WORDS})" in printed
    assert "Estimate Lower Upper" in printed
    assert IN_COLUMNS in printed


def test_limits_in_json_csv_and_zip(office, address):
    (species,) = json.loads(download(office, address, "json"))["species"]
    archive = zipfile.ZipFile(io.BytesIO(download(office, address, "zip")))
    rows = [
        species,
        species["days"][-1],
        csv_rows(download(office, address, "daily"))[1],
        csv_rows(archive.read("estimates.csv"))[0],
        csv_rows(archive.read("daily_estimates.csv"))[-1],
    ]
    for row in rows:
        assert limits(row) == pytest.approx([ESTIMATE, LOWER, UPPER])


def test_a_download_is_by_the_method_asked_for(office, address):
    content = office.client.get(f"{address}/download?format=json&method=schnabel").json
    assert (content["method"], content["species"][0]["estimate"]) == ("schnabel", 20_000 / 20)


def test_limits_in_the_workbooks(office, address):
    sheets = workbook_limits(download(office, address, "xlsx"))
    for name in ("Estimates", "Methods", "Daily worksheets"):
        assert pytest.approx((ESTIMATE, LOWER, UPPER)) in sheets[name]
    assert sheets["Fishery"] == [
        (900, 700, 1200),
        pytest.approx([fish / 10 for fish in (ESTIMATE, LOWER, UPPER)]),
        pytest.approx([fish * 0.1 * POUNDS_IN_A_KILOGRAM / 10 for fish in (ESTIMATE, LOWER, UPPER)]),
        (300, 250, 380),
    ]
    (years,) = workbook_limits(office.client.get("/lake/download?lake=Long Lake").data).values()
    assert years == [pytest.approx((ESTIMATE, LOWER, UPPER))]


@pytest.mark.usefixtures("address")
def test_limits_in_the_report(office):
    pages = PdfReader(io.BytesIO(export(office.store, analyse(office.store), "pdf", appendix=True))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for expected in (IN_COLUMNS, IN_WORDS, "900 700 1,200", "300 250 380"):
        assert expected in text
    assert set(re.findall(r"Lower (\w+)", text)) == {"Upper"}


def test_limits_on_the_pages(office, address):
    assert IN_WORDS in office.open(address).text
    assert IN_WORDS in office.open(f"{address}/species", name="Bluegill").text
    assert IN_COLUMNS in office.text
    assert "300 250 380" in office.open(f"{address}/fishery").text
    assert IN_COLUMNS in office.open("/lake", lake="Long Lake").text


@pytest.mark.parametrize(
    ("units", "area_unit", "area_shown", "fish_weight_shown"),
    [
        ("imperial", "acre", 10, 0.1 * POUNDS_IN_A_KILOGRAM),
        ("imperial", "ha", 10 * ACRES_IN_A_HECTARE, 0.1 * POUNDS_IN_A_KILOGRAM),
        ("imperial", "", 10, 0.1 * POUNDS_IN_A_KILOGRAM),
        ("metric", "acre", 10 / ACRES_IN_A_HECTARE, 0.1),
        ("metric", "ha", 10, 0.1),
        ("metric", "", 10, 0.1),
    ],
)
def test_an_area_of_10_is_converted_to_the_surveys_units(office, units, area_unit, area_shown, fish_weight_shown):
    survey = add_netting(office.store, f"Pond {units} {area_unit}".strip(), area=10, area_unit=area_unit, units=units)
    heading = {"imperial": "Fish per acre", "metric": "Fish per ha"}[units]
    fish = ESTIMATE / area_shown
    weight = fish * fish_weight_shown
    fishery = office.open(f"/surveys/{survey.id}/fishery").text
    assert heading in fishery
    assert f" {fish:.1f} {LOWER / area_shown:.1f} {UPPER / area_shown:.1f} " in fishery
    assert f" {weight:.1f} " in fishery
    lake = office.open("/lake", lake=survey.lake).text
    assert heading in lake
    assert f" {fish:.1f} {weight:.1f} " in lake


def test_earlier_years_of_a_lake_are_shown_in_the_units_of_the_latest(office):
    earlier = add_netting(office.store, "Round Lake", area=10, area_unit="acre")
    add_survey(office.store, "Round Lake 2027", lake=earlier.lake, year=2027, units="metric")
    fish = ESTIMATE / 10 * ACRES_IN_A_HECTARE
    assert "Fish per ha kg per ha" in office.open("/lake", lake="Round Lake").text
    assert f" {fish:.1f} {fish * 0.1:.1f} " in office.text
