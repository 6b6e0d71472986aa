"""Playing a signal. A device with no speaker or no vibrator does without."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from netlift_app.signals import SIGNALS, Signal
from netlift_app.tablet import Tablet
from netlift_app.ui import ON_ANDROID

_DO_NOT_REPEAT = -1  # Android's
_STANDARD_ERROR = 2  # its file descriptor


class Signaller:
    def __init__(self, tablet: Tablet) -> None:
        self._database = tablet.database
        self.muted: bool = tablet.database.setting("muted", False)
        self._sounds = _load_sounds(tablet.home / "tones")

    def toggle_sound(self) -> None:
        self._database.set_setting("muted", not self.muted)
        self.muted = not self.muted

    def give(self, signal: Signal) -> None:
        if not self.muted and (sound := self._sounds.get(signal)):
            sound.stop()
            sound.play()
        if vibrator := _vibrator():
            vibrator.vibrate(signal.vibration(), _DO_NOT_REPEAT)


@cache
def _load_sounds(folder: Path) -> dict[Signal, Any]:
    """Kivy plays only files, so the tones are written out first."""
    sounds = {}
    try:
        from kivy.core.audio import SoundLoader  # importing it looks for audio libraries, which may be missing

        folder.mkdir(exist_ok=True)
        for signal in SIGNALS:
            path = folder / f"{signal.name}.wav"
            path.write_bytes(signal.as_wav())
            with _quiet_console():
                sound = SoundLoader.load(str(path))
            if sound is None or not sound.length:  # there is no audio device
                return {}
            sounds[signal] = sound
    except Exception:  # each audio library fails in its own way, and none of them may stop a tally
        logging.getLogger(__name__).warning("Sound is not available", exc_info=True)
    return sounds


@contextmanager
def _quiet_console() -> Iterator[None]:
    """With no audio device, Linux's sound library writes errors straight to standard error, bypassing Python."""
    if ON_ANDROID or sys.platform != "linux":
        yield
        return
    console = os.dup(_STANDARD_ERROR)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(console, _STANDARD_ERROR)
        os.close(console)


@cache
def _vibrator() -> Any:
    if not ON_ANDROID:
        return None
    try:
        from jnius import autoclass

        activity = autoclass("org.kivy.android.PythonActivity").mActivity
        vibrator = activity.getSystemService(autoclass("android.content.Context").VIBRATOR_SERVICE)
        return vibrator if vibrator.hasVibrator() else None
    except Exception:  # Java's exceptions have no class that can be named without jnius
        logging.getLogger(__name__).warning("Vibration is not available", exc_info=True)
        return None
