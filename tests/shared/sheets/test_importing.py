import json
from datetime import UTC, datetime

import pytest

from netlift.errors import NetliftError
from netlift.records import Catch, Import, Loss, Mark, Species
from netlift.sheets.catch.writing import catch_sheet_rows
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.imports.undoing import undo_import
from netlift.sheets.table.cells import csv_bytes
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift.store.planning import add_to_plan
from netlift_server import cli
from netlift_server.demo.simulation import add_simulated_season
from tests.support.papers import ISLAND, PLUMMERS, PLUMMERS_CHAPMAN, POTHOLES
from tests.support.records import add_lift, add_survey, all_records, analyse, day, estimate, fish, load, recaptures

PLUMMERS_FISH = 3786


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "sheet.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / "sheet.csv"

    return write


def test_the_same_sheet_again_adds_nothing_however_it_is_saved(store, write):
    load(store, PLUMMERS, "Plummers")
    before = store.log.head()
    header, *rows = PLUMMERS.read_text().replace(",", ";").splitlines()
    assert load(store, write("\r\n".join([header, *reversed(rows)])), "plummers").already_imported
    assert (store.log.head(), estimate(store, "Plummers").estimate) == (before, pytest.approx(PLUMMERS_CHAPMAN))


def test_the_same_sheet_on_two_tablets_is_one_import(new_tablet):
    north, south = new_tablet("North").store, new_tablet("South").store
    load(north, PLUMMERS, "Plummers")
    load(south, PLUMMERS, "Plummers")
    north.log.receive(
        [json.loads(body) for (body,) in south.database.query("SELECT body FROM changes")], check_fields=True
    )
    assert fish(north, "Plummers") == PLUMMERS_FISH
    assert all_records(north) == all_records(south)


def test_an_overlap_is_announced_before_anything_doubles(store, write):
    load(store, write("\n".join(PLUMMERS.read_text().splitlines()[:3])), "Plummers")
    with pytest.raises(NetliftError, match=r"overlaps.*1970-06-17, 1970-06-18\. Nothing was imported"):
        load(store, PLUMMERS, "Plummers")
    assert fish(store, "Plummers") == 1214
    assert load(store, PLUMMERS, "Plummers", on_overlap="add", dry_run=True).fish == PLUMMERS_FISH
    assert load(store, PLUMMERS, "Plummers", on_overlap="skip").skipped == 2
    assert estimate(store, "Plummers").estimate == pytest.approx(PLUMMERS_CHAPMAN)


def test_undo_keeps_what_a_crew_has_added_and_importing_again_brings_the_rest_back(store):
    load(store, PLUMMERS, "Plummers")
    season = analyse(store, "Plummers").season
    store.add(Catch(survey=season.survey.id, lift=season.recorded_lifts[3].lift.id, species="bass", count=4))
    undo_import(store, season.of_kind(Import)[0])
    assert (fish(store, "Plummers"), len(store.lifts(season.survey.id))) == (4, 1)
    load(store, PLUMMERS, "Plummers")
    assert fish(store, "Plummers") == PLUMMERS_FISH + 4


def test_a_sheet_of_the_other_design_and_a_closed_survey_are_refused(store):
    survey = add_survey(store)
    with pytest.raises(NetliftError, match="mark-recapture survey, and this is a removal sheet"):
        load(store, ISLAND, survey.name)
    store.edit(survey, closed=True)
    with pytest.raises(NetliftError, match="closed"):
        load(store, PLUMMERS, survey.name)


def test_the_command_is_all_or_nothing_and_says_which_columns_it_used(store, write, capsys):
    def run(sheet, *options):
        return cli.main(
            ["import", str(write(sheet)), "--survey", "Long Lake", "--data", str(store.database.path.parent), *options]
        )

    good = "Date,Net #,Catch,Wind\n2026-05-01,081,50,NW\n"
    assert (run(good + "2026-05-02,081,x,NW\n"), run(good, "--dry-run"), store.log.head().position) == (1, 0, 0)
    assert "Net # (as station), Catch (as caught)\nColumns ignored: Wind" in capsys.readouterr().out
    assert (run(good), fish(store), analyse(store).season.stations) == (0, 50, ["081"])
    assert (run(good, "--undo"), fish(store)) == (0, 0)


def awkward_survey(store):
    survey = add_survey(store, "Source", method="schumacher")
    add_to_plan(
        store, [Mark(survey=survey.id, code="AD", foreign=True), Species(survey=survey.id, code="Never caught")]
    )
    add_to_plan(
        store,
        [
            Species(
                survey=survey.id, code="Bluegill", min_size=100, size_groups=(150,), length_unit="mm", first_day=day(2)
            )
        ],
    )
    for number in range(1, 6):
        sizes = [
            {"length": inches, "length_unit": "in", "count": 40 - 5 * number, "mark_applied": "-"}
            for inches in (3, 5, 7)
        ]
        marked = (
            [recaptures(3 * number, length=mm, length_unit="mm", mark="-+AD") for mm in (120, 190)]
            if number > 1
            else []
        )
        others = [
            11,
            recaptures(2, mark="AD"),
            {"fate": "dead", "note": 'a "big" one,\nsee photo'},
            {"species": "Total", "tag": "081"},
        ]
        add_lift(
            store,
            survey,
            number,
            *sizes,
            *marked,
            *others,
            station="=1+1",
            effort=1.5,
            lifted_at=datetime(2026, 5, 1, tzinfo=UTC),
        )
        add_lift(store, survey, number, {"count": 4, "fate": "removed"}, station="=1+1", compromised=True)
        add_lift(store, survey, number, station="NA" if number % 2 else "")
    add_lift(store, survey, 6, recaptures(2, fate="removed"), recaptures(1, fate="dead"), {"fate": "released_unmarked"})
    store.add(Loss(survey=survey.id, day=day(3), species="Bluegill", count=5, cause="angler"))


def simulated_with_choices(store):
    survey = store.edit(add_simulated_season(store, day(30)), name="Source")
    first, second, *_ = store.plan(survey.id).species
    store.edit(first, homing_corrected=True)
    store.edit(second, stations=tuple(map(str, range(1, 21))))


SOURCES = {
    "awkward": awkward_survey,
    "simulated": simulated_with_choices,
    "removal": lambda store: load(store, ISLAND, "Source"),
    "day numbers": lambda store: load(store, POTHOLES, "Source"),
}


@pytest.mark.parametrize("name", SOURCES)
def test_the_catch_sheet_reads_back_to_the_same_estimates(store, write, netlift, name):
    SOURCES[name](store)
    sheet = write(csv_bytes(catch_sheet_rows(analyse(store, "Source").season)))
    load(store, sheet, "Copy")
    for method in (None, "leslie"):
        expected = analyse(store, "Source", method).as_json()
        assert method or any(species["estimate"] for species in expected["species"])
        assert analyse(store, "Copy", method).as_json() == expected
        assert netlift.json(sheet, *(["--method", method] if method else [])) == expected
    assert sorted(analyse(store, "Copy").season.stations) == sorted(analyse(store, "Source").season.stations)


def test_ages_find_their_fish_by_tag_or_by_length_and_can_be_undone(store, write):
    survey = add_survey(store)
    lift = add_lift(store, survey, 1, {"tag": "081"}, *[{"length": 6, "length_unit": "in"}] * 2)

    def add(text, recorded=True):
        return import_ages(store, open_sheet(write(text), SheetOptions()), survey.id, "ages.csv", recorded=recorded)

    with pytest.raises(NetliftError, match=r"row 3: no recorded fish has the tag .81., but one has .081.. Excel drops"):
        add("tag,age\n081,3\n81,4\n")
    sheet = "tag,species,TL (mm),age\n081,,,III\n,bluegill,152.4,4\n"
    assert (add(sheet).fish, add(sheet).already_imported) == (2, True)
    assert [entry.age for entry in store.entries(lift.id)] == [3, 4, None]
    undo_import(store, store.every(Import, survey.id)[0])
    assert [entry.age for entry in store.entries(lift.id)] == [None] * 3
    assert (add("age,count\n2,30\n3,12\n", recorded=False).fish, fish(store)) == (42, 3)
