"""A simulated Android tablet, in place of the platform that the tests run on.

The signatures are those of Android's API level 36, and of python-for-android 2026.05's PythonActivity.
"""

import configparser
import re
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

from netlift_app import platforms
from netlift_app.platforms.android import Android
from tests.support.android import bridge
from tests.support.android.bluetooth import CONNECT, BluetoothAdapter, BluetoothManager, Uuid
from tests.support.android.bridge import JavaException, JavaObject, require, signature
from tests.support.android.content import Bundle, ContentResolver, DocumentsContract, File, Intent, Uri
from tests.support.android.location import FINE, LocationManager, Looper, SystemClock

SPEC = configparser.ConfigParser(interpolation=None)
SPEC.read(Path(__file__).parents[3] / "mobile" / "buildozer.spec")
_RESULT_OK, _RESULT_CANCELED = -1, 0


def _in_manifest(permission, api_level):
    found = re.search(rf"{permission}\b(?:;maxSdkVersion=(\d+))?", SPEC["app"]["android.permissions"])
    return bool(found) and api_level <= int(found[1] or api_level)


class Vibrator(JavaObject):
    def __init__(self):
        self.felt = []

    @signature("()Z")
    def hasVibrator(self):
        return True

    @signature("([JI)V")
    def vibrate(self, pattern, repeat):
        require(repeat == -1, "it would never stop")
        self.felt.append(pattern)


class PythonActivity(JavaObject):
    def __init__(self, device):
        self._device = device

    @signature("(Ljava/lang/String;)Z")
    def checkCurrentPermission(self, permission):
        return permission in self._device.granted

    @signature("([Ljava/lang/String;)V")
    def requestPermissions(self, permissions):
        require(all(_in_manifest(each, self._device.version.SDK_INT) for each in permissions), "not in the spec")
        self._device.asked.append(set(permissions))

    @signature("(Ljava/lang/String;)Ljava/lang/Object;")
    def getSystemService(self, name):
        device = self._device
        services = {"location": device.location, "vibrator": device.vibrator}
        return (services | {"bluetooth": BluetoothManager(device.bluetooth)}).get(name)

    @signature("()Ljava/io/File;")
    def getFilesDir(self):
        return File(self._device.folder / "files")

    @signature("()Ljava/io/File;")
    def getCacheDir(self):
        return File(self._device.folder / "cache")

    @signature("()Landroid/content/ContentResolver;")
    def getContentResolver(self):
        return self._device.resolver

    @signature("(Landroid/content/Intent;)V")
    def startActivity(self, intent):
        self._device.started.append(intent)

    @signature("(Landroid/content/Intent;I)V")
    def startActivityForResult(self, intent, request_code):
        require(intent.type and Intent.CATEGORY_OPENABLE in intent.categories, "the picker needs a type and category")
        if not self._device.has_picker:
            raise JavaException("No Activity found to handle Intent")
        self._device.started.append(intent)
        self._device.request_code = request_code


class Device:
    def __init__(self, folder, monkeypatch):
        self.folder, self.version = folder, SimpleNamespace(SDK_INT=34)
        self.granted, self.asked = {FINE}, []
        self.started, self.request_code, self.has_picker = [], None, True
        self.location, self.bluetooth = LocationManager(self.granted), BluetoothAdapter(self._allows_bluetooth)
        self.vibrator, self.resolver = Vibrator(), ContentResolver()
        self._result_listeners = []
        self.misuses = bridge.misuses
        self.misuses.clear()
        self._classes = {
            "android.content.Intent": Intent,
            "android.os.Build$VERSION": self.version,
            "android.os.Bundle": Bundle,
            "android.os.Looper": Looper(),
            "android.os.SystemClock": SystemClock(),
            "android.provider.DocumentsContract": DocumentsContract(),
            "java.util.UUID": Uuid(),
            "org.kivy.android.PythonActivity": SimpleNamespace(mActivity=PythonActivity(self)),
        }
        jnius = SimpleNamespace(
            autoclass=self._autoclass,
            JavaException=JavaException,
            PythonJavaClass=bridge.PythonJavaClass,
            java_method=bridge.java_method,
        )
        monkeypatch.setitem(sys.modules, "jnius", jnius)
        monkeypatch.setitem(sys.modules, "android.activity", SimpleNamespace(bind=self._bind))
        monkeypatch.setattr(platforms, "current", Android())

    def _autoclass(self, name):
        require(name in self._classes, f"there is no class {name}")
        return self._classes[name]

    def _bind(self, *, on_activity_result):
        self._result_listeners.append(on_activity_result)

    def _allows_bluetooth(self):
        api_level = self.version.SDK_INT
        return CONNECT in self.granted if api_level >= 31 else _in_manifest("android.permission.BLUETOOTH", api_level)

    def pick(self, path):
        """The crew chooses a file in the picker. A new one is made at once, empty."""
        if self.started[-1].action == Intent.ACTION_CREATE_DOCUMENT and not path.exists():
            path.touch()
        answer = Intent(None)
        answer.uri = Uri(path)
        self._answer(_RESULT_OK, answer)

    def cancel_picker(self):
        self._answer(_RESULT_CANCELED, None)

    def _answer(self, result_code, intent):
        for listener in self._result_listeners:
            thread = threading.Thread(target=listener, args=(self.request_code, result_code, intent))
            thread.start()
            thread.join()
