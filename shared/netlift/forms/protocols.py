"""A species' protocol in a line."""

from netlift.records import Species, Survey
from netlift.records.plan import AGE_STRUCTURE_LABELS, BY_CLASS, REMOVAL
from netlift.wording import length_class


def protocol_in_words(species: Species, survey: Survey) -> str:
    """Such as "Marked · total length by 1-inch class · sex · scales, 10 a class"."""
    parts = [_purpose(species, survey), _length(species, survey), _asked(species), _ageing(species)]
    if species.second_clip and not species.count_only:
        parts.append(f"second clip {species.second_clip}")
    return " · ".join(filter(None, parts))


def _purpose(species: Species, survey: Survey) -> str:
    if species.count_only:
        return "Only counted"
    if survey.design == REMOVAL:
        return "Removed"
    return f"Marked {species.mark_given}".strip()


def _length(species: Species, survey: Survey) -> str:
    if not species.measuring:
        return ""
    words = species.length_name
    if species.measuring == BY_CLASS:
        width, unit = species.class_width(survey)
        words += f" by {length_class(width, unit)}"
    if species.measure_first:
        words += f", first {species.measure_first:,} of a lift"
    return words


def _asked(species: Species) -> str:
    asked = {
        "sex": species.asks_sex,
        "maturity": species.asks_maturity,
        "weight": species.asks_weight,
        "tag": species.asks_tag,
    }
    return ", ".join(name for name, is_asked in asked.items() if is_asked)


def _ageing(species: Species) -> str:
    if not species.age_structure:
        return ""
    structure = AGE_STRUCTURE_LABELS[species.age_structure].lower()
    return f"{structure}, {species.age_quota:,} a class" if species.age_quota else structure
