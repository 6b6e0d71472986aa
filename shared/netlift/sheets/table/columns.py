"""The catch sheet's columns, and the headers that people give them."""

import re
import unicodedata
from functools import lru_cache

from netlift.records import Catch, Lift, Species
from netlift.records.fields import NUMBER, Field, measures_by_unit, sheet_fields
from netlift.records.fish_fields import SCALE_FIELDS

_KINDS = (Lift, Catch, Species)
_FIELDS: list[Field] = [field for kind in _KINDS for field in sheet_fields(kind).values()]

# The order in which a sheet is written. The column of a field that is not named here comes after these.
_ORDER = """
    date day month year lake station area gear lift effort compromised set_at lifted_at temperature temperature_unit
    crew lift_note species unmarked recaptures repeat_recaptures caught count marked returned dead_unmarked dead_marked
    dead fate lost loss_cause mark mark_applied foreign_mark tag length size_group length_unit weight weight_unit
    sex age note min_size size_groups recapture_from report_method report_from report_to report_stations
    report_homing design recovered_tag at_large history pass
"""

# Other headers for the columns that are not simply a field of a lift, catch or species. Fields declare their own.
_OTHER_HEADERS = {
    "day": "t nettingday surveyday sampleday samplingday occasion run doy dayofyear julian julianday",
    "month": "mo mon",
    "year": "yr",
    "lake": "waterbody lakename",
    "area": "lakearea zone",
    "unmarked": "u unmarkedcaught unmarkedcatch catchunmarked caughtunmarked unclipped untagged",
    "recaptures": "recaps recap recapture recaptured markedcaught markedrecaps markedrecaptures totalrecaptures",
    "repeat_recaptures": "repeatrecaps repeatrecapture repeatrecap",
    "caught": "catch c captured captures totalcatch totalcaught",
    "count": "number fish numberfish nofish frequency freq quantity qty tally",
    "marked": "newmarks newlymarked newmarked markednew marksapplied",
    "returned": "retmarks marksreturned markedreturned",
    "dead_unmarked": "unmarkeddead unmarkedmorts unmarkedmortalities",
    "dead_marked": "markeddead deadrecaptures deadrecaps recapsdead recapturesdead markedmorts markedmortalities",
    "dead": "morts mort mortality mortalities deaths",
}


def _all_columns() -> dict[str, str]:
    columns = dict.fromkeys(_ORDER.split(), "") | _OTHER_HEADERS
    for field in _FIELDS:
        columns[field.column] = columns.get(field.column) or field.about.headers
    return columns


def _units_by_column() -> dict[str, dict[str, str]]:
    """For each measure's column, its units by their names in lower case."""
    units = {}
    for kind in _KINDS:
        fields = sheet_fields(kind)
        for unit, measures in measures_by_unit(kind).items():
            for name in fields.keys() & measures:
                units[fields[name].column] = {choice.lower(): choice for choice in fields[unit].about.choices}
    return units


# Each column, with its other names as `header_key` leaves them.
COLUMNS = _all_columns()
_UNITS_OF_COLUMN = _units_by_column()

COUNTS = (
    "unmarked",
    "recaptures",
    "repeat_recaptures",
    "caught",
    "count",
    "marked",
    "returned",
    "dead_unmarked",
    "dead_marked",
    "dead",
    "lost",
)
OPTIONAL_COLUMNS = ("effort_unit", "depth", "secchi_depth", "depth_unit", "oxygen")  # never a reason to refuse a sheet
TALLIES = ("unmarked", "caught", "count")  # with none of these, each row is one fish
# Release 1 ignored these, so they play no part in deciding which rows are fish, or what the decimal mark is.
SCALE_COLUMNS = SCALE_FIELDS
MEASURES = tuple(
    field.column
    for field in _FIELDS
    if field.input == NUMBER and field.column not in (*OPTIONAL_COLUMNS, *SCALE_COLUMNS)
)
# A value in one of these shows that a row has a fish.
_MEASURES_OF_A_FISH = [field.column for field in sheet_fields(Catch).values() if field.column in MEASURES]
OF_ONE_FISH = (*_MEASURES_OF_A_FISH, "tag", "age", "sex", "size_group")

OWN_NAMES = {name.replace("_", ""): name for name in COLUMNS}
NAMES = {other: name for name, others in COLUMNS.items() for other in others.split()} | OWN_NAMES

# Patterns for headers that are taken as species only where a sheet is misread without them. The plainest comes first.
SPECIES_HEADERS = (
    r"^(fish)?common|^comname",
    r"^(fish)?(species|spp?)(code|name|id|cd|abbr\w*)?$",
    r"^scientific|^sciname",
    r"^taxon(id|code)?$",
)

# A header with several meanings: what it can mean, and the columns whose presence leaves nothing to ask.
AMBIGUOUS = {
    "r": ("recaptures returned", "marked returned"),
    "m": ("recaptures marked", "recaptures"),
    "n": ("caught marked", "caught unmarked count"),
    "total": ("caught", "caught unmarked count"),
    "new": ("unmarked marked", "unmarked marked"),
    "released": ("marked returned", "marked returned"),
    "marks": ("marked mark", "marked returned"),
    "clipped": ("marked recaptures", "marked returned"),
    "tagged": ("marked recaptures", "marked returned"),
    "size": ("length size_group", "length size_group"),
}
_FILLERS = {"no", "num", "number", "nbr", "of", "fish", "code", "id", "name"}
_IDLE_ASIDES = _FILLERS | {"yes", "count", "all", "optional", "alive", "live", "or", "and", "true", "false"}
_UNITS = {
    **{unit: unit for unit in ("mm", "cm", "in", "g", "kg", "oz", "lb")},
    "inch": "in",
    "inches": "in",
    "grams": "g",
    "lbs": "lb",
    "pounds": "lb",
    "ounces": "oz",
    "millimeters": "mm",
    "millimetres": "mm",
    "c": "C",
    "f": "F",
}


def _units_after(key: str) -> dict[str, str]:
    """The words that name a unit when they follow this header."""
    return _UNITS | _UNITS_OF_COLUMN.get(NAMES.get(key, ""), {})


@lru_cache(maxsize=4096)
def header_key(header: str) -> tuple[str, str]:
    """A header without its case, spacing, filler words and unit; and that unit."""
    text = unicodedata.normalize("NFKC", header).lower().replace("%", " percent ").replace("#", " no ")
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", text))
    asides = re.findall(r"[^\W_]+", " ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    if len(words) > 1 and words[-1] in _units_after("".join(words[:-1])):
        asides.append(words.pop())
    key = "".join([word for word in words if word not in _FILLERS] or [word for word in words if word != "of"])
    if glued := re.fullmatch(r"(length|tl|weight|wt)(mm|cm|in|g|kg|oz|lb)", key):
        return glued[1], glued[2]
    if NAMES.get(key) in COUNTS:
        # "Catch (kg)", "Catch (unmarked)" and "Recaps (cumulative)" are not the plain count. "Catch (C)" is.
        key += "".join(word for word in asides if word == "g" or (len(word) > 1 and word not in _IDLE_ASIDES))
    units = _units_after(key)
    return key, next((units[word] for word in asides if word in units), "")
