from netlift.records import Species
from netlift.records.fish_list import look_up
from tests.support.records import add_lift, add_survey


def test_the_list_has_the_current_names():
    assert look_up("spottail shiner").scientific_name == "Hudsonius hudsonius"
    assert look_up("Florida bass").scientific_name == "Micropterus salmoides"
    assert look_up("Largemouth bass").scientific_name == "Micropterus nigricans"


def test_a_stored_survey_keeps_the_name_that_it_was_given(store):
    survey = add_survey(store)
    store.add(Species(survey=survey.id, code="Spottail shiner", scientific_name="Notropis hudsonius"))
    add_lift(store, survey, 1, {"species": "Spottail shiner"})
    assert [each.scientific_name for each in store.season(survey.id).species] == ["Notropis hudsonius"]
