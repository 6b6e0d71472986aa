"""The lake report, in the order of Cooper's (1952): summary, methods, species, the fishery, and remarks."""

from netlift.analysis.estimates import Analysis
from netlift.records.plan import METRIC
from netlift.store import Store
from netlift_server.report import closing_pages, page_fill
from netlift_server.report.appendix import Appendix
from netlift_server.report.blocks import Block, NewPage, Report
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.front_page import front_page
from netlift_server.report.methods import methods
from netlift_server.report.numbering import Numbering
from netlift_server.report.references import references
from netlift_server.report.species_accounts import SpeciesAccount, accounts_of, worth_a_page
from netlift_server.report.species_page import species_page


def lake_report(store: Store, analysis: Analysis, *, appendix: bool) -> Report:
    season, survey = analysis.season, analysis.season.survey
    accounts, years, numbering = accounts_of(analysis), EarlierYears.of(store, analysis), Numbering()
    blocks = front_page(store, accounts, years, numbering)
    later = _after_page_one(accounts, years, numbering) if accounts else closing_pages.remarks(season)
    if later and page_fill.TITLE + page_fill.pages_filled([*blocks, *later]) > page_fill.FULL:
        blocks.append(NewPage())
    blocks += later
    if appendix:
        blocks += Appendix(years, numbering).blocks(store, accounts)
    state = [word for word, holds in (("simulated", survey.simulated), ("provisional", not survey.closed)) if holds]
    return Report(
        title=survey.name,
        subtitle="Fish survey report",
        author=season.remarks.author if season.remarks else "",
        agency=season.remarks.agency if season.remarks else "",
        footer=f"{', '.join(state).capitalize()}: {survey.name}" if state else survey.name,
        blocks=blocks,
        paper="A4" if survey.units == METRIC else "letter",
    )


def _after_page_one(accounts: list[SpeciesAccount], years: EarlierYears, numbering: Numbering) -> list[Block]:
    season, with_pages = years.analysis.season, worth_a_page(accounts)
    others = [each for each in accounts if each not in with_pages]
    how = methods(years.analysis, accounts)
    pages = [species_page(each, years, numbering) for each in with_pages]
    closing = [
        *closing_pages.other_species(others, years, numbering, "Other species" if with_pages else "The species"),
        *closing_pages.fishery(season, accounts, numbering),
        *closing_pages.remarks(season),
        *references(how),
    ]
    return page_fill.on_their_own_pages([how, *pages, closing])
