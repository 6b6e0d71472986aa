"""Do the nets catch some sizes more readily than others?"""

from dataclasses import dataclass, replace

import numpy as np

from netlift.analysis.checks.outcome import SIGNIFICANCE, Check, ChiSquare, chi_square_test
from netlift.analysis.estimates import Analysis
from netlift.records import Species
from netlift.records.units import convert

NAME = "Size selectivity"
FEWEST_EXPECTED = 2  # recaptures; a group with fewer stays out of the test


@dataclass(frozen=True)
class GroupRecaptures:
    size_group: str
    at_large: float  # on the last day
    recaptures: float
    expected: float

    @property
    def per_mark(self) -> float | None:
        return self.recaptures / self.at_large if self.at_large > 0 else None


@dataclass(frozen=True)
class SelectivityFigures:
    groups: list[GroupRecaptures]
    test: ChiSquare | None = None


def check_selectivity(analysis: Analysis, species: Species) -> Check:
    grouped = len(analysis.tallies(species).groups) > 1
    groups = analysis.tallies(species if grouped else _in_thirds(analysis, species)).groups
    if len(groups) < 2:
        return Check(NAME, "It takes fish of two or more size groups, or measured lengths.")
    recaptures = np.array([counts.recaptures for counts in groups.values()])
    at_large = np.maximum([counts.at_large for counts in groups.values()], 0)
    # Were all sizes caught alike, each day's recaptures would fall to the groups by their marks at large.
    expected = (at_large / np.maximum(at_large.sum(axis=0), 1e-9) * recaptures.sum(axis=0)).sum(axis=1)
    observed = recaptures.sum(axis=1)
    marks = np.array([counts.at_large[-1] if len(counts) else 0 for counts in groups.values()])
    by_group = [GroupRecaptures(*each) for each in zip(groups, marks, observed, expected, strict=True)]
    tested = expected >= FEWEST_EXPECTED
    if tested.sum() < 2 or not observed[tested].any():
        return Check(NAME, "There are too few recaptures to compare the sizes.", None, SelectivityFigures(by_group))
    scaled = expected[tested] * observed[tested].sum() / expected[tested].sum()
    test = chi_square_test(observed[tested], scaled, int(tested.sum()) - 1)
    if test.p >= SIGNIFICANCE:
        sentence = "All sizes are recaptured at about the same rate, so pooling them would do little harm."
    elif grouped:
        sentence = "The nets favour some sizes, so keep the size groups: a pooled estimate would be too low."
    else:
        sentence = "The nets favour some sizes, so this pooled estimate is too low: set size groups."
    return Check(NAME, sentence, test.p, SelectivityFigures(by_group, test))


def _in_thirds(analysis: Analysis, species: Species) -> Species:
    """The species with three size groups, each holding about a third of the measured entries."""
    unit = analysis.tallies(species).sizing.unit
    measured = (catch for _, catch in analysis.season.catches_of(species.code))
    lengths = sorted(convert(c.length, c.length_unit, unit) for c in measured if c.length is not None)
    lengths = [length for length in lengths if length >= (species.min_size or 0)]
    edges = {lengths[len(lengths) // 3], lengths[2 * len(lengths) // 3]} if lengths else set()
    return replace(species, size_groups=tuple(sorted(edges)))
