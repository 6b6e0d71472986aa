"""The two themes, the typeface, and the bars that every screen shares."""

from datetime import UTC, datetime, timedelta

import pytest
from PIL import Image

from netlift_app.sync.client import sync
from tests.support.driver import BACK, FitLabel
from tests.support.records import add_lift, add_survey

# isort: split
from netlift_app.ui import theme


def luminance(colour):
    """Relative luminance, as WCAG 2 defines it."""
    red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in colour[:3])
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(one, other):
    darker, lighter = sorted([luminance(one), luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("palette", [theme.DAY, theme.NIGHT], ids=["day", "night"])
def test_all_text_has_a_contrast_of_at_least_6_to_1(palette):
    assert contrast([0, 0, 0], [1, 1, 1]) == pytest.approx(21)
    for name, tone in palette.tones.items():
        assert contrast(tone.text, tone.fill) >= 7, name
        assert contrast(tone.soft_text, tone.fill) >= 6, name
    for name, ink in palette.inks.items():
        assert contrast(ink, palette.page) >= 6, name
        assert contrast(ink, palette.tones["plain"].fill) >= 6, name
    assert contrast(palette.inks["blue"], palette.band) >= 3  # the chart's line


def bright_share(app, path):
    app.screenshot(path)
    counts = Image.open(path).convert("L").histogram()
    return sum(counts[128:]) / sum(counts)


def test_night_applies_at_once_to_screens_already_open_and_is_remembered(drive, tablet, tmp_path):
    add_survey(tablet.store)
    app, picture = drive(tablet), tmp_path / "screen.png"
    app.tap("Long Lake", "Estimates")
    assert bright_share(app, picture) > 0.7
    app.tap("theme")
    assert bright_share(app, picture) < 0.05
    app.key(BACK)
    assert bright_share(app, picture) < 0.05
    app = drive(tablet)
    assert bright_share(app, picture) < 0.05
    app.tap("theme")
    assert bright_share(app, picture) > 0.7


def test_a_symbol_leaves_the_letters_in_roboto_and_typed_markup_stays_text(drive, tablet):
    drive(tablet)

    def drawn_width(words):
        label = FitLabel(words=words, size=(900, 60), halign="center")
        label.texture_update()
        return label.texture_size[0]

    letters = "[b]Largemouth[/b] & bass"
    assert drawn_width(f"✓{letters}") == pytest.approx(drawn_width("✓") + drawn_width(letters), abs=2)


def test_the_four_places_are_one_tap_apart_and_back_leads_to_today(drive, tablet):
    add_survey(tablet.store)
    app = drive(tablet)
    app.tap("Long Lake")
    for place in ("Estimates", "Plan", "Records", "Today", "Plan"):
        app.tap(place)
        assert app.screen.place == place
    app.key(BACK)
    assert app.screen.place == "Today"
    app.key(BACK)
    assert app.app.is_first_screen(app.screen)


def test_the_title_bar_keeps_the_state_of_sync_up_to_date(drive, tablet, server):
    survey = add_survey(tablet.store)
    sync(server.pair(tablet))
    app = drive(tablet)
    assert app.find("sync").words == "All sent · just now"
    tablet.database.set_setting("last_sync", (datetime.now(UTC) - timedelta(seconds=150)).isoformat())
    app.wait(21)
    assert app.find("sync").words == "All sent · 2 min ago"
    add_lift(tablet.store, survey, 1, 5)
    app.wait(21)
    assert app.find("sync").words == f"Sync · {tablet.outbox.count()} unsent"
