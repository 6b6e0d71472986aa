"""The steps from files to ordinary tables, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from netlift.progress import Progress, no_progress
from netlift.sheets.shapes.across import unfold_columns
from netlift.sheets.shapes.codes import apply_meanings
from netlift.sheets.shapes.groups import split_by
from netlift.sheets.shapes.histories import unfold_histories
from netlift.sheets.shapes.joining import join_samples
from netlift.sheets.shapes.passes import prefer_dates_to_named_runs, settle_passes
from netlift.sheets.shapes.petersen_rows import unfold_petersen_rows
from netlift.sheets.shapes.stacking import stack
from netlift.sheets.shapes.units_in_cells import move_units_out_of_cells
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.grid import Grid, RowOfFile, find_header
from netlift.sheets.table.headers import HeaderError, HeaderMap
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import Sheet, read_grid


def open_groups(
    paths: Sequence[Path], options: SheetOptions, progress: Progress = no_progress
) -> dict[str | None, Sheet]:
    """The rows that are wanted, under None or under each value of `options.by`."""
    if len(paths) == 1 and options.join is None:
        sheet = Sheet(read_grid(paths[0], options, progress), options)
    else:
        sheet = _open_together(paths, options, progress)
    apply_meanings(sheet)
    move_units_out_of_cells(sheet)
    sheet.keep_matching()
    return split_by(sheet, options.by) if options.by else {None: sheet}


def make_ordinary(sheet: Sheet) -> None:
    """Leave each row with the fish of one day, as the catch reader expects."""
    unfold_columns(sheet)
    unfold_histories(sheet)
    unfold_petersen_rows(sheet)
    prefer_dates_to_named_runs(sheet)
    settle_passes(sheet)


def _open_together(paths: Sequence[Path], options: SheetOptions, progress: Progress) -> Sheet:
    every_path = [*paths, options.join] if options.join else list(paths)
    if len({path.resolve() for path in every_path}) < len(every_path):
        raise SheetError("A file is named twice, so its fish would count twice.")
    names = [path.name for path in every_path]
    if len(set(names)) < len(names):
        names = [str(path) for path in every_path]
    sheets: list[Sheet] = []
    for index, (path, name) in enumerate(zip(every_path, names, strict=True)):
        try:
            grid = read_grid(path, options, progress)
            sheet = Sheet(grid, _options_for(grid, options))
        except SheetError as error:
            error.args = (f"{name}: {error}",)
            raise
        sheet.rows = [(RowOfFile.of(number, index, name), cells) for number, cells in sheet.rows]
        sheet.faults = [(RowOfFile.of(number, index, name), fault) for number, fault in sheet.faults]
        sheet.remarks = [f"{name}: {remark}" for remark in sheet.remarks]
        sheet.advisories = [replace(each, text=f"{name}: {each.text}") for each in sheet.advisories]
        sheets.append(sheet)
    _refuse_unknown_headers(sheets, options)
    together = stack(dict(zip(names[: len(paths)], sheets, strict=False)))
    if options.join:
        join_samples(together, sheets[-1], names[-1])
    together.options, together.all_rows = options, together.rows
    return together


def _has_header(mapping: HeaderMap, header: str) -> bool:
    try:
        mapping.find(header, "")
    except HeaderError:
        return header in mapping.headers
    return True


def _options_for(grid: Grid, options: SheetOptions) -> SheetOptions:
    """Without the options that name another file's headers."""
    if not grid.rows:
        return options
    _, index = find_header(grid.rows, options)
    mapping = HeaderMap.of_row(grid.rows[index][1])

    def own(headers: Sequence[str]) -> tuple[str, ...]:
        return tuple(header for header in headers if _has_header(mapping, header))

    return replace(
        options,
        columns=tuple(pair for pair in options.columns if _has_header(mapping, pair[1])),
        ignore=own(options.ignore),
        fill_down=own(options.fill_down),
        across=tuple((kind, own(headers)) for kind, headers in options.across),
    )


def _refuse_unknown_headers(sheets: list[Sheet], options: SheetOptions) -> None:
    every = HeaderMap(list(dict.fromkeys(header for sheet in sheets for header in sheet.mapping.headers)))
    named = {
        "--column": [header for _, header in options.columns],
        "--ignore": options.ignore,
        "--fill-down": options.fill_down,
    }
    for option, headers in named.items():
        for header in headers:
            if not any(_has_header(sheet.mapping, header) for sheet in sheets):
                every.find(header, option)  # raises the usual error, which lists the headers
