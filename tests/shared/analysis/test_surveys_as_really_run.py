"""Surveys whose records are not as tidy as the formulas assume. Expected values are worked out by hand."""

import pytest

from netlift.analysis.fishery.crop import standing_crop_of
from netlift.presentation.fishery_tables import crop_table
from tests.support.records import add_lift, add_survey, analyse, estimate


def test_tagged_recaptures_say_nothing_of_the_sizes_of_unmeasured_clipped_ones(netlift):
    rows = ["day,length (mm),unmarked,recaptures,tag", "1,150,200,0,", "2,150,160,0,", "2,150,0,20,", "2,NA,0,20,"]
    rows += [f"1,300,1,0,T{n}" for n in range(50)]
    rows += [f"2,NA,0,1,T{n}" for n in range(20)] + [f"2,300,1,0,T{n}" for n in range(50, 110)]
    result = netlift.only("\n".join(rows), "--method", "schnabel", "--size-groups", "200")
    assert [group["estimate"] for group in result["size_groups"]] == pytest.approx([200 * 200 / 40, 50 * 80 / 20])
    assert result["status"] == "ok"


def old_tags(clip):
    rows = ["day,caught,recaptures,tag,mark,mark_applied", f"1,100,0,,,{clip}", "2,80,0,,,", f"2,10,10,,{clip},"]
    return "\n".join(rows + [f"2,1,1,Y{n},," for n in range(10)])


def test_last_years_tags_are_no_recaptures_in_a_survey_that_names_its_clip(netlift):
    assert netlift.only(old_tags("LP"), "--method", "petersen")["estimate"] == 100 * 100 / 10


def test_where_they_cannot_be_told_from_this_years_marks_it_is_a_warning(netlift):
    result = netlift.only(old_tags(""), "--method", "petersen")
    assert (result["estimate"], "too low" in result["warnings"][0]) == (100 * 100 / 20, True)


@pytest.mark.parametrize("word", ["clipped", "too small", "LP"])
def test_a_word_under_tag_is_never_one_fish(netlift, word):
    sheet = f"day,unmarked,recaptures,tag\n1,98,0,\n1,1,0,{word}\n1,1,0,{word}\n2,39,10,\n2,1,0,{word}\n"
    assert netlift.only(sheet, "--method", "schnabel")["estimate"] == 100 * 50 / 10


def test_tags_that_differ_only_by_leading_zeros_are_warned_of(netlift):
    rows = ["day,tag,recaptures", *(f"1,{n:04},no" for n in range(1, 30)), "2,0001,yes", "2,2,no", "2,3,no"]
    assert any("leading zeros" in words and "0002" in words for words in netlift.only("\n".join(rows))["warnings"])


def test_repeats_left_blank_after_being_written_as_zero_are_not_known(netlift):
    sheet = "day,caught,recaptures,repeat_recaptures\n1,90,0,0\n2,80,20,0\n3,70,25,4\n4,60,30,\n5,60,35,\n"
    result = netlift.only(sheet, "--method", "unequal")
    assert (result["status"], "repeat_recaptures" in result["notes"][0]) == ("none", True)


def test_a_second_clip_in_a_sheet(netlift):
    rows = ["day,species,unmarked,recaptures,mark,second_clip", "1,Perch,90,0,,RP", "2,Perch,60,20,LP,"]
    by_clip = [*rows, "3,Perch,45,21,LP,", "3,Perch,0,4,LP+RP,"]
    by_count = "day,unmarked,recaptures,repeat_recaptures\n1,90,0,0\n2,60,20,0\n3,45,25,4\n"
    expected = netlift.only(by_count, "--method", "unequal")["estimate"]
    assert netlift.only("\n".join(by_clip), "--method", "unequal")["estimate"] == pytest.approx(expected)
    netlift.only("day,unmarked,recaptures,second_clip\n1,90,0,RP\n")
    assert "second_clip is left out" in netlift.err


def test_fish_that_went_back_unmarked_may_have_been_handled_twice(netlift):
    sheet = "day,caught,recaptures,marked\n1,100,0,100\n" + "".join(f"{day},200,40,0\n" for day in range(2, 7))
    result = netlift.only(sheet, "--method", "schnabel")
    assert (result["estimate"], result["status"], result["notes"]) == (500, "ok", [])


def test_leslie_warns_that_fish_let_go_are_not_gone(netlift):
    rows = zip([200, 180, 162, 146, 131, 118], [0, 20, 38, 54, 69, 82], strict=True)
    sheet = "unmarked,recaptures,marked\n" + "".join(f"{u},{r},{u // 2}\n" for u, r in rows)
    warnings = netlift.only(sheet, "--method", "leslie")["warnings"]
    assert any("went back unmarked" in words for words in warnings)
    assert not any("Catchability has" in words for words in warnings)


@pytest.mark.parametrize("short_day", [1, 3])
def test_a_day_with_only_the_good_net_lifted_is_left_out_too(store, short_day):
    survey = add_survey(store, design="removal")
    for number, tenth in enumerate([20, 16, 13, 10, 8], 1):
        add_lift(store, survey, number, {"count": 8 * tenth, "fate": "removed"}, station="good")
        if number != short_day:
            add_lift(store, survey, number, {"count": 2 * tenth, "fate": "removed"}, station="poor")
    assert any(f"only some of the nets were lifted: 2026-05-0{short_day}." in note for note in estimate(store).notes)


def test_a_refusal_gives_the_effort_as_it_was_written(netlift):
    sheet = "pass,station,caught\n1,A,50\n1,B,40\n2,A,30\n2,B,25\n3,A,10\n"
    assert "from 1 to 2" in netlift.refusal(sheet, "--method", "carle-strub")


def test_a_crop_from_the_quota_fish_alone_is_weak_and_has_limits_with_no_area(store):
    survey = add_survey(store, method="schnabel")
    quota = [
        {"length": n, "length_unit": "in", "weight": n**3 / 1600, "weight_unit": "lb", "count": 5} for n in range(4, 10)
    ]
    add_lift(store, survey, 1, 470, *quota)
    add_lift(store, survey, 2, 400, {"count": 100, "recaptured": True})
    analysis = analyse(store)
    (line,) = standing_crop_of(analysis, analysis.season.species[0])
    assert (estimate(store).status, line.status) == ("ok", "weak")
    (row,) = crop_table(analysis, analysis.season.species).rows
    assert line.crop.weight.lower in row
    assert line.crop.weight.upper in row
