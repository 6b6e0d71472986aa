"""Slips and habits of real sheets, which must not pass silently into a description. The fish are invented."""

import pytest

GROWING = "".join(
    f"{age},{length + step}\n"
    for age, length in enumerate((110, 160, 195, 222, 242, 257, 268), 1)
    for step in (-9, -5, -2, 2, 5, 9)
)
SCALES = """species,envelope,length (in),age,scale radius,A1,A2
Bluegill,1,4.1,2,80,31,66
Bluegill,2,4.0,2,78,29,64
Bluegill,3,4.3,2,85,35,70
"""


@pytest.fixture
def describe(netlift):
    return lambda sheet, *options: netlift.json(sheet, *options, command="describe")["species"][0]


def test_an_inch_group_runs_to_the_next_inch(describe):
    found = describe("species,inch group,number\nBluegill,3,10\nBluegill,4,20\nBluegill,6,20\n")
    assert found["mean_length"] == pytest.approx((10 * 3.5 + 20 * 4.5 + 20 * 6.5) / 50)
    assert found["psd"]["quality"]["value"] == pytest.approx(40)


@pytest.mark.parametrize(("batch", "is_odd"), [("8,400", True), ("8,50", False), ("1,400", False)])
def test_the_weight_of_a_whole_batch_is_doubted(describe, batch, is_odd):
    found = describe(f"species,length (mm),count,weight (g)\nBluegill,150,1,70\nBluegill,120,1,35\nBluegill,,{batch}\n")
    assert any("hard to believe: 400 g" in note for note in found["notes"]) == is_odd


def test_a_batch_with_nothing_to_judge_it_by_says_how_its_weight_was_taken(describe):
    found = describe("species,count,weight (g)\nBluegill,8,400\n")
    assert any("taken as that of each fish" in note for note in found["notes"])


@pytest.mark.parametrize("header", ["Alewife,TL", "Bluegill,FL"])
def test_an_odd_length_is_named_where_there_is_no_psd(describe, header):
    species, length = header.split(",")
    found = describe(f"species,{length} (mm)\n{species},150\n{species},1500\n")
    assert any("1500 mm is very long" in note for note in found["notes"])


@pytest.mark.parametrize(("slip", "words"), [("2,1600", "1600 mm at age 2"), ("7,110", "110 mm at age 7")])
def test_a_fish_far_from_the_others_of_its_age_weakens_the_curve(describe, slip, words):
    assert describe(f"age,length (mm)\n{GROWING}")["growth"]["status"] == "ok"
    found = describe(f"age,length (mm)\n{GROWING}{slip}\n")
    assert words in " ".join(found["growth_notes"])
    assert found["growth"] is None or found["growth"]["status"] == "weak"


def test_an_age_far_beyond_the_others_is_named(describe):
    found = describe(f"age,length (mm)\n{GROWING}99,260\n")
    for notes in (found["notes"], found["growth_notes"], found["year_classes"]["notes"]):
        assert "Age 99 is far beyond the next oldest, 7" in " ".join(notes)


@pytest.mark.parametrize("slip", ["4.1,2,800,31,66", "4.1,2,80,3,66", "41,2,80,31,66"])
def test_a_slipped_point_on_a_scale_is_named(describe, slip):
    assert describe(SCALES)["annuli"]["notes"] == ["The intercept is 0 in."]
    annuli = describe(f"{SCALES}Bluegill,4,{slip}\n")["annuli"]
    assert "Hard to believe, but counted: envelope 4" in annuli["notes"][0]
    assert annuli["weighted_means"][0]["fish"] == 4


def test_annuli_under_unknown_headers_say_how_to_head_them(describe):
    annuli = describe("length (in),age,scale radius,First,Second\n4.1,2,80,31,66\n")["annuli"]
    assert "annulus 1" in annuli["notes"][0]


def test_ages_with_a_plus_for_the_growth_since(describe):
    found = describe("age,length (mm)\nYOY,50\n2+,120\nIII+,150\n4,170\n")
    assert [each["age"] for each in found["ages"]] == [0, 2, 3, 4]


def test_a_plus_on_only_the_oldest_age_may_be_a_group_and_is_refused_with_a_way_on(netlift):
    sheet = "age,length (mm)\n2,120\n3,150\n4+,190\n"
    assert netlift.run(sheet, command="describe") != 0
    assert "write 4" in netlift.err
    assert "--values age:4+=blank" in netlift.err
    assert netlift.run(sheet, "--values", "age:4+=blank", command="describe") == 0


@pytest.mark.parametrize(("name", "quality"), [("Stizostedion vitreum", 50), ("Micropterus dolomieui", 100)])
def test_a_former_scientific_name_has_its_species_standards(describe, name, quality):
    assert describe(f"species,length (mm)\n{name},300\n{name},420\n")["psd"]["quality"]["value"] == quality


def test_a_name_that_has_changed_hands_is_explained(describe):
    found = describe("species,length (mm)\nMicropterus salmoides,300\n")
    assert "write Largemouth bass" in " ".join(found["notes"])


def test_groups_of_25_mm_are_25_wide(describe):
    found = describe(
        "species,length group (mm),number\nWalleye,300,10\nWalleye,325,10\nWalleye,350,10\nWalleye,400,10\n"
    )
    assert found["mean_length"] == pytest.approx((312.5 + 337.5 + 362.5 + 412.5) / 4)


def test_a_few_scattered_inch_groups_stay_an_inch_wide(describe):
    found = describe("species,inch group,number\nNorthern pike,18,1\nNorthern pike,21,1\nNorthern pike,24,1\n")
    assert found["mean_length"] == pytest.approx(21.5)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Effort (hours)", "hour"),
        ("Effort [km]", "kilometre"),
        ("Effort (net nights)", "net-night"),
        ("Effort", "net-night"),
    ],
)
def test_the_unit_in_the_header_of_effort(describe, netlift, header, unit):
    (rate,) = describe(f"date,{header},species,length (mm)\n2025-05-01,4,Walleye,400\n")["catch_per_effort"]
    assert (rate["all_sizes"], rate["effort_unit"]) == (0.25, unit)
    assert "called net-nights" not in netlift.err


def test_effort_in_a_unit_that_is_not_known_says_so(describe, netlift):
    describe("date,Effort (min),species,length (mm)\n2025-05-01,40,Walleye,400\n")
    assert '"Effort (min)" is used as it stands, but is called net-nights' in netlift.err


@pytest.mark.parametrize(
    ("dates", "noted"), [(("2019-05-01", "2025-05-01"), True), (("2024-12-30", "2025-01-02"), False)]
)
def test_fish_of_several_years_are_noted(describe, dates, noted):
    found = describe("date,length (mm)\n" + "".join(f"{date},150\n" for date in dates))
    assert any("taken together" in note for note in found["notes"]) == noted


def test_no_limit_of_psd_is_minus_zero(netlift):
    for fish in range(1, 30):
        netlift.run(f"species,length (mm),count\nBluegill,100,{fish}\n", command="describe")
        assert "-0" not in netlift.out
