"""The next fish, treatments, envelopes and tags, without a screen."""

import io
import random
import shutil
import wave

import numpy as np
import pytest

from netlift.analysis.catch_totals import lift_totals
from netlift.analysis.tagged_fish import as_counted
from netlift.forms.form import Form
from netlift.forms.treatments import Treatment
from netlift.records import Gear, Loss
from netlift.store.planning import add_to_plan
from netlift_app import signals
from netlift_app.envelopes import take_envelope
from netlift_app.expectations import expectations_for
from netlift_app.next_fish import LENGTH, WEIGHT, NextFish
from netlift_app.recording import Recorder
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tallying import Tally
from tests.support.protocols import TODAY, open_protocol_lift
from tests.support.records import add_lift, add_survey, day


def recorder_for(store, lift):
    return Recorder(store, lift.id, expectations_for(store.season(lift.survey), lift))


def inches(length):
    return {"length": length, "length_unit": "in"}


@pytest.mark.parametrize(
    ("units", "name", "digits", "shown"),
    [
        (("in", "lb"), LENGTH, "", "–.–"),
        (("in", "lb"), LENGTH, "150", "15.0"),
        (("cm", "g"), LENGTH, "7", "0.7"),
        (("mm", "g"), LENGTH, "1020", "1020"),
        (("in", "lb"), WEIGHT, "5", "0.05"),
        (("mm", "g"), WEIGHT, "1250", "1250"),
    ],
)
def test_what_is_shown_is_what_is_saved(units, name, digits, shown):
    fish = NextFish(*units, typing=name)
    for digit in digits:
        fish.press(digit)
    assert fish.shown(name) == shown
    assert fish.values().get(name) == (float(shown) if digits else None)


def test_each_species_has_its_own_treatment(tablet):
    protocols = {"Walleye": {"mark_given": "RV"}, "Bluegill": {}, "Pike": {}, "Perch": {"count_only": True}}
    lift = open_protocol_lift(tablet, protocols, ("LV", "RV"))
    Recorder(tablet.store, lift.id).choose(species="Pike", treatment=Treatment("removed"))
    recorder = Recorder(tablet.store, lift.id)
    words = [recorder.treatment_of(name).in_words() for name in protocols]
    assert words == ["Give mark RV", "Give mark LV", "Remove all", "Release unmarked"]


def test_a_gear_that_gives_no_marks_gives_no_second_clip_either(tablet):
    lift = open_protocol_lift(tablet, {"Bluegill": {"second_clip": "AD"}}, ("LV", "AD"))
    add_to_plan(tablet.store, [Gear(survey=lift.survey, code="fyke net", gives_no_marks=True)])
    recorder = Recorder(tablet.store, lift.id)
    entries = [recorder.record(), recorder.record(mark="LV")]
    assert [(each.fate, each.mark_applied) for each in entries] == [("released_unmarked", ""), ("released_marked", "")]


def test_the_quota_counts_every_boat_and_no_number_is_used_twice(tablet, new_tablet):
    lift = open_protocol_lift(tablet)
    other_boat = tablet.store.signed_by("South")
    sampled = {"species": "Walleye", "envelope": "S-1", **inches(18.9)}
    add_lift(other_boat, tablet.store.plan(lift.survey).survey, TODAY, sampled, station="2")
    recorder = recorder_for(tablet.store, lift)
    letters, _, number = recorder.record(**inches(18.0)).envelope.partition("-")
    assert (number, recorder.record(**inches(18.5)).envelope) == ("1", "")
    recorder.undo()
    recorder.undo()
    restarted = recorder_for(new_tablet("tablet").store, lift)
    assert restarted.record(**inches(18.5)).envelope == f"{letters}-2"


def test_a_copied_tablet_and_one_whose_series_is_met_elsewhere_start_new_series(new_tablet):
    first = new_tablet("first")
    letters = take_envelope(first.database, {}).removesuffix("-1")
    first.rename("North")
    first.close()
    shutil.copytree(first.home, first.home.with_name("copy"))
    first, copy = new_tablet("first"), new_tablet("copy")
    assert take_envelope(first.database, {letters: 1}) == f"{letters}-2"
    assert not take_envelope(copy.database, {}).startswith(letters)
    assert not take_envelope(first.database, {letters: 3}).startswith(letters)


def test_a_recapture_is_sampled_only_if_its_tag_shows_that_it_never_was(tablet):
    lift = open_protocol_lift(tablet)
    earlier = [{"species": "Walleye", "tag": "101", "envelope": "S-1"}, {"species": "Walleye", "tag": "102"}]
    add_lift(tablet.store, tablet.store.plan(lift.survey).survey, TODAY - 2, *earlier)
    recorder = recorder_for(tablet.store, lift)
    entries = [recorder.record(mark="LV", tag=tag, **inches(18)) for tag in ("", "101", "102")]
    assert [bool(each.envelope) for each in entries] == [False, False, True]


def test_a_fish_kept_for_its_otoliths_is_not_a_mark_at_large(tablet):
    lift = open_protocol_lift(tablet, {"Walleye": {"age_structure": "otolith", "age_quota": 1}})
    recorder = recorder_for(tablet.store, lift)
    catch = recorder.record(**inches(18))
    assert (catch.fate, recorder.lift_totals().marked) == ("removed", 0)
    recorder.decline_sample(catch)
    assert (recorder.entries[0].mark_applied, recorder.lift_totals().marked) == ("LV", 1)


def test_a_read_tag_waits_for_its_length_and_is_not_lost_to_the_next_tag(tablet):
    tally = Tally(recorder_for(tablet.store, open_protocol_lift(tablet)), lambda signal: None)
    keyboard = TallyKeyboard(tally)
    for line in ("4417", "4417", "A5501"):
        keyboard.line = line
        keyboard.on_key(13, ())
    for letter in "16.25 ":
        keyboard.on_typed(letter)
    assert [(each.species, each.tag, each.recaptured, each.length) for each in tally.recorder.entries] == [
        ("Largemouth bass", "4417", True, None),
        ("Largemouth bass", "A5501", False, 16.25),
    ]


@pytest.mark.parametrize(("name", "text"), [("recaptured", "yes"), ("fate", "dead"), ("fate", "released_unmarked")])
def test_the_form_takes_back_the_mark_of_a_fish_that_cannot_have_been_given_it(tablet, name, text):
    recorder = Recorder(tablet.store, open_protocol_lift(tablet).id)
    for catch, is_new in ((recorder.draft(), True), (recorder.record(), False)):
        form = Form(catch, recorder.plan, is_new)
        assert (catch.mark_applied, form.save(tablet.store, form.texts() | {name: text}).mark_applied) == ("LV", "")


@pytest.mark.parametrize("seed", range(8))
def test_reading_one_tag_at_a_time_agrees_with_reading_the_season(tablet, seed):
    rng, store = random.Random(seed), tablet.store
    survey = add_survey(store)

    def fish():
        return {"tag": str(rng.randrange(100, 125)), "species": "Bluegill", **inches(rng.choice([6, 6, 6, 9]))}

    add_lift(store, survey, 1, rng.choice([1, 50]), *(fish() for _ in range(8)))
    store.add(Loss(survey=survey.id, day=day(1), species="Bluegill", tag=fish()["tag"]))
    add_lift(store, survey, 2, *(fish() for _ in range(5)), station=rng.choice("13"))
    recorder = recorder_for(store, add_lift(store, survey, 2, station="2"))
    for _ in range(20):
        if rng.random() < 0.2:
            recorder.undo()
        else:
            recorder.record(rng.choice([None, None, "dead"]), rng.choice([None, ""]), **fish())
        (whole,) = (each for each in as_counted(store.season(survey.id)).recorded_lifts if each.lift == recorder.lift)
        assert recorder.totals == lift_totals(whole, recorder.plan.mark_rules)


def test_a_tagged_fish_is_tallied_without_reading_the_season(tablet, monkeypatch):
    recorder = recorder_for(tablet.store, open_protocol_lift(tablet))
    monkeypatch.delattr(type(tablet.store), "season")
    assert recorder.record(species="Largemouth bass", tag="4417").recaptured
    assert recorder.undo()


def test_a_tone_is_a_wav_file_of_its_pitch():
    with wave.open(io.BytesIO(signals.FISH.as_wav())) as file:
        samples, rate = np.frombuffer(file.readframes(file.getnframes()), "<i2"), file.getframerate()
    loudest = np.fft.rfftfreq(len(samples), 1 / rate)[np.abs(np.fft.rfft(samples)).argmax()]
    assert loudest == pytest.approx(1320, abs=12)
