"""A measure never ends up with the unit of another edit."""

import pytest

from netlift.forms.describing import describe_rival
from netlift.records import AgedSample, Catch, Lift, Loss, Species, Survey
from netlift.records.base import stored_fields
from netlift.store.audit import conflicts, settle
from netlift.store.planning import add_to_plan
from tests.support.records import add_survey, day

REQUIRED = {
    Lift: {"day": day(1)},
    Catch: {"lift": "a"},
    Loss: {"day": day(1)},
    AgedSample: {"age": 2},
    Species: {"code": "Perch"},
}
PAIRS = [
    (Survey, "area", "area_unit", (180, "acre"), (73, "ha")),
    (Lift, "temperature", "temperature_unit", (11, "C"), (52, "F")),
    (Catch, "weight", "weight_unit", (4, "oz"), (110, "g")),
    (Catch, "length", "length_unit", (6, "in"), (150, "mm")),
    (Catch, "length", "length_unit", (6, ""), (150, "mm")),
    (Catch, "size_group", "length_unit", ("4-6", "in"), ("100-150", "mm")),
    (Loss, "length", "length_unit", (6, "in"), (150, "mm")),
    (Loss, "size_group", "length_unit", ("4-6", "in"), ("100-150", "mm")),
    (AgedSample, "length", "length_unit", (6, "in"), (150, "mm")),
    (AgedSample, "weight", "weight_unit", (4, "oz"), (110, "g")),
    (Species, "min_size", "length_unit", (4, "in"), (100, "mm")),
    (Species, "size_groups", "length_unit", ((4, 6), "in"), ((100, 150), "mm")),
]


def keep(store, record, field, author):
    (conflict,) = [each for each in conflicts(store, record.survey) if each.field == field]
    settle(store, record, field, next(rival.id for rival in conflict.rivals if rival.by == author))
    return store.find(record.id)


@pytest.mark.parametrize("author", ["North", "South"])
@pytest.mark.parametrize(("kind", "measure", "unit", "north", "south"), PAIRS)
def test_settling_keeps_a_measure_with_its_unit(store, kind, measure, unit, north, south, author):
    """North leaves the unit as it was, and South changes it."""
    if kind is Survey:
        record = add_survey(store, **{unit: north[1]})
    else:
        record = store.add(kind(survey=add_survey(store).id, **REQUIRED[kind], **{unit: north[1]}))
    seen, edits = store.heads(record.id), {"North": north, "South": south}
    for name, (value, its_unit) in edits.items():
        store.signed_by(name).edit(record, seen, **{measure: value, unit: its_unit})
    settled = keep(store, record, measure, author)
    assert (getattr(settled, measure), getattr(settled, unit)) == edits[author]
    assert conflicts(store, record.survey) == []


@pytest.mark.parametrize(("author", "expected"), [("North", (180, "acre")), ("South", (73, "ha"))])
@pytest.mark.parametrize("field", ["area", "area_unit"])
def test_settling_either_half_takes_both(store, field, author, expected):
    survey = add_survey(store, area=100, area_unit="acre")
    seen = store.heads(survey.id)
    store.signed_by("North").edit(survey, seen, area=180)
    store.signed_by("South").edit(survey, seen, area=73, area_unit="ha")
    settled = keep(store, survey, field, author)
    assert (settled.area, settled.area_unit) == expected


def test_an_area_that_release_1_wrote_without_its_unit(store):
    survey = add_survey(store, area=100, area_unit="acre")
    seen = store.heads(survey.id)
    store.signed_by("North").write(survey, {"area": 180}, seen)
    store.signed_by("South").write(survey, {"area": 73, "area_unit": "ha"}, seen)
    (conflict,) = conflicts(store, survey.id)
    assert {describe_rival(conflict, rival) for rival in conflict.rivals} == {"180 acre", "73 ha"}
    settled = keep(store, survey, "area", "North")
    assert (settled.area, settled.area_unit) == (180, "acre")


def test_two_boats_make_one_species_and_one_leaves_the_unit_at_its_default(store):
    survey = add_survey(store)
    north = store.signed_by("North").add(Species(survey=survey.id, code="Perch", min_size=4))
    south = Species(survey=survey.id, code="Perch", min_size=100, size_groups=(100, 150), length_unit="mm")
    store.signed_by("South").add(south)
    assert stored_fields(keep(store, north, "min_size", "North")) == {"code": "Perch", "min_size": 4}


def test_an_edit_of_a_weight_carries_its_unit(store):
    catch = store.add(Catch(survey=add_survey(store).id, lift="a", weight=4, weight_unit="oz"))
    store.edit(catch, weight=5)
    store.edit(store.find(catch.id), weight_unit="lb")
    written = [change.fields for change in store.log.of_record(catch.id) if change.parents]
    assert sorted(written, key=lambda fields: fields["weight_unit"]) == [
        {"weight": 5, "weight_unit": "lb"},
        {"weight": 5, "weight_unit": "oz"},
    ]


def test_a_species_added_again_in_another_unit_keeps_its_other_sizes(store):
    survey = add_survey(store)
    add_to_plan(store, [Species(survey=survey.id, code="Perch", size_groups=(127, 254), length_unit="mm")])
    add_to_plan(store, [Species(survey=survey.id, code="Perch", min_size=4)])
    (perch,) = store.plan(survey.id).species
    assert (perch.min_size, perch.size_groups, perch.length_unit) == (4, (5, 10), "")
