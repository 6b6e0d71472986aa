"""Estimating from some of the stations, as Cooper (1952, table IX) did."""

from dataclasses import dataclass

from netlift.analysis.origins import Origins, Stations, movements, origins_by_lift, origins_of
from netlift.records import Catch, Lift, Loss, RecordedLift, Season, Species
from netlift.records.codes import fold

UNTRACED_AT_MOST = 0.1  # of the subset's recaptures


@dataclass(frozen=True)
class Subset:
    """With `traced` marks, only fish marked at these stations count as marked. Otherwise all marks do."""

    stations: Stations
    origins: Origins
    origins_by_lift: dict[RecordedLift, tuple[Stations, ...]]  # of the species' recaptures
    traced: bool

    def holds(self, lift: Lift) -> bool:
        return fold(lift.station) in self.stations

    def owns(self, fish: Catch | Loss) -> bool:
        """Whether this marked fish counts as one of the subset's marks."""
        return not self.traced or marked_within(self.stations, self.origins.of(fish))


def marked_within(stations: Stations, origin: Stations) -> bool:
    return bool(origin) and origin <= stations


def subset_of(season: Season, species: Species) -> Subset | None:
    if not species.stations:
        return None
    stations = frozenset(map(fold, species.stations))
    moves = movements(season, species)
    untraced = 0
    for (origin, _), fish in moves.items():
        marked_inside_or_outside = origin & stations and origin - stations
        if not origin or marked_inside_or_outside:
            untraced += fish
    traced = untraced <= UNTRACED_AT_MOST * moves.total()
    return Subset(stations, origins_of(season), origins_by_lift(season, fold(species.code)), traced)
