"""Planning the netting in a real browser."""

from playwright.sync_api import expect

from netlift.store.outlines import save_outline
from netlift_server.demo.invented_lake import invented_outline
from tests.support.records import add_survey


def test_from_an_outline_to_a_printed_schedule(desk):
    survey = desk.store.edit(add_survey(desk.store), lake="Long Lake")
    save_outline(desk.store, "Long Lake", invented_outline(70))
    page = desk.page
    desk.open(f"/surveys/{survey.id}/netting")
    expect(page.get_by_label("Distance from shore")).to_be_hidden()
    page.get_by_label("Choose sites").select_option("Evenly along the shore")
    expect(page.get_by_label("Distance from shore")).to_be_visible()
    page.get_by_label("Number of sites").fill("6")
    page.get_by_role("button", name="Preview the sites").click()
    expect(page.get_by_role("application", name="The chosen sites")).to_be_visible()
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    page.get_by_role("button", name="Save these stations").click()
    page.get_by_label("Nets", exact=True).fill("2")
    page.get_by_role("button", name="Preview the rotation").click()
    page.get_by_role("button", name="Save this rotation").click()
    expect(page.get_by_role("rowheader")).to_have_text(list("123456"))
    assert (desk.accessibility_findings(), desk.fits_a_phone()) == ([], True)
    page.emulate_media(media="print")
    expect(page.get_by_role("table")).to_have_count(2)  # the schedule and the positions
    expect(page.get_by_role("application", name="Stations")).to_be_visible()
    expect(page.get_by_role("heading", name="When to net")).to_be_hidden()
