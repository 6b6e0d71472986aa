"""An open lift in a survey with one mark, whose species have each kind of protocol."""

from datetime import UTC, datetime

from netlift.records import Mark, Species
from netlift.store.planning import add_to_plan
from tests.support.records import FIRST_DAY, add_lift, add_survey

TODAY = (datetime.now(UTC).date() - FIRST_DAY).days + 1
PROTOCOLS = {
    "Walleye": {"measuring": "exact", "asks_sex": True, "age_structure": "spine", "age_quota": 2},
    "Northern pike": {"measuring": "exact"},
    "Bluegill": {"measuring": "class", "first_class": 3, "length_unit": "in", "measure_first": 3},
    "Largemouth bass": {"measuring": "exact", "asks_weight": True, "asks_tag": True},
    "Rock bass": {},
    "Yellow perch": {"count_only": True, "measuring": "exact", "measure_first": 50},
    "White sucker": {"count_only": True},
}


def open_protocol_lift(tablet, protocols=PROTOCOLS, marks=("LV",), **survey_values):
    """Yesterday, 20 of each species were given LV, and a 15-inch bass the tag 4417."""
    store = tablet.store
    survey = add_survey(store, **survey_values)
    add_to_plan(store, [Species(survey=survey.id, code=name, **values) for name, values in protocols.items()])
    add_to_plan(store, [Mark(survey=survey.id, code=code) for code in marks])
    catches = [{"species": name, "count": 20, "mark_applied": "LV"} for name in protocols]
    if "Largemouth bass" in protocols:
        catches.append(
            {"species": "Largemouth bass", "tag": "4417", "mark_applied": "LV", "length": 15, "length_unit": "in"}
        )
    add_lift(store, survey, TODAY - 1, *catches)
    lift = add_lift(store, survey, TODAY, gear="fyke net")
    tablet.database.set_setting("open_lift", lift.id)
    return lift


def keys(digits):
    return [f"key {digit}" for digit in digits]
