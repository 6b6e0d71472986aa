"""Growth and year classes, as tables, a chart and JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from netlift.analysis.fishery.annuli import Annuli, annuli_of
from netlift.analysis.fishery.growth import Growth, growth_of
from netlift.analysis.fishery.year_classes import YearClasses, year_classes_of, year_of_catch
from netlift.analysis.subsamples.age_key import Ages
from netlift.analysis.subsamples.fish import fish_of
from netlift.presentation.chart import ORANGE, Chart, Line, Mark, Point, Points, Reading, number_axis, whole_axis
from netlift.presentation.table import ONE_PLACE, TEXT, THREE_PLACES, TWO_PLACES, Column, Table
from netlift.records import Season, Species
from netlift.wording import species_name

_CURVE_STEPS = 60
_MOST_NAMED = 20  # of the fish whose scales are left out


def growth_tables(season: Season, species: Species, ages: Ages) -> list[Table]:
    """Those that the species has the data for."""
    name = species_name(species.code)
    fish = fish_of(season, species)
    tables = []
    if growth := growth_of(fish):
        tables.append(curve_table(growth, f"Growth curve: {name}"))
    if year_classes := year_classes_of(ages, species.first_age, year_of_catch(season)):
        tables.append(year_class_table(year_classes, f"Year-class strength: {name}"))
    if annuli := annuli_of(season, species, fish.sizing.unit):
        tables.append(annuli_table(annuli, f"Length at each annulus: {name}"))
    return tables


def curve_table(growth: Growth, title: str) -> Table:
    columns = (
        Column("Fish"),
        Column(f"L∞ ({growth.unit})", ONE_PLACE),
        Column("SE of L∞", ONE_PLACE),
        Column("K", THREE_PLACES),
        Column("SE of K", THREE_PLACES),
        Column("t0", TWO_PLACES),
        Column("SE of t0", TWO_PLACES),
        Column("Status", TEXT),
    )
    figures: list[float | None] = [None] * 6
    notes = list(growth.notes)
    if curve := growth.curve:
        figures = [curve.linf, curve.linf_error, curve.k, curve.k_error, curve.t0, curve.t0_error]
        notes.insert(0, "Von Bertalanffy: length = L∞ (1 - exp(-K (age - t0))). SE is the standard error.")
    return Table(title, columns, [(growth.fish, *figures, growth.status)], " ".join(notes))


def curve_json(growth: Growth | None) -> dict[str, Any] | None:
    if growth is None or growth.curve is None:
        return None
    return asdict(growth.curve) | {"fish": growth.fish, "status": growth.status}


def year_class_table(year_classes: YearClasses, title: str) -> Table:
    columns = (
        Column("Year class", "d"),
        Column("Age"),
        Column("Fish aged"),
        Column("Share", ".1%"),
        Column("Expected", ".1%"),
        Column("Residual", TWO_PLACES),
        Column("Strength", TEXT),
    )
    rows = [
        (each.year, each.age, each.aged, each.share, each.expected_share, each.residual, each.strength)
        for each in year_classes.classes
    ]
    return Table(title, columns, rows, " ".join(year_classes.notes)).without_empty_columns()


def year_classes_json(year_classes: YearClasses | None) -> dict[str, Any] | None:
    return asdict(year_classes) if year_classes else None


def annuli_table(annuli: Annuli, title: str) -> Table:
    means = annuli.weighted_means
    columns = (
        Column("Year class", "d"),
        Column("Age"),
        Column("Fish"),
        Column(f"Mean length ({annuli.unit})", ONE_PLACE),
        *(Column(f"At {each.annulus}", ONE_PLACE) for each in means),
    )
    rows: list[Sequence[Any]] = []
    for group in annuli.age_groups:
        not_reached = [None] * (len(means) - len(group.lengths))
        year_class = "unknown" if group.year_class is None else group.year_class
        rows.append((year_class, group.age, group.fish, group.mean_length, *group.lengths, *not_reached))
    fish = sum(group.fish for group in annuli.age_groups)
    rows.append(("Weighted mean", None, fish, None, *(each.mean_length for each in means)))
    notes = list(annuli.notes)
    if means:
        notes.insert(0, f"Fish at each annulus: {', '.join(str(each.fish) for each in means)}.")
    if annuli.left_out:
        named = annuli.left_out[:_MOST_NAMED]
        if more := len(annuli.left_out) - len(named):
            named.append(f"and {more:,} more")
        notes.append(f"Left out: {'; '.join(named)}.")
    return Table(title, columns, rows, " ".join(notes), has_total=True)


def curve_chart(season: Season, species: Species) -> Chart | None:
    """The aged fish, and the curve over their ages if there is one. None when no aged fish has a length."""
    growth = growth_of(fish_of(season, species))
    if growth is None:
        return None
    points = [Point(each.age, each.length) for each in growth.sample]
    ages = sorted({each.age for each in growth.sample})
    marks: list[Mark] = [Points(points, "Aged fish", hollow=True, radius=2.5)]
    fitted = []
    if growth.curve:
        for step in range(_CURVE_STEPS + 1):
            age = ages[0] + (ages[-1] - ages[0]) * step / _CURVE_STEPS
            fitted.append(Point(age, max(growth.curve.length_at(age), 0)))
        marks.append(Line(fitted, "Von Bertalanffy curve" + (" (weak)" if growth.notes else ""), ORANGE))
    return Chart(
        "Length against age, with the growth curve" if fitted else "Length against age",
        whole_axis("Age", ages[0] - 0.5, ages[-1] + 0.5),
        number_axis(f"{species.length_name.capitalize()} ({growth.unit})", 0, max(each.y for each in points + fitted)),
        marks,
        [_reading(growth, age) for age in ages],
    )


def _reading(growth: Growth, age: int) -> Reading:
    of_age = [each for each in growth.sample if each.age == age]
    fish = sum(each.fish for each in of_age)
    mean = sum(each.length * each.fish for each in of_age) / fish
    words = f"Age {age}: {fish:,} aged fish, averaging {mean:,.1f} {growth.unit}"
    if growth.curve:
        words += f". The curve gives {growth.curve.length_at(age):,.1f}"
    return Reading(Point(age, mean), words)
