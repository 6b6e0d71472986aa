"""The preview's lists and ticks: what each offers, and what it is called."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from netlift.errors import NetliftError
from netlift.records.plan import MARK_RECAPTURE, REMOVAL
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS
from netlift.sheets.table.columns import COLUMNS
from netlift.wording import counted
from netlift_server.office.preview.answers import (
    ACROSS,
    DESTINATION,
    IGNORE,
    Answers,
    header_and_value,
    value_name,
)
from netlift_server.office.preview.samples import ColumnSample, Samples

MOST_VALUES_TO_TICK = 100
SAMPLES_SHOWN = 5

_USUAL_MEANINGS = {
    IGNORE: "Ignore it",
    "date": "Date",
    "day": "Day or event, by number or name",
    "pass": "Removal pass",
    "lake": "Lake",
    "station": "Station",
    "species": "Species",
    "count": "Number of fish in the row",
    "caught": "Caught: unmarked fish and recaptures",
    "unmarked": "Unmarked fish caught",
    "recaptures": "Recaptures",
    "marked": "Newly marked and released",
    "returned": "All marked fish put back, new and old",
    "at_large": "Marked fish at large",
    "mark": "Mark seen on the fish",
    "mark_applied": "Mark given to the fish",
    "tag": "Tag",
    "recovered_tag": "Tag that the fish came in with",
    "history": "Capture history, such as 0110",
    "length": "Length",
    "effort": "Effort",
    f"{ACROSS}species": "The catch of one species",
    f"{ACROSS}pass": "The catch of one pass",
    f"{ACROSS}history": "One occasion of a capture history",
}
_OTHER_MEANINGS = {name: name.replace("_", " ").capitalize() for name in sorted(COLUMNS) if name not in _USUAL_MEANINGS}
COLUMN_MEANINGS = _USUAL_MEANINGS | _OTHER_MEANINGS
CODE_MEANINGS = {
    "marked": "Marked and released",
    "recapture": "A recapture",
    "unmarked": "Released unmarked",
    "dead": "Dead",
    "removed": "Removed",
    "skip": "Skip the row",
    "blank": "The same as a blank",
}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "cp850": "DOS Western",
    "mac-roman": "Old Macintosh",
}


@dataclass(frozen=True)
class Control:
    """A list of `choices`, a box to type in with its `hint`, or with neither a tick."""

    name: str
    label: str
    choices: Mapping[str, str] = field(default_factory=dict)
    hint: str = ""


@dataclass(frozen=True)
class ColumnControls:
    sample: ColumnSample
    meaning: Control
    place: Control | None
    codes: list[Control]
    rows_to_keep: list[Control]
    fill: Control | None

    @property
    def examples(self) -> list[str]:
        return self.sample.values[:SAMPLES_SHOWN]

    @property
    def finer(self) -> list[Control]:
        """Those that stay folded away until one is used."""
        return [*self.codes, *self.rows_to_keep, *filter(None, [self.fill])]


def column_controls(sample: ColumnSample, read_as: str | None, answers: Answers) -> ColumnControls:
    """`read_as` is the reader's own choice of column: "" for none, and None where the page cannot say."""
    header = sample.header
    automatic = "Let Netlift decide"
    if read_as is not None and f"as:{header}" not in answers:
        automatic = f"Read as: {COLUMN_MEANINGS.get(read_as, read_as)}" if read_as else "Not used"
    code_meanings = {"": "As it stands", **CODE_MEANINGS}
    tickable = list(sample.rows_with) if 1 < len(sample.rows_with) <= MOST_VALUES_TO_TICK else []
    return ColumnControls(
        sample=sample,
        meaning=Control(f"as:{header}", header, {"": automatic, **COLUMN_MEANINGS}),
        place=_place_control(header, answers),
        codes=[
            Control(value_name("code", header, code), _with_rows(sample, code), code_meanings) for code in sample.codes
        ],
        rows_to_keep=[Control(value_name("keep", header, value), _with_rows(sample, value)) for value in tickable],
        fill=Control(f"fill:{header}", "A blank repeats the cell above") if "" in sample.rows_with else None,
    )


def _with_rows(sample: ColumnSample, value: str) -> str:
    return f"{value[:60] or 'A blank'} ({counted(sample.rows_with[value], 'row')})"


def _place_control(header: str, answers: Answers) -> Control | None:
    meaning = answers.get(f"as:{header}")
    if meaning not in (f"{ACROSS}pass", f"{ACROSS}history"):
        return None
    places = [str(place) for place in range(1, list(answers.values()).count(meaning) + 1)]
    return Control(f"place:{header}", "Its place in time", {"": "As in the sheet"} | {place: place for place in places})


def sheet_controls(samples: Samples, *, catches: bool) -> Iterator[Control]:
    if len(samples.worksheets) > 1:
        yield Control(
            "worksheet", "Worksheet", {"": "The one with a table"} | {name: name for name in samples.worksheets}
        )
    if catches:
        yield Control(
            "by", "A survey for each", {"": "No: one survey"} | {header: header for header in samples.columns}
        )
        designs = {MARK_RECAPTURE: "Mark and recapture", REMOVAL: "Removal"}
        yield Control("design", "Kind of survey", {"": "As the sheet shows", **designs})
    yield Control(
        "order", "Dates like 3/4/2026", {"": "As the column shows", "day": "Day first", "month": "Month first"}
    )
    yield Control("decimal", "Decimal mark", {"": "As the sheet shows", "point": "Point", "comma": "Comma"})
    yield Control("length_unit", "Length unit", {"": "As the sheet shows"} | {unit: unit for unit in LENGTH_UNITS})
    yield Control("weight_unit", "Weight unit", {"": "As the sheet shows"} | {unit: unit for unit in WEIGHT_UNITS})
    if not samples.worksheets:
        yield Control("encoding", "Encoding", {"": "As the file shows", **_ENCODINGS})
    yield Control("year", "Year", hint="Completes dates like 28-Mar")
    yield Control(
        "where", "Other rows to keep", hint="For a column with too many values to list: lake=Island; year=1978"
    )


def answers_without_a_control(answers: Answers, columns: list[ColumnControls], others: list[Control]) -> list[Control]:
    """Ticks for answers that no list shows, as after a change of worksheet, so that none is in force unseen."""
    shown = {*DESTINATION, *(control.name for control in others)}
    for column in columns:
        shown.update(control.name for control in (column.meaning, column.place, *column.finer) if control)
    return [Control(name, answer_in_words(name, answer)) for name, answer in answers.items() if name not in shown]


def answer_in_words(name: str, answer: str) -> str:
    topic, _, header = name.partition(":")
    if topic in ("code", "keep"):
        with suppress(NetliftError):
            header, value = header_and_value(name)
            meaning = "Keep these rows" if topic == "keep" else CODE_MEANINGS.get(answer, answer)
            return f'{value or "A blank"} under "{header}": {meaning}'
    words = {
        "as": f'"{header}": {COLUMN_MEANINGS.get(answer, answer)}',
        "place": f'"{header}": Number {answer} in time',
        "fill": f'"{header}": A blank repeats the cell above',
        "by": f'A survey for each "{answer}"',
    }
    return words.get(topic, f"{name.replace('_', ' ').capitalize()}: {answer}")
