"""What the lake report says, and that it fits its pages."""

import io
import json
import re
from contextlib import closing
from datetime import date

import pytest
from pypdf import PdfReader

from netlift.estimators.age_survival import SURVIVAL_METHODS
from netlift.estimators.methods import METHODS
from netlift.presentation.table import Column, Table
from netlift.records import Species, Survey
from netlift.store.planning import add_to_plan
from netlift_server.boats import analysis_of
from netlift_server.demo.launch import fill
from netlift_server.exports import export
from netlift_server.folder import open_store
from netlift_server.report.blocks import Bullets, CaptionedTable, FigureRow, Heading, NewPage, Paragraph, Report
from netlift_server.report.contents import lake_report
from netlift_server.report.methods import ESTIMATORS, SURVIVAL
from netlift_server.report.pdf import report_pdf
from netlift_server.report.references import WORKS
from tests.server.test_closed_surveys import STILL_NETTING, add_thin_survey
from tests.support.mapped import add_square_lake
from tests.support.records import add_lift, add_survey, analyse, recaptures


def report_of(store, name="Long Lake", appendix=False):
    return lake_report(store, analyse(store, name), appendix=appendix)


def prose(blocks):
    words = [block.words for block in blocks if isinstance(block, Paragraph)]
    return " ".join(words + [item for block in blocks if isinstance(block, Bullets) for item in block.items])


def findings(report):
    return " ".join(next(block for block in report.blocks if isinstance(block, Bullets)).items)


def headings(report):
    return [block.words for block in report.blocks if isinstance(block, Heading)]


def tables(report):
    return [block for block in report.blocks if isinstance(block, CaptionedTable)]


def rows_of(table):
    titles = [column.title for column in table.table.columns]
    return {row[0]: dict(zip(titles, row, strict=True)) for row in table.table.rows}


def text_of(page):
    return " ".join(page.extract_text().split())


def share_filled(page):
    """From the top of the page down to its lowest text, the footer apart."""
    heights = []
    page.extract_text(visitor_text=lambda words, cm, tm, *_: words.strip() and heights.append(cm[5] + tm[5]))
    return 1 - min(height for height in heights if height > 45) / float(page.mediabox.height)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with closing(open_store(tmp_path_factory.mktemp("demo"))) as store:
        fill(store)
        survey = max((each for each in store.surveys() if each.simulated), key=lambda each: each.year)
        analysis = analysis_of(store, store.season(survey.id))
        yield store, analysis, lake_report(store, analysis, appendix=False)


def test_the_demos_report_is_at_most_ten_well_filled_pages(demo):
    pages = PdfReader(io.BytesIO(report_pdf(demo[2]))).pages
    assert len(pages) <= 10
    assert min(map(share_filled, pages)) > 0.35
    assert "simulated" in text_of(pages[0])
    assert "provisional" in text_of(pages[0])
    assert not any("(continued)" in text_of(page) for page in pages)
    assert "Revision" not in text_of(pages[0])
    assert text_of(pages[1]).startswith("Methods")


def test_the_reports_estimates_are_those_of_the_json(demo):
    store, analysis, report = demo
    entries = json.loads(export(store, analysis, "json"))["species"]
    expected = {each["species"]: (each["estimate"], each["lower"], each["upper"]) for each in entries}
    rows = rows_of(tables(report)[0])
    assert {name: (row["Estimate"], row["Lower"], row["Upper"]) for name, row in rows.items()} == expected
    said = re.findall(r"([A-Z][a-z ]+) numbered an estimated (\S+) \(95% limits (\S+) to (\S+)\)", prose(report.blocks))
    assert len(said) > 5
    for name, *figures in said:
        assert figures == [f"{each:,.0f}" for each in expected[name]]


def test_every_table_and_figure_is_numbered_in_order_and_referred_to(demo):
    report = demo[2]
    figures = [figure for block in report.blocks if isinstance(block, FigureRow) for figure in block.figures]
    for kind, exhibits in (("Table", tables(report)), ("Figure", figures)):
        labels = [each.label for each in exhibits]
        assert labels == [f"{kind} {number + 1}" for number in range(len(labels))]
        assert set(re.findall(rf"{kind} \d+", prose(report.blocks))) == set(labels)


def test_a_species_with_little_to_show_shares_a_table(demo):
    assert "Bluegill" in headings(demo[2])
    assert "Northern pike" not in headings(demo[2])
    assert re.search(r"earlier surveys: Rock bass [\d,]+ in \d{4}", prose(demo[2].blocks))
    assert "Northern pike: No fish was recaptured." in prose(demo[2].blocks)


def test_a_removal_cites_its_own_method_and_nothing_else(demo):
    blocks = report_of(demo[0], "Island Lake 1978").blocks
    assert [each.words.split(",")[0] for each in blocks if getattr(each, "style", "") == "reference"] == [
        "Peterson",
        "Ricker",
    ]
    assert "before the removal numbered an estimated 6,286 (95% limits 5,823 to 6,917)" in prose(blocks)
    assert "marked" not in prose(blocks)
    assert [each.label for each in blocks if isinstance(each, CaptionedTable)] == ["Table 1"]


def test_effort_that_was_never_recorded_is_not_reported(demo):
    report = report_of(demo[0], "Plummers Lake 1970")
    assert "net-night" not in prose(report.blocks) + str([each.table.rows for each in tables(report)])
    assert "No effort was recorded" in prose(report.blocks)
    assert "7,587 (95% limits 7,012 to 8,266), or 516 per acre, but this estimate has a warning" in findings(report)


def test_every_method_has_words_and_a_listed_source():
    assert (ESTIMATORS.keys(), SURVIVAL.keys()) == (METHODS.keys(), SURVIVAL_METHODS.keys())
    cited = re.findall(r"[(;] ?([A-Z][^();]+ \d{4})", " ".join([*ESTIMATORS.values(), *SURVIVAL.values()]))
    assert "Seber 1982" in cited
    assert set(cited) <= WORKS.keys()


def test_page_one_stays_one_page_with_thirty_species(store):
    survey = add_square_lake(store)
    names = [f"Shorthead redhorse {number}" for number in range(30)]
    with store.database.writing():
        add_lift(store, survey, 1, *({"species": name, "count": 20} for name in names))
        add_lift(store, survey, 2, *(recaptures(2, species=name) for name in names))
    report = report_of(store)
    first, *later = map(text_of, PdfReader(io.BytesIO(report_pdf(report))).pages)
    assert "other species" in first
    assert "Figure 1." in first
    assert later[0].startswith("Methods")
    assert sum(row[1] for row in tables(report)[0].table.rows) == 30 * 22
    assert [name for name in names if f"{name} 22 " not in " ".join(later)] == []
    assert findings(report).count("this estimate is weak") == findings(report).count("numbered") == 3


def add_year(store, year, recaptured, gear="fyke net", month=5, min_size=None, **values):
    """400 are marked, and 400 examined the next day. The estimate is about 160,000 over the recaptures."""
    survey = add_survey(store, f"Long Lake {year}", lake="Long Lake", year=year, **values)
    add_to_plan(store, [Species(survey=survey.id, code="Bluegill", min_size=min_size, length_unit="in")])
    size = {"length": 7, "length_unit": "in"}
    days = [[{"count": 400, **size}], [{"count": 400 - recaptured, **size}, recaptures(recaptured, **size)]]
    for number, catches in enumerate(days, 1):
        store.edit(add_lift(store, survey, number, *catches, gear=gear), day=date(year, month, number))


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        ({"recaptured": 20}, "That is down from the 2020 estimate of 7,619"),
        ({"recaptured": 99}, "That is up from the 2020 estimate of 1,600"),
        ({"recaptured": 45}, "no clear change"),
        ({"recaptured": 3}, "an estimate is weak"),
        ({"recaptured": 20, "gear": "gill net"}, "differ in gear"),
        ({"recaptured": 20, "month": 10}, "differ in time of year"),
        ({"recaptured": 20, "method": "schnabel"}, "differ in method"),
        ({"recaptured": 20, "min_size": 6}, "differ in the sizes that count"),
    ],
)
def test_a_change_is_claimed_only_between_like_surveys_whose_limits_are_apart(store, then, expected):
    """By Poisson limits, 20 recaptures give over 5,000 fish, 50 give 2,300 to 4,300, and 99 give under 2,000."""
    add_year(store, 2020, **then)
    add_year(store, 2023, 50)
    report = report_of(store, "Long Lake 2023")
    assert expected in prose(report.blocks)
    assert ("That is" in findings(report)) == expected.startswith("That is")


def test_later_and_simulated_surveys_are_not_earlier_years(store):
    add_year(store, 2020, 20, simulated=True)
    add_year(store, 2023, 100)
    add_year(store, 2026, 20)
    assert not [each for each in tables(report_of(store, "Long Lake 2023")) if "earlier" in each.caption]


def test_advice_to_the_crew_is_only_in_an_open_surveys_appendix(store):
    survey = add_thin_survey(store)

    def advice(appendix):
        report = report_of(store, appendix=appendix)
        return STILL_NETTING.findall(prose(report.blocks) + str([each.table for each in tables(report)]))

    assert not advice(appendix=False)
    assert advice(appendix=True)
    store.edit(store.get(Survey, survey.id), closed=True)
    assert not advice(appendix=True)
    assert "provisional" not in prose(report_of(store).blocks)


def test_an_empty_survey_has_one_page_and_no_blank_sections(store):
    add_survey(store)
    report = report_of(store)
    assert (headings(report), NewPage() in report.blocks) == ([], False)


def test_the_remarks_follow_the_species_and_are_signed(demo):
    report, written = demo[2], demo[1].season.remarks
    assert headings(report)[-3:] == ["Remarks", "Recommendations", "References"]
    assert written.recommendations.splitlines()[0] in prose(report.blocks)
    assert report.agency == written.agency != ""


def add_counts(store, year):
    """As a sheet with no column of fates leaves them. Only the gill net catches walleye and cisco."""
    survey = add_survey(store, f"Long Lake {year}", lake="Long Lake", year=year)
    add_to_plan(
        store, [Species(survey=survey.id, code=each, count_only=True) for each in ("Bluegill", "Walleye", "Cisco")]
    )
    add_lift(store, survey, 1, 30, gear="fyke net")
    add_lift(store, survey, 2, 10, gear="fyke net")
    size = {"length": 15, "length_unit": "in"}
    catches = [{"species": "Walleye", "count": 60, **size}, {"species": "Cisco", "count": 3, **size}]
    add_lift(store, survey, 2, *catches, gear="gill net", station="2", effort=2)


def test_a_catch_rate_is_of_the_gear_that_caught_most_of_the_species(store):
    add_counts(store, 2020)
    add_counts(store, 2023)
    first, *later = tables(report_of(store, "Long Lake 2023"))
    assert {name: (row["Per net-night"], row["Gear"]) for name, row in rows_of(first).items()} == {
        "Walleye": (30, "gill net"),
        "Bluegill": (20, "fyke net"),
        "Cisco": (1.5, "gill net"),
    }
    assert rows_of(later[-1])["Cisco"]["Per net-night"] == 1.5
    years = next(each for each in later if "earlier" in each.caption)
    assert rows_of(years)[2020]["Per net-night"] == 30
    assert "gill net" in years.table.note


def test_fish_that_were_only_counted_are_not_said_to_be_marked(store):
    add_counts(store, 2023)
    assert "marked" not in prose(report_of(store, "Long Lake 2023").blocks)


def test_page_one_says_which_sizes_an_estimate_is_of_and_which_lengths_are_few(store):
    add_year(store, 2023, 50, min_size=6)
    cisco = {"species": "Cisco", "count": 2, "length": 12, "length_unit": "in"}
    store.edit(add_lift(store, store.survey_named("Long Lake 2023"), 3, cisco), day=date(2023, 5, 3))
    rows = rows_of(tables(report_of(store, "Long Lake 2023"))[0])
    assert rows["Bluegill"]["Note"] == "Estimate is of 6 inches and longer"
    assert rows["Cisco"]["Note"] == "No estimate; sizes in doubt"


def test_an_age_with_fish_is_never_none_of_them(demo):
    ages = next(each.table for each in tables(demo[2]) if each.caption == "Bluegill by age.")
    shares = next(row for row in ages.rows if row[0] == "Share of the fish")
    assert "<1%" in shares
    assert "0%" not in shares


def test_a_section_that_just_fills_its_page_leaves_no_blank_one():
    for lines in range(30, 35):
        for notes in range(4):
            filler = [Paragraph("Line")] * lines + [Paragraph("Note", "note")] * notes
            report = Report("Title", "", "", "", "Footer", [*filler, NewPage(), *[Paragraph("Line")] * 20])
            pages = PdfReader(io.BytesIO(report_pdf(report))).pages
            assert all("Line" in text_of(page) for page in pages), (lines, notes)


def test_a_tables_note_stays_on_its_page():
    table = CaptionedTable("Table 1", "Caption", Table("", (Column("Fish"),), [(1,), (2,)], "Beneath"))
    for lines in range(26, 34):
        report = Report("Title", "", "", "", "Footer", [*[Paragraph("Line")] * lines, table])
        for page in map(text_of, PdfReader(io.BytesIO(report_pdf(report))).pages):
            assert ("Caption" in page) == ("Beneath" in page), lines


def test_a_few_stray_lines_do_not_open_the_next_sections_page():
    body = [Heading("Remarks"), *[Paragraph("Line")] * 22, Heading("References"), *[Paragraph("Work")] * 16]
    report = Report("Title", "", "", "", "Footer", [*body, NewPage(), Heading("Appendix"), *[Paragraph("Line")] * 20])
    pages = [text_of(page) for page in PdfReader(io.BytesIO(report_pdf(report))).pages]
    assert [page.split()[0] for page in pages] == ["Title", "References", "Appendix"]
