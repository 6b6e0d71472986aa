"""Estimates by sex. Each expected value is Schnabel's ΣCM / ΣR, done by hand."""

import io

import openpyxl
import pytest

from netlift.analysis.sexes import estimates_by_sex
from netlift.presentation.sex_tables import sexes_table
from netlift.records import Loss
from netlift_server.exports.season_workbook import season_workbook
from netlift_server.exports.summary import notes_table
from tests.support.records import add_lift, add_survey, analyse, day, recaptures


def fish(count, sex):
    return {"count": count, "sex": sex}


def tagged(numbers, sex, **values):
    return [{"tag": f"A{number}", "sex": sex, **values} for number in numbers]


def add_two_days(store, *more_on_day_two):
    survey = add_survey(store, method="schnabel")
    add_lift(store, survey, 1, fish(100, "m"), fish(50, "Female"))
    second = [fish(60, "Male"), recaptures(20, sex="M"), fish(70, " f"), recaptures(10, sex="♀")]
    add_lift(store, survey, 2, *second, *more_on_day_two)
    return survey


def rows_of(store):
    analysis = analyse(store)
    table = sexes_table(analysis, analysis.season.species)
    return {row[1]: dict(zip([column.title for column in table.columns], row, strict=True)) for row in table.rows}


def sheets_of(store):
    analysis = analyse(store)
    return openpyxl.load_workbook(io.BytesIO(season_workbook(analysis, notes_table(analysis)))).sheetnames


def test_each_sex_is_estimated_from_its_own_fish_however_it_was_spelt(store):
    add_two_days(store)
    rows = rows_of(store)
    assert {sex: row["Estimate"] for sex, row in rows.items()} == {"Female": 80 * 50 / 10, "Male": 80 * 100 / 20}
    assert rows["Male"]["Status"] == "ok"
    assert "By sex" in sheets_of(store)


def test_nothing_shows_where_no_sex_was_recorded(store):
    add_lift(store, add_survey(store), 1, 10, fish(5, "U"))
    assert rows_of(store) == {}
    assert "By sex" not in sheets_of(store)


def test_unsexed_recaptures_warn_once_they_could_move_the_estimate(store):
    add_two_days(store, recaptures(1))
    rows = rows_of(store)
    assert (rows["Female"]["Status"], rows["Male"]["Status"]) == ("warning", "ok")  # 1 in 10, and 1 in 20
    assert "1 unsexed recapture, beside 20 of this sex" in rows["Male"]["Notes"]


def test_unsexed_fish_unread_codes_and_lost_marks_are_said(store):
    survey = add_two_days(store, fish(30, "2"))
    store.add(Loss(survey=survey.id, species="Bluegill", day=day(1), count=8))
    rows = rows_of(store)
    assert (rows["Male"]["Estimate"], rows["Male"]["Status"]) == (400, "warning")
    assert "30 unsexed fish" in rows["Male"]["Notes"]
    assert "8 marked fish lost" in rows["Male"]["Notes"]
    assert 'Not read as a sex: "2"' in rows["Not sexed"]["Notes"]


def test_a_tag_gives_its_first_sex_to_recaptures_and_losses(store):
    survey = add_survey(store, method="schnabel")
    add_lift(store, survey, 1, *tagged(range(20), "M"))
    store.add(Loss(survey=survey.id, species="Bluegill", day=day(1), tag="A19"))
    add_lift(store, survey, 2, *tagged(range(7), ""), *tagged([7], "F"), *tagged(range(20, 32), "M"))
    rows = rows_of(store)
    assert list(rows) == ["Male"]
    assert rows["Male"]["Estimate"] == pytest.approx(20 * 19 / 8)
    assert 'both sexes keep the first: "A7"' in rows["Male"]["Notes"]


def test_a_fish_tagged_unsexed_is_a_new_mark_when_it_is_sexed(store):
    survey = add_survey(store, method="schnabel")
    add_lift(store, survey, 1, *tagged(range(10), "F"), *tagged([50, 51], ""))
    add_lift(store, survey, 2, *tagged([0, 1, 50], "F", recaptured=True))
    add_lift(store, survey, 3, *tagged([50], ""), *tagged([60], "F"))
    analysis = analyse(store)
    (females,) = estimates_by_sex(analysis, analysis.season.species[0]).estimates
    assert females.result.estimate == pytest.approx((3 * 10 + 2 * 11) / 3)
    assert females.result.status == "weak"
