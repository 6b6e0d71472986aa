"""A line typed on a hardware keyboard or by a tag reader, and ended with Enter."""

import re

from netlift.forms.describing import describe_catch
from netlift.records import Catch, Lift
from netlift.records.codes import fold, split_marks
from netlift.records.days import day_label, day_order
from netlift.records.netting import DEAD, REMOVED
from netlift_app.recording import Recorder

SHORTEST_TAG = 3


def take_line(recorder: Recorder, line: str) -> tuple[Catch | None, str]:
    """Returns the entry that it made, if any, and what to tell the recorder."""
    line = line.strip()
    fate, text = (DEAD, line[1:].strip()) if line.startswith("-") else (None, line)
    if not text:
        return (recorder.record(DEAD) if fate else None), ""
    if count := re.fullmatch(r"[*x]([1-9][0-9]{0,4})", line):
        recorder.next_fish["count"] = int(count[1])
        return None, ""
    if length := re.fullmatch(r"[=/]([0-9]{1,4}([.,][0-9]{1,3})?)", line):
        recorder.next_fish["length"] = float(length[1].replace(",", ".")) or None
        return None, ""
    marks = [recorder.plan.find_mark(code) for code in split_marks(text)]
    if marks and all(marks):
        return recorder.record(fate, "+".join(mark.code for mark in marks if mark)), ""
    history = recorder.store.tag_history(text)
    if history or (len(text) >= SHORTEST_TAG and re.search("[0-9]", text)):
        return _take_tag(recorder, text, fate, history)
    return None, _choose_species(recorder, line)


def _choose_species(recorder: Recorder, text: str) -> str:
    names = [each.code for each in recorder.plan.species]
    starting = [name for name in names if fold(name) == fold(text)] or [
        n for n in names if fold(n).startswith(fold(text))
    ]
    if len(starting) != 1:
        return f'Nothing was counted: "{text}" is not a mark, a tag, or the start of just one species.'
    recorder.choose(species=starting[0])
    return ""


def _take_tag(
    recorder: Recorder, tag: str, fate: str | None, history: list[tuple[Lift, Catch]]
) -> tuple[Catch | None, str]:
    lift = recorder.lift
    if any(earlier.id == lift.id for earlier, _ in history):
        return None, f"Tag {tag} is in this lift already, so it was not counted again."
    if not history:
        return recorder.record(fate, tag=tag, count=1), f"New tag {tag}."
    ours = [
        c for earlier, c in history if earlier.survey == lift.survey and day_order(earlier.day) <= day_order(lift.day)
    ]
    last = history[-1][1]
    species = last.species or recorder.species
    # Like last year's clip, a tag from another survey is no mark of this one.
    mark = (ours[0].mark_applied or ours[0].mark) if ours else None
    catch = recorder.record(fate, mark, tag=last.tag, species=species, count=1)
    seen = "; ".join(
        f"{day_label(at.day)} station {at.station or '?'}{f', {c.length:g} {c.length_unit}' if c.length else ''}"
        for at, c in history[-3:]
    )
    if last.fate in (DEAD, REMOVED):
        return catch, f"Tag {tag} was last recorded as gone ({describe_catch(last)}). Is it right?"
    return catch, f"{species} {tag}{'' if ours else ', new to this survey'}. Seen: {seen}."
