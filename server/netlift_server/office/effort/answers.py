"""The planner's two questions: their inputs, and their answers in words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from netlift.errors import RecordError
from netlift.estimators.futures import HORIZON
from netlift.estimators.methods import Method
from netlift.estimators.planning import DaysNeeded, Guess, days_needed, fish_to_examine
from netlift.forms.inputs import NUMBER, PERCENT, WHOLE, Input
from netlift.records.units import effort_name
from netlift.records.values import MAX_COUNT
from netlift.wording import counted

MOST_FISH_IN_A_RUN = 10_000_000  # beyond this the exact interval is slow to work out

_FISH = Input("fish", "Fish in the lake", WHOLE, hint="Your best guess, of the sizes to be estimated")
_FEWEST = Input("fewest", "At least", WHOLE, hint="Blank takes the guess as exact")
_MOST = Input("most", "At most", WHOLE)
_MARKS = Input("marks", "Marked fish at large", WHOLE)
_TARGET = Input("target", "Target precision (±%)", PERCENT)
RUN_INPUTS = [_FISH, _MARKS, _TARGET]


@dataclass(frozen=True)
class Answer:
    headline: str
    sentences: list[str]


def season_inputs(effort_unit: str) -> list[Input]:
    unit = effort_name(effort_unit)
    catch = Input("catch", f"Fish caught per {unit}", NUMBER, hint="On an average day, before any are removed")
    effort = Input("effort", f"{unit.capitalize()}s a day" if effort_unit else "Nets out each night", NUMBER)
    return [_FISH, _FEWEST, _MOST, catch, effort, _TARGET]


def _positive(each: Input, texts: Mapping[str, str], blank: float | None = None) -> float:
    value = each.read(texts.get(each.name, ""), "UTC")
    if value is None:
        value = blank
    if value is None or not 0 < value <= MAX_COUNT:
        raise RecordError(f"{each.label} must be a number above 0, and at most {MAX_COUNT:,}.", each.name)
    return float(value)


def _target(texts: Mapping[str, str]) -> float:
    target = _positive(_TARGET, texts)
    if not 0.01 <= target <= 1:
        raise RecordError("The target must be from 1 to 100, such as 25 for ±25%.", _TARGET.name)
    return target


def netting_needed(method: Method, effort_unit: str, texts: Mapping[str, str]) -> Answer:
    *_, catch_input, effort_input, _ = season_inputs(effort_unit)
    fish = _positive(_FISH, texts)
    fewest, most = _positive(_FEWEST, texts, blank=fish), _positive(_MOST, texts, blank=fish)
    if not fewest <= fish <= most:
        raise RecordError("The best guess must lie between the least and the most.", _FISH.name)
    catch, effort, target = _positive(catch_input, texts), _positive(effort_input, texts), _target(texts)
    if catch * effort >= fish:
        words = f"That is {catch * effort:,.0f} fish a day, from a lake of {fish:,.0f}. Check the catch and the guess."
        raise RecordError(words, catch_input.name)
    guess = Guess(fish=fish, fewest_fish=fewest, most_fish=most, daily_catch=catch * effort)
    answer = _in_words(days_needed(method, guess, target), effort, effort_name(effort_unit))
    if most == fish:
        answer.sentences.append(
            "More fish than you guessed take longer. Give the most there can be, to allow for that."
        )
    return answer


def _in_words(days: DaysNeeded, effort: float, unit: str) -> Answer:
    def amount(netting_days: int | None) -> str:
        return f"over {HORIZON * effort:,.0f}" if netting_days is None else f"{math.ceil(netting_days * effort):,}"

    way_on = "Fish harder each day, or choose a wider target."
    if days.fewest is None:
        return Answer("Out of reach", [f"It would take more than {HORIZON} netting days. {way_on}"])
    likely = f"over {HORIZON}" if days.likely is None else days.likely
    most = f"over {HORIZON}" if days.most is None else days.most
    sentences = [
        f"Most likely {amount(days.likely)} {unit}s, which is {likely} netting days.",
        f"Nine simulated seasons in ten took {days.fewest} to {most} netting days.",
    ]
    if days.most is None:
        sentences.append(f"A lake does not stay closed for over {HORIZON} days. {way_on}")
    return Answer(f"{amount(days.fewest)} to {amount(days.most)} {unit}s", sentences)


def run_needed(texts: Mapping[str, str]) -> Answer:
    fish, marks, target = int(_positive(_FISH, texts)), int(_positive(_MARKS, texts)), _target(texts)
    if marks > fish:
        raise RecordError("There cannot be more marked fish than fish in the lake.", _MARKS.name)
    if fish > MOST_FISH_IN_A_RUN:
        raise RecordError(f"This can plan for a lake of at most {MOST_FISH_IN_A_RUN:,} fish.", _FISH.name)
    even, safe = (fish_to_examine(fish, marks, target, chance) for chance in (0.5, 0.9))
    if even is None or safe is None:
        return Answer("Out of reach", [f"With {counted(marks, 'mark')}, no run is enough. Mark more fish first."])
    sentences = [
        f"That reaches ±{target * 100:g}% nine times in ten, with about {safe * marks / fish:,.0f} recaptures.",
        f"For an even chance, examine {even:,}. If the lake holds twice your guess, it takes about twice as many.",
    ]
    if safe > fish / 2:
        sentences.append("That is over half of the fish in the lake. Marking more of them first is less work.")
    return Answer(f"Examine {safe:,} fish", sentences)
