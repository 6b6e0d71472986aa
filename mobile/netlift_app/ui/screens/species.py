"""Choosing a survey's species from the list, or adding one by name."""

from functools import partial
from typing import TYPE_CHECKING, Any

from kivy.metrics import dp

from netlift.records import Species
from netlift.records.codes import fold
from netlift.records.fish_list import ListedFish, listed_fish
from netlift.store.planning import add_to_plan
from netlift_app.ui.screens.base import Screen
from netlift_app.ui.widgets.fields import Field
from netlift_app.ui.widgets.keys import Key
from netlift_app.ui.widgets.lists import Column, Scroller, Tiles

if TYPE_CHECKING:
    from netlift_app.ui.app import NetliftApp


class SpeciesScreen(Screen):
    def __init__(self, app: "NetliftApp", survey_id: str) -> None:
        super().__init__(app)
        self._survey_id = survey_id
        self._search = Field("search", hint_text="Search, or type a new name")
        self._search.fbind("text", self._list)
        self._page = Scroller(1200)
        self.add_widget(Column(self._search, padding=dp(10)))
        self.add_widget(self._page)
        # Names that crews added to any survey extend the list. This survey's own come first, and stay put.
        used = [
            each for each in self.store.select(Species, "kind = 'species'", []) if not each.void and not each.renamed_to
        ]
        used.sort(key=lambda each: (each.survey != survey_id, fold(each.code)))
        self._fish = {fold(each.code): ListedFish(each.code, each.scientific_name) for each in used}
        self._fish |= listed_fish()

    def refresh(self) -> None:
        self._list()

    def _list(self, *_: Any) -> None:
        typed, plan = self._search.text.strip(), self.store.plan(self._survey_id)
        found = [
            fish
            for fish in self._fish.values()
            if fold(typed) in fold(fish.name) or fold(typed) in fold(fish.scientific_name)
        ]
        keys = [self._key(fish, plan.find_species(fish.name) is not None) for fish in found]
        if typed and fold(typed) not in self._fish:
            keys.append(Key(f'Add "{typed}"', partial(self._add_new, typed), "add", tone="go", largest=17))
        self._page.fill([Tiles(keys, 165)])
        self._page.scroll_y = 1
        self._count()

    def _count(self) -> None:
        chosen = len(self.store.plan(self._survey_id).species)
        self.set_bar(f"Species: {chosen} chosen", Key("Done", self.go_back, tone="go"))

    def _key(self, fish: ListedFish, chosen: bool) -> Key:
        key = Key("", lambda: self._toggle(fish, key), fish.name, largest=16)
        self._show(fish, key, chosen)
        return key

    def _show(self, fish: ListedFish, key: Key, chosen: bool) -> None:
        key.words, key.tone = (
            f"{'✓ ' * chosen}{fish.name}\n{fish.scientific_name}".strip(),
            "chosen" if chosen else "plain",
        )

    def _toggle(self, fish: ListedFish, key: Key) -> None:
        present = self.store.plan(self._survey_id).find_species(fish.name)
        if present:
            self.store.edit(present, void=True)
        else:
            add_to_plan(
                self.store, [Species(survey=self._survey_id, code=fish.name, scientific_name=fish.scientific_name)]
            )
        self._show(fish, key, not present)
        self._count()

    def _add_new(self, name: str) -> None:
        add_to_plan(self.store, [Species(survey=self._survey_id, code=name)])
        self._fish = {fold(name): ListedFish(name), **self._fish}
        self._search.text = ""
