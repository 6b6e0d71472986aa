"""A seeded run of random taps, double taps and Back presses over the whole app, checked after every step.

For a longer run than the tests make: python -m tests.support.random_taps --seeds 20 --steps 1000
"""

import argparse
import random
import tempfile
from collections import Counter
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from netlift.records import Catch, Lift, Mark, Station, Survey
from netlift.records.plan import MARK_RECAPTURE
from netlift.records.presets import PRESETS, new_species
from netlift.store.planning import add_to_plan
from netlift_app.tablet import Tablet
from tests.support.driver import BACK, SIZES, WITHIN_A_DOUBLE_TAP, Driver, ScrollView

# isort: split
from kivy.core.window import Window

from netlift_app.ui.screens.files import FileScreen
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.screens.tally.screen import TallyScreen
from netlift_app.ui.widgets.buttons import CountingButton, TapButton
from netlift_app.ui.widgets.fields import TextField

TYPED = ("", "0", "1", "15.3", "-4", "1e99", "LV", "Walleye", "9999-12-31", "07:30", "[b]é✓")
STEPS_BETWEEN_RETURNS = 50


def add_survey_to_tap(store, preset):
    """With an open lift of today, where the run starts."""
    design = PRESETS[preset].design
    survey = store.add_survey(Survey(name="Long Lake", preset=preset, design=design, year=date.today().year))
    plan = [new_species(survey, name) for name in ("Walleye", "Bluegill", "Yellow perch")]
    plan += [Station(survey=survey.id, code=code) for code in ("1", "2", "3")]
    if design == MARK_RECAPTURE and PRESETS[preset].asks_for_marks:
        codes = ["LV"] if preset else ["LV", "RV"]
        plan += [Mark(survey=survey.id, code=code) for code in codes]
    add_to_plan(store, plan)
    store.add(Lift(survey=survey.id, day=date.today() - timedelta(1), station="2"))
    lift = store.add(Lift(survey=survey.id, day=date.today(), station="1"))
    store.database.set_setting("open_lift", lift.id)


class RandomTaps:
    """The driver fails the run on any unexpected exception, even one that the app carries on from."""

    def __init__(self, driver, seed):
        self.driver, self.store, self.random = driver, driver.tablet.store, random.Random(seed)
        self.history, self.screens_seen, self.entries_stored = [], Counter(), 0

    def run(self, steps):
        first_screens = list(self.driver.app.screens)
        for step in range(1, steps + 1):
            try:
                if step % STEPS_BETWEEN_RETURNS == 0:
                    self._return_to(first_screens)
                self._step()
            except Exception as error:
                error.add_note("The last steps: " + "; ".join(self.history[-12:]))
                raise

    def _return_to(self, screens):
        """Chance alone seldom finds its way back to the tally, where a slip costs most."""
        self.history.append("return to the first lift")
        while self.driver.dialog:
            self.driver.key(BACK)
        self.driver.app.screens = screens[:-1]
        self.driver.app.show(screens[-1])
        self.driver.settle()

    def _step(self):
        driver = self.driver
        driver.wait(0.5)
        self.screens_seen[type(driver.screen).__name__] += 1
        kind = self.random.choices(["tap", "double tap", "back", "scroll", "type"], [58, 26, 6, 5, 5])[0]
        if isinstance(driver.screen, FileScreen):  # random taps there would write files all over this machine
            kind = "back"
        self.history.append(f"{type(driver.screen).__name__} {kind}")
        if kind == "back":
            self._storing_nothing(lambda: driver.key(BACK))
        elif kind == "scroll":
            for page in driver.widgets(ScrollView):
                page.scroll_y = self.random.random()
        elif kind == "type":
            self._storing_nothing(self._type)
        else:
            self._tap(twice=kind == "double tap")
        driver.settle()

    def _type(self):
        fields = self.driver.widgets(TextField)
        if fields and "link" not in [field.name for field in fields]:  # nothing may be sent to a made-up server
            field, text = self.random.choice(fields), self.random.choice(TYPED)
            self.history[-1] += f" {text!r} in {field.name}"
            field.text = text

    def _tap(self, twice):
        spot = self._choose_spot()
        chosen = self._button_at(*spot)
        self.history[-1] += f" {chosen.name if chosen else spot}"
        view = self.driver.dialog or self.driver.screen
        self._touch(spot, may_store=chosen is not None)
        if twice:
            self.driver.wait(WITHIN_A_DOUBLE_TAP)
            now_there = self._button_at(*spot)
            is_same = chosen and now_there and now_there.name == chosen.name
            self._touch(spot, may_store=is_same and view is (self.driver.dialog or self.driver.screen))

    def _choose_spot(self):
        """Mostly on a button, or a run would seldom get far."""
        buttons = [button for button in self.driver.widgets(TapButton) if button.width and button.height]
        counting = [button for button in buttons if isinstance(button, CountingButton)]
        if counting and self.random.random() < 0.8:
            areas = [button.width * button.height for button in counting]  # the keys that save a fish are the largest
            buttons = self.random.choices(counting, areas)
        spots = [button.to_window(*button.center) for button in buttons]
        spots = [(x, y) for x, y in spots if 0 < x < Window.width and 0 < y < Window.height]
        if spots and self.random.random() < 0.9:
            return self.random.choice(spots)
        return self.random.uniform(0, Window.width), self.random.uniform(0, Window.height)

    def _button_at(self, x, y):
        under = [each for each in self.driver.widgets(TapButton) if each.collide_point(*each.to_widget(x, y))]
        return under[-1] if under else None

    def _entries(self):
        return {catch.id: catch for catch in self.store.in_all_surveys(Catch)}

    def _storing_nothing(self, action):
        before = self._entries()
        action()
        assert self._entries().keys() == before.keys(), "an entry was stored with no tap on a key"

    def _touch(self, spot, may_store):
        driver, before = self.driver, self._entries()
        was_recording = isinstance(driver.screen, TallyScreen | FormScreen)
        driver.touch_at(*spot)
        driver.settle()
        after = self._entries()
        if not may_store:
            assert after == before, "a touch changed the entries, though no button was chosen"
        new = [catch for catch_id, catch in after.items() if catch_id not in before]
        self.entries_stored += len(new)
        if new and was_recording:
            assert len(new) == 1, "one tap stored several entries"
        if isinstance(driver.screen, TallyScreen) and not driver.dialog:
            lift_id = driver.screen.recorder.lift.id
            fish = sum(catch.count for catch in after.values() if catch.lift == lift_id and not catch.void)
            assert f"{fish:,} fish in this lift" in driver.words().split("\n"), "the total shown is not the one stored"
            if new and was_recording:
                self._check_shown(new[0])
        else:
            assert not new, "an entry was stored out of sight of the tally"

    def _check_shown(self, catch):
        labels = self.driver.find("last fish").children
        shown = " ".join(label.words for label in labels)
        assert catch.species in shown, shown
        assert ("recapture" in shown) == catch.recaptured, shown
        assert ("dead" in shown) == (catch.fate == "dead"), shown
        if catch.count > 1:
            assert f"{catch.count:,}" in shown, shown
        if catch.length is not None and catch.length_class is None:
            assert f"{catch.length:g}" in shown, shown


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=12)
    parser.add_argument("--steps", type=int, default=500)
    asked = parser.parse_args()
    presets, sizes = list(PRESETS), list(SIZES)
    for seed in range(asked.first_seed, asked.first_seed + asked.seeds):
        preset, size = presets[seed % len(presets)], sizes[seed % len(sizes)]
        with tempfile.TemporaryDirectory() as home, closing(Tablet(Path(home))) as tablet:
            add_survey_to_tap(tablet.store, preset)
            with closing(Driver(tablet, SIZES[size])) as driver:
                taps = RandomTaps(driver, seed)
                taps.run(asked.steps)
        print(f"Seed {seed}, {preset or 'plain'}, {size}: {taps.entries_stored} entries, {dict(taps.screens_seen)}")


if __name__ == "__main__":
    main()
