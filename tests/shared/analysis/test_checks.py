from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.lakes import PLANTED, Faults, netted_season
from benchmarks.study_of_checks import HEADLINES, firing_rates
from netlift.analysis.checks.homing import yates
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import homing_of
from netlift.presentation.check_tables import check_tables
from netlift.records import Mark, Station
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey, analyse, recaptures


def checks_of(store):
    analysis = analyse(store, method="schnabel")
    return {check.name: check for check in analysis.checks(analysis.season.species[0])}


def test_workmans_table_2(store):
    moves = [[310, 42, 55, 43], [78, 160, 46, 9], [57, 63, 187, 76], [22, 18, 68, 131]]
    survey = add_survey(store)
    for area in range(4):
        add_to_plan(store, [Station(survey=survey.id, code=str(area), area=f"Area {area}")])
        add_to_plan(store, [Mark(survey=survey.id, code=f"M{area}", area=f"Area {area}")])
        add_lift(store, survey, 1, 1000, station=str(area))
        add_lift(
            store, survey, 2, *(recaptures(row[area], mark=f"M{i}") for i, row in enumerate(moves)), station=str(area)
        )
    mixing = checks_of(store)["Mixing"]
    assert [row[-1] for row in check_tables(mixing)[0].shown_rows()] == ["69%", "55%", "49%", "55%"]
    assert f"Chi-square {stats.chi2_contingency(np.array(moves)).statistic:.1f}, 9 df" in check_tables(mixing)[0].note
    assert mixing.outcome == "fired"


def test_coopers_table_vi():
    halves = [(128, 95), (33, 12), (3, 5), (22, 23), (7, 2), (18, 3), (19, 3), (37, 26), (10, 7), (277, 176)]
    assert [round(yates(*pair), 1) for pair in halves] == [4.6, 8.9, 0.1, 0.0, 1.8, 9.3, 10.2, 1.6, 0.2, 22.1]


def test_coopers_bluegills_of_table_vii_and_the_corrected_estimate(store):
    survey = add_survey(store)
    for station in range(20):
        add_lift(store, survey, 1, {"count": 100, "mark_applied": f"M{station}"}, station=str(station))
        away = recaptures(7 if station < 4 else 8, mark=f"M{(station + 1) % 20}")
        add_lift(store, survey, 2, 50, recaptures(1, mark=f"M{station}"), away, station=str(station))
    analysis = analyse(store, method="schnabel")
    species = analysis.season.species[0]
    homing = homing_of(analysis.season, species)
    assert (homing.home, homing.away, round(homing.excess)) == (20, 156, 12)
    left = 176 - (20 - 156 / 19)
    assert analysis.estimate(replace(species, homing_corrected=True)).estimate == pytest.approx(
        (1000 + left) * 2000 / left
    )
    alike = check_tables(checks_of(store)["Homing"])[0].rows[0]
    assert (alike[3], alike[-1]) == pytest.approx((8.8, stats.binomtest(20, 176, 1 / 20, alternative="greater").pvalue))


def test_a_survey_that_gives_the_checks_nothing_says_what_each_needs(store):
    add_lift(store, add_survey(store), 1, 10)
    assert [check.outcome for check in checks_of(store).values()] == ["not_tested"] * 5


@pytest.mark.slow
@pytest.mark.parametrize("name", PLANTED)
def test_each_check_fires_when_its_fault_is_planted(name):
    rng, found = np.random.default_rng(5), []
    for _ in range(25):
        season = netted_season(rng, PLANTED[name])
        found += [check for check in Analysis.of(season).checks(season.species[0]) if check.name == name]
    assert np.mean([check.p_value < 0.05 for check in found]) >= 0.7
    # Judging the checks together asks more of each, and so finds fewer faults.
    assert np.mean([check.fired for check in found]) > 0.5


@pytest.mark.slow
def test_at_most_one_sound_species_in_ten_gets_a_warning():
    for rates in firing_rates(Faults(spread=0), 100, HEADLINES).values():
        assert max(rates.values()) <= 0.1
