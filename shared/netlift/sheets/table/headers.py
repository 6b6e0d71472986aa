"""Which header holds which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from netlift.records.codes import fold
from netlift.sheets.table.cells import Cell, shown
from netlift.sheets.table.columns import (
    AMBIGUOUS,
    COLUMNS,
    NAMES,
    OF_ONE_FISH,
    OPTIONAL_COLUMNS,
    OWN_NAMES,
    SCALE_COLUMNS,
    SPECIES_HEADERS,
    TALLIES,
    header_key,
)
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Question, column_choice, ignore_choice

# These head a table, and also label the lines of a title block: "Lake, Island, Year, 2026".
_ALSO_IN_TITLES = {"lake", "year", "date", "crew", "gear", "species", "station", "area", "note", "temperature"}
_ALSO_IN_TITLES.update(OPTIONAL_COLUMNS)


def header_score(cells: Sequence[Cell], options: SheetOptions) -> int:
    """How much a row looks like the header row: by its known headers, and most by those that only a table has."""
    named = {fold(header) for _, header in options.columns} | set(map(fold, options.headers_across))
    texts = {cell for cell in cells if isinstance(cell, str) and 0 < len(cell) < 100}
    keys = {text: header_key(text)[0] for text in texts}
    known = [key for text, key in keys.items() if fold(text) in named or key in NAMES or key in AMBIGUOUS]
    has_values = any(shown(cell)[:1].isdigit() for cell in cells)
    if not known and not has_values and any(re.search("|".join(SPECIES_HEADERS), key) for key in keys.values()):
        return 1
    tabular = len(known) > 1 and not has_values and any(NAMES.get(key) not in _ALSO_IN_TITLES for key in known)
    return len(known) + 10 if tabular else len(known)


class HeaderError(SheetError):
    """A question about the headers, which a page can put to the user as a choice for each."""

    def __init__(self, message: str, mapping: "HeaderMap") -> None:
        super().__init__(message)
        self.mapping = mapping


class QuestionsError(HeaderError):
    """All that must be answered before the sheet can be read."""

    def __init__(self, questions: Sequence[Question], mapping: "HeaderMap") -> None:
        super().__init__("\n".join(question.with_options() for question in questions), mapping)
        self.questions = tuple(questions)


@dataclass
class HeaderMap:
    headers: list[str]
    places: dict[str, int] = field(default_factory=dict)  # column -> index of its header
    chosen: set[str] = field(default_factory=set)  # the columns that the user named
    waived: set[int] = field(default_factory=set)  # the headers that the user said to ignore
    reshaped: set[int] = field(default_factory=set)  # waived too, but their cells went into other columns
    gathered: dict[int, str] = field(default_factory=dict)  # of those, the ones that went into a single column
    other_names: dict[str, int] = field(default_factory=dict)  # the folded headers of further files
    units: dict[int, str] = field(default_factory=dict)  # by header, where the cells beneath it name the unit

    @classmethod
    def of_row(cls, cells: Sequence[Cell]) -> "HeaderMap":
        """The headers alone, with no column placed yet."""
        return cls([" ".join(shown(cell).split()) for cell in cells])

    def column_at(self, index: int) -> str:
        """Blank for a header that holds no column."""
        return next((column for column, place in self.places.items() if place == index), "")

    def unit(self, column: str) -> str:
        if column not in self.places:
            return ""
        index = self.places[column]
        return self.units.get(index, header_key(self.headers[index])[1])

    def unexplained(self) -> list[int]:
        return [i for i, h in enumerate(self.headers) if h and i not in self.places.values() and i not in self.waived]

    def find(self, header: str, option: str) -> int:
        for same in (
            lambda h: h == header,
            lambda h: fold(h) == fold(header),
            lambda h: header_key(h) == header_key(header),
        ):
            found = [index for index, each in enumerate(self.headers) if each and same(each)]
            if len(found) > 1:
                raise HeaderError(f'{option} names "{header}", and several headers match. Rename one.', self)
            if found:
                return found[0]
        known = ", ".join(filter(None, self.headers))
        raise HeaderError(f'{option} names "{header}", but the headers are: {known}.', self)

    def ask(self, index: int, meanings: Sequence[str], why: str = "", *, ignore_if: str = "") -> QuestionsError:
        return QuestionsError([self.question(index, meanings, why, ignore_if=ignore_if)], self)

    def question(self, index: int, meanings: Sequence[str], why: str = "", *, ignore_if: str = "") -> Question:
        """Leaving the column out is offered only with `ignore_if`, which says when that is right."""
        header = self.headers[index]
        if not why:
            why = f"could mean {' or '.join(meanings).replace('_', ' ')}"
            if len(meanings) < 2 and ignore_if:
                why += ", or something else"
        choices = [column_choice(meaning, header) for meaning in meanings]
        if ignore_if:
            choices.append(ignore_choice(header, f"only if {ignore_if}"))
        return Question(f'The header "{header}" {why}.', header, choices=tuple(choices))

    def describe(self) -> list[str]:
        used = [(self.headers[index], column) for column, index in sorted(self.places.items(), key=lambda p: p[1])]
        read = {*self.places.values(), *self.reshaped}
        ignored = [header for i, header in enumerate(self.headers) if header and i not in read]
        lines = ["Columns used: " + ", ".join(h if h == column else f"{h} (as {column})" for h, column in used)]
        return [*lines, "Columns ignored: " + (", ".join(ignored) or "none")]


def map_headers(cells: Sequence[Cell], options: SheetOptions) -> HeaderMap:
    mapping = HeaderMap.of_row(cells)
    for header in options.ignore:
        exact = {index for index, each in enumerate(mapping.headers) if each == header}
        mapping.waived |= exact or {mapping.find(header, "--ignore")}
    for column, header in options.columns:
        name = OWN_NAMES.get(re.sub(r"[\W_]", "", column.lower()))
        if name is None:
            raise HeaderError(f'--column names "{column}", but the columns are: {", ".join(COLUMNS)}.', mapping)
        index = mapping.find(header, "--column")
        column_is_taken = name in mapping.places and mapping.places[name] != index
        header_is_taken = name not in mapping.places and index in mapping.places.values()
        if column_is_taken or header_is_taken:
            raise HeaderError(
                f'Each column takes one header, and each header one column: see {name}="{header}".', mapping
            )
        mapping.places[name] = index
        mapping.chosen.add(name)
    claims: dict[str, list[int]] = {}
    for index in mapping.unexplained():
        name = NAMES.get(header_key(mapping.headers[index])[0])
        if name and name not in mapping.chosen:
            claims.setdefault(name, []).append(index)
    rivals = {name: _best_claims(mapping, name, indexes) for name, indexes in claims.items()}
    mapping.places |= {name: indexes[0] for name, indexes in rivals.items() if len(indexes) == 1}
    for name, indexes in rivals.items():
        if len(indexes) > 1 and name not in (*OPTIONAL_COLUMNS, *SCALE_COLUMNS, "maturity", "envelope"):
            both = " and ".join(f'"{mapping.headers[index]}"' for index in indexes)
            raise HeaderError(
                f"The headers {both} could each be {name}. Say which with --column {name}=HEADER.", mapping
            )
    if mapping.places.keys().isdisjoint(("species", "recaptures", *TALLIES, *OF_ONE_FISH)):
        _claim_species(mapping)
    return mapping


def _claim_species(mapping: HeaderMap) -> None:
    """With no other column about fish, every row would seem empty."""
    for pattern in SPECIES_HEADERS:
        for index in mapping.unexplained():
            if re.search(pattern, header_key(mapping.headers[index])[0]):
                mapping.places["species"] = index
                return


def _best_claims(mapping: HeaderMap, name: str, indexes: list[int]) -> list[int]:
    """A header that is the column's own name beats its synonyms."""
    best = [index for index in indexes if header_key(mapping.headers[index])[0] in OWN_NAMES] or indexes
    return best[:1] if name == "note" else best
