"""The growth curve and year-class strength. The fish are simulated."""

import json

import numpy as np
import pytest
from scipy.optimize import curve_fit

from netlift.cli import main
from netlift.estimators.von_bertalanffy import AgedLength, fit_growth


def von_bertalanffy(age, linf, k, t0):
    return linf * (1 - np.exp(-k * (age - t0)))


@pytest.fixture
def describe(tmp_path, capsys):
    def run(rows, header="age,length (mm),count"):
        sheet = tmp_path / "fish.csv"
        sheet.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        main(["describe", str(sheet)])
        text = capsys.readouterr().out
        main(["describe", str(sheet), "--format", "json"])
        return json.loads(capsys.readouterr().out)["species"][0], text

    return run


def on_the_curve(ages, count=10):
    return [(age, round(von_bertalanffy(age, 300, 0.3, -0.5), 2), count) for age in ages]


@pytest.mark.parametrize("truth", [(300, 0.2, -0.3), (9.5, 0.6, 0.2), (1200, 0.08, -1)])
def test_the_curve_and_its_errors_agree_with_scipy(truth):
    random = np.random.default_rng(1)
    ages, counts = random.integers(1, 15, 80), random.integers(1, 4, 80)
    lengths = von_bertalanffy(ages, *truth) * random.normal(1, 0.06, 80)
    expected, covariance = curve_fit(von_bertalanffy, ages.repeat(counts), lengths.repeat(counts), truth)
    curve = fit_growth(list(map(AgedLength, ages, lengths, counts)))
    assert [curve.linf, curve.k, curve.t0] == pytest.approx(expected, rel=1e-4)
    assert [curve.linf_error, curve.k_error, curve.t0_error] == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)


@pytest.mark.parametrize(
    ("lengths", "reason"),
    [
        ([100, 150], "three ages"),
        ([100, 150, 200, 250], "hardly slows"),
        ([100, 120, 200, 350], "hardly slows"),
        ([200, 150, 130, 120], "no longer"),
        ([150, 150, 150, 150], "no longer"),
        ([100, 210, 200, 190], "steadily"),
    ],
)
def test_no_sensible_fit_gives_the_reason_and_no_curve(describe, lengths, reason):
    found, text = describe([(age, length, 10) for age, length in enumerate(lengths, 1)])
    assert found["growth"] is None
    assert reason in " ".join(found["growth_notes"])
    assert text.count(reason) == 1


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        (on_the_curve(range(4, 11)), "Too few young fish"),
        (on_the_curve(range(1, 5)), "Too few old fish"),
        (on_the_curve(range(1, 8), count=3), "only 21 fish"),
        (on_the_curve([1, 4, 8]), "only three ages"),
        ([*on_the_curve(range(1, 9)), ("", 158, 500)], "by quota"),
    ],
)
def test_a_weak_curve_says_why(describe, rows, doubt):
    found, text = describe(rows)
    assert found["growth"]["status"] == "weak"
    (note,) = found["growth_notes"]
    assert doubt in note
    assert note in text


def test_a_fair_sample_of_young_and_old_fish_is_ok(describe):
    aged = on_the_curve(range(1, 9))
    growth = describe(aged + [("", length, 50) for _, length, _ in aged])[0]["growth"]
    assert (growth["status"], growth["fish"]) == ("ok", 80)
    assert [growth["linf"], growth["k"], growth["t0"]] == pytest.approx([300, 0.3, -0.5], rel=1e-3)


def test_year_classes_are_judged_by_the_catch_curves_residuals(describe):
    at_age = {1: 30, 2: 400, 3: 200, 4: 30, 5: 150, 6: 25, 8: 6, 9: 3}
    found, text = describe([("2026-05-06", age, count) for age, count in at_age.items()], "date,age,count")
    by_year = {each["year"]: each for each in found["year_classes"]["classes"]}
    ages = np.array(list(at_age)[1:])
    logs = np.log([at_age[age] for age in ages])
    residuals = logs - np.polyval(np.polyfit(ages, logs, 1), ages)
    assert [by_year[2026 - age]["residual"] for age in ages] == pytest.approx(residuals)
    strengths = [by_year[year]["strength"] for year in (2025, 2024, 2022, 2021, 2019, 2017)]
    assert strengths == ["not fully caught", "average", "weak", "strong", "weak", "too few fish"]
    assert "2021" in text


def test_fish_of_several_years_are_given_no_year_class(describe):
    found, text = describe([(f"{2020 + age}-05-06", age, 100 // age) for age in range(1, 6)], "date,age,count")
    assert {each["year"] for each in found["year_classes"]["classes"]} == {None}
    assert "mixes year classes" in text
