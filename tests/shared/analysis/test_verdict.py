"""What is known against an estimate reaches its warnings, and chance alone seldom does."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.lakes import PLANTED, Faults, netted_season
from netlift.analysis.checks import outcome
from netlift.analysis.checks.mixing import independence
from netlift.analysis.estimates import Analysis
from tests.support.records import add_lift, add_survey, analyse, estimate, recaptures


def judged(*p_values):
    tests = [outcome.Test(name=str(i), p=p, if_quiet="Quiet.", if_fired="it is so.") for i, p in enumerate(p_values)]
    return outcome.judged_together(tests)


def test_several_checks_at_once_take_stronger_evidence_and_are_worded_by_it():
    assert [check.outcome for check in judged(0.03, None)] == ["fired", "not_tested"]
    assert [check.outcome for check in judged(0.03, 0.5)] == ["passed", "passed"]
    assert [check.sentence for check in judged(0.0002, 0.003, 0.02, 0.9)] == [
        "There is strong evidence that it is so.",
        "There is good evidence that it is so.",
        "There is some evidence, which could be chance, that it is so.",
        "Quiet.",
    ]


def test_the_simulated_p_of_a_small_table_is_near_fishers():
    table = np.array([[6.0, 1.0], [1.0, 6.0]])
    assert independence(table).p == pytest.approx(stats.fisher_exact(table).pvalue, abs=0.01)


def test_a_fired_check_is_a_warning_in_the_json_and_leaves_the_status_alone():
    analysis = Analysis.of(netted_season(np.random.default_rng(1), PLANTED["Homing"]))
    (species,) = analysis.as_json()["species"]
    assert species["status"] == "ok"
    assert any("return to the net that marked them" in words for words in species["warnings"])
    assert species["forecast"]["sentence"].endswith("Read the warnings before you stop.")


def test_selective_nets_are_a_note_with_size_groups_and_a_warning_without(netlift):
    sheet = "day,length,unmarked,recaptures\n1,5,400,0\n1,9,400,0\n2,5,380,20\n2,9,300,100\n"
    grouped, pooled = netlift.only(sheet, "--size-groups", "7"), netlift.only(sheet)
    assert (grouped["warnings"], any("keep the size groups" in note for note in grouped["notes"])) == ([], True)
    assert "set size groups" in pooled["warnings"][0]


@pytest.mark.slow
def test_at_most_one_sound_species_in_ten_gets_a_warning():
    rng = np.random.default_rng(6)
    results = [next(Analysis.of(netted_season(rng, Faults())).estimates())[1] for _ in range(100)]
    assert np.mean([bool(result.warnings) for result in results]) <= 0.1


def test_a_catch_that_levels_off_is_warned_of(netlift):
    def warnings(*catches):
        return netlift.only("caught\n" + "\n".join(map(str, catches)))["warnings"]

    assert "harder to catch" in warnings(900, 480, 300, 215, 170, 150, 140, 135)[0]
    assert warnings(900, 600, 470, 290, 225, 140, 110, 70) == []


def test_a_fall_that_the_marks_do_not_explain_is_warned_of(netlift):
    rows = zip([150, 138, 121, 109, 101, 88, 80], [0, 2, 4, 5, 6, 6, 6], strict=True)
    leslie = netlift.only("unmarked,recaptures\n" + "\n".join(f"{u},{r}" for u, r in rows), "--method", "leslie")
    assert any("falls faster than marking explains" in words for words in leslie["warnings"])


def removed(count):
    return {"count": count, "fate": "removed"}


@pytest.mark.parametrize("lifted_so_far", [{"poor": 5}, {"poor": 5, "fair": 10}, {"good": 1}])
def test_a_day_with_only_some_nets_lifted_is_no_fall_in_the_catch(store, lifted_so_far):
    survey = add_survey(store, design="removal")
    for number, tenth in enumerate([40, 33, 26, 21], 1):
        for station, share in (("poor", 1), ("fair", 2), ("good", 7)):
            add_lift(store, survey, number, removed(share * tenth), station=station)
    before = estimate(store)
    for station, fish in lifted_so_far.items():
        add_lift(store, survey, 5, removed(fish), station=station)
    after = estimate(store)
    assert (after.estimate, after.handled) == (pytest.approx(before.estimate), 1200 + sum(lifted_so_far.values()))
    assert any("only some of the nets were lifted: 2026-05-05" in note for note in after.notes)


def test_a_day_after_nets_were_pulled_is_a_whole_day(store):
    survey = add_survey(store, design="removal")
    for number, fish in enumerate([100, 80, 64], 1):
        add_lift(store, survey, number, removed(fish))
        add_lift(store, survey, number, removed(fish), station="2", net_pulled=number == 3)
    add_lift(store, survey, 4, removed(51))
    analysis = analyse(store)
    assert analysis.tallies(analysis.season.species[0]).pooled.effort.tolist() == [2, 2, 2, 1]


def test_no_note_of_a_species_with_17_recaptures_says_that_it_has_fewer_than_7(store):
    survey = add_survey(store)
    groups = ("4-5.9", "6-7.9", "8+")
    add_lift(store, survey, 1, *({"size_group": group, "count": 90} for group in groups))
    add_lift(store, survey, 2, *(recaptures(n, size_group=group) for n, group in zip((6, 6, 5), groups, strict=True)))
    notes = estimate(store).notes
    assert [note[:47] for note in notes if "recaptures" in note] == [
        "Size group 4-5.9 has too few recaptures (6). Ke",
        "Size group 6-7.9 has too few recaptures (6). Ke",
        "Size group 8+ has too few recaptures (5). Keep ",
    ]


def test_leslie_by_size_group_leads_with_too_few_marked_and_says_it_once(netlift):
    days = enumerate(zip([150, 138, 121, 109, 101, 88, 80], [0, 2, 4, 5, 6, 6, 6], strict=True), 1)
    rows = [f"{day},{group},{u},{r}" for day, (u, r) in days for group in ("4-5.9", "6+")]
    notes = netlift.only("day,size_group,unmarked,recaptures\n" + "\n".join(rows), "--method", "leslie")["notes"]
    assert [index for index, note in enumerate(notes) if "Under 30%" in note] == [0]
