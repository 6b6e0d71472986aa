"""Page one's figure: the map, or for a survey with no positions the catch of each day."""

from dataclasses import replace
from datetime import date

from netlift.analysis.catch_totals import added, totals_by
from netlift.presentation.catch_map import catch_map, fishings
from netlift.presentation.chart import Axis, Bar, Bars, Chart, Tick, number_axis
from netlift.presentation.chart_scale import break_positions, day_positions, day_ticks
from netlift.presentation.estimate_charts import FEWEST_FISH_ON_AN_AXIS
from netlift.presentation.lake_map import LakeMap, has_map, station_map
from netlift.records import Season
from netlift.records.units import effort_name
from netlift.store import Store
from netlift.store.outlines import outline_of

_MOST_LABELS = 20  # on the map


def front_figure(store: Store, season: Season) -> tuple[LakeMap | Chart, str] | None:
    """With its caption."""
    return _map(store, season) or _daily_catch(season)


def _map(store: Store, season: Season) -> tuple[LakeMap, str] | None:
    """Catch rates of different gears cannot share a map, so with several it shows only the stations."""
    if not has_map(season):
        return None
    outline, gears = outline_of(store, season.survey), fishings(season)
    if len(gears) == 1:
        catches, _ = catch_map(season, outline, None, gears[0])
        if catches.largest_amount:
            unit = effort_name(gears[0].effort_unit)
            return _uncrowded(catches), f"The catch of all species per {unit} at each station."
    stations, _ = station_map(season, outline)
    if not stations.positions:
        return None
    return _uncrowded(stations), "The stations." if stations.places else "The lake."


def _uncrowded(lake_map: LakeMap) -> LakeMap:
    if len(lake_map.places) <= _MOST_LABELS:
        return lake_map
    return replace(lake_map, places=[replace(place, label="") for place in lake_map.places])


def _daily_catch(season: Season) -> tuple[Chart, str] | None:
    days = season.days
    if len(days) < 2 or not season.fish:
        return None
    totals, positions = totals_by(season, lambda lift: lift.day), day_positions(days)
    caught = [added(list(totals[day].values())).caught for day in days]
    ticks = [Tick(*each) for each in reversed(day_ticks(days, room=7))]
    chart = Chart(
        "The catch of each day",
        Axis("" if isinstance(days[0], date) else "Day", -1, positions[-1] + 1, ticks),
        number_axis("Catch", 0, max(*caught, FEWEST_FISH_ON_AN_AXIS)),
        [Bars([Bar(x - 0.4, x + 0.4, height) for x, height in zip(positions, caught, strict=True)])],
        readings=[],
    )
    return chart, "The catch of each day." + (" Long gaps are drawn short." if break_positions(days) else "")
