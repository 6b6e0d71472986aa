import pytest

from netlift.errors import RecordError
from netlift.forms.form import Form, blank_record
from netlift.presentation.catch_tables import by_species
from netlift.records import Station
from netlift.records.codes import expand_codes
from netlift.records.days import hours_between
from netlift.store.audit import conflicts
from netlift.store.planning import retired, set_void
from tests.support.records import add_lift, add_survey


def form_for(store, record, **options):
    return Form(record, store.plan(record.survey), **options)


@pytest.mark.parametrize(
    ("set_at", "lifted_at", "hours", "effort"),
    [
        ("2026-03-07 08:00", "2026-03-09 08:00", 47, 2),
        ("2026-10-31 08:00", "2026-11-01 08:00", 25, 1),
        ("2026-05-01 20:00", "2026-05-01 23:00", 3, 0.125),
    ],
)
def test_effort_is_right_across_a_clock_change(store, set_at, lifted_at, hours, effort):
    lift = add_lift(store, add_survey(store, timezone="America/Detroit"), 1, effort=9)
    saved = form_for(store, lift).save(store, {"set_at": set_at, "lifted_at": lifted_at})
    assert (hours_between(saved.set_at, saved.lifted_at), saved.effort, saved.day) == (hours, effort, lift.day)
    assert form_for(store, saved).texts()["lifted_at"] == lifted_at


def test_only_what_was_changed_is_written_and_a_stale_form_makes_a_conflict(store):
    (entry,) = store.entries(add_lift(store, add_survey(store), 1, 10).id)
    shown, seen = form_for(store, entry).texts(), store.heads(entry.id)
    entry = store.edit(entry, count=11, sex="F")
    saved = form_for(store, entry).save(store, shown | {"count": "12", "length": "6,5"}, shown, seen)
    assert (saved.sex, saved.length, saved.length_unit, saved.weight_unit) == ("F", 6.5, "in", "")
    assert [conflict.field for conflict in conflicts(store, entry.survey)] == ["count"]


def test_a_range_of_stations_can_be_given_an_area_at_once(store):
    survey = add_survey(store)
    form = form_for(store, blank_record("station", survey), is_new=True)
    form.save(store, {"code": "1-3", "gear": "trap"})
    form.save(store, {"code": "2-3", "area": "East"})
    assert [(s.code, s.area, s.gear) for s in store.every(Station, survey.id)] == [
        ("1", "", "trap"),
        ("2", "East", "trap"),
        ("3", "East", "trap"),
    ]


def test_ranges_keep_prefixes_and_zeros():
    assert expand_codes("08-10, N1-N2; Dam, dam, A-frame") == ["08", "09", "10", "N1", "N2", "dam", "A-frame"]
    with pytest.raises(RecordError, match="must rise"):
        expand_codes("40-1")


@pytest.mark.parametrize(
    ("typed", "message"),
    [({"day": "5/6"}, "date such as"), ({"effort": "0"}, "above 0"), ({"set_at": "dawn"}, "date and time")],
)
def test_bad_text_names_its_input(store, typed, message):
    with pytest.raises(RecordError, match=message) as refusal:
        form_for(store, add_lift(store, add_survey(store), 1)).save(store, typed)
    assert refusal.value.field in typed


@pytest.mark.parametrize(
    ("kind", "typed", "message"),
    [
        ("lift", {"day": "5"}, "has dates"),
        ("loss", {"species": ""}, "Choose a species"),
        ("harvest", {"species": "Bluegil", "number": "5"}, 'Is "Bluegil" Bluegill'),
    ],
)
def test_slips_that_only_the_survey_shows_up(store, kind, typed, message):
    survey = add_survey(store)
    add_lift(store, survey, 1, 10)
    with pytest.raises(RecordError, match=message):
        form_for(store, blank_record(kind, survey), is_new=True).save(store, typed)


def test_a_mark_seen_makes_a_recapture_and_bare_times_find_their_days(store):
    lift = add_lift(store, add_survey(store), 2, {"mark_applied": "LP"})
    entry = form_for(store, store.entries(lift.id)[0]).save(store, {"mark": "LP"})
    assert (entry.recaptured, entry.mark_applied) == (True, "")
    lift = form_for(store, lift).save(store, {"set_at": "14:00", "lifted_at": "8:30"})
    assert (hours_between(lift.set_at, lift.lifted_at), lift.lifted_at.date()) == (18.5, lift.day)


def test_merging_two_species_must_be_meant_and_can_be_undone(store):
    survey = add_survey(store)
    add_lift(store, survey, 1, 10, {"species": "Warmouth", "count": 4})
    form = form_for(store, store.plan(survey.id).species[1])
    with pytest.raises(RecordError, match="Tick Merge"):
        form.save(store, {"code": "bluegill"})
    form.save(store, {"code": "bluegill", "merge": "yes"})
    assert [row[:2] for row in by_species(store.season(survey.id)).rows] == [("Bluegill", 14), ("Total", 14)]
    set_void(store, *retired(store, survey.id), void=False)
    assert [row[1] for row in by_species(store.season(survey.id)).rows] == [10, 4, 14]
