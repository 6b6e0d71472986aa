"""Which header holds which column."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from netlift.records.codes import fold
from netlift.sheets.cells import Cell, shown
from netlift.sheets.faults import SheetError
from netlift.sheets.options import SheetOptions

# Each column, with its other names as `header_key` leaves them.
COLUMNS = {
    "date": "liftdate datelifted sampledate samplingdate surveydate capturedate catchdate datecaught datetime",
    "day": "t nettingday surveyday sampleday samplingday occasion pass",
    "month": "",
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
    "unmarked": "u unmarkedcaught unmarkedcatch unclipped untagged",
    "recaptures": "recaps recap recapture recaptured markedcaught totalrecaptures",
    "caught": "catch c captured captures totalcatch totalcaught",
    "count": "number fish numberfish nofish frequency freq quantity qty tally",
    "marked": "newmarks newlymarked newmarked marksapplied",
    "returned": "retmarks marksreturned markedreturned",
    "dead_unmarked": "unmarkeddead unmarkedmorts unmarkedmortalities",
    "dead_marked": "markeddead deadrecaptures deadrecaps markedmorts markedmortalities",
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

# A header with several meanings: what it can mean, and the columns whose presence leaves nothing to ask.
_AMBIGUOUS = {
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
# An unknown header with one of these in it may hold fish that would otherwise be missed in silence.
_TELLING_WORDS = {
    "recap": ("recaptures", "recaptures"),
    "mort|dead": ("dead dead_unmarked dead_marked", "dead dead_unmarked dead_marked fate"),
    "^(?!.*(per|unit)).*effort": ("effort", "effort"),
    "(?<!re)(?<!land)mark|^.*clip": ("marked recaptures unmarked mark", "recaptures"),
}
_FILLERS = {"no", "num", "number", "nbr", "of", "fish", "code", "id", "name"}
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
    text = unicodedata.normalize("NFKC", header).lower()
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", " ", text))
    asides = re.findall(r"[^\W_]+", " ".join(re.findall(r"[(\[](.*?)[)\]]", text)))
    if len(words) > 1 and words[-1] in _UNITS:
        asides.append(words.pop())
    # "Catch (cumulative)" and "Catch (per net)" are not the catch.
    words += [word for word in asides if word.startswith(("cum", "per", "large"))]
    unit = next((_UNITS[word] for word in asides if word in _UNITS), "")
    key = "".join([word for word in words if word not in _FILLERS] or [word for word in words if word != "of"])
    if glued := re.fullmatch(r"(length|tl|weight|wt)(mm|cm|in|g|kg|oz|lb)", key):
        return glued[1], glued[2]
    return key, unit


_OWN_NAMES = {name.replace("_", ""): name for name in COLUMNS}
_NAMES = {other: name for name, others in COLUMNS.items() for other in others.split()} | _OWN_NAMES


def header_score(cells: Sequence[Cell], options: SheetOptions) -> int:
    """How many different headers a row holds, were it the header row."""
    named = {fold(header) for _, header in options.columns}
    texts = {cell for cell in cells if isinstance(cell, str) and 0 < len(cell) < 100}
    return sum(
        fold(text) in named or header_key(text)[0] in _NAMES or header_key(text)[0] in _AMBIGUOUS for text in texts
    )


class HeaderError(SheetError):
    """A question about the headers, which a page can put to the user as a choice for each."""

    def __init__(self, message: str, mapping: "Mapping") -> None:
        super().__init__(message)
        self.mapping = mapping


@dataclass
class Mapping:
    headers: list[str]
    places: dict[str, int] = field(default_factory=dict)  # column -> index of its header
    chosen: set[str] = field(default_factory=set)  # the columns that the user named
    waived: set[int] = field(default_factory=set)  # the headers that the user said to ignore

    def unit(self, column: str) -> str:
        return header_key(self.headers[self.places[column]])[1] if column in self.places else ""

    def unexplained(self) -> list[int]:
        return [i for i, h in enumerate(self.headers) if h and i not in self.places.values() and i not in self.waived]

    def find(self, header: str, option: str) -> int:
        for same in (
            lambda h: h == header,
            lambda h: fold(h) == fold(header),
            lambda h: header_key(h) == header_key(header),
        ):
            found = [index for index, each in enumerate(self.headers) if each and same(each)]
            if len(found) > 1:
                raise HeaderError(f'{option} names "{header}", and several headers match. Rename one.', self)
            if found:
                return found[0]
        known = ", ".join(filter(None, self.headers))
        raise HeaderError(f'{option} names "{header}", but the headers are: {known}.', self)

    def ask(self, index: int, meanings: Sequence[str], why: str = "") -> HeaderError:
        header = self.headers[index]
        quoted = header if header.isalnum() else f'"{header}"'
        ways = " or ".join(f"--column {meaning}={quoted}" for meaning in meanings)
        why = why or f"could mean {' or '.join(meanings)}{'' if meanings[1:] else ', or something else'}"
        return HeaderError(
            f'The header "{header}" {why}. Say which with {ways}, or leave it out with --ignore {quoted}.',
            self,
        )

    def describe(self) -> list[str]:
        used = [(self.headers[index], column) for column, index in sorted(self.places.items(), key=lambda p: p[1])]
        ignored = [header for i, header in enumerate(self.headers) if header and i not in self.places.values()]
        lines = ["Columns used: " + ", ".join(h if h == column else f"{h} (as {column})" for h, column in used)]
        return [*lines, "Columns ignored: " + (", ".join(ignored) or "none")]


def map_headers(cells: Sequence[Cell], options: SheetOptions) -> Mapping:
    mapping = Mapping([" ".join(shown(cell).split()) for cell in cells])
    for header in options.ignore:
        mapping.waived |= {i for i, each in enumerate(mapping.headers) if each == header} or {
            mapping.find(header, "--ignore")
        }
    for column, header in options.columns:
        name = _OWN_NAMES.get(re.sub(r"[\W_]", "", column.lower()))
        if name is None:
            raise HeaderError(f'--column names "{column}", but the columns are: {", ".join(COLUMNS)}.', mapping)
        index = mapping.find(header, "--column")
        if mapping.places.get(name, index) != index or (
            name not in mapping.places and index in mapping.places.values()
        ):
            raise HeaderError(
                f'Each column takes one header, and each header one column: see {name}="{header}".', mapping
            )
        mapping.places[name] = index
        mapping.chosen.add(name)
    claims: dict[str, list[int]] = {}
    for index in mapping.unexplained():
        name = _NAMES.get(header_key(mapping.headers[index])[0])
        if name and name not in mapping.chosen:
            claims.setdefault(name, []).append(index)
    rivals = {name: _best_claims(mapping, name, indexes) for name, indexes in claims.items()}
    mapping.places |= {name: indexes[0] for name, indexes in rivals.items() if len(indexes) == 1}
    for name, indexes in rivals.items():
        if len(indexes) > 1:
            both = " and ".join(f'"{mapping.headers[index]}"' for index in indexes)
            raise HeaderError(
                f"The headers {both} could each be {name}. Say which with --column {name}=HEADER.", mapping
            )
    return mapping


def _best_claims(mapping: Mapping, name: str, indexes: list[int]) -> list[int]:
    """A header that is the column's own name beats its synonyms."""
    best = [index for index in indexes if header_key(mapping.headers[index])[0] in _OWN_NAMES] or indexes
    return best[:1] if name == "note" else best


def ask_about_counts(mapping: Mapping) -> None:
    """Raise one error for all the headers of a catch sheet that could mean more than one thing."""
    questions = []
    for index in mapping.unexplained():
        key = header_key(mapping.headers[index])[0]
        telling = (rule for word, rule in _TELLING_WORDS.items() if key not in _NAMES and re.search(word, key))
        meanings, settled_by = _AMBIGUOUS.get(key) or next(telling, ("", ""))
        still_open = [meaning for meaning in meanings.split() if meaning not in mapping.places]
        if key == "r" and "recaptures" not in mapping.places:
            settled_by = ""
        if still_open and not any(column in mapping.places for column in settled_by.split()):
            questions.append(str(mapping.ask(index, still_open)))
    if questions:
        raise HeaderError("\n".join(questions), mapping)
