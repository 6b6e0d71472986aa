"""The catch by fine length class, with the fish that were only counted shared out.

1. Fish with no size take the sizes of those that were measured or tallied by size group.
2. Fish tallied by size group take the lengths of the measured fish of that group.

Each step borrows from the same lift if enough were sized there, or else the same station, the same gear, or all.
Fish below the minimum size take their share like any others. Whatever rests on an estimate leaves their classes out.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from netlift.analysis.size_groups import UNMEASURED, Size
from netlift.analysis.subsamples.fish import Fish, LengthClass, Source, SpeciesFish, number_of
from netlift.records import Catch
from netlift.records.codes import fold

ENOUGH_MEASURED = 10  # to stand for the other fish of a lift, a station or a gear
ENOUGH_FOR_A_GROUP = 5  # with fewer measured, a size group's tallied fish are spread evenly over its lengths
MOST_STEPS = 200  # of such an even spread
QUOTA_ALONE = (
    "Only the fish that were weighed or aged have lengths. If they were picked by size, they cannot stand for the rest."
)


@dataclass
class ClassCatch:
    fish: float = 0.0
    lengths: dict[float, float] = field(default_factory=lambda: defaultdict(float))  # the fish of each length
    # Over the fish that were sized, Σ (fish that each stands for)². The error of the class's share follows from it.
    squares: float = 0.0

    def add(self, length: float | None, fish: float, sized: float) -> None:
        self.fish += fish
        self.squares += fish**2 / sized
        if length is not None:
            self.lengths[length] += fish


@dataclass(frozen=True)
class CatchByLength:
    classes: dict[LengthClass, ClassCatch]
    notes: tuple[str, ...]  # how fish were shared out
    cautions: tuple[str, ...]  # why the measured fish may not be like the rest

    @property
    def lengths(self) -> dict[float, float]:
        lengths = defaultdict[float, float](float)
        for each in self.classes.values():
            for length, fish in each.lengths.items():
                lengths[length] += fish
        return dict(lengths)


@dataclass
class _Entry:
    fish: Fish
    stands_for: float


def catch_by_length(species: SpeciesFish, subsample: Sequence[Fish] = (), *, spread: bool = True) -> CatchByLength:
    """`subsample` is the fish that were weighed, or aged. Those of them that have no length are not given one.

    Without `spread`, a size group with too few measured fish stays one class, and is not spread over its lengths.
    """
    entries = [_Entry(fish, fish.number) for fish in species.catch]
    measured = [entry for entry in entries if entry.fish.length is not None]
    notes, cautions = [], []
    if not measured and (measured := _measured_recaptures(species)):
        cautions.append("Only recaptures were measured. They tend to run larger than the rest of the catch.")
    tallied = [entry for entry in entries if entry.fish.label and entry.fish.length is None]
    sampled = {fish for fish in subsample if not fish.sized}
    left = [entry for entry in entries if not entry.fish.sized and entry.fish in sampled]
    counted = [entry for entry in entries if not entry.fish.sized and entry.fish not in sampled]
    if not measured and not tallied:
        left += counted
    elif counted:
        _share(counted, measured + tallied)
        sized = _fish_in(measured + tallied)
        notes.append(f"{_fish_in(counted):,} fish that were only counted take the sizes of the {sized:,} with one.")
        if not tallied and not cautions and _fish_in(measured) <= number_of([f for f in subsample if f.sized]):
            cautions.append(QUOTA_ALONE)

    classes = defaultdict[LengthClass, ClassCatch](ClassCatch)
    groups = defaultdict[LengthClass, list[_Entry]](list)
    for entry in tallied:
        groups[species.class_of(entry.fish)].append(entry)
    for group, members in groups.items():
        example = members[0].fish
        within = [entry for entry in measured if is_within(entry.fish, example, species.group_width)]
        sampled_as_tallied = number_of([fish for fish in subsample if species.class_of(fish) == group])
        sampled_by_length = number_of([fish for fish in subsample if is_within(fish, example, species.group_width)])
        has_both_ends = example.span is not None and 0 < example.span[0] <= example.span[1] < math.inf
        which = f"{_fish_in(members):,} fish tallied as {group.label}"
        if sampled_as_tallied > sampled_by_length:
            left += members
        elif _fish_in(within) >= ENOUGH_FOR_A_GROUP or (within and not has_both_ends):
            _share(members, within)
            notes.append(f"{which} take the lengths of the {_fish_in(within):,} of that size that were measured.")
        elif spread and example.span and has_both_ends:
            _spread_evenly(sum(entry.stands_for for entry in members), example.span, example.size, species, classes)
            low, high = example.span
            lengths = f"{low:g} to <{low + species.group_width:g}" if low == high else "those lengths"
            notes.append(f"{which} are spread evenly over {lengths}, as too few were measured.")
        else:
            left += members
            notes.append(f"{which} have no length, as too few of that size were measured.")
    for entry in measured + left:
        if entry.stands_for:
            classes[species.class_of(entry.fish)].add(entry.fish.length, entry.stands_for, entry.fish.number)
    return CatchByLength(dict(classes), tuple(notes), tuple(cautions))


def _measured_recaptures(species: SpeciesFish) -> list[_Entry]:
    """They can lend their lengths, but are not themselves added to the catch."""
    return [_Entry(fish, 0) for fish in species.fish if fish.source is Source.RECAPTURE and fish.length is not None]


def _fish_in(entries: list[_Entry]) -> int:
    return sum(entry.fish.number for entry in entries)


def is_within(fish: Fish, tallied: Fish, width: float) -> bool:
    """Whether a measured fish is of the size that another was tallied under."""
    if fish.length is None or tallied.size not in (UNMEASURED, fish.size):
        return False
    if tallied.span is None:  # a word such as "small"
        return fish.label == tallied.label
    low, high = tallied.span
    if low == high:  # a label such as 6 names the class that starts there
        return low <= fish.length < low + width
    if "<" in tallied.label or "under" in tallied.label:
        return low <= fish.length < high
    return low <= fish.length <= high


def _places(fish: Fish) -> list[tuple[str, ...]]:
    """From the narrowest to the widest."""
    if fish.lift is None:
        return [()]
    gear, station = fold(fish.lift.gear), fold(fish.lift.station)
    return [(gear, station, fish.lift.id), (gear, station), (gear,), ()]


def _share(unsized: list[_Entry], sized: list[_Entry]) -> None:
    """Add the unsized fish to what the sized ones stand for."""
    sized_in = Counter[tuple[str, ...]]()
    places_of_sized = [_places(entry.fish) for entry in sized]
    for entry, places in zip(sized, places_of_sized, strict=True):
        for place in places:
            sized_in[place] += entry.fish.number
    to_share = defaultdict[tuple[str, ...], float](float)
    for entry in unsized:
        place = next((place for place in _places(entry.fish) if sized_in[place] >= ENOUGH_MEASURED), ())
        to_share[place] += entry.stands_for
    for entry, places in zip(sized, places_of_sized, strict=True):
        entry.stands_for += entry.fish.number * sum(to_share[place] / sized_in[place] for place in places)


def _spread_evenly(
    fish: float, span: tuple[float, float], size: Size, species: SpeciesFish, classes: dict[LengthClass, ClassCatch]
) -> None:
    """Each step counts as one measured fish, so that the limits show how little is known."""
    low, high = span
    if low == high:  # a label such as 6 names the class that starts there
        high = low + species.group_width
    steps = min(max(round(2 * (high - low) / species.width), 1), MOST_STEPS)
    for step in range(steps):
        length = low + (high - low) * (step + 0.5) / steps
        size_at_length = species.sizing.size_of(Catch(lift="", length=length)) if size is UNMEASURED else size
        classes[species.class_at(size_at_length, length)].add(length, fish / steps, sized=1)
