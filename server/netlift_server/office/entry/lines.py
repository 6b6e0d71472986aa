"""A saved entry as a line of the table, and a typed line as the entries that it stands for."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from netlift.errors import RecordError
from netlift.forms.treatments import only_mark, planned_treatment, second_clip_due
from netlift.records import Catch, Lift, Plan, Species
from netlift.records.base import validated
from netlift.records.codes import fold
from netlift.records.netting import (
    DEAD,
    FATE_LABELS,
    MATURITY_LABELS,
    RELEASED_MARKED,
    RELEASED_UNMARKED,
    REMOVED,
    SEX_LABELS,
)
from netlift.records.presets import new_species
from netlift.sheets.catch.fates import RELEASED, as_fate
from netlift.sheets.table.cells import as_age, as_code, as_mark, as_size_group, as_tag, as_text
from netlift_server.office.entry import measures
from netlift_server.office.entry.codes import Codes
from netlift_server.office.entry.columns import COUNT_COLUMNS
from netlift_server.office.entry.counts import Group, count_cells, fish_by_group, group_of
from netlift_server.office.entry.draft import Cells
from netlift_server.office.entry.problems import Problems, reading_cell

# A blank cell stands for the usual mark, so these stand for a mark with no code.
NOT_READ, NO_CODE = "not read", "no code"

_PLAIN_READERS = {"size_group": as_size_group, "tag": as_tag, "envelope": as_code, "age": as_age, "note": as_text}
_OFFERED = {"sex": SEX_LABELS, "maturity": MATURITY_LABELS}
_DECIDE_THE_TREATMENT = {*COUNT_COLUMNS, "species", "mark", "fate", "mark_applied"}


@dataclass(frozen=True)
class Usual:
    """What the boat would have recorded in this lift, which is what a blank cell stands for."""

    plan: Plan
    lift: Lift

    def protocol(self, species: str) -> Species:
        return self.plan.find_species(species) or new_species(self.plan.survey, species)

    def mark_seen(self, species: str) -> str:
        return only_mark(self.plan, self.protocol(species)) or ""

    def fate(self, catch: Catch) -> str:
        species = self.protocol(catch.species)
        planned = planned_treatment(self.plan, self.lift, species).fate
        if planned == REMOVED or (catch.envelope and species.age_structure == "otolith"):
            return REMOVED
        return RELEASED_MARKED if catch.recaptured else planned

    def mark_given(self, catch: Catch) -> str:
        species = self.protocol(catch.species)
        if catch.fate != RELEASED_MARKED:
            return ""
        if not catch.recaptured:
            return planned_treatment(self.plan, self.lift, species).mark
        if catch.tag or not self.plan.gives_marks(self.lift):
            return ""
        return second_clip_due(species, catch.mark)

    def cells(self, catch: Catch) -> Cells:
        cells = {
            "species": catch.species,
            "length": measures.length_text(catch, self.protocol(catch.species), self.plan),
            "weight": measures.weight_text(catch, self.plan),
            **count_cells(catch),
        }
        for name in (*_PLAIN_READERS, *_OFFERED):
            value = getattr(catch, name)
            cells[name] = "" if value is None else str(value)
        if catch.mark != (self.mark_seen(catch.species) if catch.recaptured else ""):
            cells["mark"] = catch.mark or NOT_READ
        if catch.fate not in (DEAD, self.fate(catch)):
            cells["fate"] = FATE_LABELS[catch.fate]
        if catch.mark_applied != self.mark_given(catch):
            cells["mark_applied"] = catch.mark_applied or NO_CODE
        return {name: text for name, text in cells.items() if text}


def _as_offered(text: str, labels: dict[str, str]) -> str:
    """One of the offered codes, from the start of its label. Agencies' own codes stay as typed."""
    typed = as_code(text)
    fitting = [code for code, label in labels.items() if typed and fold(label).startswith(fold(typed))]
    return fitting[0] if len(fitting) == 1 else typed


@dataclass
class LineReader:
    usual: Usual
    codes: Codes
    problems: Problems
    measured_exactly: set[str] = field(default_factory=set)  # the species that have exact lengths in this draft

    def entries(self, start: Catch, cells: Cells, typed: Collection[str]) -> dict[Group, Catch] | None:
        """`start` with the columns that were `typed`, for each group of the line's fish. None if it has a fault."""
        values: dict[str, Any] = {}
        unread = set(typed)
        for column in typed:
            with self.problems.catching(start.id), reading_cell(column, cells.get(column, "")):
                values |= self._values(column, cells.get(column, ""), start)
                unread.remove(column)
        with self.problems.catching(start.id):
            fish = replace(start, **values)
            if _DECIDE_THE_TREATMENT.isdisjoint(typed):
                entries = {group_of(fish): fish}
            else:
                entries = self._by_group(fish, cells, typed)
            if fish.tag and sum(each.count for each in entries.values()) > 1:
                raise RecordError("A tag number belongs to one fish. Give that fish a line of its own.", "tag")
            if not unread:
                return {group: validated(entry) for group, entry in entries.items()}
        return None

    def _values(self, column: str, text: str, start: Catch) -> dict[str, Any]:
        plan = self.usual.plan
        if column == "length":
            species = self.usual.protocol(start.species)
            return measures.read_length(text, species, plan, among_exact=start.species in self.measured_exactly)
        if column == "weight":
            return measures.read_weight(text, plan)
        if column == "size_group" and text:
            return {column: as_size_group(text), "length_unit": start.length_unit or measures.length_unit(plan)}
        if column in _PLAIN_READERS:
            return {column: _PLAIN_READERS[column](text)}
        if column in _OFFERED:
            return {column: _as_offered(text, _OFFERED[column])}
        return {}

    def _marks(self, fish: Catch, cells: Cells, column: str, typed: Collection[str]) -> str | None:
        """None for a blank cell. A mark that was saved before is not asked about again."""
        text = cells.get(column, "")
        if text.lower() in (NOT_READ, NO_CODE):
            return ""
        if not as_mark(text):
            return None
        return self.codes.marks(text, fish.id, column) if column in typed else text

    def _by_group(self, fish: Catch, cells: Cells, typed: Collection[str]) -> dict[Group, Catch]:
        seen, given = self._marks(fish, cells, "mark", typed), self._marks(fish, cells, "mark_applied", typed)
        with reading_cell("fate", cells.get("fate", "")):
            fate = as_fate(cells.get("fate", ""))
        is_foreign = self.usual.plan.mark_rules.only_foreign(seen or "")
        has_our_mark = bool(seen) and not is_foreign
        counts = fish_by_group(cells, has_our_mark=has_our_mark, all_dead=fate == DEAD)
        has_recaptures = any(group.recaptured for group in counts)
        has_unmarked = any(not group.recaptured for group in counts)
        if has_our_mark and has_unmarked and not has_recaptures:
            raise RecordError(f"A fish seen with {seen} is a recapture. Count it there, or clear the mark.", "mark")
        if cells.get("mark_applied", "").lower() == "none" and has_unmarked and fate in ("", RELEASED):
            fate = RELEASED_UNMARKED
        # As in the boat, a fish with only a foreign mark is unmarked. One that was saved as a recapture stays so.
        counts_as_unmarked = is_foreign and not (fish.recaptured and fish.mark == seen)
        entries = {}
        for group, count in counts.items():
            # Where a line has both, the mark seen is on the recaptures, and marking is of the unmarked fish.
            entry = replace(fish, count=count, recaptured=group.recaptured and not counts_as_unmarked, mark="")
            if group.recaptured:
                entry = replace(entry, mark=self.usual.mark_seen(fish.species) if seen is None else seen)
            elif not has_recaptures:
                entry = replace(entry, mark=seen or "")
            if not entry.recaptured:
                entry = replace(entry, caught_before=None)
            if group.dead:
                entries[group] = replace(entry, fate=DEAD, mark_applied="")
            elif entry.recaptured and has_unmarked:
                entries[group] = self._treated(entry, RELEASED if fate == RELEASED_UNMARKED else fate, None)
            else:
                entries[group] = self._treated(entry, fate, given)
        return entries

    def _treated(self, entry: Catch, fate: str, given: str | None) -> Catch:
        """With the fate and the mark that were typed, or else the usual ones."""
        usual_fate = self.usual.fate(entry)
        if given and fate in (RELEASED_UNMARKED, REMOVED):
            raise RecordError(f"These fish were {FATE_LABELS[fate].lower()}, so no mark was given.", "mark_applied")
        if given:
            fate = RELEASED_MARKED
        elif fate == RELEASED and usual_fate == REMOVED:
            fate = RELEASED_MARKED if entry.recaptured else RELEASED_UNMARKED
        elif fate in ("", RELEASED):
            fate = usual_fate
        entry = replace(entry, fate=fate)
        return replace(entry, mark_applied=self.usual.mark_given(entry) if given is None else given)
