"""Choosing sites, rotating nets, and the office's page for both."""

import math
from collections import Counter
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from netlift.errors import RecordError
from netlift.forms.day_board import day_board
from netlift.records import Lift, NetSet, Outline, Plan, Station, Survey
from netlift.records.outline import Position
from netlift.store.outlines import outline_of, save_outline
from netlift_server.demo.simulation import add_simulated_season
from netlift_server.netting_plan.rotation import Rotation, rotate
from netlift_server.netting_plan.saving import replaceable_sets, save_rotation
from netlift_server.netting_plan.schedule import schedule_of
from netlift_server.netting_plan.sites import GRID, SHORE, Draw, chance, choose_sites
from tests.support.records import add_lift, add_survey

START, TODAY = date(1951, 4, 20), datetime.now(UTC).date()
DEGREE = 111_195  # metres, at the equator


def box(west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north)]
    return tuple(Position(x / DEGREE, y / DEGREE) for x, y in corners)


# 1,000 m by 400 m, with an island of 200 m by 200 m. Half of its 36 ha lie west of 550 m.
LAKE = Outline(basins=((box(0, 0, 1000, 400), box(100, 100, 300, 300)),), hectares=36)


def metres(site):
    return round(site.position.longitude * DEGREE), round(site.position.latitude * DEGREE)


def nights_fished(sets):
    """Each night, counted from the start, with the sets that are in the water."""
    nights = {}
    for each in sets:
        for night in range(each.planned_nights):
            nights.setdefault((each.day - START).days + night, []).append(each)
    return nights


def test_coopers_design_of_40_stations_8_nets_and_4_nights():
    """Cooper (1952): the text on netting, and figure 2."""
    west = [*range(1, 11), *range(21, 31)]
    stations = [
        Station(code=str(n), area="West" if n in west else "East", gear="3-ft" if n <= 20 else "6-ft")
        for n in range(1, 41)
    ]
    sets = rotate(stations, Rotation(START, {"3-ft": 4, "6-ft": 4}, nights=4, rounds=2))
    nights = nights_fished(sets)
    assert sorted(nights) == list(range(43))  # 43 days of netting
    assert {each.planned_nights for each in sets} == {4}
    for night in range(3, 40):  # once all are in, each half has two nets of each size
        kinds = Counter((int(each.station) in west, each.gear) for each in nights[night])
        assert list(kinds.values()) == [2, 2, 2, 2]
    visits = {n: sorted((each.day - START).days for each in sets if each.station == str(n)) for n in range(1, 41)}
    assert {second - first for first, second in visits.values()} == {20}
    for first in (1, 11, 21, 31):  # in numerical sequence, two days apart
        assert [visits[n + 1][0] - visits[n][0] for n in range(first, first + 9)] == [2] * 9
    for day in range(40):  # one net goes in each day in each half
        assert sorted(int(each.station) in west for each in sets if (each.day - START).days == day) == [False, True]


@given(
    st.lists(st.tuples(st.sampled_from("WE"), st.sampled_from(["", "fyke", "trap"])), min_size=1, max_size=25),
    st.tuples(st.integers(1, 4), st.integers(1, 4)),
    st.integers(1, 5),
    st.integers(1, 3),
)
def test_any_rotation_covers_every_station_and_area_with_the_nets_that_there_are(kinds, nets, stay, rounds):
    stations = {str(n): Station(code=str(n), area=area, gear=gear) for n, (area, gear) in enumerate(kinds)}
    try:
        sets = rotate(list(stations.values()), Rotation(START, {"fyke": nets[0], "trap": nets[1]}, stay, rounds))
    except RecordError as error:
        assert "nets" in str(error)
        return
    nights = nights_fished(sets)
    assert sorted(nights) == list(range(len(nights)))
    assert len({(each.gear, each.net_number) for each in sets}) == sum(nets)
    for out in nights.values():
        assert len({each.station for each in out}) == len({(each.gear, each.net_number) for each in out}) == len(out)
        assert {stations[each.station].area for each in out} == {area for area, _ in kinds}
    for code, station in stations.items():
        here = [each for each in sets if each.station == code]
        assert sum(each.planned_nights for each in here) >= stay * rounds
        assert all(station.gear in ("", each.gear) for each in here)


def test_too_few_nets_for_the_areas_is_refused_with_a_way_on():
    stations = [Station(code="1", area="West"), Station(code="2", area="East")]
    with pytest.raises(RecordError, match="No net is left for the stations of East"):
        rotate(stations, Rotation(START, {"": 1}, 2, 1))
    assert [each.station for each in rotate(stations, Rotation(START, {"": 1}, 2, 1, by_area=False))] == ["1", "2"]


def test_random_numbers_do_not_depend_on_python():
    assert chance(1951, 2, 3) == 0xEAF8E766AD7A / 2**48  # from: printf "1951 2 3" | sha256sum


def test_a_grid_gives_squares_of_water_evenly_in_each_half_and_the_seed_repeats_them():
    sites = choose_sites(LAKE, Draw(GRID, 20, 50, seed=1))
    assert sites == choose_sites(LAKE, Draw(GRID, 20, 50, seed=1)) != choose_sites(LAKE, Draw(GRID, 20, 50, seed=2))
    assert [(site.half, metres(site)[0] < 550) for site in sites] == [("West", True)] * 10 + [("East", False)] * 10
    centres = {(x, y) for x in range(25, 1000, 50) for y in range(25, 400, 50)}
    wet = {(x, y) for x, y in centres if not (100 < x < 300 and 100 < y < 300)}
    assert {metres(site) for site in choose_sites(LAKE, Draw(GRID, len(wet), 50, seed=1))} == wet
    with pytest.raises(RecordError, match="72 squares in the west half"):
        choose_sites(LAKE, Draw(GRID, len(wet) + 1, 50, seed=1))


def test_sites_along_the_shore_are_equally_far_out_and_apart():
    points = [metres(site) for site in choose_sites(LAKE, Draw(SHORE, 22, 20, seed=7))]
    assert [min(x, y, 1000 - x, 400 - y) for x, y in points] == [20] * 22
    round_the_lake = sorted(points, key=lambda point: math.atan2(point[1] - 200, point[0] - 500))
    steps = [abs(x2 - x1) + abs(y2 - y1) for (x1, y1), (x2, y2) in pairwise(round_the_lake)]
    assert steps == pytest.approx([2 * (960 + 360) / 22] * 21, abs=2)
    assert max(math.dist(*pair) for pair in pairwise(points)) < 122  # numbered along the shore
    with pytest.raises(RecordError, match="No water is 300 m from land"):
        choose_sites(LAKE, Draw(SHORE, 5, 300, seed=7))


def open_page(office, stations=""):
    """Of a survey with these stations and no outline, or else with an outline and no stations."""
    survey = office.store.edit(add_survey(office.store), lake="Long Lake")
    office.store.add_all(Station(survey=survey.id, code=code) for code in stations)
    if not stations:
        save_outline(office.store, "Long Lake", LAKE)
    office.open(f"/surveys/{survey.id}/plan").follow("Plan the netting")
    return survey


def test_drawing_again_replaces_the_sites_that_were_not_netted(office):
    survey = open_page(office)
    office.press("Preview the sites", count="6", seed="5")
    assert not office.store.plan(survey.id).stations
    office.press("Save these stations")
    assert "6 sites at random from a 50 m grid, seed 5" in office.text
    before = office.store.plan(survey.id).stations
    add_lift(office.store, survey, 1, station="2")
    office.press("Preview the sites", count="3", method=SHORE).press("Save these stations")
    after = office.store.plan(survey.id).stations
    assert [(each.code, each in before) for each in after] == [("1", False), ("2", True), ("3", False), ("4", False)]


def test_planning_again_keeps_what_was_made_and_goes_on_from_it(office):
    survey = open_page(office, "1234")
    typed = {"nets-": "2", "nights": "2", "boats": "Heron, Osprey"}
    office.press("Preview the rotation", **typed).press("Save this rotation")
    assert "Heron: Move the net from 1 to 3" in office.text and "Osprey: Pull the net from 4" in office.text
    head = office.store.log.head()
    office.press("Preview the rotation").press("Save this rotation")
    assert office.store.log.head() == head
    made = office.store.edit(day_board(office.store, survey.id).planned[0], planned=False)
    office.press("Preview the rotation", nights="3", start=str(TODAY + timedelta(1))).press("Save this rotation")
    assert office.store.get(NetSet, made.id) == made
    planned = sorted(replaceable_sets(office.store, survey.id, TODAY), key=lambda each: each.day)
    assert [(each.station, each.planned_nights) for each in planned] == [("2", 3), ("3", 3), ("4", 3), ("1", 3)]
    office.press("Drop the sets that are still planned")
    assert replaceable_sets(office.store, survey.id, TODAY) == []


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"nets-": ""}, "Say how many nets"),
        ({"nets-": "5"}, "stations for only 4 nets"),
        ({"nights": "0"}, "from 1 to 60"),
        ({"start": "2001-01-01"}, "must go in today"),
        ({"rounds": "100"}, "Plan fewer rounds"),
        ({"boats": "A, B, C"}, "more boats than nets"),
    ],
)
def test_a_rotation_that_cannot_be_fished_says_why(office, typed, words):
    open_page(office, "1234")
    office.press("Preview the rotation", **({"nets-": "2"} | typed))
    assert office.status == 400 and words in office.text


def test_the_demos_schedule_agrees_with_its_lifts(store):
    survey = add_simulated_season(store, TODAY)
    sets = store.every(NetSet, survey.id)
    lift_days = {(each.station, each.day + timedelta(n + 1)) for each in sets for n in range(each.planned_nights)}
    lifted = {(lift.station, lift.day) for lift in store.lifts(survey.id)}
    assert lifted == {(station, day) for station, day in lift_days if day < TODAY}
    board = day_board(store, survey.id, TODAY)
    assert (len(board.to_lift), len(board.moves), board.planned) == (8, 2, [])
    again = rotate(board.plan.stations, Rotation(TODAY, {"3-ft trap": 4, "6-ft trap": 4}, 4, 1))
    save_rotation(store, survey.id, again, TODAY)
    board = day_board(store, survey.id, TODAY)
    areas = {each.code: each.area for each in board.plan.stations}
    assert [areas[move.to.station] == areas[move.net.station] for move in board.next_moves] == [True] * 8
    assert len(outline_of(store, survey).basins[0]) == 2 and all(each.latitude for each in board.plan.stations)


def test_the_schedule_shows_what_the_crew_did_instead():
    stations = [Station(code=code) for code in "1234"]
    first, *later = rotate(stations, Rotation(START, {"": 1}, nights=2, rounds=1))
    pull = Lift(day=START + timedelta(3), station="1", net_pulled=True)
    today = START + timedelta(5)
    schedule = schedule_of(Plan(Survey(name="A")), [replace(first, planned=False), *later], [pull], today)
    assert [(row.station, row.nights) for row in schedule.rows] == [("1", 3), ("2", 0), ("3", 2), ("4", 2)]
    assert schedule.work_from(today) == {
        today: {"": ["Set the net at 3"]},
        START + timedelta(6): {"": ["Move the net from 3 to 4"]},
        START + timedelta(8): {"": ["Pull the net from 4"]},
    }


def test_a_draw_makes_no_station_1_beside_a_station_01(office):
    survey = open_page(office)
    office.store.add(Station(survey=survey.id, code="01", latitude=0.001, longitude=0.005))
    office.store.add(Station(survey=survey.id, code="02"))
    for _ in range(2):
        office.press("Preview the sites", count="3").press("Save these stations")
        stations = office.store.plan(survey.id).stations
        drawn = {each.code: bool(each.drawn_from) for each in stations}
        assert drawn == {"01": False, "02": True, "3": True, "4": True}
    assert "Drawn as 3 sites" in office.press("Preview the sites").text and "Not saved yet: 3 sites" in office.text


def test_the_schedule_says_where_its_stations_are(office):
    survey = open_page(office, "12")
    office.press("Preview the rotation", **{"nets-": "1"}).press("Save this rotation")
    assert "Where the stations are" not in office.text
    office.store.edit(office.store.plan(survey.id).find_station("2"), latitude=44.5, longitude=-85.25)
    assert "2 44.50000 -85.25000" in office.open(f"/surveys/{survey.id}/netting").text


def test_a_refusal_counts_the_stations_with_no_area():
    stations = [Station(code="1"), Station(code="2", area="West"), Station(code="3", area="East")]
    with pytest.raises(RecordError, match="Stations with no area count as one more area"):
        rotate(stations, Rotation(START, {"": 2}, 2, 1))
