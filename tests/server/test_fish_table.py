"""The Fish tab without a browser: finding fish, changing them together, undoing that, and ages."""

import re
from dataclasses import replace

import pytest

from netlift.records import Catch, Species
from netlift.records.fields import declared_fields
from netlift.records.fish_fields import SCALE_FIELDS
from netlift.store.audit import conflicts
from netlift_server.access import accounts
from netlift_server.office.fish import proposal
from netlift_server.office.fish.actions import actions_for
from netlift_server.office.fish.listing import listing_of
from tests.support.office import PASSWORD, Visitor
from tests.support.records import add_lift, add_survey, recaptures


@pytest.fixture
def survey(office):
    return add_survey(office.store)


def entries(office, survey):
    return office.store.every(Catch, survey.id)


def values(office, survey, name):
    return [getattr(catch, name) for catch in entries(office, survey)]


def preview(office, survey, action, ticked=None, query=None, **typed):
    """Of all that match the query, unless some are ticked."""
    chosen = {"entry": [catch.id for catch in ticked]} if ticked else {"all": "yes"}
    inputs = {f"{action}.{name}": text for name, text in typed.items()}
    return office.open(f"/surveys/{survey.id}/fish", **query or {}).press("Preview", action=action, **chosen, **inputs)


def change(office, survey, action, **typed):
    return preview(office, survey, action, **typed).press("Save the change")


def listed(office, survey, **query):
    listing = listing_of(office.store, office.store.season(survey.id), query)
    return [row.catch.note for row in listing.rows]


def test_filters_and_orders_compare_true_lengths(office, survey):
    sizes = {"a": (6, "in"), "b": (150, "mm"), "c": (16, "cm"), "d": (None, ""), "e": (5, "")}
    fish = [{"note": note, "length": length, "length_unit": unit} for note, (length, unit) in sizes.items()]
    first = add_lift(office.store, survey, 1, *fish, station="10")
    add_lift(office.store, survey, 3, {"note": "f", "species": "Perch", "tag": "3DD.003BD5A1F2"}, station="9")
    office.store.edit(entries(office, survey)[0], sex="F")  # which must not move it down the table
    for query, expected in [
        ({}, "abcdef"),
        ({"sort": "length"}, "ebacdf"),
        ({"sort": "length", "order": "descending"}, "cabedf"),
        ({"sort": "station"}, "fabcde"),
        ({"length": "5.9 to 6"}, "ab"),
        ({"length": "152.4-160 mm"}, "ac"),
        ({"length": ">6"}, "c"),
        ({"length": "<= 15 cm"}, "be"),
        ({"length": "blank"}, "df"),
        ({"day": "2026-05-02 to 2026-05-03"}, "f"),
        ({"day": "2026-05-01", "sex": "(blank)"}, "bcde"),
        ({"species": "perch"}, "f"),
        ({"tag": "989.001003856370"}, "f"),
        ({"lift": first.id}, "abcde"),
        ({"age": "3"}, ""),
    ]:
        assert "".join(listed(office, survey, **query)) == expected, query
    assert 'Length: "long" cannot be read' in office.open(f"/surveys/{survey.id}/fish", length="long").text
    assert "0 fish in 0 entries" in office.text


def test_a_counting_survey_has_few_columns_and_a_reader_no_way_to_change_it(office, survey):
    add_lift(office.store, survey, 1, 50, recaptures(3))
    accounts.add_account(office.store.database, "Reader", PASSWORD, "read-only")
    reader = Visitor(office.app).sign_in("Reader").open(f"/surveys/{survey.id}/fish")
    assert re.findall(r'id="sort-(\w+)"', reader.html) == ["day", "station", "species", "count", "recaptured"]
    assert 'type="checkbox"' not in reader.html
    assert "Ages" not in reader.text


def test_every_field_can_be_set_and_undone(office, survey):
    add_lift(office.store, survey, 1, {"length": 5.5, "length_unit": "in"})
    before = entries(office, survey)
    typed = {"species": "Walleye", "recaptured": "yes", "fate": "dead"}
    expected = {"species": "Walleye", "recaptured": True, "fate": "dead"}
    actions = actions_for(office.store.season(survey.id), void=False)
    assert declared_fields(Catch).keys() - actions.keys() == {
        "length_unit",
        "weight_unit",
        *SCALE_FIELDS,
    }  # it has no scales
    for name in declared_fields(Catch).keys() & actions.keys():
        change(office, survey, name, **{name: typed.get(name, "2")})
        assert values(office, survey, name)[0] in ([expected[name]] if name in expected else [2, "2"]), name
        office.press("Undo")
        assert entries(office, survey) == before, name
    assert [species.code for species in office.store.plan(survey.id).species] == ["Bluegill"]


def test_a_survey_with_scales_can_have_its_intercept_set(office, survey):
    add_lift(office.store, survey, 1, {"scale_radius": 60})
    assert {"scale_radius", "annulus_radii"} <= actions_for(office.store.season(survey.id), void=False).keys()
    change(office, survey, "scale_intercept", scale_intercept="20", intercept_unit="mm")
    assert [(each.scale_intercept, each.intercept_unit) for each in entries(office, survey)] == [(20, "mm")]


def test_a_wrong_unit_keeps_the_number_and_converting_keeps_the_length(office, survey):
    by_class = {"length": 15.5, "length_class": 1, "length_unit": "in"}
    add_lift(office.store, survey, 1, {"length": 15, "length_unit": "in"}, by_class, 9)
    change(office, survey, "length_was_in", length_unit="cm")
    assert values(office, survey, "length") == [15, 15.5, None]
    assert values(office, survey, "length_unit") == ["cm", "cm", ""]
    change(office, survey, "convert_length", length_unit="mm")
    assert values(office, survey, "length") == [150, 155, None]
    assert values(office, survey, "class_start") == [None, 150, None]
    assert "2 lengths would be hard to believe" in preview(office, survey, "length_was_in", length_unit="in").text
    assert "Choose from the list" in preview(office, survey, "convert_length").text


def test_the_preview_gives_the_estimates_that_saving_gives(office, survey):
    office.store.edit(survey, method="schnabel")
    add_lift(office.store, survey, 1, 100, 20)
    add_lift(office.store, survey, 2, 40, recaptures(10))
    preview(office, survey, "void", [entries(office, survey)[1]])
    # Schnabel: 50 caught × 120 marked ÷ 10 recaptures, and then with 100 marked.
    assert "Bluegill Fish recorded 170 150" in office.text
    assert re.search(r"Bluegill Estimate 600 \(.*?\), \w+ 500 \(", office.text)
    assert "150 fish in 3 entries" in office.press("Save the change").text
    change(office, survey, "restore", query={"void": "yes"})
    assert office.store.season(survey.id).fish == 170


def test_the_rules_of_an_entrys_own_form_apply_and_are_previewed(office, survey):
    add_lift(office.store, survey, 1, {"mark_applied": "LP"})
    preview(office, survey, "mark", mark="AD")
    assert "Recapture: no → yes; Mark seen: (blank) → AD; Mark applied: LP → (blank)" in office.text.replace(" ;", ";")
    assert 'Is "Blugill" Bluegill?' in preview(office, survey, "species", species="Blugill").text


def test_fish_move_to_another_lift(office, survey):
    first, second = add_lift(office.store, survey, 1, 5, 6), add_lift(office.store, survey, 2)
    change(office, survey, "move", query={"count": "6"}, lift=second.id)
    assert values(office, survey, "lift") == [first.id, second.id]
    assert "Choose from the list" in preview(office, survey, "move", lift="elsewhere").text


def test_a_change_that_some_fish_cannot_take_is_refused_whole(office, survey, monkeypatch):
    add_lift(office.store, survey, 1, 1, {"tag": "A17"}, {"size_group": "4-6"})
    head = office.store.log.head()
    preview(office, survey, "count", count="3")
    assert "Station 1, 2026-05-01, entry 2 (Bluegill, unmarked, tag A17): A tag number belongs to one" in office.text
    assert "Save the change" not in office.text
    assert "entry 3 (Bluegill, 4-6" in preview(office, survey, "convert_length", length_unit="mm").text
    monkeypatch.setattr(proposal, "MOST_ENTRIES", 2)
    assert "Filter by a range of dates" in preview(office, survey, "void").text
    assert office.store.log.head() == head


def test_nothing_is_saved_if_the_fish_changed_after_the_preview(office, survey):
    add_lift(office.store, survey, 1, 1, 2)
    preview(office, survey, "sex", sex="F")
    office.store.edit(entries(office, survey)[0], count=7)
    assert "The fish changed after that preview" in office.press("Save the change").text
    add_lift(office.store, survey, 2, 3)
    assert "Change 12 fish in 3 entries?" in office.press("Save the change").text
    assert values(office, survey, "sex") == ["", "", ""]
    office.press("Save the change")
    assert values(office, survey, "sex") == ["F", "F", "F"]
    assert conflicts(office.store, survey.id) == []


def test_a_form_posted_twice_saves_once(office, survey):
    add_lift(office.store, survey, 1, {"weight": 2, "weight_unit": "lb"})
    shown = preview(office, survey, "convert_weight", weight_unit="oz").html
    office.press("Save the change")
    head, office.html = office.store.log.head(), shown
    assert "Saved. Weight: 2 lb → 32 oz" in office.press("Save the change").text
    assert office.store.log.head() == head


def test_an_undo_leaves_and_names_what_somebody_changed_since(office, survey):
    add_lift(office.store, survey, 1, *({"length": length, "length_unit": "in"} for length in (150, 160, 170)))
    change(office, survey, "length_was_in", length_unit="mm")
    _, second, third = entries(office, survey)
    office.store.edit(second, length=165)
    office.store.edit(third, sex="M")
    office.press("Undo")
    assert [(each.length, each.length_unit) for each in entries(office, survey)] == [
        (150, "in"),
        (165, "mm"),
        (170, "in"),
    ]
    assert values(office, survey, "sex") == ["", "", "M"]
    assert "1 left as it is" in office.text
    assert "Bluegill, 165 mm, unmarked . Someone else has changed it since." in office.text


def test_changes_are_undone_one_after_another(office, survey):
    add_lift(office.store, survey, 1, {"age": 2, "age_source": "an-import"})
    (before,) = entries(office, survey)
    change(office, survey, "age", age="3")
    assert entries(office, survey) == [replace(before, age=3, age_source="")]
    change(office, survey, "age", age="4")
    office.press("Undo").press("Undo this")
    assert entries(office, survey) == [before]


def test_a_species_joins_the_plan_again_after_an_undo(office, survey):
    add_lift(office.store, survey, 1, 4)
    change(office, survey, "species", species="Walleye").press("Undo")
    change(office, survey, "species", species="Walleye")
    assert [each.void for each in office.store.every(Species, survey.id)] == [False, False]


def test_an_age_never_replaces_a_colleagues_unseen(office, survey):
    add_lift(office.store, survey, 1, *({"envelope": str(number)} for number in range(4)))
    first, second, third, fourth = entries(office, survey)
    office.open(f"/surveys/{survey.id}/ages")
    office.store.edit(first, age=6)
    office.store.edit(third, age=8)
    office.store.edit(fourth, void=True)
    office.press("Save the ages", **{f"age.{first.id}": "5", f"age.{second.id}": "2", f"age.{fourth.id}": "7"})
    assert "Meanwhile somebody entered 6" in office.text
    assert "You typed 7 for Bluegill, unmarked, envelope 3" in office.text
    assert values(office, survey, "age") == [6, None, 8, None]
    office.press("Save the ages")
    assert values(office, survey, "age") == [5, 2, 8, None]


def test_tags_and_envelopes_are_filtered_by_a_range_or_a_list(office, survey):
    codes = {"a": "A9", "b": "A010", "c": "A12", "d": "A120", "e": "B10", "f": "26-104", "g": "26-110"}
    add_lift(office.store, survey, 1, *({"note": note, "tag": code, "envelope": code} for note, code in codes.items()))
    for typed, expected in [
        ("A9 to A12", "abc"),
        ("a9-12", "abc"),
        ("A12", "cd"),
        ("A12, b10,", "ce"),
        ("A9 to A10, B10", "abe"),
        ("26-104", "f"),
        ("26-100 to 26-110", "fg"),
        (",", ""),
    ]:
        for column in ("tag", "envelope"):
            assert "".join(listed(office, survey, **{column: typed})) == expected, (column, typed)


def test_a_preview_questions_a_new_species_like_a_known_one(office, survey):
    add_lift(office.store, survey, 1, 3, {"species": "Northern Pike"})
    bluegill = entries(office, survey)[:1]
    assert "Did you mean Northern Pike?" in preview(office, survey, "species", bluegill, species="pike").text
    assert "Did you mean" not in preview(office, survey, "species", bluegill, species="Walleye").text


def test_a_preview_says_when_a_tag_would_be_on_two_species(office, survey):
    add_lift(office.store, survey, 1, {"tag": "A1"}, {"tag": "A2"})
    add_lift(office.store, survey, 2, {"tag": "A1"})
    first_day = entries(office, survey)[:2]
    assert (
        "1 tag would be on more than one species: A1."
        in preview(office, survey, "species", first_day, species="Walleye").text
    )
    assert "more than one species" not in preview(office, survey, "species", species="Walleye").text


def test_an_age_far_above_the_others_of_its_species_is_questioned(office, survey):
    bluegill = [{"envelope": f"B{number}", "age": age} for number, age in enumerate([0, 3, 4, 4, 9, 44, 55])]
    sturgeon = [{"envelope": f"S{age}", "age": age, "species": "Lake Sturgeon"} for age in (2, 30, 41, 70)]
    add_lift(office.store, survey, 1, *bluegill, *sturgeon)
    office.open(f"/surveys/{survey.id}/ages")
    assert "second look: B5 (Bluegill, 44), B6 (Bluegill, 55)." in office.text
