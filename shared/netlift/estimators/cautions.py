"""What can be said against the last day's estimate without changing its status. A method lists those that apply."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netlift.estimators import carle_strub, depletion
from netlift.estimators.counts import Counts
from netlift.estimators.dispersion import chance_of_such_disagreement
from netlift.estimators.result import Estimate
from netlift.estimators.settings import Settings
from netlift.estimators.tails import chi_square_above

# A test here is one of several made of each species, so it takes stronger evidence to warn than to make a note.
NOTE_BELOW = 0.05
WARN_BELOW = 0.01


class Caution(NamedTuple):
    """Every caution is a note. One that `warns` is among the estimate's warnings too."""

    words: str
    warns: bool = False


Cautioner = Callable[[Estimate, Counts, Settings], Caution | None]


def _days_disagree(result: Estimate, counts: Counts, consequence: str) -> Caution | None:
    p = chance_of_such_disagreement(counts, result.estimate or 0)
    if p >= NOTE_BELOW:
        return None
    return Caution(f"The days disagree more than chance allows, {consequence}", warns=p < WARN_BELOW)


def interval_too_narrow(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    return _days_disagree(result, counts, "so this interval is too narrow. The likelihood method allows for that.")


def likelihood_is_safer(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    return _days_disagree(result, counts, "so the likelihood interval is safer than this one.")


def interval_widened(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    caution = _days_disagree(result, counts, "and the interval has been widened to match.")
    return caution and Caution(caution.words)


def limits_of_unequal(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    return Caution(
        "This allows for moderate differences in catchability. It is still too low if some fish are hardly ever "
        "caught, and it does not mend net-shy fish or lost marks."
    )


def lucky_leslie_line(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    with np.errstate(all="ignore"):
        return _lucky_line(result, depletion.leslie_with_counting_error(counts, settings).precision[-1])


def lucky_delury_line(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    with np.errstate(all="ignore"):
        return _lucky_line(result, depletion.delury_with_counting_error(counts, settings).precision[-1])


def _lucky_line(result: Estimate, fair_precision: float) -> Caution | None:
    if result.precision is None or fair_precision <= 1.5 * result.precision:
        return None
    fair = "has no upper bound" if np.isnan(fair_precision) else f"is ±{fair_precision:.0%}"
    words = f"The line fits better than counting error allows, which is luck. Allowing for that, the interval {fair}."
    return Caution(words, warns=not fair_precision <= 3 * result.precision)


def passes_disagree(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    """Pearson's test of the catches against a steady chance of capture."""
    passes = len(counts)
    if passes < 3:
        return Caution("Two passes cannot show whether the fish stayed as easy to catch. If not, this is too low.")
    n = np.full(passes, (result.estimate or 0) - counts.earlier_catch)
    with np.errstate(all="ignore"):
        p = chi_square_above(float(carle_strub.pearson(counts, n)[-1]), passes - 2)
    if p >= NOTE_BELOW:
        return None
    words = "The passes do not fall as steadily as the method assumes, and the interval has been widened to match."
    if passes >= depletion.FEWEST_DAYS_FOR_A_CURVE:
        return Caution(words)
    return Caution(f"{words} It is still too narrow if the fish grew harder to catch.", warns=True)


def perfect_fit(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    if result.precision is None or result.precision >= 1e-6:
        return None
    return Caution("The counts fit perfectly, so the interval has no width. The truth is less sure.")


def limit_below_handled(result: Estimate, counts: Counts, settings: Settings) -> Caution | None:
    fewest = round(float(counts.fewest_fish[-1]))
    if result.lower is None or not round(result.lower) < fewest <= (result.estimate or 0):
        return None
    return Caution(f"The lower limit is below the {fewest:,} fish already handled. There are at least that many.")
