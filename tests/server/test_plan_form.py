"""Changing every protocol and gear in one save."""

import pytest

from netlift.records import Gear, Species
from netlift.store.audit import conflicts
from netlift.store.planning import correct
from netlift_server.access import accounts
from tests.support.office import PASSWORD, Visitor
from tests.support.records import add_survey


@pytest.fixture
def survey(office):
    survey = add_survey(office.store, gears=("Fyke net",))
    office.store.add(Species(survey=survey.id, code="Bluegill", asks_sex=True, min_size=75, length_unit="mm"))
    office.store.add(Species(survey=survey.id, code="Walleye", age_structure="spine", age_quota=10))
    office.open(f"/surveys/{survey.id}/plan").follow("Change protocols and gear")
    return survey


def species(office, survey, code):
    return office.store.plan(survey.id).find_species(code)


def typed(record, **texts):
    return {f"{record.id}-{name}": text for name, text in texts.items()}


def test_one_save_changes_species_and_gears_and_a_second_changes_nothing(office, survey):
    bluegill, walleye = office.store.plan(survey.id).species
    changes = typed(bluegill, measuring="class", length_class="5", age_structure="scale", age_quota="8", asks_sex=None)
    changes |= typed(walleye, age_quota="12") | typed(Gear(survey=survey.id, code="Fyke net"), gives_no_marks="yes")
    changes |= {"new_gear-code": "Seine", "new_gear-effort_unit": "haul"}
    form, url = office.html, office.url
    assert "Saved: Bluegill, Walleye, Fyke net, Seine." in office.press("Save", **changes).text
    for words in (
        "total length by 5 mm class · scales, 8 a class",
        "minimum 75 mm",
        "spine, 12 a class",
        "Seine hauls",
    ):
        assert words in office.text
    assert "Fyke net net-nights, gives no marks" in office.text

    head, office.html, office.url = office.store.log.head(), form, url
    assert "Nothing was changed" in office.press("Save", **changes).text
    assert office.store.log.head() == head


def test_faults_are_all_named_and_nothing_is_saved_or_lost(office, survey):
    bluegill, walleye = office.store.plan(survey.id).species
    head = office.store.log.head()
    changes = typed(bluegill, asks_tag="yes", measure_first="many") | typed(walleye, age_quota="0")
    office.press("Save", **changes, **{"new_gear-code": "fyke net", "new_gear-effort_unit": "hour"})
    assert (office.status, office.store.log.head(), office.html.count('aria-invalid="true"')) == (400, head, 3)
    assert 'Bluegill: Fish measured in a lift must be a number (it is "many")' in office.text
    mended = typed(bluegill, measure_first="") | typed(walleye, age_quota="1")
    office.press("Save", **mended, **{"new_gear-code": "Boom shocker"})
    assert species(office, survey, "Bluegill").asks_tag
    assert office.store.plan(survey.id).effort_unit("Boom shocker") == "hour"


def test_a_colleagues_edit_stands_until_it_has_been_seen(office, survey):
    walleye = office.store.edit(species(office, survey, "Walleye"), age_quota=20, asks_weight=True)
    office.press("Save", **typed(walleye, age_quota="5"))
    assert 'Walleye, fish aged in each length class: it is now "20", and you gave "5".' in office.text
    assert (office.status, species(office, survey, "Walleye")) == (409, walleye)
    office.press("Save")
    saved = species(office, survey, "Walleye")
    assert (saved.age_quota, saved.asks_weight, conflicts(office.store, survey.id)) == (5, True, [])


def test_a_rename_or_a_change_of_unit_meanwhile_is_said(office, survey):
    bluegill, walleye = office.store.plan(survey.id).species
    correct(office.store, walleye, code="Pickerel")
    office.store.edit(bluegill, length_unit="cm", min_size=7.5)
    office.press("Save", **typed(walleye, age_quota="5"), **typed(bluegill, length_class="10"))
    assert "Walleye was renamed or voided" in office.text
    assert "you gave 10 when it was in another unit" in office.text
    assert species(office, survey, "Bluegill").length_class is None


def test_a_void_gear_comes_back_with_the_settings_that_were_shown(office, survey):
    fyke = office.store.add(Gear(survey=survey.id, code="Fyke net", effort_unit="hour", void=True))
    office.press("Save", **typed(fyke, gives_no_marks="yes"))
    assert office.store.plan(survey.id).gears == (Gear(survey=survey.id, code="Fyke net", gives_no_marks=True),)


def test_a_reader_gets_no_form_and_a_broken_form_is_refused(office, survey):
    accounts.add_account(office.store.database, "Reader", PASSWORD, "read-only")
    text = Visitor(office.app).sign_in("Reader").open(office.url).text
    assert ("spine, 10 a class" in text, "Save" in text, "Change protocols" in text) == (True, False, False)
    assert "not whole" in office.press("Save", shown='{"a": 1}').text
