"""The reader's messages in the page's terms. Where one names a command's option, the page names its own list."""

import re

from netlift_server.office.preview.controls import COLUMN_MEANINGS

_ARGUMENT = r'(?:"[^"]*"|[^\s"]*=(?:"[^"]*"|[^\s"]*[^\s".,;)])|[A-Z]{4,}\b)'
# What stands for each option, and for its argument if that is quoted, a NAME=VALUE or a placeholder.
_LISTS = {
    "column": "a meaning under Columns",
    "ignore": '"Ignore it" under Columns',
    "where": '"Keep only these rows" under Columns',
    "values": '"What its codes mean" under Columns',
    "across": "the meaning of one species, pass or occasion to each of them under Columns",
    "fill-down": '"A blank repeats the cell above" under Columns',
    "by": '"A survey for each" under Settings',
    "design": '"Kind of survey" under Settings',
    "year": '"Year" under Settings',
    "day-first": '"Day first"',
    "month-first": '"Month first" under Settings',
    "decimal": '"Decimal mark" under Settings',
    "encoding": '"Encoding" under Settings',
    "worksheet": '"Worksheet" under Settings',
    "length-unit": '"Length unit" under Settings',
    "weight-unit": '"Weight unit" under Settings',
    "join": "a table of lifts or samples with the upload",
    "on-overlap": '"Lifts recorded already"',
    "method": "the method in the survey's Plan",
    "recapture-from": "the first day of recapture in the survey's Plan",
}
_PLAIN_ARGUMENTS = "(?:species|point or comma|skip|add|removal|mark-recapture)\\b"
_OPTION = re.compile(rf"(?<![\w-])--({'|'.join(_LISTS)})\b(?: {_ARGUMENT}| {_PLAIN_ARGUMENTS})?")
_COLUMN_OPTION = re.compile(r"--column (\w+)=HEADER")


def in_page_terms(message: str) -> str:
    message = _COLUMN_OPTION.sub(lambda found: f'its column the meaning "{_meaning(found[1])}"', message)
    message = re.sub(
        r"\b([Gg])ive (?=--(?!column|across|join))", lambda found: "Use " if found[1] == "G" else "use ", message
    )
    return _OPTION.sub(lambda found: _LISTS[found[1]], message)


def _meaning(column: str) -> str:
    return COLUMN_MEANINGS.get(column, column)
