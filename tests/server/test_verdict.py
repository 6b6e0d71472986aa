"""Every output carries the same warnings, among them that of a boat that has not been heard from."""

import csv
import io
import json
import random
import zipfile
from datetime import date
from unittest import mock

import openpyxl
import pytest
from pypdf import PdfReader

from netlift.estimators.methods import METHODS
from netlift.presentation.printing import estimates_text
from netlift.records import Species
from netlift.store.planning import add_to_plan
from netlift_app.current_estimates import species_estimates
from netlift_app.new_survey import NewSurvey
from netlift_app.sync import link
from netlift_app.sync.client import sync
from netlift_app.sync.pairing import pair
from netlift_server.access.tablets import all_tablets, new_code, revoke
from netlift_server.boats import analysis_of
from netlift_server.demo.simulation import add_simulated_season
from netlift_server.intake import take_in_handover
from tests.support.records import add_lift, add_survey, day, recaptures

SILENCE = "North has not been heard from since 2026-05-02"


class TwoBoats:
    """North nets on days 1 and 2, and syncs on day 2. South nets until day 4."""

    def __init__(self, office, north, south):
        self.office, self.north, self.south = office, north, south
        self.pair(north, "North")
        self.pair(south, "South")
        self.survey = add_survey(north.store, lake="Long Lake")
        add_lift(north.store, self.survey, 1, 100)
        add_lift(north.store, self.survey, 2, 90, recaptures(10))
        self.sync_on(north, 2)
        sync(south)
        add_lift(south.store, self.survey, 3, 81, recaptures(19), station="2")
        self.before_day_4 = self.warnings_on(south)
        add_lift(south.store, self.survey, 4, 73, recaptures(27), station="2")
        self.out_of_reach = self.warnings_on(south)
        sync(south)
        self.url = f"/surveys/{self.survey.id}"

    def pair(self, tablet, name):
        pair(tablet, "http://127.0.0.1", new_code(self.office.store.database, name))

    def sync_on(self, tablet, number):
        with mock.patch("netlift_server.access.tablets.timestamp", return_value=f"{day(number)}T18:00:00Z"):
            sync(tablet)

    def warnings_on(self, tablet):
        return species_estimates(tablet, self.survey.id, None).estimates[0].warnings

    def missing(self):
        """At the office, and on South once it has synced."""
        sync(self.south)
        missing = analysis_of(self.office.store, self.office.store.season(self.survey.id)).missing
        assert self.warnings_on(self.south) == missing
        assert species_estimates(self.south, self.survey.id, None).source.startswith("From the server")
        return missing

    def download(self, form):
        return self.office.open(f"{self.url}/download", format=form).response.data


@pytest.fixture
def boats(office, new_tablet):
    def carry(sender, path, data):
        headers = {"Authorization": f"Bearer {sender._token}", "Content-Encoding": "gzip"}
        response = office.app.test_client().post(path, data=data, headers=headers)
        return response.status_code, "", response.data

    with mock.patch.object(link.Link, "_exchange", carry):
        yield TwoBoats(office, new_tablet("north"), new_tablet("south"))


def test_every_output_shows_the_same_warning(boats, office):
    (warning,) = boats.missing()
    assert warning.startswith(SILENCE)
    assert boats.out_of_reach == (warning,)
    for page in (boats.url, f"{boats.url}/species?name=Bluegill"):
        assert office.open(page).text.count(warning) == 1
        assert "✓ OK" not in office.text
    assert warning in office.open("/lake", lake="Long Lake").text
    assert json.loads(boats.download("json"))["species"][0]["warnings"] == [warning]
    estimates = zipfile.ZipFile(io.BytesIO(boats.download("zip"))).read("estimates.csv").decode("utf-8-sig")
    assert [row[-1] for row in csv.reader(io.StringIO(estimates))] == ["warnings", warning]
    notes = openpyxl.load_workbook(io.BytesIO(boats.download("xlsx")))["Notes"]
    assert ("Bluegill", "warning", warning) in notes.iter_rows(values_only=True)
    report = " ".join(" ".join(p.extract_text() for p in PdfReader(io.BytesIO(boats.download("pdf"))).pages).split())
    assert report.count(warning) == 2  # in the list of warnings, and on the species' page
    assert report.count("probably makes the estimates too low") == 1
    printed = estimates_text(boats.south.analysis(boats.survey.id), "table")
    assert warning in printed
    assert "Status: ok" not in printed + report
    sent = office.sync(office.token()).json["estimates"][boats.survey.id]["methods"][0]["species"][0]
    assert sent["warnings"] == [warning]
    assert warning in sent["notes"]


def test_a_boat_with_only_the_latest_day_to_send_is_not_silent(boats):
    assert boats.before_day_4 == ()


def test_a_sync_with_nothing_to_send_clears_the_warning(boats):
    boats.sync_on(boats.north, 4)
    assert boats.missing() == ()


def test_a_tablet_never_warns_of_itself(boats, tmp_path):
    boats.south.hand_over(tmp_path / "swap")
    boats.north.take_over(tmp_path / "swap")
    assert boats.warnings_on(boats.north) == ()


def test_a_hand_over_clears_the_warning_where_it_is_taken(boats, office, tmp_path):
    boats.north.hand_over(tmp_path / "swap")
    boats.south.take_over(tmp_path / "swap")
    assert boats.warnings_on(boats.south) == ()
    take_in_handover(office.store, tmp_path / "swap")
    assert boats.missing() == ()


def test_a_finished_boat_is_not_waited_for_until_it_nets_again(boats, office):
    office.open(f"{boats.url}/review").press("It has finished")
    assert boats.missing() == ()
    add_lift(boats.north.store, boats.survey, 3, 8, recaptures(2))
    boats.sync_on(boats.north, 3)
    add_lift(boats.south.store, boats.survey, 5, 65, recaptures(35), station="2")
    assert "since 2026-05-03" in boats.missing()[0]


def test_a_revoked_tablet_is_not_waited_for(boats, office):
    revoke(office.store.database, all_tablets(office.store.database)[0].id)
    assert boats.missing() == ()


def test_a_tablet_paired_again_is_the_same_boat(boats):
    boats.pair(boats.north, "Skiff")
    boats.sync_on(boats.north, 2)
    (warning,) = boats.missing()
    assert warning.startswith("Skiff has not")
    boats.sync_on(boats.north, 4)
    assert boats.missing() == ()


def test_a_release_1_servers_figures_are_not_shown(boats):
    boats.south.database.execute("""UPDATE server_estimates SET body = replace(body, '"warnings"', '"other"')""")
    assert boats.south.server_estimates.current(boats.survey.id, "Bluegill") == {}


def test_the_simulated_lake_is_sound(store):
    analysis = analysis_of(store, store.season(add_simulated_season(store, date(2026, 6, 1)).id))
    assert analysis.method.name == "likelihood"
    assert [warning for _, result in analysis.estimates() for warning in result.warnings] == []


def test_the_headline_of_a_new_survey_fits_its_design(office, tablet):
    office.open("/surveys/new").press("Create survey", name="Marking")
    office.open("/surveys/new").press("Create survey", name="Removal", design="removal")
    marking = office.store.survey_named("Marking")
    assert (marking.method, office.store.survey_named("Removal").method) == ("likelihood", "")
    office.open(f"/records/{marking.id}").press("Save", design="removal")
    assert office.store.survey_named("Marking").method == ""
    assert "Schnabel" not in office.open(f"/records/{marking.id}").html.split('name="method"')[1].split("</select")[0]
    copy = NewSurvey(add_survey(tablet.store))
    assert copy.save(tablet.store, copy.texts).method == "likelihood"


def test_the_last_two_size_groups_can_be_merged_and_parted(office):
    survey = add_survey(office.store)
    add_to_plan(office.store, [Species(survey=survey.id, code="Bluegill", size_groups=(6,), length_unit="in")])
    small, large = ({"size_group": label, "length_unit": "in"} for label in ("under 6", "6+"))
    add_lift(office.store, survey, 1, {"count": 100, **small}, {"count": 10, **large})
    add_lift(office.store, survey, 2, {"count": 80, **small}, recaptures(20, **small), {"count": 10, **large})
    office.open(f"/surveys/{survey.id}/species", name="Bluegill")
    assert "6+ alone (not added)" in office.text
    office.follow("Try merging 6+").press("Report this choice")
    assert "Try merging" not in office.text
    assert "576 fish" in office.text  # 110 marks and 110 caught, over 20 + 1 recaptures
    office.press("Try it", sizes_pooled=None).press("Report this choice")
    assert "Try merging 6+" in office.text


def test_review_lists_each_doubtful_tag_and_groups_the_many(office):
    survey = add_survey(office.store)
    for number in (1, 2):
        bluegills = [{"tag": f"B{n}"} for n in range(30)]
        add_lift(office.store, survey, number, *bluegills, {"species": "Walleye", "tag": "W1"})
    office.open(f"/surveys/{survey.id}/review")
    assert "Walleye W1, on 2026-05-02, was entered as a new fish" in office.text
    assert "30 entries of Bluegill are alike. Each was entered as a new fish" in office.text
    assert office.html.count('topic">') == 2


def test_a_tagging_study_shows_unequal_beside_the_headline(office, tablet):
    for store in (office.store, tablet.store):
        survey, chance = add_survey(store), random.Random(1)
        for number in range(1, 7):
            add_lift(store, survey, number, *({"tag": f"T{n}"} for n in chance.sample(range(200), 50)))
    line = species_estimates(tablet, survey.id, None).unequal
    ((_, running),) = tablet.analysis(survey.id).using(METHODS["unequal"]).estimates()
    limits = f"{running.lower:,.0f} to {running.upper:,.0f}"
    assert line == f"Allowing for unequal catchability: {running.estimate:,.0f} ({limits})."
    assert line in estimates_text(tablet.analysis(survey.id), "table")
    assert line in office.open(f"/surveys/{survey.id}").text
    pdf = office.open(f"/surveys/{survey.id}/download", format="pdf").response.data
    report = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert line in report
    assert "Without tags" not in report


def test_a_weak_leslie_is_listed_but_not_charted(tablet):
    shown = species_estimates(tablet, add_simulated_season(tablet.store, date(2026, 6, 1)).id, "Bluegill")
    assert (shown.estimates[-1].method, shown.estimates[-1].status) == ("leslie", "weak")
    assert shown.beside is None
