"""What the tally screen says of the next fish and of the last ones."""

from netlift.analysis.tagged_fish import Finding
from netlift.forms.treatments import Treatment
from netlift.records import Catch, Species
from netlift.records.netting import DEAD, RELEASED_MARKED, REMOVED, SEX_LABELS
from netlift.records.units import class_step
from netlift.wording import length_class
from netlift_app.recording import Recorder

CLASS_KEYS = 20
_SHORTEST_CLASS = {"in": 2, "cm": 5, "mm": 50}  # where the protocol names none
_TAKING = {"scale": "Take scales", "spine": "Take a spine", "otolith": "Keep it for otoliths"}


def class_starts(species: Species, width: float, unit: str) -> list[float]:
    first = class_step(species.first_class or _SHORTEST_CLASS[unit], width)
    return [round(step * width, 9) for step in range(first, first + CLASS_KEYS)]


def treatment_words(recorder: Recorder, species: Species) -> str:
    treatment = recorder.treatment_of(species.code)
    if species.asks_tag and treatment == Treatment(RELEASED_MARKED):
        return "Give a tag"
    return treatment.in_words()


def progress_words(recorder: Recorder, species: Species) -> str:
    """Blank for a species of which every fish is measured, or none."""
    if not species.measuring or not species.measure_first:
        return ""
    return f"{min(recorder.measured(species.code), species.measure_first):,} of {species.measure_first:,} measured"


def size_words(catch: Catch) -> str:
    if catch.class_start is not None:
        return length_class(catch.class_start, catch.length_unit)
    if catch.length is not None:
        is_whole = catch.length_unit != "mm" and catch.length % 1 == 0
        return f"{catch.length:.1f} {catch.length_unit}" if is_whole else f"{catch.length:g} {catch.length_unit}"
    return f"{catch.size_group} {catch.length_unit}" if catch.size_group else ""


def headline(catch: Catch) -> str:
    """The count and the size, or blank for one fish that has no size."""
    batch = f"× {catch.count:,}" if catch.count > 1 else ""
    return " ".join(filter(None, [size_words(catch), batch]))


def log_line(catch: Catch) -> tuple[str, str, str]:
    """Its three columns."""
    sex = SEX_LABELS.get(catch.sex, catch.sex).lower()
    return headline(catch) or "× 1", f"{catch.species}, {sex}" if sex else catch.species, state(catch)


def state(catch: Catch) -> str:
    """In one short word."""
    if catch.fate in (DEAD, REMOVED):
        return catch.fate
    if catch.recaptured:
        return "recap"
    return "new" if catch.fate == RELEASED_MARKED else ""


def particulars(catch: Catch) -> list[str]:
    """All but the species, the count and the size."""
    parts = [SEX_LABELS.get(catch.sex, catch.sex).lower(), catch.maturity]
    if catch.recaptured:
        parts.append(f"recapture {catch.mark}".strip())
        if catch.fate != RELEASED_MARKED:
            parts.append(state(catch))
    else:
        parts.append(f"has {catch.mark}" if catch.mark else "")
        parts.append("dead" if catch.fate == DEAD else Treatment(catch.fate, catch.mark_applied).as_done())
    if catch.weight:
        parts.append(f"{catch.weight:g} {catch.weight_unit}")
    if catch.tag:
        parts.append(f"tag {catch.tag}")
    return [part for part in parts if part]


def task_words(recorder: Recorder, catch: Catch | None) -> tuple[str, str]:
    """What is still to be done to the fish just saved, and a line of detail. Both are blank if nothing is."""
    if catch is None:
        return "", ""
    species = recorder.plan.protocol(catch.species)
    clip = f"Give second clip {catch.mark_applied}" if catch.recaptured and catch.mark_applied else ""
    if not catch.envelope:
        return clip, ""
    task = f"{_TAKING.get(species.age_structure, 'Take a sample')}, envelope {catch.envelope}"
    _, unit = species.class_width(recorder.plan.survey)
    quota = recorder.quota_class(catch)
    if clip or not quota:
        return task, clip
    size = length_class(quota.start, unit).removesuffix(" class")  # a phone has no room for the word
    return task, f"{size}: {quota.taken} of {species.age_quota}"


def known_tag_words(recorder: Recorder, catch: Catch) -> str:
    if recorder.tags.finding(catch) == Finding.TWICE_IN_A_DAY:  # its question names the tag, and says how it counts
        return "Give it no new mark."
    return f"Tag {catch.tag} is known, so it was saved as a recapture. Give it no new mark."


def repeated_tag_words(tag: str) -> str:
    return f"Tag {tag} is in this lift already, so it was not counted again."


def totals_words(recorder: Recorder) -> tuple[str, str]:
    totals = recorder.lift_totals()
    parts = f"{totals.unmarked:,} unmarked, {totals.recaptured:,} recaptured"
    if recorder.removal:
        parts = f"{totals.removed:,} removed, {totals.dead:,} dead"
    elif totals.dead:
        parts += f"; {totals.dead:,} of them dead"
    total = f"{totals.caught:,} fish in this lift"
    if recorder.counted_already:
        total += f"; {recorder.counted_already:,} counted already today"
    return total, parts
