"""What a message suggests must lead to the right number, and a column that changes the number must be named.

The fish are invented. In two events, 40 are marked; then 30 are caught, and 10 of those have a mark.
"""

import re
import shlex

import pytest

TWO_EVENTS = 40 * 30 / (10 + 1)
FIRST = [("2026-05-04", fish) for fish in range(100, 140)]
SECOND = [("2026-05-11", fish) for fish in range(130, 160)]


def table(header, rows):
    return "\n".join([header, *rows])


def came_back(date, fish):
    return date == "2026-05-11" and fish < 140


def with_codes(header, new, recapture):
    rows = [f"{date},pike,{recapture if came_back(date, fish) else new}" for date, fish in FIRST + SECOND]
    return table(f"Date,Species,{header}", rows)


def with_fates(header, lived, died):
    """Of the first 40 fish, 10 die, so the estimate is 30 * 30 / 11."""
    rows = [
        f"{date},pike,{int(came_back(date, fish))},{died if fish < 110 else lived}" for date, fish in FIRST + SECOND
    ]
    return table(f"Date,Species,Recap,{header}", rows)


def event_of(date):
    return "Marking" if date == "2026-05-04" else "Recapture"


def first_suggestion(message):
    return shlex.split(re.search(r"Give (--.*?) \(", message)[1])


def notes(result):
    return " ".join(result["notes"])


@pytest.mark.parametrize("fish", [FIRST + SECOND, SECOND + FIRST], ids=["in order", "recapture run first"])
def test_events_named_by_words_are_offered_as_days(netlift, fish):
    text = table("Event,Species,Tag", [f"{event_of(date)},pike,{tag}" for date, tag in fish])
    options = first_suggestion(netlift.refusal(text))
    assert options == ["--column", "day=Event"]
    assert netlift.only(text, *options)["estimate"] == pytest.approx(TWO_EVENTS)


def test_a_recapture_event_is_not_a_day_of_recaptures_only(netlift):
    text = table("Date,Event,Species,Tag", [f"{date},{event_of(date)},pike,{tag}" for date, tag in FIRST + SECOND])
    assert netlift.only(text)["estimate"] == pytest.approx(TWO_EVENTS)


def test_tallies_that_share_an_event_are_pointed_out(netlift):
    text = "Phase,Caught,Recaps\nspring,25,0\nspring,15,0\nfall,20,6\nfall,10,4"
    options = first_suggestion(notes(netlift.only(text)))
    assert netlift.only(text, *options)["estimate"] == pytest.approx(TWO_EVENTS)


@pytest.mark.parametrize(("header", "lived", "died"), [("Sacrificed", 0, 1), ("Kept", "N", "Y"), ("Euthanized", "", 1)])
def test_a_flag_for_fish_that_did_not_go_back_is_a_warning(netlift, header, lived, died):
    text = with_fates(header, lived, died)
    result = netlift.only(text)
    assert header in result["warnings"][0]
    assert netlift.only(text, *first_suggestion(notes(result)))["estimate"] == pytest.approx(30 * 30 / 11)


def test_fates_in_an_agencys_words_are_read_or_asked_about(netlift):
    assert netlift.only(with_fates("Disposition", "Released alive", "Sacrificed"))["estimate"] == pytest.approx(
        900 / 11
    )
    coded = with_fates("Disposition", "RA", "SC")
    assert "--values Disposition:SC=MEANING,RA=MEANING" in netlift.refusal(coded)
    assert netlift.only(coded, "--values", "Disposition:SC=dead,RA=marked")["estimate"] == pytest.approx(900 / 11)


@pytest.mark.parametrize(("header", "new", "recapture"), [("NewFish", "Y", "N"), ("Previously caught", 0, 1)])
def test_a_flag_for_new_fish_is_named(netlift, header, new, recapture):
    options = ["--ignore", "Species", "--column", "length=mm", "--length-unit", "mm"]
    text = with_codes(f"{header},mm", f"{new},300", f"{recapture},300")
    assert f'"{header}"' in notes(netlift.only(text, *options))


def test_a_tag_that_was_retained_is_not_a_fish_that_was(netlift):
    assert "did not go back" not in notes(netlift.only(with_fates("Tag retained", "Y", "N")))


@pytest.mark.parametrize("header", ["WB_ID", "Unit code"])
def test_lakes_named_by_numbers_are_pointed_out(netlift, header):
    text = f"{header},day,unmarked,recaps\n2339900,1,40,0\n2339900,2,20,10\n1881900,1,90,0\n1881900,2,50,20"
    assert first_suggestion(notes(netlift.only(text))) == ["--by", header]


def test_passes_at_different_times_of_one_date_are_pointed_out(netlift):
    catches = {1: 40, 2: 20, 3: 10}
    rows = [f"2026-06-04T1{each}:00Z,{each},perch,{80 + n}" for each, fish in catches.items() for n in range(fish)]
    text = table("date,passNumber,species,length_mm", rows)
    options = first_suggestion(notes(netlift.only(text)))
    assert netlift.only(text, *options)["estimate"] == pytest.approx(80)


def test_removals_told_apart_by_several_columns_are_never_added_up(netlift):
    text = (
        "stream,section,date,first,second,third\n"
        "Elk,1,jul74,40,20,10\nElk,2,jul74,80,40,20\nElk,1,jul76,20,10,5\nHay,1,jul76,60,30,15"
    )
    results = netlift.json(text, *first_suggestion(netlift.refusal(text)))["species"]
    assert results
    assert {round(each["estimate"]) for each in results} <= {80, 160, 40, 120}


def test_unknown_species_across_the_columns_are_one_question(netlift):
    text = "day,effort,Pzonatus,Ecarbunculus\n1,1,40,80\n2,1,20,40\n3,1,10,20"
    results = netlift.json(text, *first_suggestion(netlift.refusal(text)))["species"]
    assert sorted(round(each["estimate"]) for each in results) == [80, 160]


def test_histories_ticked_under_dates_are_recognised(netlift):
    rows = [f"{tag},{'X' if tag < 140 else ''},{'X' if tag >= 130 else ''}" for tag in range(100, 160)]
    text = table("Tag,2026-05-04,2026-05-11", rows)
    assert netlift.only(text, *first_suggestion(netlift.refusal(text)))["estimate"] == pytest.approx(TWO_EVENTS)


@pytest.mark.parametrize(
    ("text", "impossible"),
    [
        ("day,C,R,M\n1,40,0,0\n2,30,10,40\n3,30,15,60", "=M"),
        (with_fates("Released", "Y", "N"), "marked=Released"),
    ],
    ids=["marks at large", "recaptures released"],
)
def test_a_meaning_that_the_counts_rule_out_is_not_offered(netlift, text, impossible):
    assert impossible not in netlift.refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        with_codes("Status", "New", "Recapture"),
        with_codes("Marked", "N", "Y"),
        with_codes("Mark Found", "", "LV"),
        "day,New Tag,Old Tag\n1,101,\n1,102,\n1,103,\n2,,101\n2,,102\n2,104,",
        "Phase,species,Clip\nspring,pike,none\nspring,pike,none\nfall,pike,LV\nfall,pike,none",
        "ch,sex\n10,M\n11,F\n01,F",
        "Caught on,species\n2026-05-04,pike\n2026-05-05,pike",
        "day,unmarked,recaps,returned\n1,40,0,40\n2,20,10,20",
        "lake,day,catch\nElk,1,40\nElk,2,20\nHay,1,30\nHay,2,10",
    ],
    ids=[
        "words",
        "flags",
        "clips seen",
        "old tags",
        "clips with no days yet",
        "histories",
        "dates",
        "returned",
        "lakes",
    ],
)
def test_ignoring_is_not_offered_where_the_values_show_that_the_column_matters(netlift, text):
    assert "--ignore" not in netlift.refusal(text)


def test_ignoring_is_not_offered_for_a_column_that_says_fish_died(netlift):
    assert "--ignore" not in notes(netlift.only(with_fates("Cond", "Good", "Mort")))


def test_where_ignoring_may_be_right_the_offer_says_when(netlift):
    assert "--ignore R (only if" in netlift.refusal("day,catch,R\n1,40,0\n2,30,10")
    assert "--ignore CaptureType (only if" in notes(netlift.only(with_codes("CaptureType", "N", "R")))
