"""A species' ages in the lake: the age-length key applied to the estimate, and the survival that is reported."""

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import UNDERSIZED
from netlift.analysis.subsamples.age_key import Ages, Population, ages_from
from netlift.analysis.subsamples.fish import fish_of
from netlift.estimators.age_survival import SURVIVAL_METHODS, Survival
from netlift.records import Species

DEFAULT_SURVIVAL = "chapman-robson"


def reported_survival(ages: Ages, species: Species) -> Survival:
    known = species.survival_method in SURVIVAL_METHODS
    return ages.survival(species.survival_method if known else DEFAULT_SURVIVAL, species.first_age)


def ages_of(analysis: Analysis, species: Species) -> Ages | None:
    fish, parts = fish_of(analysis.season, species), analysis.parts(species)
    if not all(part.result.estimate for part in parts):
        catch = Population(lambda size: size is not UNDERSIZED)
        return ages_from(fish, [catch], "the catch, for want of a full estimate")
    # An estimate with no standard error is taken to be as uncertain as it is large.
    populations = [
        Population(part.holds, part.result.estimate, part.result.standard_error or part.result.estimate or 0)
        for part in parts
    ]
    whose = "the estimate of each size group" if len(parts) > 1 else "the estimate"
    return ages_from(fish, populations, f"{whose}, shared among length classes as the catch is")
