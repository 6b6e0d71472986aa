import pytest

from tests.support.driver import SIZES
from tests.support.random_taps import RandomTaps, add_survey_to_tap


@pytest.mark.parametrize(
    ("seed", "preset", "size"),
    [(1, "", "landscape"), (2, "spring", "phone"), (3, "panfish", "portrait"), (4, "removal", "phone-sideways")],
)
def test_random_taps_never_crash_or_store_what_the_screen_did_not_show(drive, tablet, seed, preset, size):
    add_survey_to_tap(tablet.store, preset)
    taps = RandomTaps(drive(tablet, SIZES[size]), seed)
    taps.run(120)
    assert taps.entries_stored > 0 and len(taps.screens_seen) > 2
