"""The catalogue of population methods, and the one way to run them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Flag, auto

import numpy as np

from netlift.errors import NetliftError
from netlift.estimators import carle_strub, cautions, depletion, likelihood, petersen, schnabel, unequal
from netlift.estimators.cautions import Cautioner
from netlift.estimators.counts import ROUNDING, Counts, running_sum
from netlift.estimators.daily_estimates import DailyEstimates, allowing_for_sharing, tidied
from netlift.estimators.futures import Future, marking_future, passes_future, removal_future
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
    EQUAL_EFFORT = auto()  # the same on every day
    CAPTURE_HISTORY = auto()  # which recaptures had been recaptured before


@dataclass(frozen=True)
class Forecasting:
    """How a method's days left are simulated."""

    future: Future
    stand_in: Formula | None  # None when the method's own formula can run on many seasons at once


@dataclass(frozen=True)
class Stop:
    """What it takes, besides the method's own interval, to say that the target is reached."""

    fewest_days: int
    judged_by: Formula | None  # a more careful interval, which must be within the target too


@dataclass(frozen=True, kw_only=True)
class Method:
    """No field has a default, so a new method inherits nothing by accident."""

    name: str
    title: str
    formula: Formula
    needs: Needs
    forecast: Forecasting
    stop: Stop
    cautions: tuple[Cautioner, ...]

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
            daily = tidied(self.formula(counts, settings), counts)
            if counts.sharing is not None:
                daily = allowing_for_sharing(daily, counts.sharing, settings.level, uses_marks=self.uses_marks)
        # Once there have been more recaptures than marks at large, no later estimate can be trusted.
        impossible = counts.recaptures > counts.at_large + ROUNDING
        return daily.withheld(running_sum(impossible) > 0) if impossible.any() else daily

    def estimate(self, counts: Counts, settings: Settings, days: Sequence[Day]) -> Estimate:
        return self.finished(self.run(counts, settings), counts, settings, days)

    def finished(self, daily: DailyEstimates, counts: Counts, settings: Settings, days: Sequence[Day]) -> Estimate:
        """The result of `run` as an estimate, with the method's cautions."""
        result = running_result(daily, counts.handled, days, self.name, settings.level)
        if result.estimate is None:
            return result
        cautioners = (*self.cautions, cautions.perfect_fit, cautions.limit_below_handled)
        found = [caution for cautioner in cautioners if (caution := cautioner(result, counts, settings))]
        if not found:
            return result
        return replace(
            result,
            notes=(*result.notes, *(caution.words for caution in found)),
            warnings=tuple(caution.words for caution in found if caution.warns),
        )

    def suits(self, counts: Counts) -> bool:
        """Whether the counts have the extras that some methods need."""
        if Needs.CAPTURE_HISTORY in self.needs and counts.history is None:
            return False
        return Needs.EQUAL_EFFORT not in self.needs or not carle_strub.unequal_effort(counts).any()

    def check_effort(self, counts: Counts) -> None:
        """For a sheet or a script. A survey that is still being recorded gets a note instead."""
        if Needs.EQUAL_EFFORT in self.needs and carle_strub.unequal_effort(counts).any():
            effort = np.where(counts.effort > 0, counts.effort, counts.other_effort)  # a partial day's is all "other"
            raise NetliftError(
                f"The {self.name} method needs equal effort in every pass, and here it runs from "
                f"{effort.min():g} to {effort.max():g}. Use the leslie method, which allows for that."
            )


_MARKING_GOES_ON = Forecasting(marking_future, stand_in=None)
_MARKING_BY_STAND_IN = Forecasting(marking_future, stand_in=likelihood.large_sample_form)
_REMOVAL_GOES_ON = Forecasting(removal_future, stand_in=None)

_BY_LIKELIHOOD = Stop(fewest_days=6, judged_by=likelihood.likelihood)
_BY_ITSELF = Stop(fewest_days=6, judged_by=None)
_BY_LESLIE = Stop(fewest_days=4, judged_by=depletion.leslie_with_counting_error)
_AFTER_ONE_RUN = Stop(fewest_days=0, judged_by=None)

_CATALOGUE = (
    Method(
        name="schnabel",
        title="Schnabel",
        formula=schnabel.schnabel,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        stop=_BY_LIKELIHOOD,
        cautions=(cautions.interval_too_narrow,),
    ),
    Method(
        name="schnabel-chapman",
        title="Schnabel-Chapman",
        formula=schnabel.schnabel_chapman,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        stop=_BY_LIKELIHOOD,
        cautions=(cautions.interval_too_narrow,),
    ),
    Method(
        name="schumacher",
        title="Schumacher-Eschmeyer",
        formula=schnabel.schumacher,
        needs=Needs.MARKS,
        forecast=_MARKING_GOES_ON,
        stop=_BY_LIKELIHOOD,
        cautions=(cautions.likelihood_is_safer,),
    ),
    Method(
        name="chapman-1951",
        title="Chapman 1951",
        formula=schnabel.chapman_1951,
        needs=Needs.MARKS,
        forecast=_MARKING_BY_STAND_IN,
        stop=_BY_LIKELIHOOD,
        cautions=(cautions.interval_too_narrow,),
    ),
    Method(
        name="likelihood",
        title="Schnabel by maximum likelihood",
        formula=likelihood.likelihood,
        needs=Needs.MARKS,
        forecast=_MARKING_BY_STAND_IN,
        stop=_BY_ITSELF,
        cautions=(cautions.interval_widened,),
    ),
    Method(
        name="unequal",
        title="Unequal catchability",
        formula=unequal.unequal,
        needs=Needs.MARKS | Needs.CAPTURE_HISTORY,
        forecast=_MARKING_BY_STAND_IN,
        stop=_BY_ITSELF,
        cautions=(cautions.limits_of_unequal,),
    ),
    Method(
        name="petersen",
        title="Petersen",
        formula=petersen.petersen,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        stop=_AFTER_ONE_RUN,
        cautions=(),
    ),
    Method(
        name="petersen-chapman",
        title="Petersen-Chapman",
        formula=petersen.petersen_chapman,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        stop=_AFTER_ONE_RUN,
        cautions=(),
    ),
    Method(
        name="petersen-bailey",
        title="Petersen-Bailey",
        formula=petersen.petersen_bailey,
        needs=Needs.MARKS | Needs.RECAPTURE_RUN,
        forecast=_MARKING_BY_STAND_IN,
        stop=_AFTER_ONE_RUN,
        cautions=(),
    ),
    Method(
        name="leslie",
        title="Leslie",
        formula=depletion.leslie,
        needs=Needs.FALLING_CATCH,
        forecast=_REMOVAL_GOES_ON,
        stop=_BY_LESLIE,
        cautions=(cautions.lucky_leslie_line,),
    ),
    Method(
        name="delury",
        title="DeLury",
        formula=depletion.delury,
        needs=Needs.FALLING_CATCH,
        forecast=_REMOVAL_GOES_ON,
        stop=_BY_LESLIE,
        cautions=(cautions.lucky_delury_line,),
    ),
    Method(
        name="carle-strub",
        title="Carle-Strub",
        formula=carle_strub.carle_strub,
        needs=Needs.FALLING_CATCH | Needs.EQUAL_EFFORT,
        forecast=Forecasting(passes_future, stand_in=None),
        stop=_BY_LESLIE,
        cautions=(cautions.passes_disagree,),
    ),
)
METHODS = {method.name: method for method in _CATALOGUE}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise NetliftError(f"There is no method {name!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]


def default_method(marking: bool) -> Method:
    return METHODS["schnabel-chapman" if marking else "leslie"]
