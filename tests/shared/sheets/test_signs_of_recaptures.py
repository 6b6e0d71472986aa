"""A marking survey whose recaptures are written only in a column of no known meaning must not pass for a removal."""

import pytest

# 20 marked; 8 of 20 recaptured; then 10 of 16.
DAYS = {1: range(20), 2: range(12, 32), 3: range(22, 38)}
CHAPMAN = (20 * 20 + 16 * 32) / (8 + 10 + 1)
DOUBT = "If those fish are recaptures"


def fish_sheet(header, cell_of):
    rows = []
    for day, numbers in DAYS.items():
        for number in numbers:
            is_recapture = any(number in DAYS[earlier] for earlier in range(1, day))
            rows.append(f"2026-06-1{day},{300 + number},{cell_of(number, is_recapture)}")
    return "\n".join([f"date,length,{header}", *rows]) + "\n"


@pytest.mark.parametrize(
    ("header", "new", "again"),
    [("Fin", "", "LV"), ("Comments", "", "recap"), ("Remarks", "", "had a punch"), ("X7", "first", "again")],
)
def test_a_code_that_starts_on_the_second_day_warns_and_leads_to_the_estimate(netlift, header, new, again):
    sheet = fish_sheet(header, lambda _, is_recapture: again if is_recapture else new)
    (warning,) = [text for text in netlift.only(sheet)["warnings"] if DOUBT in text]
    assert f"{header}:{again}=recapture" in warning
    assert netlift.only(sheet, "--values", f"{header}:{again}=recapture")["estimate"] == pytest.approx(CHAPMAN)
    assert DOUBT not in str(netlift.only(sheet, "--design", "removal"))


def test_notes_that_speak_of_recaptures_warn_however_they_are_worded(netlift):
    sheet = fish_sheet("Comments", lambda number, is_recapture: f"Recap of fish {number}" if is_recapture else "")
    assert any("18 rows" in text and DOUBT in text for text in netlift.only(sheet)["warnings"])


def test_a_code_that_is_there_from_the_first_day_is_no_sign(netlift):
    sheet = fish_sheet("Fin", lambda number, _: "torn" if number % 3 == 0 else "")
    assert DOUBT not in str(netlift.only(sheet))


def test_a_code_that_whole_days_share_is_no_sign(netlift):
    sheet = fish_sheet("Sky", lambda *_: "{}")
    lines = [line.format("sun" if line.startswith("2026-06-11") else "cloud") for line in sheet.splitlines()]
    assert DOUBT not in str(netlift.only("\n".join(lines)))
