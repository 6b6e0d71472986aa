"""PSD, relative weight and catch per effort by size. Expected values are worked by hand, or are SciPy's."""

import json

import pytest
from scipy.stats import binomtest

from netlift.analysis.description import describe
from netlift.analysis.sizes.standards import standard_of, why_no_standard
from netlift.cli import main
from netlift.presentation.catch_trends import catch_over_the_years
from netlift.presentation.size_tables import season_size_tables
from netlift.records import Species
from tests.support.records import add_lift, add_survey, recaptures


def inches(length, count=1, **values):
    return {"length": length, "length_unit": "in", "count": count, **values}


def mm(length, count=1, **values):
    return {"length": length, "length_unit": "mm", "count": count, **values}


def weighed(length, relative_weight, count=1):
    """A bluegill, by Hillman's equation."""
    return mm(length, count, weight=relative_weight / 100 * 10**-5.374 * length**3.316, weight_unit="g")


def described(store, *lifts):
    survey = add_survey(store)
    for number, catches in enumerate(lifts, 1):
        add_lift(store, survey, number, *catches)
    season = store.season(survey.id)
    return describe(season, season.species[0])


def wilson(reaching, stock):
    interval = binomtest(reaching, stock).proportion_ci(method="wilson")
    return pytest.approx((100 * reaching / stock, 100 * interval.low, 100 * interval.high))


def says(description, words):
    return any(words in note for note in description.notes)


def test_psd_counts_each_fish_once_and_has_wilsons_limits(store):
    found = described(store, [inches(2.9, 50), inches(3, 20), inches(6, 7), inches(8, 3)], [recaptures(1) | inches(8)])
    assert found.sizes.psd["quality"] == wilson(10, 30)
    assert found.sizes.psd["preferred"] == wilson(3, 30)
    assert found.sizes.psd["trophy"] == wilson(0, 30)
    assert (found.length_range, found.sizes.warnings) == ((2.9, 8), [])


def test_each_fish_takes_the_categories_of_its_own_unit(store):
    # 3 in is 76 mm, and is stock. 78 mm is not. 151 mm is 5.9 in, and is quality.
    found = described(store, [inches(3), mm(78), mm(151)])
    assert found.sizes.psd["quality"] == wilson(1, 2)
    assert says(found, "only 2 fish of stock length")


def test_counted_fish_move_the_psd_and_do_not_narrow_its_limits(store):
    found = described(store, [inches(4, 10), 90], [inches(7, 10)])
    assert found.sizes.psd["quality"].value == pytest.approx(100 * 10 / 110)
    assert found.sizes.catch.effective_stock == pytest.approx(110**2 / (10 * 10**2 + 10))
    assert says(found, "few of the stock-length fish were measured")


def test_a_class_that_straddles_an_edge_is_shared(store):
    found = described(store, [mm(87.5, 50, length_class=25), mm(162.5, 10, length_class=25)])
    assert found.sizes.psd["quality"] == wilson(10, 50)  # four fifths of 75 to 100 mm is stock
    assert says(found, "50 fish were tallied in classes that straddle")
    assert found.length_range == (75, 175)


@pytest.mark.parametrize(("group", "has_psd"), [("8+", False), ("under 3", True)])
def test_an_open_size_group_with_no_lengths(store, group, has_psd):
    found = described(store, [inches(4, 30), {"size_group": group, "length_unit": "in", "count": 9}])
    assert bool(found.sizes.psd) == has_psd


def test_relative_weight_allows_for_a_quota_and_leaves_out_short_fish(store):
    found = described(store, [weighed(100, 80, 5), mm(100, 85), weighed(200, 110, 5), mm(200, 5), weighed(70, 120)])
    assert found.relative_weight == pytest.approx(83)
    assert found.sizes.weights.by_category == {"stock": pytest.approx((80, 5)), "preferred": pytest.approx((110, 5))}


def test_an_odd_weight_is_named(store):
    found = described(store, [*(weighed(length, 90) for length in range(100, 200, 5)), weighed(150, 900)])
    assert says(found, "Without such fish it is 90")


def test_catch_per_effort_by_gear_and_size_and_over_the_years(store):
    survey = add_survey(store)
    add_lift(store, survey, 1, inches(4, 6), inches(7, 4), 10, gear="Fyke", effort=2)
    add_lift(store, survey, 2, recaptures(4) | inches(8, 4), gear="Fyke", effort=2)
    add_lift(store, survey, 3, inches(4, 6), gear="Fyke", compromised=True)
    add_lift(store, survey, 3, 5, gear="Gill", station="2")
    season = store.season(survey.id)
    assert [row[3:] for row in season_size_tables(season)[2].rows] == [
        (6, 0, 3, 2, 1, 0, 0, None),
        (5, None, None, None, None, None, None, 5),
    ]
    rates, sizes = catch_over_the_years([season], "Bluegill")
    assert [row[5] for row in rates.rows] == [6, 5]
    assert sizes.rows[0][4] == pytest.approx(31)


@pytest.mark.parametrize("name", ["LARGEMOUTH_BASS", "Bass, largemouth", "Micropterus nigricans", "Largemouth"])
def test_other_spellings(name):
    assert standard_of(Species(code=name)).species == "Largemouth bass"


def test_a_misspelling_is_not_guessed_at():
    assert standard_of(Species(code="Blugill")) is None
    assert "If it is Bluegill" in why_no_standard(Species(code="Blugill"))
    assert standard_of(Species(code="BLG", scientific_name="Lepomis macrochirus")).species == "Bluegill"


@pytest.mark.parametrize(("header", "quality"), [("length (cm)", 50), ("fork length (cm)", None)])
def test_the_command_gives_no_psd_for_fork_lengths(tmp_path, capsys, header, quality):
    path = tmp_path / "fish.csv"
    path.write_text(f"species,{header}\nBluegill,8\nBluegill,15\n")
    assert main(["describe", str(path), "--format", "json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["species"]
    assert found["psd"].get("quality", {}).get("value") == quality
    assert (found["shortest"], found["longest"]) == (8, 15)


@pytest.mark.parametrize(
    ("sheet", "rates"),
    [
        ("day,effort,length;1,2,4;1,2,7;2,3,4", [0.6]),
        ("day,effort,length;1,2,4;1,3,7", []),
        ("day,effort,length;1,torn,4", []),
        ("effort,length;2,4;2,7", []),
        ("day,station,length;1,A,4", []),
    ],
)
def test_the_command_gives_catch_per_effort_only_for_a_sound_effort(tmp_path, capsys, sheet, rates):
    header, *rows = sheet.split(";")
    path = tmp_path / "fish.csv"
    path.write_text("\n".join([f"species,{header}", *(f"Bluegill,{row}" for row in rows)]))
    assert main(["describe", str(path), "--format", "json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["species"]
    assert [each["all_sizes"] for each in found["catch_per_effort"]] == rates
