"""What a survey's overview and a species' page lead with."""

import re

import pytest

from netlift.records import Species, Survey
from netlift.store.planning import add_to_plan
from tests.support.records import add_lift, add_survey, day, recaptures

# From a lake of 1,000 fish: each day's new fish, and its recaptures.
STEADY = [(100, 0), (90, 10), (81, 19), (73, 27), (66, 34), (59, 41), (53, 47)]


def net(store, survey, days, species="Bluegill"):
    for number, (new, again) in enumerate(days, 1):
        catches = [{"count": new, "species": species}]
        if again:
            catches.append(recaptures(again, species=species))
        lift = add_lift(store, survey, number, *catches, station=species)
    return lift


def summary(office, survey):
    """The words under the question."""
    section = re.search(r"Are we done\?(.*?)</section>", office.open(f"/surveys/{survey.id}").html, re.S)[1]
    return " ".join(re.sub(r"<[^>]*>", " ", section).split())


def test_each_species_has_a_line_and_one_that_is_short_makes_the_answer_no(office):
    survey = add_survey(office.store, method="schnabel")
    net(office.store, survey, STEADY)
    assert summary(office, survey).startswith("Yes. 1 of 1 species reached the target of ±25%.")
    net(office.store, survey, [(20, 0), (20, 2)], "Perch")
    net(office.store, survey, [(3, 0)], "Pike")
    net(office.store, survey, [(50, 0), (45, 5), (40, 10)], "Rudd")
    add_to_plan(office.store, [Species(survey=survey.id, code="Walleye")])
    words = summary(office, survey)
    assert words.startswith("Not yet. 1 of 4 species reached the target of ±25%.")
    # ΣCM / ΣR is 100 × (100 + 190 + 271 + 344 + 410 + 469) / 178.
    # The limits divide that by 1 ± t / √178, with t = 2.447 for 6 degrees of freedom.
    assert "Bluegill 1,002 847 to 1,227 ±19% ✓ Target reached" in words
    assert re.search(r"Perch 220 .* △ Weak .* Too few recaptures", words)  # 22 × 20 / 2
    assert "Pike No estimate 3 fish handled so far. No recaptures yet." in words
    assert re.search(r"Rudd 483 .* Short of target At this catch rate ±25% takes", words)  # 50 × (50 + 95) / 15
    assert "In the plan, but not caught: Walleye" in words


def test_a_warning_stands_beside_a_precise_estimate_and_the_answer_is_not_yes(office):
    survey = add_survey(office.store)
    office.store.edit(net(office.store, survey, STEADY), day=day(200))
    net(office.store, survey, [(1, 0)], "Perch")
    office.store.edit(office.store.plan(survey.id).find_species("Perch"), count_only=True)
    words = summary(office, survey)
    assert words.startswith("Only if the doubts below can be set aside.")
    assert "Precise, but weak or with a warning: Bluegill." in words
    assert "194 days pass between two lifts" in words
    assert "✓" not in words
    office.store.edit(office.store.get(Survey, survey.id), closed=True)
    assert "Precise, but weak or with a warning: Bluegill." in summary(office, survey)


def test_one_species_warning_follows_its_own_line(office):
    survey = add_survey(office.store, method="schnabel")
    net(office.store, survey, [(100, 0), (100, 1), (40, 60), (100, 2), (40, 70)], "Bass")
    net(office.store, survey, STEADY)
    assert re.search(r"Bass .* △ Warning .* The days disagree .* Bluegill 1,002", summary(office, survey))


def test_a_short_quota_makes_the_answer_no_and_a_counting_survey_is_not_asked(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, {"length": 6.2, "length_unit": "in", "envelope": "E1"})
    species = office.store.edit(office.store.plan(survey.id).find_species("Bluegill"), count_only=True)
    assert "Are we done?" not in office.open(f"/surveys/{survey.id}").text
    office.store.edit(species, age_structure="scale", age_quota=3)
    assert summary(office, survey).startswith("Not yet. Ageing quotas full: 0 of 1.")


POOLING = ["Schnabel-Chapman", "Schnabel", "Schumacher-Eschmeyer", "Chapman 1951", "Schnabel by maximum likelihood"]
ONE_RUN = ["Schnabel-Chapman", "Petersen", "Petersen-Chapman", "Petersen-Bailey"]
FEW_MARKED = [(100, 0), (104, 2), (95, 4), (101, 6)]


@pytest.mark.parametrize(
    ("plan", "days", "leading", "folded"),
    [
        ({}, FEW_MARKED, POOLING, 5),
        ({}, STEADY, [*POOLING, "Leslie", "DeLury"], 3),
        ({}, STEADY[:2], ONE_RUN, 6),
        ({"recapture_from": day(3)}, FEW_MARKED, ONE_RUN, 6),
        ({"design": "removal"}, [(80, 0), (41, 0), (19, 0)], ["Leslie", "DeLury", "Carle-Strub"], 0),
    ],
    ids=["many days", "many marked", "two days", "a recapture run", "removal"],
)
def test_a_species_page_leads_with_the_methods_that_suit(office, plan, days, leading, folded):
    survey = add_survey(office.store, **plan)
    net(office.store, survey, days)
    office.open(f"/surveys/{survey.id}/species", name="Bluegill")

    def methods_in(title):
        rows = office.html.partition(f'aria-label="{title}"')[2].partition("</table>")[0]
        return re.findall(r"<tr><td>([^<]*)", rows)

    assert methods_in("Methods that suit this survey") == leading
    assert len(methods_in("Other methods")) == folded
    assert office.text.count("Leslie plot") == 1
