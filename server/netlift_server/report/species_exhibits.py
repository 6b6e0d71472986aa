"""The tables and figures that a species' page can have."""

from dataclasses import replace
from typing import NamedTuple

from netlift.analysis.fishery.ages import reported_survival
from netlift.presentation import estimate_charts
from netlift.presentation.chart import Chart, NoChart
from netlift.presentation.fishery_charts import catch_curve
from netlift.presentation.growth import curve_chart
from netlift.presentation.sex_tables import sexes_table
from netlift.presentation.size_tables import categories_table
from netlift.presentation.table import AS_ENTERED, TEXT, TWO_PLACES, Column, Table
from netlift.presentation.worksheets import size_groups_table
from netlift.records.units import effort_name
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.prose import length_column, share_in_words
from netlift_server.report.species_accounts import SpeciesAccount

_MOST_AGES_ACROSS = 10
_FISH_COLUMN = 2  # of the table of length categories


class Exhibit(NamedTuple):
    topic: str  # by which the text refers to it
    content: Table | Chart
    caption: str


def charts_of(account: SpeciesAccount, years: EarlierYears) -> list[Exhibit]:
    """The most telling come first."""
    analysis, species, name = account.analysis, account.species, account.name
    charts: list[tuple[str, Chart | NoChart | None, str]] = [
        ("lengths", estimate_charts.length_histogram(analysis, species), f"{name} lengths in the catch."),
        ("growth", curve_chart(account.season, species), f"{name} length at age."),
        ("years", years.chart(account), f"{name} estimates by year."),
    ]
    if account.result.estimate is not None:
        if analysis.method.uses_depletion:
            plot = estimate_charts.leslie_plot(analysis, species)
            charts.append(("estimate", plot, f"{name} catch per effort against the catch to date."))
        running = estimate_charts.convergence(account.result)
        charts.append(("estimate", running, f"{name} estimate as it stood each day."))
    if ages := account.year.ages:
        curve = catch_curve(ages.composition.numbers, reported_survival(ages, species))
        charts.append(("survival", curve, f"{name} catch curve."))
    return [Exhibit(topic, chart, caption) for topic, chart, caption in charts if isinstance(chart, Chart)]


def tables_of(account: SpeciesAccount, years: EarlierYears) -> list[Exhibit]:
    """The most telling come first."""
    analysis, name, description = account.analysis, account.name, account.description
    tables = [("years", years.table(account), f"{name} in this and earlier surveys.")]
    tables.append(("ages", _ages_table(account), f"{name} by age."))
    if description.sizes:
        categories = categories_table(description, description.sizes)
        note = f"Categories: {description.sizes.standard.categories_source}."
        if description.relative_weight:
            note += f" Standard weight: {description.sizes.standard.weight_source}."
        rows = list(categories.rows)
        while rows and not rows[-1][_FISH_COLUMN]:
            rows.pop()
        caption = f"{name} by length category. PSD is the percentage of stock-length fish at least this long."
        tables.append(("lengths", replace(categories, rows=rows, note=note), caption))
    if account.result.size_groups:
        tables.append(("estimate", size_groups_table(analysis, account.species), f"{name} estimates by size group."))
    tables.append(("sexes", sexes_table(analysis, [account.species]), f"{name} estimates by sex."))
    # In a removal the catch per effort falls by design, and its limits would mistake that fall for scatter.
    if not (account.result.estimate and analysis.method.uses_depletion):
        tables.append(("catch", _rates_table(account), f"{name} catch per effort."))
    return [Exhibit(topic, table, caption) for topic, table, caption in tables if table.rows]


def _ages_table(account: SpeciesAccount) -> Table:
    ages = account.year.ages
    if ages is None:
        return Table("Ages", (), [])
    numbers, lengths = ages.composition.numbers, {each.age: each.mean for each in ages.lengths}
    total = sum(numbers.values())
    columns = (
        Column("Age"),
        Column("Fish aged"),
        Column("Share of the fish"),
        length_column("Mean length", ages.unit),
    )
    rows = [
        (age, ages.aged[age], share_in_words(numbers.get(age, 0) / total), lengths.get(age))
        for age in sorted(ages.aged)
    ]
    table = Table("Ages", columns, rows).without_empty_columns()
    return _on_its_side(table) if len(rows) <= _MOST_AGES_ACROSS else table


def _on_its_side(table: Table) -> Table:
    """The first column becomes the header."""
    header, *rows = zip([column.title for column in table.columns], *table.shown_rows(), strict=True)
    return Table(table.title, (Column(header[0], TEXT), *map(Column, header[1:])), rows)


def _rates_table(account: SpeciesAccount) -> Table:
    columns = (
        Column("Gear", TEXT),
        Column("Unit", TEXT),
        Column("Effort", AS_ENTERED),
        Column("Caught"),
        Column("Per unit", TWO_PLACES),
        Column("Lower 95%", TWO_PLACES),
        Column("Upper 95%", TWO_PLACES),
    )
    rows = [
        (rate.gear, effort_name(rate.effort_unit), round(rate.effort, 2), rate.caught, rate.per_effort, *rate.limits())
        for rate in account.rates
    ]
    return Table("Catch per effort", columns, rows)
