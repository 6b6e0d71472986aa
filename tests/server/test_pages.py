import html
import io
import re
import threading

import pytest

from netlift.records import Catch, Loss, Mark, Species
from netlift.store.planning import add_to_plan
from netlift_server import jobs
from netlift_server.demo.launch import fill
from netlift_server.office import imports
from tests.support.papers import ISLAND, PLUMMERS, POTHOLES
from tests.support.records import add_lift, add_survey, day, estimate, fish, load, recaptures

HOSTILE = '<b>=1+1 $x^$ "é" / {{7*7}}'


def crawl(office, per_route):
    """Opens some of each kind of page, picture and download that links lead to."""
    adapter, waiting, seen, pages = office.app.url_map.bind(""), ["/"], {}, []
    while waiting:
        url = waiting.pop()
        kind = seen.setdefault(
            (adapter.match(url.split("?")[0])[0], url.split("?")[0].split("/")[-1] * ("." in url)), set()
        )
        if url not in kind and len(kind) < per_route:
            kind.add(url)
            assert office.open(url).status == 200, url
            pages.append(office.html)
            waiting += [html.unescape(link) for link in re.findall(r'(?:href|src)="(/[^"]*)"', office.html)]
            if url.endswith("/downloads"):
                waiting += [
                    f"{url[:-1]}?format={form}&.{form}"
                    for form in re.findall(r'name="format" value="(.*?)"', office.html)
                ]
    return pages


@pytest.mark.slow
def test_every_page_of_the_demo_opens(office):
    fill(office.store)
    assert len(crawl(office, 3)) > 40


def test_users_text_stays_text_and_thin_surveys_give_sensible_pages(office):
    add_survey(office.store, "Empty", lake="Empty Lake")
    survey = add_survey(office.store, HOSTILE, lake=HOSTILE, note=HOSTILE)
    add_to_plan(office.store, [Mark(survey=survey.id, code=HOSTILE.replace("+", "-"))])
    fields = {"species": HOSTILE, "size_group": HOSTILE, "tag": HOSTILE, "age": 2, "length": 5, "weight": 1}
    add_lift(office.store, survey, 1, fields, station=HOSTILE, gear=HOSTILE, note=HOSTILE)
    pages = "".join(crawl(office, 9))
    assert "&lt;b&gt;=1+1 $x^$" in pages
    assert "<b>" not in pages
    assert "No recaptures yet" in pages
    assert "No fish have been recorded yet" in pages


def test_planning_copying_and_closing_a_survey(office):
    assert (
        "must be a time zone"
        in office.open("/surveys/new").press("Create survey", name="Long Lake 2026", timezone="EST5?").text
    )
    office.press("Create survey", timezone="America/Detroit", year="2026", target_precision="10", method="likelihood")
    office.follow("Add stations").press("Save", code="1-3", area="West")
    office.follow("Add a species").press("Save", code="Bluegill", size_groups="4, 6")
    office.follow("Add a mark").press("Save", code="LP", area="West")
    assert "Closed" in office.press("Close the survey").text
    office.follow("Plan").follow("Copy for another year").press("Create survey", name="Next", year="2027")
    plan = office.store.plan(office.store.survey_named("Next").id)
    assert (plan.survey.closed, plan.survey.target_precision, plan.survey.method, len(plan.stations)) == (
        False,
        0.1,
        "likelihood",
        3,
    )
    assert (plan.species[0].size_groups, plan.species[0].scientific_name, plan.mark_for("2").code) == (
        (4, 6),
        "Lepomis macrochirus",
        "LP",
    )


def test_the_worksheet_is_workmans_table_3(office):
    load(office.store, PLUMMERS, "Plummers")
    text = office.open("/").follow("Plummers").follow("pumpkinseed").text
    assert "1970-06-18 774 37 737 440 340,560" in text
    assert "Total 3,786 737 2,843 5,591,799" in text
    assert "Schnabel 7,587 7,012 8,266" in text


def test_a_choice_changes_nothing_until_it_is_reported(office):
    load(office.store, ISLAND, "Island")
    office.open("/").follow("Island").follow("northern pike")
    assert "must be a date" in office.press("Try it", first_day="31 March").text
    assert "4,275 fish caught earlier are added back" in office.press("Try it", first_day="1978-03-31").text
    assert round(estimate(office.store, "Island").estimate) == 6286
    office.press("Report this choice")
    assert round(estimate(office.store, "Island").estimate, -1) == 6280


def test_a_weak_size_group_offers_a_merge(office):
    survey = add_survey(office.store, method="schnabel")
    add_to_plan(office.store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,))])
    add_lift(office.store, survey, 1, {"length": 5, "count": 90}, {"length": 7, "count": 10})
    add_lift(office.store, survey, 2, {"length": 5, "count": 40}, recaptures(9, length=5), recaptures(1, length=7))
    assert "500 fish" in office.open("/").follow("Long Lake").follow("Bluegill").follow("Try merging 6+").text


def test_the_review_list(office):
    store, survey = office.store, add_survey(office.store)
    first = add_lift(store, survey, 1, {"count": 50, "mark_applied": "LP"}, {"length": 60, "length_unit": "in"})
    add_lift(store, survey, 1, 50)
    add_lift(store, survey, 2, recaptures(1, mark="RV"), recaptures(1, species="Pike"))
    add_lift(store, survey, 400)
    hidden = add_lift(store, survey, 3)
    store.edit(hidden, void=True)
    store.add(Catch(survey=survey.id, lift=hidden.id))
    entry, seen = store.entries(first.id)[0], store.heads(store.entries(first.id)[0].id)
    store.signed_by("North").edit(entry, seen, count=51)
    store.signed_by("South").edit(entry, seen, count=52)
    topics = [
        "Conflict",
        "Voided lift",
        "Probable duplicate",
        "Too many recaptures",
        "Odd date",
        "Odd length",
        "Mark never applied",
    ]
    assert re.findall(r'topic">(.*?)<', office.open(f"/surveys/{survey.id}/review").html) == topics
    chosen = re.findall(r"Count: (\d+)", office.text)[1]
    office.press("Keep this", nth=1).press("Accept as it is")
    assert re.findall(r'topic">(.*?)<', office.html) == topics[2:]
    assert store.find(entry.id).count == int(chosen)


def test_voiding_restoring_and_adding_records(office):
    survey = add_survey(office.store)
    lift = add_lift(office.store, survey, 1, 10)
    office.open(f"/records/{lift.id}").follow("Add an entry").press("Save", species="Walleye", count="4")
    assert fish(office.store) == 14
    office.press("Void this lift")
    assert fish(office.store) == 0
    office.follow("Station 1").press("Restore").follow("Lifts").follow("Add a loss").press(
        "Save", day=str(day(2)), species="Walleye"
    )
    assert (fish(office.store), len(office.store.every(Loss, survey.id))) == (14, 1)


def upload(office, content, survey="Island", kind="catch"):
    return office.open("/import").press("Preview", file=(io.BytesIO(content), "sheet.csv"), survey=survey, kind=kind)


def test_an_upload_is_previewed_mapped_saved_and_undone(office):
    sheet = ISLAND.read_bytes().replace(b"caught", b"n").replace(b"1978-03-", b"Mar ").replace(b"1978-04-", b"Apr ")
    assert 'The header "n" could mean' in upload(office, sheet).text
    assert "no year" in office.press("Preview again", **{"as:n": "caught"}).text
    assert 'Would import 9 lifts with 6,104 fish into "Island"' in office.press("Preview again", year="1978").text
    assert not office.store.surveys()
    assert "6,286" in office.press("Import").text
    assert "already in" in upload(office, ISLAND.read_bytes()).text
    assert "overlaps" in upload(office, ISLAND.read_bytes() + b"1978-04-06,northern pike,15,90\n").text
    assert "Would import 1 lift with 90 fish" in office.press("Preview again", on_overlap="skip").text
    assert "Row 3: caught" in upload(office, b"day,caught\n1,5\n2,x\n").text
    office.open("/import").press("Undo")
    assert fish(office.store, "Island") == 0


def test_a_long_import_shows_progress(office, monkeypatch):
    gate, preview_upload = threading.Lock(), imports.preview_upload

    def preview_once_let_through(*arguments):
        with gate:
            return preview_upload(*arguments)

    with gate, monkeypatch.context() as patch:
        patch.setattr(imports, "preview_upload", preview_once_let_through)
        patch.setattr(jobs, "PATIENCE", 0)
        assert "<progress" in upload(office, ISLAND.read_bytes()).html
    assert "Would import 9 lifts" in office.open(office.url).text


def test_the_office_takes_a_hand_over_file(office, tablet, tmp_path):
    add_lift(tablet.store, add_survey(tablet.store), 1, 5)
    tablet.hand_over(tmp_path / "swap")
    for content, words in ((b"junk", "not a hand-over file"), ((tmp_path / "swap").read_bytes(), "5 new")):
        assert words in office.open("/import").press("Take it in", file=(io.BytesIO(content), "swap.netlift")).text
    assert fish(office.store) == 5


def test_ages_harvest_and_a_lakes_periods(office):
    load(office.store, POTHOLES, "Potholes")
    office.store.edit(office.store.survey_named("Potholes"), lake="Plummers Lake", year=1970, method="petersen-bailey")
    ages = b"species,length,age,count\npumpkinseed,3,3,9\npumpkinseed,3,4,1\npumpkinseed,4,4,5\npumpkinseed,5,5,5\n"
    text = upload(office, ages, "Potholes", "samples").press("Import").text
    assert f"3 9 {0.9 * 626 * 406 / 9:,.0f}" in text
    assert "No aged fish, so left out: 5.6+ (119 fish)" in text
    office.press("Save this choice", first_age="3", survival_method="heincke")
    office.follow("Add a harvest").press("Save", species="pumpkinseed", number="90,000")
    assert "Choose whether anglers took these fish before or after the netting." in office.text
    assert "Impossible" in office.press("Save", timing="before").text
    office.follow("Add an estimate from a report").press("Save", species="Bowfin", number="280", citation="Report 1325")
    office.follow("Plummers Lake").press("Add the period", name="Before", first_year="1960", last_year="1970")
    assert "Before (1960–1970) 1 52,911" in office.text
    assert "From a report: Report 1325" in office.follow("Bowfin").text


@pytest.mark.parametrize("url", ["/surveys/none", "/records/none", "/lake?lake=none", "/import/none", "/nothing"])
def test_what_is_not_there(office, url):
    assert office.open(url).status == 404
