"""Layouts that invite a silent misreading. `|` is a line break.

Most hold one survey: 100 marked; then 80 unmarked and 10 recaptures; then 60 and 20.
"""

import pytest

CHAPMAN = (90 * 100 + 80 * 180) / 31


def sheet(text):
    return text.replace("|", "\n")


def with_subtotals(label):
    days = "2026-05-04,1,60,0,|,2,40,0,|@|2026-05-05,1,80,10,|@|2026-05-06,1,30,10,|,2,30,10,|@|@"
    for counts in ("100,0", "80,10", "60,20", "240,30"):
        days = days.replace("@", label.format(counts), 1)
    return "date,net,unmarked,recaps,notes|" + days


READ = {
    **{
        f"subtotals {label}": with_subtotals(label)
        for label in (",,{},", ",All nets,{},", ",Tot.,{},", ",,{},daily total")
    },
    "stations with #": "station,date,unmarked,recaptures|#1,2026-05-04,100,0|#2,2026-05-05,80,10|#3A,2026-05-06,60,20",
    "meaning in brackets": "Day,Catch (unmarked),Marked (recaps),% Recaps|1,100,0,0|2,80,10,11|3,60,20,25",
    "a worksheet": "day,Caught (C),Recaptures (R),Marked at large (M),CM|"
    "1,100,0,0,0|2,90,10,100,9000|3,80,20,180,14400",
    "a title block": "Lake:,Island,Year:,2026,Crew:,AB,Gear:,fyke|"
    "Lake,Island,Species,Bluegill|day,U,recaps|1,100,0|2,80,10|3,60,20",
    "species once": "species,day,unmarked,recaps|bluegill,1,100,0|,2,80,10|,3,60,20|Notes|Entered by JM",
    "figures beneath": "date,unmarked,recaps|2026-05-04,100,0|2026-05-05,80,10|2026-05-06,60,20|"
    "Estimate,755|Lake area (acres),120",
    "runs": "Run,Net,catch,recaps|1,1,50,0|1,2,50,0|2,1,90,10|3,1,80,20",
    "month and short year": "Mo,Day,Year,U,recaps|5,1,26,60,20|4,29,26,100,0|4,30,26,80,10",
    "no mark applied": "day,unmarked,recaptures,mark_applied|1,100,0,LP|1,50,0,none|2,80,10,LP|3,60,20,LP",
    "no fish": "day,species,unmarked,recaps|1,bass,100,0|2,bass,80,10|3,bass,60,20|4,No fish caught,,",
}


@pytest.mark.parametrize("name", READ)
def test_it_is_read_rightly(netlift, name):
    assert netlift.only(sheet(READ[name]))["estimate"] == pytest.approx(CHAPMAN)


@pytest.mark.parametrize(
    ("text", "options", "estimate"),
    [
        (
            "day,U,recaps,Marks released|1,100,0,50|2,80,10,40|3,60,20,0",
            "--column|marked=Marks released",
            (90 * 50 + 80 * 90) / 31,
        ),
        (
            "day,U,recaps,Dead unmarked,Dead w clip|1,100,0,0,0|2,80,10,0,5|3,60,20,0,0",
            "--column|dead_marked=Dead w clip",
            (9000 + 80 * 175) / 31,
        ),
        ("Lift no,Visit,U,recaps|1,1,50,0|2,1,50,0|3,2,80,10|4,3,60,20", "--column|day=Visit", CHAPMAN),
        ("day,Unmarked,Marked|1,100,0|2,80,10|3,60,20", "--column|recaptures=Marked", CHAPMAN),
        ("date,run,catch|2026-05-04,1,100|2026-05-04,2,50|2026-05-04,3,25", "--column|day=run", 200),
        ("day,species,Status|1,bass,New|1,bass,New|2,bass,Recap|2,bass,New", "--column|recaptures=Status", 2),
        (
            "day,species,Number measured,recap|1,a,60,n|1,a,40,n|2,a,80,n|2,a,10,y",
            "--column|caught=Number measured",
            9000 / 11,
        ),
        ("day,size_group,net,U,recaps|1,4-6,1,10,0|,,2,90,0|2,4-6,1,5,5|,,2,75,5", "--fill-down|size_group", 9000 / 11),
        ("day,Fish,length,recap|1,1,5,n|1,2,6,n|2,3,5,y|2,4,6,n", "--ignore|Fish", 2),
    ],
    ids=range(9),
)
def test_it_is_asked_about(netlift, text, options, estimate):
    assert options.split("|")[0] in netlift.refusal(sheet(text))
    assert netlift.only(sheet(text), *options.split("|"))["estimate"] == pytest.approx(estimate)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_subtotals(",,{},").replace(",,80,10", ",,81,10"), "looks like a subtotal, but does not add up"),
        ("day,net,catch|1,1,60|,2,40|,,100|2,1,50|3,1,20", "row 4: its counts are the sums of those above"),
        ("date,catch|2026-05-04,100|*2026-05-05,80", "row 3: date"),
        ("day,Catch (kg)|1,10.5|2,8|3,6", "number of fish"),
        ("day,net,length,recap|1,1,5,n|,2,,|2,1,5,y", "row 3: it could be an unmarked fish or an empty net"),
    ],
    ids=range(5),
)
def test_it_is_refused(netlift, text, message):
    assert message in netlift.refusal(sheet(text))


def test_a_fishs_number_is_no_count_and_a_count_is_no_fish(netlift):
    options = ["--method", "heincke", "--from-age", "2"]
    assert (
        netlift.json(sheet("Fish #,age|1,2|2,2|3,2|4,2|5,3|6,3|7,4"), *options, command="survival")["survival"] == 3 / 7
    )
    by_sex = sheet("Age,Sex,N|2,M,100|2,F,80|3,M,50|3,F,40|4,M,25|4,F,5")
    assert "--column count=N" in netlift.refusal(by_sex, *options, command="survival")
    assert netlift.json(by_sex, *options, "--column", "count=N", command="survival")["survival"] == 0.4


def test_a_station_that_is_always_all_is_no_totals_row(netlift):
    assert netlift.only(sheet("day,net,catch|1,All,90|2,All,30|3,All,20|4,All,50"))["handled"] == 190


def test_lifts_a_year_apart_get_a_note(netlift):
    assert "365 days pass" in netlift.only(sheet("date,U,recaps|2025-05-04,100,0|2026-05-04,80,10"))["notes"][-1]
