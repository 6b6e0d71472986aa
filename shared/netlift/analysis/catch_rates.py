"""Catch per effort, with stations and days as the sampling units."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from netlift.analysis.catch_totals import Totals, lift_totals
from netlift.analysis.tagged_fish import as_counted
from netlift.estimators.quantiles import t_quantile
from netlift.records import RecordedLift, Season, Species
from netlift.records.codes import fold


class CatchRate(NamedTuple):
    gear: str
    lifts: int
    effort: float
    effort_unit: str
    caught: int
    per_effort: float
    standard_error: float | None
    sampling_units: int  # the stations or the days, whichever are fewer but more than one

    def limits(self) -> tuple[float | None, float | None]:
        """At 95%, on the scale of logarithms because catches are skewed. Two units say too little for any."""
        if not self.standard_error or self.sampling_units < 3:
            return None, None
        factor = math.exp(t_quantile(0.975, self.sampling_units - 1) * self.standard_error / self.per_effort)
        return self.per_effort / factor, self.per_effort * factor


def catch_rates(season: Season, species: Species) -> list[CatchRate]:
    """One for each gear and unit. A lift with none of the species is a zero, and a compromised lift is left out."""
    by_gear: dict[tuple[str, str], list[RecordedLift]] = {}
    for recorded in as_counted(season).recorded_lifts:
        if not recorded.lift.compromised:
            by_gear.setdefault((fold(recorded.lift.gear), recorded.lift.effort_unit), []).append(recorded)
    rules, name = season.plan.mark_rules, fold(species.code)
    rates = []
    for (_, unit), recorded_lifts in sorted(by_gear.items()):
        fish = [lift_totals(recorded, rules).get(name, Totals()).caught for recorded in recorded_lifts]
        lifts = [recorded.lift for recorded in recorded_lifts]
        effort = sum(lift.effort for lift in lifts)
        rate = sum(fish) / effort
        residuals = [(caught - rate * lift.effort) / effort for caught, lift in zip(fish, lifts, strict=True)]
        stations = [fold(lift.station) or lift.id for lift in lifts]
        error, units = _error(residuals, stations, [lift.day for lift in lifts])
        rates.append(CatchRate(lifts[0].gear, len(lifts), effort, unit, sum(fish), rate, error, units))
    return rates


def _error(residuals: list[float], stations: Sequence[Hashable], days: Sequence[Hashable]) -> tuple[float | None, int]:
    """The variances by station and by day each hold that of single lifts, so it is taken off their sum once."""
    if len(residuals) == 1:
        return None, 1
    by_lift = _variance(residuals, range(len(residuals)))
    groupings = [units for units in (stations, days) if len(set(units)) > 1]
    variances = [_variance(residuals, units) for units in groupings]
    variance = by_lift + sum(max(each - by_lift, 0) for each in variances)
    return math.sqrt(variance), min((len(set(units)) for units in groupings), default=len(residuals))


def _variance(residuals: list[float], units: Sequence[Hashable]) -> float:
    """Of a ratio estimator whose lifts are sampled in these units."""
    totals = defaultdict[Hashable, float](float)
    for residual, unit in zip(residuals, units, strict=True):
        totals[unit] += residual
    return sum(total**2 for total in totals.values()) * len(totals) / (len(totals) - 1)
