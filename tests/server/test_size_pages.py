"""Sizes and condition on the office's pages and in its workbooks."""

import io

from openpyxl import load_workbook

from netlift.presentation.catch_trends import catch_trends
from tests.support.records import add_lift, add_survey


def test_a_survey_with_no_estimate_has_its_psd_on_the_pages_and_in_the_lakes_workbook(office):
    survey = add_survey(office.store, lake="Long Lake", year=2026)
    lengths = [{"length": 4, "count": 30, "length_unit": "in"}, {"length": 7, "count": 10, "length_unit": "in"}]
    add_lift(office.store, survey, 1, *lengths, {"species": "Walleye", "count": 3}, gear="Fyke", effort=2)
    # Wilson's limits for 10 of 40 are 14.2% and 40.2%.
    assert "Quality 6 10 25 14 40" in office.open(f"/surveys/{survey.id}/species", name="Bluegill").text
    assert "length categories" not in office.open(f"/surveys/{survey.id}/species", name="Walleye").text
    assert "2026 Long Lake 40 4.8 40 25 14 40" in office.open("/lake", lake="Long Lake").text
    assert "Fyke net-night 2 1.50" in office.follow("Walleye").text
    book = load_workbook(io.BytesIO(office.follow("Download the workbook").response.data))
    assert (2026, "Long Lake", 40, 4.75, 40, 25) in [row[:6] for row in book["Catch and sizes"].values]


def test_the_lakes_page_charts_like_gear_and_psd_over_the_years(office):
    for year, small, large, gear in ((2020, 30, 10, "Fyke"), (2023, 2, 2, "fyke"), (2026, 5, 45, "Seine")):
        survey = add_survey(office.store, f"Spring {year}", lake="Long Lake", year=year)
        fish = [{"length": inches, "count": count, "length_unit": "in"} for inches, count in ((4, small), (7, large))]
        add_lift(office.store, survey, 1, *fish, gear=gear, effort=2)
    seasons = [office.store.season(each.id) for each in office.store.surveys()]
    (_, fyke), (_, psd) = catch_trends(seasons, "Bluegill")  # the seine has one year only
    assert [each.point for each in fyke.readings] == [(2020, 20), (2023, 2)]
    assert [each.point for each in psd.readings] == [(2020, 25), (2023, 50), (2026, 90)]
    assert psd.readings[0].words == "Spring 2020: 25 (14 to 40)"
    assert (psd.marks[-1].label, psd.marks[-1].points) == ("Weak", [(2023, 50)])
    assert "PSD, all gears" in office.open("/lake", lake="Long Lake").text
    assert catch_trends(seasons[:1], "Bluegill") == []
