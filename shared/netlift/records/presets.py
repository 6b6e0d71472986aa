"""The kinds of survey that a new one can start from, each with the protocols that it gives to species."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from netlift.records.fish_list import ListedFish, look_up
from netlift.records.plan import BY_CLASS, EXACT, MARK_RECAPTURE, METRIC, REMOVAL, Species, Survey

_PANFISH = ("Ambloplites", "Lepomis", "Perca", "Pomoxis")
_WALLEYE_AND_PIKE = ("Esox", "Sander")


@dataclass(frozen=True)
class Preset:
    title: str
    summary: str
    design: str
    protocol: Callable[[Species, ListedFish, Survey], Species]  # given a species that has none yet
    asks_for_marks: bool


def _counting(species: Species, fish: ListedFish, survey: Survey) -> Species:
    return replace(species, count_only=not fish.is_fish and survey.design == MARK_RECAPTURE)


def _panfish_census(species: Species, fish: ListedFish, survey: Survey) -> Species:
    if not fish.is_fish:
        return replace(species, count_only=True)
    if fish.genus not in _PANFISH:
        return replace(species, measuring=EXACT)
    return replace(
        species,
        measuring=BY_CLASS,
        first_class=60 if survey.units == METRIC else 2,
        length_unit=survey.length_unit,
        age_structure="scale",
        age_quota=5 if survey.units == METRIC else 10,
    )


def _spring_netting(species: Species, fish: ListedFish, survey: Survey) -> Species:
    if fish.genus not in _WALLEYE_AND_PIKE:
        return replace(species, count_only=True)
    return replace(species, measuring=EXACT, asks_sex=True, age_structure="spine", age_quota=5)


def _tagging_study(species: Species, fish: ListedFish, survey: Survey) -> Species:
    if not fish.is_fish:
        return replace(species, count_only=True)
    return replace(species, measuring=EXACT, asks_weight=True, asks_tag=True)


def _removal(species: Species, fish: ListedFish, survey: Survey) -> Species:
    """Crayfish are often what is being removed, so they are estimated too."""
    if not fish.is_fish:
        return replace(species, count_only="crayfish" not in fish.name.casefold())
    return replace(species, measuring=EXACT, measure_first=25)


def _index_netting(species: Species, fish: ListedFish, survey: Survey) -> Species:
    if not fish.is_fish:
        return replace(species, count_only=True)
    return replace(species, count_only=True, measuring=EXACT, measure_first=50)


# By the value of `Survey.preset`.
PRESETS = {
    "": Preset("Plain counting", "Mark and count, at one tap a fish", MARK_RECAPTURE, _counting, asks_for_marks=True),
    "panfish": Preset(
        "Panfish census",
        "Clip, tally by length class, take scales",
        MARK_RECAPTURE,
        _panfish_census,
        asks_for_marks=True,
    ),
    "spring": Preset(
        "Spring walleye and pike",
        "Clip, measure, sex, take spines",
        MARK_RECAPTURE,
        _spring_netting,
        asks_for_marks=True,
    ),
    "tagging": Preset(
        "Tagging study", "Tag, measure and weigh every fish", MARK_RECAPTURE, _tagging_study, asks_for_marks=False
    ),
    "removal": Preset("Removal", "Take fish out, and watch the catch fall", REMOVAL, _removal, asks_for_marks=False),
    "index": Preset(
        "Index netting",
        "Catch per effort and lengths, with no marks",
        MARK_RECAPTURE,
        _index_netting,
        asks_for_marks=False,
    ),
}


def new_species(survey: Survey, name: str) -> Species:
    """With the protocol that the survey's preset gives it. A preset of a newer Netlift gives none."""
    fish = look_up(name)
    species = Species(survey=survey.id, code=name, scientific_name=fish.scientific_name)
    return PRESETS.get(survey.preset, PRESETS[""]).protocol(species, fish, survey)
