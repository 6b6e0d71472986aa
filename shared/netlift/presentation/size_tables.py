"""Tables of the fish's sizes: mean length, PSD, relative weight, and catch per effort by length category."""

from collections.abc import Sequence

from netlift.analysis.description import Description, describe
from netlift.analysis.sizes.standards import CATEGORIES, UNDER_STOCK
from netlift.analysis.sizes.structure import SizeStructure
from netlift.presentation.table import AS_ENTERED, ONE_PLACE, TEXT, TWO_PLACES, Column, Table
from netlift.records import Season, Species
from netlift.records.units import effort_name
from netlift.wording import species_name

PSD_COLUMNS = (Column("PSD"), Column("Lower 95%"), Column("Upper 95%"))
NO_PSD = (None, None, None)


def species_size_tables(season: Season, species: Species) -> list[Table]:
    """There are none for a species with no lengths."""
    description = describe(season, species)
    if not description.has_lengths:
        return []
    tables = [_summary_table([description], with_notes=True)]
    if description.sizes:
        tables += [categories_table(description, description.sizes), rates_table(description, description.sizes)]
    return [table for table in tables if table.rows]


def season_size_tables(season: Season) -> list[Table]:
    """The measured species side by side, and then the categories of each."""
    described = [describe(season, species) for species in season.species]
    measured = [each for each in described if each.has_lengths]
    if not measured:
        return []
    tables = [_summary_table(measured, with_notes=False)]
    for each in measured:
        if each.sizes:
            tables += [categories_table(each, each.sizes), rates_table(each, each.sizes)]
    notes = [(species_name(each.species), note) for each in measured for note in each.size_notes]
    tables.append(Table("Notes on the sizes", (Column("Species", TEXT), Column("Note", TEXT)), notes))
    return [table for table in tables if table.rows]


def _summary_table(descriptions: Sequence[Description], *, with_notes: bool) -> Table:
    columns = (
        Column("Species", TEXT),
        Column("Fish"),
        Column("Measured"),
        Column("Mean length", ONE_PLACE),
        Column("Shortest", ONE_PLACE),
        Column("Longest", ONE_PLACE),
        Column("Unit", TEXT),
        *PSD_COLUMNS,
        Column("Relative weight"),
        Column("Status", TEXT),
    )
    rows = []
    for each in descriptions:
        shortest, longest = each.length_range or (None, None)
        psd = each.sizes.psd.get("quality", NO_PSD) if each.sizes else NO_PSD
        status = "warning" if each.size_warnings else ""
        lengths = (each.mean_length, shortest, longest, each.length_unit)
        rows.append(
            (species_name(each.species), each.fish, each.measured, *lengths, *psd, each.relative_weight, status)
        )
    note = " ".join(note for each in descriptions for note in each.size_notes) if with_notes else ""
    return Table("Lengths and condition", columns, rows, note)


def categories_table(description: Description, sizes: SizeStructure) -> Table:
    unit = description.length_unit or ""
    columns = (
        Column("Category", TEXT),
        Column(f"From ({unit})", AS_ENTERED),
        Column("Fish"),
        *PSD_COLUMNS,
        Column("Weighed"),
        Column("Relative weight"),
    )
    starts, rows = sizes.standard.starts(unit, unit), []
    for name, fish in sizes.catch.fish.items():
        weight = sizes.weights.by_category.get(name)
        weight_cells = (weight.weighed, weight.value) if weight else (None, None)
        rows.append((name.capitalize(), starts.get(name), fish, *sizes.psd.get(name, NO_PSD), *weight_cells))
    if sizes.catch.unplaced:
        rows.append(("Not known", None, sizes.catch.unplaced, *NO_PSD, None, None))
    note = "PSD is the percentage of stock-length fish that are at least this long. "
    note += f"Categories: {sizes.standard.categories_source}. "
    if sizes.weights.overall:
        note += f"Standard weight: {sizes.standard.weight_source}. "
    note += "Read from FSA's tabulation, and not checked against the papers."
    return Table(f"{species_name(description.species)}: length categories", columns, rows, note)


def rates_table(description: Description, sizes: SizeStructure) -> Table:
    names = (UNDER_STOCK, *CATEGORIES)
    columns = (
        Column("Gear", TEXT),
        Column("Per", TEXT),
        Column("Effort", AS_ENTERED),
        Column("All sizes", TWO_PLACES),
        *(Column(name.capitalize(), TWO_PLACES) for name in names),
        Column("Not known", TWO_PLACES),
    )
    rows = []
    for rate, per_effort, unplaced in sizes.rates:
        # A gear with no fish measured must not seem to have caught none of each size.
        none_placed = unplaced and not any(per_effort.values())
        by_size = [None if none_placed else per_effort.get(name) for name in names]
        gear = (rate.gear or "not recorded", effort_name(rate.effort_unit), rate.effort)
        rows.append((*gear, rate.per_effort, *by_size, unplaced or None))
    note = (
        "Each category ends where the next starts. Recaptures count, and compromised lifts are left out. "
        "A lift with no effort given counts as 1."
    )
    return Table(f"{species_name(description.species)}: catch per effort by size", columns, rows, note)
