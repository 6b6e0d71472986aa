"""Do the nets catch some sizes more readily than others?"""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from netlift.analysis.checks.outcome import ChiSquare, Subject, Test, chi_square_test
from netlift.estimators.counts import Array, Counts
from netlift.records import RecordedLift, Species
from netlift.records.caching import cached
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


def check_selectivity(subject: Subject) -> Test:
    grouped = len(subject.tallies().groups) > 1
    groups = subject.tallies(subject.species if grouped else _for_comparing(subject)).groups
    if len(groups) < 2:
        return Test(name=NAME, if_quiet="It takes fish of two or more size groups, or measured lengths.")
    recaptures = np.array([_measured_recaptures(counts) for counts in groups.values()])
    at_large = np.maximum([counts.at_large for counts in groups.values()], 0)
    # Were all sizes caught alike, each day's recaptures would fall to the groups by their marks at large.
    expected = (at_large / np.maximum(at_large.sum(axis=0), 1e-9) * recaptures.sum(axis=0)).sum(axis=1)
    observed = recaptures.sum(axis=1)
    marks = np.array([counts.at_large[-1] if len(counts) else 0 for counts in groups.values()])
    by_group = [GroupRecaptures(*each) for each in zip(groups, marks, observed, expected, strict=True)]
    tested = expected >= FEWEST_EXPECTED
    if tested.sum() < 2 or not observed[tested].any():
        needs = "There are too few measured recaptures to compare the sizes."
        return Test(name=NAME, if_quiet=needs, figures=lambda: SelectivityFigures(by_group))
    scaled = expected[tested] * observed[tested].sum() / expected[tested].sum()
    test = chi_square_test(observed[tested], scaled, int(tested.sum()) - 1)
    effect = (
        "so keep the size groups, which allow for that"
        if grouped
        else "so this pooled estimate is too low: set size groups"
    )
    return Test(
        name=NAME,
        p=test.p,
        if_quiet="All sizes are recaptured at about the same rate, so pooling them would do little harm.",
        if_fired=f"the nets favour some sizes, {effect}.",
        allowed_for=grouped,
        figures=lambda: SelectivityFigures(by_group, test),
    )


def _measured_recaptures(counts: Counts) -> Array:
    """By day. Recaptures that were only shared out are no evidence of their size."""
    if counts.sharing is None:
        return counts.recaptures
    return np.minimum(np.diff(counts.sharing.measured_recaptures, prepend=0), counts.recaptures)


@cached
def _lengths_in(recorded: RecordedLift, species: str, unit: str) -> Counter[float]:
    """The number of entries of each length. A class counts at its start, so that no group begins inside one."""
    lengths = Counter[float]()
    for catch in recorded.of(species):
        if catch.length is not None:
            lengths[convert(catch.class_start or catch.length, catch.length_unit, unit)] += catch.entries
    return lengths


def _for_comparing(subject: Subject) -> Species:
    """The species with the size groups that were pooled, or else three with a third of the measured entries each."""
    species = replace(subject.species, sizes_pooled=False)
    if subject.species.sizes_pooled and len(subject.tallies(species).groups) > 1:
        return species
    unit = subject.tallies().sizing.unit
    entries = Counter[float]()
    for recorded in subject.season.recorded_lifts:
        entries.update(_lengths_in(recorded, species.code, unit))
    lengths = sorted(length for length in entries if length >= (species.min_size or 0))
    if not lengths:
        return species
    up_to = np.cumsum([entries[length] for length in lengths])
    thirds = np.searchsorted(up_to, [up_to[-1] // 3, 2 * up_to[-1] // 3], side="right")
    return replace(species, size_groups=tuple(sorted({lengths[index] for index in thirds})))
