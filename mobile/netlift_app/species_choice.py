"""Which species a crew is offered, adding them to a survey, and the order that they have on this tablet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from netlift.records import Plan, Species, Survey
from netlift.records.codes import fold
from netlift.records.fish_list import ListedFish, listed_fish, look_up
from netlift.records.presets import new_species
from netlift.store import Store
from netlift.store.planning import add_to_plan

_OFTEN_NETTED = (
    "Black crappie", "Bluegill", "Bowfin", "Brown bullhead", "Common carp", "Crayfish", "Largemouth bass",
    "Northern pike", "Painted turtle", "Pumpkinseed", "Rock bass", "Smallmouth bass", "Snapping turtle", "Walleye",
    "White sucker", "Yellow perch",
)  # fmt: skip


@dataclass(frozen=True)
class Offer:
    title: str
    fish: list[ListedFish]
    is_likely: bool = True  # shown without being searched for


def offers(store: Store, survey: Survey) -> list[Offer]:
    """Each species once: this survey's, the lake's earlier ones, those of other surveys, and then the list."""
    surveys = {each.id: each for each in store.surveys()}
    ours, of_the_lake, elsewhere = [], [], []
    for species in store.in_all_surveys(Species):
        if species.void or species.renamed_to or species.survey not in surveys:
            continue
        fish = ListedFish(species.code, species.scientific_name)
        if species.survey == survey.id:
            ours.append(fish)
        elif survey.lake and fold(surveys[species.survey].lake) == fold(survey.lake):
            of_the_lake.append(fish)
        else:
            elsewhere.append(fish)
    groups = {
        "In this survey": ours,
        f"Earlier in {survey.lake}": of_the_lake,
        "In other surveys": elsewhere,
        "Often netted": [look_up(name) for name in _OFTEN_NETTED],
    }
    rest = {
        "Other fish": [fish for fish in listed_fish().values() if fish.is_fish],
        "Other animals": [fish for fish in listed_fish().values() if not fish.is_fish],
    }
    offered: set[str] = set()
    found = []
    for title, group in (groups | rest).items():
        by_name = {fold(fish.name): fish for fish in group if fold(fish.name) not in offered}
        offered.update(by_name)
        found.append(Offer(title, [by_name[name] for name in sorted(by_name)], is_likely=title in groups))
    return found


def matching(all_offers: Sequence[Offer], typed: str) -> list[Offer]:
    """Without the offers that nothing is left of."""
    wanted = fold(typed)
    found = []
    for offer in all_offers:
        fish = [each for each in offer.fish if wanted in fold(each.name) or wanted in fold(each.scientific_name)]
        if fish:
            found.append(replace(offer, fish=fish))
    return found


def add_species(store: Store, survey_id: str, name: str, *, as_bycatch: bool = False) -> Species:
    """With the preset's protocol, or as bycatch only counted. One that the survey has had keeps its protocol."""
    with store.database.writing():
        plan = store.plan(survey_id)
        name = store.spelling(survey_id).code("species", name.strip())
        if present := plan.find_species(name):
            return present
        species = new_species(plan.survey, name)
        bare = Species(survey=survey_id, code=name, scientific_name=species.scientific_name)
        if store.find(species.id):
            species = bare
        elif as_bycatch:
            species = replace(bare, count_only=True)
        add_to_plan(store, [species])
        return store.get(Species, species.id)


def _setting(plan: Plan) -> str:
    return f"species order {plan.survey.id}"


def species_in_order(store: Store, plan: Plan) -> list[Species]:
    """In the crew's order, and then as they reached this tablet, so that a new species moves no key."""
    spelling = store.spelling(plan.survey.id)
    arrived = [species.code for species in store.every(Species, plan.survey.id)]
    names = [*(store.database.setting(_setting(plan)) or []), *arrived]
    found = (plan.find_species(spelling.code("species", name)) for name in names)
    return list(dict.fromkeys(species for species in found if species))


def set_species_order(store: Store, plan: Plan, species: Sequence[Species]) -> None:
    store.database.set_setting(_setting(plan), [each.code for each in species])
