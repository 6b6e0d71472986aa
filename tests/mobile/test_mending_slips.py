"""Slips in measuring, and taking them back, by touch."""

import os
import subprocess
import sys

import pytest

from netlift.records import Lift, Survey
from tests.support.protocols import keys, open_protocol_lift
from tests.support.records import add_lift
from tests.support.systems import windows_lacks


@pytest.fixture
def lift(tablet):
    open_protocol_lift(tablet, {"Walleye": {"measuring": "exact"}})
    return tablet.store.get(Lift, tablet.database.setting("open_lift"))


def measure(app, *lengths):
    for digits in lengths:
        app.tap(*keys(digits), "unmarked")


def test_a_double_tap_on_undo_voids_one_entry_and_a_later_tap_another(drive, tablet, lift):
    app = drive(tablet)
    measure(app, "151", "152", "153")
    app.double_tap("undo")
    assert tablet.store.fish_in(lift.id) == 2
    app.tap("undo")
    assert tablet.store.fish_in(lift.id) == 1


@pytest.mark.parametrize(("elsewhere", "is_asked"), [([14.0, 16.5, 1.5], True), ([1.4, 1.7, 16.5], False), ([], False)])
def test_a_fourth_short_length_is_asked_about_if_the_other_lifts_speak_against_it(
    drive, tablet, lift, elsewhere, is_asked
):
    others = [{"species": "Walleye", "length": length, "length_unit": "in"} for length in elsewhere]
    add_lift(tablet.store, tablet.store.get(Survey, lift.survey), 1, *others, station="9")
    app = drive(tablet)
    measure(app, "15", "15", "15", "15")
    assert ("#4: Saved as 1.5 in, not 15" in app.words()) == is_asked


def test_a_question_stays_until_its_entry_is_corrected(drive, tablet, lift):
    app = drive(tablet)
    measure(app, "15")
    app.tap("last fish", "back")
    assert "not 15" in app.words()
    app.tap("last fish", "#1")
    app.fill(length="15")
    app.tap("save", "back")
    assert "not 15" not in app.words()


def test_a_new_survey_can_be_cancelled(drive, tablet):
    app = drive(tablet)
    app.tap("New survey", "cancel", "New survey")
    app.fill(name="Bass Lake")
    app.tap("cancel", "Leave it")
    assert "No surveys yet" in app.words()


@windows_lacks("ALSA")
def test_a_missing_audio_device_prints_nothing_and_later_errors_still_show(tmp_path):
    script = (
        "import pathlib, sys\n"
        "from netlift_app.tablet import Tablet\n"
        "from netlift_app.ui.screens.tally.signaller import Signaller\n"
        "Signaller(Tablet(pathlib.Path(sys.argv[1])))\n"
        "print('later', file=sys.stderr)"
    )
    no_device = os.environ | {"SDL_AUDIODRIVER": "alsa", "AUDIODEV": "missing"}
    run = subprocess.run([sys.executable, "-c", script, tmp_path], env=no_device, capture_output=True, text=True)
    assert run.stderr == "later\n"
