from dataclasses import replace

import pytest

from netlift.analysis.fishery.ages import ages_of, reported_survival
from netlift.analysis.fishery.crop import standing_crop_of
from netlift.analysis.fishery.lake import lake_history
from netlift.presentation.fishery_tables import exploitation_table
from netlift.presentation.lake_tables import history_tables
from netlift.records import AgedSample, Period, Species
from netlift.records.outline import lake_id
from netlift.store.planning import add_to_plan
from netlift_server.demo.published import SUGARLOAF, add_sugarloaf_history
from tests.support.records import add_lift, add_survey, analyse


def by_title(table):
    return [dict(zip((column.title for column in table.columns), row, strict=True)) for row in table.rows]


def inches(length, count, **values):
    return {"length": length, "length_unit": "in", "count": count, **values}


@pytest.fixture
def survey(store):
    """1,000 fish under 6 inches and 100 over. Those weighed are exactly L³ / 1,000 pounds."""
    survey = add_survey(store, method="schnabel", area=20, area_unit="acre")
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,))])
    weighed = [
        inches(4, 10, weight=0.064, age=2),
        inches(5, 10, weight=2, weight_unit="oz", age=3),
        inches(8, 1, weight=0.512),
    ]
    add_lift(store, survey, 1, *weighed, inches(5, 80), inches(10, 49))
    add_lift(
        store, survey, 2, inches(5, 90), inches(5, 10, recaptured=True), inches(10, 25), inches(10, 25, recaptured=True)
    )
    return survey


def test_standing_crop_from_weighed_fish_or_from_the_fit_and_says_which(store, survey):
    analysis = analyse(store)
    total, small, large = standing_crop_of(analysis, analysis.season.species[0])
    small_mean, large_mean = (10 * 0.064 + 180 * 0.125) / 190, (0.512 + 74 * 1) / 75  # recaptures do not count again
    assert (small.mean_weight, small.basis) == (pytest.approx(small_mean), "20 weighed fish, by length class")
    assert large.mean_weight == pytest.approx(large_mean)
    assert "Length-weight fit to 21 fish (b = 3.00) for 74 fish" in large.basis
    assert (total.crop.number_per_area.value, total.crop.weight_per_area.value) == pytest.approx(
        (55, (1000 * small_mean + 100 * large_mean) / 20)
    )


def test_ages_are_projected_onto_the_estimate(store, survey):
    species = store.plan(survey.id).species[0]
    ages = ages_of(analyse(store), species)
    small = {2: 1000 * 10 / 190, 3: 1000 * 180 / 190}
    assert ages.composition.numbers == pytest.approx(small)
    assert ages.composition.unaged == pytest.approx({"8 to <9": 100 / 75, "10 to <11": 100 * 74 / 75})
    survival = reported_survival(ages, replace(species, first_age=2))
    assert survival.status == "weak"
    assert "missing from these ages" in survival.notes[-1]
    store.add_all(
        AgedSample(survey=survey.id, species="Bluegill", age=age, length=230, length_unit="mm") for age in (3, 4)
    )
    ages = ages_of(analyse(store), species)
    assert ages.composition.numbers == pytest.approx({2: small[2], 3: small[3] + 50, 4: 50})
    assert "given the ages of the nearest class: 8 to <9, 10 to <11 (100 fish)" in ages.notes[0]
    assert ages.lengths[2].mean == pytest.approx(230 / 25.4)


def test_sugarloaf_lake_over_the_years(store):
    add_sugarloaf_history(store)
    histories = {each.species: each for each in lake_history([store.season(s.id) for s in store.surveys()])}
    periods = store.every(Period, lake_id(SUGARLOAF))
    years, means = map(by_title, history_tables(histories["Bluegill"], periods))
    assert years[0]["Source"] == "From a report: Laarman and Schneider 1979, table 1 (fall 1948)"
    assert (round(means[0]["Fish per acre"], 1), round(means[0]["Survival"], 2)) == (64.1, 0.32)  # as the report says
    bass = by_title(history_tables(histories["Largemouth bass"], periods)[1])
    assert (round(bass[0]["Fish per acre"], 1), bass[3]["Estimate"]) == (4.4, 1023)

    analysis = analyse(store, "Sugarloaf Lake 1962")
    rows = {row["Species"]: row for row in by_title(exploitation_table(analysis, analysis.season.species))}
    assert (round(rows["Bluegill"]["Fishing"], 2), round(rows["Bluegill"]["Natural"], 2)) == (0.30, 0.40)
    assert rows["Pumpkinseed"]["Fishing"] == pytest.approx(2815 * (95 / 319) / 784)
    assert rows["Pumpkinseed"]["Flag"].startswith("Impossible")
