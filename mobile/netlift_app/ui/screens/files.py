"""Choosing a file to read or a place to write one: with the system's picker, or with buttons that suit gloves."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import platformdirs
from kivy.uix.widget import Widget

from netlift.errors import StorageError
from netlift_app import platforms
from netlift_app.platforms.documents import Document, LocalFile
from netlift_app.ui.screens.base import AppInterface, PageScreen
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import TileGrid, heading, row_button
from netlift_app.ui.widgets.text import Paragraph

MOST_SHOWN = 200


def choose_to_read(app: AppInterface, title: str, suffixes: Sequence[str], chosen: Callable[[Document], None]) -> None:
    """`chosen` is called on the thread that draws, unless the crew cancels."""
    if picker := platforms.current.picker():
        picker.choose_to_read(lambda document: app.deliver(partial(chosen, document)))
    else:
        app.show(FileScreen(app, title, chosen, suffixes=suffixes))


def choose_to_write(app: AppInterface, title: str, name: str, chosen: Callable[[Document], None]) -> None:
    if picker := platforms.current.picker():
        picker.choose_to_write(name, lambda document: app.deliver(partial(chosen, document)))
    else:
        app.show(FileScreen(app, title, chosen, new_name=name))


def _unused_path(wanted: Path) -> Path:
    """Numbered if need be, since a file that is there may hold records that the new one lacks."""
    path, number = wanted, 1
    while os.path.lexists(path):
        number += 1
        path = wanted.with_stem(f"{wanted.stem}-{number}")
    return path


class FileScreen(PageScreen):
    """With `new_name`, a folder is chosen for a new file. Otherwise the files with one of `suffixes` are offered."""

    widest = 760

    def __init__(
        self,
        app: AppInterface,
        title: str,
        chosen: Callable[[Document], None],
        *,
        new_name: str = "",
        suffixes: Sequence[str] = (),
    ) -> None:
        super().__init__(app)
        self._title, self._chosen, self._new_name = title, chosen, new_name
        self._suffixes = suffixes
        usual = (app.tablet.database.setting("handover_folder"), platformdirs.user_downloads_dir())
        self._folder = next((Path(each) for each in usual if each and Path(each).is_dir()), app.tablet.home)

    def on_synced(self) -> None:
        """Does nothing, because redrawing would wipe a path that is being typed."""

    def on_resized(self) -> None:
        self.set_bar(self._title)

    def content(self) -> Sequence[Widget]:
        self.set_bar(self._title)
        self._field = TextField("folder", str(self._folder))
        self._field.fbind("on_text_validate", lambda _: self.app.attempt(self._go_to_typed))
        try:
            entries = sorted(each for each in self._folder.iterdir() if not each.name.startswith("."))
            folders, note = [each for each in entries if os.path.isdir(each)], ""  # noqa: PTH112
        except OSError as error:
            entries, folders, note = [], [], f"This folder cannot be read: {error.strerror}."
        files = [each for each in entries if each.suffix.lower() in self._suffixes]
        buttons = [row_button(each.name, partial(self._choose, each), tone="go") for each in files[:MOST_SHOWN]]
        if self._new_name:
            buttons = [
                row_button(
                    f"Write {_unused_path(self._folder / self._new_name).name} here",
                    lambda: self._choose(_unused_path(Path(self._field.text) / self._new_name)),
                    "write",
                    "go",
                )
            ]
        places = [row_button("↑ Up", partial(self._go, self._folder.parent), "up", "quiet")]
        places += [row_button(f"{each.name}/", partial(self._go, each)) for each in folders[:MOST_SHOWN]]
        none = "" if buttons else f"No {' or '.join(self._suffixes)} file is in this folder."
        return [
            Paragraph("Folder", 16, bold=True),
            self._field,
            *buttons,
            Paragraph(note or none, ink="amber"),
            heading("Go to another folder"),
            TileGrid(places, 165),
        ]

    def _go_to_typed(self) -> None:
        path = Path(self._field.text.strip())
        if path.is_file() and not self._new_name:
            self._choose(path)
        else:
            self._go(path)

    def _go(self, folder: Path) -> None:
        self._folder = folder
        self.refresh_from_top()

    def _choose(self, path: Path) -> None:
        self.app.close_screen()
        self._chosen(LocalFile(path))
        with suppress(StorageError):  # a full disk must not make a file on another disk look unsaved
            self.store.database.set_setting("handover_folder", str(path.parent))
