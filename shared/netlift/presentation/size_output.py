"""What `netlift describe` prints of the fish's sizes."""

from typing import Any

from netlift.analysis.description import Description
from netlift.analysis.sizes.standards import CATEGORIES
from netlift.analysis.sizes.structure import RateBySize, SizeStructure
from netlift.presentation.size_tables import categories_table, rates_table
from netlift.records.units import effort_name


def size_json(description: Description) -> dict[str, Any]:
    shortest, longest = description.length_range or (None, None)
    sizes = description.sizes
    psd = {}
    if sizes and sizes.psd:
        psd = {name: sizes.psd[name]._asdict() if name in sizes.psd else {} for name in CATEGORIES[1:]}
    return {
        "shortest": shortest,
        "longest": longest,
        "relative_weight": description.relative_weight,
        "psd": psd,
        "length_categories": _categories_json(sizes) if sizes else [],
        "catch_per_effort": [_rate_json(each) for each in sizes.rates] if sizes else [],
    }


def _categories_json(sizes: SizeStructure) -> list[dict[str, Any]]:
    categories = []
    for name, fish in sizes.catch.fish.items():
        value, weighed = sizes.weights.by_category.get(name, (None, 0))
        categories.append({"category": name, "fish": fish, "weighed": weighed, "relative_weight": value})
    return categories


def _rate_json(by_size: RateBySize) -> dict[str, Any]:
    return {
        "gear": by_size.rate.gear or None,
        "effort": by_size.rate.effort,
        "effort_unit": effort_name(by_size.rate.effort_unit),
        "all_sizes": by_size.rate.per_effort,
        "by_category": by_size.per_effort,
        "size_not_known": by_size.unplaced,
    }


def size_lines(description: Description) -> list[str]:
    sizes = description.sizes
    if description.why_no_sizes and not description.species:
        return ["For PSD and relative weight, give the sheet a species column."]
    if sizes is None:
        return []
    lines = ["", categories_table(description, sizes).without_empty_columns().as_text()]
    if sizes.weights.overall:
        lines.append(
            f"Relative weight {sizes.weights.overall.value:,.0f}, from {sizes.weights.overall.weighed:,} fish."
        )
    if sizes.rates:
        lines += ["", rates_table(description, sizes).without_empty_columns().as_text()]
    return lines
