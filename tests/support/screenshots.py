"""Pictures of the simulated demo season, for the manual and for looking over. Run scripts/screenshots."""

import argparse
import math
import shutil
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path

from PIL import Image, ImageDraw

from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from netlift_server.demo.simulation import add_simulated_season
from tests.support.crowded import NAME, add_crowded_survey, every_screen
from tests.support.driver import SIZES, Driver
from tests.support.office import PASSWORD
from tests.support.processes import ROOT, ServerProcess

THEMES = ("day", "night")


def for_the_manual(scratch, out):
    from playwright.sync_api import sync_playwright  # slow to import, and only these pictures need it

    with closing(ServerProcess(scratch / "server")) as server, closing(Tablet(scratch / "North boat")) as tablet:
        with server.store() as store:
            survey = add_simulated_season(store, date.today())
        sync(server.pair(tablet))
        with closing(Driver(tablet)) as app:
            app.tap(survey.name, "station 6", "Warmouth", "unmarked", "unmarked", "Rock bass", "recapture", "mark P12")
            app.tap("Bluegill", "class 6", "class 7", "recapture", "class 7", "mark P31", "class 5")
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


def of_every_screen(scratch, out, size, themes, screens):
    """With `screens`, only those are drawn."""
    pictures = {theme: [] for theme in themes}
    with closing(Tablet(scratch / size)) as tablet:
        add_crowded_survey(tablet.store)
        with closing(Driver(tablet, SIZES[size])) as app:
            for number, screen in enumerate(every_screen(app, NAME)):
                if screens and screen not in screens:
                    continue
                for theme in themes:
                    if tablet.database.setting("night_theme", False) != (theme == "night"):
                        app.app.switch_theme()
                    pictures[theme].append(out / f"{size}-{theme}-{number:02}-{screen}.png")
                    app.screenshot(pictures[theme][-1])
                if len(pictures[themes[0]]) == len(screens):
                    break
    for theme in themes:
        if pictures[theme]:
            contact_sheet(pictures[theme], out / f"all-{size}-{theme}.png")


def contact_sheet(paths, out, sheet_width=2000):
    """Pictures of one size, side by side under their names."""
    pictures = [Image.open(path) for path in paths]
    for picture in pictures:
        picture.thumbnail((640, 740))
    width, height = pictures[0].width + 12, pictures[0].height + 28
    columns = min(sheet_width // width, len(pictures))
    sheet = Image.new("RGB", (columns * width, math.ceil(len(pictures) / columns) * height), "grey")
    for index, (path, picture) in enumerate(zip(paths, pictures, strict=True)):
        row, column = divmod(index, columns)
        sheet.paste(picture, (column * width + 6, row * height + 22))
        ImageDraw.Draw(sheet).text((column * width + 6, row * height + 6), path.stem, fill="white")
    sheet.save(out)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="draw every screen here, instead of the manual's pictures")
    parser.add_argument("--screen", nargs="+", default=[], help="only these, as named in crowded.py")
    parser.add_argument("--size", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--theme", nargs="+", choices=THEMES, default=THEMES)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if asked.folder is None:
            for_the_manual(Path(scratch), ROOT / "docs" / "pictures")
            return
        asked.folder.mkdir(parents=True, exist_ok=True)
        for size in asked.size:
            of_every_screen(Path(scratch), asked.folder, size, asked.theme, asked.screen)


if __name__ == "__main__":
    main()
