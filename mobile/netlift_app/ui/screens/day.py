"""The home of a survey: the nets to lift, those lifted, the map, the other stations, and whether the work is done."""

from datetime import date, datetime
from functools import partial
from zoneinfo import ZoneInfo

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.analysis.net_warnings import is_overdue, nets_in_two_places, two_places_warning
from netlift.analysis.nets import Net
from netlift.forms.day_board import DayBoard, day_board
from netlift.forms.describing import describe
from netlift.forms.form import blank_record
from netlift.records import Lift, NetSet, Record, Survey
from netlift.records.days import Day, day_label
from netlift.records.effort import effort_in_words
from netlift.records.plan import REMOVAL
from netlift.store.outlines import outline_of
from netlift.wording import counted
from netlift_app.current_estimates import species_estimates
from netlift_app.lake_view import LakeView
from netlift_app.net_words import next_step_in_words
from netlift_app.net_work import pull_net, readings_wanted
from netlift_app.progress import Progress, kept_progress, progress_of
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.day_cards import StationCard, progress_card
from netlift_app.ui.screens.day_picker import DayPicker, day_in_words
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.screens.full_map import FullMapScreen
from netlift_app.ui.screens.lift_steps import ask_readings, start_lift
from netlift_app.ui.screens.nets import make_planned_set, net_choices, offer_planned_set
from netlift_app.ui.screens.nets_to_lift import NetsToLift
from netlift_app.ui.screens.other_stations import OtherStations
from netlift_app.ui.screens.set_net import SetNetScreen
from netlift_app.ui.screens.sync import SyncButton
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.bars import TODAY
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.lake_map import JUST_SET, LIFTED, TO_LIFT, TO_SET, LakeMap, Pin
from netlift_app.ui.widgets.layout import is_narrow, is_phone
from netlift_app.ui.widgets.lists import Card, Choices, Column, Dialog, ScrollPage, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

LEAST_PROGRESS_HEIGHT = 180  # dp of the right-hand side that the other stations leave for "Are we done?"
MAP_HEIGHT = 380  # dp


class DayScreen(Screen):
    """Figures that arrive from the background go below or beside every button, so that none moves under a finger."""

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._chosen_day: Day | None = None  # None follows the calendar, so a screen left on overnight moves on
        self._other_stations = OtherStations(
            app, start_lift=self._start_lift, open_lift=self._open_lift, redraw=self.refresh
        )
        self._lift_cards: dict[str, StationCard] = {}
        self._to_lift = NetsToLift(app.positions)
        self.fbind("on_touch_down", self._to_lift.note_touch)
        self.fbind("on_touch_up", self._to_lift.note_touch)
        self._map = LakeMap(size_hint_y=None)
        self._progress = Column()
        self._last_progress: Progress | None = None  # shown until the next is ready, so the page keeps its length
        self._nets_page, self._progress_page = ScrollPage(size_hint_x=0.68), ScrollPage()
        self._stations_page = ScrollPage(size_hint_y=None)
        self._right = BoxLayout(orientation="vertical")
        self._right.add_widget(self._stations_page)
        self._right.add_widget(self._progress_page)
        self._right.fbind("height", self._share_height)
        self._stations_page.column.fbind("height", self._share_height)
        self._body = BoxLayout()
        self._body.add_widget(self._nets_page)
        self.add_widget(self._body)
        self.show_places(TODAY, survey_id)

    def _share_height(self, *_: object) -> None:
        most = max(self._right.height - dp(LEAST_PROGRESS_HEIGHT), 0)
        self._stations_page.height = min(self._stations_page.column.height, most)

    def _read_board(self) -> DayBoard:
        return day_board(self.store, self._survey_id, self._chosen_day)

    def refresh(self, *, keep_order: bool = False) -> None:
        board = self._read_board()
        cards = {net: self._net_card(board, net) for net in board.to_lift}
        self._to_lift.fill(board.plan, cards, keep_order=keep_order)
        survey = board.plan.survey
        title = f"{survey.name} (simulated data)" if survey.simulated else survey.name
        self.set_bar(title, SyncButton(self.app), subtitle=_subtitle(board))
        self._fill_map(self._map, board)
        controls = TileGrid([DayPicker(self.app, board, self._go_to_day), self._actions(board)], 340)
        self._lay_out(controls, self._nets(board), self._other_stations.widgets(board))
        self._work_out_figures(survey, board.day)

    def _work_out_figures(self, survey: Survey, day: Day) -> None:
        """Even when kept ones are current, as that reads the season in before the next lift needs it."""
        tablet, target = self.app.tablet, survey.target_precision
        self._show_progress(target, kept_progress(tablet, survey.id, day) or self._last_progress)

        def worked_out(progress: Progress) -> None:
            if progress != self._last_progress:
                self._show_progress(target, progress)

        self.app.in_background("progress", partial(progress_of, tablet, survey.id, day), worked_out)
        self.app.in_background("keep estimates", partial(species_estimates, tablet, survey.id, None), lambda _: None)

    def on_synced(self) -> None:
        self.refresh(keep_order=True)  # a sync may end while a finger is on its way to a card

    def on_position(self) -> None:
        self._map.show_boat(self.app.positions.current())
        self._to_lift.follow_boat()

    def on_resized(self) -> None:
        self.refresh()

    def _lay_out(self, controls: Widget, nets: list[Widget], stations: list[Widget]) -> None:
        for page in (self._nets_page, self._stations_page, self._progress_page):
            page.fill([])
        self._body.remove_widget(self._right)
        shows_map = not self._map.is_empty and not is_phone()
        if Window.width < dp(1000):
            self._map.height = dp(MAP_HEIGHT)
            lake = [self._map] if shows_map else []
            self._nets_page.fill([controls, *nets, *lake, *stations, self._progress])
            return
        if shows_map:
            self._map.height = min(dp(MAP_HEIGHT), Window.height / 2)
            self._nets_page.fill([*nets, *stations])
            self._stations_page.fill([controls, self._map])
        else:
            self._nets_page.fill(nets)
            self._stations_page.fill([controls, *stations])
        self._progress_page.fill([self._progress])
        self._body.add_widget(self._right)

    def _fill_map(self, lake_map: LakeMap, board: DayBoard) -> None:
        """Each pin does what a tap on its card does."""
        view = LakeView.of(board.plan, outline_of(self.store, board.plan.survey))
        pins = []
        for style, nets in ((TO_LIFT, board.to_lift), (JUST_SET, board.just_set)):
            for net in nets:
                start = partial(self._start_lift, net.station, net.gear)
                pins.append(Pin(net.station, style, view.position_at(net.station, net.net_set), start))
        for lift in board.lifted:
            left = board.net_left_by(lift)
            position = view.position_at(lift.station, left.net_set if left else None)
            pins.append(Pin(lift.station or "–", LIFTED, position, partial(self._offer_for_lift, board, lift)))
        for planned in [*board.planned, *(move.to for move in board.moves if move.to)]:
            offer = partial(offer_planned_set, self.app, board, planned, self._start_lift)
            pins.append(Pin(planned.station, TO_SET, view.position_at(planned.station, planned), offer))
        lake_map.show(view, pins)
        lake_map.show_boat(self.app.positions.current())

    def _open_map(self) -> None:
        self.app.show(FullMapScreen(self.app, lambda lake_map: self._fill_map(lake_map, self._read_board())))

    def _show_progress(self, target: float, progress: Progress | None) -> None:
        self._last_progress = progress
        self._progress.clear_widgets()
        self._progress.add_widget(progress_card(progress, target))
        for lift_id, card in self._lift_cards.items():
            if progress and (recaptures := progress.recaptures.get(lift_id)):
                card.words = f"{self.store.fish_in(lift_id):,} fish · {counted(recaptures, 'recapture')}"

    def _nets(self, board: DayBoard) -> list[Widget]:
        parts: list[Widget] = []
        if board.plan.survey.closed:
            words = "The office has closed this survey. Anything recorded now is flagged for it."
            parts.append(Card(Paragraph(words, bold=True), tone="ask"))
        for one, other in nets_in_two_places(board.nets):
            # Sets of different days are left to the office, since the crew may have said that one is an extra net.
            if one.day == other.day:
                parts.append(Card(Paragraph(two_places_warning(one, other), bold=True), tone="ask"))
        authors = self.store.lift_authors(self._survey_id) if board.lifted else {}
        self._lift_cards = {lift.id: self._lift_card(board, lift, authors.get(lift.id, "")) for lift in board.lifted}
        sections = {
            "To set": [self._planned_card(board, planned) for planned in board.planned],
            "Just set": [self._net_card(board, net) for net in board.just_set],
            "Lifted": list(self._lift_cards.values()),
        }
        if board.to_lift:
            parts += [heading(f"To lift · {len(board.to_lift)}"), self._to_lift]
        for title, cards in sections.items():
            if cards:
                parts += [heading(f"{title} · {len(cards)}"), TileGrid(cards, 350, 84)]
        if not board.to_lift and not any(sections.values()):
            parts.append(Card(Paragraph("No nets are out. Tap a station to record a lift there.", ink="soft")))
        if len(board.to_lift) > 1 and all(is_overdue(net, board.plan, board.day) for net in board.to_lift):
            parts.append(row_button("These nets were all pulled", partial(self._ask_to_pull_all, board), tone="link"))
        return parts

    def _actions(self, board: DayBoard) -> Widget:
        app, plan = self.app, board.plan

        def set_a_net() -> None:
            app.show(SetNetScreen(app, self._survey_id, self._read_board().day))

        actions = [TapButton("+ Set a net", set_a_net, "Set a net", tone="link", largest=theme.LABEL)]
        if plan.survey.design != REMOVAL:
            species = plan.species[0].code if len(plan.species) == 1 else ""
            loss = blank_record("loss", plan.survey, day=board.day, species=species)
            add_loss = partial(edit_record, app, loss, is_new=True)
            actions.append(TapButton("Marked fish lost", add_loss, tone="link", largest=theme.BODY))
        if is_phone() and not self._map.is_empty:
            actions.append(TapButton("Map", self._open_map, tone="link", largest=theme.LABEL))
        return TileGrid(actions, 100, spread=True)

    def _net_card(self, board: DayBoard, net: Net) -> StationCard:
        lift = partial(self._start_lift, net.station, net.gear)
        nights, overdue = net.nights_out(board.day), is_overdue(net, board.plan, board.day)
        set_at = _time_of_day(board, net.fishing_since)
        detail = f"{counted(nights, 'night')} out" if nights else f"Set {set_at}".strip()
        if overdue:
            detail += ": too long"
        gear = net.gear[:1].upper() + net.gear[1:] or "Net"
        shares_station = sum(each.station == net.station for each in board.nets) > 1
        name = f"{net.station} {net.gear}" if shares_station else net.station

        def offer() -> None:
            Dialog(f"{gear} at station {net.station}", [*net_choices(self.app, board, net), ("Cancel", None)], "plain")

        keys = [
            TapButton(
                "Move\nor pull", offer, f"net {name}", tone="quiet", largest=13 if is_narrow() else theme.CAPTION
            ),
            TapButton("Lift", lift, f"station {name}", tone="go" if nights else "quiet", largest=22),
        ]
        words = gear if net.count == 1 else f"{net.count} × {gear}"
        tone = "ask" if overdue else "plain"
        next_step = next_step_in_words(board, net)
        return StationCard(
            net.station, words, lift, f"card {name}", keys, detail=detail, next_step=next_step, tone=tone
        )

    def _planned_card(self, board: DayBoard, planned: NetSet) -> StationCard:
        def make() -> None:
            make_planned_set(self.app, self._read_board(), planned)

        key = TapButton("Set", make, f"set {planned.station}", tone="go", largest=22)
        detail = "Planned" if planned.day == board.day else f"Planned for {day_label(planned.day)}"
        if planned.boat:
            detail = f"{planned.boat}: {detail}"
        correct = partial(edit_record, self.app, planned)
        name = f"planned {planned.station}"
        return StationCard(planned.station, planned.gear or "Net", correct, name, [key], detail=detail)

    def _lift_card(self, board: DayBoard, lift: Lift, author: str) -> StationCard:
        is_ours = author in (self.store.author, *self.app.tablet.former_names)
        facts = ["This boat" if is_ours else author, _time_of_day(board, lift.lifted_at)]
        if lift.effort != 1 or lift.effort_unit:
            facts.append(effort_in_words(lift.effort, lift.effort_unit))
        if lift.net_pulled:
            facts.append("net moved or pulled")  # a move is stored as a pull and a set
        readings_missing = bool(readings_wanted(board.plan, lift))
        if readings_missing:
            facts.append("readings missing")
        return StationCard(
            lift.station or "–",
            f"{self.store.fish_in(lift.id):,} fish",
            partial(self._offer_for_lift, board, lift),
            f"station {lift.station or 'No station'}",
            code_ink="green",
            detail_ink="amber" if readings_missing else "soft",
            detail=", ".join(fact for fact in facts if fact),
            next_step=next_step_in_words(board, board.net_left_by(lift)),
        )

    def _offer_for_lift(self, board: DayBoard, lift: Lift) -> None:
        choices: Choices = [(f"Open the lift of {self.store.fish_in(lift.id):,} fish", partial(self._open_lift, lift))]
        if readings_wanted(board.plan, lift):
            choices.append(("Enter its readings", partial(ask_readings, self.app, lift)))
        choices.append(("Record a second lift", partial(self._start_lift, lift.station, lift.gear)))
        if net := board.net_left_by(lift):
            choices += net_choices(self.app, board, net)
        Dialog(f"{describe(lift)} is lifted already.", [*choices, ("Cancel", None)])

    def _start_lift(self, station: str, gear: str) -> None:
        def tally(lift: Lift) -> None:
            self.app.show(TallyScreen(self.app, lift.id, just_opened=True))

        start_lift(self.app, self._read_board(), station, gear, tally)

    def _open_lift(self, lift: Record) -> None:
        self.app.show(TallyScreen(self.app, lift.id))

    def _ask_to_pull_all(self, board: DayBoard) -> None:
        def pull() -> None:
            with self.store.database.writing():
                for net in board.to_lift:
                    pull_net(self.store, net, board.day)
            self.refresh()

        Dialog(
            f"Are all {len(board.to_lift)} nets out of the water?", [("Yes, all are pulled", pull), ("Cancel", None)]
        )

    def _go_to_day(self, day: Day) -> None:
        self._chosen_day = None if day == self._read_board().today else day
        self.refresh()


def _subtitle(board: DayBoard) -> str:
    if not isinstance(board.day, date):
        return ""
    words = f"{board.day:%a} {board.day.day} {board.day:%b}" if is_narrow() else day_in_words(board.day)
    if board.to_lift or board.lifted:
        earlier = [day for day in board.lift_days if isinstance(day, date) and day < board.day]
        words += f" · netting day {len(earlier) + 1}"
    return words


def _time_of_day(board: DayBoard, moment: datetime | None) -> str:
    return f"{moment.astimezone(ZoneInfo(board.plan.survey.timezone)):%H:%M}" if moment else ""
