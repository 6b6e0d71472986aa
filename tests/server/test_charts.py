"""The charts on the office's pages. Values are measured back from the SVG against its own axis, as a reader would."""

import html
import math
import re

import pytest
from scipy.stats import chi2

from netlift.estimators.age_survival import Survival
from netlift.presentation.chart import Line, number_axis, whole_axis
from netlift.presentation.fishery_charts import catch_curve
from netlift.records import Harvest, ReportedEstimate, Species
from tests.support.records import add_lift, add_season_on, add_survey, day, estimate


def readings(office):
    return [html.unescape(words) for words in re.findall(r'data-words="([^"]*)"', office.html)]


def first_band(office):
    """The lower and upper limit of each day, in fish."""
    labels = re.findall(r'class="y-label" x="-8" y="([\d.]+)%" dy="4">([\d,]+)<', office.html)
    assert labels[0] == ("100.0", "0")
    top = next(float(words.replace(",", "")) for down, words in labels if down == "0.0")
    outline = re.search(r'class="band".*?points="([^"]*)"', office.html, re.S)[1]
    heights = {}
    for corner in outline.split():
        across, down = map(float, corner.split(","))
        heights.setdefault(across, []).append(top * (1 - down / 100))
    return [sorted(heights[across]) for across in sorted(heights)], top


def test_the_band_and_the_readings_are_each_days_estimate_and_limits(office):
    survey = add_season_on(office.store, [day(number) for number in range(1, 5)], method="schnabel")
    office.open(f"/surveys/{survey.id}")
    band, _ = first_band(office)
    assert len(band) == 3
    assert readings(office)[0] == "2026-05-01: no estimate"
    # The sums of catch × marks at large are 55 × 50, then 60 × 100 more, then 65 × 150 more.
    for index, (products, recaptures) in enumerate([(2750, 5), (8750, 15), (18500, 30)]):
        poisson_limits = chi2.ppf([0.975, 0.025], [2 * recaptures + 2, 2 * recaptures]) / 2
        lower, upper = products / poisson_limits
        assert band[index] == pytest.approx([lower, upper], abs=0.5)
        words = f"2026-05-0{index + 2}: Schnabel {products / recaptures:,.0f} ({lower:,.0f} to {upper:,.0f})"
        assert readings(office)[index + 1].startswith(words)


def test_a_weak_day_is_read_as_weak_and_a_missing_upper_limit_reaches_the_top(office):
    survey = add_survey(office.store, design="removal", method="leslie")
    for number, count in enumerate([50, 54, 42, 46], 1):
        add_lift(office.store, survey, number, count)
    office.open(f"/surveys/{survey.id}")
    assert estimate(office.store).upper is None
    band, top = first_band(office)
    assert band[-1][1] == top
    assert re.search(r"\(at least \d+, no upper bound\), weak$", readings(office)[-1])


def test_the_leslie_plot_and_the_lengths_are_read_in_their_units(office):
    survey = add_survey(office.store, design="removal", method="leslie", units="metric")
    for number, count in enumerate([80, 40, 20], 1):
        add_lift(office.store, survey, number, {"count": count, "length": 105, "length_unit": "mm"})
    office.open(f"/surveys/{survey.id}/species", name="Bluegill")
    # The cumulative catch runs to the middle of the day: 80 + 40 + 20 / 2.
    assert "2026-05-03: 20.00 unmarked fish per net-night, at a cumulative catch of 130" in readings(office)
    assert "100 to under 110 mm: 140 fish" in readings(office)


def test_a_lakes_year_is_read_with_its_limits_source_and_harvest(office):
    survey = add_survey(office.store, 'Long "Lake" <1950>', lake="Long Lake", year=1950)
    office.store.add(ReportedEstimate(survey=survey.id, species="Bluegill", number=9000, lower=7000, upper=12000))
    office.store.add(Species(survey=survey.id, code="Bluegill"))
    office.store.add(Harvest(survey=survey.id, species="Bluegill", number=2500))
    office.open("/lake", lake="Long Lake")
    assert readings(office) == ['Long "Lake" <1950>: 9,000 fish (7,000 to 12,000), from a report. Anglers took 2,500']


def test_charts_of_ages_are_read_on_the_page_and_still_served_as_pictures(office):
    survey = add_survey(office.store, lake="Long Lake", year=2026)
    aged = [(2, 5), (2, 6), (3, 7)]
    add_lift(office.store, survey, 1, *({"age": age, "length": length, "length_unit": "in"} for age, length in aged))
    assert "2026, age 3: 7.0 in" in readings(office.open("/lake", lake="Long Lake"))
    for picture in ("/lake/growth.png?lake=Long Lake", f"/surveys/{survey.id}/fishery/catch-curve.png?name=Bluegill"):
        assert office.open(picture).response.data.startswith(b"\x89PNG")


def test_the_catch_curves_line_passes_through_ages_that_halve():
    chart = catch_curve({1: 30, 2: 80, 3: 40, 4: 20}, Survival(method="catch-curve", from_age=2, z=math.log(2)))
    (line,) = (mark for mark in chart.marks if isinstance(mark, Line))
    assert line.points == [pytest.approx((2, math.log(80))), pytest.approx((4, math.log(20)))]
    assert chart.readings[0].words == "Age 1: 30 fish (ln 3.40), not fully caught"


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (number_axis("", 0, 4300), "0 1,000 2,000 3,000 4,000 5,000"),
        (number_axis("", 0.12, 0.58), "0.1 0.2 0.3 0.4 0.5 0.6"),
        (number_axis("", 0, 0), "0 0.2 0.4 0.6 0.8 1"),
        (whole_axis("", 1949, 1951), "1949 1950 1951"),
    ],
)
def test_axes_are_labelled_in_round_numbers(axis, labels):
    assert [tick.words for tick in axis.ticks] == labels.split()
