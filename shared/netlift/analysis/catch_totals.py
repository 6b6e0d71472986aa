"""What was caught: totals, catch per net-night and length frequencies. Fish of every size count here."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from netlift.records import Catch, Lift, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import DEAD, REMOVED
from netlift.records.units import convert

_CLASS_WIDTHS = {"in": 0.5, "cm": 1.0, "mm": 10.0}
_MOST_CLASSES = 60  # lengths that span more than this get wider classes


class Totals(NamedTuple):
    caught: int = 0
    unmarked: int = 0
    marked: int = 0
    recaptured: int = 0
    dead: int = 0
    removed: int = 0


class CatchRate(NamedTuple):
    gear: str
    lifts: int
    net_nights: float
    caught: int
    per_net_night: float
    standard_error: float | None


class LengthClass(NamedTuple):
    start: float
    under: float
    fish: int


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
    for recorded in season.recorded_lifts:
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
    for loss in season.losses:
        lost[fold(loss.species)] += loss.count
    return lost


def catch_rates(season: Season, species: Species) -> list[CatchRate]:
    """One for each gear. A lift with none of the species counts as a zero, and a compromised lift is left out."""
    by_gear: dict[str, list[RecordedLift]] = {}
    for recorded in season.recorded_lifts:
        if not recorded.lift.compromised:
            by_gear.setdefault(fold(recorded.lift.gear), []).append(recorded)
    rules, name = season.plan.mark_rules, fold(species.code)
    rates = []
    for _, lifts in sorted(by_gear.items()):
        fish = [lift_totals(recorded, rules).get(name, Totals()).caught for recorded in lifts]
        effort = [recorded.lift.effort for recorded in lifts]
        rate, error = _ratio(fish, effort)
        rates.append(CatchRate(lifts[0].lift.gear, len(lifts), sum(effort), sum(fish), rate, error))
    return rates


def _ratio(fish: list[int], effort: list[float]) -> tuple[float, float | None]:
    """Σ catch / Σ effort, with a ratio estimator's error. With equal efforts that is the error of a mean."""
    n, rate = len(fish), sum(fish) / sum(effort)
    if n == 1:
        return rate, None
    squares = sum((caught - rate * nights) ** 2 for caught, nights in zip(fish, effort, strict=True))
    return rate, math.sqrt(squares / (n - 1) / n) / (sum(effort) / n)


def length_classes(season: Season, species: Species, unit: str) -> list[LengthClass]:
    """From the shortest fish to the longest. Recaptures are left out, so that each fish counts once."""
    lengths = Counter[float]()
    for _, catch in season.catches_of(species.code):
        if catch.length is not None and not season.plan.mark_rules.is_recapture(catch):
            lengths[convert(catch.length, catch.length_unit, unit)] += catch.count
    if not lengths:
        return []
    width = _CLASS_WIDTHS[unit]
    while (max(lengths) - min(lengths)) / width > _MOST_CLASSES:
        width *= 2
    classes = Counter[int]()
    for length, fish in lengths.items():
        classes[math.floor(length / width)] += fish
    return [LengthClass(i * width, (i + 1) * width, classes[i]) for i in range(min(classes), max(classes) + 1)]
