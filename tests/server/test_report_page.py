"""The biologist's remarks, as typed on the Report page."""

import io
import zipfile

import pytest

from netlift.errors import StorageError
from netlift.records import Remarks
from netlift.store import Store
from netlift_server import cli, moving
from netlift_server.access import accounts
from netlift_server.exports import export
from netlift_server.review import review_items
from tests.support.office import PASSWORD, Visitor
from tests.support.records import add_lift, add_survey, analyse, day


@pytest.fixture
def survey(office):
    survey = add_survey(office.store)
    add_lift(office.store, survey, 1, 20)
    return survey


def report_page(visitor, survey):
    return visitor.open(f"/surveys/{survey.id}/report")


def written(office, survey):
    return office.store.season(survey.id).remarks


def colleague(office, role="editor"):
    accounts.add_account(office.store.database, "Colleague", PASSWORD, role)
    return Visitor(office.app).sign_in("Colleague")


def test_a_closed_survey_takes_remarks_as_plain_text_with_nothing_to_review(office, survey):
    office.store.edit(survey, closed=True)
    report_page(office, survey).press("Save", remarks="<b>Cold</b> 湖\r\nspring\x0bnights ")
    assert written(office, survey).remarks == "<b>Cold</b> 湖\nspring\nnights"
    assert "<b>" not in office.html
    assert review_items(office.store, office.store.season(survey.id)) == []
    office.press("Save", remarks="")
    assert written(office, survey) is None


def test_the_last_signature_is_offered_until_it_is_taken_or_declined(office, survey):
    report_page(office, survey).press("Save", author="A. Author", agency="Lakes Office", remarks="Only here")
    office.store.add(Remarks(survey=add_survey(office.store, "Demo", simulated=True).id, agency="Example"))
    taken, declined = add_survey(office.store, "Taken"), add_survey(office.store, "Declined")
    report_page(office, taken).press("Save")
    remarks = written(office, taken)
    assert (remarks.author, remarks.agency, remarks.remarks) == ("A. Author", "Lakes Office", "")
    assert "A. Author" not in report_page(office, declined).press("Save", author="", agency="").html


def test_two_people_keep_each_others_fields_and_are_told_when_they_change_the_same_one(office, survey):
    other = report_page(colleague(office), survey)
    report_page(office, survey).press("Save", remarks="Mine")
    other.press("Save", recommendations="Net again")
    other.press("Save", remarks="Theirs", agency="Lakes Office")
    office.press("Save", remarks="Mine, longer")
    assert (office.status, written(office, survey).remarks) == (409, "Theirs")
    assert "Their remarks Theirs" in office.text
    office.press("Save")
    remarks = written(office, survey)
    assert (remarks.agency, remarks.remarks, remarks.recommendations) == ("Lakes Office", "Mine, longer", "Net again")
    assert "Theirs → Mine, longer" in office.follow("Earlier versions").text


def test_the_longest_texts_are_saved_and_a_longer_one_comes_back(office, survey):
    longest = "🐟" * 20_000
    report_page(office, survey).press("Save", remarks=longest, recommendations=longest + "!")
    assert "must be at most 20,000 characters" in office.text
    assert (office.status, written(office, survey)) == (400, None)
    assert longest + "!" in office.text
    office.press("Save", recommendations=longest)
    assert written(office, survey).remarks == written(office, survey).recommendations == longest
    assert office.press("Save", author="A. Author").status == 200  # the form now holds each text twice


def test_an_expired_form_and_a_full_disk_hand_the_text_back(office, survey, monkeypatch):
    report_page(office, survey).press("Save", remarks="An hour's work", csrf_token="old")
    assert "had expired" in office.text
    assert "An hour's work" in office.text

    def fail(*_):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(Store, "write", fail)
    report_page(office, survey).press("Save", remarks="An hour's work")
    assert (office.status, office.store.every(Remarks, survey.id)) == (507, [])
    assert "An hour's work" in office.text


def test_a_merge_keeps_both_texts_and_a_form_left_open_follows_it(office, survey):
    misnamed = add_survey(office.store, "Long L")
    report_page(office, survey).press("Save", agency="Lakes Office", remarks="First")
    report_page(office, misnamed).press("Save", remarks="Second")
    moving.merge_surveys(office.store, misnamed, survey)
    office.press("Save", recommendations="Typed meanwhile")
    remarks = written(office, survey)
    assert (remarks.agency, remarks.recommendations) == ("Lakes Office", "Typed meanwhile")
    assert sorted(remarks.remarks.split()) == ["First", "Second"]
    office.press("Save", remarks="One text")
    assert written(office, survey).remarks == "One text"


def test_remarks_stay_behind_when_lifts_move_and_change_no_data_file(office, survey):
    before = [export(office.store, analyse(office.store), form) for form in ("csv", "json")]
    report_page(office, survey).press("Save", remarks="Cold spring")
    assert [export(office.store, analyse(office.store), form) for form in ("csv", "json")] == before
    other = add_survey(office.store, "Round Lake")
    moving.move(office.store, survey, moving.records_of_days(office.store, survey.id, day(1), day(1)), other)
    assert (written(office, survey).remarks, written(office, other)) == ("Cold spring", None)


def words_in(word_file):
    with zipfile.ZipFile(word_file) as parts:
        return parts.read("word/document.xml").decode()


def test_a_reader_downloads_the_report_and_cannot_write_in_it(office, survey):
    report_page(office, survey).press("Save", remarks="Cold spring")
    reader = report_page(colleague(office, "read-only"), survey)
    assert "Cold spring" in reader.text
    assert "Cold spring" in words_in(io.BytesIO(reader.press("Download for Word").response.data))
    assert report_page(reader, survey).press("Download as PDF").response.data.startswith(b"%PDF")
    assert reader.client.post(f"/surveys/{survey.id}/report", data={"csrf_token": reader.csrf()}).status_code == 403


def test_the_command_adds_the_appendix_only_when_asked_and_only_to_a_report(office, survey, tmp_path, capsys):
    out = tmp_path / "report.docx"
    command = ["export", "--data", str(office.folder), "--survey", "Long Lake", "--out", str(out), "--format"]
    assert cli.main([*command, "xlsx", "--appendix"]) == 1
    assert "Only the report has an appendix" in capsys.readouterr().err
    assert not out.exists()
    assert cli.main([*command, "docx"]) == 0
    assert "Revision of the data" not in words_in(out)
    assert cli.main([*command, "docx", "--appendix"]) == 0
    assert "Revision of the data" in words_in(out)
