"""The Plan place: each species' protocol; the survey's details, gear, stations and marks; and the tablet's devices."""

from collections.abc import Sequence
from functools import partial

from kivy.uix.widget import Widget

from netlift.forms.describing import describe, particulars
from netlift.forms.form import blank_record
from netlift.forms.protocols import protocol_in_words
from netlift.records import CodedRecord, Gear, Plan, Species, Survey
from netlift.records.plan import DESIGN_LABELS, MARK_RECAPTURE
from netlift.store.planning import add_to_plan, retired
from netlift_app.species_choice import species_in_order
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.devices import DevicesScreen
from netlift_app.ui.screens.forms import edit_record
from netlift_app.ui.screens.position import PositionScreen
from netlift_app.ui.screens.protocol import ProtocolScreen
from netlift_app.ui.screens.species import SpeciesOrderScreen, SpeciesScreen
from netlift_app.ui.widgets.bars import PLAN
from netlift_app.ui.widgets.buttons import DetailButton, TapButton
from netlift_app.ui.widgets.lists import TileGrid, heading, option_button, row_button

_ASKED_AT_A_LIFT = {"asks_depth": "Depth", "asks_secchi": "Secchi depth", "asks_oxygen": "Oxygen"}


class PlanScreen(PageScreen):
    widest = 1200

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self.show_places(PLAN, survey_id)

    def content(self) -> Sequence[Widget]:
        plan = self.store.plan(self._survey_id)
        self.set_bar("Plan", subtitle=plan.survey.name)
        gears = [plan.find_gear(name) or Gear(survey=self._survey_id, code=name) for name in plan.gear_names]
        parts = [
            *self._species(plan),
            *self._survey(plan.survey),
            *self._section(plan, "Gear", "gear", gears, 165),
            *self._section(plan, "Stations", "station", plan.stations, 110),
        ]
        if plan.marks or plan.survey.design == MARK_RECAPTURE:
            parts += self._section(plan, "Marks", "mark", plan.marks, 110)
        former = [
            row_button(describe(record), partial(edit_record, self.app, record), tone="quiet")
            for record in retired(self.store, self._survey_id)
        ]
        if former:
            parts += [heading("Void, renamed or merged"), TileGrid(former, 250)]
        self._position = DetailButton(
            "Position by GPS",
            lambda: self.app.show(PositionScreen(self.app)),
            "position",
            detail=self.app.positions.state_in_brief(),
            number="›",
            largest=theme.BODY,
        )
        self._devices = DetailButton(
            "Devices", lambda: self.app.show(DevicesScreen(self.app)), "devices", number="›", largest=theme.BODY
        )
        self.on_devices()
        return [*parts, heading("This tablet"), TileGrid([self._position, self._devices], 300, 84, spread=True)]

    def on_devices(self) -> None:
        self._devices.detail = self.app.devices.state_in_brief()

    def on_position(self) -> None:
        self._position.detail = self.app.positions.state_in_brief()

    def _species(self, plan: Plan) -> list[Widget]:
        app = self.app
        buttons = [
            DetailButton(
                species.code,
                partial(self._show_protocol, species),
                f"species {species.code}",
                detail=protocol_in_words(species, plan.survey),
                number="›",
            )
            for species in species_in_order(self.store, plan)
        ]
        actions = [
            row_button("+ Add species", lambda: app.show(SpeciesScreen(app, self._survey_id)), "add species", "link")
        ]
        if len(buttons) > 1:
            actions.append(
                row_button("Order the keys", lambda: app.show(SpeciesOrderScreen(app, self._survey_id)), tone="link")
            )
        return [
            heading("Species, and what is done with each"),
            TileGrid(buttons, 360, 92),
            TileGrid(actions, spread=True),
        ]

    def _show_protocol(self, species: Species) -> None:
        self.app.show(ProtocolScreen(self.app, species))

    def _survey(self, survey: Survey) -> list[Widget]:
        facts = [DESIGN_LABELS[survey.design], f"{survey.length_unit} and {survey.weight_unit}"]
        details = DetailButton(
            "Lake, units, method and target",
            partial(edit_record, self.app, survey),
            "survey details",
            detail=" · ".join([*facts, f"target ±{survey.target_precision * 100:g}%"]),
            number="›",
            largest=theme.BODY,
        )
        switches = [
            option_button(label, partial(self._switch, survey, field), label, is_chosen=getattr(survey, field))
            for field, label in _ASKED_AT_A_LIFT.items()
        ]
        return [
            heading("Survey"),
            TileGrid([details], tall=84, spread=True),
            heading("Asked at each lift"),
            TileGrid(switches, 100, spread=True),
        ]

    def _switch(self, survey: Survey, field: str) -> None:
        self.store.edit(survey, **{field: not getattr(survey, field)})
        self.refresh()

    def _section(
        self, plan: Plan, title: str, kind: str, records: Sequence[CodedRecord], narrowest: int
    ) -> list[Widget]:
        new = partial(edit_record, self.app, blank_record(kind, plan.survey), is_new=True)
        buttons = [TapButton("+ Add", new, f"add {title.lower()}", tone="link", largest=theme.BODY)]
        for each in records:
            words = f"{each.code}\n{particulars(each)}".strip()
            buttons.append(
                TapButton(words, partial(self._edit, each), f"{kind} {each.code}", largest=theme.CAPTION, bold=False)
            )
        return [heading(title), TileGrid(buttons, narrowest, 80)]

    def _edit(self, record: CodedRecord) -> None:
        if self.store.find(record.id) is None:  # a gear that so far is only a name
            add_to_plan(self.store, [record])
        edit_record(self.app, self.store.spelling(record.survey).respell(self.store.get(CodedRecord, record.id)))
