"""What the fish were like, as readable text or JSON."""

from dataclasses import asdict
from typing import Any

from netlift.analysis.description import Description
from netlift.presentation.growth import annuli_table, curve_json, curve_table, year_class_table, year_classes_json
from netlift.presentation.size_output import size_json, size_lines
from netlift.presentation.table import ONE_PLACE, Column, Table
from netlift.wording import species_name


def description_json(description: Description) -> dict[str, Any]:
    return {
        "species": description.species or None,
        "fish": description.fish,
        "measured": description.measured,
        "length_unit": description.length_unit,
        "mean_length": description.mean_length,
        "weight_unit": description.weight_unit,
        "mean_weight": description.mean_weight,
        **size_json(description),
        "ages": [asdict(each) for each in description.ages],
        "growth": curve_json(description.growth),
        "growth_notes": description.growth.notes if description.growth else [],
        "annuli": asdict(description.annuli) if description.annuli else None,
        "year_classes": year_classes_json(description.year_classes),
        "notes": description.notes,
    }


def description_text(description: Description) -> str:
    headline = f"{species_name(description.species)}: {description.fish:,} fish, {description.measured:,} measured."
    if description.mean_length is not None:
        headline += f" Mean {description.length_name} {description.mean_length:,.1f} {description.length_unit}."
    if description.length_range:
        shortest, longest = description.length_range
        headline += f" Range {round(shortest, 2):g} to {round(longest, 2):g} {description.length_unit}."
    if description.mean_weight is not None:
        places = ",.1f" if description.mean_weight >= 10 else ".3g"
        headline += f" Mean weight {description.mean_weight:{places}} {description.weight_unit}."
    lines = [headline, *(f"  - {note}" for note in description.notes)]
    lines += size_lines(description)
    if description.ages:
        columns = (
            Column("Age"),
            Column("Fish aged"),
            Column("Share", ".1%"),
            Column(f"Mean {description.length_name} ({description.length_unit})", ONE_PLACE),
        )
        rows = [(each.age, each.aged, each.share, each.mean_length) for each in description.ages]
        lines += ["", Table("", columns, rows).without_empty_columns().as_text()]
    if description.growth and description.growth.curve:
        lines += ["", curve_table(description.growth, "Growth curve").as_text()]
    elif description.growth:
        lines += ["", *description.growth.notes]
    if description.year_classes:
        lines += ["", year_class_table(description.year_classes, "Year-class strength").as_text()]
    if description.annuli:
        lines += ["", annuli_table(description.annuli, "Length at each annulus").as_text()]
    return "\n".join(lines) + "\n"
