"""A walk through the office's pages in Chromium."""

import io

from netlift.records import Harvest, Loss
from netlift_server.access.tablets import all_tablets
from tests.support.records import add_lift, add_season_on, day


def test_each_page_has_its_own_title_is_accessible_and_fits_a_phone(desk, office):
    store = desk.store
    survey = add_season_on(store, [day(1), day(2), day(3), day(200)], lake="Long Lake", year=2026)  # the gap warns
    aged = [{"length": 3 + age, "length_unit": "in", "age": age} for age in (2, 2, 2, 3, 3, 4)]
    lift = add_lift(store, survey, 3, *aged, {"species": "Painted turtle"}, {"species": "Pike"}, station="2")
    store.edit(store.plan(survey.id).find_species("Painted turtle"), count_only=True)
    store.add(Harvest(survey=survey.id, species="Bluegill", number=120))
    loss = store.add(Loss(survey=survey.id, species="Bluegill", day=day(2)))
    office.token()
    (tablet,) = all_tablets(store.database)
    sheet = (io.BytesIO(b"day,caught,recaptures\n1,50,0\n2,50,5\n"), "sheet.csv")
    preview = office.open("/import").press("Preview", file=sheet, survey="Round Lake", kind="catch").url

    tabs = ["", "/lifts", "/review", "/fishery", "/plan", "/downloads", "/move", "/new/loss"]
    tabs += ["/species?name=Bluegill", "/species?name=Painted turtle"]
    paths = ["/", "/surveys/new", "/import", preview, "/tablets", "/accounts", "/backups", "/password"]
    paths += [f"/tablets/{tablet.id}", f"/tablets/{tablet.id}/undo?since=2026-05-01 00:00", "/lake?lake=Long Lake"]
    paths += [f"/records/{lift.id}", f"/records/{loss.id}"]
    paths += [f"/surveys/{survey.id}{tab}" for tab in tabs]
    titles, faults = {}, {}

    def look_at(path):
        desk.open(path)
        desk.page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        titles.setdefault(desk.page.title(), []).append(path)
        if findings := desk.accessibility_findings():
            faults[path] = findings
        elif not desk.fits_a_phone():
            faults[path] = "too wide for a phone"

    for path in paths:
        look_at(path)
    desk.page.context.clear_cookies()
    look_at("/sign-in")
    assert faults == {}
    assert {title: shared for title, shared in titles.items() if len(shared) > 1} == {}
    assert f"Fishery, {survey.name} · Netlift" in titles
