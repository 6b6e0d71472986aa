"""Taking outlines and stations from map files, and writing them out again."""

import io
import json
import re

import pytest
from shapely import Polygon

from netlift.analysis.fishery.crop import standing_crop_of
from netlift.records import Station, Survey
from netlift.records.outline import MOST_POINTS
from netlift.store.outlines import outline_of
from netlift.store.planning import add_to_plan, correct
from netlift_server import cli
from tests.support.map_files import (
    ISLAND,
    SHORE,
    SOUTH,
    WATER,
    WEST,
    box,
    geojson,
    hectares,
    kml,
    point,
    polygon,
    ragged_shore,
    shapefile_parts,
    zipped,
)
from tests.support.records import add_lift, add_survey, analyse, recaptures

UTM_16N = (
    'PROJCS["NAD_1983_UTM_Zone_16N",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",'
    'SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],'
    'PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],'
    'PARAMETER["Central_Meridian",-87.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],'
    'UNIT["Meter",1.0]]'
)
# A square kilometre with an island of 4 ha, on the zone's central meridian, where the scale is 0.9996.
IN_UTM = shapefile_parts(box(500_000, 4_700_000, 1000), box(500_400, 4_700_400, 200))
UTM_WATER = 96 / 0.9996**2
LAKE = geojson(polygon(SHORE, ISLAND))


@pytest.fixture
def survey(office):
    return add_survey(office.store, lake="Long Lake", units="metric")


def upload(office, survey, content, name="lake.geojson"):
    return office.open(f"/surveys/{survey.id}/map-files").press("Preview", file=(io.BytesIO(content), name))


def saved_outline(office, survey):
    assert "Saved: the outline" in office.press("Save").text
    return outline_of(office.store, office.store.get(Survey, survey.id))


def positions(office, survey):
    return {each.code: (each.longitude, each.latitude) for each in office.store.plan(survey.id).stations}


def swapped(ring):
    return [[north, east] for east, north in ring]


def test_each_format_gives_the_area_without_the_island(office):
    files = [
        ("lake.json", b"\xef\xbb\xbf" + LAKE, WATER),
        ("lake.kml", kml(SHORE, ISLAND), WATER),
        ("lake.kmz", zipped({"doc.kml": kml(SHORE[::-1], ISLAND)}), WATER),
        ("lake.zip", zipped(IN_UTM | {"gis/lake.PRJ": UTM_16N, "__MACOSX/gis/._lake.shp": "x"}), UTM_WATER),
    ]
    for name, content, area in files:
        survey = add_survey(office.store, name, lake=name)
        assert "not counting 1 island" in upload(office, survey, content, name).text
        assert outline_of(office.store, survey) is None
        assert saved_outline(office, survey).hectares == pytest.approx(area, rel=0.0001)


def test_a_long_shore_is_measured_whole_and_then_simplified(office, survey):
    shore = ragged_shore(15_000)
    rocks = [box(WEST + 0.0002 * (n % 25), SOUTH + 0.0002 * (n // 25), 0.00015) for n in range(520)]
    page = upload(office, survey, geojson(polygon(shore, *rocks))).text
    assert "Simplified from 17,080 points" in page and "Too small to draw: 21 " in page
    outline = saved_outline(office, survey)
    assert outline.hectares == pytest.approx(hectares(shore) - sum(map(hectares, rocks)), rel=0.0001)
    (rings,) = outline.basins
    assert MOST_POINTS / 2 < sum(map(len, rings)) <= MOST_POINTS
    assert len(rings) == 500 and Polygon(rings[0], rings[1:]).is_valid


def test_a_missing_or_unreadable_projection_is_asked_for(office, survey):
    assert "cannot be read" in upload(office, survey, zipped(IN_UTM | {"gis/lake.prj": "UTM?"}), "a.zip").text
    assert "has no .prj" in upload(office, survey, zipped(IN_UTM), "a.zip").text
    for wrong in ("UTM", "4326", "99999"):
        assert "is not the code of a projection that fits" in office.press("Go on", projection=wrong).text
    office.press("Go on", projection="epsg:26916")
    outline = saved_outline(office, survey)
    assert outline.hectares == pytest.approx(UTM_WATER, rel=0.0001)
    assert min(position.longitude for position in outline.basins[0][0]) == pytest.approx(-87, abs=0.0001)
    assert "not degrees" in upload(office, survey, b"site,Easting,Northing\n1,500100,4700100", "a.csv").text


def test_swapped_coordinates_are_noticed(office):
    cases = [
        ("UTC", box(-120, 45), "beyond 90°"),
        ("UTC", SHORE, "Antarctic"),
        ("Europe/Helsinki", box(25, 62), "time zone, Europe/Helsinki"),
    ]
    for zone, shore, evidence in cases:
        survey = add_survey(office.store, evidence, lake=evidence, timezone=zone)
        assert "Nothing is saved yet" in upload(office, survey, geojson(polygon(shore))).text
        page = upload(office, survey, geojson(polygon(swapped(shore)))).text
        assert "look swapped" in page and evidence in page
        office.press("Go on")
        assert saved_outline(office, survey).hectares == pytest.approx(hectares(shore), rel=0.0001)
    assert "from the lake's present outline" in upload(office, survey, b"name,lat,lon\n1,25.005,62.005", "a.csv").text
    office.choose("Coordinates", "As written").press("Go on")
    assert "Check that it is the right lake" in office.text


def test_a_missing_minus_sign_is_noticed_against_the_stations(office, survey):
    add_to_plan(office.store, [Station(survey=survey.id, code="1", latitude=42.3, longitude=-84.1)])
    assert "wrong sign" in upload(office, survey, b"station,lat,long\n2,42.31,84.11", "a.csv").text
    office.press("Go on").press("Save")
    assert positions(office, survey)["2"] == (-84.11, 42.31)


def test_a_broken_ring_is_located_and_can_be_mended(office, survey):
    assert "gap of 1,112 m at 42.31000° N, 84.10000° W" in upload(office, survey, geojson(polygon(SHORE[:-1]))).text
    bow_tie = [SHORE[index] for index in (0, 2, 1, 3, 0)]
    assert "crosses itself or an island at 42.30500° N" in upload(office, survey, geojson(polygon(bow_tie))).text
    assert "Mended" in office.press("Go on").text
    assert saved_outline(office, survey).hectares == pytest.approx(hectares(SHORE) / 2, rel=0.0001)


def test_a_file_of_several_lakes_asks_which_and_a_survey_with_no_lake_asks_for_one(office, survey):
    lakes = geojson(polygon(box(-84.2, size=0.02), NAME="Bass Lake"), polygon(SHORE, NAME="LONG LAKE"))
    assert "Which is Long Lake?" in upload(office, survey, lakes).text
    office.press("Go on")
    assert saved_outline(office, survey).hectares == pytest.approx(hectares(SHORE), rel=0.0001)

    other = add_survey(office.store, "Spring")
    upload(office, other, geojson(polygon(SHORE), polygon(ISLAND))).choose("Lake", "Shape 1").press("Go on")
    assert "names no lake" in office.text
    assert "Counted as water: 1 other shape" in office.press("Go on", lake="Round Lake").text
    office.follow("Start again").choose("Lake", "All of them").press("Go on").press("Go on", lake="Round Lake")
    assert "taken as an island" in office.text
    assert saved_outline(office, other).hectares == pytest.approx(WATER, rel=0.0001)


def test_a_file_of_no_use_is_refused_with_its_cause(office, survey):
    files = [
        ("big.zip", zipped({"doc.kml": b" " * 21 * 1024**2}), "unpacks to more than 20 MB"),
        ("big.kml", b" " * 21 * 1024**2, "larger than 20 MB"),
        ("cut.zip", zipped(IN_UTM)[:200], "damaged or has a password"),
        ("cut.zip", zipped(IN_UTM | {"gis/lake.shp": IN_UTM["gis/lake.shp"][:150]}), "Export it again"),
        ("lake.shp", IN_UTM["gis/lake.shp"], "one part of a shapefile"),
        ("cut.geojson", LAKE[:90], "cut short"),
        ("nan.geojson", geojson(point(float("nan"), 1)), "not a number"),
        ("a.kml", b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "XML entities"),
        ("a.gpx", b"<gpx><trk/></gpx>", "no polygon and no point"),
        ("a.csv", b"date,count\n1,2", "needs the headers station, latitude and longitude"),
        ("flat.geojson", geojson(polygon(SHORE[:2])), "encloses no water"),
        ("bare.geojson", geojson(polygon([])), "no polygon and no point"),
    ]
    before = office.store.log.head()
    for name, content, words in files:
        assert words in upload(office, survey, content, name).text, name
    assert office.store.log.head() == before


def test_the_preview_says_what_happens_to_each_station(office, survey):
    upload(office, survey, LAKE).press("Save")
    at = {"survey": survey.id, "latitude": 42.301, "longitude": -84.099}
    add_to_plan(office.store, [Station(code="1", area="North", **at), Station(code="2", **at)])
    correct(office.store, office.store.add(Station(survey=survey.id, code="Old")), code="Dam")
    table = (
        "Site;Latitude (DD);Longitude\n1;42,302;-84,099\n2;42,301;-84,099\nold;N42 18.3;84°05'24\"W\n"
        "07;42,32;-84,095\n8;;\n9;423,1;-84,1\n10;42,301;-84,095\n10;42,302;-84,095\n"
    )
    page = upload(office, survey, table.encode(), "stations.csv").text
    for words in (
        "1 Moved 111 m",
        "2 Unchanged",
        "Dam Given a position",
        "07 Added △ 1,112 m from the water",
        "Row 6: it has no position",
        "9: Its latitude or longitude is out of range",
        "10: The file has it in more than one place",
    ):
        assert words in page
    office.store.edit(office.store.plan(survey.id).find_station("2"), latitude=42.303)
    assert "in the meantime" in office.press("Save").text and "2 Moved 222 m" in office.text
    office.press("Save")
    expected = {"1": (-84.099, 42.302), "2": (-84.099, 42.301), "07": (-84.095, 42.32), "Dam": (-84.09, 42.305)}
    assert positions(office, survey) == expected
    assert office.store.plan(survey.id).find_station("1").area == "North"


def test_density_uses_the_outline_unless_an_area_was_typed(office, survey):
    add_lift(office.store, survey, 1, 100)
    add_lift(office.store, survey, 2, 50, recaptures(20))

    def area_behind_density():
        analysis = analyse(office.store)
        crop = standing_crop_of(analysis, analysis.season.species[0])[0].crop
        return crop.number_per_area and crop.number.value / crop.number_per_area.value

    assert area_behind_density() is None
    upload(office, survey, LAKE).press("Save")
    assert area_behind_density() == pytest.approx(WATER, rel=0.0001)
    later = add_survey(office.store, "Next year", lake="long lake")
    assert office.store.season(later.id).outline_hectares == pytest.approx(WATER, rel=0.0001)
    office.press("Remove the outline")
    assert area_behind_density() is None

    office.store.edit(survey, area=70, area_unit="ha")
    assert "70 ha, is not the outline's" in upload(office, survey, LAKE).text
    office.press("Save")
    assert area_behind_density() == pytest.approx(70)
    assert f"70 ha as typed, though the outline gives {WATER:.1f} ha" in office.follow("Plan").text
    upload(office, survey, geojson(polygon(SHORE))).choose("The survey's area", "Use").press("Save")
    assert area_behind_density() == pytest.approx(hectares(SHORE), rel=0.0001)
    assert "replaced" in office.text and "removed" in office.text


def test_exports_read_back_the_same(office, survey, tmp_path, capsys):
    def export(form):
        out = tmp_path / f"map.{form}"
        where = ["--data", str(office.folder), "--survey", survey.name, "--out", str(out)]
        return out.read_bytes() if cli.main(["export", "--format", form, *where]) == 0 else None

    assert export("gpx") is None and "has no outline" in capsys.readouterr().err
    assert "GeoJSON" not in office.open(f"/surveys/{survey.id}/downloads").text
    stations = [point(-84.099, 42.301, station=7.0), point(-84.092, 42.308, station="Île <&>")]
    upload(office, survey, geojson(polygon(SHORE[::-1], ISLAND), *stations))
    outline = saved_outline(office, survey)
    office.store.edit(survey, release_latitude=42.302, release_longitude=-84.095)
    assert office.follow("Downloads").press("For a GIS (GeoJSON)").response.data == export("geojson")
    shore, island = json.loads(export("geojson"))["features"][-1]["geometry"]["coordinates"][0]
    assert Polygon(shore).exterior.is_ccw and not Polygon(island).exterior.is_ccw and shore[0] == shore[-1]
    assert export("gpx").count(b"<trkseg>") == 2
    assert "would change nothing" in upload(office, survey, export("geojson")).text
    for form in ("gpx", "geojson"):
        copy = add_survey(office.store, form, lake=form)
        upload(office, copy, export(form), f"map.{form}").press("Save")
        assert positions(office, copy) == {"7": (-84.099, 42.301), "Île <&>": (-84.092, 42.308)}
        copy = office.store.get(Survey, copy.id)
        assert (copy.release_longitude, copy.release_latitude) == (-84.095, 42.302)
    assert outline_of(office.store, copy).basins == outline.basins


def test_one_slip_in_a_table_is_explained_and_does_not_shrink_the_drawing(office, survey):
    table = b"station,lat,lon\n1,42.301,-84.099\n2,42.302,-84.098\n3,42.303,-84.097\n4,42.3,84.1\n5,-84.095,42.305\n"
    for landmark in ("the others", "the water"):
        if landmark == "the water":
            upload(office, survey, LAKE).press("Save")
        page = upload(office, survey, table, "stations.csv").text
        # By the spherical law of cosines, 168.2 degrees of longitude at 42.3 north are 10,534 km.
        assert re.search(rf"4 Added △ 10,53\d km from {landmark} Is a minus sign wrong or missing\?", page)
        assert f"km from {landmark} Are latitude and longitude swapped?" in page
        assert "Too far from the lake to draw: 4, 5." in page and office.html.count('r="4"') == 3


def test_codes_that_differ_only_in_leading_zeros_are_asked_about(office, survey):
    add_to_plan(office.store, [Station(survey=survey.id, code=code) for code in ("1", "N02", "3", "03")])
    table = b"station,lat,lon\n001,42.301,-84.099\nn2,42.302,-84.098\n03,42.303,-84.097\n10,42.304,-84.096\n"
    assert "001 and 1, n2 and N02." in upload(office, survey, table, "gps.csv").text
    assert "3 to add as new stations" in office.press("Go on", zeros="(none)").text
    upload(office, survey, table, "gps.csv").press("Go on").press("Save")
    assert positions(office, survey) == {
        "1": (-84.099, 42.301),
        "N02": (-84.098, 42.302),
        "3": (None, None),
        "03": (-84.097, 42.303),
        "10": (-84.096, 42.304),
    }
