"""Every field of every record is in the forms, the catch sheet and the raw exports, or is listed here with a reason."""

import csv
import io
import zipfile
from dataclasses import MISSING, dataclass, replace
from datetime import date, datetime
from typing import Annotated

import pytest

from netlift.analysis.estimates import Analysis
from netlift.forms.form import Form
from netlift.presentation.table import Table
from netlift.records import (
    KINDS,
    Catch,
    Gear,
    Lift,
    Loss,
    Mark,
    Plan,
    RecordedLift,
    Season,
    Species,
    Station,
    Survey,
    fields,
)
from netlift.records import values as v
from netlift.records.base import field_defaults, field_readers, validated
from netlift.records.fields import About, declared_fields, sheet_fields
from netlift.sheets.catch.reading import read_season
from netlift.sheets.catch.writing import catch_sheet_rows
from netlift.sheets.table.cells import csv_bytes
from netlift.sheets.table.columns import COLUMNS, NAMES, header_key
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift_server.exports.archive import season_archive

BOOKKEEPING = {
    "void",
    "renamed_to",
    "source",
    "set_aside_by",
    "age_source",
    "scale_source",
    "entries_when_voided",
    "lift",
}
# Not from the nets, so in no catch sheet.
AT_THE_DESK = {"aged_sample", "harvest", "reported_estimate", "period", "outline", "remarks", "sheet_warning"}
HAS_NO_FISH = {"net_set"}  # in no catch sheet: each lift holds its own effort

NOT_IN_A_FORM = {
    "survey": {
        "closed simulated preset": "set by closing the survey, by the demo, and when it is started",
        "release_latitude release_longitude": "placed on the map",
    },
    "net_set": {"net_number planned_nights boat replaced": "written by the netting plan"},
    "station": {"drawn_from": "written by the netting plan"},
    "outline": {"basins hectares file_name": "read from a file"},
    "species": {
        "first_day last_day stations homing_corrected sizes_pooled survival_method first_age": "saved as a choice"
    },
    "import": {"file_name rows fish": "written by the import"},
    "sheet_warning": {"text accepted": "written by the import, and accepted in Review"},
}
NOT_IN_THE_SHEET = {
    "survey": {
        "release_latitude release_longitude": "goes out with the map",
        "name lake area area_unit timezone gears target_precision closed simulated note": "they change no estimate",
        "preset recapture_run_unmarked asks_depth asks_secchi asks_oxygen longest_set": "they only guide the crew",
        "year units": "worked out from the dates and the lengths",
    },
    "station": {"latitude longitude drawn_from": "they change no estimate"},
    "species": {
        "scientific_name": "looked up in the list of fish",
        "survival_method first_age": "choices for the ages, not for the catch",
    },
    "gear": {"code effort_unit gives_no_marks": "each lift has its gear and unit, and each entry its fate"},
    "mark": {"description station area": "each entry names the mark that was applied"},
    "lift": {"net_pulled": "it only tells the crew which nets are left to lift"},
    "import": {"file_name rows fish": "each import makes its own"},
}
NOT_IN_RAW_EXPORTS = {
    "station": {"drawn_from": "shown with the netting plan"},
    "lift": {"net_pulled": "it only tells the crew which nets are left to lift"},
}
RAW_FILES = {
    Lift: "lifts.csv",
    Catch: "catches.csv",
    Loss: "losses.csv",
    Station: "stations.csv",
    Mark: "marks.csv",
    Gear: "gears.csv",
}

MAY_6 = date(2026, 5, 6)
EXAMPLES = {
    fields.TEXT: ["Example", "America/Detroit"],
    fields.CHOICE: ["leslie"],
    fields.NOTE: ["An example, with a comma"],
    fields.WHOLE: [3, 2026, 2],
    fields.NUMBER: [7.5, 0.5],
    fields.PERCENT: [0.1],
    fields.DAY: ["2026-05-06"],
    fields.MOMENT: ["2026-05-06T07:30:00-04:00"],
    fields.FLAG: [True, False],
    fields.CODES: [["Example", "Other"]],
    fields.NAMES: [["Example", "Other"]],
    fields.LENGTHS: [[4, 6.5]],
}


def expected_fields(kind, exceptions):
    excused = {name for names in exceptions.get(kind.kind, {}) for name in names.split()}
    assert excused <= field_defaults(kind).keys()
    return field_defaults(kind).keys() - BOOKKEEPING - excused


def example_value(kind, field):
    """A value that the field can hold, other than its default."""
    for candidate in reversed(list(field.about.choices)) if field.about.choices else EXAMPLES[field.input]:
        try:
            value = field_readers(kind)[field.name](candidate)
        except ValueError:
            continue
        if value != field.default:
            return value
    raise AssertionError(f"EXAMPLES has no value that fits {kind.kind}.{field.name}")


def filled(kind, **given):
    """A record in which every declared field has a value, so that a new field is tested with no change here."""
    values = {name: example_value(kind, field) for name, field in declared_fields(kind).items() if name not in given}
    return validated(kind(**values, **given))


def full_season():
    """Fields that exclude each other, such as a tag and a count above 1, are spread over several records."""
    lift = filled(Lift)
    catches = (
        filled(
            Catch,
            lift=lift.id,
            count=1,
            recaptured=False,
            caught_before=None,
            mark="AD",
            mark_applied="LP",
            fate="released_marked",
        ),
        filled(Catch, lift=lift.id, tag="", mark="LP", mark_applied=""),
    )
    plan = Plan(
        filled(Survey),
        (filled(Station),),
        (filled(Species),),
        (filled(Mark, code="AD", area=""), filled(Mark, code="LP", station="", foreign=False)),
        (filled(Gear),),
    )
    return Season(plan, (RecordedLift(lift, catches),), (filled(Loss, mark="LP"),))


def records_of(season, kind):
    (recorded,) = season.recorded_lifts
    plan = season.plan
    every = [
        plan.survey,
        *plan.stations,
        *plan.species,
        *plan.marks,
        *plan.gears,
        recorded.lift,
        *recorded.catches,
        *season.losses,
    ]
    return [record for record in every if type(record) is kind]


def read_sheet(tmp_path, content):
    (tmp_path / "sheet.csv").write_bytes(content)
    return read_season(open_sheet(tmp_path / "sheet.csv", SheetOptions()))


@pytest.mark.parametrize("kind", KINDS.values())
def test_every_field_is_in_its_form(kind):
    """With a value, since a form may leave out an empty field that the plan does not ask for."""
    season = full_season()
    values = {name: example_value(kind, field) for name, field in declared_fields(kind).items()}
    required = {name: "a" for name, default in field_defaults(kind).items() if default is MISSING}
    form = Form(kind(**required | values), season.plan)
    assert {each.name for each in form.inputs} - {"merge"} == expected_fields(kind, NOT_IN_A_FORM)
    for each in form.inputs:
        if each.name in values:
            assert each.read(form.texts()[each.name], season.survey.timezone) == values[each.name]


@pytest.mark.parametrize("kind", [kind for name, kind in KINDS.items() if name not in AT_THE_DESK | HAS_NO_FISH])
def test_every_field_survives_the_catch_sheet(kind, tmp_path):
    season = full_season()
    written = records_of(season, kind)
    read = records_of(read_sheet(tmp_path, csv_bytes(catch_sheet_rows(season))), kind)
    for name in expected_fields(kind, NOT_IN_THE_SHEET):
        values = [getattr(record, name) for record in written]
        assert any(value != field_defaults(kind)[name] for value in values), f"{name} has no About"
        assert [getattr(record, name) for record in read] == values, name


def as_exported(value):
    if value is None:
        return ""
    if value is True:
        return "yes"
    if value is False:
        return "no"
    if isinstance(value, datetime):
        return "2026-05-06T07:30:00"
    if isinstance(value, tuple):
        return "|".join(map(str, value))
    return str(value)


@pytest.fixture(scope="module")
def archive():
    with zipfile.ZipFile(io.BytesIO(season_archive(Analysis.of(full_season(), None), Table("About", [], [])))) as files:
        names = [name for name in files.namelist() if name.endswith(".csv")]
        return {name: list(csv.DictReader(io.StringIO(files.read(name).decode("utf-8-sig")))) for name in names}


@pytest.mark.parametrize("kind", RAW_FILES)
def test_every_field_is_in_the_raw_exports_and_their_dictionary(kind, archive):
    described = {
        row["column"] for row in archive["dictionary.csv"] if row["file"] == RAW_FILES[kind] and row["meaning"]
    }
    for name in expected_fields(kind, NOT_IN_RAW_EXPORTS):
        assert name in described
        expected = [as_exported(getattr(record, name)) for record in records_of(full_season(), kind)]
        assert [row[name] for row in archive[RAW_FILES[kind]]] == expected, name


def test_no_two_fields_claim_one_column_or_header():
    columns = [field.column for kind in (Lift, Catch, Species) for field in sheet_fields(kind).values()]
    assert {column for column in columns if columns.count(column) > 1} == {"species", "length_unit"}
    for column, headers in COLUMNS.items():
        assert NAMES[header_key(column)[0]] == column
        assert {NAMES[header] for header in headers.split()} <= {column}


@pytest.mark.parametrize(
    ("length", "weight", "unit"),
    [("length (in)", "weight", "lb"), ("length (mm)", "weight", "g"), ("length (mm)", "weight (oz)", "oz")],
)
def test_a_weight_with_no_unit_follows_the_lengths(tmp_path, length, weight, unit):
    season = read_sheet(tmp_path, f"date,species,{length},{weight}\n2026-05-06,Pike,30,6\n".encode())
    (catch,) = records_of(season, Catch)
    assert (catch.weight, catch.weight_unit) == (6, unit)


@dataclass(frozen=True, kw_only=True, slots=True)
class LiftWithIce(Lift):
    ice: Annotated[v.Measure, About("Ice", unit="ice_unit", shown_if=lambda plan, _: plan.survey.note == "winter")] = (
        None
    )
    ice_unit: Annotated[v.Line, About("Ice unit", choices=("in", "cm"), imperial="in", metric="cm")] = ""


def test_a_field_and_its_unit_show_only_when_the_plan_asks_or_there_is_a_value():
    summer, winter, lift = Plan(Survey(name="A")), Plan(Survey(name="A", note="winter")), LiftWithIce(day=MAY_6)
    assert not {"ice", "ice_unit"} & Form(lift, summer).texts().keys()
    assert Form(lift, winter).texts().items() >= {"ice": "", "ice_unit": "in"}.items()
    measured = replace(lift, ice=9, ice_unit="cm")
    assert Form(measured, summer).texts().items() >= {"ice": "9", "ice_unit": "cm"}.items()
