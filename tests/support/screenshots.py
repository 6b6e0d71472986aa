"""Pictures of the simulated demo season, for the manual and for looking over. Run scripts/screenshots."""

import argparse
import math
import subprocess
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
from tests.support.processes import ROOT, ServerProcess, run

THEMES = ("day", "night")


def for_the_manual(scratch, out):
    with closing(ServerProcess(scratch / "server")) as server, closing(Tablet(scratch / "North boat")) as tablet:
        with server.store() as store:
            survey = add_simulated_season(store, date.today())
        draw_the_app(server.pair(tablet), survey, scratch)
        draw_the_report(server, survey, scratch)
        draw_the_office(server, survey, scratch)
    pictures = {path.stem: Image.open(path) for path in scratch.glob("*.png")}
    pictures["overview"] = overview(pictures["tally"], pictures.pop("estimates"), pictures.pop("report"))
    for name, picture in pictures.items():
        in_few_colours = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=100)
        in_few_colours.save(out / f"{name}.png", optimize=True)


def draw_the_app(tablet, survey, out):
    """Part of a lift, which ends with a tagged bass from the first day of the season back on the board."""
    sync(tablet)
    with closing(Driver(tablet)) as app:
        app.tap(survey.name, "station 6", "Warmouth", "unmarked", "unmarked", "Rock bass", "recapture", "mark P12")
        app.tap("Bluegill", "class 6", "class 7", "recapture", "class 7", "mark P31", "class 5")
        app.tap("Largemouth bass")
        measure_a_tagged_fish(app, tag="4450", length="134", weight="125")
        app.tap("unmarked")
        measure_a_tagged_fish(app, tag="4007", length="167", weight="254")
        app.screenshot(out / "tally.png")
        app.tap("unmarked", "finish", "Not measured", "Leave it fishing")
        app.screenshot(out / "day.png")
        app.tap("Estimates")
        app.screenshot(out / "estimates.png")


def measure_a_tagged_fish(app, tag, length, weight):
    app.type(f"{tag}\n")
    for field, digits in (("length", length), ("weight", weight)):
        app.tap(f"field {field}", *(f"key {digit}" for digit in digits))


def draw_the_report(server, survey, out):
    report = out / "report.pdf"
    run("netlift-server", "export", "--data", server.folder, "--survey", survey.name, "--format=pdf", "--out", report)
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", "150", report, out / "report"], check=True)


def draw_the_office(server, survey, out):
    from tests.support.browser import running_chromium  # slow to import, and only this picture needs it

    with running_chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 880})
        page.goto(server.setup_link())
        for name, text in (("name", "Office"), ("password", PASSWORD), ("again", PASSWORD)):
            page.fill(f"[name={name}]", text)
        page.click("main button")
        page.goto(f"{server.url}/surveys/{survey.id}", wait_until="networkidle")
        page.screenshot(path=out / "office.png")


def overview(tally, estimates, report, screen=(768, 480), gap=12):
    """The README's picture: two screens, one above the other, beside a page of the report."""
    width, height = screen
    page_height = 2 * height + gap
    page = report.resize((report.width * page_height // report.height, page_height), Image.Resampling.LANCZOS)
    picture = Image.new("RGB", (width + page.width + 3 * gap, page_height + 2 * gap), "slategrey")
    picture.paste(tally.resize(screen, Image.Resampling.LANCZOS), (gap, gap))
    picture.paste(estimates.resize(screen, Image.Resampling.LANCZOS), (gap, height + 2 * gap))
    picture.paste(page, (width + 2 * gap, gap))
    return picture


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
