"""A running estimate as arrays, and the reasons why a day's estimate is missing or weak."""

from dataclasses import dataclass, fields
from enum import IntFlag, auto
from functools import cache

import numpy as np
from numpy.typing import NDArray

from netlift.estimators.counts import ROUNDING, Array, Counts, Mask, Sharing
from netlift.estimators.quantiles import normal_quantile

ENOUGH_RECAPTURES = 7
ENOUGH_MARKED = 0.3  # of the fish, before marking makes the unmarked catch fall enough to be measured
FAR_LIMIT = 10  # times the estimate. An upper limit beyond it is as good as none


class Doubt(IntFlag):
    NO_RECAPTURES = auto()
    NO_USABLE_DAY = auto()
    RUN_NOT_BEGUN = auto()
    TOO_FEW_DAYS = auto()
    NOT_FALLING = auto()
    ZERO_CATCH = auto()
    WITHHELD = auto()
    NO_GROUP = auto()
    NONE_IN_RUN = auto()
    NO_HISTORY = auto()
    TOO_FEW_PASSES = auto()
    UNEQUAL_EFFORT = auto()
    NOT_WANTED = auto()
    # The rest leave an estimate, and make it weak.
    FEW_RECAPTURES = auto()
    FEW_IN_RUN = auto()
    FEW_MEASURED = auto()
    FEW_MARKED = auto()
    SLOPE_UNSURE = auto()
    NO_UPPER_BOUND = auto()
    FAR_UPPER_LIMIT = auto()
    BELOW_HANDLED = auto()
    MARKED_DURING_RUN = auto()
    GROUP_MISSING = auto()
    GROUP_WEAK = auto()


NO_ESTIMATE = int(
    Doubt.NO_RECAPTURES
    | Doubt.NO_USABLE_DAY
    | Doubt.RUN_NOT_BEGUN
    | Doubt.TOO_FEW_DAYS
    | Doubt.NOT_FALLING
    | Doubt.ZERO_CATCH
    | Doubt.WITHHELD
    | Doubt.NO_GROUP
    | Doubt.NONE_IN_RUN
    | Doubt.NO_HISTORY
    | Doubt.TOO_FEW_PASSES
    | Doubt.UNEQUAL_EFFORT
    | Doubt.NOT_WANTED
)

_WORDS = {
    Doubt.NO_RECAPTURES: "No recaptures yet. Keep marking and netting.",
    Doubt.NO_HISTORY: (
        "This method needs to know, of nine recaptures in ten, whether it was a repeat one: from tags or a second "
        "clip, or from a sheet's repeat_recaptures."
    ),
    Doubt.NONE_IN_RUN: "The recapture run has no recaptures. Unless its first day is set, it is the last day alone.",
    Doubt.TOO_FEW_PASSES: "Too few passes: it takes two.",
    Doubt.UNEQUAL_EFFORT: "The passes differ in effort, and this method needs them equal. Use leslie, which does not.",
    Doubt.NO_USABLE_DAY: "This method needs a day on which some, but not all, fish and marks were recaptured.",
    Doubt.RUN_NOT_BEGUN: "The recapture run has not begun.",
    Doubt.TOO_FEW_DAYS: "Too few days: the line needs three days of netting.",
    Doubt.NOT_FALLING: "Catch per effort is not falling, so it cannot show how many fish are left.",
    Doubt.ZERO_CATCH: "A day had no catch, which DeLury's logarithm cannot take. Use Leslie.",
    Doubt.WITHHELD: "The estimate is withheld, because there are more recaptures than marks at large.",
    Doubt.NO_GROUP: "No size group has an estimate yet.",
    Doubt.FEW_RECAPTURES: (
        f"Too few recaptures count towards this estimate (it takes {ENOUGH_RECAPTURES}), so it may be far off. "
        "Keep netting."
    ),
    Doubt.FEW_IN_RUN: (
        f"The recapture run has had too few recaptures (it takes {ENOUGH_RECAPTURES}), so this may be far off. "
        "Unless its first day is set, it is the last day alone."
    ),
    Doubt.FEW_MEASURED: (
        f"Too few of the recaptures were measured (it takes {ENOUGH_RECAPTURES} in a size group), so their sizes are "
        "a guess and this is probably too low. Measure every recapture."
    ),
    Doubt.FEW_MARKED: (
        f"Under {ENOUGH_MARKED:.0%} of the fish are marked, too few to make the unmarked catch fall. Any fall so far "
        "is mostly weather or chance, and makes this far too low. Go by the recaptures."
    ),
    Doubt.SLOPE_UNSURE: "The fall in catch per effort could be chance. Keep netting.",
    Doubt.GROUP_MISSING: "The total leaves out a size group that has no estimate, so it is too low.",
    Doubt.NO_UPPER_BOUND: "There is no upper bound yet: there may be many more fish.",
    Doubt.FAR_UPPER_LIMIT: f"The upper limit is over {FAR_LIMIT} times the estimate: there may be many more fish.",
    Doubt.BELOW_HANDLED: "More fish than this have already been handled, so the estimate is too low.",
    Doubt.MARKED_DURING_RUN: "Fish were marked during the recapture run, so this is too low. Use Schnabel.",
    Doubt.GROUP_WEAK: "The total includes a size group whose estimate is weak.",
}

NO_LIFTS = "No nets have been lifted yet."

# In place of each note that supposes that the netting will go on.
_ONCE_CLOSED = {
    NO_LIFTS: "No nets were lifted.",
    _WORDS[Doubt.NO_RECAPTURES]: "No fish was recaptured.",
    _WORDS[Doubt.RUN_NOT_BEGUN]: "The survey closed before its recapture run began.",
    _WORDS[Doubt.NO_GROUP]: "No size group has an estimate.",
    _WORDS[Doubt.FEW_RECAPTURES]: _WORDS[Doubt.FEW_RECAPTURES].removesuffix(" Keep netting."),
    _WORDS[Doubt.FEW_MEASURED]: _WORDS[Doubt.FEW_MEASURED].removesuffix(" Measure every recapture."),
    _WORDS[Doubt.FEW_MARKED]: _WORDS[Doubt.FEW_MARKED].replace("Any fall so far", "Any fall"),
    _WORDS[Doubt.SLOPE_UNSURE]: "The fall in catch per effort could be chance.",
    _WORDS[Doubt.NO_UPPER_BOUND]: "There is no upper bound: there may be many more fish.",
}


def once_closed(note: str) -> str:
    """The note as it is worded for a closed survey."""
    return _ONCE_CLOSED.get(note, note)


_TOO_FEW_RECAPTURES = [_WORDS[Doubt.NO_RECAPTURES], _WORDS[Doubt.FEW_RECAPTURES]]
FEW_RECAPTURES_NOTES = _TOO_FEW_RECAPTURES + [once_closed(note) for note in _TOO_FEW_RECAPTURES]

Doubts = NDArray[np.int64]


@cache
def status_and_notes(doubts: int) -> tuple[str, tuple[str, ...]]:
    words = tuple(text for doubt, text in _WORDS.items() if doubts & doubt)
    if doubts & NO_ESTIMATE:
        return "none", words[:1]
    return "weak" if doubts else "ok", words


def doubt_if(days: Mask, doubt: Doubt) -> Doubts:
    return np.multiply(days, int(doubt), dtype=np.int64)


def recapture_doubts(recaptures: Array) -> Doubts:
    few = doubt_if(recaptures < ENOUGH_RECAPTURES - ROUNDING, Doubt.FEW_RECAPTURES)
    return few | doubt_if(recaptures <= 0, Doubt.NO_RECAPTURES)


@dataclass(frozen=True)
class DailyEstimates:
    """The estimate at the end of each day. NaN is no value, or no bound; it never leaves this package."""

    estimate: Array
    lower: Array
    upper: Array
    standard_error: Array
    doubts: Doubts

    @property
    def precision(self) -> Array:
        """Half the interval's width as a share of the estimate: 0.25 is ±25%."""
        return (self.upper - self.lower) / (2 * self.estimate)

    def where(self, days: Mask, other: "DailyEstimates") -> "DailyEstimates":
        """This on the given days, and `other` on the rest."""
        return DailyEstimates(*(np.where(days, getattr(self, f.name), getattr(other, f.name)) for f in fields(self)))

    def placed_among(self, days: int, place: slice) -> "DailyEstimates":
        """These, as some of the days of a longer series whose other estimates were not worked out."""
        series = no_estimates(days, Doubt.NOT_WANTED)
        for each in fields(self):
            getattr(series, each.name)[place] = getattr(self, each.name)
        return series

    def withheld(self, days: Mask) -> "DailyEstimates":
        blank = np.full(self.estimate.shape, np.nan)
        return DailyEstimates(blank, blank, blank, blank, doubt_if(days, Doubt.WITHHELD)).where(days, self)


def no_estimates(days: int, why: Doubt) -> DailyEstimates:
    estimate, lower, upper, error = np.full((4, days), np.nan)
    return DailyEstimates(estimate, lower, upper, error, np.full(days, int(why), dtype=np.int64))


def allowing_for_sharing(raw: DailyEstimates, sharing: Sharing, level: float, *, uses_marks: bool) -> DailyEstimates:
    """Widen the interval by the error of sharing unmeasured fish out, and go by the measured recaptures."""
    variance, doubts = sharing.catch_variance, raw.doubts
    if uses_marks:
        # N is about CM / R, and the group's share of the catch is in both C and M.
        variance = 4 * sharing.catch_variance + sharing.recapture_variance
        guessed = (sharing.unmeasured_recaptures > 0) & (sharing.measured_recaptures < ENOUGH_RECAPTURES)
        doubts = doubts | doubt_if(guessed, Doubt.FEW_MEASURED)
    margin = normal_quantile((1 + level) / 2) * np.sqrt(variance)
    lower = raw.estimate / np.exp(np.hypot(np.log(raw.estimate / raw.lower), margin))
    upper = raw.estimate * np.exp(np.hypot(np.log(raw.upper / raw.estimate), margin))
    error = np.sqrt(raw.standard_error**2 + variance * raw.estimate**2)
    return DailyEstimates(raw.estimate, lower, upper, error, doubts | _upper_limit_doubts(raw.estimate, upper))


def _upper_limit_doubts(estimate: Array, upper: Array) -> Doubts:
    far = doubt_if(upper > FAR_LIMIT * estimate, Doubt.FAR_UPPER_LIMIT)
    return far | doubt_if(np.isnan(upper), Doubt.NO_UPPER_BOUND)


def tidied(raw: DailyEstimates, counts: Counts) -> DailyEstimates:
    """Apply the rules that all methods share, so that no limit is negative, inverted or infinite."""
    usable = np.isfinite(raw.estimate) & (raw.estimate > 0) & (raw.doubts & NO_ESTIMATE == 0)
    estimate = np.where(usable, raw.estimate, np.nan)
    upper = np.where(np.isfinite(raw.upper) & (raw.upper > 0), np.maximum(raw.upper, estimate), np.nan)
    doubts = raw.doubts | _upper_limit_doubts(estimate, upper)
    doubts |= doubt_if(estimate < counts.fewest_fish * (1 - ROUNDING), Doubt.BELOW_HANDLED)
    # Only a line that is all but flat can overflow.
    doubts |= doubt_if(~usable & (doubts & NO_ESTIMATE == 0), Doubt.NOT_FALLING)
    error = np.where(usable & np.isfinite(raw.standard_error), raw.standard_error, np.nan)
    return DailyEstimates(estimate, np.minimum(np.maximum(raw.lower, 0), estimate), upper, error, doubts)
