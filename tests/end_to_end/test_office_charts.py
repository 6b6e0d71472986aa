"""Reading a chart in Chromium."""

from itertools import pairwise

from flask import render_template_string
from playwright.sync_api import expect

from netlift.presentation.chart import RED, Chart, Point, Points, Reading, number_axis
from tests.support.browser import PHONE
from tests.support.records import add_lift, add_season_on, day, recaptures

SCATTER_PAGE = """{% extends "base.html" %}{% from "chart.html" import chart, chart_files %}
{% block head %}{{ chart_files() }}{% endblock %}{% block main %}<h1>Plot</h1>{{ chart(content) }}{% endblock %}"""


def point_at(page, reading, below=0):
    reading.scroll_into_view_if_needed()
    box = reading.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + below)


def test_a_chart_is_read_by_keys_and_pointer_and_its_labels_fit_a_phone(desk):
    survey = add_season_on(desk.store, [day(number) for number in range(1, 9)], method="schnabel")
    desk.open(f"/surveys/{survey.id}")
    page, readout = desk.page, desk.page.locator(".readout")
    page.locator(".plot").focus()
    expect(readout).to_have_text("2026-05-01: no estimate")
    desk.press("ArrowRight")
    expect(readout).to_contain_text("2026-05-02: Schnabel 550 (")  # 55 × 50 / 5
    for key in ("End", "ArrowRight", "ArrowLeft"):
        desk.press(key)
    expect(readout).to_contain_text("2026-05-07")
    desk.press("Tab")
    assert page.locator(".chart:focus-within").count() == 0
    point_at(page, page.locator(".reading").nth(2), below=40)
    expect(readout).to_contain_text("2026-05-03: Schnabel 583 (")  # (55 × 50 + 60 × 100) / 15

    page.locator(".plot").focus()
    add_lift(desk.store, survey, 9, 50, recaptures(40))
    page.evaluate("redraw('main')")  # what the page does when it learns of a sync
    expect(page.locator(".reading")).to_have_count(9)
    desk.press("ArrowRight")
    expect(readout).to_contain_text("2026-05-04")

    page.set_viewport_size(PHONE)
    dates = [label.bounding_box() for label in page.locator(".x-label:visible").all()]
    assert len(dates) >= 3
    assert all(left["x"] + left["width"] < right["x"] for left, right in pairwise(dates))
    for box in dates + [label.bounding_box() for label in page.locator(".y-label").all()]:
        assert box["height"] >= 13
        assert 0 < box["x"] < PHONE["width"] - box["width"]


def test_a_point_that_is_a_link_opens_by_enter_and_by_a_click(desk, office):
    usual, odd = Point(5, 2), Point(5, 9)
    content = Chart(
        "Weight against length",
        number_axis("Length", 0, 10),
        number_axis("Weight", 0, 10),
        [Points([usual]), Points([odd], "Odd", RED, "diamond", radius=6)],
        [Reading(usual, "A usual fish"), Reading(odd, "An odd fish", "/tablets")],
        scattered=True,
    )
    with office.app.test_request_context():
        body = render_template_string(SCATTER_PAGE, content=content)
    page = desk.page
    page.route("**/plot", lambda route: route.fulfill(body=body, content_type="text/html"))
    desk.open("/plot")
    assert desk.accessibility_findings() == []
    point_at(page, page.locator(".reading").last, below=20)
    expect(page.locator(".readout")).to_contain_text("An odd fish")
    page.locator(".plot").press("Enter")
    page.wait_for_url("**/tablets")
    desk.open("/plot")
    page.locator(".reading").last.click()
    page.wait_for_url("**/tablets")
