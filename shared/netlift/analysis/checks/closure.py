"""Did the population stay the same? If so, R/C against M is a line through the origin."""

import numpy as np
from scipy import stats

from netlift.analysis.checks.outcome import SIGNIFICANCE, Check, p_in_words
from netlift.analysis.estimates import Analysis
from netlift.presentation.table import DAY, ONE_PLACE, THREE_PLACES, Column, Table
from netlift.records import Species

FEWEST_DAYS, FEWEST_RECAPTURES = 4, 10


def check_closure(analysis: Analysis, species: Species) -> Check:
    tallies = analysis.tallies(species)
    pooled = tallies.pooled
    used = (pooled.caught > 0) & (pooled.at_large > 0)
    if used.sum() < FEWEST_DAYS or pooled.recaptures.sum() < FEWEST_RECAPTURES:
        return Check("Closure", f"It takes {FEWEST_DAYS} days with marks at large, and {FEWEST_RECAPTURES} recaptures.")

    # Each size group has a line of its own; the days' departures from them are added up.
    expected, variance = np.zeros(len(pooled)), np.zeros(len(pooled))
    for counts in list(tallies.groups.values()) or [pooled]:
        at_large = np.maximum(counts.at_large, 0)
        share = np.minimum(at_large * counts.recaptures.sum() / max(counts.caught @ at_large, 1e-9), 1)
        expected += counts.caught * share
        variance += counts.caught * share * (1 - share)
    used &= variance > 0
    df = int(used.sum()) - 2
    if df < 1:
        return Check("Closure", "Nearly every fish is marked, which leaves nothing to test.")

    # A bend in the line is a trend in R / expected from day to day. Scatter beyond chance widens the test.
    weight = expected[used] ** 2 / variance[used]
    x, y = np.flatnonzero(used).astype(float), pooled.recaptures[used] / expected[used]
    x, y = x - np.average(x, weights=weight), y - np.average(y, weights=weight)
    slope = (weight * x) @ y / (weight @ x**2)
    scatter = weight @ (y - slope * x) ** 2 / df
    z = abs(slope) * np.sqrt(weight @ x**2)
    p = float(2 * max(stats.norm.sf(z), stats.t.sf(z / np.sqrt(max(scatter, 1e-12)), df)))

    if p >= SIGNIFICANCE:
        sentence = "The marked share grows in step with the marks, and the estimate does not drift."
    elif slope < 0:
        sentence = (
            "The estimate drifts upward: fish may be arriving, or marked ones dying, leaving or losing their "
            "marks, so it is too high for the start of the survey."
        )
    else:
        sentence = (
            "The estimate drifts downward: unmarked fish may be leaving, or marked ones slow to mix or drawn "
            "to the nets, so early and late days describe different populations."
        )
    result = analysis.estimate(species)
    rows = [
        (
            tallies.days[i],
            pooled.at_large[i],
            pooled.recaptures[i],
            expected[i],
            pooled.recaptures[i] / pooled.caught[i],
            result.days[i].estimate,
        )
        for i in np.flatnonzero(used)
    ]
    columns = (
        *(Column("Day", DAY), Column("At large M"), Column("Recaptured R"), Column("On the line", ONE_PLACE)),
        *(Column("R/C", THREE_PLACES), Column("Running estimate")),
    )
    note = f"Recaptures move {slope:+.1%} a day from the line, {p_in_words(p)}."
    return Check("Closure", sentence, p, (Table("Marked share against marks at large", columns, rows, note),))
