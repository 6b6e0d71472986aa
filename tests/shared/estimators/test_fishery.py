"""Figures from Workman (1971) and from Laarman and Schneider (1979)."""

import math
from statistics import geometric_mean

import numpy as np
import pytest
from scipy import stats

import netlift
from netlift.estimators.biomass import fit_length_weight
from netlift_server.demo.published import read_example

TABLE_2 = read_example("sugarloaf-ages-1952-1962.csv")
MISPRINTS = {("Black crappie", "1955"): 0.77}
BY_HEINCKE = {("Largemouth bass", "1955"), ("Largemouth bass", "1954")}


def survival_of(row, method="jackson"):
    counts = [int(row[str(age)] or 0) for age in range(1, 9)]
    return netlift.survival(range(1, 9), counts, method=method, from_age=int(row["first_age"])).survival


@pytest.mark.parametrize("row", TABLE_2, ids=lambda row: f"{row['species']} {row['year']}")
def test_laarman_and_schneiders_table_2(row):
    key = (row["species"], row["year"])
    survival = survival_of(row, "heincke" if key in BY_HEINCKE else "jackson")
    assert survival == pytest.approx(MISPRINTS.get(key, float(row["printed_survival"])), abs=0.005)


def test_years_combine_by_geometric_mean():
    assert round(geometric_mean(survival_of(row) for row in TABLE_2 if row["species"] == "Bluegill"), 2) == 0.32


@pytest.mark.parametrize(
    ("counts", "percent"),
    [([26165, 9917, 13053, 3368, 393, 15], 51), ([1125, 59, 647, 376, 32], 50), ([6076, 700, 14282, 7903, 189], 80)],
)
def test_workmans_survival(counts, percent):
    """His perch, the last, are misprinted as 70%."""
    result = netlift.survival(range(len(counts)), counts, method="jackson", from_age=0)
    assert round(100 * result.survival) == percent
    assert result.z == pytest.approx(-math.log(result.survival))


def test_the_methods_that_have_standard_errors():
    ages, counts = np.arange(3, 8), np.array([100, 52, 22, 13, 4])
    heincke, robson, curve = (
        netlift.survival(ages, counts, method=m) for m in ("heincke", "chapman-robson", "catch-curve")
    )
    assert (heincke.survival, heincke.standard_error) == pytest.approx((91 / 191, math.sqrt(91 * 100 / 191**3)))
    s = 151 / 341  # T = 52 + 44 + 39 + 16
    assert (robson.survival, robson.standard_error) == pytest.approx((s, math.sqrt(s * (s - 150 / 340))))
    fit = stats.linregress(ages, np.log(counts))
    assert (curve.z, curve.z_standard_error) == pytest.approx((-fit.slope, fit.stderr))


@pytest.mark.parametrize(
    ("counts", "status", "reason"),
    [
        ([50, 0, 10, 4], "weak", "no fish of age 2"),
        ([50, 0, 0, 0], "none", "Too few ages"),
        ([0, 30, 10, 4], "none", "no fish of age 1"),
        ([5, 10, 20, 40], "weak", "1 or above"),
        ([0, 0, 0, 0], "none", "no aged fish"),
    ],
)
@pytest.mark.parametrize("method", ["jackson", "catch-curve"])
def test_awkward_ages_get_a_status_and_a_reason(counts, status, reason, method):
    result = netlift.survival([1, 2, 3, 4], counts, method=method, from_age=1)
    assert result.status == status
    assert reason in " ".join(result.notes)


def test_catch_per_effort_is_not_a_count():
    with pytest.raises(netlift.NetliftError, match="Row 1: counts must be a whole number"):
        netlift.survival([1, 2, 3], [0.8, 0.3, 0.1])


# Estimate, survival as printed, harvest; then start, fishing %, natural deaths, natural % and all deaths.
@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ((9930, 0.30, 9955), (33100, 30, 13215, 40, 23170)),
        ((708, 0.28, 130), (2529, 5, 1691, 67, 1821)),
        ((1227, 0.20, 1210), (6135, 20, 3698, 60, 4908)),
        ((1023, 0.57, 186), (1795, 10, 586, 33, 772)),
        ((431, 0.54, 185), (798, 23, 182, 23, 367)),
        ((11579, 0.33, 8618), (35088, 25, 14891, 42, 23509)),
        ((415, 0.35, 583), (1186, 49, 188, 16, 771)),
        ((718, 0.30, 670), (2393, 28, 1005, 42, 1675)),
        ((615, 0.10, 859), (6150, 14, 4676, 76, 5535)),
        ((1608, 0.31, 383), (5187, 7, 3196, 62, 3579)),  # misprinted as 61%
    ],
)
def test_laarman_and_schneiders_tables_3_and_4(given, printed):
    year = netlift.reconstruct_year(*given)
    figures = (year.start, 100 * year.fishing_share, year.natural_deaths, 100 * year.natural_share, year.deaths)
    assert tuple(map(round, figures)) == printed
    assert (year.total_share, year.notes) == (pytest.approx(1 - given[1]), ())


def test_the_impossible_pumpkinseeds_of_1962_are_shown_and_flagged():
    year = netlift.reconstruct_year(784, 0.30, 2815)
    assert (round(year.start), round(100 * year.fishing_share), round(year.deaths)) == (2613, 108, 1829)
    assert year.notes[0].startswith("Impossible")


@pytest.mark.parametrize(
    ("runs", "pounds_each", "acres", "printed"),
    [
        (
            [(626, 405, 8), (3546, 3971, 842), (2905, 1865, 690), (50, 30, 12)],
            [0.02, 0.05, 0.087, 0.147],
            14.7,
            (2100, 142.8),
        ),
        (
            [(1407, 593, 128), (3185, 3422, 602), (845, 763, 150), (83, 60, 15)],
            [0.03, 0.05, 0.09, 0.25],
            18.9,
            (1562, 82.6),
        ),
    ],
)
def test_workmans_standing_crop(runs, pounds_each, acres, printed):
    groups = {str(m): netlift.estimate([m, c], [0, r], method="petersen-bailey") for m, c, r in runs}
    crop = netlift.standing_crop(netlift.total(groups), pounds_each, area=acres)
    assert round(crop.weight.value) == printed[0]
    assert crop.weight_per_area.value == pytest.approx(printed[1], abs=0.1)  # he adds up rounded parts
    less_sure = netlift.standing_crop(netlift.total(groups), pounds_each, standard_errors=[0.005] * 4)
    assert less_sure.weight.lower < crop.weight.lower < crop.weight.value < crop.weight.upper < less_sure.weight.upper


def test_the_length_weight_fit():
    lengths, weights = [4, 5, 6, 7, 8, 9], [0.04, 0.09, 0.14, 0.25, 0.35, 0.55]
    fit, peer = (
        fit_length_weight([(*fish, 1) for fish in zip(lengths, weights, strict=True)]),
        stats.linregress(np.log(lengths), np.log(weights)),
    )
    assert (fit.b, math.log(fit.a)) == pytest.approx((peer.slope, peer.intercept))
    assert fit_length_weight([(5, 0.1, 9)]) is None


def test_the_age_length_key_reports_groups_with_no_aged_fish():
    found = netlift.age_composition(
        {"5": 1000, "6": 300, "7": 40}, ["5"] * 100 + ["6"] * 3, [3] * 89 + [4] * 11 + [4, 5, 5]
    )
    assert found.numbers == pytest.approx({3: 890, 4: 110 + 100, 5: 200})
    assert found.unaged == {"7": 40}


def test_mean_length_at_age():
    three, four = netlift.length_at_age([3, 3, 4], [5.0, 6.0, 7.2])
    assert (three.fish, three.mean, three.standard_error, four.standard_error) == (2, 5.5, 0.5, None)
