"""The app's benchmark works real screens, so a change to them can break it. Nothing here is judged by its time."""

from contextlib import closing

from benchmarks.speed_of_app import make_tablet, time_estimates, time_taps
from netlift_app.tablet import Tablet


def test_the_benchmarks_taps_record_their_fish_and_it_finds_its_way_back_to_the_lift(drive, tmp_path):
    with closing(Tablet(make_tablet(tmp_path / "boat", fish=1000))) as tablet:
        app = drive(tablet)
        lift, before = app.screen.recorder.lift, len(app.screen.recorder.entries)
        time_taps(app, count=2)
        time_estimates(app)
        assert app.screen.recorder.lift.id == lift.id
        # 100 taps with no frame, 2 with one, 2 tagged fish, and one before the estimates
        assert len(app.screen.recorder.entries) - before == 105
