"""Where recaptured fish came from, as a map and its table. The fish are those of the homing and mixing checks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from netlift.analysis.origins import Stations, movements
from netlift.analysis.tagged_fish import as_counted
from netlift.maps.plane import Plane, Point
from netlift.presentation.lake_map import Arrow, LakeMap, Place, Symbol, release_point, station_codes, station_positions
from netlift.presentation.table import TEXT, Column, Table
from netlift.records import Season, Species
from netlift.records.codes import code_order, fold
from netlift.records.outline import Outline, Position
from netlift.records.plan import METRIC
from netlift.wording import counted, species_name

MOST_ARROWS = 60  # more than this hide each other and the stations
MOST_ORIGINS_READ = 6  # in a station's words; the table has them all

_LEGEND: dict[Symbol, str] = {
    "station": "Station",
    "area": "Middle of an area's stations, where a mark tells only the area",
    "release": "Release point",
}


class Origin(NamedTuple):
    """Where a fish was marked, as closely as its tag or mark tells. Both are blank if it tells neither."""

    station: str = ""
    area: str = ""

    @property
    def words(self) -> str:
        if self.area:
            return f"Area {self.area}"
        return f"Station {self.station}" if self.station else "Not known"


class Move(NamedTuple):
    origin: Origin
    recaptured_at: str
    fish: int

    @property
    def is_home(self) -> bool:
        return bool(self.recaptured_at) and self.origin.station == self.recaptured_at


def moves_of(season: Season, species: Species | None) -> list[Move]:
    """Of one species, or with None of all together. In order of the station of recapture, and then most fish first."""
    codes = {fold(code): code for code in station_codes(season)}
    areas = {fold(station.code): station.area for station in season.plan.stations}
    fish = Counter[tuple[Origin, str]]()
    for each in [species] if species else season.species:
        for (marked_at, station), count in movements(as_counted(season), each).items():
            fish[_origin(marked_at, codes, areas), codes.get(station, "")] += count
    moves = [Move(origin, station, count) for (origin, station), count in fish.items()]
    return sorted(moves, key=lambda move: (code_order(move.recaptured_at), -move.fish, code_order(move.origin.words)))


def _origin(marked_at: Stations, codes: dict[str, str], areas: dict[str, str]) -> Origin:
    if len(marked_at) == 1:
        (station,) = marked_at
        return Origin(station=codes.get(station, station))
    in_areas = [areas.get(station, "") for station in sorted(marked_at)]
    if len(set(map(fold, in_areas))) == 1:
        return Origin(area=in_areas[0])
    return Origin()


def recapture_map(
    season: Season, outline: Outline | None, species: Species | None, station: str = ""
) -> tuple[LakeMap, Table]:
    """Of the fish recaptured at one station, or with none named at all of them."""
    moves = [move for move in moves_of(season, species) if not station or move.recaptured_at == station]
    positions = station_positions(season.plan)
    places = [_station(code, position, moves, chosen=station) for code, position in positions.items()]
    starts = {Origin(station=code): position for code, position in positions.items()}
    for origin in sorted({move.origin for move in moves if move.origin.area}):
        if middle := _middle_of_area(season, origin.area):
            starts[origin] = middle
            words = f"{origin.words}: {_fish_from(origin, moves):,} of these recaptures were marked here"
            places.append(Place(origin.words, middle, "area", words=words))
    places += release_point(season.survey)

    on_map = [move for move in moves if move.origin in starts and move.recaptured_at in positions]
    arrows = [Arrow(starts[m.origin], positions[m.recaptured_at], m.fish) for m in on_map if not m.is_home]
    drawn = _widest(arrows)
    name = species_name(species.code) if species else "All species"
    title = f"{name}: where the fish recaptured at station {station} came from"
    if not station:
        title = f"{name}: where recaptured fish came from"
    content = LakeMap(title, outline, places, metric=season.survey.units == METRIC, arrows=drawn)
    notes = [*_notes(moves, on_map), *_arrow_notes(arrows, drawn), *_limits(season, species)]
    return replace(content, legend=_legend(content), notes=notes), _table(moves)


def _fish_from(origin: Origin, moves: Sequence[Move]) -> int:
    return sum(move.fish for move in moves if move.origin == origin)


def _station(code: str, position: Position, moves: Sequence[Move], chosen: str) -> Place:
    if chosen and code != chosen:
        fish = _fish_from(Origin(station=code), moves)
        words = f"Station {code}: {fish:,} of the fish recaptured at {chosen} known to be marked here"
        return Place(code, position, words=words)
    here = [move for move in moves if move.recaptured_at == code]
    words = f"Station {code}: {counted(sum(move.fish for move in here), 'recapture')}"
    if here:
        words += ". Marked at: " + "; ".join(f"{move.origin.words}, {move.fish:,}" for move in here[:MOST_ORIGINS_READ])
    if len(here) > MOST_ORIGINS_READ:
        words += "; and others in the table"
    home = sum(move.fish for move in here if move.is_home)
    return Place(code, position, "amount" if home else "station", home, words, chosen=code == chosen)


def _middle_of_area(season: Season, area: str) -> Position | None:
    codes = {station.code for station in season.plan.stations if fold(station.area) == fold(area)}
    positions = [position for code, position in station_positions(season.plan).items() if code in codes]
    if not positions:
        return None
    plane = Plane.around(positions)
    points = [plane.point(position) for position in positions]
    return plane.position(Point(fmean(point.east for point in points), fmean(point.north for point in points)))


def _widest(arrows: list[Arrow]) -> list[Arrow]:
    """Arrows of equal width are all drawn or all left out, so that no station is favoured."""
    if len(arrows) <= MOST_ARROWS:
        return arrows
    too_few = sorted((arrow.fish for arrow in arrows), reverse=True)[MOST_ARROWS]
    return [arrow for arrow in arrows if arrow.fish > too_few]


def _legend(content: LakeMap) -> list[tuple[Symbol, str]]:
    legend: list[tuple[Symbol, str]] = []
    if largest := content.largest_amount:
        legend.append(("amount", f"Area in proportion to fish recaptured where marked; the largest is {largest:,.0f}"))
    symbols = {place.symbol for place in content.places}
    return legend + [(symbol, words) for symbol, words in _LEGEND.items() if symbol in symbols]


def _notes(moves: Sequence[Move], on_map: Sequence[Move]) -> list[str]:
    if not moves:
        return ["There are no such recaptures."]
    total, unknown = sum(move.fish for move in moves), _fish_from(Origin(), moves)
    unplaced = total - unknown - sum(move.fish for move in on_map)
    notes = []
    if unknown:
        notes.append(
            f"Not drawn: {unknown:,} of {counted(total, 'recapture')}, with no tag or mark that tells a station or "
            "an area."
        )
    if unplaced:
        notes.append(f"Not drawn: {counted(unplaced, 'recapture')} marked or caught at a place with no position.")
    return notes


def _arrow_notes(arrows: Sequence[Arrow], drawn: Sequence[Arrow]) -> list[str]:
    notes = []
    if drawn:
        notes.append(
            "An arrow runs from where fish were marked to where they were recaptured. "
            f"The widest stands for {max(arrow.fish for arrow in drawn):,} fish."
        )
    if left_out := len(arrows) - len(drawn):
        notes.append(
            f"Not drawn, for lack of room: the {counted(left_out, 'arrow')} with fewest fish. "
            "Choose a station to see where its fish came from, or read the table."
        )
    return notes


def _limits(season: Season, species: Species | None) -> list[str]:
    return [
        f"{species_name(each.code)}: only the days and stations chosen for its estimate count here."
        for each in ([species] if species else season.species)
        if each.stations or each.first_day is not None or each.last_day is not None
    ]


def _table(moves: Sequence[Move]) -> Table:
    rows = [(move.recaptured_at or "Not recorded", move.origin.words, move.fish) for move in moves]
    if rows:
        rows.append(("Total", "", sum(move.fish for move in moves)))
    columns = (Column("Recaptured at", TEXT), Column("Marked at", TEXT), Column("Recaptures"))
    note = "Fish of every size count. A tagged fish comes from the station where it was tagged."
    return Table("Recaptures by where they were marked", columns, rows, note, has_total=True)
