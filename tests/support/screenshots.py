"""Pictures of the simulated demo season, for the manual and for looking over. Run scripts/screenshots."""

import shutil
import sys
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path

from playwright.sync_api import sync_playwright

from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from netlift_server.demo.simulation import add_simulated_season
from tests.support.crowded import NAME, add_crowded_survey, every_screen
from tests.support.driver import SIZES, Driver
from tests.support.office import PASSWORD
from tests.support.processes import ROOT, ServerProcess


def for_the_manual(scratch, out):
    with closing(ServerProcess(scratch / "server")) as server, closing(Tablet(scratch / "North boat")) as tablet:
        with server.store() as store:
            survey = add_simulated_season(store, date.today())
        sync(server.pair(tablet))
        with closing(Driver(tablet)) as app:
            app.tap(survey.name, "station 6", "Warmouth", "unmarked", "unmarked", "Rock bass", "recapture", "mark P12")
            app.tap("Bluegill", "unmarked 6 to <7", "unmarked 7+", "recapture 7+", "mark P31", "unmarked under 6")
            app.screenshot(out / "tally.png")
            app.tap("back")
            app.screenshot(out / "day.png")
            app.tap("Estimates")
            app.screenshot(out / "estimates.png")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1280, "height": 880})
            page.goto(server.setup_link())
            for name, text in (("name", "Office"), ("password", PASSWORD), ("again", PASSWORD)):
                page.fill(f"[name={name}]", text)
            page.click("main button")
            page.goto(f"{server.url}/surveys/{survey.id}", wait_until="networkidle")
            page.screenshot(path=out / "office.png")


def of_every_screen(scratch, out):
    for size, pixels in SIZES.items():
        with closing(Tablet(scratch / size)) as tablet:
            add_crowded_survey(tablet.store)
            with closing(Driver(tablet, pixels)) as app:
                for number, screen in enumerate(every_screen(app, NAME)):
                    app.screenshot(out / f"{size}-{number:02}-{screen}.png")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "pictures"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        (of_every_screen if sys.argv[1:] else for_the_manual)(Path(temporary), folder)
