"""A tag is a fish. Each expected value is ΣCM / ΣR, or a column of it, worked out by hand."""

import pytest

from netlift.analysis.tagged_fish import Finding, read_tags
from netlift.records import Loss, Mark, Species
from netlift.records.tags import tag_key, tag_spellings
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey, analyse, day, estimate, recaptures


@pytest.fixture
def survey(store):
    return add_survey(store, method="schnabel")


def tags(*numbers, **values):
    return [{"tag": f"T{number}", **values} for number in numbers]


def columns(store):
    """U, R and M of each day."""
    analysis = analyse(store)
    counts = analysis.tallies(analysis.season.species[0]).pooled
    return counts.unmarked.tolist(), counts.recaptures.tolist(), counts.at_large.tolist()


def findings(store):
    return [(each.finding, each.entry.tag) for each in read_tags(analyse(store).season).disagreements]


def test_one_tag_typed_as_new_in_three_lifts_is_one_fish(store, survey):
    for number in (1, 2, 3):
        add_lift(store, survey, number, *tags(1, 10 + number))
    assert columns(store) == ([2, 1, 1], [0, 1, 1], [0, 2, 3])
    assert (estimate(store).estimate, estimate(store).handled) == ((2 * 2 + 2 * 3) / 2, 4)
    assert findings(store) == [(Finding.ENTERED_AS_NEW, "T1")] * 2
    assert any("2 entries entered as new" in note for note in estimate(store).notes)


def test_two_boats_that_each_took_a_tag_for_new_count_one_fish_once_they_have_met(new_tablet, tmp_path):
    north, south = new_tablet("north"), new_tablet("south")
    add_lift(north.store, add_survey(north.store), 1, *tags(1, 2))
    add_lift(south.store, add_survey(south.store), 2, *tags(1, 3))
    assert columns(south.store) == ([2], [0], [0])
    north.hand_over(tmp_path / "north.netlift")
    south.take_over(tmp_path / "north.netlift")
    assert columns(south.store) == ([2, 1], [0, 1], [0, 2])


def test_a_fish_counts_once_a_day_and_its_death_in_either_net_counts(store, survey):
    add_lift(store, survey, 1, *tags(1, recaptured=True), *tags(2, fate="dead"))
    add_lift(store, survey, 1, *tags(1, 2, 3), station="2")
    add_lift(store, survey, 2, *tags(1, 1, recaptured=True), *tags(3, fate="dead"), *tags(3))
    add_lift(store, survey, 3)
    assert columns(store) == ([3, 0, 0], [0, 2, 0], [0, 2, 1])


def test_a_tagged_fish_that_goes_back_alive_is_a_mark_whatever_its_fate_is_called(store, survey):
    add_lift(store, survey, 1, *tags(1, 2, fate="released_unmarked"), {"count": 5, "fate": "released_unmarked"})
    add_lift(store, survey, 2, *tags(1, fate="released_unmarked"))
    add_lift(store, survey, 3)
    assert columns(store) == ([7, 0, 0], [0, 1, 0], [0, 2, 2])


def test_a_clipped_recapture_released_unmarked_is_still_at_large(store, survey):
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 2, 80, recaptures(20, fate="released_unmarked"))
    add_lift(store, survey, 3, 64, recaptures(36))
    assert estimate(store).estimate == (100 * 100 + 100 * 180) / 56


def test_a_tag_of_an_earlier_survey_is_a_new_fish_and_its_mark_from_then_on(store, survey):
    add_lift(store, survey, 1, *tags(1, 2))
    add_lift(store, survey, 2, *tags(99, recaptured=True), *tags(1, recaptured=True))
    add_lift(store, survey, 3, *tags(99, recaptured=True))
    assert columns(store) == ([2, 1, 0], [0, 1, 1], [0, 2, 3])
    assert findings(store) == [(Finding.NEVER_RELEASED, "T99")]
    assert "has not released their tags" in estimate(store).warnings[0]


def test_a_foreign_clip_does_not_hide_a_known_tag(store, survey):
    add_to_plan(store, [Mark(survey=survey.id, code="AD", foreign=True)])
    add_lift(store, survey, 1, *tags(1, mark="AD", recaptured=True))
    add_lift(store, survey, 2, *tags(1, mark="AD", recaptured=True))
    assert columns(store) == ([1, 0], [0, 1], [0, 1])


@pytest.mark.parametrize(("first_day", "seen"), [([50], {}), (tags(1, 2, mark_applied="LP"), {"mark": "LP"})])
def test_the_crew_is_believed_where_the_fish_may_have_been_marked_without_that_number(store, survey, first_day, seen):
    add_lift(store, survey, 1, *first_day)
    add_lift(store, survey, 2, *tags(99, recaptured=True, **seen))
    assert columns(store)[1] == [0, 1]
    assert findings(store) == [(Finding.TAGGED_AFTER_CLIP if seen else Finding.TAGGING_NOT_RECORDED, "T99")]


@pytest.mark.parametrize(
    ("first", "second", "finding"),
    [
        ({"length": 15.3}, {"length": 21.3}, Finding.IMPOSSIBLE_LENGTH),
        ({"length": 15.3}, {"length": 250, "length_unit": "mm"}, Finding.IMPOSSIBLE_LENGTH),
        ({"species": "Walleye"}, {}, Finding.OTHER_SPECIES),
        ({"fate": "dead"}, {}, Finding.AFTER_ITS_DEATH),
    ],
)
def test_one_tag_on_what_cannot_be_one_fish_is_two(store, survey, first, second, finding):
    add_lift(store, survey, 1, {"tag": "T1", "length_unit": "in"} | first)
    add_lift(store, survey, 2, {"tag": "T1", "length_unit": "in", "recaptured": True} | second)
    assert (columns(store)[0][1], columns(store)[1]) == (1, [0, 0])
    assert findings(store) == [(finding, "T1")]


def test_a_small_change_of_length_or_unit_is_the_same_fish_and_its_length_is_known_when_not_taken(store, survey):
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,), length_unit="in")])
    add_lift(store, survey, 1, *tags(1, length=7, length_unit="in"), *tags(2, length=4, length_unit="in"))
    add_lift(store, survey, 2, *tags(1, length=170, length_unit="mm"))
    add_lift(store, survey, 3, *tags(1))
    analysis = analyse(store)
    tallies = analysis.tallies(analysis.season.species[0])
    assert (tallies.groups["6+"].recaptures.tolist(), tallies.unmeasured) == ([0, 1, 1], 0)


def test_a_tag_is_lost_once_and_only_if_it_was_at_large(store, survey):
    add_lift(store, survey, 1, *tags(1, 2, 3))
    add_lift(store, survey, 3)
    store.add_all(Loss(survey=survey.id, day=day(2), species="Bluegill", tag=tag) for tag in ("T1", "t1", "T77"))
    assert columns(store)[2] == [0, 2]


@pytest.mark.parametrize("word", ["none", "0", "No tag", "?", "yellow"])
def test_a_word_or_a_colour_under_tag_does_not_make_many_fish_one(store, survey, word):
    add_lift(store, survey, 1, *[{"tag": word}] * 10)
    add_lift(store, survey, 2, *[{"tag": word}] * 3, {"tag": word, "recaptured": True})
    assert columns(store) == ([10, 3], [0, 1], [0, 10])


def test_an_iso_tag_has_one_spelling():
    spellings = ["3DD.003BD5A1F2", "3dd003bd5a1f2", "989.001003856370", "989001003856370", "989_001003856370"]
    assert {tag_key(each) for each in spellings} == {"989.001003856370"}
    assert {each.lower() for each in spellings} <= set(tag_spellings(spellings[0]))
    assert tag_key("384.0000000010") == "900.000000000016"  # ten characters after the dot are hexadecimal
    assert [tag_key(each) for each in ("7F7D0A1B2C", "0081")] == ["7f7d0a1b2c", "0081"]


def test_recaptures_of_fish_marked_in_the_days_other_lifts_are_left_out(store, survey):
    add_lift(store, survey, 1, 100)
    add_lift(store, survey, 1, 99, recaptures(1), station="2")
    add_lift(store, survey, 2, 90, recaptures(10))
    assert (estimate(store).estimate, estimate(store).status) == (100 * 199 / 10, "ok")
    assert "Left out, as fish marked earlier on the same day: 1 recapture." in estimate(store).notes


def test_a_lifts_own_marks_cannot_explain_its_recaptures(store, survey):
    add_lift(store, survey, 1, 2)
    add_lift(store, survey, 1, 99, recaptures(3), station="2")
    add_lift(store, survey, 2, 90, recaptures(10))
    assert estimate(store).status == "none"


def history(store):
    analysis = analyse(store)
    return analysis.tallies(analysis.season.species[0]).pooled.history


def test_tags_and_a_second_clip_tell_repeat_recaptures_and_plain_clips_do_not(store, survey):
    for number, caught in enumerate([(1, 2, 3), (1, 2), (1, 3), (1, 2, 3)], 1):
        add_lift(store, survey, number, *tags(*caught))
    assert (history(store).repeats.tolist(), history(store).twice_at_large.tolist()) == ([0, 0, 1, 3], [0, 0, 2, 3])
    store.edit(survey, void=True)

    clipped = add_survey(store)
    add_lift(store, clipped, 1, 20)
    add_lift(store, clipped, 2, recaptures(5, mark="LP"))
    add_lift(store, clipped, 3, recaptures(4, mark="LP"), recaptures(2, mark="LP+ad"))
    assert history(store) is None
    store.edit(store.plan(clipped.id).species[0], second_clip="AD")
    assert (history(store).repeats.tolist(), history(store).twice_at_large.tolist()) == ([0, 0, 2], [0, 0, 5])


def test_a_lift_that_arrives_late_is_read_into_the_days_after_it(store, survey):
    add_lift(store, survey, 2, *tags(1, 2))
    add_lift(store, survey, 3, *tags(2, 3))
    assert columns(store) == ([2, 1], [0, 1], [0, 2])
    add_lift(store, survey, 1, *tags(1, 3))
    assert columns(store) == ([2, 1, 0], [0, 1, 2], [0, 2, 3])


def test_reading_a_day_again_does_not_count_its_fish_again(store, survey):
    add_lift(store, survey, 1, *tags(1, 2))
    add_lift(store, survey, 2, *tags(1), *tags(2, fate="dead"))
    assert columns(store) == ([2, 0], [0, 2], [0, 2])
    add_lift(store, survey, 2, *tags(3), station="9")
    assert columns(store) == ([2, 1], [0, 2], [0, 2])
    analysis = analyse(store)
    assert analysis.tallies(analysis.season.species[0]).pooled.history.repeats.tolist() == [0, 0]
