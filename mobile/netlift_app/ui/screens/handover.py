"""Writing a hand-over file for another boat, and taking one."""

from datetime import date
from functools import partial

from netlift.sync.handover import SUFFIX
from netlift.wording import counted
from netlift_app import platforms
from netlift_app.platforms.documents import Document
from netlift_app.ui.screens.base import AppInterface
from netlift_app.ui.screens.files import choose_to_read, choose_to_write
from netlift_app.ui.widgets.buttons import Action
from netlift_app.ui.widgets.lists import Dialog


def write_handover_file(app: AppInterface) -> None:
    def write(document: Document) -> int:
        with document.writing() as target:
            return app.tablet.hand_over(target)

    def start(document: Document) -> None:
        app.in_background("hand over", partial(write, document), partial(_tell_written, app, document))

    name = "".join(letter if letter.isalnum() else "-" for letter in app.tablet.store.author)
    choose_to_write(app, "Write a hand-over file", f"{name}-{date.today()}{SUFFIX}", start)


def _tell_written(app: AppInterface, document: Document, changes: int) -> None:
    words = f"Wrote {counted(changes, 'change')} to {document.name}."
    if picker := platforms.current.picker():
        _tell(app, words, ("Send it by another app", partial(picker.share, document)))
    else:
        _tell(app, words)


def take_handover_file(app: AppInterface) -> None:
    def take(document: Document) -> str:
        return app.tablet.take_over(document.path_to_read(f"taken{SUFFIX}")).in_words()

    def start(document: Document) -> None:
        app.in_background("take over", partial(take, document), partial(_tell, app))

    choose_to_read(app, "Take a hand-over file", [SUFFIX], start)


def _tell(app: AppInterface, words: str, *choices: tuple[str, Action]) -> None:
    app.screen.on_synced()
    Dialog(words, [*choices, ("OK", None)])
