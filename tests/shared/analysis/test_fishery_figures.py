"""Which records go into a mean weight, a harvest and a period's means."""

import pytest

from netlift.analysis.fishery.crop import standing_crop_of
from netlift.analysis.fishery.exploitation import species_year
from netlift.records import Harvest, Period, ReportedEstimate, Species
from netlift.records.outline import lake_id
from tests.support.records import add_lift, add_survey, analyse, recaptures


def test_fish_below_the_minimum_size_are_left_out_of_the_mean_weight(store):
    survey = add_survey(store, method="schnabel")
    species = store.add(Species(survey=survey.id, code="Bluegill", min_size=4, length_unit="in"))
    add_lift(store, survey, 1, {"count": 100, "length": 8, "weight": 0.5}, {"count": 50, "length": 2, "weight": 0.01})
    add_lift(store, survey, 2, {"count": 40, "length": 8}, recaptures(10, length=8))
    (line,) = standing_crop_of(analyse(store), species)
    assert line.crop.weight.value == pytest.approx(100 * 50 / 10 * 0.5)


def test_a_years_harvests_are_added(store):
    survey = add_survey(store)
    species = store.add(Species(survey=survey.id, code="Bluegill"))
    store.add(Harvest(survey=survey.id, species="Bluegill", number=300, lower=270, upper=360))
    store.add(Harvest(survey=survey.id, species="Bluegill", number=200, lower=160, upper=280))
    harvest = species_year(analyse(store), species).harvest
    # Margins add in quadrature: 30 and 40 make 50, and 60 and 80 make 100.
    assert (harvest.value, harvest.lower, harvest.upper) == pytest.approx((500, 450, 600))


def test_a_period_holds_its_first_and_last_years_and_no_others(office):
    store = office.store
    for year, fish in {2001: 100, 2002: 200, 2003: 400, 2004: 800}.items():
        survey = add_survey(store, f"Long Lake {year}", lake="Long Lake", year=year)
        store.add(Species(survey=survey.id, code="Bluegill"))
        store.add(ReportedEstimate(survey=survey.id, species="Bluegill", number=fish))
    store.add(Period(survey=lake_id("Long Lake"), name="Size limit", first_year=2002, last_year=2003))
    assert "Size limit (2002–2003) 2 300 " in office.open("/lake", lake="Long Lake").text
