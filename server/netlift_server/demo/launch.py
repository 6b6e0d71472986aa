"""`netlift-server demo`. The app is another program to the server, so it is driven through its command."""

import os
import subprocess
import sys
import threading
from contextlib import closing
from datetime import date
from pathlib import Path

from netlift.command import announce_new_database
from netlift.display import has_display
from netlift.errors import NetliftError
from netlift.store import Store
from netlift_server.access import tablets
from netlift_server.demo.published import add_published_surveys, add_sugarloaf_history
from netlift_server.demo.simulation import add_earlier_seasons, add_simulated_season
from netlift_server.folder import open_store
from netlift_server.senders import COMMAND, Sender, sent_by
from netlift_server.serving import Server

TABLET_NAME = "Demo boat"


def fill(store: Store) -> None:
    """Once only, and never into a database that holds anything else."""
    with store.database.writing():
        if store.database.setting("demo"):
            return
        if store.log.head().position:
            raise NetliftError(f"{store.database.path.parent} holds real surveys. Give the demo another --data folder.")
        add_published_surveys(store)
        add_sugarloaf_history(store)
        today = date.today()
        add_earlier_seasons(store, add_simulated_season(store, today), today)
        store.database.set_setting("demo", True)


def run_demo(folder: Path, port: int, *, with_app: bool) -> None:
    with closing(open_store(folder)) as store:
        if store.database.is_new:
            announce_new_database(store.database.path)
        fill(sent_by(store.signed_by("Demo"), Sender(COMMAND, name="demo")))
    server = Server(folder, "127.0.0.1", port)
    serving = threading.Thread(target=server.run, daemon=True)
    serving.start()
    server.announce()
    if with_app and has_display():
        _run_app(server, folder / "tablet")
    elif with_app:
        print("There is no display, so the app is not opened. The office pages are being served.")
    print("Press Ctrl+C to stop the server.", flush=True)
    while serving.is_alive():
        serving.join(0.5)  # with no time limit, Windows would not deliver Ctrl+C


def _run_app(server: Server, home: Path) -> None:
    database = server.store.database
    for earlier in tablets.all_tablets(database):
        if earlier.name == TABLET_NAME:
            tablets.revoke(database, earlier.id)
    app = [sys.executable, "-m", "netlift_app", "--home", os.fspath(home)]
    for command in (["pair", server.url, tablets.new_code(database, TABLET_NAME)], ["sync"]):
        if subprocess.run([*app, *command], stdout=subprocess.DEVNULL, check=False).returncode:
            raise NetliftError("The demo's tablet could not be paired and synced.")
    print(
        "Opening the app. Choose the simulated lake, tap Lift on one of its nets, and tally a few fish. "
        "That lake's outline is invented too.",
        flush=True,
    )
    if subprocess.run(app, check=False).returncode:
        print("The app could not run. On Debian it needs: apt-get install libgl1 libegl1 libgl1-mesa-dri libmtdev1")
