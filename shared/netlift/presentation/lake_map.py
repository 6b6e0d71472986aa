"""What a map of the lake shows, apart from how it is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from netlift.maps.frame import too_far_to_draw
from netlift.maps.plane import position_of
from netlift.presentation.table import TEXT, Column, Table
from netlift.records import Plan, Season, Survey
from netlift.records.codes import code_order, fold
from netlift.records.outline import Outline, Position, Ring
from netlift.records.plan import METRIC

# An "amount" is a circle whose area is in proportion to the place's amount. The others have one size.
Symbol = Literal["station", "amount", "zero", "unfished", "area", "release"]


@dataclass(frozen=True)
class Place:
    label: str
    position: Position
    symbol: Symbol = "station"
    amount: float = 0
    words: str = ""  # its values, for whoever points at it
    chosen: bool = False


@dataclass(frozen=True)
class Arrow:
    start: Position
    end: Position
    fish: int


@dataclass(frozen=True)
class LakeMap:
    title: str
    outline: Outline | None
    places: Sequence[Place]
    metric: bool  # of the scale bar
    arrows: Sequence[Arrow] = ()
    legend: Sequence[tuple[Symbol, str]] = ()
    notes: Sequence[str] = ()

    @property
    def shores(self) -> list[Ring]:
        """Those of islands too."""
        if self.outline is None:
            return []
        return [ring for basin in self.outline.basins for ring in basin]

    @property
    def _on_shore(self) -> list[Position]:
        return [position for ring in self.shores for position in ring]

    @property
    def positions(self) -> list[Position]:
        """All that must be in view. With none there is no map."""
        return self._on_shore + [place.position for place in self.places if place.position not in self.left_off]

    @cached_property
    def left_off(self) -> set[Position]:
        return too_far_to_draw([place.position for place in self.places], self._on_shore)

    @property
    def largest_amount(self) -> float:
        return max((place.amount for place in self.places), default=0)

    def relative_radius(self, amount: float) -> float:
        """As a share of the largest circle's, so that areas are in proportion to amounts."""
        return math.sqrt(amount / self.largest_amount)


def has_map(season: Season) -> bool:
    return bool(season.outline_hectares or station_positions(season.plan) or release_point(season.survey))


def station_map(season: Season, outline: Outline | None) -> tuple[LakeMap, Table]:
    """Where the stations and the release point are."""
    positions = station_positions(season.plan)
    places = [
        Place(code, position, words=f"Station {code}: {in_degrees(position)}") for code, position in positions.items()
    ]
    legend: list[tuple[Symbol, str]] = [("station", "Station")] if places else []
    rows: list[tuple[str, float | None, float | None]] = []
    for code in station_codes(season):
        position = positions.get(code)
        rows.append((code, position.latitude, position.longitude) if position else (code, None, None))
    for release in release_point(season.survey):
        places.append(release)
        legend.append(("release", "Release point"))
        rows.append(("Release point", release.position.latitude, release.position.longitude))
    columns = (Column("Station", TEXT), Column("Latitude", ".5f"), Column("Longitude", ".5f"))
    content = LakeMap("Stations", outline, places, metric=season.survey.units == METRIC, legend=legend)
    return content, Table("Positions", columns, rows)


def station_codes(season: Season) -> list[str]:
    """Those in the plan, and any other at which a net was lifted."""
    codes = [*season.stations, *(station.code for station in season.plan.stations)]
    return sorted({fold(code): code for code in codes}.values(), key=code_order)


def release_point(survey: Survey) -> list[Place]:
    """One place, or none."""
    position = position_of(survey.release_latitude, survey.release_longitude)
    if position is None:
        return []
    return [Place("Release", position, "release", words=f"Release point: {in_degrees(position)}")]


def station_positions(plan: Plan) -> dict[str, Position]:
    """By code, of the stations that have one."""
    stations = sorted(plan.stations, key=lambda station: code_order(station.code))
    positions = {station.code: position_of(station.latitude, station.longitude) for station in stations}
    return {code: position for code, position in positions.items() if position}


def in_degrees(position: Position) -> str:
    return f"{position.latitude:.5f}, {position.longitude:.5f}"
