"""The catalogue of population methods, and the one way to run them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from netlift.errors import NetliftError
from netlift.estimators import depletion, likelihood, petersen, schnabel
from netlift.estimators.counts import Counts, first_impossible_day
from netlift.estimators.daily_estimates import DailyEstimates, tidied
from netlift.estimators.dispersion import dispersion
from netlift.estimators.result import Estimate, running_result
from netlift.estimators.settings import Settings
from netlift.records.days import Day

MANY_DAYS, ONE_RUN, DEPLETION = "many days", "one run", "depletion"
MAX_DAYS = 2000  # two methods take time and memory by the square of this


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    family: str
    formula: Callable[[Counts, Settings], DailyEstimates]

    def run(self, counts: Counts, settings: Settings) -> DailyEstimates:
        if len(counts) > MAX_DAYS:
            raise NetliftError(f"A survey can have at most {MAX_DAYS:,} days, and this has {len(counts):,}.")
        # The formulas divide by zero on days that have no estimate yet; `tidied` blanks those days.
        with np.errstate(all="ignore"):
            return tidied(self.formula(counts, settings), counts)

    def estimate(self, counts: Counts, settings: Settings, days: Sequence[Day]) -> Estimate:
        """Days from the first with more recaptures than marks at large have their estimate withheld."""
        running = self.run(counts, settings)
        impossible = first_impossible_day(counts)
        if impossible is not None:
            running = running.withheld(np.arange(len(counts)) >= impossible)
        result = running_result(running, counts.handled, days, self.name, settings.level)
        cautions = self._cautions(result, counts)
        return replace(result, notes=result.notes + cautions) if cautions else result

    def _cautions(self, result: Estimate, counts: Counts) -> tuple[str, ...]:
        """Notes on the last day's interval, which leave its status as it is."""
        if result.estimate is None:
            return ()
        notes = []
        if self.family == MANY_DAYS and dispersion(counts, result.estimate).beyond_chance:
            notes.append(_DAYS_DISAGREE.get(self.name, _TOO_NARROW))
        if result.precision is not None and result.precision < 1e-6:
            notes.append("The counts fit perfectly, so the interval has no width. The truth is less sure.")
        return tuple(notes)


_TOO_NARROW = (
    "The days disagree more than chance allows, so this interval is too narrow. The likelihood method allows for that."
)
_DAYS_DISAGREE = {
    "likelihood": "The days disagree more than chance allows, and the interval has been widened to match.",
    "schumacher": "The days disagree more than chance allows. The likelihood interval is safer than this one.",
}

METHODS = {
    method.name: method
    for method in (
        Method("schnabel", "Schnabel", MANY_DAYS, schnabel.schnabel),
        Method("schnabel-chapman", "Schnabel-Chapman", MANY_DAYS, schnabel.schnabel_chapman),
        Method("schumacher", "Schumacher-Eschmeyer", MANY_DAYS, schnabel.schumacher),
        Method("chapman-1951", "Chapman 1951", MANY_DAYS, schnabel.chapman_1951),
        Method("likelihood", "Likelihood", MANY_DAYS, likelihood.likelihood),
        Method("petersen", "Petersen", ONE_RUN, petersen.petersen),
        Method("petersen-chapman", "Petersen-Chapman", ONE_RUN, petersen.petersen_chapman),
        Method("petersen-bailey", "Petersen-Bailey", ONE_RUN, petersen.petersen_bailey),
        Method("leslie", "Leslie", DEPLETION, depletion.leslie),
        Method("delury", "DeLury", DEPLETION, depletion.delury),
    )
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise NetliftError(f"There is no method {name!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]


def default_method(marking: bool) -> Method:
    return METHODS["schnabel-chapman" if marking else "leslie"]
