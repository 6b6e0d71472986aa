from netlift.records import Species, Survey
from netlift.store.planning import copy_survey
from tests.support.records import add_survey, day


def test_a_copy_keeps_size_groups_but_not_the_last_seasons_choice_of_days_stations_and_homing(store):
    survey = add_survey(store)
    sizes = {"code": "Bluegill", "min_size": 3, "size_groups": (6,), "length_unit": "in"}
    store.add(
        Species(survey=survey.id, **sizes, first_day=day(2), last_day=day(9), stations=("1",), homing_corrected=True)
    )
    copy = copy_survey(store, survey.id, Survey(name="Long Lake 2027"))
    assert store.plan(copy.id).species == (Species(survey=copy.id, **sizes),)
