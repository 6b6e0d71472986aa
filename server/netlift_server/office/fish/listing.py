"""The fish that a query asks for, in the order that it asks for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from netlift.errors import RecordError
from netlift.records import Season
from netlift.records.codes import code_order
from netlift.records.days import day_order
from netlift.records.fields import DAY, NUMBER
from netlift.store import Store
from netlift_server.office.fish.columns import Column, columns_of
from netlift_server.office.fish.filters import read_filter
from netlift_server.office.fish.rows import Row, rows_of, void_entries
from netlift_server.review import entries_of_group


@dataclass(frozen=True)
class Listing:
    """`query` holds a filter under a column's name, and may hold `lift`, `review`, `void`, `sort` and `order`."""

    query: dict[str, str]
    columns: list[Column]
    rows: list[Row]  # those that match
    unfiltered: int  # the number of rows before any filter
    error: RecordError | None  # of a filter that cannot be read, which then matches nothing

    @property
    def fish(self) -> int:
        return sum(row.catch.count for row in self.rows)

    @property
    def is_filtered(self) -> bool:
        filters = {"lift", "review", *(column.name for column in self.columns)}
        return not filters.isdisjoint(self.query)


def listing_of(store: Store, season: Season, asked: Mapping[str, str]) -> Listing:
    query = {name: text.strip() for name, text in asked.items() if text.strip()}
    recorded_lifts = void_entries(store, season) if "void" in query else season.recorded_lifts
    columns = columns_of(recorded_lifts, season.plan, list(query))
    rows = rows_of(store, recorded_lifts)
    unfiltered = len(rows)
    if "lift" in query:
        rows = [row for row in rows if row.lift.id == query["lift"]]
    if "review" in query:
        in_group = entries_of_group(store, season, query["review"])
        rows = [row for row in rows if row.catch.id in in_group]
    try:
        for column in columns:
            if column.name in query:
                passes, value = read_filter(column, query[column.name]), column.value
                rows = [row for row in rows if passes(value(row))]
    except RecordError as error:
        return Listing(query, columns, [], unfiltered, error)
    for column in columns:
        if column.name == query.get("sort"):
            rows = _sorted(rows, column, descending=query.get("order") == "descending")
    return Listing(query, columns, rows, unfiltered, None)


def _sorted(rows: list[Row], column: Column, *, descending: bool) -> list[Row]:
    """Blanks come last in either direction, and equal rows keep their order."""
    by_value: dict[Any, list[Row]] = {}
    for row in rows:
        by_value.setdefault(column.value(row), []).append(row)
    blanks = by_value.pop(None, []) + by_value.pop("", [])
    values = sorted(by_value, key=_sort_key(column), reverse=descending)
    return [row for value in values for row in by_value[value]] + blanks


def _sort_key(column: Column) -> Callable[[Any], Any]:
    if column.kind == DAY:
        return day_order
    if column.kind == NUMBER:
        return float
    return lambda value: code_order(str(value))
