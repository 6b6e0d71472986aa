"""Questions about an entry that looks wrong. They never stop it from being saved."""

from collections import Counter

from netlift.analysis.plausibility import far_day, never_applied, odd_length, same_net
from netlift.records import Catch, Lift, Survey
from netlift.records.codes import fold
from netlift.records.days import day_label, day_order, nights_between, now_at
from netlift.records.fish_list import look_up
from netlift.records.netting import RELEASED_MARKED
from netlift.records.units import convert
from netlift.wording import counted
from netlift_app.next_fish import NextFish
from netlift_app.recording import Recorder

SMALL_FISH_MM = 130  # a length under this may be a tenth of the real one, for want of its last digit
SMALL_FISH_ASKED_ABOUT = 3  # of one species in a lift. A crew that keeps so many may be catching small fish
SIMILAR_LENGTH = 1.5  # the most by which one length may be multiplied to give another of about its size
KEYS_AFTER_A_TAG_ASKED_ABOUT = 2  # in a lift. A crew that keeps so many has untagged fish among its tagged ones
_UNDO_IF_SAME = "If this is the same fish, Undo."


class SameFishQuestions:
    """Asks whether an entry is a tagged fish that the lift has already."""

    def __init__(self) -> None:
        self._asked_about: set[str] = set()  # the ids of entries that were doubted only for following a tag

    def about(self, catch: Catch, fish: NextFish, recorder: Recorder) -> str:
        """`fish` is what had been said of the entry before it was saved."""
        if fish.counted_tag and fish.has_measurements:
            return f"Tag {fish.counted_tag} was read again. Were these its measurements? If so, Undo."
        if catch.tag or catch.count > 1:
            return ""
        if fish.counted_tag:
            question = f"Tag {fish.counted_tag} was read again. {_UNDO_IF_SAME}"
            if catch.length or catch.weight:
                return question
        elif _may_repeat(catch, fish.saved_by_tag, recorder):
            question = f"The tag saved its fish already. {_UNDO_IF_SAME}"
        else:
            return ""
        kept = sum(entry.id in self._asked_about for entry in recorder.entries)
        if kept >= KEYS_AFTER_A_TAG_ASKED_ABOUT:
            return ""
        self._asked_about.add(catch.id)
        return question


def _may_repeat(catch: Catch, tagged: Catch | None, recorder: Recorder) -> bool:
    """An unmarked fish after a tagged recapture is the usual run of a lift, so it is not doubted."""
    if tagged is None or (tagged.recaptured and not catch.recaptured):
        return False
    return any(entry.id == tagged.id for entry in reversed(recorder.entries))


def about_entry(catch: Catch, recorder: Recorder) -> str:
    if doubt := odd_length(catch):
        return f"{doubt} Is it right?"
    if finding := recorder.tags.finding(catch):
        return f"Fish {catch.tag} {finding.value}."
    expected = recorder.expected
    if expected is None or not catch.recaptured:
        return ""
    if unknown := never_applied(catch, expected.marks):
        return f"Mark {unknown[0]} has not been applied in any earlier lift on this tablet. Is it right?"
    left = expected.marks_left[fold(catch.species)]
    if recorder.species_totals(catch.species).recaptured > left:
        return f"That is more {catch.species} recaptures than marks at large ({max(left, 0):,}). Is it right?"
    return ""


def about_missing_digit(catch: Catch, recorder: Recorder) -> str:
    """For a length from the keypad, where 15 is 1.5 in and 150 is 15.0 in."""
    if catch.length is None or not _is_small(catch):
        return ""
    length_mm = convert(catch.length, catch.length_unit, "mm")
    if length_mm * 10 > look_up(catch.species).longest_mm:
        return ""
    small = [each for each in recorder.entries if fold(each.species) == fold(catch.species) and _is_small(each)]
    tenfold_is_commoner = _fish_near(length_mm * 10, catch, recorder) > _fish_near(length_mm, catch, recorder)
    if len(small) > SMALL_FISH_ASKED_ABOUT and not tenfold_is_commoner:
        return ""
    return f"Saved as {catch.length:g} {catch.length_unit}, not {catch.length * 10:g}. Is it right?"


def _fish_near(length_mm: float, catch: Catch, recorder: Recorder) -> int:
    """How many of the entry's species were about this long in the survey's other lifts."""
    if recorder.expected is None:
        return 0
    lengths = recorder.expected.lengths.get(fold(catch.species), Counter())
    shortest, longest = length_mm / SIMILAR_LENGTH, length_mm * SIMILAR_LENGTH
    return sum(fish for length, fish in lengths.items() if shortest <= length <= longest)


def _is_small(catch: Catch) -> bool:
    return catch.length is not None and convert(catch.length, catch.length_unit, "mm") < SMALL_FISH_MM


def about_protocol(catch: Catch, recorder: Recorder) -> str:
    """What the species' protocol asks for and the entry lacks. A batch is only counted."""
    species = recorder.plan.protocol(catch.species)
    if catch.count > 1:
        return ""
    if recorder.has_measured_enough(species) and catch.length is None:
        if catch.recaptured and not species.count_only:
            return "Saved with no length. Recaptures are still measured, for the size groups."
        return ""
    wanted = {
        "length": species.measuring and catch.length is None and not catch.size_group,
        "weight": species.asks_weight and catch.weight is None,
        "tag": species.asks_tag and not catch.tag and catch.fate == RELEASED_MARKED,
        "sex": species.asks_sex and not catch.sex,
        "maturity": species.asks_maturity and not catch.maturity,
    }
    missing = [name for name, is_missing in wanted.items() if is_missing]
    return f"Saved with no {' or '.join(missing)}. Is it right?" if missing else ""


def about_lift(lift: Lift, lifts: list[Lift], survey: Survey) -> str:
    others = [other for other in lifts if other.id != lift.id]
    if doubt := far_day(lift.day, {other.day for other in others}, survey.year):
        return f"{doubt} Is the date right?"
    if any(same_net(lift, other) for other in others):
        return "This net has another lift on this day, and both will count. Is that right?"
    if not isinstance(lift.day, int) and lift.day != now_at(survey.timezone).date():
        return f"This lift is dated {day_label(lift.day)}, not today."
    at_station = [other for other in others if fold(other.station) == fold(lift.station)]
    earlier = [other for other in at_station if day_order(other.day) < day_order(lift.day)]
    previous = max(earlier, key=lambda other: day_order(other.day), default=None)
    if previous is None or previous.net_pulled:
        return ""
    nights = nights_between(previous.day, lift.day)
    if 1 < nights <= 7 and lift.effort == 1:
        return f"Last lifted {counted(nights, 'night')} ago. If it fished them all, change the effort under Lift."
    return ""
