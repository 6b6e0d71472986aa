"""Joining a table of lifts or samples to the table of their fish."""

from netlift.records.codes import fold
from netlift.sheets.table.cells import Cell, as_text, is_blank, looks_like_number
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH
from netlift.sheets.table.dates import DateReader
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

_OF_THE_FISH = (*COUNTS, *OF_ONE_FISH)  # in a table of samples these are totals or means, not each fish's own
_NEVER_KEYS = (*_OF_THE_FISH, "note", "lift_note", "effort")
_ALWAYS_KEYS = ("date", "day", "year", "lake", "station", "lift")

Key = tuple[str, ...]


def join_samples(fish: Sheet, samples: Sheet, name: str) -> None:
    """Give each row of fish its sample's cells. A sample with no fish becomes an empty lift."""
    shared = _shared_columns(fish, samples)
    keys = _key_columns(fish, samples, shared)
    if not keys:
        raise SheetError(f"{name} shares no header with the fish that could join them. Give the sample's id one name.")
    headers = " and ".join(fish.mapping.headers[index] for index in keys.values())
    fish_keys, sample_keys = _keys(fish, list(keys.values())), _keys(samples, list(keys))
    by_key = _samples_by_key(samples, sample_keys, headers)
    targets = shared | _add_columns(fish, samples, shared, name)
    for (number, cells), key in zip(fish.rows, fish_keys, strict=True):
        if key not in by_key:
            fish.faults.append((number, f'no row of {name} has {headers} "{", ".join(key)}"'))
            continue
        for index, target in targets.items():
            if cells[target] == "":
                cells[target] = samples.rows[by_key[key]][1][index]
    with_fish = set(fish_keys)
    empty = [samples.rows[index] for key, index in by_key.items() if key not in with_fish]
    for number, sample in empty:
        cells = fish.blank_cells()
        for index, target in targets.items():
            cells[target] = sample[index]
        fish.rows.append((number, cells))
        fish.without_fish.add(number)
    _keep_samples_apart(fish, samples, list(keys.values()))
    fish.mapping.waived |= set(keys.values()) - set(fish.mapping.places.values())
    fish.mapping.reshaped |= set(keys.values())
    fish.faults += samples.faults
    fish.advisories += samples.advisories
    fish.remarks += [*samples.remarks, f"Joined {name} on {headers}."]
    if empty:
        fish.remarks.append(f"{name}: an empty lift is counted for {counted(len(empty), 'sample')} with no fish.")


def _shared_columns(fish: Sheet, samples: Sheet) -> dict[int, int]:
    """For each column of the samples that the fish have too, its index among the fish."""
    by_header = {fold(header): index for index, header in enumerate(fish.mapping.headers) if header}
    shared = {}
    for index, header in enumerate(samples.mapping.headers):
        column = samples.mapping.column_at(index)
        if column in _OF_THE_FISH or index in samples.mapping.waived:
            continue
        if column in fish:
            shared[index] = fish.mapping.places[column]
        elif fold(header) in by_header:
            shared[index] = by_header[fold(header)]
    return shared


def _key_columns(fish: Sheet, samples: Sheet, shared: dict[int, int]) -> dict[int, int]:
    """Without those that have only a name in common, such as each table's own remarks."""
    keys = {}
    for index, target in shared.items():
        column = samples.mapping.column_at(index)
        if column in _NEVER_KEYS:
            continue
        ours, theirs = set(_codes(fish, target)) - {""}, set(_codes(samples, index)) - {""}
        if ours & theirs or (ours and theirs and column in _ALWAYS_KEYS):
            keys[index] = target
    return keys


def _codes(sheet: Sheet, index: int) -> list[str]:
    """A column as it is compared. The two files may write one date in different ways."""
    cells = [row[index] for _, row in sheet.rows]
    codes = {cell: fold(as_text(cell)) for cell in dict.fromkeys(cells)}
    if index == sheet.mapping.places.get("date"):
        try:
            reader = DateReader.for_column(codes, sheet.options, sheet.options.year)
            codes = {cell: str(reader.read(cell) or "") for cell in codes}
        except (SheetError, ValueError):
            pass  # they are compared as text, and their fault is reported when the days are read
    return [codes[cell] for cell in cells]


def _keys(sheet: Sheet, columns: list[int]) -> list[Key]:
    return list(zip(*(_codes(sheet, index) for index in columns), strict=True))


def _samples_by_key(samples: Sheet, keys: list[Key], headers: str) -> dict[Key, int]:
    """The index of each sample's row. A row that repeats another exactly is the same sample."""
    found: dict[Key, int] = {}
    for index, ((number, cells), key) in enumerate(zip(samples.rows, keys, strict=True)):
        if not any(key):
            samples.faults.append((number, f"it has no {headers}"))
            continue
        first_number, first = samples.rows[found.setdefault(key, index)]
        if cells != first:
            why = "so their fish cannot be told apart. The table to join has one row for each sample"
            samples.faults.append((number, f"it has the same {headers} as row {first_number}, {why}"))
    return found


def _add_columns(fish: Sheet, samples: Sheet, shared: dict[int, int], name: str) -> dict[int, int]:
    targets = {}
    for index, header in enumerate(samples.mapping.headers):
        if index in shared or not header:
            continue
        column = samples.mapping.column_at(index)
        if column in _OF_THE_FISH:
            fish.remarks.append(f'{name}: "{header}" is left out, since it would be repeated for every fish.')
            continue
        targets[index] = fish.add_header(header)
        if column:
            fish.mapping.places[column] = targets[index]
            fish.mapping.units[targets[index]] = samples.mapping.unit(column)
        elif index in samples.mapping.waived or _holds_numbers([cells[index] for _, cells in samples.rows]):
            fish.mapping.waived.add(targets[index])  # a sample's number must never be offered as a count of fish
    fish.mapping.chosen |= samples.mapping.chosen & fish.mapping.places.keys()
    fish.has_passes = fish.has_passes or samples.has_passes
    return targets


def _holds_numbers(cells: list[Cell]) -> bool:
    return all(is_blank(cell) or looks_like_number(cell) for cell in cells)


def _keep_samples_apart(fish: Sheet, samples: Sheet, key_columns: list[int]) -> None:
    """Two samples of one day, station and gear are two lifts, each with its own effort."""
    if "lift" in fish or "effort" not in samples:
        return
    columns = [fish.mapping.places[name] for name in ("date", "day", "station", "gear") if name in fish]
    keys = _keys(fish, key_columns)
    if columns and len(set(_keys(fish, columns))) < len(set(keys)):
        place = fish.ensure("lift")
        for (_, cells), key in zip(fish.rows, keys, strict=True):
            cells[place] = " ".join(key)
