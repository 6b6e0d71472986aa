"""How records enter an estimate. Each expected value is ΣCM / ΣR, or a line, worked out by hand."""

from dataclasses import replace

import pytest

from netlift.presentation.catch_tables import by_species, catch_per_effort, length_frequencies
from netlift.records import Loss, Mark, Species
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey, analyse, day, estimate, recaptures


@pytest.fixture
def survey(store):
    return add_survey(store, method="schnabel")


def test_dead_fish_count_on_their_day_and_dead_marks_leave_after_it(store, survey):
    add_lift(store, survey, 1, 100, {"count": 10, "fate": "dead"}, {"count": 5, "fate": "released_unmarked"})
    add_lift(store, survey, 2, 40, recaptures(6), recaptures(3, fate="dead"), recaptures(1, fate="removed"))
    add_lift(store, survey, 3, 20, recaptures(10))
    assert estimate(store).estimate == (50 * 100 + 30 * 136) / 20


def test_a_loss_counts_from_the_day_after_even_between_lifts(store, survey):
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 4, 40, recaptures(10))
    store.add_all(Loss(survey=survey.id, day=day(n), species="bluegill", count=count) for n, count in ((2, 20), (4, 7)))
    assert estimate(store).estimate == 50 * 80 / 10


def test_a_fish_with_only_foreign_marks_is_unmarked(store, survey):
    add_to_plan(store, [Mark(survey=survey.id, code="AD", foreign=True)])
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 2, recaptures(30, mark="ad", mark_applied="LP"), recaptures(10, mark="AD+LP"))
    add_lift(store, survey, 3, recaptures(5, mark="AD"), recaptures(10, mark="LP"))
    assert estimate(store).estimate == (40 * 100 + 15 * 130) / 20


def test_a_compromised_lift_is_a_removal_but_no_catch_per_effort(store):
    survey = add_survey(store, design="removal")
    # Each sound net takes a tenth of what is left at midday of 1,000 fish.
    for number, (sound, torn) in enumerate([(90, 110), (70, 130), (55, 45)], 1):
        add_lift(store, survey, number, {"count": sound, "fate": "removed"})
        add_lift(store, survey, number, {"count": torn, "fate": "removed"}, station="2", compromised=True)
    assert (estimate(store).estimate, estimate(store).handled) == (pytest.approx(1000), 500)


def test_more_recaptures_than_marks_withholds_the_estimate_until_the_other_boat_syncs(store, survey):
    add_lift(store, survey, 1, 5, {"species": "Walleye", "count": 50})
    add_lift(store, survey, 2, 30, recaptures(10), recaptures(8, species="Walleye"))
    (_, bluegill), (_, walleye) = analyse(store).estimates()
    assert (bluegill.status, walleye.estimate) == ("none", 50)
    assert "2026-05-02: 10 recaptures, but only 5 marks" in bluegill.notes[1]
    add_lift(store, survey, 1, 95, station="2")
    assert estimate(store).estimate == 400


def sized(length, count, **values):
    return {"length": length, "length_unit": "in", "count": count, **values}


def test_size_groups_are_estimated_apart_and_small_fish_left_out(store, survey):
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", min_size=4, size_groups=(6,), length_unit="in")])
    add_lift(store, survey, 1, sized(3.9, 500), sized(4, 100), {"length": 152.4, "length_unit": "mm", "count": 50})
    add_lift(
        store, survey, 2, sized(5.9, 90), sized(5, 10, recaptured=True), sized(7, 25), sized(6, 25, recaptured=True)
    )
    result = estimate(store)
    assert [(group.size_group, group.estimate) for group in result.size_groups] == [("under 6", 1000), ("6+", 100)]
    assert (result.estimate, result.handled) == (1100, 265)
    assert "Left out: 500 fish below the minimum size of 4 in." in result.notes


def test_unmeasured_fish_are_shared_out_by_the_measured(store, survey):
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,))])
    add_lift(store, survey, 1, sized(5, 30), sized(7, 10), 160)
    add_lift(store, survey, 2, 80, sized(5, 5, recaptured=True), sized(7, 5, recaptured=True), recaptures(10))
    result = estimate(store)
    assert [group.estimate for group in result.size_groups] == pytest.approx([70 * 150 / 10, 30 * 50 / 10])
    assert "250 unmeasured" in result.notes[-1]


def test_measuring_later_does_not_rewrite_earlier_days(store, survey):
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,))])
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 2, 40, recaptures(10))
    before = estimate(store)
    add_lift(store, survey, 3, sized(5, 30), sized(7, 10), sized(7, 9, recaptured=True))
    assert estimate(store).days[:2] == before.days
    assert before.estimate == 500


def test_a_group_with_too_few_recaptures_is_named_with_its_neighbour(store, survey):
    add_lift(store, survey, 1, {"size_group": "4-5.9", "count": 90}, {"size_group": "10+", "count": 60})
    add_lift(store, survey, 2, recaptures(30, size_group="4-5.9"), recaptures(2, size_group="10+"))
    assert estimate(store).status == "weak"
    assert "Size group 10+ has too few recaptures (2). Keep netting, or merge it with 4-5.9." in estimate(store).notes


def test_a_subset_counts_only_fish_marked_and_recaptured_in_it(store, survey):
    add_lift(store, survey, 1, {"count": 100, "mark_applied": "A"})
    add_lift(store, survey, 1, {"count": 300, "mark_applied": "B"}, station="2")
    add_lift(store, survey, 2, 20, recaptures(10, mark="A"), recaptures(20, mark="B"))
    add_lift(store, survey, 2, 50, recaptures(7, mark="A"), station="2")
    analysis = analyse(store)
    assert analysis.estimate(replace(analysis.season.species[0], stations=("1",))).estimate == 50 * 100 / 10


def test_catch_tables(store, survey):
    add_lift(store, survey, 1, 8, {"count": 2, "fate": "dead"}, gear="trap")
    add_lift(store, survey, 2, sized(5.2, 1), sized(5.3, 1, recaptured=True), gear="trap")
    add_lift(store, survey, 3, gear="trap")
    add_lift(store, survey, 3, 99, station="2", gear="trap", compromised=True)
    season = store.season(survey.id)
    assert by_species(season).rows[0][:6] == ("Bluegill", 111, 110, 108, 1, 2)
    assert catch_per_effort(season).rows[0][:7] == ("Bluegill", "trap", 3, 3, 12, 4, pytest.approx((28 / 3) ** 0.5))
    assert length_frequencies(season, season.species[0]).rows == [(5, 5.5, 110)]  # with the 109 only counted
