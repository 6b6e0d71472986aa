"""A survey's lifts, sets and losses by day, each of which can be opened and corrected."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.forms.describing import describe
from netlift.records import Lift, Loss, NetSet
from netlift.records.codes import code_order
from netlift.records.days import Day, day_label, day_order
from netlift.records.effort import effort_in_words
from netlift.records.netting import CAUSE_LABELS
from netlift.wording import counted, species_name
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.day_picker import day_in_words
from netlift_app.ui.screens.entries import EntriesScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.screens.sync import SyncButton
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.bars import RECORDS
from netlift_app.ui.widgets.buttons import Action, DetailButton
from netlift_app.ui.widgets.lists import Card, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

DAYS_A_PAGE = 4

Dated = Lift | NetSet | Loss


class RecordsScreen(PageScreen):
    widest = 1240

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id, self._days_skipped = survey_id, 0
        self.show_places(RECORDS, survey_id)

    def content(self) -> Sequence[Widget]:
        by_day = self._by_day()
        days = sorted(by_day, key=day_order, reverse=True)
        self.set_bar("Records", SyncButton(self.app), subtitle=f"{counted(len(days), 'day')}, newest first")
        if not days:
            return [Card(Paragraph("Nothing is recorded yet. Lifts, sets and losses will be listed here.", ink="soft"))]
        if self._days_skipped >= len(days):
            self._days_skipped = 0
        parts = []
        if self._days_skipped:
            parts.append(row_button("Later days", partial(self._turn_page, -DAYS_A_PAGE), tone="link"))
        for day in days[self._days_skipped : self._days_skipped + DAYS_A_PAGE]:
            parts += [heading(day_in_words(day)), TileGrid([self._button(each) for each in by_day[day]], 290, 76)]
        if self._days_skipped + DAYS_A_PAGE < len(days):
            parts.append(row_button("Earlier days", partial(self._turn_page, DAYS_A_PAGE), tone="link"))
        return parts

    def _by_day(self) -> dict[Day, list[Dated]]:
        store, survey = self.store, self._survey_id
        spelling = store.spelling(survey)
        sets = [each for each in store.every(NetSet, survey) if not each.is_only_in_rotation]
        records: list[Dated] = [
            *sorted(store.every(Lift, survey), key=lambda lift: code_order(lift.station)),
            *sorted(sets, key=lambda net_set: code_order(net_set.station)),
            *store.every(Loss, survey),
        ]
        by_day: dict[Day, list[Dated]] = {}
        for record in sorted(records, key=lambda each: each.void):
            by_day.setdefault(record.day, []).append(spelling.respell(record))
        return by_day

    def _turn_page(self, days: int) -> None:
        self._days_skipped += days
        self.refresh_from_top()

    def _button(self, record: Dated) -> Widget:
        number = ""
        if isinstance(record, Lift):
            words = f"Lift at {record.station}" if record.station else "Lift"
            facts = [record.gear, effort_in_words(record.effort, record.effort_unit)]
            if record.net_pulled:
                facts.append("pulled")
            number = f"{self.store.fish_in(record.id):,}"
        elif isinstance(record, NetSet):
            words = f"Planned at {record.station}" if record.planned else f"Set at {record.station}"
            facts = [record.gear, counted(record.nets, "net")]
            if record.pulled_on is not None:
                facts.append(f"pulled {day_label(record.pulled_on)}")
        else:
            words, facts = f"{species_name(record.species)} lost", [CAUSE_LABELS[record.cause]]
            number = f"{record.count:,}"
        return DetailButton(
            f"Void: {words}" if record.void else words,
            partial(self._open, record),
            describe(record),
            number=number,
            detail=", ".join(fact for fact in facts if fact),
            tone="quiet" if record.void else "plain",
            largest=theme.BODY + 1,
        )

    def _open(self, record: Dated) -> None:
        app = self.app
        if record.void or not isinstance(record, Lift):
            edit_record(app, record)
            return
        choices: list[tuple[str, Action]] = [
            ("Correct its fish", lambda: app.show(EntriesScreen(app, record.id))),
            ("Correct its station, date or effort", partial(edit_record, app, record)),
            ("Tally more fish", lambda: app.show(TallyScreen(app, record.id))),
        ]
        Dialog(describe(record), [*choices, ("Cancel", None)])
