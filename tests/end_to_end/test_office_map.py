"""The Map tab in a real browser."""

from itertools import combinations

import pytest

from tests.support.browser import DESKTOP, PHONE
from tests.support.mapped import add_forty_stations, add_square_lake

BOXES = "labels => labels.map(label => label.getBoundingClientRect().toJSON())"


def overlap(one, other):
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
    return across > 0 and down > 3  # a line of type has blank room above and below its figures


def test_forty_stations_can_be_read_on_a_desktop_and_a_phone(desk):
    survey, page = add_forty_stations(desk.store), desk.page
    desk.open(f"/surveys/{survey.id}/map")
    for size in (PHONE, DESKTOP):
        page.set_viewport_size(size)
        boxes = page.locator(".label:visible").evaluate_all(BOXES)
        assert len(boxes) == 40
        assert min(box["height"] for box in boxes) >= 12
        assert not any(overlap(one, other) for one, other in combinations(boxes, 2))
        page.locator(".reading:visible").nth(12).hover(force=True)
        assert page.inner_text(".readout") == "Station 13: 0.00 per net-night (0 fish in 1 net-night)"
    page.locator(".plot:visible").focus()
    desk.press("ArrowLeft")
    desk.press("ArrowLeft")
    assert page.inner_text(".readout") == "Station 11: not fished with this gear"
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)


def test_a_click_places_a_station_and_the_release_point(desk):
    survey, page = add_square_lake(desk.store), desk.page

    def click_and_save(across, down):
        water = page.locator(".water:visible")
        box = water.bounding_box()
        water.click(position={"x": across * box["width"], "y": down * box["height"]}, force=True)
        assert page.locator(".pin:visible").count() == 1
        with page.expect_navigation():
            desk.press("Enter")

    desk.open(f"/surveys/{survey.id}/map")
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    click_and_save(1 / 3, 1 / 4)
    station = desk.store.plan(survey.id).find_station("5")
    assert (station.latitude, station.longitude) == pytest.approx((44.015, -85.02), abs=0.0003)

    page.set_viewport_size(PHONE)
    page.select_option("#target", "release")
    click_and_save(2 / 3, 3 / 4)
    saved = desk.store.plan(survey.id).survey
    assert (saved.release_latitude, saved.release_longitude) == pytest.approx((44.005, -85.01), abs=0.0005)
