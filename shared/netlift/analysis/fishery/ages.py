"""A species' ages: the age-length key, the age composition, growth and survival."""

from collections import Counter
from dataclasses import dataclass, replace

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import Sizing, edge_labels
from netlift.estimators.age_length import AgeComposition, LengthAtAge, lengths_at_age, project_ages
from netlift.estimators.age_survival import SURVIVAL_METHODS, Survival, survival_from_ages
from netlift.presentation.table import ONE_PLACE, PERCENT, TEXT, THREE_PLACES, TWO_PLACES, Column, Table
from netlift.records import AgedSample, Catch, Species
from netlift.records.units import convert
from netlift.wording import species_name

DEFAULT_SURVIVAL = "chapman-robson"
CLASS_WIDTHS = {"in": 1, "cm": 2, "mm": 20}  # of the key's length classes, where there are no size groups
_ALL = "all sizes"


@dataclass(frozen=True)
class Ages:
    composition: AgeComposition
    basis: str  # what the key was projected onto
    aged: Counter[int]
    lengths: tuple[LengthAtAge, ...]
    unit: str

    def survival(self, method: str, first_age: int | None) -> Survival:
        """Projected numbers are scaled to the fish that were aged, which is all that the errors can rest on."""
        numbers = self.composition.numbers
        scale = min(self.aged.total() / sum(numbers.values()), 1) if numbers else 1
        result = survival_from_ages({age: n * scale for age, n in numbers.items()}, method, first_age)
        if self.composition.unaged and result.survival is not None:
            note = "Some size groups have no aged fish, and are missing from these ages."
            return replace(result, status="weak", notes=(*result.notes, note))
        return result


def reported_survival(ages: Ages, species: Species) -> Survival:
    known = species.survival_method in SURVIVAL_METHODS
    return ages.survival(species.survival_method if known else DEFAULT_SURVIVAL, species.first_age)


def ages_of(analysis: Analysis, species: Species) -> Ages | None:
    season = analysis.season
    catches = [catch for _, catch in season.catches_of(species.code)]
    samples = season.of_species(AgedSample, species.code)
    fish: list[Catch | AgedSample] = [*catches, *samples]
    aged = [(each.age, each) for each in fish if each.age is not None]
    if not aged:
        return None
    sizing, numbers, basis = _targets(
        analysis, species, [c for c in catches if not season.plan.mark_rules.is_recapture(c)]
    )
    keyed = [(_label(sizing, each), age, each.count) for age, each in aged]
    by_age = Counter[int]()
    for age, each in aged:
        by_age[age] += each.count
    composition = project_ages(numbers, keyed)
    if not composition.numbers:
        composition = project_ages({_ALL: by_age.total()}, [(_ALL, age, n) for age, n in by_age.items()])
        basis = "the aged fish themselves, with no key"
    measured = [(age, convert(f.length, f.length_unit, sizing.unit), f.count) for age, f in aged if f.length]
    return Ages(composition, basis, by_age, lengths_at_age(measured), sizing.unit)


def _label(sizing: Sizing, fish: Catch | AgedSample) -> str:
    size = sizing.size_of(fish)
    return size if isinstance(size, str) else ""


def _targets(analysis: Analysis, species: Species, catches: list[Catch]) -> tuple[Sizing, dict[str, float], str]:
    """The groups of the key, the fish in each, and what those numbers are."""
    result, sizing = analysis.estimate(species), analysis.tallies(species).sizing
    estimates = {group.size_group or "": group.estimate or 0 for group in result.size_groups}
    if estimates and all(estimates.values()):
        return sizing, estimates, "the estimate of each size group"
    if not sizing.labels:
        width = CLASS_WIDTHS[sizing.unit]
        edges = tuple(float(width * i) for i in range(1, 160))
        sizing = replace(sizing, labels=edge_labels(edges), edges=edges)
    caught = Counter[str]()
    for catch in catches:
        caught[_label(sizing, catch)] += catch.count
    numbers = {label: float(caught[label]) for label in sizing.labels if caught[label]}
    if result.estimate is None or result.size_groups:
        return sizing, numbers, "the catch, for want of a full estimate"
    scaled = {label: n * result.estimate / sum(numbers.values()) for label, n in numbers.items()}
    return sizing, scaled, "the estimate, shared among length classes as the catch is"


def age_tables(ages: Ages, species: Species) -> list[Table]:
    name, composition = species_name(species.code), ages.composition
    lengths = {each.age: (each.fish, each.mean, each.standard_error) for each in ages.lengths}
    total = sum(composition.numbers.values())
    rows = [
        (
            age,
            ages.aged[age],
            n := composition.numbers.get(age, 0),
            n / total,
            *lengths.get(age, (0, None, None)),
        )
        for age in sorted(ages.aged)
    ]
    columns = (
        *(Column("Age"), Column("Fish aged"), Column("Number"), Column("Share", PERCENT), Column("Measured")),
        *(Column(f"Mean length ({ages.unit})", ONE_PLACE), Column("Standard error", TWO_PLACES)),
    )
    unaged = ", ".join(f"{group} ({number:,.0f} fish)" for group, number in composition.unaged.items())
    note = f"Numbers are of {ages.basis}." + (f" No aged fish, so left out: {unaged}." if unaged else "")
    tables = [Table(f"Age composition and mean length at age: {name}", columns, rows, note)]
    if _ALL not in composition.key:
        key_columns = (
            Column("Size group", TEXT),
            *(Column(f"Age {age}", PERCENT) for age in composition.numbers),
        )
        key = [(group, *map(shares.get, composition.numbers)) for group, shares in composition.key.items()]
        tables.append(Table(f"Age-length key: {name}", key_columns, key))
    results = [ages.survival(method, species.first_age) for method in SURVIVAL_METHODS]
    return [*tables, survival_table(f"Survival: {name}", results)]


def survival_table(title: str, results: list[Survival]) -> Table:
    columns = (
        *(Column("Method", TEXT), Column("From age"), Column("Survival S", THREE_PLACES)),
        *(Column("Standard error", THREE_PLACES), Column("Z", THREE_PLACES), Column("Status", TEXT)),
    )
    rows = [(SURVIVAL_METHODS[r.method][0], r.from_age, r.survival, r.standard_error, r.z, r.status) for r in results]
    return Table(title, columns, rows, " ".join(dict.fromkeys(note for r in results for note in r.notes)))
