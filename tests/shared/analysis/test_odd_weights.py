"""Weights that do not fit, and what they do to the figures that use them."""

import math
import random

import pytest

from netlift.analysis.description import describe
from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import standing_crop_of
from netlift.analysis.fishery.lake import lake_history
from netlift.analysis.odd_weights import weighing_of
from netlift.presentation.lake_tables import years_table
from netlift.records import AgedSample, Catch, Lift, Plan, RecordedLift, Season, Species, Survey
from tests.support.walleyes import walleye, walleyes


def season_of(*days, name="Walleye", aged=(), **protocol):
    lifts = [
        RecordedLift(
            Lift(id=str(day), day=day), tuple(Catch(lift=str(day), **each | {"species": name}) for each in entries)
        )
        for day, entries in enumerate(days, 1)
    ]
    samples = tuple(AgedSample(age=3, **each) for each in aged)
    plan = Plan(Survey(name="Long Lake", area=100), species=(Species(code=name, **protocol),))
    return Season(plan, tuple(lifts), desk_records=samples)


def odd_words(season):
    return [odd.in_words() for odd in weighing_of(season, season.species[0].code).odd.values()]


@pytest.mark.parametrize("name", ["Walleye", "WAE"])
@pytest.mark.parametrize("others", [0, 1, 3, 30])
def test_an_absurd_weight_is_found_among_few_fish_or_many_listed_or_not(name, others):
    season = season_of([*walleyes(others), walleye(10.5, 850)], name=name)
    assert odd_words(season) == [f"850 lb is very heavy for {name} of 10.5 in"]


@pytest.mark.parametrize(
    ("others", "slip", "words"),
    [
        (0, walleye(20, 30), "30 lb is very heavy for Walleye of 20 in"),
        (0, walleye(20, 0.3), "0.3 lb is very light for Walleye of 20 in"),
        (30, walleye(20, 1.34), "1.34 lb is very light for Walleye of 20 in"),  # kilograms
        (0, walleye(None, 85), "85 lb is very heavy for Walleye"),
        (12, walleye(None, 25), "25 lb is very heavy for Walleye"),
        (0, walleye(None, 12, size_group="10-12"), "12 lb is very heavy for Walleye of size 10-12"),
    ],
)
def test_smaller_slips(others, slip, words):
    assert odd_words(season_of([*walleyes(others), slip])) == [words]


def test_most_of_a_species_in_the_wrong_unit_does_not_make_the_rest_odd():
    in_grams = [each | {"weight": round(each["weight"] * 453.6)} for each in walleyes(30)]
    odd = odd_words(season_of(walleyes(5), in_grams))
    assert len(odd) == 30
    assert all("very heavy" in words for words in odd)


def test_the_plans_scientific_name_gives_the_shape():
    eel_as_fat_as_a_perch = [walleye(20, 4)]
    assert not odd_words(season_of(eel_as_fat_as_a_perch, name="EEL"))
    assert odd_words(season_of(eel_as_fat_as_a_perch, name="EEL", scientific_name="Anguilla anguilla"))


@pytest.mark.parametrize(
    ("name", "condition", "slope", "shortest", "longest"),
    [
        ("Walleye", 0.95, 3.18, 120, 750),
        ("Bluegill", 2, 3.3, 40, 260),
        ("American eel", 0.19, 3.2, 150, 1000),
        ("Sea lamprey", 0.2, 2.8, 130, 800),
        ("Longnose gar", 0.22, 3.4, 300, 1300),
        ("An unlisted eel", 0.17, 3.2, 150, 1000),
        ("Painted turtle", 14, 2.8, 60, 200),
    ],
)
def test_sound_simulated_fish_raise_no_alarm(name, condition, slope, shortest, longest):
    chance, middle = random.Random(1), math.sqrt(shortest * longest)
    for number in (1, 2, 3, 12, 500):
        lengths = [chance.uniform(shortest, longest) for _ in range(number)]
        at_middle = condition * middle**3 / 100_000
        pairs = [(mm, at_middle * (mm / middle) ** slope * chance.lognormvariate(0, 0.12)) for mm in lengths]
        assert not odd_words(season_of([walleye(round(mm / 25.4, 1), g / 453.6) for mm, g in pairs], name=name))
    on_a_coarse_scale = [walleye(int(mm / 25.4), max(0.1, round(g / 453.6, 1))) for mm, g in pairs]
    assert not odd_words(season_of(on_a_coarse_scale, name=name))


def netted(*first_day, later=(), **options):
    """Enough recaptures for an estimate that is ok."""
    counted = [{"count": 100, "length": 12, "length_unit": "in"}, {"count": 100, "length": 18, "length_unit": "in"}]
    recaptures = [each | {"count": 40, "recaptured": True} for each in counted]
    return season_of([*walleyes(), *counted, *first_day], [*counted, *recaptures, *later], **options)


def crop_of(season):
    return standing_crop_of(Analysis.of(season), season.species[0])


UNWEIGHED_CLASS = walleye(27, None)


@pytest.mark.parametrize(
    "season",
    [
        netted(walleye(10.5, 850)),
        netted(walleye(250, None)),
        netted(UNWEIGHED_CLASS, aged=[walleye(10.5, 850)]),
        netted(walleye(10.5, None, tag="7"), later=[walleye(None, 8.5, tag="7", recaptured=True)]),
        netted(walleye(None, 8.5, tag="7"), later=[walleye(10.5, None, tag="7", recaptured=True)]),
    ],
    ids=["weight", "length given a weight", "aged sample in the fit", "weighed later", "measured later"],
)
def test_a_figure_that_an_odd_fish_feeds_is_weak_and_says_why(season):
    assert crop_of(netted(UNWEIGHED_CLASS))[0].status == "ok"
    [line] = crop_of(season)
    assert line.status == "weak"
    assert "1 fish whose size is hard to believe" in line.basis
    assert any("hard to believe" in note for note in describe(season, season.species[0]).notes)
    assert "The weight for Long Lake is weak" in years_table(lake_history([season])[0]).note


def test_only_the_size_group_that_it_feeds_and_the_total_are_weak():
    lines = crop_of(netted(walleye(10.5, 850), size_groups=(15,)))
    assert [(line.size_group, line.status) for line in lines] == [(None, "weak"), ("under 15", "weak"), ("15+", "ok")]


def test_a_plain_mean_of_fish_with_no_lengths_warns_too():
    season = season_of([walleye(None, 2), walleye(None, 850)])
    assert describe(season, season.species[0]).notes == [
        "Mean weight: Rests on 1 fish whose size is hard to believe: 850 lb is very heavy for Walleye."
    ]


def test_of_several_odd_fish_the_warning_names_the_heaviest():
    season = season_of([*walleyes(), walleye(20, 0.3), walleye(10.5, 850)])
    assert "2 fish whose size is hard to believe: 850 lb" in " ".join(describe(season, season.species[0]).notes)
