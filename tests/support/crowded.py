"""A survey at the limits of what the screens must hold: 15 species, 40 marks, and long and accented names."""

import math
from datetime import date, timedelta

from netlift.records import Catch, Lift, Mark, NetSet, Outline, Species, Station, Survey
from netlift.records.outline import Position
from netlift.store.outlines import save_outline
from netlift.store.planning import add_to_plan
from netlift_server.demo.simulation import add_simulated_season

NAME = "Lac à l'Île / Nord [b]réservoir[/b] de la Rivière-aux-Écorces"
MORE_SPECIES = (
    *("Omble de fontaine à gorge coupée", "Orangespotted sunfish", "Yellow perch", "Pumpkinseed", "Walleye"),
    *("Brown bullhead", "Bowfin", "Shorthead redhorse"),
)
CENSUS, REMOVAL, MAPPED = "Mud Lake panfish", "Mill Pond removal", "Island Lake"


def add_crowded_survey(store):
    _add_measuring_surveys(store)
    add_mapped_survey(store, shore_points=200)
    survey = add_simulated_season(store, date.today())
    add_to_plan(store, [Species(survey=survey.id, code=name) for name in MORE_SPECIES])
    for species in store.plan(survey.id).species:  # with no protocols, as in a plain counting survey
        asks_nothing = dict.fromkeys(("count_only", "asks_sex", "asks_weight", "asks_tag"), False)
        store.edit(species, measuring="", measure_first=None, age_structure="", **asks_nothing)
    return store.edit(survey, name=NAME)


def _add_measuring_surveys(store):
    """For what the crowded survey cannot show. The removal's catches halve exactly, which draws a warning."""
    census = store.add_survey(Survey(name=CENSUS))
    by_class = {"survey": census.id, "measuring": "class", "length_unit": "in", "age_structure": "scale"}
    plan = [
        Station(survey=census.id, code="1"),
        Mark(survey=census.id, code="LP"),
        Species(code="Bluegill", measure_first=2, age_quota=5, **by_class),
        Species(code="Pumpkinseed", age_quota=5, **by_class),
        Species(code="Yellow perch", asks_sex=True, age_quota=5, **by_class),
        Species(survey=census.id, code="Bowfin", measuring="exact"),
        Species(survey=census.id, code="Painted turtle", count_only=True),
    ]
    add_to_plan(store, plan)

    removal = store.add_survey(Survey(name=REMOVAL, design="removal"))
    plan = [
        Station(survey=removal.id, code="1"),
        Species(survey=removal.id, code="Rusty crayfish"),
        Species(survey=removal.id, code="Common carp", measuring="exact", measure_first=25),
    ]
    add_to_plan(store, plan)
    for days_ago, count in ((3, 80), (2, 40), (1, 20)):
        lift = store.add(Lift(survey=removal.id, day=date.today() - timedelta(days_ago), station="1"))
        store.add(Catch(survey=removal.id, lift=lift.id, species="Rusty crayfish", count=count, fate="removed"))


def around_the_lake(turns, share=1.0):
    """On an invented shore about 3 km across, or a share of the way to it from the middle."""
    angle = 2 * math.pi * turns
    reach = share * (1 + 0.25 * math.cos(2 * angle) + 0.1 * math.sin(5 * angle))
    return Position(-84.5 + 0.016 * reach * math.cos(angle), 45 + 0.008 * reach * math.sin(angle))


def add_mapped_survey(store, shore_points):
    """A lake with an island, 40 stations and a release point. Nets 1, 2 and 3 are too close for their pins."""
    release = around_the_lake(0, 0.45)
    survey = store.add_survey(
        Survey(name=MAPPED, lake=MAPPED, release_latitude=release.latitude, release_longitude=release.longitude)
    )
    shore = tuple(around_the_lake(step / shore_points) for step in range(shore_points))
    island = tuple(around_the_lake(step / 40, 0.2) for step in range(40))
    save_outline(store, MAPPED, Outline(basins=((shore, island),), hectares=350))
    stations = [
        Station(survey=survey.id, code=str(number), **around_the_lake(number / 40, 0.88)._asdict())
        for number in range(1, 41)
    ]
    add_to_plan(store, [*stations, Species(survey=survey.id, code="Bluegill")])
    today, yesterday = date.today(), date.today() - timedelta(1)
    for code in ("1", "2", "3", "12", "18", "24"):
        store.add(NetSet(survey=survey.id, day=yesterday, station=code))
    store.add(Lift(survey=survey.id, day=today, station="24"))
    store.add(NetSet(survey=survey.id, day=today, station="30"))
    store.add(NetSet(survey=survey.id, day=today, station="35", planned=True))
    return survey


def every_screen(driver, survey_name):
    """Visits each screen and panel, and yields its name while it is in view."""
    steps = {
        "surveys": [],
        "new-survey": ["New survey"],
        "sync": ["back", "sync"],
        "pair": ["pair"],
        "files": ["back", "Write a hand-over file"],
        "day-map": ["back", "back", MAPPED],
        "map": ["Map"],
        "day-warning": ["back", "back", REMOVAL],
        "removal": ["station 1", "Rusty crayfish", "removed", "removed"],
        "removal-keypad": ["Common carp", "key 2", "key 1", "key 5", "removed"],
        "classes": ["back", "back", CENSUS, "station 1", "Bluegill", "class 5"],
        "count-the-rest": ["class 6", "class 6"],
        "classes-and-sex": ["Yellow perch", "female", "class 8"],
        "wrong-species": ["More", "Wrong species: move the last fish"],
        "which-species": ["last 2"],
        "finish": ["Cancel", "back", "finish"],
        "day-quotas": ["Leave it fishing"],
        "day": ["back", survey_name],
        "set-a-net": ["Set a net"],
        "records": ["back", "Records"],
        "estimates": ["Estimates"],
        "setup": ["back", "Plan"],
        "position": ["position"],
        "devices": ["back", "devices"],
        "add-a-device": ["add device"],
        "protocol": ["Cancel", "back", "species Walleye", "Length: By class", "Length: Not taken"],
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
        "lift": ["back", "back", "undo", "title", "lift"],
        "day-later": ["back", "back"],
    }
    if min(driver.screen.size) >= 560:  # only a phone has the map on a screen of its own
        del steps["map"]
        steps["day-warning"] = ["back", REMOVAL]
    for name, taps in steps.items():
        driver.tap(*taps)
        yield name
