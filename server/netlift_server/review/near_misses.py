"""The tags that an unknown one may be a misreading of. Worked out only for the items on the page."""

import math
import string

from netlift.analysis.tagged_fish import could_be_one_fish
from netlift.records import Catch, Lift, Loss, Survey
from netlift.records.codes import fold
from netlift.records.days import Day, day_label, day_order, nights_between
from netlift.records.netting import DEAD, REMOVED
from netlift.records.tags import tag_key, tag_spellings
from netlift.records.units import convert
from netlift.store import Store
from netlift_server.review.other_surveys import Capture, captures_spelt

MOST_SUGGESTED = 3
LONGEST_TAG = 24  # a longer text is a remark
DAYS_IN_A_YEAR = 366


def suggestion(store: Store, survey: Survey, entry: Catch | Loss) -> str:
    day = entry.day if isinstance(entry, Loss) else store.get(Lift, entry.lift).day
    misses = _near_misses(store, survey, entry, day)
    if not misses:
        return ""
    words = f"It may be a slip for {' or '.join(map(_in_words, misses[:MOST_SUGGESTED]))}"
    if len(misses) > MOST_SUGGESTED:
        words += f", or for one of {len(misses) - MOST_SUGGESTED} more"
    return f"{words}."


def _in_words(capture: Capture) -> str:
    catch, day = capture.catch, day_label(capture.lift.day)
    if catch.length is None:
        return f"{catch.tag} (seen on {day})"
    return f"{catch.tag} ({catch.length:g} {catch.length_unit or capture.survey.length_unit} on {day})"


def _near_misses(store: Store, survey: Survey, entry: Catch | Loss, day: Day) -> list[Capture]:
    """The latest capture of each living fish of its species and size whose tag is one slip away, likeliest first."""
    key = tag_key(entry.tag)
    if len(key) > LONGEST_TAG:
        return []
    slips = _one_slip_from(fold(entry.tag)) | _one_slip_from(key)
    if len(tag_spellings(key)) > 1:  # a PIT tag, which another entry may spell in another way
        slips |= {spelling for slip in slips for spelling in tag_spellings(slip)}
    latest: dict[str, Capture] = {}
    for capture in sorted(captures_spelt(store, slips), key=lambda each: day_order(each.lift.day)):
        is_alike = fold(capture.catch.species) == fold(entry.species) and capture.could_be_in(survey)
        if is_alike and capture.is_before(day, survey):
            latest[tag_key(capture.catch.tag)] = capture
    latest.pop(key, None)
    possible = [
        capture
        for capture in latest.values()
        if capture.catch.fate not in (DEAD, REMOVED)
        and could_be_one_fish(capture.catch, entry, _days_since(capture, day, survey))
    ]
    return sorted(possible, key=lambda capture: (_mm_apart(capture.catch, entry), capture.catch.tag))


def _one_slip_from(tag: str) -> set[str]:
    """A character changed, added or left out; two neighbours swapped; or leading zeros added or left out."""
    characters = string.digits + string.ascii_lowercase + "-."
    slips = {tag.lstrip("0"), "00" + tag, "000" + tag}
    for place in range(len(tag) + 1):
        before, after = tag[:place], tag[place:]
        slips.add(before + after[1:])
        slips.add(before + after[1:2] + after[:1] + after[2:])
        for character in characters:
            slips |= {before + character + after, before + character + after[1:]}
    return slips


def _days_since(capture: Capture, day: Day, survey: Survey) -> int:
    """Between numbered days of two surveys it is not known, so several years' growth is allowed."""
    if capture.survey.id != survey.id and (isinstance(day, int) or isinstance(capture.lift.day, int)):
        return 3 * DAYS_IN_A_YEAR
    return nights_between(capture.lift.day, day)


def _mm_apart(one: Catch, other: Catch | Loss) -> float:
    if one.length is None or other.length is None:
        return math.inf
    return abs(convert(one.length, one.length_unit, "mm") - convert(other.length, other.length_unit, "mm"))
