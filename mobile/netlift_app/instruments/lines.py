"""The layouts of instruments' lines. A line must fit one of them whole, so that no number is picked out of noise."""

import re

from netlift.records.units import convert
from netlift_app.instruments.readings import NOT_UNDERSTOOD, Length, Nothing, Place, Reading, Refused, Tag, Weight
from netlift_app.position.nmea import Report, checked_fields, read_sentence

# A Big Fin board sends these with no line end.
BOARD_MESSAGE = r"%[a-z]+[,:][^%#\r\n]*#"

STYLUS_DOWN = Nothing("the stylus touched the board")
SWIPE_RIGHT = Nothing("a swipe to the right")

_ISO_TAG = r"[0-9A-Fa-f]{3}\.[0-9A-Fa-f]{10}|\d{3}[._ -]?\d{12}|3[0-9A-Fa-f]{12}"
_OTHER_TAG = r"[0-9A-Fa-f]{10}|\d{4}_\d{12,16}"  # 400 kHz, and Oregon RFID's spelling of a tag that is not ISO
_TAG = rf"(?P<tag>{_ISO_TAG}|{_OTHER_TAG})"
_DATE_AND_TIME = r"\d{2,4}[-/]\d\d[-/]\d{2,4} \d\d:\d\d:\d\d(\.\d+)?"
_AMOUNT = r"(?P<sign>[-+]?) ?(?P<number>\d{1,8}(\.\d+)?)"
_WEIGHT = rf"{_AMOUNT} ?(?P<unit>g|kg|lb|oz)"

# Each is matched after runs of spaces and tabs have been made one space.
_TAG_LINES = (
    _TAG,
    rf"{_DATE_AND_TIME} \w+ TAG \*?{_TAG}( .*)?",  # Biomark HPR, perhaps with a position
    rf"\*?TAG: (\w+ ){{1,2}}{_DATE_AND_TIME} {_TAG}( .*)?",  # Biomark IS1001, perhaps with an antenna and a temperature
)
_OREGON_READ = rf"[SD] {_DATE_AND_TIME} (\S+ )+?(?P<tag>\d{{3,4}}_\d{{12,16}})( .*)?"
_OREGON_EVENT = rf"E {_DATE_AND_TIME}( .*)?"
_BIOMARK_MESSAGE = rf"{_DATE_AND_TIME} \w+ (MSG|ALM|CNF)( .*)?|(MSG|ALM|CNF): .*"
_LENGTH_LINES = (
    r"%l,(?P<sign>-?)(?P<number>\d{1,4})#",  # Big Fin, in millimetres
    rf"\$IFMB\w*, ?{_AMOUNT}, ?(?P<unit>mm|cm)",  # Ichthystick
    rf"{_AMOUNT} ?(?P<unit>mm|cm|in)",
)
_WEIGHT_LINES = (
    rf"{_WEIGHT}(?P<unsettled> ?\?)?( [GN]| NET)?",  # Ohaus
    rf"{_WEIGHT} [GN]\d \w+",  # Marel
    rf"S (S|(?P<unsettled>D)) {_WEIGHT}",  # Mettler Toledo
    rf"(ST|(?P<unsettled>US)),{_WEIGHT}",  # A&D
)
_LIKE_A_SHORT_TAG = r"\d+[a-z]+"  # such as 123g
_KEPT_IN = {"cm": "mm", "kg": "g", "oz": "lb"}


def read_line(line: str) -> Reading:
    """What the line says by itself. `Instrument` also knows what came before it."""
    text = " ".join(line.strip("\x02\x03").split())  # some readers put a line between these two control codes
    if not text.isascii() or re.fullmatch(_LIKE_A_SHORT_TAG, line):
        return NOT_UNDERSTOOD
    return _from_reader(text) or _from_board(text) or _from_scale(text) or _from_receiver(text) or NOT_UNDERSTOOD


def _first_match(layouts: tuple[str, ...], text: str) -> dict[str, str] | None:
    matches = (re.fullmatch(layout, text) for layout in layouts)
    return next((match.groupdict("") for match in matches if match), None)


def _from_reader(text: str) -> Reading | None:
    spaced = " ".join(text.replace(",", " ").split())  # Oregon RFID's fields may be split by commas
    if fields := _first_match(_TAG_LINES, text) or _first_match((_OREGON_READ,), spaced):
        return Tag(fields["tag"]) if fields["tag"].strip("0._ -") else Refused("a tag of zeros")
    if re.fullmatch(_BIOMARK_MESSAGE, text) or re.fullmatch(_OREGON_EVENT, spaced):
        return Nothing("a reader's own message")
    return None


def _from_board(text: str) -> Reading | None:
    if fields := _first_match(_LENGTH_LINES, text):
        length = Length(*_amount(fields["sign"] + fields["number"], fields.get("unit", "mm")))
        return length if length.value > 0 else Refused("not a length above zero")
    if text == "%t,0#":
        return STYLUS_DOWN
    if re.fullmatch(r"%s,\+?\d+#", text):
        return SWIPE_RIGHT
    if re.fullmatch(BOARD_MESSAGE, text) and not text.startswith("%l"):
        return Nothing("a board's own message")
    return None


def _from_scale(text: str) -> Reading | None:
    if fields := _first_match(_WEIGHT_LINES, text):
        value, unit = _amount(fields["sign"] + fields["number"], fields["unit"])
        return Weight(value, unit, is_settled=not fields.get("unsettled"))
    return None


def _from_receiver(text: str) -> Reading | None:
    report = read_sentence(text)
    if isinstance(report, Report):
        return Place(report.position)
    return Nothing("a GPS sentence with no position") if checked_fields(text) and text[1:5] != "IFMB" else None


def _amount(number: str, unit: str) -> tuple[float, str]:
    """Metric stays metric, and so stays exact: 250 mm would be under 250 mm again once rounded to inches."""
    kept_in = _KEPT_IN.get(unit, unit)
    return convert(float(number), unit, kept_in), kept_in
