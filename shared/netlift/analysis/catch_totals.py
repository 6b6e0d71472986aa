"""What was caught: totals and length frequencies. Fish of every size count here, and a tagged fish once a day."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from netlift.analysis.length_classes import TalliedClass, whole_classes
from netlift.analysis.tagged_fish import as_counted
from netlift.records import Catch, Lift, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import DEAD, REMOVED
from netlift.records.units import class_step

_CLASS_WIDTHS = {"in": 0.5, "cm": 1.0, "mm": 10.0}
_MOST_CLASSES = 60  # lengths that span more than this get wider classes


class Totals(NamedTuple):
    caught: int = 0
    unmarked: int = 0
    marked: int = 0
    recaptured: int = 0
    dead: int = 0
    removed: int = 0


class LengthFrequency(NamedTuple):
    start: float
    under: float
    fish: float


def totals_of(rules: MarkRules, catches: Sequence[Catch]) -> Totals:
    caught = marked = recaptured = dead = removed = 0
    for catch in catches:
        caught += catch.count
        if rules.is_new_mark(catch):
            marked += catch.count
        if rules.is_recapture(catch):
            recaptured += catch.count
        if catch.fate == DEAD:
            dead += catch.count
        if catch.fate == REMOVED:
            removed += catch.count
    return Totals(caught, caught - recaptured, marked, recaptured, dead, removed)


@cached
def lift_totals(recorded: RecordedLift, rules: MarkRules) -> dict[str, Totals]:
    """The totals of each species in the lift, keyed by its folded name."""
    return {name: totals_of(rules, catches) for name, catches in recorded.by_species.items()}


def added(parts: Sequence[Totals]) -> Totals:
    return Totals(*map(sum, zip(*parts, strict=True)))


def totals_by(season: Season, group_of: Callable[[Lift], Any]) -> dict[Any, dict[str, Totals]]:
    """The totals of each species in each group of lifts, such as each day's or each station's."""
    groups: dict[Any, list[RecordedLift]] = {}
    for recorded in as_counted(season).recorded_lifts:
        groups.setdefault(group_of(recorded.lift), []).append(recorded)
    return {group: species_totals(lifts, season.plan.mark_rules) for group, lifts in groups.items()}


def species_totals(lifts: Sequence[RecordedLift], rules: MarkRules) -> dict[str, Totals]:
    """The totals of each species over these lifts, keyed by its folded name."""
    parts: dict[str, list[Totals]] = {}
    for recorded in lifts:
        for name, totals in lift_totals(recorded, rules).items():
            parts.setdefault(name, []).append(totals)
    return {name: added(each) for name, each in parts.items()}


def lost_outside_nets(season: Season) -> Counter[str]:
    """Marked fish found dead or kept by anglers, keyed by the folded name of their species."""
    lost = Counter[str]()
    for loss in as_counted(season).losses:
        lost[fold(loss.species)] += loss.count
    return lost


def length_classes(lengths: dict[float, float], unit: str, tallied: list[TalliedClass]) -> list[LengthFrequency]:
    """From the shortest fish to the longest, given the fish of each length."""
    if not lengths:
        return []
    width = whole_classes(_CLASS_WIDTHS[unit], tallied)
    while (max(lengths) - min(lengths)) / width > _MOST_CLASSES:
        width *= 2
    classes = defaultdict[int, float](float)
    for length, fish in lengths.items():
        classes[class_step(length, width)] += fish
    return [LengthFrequency(i * width, (i + 1) * width, classes[i]) for i in range(min(classes), max(classes) + 1)]
