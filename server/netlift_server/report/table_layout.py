"""Fitting a table to the page's width. One that is too wide is cut into parts, each with the rows' names."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from netlift.presentation.table import Table
from netlift_server.report.blocks import CaptionedTable
from netlift_server.report.look import (
    CELL,
    CELL_AFTER_NUMBER,
    CELL_PADDING_ACROSS,
    NUMBER,
    WIDTH,
    Span,
    Type,
    caption_spans,
)

_LONGEST_WHOLE_WORD = 120  # points; a longer word is broken
_NARROWEST_PROSE = 90  # a column of names or sentences is not squeezed to a word a line
_MOST_STRETCH = 70  # of a column; a table that would need more to fill the page's width is left narrow
_MOST_ROWS_KEPT_WHOLE, FEWEST_ROWS_AT_A_BREAK = 10, 3
_HEADER = replace(CELL, bold=True)


@dataclass(frozen=True)
class TablePart:
    caption: list[Span]
    rows: list[list[str]]  # with the header first, if it has one
    widths: list[float]
    styles: list[Type]  # of each column
    has_header: bool
    has_total: bool

    def is_bold(self, row: int) -> bool:
        return (self.has_header and row == 0) or (self.has_total and row == len(self.rows) - 1)

    @property
    def rows_kept_with_caption(self) -> int:
        if len(self.rows) <= _MOST_ROWS_KEPT_WHOLE:
            return len(self.rows)
        return self.has_header + FEWEST_ROWS_AT_A_BREAK


class TableLayout(NamedTuple):
    parts: list[TablePart]
    notes: list[str]  # the rows' flags, then the table's own note


class _Need(NamedTuple):
    """A column's width."""

    least: float  # with its words whole
    unwrapped: float  # with each cell on one line, though the title may wrap
    most: float  # with the title on one line too


def lay_out(block: CaptionedTable) -> TableLayout:
    if not block.table.without_empty_columns().columns:
        nothing = TablePart(
            caption_spans(block.label, block.caption), [["None"]], [WIDTH], [CELL], has_header=False, has_total=False
        )
        return TableLayout([nothing], [block.table.note] if block.table.note else [])
    table, flags = block.table.without_empty_columns(), [""] * len(block.table.rows)
    if len(table.columns) > 1:
        table, flags = table.with_flags_apart()
    body = table.shown_rows()
    titles = [column.title if block.with_header else "" for column in table.columns]
    styles = _styles(table)
    needs = [_need(title, [row[i] for row in body], styles[i], table.has_total) for i, title in enumerate(titles)]
    rows = [titles, *body] if block.with_header else body
    parts: list[TablePart] = []
    for columns in _column_groups(needs, _naming_columns(table)):
        caption = caption_spans(block.label, block.caption)
        if parts:
            caption = [Span(f"{block.label or block.caption} (continued)", bold=True)]
        part = TablePart(
            caption,
            rows=[[row[i] for i in columns] for row in rows],
            widths=_widths([needs[i] for i in columns]),
            styles=[styles[i] for i in columns],
            has_header=block.with_header,
            has_total=table.has_total,
        )
        parts.append(part)
    notes = []
    for row, flag in zip(body, flags, strict=True):
        if flag:
            names = [cell for cell, column in zip(row, table.columns, strict=True) if cell and not column.numeric]
            notes.append(f"{', '.join(names or row[:1])}: {flag}")
    return TableLayout(parts, [*notes, table.note] if table.note else notes)


def _styles(table: Table) -> list[Type]:
    """Words are set apart from a number that ends just to their left. A first column of years starts at the margin."""
    first_cells = {len(table.columns[0].show(row[0])) for row in table.rows}
    styles = [NUMBER if table.columns[0].numeric and len(first_cells) > 1 else CELL]
    for column in table.columns[1:]:
        words = CELL_AFTER_NUMBER if styles[-1] == NUMBER else CELL
        styles.append(NUMBER if column.numeric else words)
    return styles


def _need(title: str, cells: list[str], style: Type, has_total: bool) -> _Need:
    padding = style.indent + 2 * CELL_PADDING_ACROSS + 1.5  # with a little to spare, for Word's type
    bold = [title, cells[-1]] if has_total else [title]
    words = [CELL.width_of(word) for cell in set(cells) for word in cell.split()]
    words += [_HEADER.width_of(word) for cell in bold for word in cell.split()]
    longest_cell = max([*map(CELL.width_of, set(cells)), *map(_HEADER.width_of, bold[1:])])
    least = max(min(max(words, default=0), _LONGEST_WHOLE_WORD), min(longest_cell, _NARROWEST_PROSE), CELL.size)
    unwrapped = max(least, longest_cell)
    return _Need(least + padding, unwrapped + padding, max(unwrapped, _HEADER.width_of(title)) + padding)


def _naming_columns(table: Table) -> list[int]:
    """The first, and the second too if it holds words that tell apart rows of one name, as size groups do."""
    has_repeats = len({row[0] for row in table.rows}) < len(table.rows)
    return [0, 1] if has_repeats and len(table.columns) > 1 and not table.columns[1].numeric else [0]


def _column_groups(needs: list[_Need], naming: list[int]) -> list[list[int]]:
    """As few as will fit, and as even as they can be, so that the last is not one lone column."""

    def groups_within(room: float) -> list[list[int]]:
        groups = [list(naming)]
        for index in range(len(naming), len(needs)):
            if groups[-1] != naming and sum(needs[i].least for i in [*groups[-1], index]) > room:
                groups.append(list(naming))
            groups[-1].append(index)
        return groups

    fewest = len(groups_within(WIDTH))
    rooms = [*range(WIDTH // 2, WIDTH, 10), WIDTH]
    return next(groups for groups in map(groups_within, rooms) if len(groups) == fewest)


def _widths(needs: list[_Need]) -> list[float]:
    most = [need.most for need in needs]
    if sum(most) <= WIDTH:
        return [width + min((WIDTH - sum(most)) / len(most), _MOST_STRETCH) for width in most]
    widths = _widened([need.least for need in needs], [need.unwrapped for need in needs])
    return _widened(widths, most)


def _widened(widths: list[float], wanted: list[float]) -> list[float]:
    """Those that want little are satisfied first, so that names stay on one line and only sentences wrap."""
    widths = list(widths)
    order = sorted(range(len(widths)), key=lambda i: wanted[i] - widths[i])
    for served, index in enumerate(order):
        share = (WIDTH - sum(widths)) / (len(order) - served)
        widths[index] += min(wanted[index] - widths[index], share)
    return widths
