"""The example is read here as R would read it, so that the tests do not need R."""

import csv
import io
import re
import zipfile

import pytest

from netlift_server.exports import export
from tests.support.records import add_lift, add_survey, analyse, day, recaptures


def unzipped(store, method=None):
    archive = zipfile.ZipFile(io.BytesIO(export(store, analyse(store, method=method), "zip")))
    daily = list(csv.DictReader(archive.read("daily.csv").decode("utf-8-sig").splitlines()))
    return archive.read("README.txt").decode(), daily


@pytest.mark.parametrize(
    ("name", "in_r", "in_csv"),
    [
        ("Walleye", "Walleye", "Walleye"),
        ('Doré "jaune" \\', r"Dor\U{e9} \"jaune\" \\", 'Doré "jaune" \\'),
        ("=WAE", "'=WAE", "'=WAE"),
    ],
)
def test_it_names_an_estimated_species_as_daily_csv_spells_it(store, name, in_r, in_csv):
    survey = add_survey(store)
    add_lift(store, survey, 1, 500, {"species": name, "count": 100})
    add_lift(store, survey, 2, {"species": name, "count": 40}, recaptures(10, species=name))
    readme, daily = unzipped(store)
    assert f'species == "{in_r}" &' in readme
    assert [row["caught"] for row in daily if row["species"] == in_csv] == ["100", "50"]
    assert re.findall(r'"(\w+)"', re.search("columns <- .*", readme)[0]) == list(daily[0])
    assert "chapman.mod = TRUE" in readme
    assert "Netlift's estimate is 455 " in readme  # 100 × 50 / 11


def test_a_removal_is_not_given_a_marking_method(store):
    survey = add_survey(store, design="removal")
    for number, count in enumerate((100, 60, 35, 20), 1):
        add_lift(store, survey, number, count)
    readme, _ = unzipped(store)
    assert 'method = "Leslie", Ricker.mod = TRUE' in readme
    assert "Fieller" in readme
    assert "mrClosed" not in readme
    assert 'removal(d$unmarked, method = "CarleStrub"' in unzipped(store, "carle-strub")[0]


def test_petersen_takes_the_recapture_run_and_a_method_that_fsa_lacks_is_said_to_differ(store):
    survey = add_survey(store, recapture_from=day(3))
    for number, catches in enumerate(([60], [40], [30, recaptures(10)]), 1):
        add_lift(store, survey, number, *catches)
    assert "d <- d[3:nrow(d), ]" in unzipped(store, "petersen")[0]
    assert "FSA does not have this method" in unzipped(store, "likelihood")[0]


def test_an_empty_survey_has_no_code_to_fail(store):
    add_survey(store)
    readme, _ = unzipped(store)
    assert "There is no example in R" in readme
    assert "<-" not in readme
