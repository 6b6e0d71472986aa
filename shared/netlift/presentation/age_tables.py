"""Tables of a species' ages: composition and growth, the age-length key, and survival."""

from netlift.analysis.subsamples.age_key import UNKEYED, Ages
from netlift.estimators.age_survival import SURVIVAL_METHODS, Survival
from netlift.presentation.table import ONE_PLACE, PERCENT, TEXT, THREE_PLACES, TWO_PLACES, Column, Table
from netlift.records import Species
from netlift.wording import species_name


def age_tables(ages: Ages, species: Species) -> list[Table]:
    name = species_name(species.code)
    tables = [_composition_table(ages, name, species.length_name)]
    if UNKEYED not in ages.composition.key:
        tables.append(_key_table(ages, name))
    results = [ages.survival(method, species.first_age) for method in SURVIVAL_METHODS]
    tables.append(survival_table(f"Survival: {name}", results))
    return tables


def _composition_table(ages: Ages, name: str, length_name: str) -> Table:
    columns = (
        Column("Age"),
        Column("Fish aged"),
        Column("Number"),
        Column("Share", PERCENT),
        Column("Measured"),
        Column(f"Mean {length_name} ({ages.unit})", ONE_PLACE),
        Column("Standard error", TWO_PLACES),
    )
    composition = ages.composition
    lengths = {each.age: (each.fish, each.mean, each.standard_error) for each in ages.lengths}
    total = sum(composition.numbers.values())
    rows = []
    for age in sorted(ages.aged):
        number = composition.numbers.get(age, 0)
        measured, mean_length, error = lengths.get(age, (0, None, None))
        rows.append((age, ages.aged[age], number, number / total, measured, mean_length, error))
    note = " ".join([f"Numbers are of {ages.basis}.", *ages.notes])
    return Table(f"Age composition and mean length at age: {name}", columns, rows, note)


def _key_table(ages: Ages, name: str) -> Table:
    all_ages = list(ages.composition.numbers)
    columns = (Column(f"Length ({ages.unit})", TEXT), *(Column(f"Age {age}", PERCENT) for age in all_ages))
    rows = [(group, *map(shares.get, all_ages)) for group, shares in ages.composition.key.items()]
    return Table(f"Age-length key: {name}", columns, rows)


def survival_table(title: str, results: list[Survival]) -> Table:
    columns = (
        Column("Method", TEXT),
        Column("From age"),
        Column("Survival S", THREE_PLACES),
        Column("Standard error", THREE_PLACES),
        Column("Z", THREE_PLACES),
        Column("Status", TEXT),
    )
    rows = []
    for each in results:
        method_title, _ = SURVIVAL_METHODS[each.method]
        rows.append((method_title, each.from_age, each.survival, each.standard_error, each.z, each.status))
    return Table(title, columns, rows, " ".join(dict.fromkeys(note for each in results for note in each.notes)))
