"""Sizes and condition on the office's pages and in its workbooks."""

import io

from openpyxl import load_workbook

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
