"""Paired Bluetooth devices as serial ports. A port's name is the device's address."""

import queue
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from netlift.errors import NetliftError
from netlift_app.platforms.android.java import activity, failing_as, java_class

CONNECT = "android.permission.BLUETOOTH_CONNECT"
_ANDROID_12 = 31  # its API level. Before it, installing the app gives the permission
_SERIAL_PORT_PROFILE = "00001101-0000-1000-8000-00805F9B34FB"
_END = -1  # what a Java stream gives in place of a byte
_FAILED = "Android's Bluetooth service failed. Turn Bluetooth off and on again."
_NOT_ALLOWED = (
    "Netlift may not use Bluetooth. Allow Nearby devices when asked, or in Android's Settings under Apps. "
    "Then try again."
)


def _is_allowed() -> bool:
    return bool(
        java_class("android.os.Build$VERSION").SDK_INT < _ANDROID_12 or activity().checkCurrentPermission(CONNECT)
    )


def ask_permission() -> None:
    if not _is_allowed():
        activity().requestPermissions([CONNECT])


def _paired() -> dict[str, Any]:
    """Android's BluetoothDevice for each address. It raises whatever stands in the way."""
    with failing_as(_FAILED):
        manager = activity().getSystemService("bluetooth")
        adapter = None if manager is None else manager.getAdapter()
        if adapter is None:
            raise NetliftError("This tablet has no Bluetooth.")
        if not _is_allowed():
            raise NetliftError(_NOT_ALLOWED)
        if not adapter.isEnabled():
            raise NetliftError("Bluetooth is turned off. Turn it on in Android's Settings.")
        devices = adapter.getBondedDevices()
        if devices is None:
            raise NetliftError(_FAILED)
        return {device.getAddress(): device for device in devices.toArray()}


def paired_devices() -> dict[str, str]:
    """The name at each address. There are none while something stands in the way, and `advice` says what."""
    try:
        with failing_as(_FAILED):
            return {address: device.getName() or "" for address, device in sorted(_paired().items())}
    except NetliftError:
        return {}


def advice() -> str:
    try:
        _paired()
    except NetliftError as error:
        return str(error)
    return "A Bluetooth device is listed here once it is paired in Android's Settings."


@contextmanager
def open_link(address: str, timeout: float) -> Iterator["Link"]:
    """Connecting can take many seconds, so this is not for the thread that draws."""
    device = _paired().get(address)
    if device is None:
        raise NetliftError(f"{address} is not paired with this tablet. Pair it in Android's Settings.")
    with failing_as(_FAILED):
        name = device.getName() or address
        socket = device.createRfcommSocketToServiceRecord(java_class("java.util.UUID").fromString(_SERIAL_PORT_PROFILE))
    try:
        with failing_as(f"{name} does not answer. Switch it on, bring it near, and see that nothing else is using it."):
            socket.connect()
            stream = socket.getInputStream()
        yield Link(stream, name, timeout)
    finally:
        with suppress(NetliftError), failing_as(_FAILED):
            socket.close()  # which also ends the link's thread


class Link:
    """Reads as a pyserial port does.

    Android tells of a lost link only to a read that is waiting, and that has no timeout. So a thread does the waiting.
    """

    def __init__(self, stream: Any, name: str, timeout: float) -> None:
        self._timeout = timeout
        self._lost = f"The link to {name} was lost. It will be used again as soon as it is on and near."
        self._arrived = queue.SimpleQueue[int]()
        threading.Thread(target=self._listen, args=(stream,), name=f"bluetooth {name}", daemon=True).start()

    def _listen(self, stream: Any) -> None:
        try:
            with suppress(NetliftError), failing_as(self._lost):
                while (byte := stream.read()) != _END:
                    self._arrived.put(byte)
        finally:
            self._arrived.put(_END)

    @property
    def in_waiting(self) -> int:
        return self._arrived.qsize()

    def read(self, size: int = 1) -> bytes:
        """All that arrived before the link was lost is given first."""
        received = bytearray()
        with suppress(queue.Empty):
            while len(received) < size:
                byte = self._arrived.get(timeout=self._timeout)
                if byte == _END:
                    self._arrived.put(_END)  # for the next read too
                    if not received:
                        raise NetliftError(self._lost)
                    break
                received.append(byte)
        return bytes(received)
