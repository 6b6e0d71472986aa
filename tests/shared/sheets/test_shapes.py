"""Tables of other shapes. `|` is a line break, and the expected values are sums done by hand."""

import csv
import io
import json

import openpyxl
import pytest
import xlsxwriter

from netlift.sheets.seasons import read_seasons
from netlift.sheets.table.options import SheetOptions
from netlift_server import cli

# 100 marked; then 80 unmarked and 10 recaptures; then 60 and 20.
CHAPMAN = pytest.approx((90 * 100 + 80 * 180) / 31)
# Catches that halve, 100, 50 and 25, come from 200 fish.
HALVING = pytest.approx(200)
SCHNABEL, PETERSEN = ("--method", "schnabel-chapman"), ("--method", "petersen-chapman")
LAKES = "lake,day,catch|Elk,1,100|Elk,2,50|Elk,3,25|Mink,1,40|mink,2,20|Mink,3,10"


@pytest.fixture
def save(tmp_path):
    def save(text, name="sheet.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / name

    return save


def season_of(*paths, **options):
    (reading,) = read_seasons(paths, SheetOptions(**options))
    return reading.season


def catches(season):
    return [catch for recorded in season.recorded_lifts for catch in recorded.catches]


def estimates(result):
    return {entry.get("group") or entry["species"]: entry["estimate"] for entry in result["species"]}


def test_files_count_fish_in_their_own_ways(netlift, save):
    first = save("Date,Species,Sex" + "|2026-05-04,bass,F" * 100, "a.csv")
    second = save("U;recaps;spp;When|80;10;bass;2026-05-05", "b.csv")
    third = save("recaps,count,date,species|20,80,2026-05-06,Bass", "c.csv")
    assert netlift.only(first, second, third, "--column", "date=When")["estimate"] == CHAPMAN


def test_files_keep_their_own_units(save):
    season = season_of(save("day,TL (mm)|1,254", "a.csv"), save("day,length (in)|2,10", "b.csv"))
    assert [(catch.length, catch.length_unit) for catch in catches(season)] == [(254, "mm"), (10, "in")]


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ("day,catch,length|2,5,250|3,many,250", "row 3 of b.csv"),
        ("day,catch,length|1,100,250", "count twice"),
        ("day,catch,length|2,50,10", "units may differ"),
        ("day,catch,marked|2,50,10", "which fish were marked"),
        ("catch|50", "row 2 of b.csv: it has no day"),
    ],
)
def test_files_that_do_not_go_together_are_refused(netlift, save, second, words):
    assert words in netlift.refusal(save("day,catch,length|1,100,250", "a.csv"), save(second, "b.csv"))


def test_a_file_that_another_includes_is_warned_of(netlift, save):
    result = netlift.only(save("day,catch|1,100|2,50|3,25", "a.csv"), save("day,catch|1,100", "b.csv"))
    assert "count twice" in " ".join(result["warnings"])


SAMPLES = "sampleID,date,effort,count,comments|S1,2026-05-04,2,2,calm|S2,2026-05-04,3,1,|S3,2026-05-05,4,0,windy"


@pytest.mark.parametrize(
    "table",
    [
        "sampleID,species,comments|S1,bass,thin|s1,bass,|S2,bass,",
        "sampleID,sex|S1,F|S1,M|S2,F",
        "sampleID,catch|S1,2|S2,1",
    ],
)
def test_a_join_keeps_each_fish_once_and_each_sample(save, table):
    samples = save(SAMPLES + "|S1,2026-05-04,2,2,calm", "samples.csv")
    lifts = season_of(save(table), join=samples).recorded_lifts
    assert sorted((recorded.lift.effort, recorded.fish) for recorded in lifts) == [(2, 2), (3, 1), (4, 0)]


def test_a_sample_with_no_fish_hides_no_species(save):
    table = save("sampleID,commonName,length|S1,Bass,200|S1,Perch,210|S2,Bass,220")
    season = season_of(table, join=save(SAMPLES, "samples.csv"))
    assert ([species.code for species in season.species], season.sheet_notes) == (["Bass", "Perch"], ())


def test_a_join_on_date_and_station_reads_each_files_dates(save):
    samples = save("Date,Net,effort|5/14/2026,1,2|5/14/2026,2,3", "samples.csv")
    lifts = season_of(save("date,station,catch|2026-05-14,2,7|2026-05-14,1,9"), join=samples).recorded_lifts
    assert [(recorded.lift.effort, recorded.fish) for recorded in lifts] == [(2, 9), (3, 7)]


@pytest.mark.parametrize(
    ("table", "more", "words"),
    [
        ("sampleID,catch|S1,2|S9,1", "", "row 3 of sheet.csv: no row of samples.csv"),
        ("sampleID,catch|S1,2", "|S1,2026-05-09,1,1,", "same sampleID as row 2 of samples.csv"),
        ("visit,catch|S1,2", "", "shares no header"),
    ],
)
@pytest.mark.parametrize("options", [(), ("--where", "date=2026-05-04"), ("--by", "date")])
def test_a_join_that_would_lose_or_double_fish_is_refused(netlift, save, table, more, words, options):
    assert words in netlift.refusal(save(table), "--join", save(SAMPLES + more, "samples.csv"), *options)


def test_codes_say_what_became_of_the_fish(netlift, save):
    sheet = save("day,act,count|1,T,100|1,U,7|1,D,3|1,X,500|2,T,80|2,R,10|3,t,60|3,R,20")
    codes = ("--values", "act:T=marked,U=unmarked,R=recapture", "--values", "act:D=dead,X=skip")
    result = netlift.only(sheet, *codes, *SCHNABEL)
    assert (result["estimate"], result["handled"]) == (CHAPMAN, 110 + 80 + 60)


def test_a_word_among_lengths_can_mean_a_recapture(save):
    season = season_of(save("day,TL (mm)|1,200|2,RECAP"), values=(("TL (mm)", "recap", "recapture"),))
    assert [(catch.length, catch.recaptured) for catch in catches(season)] == [(200, False), (None, True)]


def test_species_across_columns(netlift, save):
    sheet = save("Perch,Roach,Total|100,40,140|50,20,70|25,10,35")
    assert estimates(netlift.json(sheet, "--across", "species=Perch,Roach")) == {
        "Perch": HALVING,
        "Roach": pytest.approx(80),
    }


def test_passes_across_columns(netlift, save):
    sheet = save("site,date,1,2,3,4|A,2026-05-04,100,50,25,|B,2026-05-05,40,20,10,5|Total,,140,70,35,5")
    result = netlift.json(sheet, "--across", "pass=1,2,3,4", "--by", "site")
    assert estimates(result) == {"A": HALVING, "B": pytest.approx(80)}


def test_recaptures_are_not_copied_to_each_species(netlift, save):
    assert "which species" in netlift.refusal(save("day,Perch,Roach,recaps|1,5,6,0"), "--across", "species=Perch,Roach")


HISTORIES = {"100": 75, "110": 5, "101": 15, "111": 5, "010": 80, "001": 60}


@pytest.mark.parametrize(
    ("header", "written", "options"),
    [
        ("history", str, ()),
        ("history", int, ()),  # as Excel saves them
        ("ch", str, ("--column", "history=ch")),
        ("a,b,c", ",".join, ("--across", "history=a,b,c")),
    ],
)
def test_histories_read_as_their_daily_counts(netlift, save, header, written, options):
    daily = save("day,unmarked,recaps,repeat_recaptures|1,100,0,0|2,80,10,0|3,60,20,5", "daily.csv")
    sheet = save(f"{header},freq" + "".join(f"|{written(history)},{count}" for history, count in HISTORIES.items()))
    assert netlift.only(sheet, *options, *SCHNABEL)["estimate"] == CHAPMAN
    unequal = netlift.only(daily, "--method", "unequal")["estimate"]
    assert netlift.only(sheet, *options, "--method", "unequal")["estimate"] == unequal > 240


@pytest.mark.parametrize(
    ("history", "words"), [("01", "shorter"), ("1.1E+11", "scientific"), ("120", "ones and zeros")]
)
def test_damaged_histories_are_refused(netlift, save, history, words):
    assert words in netlift.refusal(save(f"history,count|011,5|{history},3"))


def test_a_row_holds_a_whole_petersen_estimate(netlift, save):
    sheet = save("study,at_large,catch,recaps|a,99,49,9|b,199,29,4")
    assert "--by" in netlift.refusal(sheet, *PETERSEN)
    result = netlift.json(sheet, "--by", "study", *PETERSEN)
    assert estimates(result) == {"a": pytest.approx(100 * 50 / 10 - 1), "b": pytest.approx(200 * 30 / 5 - 1)}


def test_a_running_total_of_marks_is_no_petersen_row(netlift, save):
    assert netlift.only(save("day,catch,recaps,at large|1,100,0,0|2,90,10,100|3,80,20,180"))["estimate"] == CHAPMAN


@pytest.mark.parametrize(
    "text",
    [
        "pass,catch|1,100|2,50|3,25",
        "date,pass,catch|2026-05-04,1,100|2026-05-04,2,50|2026-05-05,3,25",
        "date,pass,catch|3/4/2026,Pass 2,50|3/4/2026,Pass 1,100|3/4/2026,Pass 3,25",
        "date,site,pass,catch|2026-05-04,A,1,60|2026-05-04,A,2,30|2026-05-04,A,3,15|"
        "2026-05-05,B,1,40|2026-05-05,B,2,20|2026-05-05,B,3,10",
        "day,catch|opening,100|middle,50|closing,25",
        "day,catch|second,50|first,100|third,25",
        "sDate,run,catch|2026-05-06,late,25|2026-05-04,early,100|2026-05-05,middle,50",
    ],
)
def test_passes_and_words_stand_in_for_days(netlift, save, text):
    assert netlift.only(save(text))["estimate"] == HALVING


def test_passes_that_start_again_are_two_surveys(netlift, save):
    sheet = save("date,pass,catch|2026-05-04,1,100|2026-05-04,2,50|2026-09-04,1,90|2026-09-04,2,30")
    assert '--by "date"' in netlift.refusal(sheet)
    assert list(estimates(netlift.json(sheet, "--by", "date"))) == ["2026-05-04", "2026-09-04"]


def test_a_full_row_is_no_note(netlift, save):
    assert '"final"' in netlift.refusal(save("day,species,length,recap|1,BRN,200,NO|2,BRN,210,NO|final,BRN,210,YES"))


def test_rows_that_are_left_out_settle_the_order_of_dates(save):
    sheet = save("Date,Site,Count|23/7/26,Elk,44|3/8/26,Mink,80|4/8/26,Mink,47")
    assert [str(day) for day in season_of(sheet, where=(("Site", "Mink"),)).days] == ["2026-08-03", "2026-08-04"]


def test_the_design_can_be_stated(save):
    sheet = save("day,catch|1,100")
    assert season_of(sheet).survey.design == "removal"
    assert season_of(sheet, design="mark-recapture").survey.design == "mark-recapture"


def test_a_sheet_with_recaptures_is_no_removal(netlift, save):
    assert "not a removal" in netlift.refusal(save("day,catch,recaps|1,100,0|2,90,10"), "--design", "removal")


def test_each_group_is_named_in_every_format(netlift, save, tmp_path):
    sheet = save(LAKES)
    assert estimates(netlift.json(sheet, "--by", "lake", "--checks")) == {"Elk": HALVING, "Mink": pytest.approx(80)}
    assert netlift.run(sheet, "--by", "lake", "--plot", tmp_path / "plot.svg") == 0
    assert "== Elk ==" in netlift.out
    assert "Mink: " in (tmp_path / "plot.svg").read_text()
    assert netlift.run(sheet, "--by", "lake", "--format", "csv") == 0
    assert [row["group"] for row in csv.DictReader(io.StringIO(netlift.out))] == ["Elk"] * 3 + ["Mink"] * 3
    described = netlift.json(sheet, "--by", "lake", command="describe")["species"]
    assert [(entry["group"], entry["fish"]) for entry in described] == [("Elk", 175), ("Mink", 70)]


def test_one_groups_failure_hides_no_other(netlift, save):
    assert netlift.run(save(LAKES + "|Otter,1,many"), "--by", "lake", "--format", "json") == 1
    result = json.loads(netlift.out)
    assert list(estimates(result)) == ["Elk", "Mink"]
    assert [failed["group"] for failed in result["failed_groups"]] == ["Otter"]
    assert "Otter: 1 row needs mending" in netlift.err


def test_a_lift_with_no_females_was_still_fished_for_them(save):
    females, males = read_seasons([save("day,sex,length|1,F,200|1,M,210|2,M,190")], SheetOptions(by="sex"))
    assert [recorded.fish for recorded in females.season.recorded_lifts] == [1, 0]
    assert [recorded.fish for recorded in males.season.recorded_lifts] == [1, 1]


def test_a_group_written_once_is_asked_about(netlift, save):
    sheet = save("unit,day,catch|A,1,100|,2,50|,3,25|B,1,40|,2,20|,3,10")
    assert "--fill-down" in netlift.refusal(sheet, "--by", "unit")
    assert estimates(netlift.json(sheet, "--by", "unit", "--fill-down", "unit"))["A"] == HALVING


def test_an_import_by_lake_is_all_or_nothing(store, save):
    def run(text, *options):
        return cli.main(
            [
                "import",
                str(save(text)),
                "--survey",
                "May",
                "--by",
                "lake",
                "--data",
                str(store.database.path.parent),
                *options,
            ]
        )

    assert (run(LAKES, "--dry-run"), run(LAKES + "|Otter,1,many")) == (0, 1)
    assert store.find_survey("May Elk") is None
    assert run("lake,day,catch|Mink,1,9") == 0
    assert run(LAKES) == 1  # Mink overlaps, after Elk has been saved
    assert store.find_survey("May Elk") is None
    assert (run("lake,day,catch|Mink,1,9", "--undo"), run(LAKES)) == (0, 0)
    assert [store.season(store.survey_named(name).id).fish for name in ("May Elk", "May Mink")] == [175, 70]
    assert run(LAKES, "--undo") == 0
    assert [store.season(store.survey_named(name).id).fish for name in ("May Elk", "May Mink")] == [0, 0]


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!"])
def test_an_error_value_is_no_count(netlift, tmp_path, error):
    book = openpyxl.Workbook()
    for row in (["day", "catch", "recaps"], [1, 100, 0], [2, 90, error], [3, 80, 20]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert f'row 3: recaps "{error}" is a spreadsheet' in netlift.refusal(tmp_path / "book.xlsx")


def test_a_stored_zero_is_no_calculated_formula(netlift, tmp_path):
    def saved(**stored):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(
                [["day", "catch", "recaps", "rate"], [1, 100, 0, "=C2/B2"], [2, 90], [3, 80, 20]]
            ):
                sheet.write_row(number, 0, row)
            sheet.write_formula("C3", "=5+5", **stored)
        return tmp_path / "book.xlsx"

    assert "row 3: recaps has a formula that was never calculated" in netlift.refusal(saved())
    assert netlift.only(saved(value=10))["estimate"] == CHAPMAN


@pytest.mark.parametrize("text", ["day,length,weight|,(cm),kg|1,56.75,2", "day,length,weight|1,56.75 cm,2kg"])
def test_units_beneath_the_header_or_in_the_cells(save, text):
    (catch,) = catches(season_of(save(text)))
    assert (catch.length, catch.length_unit, catch.weight, catch.weight_unit) == (56.75, "cm", 2, "kg")


def test_full_width_letters_make_no_second_species(netlift, save):
    assert (
        netlift.only(save("day,species,catch|1,bass,100|2,\uff42\uff41\uff53\uff53,50|3,bass.,25"))["estimate"]
        == HALVING
    )


def test_a_doubt_about_a_later_file_is_kept_with_its_name(save):
    first = save("day,catch|1,100", "first.csv")
    second = save("day,catch|2,20|2,30|,5|3,10|3,10", "second.csv")
    (note,) = season_of(first, second).sheet_notes
    assert note.warns and note.words.startswith('second.csv: "day" is blank on 1 row (row 4)')
