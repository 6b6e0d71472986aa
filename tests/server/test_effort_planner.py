"""The page that says how much netting a target will take."""

import pytest

from netlift.analysis.guesses import experience_of
from tests.support.records import add_lift, add_survey, analyse, recaptures


@pytest.fixture
def page(office):
    """Last year 100 fish were marked in two net-nights, and then 10 of 50 were recaptures in one."""
    old = add_survey(office.store, "Old", lake="Long Lake", year=2025, method="schnabel")
    add_lift(office.store, old, 1, 100, effort=2)
    add_lift(office.store, old, 2, 40, recaptures(10))
    new = add_survey(office.store, lake="Long Lake", year=2026)
    add_lift(office.store, new, 400, 70)
    return office.open(f"/surveys/{new.id}/plan").follow("How much netting?")


def test_last_years_survey_fills_in_the_guess_and_this_years_the_marks(page):
    page.follow("Bluegill, Old")
    assert {"fish=500", "catch=50", "effort=1.5", "marks=70"} <= set(page.url.split("?")[1].split("#")[0].split("&"))
    assert " net-nights Most likely " in page.press("Work it out").text
    assert "More fish than you guessed" not in page.text
    assert "Examine " in page.press("Work it out", nth=1).text


def test_a_removals_catch_is_taken_back_to_before_any_fish_was_removed(store):
    survey = add_survey(store, design="removal", method="carle-strub")
    for number, caught in enumerate([400, 200, 100, 50], 1):
        add_lift(store, survey, number, {"count": caught, "fate": "removed"}, effort=4)
    analysis = analyse(store)
    assert experience_of(analysis, analysis.season.species[0]).catch_per_effort == pytest.approx(100, rel=0.01)


def test_a_hopeless_run_is_answered_with_a_way_on(page):
    assert "Mark more fish first" in page.press("Work it out", nth=1, fish="2000", marks="2").text


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"fish": ""}, "Fish in the lake must be a number above 0"),
        ({"catch": "lots"}, "must be a number"),
        ({"catch": "1e999"}, "must be a number"),
        ({"most": "400"}, "must lie between"),
        ({"catch": "300"}, "That is 600 fish a day"),
        ({"target": "0.25"}, "such as 25"),
    ],
)
def test_a_bad_guess_is_named_and_kept(page, typed, words):
    page.press("Work it out", **{"fish": "500", "catch": "10", "effort": "2"} | typed)
    assert (page.status, words in page.text, 'value="2"' in page.html) == (400, True, True)
