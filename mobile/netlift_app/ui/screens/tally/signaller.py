"""Playing a signal. A device with no speaker or no vibrator does without."""

import logging
from functools import cache
from pathlib import Path
from typing import Any

from netlift_app import platforms
from netlift_app.signals import SIGNALS, Signal
from netlift_app.tablet import Tablet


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
        platforms.current.vibrate(signal.vibration())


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
            with platforms.current.loading_sounds():
                sound = SoundLoader.load(str(path))
            if sound is None or not sound.length:  # there is no audio device
                return {}
            sounds[signal] = sound
    except Exception:  # each audio library fails in its own way, and none of them may stop a tally
        logging.getLogger(__name__).warning("Sound is not available", exc_info=True)
    return sounds
