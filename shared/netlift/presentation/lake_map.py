"""What a map of the lake shows, apart from how it is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from netlift.maps.plane import position_of
from netlift.records import Plan, Survey
from netlift.records.outline import Outline, Position, Ring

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
    def positions(self) -> list[Position]:
        """All that must be in view. With none there is no map."""
        on_shore = [position for ring in self.shores for position in ring]
        return on_shore + [place.position for place in self.places]

    @property
    def largest_amount(self) -> float:
        return max((place.amount for place in self.places), default=0)

    def relative_radius(self, amount: float) -> float:
        """As a share of the largest circle's, so that areas are in proportion to amounts."""
        return math.sqrt(amount / self.largest_amount)


def release_point(survey: Survey) -> list[Place]:
    """One place, or none."""
    position = position_of(survey.release_latitude, survey.release_longitude)
    if position is None:
        return []
    return [Place("Release", position, "release", words=f"Release point: {in_degrees(position)}")]


def station_positions(plan: Plan) -> dict[str, Position]:
    """By code, of the stations that have one."""
    positions = {station.code: position_of(station.latitude, station.longitude) for station in plan.stations}
    return {code: position for code, position in positions.items() if position}


def in_degrees(position: Position) -> str:
    return f"{position.latitude:.5f}, {position.longitude:.5f}"
