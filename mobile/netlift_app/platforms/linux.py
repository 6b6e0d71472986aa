"""Linux, and any other desktop that is not Windows."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netlift_app.platforms.interface import Platform

_STANDARD_ERROR = 2  # its file descriptor


class Linux(Platform):
    @contextmanager
    def loading_sounds(self) -> Iterator[None]:
        """With no audio device, the sound library writes errors straight to standard error, bypassing Python."""
        console = os.dup(_STANDARD_ERROR)
        try:
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), _STANDARD_ERROR)
            yield
        finally:
            os.dup2(console, _STANDARD_ERROR)
            os.close(console)
