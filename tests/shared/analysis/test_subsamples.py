"""Fish that were only counted, and quotas weighed or aged. Expected values are worked by hand."""

import json

import pytest

from netlift.analysis.catch_rates import catch_rates
from netlift.analysis.fishery.ages import ages_of
from netlift.analysis.fishery.crop import standing_crop_of
from netlift.cli import main
from netlift.presentation.catch_tables import by_day, by_species, length_frequencies
from netlift.records import Species
from tests.support.records import add_lift, add_survey, analyse, recaptures


@pytest.fixture
def describe(tmp_path, capsys):
    def run(*sheets, options=()):
        paths = [tmp_path / f"{index}.csv" for index in range(len(sheets))]
        for path, sheet in zip(paths, sheets, strict=True):
            path.write_text(sheet.replace(";", "\n"))
        assert main(["describe", *map(str, paths), "--format", "json", *options]) == 0
        return json.loads(capsys.readouterr().out)["species"][0]

    return run


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("length,weight,count;4,0.05,5;4,,95;8,0.4,5", {"fish": 105, "mean_weight": 7 / 105}),
        ("weight,count;1,3;2,1;,50", {"measured": 0, "mean_length": None, "mean_weight": 1.25}),
        ("species,count;Perch,7", {"fish": 7, "mean_weight": None, "weight_unit": None, "length_unit": None}),
        # The 90 counted fish take the lengths of their own lift.
        ("day,length,count;1,4,10;1,,90;2,8,10", {"measured": 20, "mean_length": 480 / 110}),
        # Two are too few to stand for a lift.
        ("day,length,count;1,4,2;1,,90;2,8,8", {"mean_length": 7.2}),
        ("length,size_group,count;4.5,,5;9,,5;,4-6,90", {"mean_length": (95 * 4.5 + 45) / 100}),
        ("size_group,weight,count;4-6,0.1,2;4-6,,88;8+,0.5,10", {"mean_weight": 0.14}),
        ("size_group,weight,count;4-6,0.1,20;8+,,10", {"mean_weight": None}),
        ("length,size_group,weight,count;4,small,0.1,2;,small,,88;8,large,0.5,10", {"mean_weight": 0.14}),
        # With no fit, the fish of twice the length is eight times the weight.
        ("length,weight;4,1;8,", {"mean_weight": 4.5}),
        ("day,length,weight,recap;1,4,,no;1,4,,no;1,8,,no;2,4,1,yes;2,8,7,yes", {"fish": 3, "mean_weight": 3}),
        ("day,tag,length,weight,recap;1,A,8,,no;1,B,8,1,no;2,A,8,3,no;3,A,8,3,yes", {"fish": 2, "mean_weight": 2}),
        ("date,length;3/4/2026,4;5/6/2026,6;,8", {"fish": 3, "mean_length": 6}),
    ],
)
def test_describing(describe, sheet, expected):
    result = describe(sheet)
    assert {key: result[key] for key in expected} == pytest.approx(expected)


def test_files_in_different_units_are_taken_together(describe):
    result = describe("length (in),weight;10,1", "TL (mm),wt (g);508,3000", options=["--weight-unit", "kg"])
    assert (result["mean_length"], result["length_unit"]) == (pytest.approx(15), "in")
    assert (result["mean_weight"], result["weight_unit"]) == (pytest.approx(2), "kg")


def test_ages_by_quota_and_a_class_with_none_aged(describe):
    result = describe("length,age,count;4,2,2;4,,78;5,2,1;5,3,1;5,,18;12,,1")
    assert result["ages"] == [
        {"age": 2, "aged": 3, "share": pytest.approx(0.9), "mean_length": pytest.approx((80 * 4 + 10 * 5) / 90)},
        {"age": 3, "aged": 1, "share": pytest.approx(0.1), "mean_length": 5},
    ]
    assert result["notes"] == ["No aged fish, so left out: 12 to <13 (1 fish)."]
    assert describe("age,count;2,3;3,1")["ages"][0] == {"age": 2, "aged": 3, "share": 0.75, "mean_length": None}


def test_a_quota_that_alone_was_measured_is_pointed_out(describe):
    for column in ("weight", "age"):
        assert "picked by size" in describe(f"length,{column},count;4,1,5;8,4,5;,,90")["notes"][-1]
        assert "picked by size" not in " ".join(describe(f"length,{column},count;4,1,5;8,4,5;4,,20;,,90")["notes"])


def test_a_length_class_of_no_width_is_refused(tmp_path, capsys):
    (tmp_path / "fish.csv").write_text("length\n4\n")
    assert main(["describe", str(tmp_path / "fish.csv"), "--length-class", "0"]) == 1
    assert "A length class must be from" in capsys.readouterr().err


def test_counted_fish_below_the_minimum_size_stay_out_of_crop_and_ages(store):
    survey = add_survey(store, method="schnabel")
    species = store.add(Species(survey=survey.id, code="Bluegill", min_size=4, length_unit="in"))
    small, large = {"length": 2, "weight": 0.01, "age": 1}, {"length": 8, "weight": 0.5, "age": 4}
    add_lift(store, survey, 1, {"count": 10, **small}, {"count": 10, **large}, 180)
    add_lift(store, survey, 2, {"count": 40, "length": 8}, recaptures(10, length=8))
    analysis = analyse(store)
    assert standing_crop_of(analysis, species)[0].crop.weight.value == pytest.approx(500 * 0.5)
    assert ages_of(analysis, species).composition.numbers == pytest.approx({4: 500})
    assert [row for row in length_frequencies(analysis.season, species).rows if row[2]] == [
        (2, 2.5, 100),
        (8, 8.5, 140),
    ]


def test_a_tag_counts_once_a_day_in_the_catch_and_once_in_the_lengths(store):
    survey = add_survey(store)
    for number, station in ((1, "1"), (1, "2"), (2, "1")):
        add_lift(store, survey, number, {"tag": "A7", "length": 8}, station=station)
    season = store.season(survey.id)
    assert by_species(season).rows[0][1:5] == (2, 1, 1, 1)
    assert [row[2] for row in by_day(season).rows] == [1, 1]
    assert catch_rates(season, season.species[0])[0].caught == 2
    assert length_frequencies(season, season.species[0]).rows == [(8, 8.5, 1)]


def test_lifting_the_same_stations_again_does_not_shrink_the_error_between_them(store):
    survey = add_survey(store)
    for number in range(1, 6):
        for station, fish in (("1", 10), ("2", 20), ("3", 30)):
            add_lift(store, survey, number, fish, station=station)
    season = store.season(survey.id)
    (rate,) = catch_rates(season, season.species[0])
    assert (rate.per_effort, rate.standard_error) == pytest.approx((20, 10 / 3**0.5))
