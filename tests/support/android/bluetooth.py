"""android.bluetooth, with simulated instruments at the far end."""

import queue

from tests.support.android.bridge import Collection, JavaException, JavaObject, require, signature

CONNECT = "android.permission.BLUETOOTH_CONNECT"


class Uuid(JavaObject):
    java_types = ("java/util/UUID",)

    def __init__(self, text=""):
        self.text = text

    @signature("(Ljava/lang/String;)Ljava/util/UUID;")
    def fromString(self, text):
        return Uuid(text.lower())


class InputStream(JavaObject):
    def __init__(self):
        self.coming = queue.SimpleQueue()

    @signature("()I")
    def read(self):
        byte = self.coming.get()
        if isinstance(byte, Exception):
            raise byte
        return byte


class BluetoothSocket(JavaObject):
    def __init__(self, device):
        self._device, self.stream, self.is_closed = device, InputStream(), False

    @signature("()V")
    def connect(self):
        if not self._device.is_on or self._device.link:
            raise JavaException("read failed, socket might closed or timeout")
        self._device.link = self

    @signature("()Ljava/io/InputStream;")
    def getInputStream(self):
        return self.stream

    @signature("()V")
    def close(self):
        self.is_closed = True
        self.stream.coming.put(JavaException("socket closed"))
        if self._device.link is self:
            self._device.link = None


class BluetoothDevice(JavaObject):
    def __init__(self, address, name, check_permission):
        self._address, self._name, self._check_permission = address, name, check_permission
        self.is_on, self.link, self.sockets = True, None, []

    @signature("()Ljava/lang/String;")
    def getAddress(self):
        return self._address

    @signature("()Ljava/lang/String;")
    def getName(self):
        self._check_permission()
        return self._name

    @signature("(Ljava/util/UUID;)Landroid/bluetooth/BluetoothSocket;")
    def createRfcommSocketToServiceRecord(self, uuid):
        require(uuid.text == "00001101-0000-1000-8000-00805f9b34fb", "that is not the serial port profile")
        self.sockets.append(BluetoothSocket(self))
        return self.sockets[-1]

    def send(self, text):
        for byte in text.encode("latin-1"):
            self.link.stream.coming.put(byte)

    def switch_off(self, *, read_throws=True):
        """A read that is waiting throws, or on the newest Androids returns -1."""
        self.is_on = False
        self.link.stream.coming.put(JavaException("bt socket closed") if read_throws else -1)


class BluetoothAdapter(JavaObject):
    def __init__(self, is_allowed):
        self._is_allowed, self._paired, self.is_on = is_allowed, [], True

    def _check_permission(self):
        if not self._is_allowed():
            raise JavaException(f"Need {CONNECT} permission")

    @signature("()Z")
    def isEnabled(self):
        return self.is_on

    @signature("()Ljava/util/Set;")
    def getBondedDevices(self):
        self._check_permission()
        return Collection(*self._paired) if self.is_on else Collection()

    def pair(self, address, name):
        self._paired.append(BluetoothDevice(address, name, self._check_permission))
        return self._paired[-1]


class BluetoothManager(JavaObject):
    def __init__(self, adapter):
        self._adapter = adapter

    @signature("()Landroid/bluetooth/BluetoothAdapter;")
    def getAdapter(self):
        return self._adapter
