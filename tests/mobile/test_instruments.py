"""Instruments' lines, typed and over a pseudo-terminal, as far as the fish that is saved."""

import queue
import sys

import pytest

from netlift.analysis.tagged_fish import as_counted
from netlift.errors import RecordError
from netlift.records import Catch
from netlift.records.tags import tag_key
from netlift_app import platforms, serial_lines, uptime
from netlift_app.instruments import devices, instrument
from netlift_app.instruments.devices import Devices
from netlift_app.instruments.filling import fill_in
from netlift_app.instruments.instrument import Instrument
from netlift_app.instruments.lines import read_line
from netlift_app.instruments.readings import NOT_UNDERSTOOD, Length, Place, Weight
from netlift_app.instruments.wedge import TAB_KEY, Wedge
from netlift_app.next_fish import LENGTH
from netlift_app.position.positions import RECEIVER, Positions, SourceChoice
from netlift_app.recording import Recorder
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tallying import Tally
from tests.support.instrument_lines import CASES, DECIMAL, HEX
from tests.support.protocols import TODAY, open_protocol_lift
from tests.support.receivers import SimulatedReceiver, wait_until
from tests.support.records import add_lift

ENTER = 13
PROTOCOLS = {"Pike": {"measuring": "exact"}, "Rock bass": {}, "Bluegill": {"measuring": "class", "length_unit": "in"}}
every_line = pytest.mark.parametrize("case", CASES, ids=lambda case: case.source)


class Boat:
    """A tally in inches with its keyboard and ports, and no screen."""

    def __init__(self, tablet):
        self.recorder = Recorder(tablet.store, open_protocol_lift(tablet, PROTOCOLS).id)
        self.tally = Tally(self.recorder, lambda signal: None)
        self.tally.choose_species("Pike")
        self.waiting, self.now = queue.Queue(), 0.0
        self.positions = Positions(tablet)
        self.devices = Devices(tablet, self.positions, self.waiting.put, self._offer, lambda: None)
        self._keyboard = TallyKeyboard(self.tally, lambda: self.devices.habits.board_records)
        self._wedge = Wedge(self.tally, self._keyboard, self.devices, lambda: self.now)

    def _offer(self, arrival):
        fill_in(arrival, self.tally, self._keyboard, board_records=self.devices.habits.board_records)
        return True

    def type(self, text, seconds_a_key=0.01):
        for letter in text:
            self.now += seconds_a_key
            if letter in "\r\n\t":
                self._wedge.on_key(TAB_KEY if letter == "\t" else ENTER, ())
            else:
                self._wedge.on_typed(letter)
        self.now += 2
        self._wedge.on_pause()

    def connect(self, port):
        port.plug_in()
        self.devices.use(str(port.port))
        wait_until(lambda: not self.devices.lost_in_words())

    def hear(self, port, text):
        """A message that means nothing follows the text, to show when all of it has come."""
        port.send(text + "%end,0#")
        while not (self.devices.arrivals and self.devices.arrivals[0].line == "%end,0#"):
            self.waiting.get(timeout=30)()
        self.devices.arrivals.popleft()

    def fish(self, *names):
        return [tuple(getattr(each, name) for name in names) for each in self.recorder.entries]


@pytest.fixture
def boat(tablet):
    boat = Boat(tablet)
    yield boat
    boat.devices.stop()
    boat.positions.stop()


@pytest.fixture
def port(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("Windows has no pseudo-terminals")
    monkeypatch.setattr(serial_lines, "RETRY_AFTER", 0.05)
    monkeypatch.setattr(serial_lines, "_READ_TIMEOUT", 0.02)
    monkeypatch.setattr(devices, "STALE_AFTER", 600)  # so that a busy machine makes no line late
    port = SimulatedReceiver(tmp_path / "instrument")
    yield port
    port.unplug()


def check_next_fish(boat, case):
    assert not boat.recorder.entries
    assert "not understood" not in boat.tally.notice and "Nothing was counted" not in boat.tally.notice
    boat.type(" ")
    (fish,) = boat.recorder.entries
    found = {
        "tag": tag_key(fish.tag),
        "length": fish.length and (fish.length, fish.length_unit),
        "weight": fish.weight and (fish.weight, fish.weight_unit),
    }
    assert ({name: value for name, value in found.items() if value}, fish.count) == (case.means, 1)


@every_line
@pytest.mark.parametrize("scale_types", [False, True])
def test_each_line_typed(boat, case, scale_types):
    boat.devices.change_habits(scale_types=scale_types)
    boat.type(case.line)
    check_next_fish(boat, case)


@every_line
def test_each_line_over_a_port(boat, port, case):
    boat.connect(port)
    boat.hear(port, case.line)
    check_next_fish(boat, case)


def test_a_gps_sentence_is_a_position():
    places = [reading for case in CASES if isinstance(reading := read_line(case.line), Place)]
    assert [place.position for place in places] == [pytest.approx((-84.5, 45.01))] * 2


@pytest.mark.parametrize(
    "line",
    [
        *("     12.50 ct", "      265", "   ------", "ID  4417", "Net   408.35 g T", "LEN 312 mm", "312.5", "+0408.35"),
        *("11-06-2026 14:03:55 01 XYZ 3", f"TAG: 01 {HEX}", "%l,31x#", "$GPGGA,140355.00,45*00", "A 12 B 34"),
    ],
)
@pytest.mark.parametrize("scale_types", [False, True])
def test_a_typed_line_that_is_not_understood_records_nothing_and_says_so(boat, line, scale_types):
    boat.devices.change_habits(scale_types=scale_types)
    boat.tally.choose_species("Rock bass")
    boat.type(line + "\r\n")
    assert not boat.recorder.entries and not boat.recorder.next_fish.in_words()
    assert "Nothing was" in boat.tally.notice


@pytest.mark.parametrize("line", ["4417", "312", "123g", "\xff312 mm", HEX[:-1], DECIMAL[:-1], "408.35 g T"])
def test_a_port_takes_no_short_tag_and_no_damaged_line(line):
    assert read_line(line) == NOT_UNDERSTOOD


@pytest.mark.parametrize("line", ["-    1.20 g", "   -1.20 g", "      0.00 g", "S D     12.00 g", "US,+00012.00  g"])
def test_a_weight_that_is_no_fishs_is_not_taken(boat, line):
    boat.type(line + "\r\n")
    assert not boat.recorder.entries and not boat.recorder.next_fish.in_words()


def test_a_scales_spaces_are_taken_back_once_and_never_count_again(boat, tablet):
    boat.type("  ")
    boat.tally.toggle_dead()
    boat.type("/21.5\n")
    boat.type("     408.35 g\r\n", seconds_a_key=0.1)
    assert "Took back 6 entries" in boat.tally.notice
    boat.type(" ")
    assert boat.fish("length", "weight")[:2] == [(None, None)] * 2
    assert boat.fish("length", "weight", "fate")[2:] == [(21.5, 408.35, "dead")]
    stored = len(tablet.store.select(Catch, "1", []))
    boat.type("     391.80 g\r\n")
    assert len(tablet.store.select(Catch, "1", [])) == stored


@pytest.mark.parametrize("scale_types", [False, True])
def test_a_quick_typist_loses_no_fish(boat, scale_types):
    boat.devices.change_habits(scale_types=scale_types)
    boat.tally.choose_species("Rock bass")
    boat.type("      lq\n*12 /6.5  A12\nlv\nFloy 123\n", seconds_a_key=0.1)
    assert boat.fish("count", "length", "tag", "mark") == [
        *[(1, None, "", "")] * 6,
        *[(12, None, "", ""), (1, 6.5, "", ""), (1, None, "", "")],
        *[(1, None, "A12", ""), (1, None, "", "LV"), (1, None, "Floy 123", "")],
    ]


def test_a_space_that_runs_into_a_readers_line_is_asked_about(boat):
    boat.devices.change_habits(scale_types=True)
    boat.type(f" {HEX}\r\n")
    assert not boat.recorder.entries and "Was it a fish?" in boat.tally.notice


def test_a_boards_length_keeps_its_unit_until_a_person_gives_another(boat):
    boat.type("%l,250#")
    boat.tally.choose_species("Bluegill")
    boat.type(" ")
    boat.type("%l,250#")
    boat.type("/9.5\n ")
    boat.type("%l,250#")
    boat.type("%l,260#")
    assert "replaces 250 mm" in boat.tally.notice
    for digit in "88":
        boat.recorder.next_fish.press(digit)
    boat.type(" ")
    assert boat.fish("length", "length_unit", "length_class") == [
        (250, "mm", None),
        (9.5, "in", None),
        (8.8, "in", None),
    ]


def test_a_board_can_record_each_fish_with_its_tag_and_weight(boat):
    boat.devices.change_habits(board_records=True)
    boat.tally.choose_species("Rock bass")
    for line in (f"{HEX}\r\n", "   408.35 g\r\n", "%l,312#%l,313#", "%s,120#%l,80#", "%s,-90#%l,312#"):
        boat.type(line)
    assert boat.fish("tag", "weight", "length") == [(HEX, 408.35, 312), ("", None, 312)]


def test_a_fish_that_waits_for_its_mark_is_not_lost_to_the_boards_next(boat):
    boat.devices.change_habits(board_records=True)
    boat.tally.other_mark()
    boat.type("%l,312#")
    assert "Which mark?" in boat.tally.prompt
    boat.type("%l,400#")
    assert boat.fish("length", "recaptured") == [(312, True), (400, False)]


def test_a_stream_gives_one_weight_for_each_fish():
    levels = [
        (0, 9),
        (1.2, 1),
        (2.9, 1),
        (2.36, 20),
        (2.41, 20),
        (0.9, 1),
        (0, 1),
        (0.02, 9),
        (0.15, 9),
        (0, 9),
        (0.15, 9),
    ]
    lines = [f"{kilograms:7.2f} kg G1 Z80OT" for kilograms, times in levels for _ in range(times)]
    scale = Instrument()
    readings = [scale.read(line, tenths / 10) for tenths, line in enumerate(lines)]
    assert [each.value for each in readings if isinstance(each, Weight)] == [2360, 150, 150]


def test_a_weight_printed_again_at_once_is_taken():
    scale = Instrument()
    scale.read("391.80 g ?", 0)
    assert scale.read("408.35 g", 1) == Weight(408.35, "g")


def test_a_scale_that_streams_only_while_settled_stops_giving_a_fish_that_lies_there():
    scale = Instrument()
    for start, grams in ((0, 400), (10, 390)):
        readings = [scale.read(f"{grams} g", start + tenths / 10) for tenths in range(30)]
        assert readings[0] == Weight(grams, "g")
        assert not any(isinstance(each, Weight) for each in readings[2:])


def test_a_repeated_tag_is_one_recapture_of_a_tag_stored_in_another_spelling(boat, port, tablet, monkeypatch):
    monkeypatch.setattr(devices, "SAME_READ_WITHIN", 600)
    survey = boat.recorder.plan.survey
    add_lift(tablet.store, survey, TODAY - 2, {"species": "Rock bass", "tag": DECIMAL.replace(".", "_")})
    boat.connect(port)
    boat.hear(port, f"{HEX}\r\n" * 20)
    assert "Seen:" in boat.tally.notice
    monkeypatch.setattr(devices, "SAME_READ_WITHIN", 0)
    boat.hear(port, f"{DECIMAL}\r\n")
    assert "not counted again" in boat.tally.notice
    (counted,) = as_counted(tablet.store.season(survey.id)).recorded_lifts[-1].catches
    assert (counted.species, counted.recaptured) == ("Rock bass", True)


def test_a_line_that_waited_through_a_sleep_is_reported_and_not_recorded(boat, port, monkeypatch):
    boat.connect(port)
    port.send("%l,312#")
    take = boat.waiting.get(timeout=30)
    an_hour_on = uptime.seconds() + 3600
    monkeypatch.setattr(uptime, "seconds", lambda: an_hour_on)
    take()
    assert LENGTH not in boat.recorder.next_fish.typed
    assert "NOT RECORDED: length 312 mm came late" in boat.devices.take_missed()


def test_the_end_of_a_line_is_not_taken_for_a_line(boat, port, monkeypatch):
    open_serial = platforms.current.open_serial

    def open_in_mid_line(*details):
        opened = open_serial(*details)
        port.send("8.35 g\r\n")
        wait_until(port.has_unread_text)
        return opened

    monkeypatch.setattr(platforms.current, "open_serial", open_in_mid_line)
    monkeypatch.setattr(serial_lines, "_LINE_END_WITHIN", 0.05)
    boat.connect(port)
    boat.waiting.get(timeout=30)()
    assert "only part of a line" in boat.tally.notice and not boat.recorder.next_fish.typed
    port.send("31")
    boat.waiting.get(timeout=30)()
    assert boat.devices.arrivals[0].line == "31"
    boat.hear(port, "2 mm\r\n")
    assert boat.devices.arrivals[0].reading == Length(312, "mm")


def test_a_port_has_one_reader_under_any_of_its_names(boat, port):
    port.plug_in()
    boat.positions.choose(SourceChoice(RECEIVER, str(port.port)))
    with pytest.raises(RecordError, match="GPS receiver has"):
        boat.devices.use(str(port.port.resolve()))


def test_devices_from_setting_up_to_a_lost_link(drive, tablet, port, monkeypatch):
    def see(words):
        wait_until(lambda: words in app.words(), lambda: app.wait(1.1))

    def measure(millimetres, words):
        port.send(f"%t,0#%l,{millimetres}#")
        see(words)

    monkeypatch.setattr(instrument, "QUICKEST_FISH", 0)
    lift = open_protocol_lift(tablet, {"Pike": {"measuring": "exact"}})
    app = drive(tablet)
    app.tap("back", "Plan", "devices", "board_records", "add device", "Type its port")
    app.fill(port=str(port.port), name="Board")
    app.tap("save", f"device {port.port}", "19200 baud")
    see("Nothing is connected")
    port.plug_in()
    see("Connected, at 19200 baud")
    measure(301, "Length 301 mm\nBoard: %l,301#")
    app.tap("back", "position", "Type a receiver's port")
    app.fill(port=str(port.port))
    app.tap("save")
    assert "An instrument has" in app.words()

    tablet.database.set_setting("open_lift", lift.id)
    app = drive(tablet)  # the device is remembered
    wait_until(lambda: not app.app.devices.lost_in_words())
    measure(302, "1 fish in this lift")
    port.unplug()
    see("Station 1: Board is not connected")
    port.plug_in()
    wait_until(lambda: "not connected" not in app.words(), lambda: app.wait(1.1))
    measure(303, "2 fish in this lift")
    app.tap("More")
    port.send("%l,304#")
    wait_until(lambda: app.app.devices.arrivals[0].remark, app.frames)
    app.tap("Cancel")
    see("NOT RECORDED: length 304 mm")
    app.tap("back")
    measure(305, "NOT RECORDED: length 305 mm")
    assert [each.length for each in tablet.store.recorded_lift(lift.id).catches] == [302, 303]


def test_a_scale_that_types_in_the_app(drive, tablet):
    open_protocol_lift(tablet, {"Rock bass": {}})
    app = drive(tablet)
    for weight in ("408.35", "391.80"):
        app.wait(2)
        app.type(f"     {weight} g\n")
        assert f"Next: {float(weight):g} g" in app.words()
        app.type(" ")
        app.wait(0.2)
        app.frames()
    assert [each.weight for each in app.screen.recorder.entries] == [408.35, 391.8]
    app.tap("More")
    for letter in DECIMAL:
        app.key_down(ord(letter), text=letter)
    app.tap("Cancel")
    app.wait(1.1)
    assert "NOT RECORDED: a line that an instrument typed" in app.words()
    app.tap("More", "Devices")
    app.type(f"{HEX}\n")
    assert f"Tag {HEX}\nKeyboard" in app.words()


def test_undo_clears_a_waiting_fish_and_spares_the_one_before(boat):
    boat.type("%l,500# ")
    boat.type(f"{HEX}\r\n")
    boat.tally.undo()
    assert boat.fish("length") == [(500,)] and f"not saved: tag {HEX}" in boat.tally.notice
    boat.tally.undo()
    assert not boat.recorder.entries


def test_a_counted_tag_that_is_read_again_does_not_split_the_waiting_fish(boat):
    for line in ("A101\n", " ", "A102\n", "A101\n", "%l,500#", " "):
        boat.type(line)
    assert boat.fish("tag", "length") == [("A101", None), ("A102", 500)]


@pytest.mark.parametrize(
    ("board_records", "lines", "is_asked"),
    [
        (True, ["A101\n", "%l,501#"], True),
        (False, ["%l,501#", "A101\n", " "], True),
        (False, ["A101\n", "%l,501#", "A102\n", " "], True),
        (False, ["A101\n", "A102\n", "%l,501#", " "], False),
    ],
)
def test_a_length_that_may_be_a_counted_fishs_is_asked_about(boat, board_records, lines, is_asked):
    for line in ("A101\n", "%l,500#", " "):
        boat.type(line)
    boat.devices.change_habits(board_records=board_records)
    for line in lines:
        boat.type(line)
    assert boat.fish("length") == [(500,), (501,)]
    assert ("#2: Tag A101 was read again" in boat.tally.notice) == is_asked


def test_a_fish_that_the_next_tag_saves_is_asked_about_if_it_was_measured_twice(boat):
    for line in ("%l,508#", "A101\n", "%l,609#", "A102\n"):
        boat.type(line)
    assert "#1: 609 mm replaced 508 mm" in boat.tally.notice


def test_a_length_after_the_tag_that_saved_a_counted_fish_is_asked_about(boat):
    boat.tally.choose_species("Rock bass")
    boat.type("A101\n")
    boat.type("%l,222#")
    assert "Tag A101 is saved already" in boat.tally.notice


def test_a_weight_after_the_boards_length_says_whose_it_is(boat):
    boat.devices.change_habits(board_records=True, scale_types=True)
    boat.type("%l,500#")
    boat.type("  1400.0 g\r\n")
    assert "1400 g is for the next fish" in boat.tally.notice


def test_a_warning_outlasts_the_typed_message_of_the_stylus(boat):
    boat.devices.change_habits(board_records=True)
    boat.type("%t,0#%l,500#%t,1#%t,0#%l,501#%t,1#")
    assert "Measure it again only if it is another fish" in boat.tally.notice


def test_a_tags_history_is_not_run_into_an_old_question(boat, port, tablet):
    add_lift(tablet.store, boat.recorder.plan.survey, TODAY - 2, {"species": "Pike", "tag": HEX})
    boat.connect(port)
    boat.type(" ")
    boat.hear(port, f"{HEX}\r\n")
    assert boat.tally.notice.startswith(f"Pike {HEX}. Seen:")


def test_garbled_text_points_to_the_speed(boat, port):
    boat.connect(port)
    boat.hear(port, "\xf8\x80\xfe\r\n")
    assert "speed" in boat.tally.notice


def test_a_tag_that_waited_when_the_app_stopped_is_reported_until_the_crew_goes_on(drive, tablet):
    open_protocol_lift(tablet, {"Pike": {"measuring": "exact"}})
    drive(tablet).type(f"{HEX}\n")
    app = drive(tablet)
    assert f"NOT SAVED when the app stopped: tag {HEX}" in app.words()
    app.type(" ")
    assert "NOT SAVED" not in drive(tablet).words()


def test_a_notice_does_not_hide_a_lost_link(drive, tablet, port):
    open_protocol_lift(tablet, {"Pike": {"measuring": "exact"}})
    app = drive(tablet)
    app.type(" ")
    app.app.devices.use(str(port.port), name="Board")
    app.wait(1.1)
    assert "Board is not connected. #1: Saved with no length" in app.words()


def test_closing_the_keypad_says_what_it_clears(boat):
    boat.type(f"{HEX}\r\n")
    boat.tally.close_keypad()
    assert f"Cleared, and not saved: tag {HEX}" in boat.tally.notice
