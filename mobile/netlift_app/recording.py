"""Tallying one lift. Each entry is saved before the totals change, so the screen never shows an unsaved fish."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from netlift.analysis.catch_totals import Totals, added, totals_of
from netlift.analysis.quotas import QuotaClass
from netlift.analysis.size_groups import edge_labels
from netlift.analysis.tagged_fish import EarlierMarks, Finding
from netlift.errors import RecordError
from netlift.forms.treatments import Treatment, only_mark, planned_treatment, second_clip_due
from netlift.records import Catch, Lift, Species
from netlift.records.codes import fold
from netlift.records.netting import DEAD, RELEASED_MARKED, REMOVED
from netlift.records.plan import REMOVAL
from netlift.records.tags import tag_key
from netlift.store import Store
from netlift_app.envelopes import take_envelope
from netlift_app.expectations import Expectations
from netlift_app.lift_tags import LiftTags
from netlift_app.next_fish import COUNT, LENGTH, TAG, NextFish
from netlift_app.species_choice import species_in_order

OTOLITH = "otolith"  # taking it kills the fish


class Recorder:
    def __init__(self, store: Store, lift_id: str, expected: Expectations | None = None) -> None:
        self.store = store
        self.plan = store.plan(store.get(Lift, lift_id).survey)
        self.removal = self.plan.survey.design == REMOVAL
        self.expected = expected
        self._lift_id = lift_id
        self.reload()
        # The choices made for this lift outlast a restart, so that a relaunch cannot change the mark given.
        kept = store.database.setting("tally", {})
        self.species_order = species_in_order(store, self.plan)
        names = [species.code for species in self.species_order]
        self.species: str = kept["species"] if kept.get("species") in names else next(iter(names), "")
        # The species carries over to the next lift. Treatments do not, because each station has its own mark.
        self._chosen: dict[str, list[str]] = {}  # a fate and a mark, by folded species
        if kept.get("lift") == lift_id and kept.get("station", self.lift.station) == self.lift.station:
            self._chosen = kept.get("treatments", {})
            if kept.get("treatment"):  # release 1 kept one for all species
                self._chosen = {fold(name): kept["treatment"] for name in names}
        self.start_next_fish()

    def reload(self) -> None:
        recorded = self.store.recorded_lift(self._lift_id)
        self.lift, self.entries = recorded.lift, list(recorded.catches)
        self._read_tags()

    def expect(self, expected: Expectations) -> None:
        known, self.expected = self.expected, expected
        if known is None or known.earlier_marks != expected.earlier_marks:
            self._read_tags()

    def _read_tags(self) -> None:
        earlier_marks = self.expected.earlier_marks if self.expected else EarlierMarks()
        self.tags = LiftTags(self.store, self.plan, self.lift, earlier_marks)
        self.tags.read(catch.tag for catch in self.entries if catch.tag)
        self._add_up()

    def _add_up(self) -> None:
        self.totals: dict[str, Totals] = {}
        self.counted_already = 0  # the tagged fish that the totals leave out, since another entry of the day counts
        self._measured = Counter[str]()
        for catch in self.entries:
            self._add_to_totals(catch)

    def _add_to_totals(self, entry: Catch) -> None:
        """A tagged fish counts as its history says."""
        if catch := self.tags.as_counted(entry):
            name = fold(catch.species)
            self.totals[name] = added([self.species_totals(name), totals_of(self.plan.mark_rules, [catch])])
            if entry.length:
                self._measured[name] += entry.count
        else:
            self.counted_already += entry.count

    def lift_totals(self) -> Totals:
        return added(list(self.totals.values()))

    def species_totals(self, species: str) -> Totals:
        return self.totals.get(fold(species), Totals())

    def measured(self, species: str) -> int:
        return self._measured[fold(species)]

    @property
    def protocol(self) -> Species:
        return self.plan.protocol(self.species)

    def has_measured_enough(self, species: Species) -> bool:
        return bool(species.measure_first and self.measured(species.code) >= species.measure_first)

    def size_groups(self) -> tuple[str, ...]:
        return edge_labels(self.protocol.size_groups) if self.protocol.size_groups else ()

    def treatment_of(self, species: str) -> Treatment:
        if chosen := self._chosen.get(fold(species)):
            return Treatment(*chosen)
        return planned_treatment(self.plan, self.lift, self.plan.protocol(species))

    @property
    def treatment(self) -> Treatment:
        return self.treatment_of(self.species)

    @property
    def _length_unit(self) -> str:
        species = self.protocol
        if species.size_groups or species.measuring:
            return species.length_unit or self.plan.survey.length_unit
        return self.plan.survey.length_unit

    def start_next_fish(self) -> None:
        self.next_fish = NextFish(self._length_unit, self.plan.survey.weight_unit)

    def choose(self, *, species: str | None = None, treatment: Treatment | None = None) -> None:
        """A treatment is for the one species, and for the rest of this lift."""
        species = species or self.species
        chosen = dict(self._chosen)
        if treatment:
            chosen[fold(species)] = [treatment.fate, treatment.mark]
        where = {"lift": self._lift_id, "station": self.lift.station}
        self.store.database.set_setting("tally", {**where, "species": species, "treatments": chosen})
        is_another_species = species != self.species
        self.species, self._chosen = species, chosen
        if is_another_species:
            self.carry_over(self.next_fish)
            self.next_fish.forget_size_key()
            self.next_fish.typed.pop(COUNT, None)
            self.next_fish.typing = LENGTH

    def carry_over(self, fish: NextFish) -> None:
        """Keep what was said of the fish in hand, but for a length that would now be read in another unit."""
        if fish.length_unit != self._length_unit and not fish.is_measured(LENGTH):
            fish.typed.pop(LENGTH, None)
            fish.forget_size_key()
        self.next_fish = replace(fish, length_unit=self._length_unit)

    def draft(self, fate: str | None = None, mark: str | None = None, **details: Any) -> Catch:
        """An entry as a tap would make it. `mark` is None for an unmarked fish, and blank when it was not read."""
        values = {"species": self.species, **self.next_fish.values(), **details}
        if self.next_fish.dead:
            fate = DEAD
        recaptured = mark is not None and not self.plan.mark_rules.only_foreign(mark)
        treatment = self.treatment_of(values["species"])
        if fate is None:
            fate = RELEASED_MARKED if recaptured and treatment.fate != REMOVED else treatment.fate
        given = ""
        if fate == RELEASED_MARKED and not recaptured:
            given = "" if self.waiting_tag_is_known() else treatment.mark
        elif fate == RELEASED_MARKED and not values.get("tag"):  # a tag tells of earlier captures by itself
            given = self.second_clip_for(values["species"], mark or "")
        where: dict[str, Any] = {"survey": self.lift.survey, "lift": self.lift.id}
        return Catch(**where, **values, recaptured=recaptured, mark=mark or "", mark_applied=given, fate=fate)

    def second_clip_for(self, species: str, marks_seen: str) -> str:
        if not self.plan.gives_marks(self.lift):
            return ""
        return second_clip_due(self.plan.protocol(species), marks_seen)

    def record(self, fate: str | None = None, mark: str | None = None, **details: Any) -> Catch:
        draft = self.draft(fate, mark, **details)
        if not draft.species:
            raise RecordError("Add a species first.", "species")
        if draft.tag:
            draft = replace(draft, **self.known_from_tag(draft))
        with self.store.database.writing():
            catch = self.store.add(self._with_envelope(draft))
        self.entries.append(catch)
        if catch.tag and len(self.tags.read([catch.tag])) > 1:  # it may have changed how the others count
            self._add_up()
        else:
            self._add_to_totals(catch)
        self.start_next_fish()
        return catch

    def known_from_tag(self, entry: Catch) -> dict[str, Any]:
        """What to change in an entry that calls a fish new, if an earlier lift released its tag."""
        is_saved = bool(self.store.find(entry.id))
        self.tags.read([entry.tag], [] if is_saved else [entry])
        if not self._is_wrongly_new(entry):
            return {}
        fate = entry.fate if entry.fate in (DEAD, REMOVED) else RELEASED_MARKED
        return {
            "recaptured": True,
            "mark": self._first_mark(entry.tag, entry.species, but_for=entry.id),
            "mark_applied": "",
            "fate": fate,
        }

    def _is_wrongly_new(self, entry: Catch) -> bool:
        finding = self.tags.finding(entry)
        if finding == Finding.TWICE_IN_A_DAY and not self.plan.mark_rules.is_recapture(entry):
            return self.tags.was_marked_in_another_lift(entry)
        return finding == Finding.ENTERED_AS_NEW

    def _first_mark(self, tag: str, species: str, but_for: str = "") -> str:
        """The one that a tagged fish had when it was first released. Blank if it had none.

        `but_for` is the id of an entry to leave out.
        """
        captures = (
            each for each in self.tags.history(tag) if fold(each.species) == fold(species) and each.id != but_for
        )
        return next((each.mark_applied or each.mark for each in captures), "")

    def mark_of_recapture(self) -> str | None:
        """The mark of the fish in hand, as far as its tag or the plan tells. None if it could be one of several."""
        if self.waiting_tag_is_known():
            return self._first_mark(self.next_fish.typed[TAG], self.species)
        return only_mark(self.plan, self.protocol)

    def waiting_tag_is_known(self) -> bool:
        """Whether the tag of the fish in hand is a marked fish's. Its length is left out, as it may be half typed."""
        tag = self.next_fish.typed.get(TAG)
        if not tag:
            return False
        if self.has_tag(tag):
            return True
        as_new = Catch(survey=self.lift.survey, lift=self.lift.id, species=self.species, tag=tag, fate=RELEASED_MARKED)
        self.tags.read([tag], [as_new])
        return self.tags.finding(as_new) in (Finding.ENTERED_AS_NEW, Finding.TWICE_IN_A_DAY)

    def has_tag(self, tag: str) -> bool:
        """Whether this lift has an entry with it."""
        return any(catch.lift == self.lift.id for catch in self.tags.history(tag)) if tag_key(tag) else False

    def quota_class(self, catch: Catch) -> QuotaClass | None:
        """How the fish's length class stands with its ageing quota, counting every boat and this lift."""
        quota = self.expected.quotas.get(fold(catch.species)) if self.expected else None
        if quota is None or catch.length is None:
            return None
        elsewhere = quota.class_of(catch.length, catch.length_unit)
        sampled = [each for each in self.entries if each.envelope or each.age is not None]
        here = sum(
            each.count
            for each in sampled
            if fold(each.species) == fold(catch.species)
            and each.length
            and quota.class_of(each.length, each.length_unit).start == elsewhere.start
        )
        return replace(elsewhere, taken=elsewhere.taken + here, short=max(elsewhere.short - here, 0))

    def _with_envelope(self, draft: Catch) -> Catch:
        wanted = self.quota_class(draft)
        if not self.expected or not wanted or not wanted.short or draft.count > 1 or self._may_have_been_sampled(draft):
            return draft
        draft = replace(draft, envelope=take_envelope(self.store.database, self.expected.highest_envelopes))
        if self.plan.protocol(draft.species).age_structure == OTOLITH and draft.fate != DEAD:
            return replace(draft, fate=REMOVED, mark_applied="")
        return draft

    def _may_have_been_sampled(self, draft: Catch) -> bool:
        """A recapture is assumed to have been sampled before, unless its tag's history shows otherwise."""
        history = self.tags.history(draft.tag) if draft.tag else []
        if history:
            return any(each.envelope or each.age is not None for each in history)
        return draft.recaptured

    def decline_sample(self, catch: Catch) -> None:
        """The sample was not taken, so the quota stays short. A fish that was to die for it went back as usual."""
        values: dict[str, Any] = {"envelope": ""}
        treatment = self.treatment_of(catch.species)
        was_kept = self.plan.protocol(catch.species).age_structure == OTOLITH and catch.fate == REMOVED
        if was_kept and treatment.fate != REMOVED:
            if catch.recaptured:
                values["fate"] = RELEASED_MARKED
            else:
                values |= {"fate": treatment.fate, "mark_applied": treatment.mark}
        self.store.edit(catch, **values)
        self.reload()

    def own_entries(self) -> Iterator[Catch]:
        """Those made on this tablet, the last first."""
        own_names = [self.store.author, *self.store.database.setting("former_names", [])]
        for catch in reversed(self.entries):
            additions = [change for change in self.store.log.of_record(catch.id) if not change.parents]
            if any(change.by in own_names and self.store.was_added_here(change.id) for change in additions):
                yield catch

    def undo(self) -> Catch | None:
        """Void the last entry made on this tablet. Another boat's can be voided from the list."""
        catch = next(self.own_entries(), None)
        if catch:
            self.void(catch)
        return catch

    def void(self, catch: Catch) -> None:
        self.store.edit(catch, void=True)
        self.entries = [each for each in self.entries if each.id != catch.id]
        self.tags.read([catch.tag])
        self._add_up()
