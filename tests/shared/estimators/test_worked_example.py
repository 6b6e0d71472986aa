"""The example in docs/estimates.md: its sums are right, and Netlift gives its answers."""

import re
from pathlib import Path

from scipy import stats

import netlift

PAGE = (Path(__file__).parents[3] / "docs" / "estimates.md").read_text(encoding="utf-8")
SECTION = PAGE.split("## A worked example")[1].split("\n## ")[0]
EXAMPLE = " ".join(re.sub(r"(?<=\d),(?=\d)", "", SECTION).split())  # on one line, with no commas in numbers
ROWS = [tuple(map(int, row)) for row in re.findall(r"\| \d \| (\d+) \| (\d+) \| (\d+) \| (\d+) \|", EXAMPLE)]
CAUGHT, RECAPTURES, AT_LARGE, PRODUCTS = zip(*ROWS, strict=True)


def test_the_table_adds_up():
    marks = 0
    for caught, recaptures, at_large, product in ROWS:
        assert (at_large, product) == (marks, caught * marks)
        marks += caught - recaptures
    assert f"| Sum | | {sum(RECAPTURES)} | | {sum(PRODUCTS)} |" in EXAMPLE


def test_the_pencil_and_netlift_agree():
    total, recaptures = sum(PRODUCTS), sum(RECAPTURES)
    fewest, most = stats.gamma.ppf(0.025, recaptures), stats.gamma.ppf(0.975, recaptures + 1)
    result = netlift.estimate(CAUGHT, RECAPTURES, method="schnabel")
    assert f"{total} / {recaptures} = **{result.estimate:.0f} fish**" in EXAMPLE
    assert f"{total} / {most:.2f} = {result.lower:.0f}" in EXAMPLE
    assert f"{total} / {fewest:.2f} = {result.upper:.0f}" in EXAMPLE
    assert f"±{result.precision:.0%}" in EXAMPLE


def test_what_it_says_of_the_headline_and_the_forecast():
    result = netlift.estimate(CAUGHT, RECAPTURES, method="likelihood")
    assert f"{result.estimate:.0f} ({result.lower:.0f} to {result.upper:.0f})" in EXAMPLE
    assert netlift.forecast(CAUGHT, RECAPTURES, method="likelihood").sentence in EXAMPLE
