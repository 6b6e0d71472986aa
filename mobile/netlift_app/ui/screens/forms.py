"""Forms. Nothing typed is lost unasked, and going back makes nothing new unasked."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from kivy.uix.anchorlayout import AnchorLayout
from kivy.uix.widget import Widget

from netlift.errors import NetliftError, StorageError
from netlift.forms.describing import describe, effect_of_voiding
from netlift.forms.form import Form
from netlift.forms.inputs import Input
from netlift.forms.layouts import kind_label
from netlift.forms.lift_changes import ANSWER, MarksQuestion
from netlift.records import Lift, Record, Survey
from netlift.records.effort import effort_in_words
from netlift.store.planning import is_retired, set_void
from netlift_app.net_work import redraft_lift
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.fields import InputRow
from netlift_app.ui.widgets.layout import is_narrow
from netlift_app.ui.widgets.lists import Dialog, ScrollPage, TileGrid, row_button

FEW_INPUTS = 8  # a form with no more than this is drawn narrower


class FormScreen(Screen):
    """`save` takes the typed texts, and moves on to another screen when it succeeds.

    With `back_saves`, for a correction to a stored record, going back saves. Otherwise it asks.
    """

    def __init__(
        self,
        app: AppInterface,
        title: str,
        inputs: Sequence[Input],
        texts: Mapping[str, str],
        save: Callable[[dict[str, str]], None],
        *,
        verb: str = "Save",
        extras: Sequence[Widget] = (),
        back_saves: bool = False,
    ) -> None:
        super().__init__(app)
        self._title, self._save, self._verb = title, save, verb
        self._back_saves = back_saves
        self.rows = [InputRow(each, texts.get(each.name, "")) for each in inputs]
        self._shown = self._typed()
        ways_out = [row_button(verb, self.save, "save below", "go"), row_button("Cancel", self.cancel, "cancel")]
        page = ScrollPage(1200 if len(self.rows) > FEW_INPUTS else 680)
        page.fill([input_grid(self.rows), TileGrid([*ways_out, *extras], 160, spread=True)])
        self.add_widget(page)

    def refresh(self) -> None:
        buttons = [TapButton(self._verb, self.save, "save", tone="go")]
        if not is_narrow():
            buttons.insert(0, TapButton("Cancel", self.cancel, "cancel", tone="bar"))
        self.set_bar(self._title, *buttons)

    def on_resized(self) -> None:
        self.refresh()

    def _typed(self) -> dict[str, str]:
        return {row.spec.name: row.text for row in self.rows}

    def fill_in(self, name: str, text: str) -> None:
        next(row for row in self.rows if row.spec.name == name).set_text(text)

    def save(self) -> None:
        self._save(self._typed())

    def cancel(self) -> None:
        if self._typed() == self._shown:
            self.app.close_screen()
        else:
            Dialog("Discard what you typed?", [("Discard", self.app.close_screen), ("Keep editing", None)], "danger")

    def go_back(self) -> None:
        if self._typed() == self._shown:
            self.app.close_screen()
        elif self._back_saves:
            self._save_or_say_why_not()
        else:
            choices = [(self._verb, self.save), ("Discard", self.app.close_screen), ("Keep editing", None)]
            Dialog("What you typed is not saved yet.", choices)

    def _save_or_say_why_not(self) -> None:
        try:
            self.save()
        except StorageError:
            raise
        except NetliftError as error:
            Dialog(
                f"This cannot be saved. {error}", [("Mend it", None), ("Leave without saving", self.app.close_screen)]
            )


def input_grid(rows: Sequence[InputRow]) -> Widget:
    return TileGrid([_at_top(row) for row in rows], 310, 0, spread=True)


def _at_top(row: InputRow) -> Widget:
    """Align a row to the top of its cell. A grid would put a short one at the bottom."""
    cell = AnchorLayout(anchor_y="top")
    cell.add_widget(row)
    row.fbind("height", cell.setter("size_hint_min_y"))
    return cell


def _offer_effort_of_net(app: AppInterface, lift: Lift) -> None:
    """The effort on the form was filled in before the lift had this station and day."""
    redrafted = redraft_lift(app.tablet.store, lift)
    if redrafted is None:
        return

    def change() -> None:
        app.tablet.store.edit(lift, effort=redrafted.effort, set_at=redrafted.set_at)
        app.screen.refresh()

    recorded, fished = (effort_in_words(each.effort, each.effort_unit) for each in (lift, redrafted))
    Dialog(
        f"This lift has {recorded}, but the net at station {lift.station} has had {fished} since its last set or lift.",
        [(f"Make it {fished}", change), (f"Keep {recorded}", None)],
    )


def edit_record(
    app: AppInterface, record: Record, *, is_new: bool = False, then: Callable[[Record], None] = lambda saved: None
) -> None:
    store = app.tablet.store
    form, seen = Form(record, store.plan(record.survey), is_new), store.heads(record.id)

    def finish(saved: Record) -> None:
        app.close_screen()
        then(saved)

    def void(state: bool) -> None:
        finish(set_void(store, record, state))

    def save(typed: dict[str, str]) -> None:
        try:
            saved = form.save(store, typed, seen=seen)
        except MarksQuestion as question:
            answers = [(label, partial(save, typed | {ANSWER: value})) for value, label in question.choices]
            Dialog(str(question), [*answers, ("Cancel", None)], "plain")
            return
        finish(saved)
        retyped = {name for name, text in form.texts().items() if typed[name] != text}
        if isinstance(saved, Lift) and retyped & {"station", "day"} and not retyped & {"effort", "set_at"}:
            _offer_effort_of_net(app, saved)

    def ask_to_void() -> None:
        words = f"Void this {kind_label(record)}? {describe(record)}. {effect_of_voiding(record)} It can be restored."
        Dialog(words, [("Void it", partial(void, True)), ("Cancel", None)], "dead")

    extras = []
    if is_retired(record):
        extras = [row_button("Restore", partial(void, False))]
    elif not is_new and not isinstance(record, Survey):
        extras = [row_button(f"Void this {kind_label(record)}", ask_to_void, "void", "danger")]
    title = f"New {kind_label(record)}" if is_new else describe(record)
    app.show(
        FormScreen(
            app,
            title,
            form.inputs,
            form.texts(),
            save,
            extras=extras,
            back_saves=not is_new,
        )
    )
