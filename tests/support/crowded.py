"""A survey at the limits of what the screens must hold: 15 species, 40 marks, and long and accented names."""

from datetime import date

from netlift.records import Species
from netlift.store.planning import add_to_plan
from netlift_server.demo.simulation import add_simulated_season

NAME = "Lac à l'Île / Nord [b]réservoir[/b] de la Rivière-aux-Écorces"
MORE_SPECIES = (
    *("Omble de fontaine à gorge coupée", "Orangespotted sunfish", "Yellow perch", "Pumpkinseed", "Walleye"),
    *("Brown bullhead", "Bowfin", "Shorthead redhorse"),
)


def add_crowded_survey(store):
    survey = add_simulated_season(store, date.today())
    add_to_plan(store, [Species(survey=survey.id, code=name) for name in MORE_SPECIES])
    for species in store.plan(survey.id).species:  # with no protocols, as in a plain counting survey
        asks_nothing = dict.fromkeys(("count_only", "asks_sex", "asks_weight", "asks_tag"), False)
        store.edit(species, measuring="", measure_first=None, age_structure="", **asks_nothing)
    return store.edit(survey, name=NAME)


def every_screen(driver, survey_name):
    """Visits each screen and panel, and yields its name while it is in view."""
    steps = {
        "surveys": [],
        "new-survey": ["New survey"],
        "sync": ["back", "sync"],
        "pair": ["pair"],
        "files": ["back", "Write a hand-over file"],
        "day": ["back", "back", survey_name],
        "estimates": ["Estimates"],
        "setup": ["back", "Plan"],
        "protocol": ["species Walleye", "Length: By class", "Length: Not taken"],
        "order": ["back", "Order the keys"],
        "species": ["back", "add species"],
        "tally": ["back", "back", "station 6", "Rock bass", "unmarked", "unmarked", "Warmouth", "unmarked"],
        "marks": ["recapture"],
        "dead": ["mark P6", "dead"],
        "sizes": ["dead unmarked", "Bluegill", "unmarked 6 to <7", "unmarked 7+"],
        "keypad": ["keypad", "key 7", "key 2"],
        "question": ["key 0", "unmarked", "close"],
        "treatments": ["treatment"],
        "more": ["cancel", "More"],
        "entries": ["All entries of this lift"],
        "entry": ["#1"],
        "lift": ["back", "back", "undo", "lift"],
        "day-later": ["back", "back"],
    }
    for name, taps in steps.items():
        driver.tap(*taps)
        yield name
