from fractions import Fraction
from itertools import count
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import netlift


@pytest.mark.parametrize(
    ("passes", "fish", "error"),
    [([77, 50, 37], 233, 31.35785), ([45, 11, 18, 8], 90, 5.335784), ([38, 26], 99, 29.849623)],
)
def test_against_fsa(passes, fish, error):
    result = netlift.estimate(passes, method="carle-strub")
    assert (result.estimate, result.standard_error) == pytest.approx((fish, error))
    assert sum(passes) <= result.lower < fish < result.upper


@given(st.lists(st.integers(0, 60), min_size=2, max_size=5))
def test_against_the_inequality_in_exact_fractions(passes):
    k, t = len(passes), sum(passes)
    x = sum((k - i) * caught for i, caught in enumerate(passes, 1))

    def ratio(n):
        terms = (Fraction(k * n - x - t + 1 + k - i, k * n - x + 2 + k - i) for i in range(1, k + 1))
        return Fraction(n + 1, n - t + 1) * prod(terms)

    falling = 2 * x > t * (k - 1)
    expected = next(n for n in count(t) if ratio(n) <= 1) if falling else None
    assert netlift.estimate(passes, method="carle-strub").estimate == expected


def test_catches_that_rise_or_hardly_fall():
    assert [netlift.estimate(p, method="carle-strub").status for p in ([10, 20, 40], [30, 28, 27])] == ["none", "weak"]


def test_passes_that_do_not_fall_steadily_are_warned_of():
    assert "too narrow" in netlift.estimate([400, 60, 150, 20], method="carle-strub").warnings[0]
    assert netlift.estimate([400, 200, 100, 50], method="carle-strub").warnings == ()


def test_the_interval_widens_with_the_scatter_of_the_passes():
    passes = [400, 60, 150, 20]
    result = netlift.estimate(passes, method="carle-strub")
    chance = sum(passes) / (4 * result.estimate - (3 * 400 + 2 * 60 + 150))
    expected = [result.estimate * chance * (1 - chance) ** index for index in range(4)]
    scatter = sum((caught - mean) ** 2 / mean for caught, mean in zip(passes, expected, strict=True)) / 2
    margin = result.standard_error * (1.96**2 + (scatter - 1) * 4.302**2) ** 0.5
    assert result.upper >= result.estimate + margin * 0.999
    assert result.lower >= sum(passes)


def test_three_passes_are_too_few_to_stop_on():
    assert netlift.forecast([400, 200, 100], method="carle-strub").status == "ahead"
    assert netlift.forecast([400, 200, 100, 50], method="carle-strub").sentence.endswith("%.")


def test_unequal_effort_is_refused_with_a_way_on():
    with pytest.raises(netlift.NetliftError, match=r"from 1 to 2.* Use the leslie method"):
        netlift.estimate([77, 50, 37], effort=[1, 2, 1], method="carle-strub")


def test_the_command_refuses_it_too(netlift):
    assert "leslie" in netlift.refusal("pass,caught,effort\n1,77,1\n2,50,2\n", "--method", "carle-strub")
