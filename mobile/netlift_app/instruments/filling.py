"""What a reading does to the fish in hand."""

from netlift_app.instruments.devices import Arrival
from netlift_app.instruments.readings import Length, Refused, Tag, Weight
from netlift_app.next_fish import LENGTH, WEIGHT
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tallying import Panel, Tally

_LONGEST_QUOTE = 40  # characters


def fill_in(arrival: Arrival, tally: Tally, keyboard: TallyKeyboard, *, board_records: bool) -> None:
    reading = arrival.reading
    if isinstance(reading, Tag):
        keyboard.take_tag(reading.number)
    elif isinstance(reading, Weight):
        _measure(tally, WEIGHT, reading)
    elif isinstance(reading, Length) and board_records:
        _record(tally, reading)
    elif isinstance(reading, Length):
        _measure(tally, LENGTH, reading)
        if tally.panel == Panel.CLASSES:  # each of its keys would put a class in place of the length
            tally.open_keypad()
    elif isinstance(reading, Refused):
        tally.report(None, f'Nothing was recorded: "{printable(arrival.line)[:_LONGEST_QUOTE]}" was {reading}.')


def printable(line: str) -> str:
    return "".join(letter if " " <= letter <= "~" else "?" for letter in " ".join(line.split()))


def _measure(tally: Tally, name: str, reading: Length | Weight) -> None:
    fish = tally.recorder.next_fish
    unsaved = f"{fish.shown(name)} {fish.unit(name)}" if name in fish.typed else ""
    is_a_repeat = name == WEIGHT and (fish.number(name), fish.unit(name)) == (reading.value, reading.unit)
    fish.set_measured(name, reading.value, reading.unit)
    if unsaved and not is_a_repeat:  # it is the same fish measured again, or a fish that was never saved
        tally.report(None, f"It replaces {unsaved}, which was not saved.")


def _record(tally: Tally, length: Length) -> None:
    fish = tally.recorder.next_fish
    if tally.panel == Panel.MARKS and fish.is_measured(LENGTH):  # the last fish still waits for its mark
        tally.save(mark="" if fish.recapture else None)
    _measure(tally, LENGTH, length)
    if tally.panel != Panel.MARKS:
        tally.count()
