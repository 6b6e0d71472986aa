"""How protocols, length classes and units of effort reach the numbers. Expected values are worked out by hand."""

import pytest

from netlift.analysis.catch_rates import catch_rates
from netlift.analysis.description import describe
from netlift.analysis.quotas import quota_of
from netlift.forms.form import Form
from netlift.presentation.catch_tables import catch_per_effort, length_frequencies
from netlift.presentation.printing import estimates_text
from netlift.records import Gear, Lift, Mark, Species
from netlift.sheets.catch.reading import read_season
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.table.faults import BadRowsError
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift.store.planning import add_to_plan, correct
from tests.support.records import add_lift, add_survey, analyse, day, estimate, recaptures


def survey_of_bluegill(store, survey_values=None, **protocol):
    survey = add_survey(store, **(survey_values or {}))
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", **protocol)])
    return survey


def in_class(start, count, **values):
    return {"length": start + 0.5, "length_class": 1, "length_unit": "in", "count": count, **values}


def sheet_of(tmp_path, text):
    (tmp_path / "sheet.csv").write_text(text)
    return open_sheet(tmp_path / "sheet.csv", SheetOptions())


@pytest.mark.parametrize("method", ["likelihood", "leslie"])
def test_a_counted_species_has_no_estimate_and_is_not_told_to_mark(store, method):
    survey = survey_of_bluegill(store, count_only=True)
    for number, count in enumerate((90, 60, 40, 26), 1):
        add_lift(store, survey, number, {"count": count, "fate": "released_unmarked"})
    analysis = analyse(store, method=method)
    (entry,) = analysis.as_json()["species"]
    assert (entry["status"], entry["estimate"], entry["handled"], entry["warnings"]) == ("none", None, 216, [])
    assert (entry["forecast"]["status"], analysis.checks(analysis.season.species[0])) == ("none", [])
    assert "54.00 per net-night" in estimates_text(analysis, "table")
    assert "marking" not in estimates_text(analysis, "table") + estimates_text(analysis, "json")


def test_marks_on_a_counted_species_are_not_hidden(store):
    survey = survey_of_bluegill(store, count_only=True)
    add_lift(store, survey, 1, 50)
    add_lift(store, survey, 2, recaptures(7))
    assert "50 marks given and 7 recaptures" in estimate(store).warnings[0]


def test_catch_per_effort_keeps_units_apart(store):
    survey = survey_of_bluegill(store)
    add_lift(store, survey, 1, 30, effort=2)
    add_lift(store, survey, 2, 20, effort=0.5, effort_unit="hour")
    season = store.season(survey.id)
    rates = catch_rates(season, season.species[0])
    assert [(rate.per_effort, rate.effort_unit) for rate in rates] == [(15, ""), (40, "hour")]
    assert [row[-1] for row in catch_per_effort(season).rows] == ["net-night", "hour"]


@pytest.mark.parametrize("method", ["leslie", "delury"])
def test_the_hours_of_another_gear_never_enter_a_fit_in_net_nights(store, method):
    """A net takes a tenth of 1,000 fish a night, and on day 3 a boat takes 310 of the 810 left."""
    survey = survey_of_bluegill(store, {"design": "removal"})
    for number, count in ((1, 100), (2, 90), (4, 50), (5, 45)):
        add_lift(store, survey, number, {"count": count, "fate": "removed"})
    boat = add_lift(store, survey, 3, {"count": 310, "fate": "removed"}, station="2", effort=2, effort_unit="hour")
    result = estimate(store, method=method)
    assert result.estimate == pytest.approx(1000, rel=0.15)
    assert any("1 lift in hours" in note for note in result.notes)
    store.edit(boat, effort=200)
    assert estimate(store, method=method).estimate == result.estimate


def test_inch_classes_are_never_cut_finer(store):
    survey = survey_of_bluegill(store, measuring="class", fork_length=True, min_size=5.5)
    add_lift(store, survey, 1, in_class(4, 10), in_class(5, 20), in_class(6, 10))
    season = store.season(survey.id)
    (species,) = season.species
    table = length_frequencies(season, species)
    assert [tuple(row) for row in table.rows] == [(4, 5, 10), (5, 6, 20), (6, 7, 10)]
    assert "fork lengths" in table.note
    described = describe(season, species, class_width=0.25)
    assert (described.mean_length, any("1 wide" in note for note in described.notes)) == (5.5, True)
    assert any("minimum size of 5.5 in" in each and "in effect 5 in" in each for each in estimate(store).warnings)


def test_a_quota_counts_envelopes_and_ages_by_class(store):
    survey = survey_of_bluegill(store, age_structure="scale", age_quota=2)
    add_lift(store, survey, 1, in_class(5, 1, envelope="N-1"), in_class(6, 9))
    add_lift(store, survey, 2, {"length": 127, "length_unit": "mm", "age": 3})  # 5 inches exactly
    season = store.season(survey.id)
    quota = quota_of(season, season.species[0])
    assert (quota.in_words(), quota.class_of(5.9).short, quota.class_of(8).short) == (
        "Short: 2 at 6 in",
        0,
        quota.per_class,
    )


def test_ages_are_imported_by_envelope(store, tmp_path):
    survey = survey_of_bluegill(store)
    lift = add_lift(store, survey, 1, *(in_class(5, 1, envelope=f"N-{number}") for number in (1, 2, 3)))
    for row in ("n2,4", "N-3,4"):  # the second is not the first sheet again, although its ages are the same
        import_ages(store, sheet_of(tmp_path, f"Envelope #,age\n{row}\n"), survey.id, "lab.csv", recorded=True)
    assert [catch.age for catch in store.entries(lift.id)] == [None, 4, 4]
    with pytest.raises(BadRowsError, match="has the envelope N-9"):
        import_ages(store, sheet_of(tmp_path, "envelope,age\nN-9,2\n"), survey.id, "lab.csv", recorded=True)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Depth (m),Secchi (m),Effort unit", "2.5,1,Hours", (2.5, 1, "m", "hour")),
        ("Depth,Oxygen,Effort unit", "3-5,85,seconds", (None, None, "", "")),
        ("Depth (ft),Secchi (m)", "6,1", (6, None, "ft", "")),
        ("Depth (ft),Secchi (cm)", "6,90", (6, None, "ft", "")),
        ("Depth (min),Depth (max)", "2,6", (None, None, "", "")),
    ],
)
def test_a_column_about_the_water_never_stops_a_sheet(tmp_path, headers, cells, expected):
    season = read_season(sheet_of(tmp_path, f"date,species,count,{headers}\n2026-05-06,Pike,3,{cells}\n"))
    lift = season.recorded_lifts[0].lift
    assert (season.fish, lift.depth, lift.secchi_depth, lift.depth_unit, lift.effort_unit) == (3, *expected)


def test_a_renamed_mark_stays_the_species_own(store):
    survey = survey_of_bluegill(store, mark_given="LP", second_clip="AD")
    for old, new in (("LP", "LV"), ("AD", "UC")):
        correct(store, store.add(Mark(survey=survey.id, code=old)), code=new)
    (species,) = store.plan(survey.id).species
    assert (species.mark_given, species.second_clip) == ("LV", "UC")


def test_a_gear_brings_its_unit_and_a_gear_or_a_run_can_give_no_marks(store):
    survey = add_survey(store, recapture_from=day(5), recapture_run_unmarked=True)
    store.add(Gear(survey=survey.id, code="Boomshocker", effort_unit="hour", gives_no_marks=True))
    plan = store.plan(survey.id)
    lifts = [Lift(day=day(4)), Lift(day=day(5)), Lift(day=day(4), gear="boomshocker")]
    assert [plan.gives_marks(lift) for lift in lifts] == [True, False, False]
    assert Form(add_lift(store, survey, 1), plan).save(store, {"gear": "Boomshocker"}).effort_unit == "hour"


def test_a_length_that_is_retyped_leaves_its_class(store):
    survey = survey_of_bluegill(store)
    (catch,) = store.entries(add_lift(store, survey, 1, in_class(5, 1)).id)
    assert Form(catch, store.plan(survey.id)).read({"length": "6.5"}).get("length_class", 1) == 1
    assert Form(catch, store.plan(survey.id)).save(store, {"length": "5.2"}).length_class is None
