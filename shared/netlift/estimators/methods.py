"""The catalogue of population methods, and the one way to run them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Flag, auto

import numpy as np

from netlift.errors import NetliftError
from netlift.estimators import depletion, likelihood, petersen, schnabel
from netlift.estimators.counts import Counts, first_impossible_day
from netlift.estimators.daily_estimates import DailyEstimates, tidied
from netlift.estimators.dispersion import dispersion
from netlift.estimators.futures import Future, marking_future, removal_future
from netlift.estimators.result import Estimate, running_result
from netlift.estimators.settings import Settings
from netlift.records.days import Day

MAX_DAYS = 2000  # two methods take time and memory by the square of this

Formula = Callable[[Counts, Settings], DailyEstimates]


class Needs(Flag):
    """What a method rests on. It decides which surveys offer the method, and its notes and worksheet."""

    MARKS = auto()  # recaptures, and the marks at large
    RECAPTURE_RUN = auto()  # one run of recaptures, instead of every day's
    FALLING_CATCH = auto()  # each day's unmarked catch and effort


@dataclass(frozen=True)
class Forecasting:
    """How a method's days left are simulated."""

    future: Future
    stand_in: Formula | None  # None when the method's own formula can run on many seasons at once


@dataclass(frozen=True, kw_only=True)
class Method:
    """No field has a default, so a new method inherits nothing by accident."""

    name: str
    title: str
    formula: Formula
    needs: Needs
    forecast: Forecasting
    if_days_disagree: str | None  # the note for when they do; None for a method that does not pool days' recaptures

    @property
    def uses_marks(self) -> bool:
        return Needs.MARKS in self.needs

    @property
    def uses_depletion(self) -> bool:
        return Needs.FALLING_CATCH in self.needs

    @property
    def pools_days(self) -> bool:
        """Whether it adds up the recaptures of many days."""
        return self.uses_marks and Needs.RECAPTURE_RUN not in self.needs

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
        if self.if_days_disagree and dispersion(counts, result.estimate).beyond_chance:
            notes.append(self.if_days_disagree)
        if result.precision is not None and result.precision < 1e-6:
            notes.append("The counts fit perfectly, so the interval has no width. The truth is less sure.")
        return tuple(notes)


_TOO_NARROW = (
    "The days disagree more than chance allows, so this interval is too narrow. The likelihood method allows for that."
)
_MARKING_GOES_ON = Forecasting(marking_future, stand_in=None)
_MARKING_BY_STAND_IN = Forecasting(marking_future, stand_in=likelihood.large_sample_form)
_REMOVAL_GOES_ON = Forecasting(removal_future, stand_in=None)

_CATALOGUE = (
    Method(
        name="schnabel",
        title="Schnabel",
        formula=schnabel.schnabel,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        if_days_disagree=_TOO_NARROW,
    ),
    Method(
        name="schnabel-chapman",
        title="Schnabel-Chapman",
        formula=schnabel.schnabel_chapman,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        if_days_disagree=_TOO_NARROW,
    ),
    Method(
        name="schumacher",
        title="Schumacher-Eschmeyer",
        formula=schnabel.schumacher,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        if_days_disagree="The days disagree more than chance allows. The likelihood interval is safer than this one.",
    ),
    Method(
        name="chapman-1951",
        title="Chapman 1951",
        formula=schnabel.chapman_1951,
        needs=Needs.MARKS,
        forecast=_MARKING_BY_STAND_IN,
        if_days_disagree=_TOO_NARROW,
    ),
    Method(
        name="likelihood",
        title="Likelihood",
        formula=likelihood.likelihood,
        needs=Needs.MARKS,
        forecast=_MARKING_BY_STAND_IN,
        if_days_disagree="The days disagree more than chance allows, and the interval has been widened to match.",
    ),
    Method(
        name="petersen",
        title="Petersen",
        formula=petersen.petersen,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        if_days_disagree=None,
    ),
    Method(
        name="petersen-chapman",
        title="Petersen-Chapman",
        formula=petersen.petersen_chapman,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        if_days_disagree=None,
    ),
    Method(
        name="petersen-bailey",
        title="Petersen-Bailey",
        formula=petersen.petersen_bailey,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        if_days_disagree=None,
    ),
    Method(
        name="leslie",
        title="Leslie",
        formula=depletion.leslie,
        needs=Needs.FALLING_CATCH,
        forecast=_REMOVAL_GOES_ON,
        if_days_disagree=None,
    ),
    Method(
        name="delury",
        title="DeLury",
        formula=depletion.delury,
        needs=Needs.FALLING_CATCH,
        forecast=_REMOVAL_GOES_ON,
        if_days_disagree=None,
    ),
)
METHODS = {method.name: method for method in _CATALOGUE}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise NetliftError(f"There is no method {name!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]


def default_method(marking: bool) -> Method:
    return METHODS["schnabel-chapman" if marking else "leslie"]
