"""A draft held against the store: what saving it would change, and what stands in the way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from netlift.analysis.plausibility import odd_length
from netlift.errors import NotFoundError, RecordError
from netlift.forms.describing import describe
from netlift.forms.form import add_what_it_names
from netlift.records import Catch, Lift, Record
from netlift.records.base import field_defaults
from netlift.records.codes import derived_id, fold
from netlift.sheets.catch.row_counts import NO_FISH
from netlift.sheets.table.cells import as_code
from netlift.store import Store
from netlift.wording import counted, species_name
from netlift_server.office.entry.codes import Codes
from netlift_server.office.entry.columns import COUNT_COLUMNS
from netlift_server.office.entry.counts import GROUPS, Group, group_of
from netlift_server.office.entry.draft import Cells, Draft, Line
from netlift_server.office.entry.lines import LineReader, Usual
from netlift_server.office.entry.measures import is_plainly_exact
from netlift_server.office.entry.new_lift import HeadingReader
from netlift_server.office.entry.problems import Choice, Problems
from netlift_server.office.entry.slips import ask_about_note, ask_about_totals


def _differing(one: Cells, other: Cells) -> list[str]:
    """The columns that differ. The counts of a line only make sense together, so they differ together."""
    columns = {name for name in one | other if one.get(name) != other.get(name)}
    if not columns.isdisjoint(COUNT_COLUMNS):
        columns.update(COUNT_COLUMNS)
    return sorted(columns)


def _changes(before: Record, after: Record) -> dict[str, Any]:
    values = {name: getattr(after, name) for name in field_defaults(type(after))}
    return {name: value for name, value in values.items() if value != getattr(before, name)}


class CheckedDraft:
    """Make it and `save` it inside one write transaction, so that nothing can change in between."""

    def __init__(self, store: Store, survey_id: str, draft: Draft) -> None:
        self._store, self._draft, self._plan = store, draft, store.plan(survey_id)
        self._spelling = store.spelling(survey_id)
        self.problems = Problems(draft.accepted)
        self._codes = Codes(self._plan, self._spelling, self.problems)
        self.heading = HeadingReader(store, self._plan, self._codes, self.problems)
        self._saved_lift = self._find_saved_lift()
        self.lift = self._read_lift()
        self._saved = {each.id: self._spelling.respell(each) for each in store.entries(draft.lift_id)}
        self.usual = Usual(self._plan, self.lift or Lift(survey=survey_id, day=0))
        self._reader = LineReader(self.usual, self._codes, self.problems)
        self.species: dict[str, str] = {}  # by line, where one was typed or repeated
        self.entries: dict[str, list[Catch]] = {}  # by line, for the lines with no fault
        self._to_write: dict[str, Catch] = {}
        self._read_species()
        for line in draft.lines:
            self._read_line(line)
        ask_about_totals(draft.lines, self.entries, self.problems)
        if self._saved_lift is None and not self._to_write and not self.problems.stop_a_save:
            self.problems.ask("No fish are entered.", [Choice("The net was empty", accept="empty")])

    def _find_saved_lift(self) -> Lift | None:
        found = self._store.find(self._draft.lift_id)
        if isinstance(found, Lift) and found.survey == self._plan.survey.id:
            return self._spelling.respell(found)
        if found or self._draft.heading is None:
            raise NotFoundError("There is no such lift in this survey.")
        return None

    def _read_lift(self) -> Lift | None:
        lift = saved = self._saved_lift
        if self._plan.survey.void or self._store.moved_to(self._draft.lift_id):
            self.problems.fault(
                "The survey is void, or this lift was moved to another. Restore it, or enter these fish there."
            )
            return saved
        if self._draft.heading is not None:
            lift = self.heading.read(self._draft.lift_id, self._draft.heading)
        if saved and saved.void:
            choice = Choice("Restore it and save", accept="restore")
            self.problems.ask("This lift has been voided, so its fish do not count.", [choice])
        elif saved and lift and lift != saved:
            choice = Choice("Change it to what is typed here", accept=self._key_for([saved]))
            self.problems.ask(f"This lift was saved already, as {describe(saved)}, with other details.", [choice])
        return replace(lift, void=False) if lift else None

    def _key_for(self, records: Sequence[Record]) -> str:
        """For a question about these records as they are now. If one changes again, it is asked again."""
        return derived_id(*(head for record in records for head in self._store.heads(record.id)))

    def _read_species(self) -> None:
        above = self._plan.species[0].code if len(self._plan.species) == 1 else ""
        for line in self._draft.lines:
            text = line.cells.get("species", "")
            is_as_saved = line.shown is not None and text == line.shown.get("species", "")
            if line.removed or not line.cells or is_as_saved or _says_no_fish(line):
                continue
            if as_code(text):
                above = self.species[line.id] = self._codes.species(text, line.id)
            elif line.shown is None and (above or self._has_unnamed_fish()):
                self.species[line.id] = above
            else:
                self.problems.fault("Which species?", line.id, "species")
                continue
            if is_plainly_exact(line.cells.get("length", ""), self.usual.protocol(above), self._plan):
                self._reader.measured_exactly.add(above)

    def _has_unnamed_fish(self) -> bool:
        """As a survey has that came from a sheet with no species."""
        return not self._plan.species and bool(self._store.lifts(self._plan.survey.id))

    def _id_of_group(self, line: Line, group: Group) -> str:
        return derived_id(self._draft.id, line.id, str(GROUPS.index(group)))

    def saved_from(self, line: Line) -> list[Catch]:
        """The line's own entry, and any that an earlier sending of this draft split off from it."""
        ids = [line.id, *(self._id_of_group(line, group) for group in GROUPS)]
        return [self._saved[each] for each in ids if each in self._saved]

    def _read_line(self, line: Line) -> None:
        entries = self._entries_of(line)
        if entries is None:
            return
        self.entries[line.id] = entries
        saved = self.saved_from(line)
        wanted = {each.id: replace(each, void=True) for each in saved} | {each.id: each for each in entries}
        changed = {each.id: each for each in wanted.values() if each != self._saved.get(each.id)}
        if changed and saved and self._would_overrule(line, saved, removes=not entries):
            now = "; ".join(describe(each) for each in saved if not each.void) or "removed"
            choices = [Choice("Save mine", accept=self._key_for(saved)), Choice("Keep that", drop_line=True)]
            self.problems.ask(f"Since this page opened, this line was saved as: {now}.", choices, line.id)
        if len(saved) == 1 and _is_one_measured_fish(saved[0]) and len(entries) > 1:
            words = "This was one measured fish, and is now both unmarked and a recapture, or both alive and dead."
            self.problems.ask(words, [Choice("They are separate fish", accept=f"split {line.id}")], line.id, "unmarked")
        ask_about_note(line, entries, self.problems)
        self._to_write |= changed
        if entries and (doubt := odd_length(entries[0])):
            self.problems.remark(doubt, line.id, "length")

    def _would_overrule(self, line: Line, saved: list[Catch], *, removes: bool) -> bool:
        """A colleague's change to other cells of the line is kept, and needs no question."""
        if line.shown is None or len(saved) > 1 or saved[0].void:
            return True
        theirs = _differing(self.usual.cells(saved[0]), line.shown)
        return bool(theirs) and (removes or not set(theirs).isdisjoint(_differing(line.cells, line.shown)))

    def _entries_of(self, line: Line) -> list[Catch] | None:
        if line.removed or not line.cells or _says_no_fish(line):
            return []
        saved = self._saved.get(line.id)
        if saved is None and (line.shown is not None or self._store.find(line.id)):
            self.problems.ask("This entry is no longer in this lift.", [Choice("Leave it", drop_line=True)], line.id)
            return None
        if saved and line.shown is not None:
            typed = _differing(line.cells, line.shown)
            cells = {name: text for name, text in self.usual.cells(saved).items() if name not in typed}
            cells |= {name: text for name, text in line.cells.items() if name in typed}
            start = replace(saved, void=False)
        else:
            cells = line.cells
            typed = sorted({*cells, *COUNT_COLUMNS})  # blank counts are read too: they may stand for one fish
            start = Catch(id=line.id, survey=self._plan.survey.id, lift=self._draft.lift_id)
        start = replace(start, species=self.species.get(line.id, start.species))
        by_group = self._reader.entries(start, cells, typed)
        if not by_group:
            return None if by_group is None else []
        own = group_of(saved) if saved and group_of(saved) in by_group else next(iter(by_group))
        return [
            entry if group == own else replace(entry, id=self._id_of_group(line, group))
            for group, entry in by_group.items()
        ]

    def totals(self) -> str:
        """Of the whole lift as it would be saved, to hold against the paper."""
        fish = Counter[str]()
        for entry in (self._saved | self._to_write).values():
            if not entry.void:
                fish[species_name(entry.species)] += entry.count
        each = ", ".join(f"{count:,} {name}" for name, count in fish.items())
        words = f"{fish.total():,} fish: {each}" if fish else "No fish"
        if unread := len(self._draft.lines) - len(self.entries):
            return f"{words} ({counted(unread, 'line')} not read yet)"
        return words

    def save(self) -> Lift:
        if self.lift is None or self.problems.stop_a_save:
            raise RecordError("The lift has faults or open questions, so nothing was saved.")
        store = self._store
        with store.database.writing():
            if self._saved_lift is None:
                store.add(self.lift)
            else:
                store.edit(self._saved_lift, **_changes(self._saved_lift, self.lift))
            store.add_all(entry for entry in self._to_write.values() if entry.id not in self._saved)
            for entry in self._to_write.values():
                if before := self._saved.get(entry.id):
                    store.edit(before, **_changes(before, entry))
            one_of_each_species = {each.species: each for each in self._to_write.values() if not each.void}
            for record in (self.lift, *one_of_each_species.values()):
                add_what_it_names(store, record)
        return self.lift


def _is_one_measured_fish(catch: Catch) -> bool:
    return catch.count == 1 and bool(catch.length or catch.weight or catch.envelope)


def _says_no_fish(line: Line) -> bool:
    """As "no fish" does, alone or with counts of 0."""
    others = {text for column, text in line.cells.items() if column != "species"}
    return "species" in line.cells and fold(line.cells["species"]) in NO_FISH and others <= {"0"}
