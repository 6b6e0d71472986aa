"""A species' PSD, relative weight and catch per effort by length category, with what is known against them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from netlift.analysis.catch_rates import CatchRate, catch_rates
from netlift.analysis.plausibility import odd_length
from netlift.analysis.sizes.categories import SortedCatch, shares_of, sort_catch
from netlift.analysis.sizes.psd import Psd, fish_reaching, psd_of
from netlift.analysis.sizes.relative_weight import RelativeWeights, relative_weights
from netlift.analysis.sizes.standards import Standard, standard_of, why_no_standard
from netlift.analysis.subsamples.fish import SpeciesFish, fish_of, number_of
from netlift.records import Season, Species
from netlift.records.codes import fold

FEWEST_STOCK = 20  # with fewer, the limits of a PSD near 50 are over 40 points apart


class RateBySize(NamedTuple):
    rate: CatchRate
    per_effort: dict[str, float]  # in each category
    unplaced: float  # per effort


@dataclass(frozen=True)
class SizeStructure:
    standard: Standard
    catch: SortedCatch
    psd: dict[str, Psd]
    psd_warnings: list[str]
    weights: RelativeWeights
    rates: list[RateBySize]
    notes: list[str]

    @property
    def warnings(self) -> list[str]:
        return [*self.psd_warnings, *self.weights.warnings]


def length_range(fish: SpeciesFish) -> tuple[float, float] | None:
    """Of the fish that were measured, recaptures too. A fish tallied by class counts from its start to its end."""
    ends = []
    for each in fish.measured:
        if each.length is not None:
            half = (each.class_width or 0) / 2
            ends += [round(each.length - half, 9), round(each.length + half, 9)]
    return (min(ends), max(ends)) if ends else None


def why_no_structure(species: Species) -> str:
    """Or nothing, if the standards apply."""
    if standard_of(species) is None:
        return why_no_standard(species)
    if species.fork_length:
        return "No PSD or relative weight: the standards are for total length, and these are fork lengths."
    return ""


def size_structure(season: Season, species: Species, fish: SpeciesFish, weight_unit: str) -> SizeStructure | None:
    """`fish` are the species' fish of every size, with their weights in `weight_unit`."""
    standard = standard_of(species)
    if standard is None or why_no_structure(species):
        return None
    catch = sort_catch(fish, standard)
    psd, weights = psd_of(catch), relative_weights(fish, weight_unit, standard, catch)
    notes = []
    if fold(standard.species) != fold(species.code):
        notes.append(f"The standards are those of {standard.species}.")
    if not species.measuring:
        notes.append("The standards are for total length, which these lengths are taken to be.")
    if len({each.measured_in == "in" for each in fish.measured}) > 1:
        notes.append("Fish measured in inches take the inch categories, and the others the millimetre ones.")
    if psd and len({fold(each.lift.gear) for each in fish.catch if each.lift}) > 1:
        notes.append("PSD is of all gears together, and each gear favours some sizes.")
    if not psd and not catch.unplaced:
        notes.append("No PSD: no fish was of stock length.")
    warnings = [*_psd_warnings(catch, fish, standard), *odd_length_warnings(season, species)]
    rates = _rates_by_size(season, species, standard)
    return SizeStructure(standard, catch, psd, warnings, weights, rates, [*notes, *weights.notes])


def odd_length_warnings(season: Season, species: Species) -> list[str]:
    odd = [words for _, each in season.catches_of(species.code) if (words := odd_length(each))]
    return [f"Lengths that are hard to believe count as recorded: {odd[0]}"] if odd else []


def _psd_warnings(catch: SortedCatch, fish: SpeciesFish, standard: Standard) -> list[str]:
    if catch.unplaced:
        return [f"No PSD: {catch.unplaced:,.0f} fish have no length that would place them. Measure some of that size."]
    warnings = list(catch.by_length.cautions)
    stock = fish_reaching(catch, "stock")
    if stock and round(stock) < FEWEST_STOCK:
        warnings.append(f"PSD is weak: it rests on only {max(stock, 1):.0f} fish of stock length.")
    elif stock and round(catch.effective_stock) < FEWEST_STOCK:
        warnings.append("PSD is weak: few of the stock-length fish were measured.")
    measured = [each for each in fish.catch if each.length is not None]
    if cut := [each for each in measured if len(shares_of(each, standard, fish.sizing.unit)) > 1]:
        warnings.append(
            f"{number_of(cut):,} fish were tallied in classes that straddle a category's edge, and are shared evenly "
            "along their class. The limits of PSD do not allow for that."
        )
    if any(each.label and each.length is None for each in fish.catch):
        warnings.append("Some fish have only a size group, so their categories are inferred.")
    return warnings


def _rates_by_size(season: Season, species: Species, standard: Standard) -> list[RateBySize]:
    """Recaptures count, as in any catch per effort. Gears favour different sizes, so none borrows another's lengths."""
    captures = fish_of(season, species, every_capture=True)
    rates = []
    for rate in catch_rates(season, species):
        of_gear = []
        for each in captures.catch:
            lift = each.lift
            if (
                lift
                and not lift.compromised
                and (fold(lift.gear), lift.effort_unit) == (fold(rate.gear), rate.effort_unit)
            ):
                of_gear.append(each)
        catch = sort_catch(replace(captures, fish=of_gear), standard)
        per_effort = {name: number / rate.effort for name, number in catch.fish.items()}
        rates.append(RateBySize(rate, per_effort, catch.unplaced / rate.effort))
    return rates
