"""A line typed on a hardware keyboard or by a tag reader, and ended with Enter."""

import re

from netlift.forms.describing import describe_catch
from netlift.records import Catch, Lift
from netlift.records.codes import fold, split_marks
from netlift.records.days import day_label, day_order
from netlift.records.netting import DEAD, REMOVED
from netlift_app.next_fish import COUNT, LENGTH
from netlift_app.recording import Recorder
from netlift_app.tally_words import repeated_tag_words

SHORTEST_TAG, LONGEST_TAG = 3, 24
# Fields and punctuation, or a number with a sign, decimals or a unit.
_LIKE_AN_INSTRUMENTS_LINE = re.compile(
    r"""[,:;$%?="\t]|^\+|^[0-9]{1,6}\.[0-9]{1,4}\b|[0-9](\.[0-9]+ ?| )(mm|cm|in|g|kg|lb|oz)\b|[a-z] .* .*[0-9]""",
    re.IGNORECASE,
)


def set_next_fish(recorder: Recorder, line: str) -> bool:
    """Whether the line was a count, such as x12, or a length, such as /6.5."""
    if count := re.fullmatch(r"[*xX] ?([1-9][0-9]{0,4})", line.strip()):
        recorder.next_fish.set_number(COUNT, int(count[1]))
    elif length := re.fullmatch(r"[=/] ?([0-9]{1,4}([.,][0-9]{1,3})?)", line.strip()):
        recorder.next_fish.typed.pop(LENGTH, None)
        if number := float(length[1].replace(",", ".")):
            recorder.next_fish.set_number(LENGTH, number)
    else:
        return False
    return True


def take_line(recorder: Recorder, line: str, fate: str | None, *, is_recapture: bool) -> tuple[Catch | None, str]:
    """Returns the entry that it made, if any, and what to tell the recorder."""
    line = line.strip()
    text = line
    if line.startswith("-"):
        fate, text = DEAD, line[1:].strip()
    if not text:
        return recorder.record(DEAD, "" if is_recapture else None), ""
    marks = [recorder.plan.find_mark(code) for code in split_marks(text)]
    if marks and all(marks):
        return recorder.record(fate, "+".join(mark.code for mark in marks if mark)), ""
    if history := recorder.store.tag_history(text):
        return _take_known_tag(recorder, text, fate, history)
    if _could_be_a_tag(recorder, text):
        # After Recapture, an unknown tag is still a recapture: another boat may have applied it.
        return recorder.record(fate, "" if is_recapture else None, tag=text, count=1), f"New tag {text}."
    return None, f'Nothing was counted: "{line}" is not a mark, a tag, or the start of just one species.'


def is_a_tag(recorder: Recorder, line: str) -> bool:
    """Whether `take_line` would take the line for the tag of a living fish."""
    if line.startswith("-") or all(map(recorder.plan.find_mark, split_marks(line))):
        return False
    return _could_be_a_tag(recorder, line) or bool(recorder.store.tag_history(line))


def _could_be_a_tag(recorder: Recorder, text: str) -> bool:
    """A mistyped mark or length must not become a fish, and nor must the line of an unknown instrument."""
    mark_patterns = {_digits_masked(mark.code) for mark in recorder.plan.marks} - {"#"}
    is_like_a_mark = _digits_masked(text) in mark_patterns
    is_like_a_length_or_count = re.fullmatch(r"[0-9]{1,3}[.,][0-9]{0,2}|[*=/].*", text)
    if is_like_a_mark or is_like_a_length_or_count or _LIKE_AN_INSTRUMENTS_LINE.search(text):
        return False
    return SHORTEST_TAG <= len(text) <= LONGEST_TAG and bool(re.search("[0-9]", text))


def _digits_masked(code: str) -> str:
    """P4 and P41 give the same result."""
    return re.sub("[0-9]+", "#", fold(code))


def species_named(recorder: Recorder, line: str) -> str:
    """The one species that the line names or begins the name of. Blank if there is none, or the line is a mark."""
    names = [each.code for each in recorder.plan.species]
    exact = [name for name in names if fold(name) == fold(line)]
    starting = exact or [name for name in names if fold(name).startswith(fold(line))]
    return starting[0] if len(starting) == 1 and not recorder.plan.find_mark(line) else ""


def _take_known_tag(
    recorder: Recorder, tag: str, fate: str | None, history: list[tuple[Lift, Catch]]
) -> tuple[Catch | None, str]:
    lift = recorder.lift
    if any(earlier.id == lift.id for earlier, _ in history):
        return None, repeated_tag_words(tag)
    ours = [
        c for earlier, c in history if earlier.survey == lift.survey and day_order(earlier.day) <= day_order(lift.day)
    ]
    last = history[-1][1]
    species = last.species or recorder.species
    # A tag from another survey does not make the fish a recapture in this one.
    # This is only what is entered: `tagged_fish` decides how it counts, as for an entry made by touch.
    mark = (ours[0].mark_applied or ours[0].mark) if ours else None
    catch = recorder.record(fate, mark, tag=last.tag, species=species, count=1)
    if last.fate in (DEAD, REMOVED):
        return catch, f"Tag {tag} was last recorded as gone ({describe_catch(last)}). Is it right?"
    return catch, f"{species} {tag}{'' if ours else ', new to this survey'}. {sightings(history)}"


def sightings(history: list[tuple[Lift, Catch]]) -> str:
    return f"Seen: {'; '.join(_sighting(lift, catch) for lift, catch in history[-3:])}."


def _sighting(lift: Lift, catch: Catch) -> str:
    words = f"{day_label(lift.day)} station {lift.station or '?'}"
    return f"{words}, {catch.length:g} {catch.length_unit}" if catch.length else words
