"""Tables of what was caught: by species, day and station, per effort, and by length."""

from collections.abc import Callable
from typing import Any

from netlift.analysis.catch_rates import CatchRate, catch_rates
from netlift.analysis.catch_totals import (
    Totals,
    added,
    length_classes,
    lost_outside_nets,
    species_totals,
    totals_by,
)
from netlift.analysis.length_classes import tallied_classes
from netlift.analysis.subsamples.fish import fish_of
from netlift.analysis.subsamples.lengths import catch_by_length
from netlift.analysis.tagged_fish import as_counted
from netlift.presentation.table import AS_ENTERED, DAY, PERCENT, TEXT, TWO_PLACES, Column, Table
from netlift.records import Lift, Season, Species
from netlift.records.codes import code_order, fold
from netlift.records.days import day_order
from netlift.records.units import effort_name
from netlift.wording import species_name

_TOTALS_COLUMNS = tuple(Column(name.capitalize()) for name in Totals._fields)


def by_species(season: Season) -> Table:
    """Laid out like Cooper's (1952) table I."""
    totals, lost = species_totals(as_counted(season).recorded_lifts, season.plan.mark_rules), lost_outside_nets(season)
    rows = []
    for species in season.species:
        name = fold(species.code)
        rows.append(_species_row(species_name(species.code), totals.get(name, Totals()), lost[name]))
    rows.append(_species_row("Total", added(list(totals.values())), lost.total()))
    columns = (
        Column("Species", TEXT),
        *_TOTALS_COLUMNS,
        Column("Lost outside nets"),
        Column("Recaptures per mark", PERCENT),
    )
    return Table("Catch by species", columns, rows, has_total=True)


def _species_row(name: str, totals: Totals, lost: int) -> tuple[Any, ...]:
    recaptures_per_mark = totals.recaptured / totals.marked if totals.marked else None
    return name, *totals, lost, recaptures_per_mark


def by_day(season: Season) -> Table:
    """Laid out like Cooper's table VIII."""
    return _grouped_table(season, "Catch by day", Column("Day", DAY), lambda lift: lift.day, day_order)


def by_station(season: Season) -> Table:
    """Laid out like Cooper's table II."""
    return _grouped_table(season, "Catch by station", Column("Station", TEXT), lambda lift: lift.station, code_order)


def _grouped_table(
    season: Season, title: str, column: Column, group_of: Callable[[Lift], Any], order: Callable[[Any], Any]
) -> Table:
    totals = totals_by(season, group_of)
    rows = [
        (species_name(species.code), group, *totals[group].get(fold(species.code), Totals()))
        for species in season.species
        for group in sorted(totals, key=order)
    ]
    return Table(title, (Column("Species", TEXT), column, *_TOTALS_COLUMNS), rows)


def catch_per_effort(season: Season, only: Species | None = None) -> Table:
    """With several units of effort, each row names its own in a last column."""
    units = {effort_name(recorded.lift.effort_unit) for recorded in season.recorded_lifts} or {effort_name("")}
    is_mixed = len(units) > 1
    unit = "unit" if is_mixed else units.pop()
    columns = [
        Column("Species", TEXT),
        Column("Gear", TEXT),
        Column("Lifts"),
        Column("Effort" if is_mixed else f"{unit.capitalize()}s", AS_ENTERED),
        Column("Caught"),
        Column(f"Per {unit}", TWO_PLACES),
        Column("Standard error", TWO_PLACES),
        Column("Lower 95%", TWO_PLACES),
        Column("Upper 95%", TWO_PLACES),
    ]
    if is_mixed:
        columns.append(Column("Unit of effort", TEXT))
    rows = []
    for species in [only] if only else season.species:
        for rate in catch_rates(season, species):
            row = [
                species_name(species.code),
                rate.gear or "not recorded",
                rate.lifts,
                rate.effort,
                rate.caught,
                rate.per_effort,
                rate.standard_error,
                *rate.limits(),
            ]
            if is_mixed:
                row.append(effort_name(rate.effort_unit))
            rows.append(tuple(row))
    note = (
        "Lifts with none of a species count as zeros. Compromised lifts are left out. "
        "The error allows for differences between stations and between days, where there are several."
    )
    return Table("Catch per effort" if is_mixed else f"Catch per {unit}", columns, rows, note)


def rate_in_words(rate: CatchRate) -> str:
    words = f"{rate.per_effort:,.2f} per {effort_name(rate.effort_unit)}"
    return f"{words} ({rate.gear})" if rate.gear else words


def length_frequencies(season: Season, species: Species) -> Table:
    unit = species.length_unit or season.survey.length_unit
    columns = (Column(f"From ({unit})", AS_ENTERED), Column(f"Under ({unit})", AS_ENTERED), Column("Fish"))
    catch = catch_by_length(fish_of(season, species))
    rows = length_classes(catch.lengths, unit, tallied_classes(season, species.code, unit))
    note = " ".join(["Recaptures are left out.", *catch.notes, *catch.cautions])
    if species.measuring or species.fork_length:
        note = f"Lengths are {species.length_name}s. {note}"
    return Table(f"Length frequencies: {species_name(species.code)}", columns, rows, note)
