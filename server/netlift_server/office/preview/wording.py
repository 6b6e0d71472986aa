"""The reader's messages in the page's terms. Where one names a command's option, the page names its own list."""

import re

from netlift.sheets.catch.other_shapes import USE_SURVIVAL
from netlift_server.office.preview.controls import COLUMN_MEANINGS

_LISTS = {
    "column": "the lists under Columns",
    "ignore": '"Ignore it" under Columns',
    "where": '"Keep only these rows" under Columns',
    "values": '"What its codes mean" under Columns',
    "across": "one species, pass or occasion for each column, under Columns",
    "fill-down": '"A blank repeats the cell above" under Columns',
    "by": '"A survey for each"',
    "design": '"Kind of survey"',
    "year": '"Year"',
    "day-first": '"Day first"',
    "month-first": '"Month first"',
    "decimal": '"Decimal mark"',
    "encoding": '"Encoding"',
    "worksheet": '"Worksheet"',
    "length-unit": '"Length unit"',
    "weight-unit": '"Weight unit"',
    "join": "a table of lifts or samples, uploaded with the sheet",
    "on-overlap replace": '"Replace them"',
    "on-overlap skip": '"Skip them"',
    "on-overlap add": '"Add them"',
    "method": "the headline method in the survey's Plan",
    "recapture-from": "the first day of recapture in the survey's Plan",
}
_UPLOAD_AS_AGES = (
    'Upload it again, with "It holds" set to "Aged fish from other gear". '
    "Ages and survival are under the survey's Fishery tab."
)
# An option's argument goes with it. It is quoted, a NAME=VALUE, a placeholder in capitals, or one of a few words.
_ARGUMENT = (
    r'"[^"]*"|[^\s"]*=(?:"[^"]*"|[^\s"]*[^\s".,;)])|(?:[A-Z]{4,}|species|point or comma|removal|mark-recapture)\b'
)
_OPTION = re.compile(rf"(?<![\w-])--({'|'.join(_LISTS)})\b(?: (?:{_ARGUMENT}))?")
_COLUMN_OPTION = re.compile(r'--column (?:(\w+)=HEADER|"(\w+)=[^"]*")')


def without_commands(message: str) -> str:
    return message.replace(USE_SURVIVAL, _UPLOAD_AS_AGES)


def in_page_terms(message: str) -> str:
    message = without_commands(message)
    message = message.replace("Give --", "Use --").replace("give --", "use --")
    message = _COLUMN_OPTION.sub(_meaning_to_choose, message)
    return _OPTION.sub(lambda found: _LISTS[found[1]], message)


def settings_named_in(message: str) -> set[str]:
    """The names of the answers that would settle a refusal, so that the page can put their lists beside it."""
    names = {found[1].replace("-", "_") for found in _OPTION.finditer(message)}
    if "day_first" in names:
        names.add("order")
    return names - {"where"}  # rows are ticked beside their column


def _meaning_to_choose(found: re.Match[str]) -> str:
    column = found[1] or found[2]
    return f'the meaning "{COLUMN_MEANINGS.get(column, column)}" under Columns'
