"""Plain sentences made from a survey's numbers. Each carries whatever doubt its number has."""

from collections.abc import Sequence

from netlift.analysis.fishery.crop import crop_units
from netlift.presentation.table import interval_in_words
from netlift.wording import counted
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.prose import length_in_words, listed, sentences, share_in_words
from netlift_server.report.species_accounts import FEWEST_MEASURED, SpeciesAccount

MOST_ESTIMATES = 3
_AREA_NAMES = {"ha": "hectare", "acre": "acre"}


def findings(accounts: Sequence[SpeciesAccount], years: EarlierYears) -> list[str]:
    """The most important come first, since page one may have no room for the last."""
    estimated = [each for each in accounts if each.year.population]
    estimated.sort(key=lambda each: (not years.comparison(each).is_change, each.result.status == "weak"))
    found = [_catch(accounts)]
    for each in estimated[:MOST_ESTIMATES]:
        comparison = years.comparison(each)
        change = comparison.words if comparison.is_change else ""
        found.append(sentences(estimate_sentence(each), change, _at_least(each)))
    if not estimated and any(each.totals.caught for each in accounts):
        found.append(_why_no_estimates(accounts))
    found += [_unchanged(estimated, years), _sizes(accounts), _harvest(accounts)]
    return [each for each in found if each]


def estimate_sentence(account: SpeciesAccount) -> str:
    """Blank when there is no figure."""
    population, result = account.year.population, account.result
    if population is None:
        return ""
    words = f"{account.name}{_which_fish(account)} numbered"
    if account.year.reported:
        words += f" {population.value:,.0f}"
        if population.lower is not None and population.upper is not None:
            words += f" ({population.lower:,.0f} to {population.upper:,.0f})"
        words += " according to a report"
    else:
        limits = interval_in_words(result, survey_closed=True)
        if result.upper is not None:
            limits = f"{result.level * 100:g}% limits {limits}"
        words += f" an estimated {population.value:,.0f} ({limits})"
    if (density := account.density) is not None:
        per_area = f"{density:,.0f}" if density >= 10 else f"{density:.2g}"
        words += f", or {per_area} per {_AREA_NAMES[crop_units(account.season.survey)[1]]}"
    if result.status == "weak":
        return f"{words}, but this estimate is weak and may be far off."
    if result.estimate is not None and result.warnings:
        return f"{words}, but this estimate has a warning."
    return f"{words}."


def _at_least(account: SpeciesAccount) -> str:
    result = account.result
    if result.lower is None or round(result.lower) >= result.handled:
        return ""
    return f"There were at least the {result.handled:,} that were handled."


def _which_fish(account: SpeciesAccount) -> str:
    if account.year.reported:
        return ""
    words = f" of {account.sizes_estimated}" if account.sizes_estimated else ""
    if account.analysis.tallies(account.species).subset:
        words += f", judged from {counted(len(account.species.stations), 'station')} only,"
    if account.totals.removed and account.analysis.method.uses_depletion:
        words += " before the removal"
    return words


def _catch(accounts: Sequence[SpeciesAccount]) -> str:
    caught = [each for each in accounts if each.totals.caught]
    if not caught:
        return ""
    total, first = sum(each.totals.caught for each in caught), caught[0]
    recaptures, removed = sum(each.totals.recaptured for each in caught), sum(each.totals.removed for each in caught)
    words = f"The catch was {total:,} in all"
    if len(caught) > 1:
        words += f", of {len(caught)} species"
    if recaptures:
        words += f", counting {counted(recaptures, 'recapture')} of marked fish"
    if removed:
        words += ", and all were removed" if removed == total else f", with {removed:,} removed"
    if len(caught) == 1:
        return f"{words}."
    return f"{words}. {first.name} made up {share_in_words(first.totals.caught / total)} of it."


def _unchanged(accounts: Sequence[SpeciesAccount], years: EarlierYears) -> str:
    comparisons = [(each.name, years.comparison(each)) for each in accounts]
    names = [name for name, comparison in comparisons if comparison.was_judged and not comparison.is_change]
    if not names:
        return ""
    return (
        f"{listed(names)} show no clear change in number since they were last estimated. The limits overlap, which "
        "does not rule one out."
    )


def _why_no_estimates(accounts: Sequence[SpeciesAccount]) -> str:
    if all(each.species.count_only for each in accounts):
        return "This survey measured catch rates. It was not meant to estimate the number of fish in the lake."
    return "The catches do not allow an estimate of the number of fish in the lake."


def _sizes(accounts: Sequence[SpeciesAccount]) -> str:
    """Of the two most caught species whose lengths can be trusted."""
    said = []
    for each in accounts:
        description = each.description
        mean, ends, unit = description.mean_length, description.length_range, description.length_unit
        trusted = description.measured >= FEWEST_MEASURED and not each.sizes_in_doubt
        if trusted and mean is not None and ends and unit:
            to_fork = " to the fork" if each.species.fork_length else ""
            said.append(
                f"{each.name} in the catch averaged {length_in_words(mean, unit)}{to_fork}, "
                f"and ran to {length_in_words(ends[1], unit)}."
            )
    return sentences(*said[:2])


def _harvest(accounts: Sequence[SpeciesAccount]) -> str:
    harvests = [(each.year.harvest.value, each.name) for each in accounts if each.year.harvest]
    named = [f"{name} {number:,.0f}" for number, name in sorted(harvests, reverse=True)]
    return f"The anglers' harvest was put at: {listed(named, most=6)}." if named else ""
