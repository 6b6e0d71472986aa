"""Page one, for a manager or a lake association. What does not fit on it is left to the later pages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import crop_units
from netlift.presentation.catch_map import catch_map, fishings
from netlift.presentation.lake_area import area_in_words
from netlift.presentation.lake_map import LakeMap, has_map, station_map
from netlift.presentation.table import ONE_PLACE, TEXT, Column, Table
from netlift.records import Season
from netlift.records.units import effort_name
from netlift.store import Store
from netlift.store.outlines import outline_of
from netlift.wording import counted
from netlift_server.report import room
from netlift_server.report.accounts import Account
from netlift_server.report.blocks import Block, Bullets, FigureRow, Heading, Paragraph
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.findings import findings
from netlift_server.report.numbering import Numbering
from netlift_server.report.prose import dates_in_words, listed, sentences

_MOST_LABELS = 20  # on the map
_SIMULATED = "These data are simulated: they are not real fish."
_PROVISIONAL = "This report is provisional: the survey is still open, and its figures may change."


@dataclass(frozen=True)
class _Allowance:
    """How much of each kind page one holds."""

    species: int = 14
    findings: int = 6
    warnings: int = 4
    map_inches: float = 3.2


_GENEROUS = _Allowance()
# Each gives up a little more than the one before. The first that fits is used.
_CUTS: list[dict[str, Any]] = [
    {},
    {"map_inches": 2.6},
    {"species": 10},
    {"map_inches": 2.1},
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


def front_page(store: Store, accounts: Sequence[Account], years: EarlierYears, numbering: Numbering) -> list[Block]:
    analysis = years.analysis
    found, warnings, lake_map = findings(accounts, years), _warnings(analysis, accounts), _map(store, analysis.season)

    def page(allowance: _Allowance, numbers: Numbering) -> list[Block]:
        table = numbers.table(*_species_table(analysis, accounts, allowance.species)) if accounts else None
        figure = numbers.figure(*lake_map) if lake_map else None
        blocks: list[Block] = [*_state(analysis.season), Paragraph(_netting(analysis.season, figure is not None))]
        if table:
            first, *others = found[: allowance.findings] or ["This survey holds no catch and no estimate."]
            blocks += [Heading("Findings", 2), Bullets([f"{first[:-1]} ({table.label}).", *others]), table]
        if figure:
            blocks.append(FigureRow([figure], allowance.map_inches))
        if warnings:
            blocks += [Heading("Warnings", 2), Bullets(_first_of(warnings, allowance.warnings))]
        return blocks

    allowance = _GENEROUS
    for cut in _CUTS:
        allowance = replace(allowance, **cut)
        if room.TITLE + room.pages_filled(page(allowance, Numbering())) <= room.FULL:
            break
    return page(allowance, numbering)


def _state(season: Season) -> list[Paragraph]:
    words = sentences(_SIMULATED if season.survey.simulated else "", "" if season.survey.closed else _PROVISIONAL)
    return [Paragraph(words, "warning")] if words else []


def _netting(season: Season, has_a_map: bool) -> str:
    area = area_in_words(season)
    lake = (season.survey.lake or "The lake") + (f" ({area})" if area else "")
    see_map = " (Figure 1)" if has_a_map else ""
    if not season.days:
        return f"{lake} has no netting on record in this survey{see_map}. No fish have been recorded."
    efforts: dict[str, float] = {}
    for recorded in season.recorded_lifts:
        unit = effort_name(recorded.lift.effort_unit)
        efforts[unit] = efforts.get(unit, 0) + recorded.lift.effort
    effort = listed([f"{round(n, 1):,.10g} {unit}{'' if n == 1 else 's'}" for unit, n in efforts.items()])
    stations = f" at {counted(len(season.stations), 'station')}" if season.stations else ""
    return sentences(
        f"{lake} was sampled {dates_in_words(season.days[0], season.days[-1])}.",
        f"The effort was {effort}{stations}, over {counted(len(season.days), 'day')}{see_map}.",
        "" if season.fish else "No fish have been recorded.",
    )


def _species_table(analysis: Analysis, accounts: Sequence[Account], most: int) -> tuple[Table, str]:
    survey = analysis.season.survey
    columns = (
        Column("Species", TEXT),
        Column("Caught"),
        Column(f"Length ({survey.length_unit})", ONE_PLACE),
        Column("Estimate"),
        Column("Lower"),
        Column("Upper"),
        Column(f"Per {crop_units(survey)[1]}", ONE_PLACE),
        Column("Note", TEXT),
    )
    shown = list(accounts)
    if len(accounts) > most:
        most_caught = accounts[: most // 2]
        kept = sorted(accounts, key=lambda each: each not in most_caught and not each.year.population)[: most - 1]
        shown = [each for each in accounts if each in kept]
    rows: list[tuple[Any, ...]] = []
    for each in shown:
        catch = (each.totals.caught or None, each.mean_length(survey.length_unit))
        rows.append((each.name, *catch, *each.estimate_cells, each.density, each.standing))
    if others := [each for each in accounts if each not in shown]:
        caught = sum(each.totals.caught for each in others) or None
        rows.append((f"{len(others)} other species", caught, "", "", "", "", "", "See later pages"))
    caption = sentences(
        "The species.",
        "Length is the average in the catch." if any(each.description.mean_length for each in shown) else "",
        f"The estimate is of the number in the lake, with {analysis.settings.level * 100:g}% limits that allow for "
        "chance alone."
        if any(each.result.estimate is not None for each in shown)
        else "",
    )
    return Table("Species", columns, rows), caption


def _map(store: Store, season: Season) -> tuple[LakeMap, str] | None:
    if not has_map(season):
        return None
    outline, gears = outline_of(store, season.survey), fishings(season)
    stations, _ = station_map(season, outline)
    if len(gears) == 1 and season.fish:
        catches, _ = catch_map(season, outline, None, gears[0])
        if catches.largest_amount:
            return _uncrowded(
                catches
            ), f"The catch of all species per {effort_name(gears[0].effort_unit)} at each station."
    if not stations.positions:
        return None
    return _uncrowded(stations), "The stations." if stations.places else "The lake."


def _uncrowded(lake_map: LakeMap) -> LakeMap:
    if len(lake_map.places) <= _MOST_LABELS:
        return lake_map
    return replace(lake_map, places=[replace(place, label="") for place in lake_map.places])


def _warnings(analysis: Analysis, accounts: Sequence[Account]) -> list[str]:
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
    return warnings + [f"{listed(names, most=5)}: {warning}" for warning, names in species_of.items()]


def _first_of(warnings: list[str], most: int) -> list[str]:
    if len(warnings) <= most:
        return warnings
    return [*warnings[:most], f"The later pages give {counted(len(warnings) - most, 'further warning')}."]
