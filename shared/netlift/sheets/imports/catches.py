"""Putting a catch sheet's records into a survey: all or nothing, and once only."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from netlift.progress import PROGRESS_EVERY, Progress, no_progress
from netlift.records import CodedRecord, Import, Lift, Loss, Plan, Record, RecordedLift, Season, Survey
from netlift.records.days import local_timezone
from netlift.sheets.imports import ids
from netlift.sheets.imports.overlaps import REFUSE, REPLACE, LiftOrLoss, Recorded, places_in_words, settle
from netlift.sheets.imports.sheet_warnings import save_warnings
from netlift.sheets.imports.undoing import Amount, amount_in, later_replacement
from netlift.sheets.table.faults import SheetError
from netlift.store import Store


@dataclass(frozen=True)
class Outcome:
    """What an import added, or in a dry run would add."""

    survey: str
    lifts: int = 0
    fish: int = 0
    losses: int = 0
    skipped: int = 0
    already_imported: bool = False
    replaced: Amount = field(default_factory=Amount)
    kept: str = ""  # the places that were not replaced, because they hold somebody's own work
    moved: str = ""  # the places that it adds to, from which the office had moved a lift or loss to another survey

    def in_words(self, *, saved: bool) -> str:
        if self.already_imported:
            return f'This sheet is already in "{self.survey}", so nothing {"was" if saved else "would be"} added.'
        added = Amount(self.lifts, self.fish, self.losses).in_words()
        sentences = [f'{"Imported" if saved else "Would import"} {added} into "{self.survey}".']
        if self.replaced != Amount():
            sentences.append(f"{'Replaced' if saved else 'Would replace'} {self.replaced.in_words()}.")
        if self.skipped:
            sentences.append(f"Skipped as recorded already: {self.skipped:,}.")
        if self.kept:
            sentences.append(
                "Not replaced, because they came from another survey, or someone recorded, corrected or aged fish "
                f"there: {self.kept}. To use the sheet's instead, void those and import it again."
            )
        if self.moved:
            sentences.append(
                f"Earlier records at these places were moved to another survey, and still count there: {self.moved}. "
                "If they are the same fish, void one of the two."
            )
        return " ".join(sentences)


def name_for_group(name: str, group: str | None) -> str:
    """Of the survey that one group's rows go into."""
    return name if group is None else f"{name.strip()} {group}"


def import_season(
    store: Store,
    sheet: Season,
    survey_name: str,
    file_name: str,
    *,
    on_overlap: str = REFUSE,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> Outcome:
    """A sheet that was imported before adds only what it lacks: what was skipped, replaced or undone."""
    with store.database.reading() if dry_run else store.database.writing():
        survey = store.find_survey(survey_name, sheet.survey.year)
        if survey is None:
            if dry_run:
                lost = sum(loss.count for loss in sheet.losses)
                return Outcome(survey_name.strip(), len(sheet.recorded_lifts), sheet.fish, lost)
            survey = store.add_survey(replace(sheet.survey, name=survey_name, timezone=local_timezone()))
        _check_it_fits(store, survey, sheet)
        source, recorded = ids.import_id(survey.id, sheet), Recorded(store, survey.id)
        earlier = store.find(source)
        is_in = earlier is not None and not earlier.void
        lifts, losses = _lifts(survey, source, sheet), _losses(survey, source, sheet)
        whole: list[LiftOrLoss] = [*(each.lift for each in lifts.values()), *losses]
        lacking = [record for record in whole if not is_in or _was_left_out(recorded.by_id.get(record.id))]
        if is_in and not lacking:
            return Outcome(survey.name, already_imported=True)
        # A lift or loss that the office moved counts in another survey, and cannot come back by an import.
        offered = [record for record in lacking if not store.moved_to(record.id)]
        settlement = settle(store, survey, recorded, offered, on_overlap)
        adding = [record for record in offered if record.id not in settlement.skipped]
        outcome = Outcome(
            survey=survey.name,
            lifts=sum(record.id in lifts for record in adding),
            fish=sum(lifts[record.id].fish for record in adding if record.id in lifts),
            losses=sum(record.count for record in adding if isinstance(record, Loss)),
            skipped=len(lacking) - len(adding),
            replaced=amount_in(store, settlement.replaced),
            kept=places_in_words(settlement.kept),
            moved=places_in_words(_moved_away(store, recorded, adding)),
        )
        if dry_run:
            return outcome
        _add_what_is_new(store, survey, sheet.plan)
        if on_overlap == REPLACE:
            _hand_on_what_they_replaced(store, recorded, adding)
        for record in settlement.replaced:
            store.edit(record, void=True, set_aside_by=source)
        for skipped in filter(None, map(recorded.by_id.get, settlement.skipped)):
            if not skipped.set_aside_by:  # release 1 undid it, and left no such note
                store.edit(skipped, set_aside_by=source)
        summary = Import(
            id=source,
            survey=survey.id,
            file_name=file_name[-200:],
            rows=len(set(sheet.rows.values())),
            fish=sum(each.fish for each in lifts.values() if each.lift.id not in settlement.skipped),
        )
        save_import(store, summary, list(_with_their_catches(adding, lifts)), progress)
        save_warnings(store, summary, sheet)
        return outcome


def _check_it_fits(store: Store, survey: Survey, sheet: Season) -> None:
    if survey.closed:
        raise SheetError(
            f'"{survey.name}" is closed. If these fish are of its season, reopen it. '
            "For a new season, give another name, such as one with the month and year."
        )
    kinds_of_day = {type(recorded.lift.day) for recorded in sheet.recorded_lifts}
    if kinds_of_day and any(type(lift.day) not in kinds_of_day for lift in store.lifts(survey.id)):
        raise SheetError(f'The sheet and "{survey.name}" must both have dates, or both have day numbers.')


def _lifts(survey: Survey, source: str, sheet: Season) -> dict[str, RecordedLift]:
    """By the ids that they have in the survey."""
    lifts = {}
    for number, recorded in ids.numbered_lifts(sheet).items():
        lift = replace(recorded.lift, id=ids.lift_id(source, number), survey=survey.id, source=source)
        lifts[lift.id] = RecordedLift(lift, recorded.catches)
    return lifts


def _losses(survey: Survey, source: str, sheet: Season) -> list[Loss]:
    return [
        replace(loss, id=ids.loss_id(source, number), survey=survey.id, source=source)
        for number, loss in ids.numbered_losses(sheet).items()
    ]


def _moved_away(store: Store, recorded: Recorded, adding: list[LiftOrLoss]) -> list[LiftOrLoss]:
    """Not refused as an overlap, because they may have been moved for being another lake's fish."""
    earlier = [other for record in adding for other in recorded.overlapping(record)]
    return [other for other in earlier if other.void and store.moved_to(other.id)]


def _was_left_out(stored: LiftOrLoss | None) -> bool:
    """By an import or an undo. What a person voided stays void."""
    if stored is None or stored.set_aside_by == stored.source:
        return True
    return stored.void and bool(stored.set_aside_by)


def _hand_on_what_they_replaced(store: Store, recorded: Recorded, returning: list[LiftOrLoss]) -> None:
    """Say B replaced A, C replaced B, and now B replaces C. Undoing B must bring back C alone, so A passes to C."""
    for record in returning:
        for older in recorded.overlapping(record):
            was_replaced_by_it = older.void and older.set_aside_by == record.source != older.source
            if was_replaced_by_it and (successor := later_replacement(recorded, older)):
                store.edit(store.get(type(older), older.id), set_aside_by=successor)


def _with_their_catches(records: list[LiftOrLoss], lifts: dict[str, RecordedLift]) -> Iterator[Record]:
    for record in records:
        yield record
        if isinstance(record, Lift):
            for index, catch in ids.numbered_catches(lifts[record.id]).items():
                yield replace(catch, id=ids.catch_id(record.id, index), survey=record.survey, lift=record.id)


def _add_what_is_new(store: Store, survey: Survey, plan: Plan) -> None:
    coded: list[CodedRecord] = [*plan.stations, *plan.species, *plan.marks]
    ours = [replace(record, survey=survey.id) for record in coded]
    store.add_all([record for record in ours if store.find(record.id) is None])


def save_import(store: Store, summary: Import, records: Sequence[Record], progress: Progress = no_progress) -> None:
    """Add the records, or bring them back if this import was made before and undone."""
    with store.database.writing():
        earlier = store.find(summary.id)
        if earlier is None:
            store.add(summary)
        else:
            store.edit(earlier, void=False, fish=summary.fish)
            found = [store.find(record.id) for record in records]
            for record in filter(None, found):
                if isinstance(record, Lift | Loss):
                    store.edit(record, void=False, set_aside_by="")
                else:
                    store.edit(record, void=False)
            records = [record for record, existing in zip(records, found, strict=True) if existing is None]
        for start in range(0, len(records), PROGRESS_EVERY):
            store.add_all(records[start : start + PROGRESS_EVERY])
            if len(records) > PROGRESS_EVERY:
                progress("Saving records", min(start + PROGRESS_EVERY, len(records)), len(records))
