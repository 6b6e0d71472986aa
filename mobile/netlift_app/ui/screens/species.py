"""Choosing a survey's species, adding one in mid-lift, and putting them in the crew's order."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from kivy.metrics import dp
from kivy.uix.widget import Widget

from netlift.forms.protocols import protocol_in_words
from netlift.records import Plan, Species
from netlift.records.codes import fold
from netlift.records.fish_list import ListedFish
from netlift_app.species_choice import add_species, matching, offers, set_species_order, species_in_order
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen, Screen
from netlift_app.ui.widgets.buttons import DetailButton, TapButton
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import Column, ScrollPage, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

FEW_MATCHES = 20


class _SpeciesList(Screen):
    """A search field over the species on offer. Their order is fixed as it opens, so no button moves when tapped."""

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self.survey_id = survey_id
        self.offers = offers(self.store, self.store.plan(survey_id).survey)
        self.search = TextField("search", hint_text="Search, or type a new name")
        self.search.fbind("text", self.show_matches)
        self._buttons: dict[str, DetailButton] = {}
        self._all_asked_for = False
        self._page = ScrollPage(1400)
        self.add_widget(Column(self.search, padding=(dp(8), dp(6), dp(8), 0)))
        self.add_widget(self._page)

    def tapped(self, fish: ListedFish, button: DetailButton) -> None:
        raise NotImplementedError

    def add_typed(self, name: str) -> None:
        raise NotImplementedError

    def show_matches(self, *_: Any) -> None:
        typed, plan = self.search.text.strip(), self.store.plan(self.survey_id)
        found = matching(self.offers, typed)
        # Drawing the whole list at every letter would be too slow to type through.
        shows_all = self._all_asked_for or sum(len(offer.fish) for offer in found) <= FEW_MATCHES
        parts = []
        for offer in found:
            if offer.is_likely or shows_all:
                parts += [heading(offer.title), TileGrid([self._button(fish, plan) for fish in offer.fish], 240, 84)]
        if not shows_all:
            parts.append(row_button("Show the rest of the list", self._show_all, tone="link"))
        self._all_asked_for = False
        if typed and not any(fold(fish.name) == fold(typed) for offer in found for fish in offer.fish):
            add = TapButton(f'Add "{typed}"', partial(self.add_typed, typed), "add", tone="link")
            parts += [heading("Not in the list"), TileGrid([add], 240)]
        self._page.fill(parts)
        self._page.scroll_y = 1

    def _show_all(self) -> None:
        self._all_asked_for = True
        self.show_matches()

    def _button(self, fish: ListedFish, plan: Plan) -> DetailButton:
        """Each is made once, and moves to the grid of each new search."""
        button = self._buttons.get(fish.name)
        if button is None:
            button = DetailButton(fish.name, lambda: self.tapped(fish, self._buttons[fish.name]), largest=theme.BODY)
            self._buttons[fish.name] = button
        elif button.parent:
            button.parent.remove_widget(button)
        _show_choice(button, fish, plan)
        return button


def _show_choice(button: DetailButton, fish: ListedFish, plan: Plan) -> None:
    species = plan.find_species(fish.name)
    button.words = f"✓ {fish.name}" if species else fish.name
    button.detail = protocol_in_words(species, plan.survey) if species else fish.scientific_name
    button.tone = "chosen" if species else "plain"


class SpeciesScreen(_SpeciesList):
    """A tap puts a species in the survey, or takes it out again."""

    def refresh(self) -> None:
        self.show_matches()
        self._update_bar()

    def _update_bar(self) -> None:
        chosen = len(self.store.plan(self.survey_id).species)
        done = TapButton("Done", self.go_back, tone="go")
        self.set_bar(f"Species: {chosen} chosen", done, subtitle="Tap each that you expect")

    def tapped(self, fish: ListedFish, button: DetailButton) -> None:
        if present := self.store.plan(self.survey_id).find_species(fish.name):
            self.store.edit(present, void=True)
        else:
            add_species(self.store, self.survey_id, fish.name)
        _show_choice(button, fish, self.store.plan(self.survey_id))
        self._update_bar()

    def add_typed(self, name: str) -> None:
        add_species(self.store, self.survey_id, name)
        self.offers = offers(self.store, self.store.plan(self.survey_id).survey)
        self.search.text = ""
        self._update_bar()


class AddSpeciesScreen(_SpeciesList):
    """For a species that turns up in mid-lift. One tap adds it as only counted, and passes it to `then`."""

    def __init__(self, app: AppInterface, survey_id: str, then: Callable[[Species], None]) -> None:
        super().__init__(app, survey_id)
        self._then = then
        self.offers.append(self.offers.pop(0))  # the survey's own species have keys already, so they go last

    def refresh(self) -> None:
        self.set_bar("Add a species", subtitle="It will only be counted")
        self.show_matches()

    def tapped(self, fish: ListedFish, button: DetailButton) -> None:
        self.add_typed(fish.name)

    def add_typed(self, name: str) -> None:
        species = add_species(self.store, self.survey_id, name, as_bycatch=True)
        self.app.close_screen()
        self._then(species)


class SpeciesOrderScreen(PageScreen):
    """The species are tapped in the order wanted. The buttons stay where they are, and only their numbers change."""

    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._plan = self.store.plan(survey_id)
        self._at_first = species_in_order(self.store, self._plan)
        self._tapped: list[Species] = []

    def _order(self) -> list[Species]:
        return [*self._tapped, *(species for species in self._at_first if species not in self._tapped)]

    def content(self) -> Sequence[Widget]:
        self.set_bar("Order of the keys", TapButton("Done", self.go_back, tone="go"))
        order = self._order()
        buttons = [
            DetailButton(
                species.code,
                partial(self._toggle, species),
                number=str(order.index(species) + 1),
                tone="chosen" if species in self._tapped else "plain",
            )
            for species in self._at_first
        ]
        how = "Tap the species that you want first, then the second, and so on. The order is this tablet's own."
        return [Paragraph(how, padding=(dp(theme.GAP), dp(8))), TileGrid(buttons, 300, 72)]

    def _toggle(self, species: Species) -> None:
        if species in self._tapped:
            self._tapped.remove(species)
        else:
            self._tapped.append(species)
        set_species_order(self.store, self._plan, self._order())
        self.refresh()
