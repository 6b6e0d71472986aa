"""What a person can say about a sheet to settle how it is read."""

import argparse
from dataclasses import dataclass, fields

from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS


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


def name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} must be NAME=VALUE")
    return name.strip(), value.strip()


def add_sheet_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("sheet options")
    add = group.add_argument
    pair = name_and_value
    add(
        "--column",
        dest="columns",
        action="append",
        type=pair,
        metavar="COLUMN=HEADER",
        help="which header holds a column",
    )
    add("--ignore", action="append", metavar="HEADER", help="leave a header out")
    add("--where", action="append", type=pair, metavar="HEADER=VALUE", help="keep only matching rows")
    add("--fill-down", action="append", metavar="HEADER", help="a blank cell repeats the one above")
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
