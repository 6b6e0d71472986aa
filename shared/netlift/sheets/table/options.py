"""What a person can say about a sheet to settle how it is read."""

import argparse
from dataclasses import dataclass, fields
from pathlib import Path

from netlift.records.plan import DESIGNS
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS

MEANINGS = ("marked", "recapture", "unmarked", "dead", "removed", "skip", "blank")  # of a code in a column
ACROSS_KINDS = ("species", "pass", "history")


@dataclass(frozen=True)
class SheetOptions:
    columns: tuple[tuple[str, str], ...] = ()  # (column, the header that holds it)
    ignore: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    fill_down: tuple[str, ...] = ()
    year: int | None = None
    day_first: bool | None = None
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None
    worksheet: str | None = None
    length_unit: str | None = None
    weight_unit: str | None = None
    design: str | None = None
    by: str | None = None  # the header whose values each get a result of their own
    join: Path | None = None  # a table of lifts or samples
    values: tuple[tuple[str, str, str], ...] = ()  # (header, code, one of MEANINGS)
    across: tuple[tuple[str, tuple[str, ...]], ...] = ()  # (one of ACROSS_KINDS, its headers in order)

    @property
    def headers_across(self) -> list[str]:
        return [header for _, headers in self.across for header in headers]


def name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} must be NAME=VALUE")
    return name.strip(), value.strip()


def _codes_and_meanings(text: str) -> list[tuple[str, str, str]]:
    header, _, first_code = text.partition("=")[0].rpartition(":")
    if not header.strip() or "=" not in text:
        raise argparse.ArgumentTypeError(f"{text!r} must be HEADER:CODE=MEANING,CODE=MEANING")
    values = []
    for pair in (first_code + text[text.index("=") :]).split(","):
        code, equals, meaning = pair.rpartition("=")
        if not equals or meaning.strip().lower() not in MEANINGS:
            raise argparse.ArgumentTypeError(f"{pair!r} must be CODE=MEANING, with one of: {', '.join(MEANINGS)}")
        values.append((header.strip(), code.strip(), meaning.strip().lower()))
    return values


def _kind_and_headers(text: str) -> tuple[str, tuple[str, ...]]:
    kind, listed = name_and_value(text)
    headers = tuple(header.strip() for header in listed.split(",") if header.strip())
    if kind.lower() not in ACROSS_KINDS or not headers:
        raise argparse.ArgumentTypeError(f"{text!r} must be KIND=HEADER,HEADER, with one of: {', '.join(ACROSS_KINDS)}")
    return kind.lower(), headers


def add_sheet_options(parser: argparse.ArgumentParser, *, ages: bool = False) -> None:
    """For a table of ages, the help leaves out --by and --across, which its command refuses with a reason."""
    group = parser.add_argument_group("sheet options")
    add = group.add_argument
    add(
        "--column",
        dest="columns",
        action="append",
        type=name_and_value,
        metavar="COLUMN=HEADER",
        help="which header holds a column",
    )
    add("--ignore", action="append", metavar="HEADER", help="leave a header out")
    add("--where", action="append", type=name_and_value, metavar="HEADER=VALUE", help="keep only matching rows")
    add("--fill-down", action="append", metavar="HEADER", help="a blank cell repeats the one above")
    add("--design", choices=DESIGNS, help="the kind of survey, where the sheet does not show it")
    add(
        "--by",
        metavar="HEADER",
        help=argparse.SUPPRESS if ages else "one result for each lake, site, year or other value",
    )
    add("--join", type=Path, metavar="FILE", help="a table of lifts or samples, joined on the headers that both have")
    add(
        "--values",
        action="extend",
        type=_codes_and_meanings,
        metavar="HEADER:CODE=MEANING,...",
        help=f"what a column's codes mean: {', '.join(MEANINGS)}",
    )
    add(
        "--across",
        action="append",
        type=_kind_and_headers,
        metavar="KIND=HEADER,...",
        help=argparse.SUPPRESS
        if ages
        else "columns that each hold one species, one pass, or one occasion of a history",
    )
    add("--year", type=int, help="complete dates like 28-Mar")
    order = group.add_mutually_exclusive_group().add_argument
    order("--day-first", dest="day_first", action="store_const", const=True, help="3/4/2026 is 3 April")
    order("--month-first", dest="day_first", action="store_const", const=False, help="3/4/2026 is 4 March")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--encoding", help="of a text file, such as cp1250")
    add("--worksheet", metavar="NAME", help="which worksheet of a workbook")
    add("--length-unit", choices=LENGTH_UNITS, help="of lengths whose header names no unit")
    add("--weight-unit", choices=WEIGHT_UNITS, help="of weights whose header names no unit")


def sheet_options(arguments: argparse.Namespace) -> SheetOptions:
    given = {f.name: value for f in fields(SheetOptions) if (value := getattr(arguments, f.name)) is not None}
    return SheetOptions(**{name: tuple(v) if isinstance(v, list) else v for name, v in given.items()})  # type: ignore[arg-type]
