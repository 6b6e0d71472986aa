import math

import numpy as np
import pytest

from netlift.estimators.searches import first_above_zero
from netlift.estimators.special import log_factorial

CROSSINGS = np.array([0.5, 1.0, 7.0, 7.5, 12_345.6, 9e8, 2e10])
SHAPES = {
    "straight in ln n": lambda n: np.log(n / CROSSINGS),
    "steep": lambda n: (n / CROSSINGS) ** 5 - 1,
    "flat on both sides": lambda n: np.sign(n - CROSSINGS),
}


@pytest.mark.parametrize("guess", [1, 10_000, math.inf, math.nan])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_first_number_above_zero_is_found_whatever_the_shape_and_the_guess(shape, guess):
    ones = np.ones(len(CROSSINGS))
    with np.errstate(all="ignore"):
        found = first_above_zero(SHAPES[shape], ones, 1e10 * ones, guess * ones)
    assert found.tolist() == [1, 2, 8, 8, 12_346, 900_000_001, 1e10]


@pytest.mark.parametrize("numbers", [[0, 0.5, 5.99, 6, 6.01, 1000], [6, 170.5], 3.0])
def test_log_factorial_agrees_with_the_gamma_function(numbers):
    expected = np.vectorize(math.lgamma)(np.add(numbers, 1))
    assert log_factorial(np.array(numbers)) == pytest.approx(expected, abs=1e-9)
