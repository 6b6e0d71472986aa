"""Expected values are Workman's (1971), FSA 0.10.0's, or worked out here by plain loops and SciPy."""

import math
from itertools import accumulate

import numpy as np
import pytest
from scipy import stats

import netlift
from benchmarks.lakes import marking_counts
from benchmarks.scoring import holds
from tests.support.papers import plummers

CAUGHT, RECAPTURES = plummers()
AT_LARGE = [0, 440, 1177, 1489, 1734, 1877, 2014, 2201, 2439, 2611, 2843]  # as Workman prints them
DAYS = list(zip(CAUGHT, RECAPTURES, AT_LARGE, strict=True))


def figures(result):
    return result.estimate, result.lower, result.upper


@pytest.mark.parametrize(
    ("method", "from_fsa"),
    [
        ("schnabel", (7587.244, 7011.757, 8265.643)),
        ("schnabel-chapman", (7576.963, 7002.616, 8253.943)),
        ("schumacher", (7664.266, 6743.611, 8876.047)),
    ],
)
def test_plummers_lake(method, from_fsa):
    result = netlift.estimate(CAUGHT, RECAPTURES, method=method)
    assert figures(result) == pytest.approx(from_fsa, abs=0.001)
    assert (result.status, result.days[0].status, result.handled) == ("ok", "none", 3049)


@pytest.mark.parametrize(("method", "added"), [("schnabel", 0), ("schnabel-chapman", 1)])
@pytest.mark.parametrize("level", [0.8, 0.95])
def test_under_fifty_recaptures_the_limits_are_poisson(method, added, level):
    low, high = stats.chi2.ppf([(1 - level) / 2, (1 + level) / 2], [2 * 37, 2 * 38]) / 2
    result = netlift.estimate(CAUGHT[:2], RECAPTURES[:2], method=method, level=level)
    assert figures(result) == pytest.approx([340_560 / (r + added) for r in (37, high, low)])


def test_coopers_standard_error():
    n = sum(c * m * m for c, _, m in DAYS) / sum(r * m for _, r, m in DAYS)
    s2 = (sum(r * r / c for c, r, _ in DAYS) - sum(r * m for _, r, m in DAYS) / n) / 10
    expected = n * math.sqrt(n * s2 / sum(r * m for _, r, m in DAYS))
    assert netlift.estimate(CAUGHT, RECAPTURES, method="schumacher").standard_error == pytest.approx(expected)


def test_chapman_1951_as_crowe_writes_it():
    weights = [(c * m / (c - r)) * (c * m / (m - r)) for c, r, m in DAYS[1:]]
    n = np.average([c * m / r for c, r, m in DAYS[1:]], weights=weights)
    margin = 1.959964 * math.sqrt(n / sum(c / (n - c) * m / (n - m) for c, _, m in DAYS[1:]))
    assert figures(netlift.estimate(CAUGHT, RECAPTURES, method="chapman-1951")) == pytest.approx(
        (n, n - margin, n + margin)
    )


def log_likelihoods(caught, recaptures, sizes):
    at_large = [0, *accumulate(c - r for c, r in zip(caught, recaptures, strict=True))]
    return sum(stats.hypergeom.logpmf(r, sizes, m, c) for c, r, m in zip(caught, recaptures, at_large, strict=False))


def test_likelihood_is_the_likeliest_whole_number():
    sizes = np.arange(7000, 8200)
    best = sizes[log_likelihoods(CAUGHT, RECAPTURES, sizes).argmax()]
    assert netlift.estimate(CAUGHT, RECAPTURES, method="likelihood").estimate == best


def test_when_days_agree_the_likelihood_interval_is_the_plain_profile():
    caught, recaptures, sizes = [50, 50, 50, 50], [0, 5, 9, 14], np.arange(180, 2000)
    logs = log_likelihoods(caught, recaptures, sizes)
    kept = sizes[2 * (logs.max() - logs) <= stats.chi2.ppf(0.95, 1)]
    result = netlift.estimate(caught, recaptures, method="likelihood")
    assert (result.lower, result.upper, result.notes) == (kept[0], kept[-1], ())


def test_when_days_disagree_schnabel_says_so_and_likelihood_widens():
    schnabel, likelihood = (netlift.estimate(CAUGHT, RECAPTURES, method=m) for m in ("schnabel", "likelihood"))
    assert "too narrow" in schnabel.notes[0]
    assert likelihood.lower < schnabel.lower < schnabel.upper < likelihood.upper
    assert netlift.estimate([50, 50, 50, 50], [0, 5, 9, 14]).notes == ()


@pytest.mark.parametrize(("uneven", "least", "most"), [(0, 0.93, 0.98), (0.3, 0.90, 1)])
@pytest.mark.slow
def test_likelihood_interval_holds_the_truth(uneven, least, most):
    rng = np.random.default_rng(7)
    results = [netlift.estimate(*marking_counts(rng, 8000, 0.04, 11, uneven), method="likelihood") for _ in range(500)]
    assert least <= np.mean([holds(result, 8000) for result in results]) <= most


@pytest.mark.parametrize(("m", "c", "r"), [(50, 30, 12), (157, 263, 20), (10, 10, 10), (200, 5, 1), (2905, 1865, 690)])
def test_petersen_limits_are_exact(m, c, r):
    result = netlift.estimate([m, c], [0, r], method="petersen")
    assert stats.hypergeom.cdf(r, result.lower, m, c) >= 0.025
    assert result.lower == m + c - r or stats.hypergeom.cdf(r, result.lower - 1, m, c) < 0.025
    assert stats.hypergeom.sf(r - 1, result.upper, m, c) >= 0.025 > stats.hypergeom.sf(r - 1, result.upper + 1, m, c)


@pytest.mark.parametrize(
    ("method", "estimate", "variance"),
    [
        ("petersen", 7851.92, 2905**2 * 1865 * 1175 / 690**3),
        ("petersen-chapman", 7846.462, 2906 * 1866 * 2215 * 1175 / (691**2 * 692)),
        ("petersen-bailey", 7844.76, 7844.76**2 * 1175 / (1866 * 692)),
    ],
)
def test_petersen_forms(method, estimate, variance):
    result = netlift.estimate([2905, 1865], [0, 690], method=method)
    assert (result.estimate, result.standard_error) == pytest.approx((estimate, math.sqrt(variance)), rel=1e-5)


def test_a_recapture_run_of_several_days():
    run = {"method": "petersen", "recapture_from": 3}
    result = netlift.estimate([60, 50, 40, 80], [0, 10, 8, 12], marked=[60, 40, 0, 0], **run)
    assert (result.estimate, result.status, result.days[1].status) == (100 * 120 / 20, "ok", "none")
    assert "marked during" in netlift.estimate([60, 50, 40, 80], [0, 10, 8, 12], **run).notes[0]


def test_lost_marks_leave_from_the_next_day_and_earlier_marks_still_count():
    counts = {"caught": [100, 50, 60], "recaptures": [0, 10, 15], "lost": [0, 20, 0], "method": "schnabel"}
    assert netlift.estimate(**counts).estimate == (50 * 100 + 60 * 120) / 25
    assert netlift.estimate(**counts, first_day=3).estimate == 60 * 120 / 15


def test_the_total_of_size_groups():
    small, large = netlift.estimate([100, 100], [0, 10]), netlift.estimate([40, 40], [0, 20])
    total = netlift.total({"small": small, "large": large})
    assert total.estimate == pytest.approx(10_000 / 11 + 1600 / 21)
    assert total.upper - total.estimate == pytest.approx(
        math.hypot(small.upper - small.estimate, large.upper - large.estimate)
    )
    partial = netlift.total({"small": netlift.estimate([9, 9], [0, 0]), "large": large})
    assert (partial.estimate, partial.upper, partial.status) == (large.estimate, None, "weak")


def test_an_upper_limit_of_many_times_the_estimate_makes_it_weak():
    """Two days with recaptures that disagree leave Student's t one degree of freedom."""
    result = netlift.estimate([50, 88, 42], [0, 18, 12], method="likelihood")
    assert result.upper > 1000 * result.estimate
    assert result.status == "weak"
    assert result.notes[0].startswith("The upper limit is over 10 times the estimate")
