"""Questions about lines that can be read, but may not mean what they say."""

import re
from collections.abc import Mapping, Sequence

from netlift.records import Catch
from netlift.records.netting import DEAD
from netlift_server.office.entry.columns import COUNT_COLUMNS
from netlift_server.office.entry.draft import Line
from netlift_server.office.entry.problems import Choice, Problems

_SAYS_DEAD = re.compile(r"\b(dead|died|morts?|mortality)\b", re.IGNORECASE)
_SAYS_RECAPTURE = re.compile(r"\brecap(s|tures?|tured)?\b", re.IGNORECASE)


def ask_about_totals(lines: Sequence[Line], entries: Mapping[str, list[Catch]], problems: Problems) -> None:
    """A spreadsheet's sum often has no label. It would take the species above it, and double the catch."""
    species_above = None
    fish_above = fish_of_the_species = 0
    for line in lines:
        if line.shown is not None or not entries.get(line.id):
            continue
        species = entries[line.id][0].species
        fish = sum(entry.count for entry in entries[line.id])
        has_only_counts = line.cells.keys() <= {"species", *COUNT_COLUMNS}
        if species != species_above:
            species_above, fish_of_the_species = species, 0
        elif has_only_counts and fish > 1 and fish in (fish_above, fish_of_the_species):
            choices = [
                Choice("It is a total: leave it out", drop_line=True),
                Choice("They are more fish", accept=f"no total {line.id} {fish}"),
            ]
            problems.ask(f"These {fish:,} fish are the sum of those above. Is it a total?", choices, line.id)
            continue
        fish_above += fish
        fish_of_the_species += fish


def ask_about_note(line: Line, entries: Sequence[Catch], problems: Problems) -> None:
    """Some sheets say only in their comments that a fish was dead or a recapture."""
    note = line.cells.get("note", "")
    if not entries or (line.shown and note == line.shown.get("note")):
        return
    if _SAYS_DEAD.search(note) and not any(entry.fate == DEAD for entry in entries):
        words = "The note speaks of dead fish, but none is counted as dead. Count any that were in their column."
        problems.ask(words, [Choice("None was dead", accept=f"alive {note}")], line.id, "note")
    if _SAYS_RECAPTURE.search(note) and not any(entry.recaptured for entry in entries):
        words = "The note speaks of a recapture, but none is counted. Count any under Recaptures instead."
        problems.ask(words, [Choice("None was a recapture", accept=f"unmarked {note}")], line.id, "note")
