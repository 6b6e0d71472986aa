"""Which fish lost outside the nets come off the marks at large."""

import pytest

from netlift.records import Loss, Mark
from tests.support.records import add_lift, add_survey, day, estimate, recaptures


@pytest.fixture
def survey(store):
    """100 marks on day 2, then 10 recaptures among 50 fish."""
    survey = add_survey(store, method="schnabel")
    add_lift(store, survey, 2, 100)
    add_lift(store, survey, 3, 40, recaptures(10))
    return survey


def test_marks_lost_before_any_was_applied_withhold_the_estimate(store, survey):
    store.add(Loss(survey=survey.id, day=day(1), species="Bluegill", count=20))
    result = estimate(store)
    assert result.estimate is None
    assert "more marked fish were lost than had been marked" in " ".join(result.notes)


def test_a_dead_fish_with_only_a_foreign_mark_is_no_lost_mark(store, survey):
    store.add(Mark(survey=survey.id, code="AD", foreign=True))
    store.add(Loss(survey=survey.id, day=day(2), species="Bluegill", count=20, mark="AD"))
    store.add(Loss(survey=survey.id, day=day(2), species="Bluegill", count=4, mark="AD+LV"))
    assert estimate(store).estimate == 50 * 96 / 10
