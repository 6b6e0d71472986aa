import csv
import io

import pytest
from PIL import Image

from netlift.cli import build_parser
from netlift_server.demo.published import EXAMPLES
from tests.support.papers import ISLAND, PLUMMERS, POTHOLES


def test_the_json_shape(netlift):
    result = netlift.json(ISLAND)
    (pike,) = result["species"]
    assert (result["method"], result["level"], pike["handled"], pike["size_groups"]) == ("leslie", 0.95, 6104, [])
    assert pike["days"][0] == {"day": "1978-03-28", "estimate": None, "lower": None, "upper": None, "status": "none"}
    assert netlift.only("caught\n0\n0\n0\n")["species"] is None


def test_workmans_ten_bailey_estimates_and_their_totals(netlift):
    printed = {
        "largemouth bass": [2239, 1974, 265],
        "pumpkinseed": [52911, 28239, 16708, 7845, 119],
        "yellow perch": [29150, 6479, 18080, 4275, 316],
    }
    for species in netlift.json(POTHOLES, "--method", "petersen-bailey")["species"]:
        estimates = [part["estimate"] for part in (species, *species["size_groups"])]
        assert estimates == pytest.approx(printed.pop(species["species"]), abs=1)
    assert not printed


def test_labelled_size_groups_can_be_merged(netlift):
    species = netlift.json(POTHOLES, "--method", "petersen", "--size-groups", "4.6", "--where", "species=pumpkinseed")[
        "species"
    ]
    assert [group["estimate"] for group in species[0]["size_groups"]] == pytest.approx(
        [4172 * 4376 / 850, 2955 * 1895 / 702]
    )


def test_windows_of_days(netlift):
    assert round(netlift.only(ISLAND, "--from", "31-Mar")["estimate"], -1) == 6280
    assert round(netlift.only(ISLAND, "--to", "1978-04-02")["estimate"], -1) == 6330
    run = netlift.only(PLUMMERS, "--method", "petersen", "--recapture-from", "1970-07-02")
    assert run["estimate"] == pytest.approx(2611 * (369 + 303) / (137 + 97))


def test_one_species_without_an_estimate_does_not_stop_the_others(netlift):
    gar, sunfish = netlift.json(PLUMMERS.read_text() + "1970-06-18,gar,1,0,1\n")["species"]
    assert (gar["status"], sunfish["status"]) == ("none", "ok")


def test_the_table_the_csv_and_the_plot(netlift, tmp_path):
    assert netlift.run(PLUMMERS, "--method", "schnabel", "--checks", "--plot", tmp_path / "out.png") == 0
    assert "pumpkinseed: 7,587 (7,012 to 8,266). Status: warning." in netlift.out
    assert "! The days disagree more than chance allows" in netlift.out
    assert "pumpkinseed, closure:" in netlift.out
    assert len(Image.open(tmp_path / "out.png").getcolors(10**6)) > 50
    netlift.run(ISLAND, "--format", "csv")
    days = list(csv.DictReader(io.StringIO(netlift.out)))
    assert (days[0]["status"], days[0]["estimate"], round(float(days[-1]["estimate"]))) == ("none", "", 6286)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--level", "95"], "between 0 and 1"),
        (["--from", "1979-01-01"], "leaves no days"),
        (["--from", "3"], "must be a date"),
        (["--to", "soon"], "not a date"),
        (["--size-groups", "8,4"], "rising order"),
        (["--column", "weather=caught"], "the columns are"),
        (["--column", "caught=fish"], "the headers are"),
        (["--where", "species=carp"], "holds: northern pike"),
        (["--plot", "no/such/folder.png"], "no folder"),
    ],
)
def test_a_bad_option_names_its_cause(netlift, options, message):
    assert message in netlift.refusal(ISLAND, *options)


def test_a_missing_file(netlift, tmp_path):
    assert "nothing.csv" in netlift.refusal(tmp_path / "nothing.csv")


def test_survival(netlift, tmp_path):
    options = ["--method", "jackson", "--from-age", "3", "--plot", tmp_path / "curve.svg"]
    result = netlift.json(EXAMPLES / "sugarloaf-bluegill-ages-1962.csv", *options, command="survival")
    assert (result["method"], round(result["survival"], 2), round(result["z"], 1)) == ("jackson", 0.30, 1.2)
    assert "Z = 1.21" in (tmp_path / "curve.svg").read_text()
    by_fish = "Ages from scales\nspp;Age\n" + "bass;II\n" * 6 + "bass;3\n" * 3 + "bass;4\nbass;NA\n"
    assert netlift.json(by_fish, "--method", "heincke", command="survival")["survival"] == 0.4
    assert "--where" in netlift.refusal(by_fish + "pike;2\n", "--method", "heincke", command="survival")
    assert "--column count=" in netlift.refusal("age,N\n1,50\n2,20\n", "--method", "heincke", command="survival")


def test_the_help_offers_only_the_sheet_options_that_a_command_takes(capsys):
    def options_of(command):
        with pytest.raises(SystemExit):
            build_parser().parse_args([command, "--help"])
        return {"--where", "--by", "--across"} & set(capsys.readouterr().out.split())

    assert options_of("estimate") == {"--where", "--by", "--across"}
    assert options_of("survival") == {"--where"}


def test_subsets_foreign_marks_and_the_homing_correction(netlift):
    first_day = "day,station,unmarked,recaptures,mark,mark_applied\n1,1,100,0,,A\n1,2,300,0,,B\n"
    sheet = first_day + "2,1,20,10,A,A\n2,1,0,4,B,\n2,1,0,6,AD,\n2,2,50,0,,B\n"

    def estimate(*options):
        return netlift.only(sheet, "--method", "schnabel", "--foreign-mark", "ad", *options)["estimate"]

    assert estimate() == pytest.approx(90 * 400 / 14)
    assert estimate("--stations", "1") == 40 * 100 / 10
    assert estimate("--homing") == pytest.approx(84 * 400 / 8)  # 10 at home less 4 away are dropped
