"""Files that the crew chooses. On a desktop they have paths, and on Android only the system can open them."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO, Protocol


class Document(Protocol):
    """Reading and writing may be slow, so they are not for the thread that draws."""

    name: str  # for a message

    def path_to_read(self, name_of_copy: str) -> Path:
        """Its own path, or that of a copy, which lasts until the next copy of that name."""

    def writing(self) -> AbstractContextManager[Path | BinaryIO]:
        """Where to write it. Unless this ends with no error, it was not written."""


class Picker(Protocol):
    """The system's own screens for files. `chosen` may be called on any thread, and is not if the crew cancels."""

    def choose_to_read(self, chosen: Callable[[Document], None]) -> None: ...

    def choose_to_write(self, name: str, chosen: Callable[[Document], None]) -> None: ...

    def share(self, document: Document) -> None:
        """Offer a document that it chose to other apps, such as e-mail. They do not say whether they sent it."""


class LocalFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.name = str(path)

    def path_to_read(self, name_of_copy: str) -> Path:
        return self._path

    def writing(self) -> AbstractContextManager[Path]:
        return nullcontext(self._path)
