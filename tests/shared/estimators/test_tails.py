import pytest
from scipy import stats

from netlift.estimators import tails


@pytest.mark.parametrize("x", [0, 0.3, 2, 7, 40])
@pytest.mark.parametrize("df", [1, 3, 40])
def test_continuous_tails_against_scipy(x, df):
    assert tails.normal_above(x) == pytest.approx(stats.norm.sf(x))
    assert [tails.t_above(t, df) for t in (x, -x)] == pytest.approx(stats.t.sf([x, -x], df))
    assert tails.chi_square_above(x, df) == pytest.approx(stats.chi2.sf(x, df))
    assert tails.poisson_at_most(df - 1, x) == pytest.approx(stats.poisson.cdf(df - 1, x))


@pytest.mark.parametrize("chance", [0, 0.02, 0.5, 0.9, 1])
@pytest.mark.parametrize(("count", "trials"), [(0, 1), (3, 10), (10, 10), (20, 176), (24_900, 50_000)])
def test_binomial_tails_against_scipy(count, trials, chance):
    assert tails.binomial_at_least(count, trials, chance) == pytest.approx(stats.binom.sf(count - 1, trials, chance))
    assert tails.binomial_two_sided(count, trials, chance) == pytest.approx(
        stats.binomtest(count, trials, chance).pvalue
    )
