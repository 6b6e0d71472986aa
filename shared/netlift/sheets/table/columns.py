"""The catch sheet's columns, and the headers that people give them."""

import re
import unicodedata
from functools import lru_cache

# Each column, with its other names as `header_key` leaves them.
COLUMNS = {
    "date": "liftdate datelifted sampledate samplingdate surveydate capturedate catchdate datecaught datetime",
    "day": "t nettingday surveyday sampleday samplingday occasion pass run doy dayofyear julian julianday",
    "month": "mo mon",
    "year": "yr",
    "lake": "waterbody lakename",
    "station": "net site stn sta trap netsite netstation location",
    "area": "lakearea zone",
    "gear": "geartype nettype",
    "lift": "",
    "effort": "f nets netnights netnight netdays netsets trapnights netsfished",
    "compromised": "",
    "set_at": "",
    "lifted_at": "",
    "temperature": "temp watertemp watertemperature",
    "temperature_unit": "",
    "crew": "",
    "lift_note": "",
    "species": "spp sp spec common",
    "unmarked": "u unmarkedcaught markedrecaps markedrecaptures "
    "unmarkedcatch catchunmarked caughtunmarked unclipped untagged",
    "recaptures": "recaps recap recapture recaptured markedcaught markedrecaps markedrecaptures totalrecaptures",
    "caught": "catch c captured captures totalcatch totalcaught",
    "count": "number fish numberfish nofish frequency freq quantity qty tally",
    "marked": "newmarks newlymarked newmarked markednew marksapplied",
    "returned": "retmarks marksreturned markedreturned",
    "dead_unmarked": "unmarkeddead unmarkedmorts unmarkedmortalities",
    "dead_marked": "markeddead deadrecaptures deadrecaps recapsdead recapturesdead markedmorts markedmortalities",
    "dead": "morts mort mortality mortalities deaths",
    "fate": "disposition",
    "lost": "",
    "loss_cause": "",
    "mark": "markseen clip finclip clipseen",
    "mark_applied": "markgiven clipapplied clipgiven appliedmark",
    "foreign_mark": "",
    "tag": "pit pittag floy floytag",
    "length": "tl len totallength fl forklength",
    "size_group": "sizeclass lengthgroup lengthclass inchgroup",
    "length_unit": "",
    "weight": "wt mass",
    "weight_unit": "",
    "sex": "",
    "age": "agegroup ageclass",
    "note": "notes comment comments remarks",
    "min_size": "",
    "size_groups": "",
    "recapture_from": "",
    "report_method": "",
    "report_from": "",
    "report_to": "",
    "report_stations": "",
    "report_homing": "",
    "design": "",
}

COUNTS = (
    "unmarked",
    "recaptures",
    "caught",
    "count",
    "marked",
    "returned",
    "dead_unmarked",
    "dead_marked",
    "dead",
    "lost",
)
TALLIES = ("unmarked", "caught", "count")  # with none of these, each row is one fish
MEASURES = ("effort", "length", "weight", "temperature", "min_size")
OF_ONE_FISH = ("length", "weight", "tag", "age", "sex", "size_group")

OWN_NAMES = {name.replace("_", ""): name for name in COLUMNS}
NAMES = {other: name for name, others in COLUMNS.items() for other in others.split()} | OWN_NAMES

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


@lru_cache(maxsize=4096)
def header_key(header: str) -> tuple[str, str]:
    """A header without its case, spacing, filler words and unit; and that unit."""
    text = unicodedata.normalize("NFKC", header).lower().replace("%", " percent ").replace("#", " no ")
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", text))
    asides = re.findall(r"[^\W_]+", " ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    if len(words) > 1 and words[-1] in _UNITS:
        asides.append(words.pop())
    key = "".join([word for word in words if word not in _FILLERS] or [word for word in words if word != "of"])
    if glued := re.fullmatch(r"(length|tl|weight|wt)(mm|cm|in|g|kg|oz|lb)", key):
        return glued[1], glued[2]
    if NAMES.get(key) in COUNTS:
        # "Catch (kg)", "Catch (unmarked)" and "Recaps (cumulative)" are not the plain count. "Catch (C)" is.
        key += "".join(word for word in asides if word == "g" or (len(word) > 1 and word not in _IDLE_ASIDES))
    return key, next((_UNITS[word] for word in asides if word in _UNITS), "")
