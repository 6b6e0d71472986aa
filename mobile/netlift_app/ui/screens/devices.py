"""Choosing this tablet's tag readers, boards and scales, and seeing what they send."""

from collections.abc import Sequence
from functools import partial

from kivy.clock import Clock
from kivy.uix.widget import Widget

from netlift.errors import RecordError
from netlift.forms.inputs import Input
from netlift_app import platforms
from netlift_app.instruments.devices import BAUDS, Arrival, Device
from netlift_app.instruments.filling import printable
from netlift_app.instruments.instrument import Instrument
from netlift_app.instruments.wedge import KEYBOARD, TAB_KEY, ends_by_itself
from netlift_app.tally_keyboard import ENTER_KEYS
from netlift_app.ui import theme
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.widgets.buttons import DetailButton
from netlift_app.ui.widgets.lists import Card, Choices, Dialog, TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

_PURPOSE = "Add each tag reader, board or scale by its port. One that types as a keyboard needs no port."
_NOTHING_YET = "Nothing yet. Read a tag, or measure or weigh something. No fish is recorded from this screen."
_HABITS = {"board_records": "A length records the fish, with no tap", "scale_types": "A scale types as a keyboard"}
_LONGEST_LINE = 90  # characters
PORT = Input("port", "Serial port", hint="Such as COM3, /dev/ttyUSB0 or /dev/rfcomm0")


def typed_port(typed: dict[str, str]) -> str:
    port = typed[PORT.name].strip()
    if not port:
        raise RecordError("Give the name of the port.", PORT.name)
    return port


class DevicesScreen(PageScreen):
    widest = 760
    takes_typing = True

    def __init__(self, app: AppInterface) -> None:
        super().__init__(app)
        self._devices = app.devices
        self._typed, self._keyboard_instrument = "", Instrument()

    def content(self) -> Sequence[Widget]:
        self.set_bar("Devices", subtitle="On this tablet")
        self._buttons = {
            device: DetailButton(
                device.name, partial(self._offer_changes, device), f"device {port}", number="›", largest=theme.BODY
            )
            for port, device in self._devices.by_port.items()
        }
        add = row_button("+ Add a device", self._offer_ports, "add device", "link")
        self._arrivals = Paragraph("")
        self.on_devices()
        # What arrives comes last, because its height changes and would move the buttons.
        return [
            Paragraph(_PURPOSE, ink="soft"),
            TileGrid(list(self._buttons.values()), self.widest, 92),
            add,
            TileGrid([self._switch(habit, words) for habit, words in _HABITS.items()], 340, spread=True),
            heading("Arriving, the latest first"),
            Card(self._arrivals),
        ]

    def _switch(self, habit: str, words: str) -> Widget:
        is_on = getattr(self._devices.habits, habit)

        def switch() -> None:
            self._devices.change_habits(**{habit: not is_on})
            self.refresh()

        return row_button(f"✓ {words}" if is_on else words, switch, habit, "chosen" if is_on else "plain")

    def on_devices(self) -> None:
        for device, button in self._buttons.items():
            connected = (
                f"Connected, at {device.baud} baud" if platforms.current.serial_ports_have_speed else "Connected"
            )
            button.detail = device.reader.trouble or connected
            button.tone = "ask" if device.reader.trouble else "plain"
        self._arrivals.words = "\n\n".join(map(_in_words, self._devices.arrivals)) or _NOTHING_YET

    def on_arrival(self, arrival: Arrival) -> bool:
        Clock.schedule_once(lambda _: self.on_devices())
        return True

    def on_typed(self, text: str) -> None:
        self._typed += text
        if ends_by_itself(self._typed):
            self._show_typed()

    def on_key(self, key: int, modifiers: Sequence[str]) -> None:
        if key == TAB_KEY:
            self._typed += "\t"
        elif key in ENTER_KEYS and self._typed:
            self._show_typed()

    def _show_typed(self) -> None:
        line, self._typed = self._typed, ""
        self._devices.note(Arrival(KEYBOARD, line, self._keyboard_instrument.read(line, Clock.time())))
        if line.startswith(" ") and line.strip():
            self._devices.change_habits(scale_types=True)
        self.refresh()

    def _offer_ports(self) -> None:
        platforms.current.ask_to_use_serial_ports()
        choices: Choices = []
        for port, description in platforms.current.serial_ports().items():
            if port not in self._devices.by_port:
                name = _name_of(port, description)
                choices.append((name, partial(self._add, port, name)))
        advice = platforms.current.serial_advice()
        words = f"Which device? {advice}" if choices else f"No device was found. {advice or 'Plug it in first.'}"
        if platforms.current.serial_ports_have_speed:
            choices.append(("Type its port", self._ask_port))
        Dialog(words.strip(), [*choices, ("Cancel", None)], "plain")

    def _add(self, port: str, name: str) -> None:
        self._devices.use(port, name=name)
        self.refresh()

    def _ask_port(self) -> None:
        def save(typed: dict[str, str]) -> None:
            self._devices.use(typed_port(typed), name=typed["name"].strip())
            self.app.close_screen()

        specs = [PORT, Input("name", "Name", hint="Such as Board")]
        self.app.show(FormScreen(self.app, "A device", specs, {}, save))

    def _offer_changes(self, device: Device) -> None:
        def set_speed(baud: int) -> None:
            self._devices.use(device.port, baud, device.name)
            self.refresh()

        def remove() -> None:
            self._devices.remove(device.port)
            self.refresh()

        speeds = [
            (f"✓ {baud} baud" if baud == device.baud else f"{baud} baud", partial(set_speed, baud))
            for baud in BAUDS
            if platforms.current.serial_ports_have_speed
        ]
        Dialog(device.name, [*speeds, ("Remove", remove), ("Cancel", None)], "plain")


def _name_of(port: str, description: str) -> str:
    """Two adapters can have one description, so a port's name is added to it."""
    if not platforms.current.serial_ports_have_speed:  # the port is only a Bluetooth address
        return description or port
    return description if port in description else f"{description} {port}".strip()


def _in_words(arrival: Arrival) -> str:
    taken_for = "; ".join(filter(None, [str(arrival.reading), arrival.remark]))
    return f"{taken_for[0].upper()}{taken_for[1:]}\n{arrival.source}: {printable(arrival.line)[:_LONGEST_LINE]}"
