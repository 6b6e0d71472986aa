"""Running the server under waitress."""

import logging
import sys
import threading
from pathlib import Path
from typing import Any

from waitress.server import create_server

from netlift.command import announce_new_database, warn
from netlift.errors import NetliftError
from netlift.sheets.table.faults import MAX_FILE_BYTES
from netlift.store import Store
from netlift_server.access import accounts
from netlift_server.access.spare_copy import write_spare_copy
from netlift_server.app import MAX_FORM_BYTES, create_app
from netlift_server.backups import Backups

THREADS = 8


def _host_in_url(host: str) -> str:
    if host == "0.0.0.0":  # listens on every address, but is not one that a browser can open
        return "127.0.0.1"
    is_ipv6 = ":" in host
    return f"[{host}]" if is_ipv6 else host


class Server:
    """Listens from the moment that it is made, and answers once `run` is called."""

    def __init__(
        self, folder: Path, host: str, port: int, *, behind_proxy: bool = False, backup_folder: Path | None = None
    ) -> None:
        logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # boats that sync together queue up
        if not 0 <= port <= 65535:
            raise NetliftError(f"--port must be from 0 to 65535 (it is {port}).")
        app = create_app(folder, behind_proxy=behind_proxy, backup_folder=backup_folder)
        self.store: Store = app.extensions["netlift"].store
        self._backups: Backups = app.extensions["netlift"].backups
        if self.store.database.is_new:
            announce_new_database(self.store.database.path)
        try:
            write_spare_copy(self.store.database)  # a folder from release 1 has none yet
        except (NetliftError, OSError) as error:
            warn(f"The spare copy of the accounts and tablets was not written. {error}")
        options: dict[str, Any] = {"threads": THREADS, "ident": "Netlift", "connection_limit": 400}
        if behind_proxy:
            options |= {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
        self._server: Any
        try:
            self._server = create_server(
                app, host=host, port=port, max_request_body_size=MAX_FILE_BYTES + MAX_FORM_BYTES, **options
            )
        except (OSError, ValueError) as error:
            raise NetliftError(
                f"Cannot listen on {host}, port {port}: {error}. Give another --host or --port."
            ) from None
        port = getattr(self._server, "effective_port", None) or self._server.effective_listen[0][1]
        self.url = f"http://{_host_in_url(host)}:{port}"

    def announce(self) -> None:
        print(f"Netlift is serving at {self.url}", flush=True)
        if token := accounts.new_setup_token(self.store.database):
            print(f"Create the first office account with this one-time link:\n  {self.url}/setup/{token}", flush=True)

    def run(self) -> None:
        sys.setswitchinterval(0.001)  # so that a thread working out estimates gives way sooner to a sync
        stopped = threading.Event()
        threading.Thread(target=self._backups.keep_taking, args=[stopped], daemon=True).start()
        try:
            self._server.run()
        finally:
            stopped.set()
