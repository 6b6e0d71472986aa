"""Net sets, and corrections to a lift, in the office's pages."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from netlift.records import Lift, Mark, NetSet
from netlift_server.exports.raw_tables import raw_tables
from netlift_server.review import review_items
from tests.support.records import add_lift, add_survey, day


def topics(office, survey):
    return [item.topic for item in review_items(office.store, office.store.season(survey.id))]


def test_a_net_left_out_is_on_the_surveys_page_until_it_is_pulled(office):
    survey, today = add_survey(office.store), datetime.now(UTC).date()
    office.open(f"/surveys/{survey.id}/lifts").follow("Add or plan a set")
    office.press("Save", day=str(today - timedelta(4)), station="7", gear="Fyke net", set_at="14:30")
    assert topics(office, survey) == ["Net left out"]
    assert "The fyke net at station 7 has been out for 4 nights" in office.open(f"/surveys/{survey.id}").text
    office.follow("Open its record").press("Save", pulled_on=str(today))
    assert topics(office, survey) == []
    (table,) = (each for each in raw_tables(office.store.season(survey.id)) if each.title == "net_sets")
    assert table.rows[0][:4] == (today - timedelta(4), "7", "Fyke net", 1)


def test_what_two_boats_did_while_apart_is_listed(office):
    store, survey = office.store, add_survey(office.store)
    store.add_all(NetSet(survey=survey.id, day=day(1), station="1") for _ in range(2))
    add_lift(store, survey, 2, 5)
    late = add_lift(store, survey, 3, 5, effort=2, set_at=datetime(2026, 5, 1, 9, tzinfo=UTC), net_pulled=True)
    assert topics(office, survey) == ["Set twice", "Effort counted twice"]
    office.open(f"/records/{late.id}").press("Save", set_at="09:00", lifted_at="09:00")
    assert topics(office, survey) == ["Set twice"]
    assert store.get(Lift, late.id).effort == 1


@pytest.mark.parametrize(("answer", "mark"), [("They got LP: keep it", "LP"), ("Change them to RP", "RP")])
def test_a_new_station_asks_about_the_marks_given(office, answer, mark):
    store, survey = office.store, add_survey(office.store)
    store.add_all(Mark(survey=survey.id, code=code, station=at) for code, at in (("LP", "1"), ("RP", "2")))
    lift = add_lift(store, survey, 1, {"count": 6, "mark_applied": "LP"}, {"recaptured": True, "mark": "LP"})
    assert "6 fish recorded as given LP" in office.open(f"/records/{lift.id}").press("Save", station="2").text
    assert store.get(Lift, lift.id).station == "1"
    office.press(answer)
    assert store.get(Lift, lift.id).station == "2"
    assert [(each.mark, each.mark_applied) for each in store.entries(lift.id)] == [("", mark), ("LP", "")]


def test_a_new_date_carries_the_times_across_a_clock_change(office):
    zone = ZoneInfo("America/Detroit")
    survey = add_survey(office.store, timezone=zone.key)
    times = {"set_at": datetime(2026, 4, 30, 20, tzinfo=zone), "lifted_at": datetime(2026, 5, 1, 8, tzinfo=zone)}
    lift = add_lift(office.store, survey, 1, effort=24, effort_unit="hour", **times)  # two nets for 12 hours
    office.open(f"/records/{lift.id}").press("Save", day="2026-03-08")
    moved = office.store.get(Lift, lift.id)
    assert moved.set_at.isoformat() == "2026-03-07T20:00:00-05:00"
    assert moved.lifted_at.isoformat() == "2026-03-08T08:00:00-04:00"
    assert moved.effort == 22


def test_a_net_lifted_twice_in_a_day_is_no_duplicate_unless_both_lifts_claim_the_same_hours(office):
    survey = add_survey(office.store)
    dawn, noon, dusk = (datetime(2026, 5, 1, hour, tzinfo=UTC) for hour in (6, 12, 18))
    by_the_hour = {"effort": 6, "effort_unit": "hour"}
    add_lift(office.store, survey, 1, set_at=dawn, lifted_at=noon, **by_the_hour)
    add_lift(office.store, survey, 1, set_at=noon, lifted_at=dusk, **by_the_hour)
    assert topics(office, survey) == []
    add_lift(office.store, survey, 1, set_at=noon, lifted_at=dusk, **by_the_hour)
    assert topics(office, survey) == ["Probable duplicate"]


def test_a_net_of_the_plan_at_two_stations_is_listed_until_both_are_lifted(office):
    store, survey, today = office.store, add_survey(office.store), datetime.now(UTC).date()
    yesterday = {"survey": survey.id, "day": today - timedelta(1), "net_number": 1}
    store.add(NetSet(station="1", gear="Fyke net", **yesterday))
    store.add(NetSet(station="2", gear="Trap", **yesterday))
    assert topics(office, survey) == []
    store.add(NetSet(station="3", gear="Trap", **yesterday))
    store.add(Lift(survey=survey.id, day=today, station="2"))
    assert topics(office, survey) == ["Net in two places"]
    assert "at both station 2 and station 3" in office.open(f"/surveys/{survey.id}/review").text
    store.add(Lift(survey=survey.id, day=today, station="3"))
    assert topics(office, survey) == []


@pytest.mark.parametrize("nth", [0, 1], ids=["in force", "overruled"])
def test_two_boats_positions_for_one_set_are_one_conflict_and_are_never_mixed(office, nth):
    store, survey = office.store, add_survey(office.store)
    planned = store.add(NetSet(survey=survey.id, day=datetime.now(UTC).date(), station="1", planned=True))
    seen, positions = store.heads(planned.id), [(44.1, -85.1), (44.2, -85.2)]
    for latitude, longitude in positions:
        store.edit(planned, seen, planned=False, latitude=latitude, longitude=longitude)
    positions.sort(key=lambda position: position[0] != store.get(NetSet, planned.id).latitude)
    assert topics(office, survey) == ["Conflict"]
    assert "Position: 44.2, -85.2" in office.open(f"/surveys/{survey.id}/review").text
    office.press("Keep this", nth)
    settled = store.get(NetSet, planned.id)
    assert (settled.latitude, settled.longitude) == positions[nth]
    assert topics(office, survey) == []
