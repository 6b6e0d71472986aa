from datetime import date

from tests.support.records import add_season_on, day


def test_a_lift_with_a_mistyped_year_breaks_no_screen(tablet, drive):
    add_season_on(tablet.store, [date.min, date(26, 5, 3), *map(day, range(1, 9)), date.max])
    driver = drive(tablet)
    driver.tap("Long Lake")
    for far, fish in (("0001-01-01", 50), ("0026-05-03", 55), ("9999-12-31", 100)):
        driver.tap("date", far)
        assert f"{far[:4]}, NOT today" in driver.words()
        driver.tap("station 1", f"Open the lift of {fish} fish", "title", "lift", "back", "back")
    driver.tap("Records")
    assert "31 December 9999" in driver.words()
    driver.tap("Estimates")
    assert "A lift is dated 0001-01-01" in driver.words()
