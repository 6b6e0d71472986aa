"""Sheets that overlap: skipped, added, replaced and undone, in any order."""

import argparse
import io
import random
from collections import Counter

import pytest

from netlift.records import Catch, Import, Lift, Loss
from netlift.sheets.imports.command import add_import_arguments, run_import
from netlift.sheets.imports.overlaps import ON_OVERLAP, OverlapError
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.table.faults import SheetError
from netlift_app import cli as tablet_cli
from netlift_server import cli as server_cli
from netlift_server.moving import merge_surveys, move
from tests.support.records import add_lift, add_survey, day, fish, load

# Each sheet's fish by day and station. The station "lost" stands for that day's lost marks. No two counts are alike.
SHEETS = {
    "A": {(1, "1"): 10, (1, "2"): 11, (2, "1"): 12, (2, "lost"): 1},
    "B": {(1, "1"): 20, (2, "1"): 22, (3, "1"): 23, (2, "lost"): 2},
    "C": {(1, "1"): 30, (1, "2"): 31, (3, "1"): 33, (2, "lost"): 3, (3, "lost"): 4},
}


class Sheets:
    def __init__(self, store, folder):
        self.store, self.folder, self.survey = store, folder, add_survey(store)

    def write(self, name, counts):
        rows = ["date,station,species,caught,recaptures,lost"]
        for (number, station), count in counts.items():
            cells = f",Bluegill,,,{count}" if station == "lost" else f"{station},Bluegill,{count},0,"
            rows.append(f"{day(number)},{cells}")
        (self.folder / name).with_suffix(".csv").write_text("\n".join(rows))
        return (self.folder / name).with_suffix(".csv")

    def load(self, name, on_overlap="refuse", counts=None, **options):
        path = self.write(name, counts or SHEETS[name])
        return load(self.store, path, self.survey.name, on_overlap=on_overlap, **options)

    def undo(self, name):
        for summary in self.store.every(Import, self.survey.id):
            if summary.file_name == f"{name}.csv":
                undo_import(self.store, summary)

    def counts(self):
        season = self.store.season(self.survey.id)
        return sorted([*(each.fish for each in season.recorded_lifts), *(loss.count for loss in season.losses)])

    def lift(self, number, station):
        return next(x for x in self.store.lifts(self.survey.id) if (x.day, x.station) == (day(number), station))


@pytest.fixture
def sheets(store, tmp_path):
    return Sheets(store, tmp_path)


class Model:
    """At each place the sheets lie in piles, each on top of those that it replaced. Only the top ones count."""

    def __init__(self):
        self.on_top_of = {place: {} for sheet in SHEETS.values() for place in sheet}  # sheet -> the one that covers it

    def counting(self, place):
        return [name for name, cover in self.on_top_of[place].items() if cover is None]

    def load(self, name, on_overlap):
        """False if it is refused."""
        lacking = [place for place in SHEETS[name] if name not in self.counting(place)]
        if on_overlap == "refuse" and any(map(self.counting, lacking)):
            return False
        for place in lacking:
            if on_overlap == "replace":
                self.pull_out(name, place)
                self.on_top_of[place] |= dict.fromkeys(self.counting(place), name)
            if on_overlap != "skip" or not self.counting(place):
                self.on_top_of[place][name] = None
        return True

    def pull_out(self, name, place):
        cover = self.on_top_of[place].pop(name, None)
        self.on_top_of[place] |= {other: cover for other, over in self.on_top_of[place].items() if over == name}

    def undo(self, name):
        for place in SHEETS[name]:
            self.pull_out(name, place)

    def counts(self):
        return sorted(SHEETS[name][place] for place in self.on_top_of for name in self.counting(place))


@pytest.mark.parametrize("seed", range(6))
def test_any_sequence_of_imports_and_undos_leaves_what_the_model_says(sheets, seed):
    chance, model, steps = random.Random(seed), Model(), []
    names = "AB" if seed < 2 else "ABC"
    for _ in range(40):
        name, action = chance.choice(names), chance.choice([*ON_OVERLAP, "replace", "undo", "undo"])
        steps.append(f"{action} {name}")
        if action == "undo":
            sheets.undo(name)
            model.undo(name)
        elif model.load(name, action):
            before = Counter(sheets.counts())
            foretold, outcome = sheets.load(name, action, dry_run=True), sheets.load(name, action)
            added, gone = Counter(model.counts()) - before, before - Counter(model.counts())
            assert foretold == outcome, steps
            assert outcome.fish + outcome.losses == sum(added), steps
            assert outcome.replaced.fish + outcome.replaced.losses == sum(gone), steps
        else:
            with pytest.raises(OverlapError):
                sheets.load(name, action)
        assert sheets.counts() == model.counts(), steps


def test_a_correction_that_was_skipped_can_be_imported_once_the_first_sheet_is_undone(sheets):
    sheets.load("A")
    sheets.load("B", "skip")
    sheets.undo("A")
    assert (sheets.load("B").fish, sheets.counts()) == (42, [2, 20, 22, 23])


def test_a_sheet_that_returns_over_its_own_replacement_is_undone_to_that_one_alone(sheets):
    for name in "ABCB":
        sheets.load(name, "replace", {(1, "1"): SHEETS[name][1, "1"]})
    sheets.undo("B")
    assert sheets.counts() == [30]
    sheets.undo("C")
    assert sheets.counts() == [10]


def test_a_lift_that_a_person_voided_is_not_brought_back_by_the_same_sheet(sheets):
    sheets.load("A")
    sheets.store.edit(sheets.lift(1, "1"), void=True)
    assert (sheets.load("A").already_imported, sheets.counts()) == (True, [1, 11, 12])


def test_a_lift_that_was_moved_to_another_survey_is_neither_undone_nor_imported_again(sheets):
    sheets.load("A")
    move(sheets.store, sheets.survey, [sheets.lift(1, "1")], add_survey(sheets.store, "Elk"))
    undone = undo_import(sheets.store, sheets.store.every(Import, sheets.survey.id)[0])
    assert (undone.fish, "still count there: 1." in undone.remark()) == (23, True)
    again = sheets.load("A")
    assert (again.fish, again.skipped, sheets.counts(), fish(sheets.store, "Elk")) == (23, 1, [1, 11, 12], 10)


def test_an_undo_names_what_came_back_while_its_replacement_counts_in_another_survey(sheets):
    sheets.load("A")
    sheets.load("B", "replace")
    (lift,) = [each for each in sheets.store.lifts(sheets.survey.id) if (each.day, each.station) == (day(1), "1")]
    move(sheets.store, sheets.survey, [lift], add_survey(sheets.store, "Elk"))
    remark = undo_import(sheets.store, sheets.store.get(Import, lift.source)).remark()
    assert "may be the same fish as those that came back: 2026-05-01 1. Void one" in remark


def test_a_corrected_sheet_names_the_lifts_that_also_count_in_another_survey(sheets):
    sheets.load("A")
    move(sheets.store, sheets.survey, [sheets.lift(1, "1")], add_survey(sheets.store, "Elk"))
    for dry_run in (True, False):
        words = sheets.load("B", "replace", dry_run=dry_run).in_words(saved=not dry_run)
        assert "moved to another survey, and still count there: 2026-05-01 1. " in words
    assert (sheets.counts(), fish(sheets.store, "Elk")) == ([2, 11, 20, 22, 23], 10)


def test_a_sheet_that_came_by_a_merge_says_how_to_undo_or_replace_it(sheets):
    elk = add_survey(sheets.store, "Elk")
    sheets.load("A")
    merge_surveys(sheets.store, sheets.survey, elk)
    words = load(sheets.store, sheets.write("B", SHEETS["B"]), "Elk", on_overlap="replace").in_words(saved=True)
    assert "Not replaced, because they came from another survey" in words
    parser = argparse.ArgumentParser()
    add_import_arguments(parser)
    with pytest.raises(SheetError, match="moved or merged here"):
        run_import(sheets.store, parser.parse_args([str(sheets.folder / "A.csv"), "--survey", "Elk", "--undo"]))


OWN_WORK = {
    "count": lambda store, lift: store.edit(store.entries(lift.id)[0], count=9),
    "void entry": lambda store, lift: store.edit(store.entries(lift.id)[0], void=True),
    "new entry": lambda store, lift: store.add(Catch(survey=lift.survey, lift=lift.id, species="Bluegill")),
    "effort": lambda store, lift: store.edit(lift, effort=2),
    "lab age": lambda store, lift: store.edit(store.entries(lift.id)[0], age=3, age_source="lab"),
}


@pytest.mark.parametrize("work", OWN_WORK)
def test_a_corrected_lift_is_kept_and_named_until_it_is_voided(sheets, work):
    sheets.load("A")
    lift = sheets.lift(1, "1")
    OWN_WORK[work](sheets.store, lift)
    words = sheets.load("B", "replace").in_words(saved=True)
    assert "Replaced 1 lift with 12 fish and 1 lost mark" in words
    assert "aged fish there: 2026-05-01 1. To use" in words
    assert (sheets.lift(1, "1").id, 20 in sheets.counts()) == (lift.id, False)
    sheets.store.edit(sheets.store.get(Lift, lift.id), void=True)
    sheets.load("B", "replace")
    assert sheets.counts() == [2, 11, 20, 22, 23]


def test_a_crews_own_lifts_and_losses_are_kept_and_named(sheets):
    add_lift(sheets.store, sheets.survey, 1, 7)
    sheets.store.add(Loss(survey=sheets.survey.id, day=day(2), species="Bluegill", count=5))
    assert sheets.load("B", "replace").kept == "2026-05-01 1, losses on 2026-05-02"
    assert sheets.counts() == [5, 7, 22, 23]


def test_a_whole_days_catch_is_replaced_only_if_all_of_the_day_can_be(sheets):
    sheets.load("day", counts={(1, ""): 50})
    crews = add_lift(sheets.store, sheets.survey, 1, 7)
    stations = {(1, "1"): 20, (1, "2"): 21}
    assert (sheets.load("stations", "replace", stations).skipped, sheets.counts()) == (2, [7, 50])
    sheets.store.edit(crews, void=True)
    assert (sheets.load("stations", "replace", stations).skipped, sheets.counts()) == (0, [20, 21])


@pytest.mark.parametrize(("cli", "folder"), [(server_cli, "--data"), (tablet_cli, "--home")])
def test_both_commands_replace_and_undo(sheets, tmp_path, capsys, cli, folder):
    def run(name, *options):
        path = sheets.write(name, SHEETS[name])
        return cli.main(["import", str(path), "--survey", "Elk", folder, str(tmp_path / "own"), *options])

    assert (run("A"), run("B"), run("B", "--on-overlap", "replace"), run("B", "--undo")) == (0, 1, 0, 0)
    said = capsys.readouterr()
    assert "--on-overlap replace" in said.err
    assert "Replaced 2 lifts with 22 fish and 1 lost mark." in said.out
    assert 'Took the 65 fish of B.csv out of "Elk". What it had replaced is back: 2 lifts with 22 fish' in said.out


def test_the_offices_preview_offers_to_replace_and_its_undo_restores(office):
    def upload(caught):
        sheet = io.BytesIO(f"day,caught,recaptures\n1,{caught},0\n".encode())
        return office.open("/import").press("Preview", file=(sheet, "sheet.csv"), survey="Long Lake", kind="catch")

    upload(50).press("Import")
    assert '"Replace them" if this sheet corrects' in upload(60).text
    assert "Would replace 1 lift with 50 fish" in office.press("Preview again", on_overlap="replace").text
    office.press("Import")
    assert fish(office.store) == 60
    newest = office.store.in_all_surveys(Import)[-1]
    assert "What it had replaced is back: 1 lift with 50 fish" in office.open("/import").press("Undo").text
    assert (office.store.get(Import, newest.id).void, fish(office.store)) == (True, 50)
