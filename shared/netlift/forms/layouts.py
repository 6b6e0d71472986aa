"""Which inputs each kind of record has, in the field's words."""

from collections.abc import Iterable

from netlift.estimators.methods import METHODS
from netlift.forms.inputs import CHOICE, DAY, FLAG, LENGTHS, MOMENT, NAMES, NOTE, NUMBER, PERCENT, WHOLE, Input
from netlift.records import Plan, Record
from netlift.records.codes import code_order
from netlift.records.fish_list import listed_fish
from netlift.records.netting import ANGLER, DEAD, FOUND_DEAD, RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.records.plan import IMPERIAL, MARK_RECAPTURE, METRIC, REMOVAL
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS

FATE_LABELS = {
    RELEASED_MARKED: "Released marked",
    RELEASED_UNMARKED: "Released unmarked",
    DEAD: "Dead",
    REMOVED: "Removed",
}
CAUSE_LABELS = {FOUND_DEAD: "Found dead", ANGLER: "Kept by an angler"}
KIND_LABELS = {"catch": "entry", "aged_sample": "aged sample", "reported_estimate": "estimate from a report"}


def kind_label(record: Record) -> str:
    return KIND_LABELS.get(record.kind, record.kind)


def _options(values: Iterable[str]) -> list[tuple[str, str]]:
    return [(value, value) for value in sorted(set(values) - {""}, key=code_order)]


def _unit(name: str, units: Iterable[str]) -> Input:
    return Input(f"{name}_unit", f"{name.capitalize()} unit", CHOICE, [(unit, unit) for unit in units])


def _survey_inputs() -> list[Input]:
    methods = [("", "The usual one"), *((method.name, method.title) for method in METHODS.values())]
    return [
        Input("name", "Name", hint="Such as Sugarloaf Lake 2026. Boats that use one name share one survey."),
        Input("lake", "Lake"),
        Input("year", "Year", WHOLE),
        Input("design", "Design", CHOICE, [(MARK_RECAPTURE, "Mark and recapture"), (REMOVAL, "Removal")]),
        Input("units", "Units", CHOICE, [(IMPERIAL, "Inches and pounds"), (METRIC, "Millimetres and grams")]),
        Input("area", "Area of the lake", NUMBER),
        _unit("area", ("acre", "ha")),
        Input("timezone", "Time zone", hint="Such as America/Detroit"),
        Input("gears", "Gear", NAMES, hint="Such as trap net, fyke net"),
        Input("method", "Headline method", CHOICE, methods),
        Input("target_precision", "Target precision (±%)", PERCENT),
        Input("recapture_from", "First day of the recapture run", DAY, hint="For the Petersen methods only"),
        Input("note", "Note", NOTE),
    ]


def inputs_for(record: Record, plan: Plan) -> list[Input]:
    gear = Input("gear", "Gear", options=_options([*plan.survey.gears, *(each.gear for each in plan.stations)]))
    station = Input("station", "Station", options=_options(each.code for each in plan.stations))
    area = Input("area", "Area", options=_options(each.area for each in plan.stations), hint="A part of the lake")
    species = Input("species", "Species", options=_options(each.code for each in plan.species))
    marks = _options(each.code for each in plan.marks)
    mark = Input("mark", "Mark seen", options=marks, hint="Join two marks with +")
    day, count, note = Input("day", "Date", DAY), Input("count", "Count", WHOLE), Input("note", "Note", NOTE)
    length = [Input("length", "Length", NUMBER), _unit("length", LENGTH_UNITS)]
    weight = [Input("weight", "Weight of each", NUMBER), _unit("weight", WEIGHT_UNITS)]
    group, tag, age = Input("size_group", "Size group"), Input("tag", "Tag number"), Input("age", "Age", WHOLE)
    figure = [
        *(species, Input("number", "Number of fish", NUMBER)),
        *(
            Input("lower", "Lower limit", NUMBER),
            Input("upper", "Upper limit", NUMBER),
            Input("citation", "Source", NOTE),
        ),
    ]
    layouts = {
        "survey": _survey_inputs(),
        "station": [
            Input("code", "Code"),
            *(area, gear, Input("latitude", "Latitude", NUMBER), Input("longitude", "Longitude", NUMBER)),
        ],
        "species": [
            *(
                Input("code", "Common name", options=_options(fish.name for fish in listed_fish().values())),
                Input("scientific_name", "Scientific name"),
            ),
            Input("min_size", "Minimum size", NUMBER, hint="Shorter fish are recorded, and left out of estimates"),
            Input("size_groups", "Size groups start at", LENGTHS, hint="Such as 4, 6, 8"),
            _unit("length", LENGTH_UNITS),
        ],
        "mark": [
            *(Input("code", "Code"), Input("description", "Description", hint="Such as left pectoral clip")),
            Input(
                "station", "Stands for station", options=station.options, hint="Leave both blank for the whole survey"
            ),
            Input("area", "Or stands for area", options=area.options),
            Input("foreign", "Foreign mark", FLAG, hint="Last year's or a hatchery's: such fish count as unmarked"),
        ],
        "lift": [
            *(
                day,
                station,
                gear,
                Input("effort", "Effort (net-nights)", NUMBER, hint="Follows the two times, if given"),
            ),
            *(
                Input("set_at", "Set at", MOMENT, hint="A time alone, such as 14:00, is on the day before"),
                Input("lifted_at", "Lifted at", MOMENT, hint="A time alone is on the lift's day"),
            ),
            *(Input("temperature", "Water temperature", NUMBER), _unit("temperature", "CF")),
            Input("compromised", "Compromised", FLAG, hint="Torn or collapsed: left out of catch per effort"),
            Input("net_pulled", "Net pulled", FLAG, hint="No net is left at this station"),
            *(Input("crew", "Crew"), note),
        ],
        "catch": [
            *(species, count, Input("recaptured", "Recapture", FLAG), mark),
            *(
                Input("fate", "Fate", CHOICE, list(FATE_LABELS.items())),
                Input("mark_applied", "Mark applied", options=marks),
            ),
            *(*length, group, tag, *weight, Input("sex", "Sex", options=_options("FM")), age, note),
        ],
        "loss": [
            day,
            species,
            count,
            Input("cause", "Cause", CHOICE, list(CAUSE_LABELS.items())),
            mark,
            *length,
            group,
            tag,
            note,
        ],
        "aged_sample": [species, age, count, *length, *weight, gear],
        "harvest": figure,
        "reported_estimate": [*figure, Input("method", "Method")],
        "period": [
            Input("name", "Name", hint="Such as 14-inch limit"),
            Input("first_year", "First year", WHOLE),
            Input("last_year", "Last year", WHOLE),
        ],
    }
    return layouts.get(record.kind, [])
