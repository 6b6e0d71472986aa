"""Year-class strength: how far each age lies above or below the catch curve."""

import math
from dataclasses import dataclass
from statistics import linear_regression

from netlift.analysis.subsamples.age_key import Ages
from netlift.records import Season

FEWEST_AGES = 4  # with fish, from the first fully caught
NOTABLE = 1.5  # times the expected number, or that many times fewer
FEWEST_EXPECTED = 5  # aged fish, to judge a year class


@dataclass(frozen=True)
class YearClass:
    year: int | None
    age: int
    aged: int
    share: float
    expected_share: float | None  # on the catch curve
    residual: float | None  # ln (share / expected share)
    strength: str


@dataclass(frozen=True)
class YearClasses:
    classes: list[YearClass]
    notes: tuple[str, ...]


def year_of_catch(season: Season) -> int | None:
    """None when the lifts fall in several years, since fish of one age are then of several year classes."""
    years = {each.lift.day.year for each in season.recorded_lifts if not isinstance(each.lift.day, int)}
    if len(years) > 1:
        return None
    return years.pop() if years else season.survey.year


def year_classes_of(ages: Ages, first_age: int | None, year: int | None) -> YearClasses | None:
    """None with too few fully caught ages for a line to say what is usual."""
    total = sum(ages.composition.numbers.values())
    shares = {age: number / total for age, number in sorted(ages.composition.numbers.items()) if number > 0}
    if not shares:
        return None
    first = max(shares, key=lambda age: shares[age]) if first_age is None else first_age
    used = [age for age in shares if age >= first]
    if len(used) < FEWEST_AGES:
        return None
    line = linear_regression(used, [math.log(shares[age]) for age in used])

    classes = []
    for age in range(min(shares), max(shares) + 1):
        share = shares.get(age, 0.0)
        expected = residual = None
        strength = "not fully caught"
        if age >= first:
            expected = math.exp(line.intercept + line.slope * age)
            residual = math.log(share / expected) if share else None
            strength = _strength(share * ages.aged.total(), expected * ages.aged.total())
        born = None if year is None else year - age
        classes.append(YearClass(born, age, ages.aged[age], share, expected, residual, strength))

    notes = [
        f"Expected shares lie on the catch curve fitted by regression from age {first}. "
        "The residual is ln (share / expected). "
        "One survey cannot tell a strong year class from a change in survival or from errors in ageing."
    ]
    if line.slope >= 0:
        notes.append("Numbers do not fall with age, so this catch curve is a poor guide.")
    if year is None:
        notes.append("The fish are not known to be of one year. If they are of several, each age mixes year classes.")
    return YearClasses(classes, (*notes, *ages.doubts))


def _strength(found: float, expected: float) -> str:
    """Both are scaled to the fish that were aged. Chance alone moves a count by about its square root."""
    if max(found, expected) < FEWEST_EXPECTED:
        return "too few fish"
    if expected / NOTABLE < found < expected * NOTABLE:
        return "average"
    direction = "strong" if found > expected else "weak"
    beyond_chance = abs(found - expected) > 2 * math.sqrt(max(expected, 1))
    return direction if beyond_chance else f"perhaps {direction}"
