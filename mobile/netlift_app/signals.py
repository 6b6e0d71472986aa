"""The sound and the vibration that tell the recorder, without looking, what a tap did."""

import io
import wave
from dataclasses import dataclass

import numpy as np

_SAMPLES_A_SECOND = 22050
_FADE_MS = 5  # a tone that starts or stops at full strength clicks
GAP_MS = 45  # between the beats of one signal


@dataclass(frozen=True)
class Signal:
    """Each has its own rhythm, so that it can be told by feel as well as by ear."""

    name: str
    pitches: tuple[int, ...]  # in Hz, one for each beat. High ones carry over an outboard motor
    beat_ms: int

    def vibration(self) -> list[int]:
        """Milliseconds off and on in turn, as Android takes them."""
        pattern = [0, self.beat_ms]
        for _ in self.pitches[1:]:
            pattern += [GAP_MS, self.beat_ms]
        return pattern

    def as_wav(self) -> bytes:
        ms = np.arange(self.beat_ms * _SAMPLES_A_SECOND // 1000) * 1000 / _SAMPLES_A_SECOND
        loudness = 0.8 * np.minimum(np.minimum(ms, self.beat_ms - ms) / _FADE_MS, 1)
        gap = np.zeros(GAP_MS * _SAMPLES_A_SECOND // 1000)
        parts = []
        for pitch in self.pitches:
            parts += [loudness * np.sin(2 * np.pi * pitch * ms / 1000), gap]
        content = io.BytesIO()
        with wave.open(content, "wb") as file:
            file.setnchannels(1)
            file.setsampwidth(2)
            file.setframerate(_SAMPLES_A_SECOND)
            file.writeframes((np.concatenate(parts) * 32767).astype("<i2").tobytes())
        return content.getvalue()


FISH = Signal("fish", (1320,), 50)
RECAPTURE = Signal("recapture", (1320, 1980), 60)
TASK = Signal("task", (1320, 1660, 1980), 70)  # take a sample, or stop measuring
QUESTION = Signal("question", (620, 440), 220)
UNDONE = Signal("undone", (660,), 130)
SIGNALS = (FISH, RECAPTURE, TASK, QUESTION, UNDONE)
