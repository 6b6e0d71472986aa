"""Catch per effort by station, as a map and its table. The lifts and fish are those that `catch_rates` counts."""

from collections.abc import Sequence
from typing import NamedTuple

from netlift.analysis.catch_totals import Totals, added, species_totals
from netlift.analysis.tagged_fish import as_counted
from netlift.presentation.lake_map import LakeMap, Place, Symbol, release_point, station_codes, station_positions
from netlift.presentation.table import AS_ENTERED, TEXT, TWO_PLACES, Column, Table
from netlift.records import Lift, RecordedLift, Season, Species
from netlift.records.codes import fold
from netlift.records.effort import effort_in_words
from netlift.records.outline import Outline, Position
from netlift.records.plan import METRIC
from netlift.records.units import effort_name
from netlift.wording import species_name

_LEGEND: dict[Symbol, str] = {
    "zero": "Fished, none caught",
    "unfished": "Not fished with this gear, or only compromised lifts",
    "release": "Release point",
}


class Fishing(NamedTuple):
    """One gear in one unit of effort. Catch rates are compared only within it."""

    gear: str
    effort_unit: str

    @property
    def key(self) -> str:
        return f"{fold(self.gear)}/{self.effort_unit}"

    @property
    def words(self) -> str:
        return f"{self.gear or 'Gear not recorded'}, per {effort_name(self.effort_unit)}"


class StationCatch(NamedTuple):
    station: str  # blank for the lifts that name none
    lifts: int
    effort: float
    caught: int
    compromised_lifts: int  # which the other figures leave out

    @property
    def per_effort(self) -> float | None:
        return self.caught / self.effort if self.lifts else None


def _fishing_of(lift: Lift) -> Fishing:
    return Fishing(lift.gear, lift.effort_unit)


def fishings(season: Season) -> list[Fishing]:
    """The one with most lifts comes first."""
    lifts: dict[str, list[Lift]] = {}
    for recorded in season.recorded_lifts:
        lifts.setdefault(_fishing_of(recorded.lift).key, []).append(recorded.lift)
    return [_fishing_of(each[0]) for each in sorted(lifts.values(), key=len, reverse=True)]


def station_catches(season: Season, species: Species | None, fishing: Fishing) -> list[StationCatch]:
    """Of one species, or with None of all together."""
    at: dict[str, list[RecordedLift]] = {}
    for recorded in as_counted(season).recorded_lifts:
        if _fishing_of(recorded.lift).key == fishing.key:
            at.setdefault(fold(recorded.lift.station), []).append(recorded)
    codes = station_codes(season)
    if "" in at:
        codes.append("")
    catches = []
    for code in codes:
        lifts = at.get(fold(code), [])
        sound = [recorded for recorded in lifts if not recorded.lift.compromised]
        by_species = species_totals(sound, season.plan.mark_rules)
        totals = by_species.get(fold(species.code), Totals()) if species else added(list(by_species.values()))
        effort = sum(recorded.lift.effort for recorded in sound)
        catches.append(StationCatch(code, len(sound), effort, totals.caught, len(lifts) - len(sound)))
    return catches


def catch_map(
    season: Season, outline: Outline | None, species: Species | None, fishing: Fishing
) -> tuple[LakeMap, Table]:
    catches, positions = station_catches(season, species, fishing), station_positions(season.plan)
    unit = effort_name(fishing.effort_unit)
    title = f"{species_name(species.code) if species else 'All species'}: catch per {unit}"
    if fishing.gear:
        title += f" ({fishing.gear})"
    places = [_place(each, positions[each.station], fishing) for each in catches if each.station in positions]
    places += release_point(season.survey)
    legend: list[tuple[Symbol, str]] = []
    if largest := max((place.amount for place in places), default=0):
        legend.append(("amount", f"Area in proportion to catch per {unit}; the largest is {largest:,.2f}"))
    symbols = {place.symbol for place in places}
    legend += [(symbol, words) for symbol, words in _LEGEND.items() if symbol in symbols]
    content = LakeMap(title, outline, places, metric=season.survey.units == METRIC, legend=legend)
    return content, _table(catches, positions, unit)


def _place(catch: StationCatch, position: Position, fishing: Fishing) -> Place:
    name = f"Station {catch.station}"
    if catch.per_effort is None:
        return Place(catch.station, position, "unfished", words=f"{name}: {_why_no_rate(catch)}")
    rate = f"{catch.per_effort:,.2f} per {effort_name(fishing.effort_unit)}"
    words = f"{name}: {rate} ({catch.caught:,} fish in {effort_in_words(catch.effort, fishing.effort_unit)})"
    return Place(catch.station, position, "amount" if catch.caught else "zero", catch.per_effort, words)


def _why_no_rate(catch: StationCatch) -> str:
    return "only compromised lifts" if catch.compromised_lifts else "not fished with this gear"


def _table(catches: Sequence[StationCatch], positions: dict[str, Position], unit: str) -> Table:
    columns = (
        Column("Station", TEXT),
        Column(f"Per {unit}", TWO_PLACES),
        Column("Caught"),
        Column(f"{unit.capitalize()}s", AS_ENTERED),
        Column("Lifts"),
        Column("Note", TEXT),
    )
    rows = []
    for each in catches:
        notes = [] if each.lifts else [_why_no_rate(each)]
        if each.station not in positions:
            notes.append("not on the map")
        caught = each.caught if each.lifts else None
        note = "; ".join(notes).capitalize()
        rows.append((each.station or "Not recorded", each.per_effort, caught, each.effort, each.lifts, note))
    note = "Fish of every size count, recaptures too. Compromised lifts are left out."
    return Table(f"Catch per {unit} by station", columns, rows, note)
