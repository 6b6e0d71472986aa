"""Are fish that were caught twice likelier to be caught again than those caught once? (Mantel and Haenszel's test)

Each day, R of the M marks at large are recaptured, and a share s of those marks has been caught twice or more. If all
fish are alike, about Rs of the recaptures are repeat ones. Size groups are compared each within itself.
"""

import math
from dataclasses import dataclass

import numpy as np

from netlift.analysis.checks.outcome import Subject, Test
from netlift.estimators.counts import Counts
from netlift.estimators.methods import Needs
from netlift.estimators.tails import normal_above

NAME = "Unequal catchability"
FEWEST_EXPECTED = 5  # repeat recaptures


@dataclass(frozen=True)
class CatchabilityFigures:
    repeats: float
    expected: float
    z: float
    p: float


def repeats_against_chance(groups: list[Counts]) -> CatchabilityFigures | None:
    """None while too few repeat recaptures are expected."""
    repeats = expected = variance = 0.0
    for counts in groups:
        if counts.history is None:
            continue
        used = (counts.at_large > 1) & (counts.recaptures <= counts.at_large)
        m, r = counts.at_large[used], counts.recaptures[used]
        s = counts.history.twice_at_large[used] / m
        repeats += float(counts.history.repeats[used].sum())
        expected += float(np.sum(r * s))
        variance += float(np.sum(r * s * (1 - s) * (m - r) / (m - 1)))
    if expected < FEWEST_EXPECTED or variance <= 0:
        return None
    z = (repeats - expected) / math.sqrt(variance)
    return CatchabilityFigures(repeats, expected, z, normal_above(z))


def check_catchability(subject: Subject) -> Test:
    found = repeats_against_chance(subject.tallies().groups_or_pooled)
    if found is None:
        return Test(name=NAME, if_quiet=f"It takes enough netting to expect {FEWEST_EXPECTED} repeat recaptures.")

    allowed_for = Needs.CAPTURE_HISTORY in subject.method.needs
    effect = "which this method allows for" if allowed_for else "so this estimate is too low. Use the unequal method"
    return Test(
        name=NAME,
        p=found.p,
        if_quiet="Fish caught twice come back no more than others. This test is weak, and clears nothing.",
        if_fired=(
            f"some fish are easier to catch than others ({found.repeats:,.0f} repeat recaptures, against "
            f"{found.expected:,.1f} expected), {effect}."
        ),
        allowed_for=allowed_for,
        method="unequal",
        figures=lambda: found,
    )
