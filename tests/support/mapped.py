"""Invented lakes with outlines and station positions."""

import math

from netlift.records import Mark, Outline, Station
from netlift.records.outline import Position
from netlift.store.outlines import save_outline
from tests.support.records import add_lift, add_survey, recaptures


def _box(west, south, east, north):
    return Position(west, south), Position(east, south), Position(east, north), Position(west, north)


def add_square_lake(store, **values):
    """From 44 to 44.02 north and 85.03 to 85 west, with an island in the middle. Station 5 has no position."""
    survey = add_survey(store, lake="Square Lake", **values)
    basin = (_box(-85.03, 44, -85, 44.02), _box(-85.018, 44.008, -85.012, 44.012))
    save_outline(store, survey.lake, Outline(basins=(basin,), hectares=512))
    corners = [(44.002, -85.028), (44.018, -85.028), (44.018, -85.002), (44.002, -85.002), (None, None)]
    for number, (latitude, longitude) in enumerate(corners, 1):
        area = "West" if number <= 2 else "East"
        store.add(Station(survey=survey.id, code=str(number), area=area, latitude=latitude, longitude=longitude))
    return survey


def add_forty_stations(store):
    """Along the shore of a long, bent lake with an island, each with a mark of its own."""

    def towards_shore(turn, share):
        angle = 2 * math.pi * turn
        reach = share * (1 + 0.18 * math.sin(3 * angle) + 0.08 * math.cos(5 * angle))
        return Position(-85 + 0.03 * reach * math.cos(angle), 44 + 0.009 * reach * math.sin(angle))

    survey = add_survey(store, lake="Bent Lake")
    rings = tuple(tuple(towards_shore(step / 120, share) for step in range(120)) for share in (1, 0.15))
    save_outline(store, survey.lake, Outline(basins=(rings,), hectares=370))
    with store.database.writing():
        for number in range(1, 41):
            code, (longitude, latitude) = str(number), towards_shore(number / 40, 0.88)
            store.add(Station(survey=survey.id, code=code, latitude=latitude, longitude=longitude))
            store.add(Mark(survey=survey.id, code=f"M{number}", station=code))
            if number % 13 == 0:
                add_lift(store, survey, 1, station=code)
            elif number % 11:
                strays = recaptures(1 + number % 4, mark=f"M{(number + 3) % 40 + 1}")
                home = recaptures(1 + number % 3, mark=f"M{number}")
                add_lift(store, survey, 1, 1 + number * 37 % 90, strays, home, station=code)
    return survey
