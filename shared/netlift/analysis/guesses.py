"""What a survey says of a species that helps to plan more netting: its numbers, and how readily the nets caught it."""

from dataclasses import dataclass

import numpy as np

from netlift.analysis.estimates import Analysis
from netlift.estimators.result import Estimate
from netlift.records import Species
from netlift.records.plan import MARK_RECAPTURE


@dataclass(frozen=True)
class Experience:
    estimate: Estimate
    catch_per_effort: float | None  # in a removal, before any fish was removed
    effort_a_day: float | None
    effort_unit: str
    marks_at_large: int  # after the last day


def experience_of(analysis: Analysis, species: Species) -> Experience:
    tallies, estimate = analysis.tallies(species), analysis.estimate(species)
    counts = tallies.pooled
    marks = round(counts.at_large[-1] + counts.marked[-1]) if len(counts) else 0
    fished = counts.effort > 0
    if not fished.any():
        return Experience(estimate, None, None, tallies.effort_unit, marks)
    # Only whole days count, since a day's recaptures are not divided between the lifts that count and the others.
    whole = fished & (counts.other_effort == 0)
    if not whole.any():
        return Experience(estimate, None, float(counts.effort[fished].mean()), tallies.effort_unit, marks)
    share_left = np.ones(len(counts))
    if analysis.season.survey.design != MARK_RECAPTURE and estimate.estimate:
        share_left = np.maximum(1 - (counts.handled - counts.unmarked) / estimate.estimate, 0)
    rate = float(counts.caught[whole].sum() / (counts.effort * share_left)[whole].sum())
    return Experience(estimate, rate, float(counts.effort[whole].mean()), tallies.effort_unit, marks)
