"""The rows of several files as one table. Columns are matched by their meaning, and the rest by their headers."""

from collections import Counter
from itertools import combinations, permutations
from statistics import median

from netlift.records.codes import fold
from netlift.sheets.table.cells import is_blank
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH, TALLIES
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.questions import Advisory
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

_SAMPLE = 2000  # rows
_UNLIKE_LENGTHS = 5  # times as long; a centimetre is 10 mm, and an inch 25
_UNIT_COLUMNS = {
    "length": "length_unit",
    "weight": "weight_unit",
    "temperature": "temperature_unit",
    "depth": "depth_unit",
}


def stack(sheets: dict[str, Sheet]) -> Sheet:
    """`sheets` are by file name. The first takes in the others."""
    first, *others = sheets.values()
    if not others:
        return first
    _refuse_copies(sheets)
    _refuse_unlike_lengths(sheets)
    _count_alike(sheets)
    _say_who_was_marked(sheets)
    for measure, unit_column in _UNIT_COLUMNS.items():
        _keep_own_units(sheets, measure, unit_column)
    for other in others:
        _append(first, other)
        first.template_rows += other.template_rows
    return first


def _refuse_copies(sheets: dict[str, Sheet]) -> None:
    contents = {name: Counter(tuple(cells) for _, cells in sheet.rows) for name, sheet in sheets.items()}
    for name, other in combinations(sheets, 2):
        if contents[name] and contents[name] == contents[other]:
            raise SheetError(f"{name} and {other} have the same rows, so their fish would count twice.")
        repeated = (contents[name] & contents[other]).total()
        if repeated and sheets[name].has_days:
            text = f"{name} and {other} have {counted(repeated, 'row')} alike. The same fish would count twice."
            first = next(iter(sheets.values()))
            first.advisories.append(
                Advisory(text, warns=repeated == min(len(sheets[name].rows), len(sheets[other].rows)))
            )


def _refuse_unlike_lengths(sheets: dict[str, Sheet]) -> None:
    """One guess at the unit is made for all the files, so those that name none must look like the others."""
    medians, unnamed = {}, set()
    for name, sheet in sheets.items():
        trial = sheet.with_rows(sheet.rows[:_SAMPLE])  # its faults are reported later, with the rest
        if lengths := list(filter(None, trial.numbers("length"))):
            medians[name] = median(lengths)
            if not (sheet.mapping.unit("length") or sheet.options.length_unit or "length_unit" in sheet):
                unnamed.add(name)
    for name, other in permutations(medians, 2):
        if unnamed & {name, other} and medians[name] > _UNLIKE_LENGTHS * medians[other]:
            raise SheetError(
                f"Lengths are about {medians[name]:g} in {name} and {medians[other]:g} in {other}, so their units may "
                "differ. Name the unit in each header, as in length (mm), or give --length-unit."
            )


def _count_alike(sheets: dict[str, Sheet]) -> None:
    """Where the files count fish in different ways, give them all a count of the fish caught."""
    if len({tuple(column in sheet for column in TALLIES) for sheet in sheets.values()}) == 1:
        return
    for sheet in sheets.values():
        if "count" in sheet and "caught" not in sheet and "unmarked" not in sheet:
            sheet.mapping.places["caught"] = sheet.mapping.places.pop("count")
        elif "caught" not in sheet:
            caught = _fish_caught(sheet)
            place = sheet.ensure("caught")
            for (_, cells), fish in zip(sheet.rows, caught, strict=True):
                cells[place] = "" if fish is None else float(fish)
        sheet.leave_out("unmarked", "count")


def _fish_caught(sheet: Sheet) -> list[int | None]:
    if "unmarked" in sheet:
        pairs = zip(sheet.counts("unmarked"), sheet.counts("recaptures"), strict=True)
        return [None if new is None and old is None else (new or 0) + (old or 0) for new, old in pairs]
    of_fish = [place for name, place in sheet.mapping.places.items() if name in ("species", *COUNTS, *OF_ONE_FISH)]
    return [0 if all(is_blank(cells[place]) for place in of_fish) else 1 for _, cells in sheet.rows]


def _say_who_was_marked(sheets: dict[str, Sheet]) -> None:
    """A file with no column of new marks marks every living fish, where a blank in that column would mark none."""
    for column in ("marked", "returned"):
        having = [name for name, sheet in sheets.items() if column in sheet]
        lacking = [name for name in sheets if name not in having]
        if having and lacking:
            header = sheets[having[0]].header(column)
            raise SheetError(
                f'{having[0]} says under "{header}" which fish were marked, and {lacking[0]} does not. Add that '
                f'column to {lacking[0]}. Or, if every living fish was marked, give --ignore "{header}".'
            )


def _keep_own_units(sheets: dict[str, Sheet], measure: str, unit_column: str) -> None:
    measuring = {name: sheet for name, sheet in sheets.items() if measure in sheet}
    units = {name: sheet.mapping.unit(measure) for name, sheet in measuring.items()}
    named = list(dict.fromkeys(filter(None, units.values())))
    if len(set(units.values())) < 2:
        return
    for name, sheet in measuring.items():
        unit = units[name] or getattr(sheet.options, unit_column, None)
        if not unit and unit_column not in sheet:
            sheet.remarks.append(f"{name}: its {measure} names no unit, and is taken as {named[0]}, like the others.")
        place = sheet.ensure(unit_column)
        for _, cells in sheet.rows:
            cells[place] = cells[place] or unit or named[0]


def _append(sheet: Sheet, other: Sheet) -> None:
    mapping = sheet.mapping
    unused = {fold(header): i for i, header in enumerate(mapping.headers) if i not in mapping.places.values()}
    targets = {}
    for index, header in enumerate(other.mapping.headers):
        if column := other.mapping.column_at(index):
            if column not in sheet:
                mapping.places[column] = sheet.add_header(header)
                mapping.units[mapping.places[column]] = other.mapping.unit(column)
            targets[index] = mapping.places[column]
            mapping.other_names[fold(header)] = targets[index]
        elif header:
            targets[index] = unused.pop(fold(header)) if fold(header) in unused else sheet.add_header(header)
            if index in other.mapping.waived:
                mapping.waived.add(targets[index])
    for number, cells in other.rows:
        moved = sheet.blank_cells()
        for index, target in targets.items():
            moved[target] = cells[index]
        sheet.rows.append((number, moved))
    mapping.chosen |= other.mapping.chosen
    sheet.has_passes = sheet.has_passes or other.has_passes
    sheet.faults += other.faults
    sheet.remarks += other.remarks
    sheet.advisories += other.advisories
