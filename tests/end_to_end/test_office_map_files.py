"""Taking a map file in a real browser."""

from tests.support.map_files import SOUTH, WEST, box, geojson, point, polygon, ragged_shore
from tests.support.records import add_survey


def test_a_file_is_asked_about_previewed_and_saved(desk):
    survey = add_survey(desk.store, area=900)
    stations = [point(WEST + 0.004 * number, SOUTH - 0.003, station=number + 3) for number in range(-2, 6)]
    content = geojson(polygon(ragged_shore(400), box(size=0.003), name="Long Lake"), *stations)
    desk.open(f"/surveys/{survey.id}/plan")
    desk.page.get_by_text("Add the lake's outline or station positions").click()
    desk.page.get_by_label("File").set_input_files({"name": "lake.json", "mimeType": "text/plain", "buffer": content})
    for button, heading in (("Preview", "A question"), ("Go on", "Preview of"), ("Save", "Outline of Long Lake")):
        desk.page.get_by_role("button", name=button, exact=True).click()
        desk.page.get_by_role("heading", name=heading).wait_for()
        assert desk.accessibility_findings() == []
        assert desk.fits_a_phone()
    assert len(desk.store.plan(survey.id).stations) == 8
    assert desk.faults == []
