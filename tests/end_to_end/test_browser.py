"""The office in headless Chromium."""

import csv
import json
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from netlift.sync.pairing_link import address_and_code
from netlift_app.sync.client import sync
from netlift_app.sync.pairing import pair
from tests.support.browser import watch_for_faults
from tests.support.office import PASSWORD
from tests.support.records import add_lift, fish, recaptures

LAKE = "Lac à l'Île / Nord"
NAME = f"{LAKE} <b>2026</b>"


@pytest.fixture
def page(chromium, server):
    page = chromium.new_page()
    faults = watch_for_faults(page, server.url)
    yield page
    page.close()
    assert faults == []


def fill(page, button, **labels):
    for name, text in labels.items():
        page.fill(f"main [name={name}]", text)
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).click()


def follow(page, *links):
    for words in links:
        page.get_by_role("link", name=words, exact=True).first.click()


def test_from_the_first_run_link_to_each_download(page, server, tablet, tmp_path, netlift):
    page.goto(server.setup_link())
    for text in ("Editor", PASSWORD, PASSWORD):  # by keyboard alone
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    follow(page, "New survey")
    fill(page, "Create survey", name=NAME, lake=LAKE)
    follow(page, "Add stations")
    fill(page, "Save", code="=1+1, 081")
    follow(page, "Tablets")
    fill(page, "Make a pairing link", name="North boat")
    expect(page.locator("main")).to_contain_text("works only on this computer")
    pair(tablet, *address_and_code(page.inner_text(".code")))
    sync(tablet)

    follow(page, "Surveys", NAME)
    expect(page.locator("main")).to_contain_text("No fish have been recorded yet")
    survey = tablet.store.survey_named(NAME)
    add_lift(tablet.store, survey, 1, 100, station="081")
    add_lift(tablet.store, survey, 2, 41, recaptures(9), station="=1+1")
    sync(tablet)
    expect(page.locator(".figure strong")).to_have_text("555", timeout=20_000)  # 100 × 50 // 9, with no reload

    follow(page, "Lifts", "Station 081, 2026-05-01", "100 × Bluegill, unmarked")
    fill(page, "Save", count="1,200")
    follow(page, "1,200 × Bluegill, unmarked")
    correction = page.get_by_role("region", name="History").get_by_role("row").filter(has_text="count: 100 → 1200")
    expect(correction).to_contain_text("Account Editor")
    sync(tablet)
    assert fish(tablet.store, NAME) == 1250
    follow(page, "Estimates")
    expect(page.locator(".figure strong")).to_have_text("6,666")
    interval = page.inner_text(".figure span").removeprefix("fish, ").split(" (")[0]
    page.locator(".plot").press("End")
    expect(page.locator(".readout")).to_contain_text(f"6,666 ({interval})")

    follow(page, "Downloads")
    files = {}
    for form in ("xlsx", "pdf", "zip", "csv", "daily", "json", "field-sheet"):
        with page.expect_download() as download:
            page.click(f"button[value={form}]")
        assert download.value.suggested_filename.startswith("Lac à l'Île Nord b 2026 b ")
        download.value.save_as(files.setdefault(form, tmp_path / f"download.{form}"))
    in_zip = zipfile.ZipFile(files["zip"]).read("estimates.csv").decode().splitlines()
    daily = [row for row in csv.DictReader(files["daily"].read_text().splitlines()) if row["method"] == "likelihood"]
    header, first, *_ = openpyxl.load_workbook(files["xlsx"])["Estimates"].values
    for result in (
        dict(zip(map(str.lower, header), first, strict=True)),
        next(csv.DictReader(in_zip)),
        daily[-1],
        netlift.only(files["csv"], "--method", "likelihood"),
        json.loads(files["json"].read_text())["species"][0],
    ):
        assert (float(result["estimate"]), f"{float(result['lower']):,.0f} to {float(result['upper']):,.0f}") == (
            6666,
            interval,
        )
    report = " ".join(each.extract_text() for each in PdfReader(files["pdf"]).pages)
    assert f"an estimated 6,666 (95% limits {interval})" in " ".join(report.split())
    assert NAME in PdfReader(files["field-sheet"]).pages[0].extract_text()

    page.set_viewport_size({"width": 360, "height": 740})
    for links in (["Estimates"], ["Bluegill"], ["Lifts"], ["Fishery"], ["Plan"], [LAKE], ["Import"], ["Accounts"]):
        follow(page, *links)
        page.wait_for_load_state()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, links
