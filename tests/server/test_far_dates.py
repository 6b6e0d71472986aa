"""A lift whose year was mistyped. Forms refuse one, but a sheet, a sync or an older release can bring it."""

import io
from contextlib import closing
from datetime import date

import openpyxl
import pytest

from netlift.presentation.chart_scale import day_positions
from netlift_server import cli
from netlift_server.exports import FORMATS, export
from netlift_server.folder import open_store
from tests.support.records import add_season_on, analyse, day, estimate

MAY = [day(number) for number in range(1, 5)]


@pytest.mark.parametrize("days", [[date(26, 5, 3), *MAY, date.max], [date.min, date(1, 1, 2)]], ids=["among", "alone"])
def test_every_page_chart_and_download_opens_and_the_estimate_warns(office, days):
    survey = add_season_on(office.store, days, lake="Long Lake")
    tabs = [f"/surveys/{survey.id}{tab}" for tab in ("", "/lifts", "/review", "/fishery", "/plan", "/downloads")]
    lifts = [f"/records/{lift.id}" for lift in office.store.lifts(survey.id)]
    species = office.open(tabs[0]).follow("Bluegill").url
    lake = office.open("/").follow("Long Lake").url
    for page in [*tabs, *lifts, species, lake]:
        assert office.open(page).status == 200, page
    charts = [f"{tabs[0]}/species/{chart}.png?name=Bluegill" for chart in ("convergence", "leslie", "lengths")]
    charts.append("/lake/years.png?lake=Long Lake")
    assert {office.open(chart).response.mimetype for chart in charts} == {"image/png"}
    assert f"A lift is dated {days[0].isoformat()}" in " ".join(estimate(office.store).warnings)

    files = {form: export(office.store, analyse(office.store), form) for form in FORMATS}
    assert files["pdf"].startswith(b"%PDF")
    book = openpyxl.load_workbook(io.BytesIO(files["xlsx"]))
    assert days[0].isoformat() in {cell for sheet in book for row in sheet.values for cell in row}


def test_a_mistyped_year_is_named_at_import_and_is_not_the_surveys(tmp_path, capsys):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("date,caught,recaptures\n0026-05-04,9,0\n2026-05-05,8,1\n")
    assert cli.main(["import", str(sheet), "--survey", "Old Lake", "--data", str(tmp_path / "data")]) == 0
    assert "mistyped: 0026-05-04" in capsys.readouterr().out
    with closing(open_store(tmp_path / "data")) as store:
        assert store.survey_named("Old Lake").year == 2026


def test_a_far_date_leaves_most_of_a_chart_to_the_real_season():
    first, *season, last = day_positions([date(26, 5, 3), day(1), day(2), day(11), date.max])
    assert [each - season[0] for each in season] == [0, 1, 10]
    assert first < season[0] < season[-1] < last
    assert last - first < 20


def test_a_sheet_with_a_mistyped_year_gives_a_chart_and_a_warning(netlift, tmp_path):
    sheet = "date,unmarked,recaptures\n0026-05-01,50,0\n2026-05-02,50,5\n2026-05-03,50,9\n9999-12-31,50,14\n"
    species = netlift.only(sheet, "--plot", tmp_path / "chart.png")
    assert "A lift is dated 0026-05-01" in " ".join(species["warnings"])
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
