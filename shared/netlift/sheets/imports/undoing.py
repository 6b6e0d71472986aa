"""Taking an import out again, and bringing back what it replaced."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.records import AgedSample, Catch, Import, Lift, Loss
from netlift.records.base import field_defaults
from netlift.records.fish_fields import SCALE_FIELDS
from netlift.sheets.imports.overlaps import LiftOrLoss, Recorded, ids_of_imported_entries, places_in_words
from netlift.store import Store
from netlift.wording import counted


@dataclass(frozen=True)
class Amount:
    lifts: int = 0
    fish: int = 0
    losses: int = 0

    def in_words(self) -> str:
        losses = f" and {counted(self.losses, 'lost mark')}" if self.losses else ""
        return f"{counted(self.lifts, 'lift')} with {self.fish:,} fish{losses}"


def amount_in(store: Store, records: list[LiftOrLoss]) -> Amount:
    lifts = [record for record in records if isinstance(record, Lift)]
    losses = sum(record.count for record in records if isinstance(record, Loss))
    return Amount(len(lifts), sum(store.fish_in(lift.id) for lift in lifts), losses)


@dataclass(frozen=True)
class Undone:
    fish: int  # taken out of the survey's lifts
    brought_back: Amount
    moved: int  # its lifts and losses that are now in another survey, and stay there
    in_both: list[LiftOrLoss]  # brought back, though what replaced them is among those that stay

    def remark(self) -> str:
        """Sentences to add to a report, each with its leading space."""
        remark = ""
        if self.brought_back != Amount():
            remark += f" What it had replaced is back: {self.brought_back.in_words()}."
        if self.moved:
            remark += f" Lifts and losses that were moved to another survey still count there: {self.moved:,}."
        if self.in_both:
            remark += (
                f" Some may be the same fish as those that came back: {places_in_words(self.in_both)}. "
                "Void one of each pair if they are."
            )
        return remark


def undo_import(store: Store, summary: Import) -> Undone:
    """Void what the import made. A lift in which a crew has since recorded fish stays, with those fish."""
    with store.database.writing():
        recorded = Recorded(store, summary.survey)
        brought_back, fish, moved = [], 0, set[str]()
        for record in recorded.by_id.values():
            if record.source == summary.id and store.moved_to(record.id):
                moved.add(record.id)
            elif record.source == summary.id:
                fish += _take_out(store, record)
            elif record.void and record.set_aside_by == summary.id:
                if successor := later_replacement(recorded, record):
                    store.edit(record, set_aside_by=successor)
                else:
                    brought_back.append(store.edit(record, void=False, set_aside_by=""))
        for sample in store.every(AgedSample, summary.survey):
            if sample.source == summary.id:
                store.edit(sample, void=True)
        _clear(store, summary, "age_source", ["age"])
        _clear(store, summary, "scale_source", SCALE_FIELDS)
        store.edit(summary, void=True)
        in_both = [back for back in brought_back if any(other.id in moved for other in recorded.overlapping(back))]
        return Undone(fish, amount_in(store, brought_back), len(moved), in_both)


def _clear(store: Store, summary: Import, source_field: str, names: Sequence[str]) -> None:
    """Blank the fields that the import gave to fish already recorded."""
    blanks = {name: field_defaults(Catch)[name] for name in (source_field, *names)}
    given_by_it = "kind = 'catch' AND survey = ? AND json_extract(fields, ?) = ?"
    for catch in store.select(Catch, given_by_it, [summary.survey, f"$.{source_field}", summary.id]):
        store.edit(catch, **blanks)


def _take_out(store: Store, record: LiftOrLoss) -> int:
    """Returns how many fish that took out of the survey."""
    entries = store.entries(record.id)
    imported_ids = ids_of_imported_entries(record.id, len(entries))
    imported = [entry for entry in entries if entry.id in imported_ids and not entry.void]
    if any(entry.id not in imported_ids and not entry.void for entry in entries):
        for entry in imported:
            store.edit(entry, void=True)
        store.edit(record, set_aside_by=record.source)
    else:
        store.edit(record, void=True, set_aside_by=record.source)
    return 0 if record.void else sum(entry.count for entry in imported)


def later_replacement(recorded: Recorded, replaced: LiftOrLoss) -> str:
    """If what replaced this record was itself replaced, the id of the import that did so. Otherwise a blank."""
    at_its_place = [
        other for other in recorded.overlapping(replaced) if other.source != replaced.source and _may_count(other)
    ]
    later = {other.set_aside_by for other in at_its_place if other.void and other.source == replaced.set_aside_by}
    return next((other.source for other in at_its_place if other.source in later), "")


def _may_count(record: LiftOrLoss) -> bool:
    """It counts now, or will again if its replacement is undone."""
    return not record.void or record.set_aside_by not in ("", record.source)
