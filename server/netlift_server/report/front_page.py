"""Page one, for a manager or a lake association. What does not fit on it is left to the later pages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import crop_units
from netlift.presentation.lake_area import area_in_words
from netlift.presentation.table import ONE_PLACE, TEXT, Column, Table
from netlift.records import Season
from netlift.store import Store
from netlift.wording import counted
from netlift_server.report import page_fill
from netlift_server.report.blocks import Block, Bullets, Figure, FigureRow, Heading, Paragraph
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.findings import findings
from netlift_server.report.front_figure import front_figure
from netlift_server.report.main_rates import rate_cells, rate_columns, rate_note
from netlift_server.report.numbering import Numbering
from netlift_server.report.prose import (
    dates_in_words,
    effort_in_all,
    length_column,
    listed,
    sentences,
    short_note,
    with_reference,
)
from netlift_server.report.species_accounts import SpeciesAccount
from netlift_server.review import review_items

_SIMULATED = "These data are simulated: they are not real fish."
_ENTERED_AT_THE_OFFICE = "Its figures are from reports or samples that were entered at the office."
_PROVISIONAL = "This report is provisional: the survey is still open, and its figures may change."


@dataclass(frozen=True)
class _Allowance:
    """How much of each kind page one holds."""

    species: int = 14
    findings: int = 6
    warnings: int = 4
    figure_inches: float = 3.2


_GENEROUS = _Allowance()
# Each gives up a little more than the one before. The first that fits is used.
_CUTS: list[dict[str, Any]] = [
    {},
    {"figure_inches": 2.6},
    {"species": 10},
    {"figure_inches": 2.1},
    {"findings": 5},
    {"species": 8},
    {"warnings": 3},
    {"findings": 4},
    {"species": 6},
    {"warnings": 2},
    {"findings": 3},
    {"species": 4},
    {"warnings": 1},
    {"findings": 2},
    {"warnings": 0},
]


def front_page(
    store: Store, accounts: Sequence[SpeciesAccount], years: EarlierYears, numbering: Numbering
) -> list[Block]:
    analysis = years.analysis
    season, found = analysis.season, findings(accounts, years)
    warnings, picture = _warnings(store, analysis, accounts), front_figure(store, season)

    def page(allowance: _Allowance, numbers: Numbering) -> list[Block]:
        table = numbers.table(*_species_table(analysis, accounts, allowance.species)) if accounts else None
        figure = numbers.figure(*picture) if picture else None
        blocks: list[Block] = [*_state(season), Paragraph(_netting(season, figure, knows_species=bool(accounts)))]
        if note := short_note(season):
            blocks.append(Paragraph(note, "note"))
        if table:
            first, *others = found[: allowance.findings] or ["This survey holds no catch and no estimate."]
            blocks += [Heading("Findings", 2), Bullets([with_reference(first, f" ({table.label})"), *others]), table]
        if figure:
            blocks.append(FigureRow([figure], allowance.figure_inches))
        if warnings:
            blocks += [Heading("Warnings", 2), Bullets(_first_of(warnings, allowance.warnings))]
        return blocks

    allowance = _GENEROUS
    for cut in _CUTS:
        allowance = replace(allowance, **cut)
        if page_fill.TITLE + page_fill.pages_filled(page(allowance, Numbering())) <= page_fill.FULL:
            break
    return page(allowance, numbering)


def _state(season: Season) -> list[Paragraph]:
    words = sentences(_SIMULATED if season.survey.simulated else "", "" if season.survey.closed else _PROVISIONAL)
    return [Paragraph(words, "warning")] if words else []


def _netting(season: Season, figure: Figure | None, *, knows_species: bool) -> str:
    area = area_in_words(season)
    lake = (season.survey.lake or "The lake") + (f" ({area})" if area else "")
    see = f" ({figure.label})" if figure else ""
    no_fish = "" if knows_species else "No fish have been recorded."
    if not season.days:
        return sentences(f"{lake} has no netting on record in this survey{see}.", no_fish or _ENTERED_AT_THE_OFFICE)
    days = counted(len(season.days), "day")
    stations = f" at {counted(len(season.stations), 'station')}" if season.stations else ""
    effort = effort_in_all([recorded.lift for recorded in season.recorded_lifts])
    return sentences(
        f"{lake} was sampled {dates_in_words(season.days[0], season.days[-1])}.",
        f"The effort was {effort}{stations}, over {days}{see}." if effort else f"There are catches for {days}{see}.",
        no_fish,
    )


def _species_table(analysis: Analysis, accounts: Sequence[SpeciesAccount], most: int) -> tuple[Table, str]:
    """Catch rates stand in for estimates where there are none."""
    survey, has_estimates = analysis.season.survey, any(each.year.population for each in accounts)
    columns = (
        Column("Species", TEXT),
        Column("Caught"),
        *rate_columns(analysis.season),
        length_column("Length", survey.length_unit),
        Column("Estimate"),
        Column("Lower"),
        Column("Upper"),
        Column(f"Per {crop_units(survey)[1]}", ONE_PLACE),
        Column("Note", TEXT),
    )
    shown = list(accounts)
    if len(accounts) > most:
        most_caught = accounts[: most // 2]
        preferred = [each for each in accounts if each in most_caught or each.year.population]
        kept = [*preferred, *(each for each in accounts if each not in preferred)][: most - 1]
        shown = [each for each in accounts if each in kept]
    rows: list[tuple[Any, ...]] = []
    for each in shown:
        rate = (None, "") if has_estimates else rate_cells(each)
        catch = (each.totals.caught or None, *rate, each.mean_length(survey.length_unit))
        rows.append((each.name, *catch, *each.estimate_cells, each.density, each.note_cell))
    if others := [each for each in accounts if each not in shown]:
        caught = sum(each.totals.caught for each in others) or None
        blanks = [""] * (len(columns) - 3)
        rows.append((f"{len(others)} other species", caught, *blanks, "See later pages"))
    caption = sentences(
        "The species.",
        "Length is the average in the catch." if any(each.description.mean_length for each in shown) else "",
        f"The estimate is of fish large enough for the gear, with {analysis.settings.level * 100:g}% limits that allow "
        "for chance alone."
        if any(each.result.estimate is not None for each in shown)
        else "",
    )
    return Table("Species", columns, rows, "" if has_estimates else rate_note(analysis.season)), caption


def _warnings(store: Store, analysis: Analysis, accounts: Sequence[SpeciesAccount]) -> list[str]:
    """Those of the whole survey come first. One that several species share is given once."""
    warnings = list(analysis.missing)
    if unreadable := analysis.season.unreadable:
        warnings.append(f"Left out, as unreadable: {counted(unreadable, 'record')}.")
    if weak := [each.name for each in accounts if each.result.status == "weak"]:
        warnings.append(f"{listed(weak, most=5)}: the estimate is weak, and may be far off.")
    species_of: dict[str, list[str]] = {}
    for each in accounts:
        for warning in each.result.warnings:
            if warning not in analysis.missing:
                species_of.setdefault(warning, []).append(each.name)
    warnings += [f"{listed(names, most=5)}: {warning}" for warning, names in species_of.items()]
    if queries := len(review_items(store, analysis.season)):
        warnings.append(f"The office has still to review {counted(queries, 'query', 'queries')} about the records.")
    return warnings


def _first_of(warnings: list[str], most: int) -> list[str]:
    if len(warnings) <= most:
        return warnings
    return [
        *warnings[:most],
        f"There are more warnings ({len(warnings) - most}), on the later pages or in the appendix.",
    ]
