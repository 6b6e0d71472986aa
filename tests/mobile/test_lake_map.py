"""The map on the home screen, and the nearest net first."""

from datetime import date, timedelta
from itertools import combinations

import pytest
from PIL import Image

from netlift.maps.frame import Frame, Spot
from netlift.records import NetSet, Station
from netlift.records.outline import Position
from netlift_app import uptime
from netlift_app.lake_view import LakeView, spread_out
from netlift_app.position.fix import Fix
from tests.support.crowded import MAPPED, add_mapped_survey, around_the_lake
from tests.support.driver import SIZES
from tests.support.records import add_survey

# isort: split
from netlift_app.ui import theme
from netlift_app.ui.screens.day_cards import StationCard
from netlift_app.ui.widgets import lake_shape
from netlift_app.ui.widgets.lake_map import LakeMap, PinButton

FAR_AWAY = Position(-83.0, 42.3)


class Receiver:
    """Stands in for the hardware, with the boat wherever the test puts it."""

    position = None

    def latest(self):
        return Fix(self.position, uptime.seconds()) if self.position else None

    def why_no_fix(self):
        return "The sky is hidden."

    def keep_listening(self):
        """There is nothing to listen to."""

    stop = keep_listening


def sail_to(app, position, seconds=1.1):
    app.app.positions.source = Receiver()
    app.app.positions.source.position = position
    app.wait(seconds)
    app.frames()


def to_lift(app):
    return [card.name.removeprefix("card ") for card in app.widgets(StationCard)][:5]


def pin_places(app):
    return {pin.name: tuple(pin.center) for pin in app.widgets(PinButton)}


def test_the_lake_is_drawn_once_with_its_island_and_a_far_boat_does_not_shrink_it(drive, tablet, tmp_path):
    survey = add_mapped_survey(tablet.store, shore_points=5960)
    lake_shape._shape_of.cache_clear()
    app = drive(tablet)
    app.tap(MAPPED)
    places = pin_places(app)
    assert {"map 12 to lift", "map 24 lifted", "map 30 just set", "map 35 to set"} < places.keys()
    assert places["map 12 to lift"][1] > places["map 30 just set"][1]  # north is up
    assert places["map 18 to lift"][0] < places["map 35 to set"][0]

    app.screenshot(tmp_path / "map.png")
    picture, (lake_map,) = Image.open(tmp_path / "map.png"), app.widgets(LakeMap)

    def colour_at(position):
        x, y = lake_map.to_window(*lake_map._on_canvas(lake_map._frame.spot(position)))
        return pytest.approx([part / 255 for part in picture.getpixel((x, picture.height - y))], abs=0.01)

    assert colour_at(around_the_lake(0.5, 0.5)) == theme.DAY.band[:3]
    for land in (around_the_lake(0, 0), around_the_lake(0.5, 1.1)):
        assert colour_at(land) == theme.DAY.tones["plain"].fill[:3]

    sail_to(app, FAR_AWAY)
    tablet.store.add(NetSet(survey=survey.id, day=date.today(), station="9", **FAR_AWAY._asdict()))
    app.tap("theme")
    assert pin_places(app) == places
    assert "1 net not on the map. The boat is off the map." in app.words()
    assert lake_shape._shape_of.cache_info().misses == 1

    app.tap("map 2 to lift")
    assert [lift.station for lift in tablet.store.lifts(survey.id)] == ["24", "2"]


def test_the_nearest_net_comes_first_but_never_under_a_finger(drive, tablet):
    survey = add_mapped_survey(tablet.store, shore_points=40)
    app = drive(tablet)
    app.tap(MAPPED)
    assert to_lift(app) == ["1", "2", "3", "12", "18"] and "away" not in app.words()
    app.tap("title")
    station_18 = around_the_lake(18 / 40, 0.88)
    sail_to(app, station_18._replace(latitude=station_18.latitude - 0.001))  # 111.2 m, or 364.8 ft
    app.screen.on_synced()
    assert to_lift(app)[0] == "1" and "1 night out · 360 ft away" in app.words()
    app.wait(3)
    assert to_lift(app)[:2] == ["18", "12"]
    app.tap("station 18")  # too soon to have been aimed at this card
    assert len(tablet.store.lifts(survey.id)) == 1
    sail_to(app, None)
    assert to_lift(app)[0] == "18" and "away" not in app.words()
    app.tap("station 18")
    assert tablet.store.lifts(survey.id)[-1].station == "18"


def test_a_phone_opens_the_map_from_a_button_and_cards_give_the_days_move(drive, tablet):
    survey = add_mapped_survey(tablet.store, shore_points=40)
    in_rotation = {"survey": survey.id, "net_number": 1, "planned_nights": 1}
    tablet.store.add(NetSet(day=date.today() - timedelta(1), station="7", **in_rotation))
    tablet.store.add(NetSet(day=date.today(), station="8", planned=True, **in_rotation))
    app = drive(tablet, SIZES["phone"])
    app.tap(MAPPED)
    assert not app.widgets(LakeMap) and "Move to 8 after lifting" in app.words()
    app.tap("Map")
    assert "map 8 to set" in pin_places(app)
    app.tap("map 7 to lift", "back", "It was an empty lift")
    assert "map 7 lifted" in pin_places(app)
    app.tap("back")
    assert "Move to 8 today" in app.words()


def test_there_is_no_map_until_a_station_has_a_position_and_40_stations_all_show(drive, tablet):
    survey = add_survey(tablet.store)
    tablet.store.add_all(Station(survey=survey.id, code=str(number)) for number in range(1, 41))
    app = drive(tablet)
    app.tap("Long Lake")
    assert not app.widgets(LakeMap)
    page, other = app.screen._stations_page, app.find("Other station")
    assert other.to_window(*other.pos)[1] >= page.y
    tablet.store.edit(tablet.store.plan(survey.id).stations[0], latitude=45.0, longitude=-84.5)
    app.screen.on_synced()
    assert app.widgets(LakeMap)


def test_with_no_outline_a_set_far_from_the_stations_is_left_off():
    station, near = around_the_lake(0), around_the_lake(0.1)
    extent = LakeView((), {"1": station}, None, metric=True).extent([near, FAR_AWAY])
    assert near in extent and FAR_AWAY not in extent


def test_pins_in_one_corner_are_spread_apart_inside_the_map():
    pins = spread_out([Spot(30, 30)] * 8, 56, Frame.fitting([FAR_AWAY], 400, 300))
    assert pins[0] == (30, 30) and min(min(pin) for pin in pins) >= 28
    assert all(max(abs(one.x - other.x), abs(one.y - other.y)) >= 56 for one, other in combinations(pins, 2))
