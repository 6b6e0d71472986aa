import numpy as np
import pytest
from scipy import stats

from netlift.estimators.quantiles import (
    gamma_quantile,
    normal_quantile,
    poisson_limits,
    t_quantile,
)

CHANCES = [1e-7, 0.0005, 0.025, 0.3, 0.5, 0.5001, 0.6, 0.9, 0.975, 0.9995, 1 - 1e-7]


@pytest.mark.parametrize("df", [1, 1.5, 2, 3, 7, 10, 42, 150, 2000, 99_999, 1e7])
def test_t(df):
    assert [t_quantile(p, df) for p in CHANCES] == pytest.approx(stats.t.ppf(CHANCES, df), rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("shape", [0.05, 0.5, 1, 2, 7.3, 49, 50, 1000, 250_000])
def test_gamma_and_chi_square(shape):
    assert [gamma_quantile(p, shape) for p in CHANCES] == pytest.approx(stats.gamma.ppf(CHANCES, shape), rel=1e-8)


def test_normal():
    assert [normal_quantile(p) for p in CHANCES] == pytest.approx(stats.norm.ppf(CHANCES), rel=1e-8)


def test_poisson_limits_leave_the_right_tails():
    seen = np.array([1.0, 7, 24, 49])
    low, high = poisson_limits(0.9, seen)
    assert stats.poisson.sf(seen - 1, low) == pytest.approx(0.05)
    assert stats.poisson.cdf(seen, high) == pytest.approx(0.05)
