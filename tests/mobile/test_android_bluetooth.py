"""Bluetooth devices as serial ports, on a simulated Android tablet."""

import time

import pytest

from netlift.errors import NetliftError
from netlift_app import platforms, serial_lines
from tests.support.android.bluetooth import CONNECT
from tests.support.instrument_lines import HEX
from tests.support.protocols import open_protocol_lift
from tests.support.receivers import gga, wait_until
from tests.support.records import add_survey

ADDRESS = "00:11:22:AA:BB:CC"


@pytest.fixture
def reader(android, monkeypatch):
    monkeypatch.setattr(serial_lines, "RETRY_AFTER", 0.01)
    android.granted.add(CONNECT)
    return android.bluetooth.pair(ADDRESS, "Tag reader")


def test_it_says_what_stands_in_the_way(android):
    platform = platforms.current
    android.bluetooth.pair(ADDRESS, "Tag reader")
    android.bluetooth.pair("00:11:22:AA:BB:DD", None)
    android.bluetooth.is_on = False
    assert platform.serial_ports() == {} and "Allow Nearby devices" in platform.serial_advice()
    platform.ask_to_use_serial_ports()
    assert android.asked == [{CONNECT}]
    android.granted.add(CONNECT)
    assert platform.serial_ports() == {} and "turned off" in platform.serial_advice()
    android.bluetooth.is_on = True
    assert platform.serial_ports() == {ADDRESS: "Tag reader", "00:11:22:AA:BB:DD": ""}
    with pytest.raises(NetliftError, match="not paired"), platform.open_serial("00:00:00:00:00:01", 9600, 0.1):
        pass
    android.bluetooth = None
    assert platform.serial_ports() == {} and "no Bluetooth" in platform.serial_advice()


def test_before_android_12_there_is_no_question(android):
    android.version.SDK_INT = 30
    android.bluetooth.pair(ADDRESS, "Tag reader")
    platforms.current.ask_to_use_serial_ports()
    assert android.asked == [] and platforms.current.serial_ports() == {ADDRESS: "Tag reader"}


@pytest.mark.parametrize("read_throws", [True, False])
def test_what_came_before_a_link_was_lost_is_read_first(reader, read_throws):
    with platforms.current.open_serial(ADDRESS, 9600, 0.01) as port:
        assert (port.in_waiting, port.read(1)) == (0, b"")
        reader.send("\xff12")
        reader.switch_off(read_throws=read_throws)
        wait_until(lambda: port.in_waiting > 3)
        assert port.read(port.in_waiting) == b"\xff12"
        with pytest.raises(NetliftError, match="The link to Tag reader was lost"):
            port.read(1)


def test_a_device_that_is_switched_off_and_on_is_read_again(reader):
    heard = []
    lines = serial_lines.LineReader(ADDRESS, 9600, lambda line: heard.append(line.text))
    try:
        wait_until(lambda: not lines.trouble)
        reader.send("3DD.003BD5A1F2\r\n")
        reader.switch_off()
        wait_until(lambda: lines.trouble.startswith("Tag reader does not answer"))
        reader.is_on = True
        wait_until(lambda: not lines.trouble)
        reader.send("3DD.003BD5A1F3\r\n")
        wait_until(lambda: len(heard) == 2)
    finally:
        lines.stop()
    assert heard == ["3DD.003BD5A1F2", "3DD.003BD5A1F3"]
    wait_until(lambda: all(socket.is_closed for socket in reader.sockets))


def test_a_bluetooth_gps_receiver_gives_the_position(android, drive, tablet):
    receiver = android.bluetooth.pair(ADDRESS, "Deck GPS")
    add_survey(tablet.store)
    app = drive(tablet)
    app.tap("Long Lake", "Plan", "position", "Look for Bluetooth receivers")
    assert android.asked == [{CONNECT}] and "Deck GPS" not in app.words()
    android.granted.add(CONNECT)
    app.tap("Look for Bluetooth receivers", f"port {ADDRESS}")
    assert "baud" not in app.words()
    wait_until(lambda: receiver.link)
    start = time.monotonic()
    wait_until(app.app.positions.current, lambda: receiver.send(gga(time.monotonic() - start)))
    assert app.app.positions.current().position == pytest.approx((-84.11, 42.34))


def test_a_reader_is_added_on_the_devices_screen_and_its_tag_is_a_fish(android, drive, tablet):
    reader = android.bluetooth.pair(ADDRESS, "Tag reader")
    lift = open_protocol_lift(tablet, {"Rock bass": {}})
    app = drive(tablet)
    app.tap("back", "Plan", "devices", "add device")
    assert android.asked == [{CONNECT}] and "Allow Nearby devices" in app.dialog.words
    android.granted.add(CONNECT)
    app.tap("Cancel", "add device")
    assert "Type its port" not in app.words()
    app.tap("Tag reader", f"device {ADDRESS}")
    assert "baud" not in app.words()

    tablet.database.set_setting("open_lift", lift.id)
    app = drive(tablet)
    app.tap("Rock bass")
    wait_until(lambda: not app.app.devices.lost_in_words())
    reader.send(f"{HEX}\r\n")
    wait_until(lambda: "1 fish in this lift" in app.words(), app.frames)
    assert [each.tag for each in tablet.store.entries(lift.id)] == [HEX]
