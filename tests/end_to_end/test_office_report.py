"""The Report page in Chromium."""

import zipfile

from playwright.sync_api import expect

from tests.support.records import add_season_on, day


def test_a_download_holds_the_text_just_typed_and_leaving_unsaved_text_asks_first(desk):
    survey = add_season_on(desk.store, [day(1), day(2), day(3)])
    desk.open(f"/surveys/{survey.id}/report")
    remarks = desk.page.get_by_label("Remarks")
    questions = []
    desk.page.on("dialog", lambda dialog: (questions.append(dialog.type), dialog.dismiss()))

    remarks.click()
    desk.type("Ice left late.")
    desk.page.get_by_role("link", name="Downloads").click(no_wait_after=True)
    desk.page.get_by_label("Add the appendix").check()
    assert questions == ["beforeunload"]

    with desk.page.expect_download() as started:
        desk.page.get_by_role("button", name="Save and download for Word").click()
    assert started.value.suggested_filename == "Long Lake report with appendix.docx"
    with zipfile.ZipFile(started.value.path()) as file:
        assert "Ice left late." in file.read("word/document.xml").decode()
    assert desk.accessibility_findings() == []
    assert desk.fits_a_phone()

    remarks.fill("Ice left early.")  # the download must not have left the form out of date
    desk.page.get_by_role("button", name="Save", exact=True).click()
    expect(desk.page.get_by_text("Your download starts")).to_be_hidden()
    assert desk.store.season(survey.id).remarks.remarks == "Ice left early."
    assert questions == ["beforeunload"]
