"""Tags and keys together: no fish is counted twice, and the screen says what is saved."""

import pytest

from netlift.analysis.tagged_fish import as_counted
from netlift.records import Mark
from netlift.store.planning import add_to_plan
from netlift_app import signals
from netlift_app.instruments.devices import Arrival
from netlift_app.instruments.filling import fill_in
from netlift_app.instruments.readings import Length, Weight
from netlift_app.next_fish import RECAPTURE, TAG, UNMARKED
from netlift_app.recording import Recorder
from netlift_app.saving_keys import count_kind, kind_detail
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tally_words import state, totals_words
from netlift_app.tallying import Tally
from tests.support.protocols import TODAY, open_protocol_lift
from tests.support.records import add_lift

COUNTED, MEASURED = "Rock bass", "Northern pike"
SAME_FISH = "If this is the same fish, Undo."


class Crew:
    """A tally and its tag reader, with no screen."""

    def __init__(self, tablet, species, marks=("LV",)):
        self.store, self.species, self.signals = tablet.store, species, []
        self.lift = open_protocol_lift(tablet, marks=marks)
        self.recorder = Recorder(self.store, self.lift.id)
        self.tally = Tally(self.recorder, self.signals.append)
        self.tally.choose_species(species)
        self.keyboard = TallyKeyboard(self.tally)

    def tagged(self, tag, days_ago=1, station="2", **values):
        fish = {"species": self.species, "tag": tag, "mark_applied": "LV", **values}
        return add_lift(self.store, self.recorder.plan.survey, TODAY - days_ago, fish, station=station)

    def enter(self, line):
        self.keyboard.line = line
        self.keyboard.on_key(13, ())

    def key_in(self, digits):
        for digit in digits:
            self.recorder.next_fish.press(digit)

    def tap(self, kind, digits=""):
        self.key_in(digits)
        count_kind(self.tally, kind)

    def counted(self):
        season = as_counted(self.store.season(self.lift.survey))
        return [(each.lift.id, catch) for each in season.recorded_lifts for catch in each.catches]


@pytest.mark.parametrize(
    ("tag", "kind", "is_asked"),
    [("A77", RECAPTURE, True), ("A78", UNMARKED, True), ("A78", RECAPTURE, True), ("A77", UNMARKED, False)],
)
def test_a_key_straight_after_the_tag_that_saved_a_fish_is_asked_about(tablet, tag, kind, is_asked):
    crew = Crew(tablet, COUNTED)
    crew.tagged("A77")
    crew.enter(tag)
    crew.tap(kind)
    assert len(crew.recorder.entries) == 2
    assert crew.tally.prompt == (f"#2: The tag saved its fish already. {SAME_FISH}" if is_asked else "")
    assert (crew.signals[-1] == signals.QUESTION) == is_asked
    crew.tap(kind)
    assert crew.signals[-1] != signals.QUESTION


def test_a_typed_mark_after_the_tag_is_asked_about_too(tablet):
    crew = Crew(tablet, COUNTED)
    crew.tagged("A77")
    crew.enter("A77")
    crew.enter("LV")
    assert SAME_FISH in crew.tally.prompt


@pytest.mark.parametrize("line", ["A79", "x12", "white"])
def test_another_tag_a_batch_or_another_species_is_plainly_another_fish(tablet, line):
    crew = Crew(tablet, COUNTED)
    crew.enter("A78")
    crew.enter(line)
    if len(crew.recorder.entries) == 1:
        crew.tap(UNMARKED)
    assert signals.QUESTION not in crew.signals


@pytest.mark.parametrize(("undoes", "questions"), [(False, 2), (True, 6)])
def test_the_question_stops_only_for_a_crew_that_keeps_those_fish(tablet, undoes, questions):
    crew = Crew(tablet, COUNTED)
    for number in range(6):
        crew.enter(f"A10{number}")
        crew.tap(UNMARKED)
        if undoes:
            crew.tally.undo()
    assert crew.signals.count(signals.QUESTION) == questions


def test_a_keyed_length_with_a_repeated_tag_is_always_asked_about(tablet):
    crew = Crew(tablet, MEASURED)
    crew.enter("A78")
    crew.tap(UNMARKED, "150")
    for number in range(2, 7):
        crew.enter("A78")
        crew.tap(UNMARKED, "150")
        assert crew.tally.prompt == f"#{number}: Tag A78 was read again. {SAME_FISH}"


def test_a_bare_key_after_a_repeated_tag_is_asked_about_at_first(tablet):
    crew, asked = Crew(tablet, COUNTED), []
    crew.enter("A78")
    for _ in range(4):
        crew.enter("A78")
        crew.tap(RECAPTURE)
        asked.append(crew.signals[-1] == signals.QUESTION)
    assert asked == [True, True, False, False]


def test_a_fish_with_its_own_tag_is_not_the_repeated_one(tablet):
    crew = Crew(tablet, MEASURED)
    crew.enter("A78")
    crew.tap(UNMARKED, "150")
    crew.enter("A79")
    crew.enter("A78")
    crew.tap(UNMARKED, "200")
    assert crew.signals[-1] == signals.FISH


@pytest.mark.parametrize("marks", [["LV"], ["LV", "RP"]])
@pytest.mark.parametrize(("given", "detail"), [("", "tag only"), ("LV", "has LV")])
def test_the_recapture_key_says_the_mark_of_a_known_tag(tablet, marks, given, detail):
    crew = Crew(tablet, MEASURED, marks)
    crew.tagged("A77", mark_applied=given)
    crew.enter("A77")
    assert kind_detail(crew.tally, RECAPTURE) == detail
    crew.tap(RECAPTURE, "150")
    assert crew.recorder.entries[0].mark == given


@pytest.mark.parametrize("station", ["0", "2"])
@pytest.mark.parametrize("by_form", [False, True])
def test_a_fish_tagged_in_another_lift_today_is_given_no_mark_and_counts_there(tablet, station, by_form):
    crew = Crew(tablet, MEASURED)
    first = crew.tagged("A77", days_ago=0, station=station, mark_applied="RP")
    if by_form:
        crew.tally.take_from_form(crew.store.add(crew.recorder.draft(tag="A77")))
    else:
        crew.enter("A77")
        crew.tap(UNMARKED, "150")
    assert crew.tally.prompt.endswith("It counts once. Give it no new mark.")
    (entry,) = crew.recorder.entries
    assert (state(entry), entry.mark, entry.mark_applied) == ("recap", "RP", "")
    assert [(lift, each.recaptured) for lift, each in crew.counted() if each.tag == "A77"] == [(first.id, False)]


def test_a_tagging_that_is_entered_after_its_recapture_that_day_stays_the_new_mark(tablet):
    crew = Crew(tablet, MEASURED)
    crew.tagged("A77", days_ago=0, recaptured=True, mark="LV", mark_applied="")
    crew.enter("A77")
    crew.tap(UNMARKED, "150")
    assert [each.recaptured for _, each in crew.counted() if each.tag == "A77"] == [False]


def test_no_mark_is_recorded_as_given_by_a_key_that_said_no_new_mark(tablet):
    crew = Crew(tablet, MEASURED)
    crew.tagged("A77", length=30, length_unit="in")
    crew.enter("A77")
    assert kind_detail(crew.tally, UNMARKED) == "no new mark"
    crew.tap(UNMARKED, "150")
    assert "two fish" in crew.tally.prompt and crew.recorder.entries[0].mark_applied == ""


@pytest.mark.parametrize(("mark", "is_told"), [("LV", False), ("AD", True)])
def test_another_mark_on_a_known_tag_gets_a_notice_only_if_the_tag_overrules_it(tablet, mark, is_told):
    crew = Crew(tablet, MEASURED)
    add_to_plan(crew.store, [Mark(survey=crew.lift.survey, code="AD", foreign=True)])
    crew.tagged("A77")
    crew.tally.reopen(Recorder(crew.store, crew.lift.id))
    crew.enter("A77")
    crew.enter("/15")
    crew.tally.other_mark()
    count_kind(crew.tally, UNMARKED)
    crew.tally.save(mark)
    assert ("saved as a recapture" in crew.tally.prompt) == is_told


NEXT_FISH = {
    "tag": lambda crew: crew.enter("A78"),
    "digit": lambda crew: crew.key_in("2"),
    "entry": lambda crew: crew.tap(UNMARKED, "200"),
    "length": lambda crew: fill_in(Arrival("", "", Length(500, "mm")), crew.tally, crew.keyboard, board_records=False),
    "weight": lambda crew: fill_in(Arrival("", "", Weight(900, "g")), crew.tally, crew.keyboard, board_records=False),
}


@pytest.mark.parametrize("arrival", NEXT_FISH)
@pytest.mark.parametrize(("digits", "question"), [("150", ""), ("15", "#1: Saved as 1.5 in, not 15. Is it right?")])
def test_an_instruction_goes_when_the_next_fish_comes_and_a_question_stays(tablet, arrival, digits, question):
    crew = Crew(tablet, MEASURED)
    crew.tagged("A77")
    crew.enter("A77")
    crew.tap(UNMARKED, digits)
    assert "Give it no new mark" in crew.tally.prompt
    NEXT_FISH[arrival](crew)
    assert crew.tally.prompt == question


@pytest.mark.parametrize("next_tag", ["A78", "A79"])
def test_a_fish_that_the_next_tag_saves_leaves_no_instruction(tablet, next_tag):
    crew = Crew(tablet, MEASURED)
    crew.tagged("A77")
    crew.tagged("A79")
    for line in ("A77", "/15", next_tag):
        crew.enter(line)
    assert crew.recorder.next_fish.typed[TAG] == next_tag and "A77" not in crew.tally.prompt


def test_the_question_about_a_tag_that_was_gone_stays(tablet):
    crew = Crew(tablet, COUNTED)
    crew.tagged("A77", fate="dead", mark_applied="")
    crew.enter("A77")
    crew.tally.choose_species("White sucker")
    crew.tap(UNMARKED)
    assert "last recorded as gone" in crew.tally.prompt


def test_the_total_says_how_many_were_counted_already(tablet):
    crew = Crew(tablet, COUNTED)
    for tag in ("A77", "A78"):
        crew.tagged(tag, days_ago=0)
        crew.enter(tag)
    for recorder in (crew.recorder, Recorder(crew.store, crew.lift.id)):
        assert totals_words(recorder)[0] == "0 fish in this lift; 2 counted already today"
    crew.tally.undo()
    crew.tally.undo()
    assert totals_words(crew.recorder)[0] == "0 fish in this lift"
