"""Length at each annulus, from the sheet to the table."""

import json

import numpy as np
import pytest

from netlift.analysis.fishery.annuli import annuli_of
from netlift.cli import main
from netlift.records import Import
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from tests.support.records import add_lift, add_survey

# Workman (1971), by table: the year class, its fish, their mean length, and their lengths at each annulus.
WORKMAN = {
    5: """1969 23 1.7 1.1
          1968 8 2.5 0.8 2.0
          1967 47 3.0 0.7 1.5 2.7
          1966 23 3.8 0.6 1.5 2.3 3.4
          1965 55 4.6 0.6 1.7 2.7 3.5 4.4
          1964 23 5.2 0.6 1.5 2.4 3.4 4.2 5.0
          1963 11 5.8 0.7 1.6 2.6 3.5 4.2 5.0 5.6
          1962 2 6.3 0.8 1.8 2.4 3.1 3.8 4.6 5.4 5.9""",
    8: """1970 29 2.7
          1969 46 4.1 2.8
          1968 3 4.5 1.8 3.2
          1967 69 5.6 1.3 3.1 4.4
          1966 71 6.3 1.2 3.1 4.4 5.4
          1965 4 6.8 1.5 2.9 4.0 5.1 6.0""",
    10: """1969 67 3.6 2.7
           1968 3 4.4 1.8 3.7
           1967 63 6.8 1.9 3.7 5.9
           1966 79 7.9 1.6 3.7 5.1 6.9
           1965 18 10.3 1.9 4.1 5.9 7.5 9.2
           1963 1 12.4 1.8 3.1 4.4 5.6 6.7 8.0 10.6
           1962 2 14.0 1.8 3.1 4.0 5.0 6.6 8.1 9.9 12.3""",
}
LAB_HEADER = "envelope,age,length (mm),Scale radius,Annulus 1,Annulus 2,Annulus 3"


@pytest.fixture
def write(tmp_path):
    def write(*lines):
        (tmp_path / "scales.csv").write_text("\n".join(lines))
        return tmp_path / "scales.csv"

    return write


@pytest.fixture
def describe(write, capsys):
    def run(*lines):
        assert main(["describe", str(write(*lines)), "--format", "json"]) == 0
        printed = capsys.readouterr()
        return json.loads(printed.out)["species"][0], printed.err

    return run


def add_ages(store, survey, path, recorded=True):
    return import_ages(store, open_sheet(path, SheetOptions()), survey.id, "lab.csv", recorded=recorded)


@pytest.mark.parametrize("table", WORKMAN)
def test_workmans_tables(describe, table):
    """He gives no scale measurements, so each year class gets a scale in proportion to its lengths."""
    rows = [[float(cell) for cell in line.split()] for line in WORKMAN[table].splitlines()]
    lines = ["date,age,count,length (in),scale_radius,annulus_radii"]
    for year, fish, length, *lengths in rows:
        radii = "|".join(f"{each * 17:.1f}" for each in lengths)
        lines.append(f"1970-07-07,{1970 - year:.0f},{fish:.0f},{length},{length * 17:.1f},{radii}")
    annuli = describe(*lines)[0]["annuli"]
    for group, row in zip(annuli["age_groups"], rows, strict=True):
        assert [group["year_class"], group["fish"], group["mean_length"], *group["lengths"]] == pytest.approx(row)
    for column, mean in zip(range(3, len(rows[-1])), annuli["weighted_means"], strict=True):
        lengths, fish = np.array([(row[column], row[1]) for row in rows if len(row) > column]).T
        assert (mean["fish"], mean["mean_length"]) == pytest.approx((fish.sum(), lengths @ fish / fish.sum()))


def test_an_intercept_in_another_unit(describe):
    found, _ = describe("age,length (cm),scale radius,S1,S2,scale intercept (mm)", "2,22,80,20,60,20")
    assert found["annuli"]["age_groups"][0]["lengths"] == pytest.approx([2 + 20 / 4, 2 + 20 * 3 / 4])


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ("2,150,60,40,30,", "do not rise"),
        ("2,150,60,40,61,", "passes the scale's radius"),
        ("3,150,60,20,40,", "its age is 3, but the annuli number 2"),
        ("2,150,60,20,,50", "annulus 2 is missing"),
        ("2,150,,20,40,", "no radius"),
        ("2,,60,20,40,", "no length"),
    ],
)
def test_a_faulty_scale_is_named_and_left_out(describe, cells, fault):
    annuli = describe(LAB_HEADER, "A1,1,100,50,25,0,0", f"A2,{cells}")[0]["annuli"]
    assert annuli["weighted_means"] == [{"annulus": 1, "fish": 1, "mean_length": 50}]
    (left_out,) = annuli["left_out"]
    assert left_out.startswith("envelope A2: ")
    assert fault in left_out


def test_a_scale_that_cannot_be_read_loses_no_fish(describe):
    found, remarks = describe(LAB_HEADER, "A1,1,100,50,25,,", "A2,1,110,regen,,,")
    assert (found["fish"], found["annuli"]["weighted_means"][0]["fish"]) == (2, 1)
    assert 'row 3, Scale radius "regen"' in remarks


@pytest.mark.parametrize("recorded", [True, False])
def test_scales_do_not_change_an_imports_id_and_are_undone_with_it(store, write, recorded):
    survey = add_survey(store)
    lift = add_lift(store, survey, 1, {"length": 6, "length_unit": "in"})
    before = store.entries(lift.id)
    with_scales = ("species,length (in),age,scale_radius,S1,S2", "Bluegill,6,2,60,20,50")
    add_ages(store, survey, write(*with_scales), recorded)
    season = store.season(survey.id)
    assert annuli_of(season, season.species[0], "in").age_groups[0].lengths == pytest.approx([2, 5])
    assert add_ages(store, survey, write("species,length (in),age", "Bluegill,6,2"), recorded).already_imported
    undo_import(store, store.every(Import, survey.id)[0])
    assert store.entries(lift.id) == before
    assert annuli_of(store.season(survey.id), season.species[0], "in") is None
