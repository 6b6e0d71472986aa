"""The table's columns: those of the paper field sheet, and those that the species' protocols ask for."""

from collections.abc import Iterable
from dataclasses import dataclass

from netlift.forms.treatments import only_mark
from netlift.records import Plan
from netlift.records.plan import BY_CLASS, MARK_RECAPTURE
from netlift.records.presets import new_species
from netlift_server.office.entry.draft import Cells
from netlift_server.office.entry.measures import length_unit

COUNT_COLUMNS = ("unmarked", "recaptures", "dead_unmarked", "dead_marked")
MOST_NAMED_IN_A_HINT = 12
# These stand in until a survey has species. Each kind of survey gives its full protocol to one of them.
_TYPICAL_SPECIES = ("Bluegill", "Walleye")


@dataclass(frozen=True)
class Column:
    name: str  # as in the catch sheet
    title: str
    hint: str
    is_shown: bool  # the others are behind "More columns"


def _listed(codes: Iterable[str]) -> str:
    names = list(codes)
    more = ", …" if len(names) > MOST_NAMED_IN_A_HINT else ""
    return f": {', '.join(names[:MOST_NAMED_IN_A_HINT])}{more}" if names else ""


def columns_of(plan: Plan, saved: Iterable[Cells] = ()) -> list[Column]:
    """A column in which a saved entry has something is shown, whatever the protocols ask."""
    survey = plan.survey
    protocols = plan.species or [new_species(survey, name) for name in _TYPICAL_SPECIES]
    estimated = [each for each in protocols if not each.count_only]
    has_marks = survey.design == MARK_RECAPTURE and bool(estimated or plan.marks)
    marks_differ = any(mark.foreign for mark in plan.marks) or any(
        only_mark(plan, each) is None or each.second_clip for each in estimated
    )
    measured = [each for each in protocols if each.measuring]
    length_hint = 'Of each fish on the line. Another unit can be typed, as in "38 cm".'
    if any(each.measuring == BY_CLASS for each in measured):
        length_hint += ' For a species tallied by class, 5 is "5 class", and "5 in" or "127 mm" is exact.'
    asked = {
        "species": True,
        "length": bool(measured),
        "size_group": any(each.size_groups and not each.measuring for each in protocols),
        "unmarked": True,
        "recaptures": has_marks,
        "mark": has_marks and marks_differ,
        "dead_unmarked": True,
        "dead_marked": has_marks,
        "tag": any(each.asks_tag for each in protocols),
        "weight": any(each.asks_weight for each in protocols),
        "sex": any(each.asks_sex for each in protocols),
        "maturity": any(each.asks_maturity for each in protocols),
        "envelope": any(each.age_structure for each in protocols),
    }
    words = {
        "species": (
            "Species",
            f"First letters or initials are enough{_listed(each.code for each in plan.species)}. "
            "Blank repeats the line just typed.",
        ),
        "length": (f"Length ({length_unit(plan)})", length_hint),
        "size_group": ("Size group", "For fish that were not measured, such as 4-6."),
        "unmarked": (
            "Unmarked" if has_marks else "Caught",
            "How many, alive or dead. A line with a length, weight or tag and no count is one fish.",
        ),
        "recaptures": ("Recaptures", "How many already had a mark, alive or dead. For a single fish, y will do."),
        "mark": ("Mark seen", f"On the recaptures{_listed(each.code for each in plan.marks)}. Join two with +."),
        "dead_unmarked": ("Dead unmarked" if has_marks else "Dead", "How many of the unmarked fish were dead."),
        "dead_marked": ("Dead marked", "How many of the recaptures were dead."),
        "tag": ("Tag", "The tag number of one fish."),
        "weight": (f"Weight ({survey.weight_unit})", 'Of each fish. Another unit can be typed, as in "12 oz".'),
        "sex": ("Sex", "M, F or U."),
        "maturity": ("Maturity", "Immature, green, ripe or spent. The first letter is enough."),
        "envelope": ("Envelope", "The number on the sample taken for ageing."),
        "age": ("Age", "In years."),
        "fate": ("Fate", "Of the living fish, if not as planned: marked, released unmarked or removed."),
        "mark_applied": ("Mark given", "If not the one that is planned for this station and species."),
        "note": ("Note", "Anything else about these fish."),
    }
    in_use = {name for cells in saved for name in cells}
    return [
        Column(name, title, hint, asked.get(name, False) or name in in_use) for name, (title, hint) in words.items()
    ]
