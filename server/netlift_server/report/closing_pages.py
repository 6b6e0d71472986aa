"""What follows the species' pages: the other species, the fishery, and the biologist's remarks."""

from collections.abc import Sequence
from typing import Any

from netlift.analysis.fishery.crop import crop_units, standing_crop_of
from netlift.analysis.fishery.lake import year_of
from netlift.presentation.fishery_tables import amount_cells, timing_in_words, year_flags
from netlift.presentation.table import FLAG_COLUMN, ONE_PLACE, PERCENT, TEXT, Column, Table
from netlift.records import Season
from netlift_server.report.blocks import Block, Bullets, Heading, Paragraph
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.main_rates import rate_cells, rate_columns, rate_note
from netlift_server.report.numbering import Numbering
from netlift_server.report.prose import for_readers, length_column, listed, sentences
from netlift_server.report.species_accounts import SpeciesAccount


def other_species(
    others: Sequence[SpeciesAccount], years: EarlierYears, numbering: Numbering, heading: str
) -> list[Block]:
    season = years.analysis.season
    if not others:
        return []
    unit = season.survey.length_unit
    columns = (
        Column("Species", TEXT),
        Column("Caught"),
        *rate_columns(season),
        length_column("Length", unit),
        Column("Estimate"),
        Column("Lower"),
        Column("Upper"),
        Column("Note", TEXT),
    )
    rows = []
    for each in others:
        catch = (each.totals.caught or None, *rate_cells(each), each.mean_length(unit))
        rows.append((each.name, *catch, *each.estimate_cells, each.note_cell))
    table = numbering.table(
        Table(heading, columns, rows, rate_note(season)), "The catch, its mean length, and any estimate."
    )
    words = f"{table.label} gives the species that have no section of their own."
    if any(each.description.mean_length is not None and each.sizes_in_doubt for each in others):
        words += " Where sizes are in doubt, the lengths are few or uncertain, and their mean may be far off."
    blocks: list[Block] = [Heading(heading), Paragraph(words), table]
    if said := [*_doubts(others, years), *_last_estimates(others, years)]:
        blocks.append(Bullets(said))
    return blocks


def _last_estimates(accounts: Sequence[SpeciesAccount], years: EarlierYears) -> list[str]:
    said = []
    for then in map(years.last_estimated, accounts):
        if then and then.year.population:
            note = f" ({then.note_cell.lower()})" if then.standing or then.sizes_estimated else ""
            said.append(f"{then.name} {then.year.population.value:,.0f} in {year_of(then.season)}{note}")
    return [f"Estimates from earlier surveys: {listed(said, most=len(said))}."] if said else []


def _doubts(accounts: Sequence[SpeciesAccount], years: EarlierYears) -> list[str]:
    """Words that several species share are given once."""
    species_of: dict[str, list[str]] = {}
    for each in accounts:
        said = [f"Warning: {warning}" for warning in each.result.warnings]
        if each.totals.caught and not each.species.count_only:
            said += each.notes
        if (comparison := years.comparison(each)).is_change:
            said.append(comparison.words)
        for words in said:
            species_of.setdefault(words, []).append(each.name)
    return [f"{listed(names, most=len(names))}: {words}" for words, names in species_of.items()]


def fishery(season: Season, accounts: Sequence[SpeciesAccount], numbering: Numbering) -> list[Block]:
    blocks: list[Block] = []
    if (crop := _crop_table(season, accounts)).rows:
        table = numbering.table(crop, "Standing crop: the weight of each species in the lake, with its limits.")
        words = f"Standing crop is known for {len(crop.rows)} of the {len(accounts)} species ({table.label})."
        blocks += [Paragraph(words), table]
    if (harvest := _harvest_table(accounts)).rows:
        table = numbering.table(harvest, "The anglers' harvest.")
        words = f"Exploitation is the share of the fish at the start of the year that anglers took ({table.label})."
        blocks += [Paragraph(words), table]
    return [Heading("The fishery"), *blocks] if blocks else []


def _crop_table(season: Season, accounts: Sequence[SpeciesAccount]) -> Table:
    weight, area = crop_units(season.survey)
    columns = (
        Column("Species", TEXT),
        Column(f"Weight ({weight})"),
        Column("Lower"),
        Column("Upper"),
        Column(f"{weight} per {area}", ONE_PLACE),
        Column("Note", TEXT),
    )
    rows = []
    for each in accounts:
        line = standing_crop_of(each.analysis, each.species)[0]
        if line.crop and line.crop.weight:
            per_area = line.crop.weight_per_area.value if line.crop.weight_per_area else None
            standing = "Weak" if line.status == "weak" else each.standing
            rows.append((each.name, *amount_cells(line.crop.weight), per_area, standing))
    return Table("Standing crop", columns, rows)


def _harvest_table(accounts: Sequence[SpeciesAccount]) -> Table:
    columns = (
        Column("Species", TEXT),
        Column("Taken", TEXT),
        Column("Harvest"),
        Column("Lower"),
        Column("Upper"),
        Column("Survival", PERCENT),
        Column("Exploitation", PERCENT),
        FLAG_COLUMN,
    )
    rows: list[tuple[Any, ...]] = []
    for each in accounts:
        for exploitation in each.year.exploitations:
            harvest, rate = exploitation.harvest, exploitation.rate
            flags = [*year_flags(exploitation, both_timings=len(each.year.harvests) > 1), *each.year.doubts]
            flag = "" if rate is None else sentences(*map(for_readers, flags))
            taken = (timing_in_words(harvest), *amount_cells(harvest.amount))
            rows.append((each.name, *taken, each.year.survival, rate, flag))
    lacks_a_rate = any(exploitation.rate is None for each in accounts for exploitation in each.year.exploitations)
    note = (
        "Exploitation needs an estimate, and for a harvest before the netting a survival too." if lacks_a_rate else ""
    )
    return Table("Harvest", columns, rows, note)


def remarks(season: Season) -> list[Block]:
    written = season.remarks
    if written is None:
        return []
    blocks: list[Block] = []
    for heading, words in (("Remarks", written.remarks), ("Recommendations", written.recommendations)):
        if paragraphs := [Paragraph(line.strip()) for line in words.splitlines() if line.strip()]:
            blocks += [Heading(heading), *paragraphs]
    if blocks and (signature := ", ".join(filter(None, (written.author, written.agency)))):
        blocks.append(Paragraph(signature, "note"))
    return blocks
