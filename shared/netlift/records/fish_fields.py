"""The fields that several kinds of record have, to say which fish and how many."""

from typing import Annotated

from netlift.records import values as v
from netlift.records.fields import NOTE, About, only_with_a_value
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS

SpeciesName = Annotated[
    v.Line, About("Species", options_from="species", headers="spp sp spec common", meaning="Common name")
]
FishCount = Annotated[int, v.whole(1, v.MAX_COUNT), About("Count", meaning="Number of fish alike")]
MarkSeen = Annotated[
    v.Line,
    About(
        "Mark seen",
        hint="Join two marks with +",
        options_from="marks",
        headers="markseen clip finclip clipseen",
        meaning="The mark seen; several are joined with +",
    ),
]
Length = Annotated[
    v.Measure,
    About("Length", unit="length_unit", headers="tl len totallength fl forklength", meaning="Of each fish, as entered"),
]
SizeGroup = Annotated[
    v.Line,
    About(
        "Size group",
        unit="length_unit",
        headers="sizeclass lengthgroup lengthclass inchgroup",
        meaning="As entered, for fish that were not measured",
    ),
]
LengthUnit = Annotated[
    str,
    v.one_of("", *LENGTH_UNITS),
    About("Length unit", choices=LENGTH_UNITS, imperial="in", metric="mm", meaning="in, mm or cm"),
]
Weight = Annotated[
    v.Measure, About("Weight of each", unit="weight_unit", headers="wt mass", meaning="Of each fish, as entered")
]
WeightUnit = Annotated[
    str,
    v.one_of("", *WEIGHT_UNITS),
    About("Weight unit", choices=WEIGHT_UNITS, imperial="lb", metric="g", meaning="lb, oz, g or kg"),
]
Tag = Annotated[v.Line, About("Tag number", headers="pit pittag floy floytag", meaning="Tag number; read it as text")]
FishNote = Annotated[v.Note, About("Note", input=NOTE, headers="notes comment comments remarks", meaning="As typed")]

# Scales are measured in the lab, so a form shows these fields only when a sheet has filled them.
ScaleRadius = Annotated[
    v.Measure,
    About(
        "Scale radius",
        shown_if=only_with_a_value,
        headers="radcap totalscaleradius",
        meaning="From the scale's focus to its edge, in the lab's own unit",
    ),
]
AnnulusRadii = Annotated[
    tuple[float, ...],
    v.list_of(v.number(0, 1e12)),
    About(
        "Annulus radii",
        hint="From the first annulus outwards, such as 21, 48, 70",
        shown_if=only_with_a_value,
        meaning="From the scale's focus to each annulus, joined with |; 0 where one was not measured",
    ),
]
ScaleIntercept = Annotated[
    float | None,
    v.optional(v.number(-1000, 1000)),
    About(
        "Scale intercept",
        unit="intercept_unit",
        shown_if=only_with_a_value,
        meaning="The fish's length at a scale radius of 0, for working out its length at each annulus",
    ),
]
InterceptUnit = Annotated[
    str,
    v.one_of("", *LENGTH_UNITS),
    About("Intercept unit", choices=LENGTH_UNITS, imperial="in", metric="mm", meaning="in, mm or cm"),
]
SCALE_FIELDS = ("scale_radius", "annulus_radii", "scale_intercept", "intercept_unit")
