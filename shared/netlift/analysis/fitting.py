"""Running a method on a species' tallies: each size group, and their total."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from netlift.analysis.size_groups import UNDERSIZED, Size
from netlift.analysis.sparse_groups import Labels, parts_by_day
from netlift.analysis.tallies import Tallies, tallies_of
from netlift.estimators.counts import Counts
from netlift.estimators.daily_estimates import DailyEstimates, Doubt, no_estimates
from netlift.estimators.methods import Method
from netlift.estimators.result import Estimate, running_result, worded_as_closed
from netlift.estimators.settings import Settings
from netlift.estimators.totals import summed
from netlift.records import Season, Species
from netlift.records.caching import cached
from netlift.records.days import day_order


@dataclass(frozen=True)
class Part:
    """What the total adds up: a size group, some neighbouring ones that were joined, or a species with no groups."""

    labels: Labels
    counts: Counts
    result: Estimate

    def holds(self, size: Size) -> bool:
        return size in self.labels if self.labels else size is not UNDERSIZED


@dataclass(frozen=True)
class Fit:
    """The figures, with only the method's own notes. `Analysis.estimate` adds the rest of the verdict."""

    result: Estimate
    parts: list[Part]  # as of the last day
    tallies: Tallies
    settings: Settings  # with the start of the recapture run


@cached
def fit_of(season: Season, species: Species, method: Method, settings: Settings) -> Fit:
    tallies = tallies_of(season, species, depletion=method.uses_depletion)
    days = tallies.days
    if species.count_only:
        handled = round(tallies.every_size.handled[-1]) if days else 0
        result = Estimate(method=method.name, level=settings.level, handled=handled)
        return Fit(result, [Part((), tallies.pooled, result)], tallies, settings)
    if season.survey.recapture_from is not None:
        settings = replace(
            settings, run_start=bisect_left(days, day_order(season.survey.recapture_from), key=day_order)
        )
    if tallies.groups and days:
        result, parts = _fit_groups(tallies, method, settings)
    else:
        result = method.estimate(tallies.pooled, settings, days)
        parts = [Part((), tallies.pooled, result)]
    series = result.days
    if early := tallies.before_measuring:
        series = method.estimate(tallies.every_size, settings, days).days[:early] + series[early:]
    result = replace(result, days=series)
    if season.survey.closed:
        result = worded_as_closed(result)
        parts = [replace(part, result=worded_as_closed(part.result)) for part in parts]
    return Fit(result, parts, tallies, settings)


def _fit_groups(tallies: Tallies, method: Method, settings: Settings) -> tuple[Estimate, list[Part]]:
    days = tallies.days
    alone: dict[Labels, DailyEstimates] = {
        (label,): method.run(counts, settings) for label, counts in tallies.groups.items()
    }
    daily = dict(alone)
    joins = parts_by_day(tallies.groups, uses_marks=method.uses_marks)
    for labels in dict.fromkeys(labels for parts in joins for labels in parts if labels not in alone):
        used_on = [day for day, parts in enumerate(joins) if labels in parts]
        wanted = replace(settings, first_wanted=used_on[0], last_wanted=used_on[-1])
        daily[labels] = method.run(tallies.counts_of(labels), wanted)

    # Each day's total adds up the groups as they were joined on that day.
    total = no_estimates(len(days), Doubt.NO_GROUP)
    for parts, stretch in groupby(range(len(days)), key=joins.__getitem__):
        if parts:
            all_seen = np.ones((len(parts), len(days)), dtype=bool)
            on_these_days = np.isin(np.arange(len(days)), list(stretch))
            total = summed([daily[labels] for labels in parts], all_seen).where(on_these_days, total)

    def part(labels: Labels) -> Part:
        counts = tallies.counts_of(labels)
        result = method.finished(daily[labels], counts, settings, days)
        return Part(labels, counts, replace(result, size_group=" and ".join(labels)))

    groups = {labels: part(labels) for labels in alone}
    result = running_result(total, tallies.pooled.handled, days, method.name, settings.level)
    result = replace(result, size_groups=tuple(group.result for group in groups.values()))
    return result, [groups.get(labels) or part(labels) for labels in joins[-1] or alone]
