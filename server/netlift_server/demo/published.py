"""The demo's real data. examples/README.md gives the source of each table."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from netlift.records import AgedSample, Harvest, Period, Record, ReportedEstimate, Species, Survey
from netlift.records.fish_list import look_up
from netlift.records.fishery import BEFORE_NETTING
from netlift.records.outline import lake_id
from netlift.sheets.catch.reading import read_season
from netlift.sheets.imports.catches import import_season
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet
from netlift.store import Store

EXAMPLES = Path(__file__).with_name("examples")
SUGARLOAF = "Sugarloaf Lake"
_REPORT = "Laarman and Schneider 1979"
_SIZE_LIMITS = (
    ("10-inch bass limit", 1946, 1953),
    ("16-inch bass limit", 1954, 1958),
    ("14-inch bass limit", 1959, 1963),
)


def add_published_surveys(store: Store) -> None:
    island = (
        "Northern pike removed with frame nets (Peterson, Taylor and Hanson 1980, table 1). 6,311 were counted in all."
    )
    _import(
        store,
        "island-lake-pike-1978.csv",
        "Island Lake 1978",
        area=288,
        area_unit="ha",
        units="metric",
        timezone="America/Denver",
        note=island,
    )
    plummers = "Pumpkinseeds of 4.6 to 5.5 inches (Workman 1971, table 3). His Schnabel estimate is 7,587."
    _import(
        store,
        "plummers-lake-pumpkinseed-1970.csv",
        "Plummers Lake 1970",
        area=14.7,
        area_unit="acre",
        method="schnabel",
        timezone="America/Denver",
        note=plummers,
    )


def _import(store: Store, file_name: str, name: str, **details: Any) -> None:
    import_season(store, read_season(open_sheet(EXAMPLES / file_name, SheetOptions())), name, file_name)
    store.edit(store.survey_named(name), lake=name.rsplit(" ", 1)[0], **details)


def read_example(file_name: str) -> list[dict[str, str]]:
    with (EXAMPLES / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def add_sugarloaf_history(store: Store) -> None:
    """Closed surveys that hold only figures from the report, with its years as it prints them."""
    estimates, ages = read_example("sugarloaf-estimates-1948-1962.csv"), read_example("sugarloaf-ages-1952-1962.csv")
    columns = {int(name[-4:]): name for name in estimates[0] if name.startswith(("fall", "spring"))}
    for year in sorted({*columns, *(int(row["year"]) for row in ages)}):
        note = f"From {_REPORT}, tables 1 to 3. Fish of 6 inches and over (bass 10, pike and bowfin 14)."
        draft = Survey(
            name=f"{SUGARLOAF} {year}",
            lake=SUGARLOAF,
            year=year,
            area=180,
            area_unit="acre",
            timezone="America/Detroit",
            closed=True,
            note=note,
        )
        survey = store.add_survey(draft)
        aged = {row["species"]: row for row in ages if int(row["year"]) == year}
        for row in estimates:
            store.add_all(_species_figures(survey, row, columns.get(year, ""), aged.get(row["species"], {})))
    store.add_all(
        Period(survey=lake_id(SUGARLOAF), name=name, first_year=a, last_year=b) for name, a, b in _SIZE_LIMITS
    )


def _species_figures(survey: Survey, row: dict[str, str], column: str, aged: dict[str, str]) -> Iterator[Record]:
    name, estimate, harvest = row["species"], row.get(column), row.get(f"harvest {survey.year}")
    if estimate or aged:
        first_age = int(aged["first_age"]) if aged else None
        yield Species(
            survey=survey.id,
            code=name,
            scientific_name=look_up(name).scientific_name,
            survival_method="jackson",
            first_age=first_age,
        )
    if estimate:
        citation = f"{_REPORT}, table 1 ({column})"
        yield ReportedEstimate(
            survey=survey.id, species=name, number=int(estimate), method="Schumacher-Eschmeyer", citation=citation
        )
    if harvest:
        # The lake was netted in the fall of the harvest's year.
        yield Harvest(
            survey=survey.id, species=name, number=int(harvest), timing=BEFORE_NETTING, citation=f"{_REPORT}, table 3"
        )
    for age, count in aged.items():
        if age.isdecimal() and count:
            yield AgedSample(survey=survey.id, species=name, age=int(age), count=int(count))
