"""Reading a receiver's sentences, and telling live ones from old ones."""

import pytest

from netlift_app.position.nmea import NoFix, Report, read_sentence
from netlift_app.position.receiver_clock import ReceiverClock
from tests.support.instrument_lines import CASES
from tests.support.receivers import gga, sentence


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.source)
def test_only_a_receivers_lines_with_a_fix_give_a_position(case):
    report = read_sentence(case.line)
    if case.source in ("NMEA GGA", "NMEA RMC"):
        assert report.position == pytest.approx((-84.5, 45.01))
        assert report.second_of_day == 14 * 3600 + 3 * 60 + 55
    else:
        assert not isinstance(report, Report)


def test_the_southern_and_eastern_hemispheres_from_an_old_receiver_after_noise():
    report = read_sentence("\ufffd$GP" + sentence("BDRMC,000001,A,3845.0000,S,17554.0000,E,0.4,84.4,040526,,"))
    assert report.position == pytest.approx((175.9, -38.75))


def test_a_change_to_any_one_character_is_refused():
    line = gga(100).strip()
    assert isinstance(read_sentence(line), Report)
    for place in range(len(line)):
        other = "7" if line[place] != "7" else "3"
        assert read_sentence(line[:place] + other + line[place + 1 :]) is None
        assert read_sentence(line[:place]) is None


@pytest.mark.parametrize(
    "line",
    [
        *(gga(100, quality=quality) for quality in (0, 6, 7, 8, "")),
        sentence("GPRMC,134501,V,4220.4,N,08406.6,W,0,0,040526,,"),
        sentence("GPRMC,134501,A,4220.4,N,08406.6,W,0,0,040526,,,E"),
    ],
)
def test_a_position_that_was_not_measured_is_no_fix(line):
    assert isinstance(read_sentence(line), NoFix)


@pytest.mark.parametrize(
    "line",
    [
        *(gga(100, north) for north in ("", "nan", "9100.0", "4260.0", "-4220.4")),
        sentence("GPGGA,,4220.4,N,08406.6,W,1"),
        sentence("GPGGA,134501,4220.4,W,08406.6,N,1"),
        sentence("GPGGA,134501"),
        sentence("PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30"),
    ],
)
def test_nonsense_with_a_good_checksum_is_ignored(line):
    assert read_sentence(line) is None


def live_clock():
    """It has had sentences of seconds 0 to 9, at uptimes 500 to 509."""
    clock = ReceiverClock()
    assert [clock.taken_at(second, 500 + second) for second in range(10)] == [None, None, *range(502, 510)]
    return clock


def test_a_repeated_sentence_is_never_believed_or_grows_old():
    stuck_from_the_start, stuck_later = ReceiverClock(), live_clock()
    assert {stuck_from_the_start.taken_at(9, arrived) for arrived in range(510, 900)} == {None}
    assert {stuck_later.taken_at(9, arrived) for arrived in range(510, 900)} == {509}


def test_sentences_that_were_held_back_keep_their_age():
    new, known = ReceiverClock(), live_clock()
    for second in range(10, 300):
        arrived = 800 + second / 8
        assert new.taken_at(second, arrived) is None
        assert known.taken_at(second, arrived) == pytest.approx(500 + second)


def test_midnight_changes_nothing():
    clock = ReceiverClock()
    taken = [clock.taken_at((86_395 + step) % 86_400, 500 + step) for step in range(10)]
    assert taken[2:] == list(range(502, 510))


def test_a_receiver_that_puts_its_clock_back_is_believed_again_after_a_minute():
    clock = live_clock()
    ages = [500 + step - clock.taken_at(step - 18, 500 + step) for step in range(20, 90)]
    assert ages == [18] * 60 + [0] * 10
