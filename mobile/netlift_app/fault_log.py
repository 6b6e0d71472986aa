"""The file in a tablet's folder that keeps the details of Netlift's own faults."""

import logging
import traceback
from datetime import UTC, datetime
from pathlib import Path

LARGEST = 500_000  # bytes; a fuller file is set aside, in place of the one set aside before
QUIET_FOR = 600  # seconds


class FaultLog:
    def __init__(self, home: Path) -> None:
        self.path = home / "faults.log"
        self.latest: BaseException | None = None
        self._last_told: dict[str, float] = {}

    def write(self, error: BaseException) -> bool:
        """False if the file cannot be written, as on a full disk."""
        self.latest = error
        logging.getLogger(__name__).error("Unexpected fault", exc_info=error)
        entry = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC\n{''.join(traceback.format_exception(error))}\n"
        try:
            if self.path.exists() and self.path.stat().st_size > LARGEST:
                self.path.replace(self.path.with_suffix(".old.log"))
            with self.path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                file.write(entry)
        except OSError:
            return False
        return True

    def is_news(self, error: BaseException, now: float) -> bool:
        """False for a fault from the same lines as a recent one. A timer or a layout can fail at every frame."""
        source = type(error).__name__ + "".join(traceback.format_tb(error.__traceback__))
        if source in self._last_told and now - self._last_told[source] < QUIET_FOR:
            return False
        self._last_told[source] = now
        return True
