"""A table of results, in the one form that the terminal, the pages, the workbook and the PDF all draw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from netlift.estimators.result import Estimate

# How a column is shown: as text, as a day or a time, or in one of Python's number formats.
TEXT, DAY, MOMENT = "text", "day", "moment"
COUNT, PERCENT, AS_ENTERED = ",.0f", ".0%", ".10g"
ONE_PLACE, TWO_PLACES, THREE_PLACES = ",.1f", ",.2f", ",.3f"


@dataclass(frozen=True)
class Column:
    title: str
    format: str = COUNT

    @property
    def numeric(self) -> bool:
        return self.format not in (TEXT, DAY, MOMENT)

    def show(self, value: Any) -> str:
        if value is None:
            return "–" if self.numeric else ""
        if isinstance(value, datetime):
            return value.replace(tzinfo=None).isoformat(" ", "minutes")
        return format(value, self.format) if self.numeric and not isinstance(value, str) else str(value)

    def padded(self, cell: str, width: int) -> str:
        return cell.rjust(width) if self.numeric else cell.ljust(width)


# Sentences about a row. As the last column of a wide table they would be squeezed, so pages and reports set them apart.
FLAG_COLUMN = Column("Flag", TEXT)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    has_total: bool = False  # in its last row

    def shown_rows(self) -> list[list[str]]:
        return [[column.show(value) for column, value in zip(self.columns, row, strict=True)] for row in self.rows]

    def without_empty_columns(self) -> "Table":
        """For pages and reports. Data files keep every column, because scripts rely on their shape."""
        kept = [i for i in range(len(self.columns)) if any(row[i] is not None and row[i] != "" for row in self.rows)]
        return replace(
            self, columns=[self.columns[i] for i in kept], rows=[[row[i] for i in kept] for row in self.rows]
        )

    def with_flags_apart(self) -> tuple["Table", list[str]]:
        """The table less a last `FLAG_COLUMN`, and each row's flag, which may be blank."""
        if not self.columns or self.columns[-1] != FLAG_COLUMN:
            return self, [""] * len(self.rows)
        figures = replace(self, columns=self.columns[:-1], rows=[row[:-1] for row in self.rows])
        return figures, [row[-1] for row in self.rows]

    def as_text(self) -> str:
        lines = [[column.title for column in self.columns], *self.shown_rows()]
        widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
        body = []
        for line in lines:
            cells = map(Column.padded, self.columns, line, widths)
            body.append("  ".join(cells).rstrip())
        return "\n".join(filter(None, [self.title, *body, self.note]))


ESTIMATE_COLUMNS = (Column("Estimate"), Column("Lower"), Column("Upper"), Column("Status", TEXT))


def estimate_cells(result: Estimate) -> tuple[Any, ...]:
    upper = "no bound" if result.estimate is not None and result.upper is None else result.upper
    return result.estimate, result.lower, upper, status_word(result)


def status_word(result: Estimate) -> str:
    """The status as people see it. An estimate with a warning is never called ok."""
    return "warning" if result.status == "ok" and result.warnings else result.status


def interval_in_words(result: Estimate, survey_closed: bool = False) -> str:
    if result.estimate is None:
        return ""
    if result.upper is None and result.lower:
        return f"at least {result.lower:,.0f}, no upper bound"
    if result.upper is None:
        return "no interval" if survey_closed else "no interval yet"
    return f"{result.lower or 0:,.0f} to {result.upper:,.0f}"


def precision_in_words(result: Estimate) -> str:
    """Of an estimate that has a figure."""
    is_worth_saying = result.precision is not None and result.precision < 10
    return f"±{result.precision:.0%}" if is_worth_saying else "very wide"


def unequal_in_words(unequal: Estimate | None) -> str:
    """The line beneath a headline, from `Analysis.unequal_beside`. Blank when there is no figure."""
    if unequal is None or unequal.estimate is None:
        return ""
    words = f"Allowing for unequal catchability: {unequal.estimate:,.0f} ({interval_in_words(unequal)})"
    return f"{words}, weak." if unequal.status == "weak" else f"{words}."
