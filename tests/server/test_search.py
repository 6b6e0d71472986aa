"""The search box, and the page of a tagged fish."""

from datetime import date

import pytest

from netlift.analysis.tagged_fish import Finding, read_tags
from netlift.records import Lift, Loss, Species
from netlift_server.moving import merge_surveys
from netlift_server.office.search import wording
from netlift_server.office.search.finding import HITS_SHOWN, search
from netlift_server.office.search.sightings import metres_between, sightings_of
from netlift_server.office.search.tagged_fish import Apart, fish_among
from tests.support.records import add_lift, add_survey, day
from tests.support.tagged import DECIMAL_TAG, HEX_TAG, add_capture, add_travelled_walleye, add_year


def found(store, query):
    return [(hit.kind, hit.name) for group in search(store, query) for hit in group.hits]


def fish_of(store, tag="A100"):
    return fish_among(sightings_of(store, tag))


def inches(length):
    return {"length": length, "length_unit": "in"}


def test_an_iso_tag_is_found_by_any_spelling_or_part_of_one(store):
    add_capture(store, add_year(store, 2026), day(1), HEX_TAG)
    for query in (DECIMAL_TAG, "989 001003856370", "989_001003856370", "3dd003bd5a1f2", f"tag {HEX_TAG}"):
        assert [(hit.name, hit.is_exact) for hit in search(store, query)[0].hits] == [(HEX_TAG, True)]
    for query in ("856370", "5A1F2", "f2"):
        assert [(hit.name, hit.is_exact) for hit in search(store, query)[0].hits] == [(HEX_TAG, False)]


def test_no_character_is_a_wildcard(store):
    add_lift(store, add_survey(store), 1, {"tag": "A_1"}, {"tag": "AB1"}, {"envelope": "5%"}, {"envelope": "É55"})
    assert found(store, "a_") == [("tag", "A_1")]
    assert found(store, "%") == [("envelope", "5%")]
    assert found(store, "é5") == [("envelope", "É55")]
    assert found(store, "'\"\\\0") == found(store, " ") == []


def test_what_is_void_is_not_found_and_is_labelled_on_the_tags_page(office):
    store = office.store
    kept, dropped = add_year(store, 2025), add_year(store, 2026, "Mud Lake")
    store.edit(add_capture(store, kept, day(1), envelope="A100"), void=True)
    store.edit(store.get(Lift, add_capture(store, kept, day(2), envelope="A100").lift), void=True)
    add_capture(store, dropped, day(3), station="A100", envelope="A100")
    store.edit(dropped, void=True)
    assert found(store, "A100") == found(store, "Mud") == []
    text = office.open("/tag", tag="A100").text
    assert "Every record of this tag is void" in text
    assert "Void, and left out (3)" in text


def test_a_capture_in_a_merged_survey_is_there_once(store):
    source, target = add_survey(store, "Boat two"), add_year(store, 2026)
    add_capture(store, source, day(1), envelope="A100")
    merge_surveys(store, source, target)
    assert [each.survey.id for each in sightings_of(store, "A100")] == [target.id]
    assert found(store, "A100") == [("tag", "A100"), ("envelope", "A100")]


def test_a_long_list_is_cut_short_but_keeps_its_exact_match(store):
    add_lift(store, add_survey(store), 1, *({"tag": f"{number}9"} for number in range(1, 50)), {"tag": "9"})
    (tags,) = search(store, "9")
    assert (tags.total, len(tags.hits), tags.hits[0].name) == (50, HITS_SHOWN, "9")


def test_a_single_exact_hit_opens_its_page_and_several_are_listed(office):
    add_travelled_walleye(office.store)
    assert "envelope E-77" in office.open("/").press("Search", q="e-77").text
    assert "Kept by an angler" in office.follow("History of tag").text
    lift = sightings_of(office.store, HEX_TAG)[0].lift
    assert "Kept by an angler" in office.open(f"/records/{lift.id}").follow("Tag history").text
    assert "Station Dam" in office.press("Search", q="station dam").text
    assert office.press("Search", q="long lake 2025").url.startswith("/surveys/")
    assert office.press("Search", q="long lake").url.startswith("/lake?")
    assert "3 surveys" in office.follow("See everything that matches").text
    add_capture(office.store, office.store.survey_named("Long Lake 2026"), day(1), "E-77")
    assert office.press("Search", q="E-77").text.count("Exact") == 2
    assert "Nothing was found" in office.press("Search", q="<b>").text
    assert "<b>" not in office.html
    assert office.open("/tag", tag="none").status == 404


def test_growth_days_and_distance_across_years_and_units(store):
    add_travelled_walleye(store)
    (fish,) = fish_of(store, HEX_TAG)
    # 381 mm is 15 in, and 500 g is 1.10 lb. A degree of latitude is 69.09 miles.
    assert [(line.event, line.length, line.days, line.growth, line.moved) for line in wording.lines(fish)] == [
        ("First caught", "15 in (381 mm)", "", "", ""),
        ("Recaptured", "17 in", "365", "+2 in", "1.38 mi from Dam"),
        (
            "Recaptured",
            "16.75 in",
            "10",
            "−0.25 in (shorter, but within measuring error); +0.9 lb since 2024-05-01",
            "Same station",
        ),
        ("Kept by an angler", "", "386", "", ""),
    ]
    assert "Growth in all: +1.75 in." in wording.summary(fish)


def test_a_degree_of_longitude_at_sixty_north_is_half_of_one_at_the_equator(store):
    survey = add_year(store, 2026)
    for code, longitude in (("1", 10), ("2", 11)):
        add_capture(store, survey, day(longitude), station=code)
        store.edit(store.plan(survey.id).find_station(code), latitude=60, longitude=longitude)
    assert metres_between(*sightings_of(store, "A100")) == pytest.approx(111_195 / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("first", "second", "apart", "finding", "words"),
    [
        ({}, {"species": "Pike"}, Apart.OTHER_SPECIES, Finding.OTHER_SPECIES, "another species (Walleye)"),
        (inches(20), inches(12), Apart.IMPOSSIBLE_LENGTH, Finding.IMPOSSIBLE_LENGTH, "cannot have become 12 in"),
        (inches(12), inches(20), Apart.IMPOSSIBLE_LENGTH, Finding.IMPOSSIBLE_LENGTH, "was 12 in"),
        ({"fate": "dead"}, {}, Apart.AFTER_ITS_DEATH, Finding.AFTER_ITS_DEATH, "recorded as dead"),
    ],
)
def test_the_page_parts_two_fish_where_the_estimates_do(store, first, second, apart, finding, words):
    survey = add_year(store, 2026)
    add_capture(store, survey, day(1), **first)
    add_capture(store, survey, day(5), **second)
    one, other = fish_of(store)
    assert (one.apart, other.apart, wording.lines(other)[0].growth) == (None, apart, "")
    assert words in wording.why_apart(other)
    assert [each.finding for each in read_tags(store.season(survey.id)).disagreements] == [finding]


def test_a_number_in_another_lake_or_an_unnamed_one_is_another_fish(store):
    surveys = [add_year(store, 2023), add_year(store, 2024, "Mud Lake"), add_year(store, 2025, "long lake")]
    for survey in [*surveys, add_survey(store, "Old sheets", year=2026)]:
        add_capture(store, survey, date(survey.year, 5, 1))
    years = [([each.year for each in fish.sightings], fish.apart) for fish in fish_of(store)]
    assert years == [([2023, 2025], None), ([2024], Apart.OTHER_LAKE), ([2026], Apart.LAKE_NOT_NAMED)]


@pytest.mark.parametrize(("count", "fish"), [(1, 2), (3, 1)])
def test_only_a_loss_of_one_fish_ends_its_history(store, count, fish):
    survey = add_year(store, 2026)
    store.add(Loss(survey=survey.id, day=day(2), species="Walleye", tag="A100", count=count))
    for number in (1, 3):
        add_capture(store, survey, day(number))
    assert len(fish_of(store)) == fish


def test_a_batch_tag_has_no_growth(store):
    add_lift(store, add_survey(store), 1, *({"tag": "A100", **inches(6 + number)} for number in range(5)))
    (batch,) = fish_of(store)
    assert "a batch" in wording.why_apart(batch)
    assert [line.growth for line in wording.lines(batch)] == [""] * 5


def test_growth_says_when_it_is_rough_unknown_or_impossible(store):
    numbered, dated, forked = add_year(store, 2024), add_year(store, 2025), add_year(store, 2026)
    store.add(Species(survey=forked.id, code="Walleye", measuring="exact", fork_length=True))
    add_capture(store, numbered, 3, length_class=1, **inches(14.5))
    add_capture(store, dated, date(2025, 5, 1), **inches(17))
    add_capture(store, forked, day(1), **inches(17))
    store.add(Loss(survey=forked.id, day=day(1), species="Walleye", tag="A100", **inches(30)))
    (fish,) = fish_of(store)
    assert [(line.days, line.growth) for line in wording.lines(fish)[1:]] == [
        ("Not known", "about +2.5 in (from a length class)"),
        ("365", "not known, as only one is a fork length"),
        ("0", "+13 in (impossible: check the length and the tag)"),
    ]
    assert "Growth in all" not in " ".join(wording.summary(fish))


def test_a_survey_is_found_by_its_words_in_any_order(store):
    survey = add_survey(store)
    store.edit(survey, name="Loon Lake 2025")
    assert found(store, "2025 loon") == [("survey", "Loon Lake 2025")]
    assert found(store, "loon 2026") == []
