"""What is unclear about a sheet, with the answers to choose from. A command shows them as options, a page as lists."""

import re
from dataclasses import dataclass, fields
from typing import Any

from netlift.sheets.table.options import SheetOptions

SAMPLES_SHOWN = 8

_MEANINGS = "marked if new and given a mark, unmarked if new and given none, recapture, dead, removed, skip or blank"


@dataclass(frozen=True)
class Choice:
    label: str  # in plain words, with no option names
    change: SheetOptions  # only what this answer adds

    def as_flags(self) -> str:
        """The change as it is typed on a command line."""
        change = self.change
        flags = [f"--column {column}={_quoted(header)}" for column, header in change.columns]
        flags += [f"--ignore {_quoted(header)}" for header in change.ignore]
        flags += [f"--where {_quoted(f'{header}={value}')}" for header, value in change.where]
        flags += [f"--fill-down {_quoted(header)}" for header in change.fill_down]
        flags += [f"--across {kind}={_quoted(','.join(headers))}" for kind, headers in change.across]
        for header in dict.fromkeys(header for header, _, _ in change.values):
            codes = ",".join(f"{code}={meaning}" for each, code, meaning in change.values if each == header)
            flags.append(f"--values {_quoted(f'{header}:{codes}')}")
        for name, value in _given(change).items():
            if name == "day_first":
                flags.append("--day-first" if value else "--month-first")
            elif not isinstance(value, tuple):
                flags.append(f"--{name.replace('_', '-')} {_quoted(str(value))}")
        return " ".join(flags)


@dataclass(frozen=True)
class Question:
    """With `codes`, the answer may instead give each of those codes of the header one of the options' MEANINGS."""

    text: str  # in plain words, with no option names
    header: str = ""
    samples: tuple[tuple[str, int], ...] = ()  # the header's commonest values, each with its number of rows
    choices: tuple[Choice, ...] = ()
    codes: tuple[str, ...] = ()

    def with_options(self) -> str:
        """For a command line."""
        ways = [f"{choice.as_flags()} ({choice.label})" for choice in self.choices]
        if self.codes:
            pairs = ",".join(f"{code}=MEANING" for code in self.codes)
            ways.insert(0, f"--values {_quoted(f'{self.header}:{pairs}')} (each is {_MEANINGS})")
        return f"{self.text} Give {', or '.join(ways)}." if ways else self.text


@dataclass(frozen=True)
class Advisory(Question):
    """A question that does not stop the reading, such as of an ignored column that splits the rows."""

    warns: bool = False  # whether the estimate is likely to be wrong until it is answered


def column_choice(column: str, header: str, label: str = "") -> Choice:
    return Choice(label or _LABELS.get(column, column.replace("_", " ")), SheetOptions(columns=((column, header),)))


def ignore_choice(header: str, label: str) -> Choice:
    """Leaving a column out also silences its warning, so the label must say when that is right."""
    return Choice(label, SheetOptions(ignore=(header,)))


_LABELS = {
    "caught": "all fish caught",
    "count": "the number of fish",
    "unmarked": "fish caught without a mark",
    "recaptures": "fish caught with a mark",
    "marked": "fish given a mark",
    "returned": "all marked fish put back",
    "dead": "dead fish",
    "dead_unmarked": "dead fish without a mark",
    "dead_marked": "dead fish with a mark",
    "mark": "the mark seen",
    "mark_applied": "the mark given",
    "recovered_tag": "the tag that a fish came in with",
    "at_large": "marked fish at large",
    "history": "capture histories",
    "pass": "removal passes",
    "date": "dates",
    "day": "netting days or events",
}


def _given(options: SheetOptions) -> dict[str, Any]:
    values = {field.name: getattr(options, field.name) for field in fields(options)}
    return {name: value for name, value in values.items() if value not in (None, ())}


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[\w=,:.-]+", text) else f'"{text}"'
