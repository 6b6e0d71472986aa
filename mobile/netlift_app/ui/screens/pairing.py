"""The form that pairs this tablet with a server."""

from functools import partial
from pathlib import Path

from netlift.errors import NetliftError
from netlift.forms.inputs import Input
from netlift.sync.pairing_link import EXAMPLE, address_and_code
from netlift_app.platforms.documents import Document
from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.files import choose_to_read
from netlift_app.ui.screens.forms import FormScreen
from netlift_app.ui.widgets.lists import Choices, Dialog, row_button

_INPUTS = [
    Input("link", "Pairing link", hint=f"From the office's Tablets page, such as {EXAMPLE}"),
    Input("name", "This tablet's name", hint="Such as North boat"),
    Input("authority", "Certificate authority file", hint="Only if your agency has its own, as a PEM file"),
]


class Pairing:
    def __init__(self, app: AppInterface) -> None:
        self._app = app
        self._is_pairing = False

    def ask_for_link(self) -> None:
        choose = row_button("Choose a certificate", lambda: self._choose_certificate(form), tone="link")
        form = FormScreen(
            self._app, "Pair with a server", _INPUTS, {}, self._check_address, verb="Pair", extras=[choose]
        )
        self._app.show(form)

    def _choose_certificate(self, form: FormScreen) -> None:
        def fetch(document: Document) -> None:
            self._app.in_background(
                "fetch certificate",
                partial(document.path_to_read, "certificate.pem"),
                lambda path: form.fill_in("authority", str(path)),
            )

        choose_to_read(self._app, "Choose a certificate", (".pem", ".crt", ".cer"), fetch)

    def _check_address(self, typed: dict[str, str]) -> None:
        from netlift_app.sync.link import plain_http_warning, server_address  # requests is slow to import

        url, code = address_and_code(typed["link"], self._app.tablet.server_url)
        typed = typed | {"url": url, "code": code}
        if warning := plain_http_warning(server_address(url)):
            Dialog(warning, [("Cancel", None), ("Pair anyway", partial(self._pair, typed, self._app.screen))])
        else:
            self._pair(typed, self._app.screen)

    def _pair(self, typed: dict[str, str], form: Screen) -> None:
        from netlift_app.sync.pairing import pair

        app = self._app
        authority = Path(typed["authority"].strip()) if typed["authority"].strip() else None

        def paired(_name: str) -> None:
            self._is_pairing = False
            if app.screen is form:
                app.close_screen()
            app.syncing.start()

        def failed(error: Exception) -> None:
            self._is_pairing = False
            form.refresh()
            if not isinstance(error, NetliftError | OSError):
                raise error
            choices: Choices = [("Try again", partial(self._pair, typed, form))]
            if app.screen is form:
                choices += [("Change what I typed", None), ("Leave", app.close_screen)]
            else:
                choices.append(("Leave", None))
            Dialog(str(error), choices)

        if not self._is_pairing:  # a code works once, so a second tap must not send it again
            self._is_pairing = True
            form.title.words = "Pairing…"
            app.over_network(
                "pair", partial(pair, app.tablet, typed["url"], typed["code"], typed["name"], authority), paired, failed
            )
