"""Tallying one lift. Each entry is saved before the totals change, so the screen never shows an unsaved fish."""

from dataclasses import dataclass
from typing import Any

from netlift.analysis.catch_totals import Totals, added, totals_of
from netlift.analysis.size_groups import edge_labels
from netlift.analysis.tagged_fish import Finding, read_tags
from netlift.errors import RecordError
from netlift.records import Catch, Lift, RecordedLift
from netlift.records.codes import fold
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.records.plan import REMOVAL
from netlift.store import Store


@dataclass(frozen=True)
class Treatment:
    """What is done with each living unmarked fish."""

    fate: str
    mark: str = ""

    def in_words(self) -> str:
        if self.fate == RELEASED_MARKED:
            return f"Give mark {self.mark}" if self.mark else "Mark (no code)"
        return "Release unmarked" if self.fate == RELEASED_UNMARKED else "Remove all"


class Recorder:
    def __init__(self, store: Store, lift_id: str) -> None:
        self.store = store
        self.plan = store.plan(store.get(Lift, lift_id).survey)
        self.removal = self.plan.survey.design == REMOVAL
        self.next_fish: dict[str, Any] = {}  # a count, length or size group, used up by the next entry
        self._lift_id = lift_id
        self.reload()
        # The choices made for this lift outlast a restart, so that a relaunch cannot change the mark given.
        kept = store.database.setting("tally", {})
        names = [species.code for species in self.plan.species]
        self.species: str = kept["species"] if kept.get("species") in names else next(iter(names), "")
        usual = self.plan.mark_for(self.lift.station)
        self.treatment = Treatment(REMOVED) if self.removal else Treatment(RELEASED_MARKED, usual.code if usual else "")
        # The species carries over to the next lift. The treatment does not, because each station has its own mark.
        self._chosen_treatment = kept.get("treatment") if kept.get("lift") == lift_id else None
        if self._chosen_treatment:
            self.treatment = Treatment(*self._chosen_treatment)

    def reload(self) -> None:
        recorded = self.store.recorded_lift(self._lift_id)
        self.lift, self.entries = recorded.lift, list(recorded.catches)
        self._add_up()

    def _add_up(self) -> None:
        """A tagged fish counts as its history says, which takes the whole season to know."""
        recorded = RecordedLift(self.lift, tuple(self.entries))
        self._tag_findings: dict[str, Finding] = {}
        if any(catch.tag for catch in self.entries):
            reading = read_tags(self.store.season(self.lift.survey))
            recorded = next((each for each in reading.season.recorded_lifts if each.lift.id == self.lift.id), recorded)
            self._tag_findings = {each.entry.id: each.finding for each in reading.disagreements}
        self.totals = {name: totals_of(self.plan.mark_rules, catches) for name, catches in recorded.by_species.items()}

    def tag_finding(self, catch: Catch) -> Finding | None:
        """How an entry of this lift disagrees with its tag's history, if it does."""
        if not catch.tag:
            return None
        if catch.id in self._tag_findings:
            return self._tag_findings[catch.id]
        # Of a fish's entries on one day, the one that is left out may be the other.
        same_day = [
            other
            for lift, other in self.store.tag_history(catch.tag)
            if lift.survey == self.lift.survey and lift.day == self.lift.day
        ]
        counts_once = any(self._tag_findings.get(other.id) == Finding.TWICE_IN_A_DAY for other in same_day)
        return Finding.TWICE_IN_A_DAY if counts_once else None

    def lift_totals(self) -> Totals:
        return added(list(self.totals.values()))

    def species_totals(self, species: str) -> Totals:
        return self.totals.get(fold(species), Totals())

    @property
    def length_unit(self) -> str:
        species = self.plan.find_species(self.species)
        if species and species.size_groups and species.length_unit:
            return species.length_unit
        return self.plan.survey.length_unit

    def size_groups(self) -> tuple[str, ...]:
        species = self.plan.find_species(self.species)
        return edge_labels(species.size_groups) if species else ()

    def choose(self, *, species: str | None = None, treatment: Treatment | None = None) -> None:
        species = species or self.species
        chosen = [treatment.fate, treatment.mark] if treatment else self._chosen_treatment
        self.store.database.set_setting("tally", {"lift": self._lift_id, "species": species, "treatment": chosen})
        self.species = species
        self.treatment = treatment or self.treatment
        self._chosen_treatment = chosen

    def draft(self, fate: str | None = None, mark: str | None = None, **details: Any) -> Catch:
        """An entry as a tap would make it. `mark` is None for an unmarked fish, and blank when it was not read."""
        recaptured = mark is not None and not self.plan.mark_rules.only_foreign(mark)
        if fate is None:
            fate = RELEASED_MARKED if recaptured and self.treatment.fate != REMOVED else self.treatment.fate
        values = {"species": self.species, **self.next_fish, **details}
        if values.get("length"):
            values.pop("size_group", None)
        if values.get("length") or values.get("size_group"):
            values["length_unit"] = self.length_unit
        given = self.treatment.mark if fate == RELEASED_MARKED and not recaptured else ""
        where: dict[str, Any] = {"survey": self.lift.survey, "lift": self.lift.id}
        return Catch(**where, **values, recaptured=recaptured, mark=mark or "", mark_applied=given, fate=fate)

    def record(self, fate: str | None = None, mark: str | None = None, **details: Any) -> Catch:
        draft = self.draft(fate, mark, **details)
        if not draft.species:
            raise RecordError("Add a species first.", "species")
        catch = self.store.add(draft)
        self.entries.append(catch)
        if catch.tag:
            self._add_up()
        else:
            self.totals[fold(catch.species)] = added(
                [self.species_totals(catch.species), totals_of(self.plan.mark_rules, [catch])]
            )
        self.next_fish = {}
        return catch

    def undo(self) -> Catch | None:
        """Void the last entry made on this tablet. Another boat's can be voided from the list."""
        for catch in reversed(self.entries):
            if self._was_entered_here(catch):
                self.store.edit(catch, void=True)
                self.entries.remove(catch)
                self._add_up()
                return catch
        return None

    def _was_entered_here(self, catch: Catch) -> bool:
        own_names = [self.store.author, *self.store.database.setting("former_names", [])]
        creations = [change for change in self.store.log.of_record(catch.id) if not change.parents]
        return any(change.by in own_names for change in creations)
