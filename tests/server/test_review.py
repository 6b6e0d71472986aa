"""The review page: what it lists, how it groups, and the way back to it."""

import pytest

from netlift.records import AgedSample, Catch
from netlift.records.codes import derived_id
from netlift_server.review import accept, entries_of_group, review_items
from tests.support.records import add_lift, add_survey, recaptures
from tests.support.walleyes import walleye, walleyes


@pytest.mark.parametrize(("button", "typed"), [("Save", {"length": "18"}), ("Void this entry", {})])
def test_a_fix_returns_to_the_list(office, button, typed):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, {"species": "Walleye", "length": 180, "length_unit": "in"})
    office.open(f"/surveys/{survey.id}/review").follow("Open").press(button, **typed)
    assert office.url == f"/surveys/{survey.id}/review"
    assert "very long" not in office.text


def listed(office, survey):
    return review_items(office.store, office.store.season(survey.id))


def texts(office, survey):
    return [(item.topic, item.text) for item in listed(office, survey)]


def test_an_odd_weight_is_listed_plotted_and_stays_accepted_as_more_fish_come(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, *walleyes(), walleye(10.5, 850))
    office.open(f"/surveys/{survey.id}/review")
    assert "850 lb is very heavy for Walleye of 10.5 in. By the other fish, that length weighs about 0.4" in office.text
    assert 'data-words="To review: 10.5 in, 850 lb. Station 1, 2026-05-01"' in office.html
    office.press("Accept as it is")
    assert "length and weight" not in office.text
    add_lift(office.store, survey, 2, *(each | {"weight": each["weight"] * 1.2} for each in walleyes()))
    assert listed(office, survey) == []
    office.store.edit(office.store.every(Catch, survey.id)[30], weight=85)
    assert [item.topic for item in listed(office, survey)] == ["Odd weight"]


def test_weights_are_grouped_by_the_slip_that_explains_them(office):
    survey = add_survey(office.store)
    in_grams = [each | {"weight": round(each["weight"] * 453.6)} for each in walleyes(5)]
    add_lift(office.store, survey, 1, *walleyes(), *in_grams, walleye(12, 25.6, count=40))
    office.store.add(AgedSample(survey=survey.id, age=3, **walleye(20, 30)))
    aged, group, batch = (text for _, text in texts(office, survey))
    assert aged.startswith("Aged sample: 30 lb is very heavy")
    assert aged.endswith("if the weight were divided by 10.")
    assert group == "5 weights of Walleye, entered in lb, are very heavy. Each would fit if the weight were in g."
    assert batch.endswith("if the weight were that of all its fish together.")


def test_a_weight_is_listed_once_its_odd_length_is_accepted(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, walleye(50, 0.5))
    assert [item.topic for item in listed(office, survey)] == ["Odd length"]
    office.open(f"/surveys/{survey.id}/review").press("Accept as it is")
    assert [item.topic for item in listed(office, survey)] == ["Odd weight"]


def test_a_group_is_accepted_together_but_never_unseen(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, *(walleye(300 + n, None) for n in range(130)))
    office.open(f"/surveys/{survey.id}/review")
    assert "130 lengths on 2026-05-01, entered in inches, look like mm." in office.text
    assert "These are the first 30" in office.text
    assert "429 in is very long" in office.follow("See all 130").follow("Next").text
    add_lift(office.store, survey, 2, walleye(500, None))
    assert "Nothing was accepted" in office.press("Accept all 130").text
    assert "Accepted 131 as they are" in office.press("Accept all 131").text
    add_lift(office.store, survey, 3, walleye(501, None))
    assert texts(office, survey) == [("Odd length", "Station 1, 2026-05-03: 501 in is very long for Walleye.")]


def in_cm(fish):
    return [each | {"length": round(each["length"] * 2.54, 1)} for each in fish]


def to_correct(office, survey, item):
    return entries_of_group(office.store, office.store.season(survey.id), item.group_id)


@pytest.mark.parametrize("is_weighed", [True, False])
def test_a_day_in_the_wrong_unit_is_one_item_that_holds_even_its_believable_fish(office, is_weighed):
    survey = add_survey(office.store)
    fish = [each | {"tag": f"W{n}"} for n, each in enumerate(walleyes())]
    fish += [{"length": inches, "length_unit": "in"} for inches in (4, 5, 5.5, 6)]
    if not is_weighed:
        fish = [each | {"weight": None} for each in fish]
    again = [each | {"recaptured": True} for each in fish]
    add_lift(office.store, survey, 1, *fish)
    wrong = add_lift(office.store, survey, 2, *in_cm(again))
    add_lift(office.store, survey, 2, *walleyes(5), station="2")
    add_lift(office.store, survey, 3, *again)
    [item] = listed(office, survey)
    assert item.text == "34 lengths on 2026-05-02, entered in inches, look like cm."
    assert to_correct(office, survey, item) == {entry.id for entry in office.store.entries(wrong.id)}
    office.open(f"/surveys/{survey.id}/review").press("Accept all 34")
    assert "Tag" in [item.topic for item in listed(office, survey)]


def test_a_few_lengths_in_the_wrong_unit_cast_no_doubt_on_the_rest_of_their_lift(office):
    survey, fish = add_survey(office.store), [each | {"weight": None} for each in walleyes()]
    add_lift(office.store, survey, 1, *fish)
    add_lift(office.store, survey, 2, *fish, *in_cm(fish[-3:]))
    [item] = listed(office, survey)
    assert item.text.startswith("3 lengths of Walleye, entered in inches, are very long.")


@pytest.mark.parametrize("is_tagged", [True, False])
def test_a_lift_whose_fish_are_all_there_twice_is_one_item_that_holds_the_copies(office, is_tagged):
    survey = add_survey(office.store)
    fish = [each | {"tag": f"W{n}" if is_tagged else ""} for n, each in enumerate(walleyes(5))]
    lift = add_lift(office.store, survey, 1, *fish, *fish)
    add_lift(office.store, survey, 2, *walleyes(5), *walleyes(4))
    add_lift(office.store, survey, 3, 1, 1, 2, 2, 3, 3, 4, 4)
    [item] = listed(office, survey)
    assert item.text.startswith("Station 1, 2026-05-01: every entry is there twice. Void the 5 copies.")
    assert ("count twice" in item.text) != is_tagged
    assert to_correct(office, survey, item) == {entry.id for entry in office.store.entries(lift.id)[5:]}


def test_what_was_accepted_by_mistake_can_be_listed_again(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, *(walleye(300 + n, None) for n in range(3)))
    before = texts(office, survey)
    assert "Accepted earlier" not in office.open(f"/surveys/{survey.id}/review").text
    assert "Accepted earlier (1)" in office.press("Accept all 3").text
    assert listed(office, survey) == []
    office.press("List it again")
    assert texts(office, survey) == before


def test_every_copy_of_a_lift_is_listed_however_many(office):
    survey = add_survey(office.store)
    lifts = {add_lift(office.store, survey, 1, 5).id for _ in range(13)}
    [group] = listed(office, survey)
    assert len(lifts - {member.record for member in group.members}) == 1


def test_items_accepted_under_their_earlier_wording_stay_accepted(office):
    store, survey = office.store, add_survey(office.store)
    first = add_lift(store, survey, 1, *({"tag": f"B{n}"} for n in range(30)), walleye(180, None, tag="W1"))
    second = add_lift(store, survey, 2, *({"tag": f"B{n}"} for n in range(30)), recaptures(1, tag="X9"))
    as_new = "was entered as a new fish, but its tag was released on an earlier day. It counts as a recapture"
    unknown = "was entered as a recapture, but its tag was not released in this survey. It counts as a new fish"
    entries = store.entries(second.id)
    keys = [
        derived_id(
            "Odd length", store.entries(first.id)[-1].id, "Station 1, 2026-05-01: 180 in is very long for Walleye."
        ),
        derived_id("Tag", entries[0].id, f"30 entries are like this one. Bluegill B0, on 2026-05-02, {as_new}."),
        derived_id("Tag", entries[-1].id, f"Bluegill X9, on 2026-05-02, {unknown}."),
    ]
    assert len(listed(office, survey)) == 3
    accept(store, survey.id, keys)
    assert listed(office, survey) == []


def add_last_year(store, *catches, lake="Long Lake"):
    survey = add_survey(store, f"{lake} 2025", lake=lake, year=2025)
    return add_lift(store, survey, -364, *catches)


def test_a_tag_on_two_species_in_one_survey_or_across_years(office):
    survey = add_survey(office.store, lake="Long Lake")
    add_lift(office.store, survey, 1, walleye(15, None, tag="1"), {"tag": "1"}, {"tag": "2"}, {"tag": "3"})
    add_last_year(office.store, walleye(15, None, tag="3"), lake="Round Lake")
    within = "Bluegill 1, on 2026-05-01, has a tag that is on Walleye too. They count as two fish."
    assert texts(office, survey) == [("Tag on two species", within)]
    add_last_year(office.store, walleye(15, None, tag="2"), walleye(15, None, tag="3", fate="dead"))
    across = 'Bluegill 2, on 2026-05-01, has a tag that was on Walleye in "Long Lake 2025".'
    assert texts(office, survey) == [("Tag on two species", across), ("Tag on two species", within)]


def test_a_tag_never_issued_with_the_fish_that_it_may_be(office):
    store, survey = office.store, add_survey(office.store, lake="Long Lake")
    earlier = add_last_year(store, walleye(14, None, tag="3DD.003BD5A1F2"), walleye(14, None, tag="4721"))
    wrong_size, wrong_species = walleye(25, None, tag="4172"), {"tag": "4128"}
    add_lift(store, survey, 1, walleye(15, None, tag="4217"), wrong_size, wrong_species)
    add_lift(store, survey, 2, *(walleye(15, None, tag=tag, recaptured=True) for tag in ("4127", "989001003856370")))
    assert [(item.topic, item.tagged.tag) for item in listed(office, survey)] == [("Tag never issued", "4127")]
    office.open(f"/surveys/{survey.id}/review")
    assert "It may be a slip for 4217 (15 in on 2026-05-01). History of 4127" in office.text

    add_lift(store, survey, 3, walleye(15, None, tag="989001003856730", recaptured=True))
    assert "a slip for 989001003856370 (15 in on 2026-05-02)." in office.open(office.url).text
    store.edit(earlier, void=True)
    assert listed(office, survey)[0].text.startswith("3 entries of Walleye are alike")


@pytest.mark.parametrize(
    ("tags", "strays"),
    [
        (["40122"], ["40122"]),
        (["Y4031"], ["Y4031"]),
        (["4090", "7001", "7002"], []),  # tags were skipped, and another bag was opened
        (["985121012345678", "985121099999999"], []),
        ([str(10_000 * n) for n in range(1, 9)], []),  # too many to be slips
    ],
)
def test_a_new_tag_far_outside_the_series(office, tags, strays):
    survey = add_survey(office.store)
    series = [{"tag": str(4000 + n)} for n in range(30)]
    add_lift(office.store, survey, 1, *series, *({"tag": tag} for tag in tags), {"species": "Muskellunge", "tag": "88"})
    assert [item.tagged.tag for item in listed(office, survey)] == strays
