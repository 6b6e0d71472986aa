"""Nothing that one boat decided is overruled by another without a person being told."""

import shutil

import pytest

from netlift.records import Mark, Survey
from netlift.store.audit import conflicts, settle
from netlift.store.planning import add_to_plan, correct
from netlift_app.recording import Recorder
from tests.shared.store.test_merging import changes_of, swap
from tests.support.records import add_lift, add_survey, fish


@pytest.fixture
def north(new_tablet):
    return new_tablet("North").store.signed_by("North")


@pytest.fixture
def south(new_tablet):
    return new_tablet("South").store.signed_by("South")


def keep(author, store, survey, field):
    (conflict,) = [each for each in conflicts(store, survey.id) if each.field == field]
    assert conflict.rivals[0].by != conflict.rivals[1].by
    settle(store, conflict.record, field, next(rival.id for rival in conflict.rivals if rival.by == author))


def test_a_choice_left_at_its_default_does_not_lose_unseen(north, south):
    survey = add_survey(north)
    add_survey(south, design="removal", units="metric", lake="Long")
    add_to_plan(north, [Mark(survey=survey.id, code="LP")])
    add_to_plan(south, [Mark(survey=survey.id, code="LP", foreign=True)])
    swap(north, south)
    in_force = {each.field: each.rivals[0].fields[each.field] for each in conflicts(north, survey.id)}
    assert in_force == {"design": "removal", "units": "metric", "foreign": True}
    for field in in_force:
        keep("North", north, survey, field)
    swap(north, south)
    plan = south.plan(survey.id)
    assert (plan.survey.design, plan.survey.units, plan.marks[0].foreign) == ("mark-recapture", "imperial", False)
    assert conflicts(south, survey.id) == []


@pytest.mark.parametrize(("author", "count"), [("North", 0), ("South", 14)])
def test_a_void_and_a_correction_made_apart_are_a_conflict(north, south, author, count):
    survey = add_survey(north)
    (entry,) = north.entries(add_lift(north, survey, 1, 10).id)
    swap(north, south)
    north.edit(entry, void=True)
    south.edit(entry, count=14)
    swap(north, south)
    keep(author, north, survey, "void")
    assert (fish(north), conflicts(north, survey.id)) == (count, [])


@pytest.mark.parametrize(("author", "minimum"), [("North", None), ("South", 150)])
def test_an_edit_made_apart_from_a_rename_is_offered_for_the_new_name(north, south, author, minimum):
    survey = add_survey(north)
    add_lift(north, survey, 1, 10)
    swap(north, south)
    (species,) = north.plan(survey.id).species
    correct(north, species, code="Pumpkinseed")
    south.edit(species, min_size=150, length_unit="mm")
    swap(north, south)
    keep(author, north, survey, "min_size")
    (renamed,) = north.plan(survey.id).species
    assert (renamed.code, renamed.min_size, conflicts(north, survey.id)) == ("Pumpkinseed", minimum, [])
    assert renamed.length_unit == ("mm" if minimum else "")


def test_undo_on_a_copied_tablet_leaves_the_other_copys_entry(new_tablet, tmp_path):
    first = new_tablet("first")
    lift = add_lift(first.store, add_survey(first.store), 1, 1)
    shutil.copytree(first.home, tmp_path / "second")
    second = new_tablet("second")
    Recorder(first.store, lift.id).record(count=20)
    Recorder(second.store, lift.id).record(count=300)
    swap(first.store, second.store)
    assert Recorder(first.store, lift.id).undo().count == 20
    assert fish(first.store) == 301


@pytest.mark.parametrize("bad", [{"year": "soon"}, {"name": 7}, {"closed": []}, {"design": 3}])
def test_a_field_of_the_wrong_type_hides_no_survey_and_can_be_mended(north, bad):
    survey = add_survey(north, year=2026, design="removal")
    add_lift(north, survey, 1, 10)
    first = changes_of(north)[0]
    north.log.receive([first | {"id": "bad", "parents": [first["id"]], "fields": bad}], check_fields=False)
    assert (north.surveys(), fish(north), north.season(survey.id).unreadable) == ([survey], 10, 1)
    north.edit(north.get(Survey, survey.id))
    assert (north.surveys(), north.season(survey.id).unreadable) == ([survey], 0)
