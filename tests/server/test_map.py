"""The Map tab. Expected figures are sums done by hand."""

import re

import pytest

from netlift.analysis.catch_rates import catch_rates
from netlift.presentation.catch_map import catch_map, fishings
from netlift.presentation.recapture_map import recapture_map
from netlift.records import Mark, Station
from netlift_server.access import accounts
from tests.support.mapped import add_square_lake
from tests.support.office import PASSWORD, Visitor
from tests.support.records import add_lift, add_survey, recaptures


@pytest.fixture
def survey(office):
    return add_square_lake(office.store, units="metric")


def position(office, survey, code):
    station = office.store.plan(survey.id).find_station(code)
    return station.latitude, station.longitude


def save(page, target, latitude, longitude, **typed):
    return page.press("Save position", target=target, latitude=latitude, longitude=longitude, **typed)


def test_the_tab_waits_for_something_to_draw(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, 5)
    assert "/map" not in office.open(f"/surveys/{survey.id}/lifts").html
    assert "nothing to draw" in office.open(f"/surveys/{survey.id}/map").text
    assert "<svg" not in office.html
    save(office, "station:1", "44", "-85")
    office.open(f"/surveys/{survey.id}/lifts").follow("Map")
    assert "Station 1: 5.00 per net-night" in office.html
    assert " ft" in office.text
    assert 'class="water"' not in office.html
    assert "50 km from every other" in save(office.follow("Stations"), "release", "44", "85").text


def test_catch_per_effort_keeps_gears_apart_and_a_zero_from_not_fished(office, survey):
    store = office.store
    add_lift(store, survey, 1, 30, {"species": "Perch", "count": 6}, gear="fyke", effort=2)
    add_lift(store, survey, 2, 18, gear="fyke")
    add_lift(store, survey, 3, 500, gear="fyke", compromised=True)
    add_lift(store, survey, 1, 4, station="2", gear="fyke")
    add_lift(store, survey, 1, station="3", gear="fyke")
    add_lift(store, survey, 1, 7, station="5", gear="fyke")
    add_lift(store, survey, 1, 90, station="4", gear="boom", effort=0.5, effort_unit="hour")
    add_lift(store, survey, 4, 900, gear="fyke", effort=3, effort_unit="hour")
    season = store.season(survey.id)
    bluegill, fyke = season.plan.protocol("Bluegill"), fishings(season)[0]

    content, table = catch_map(season, None, bluegill, fyke)
    shown = [(place.symbol, place.amount) for place in content.places]
    assert shown == [("amount", 16), ("amount", 4), ("zero", 0), ("unfished", 0)]
    assert table.rows[-1] == ("5", 7, 7, 1, 1, "Not on the map")
    overall = next(rate for rate in catch_rates(season, bluegill) if not rate.effort_unit)
    assert sum(row[2] or 0 for row in table.rows) == overall.caught == 59
    assert catch_map(season, None, None, fyke)[0].places[0].amount == 18

    office.open(f"/surveys/{survey.id}/map", species="bluegill")
    large, small = map(float, re.findall(r'"symbol amount" r="([\d.]+)"', office.html)[:2])
    assert large**2 / small**2 == pytest.approx(16 / 4)
    assert "for lack of a position: station 5." in office.text
    assert "Station 4: 180.00 per hour" in office.choose("Gear", "boom").press("Show").html


def test_recaptures_are_traced_by_tag_station_mark_or_area_mark(office, survey):
    store = office.store
    store.add(Mark(survey=survey.id, code="A", station="1"))
    store.add(Mark(survey=survey.id, code="B", station="5"))
    store.add(Mark(survey=survey.id, code="W", area="West"))
    add_lift(store, survey, 1, 50, {"tag": "T1"}, station="2")
    add_lift(store, survey, 2, recaptures(4, mark="A"), station="1")
    marked = [recaptures(5, mark="A"), recaptures(3, mark="W"), recaptures(2, mark="B"), recaptures(1, tag="T1")]
    add_lift(store, survey, 2, *marked, recaptures(6), station="3")

    content, table = recapture_map(store.season(survey.id), None, None)
    assert table.rows == [
        ("1", "Station 1", 4),
        ("3", "Not known", 6),
        ("3", "Station 1", 5),
        ("3", "Area West", 3),
        ("3", "Station 5", 2),
        ("3", "Station 2", 1),
        ("Total", "", 21),
    ]
    starts = [(round(arrow.start.latitude, 3), arrow.fish) for arrow in content.arrows]
    assert starts == [(44.002, 5), (44.01, 3), (44.018, 1)]
    assert {arrow.end for arrow in content.arrows} == {(-85.002, 44.018)}
    assert [(place.label, place.amount) for place in content.places if place.amount] == [("1", 4)]

    office.open(f"/surveys/{survey.id}/map").follow("Recaptures").choose("Recaptured at", "3").press("Show")
    assert "Not drawn: 6 of 17 recaptures" in office.text
    assert "Not drawn: 2 recaptures marked or caught at a place with no position" in office.text


def test_a_crowd_of_arrows_leaves_the_thinnest_to_the_table(office):
    store = office.store
    survey = add_survey(store)
    for number in range(9):
        store.add(Station(survey=survey.id, code=str(number), latitude=44 + number / 100, longitude=-85))
        store.add(Mark(survey=survey.id, code=f"M{number}", station=str(number)))
        from_each = [recaptures(2 if origin == 0 else 1, mark=f"M{origin}") for origin in range(9)]
        add_lift(store, survey, 1, *from_each, station=str(number))
    content, table = recapture_map(store.season(survey.id), None, None)
    assert [arrow.fish for arrow in content.arrows] == [2] * 8
    assert "the 64 arrows with fewest fish" in content.notes[-1]
    assert table.rows[-1] == ("Total", "", 90)


def test_land_is_pointed_out_and_can_be_meant(office, survey):
    office.open(f"/surveys/{survey.id}/map")
    # On the island, 0.001 degrees of latitude from its south shore.
    assert "on land, 111 m from the water" in save(office, "station:5", "44.009", "-85.015").text
    assert "swapped" in save(office, "station:5", "-85.015", "44.009").text
    for bad in ("", "nan", "91", "44 18 N"):
        assert "latitude must be in decimal degrees" in save(office, "station:5", bad, "-85.015").text
    assert "on land" in save(office, "station:5", "44.021", "-85.015").text
    assert position(office, survey, "5") == (None, None)
    office.press("Save position")
    assert position(office, survey, "5") == (44.021, -85.015)
    assert "now has no position" in save(office, "station:5", "", "").text
    assert position(office, survey, "5") == (None, None)


def test_a_colleagues_move_is_shown_before_it_is_overruled(office, survey):
    office.open(f"/surveys/{survey.id}/map")
    office.store.edit(office.store.plan(survey.id).find_station("1"), latitude=44.005)
    assert "decimal degrees, from" in save(office, "station:1", "slip", "-85.02").text
    assert "is now at 44.00500, -85.02800" in save(office, "station:1", "44.003", "-85.02").text
    assert position(office, survey, "1") == (44.005, -85.028)
    office.press("Save position")
    assert position(office, survey, "1") == (44.003, -85.02)

    assert "station 1 already" in save(office, "new", "44.004", "-85.02", code="1").text
    office.store.add(Station(survey=survey.id, code="Bay", latitude=44.001, longitude=-85.001))
    assert "someone else" in save(office, "new", "44.004", "-85.02", code="bay").text
    assert position(office, survey, "Bay") == (44.001, -85.001)
    office.press("Save position")
    assert position(office, survey, "Bay") == (44.004, -85.02)


def test_a_reader_sees_the_map_and_no_form(office, survey):
    accounts.add_account(office.store.database, "Reader", PASSWORD, "read-only")
    reader = Visitor(office.app).sign_in("Reader").open(f"/surveys/{survey.id}/map")
    assert "Station 1: 44.00200, -85.02800" in reader.html
    assert "Save position" not in reader.text


def test_a_station_with_a_lost_minus_sign_is_named_and_does_not_shrink_the_lake(office, survey):
    def water():
        return re.findall(r'class="water" d="([^"]+)"', office.open(f"/surveys/{survey.id}/map").html)

    before = water()
    office.store.edit(office.store.plan(survey.id).find_station("3"), longitude=85.002)
    assert water() == before
    assert "Too far from the lake to draw: 3." in office.text and "3 44.01800 85.00200" in office.text
    office.store.add(Mark(survey=survey.id, code="LP", station="3"))
    add_lift(office.store, survey, 1, 20, station="3")
    add_lift(office.store, survey, 2, recaptures(2, mark="LP"), station="1")
    assert 'class="arrow"' not in office.open(f"/surveys/{survey.id}/map?view=recaptures").html
    assert "1 Station 3 2" in office.text
