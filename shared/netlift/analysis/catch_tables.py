"""What was caught: by species, day and station, per net-night, and by length. All sizes count here."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from netlift.presentation.table import AS_ENTERED, DAY, PERCENT, TEXT, TWO_PLACES, Column, Table
from netlift.records import Catch, Lift, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import code_order, fold
from netlift.records.days import day_order
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import DEAD, REMOVED
from netlift.records.units import convert
from netlift.wording import species_name


class Totals(NamedTuple):
    caught: int = 0
    unmarked: int = 0
    marked: int = 0
    recaptured: int = 0
    dead: int = 0
    removed: int = 0


TOTALS_COLUMNS = tuple(Column(name.capitalize()) for name in Totals._fields)


def totals_of(rules: MarkRules, catches: Sequence[Catch]) -> Totals:
    caught = marked = recaptured = dead = removed = 0
    for catch in catches:
        caught += catch.count
        marked += catch.count * rules.is_new_mark(catch)
        recaptured += catch.count * rules.is_recapture(catch)
        dead += catch.count * (catch.fate == DEAD)
        removed += catch.count * (catch.fate == REMOVED)
    return Totals(caught, caught - recaptured, marked, recaptured, dead, removed)


@cached
def lift_totals(recorded: RecordedLift, rules: MarkRules) -> dict[str, Totals]:
    """By folded species."""
    return {name: totals_of(rules, catches) for name, catches in recorded.by_species.items()}


def added(parts: Sequence[Totals]) -> Totals:
    return Totals(*map(sum, zip(*parts, strict=True)))


def _by(season: Season, place: Callable[[Lift], Any]) -> dict[Any, dict[str, Totals]]:
    parts: dict[Any, dict[str, list[Totals]]] = {}
    for recorded in season.recorded_lifts:
        of_place = parts.setdefault(place(recorded.lift), {})
        for name, totals in lift_totals(recorded, season.plan.mark_rules).items():
            of_place.setdefault(name, []).append(totals)
    return {key: {name: added(each) for name, each in of_place.items()} for key, of_place in parts.items()}


def by_species(season: Season) -> Table:
    """As Cooper's (1952) table I."""
    totals = _by(season, lambda lift: None).get(None, {})
    lost = Counter[str]()
    for loss in season.losses:
        lost[fold(loss.species)] += loss.count
    lines = [(species_name(s.code), totals.get(fold(s.code), Totals()), lost[fold(s.code)]) for s in season.species]
    lines.append(("Total", added(list(totals.values())), lost.total()))
    rows = [(name, *t, gone, t.recaptured / t.marked if t.marked else None) for name, t, gone in lines]
    columns = (
        Column("Species", TEXT),
        *TOTALS_COLUMNS,
        Column("Lost outside nets"),
        Column("Recaptures per mark", PERCENT),
    )
    return Table("Catch by species", columns, rows, has_total=True)


def by_day(season: Season) -> Table:
    """As Cooper's table VIII."""
    return _long_table(season, "Catch by day", Column("Day", DAY), lambda lift: lift.day, day_order)


def by_station(season: Season) -> Table:
    """As Cooper's table II."""
    return _long_table(season, "Catch by station", Column("Station", TEXT), lambda lift: lift.station, code_order)


def _long_table(
    season: Season, title: str, column: Column, place: Callable[[Lift], Any], order: Callable[[Any], Any]
) -> Table:
    totals = _by(season, place)
    rows = [
        (species_name(species.code), key, *totals[key].get(fold(species.code), Totals()))
        for species in season.species
        for key in sorted(totals, key=order)
    ]
    return Table(title, (Column("Species", TEXT), column, *TOTALS_COLUMNS), rows)


def catch_per_effort(season: Season) -> Table:
    gears: dict[str, list[RecordedLift]] = {}
    for recorded in season.recorded_lifts:
        if not recorded.lift.compromised:
            gears.setdefault(fold(recorded.lift.gear), []).append(recorded)
    rows = []
    for species in season.species:
        for _, recorded_lifts in sorted(gears.items()):
            fish = [
                lift_totals(recorded, season.plan.mark_rules).get(fold(species.code), Totals()).caught
                for recorded in recorded_lifts
            ]
            effort = [recorded.lift.effort for recorded in recorded_lifts]
            gear = recorded_lifts[0].lift.gear or "not recorded"
            rows.append(
                (species_name(species.code), gear, len(recorded_lifts), sum(effort), sum(fish), *_ratio(fish, effort))
            )
    columns = (
        *(Column("Species", TEXT), Column("Gear", TEXT), Column("Lifts"), Column("Net-nights", AS_ENTERED)),
        *(Column("Caught"), Column("Per net-night", TWO_PLACES), Column("Standard error", TWO_PLACES)),
    )
    note = "Lifts with none of a species count as zeros. Compromised lifts are left out."
    return Table("Catch per net-night", columns, rows, note)


def _ratio(fish: list[int], effort: list[float]) -> tuple[float, float | None]:
    """Σ catch / Σ effort, with a ratio estimator's error. With equal efforts that is the error of a mean."""
    n, rate = len(fish), sum(fish) / sum(effort)
    squares = sum((caught - rate * f) ** 2 for caught, f in zip(fish, effort, strict=True))
    return rate, math.sqrt(squares / (n - 1) / n) / (sum(effort) / n) if n > 1 else None


def length_frequencies(season: Season, species: Species) -> Table:
    """Each fish once: recaptures are left out."""
    unit = species.length_unit or season.survey.length_unit
    lengths = Counter[float]()
    for _, catch in season.catches_of(species.code):
        if catch.length is not None and not season.plan.mark_rules.is_recapture(catch):
            lengths[convert(catch.length, catch.length_unit, unit)] += catch.count
    width = {"in": 0.5, "cm": 1.0, "mm": 10.0}[unit]
    while lengths and (max(lengths) - min(lengths)) / width > 60:
        width *= 2
    classes = Counter[int]()
    for length, fish in lengths.items():
        classes[math.floor(length / width)] += fish
    span = range(min(classes, default=0), max(classes, default=-1) + 1)
    columns = (Column(f"From ({unit})", AS_ENTERED), Column(f"Under ({unit})", AS_ENTERED), Column("Fish"))
    rows = [(i * width, (i + 1) * width, classes[i]) for i in span]
    return Table(f"Length frequencies: {species_name(species.code)}", columns, rows, "Recaptures are left out.")
