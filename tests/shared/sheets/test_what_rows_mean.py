"""What the values of a sheet say about its rows, its marks and its unused columns. `|` is a line break."""

import re
import shlex
from pathlib import Path

import pytest

INVENTED = Path(__file__).with_name("invented")

# Each fish as its day, its number, and whether it is a recapture: 10 marked; 4 of 10 recaptured; then 5 of 8.
DAYS = {1: range(10), 2: range(6, 16), 3: range(11, 19)}
FISH = [
    (day, number, any(number in DAYS[earlier] for earlier in range(1, day))) for day in DAYS for number in DAYS[day]
]
CHAPMAN = (10 * 10 + 8 * 16) / (4 + 5 + 1)


def fish_sheet(header, new, recaptured):
    """`new` and `recaptured` are the cells after the date and length, with {} for the tag."""
    rows = [
        f"2026-06-1{day},{300 + number},{(recaptured if is_recapture else new).format(100 + number)}"
        for day, number, is_recapture in FISH
    ]
    return "\n".join([f"date,length,{header}", *rows]) + "\n"


def suggestions(message):
    """The options of each choice that can be typed as they stand."""
    found = re.findall(r"(?:Give|, or) (--.*?) \(", message)
    return [shlex.split(flags) for flags in found if "MEANING" not in flags]


@pytest.mark.parametrize(
    "columns",
    [
        ("tag", "{}", "{}"),
        ("tag,fate", "{},released", "{},released"),
        ("TAGNUM", "{}", "{}"),
        ("tag,clip", "{},AD", "{},AD"),
        ("tag,recovered_tag", "{},", ",{}"),
        ("recap", "", "R"),
        ("mark_applied,mark", "LV,", ",LV"),
    ],
    ids=lambda columns: columns[0],
)
def test_tags_clips_and_letters_say_who_came_back(netlift, columns):
    assert netlift.only(fish_sheet(*columns))["estimate"] == pytest.approx(CHAPMAN)
    assert netlift.err.splitlines()[0].endswith("one a row, on 3 days; a marking survey with 9 recaptures.")


@pytest.mark.parametrize(
    "columns",
    [
        ("Clip", "", "AC"),
        ("Recap", "", "AC"),
        ("Recap", "M", "R"),
        ("Status", "First", "Recap"),
        ("Mark Given,Mark Found", "LV,", ",LV"),
        ("Tag,Recap Tag", "{},", ",{}"),
        ("Tag,Recap", "{},", ",{}"),
    ],
    ids="/".join,
)
def test_the_first_suggestion_for_codes_gives_the_answer(netlift, columns):
    sheet = fish_sheet(*columns)
    message = netlift.refusal(sheet)
    assert len(message.splitlines()) == 1
    assert netlift.only(sheet, *suggestions(message)[0])["estimate"] == pytest.approx(CHAPMAN)


@pytest.mark.parametrize(
    ("name", "method", "estimate"),
    [
        ("history_strings", "petersen-chapman", 3374.23),
        ("history_columns", "schnabel-chapman", 26),
        ("passes_in_rows", "leslie", 162.54),
        ("passes_in_columns", "leslie", 106.73),
        ("species_in_columns", "leslie", 428.91),
        ("petersen_summary", "petersen-chapman", 775.82),
        ("word_in_length", "schnabel-chapman", 12),
    ],
)
def test_the_first_suggestion_for_a_shape_gives_the_answer(netlift, name, method, estimate):
    sheet = INVENTED / f"{name}.csv"
    options = suggestions(netlift.refusal(sheet))[0]
    estimates = [each["estimate"] for each in netlift.json(sheet, "--method", method, *options)["species"]]
    assert pytest.approx(estimate, abs=0.01) in estimates


def test_a_fish_that_was_given_a_new_tag_is_still_one_fish(netlift):
    sheet = "day,tag,recovered_tag|1,11,|1,12,|2,21,11|2,13,|3,,21|3,14,".replace("|", "\n")
    assert netlift.only(sheet)["estimate"] == pytest.approx((2 * 2 + 2 * 3) / 3)


def test_a_colour_under_tag_is_no_refusal(netlift):
    assert netlift.only("day,caught,recaps,tag\n1,100,0,yellow\n2,90,10,yellow")["estimate"] == pytest.approx(9000 / 11)


def test_tagged_fish_are_a_removal_only_when_something_says_so(netlift):
    assert netlift.json(fish_sheet("tag,fate", "{},removed", "9{},removed"))["method"] == "leslie"
    sheet = fish_sheet("tag", "{}", "9{}")
    assert any("--design removal" in note for note in netlift.only(sheet)["notes"])
    assert netlift.json(sheet, "--design", "removal")["method"] == "leslie"


@pytest.mark.parametrize("unused", [",,,0", ",,WAE,"])
def test_rows_filled_in_ahead_are_no_fish(netlift, unused):
    sheet = fish_sheet("species,recap", "WAE,0", "WAE,1") + f"{unused}\n" * 30
    assert netlift.only(sheet)["estimate"] == pytest.approx(CHAPMAN)
    assert netlift.err.splitlines()[0].endswith("; 30 empty template rows skipped.")


def test_unmeasured_fish_at_the_end_of_a_block_are_fish(netlift):
    sheet = "date,species,length|2026-06-11,WAE,300|,WAE,310|,WAE,|,WAE,|,WAE,".replace("|", "\n")
    assert netlift.only(sheet)["handled"] == 5


def test_a_dated_row_alone_in_its_lift_is_an_empty_net(netlift):
    assert netlift.only("day,net,length\n1,A,300\n1,B,\n2,A,310")["handled"] == 2


def test_harmless_columns_raise_nothing(netlift):
    sheet = fish_sheet("recap,Recorder,Weather,Entry no", "n,AB,sun,{}", "y,CD,rain,9{}")
    assert not [note for note in netlift.only(sheet)["notes"] if "was not used" in note]


def test_an_unused_column_of_fates_warns(netlift):
    warnings = netlift.only(fish_sheet("MR", "M", "R"))["warnings"]
    assert any("--values MR:M=MEANING,R=MEANING" in warning for warning in warnings)


def test_all_questions_come_at_once(netlift):
    message = netlift.refusal("lake,date,caught,R\nA,3/4/2026,10,0\nB,3/5/2026,10,2")
    assert [word in message for word in ("recaptures=R", "--by lake", "--day-first")] == [True, True, True]


def test_many_rows_with_one_fault_are_said_once(netlift):
    message = netlift.refusal("day,caught\n" + "".join(f"{day},-{day}\n" for day in range(1, 201)))
    assert len(message.splitlines()) == 2
    assert "199 more rows like it" in message


def test_a_doubtful_unit_is_asked_about_where_it_matters(netlift):
    sheet = INVENTED / "fry_mm_as_inches.csv"
    assert suggestions(netlift.refusal(sheet, command="describe"))[0] == ["--length-unit", "mm"]
    assert any("--length-unit mm" in note for note in netlift.only(sheet)["notes"])


def on_blanks(netlift, rows, *options):
    """The notes that speak of the row above, and whether each is a warning."""
    result = netlift.only("day,net,unmarked,recaptures\n" + rows.replace("|", "\n"), *options)
    return [(note, note in result["warnings"]) for note in result["notes"] if "above" in note]


def test_a_stray_blank_date_in_a_sheet_that_dates_every_row_is_warned_of(netlift):
    rows = "1,A,50,0|1,B,50,0|2,A,40,5|2,B,40,5|3,A,30,9|3,B,30,9|,C,29,0"
    ((note, warns),) = on_blanks(netlift, rows)
    assert warns and note.startswith('"day" is blank on 1 row (row 8)') and "--fill-down day" in note
    assert on_blanks(netlift, rows, "--fill-down", "day") == []


def test_a_stray_blank_station_is_only_noted(netlift):
    ((note, warns),) = on_blanks(netlift, "1,A,50,0|2,A,40,5|3,A,30,9|1,B,50,0|2,B,40,5|3,,30,9")
    assert not warns and note.startswith('"net" is blank on 1 row (row 7)')


@pytest.mark.parametrize(
    "rows",
    [
        "1,A,50,0|,B,50,0|2,A,40,5|3,A,30,9|4,A,30,9",  # each day is written once
        "1,A,50,0|1,B,50,0|2,A,40,5|,B,40,5|2,C,30,9",  # the rows above and below agree
    ],
)
def test_blank_dates_that_can_only_mean_the_day_above_raise_nothing(netlift, rows):
    assert on_blanks(netlift, rows) == []


def test_a_sheet_whose_fish_were_all_removed_says_how_to_read_it_as_a_removal(netlift):
    sheet = "day,unmarked,recaptures,fate\n1,100,,removed\n2,50,,removed\n3,25,,removed"
    assert any("--design removal" in note for note in netlift.only(sheet)["notes"])
    assert netlift.only(sheet, "--design", "removal")["estimate"] == pytest.approx(200)
