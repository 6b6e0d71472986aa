"""Choosing where this tablet gets the boat's position."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from kivy.uix.widget import Widget

from netlift_app import platforms
from netlift_app.position.positions import ANDROID, OFF, RECEIVER, SourceChoice
from netlift_app.position.receiver import BAUDS
from netlift_app.ui.screens.base import PageScreen
from netlift_app.ui.screens.devices import PORT, typed_port
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.widgets.buttons import TapButton
from netlift_app.ui.widgets.lists import Card, TileGrid, heading, option_button, row_button
from netlift_app.ui.widgets.text import Paragraph

_PURPOSE = "With a position, the nearest net is offered first, and a set records where it was made. No track is kept."


class PositionScreen(PageScreen):
    widest = 760

    def content(self) -> Sequence[Widget]:
        self.set_bar("Position", subtitle="On this tablet")
        choice = self.app.positions.choice
        off = option_button(
            "Off", partial(self._choose, replace(choice, kind=OFF)), "off", is_chosen=choice.kind == OFF
        )
        parts = [Paragraph(_PURPOSE, ink="soft"), heading("Take it from")]
        sources = [off]
        if platforms.current.has_own_gps:
            sources.append(
                option_button("This tablet's GPS", self._use_android, "android", is_chosen=choice.kind == ANDROID)
            )
        parts.append(TileGrid([*sources, *self._receivers(choice)], 240, spread=True))
        parts += self._port_settings(choice) if platforms.current.serial_ports_have_speed else self._pairing_help()
        # The state comes last, because its height changes and would move the buttons.
        self._state = Paragraph(self.app.positions.state_in_words(), bold=True)
        return [*parts, heading("Now"), Card(self._state)]

    def _receivers(self, choice: SourceChoice) -> list[TapButton]:
        ports = platforms.current.serial_ports()
        if choice.port:
            ports.setdefault(choice.port, "")
        sources = []
        for port, device in ports.items():
            use = partial(self._choose, replace(choice, kind=RECEIVER, port=port))
            is_chosen = choice.kind == RECEIVER and choice.port == port
            sources.append(
                option_button(f"Receiver on {port}\n{device}".strip(), use, f"port {port}", is_chosen=is_chosen)
            )
        return sources

    def _pairing_help(self) -> list[Widget]:
        look = row_button("Look for Bluetooth receivers", self._look_again, tone="link")
        return [look, Paragraph(platforms.current.serial_advice(), ink="soft")]

    def _look_again(self) -> None:
        platforms.current.ask_to_use_serial_ports()
        self.refresh()

    def _port_settings(self, choice: SourceChoice) -> list[Widget]:
        others = [
            row_button("Look for receivers again", self.refresh, tone="link"),
            row_button("Type a receiver's port", self._ask_port, tone="link"),
        ]
        parts = [TileGrid(others, 240, spread=True)]
        if choice.kind == RECEIVER:
            speeds = []
            for baud in BAUDS:
                use = partial(self._choose, replace(choice, baud=baud))
                speeds.append(option_button(str(baud), use, f"baud {baud}", is_chosen=baud == choice.baud))
            parts += [heading("The receiver's speed, in baud"), TileGrid(speeds, 80, spread=True)]
        return parts

    def on_position(self) -> None:
        self._state.words = self.app.positions.state_in_words()

    def _choose(self, choice: SourceChoice) -> None:
        if choice.kind == RECEIVER:
            self.app.devices.check_free(choice.port)
        self.app.positions.choose(choice)
        self.refresh()

    def _use_android(self) -> None:
        self._choose(SourceChoice(ANDROID))
        platforms.current.ask_to_use_own_gps()

    def _ask_port(self) -> None:
        def save(typed: dict[str, str]) -> None:
            port = typed_port(typed)
            self.app.devices.check_free(port)
            self.app.positions.choose(replace(self.app.positions.choice, kind=RECEIVER, port=port))
            self.app.close_screen()

        self.app.show(FormScreen(self.app, "A GPS receiver", [PORT], {}, save))
