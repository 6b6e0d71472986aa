"""Totals of size groups that are sparse or rest on unmeasured fish. Expected values are worked out by hand."""

import pytest

from netlift.records import Species
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey, analyse, estimate


def sized(length, count, **values):
    return {"length": length, "length_unit": "in", "count": count, **values}


@pytest.fixture
def survey(store):
    survey = add_survey(store, method="schnabel")
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", size_groups=(7, 10), length_unit="in")])
    return survey


def forecast(store):
    analysis = analyse(store)
    return analysis.forecast(analysis.season.species[0])


def net_two_sizes(store, survey, days, measured=1.0, small=(4000, 0.02)):
    """The expected counts, beside 1,000 large fish of which 8% are caught a day."""
    for day in range(days):
        entries = []
        for length, (fish, chance) in ((5, small), (9, (1000, 0.08))):
            caught = round(fish * chance)
            marked = round(caught * (1 - (1 - chance) ** day))
            with_length = round(marked * measured)
            entries += [sized(length, caught - marked), sized(length, with_length, recaptured=True)]
            entries.append({"count": marked - with_length, "recaptured": True})
        add_lift(store, survey, day + 1, *(entry for entry in entries if entry["count"]))


def test_one_stray_large_fish_does_not_undo_the_stop(store, survey):
    net_two_sizes(store, survey, 12)
    before = estimate(store)
    assert (before.status, forecast(store).status) == ("ok", "reached")
    add_lift(store, survey, 12, sized(11, 1), station="2")
    after = estimate(store)
    assert (after.status, forecast(store).status) == ("ok", "reached")
    assert (after.estimate, after.upper) == pytest.approx((before.estimate, before.upper), rel=0.001)
    assert [group.size_group for group in after.size_groups] == ["under 7", "7 to <10", "10+"]
    assert any("7 to <10 and 10+ are estimated as one" in note for note in after.notes)
    assert after.days[:11] == before.days[:11]


def test_a_joined_group_is_estimated_with_its_neighbour(store, survey):
    add_lift(store, survey, 1, sized(5, 90), sized(8, 10))
    add_lift(store, survey, 2, sized(5, 60), sized(5, 30, recaptured=True), sized(8, 8), sized(8, 2, recaptured=True))
    assert (estimate(store).estimate, estimate(store).status) == (100 * 100 / 32, "ok")


@pytest.mark.parametrize(("days", "small"), [(3, (4000, 0.02)), (12, (3000, 0.004))])
def test_many_small_fish_that_seldom_come_back_are_not_joined_to_the_large(store, survey, days, small):
    net_two_sizes(store, survey, days, small=small)
    assert (estimate(store).status, forecast(store).status != "reached") == ("weak", True)
    assert estimate(store).estimate > 4000


@pytest.mark.parametrize("measured", [0, 0.05])
def test_groups_built_on_unmeasured_recaptures_are_weak_and_their_interval_holds_the_truth(store, survey, measured):
    net_two_sizes(store, survey, 12, measured)
    result = estimate(store)
    assert (result.status, forecast(store).status) == ("weak", "too_early")
    assert result.lower < 5000 < result.upper
    assert any("Measure every recapture" in note for note in result.notes)


def test_sharing_widens_a_groups_interval_by_the_error_of_its_share(store, survey):
    add_lift(store, survey, 1, sized(5, 1000), sized(8, 1000))
    recaptured = [sized(5, 10, recaptured=True), sized(8, 10, recaptured=True), {"count": 180, "recaptured": True}]
    add_lift(store, survey, 2, sized(5, 900), sized(8, 900), *recaptured)
    small = estimate(store).size_groups[0]
    # 1/R for its 100 recaptures, and (1 - s)/s × (1/n - 1/N) for a half share that rests on 20 of 200, plus one.
    assert (small.standard_error / small.estimate) ** 2 == pytest.approx(1 / 100 + 1 / 21 - 1 / 201)


def test_all_sizes_can_be_pooled_also_when_fish_were_tallied_by_size_group(store, survey):
    add_lift(store, survey, 1, {"size_group": "under 7", "count": 90}, {"size_group": "10+", "count": 60})
    add_lift(store, survey, 2, 70, {"size_group": "under 7", "count": 30, "recaptured": True})
    store.edit(store.plan(survey.id).species[0], sizes_pooled=True)
    assert (estimate(store).estimate, estimate(store).size_groups) == (100 * 150 / 30, ())
