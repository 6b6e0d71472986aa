"""A person's answers about a sheet, as the preview's address holds them, and the sheet options that they stand for.

| Name | Value |
| --- | --- |
| `as:HEADER` | A column, `ignore`, or `across:` and one of `ACROSS_KINDS` |
| `place:HEADER` | Its place among the passes or occasions, where that is not the sheet's order |
| `code:["HEADER", "CODE"]` | One of `MEANINGS` |
| `keep:["HEADER", "VALUE"]`, `fill:HEADER` | `yes` |

The other names are single settings, such as `year`.
"""

import json
from collections.abc import Iterator, Mapping

from netlift.errors import NetliftError
from netlift.records.plan import DESIGNS
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS
from netlift.sheets.table.options import ACROSS_KINDS, MEANINGS, SheetOptions

Answers = dict[str, str]

IGNORE, ACROSS, YES = "ignore", "across:", "yes"
RECALL = "recall"  # in the address until the headers are known, and remembered answers have been looked for
# Answers about where the sheet goes. They are no sheet options.
DESTINATION = ("file", "kind", "survey", "on_overlap", RECALL)
_DAY_FIRST = {"day": True, "month": False}
_LISTED = {"design": DESIGNS, "decimal": ("point", "comma"), "length_unit": LENGTH_UNITS, "weight_unit": WEIGHT_UNITS}
_SINGLE_TEXTS = ("by", "encoding", "worksheet", *_LISTED)
_DAMAGED = "The address of this preview is damaged. Upload the file again."


def value_name(topic: str, header: str, value: str) -> str:
    """The name of an answer about one value in a column. JSON keeps any header apart from any value."""
    return f"{topic}:{json.dumps([header, value], ensure_ascii=False)}"


def header_and_value(name: str) -> tuple[str, str]:
    try:
        header, value = json.loads(name.partition(":")[2])
    except (ValueError, TypeError):
        raise NetliftError(_DAMAGED) from None
    return str(header), str(value)


def about_headers(answers: Mapping[str, str], topic: str) -> dict[str, str]:
    prefix = f"{topic}:"
    return {name.removeprefix(prefix): answer for name, answer in answers.items() if name.startswith(prefix) and answer}


def about_values(answers: Mapping[str, str], topic: str) -> Iterator[tuple[str, str, str]]:
    for name, answer in answers.items():
        if name.startswith(f"{topic}:") and answer:
            header, value = header_and_value(name)
            yield header, value, answer


def options_of(answers: Mapping[str, str]) -> SheetOptions:
    meanings, codes = about_headers(answers, "as"), tuple(about_values(answers, "code"))
    single = {name: answers.get(name, "").strip() or None for name in _SINGLE_TEXTS}
    unlisted = any(single[name] not in (None, *choices) for name, choices in _LISTED.items())
    if unlisted or any(meaning not in MEANINGS for _, _, meaning in codes):
        raise NetliftError(_DAMAGED)
    columns = [(column, header) for header, column in meanings.items() if not column.startswith(ACROSS)]
    kept = [(header, value) for header, value, _ in about_values(answers, "keep")]
    typed_fill = [header.strip() for header in answers.get("fill_down", "").split(";") if header.strip()]
    return SheetOptions(
        columns=tuple((column, header) for column, header in columns if column != IGNORE),
        ignore=tuple(header for column, header in columns if column == IGNORE),
        where=(*kept, *_typed_filters(answers.get("where", ""))),
        fill_down=(*about_headers(answers, "fill"), *typed_fill),
        year=_year(answers.get("year", "").strip()),
        day_first=_DAY_FIRST.get(answers.get("order", "")),
        decimal=single["decimal"],
        encoding=single["encoding"],
        worksheet=single["worksheet"],
        length_unit=single["length_unit"],
        weight_unit=single["weight_unit"],
        design=single["design"],
        by=single["by"],
        values=codes,
        across=tuple(_across(meanings, about_headers(answers, "place"))),
    )


def _year(text: str) -> int | None:
    if text and not (text.isdecimal() and len(text) == 4):
        raise NetliftError("The year must have four digits.")
    return int(text) if text else None


def _typed_filters(text: str) -> Iterator[tuple[str, str]]:
    for part in filter(str.strip, text.split(";")):
        header, equals, value = part.partition("=")
        if not equals:
            raise NetliftError("Rows to keep must be written like lake=Island.")
        yield header.strip(), value.strip()


def _across(meanings: Answers, places: Answers) -> Iterator[tuple[str, tuple[str, ...]]]:
    for kind in ACROSS_KINDS:
        headers = [header for header, meaning in meanings.items() if meaning == ACROSS + kind]
        ordered = [header for header in headers if not places.get(header, "").isdecimal()]
        for place, header in sorted((int(places[header]), header) for header in headers if header not in ordered):
            ordered.insert(place - 1, header)
        if ordered:
            yield kind, tuple(ordered)


def answers_of(options: SheetOptions) -> Answers:
    """The reverse of `options_of`."""
    answers = {f"as:{header}": IGNORE for header in options.ignore}
    answers |= {f"as:{header}": column for column, header in options.columns}
    for kind, headers in options.across:
        answers |= {f"as:{header}": ACROSS + kind for header in headers}
    answers |= {value_name("code", header, code): meaning for header, code, meaning in options.values}
    answers |= {value_name("keep", header, value): YES for header, value in options.where}
    answers |= {f"fill:{header}": YES for header in options.fill_down}
    answers |= {name: str(getattr(options, name)) for name in ("year", *_SINGLE_TEXTS) if getattr(options, name)}
    if options.day_first is not None:
        answers["order"] = "day" if options.day_first else "month"
    return answers


def given_in(form: Mapping[str, str]) -> Answers:
    """What a sent form says. The choice for a question holds the answers that it changes, as JSON."""
    answers = {name: text for name, text in form.items() if name not in ("csrf_token", "action", "previewed")}
    for number, choice in about_headers(form, "question").items():
        del answers[f"question:{number}"]
        try:
            answers |= {name: str(answer) for name, answer in json.loads(choice).items()}
        except (ValueError, AttributeError):
            raise NetliftError(_DAMAGED) from None
    return {name: answer for name, answer in answers.items() if answer}
