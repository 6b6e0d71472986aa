"""The cards of the nets to lift, nearest first."""

import math
from typing import Any

from kivy.base import EventLoop
from kivy.clock import Clock

from netlift.analysis.nets import Net
from netlift.maps.plane import metres_between
from netlift.records import Plan
from netlift_app.position.nearest import distance_in_words, nearest_first, net_position
from netlift_app.position.positions import Positions
from netlift_app.ui.screens.day_cards import StationCard
from netlift_app.ui.widgets.lists import TileGrid

CLEARLY_NEARER = 25  # metres, so that a wavering fix between two nets does not swap them to and fro
HANDS_OFF = 3  # seconds since the last touch, before cards may move
TOO_SOON = 0.8  # seconds after cards move, in which a tap was aimed at the card that was there before


class NetsToLift(TileGrid):
    """Distances follow each fix. Cards move only while nobody is touching the screen."""

    def __init__(self, positions: Positions) -> None:
        super().__init__([], 350, 84)
        self._positions = positions
        self._plan: Plan | None = None
        self._cards: dict[Net, StationCard] = {}  # in the order shown
        self._touched_at = self._moved_at = -math.inf
        self._follow_later = Clock.create_trigger(self.follow_boat, 1)

    def fill(self, plan: Plan, cards: dict[Net, StationCard], *, keep_order: bool) -> None:
        fix = self._positions.current()
        order = nearest_first(cards, plan, fix)
        if keep_order:
            places = {(net.station, net.gear): place for place, net in enumerate(self._cards)}
            order.sort(key=lambda net: places.get((net.station, net.gear), math.inf))
        self._plan, self._cards = plan, cards
        self._put_in(order)
        self._show_distances()

    def note_touch(self, *_: Any) -> None:
        self._touched_at = Clock.time()

    def follow_boat(self, *_: Any) -> None:
        self._show_distances()
        if not self._plan or not self._cards or not self.get_root_window():
            return
        order = nearest_first(self._cards, self._plan, self._positions.current())
        first = next(iter(self._cards))
        if self._metres_to(order[0]) + CLEARLY_NEARER >= self._metres_to(first):
            return
        if EventLoop.touches or Clock.time() < self._touched_at + HANDS_OFF:
            self._follow_later()
        else:
            self._put_in(order)
            self._moved_at = Clock.time()

    def on_touch_down(self, touch: Any) -> bool:
        if Clock.time() < self._moved_at + TOO_SOON and self.collide_point(*touch.pos):
            return True
        return bool(super().on_touch_down(touch))

    def _put_in(self, order: list[Net]) -> None:
        self._cards = {net: self._cards[net] for net in order}
        self.clear_widgets()
        for card in self._cards.values():
            self.add_widget(card)

    def _metres_to(self, net: Net) -> float:
        """Infinite if the boat's position or the net's is not known."""
        fix = self._positions.current()
        position = net_position(net, self._plan) if self._plan else None
        return metres_between(fix.position, position) if fix and position else math.inf

    def _show_distances(self) -> None:
        for net, card in self._cards.items():
            metres = self._metres_to(net)
            is_known = math.isfinite(metres)
            card.distance = distance_in_words(metres, self._plan.survey) if self._plan and is_known else ""
