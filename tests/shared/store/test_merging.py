import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from netlift.records import Catch, Station
from netlift.store.audit import conflicts, history, settle
from netlift.store.changes import Change
from netlift.store.merge import merge
from netlift.store.planning import add_to_plan, correct
from tests.support.records import add_lift, add_survey, all_records, fish


def changes_of(store):
    return [json.loads(body) for (body,) in store.database.query("SELECT body FROM changes")]


def swap(one, other):
    one.log.receive(changes_of(other), check_fields=True)
    other.log.receive(changes_of(one), check_fields=True)
    assert all_records(one) == all_records(other)


@pytest.fixture
def boats(new_tablet):
    north, south = (new_tablet(name).store.signed_by(name) for name in ("North", "South"))
    lift = add_lift(north, add_survey(north), 1, 10)
    swap(north, south)
    return north, south, north.entries(lift.id)[0]


def test_edits_of_different_fields_merge(boats):
    north, south, entry = boats
    north.edit(entry, count=12)
    south.edit(entry, sex="F")
    swap(north, south)
    assert (north.get(Catch, entry.id).count, north.get(Catch, entry.id).sex) == (12, "F")
    assert conflicts(north, entry.survey) == []


def test_edits_of_one_field_stay_in_conflict_until_a_person_settles_it(boats):
    north, south, entry = boats
    north.edit(entry, count=12)
    south.edit(entry, count=14)
    swap(north, south)
    north.edit(north.get(Catch, entry.id), note="another field settles nothing")
    (conflict,) = conflicts(north, entry.survey)
    winner, loser = (rival.fields["count"] for rival in conflict.rivals)
    assert ({winner, loser}, fish(south)) == ({12, 14}, winner)
    settle(north, conflict.record, "count", conflict.rivals[1].id)
    swap(north, south)
    assert (conflicts(south, entry.survey), fish(south)) == ([], loser)
    edits = [(revision.change.by, edit) for revision in history(south, entry) for edit in revision.edits]
    assert ("South", ("count", 10, 14)) in edits


def test_two_boats_voiding_one_entry_is_no_conflict(boats):
    north, south, entry = boats
    north.edit(entry, void=True)
    south.edit(entry, void=True)
    swap(north, south)
    assert (fish(north), conflicts(north, entry.survey)) == (0, [])


def test_a_length_never_takes_another_edits_unit(boats):
    north, south, entry = boats
    entry = north.edit(entry, length=6, length_unit="in")
    swap(north, south)
    north.edit(entry, length=7)
    south.edit(entry, length=180, length_unit="mm")
    swap(north, south)
    assert (north.find(entry.id).length, north.find(entry.id).length_unit) in ((7, "in"), (180, "mm"))


def test_the_same_survey_station_and_species_added_apart_are_one(new_tablet):
    north, south = new_tablet("North").store, new_tablet("South").store
    add_lift(north, add_survey(north, "Long Lake"), 1, {"species": "Rock bass"}, station="N 1")
    add_lift(south, add_survey(south, "long  lake"), 2, {"species": "rock Bass"}, station="n1")
    swap(north, south)
    season = north.season(north.survey_named("LONG LAKE").id)
    assert (len(north.surveys()), len(season.plan.stations), len(season.species), season.fish) == (1, 1, 1, 2)
    assert conflicts(north, season.survey.id) == []


def test_a_rename_carries_the_entries_of_a_boat_that_had_not_heard(boats):
    north, south, entry = boats
    correct(north, north.plan(entry.survey).species[0], code="Pumpkinseed")
    add_lift(south, south.survey_named("Long Lake"), 2, 5)
    swap(north, south)
    season = south.season(entry.survey)
    assert [(each.code, sum(c.count for _, c in season.catches_of(each.code))) for each in season.species] == [
        ("Pumpkinseed", 15)
    ]


def test_renaming_each_into_the_other_leaves_one(boats):
    north, south, entry = boats
    add_to_plan(north, [Station(survey=entry.survey, code="2")])
    swap(north, south)
    correct(north, north.plan(entry.survey).stations[0], code="2", merge=True)
    correct(south, south.plan(entry.survey).stations[1], code="1", merge=True)
    swap(north, south)
    assert north.plan(entry.survey).stations == south.plan(entry.survey).stations
    assert [station.code for station in north.plan(entry.survey).stations] == north.season(entry.survey).stations


def test_entries_that_arrive_before_their_lift_are_counted_as_waiting(boats, store):
    north, _, entry = boats
    store.log.receive([each for each in changes_of(north) if each["kind"] != "lift"], check_fields=True)
    assert (fish(store), store.season(entry.survey).unreadable) == (0, 1)
    swap(north, store)
    assert (fish(store), store.season(entry.survey).unreadable) == (10, 0)


@given(
    st.lists(
        st.tuples(st.sets(st.integers(0, 7), max_size=3), st.dictionaries(st.sampled_from("ab"), st.integers(0, 2))),
        max_size=8,
    )
)
def test_a_state_depends_only_on_the_set_of_changes(drafts):
    """Missing parents and cycles included, and whatever the clocks said."""

    def changes(at):
        where = {"kind": "catch", "record": "fish", "survey": "lake"}
        return [
            Change.of({"id": str(i), **where, "parents": sorted(map(str, p)), "fields": f, "at": at(i)})
            for i, (p, f) in enumerate(drafts)
        ]

    def outcome(state):
        return (
            state.fields,
            {name: [rival.id for rival in rivals] for name, rivals in state.conflicts.items()},
            state.heads,
        )

    shuffled = changes(lambda i: f"{1980 - i}")
    random.Random(1).shuffle(shuffled)
    assert outcome(merge(changes(str))) == outcome(merge(shuffled))
