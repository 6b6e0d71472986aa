"""A survey's day: the stations lifted, and those still out."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial

from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.widget import Widget

from netlift.forms.cross_checks import check_day
from netlift.forms.describing import describe
from netlift.forms.form import blank_record
from netlift.forms.inputs import DAY, Input
from netlift.records import Lift, Loss, Plan, Record
from netlift.records.days import Day, day_label, day_order
from netlift.records.plan import REMOVAL
from netlift.wording import counted
from netlift_app.day_board import DayBoard, day_board, today_in
from netlift_app.net_work import usual_gear
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.estimates import EstimatesScreen
from netlift_app.ui.screens.forms import FormScreen, edit_record
from netlift_app.ui.screens.nets import start_lift
from netlift_app.ui.screens.setup import SetupScreen
from netlift_app.ui.screens.sync import sync_button
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.buttons import GLOVE, Action, TapButton
from netlift_app.ui.widgets.lists import Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

_DATE = Input("day", "Date", DAY, hint="For a paper sheet from another day")


class DayScreen(PageScreen):
    widest = 1240

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._chosen: Day | None = None  # None follows the calendar, so a screen left on overnight moves on

    def _day(self, plan: Plan, lifts: list[Lift]) -> Day:
        return today_in(plan.survey, lifts) if self._chosen is None else self._chosen

    def content(self) -> Sequence[Widget]:
        app, plan, lifts = self.app, self.store.plan(self._survey_id), self.store.lifts(self._survey_id)
        survey, day = plan.survey, self._day(plan, lifts)
        self.set_bar(f"{survey.name} (simulated data)" if survey.simulated else survey.name, sync_button(app))
        actions = [
            TapButton("Estimates", lambda: app.show(EstimatesScreen(app, survey.id)), tone="go"),
            TapButton("Set-up", lambda: app.show(SetupScreen(app, survey.id))),
        ]
        if survey.design != REMOVAL:
            loss = blank_record("loss", survey, day=day, species=plan.species[0].code if len(plan.species) == 1 else "")
            actions.append(TapButton("Marked fish lost", partial(edit_record, app, loss, is_new=True), largest=18))
        parts = [TileGrid(actions, 110, spread=True), self._day_picker(plan, lifts, day)]
        if survey.closed:
            parts.append(
                Paragraph("The office has closed this survey. Anything recorded now is flagged for it.", bold=True)
            )
        board = day_board(self.store, survey.id, day)
        new = blank_record("lift", survey, day=day)
        other = TapButton("Other station", partial(edit_record, app, new, is_new=True, then=self._tally), largest=16)
        for title, codes, extras in (
            ("Still out", [net.station for net in board.to_lift], []),
            ("Lifted", [lift.station for lift in board.lifted], []),
            ("Not lifted", board.other_stations, [other]),
        ):
            buttons = [TapButton(code, partial(self._tapped, board, code), f"station {code}") for code in codes]
            parts += [heading(f"{title} ({len(codes)})"), TileGrid([*buttons, *extras], 82, 76)]
        return [*parts, *self._losses_and_voids(day)]

    def _day_picker(self, plan: Plan, lifts: list[Lift], day: Day) -> Widget:
        today = today_in(plan.survey, lifts)
        if isinstance(day, int):
            words = day_label(day)
        else:
            words = f"{day:%a} {day}, {'today' if day == today else 'NOT today'}"
        before, after = _days_later(day, -1), _days_later(day, 1)
        earlier = sorted({lift.day for lift in lifts} - {today}, key=day_order, reverse=True)
        choices: list[tuple[str, Action]] = [
            ("Today", partial(self._go, None)),
            ("Type a date", self._ask_date),
            *((day_label(d), partial(self._go, d)) for d in earlier),
        ]
        row = BoxLayout(size_hint_y=None, height=dp(GLOVE))
        row.add_widget(TapButton("◀", partial(self._go, before), "day before", size_hint_x=None, width=dp(GLOVE)))
        row.add_widget(
            TapButton(
                words,
                lambda: Dialog("Go to", [*choices, ("Cancel", None)]),
                "date",
                tone="quiet" if day == today else "ask",
            )
        )
        row.add_widget(TapButton("▶", partial(self._go, after), "day after", size_hint_x=None, width=dp(GLOVE)))
        return row

    def _go(self, day: Day | None) -> None:
        is_today = day == today_in(self.store.plan(self._survey_id).survey, self.store.lifts(self._survey_id))
        self._chosen = None if is_today else day
        self.refresh()

    def _ask_date(self) -> None:
        def go(typed: dict[str, str]) -> None:
            day = _DATE.read(typed["day"], "UTC")
            check_day(day, [lift.day for lift in self.store.lifts(self._survey_id)], "day")
            self.app.close_screen()
            self._go(day)

        self.app.show(FormScreen(self.app, "Go to a date", [_DATE], {}, go, verb="Go"))

    def _tapped(self, board: DayBoard, code: str) -> None:
        def tally(lift: Lift) -> None:
            self.app.show(TallyScreen(self.app, lift.id, just_opened=True))

        start = partial(start_lift, self.app, board, code, usual_gear(board.plan, code), tally)
        earlier = [lift for lift in board.lifted if lift.station == code]
        if not earlier:
            start()
            return
        choices = [
            (f"Open the lift of {counted(self.store.fish_in(each.id), 'fish', 'fish')}", partial(self._tally, each))
            for each in earlier
        ]
        Dialog(
            f"{describe(earlier[0])} is lifted already.", [*choices, ("Record a second lift", start), ("Cancel", None)]
        )

    def _tally(self, lift: Record) -> None:
        self.app.show(TallyScreen(self.app, lift.id))

    def _losses_and_voids(self, day: Day) -> list[Widget]:
        losses = [loss for loss in self.store.every(Loss, self._survey_id) if loss.day == day]
        voids: list[Record] = [lift for lift in self.store.voided(Lift, self._survey_id) if lift.day == day]
        voids += [loss for loss in losses if loss.void]
        parts = []
        for title, records in (("Marked fish lost", [loss for loss in losses if not loss.void]), ("Void", voids)):
            buttons = [
                row_button(describe(each), partial(edit_record, self.app, each), tone="quiet") for each in records
            ]
            if buttons:
                parts += [heading(title), TileGrid(buttons, 300)]
        return parts


def _days_later(day: Day, days: int) -> Day:
    return max(day + days, 0) if isinstance(day, int) else day + timedelta(days)
