"""The questions that set a species' protocol, each with answers that take one tap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from netlift.records import Species, Survey
from netlift.records.plan import AGE_STRUCTURE_LABELS, BY_CLASS, MEASURING_LABELS, REMOVAL

USUAL_QUOTA = 10
_CLASS_WIDTHS = {"in": (0.5, 1, 2), "cm": (0.5, 1, 2, 5), "mm": (5, 10, 25, 50)}
_FIRST_CLASSES = {"in": (2, 6, 10, 16), "cm": (6, 10, 20, 30), "mm": (60, 100, 200, 300)}
_ALSO_ASKED = {"asks_sex": "Sex", "asks_maturity": "Maturity", "asks_weight": "Weight", "asks_tag": "Tag"}


@dataclass(frozen=True)
class Answer:
    label: str
    values: dict[str, Any]  # the fields that a tap sets
    is_chosen: bool


@dataclass(frozen=True)
class Question:
    title: str
    answers: list[Answer]


def _one_of(title: str, field: str, labels: Mapping[Any, str], present: Any, **also: Any) -> Question:
    """A value that was typed into the form is offered beside the usual ones."""
    offered = dict(labels)
    if present is not None and present not in offered:
        offered[present] = f"{present:g}"
    return Question(
        title, [Answer(label, {field: value, **also}, value == present) for value, label in offered.items()]
    )


def _class_width(species: Species, survey: Survey) -> Question:
    width, unit = species.class_width(survey)
    labels = {each: f"{each:g} {unit}" for each in _CLASS_WIDTHS[unit]}
    return _one_of("Width of a class", "length_class", labels, width, length_unit=unit)


def about_lengths(species: Species, survey: Survey) -> Iterator[Question]:
    """The purpose, then the lengths. A question that an answer brings up always comes after that answer."""
    estimate = "Remove and estimate" if survey.design == REMOVAL else "Mark and estimate"
    yield _one_of("Purpose", "count_only", {False: estimate, True: "Only count"}, species.count_only)
    yield _one_of("Length", "measuring", MEASURING_LABELS, species.measuring)
    if not species.measuring:
        return
    yield _one_of("Measured as", "fork_length", {False: "Total length", True: "Fork length"}, species.fork_length)
    how_many = {None: "Every fish", 25: "First 25", 50: "First 50", 100: "First 100"}
    yield _one_of("Measured in each lift", "measure_first", how_many, species.measure_first)
    if species.measuring == BY_CLASS:
        yield _class_width(species, survey)
        _, unit = species.class_width(survey)
        labels = {each: f"{each} {unit}" for each in _FIRST_CLASSES[unit]}
        yield _one_of("Keys start at", "first_class", labels, species.first_class, length_unit=unit)


def about_samples(species: Species, survey: Survey) -> Iterator[Question]:
    switches = []
    for field, label in _ALSO_ASKED.items():
        is_asked = getattr(species, field)
        switches.append(Answer(label, {field: not is_asked}, is_asked))
    yield Question("Also asked", switches)
    structures = []
    for structure, label in AGE_STRUCTURE_LABELS.items():
        quota = (species.age_quota or USUAL_QUOTA) if structure else None
        values = {"age_structure": structure, "age_quota": quota}
        structures.append(Answer(label, values, structure == species.age_structure))
    yield Question("Taken for ageing", structures)
    if not species.age_structure:
        return
    yield _one_of(
        "Fish aged in each class", "age_quota", {each: str(each) for each in (3, 5, 10, 20)}, species.age_quota
    )
    if species.measuring != BY_CLASS:
        yield _class_width(species, survey)
