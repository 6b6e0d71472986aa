"""Rows that are alike are read once, which must change nothing that is said of them."""

import json
import random

import pytest

from netlift.analysis.estimates import Analysis
from netlift.cli import main
from netlift.sheets.seasons import read_seasons
from netlift.sheets.table.faults import BadRowsError
from netlift.sheets.table.options import SheetOptions


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fish.csv"


def season_of(path, *, only_for_estimates=True):
    return read_seasons([path], SheetOptions(), only_for_estimates=only_for_estimates)[0].season


def entries(season):
    return [catch for recorded in season.recorded_lifts for catch in recorded.catches]


def test_gathered_fish_give_the_estimates_and_checks_of_single_ones(path):
    draw = random.Random(1)
    lengths = [100] * 30 + [110] * 20 + list(range(120, 170))  # thirds of the fish are not thirds of the lengths
    rows = [
        f"{day},{draw.randint(1, 2)},{day > 1 and draw.random() < 0.2:d},{draw.choice(lengths)}\n"
        for day in range(1, 6)
        for _ in range(300)
    ]
    path.write_text("day,station,recaptures,length (mm)\n" + "".join(rows))
    gathered, single = season_of(path), season_of(path, only_for_estimates=False)
    assert (len(entries(gathered)), len(entries(single))) == (len(set(rows)), 1500)

    def said(season):
        analysis = Analysis.of(season)
        return analysis.as_json(), [(check.name, check.p_value) for check in analysis.checks(season.species[0])]

    assert said(gathered) == said(single)


def test_a_tag_entered_twice_is_not_gathered_into_two_fish(path, capsys):
    path.write_text("day,species,tag\n1,bass,A1\n1,bass,A1\n1,bass,A2\n2,bass,A1\n2,bass,\n2,bass,\n")
    assert main(["estimate", str(path), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["species"][0]["handled"] == 4  # A1, A2 and two with no tag


def test_every_row_with_the_same_fault_is_named(path):
    path.write_text("day,species,recaptures,length\n" + "1,bass,0,-5\n1,bass,2,10\n1,bass,0,10\n" * 2)
    with pytest.raises(BadRowsError) as error:
        season_of(path)
    assert [row for row, _ in error.value.faults] == [2, 3, 5, 6]


def test_too_many_recaptures_are_laid_at_the_first_of_their_rows(path, capsys):
    path.write_text("day,recaptures,length (mm)\n1,0,100\n2,1,100\n2,1,120\n2,1,120\n")
    assert main(["estimate", str(path)]) == 1
    assert "row 3: On day 2: 3 recaptures" in capsys.readouterr().err


def test_lines_that_are_alike_are_each_filled_from_their_own_block(path):
    path.write_text("day,species,length\n1,bass,10\n,bass,11\n2,bass,10\n,bass,11\n,bass,11\n")
    assert [recorded.fish for recorded in season_of(path).recorded_lifts] == [2, 3]


def test_notes_of_several_lines_that_start_alike_keep_their_endings_and_their_rows(path):
    path.write_text('day,species,note\n1,bass,"torn\nfin"\n1,bass,"torn\njaw"\n1,bass,none\n')
    season = season_of(path)
    assert [(season.rows[each.id], each.note) for each in entries(season)] == [
        (2, "torn\nfin"),
        (3, "torn\njaw"),
        (4, "none"),
    ]


def test_lifts_of_one_day_and_station_keep_the_order_of_the_sheet(path):
    """It decides which of a tag's entries of that day is kept."""
    gears = [f"net {letter}" for letter in "hbgadcfe"]
    path.write_text("day,station,gear,caught\n" + "".join(f"1,N1,{gear},3\n" for gear in gears))
    assert [recorded.lift.gear for recorded in season_of(path).recorded_lifts] == gears
