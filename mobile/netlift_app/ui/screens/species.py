"""Choosing a survey's species from the list, or adding one by name."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kivy.metrics import dp

from netlift.records import Species
from netlift.records.codes import fold
from netlift.records.fish_list import ListedFish, listed_fish
from netlift.store.planning import add_to_plan
from netlift_app.species_choice import add_species, matching, offers
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import Column, ScrollPage, TileGrid


class SpeciesScreen(Screen):
    def __init__(self, app: AppInterface, survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._search = TextField("search", hint_text="Search, or type a new name")
        self._search.fbind("text", self._show_matches)
        self._page = ScrollPage(1200)
        self.add_widget(Column(self._search, padding=dp(10)))
        self.add_widget(self._page)
        # Names that crews added to any survey extend the list. This survey's own come first. The order is fixed here,
        # so that no button moves when a species is chosen.
        used = [each for each in self.store.in_all_surveys(Species) if not each.void and not each.renamed_to]
        used.sort(key=lambda each: (each.survey != survey_id, fold(each.code)))
        self._fish = {fold(each.code): ListedFish(each.code, each.scientific_name) for each in used}
        self._fish |= listed_fish()

    def refresh(self) -> None:
        self._show_matches()

    def _show_matches(self, *_: Any) -> None:
        typed, plan = self._search.text.strip(), self.store.plan(self._survey_id)
        found = [
            fish
            for fish in self._fish.values()
            if fold(typed) in fold(fish.name) or fold(typed) in fold(fish.scientific_name)
        ]
        buttons = [self._button(fish, plan.find_species(fish.name) is not None) for fish in found]
        if typed and fold(typed) not in self._fish:
            buttons.append(TapButton(f'Add "{typed}"', partial(self._add_new, typed), "add", tone="go", largest=17))
        self._page.fill([TileGrid(buttons, 165)])
        self._page.scroll_y = 1
        self._update_bar()

    def _update_bar(self) -> None:
        chosen = len(self.store.plan(self._survey_id).species)
        self.set_bar(f"Species: {chosen} chosen", TapButton("Done", self.go_back, tone="go"))

    def _button(self, fish: ListedFish, chosen: bool) -> TapButton:
        button = TapButton("", lambda: self._toggle(fish, button), fish.name, largest=16)
        self._show(fish, button, chosen)
        return button

    def _show(self, fish: ListedFish, button: TapButton, chosen: bool) -> None:
        name = f"✓ {fish.name}" if chosen else fish.name
        button.words = f"{name}\n{fish.scientific_name}".strip()
        button.tone = "chosen" if chosen else "plain"

    def _toggle(self, fish: ListedFish, button: TapButton) -> None:
        present = self.store.plan(self._survey_id).find_species(fish.name)
        if present:
            self.store.edit(present, void=True)
        else:
            add_to_plan(
                self.store, [Species(survey=self._survey_id, code=fish.name, scientific_name=fish.scientific_name)]
            )
        self._show(fish, button, not present)
        self._update_bar()

    def _add_new(self, name: str) -> None:
        add_to_plan(self.store, [Species(survey=self._survey_id, code=name)])
        self._fish = {fold(name): ListedFish(name), **self._fish}
        self._search.text = ""


class AddSpeciesScreen(Screen):
    """For a species that turns up in mid-lift. One tap adds it as only counted, and passes it to `then`."""

    def __init__(self, app: AppInterface, survey_id: str, then: Callable[[Species], None]) -> None:
        super().__init__(app)
        self._survey_id, self._then = survey_id, then
        self._offers = offers(self.store, self.store.plan(survey_id).survey)
        self._search = TextField("search", hint_text="Search, or type a new name")
        self._search.fbind("text", self._show_matches)
        self._page = ScrollPage(1200)
        self.add_widget(Column(self._search, padding=dp(10)))
        self.add_widget(self._page)

    def refresh(self) -> None:
        self.set_bar("Add a species")
        self._show_matches()

    def _show_matches(self, *_: Any) -> None:
        typed = self._search.text.strip()
        names = [fish.name for offer in matching(self._offers, typed) for fish in offer.fish]
        buttons = [TapButton(name, partial(self._add, name)) for name in names]
        if typed and fold(typed) not in map(fold, names):
            buttons.append(TapButton(f'Add "{typed}"', partial(self._add, typed), "add", tone="go"))
        self._page.fill([TileGrid(buttons, 165)])

    def _add(self, name: str) -> None:
        species = add_species(self.store, self._survey_id, name, as_bycatch=True)
        self.app.close_screen()
        self._then(species)
