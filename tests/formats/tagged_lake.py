"""A survey with the kinds and fields that release 1 did not have, and the office's corrections to it."""

from netlift.records import (
    AgedSample,
    Gear,
    Harvest,
    Import,
    Mark,
    NetSet,
    Outline,
    Remarks,
    SheetWarning,
    Species,
    Station,
)
from netlift.records.fishery import AFTER_NETTING
from netlift.sheets.imports.undoing import undo_import
from netlift.store.outlines import save_outline
from netlift.store.planning import add_to_plan
from netlift_server.moving import merge_surveys
from tests.support.papers import PLUMMERS
from tests.support.records import add_lift, add_survey, day, load, recaptures

ESTIMATE = 50 * 100 / 11  # ΣCM / (ΣR + 1), once the second day has been merged in

_SURVEY = {
    "lake": "Tagged Lake",
    "year": 2026,
    "preset": "tagging",
    "recapture_run_unmarked": True,
    "asks_depth": True,
    "asks_secchi": True,
    "asks_oxygen": True,
    "longest_set": 2,
    "release_latitude": 42.341,
    "release_longitude": -84.111,
}
_PROTOCOL = {
    "measuring": "class",
    "length_class": 0.5,
    "first_class": 3,
    "fork_length": True,
    "measure_first": 30,
    "asks_sex": True,
    "asks_maturity": True,
    "asks_weight": True,
    "asks_tag": True,
    "age_structure": "scale",
    "age_quota": 10,
    "mark_given": "LV",
    "second_clip": "AD",
    "sizes_pooled": True,
}
_SCALE = {"age": 2, "scale_radius": 70, "annulus_radii": (21, 48), "scale_intercept": 0.8, "intercept_unit": "in"}
_FISH = {"tag": "3DD.003C0A1B2C", "length": 6.25, "length_class": 0.5, "maturity": "ripe", "envelope": "KQT-1"}
_WATER = {"depth": 6, "secchi_depth": 9, "depth_unit": "ft", "oxygen": 8.5}
_SET = {"nets": 2, "latitude": 42.342, "longitude": -84.112, "net_number": 1, "planned_nights": 2, "boat": "North"}
_SHORE = [(-84.12, 42.34), (-84.11, 42.34), (-84.11, 42.35)]


def record(store):
    """The second day goes into a survey of the wrong name."""
    survey = add_survey(store, "Tagged Lake", **_SURVEY)
    ours = {"survey": survey.id}
    add_to_plan(
        store,
        [
            Species(**ours, code="Bluegill", **_PROTOCOL),
            Species(**ours, code="Painted turtle", count_only=True),
            Station(**ours, code="1", drawn_from="a 100 m grid, seed 7"),
            Gear(**ours, code="boom shocker", effort_unit="hour", gives_no_marks=True),
            Mark(**ours, code="LV"),
            Mark(**ours, code="AD"),
        ],
    )
    save_outline(store, survey.lake, Outline(survey=survey.id, basins=[[_SHORE]], hectares=46, file_name="shore.kml"))
    add_lift(store, survey, 1, 99, _FISH | _SCALE, **_WATER)
    store.add_all(
        [
            NetSet(**ours, day=day(0), station="1", pulled_on=day(2), **_SET),
            NetSet(**ours, day=day(3), station="1", planned=True, replaced=True),
            AgedSample(**ours, species="Bluegill", **_SCALE),
            Harvest(**ours, species="Bluegill", number=40, timing=AFTER_NETTING),
            SheetWarning(**ours, source="an-import", text="In fish.csv: a column was not used.", accepted=True),
            Remarks(**ours, agency="Example agency", remarks="Simulated.\n湖", recommendations="Net it again."),
        ]
    )
    misnamed = add_survey(store, "Taged Lake", year=2026)
    add_lift(store, misnamed, 2, 40, recaptures(10, mark="LV", caught_before=1), effort=1.5, effort_unit="hour")


def correct(office):
    merge_surveys(office, office.survey_named("Taged Lake"), office.survey_named("Tagged Lake"))
    load(office, PLUMMERS, "Imported by mistake")
    undo_import(office, *office.every(Import, office.survey_named("Imported by mistake").id))
