"""Distances are checked against pyproj's geodesic on WGS 84, from which a sphere differs by up to 0.6%."""

import math

import pytest
from pyproj import Geod

from netlift.maps.frame import Frame, Spot
from netlift.maps.plane import Plane, metres_between
from netlift.records.outline import Position

EARTH = Geod(ellps="WGS84")
MICHIGAN = Position(-84.5, 45.0)
PLACES = [MICHIGAN, Position(33.0, -1.0), Position(27.9, 69.0), Position(179.99, -16.8)]


def away(start, bearing, metres):
    return Position(*EARTH.fwd(*start, bearing, metres)[:2])


@pytest.mark.parametrize("start", PLACES)
def test_the_plane_agrees_with_the_geodesic(start):
    for bearing in range(0, 360, 30):
        end = away(start, bearing, 5000)
        point = Plane(start).point(end)
        expected = (5000 * math.sin(math.radians(bearing)), 5000 * math.cos(math.radians(bearing)))
        assert point == pytest.approx(expected, abs=30)
        assert Plane(start).position(point) == pytest.approx(end, abs=1e-9)
        assert metres_between(start, end) == pytest.approx(5000, rel=0.006)


@pytest.mark.parametrize("start", PLACES)
def test_positions_fill_the_box_with_north_up_and_no_stretching(start):
    east, north = away(start, 90, 4000), away(start, 0, 1000)
    frame = Frame.fitting([start, east, north], 440, 300, margin=20)
    assert frame.spot(start) == pytest.approx((20, 100), abs=1)
    assert frame.spot(east) == pytest.approx((420, 100), abs=1)
    assert frame.spot(north) == pytest.approx((20, 200), abs=1)
    assert frame.position(frame.spot(east)) == pytest.approx(east, abs=1e-9)
    assert not frame.holds(frame.spot(away(start, 180, 2000)))


def test_one_position_or_a_line_of_them_is_centred():
    assert Frame.fitting([MICHIGAN], 400, 300).spot(MICHIGAN) == Spot(200, 150)
    line = [MICHIGAN, away(MICHIGAN, 0, 900)]
    frame = Frame.fitting(line, 400, 300, margin=10)
    assert frame.spot(line[0]) == pytest.approx((200, 10))
    assert frame.spot(line[1]) == pytest.approx((200, 290))


def test_a_map_of_nothing_is_refused():
    with pytest.raises(ValueError, match="at least one position"):
        Frame.fitting([], 400, 300)


@pytest.mark.parametrize(
    ("across", "metric", "words", "metres"),
    [
        (3000, True, "500 m", 500),
        (9000, True, "2 km", 2000),
        (3000, False, "2,000 ft", 609.6),
        (9000, False, "1 mi", 1609.344),
    ],
)
def test_the_scale_bar_is_round_and_as_long_as_it_says(across, metric, words, metres):
    bar = Frame.fitting([MICHIGAN, away(MICHIGAN, 90, across)], 400, 300).scale_bar(metric=metric)
    assert bar.words == words
    assert bar.length == pytest.approx(400 * metres / across, rel=0.006)
