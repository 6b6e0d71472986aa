"""What a reading does to the fish in hand."""

from netlift_app.instruments.devices import Arrival
from netlift_app.instruments.instrument import TOO_SOON
from netlift_app.instruments.readings import Length, Refused, Tag, Weight
from netlift_app.next_fish import LENGTH, TAG, WEIGHT
from netlift_app.tally_keyboard import TallyKeyboard
from netlift_app.tallying import Panel, Tally

_LONGEST_QUOTE = 40  # characters


def fill_in(arrival: Arrival, tally: Tally, keyboard: TallyKeyboard, *, board_records: bool) -> None:
    reading = arrival.reading
    if isinstance(reading, Tag):
        keyboard.take_tag(reading.number)
    elif isinstance(reading, Weight):
        _tell_if_for_next_fish(tally, WEIGHT, reading, board_records)
        _measure(tally, WEIGHT, reading)
    elif isinstance(reading, Length) and board_records:
        _record(tally, reading)
    elif isinstance(reading, Length):
        _tell_if_for_next_fish(tally, LENGTH, reading, board_records)
        _measure(tally, LENGTH, reading)
        if tally.panel == Panel.CLASSES:  # each of its keys would put a class in place of the length
            tally.open_keypad()
    elif reading == TOO_SOON:
        tally.warn("A second length came too soon. Measure it again only if it is another fish.")
    elif isinstance(reading, Refused):
        quote = printable(arrival.line)[:_LONGEST_QUOTE]
        advice = "" if arrival.line.isascii() else " Check its speed, under Devices."
        tally.warn(f'Nothing was recorded: "{quote}" was {reading}.{advice}')


def printable(line: str) -> str:
    return "".join(letter if " " <= letter <= "~" else "?" for letter in " ".join(line.split()))


def _tell_if_for_next_fish(tally: Tally, name: str, reading: Length | Weight, board_records: bool) -> None:
    """The crew may mean the reading for the last fish, which a tag or a length has saved already."""
    last, fish = tally.just_saved, tally.recorder.next_fish
    if not last or getattr(last, name) or fish.typed.get(TAG) or fish.has_measurements:
        return
    if board_records and last.length:
        tally.notify(f"{reading.value:g} {reading.unit} is for the next fish. Weigh before you measure.", lasts=1)
    elif last.tag and not last.length and not last.weight:
        words = f"Tag {last.tag} is saved already, so this is the next fish. To keep a {name}, take it before the tag."
        tally.warn(words)


def _measure(tally: Tally, name: str, reading: Length | Weight) -> None:
    fish = tally.recorder.next_fish
    unsaved = f"{fish.shown(name)} {fish.unit(name)}" if name in fish.typed else ""
    is_a_repeat = name == WEIGHT and (fish.number(name), fish.unit(name)) == (reading.value, reading.unit)
    fish.set_measured(name, reading.value, reading.unit)
    if unsaved and not is_a_repeat:  # it is the same fish measured again, or a fish that was never saved
        fish.replacement = f"{fish.shown(name)} {reading.unit} replaced {unsaved}"
        tally.warn(f"It replaces {unsaved}, which was not saved.")


def _record(tally: Tally, length: Length) -> None:
    fish = tally.recorder.next_fish
    if tally.panel == Panel.MARKS and fish.is_measured(LENGTH):  # the last fish still waits for its mark
        tally.save_with_mark_unread()
    _measure(tally, LENGTH, length)
    if tally.panel != Panel.MARKS:
        tally.count()
