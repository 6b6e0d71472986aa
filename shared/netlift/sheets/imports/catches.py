"""Putting a catch sheet's records into a survey: all or nothing, once only, and undoably."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from netlift.analysis.plausibility import same_net
from netlift.records import (
    AgedSample,
    Catch,
    CodedRecord,
    Import,
    Lift,
    Loss,
    Plan,
    Record,
    RecordedLift,
    Season,
    Survey,
)
from netlift.records.codes import fold
from netlift.records.days import day_label, local_timezone
from netlift.sheets.imports import ids
from netlift.sheets.table.faults import PROGRESS_EVERY, Progress, SheetError, no_progress
from netlift.store import Store
from netlift.wording import counted

REFUSE, SKIP, ADD = ON_OVERLAP = ("refuse", "skip", "add")


class OverlapError(SheetError):
    """The sheet has lifts that the survey has already."""


@dataclass(frozen=True)
class Outcome:
    """What an import added, or in a dry run would add."""

    survey: str
    lifts: int = 0
    fish: int = 0
    losses: int = 0
    skipped: int = 0
    already_imported: bool = False

    def in_words(self, *, saved: bool) -> str:
        if self.already_imported:
            return f'This sheet is already in "{self.survey}", so nothing {"was" if saved else "would be"} added.'
        losses = f" and {counted(self.losses, 'lost mark')}" if self.losses else ""
        skipped = f" Skipped as recorded already: {self.skipped:,}." if self.skipped else ""
        what = f"{counted(self.lifts, 'lift')} with {self.fish:,} fish{losses}"
        return f'{"Imported" if saved else "Would import"} {what} into "{self.survey}".{skipped}'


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
    with store.database.writing():
        survey = store.find_survey(survey_name)
        recorded_lifts, losses = ids.numbered_lifts(sheet), ids.numbered_losses(sheet)
        if survey is not None:
            if survey.closed:
                raise SheetError(f'"{survey.name}" is closed. Reopen it to import into it.')
            source = ids.import_id(survey.id, sheet)
            if (earlier := store.find(source)) and not earlier.void:
                return Outcome(survey.name, already_imported=True)
            recorded_lifts, losses = _without_overlap(store, survey, source, recorded_lifts, losses, on_overlap)
        outcome = Outcome(
            survey=survey.name if survey else survey_name.strip(),
            lifts=len(recorded_lifts),
            fish=sum(recorded.fish for recorded in recorded_lifts.values()),
            losses=sum(loss.count for loss in losses.values()),
            skipped=len(sheet.recorded_lifts) + len(sheet.losses) - len(recorded_lifts) - len(losses),
        )
        if dry_run:
            return outcome
        if survey is None:
            survey = store.add_survey(replace(sheet.survey, name=survey_name, timezone=local_timezone()))
            source = ids.import_id(survey.id, sheet)
        _add_what_is_new(store, survey, sheet.plan)
        summary = Import(
            id=source,
            survey=survey.id,
            file_name=file_name[-200:],
            rows=len(set(sheet.rows.values())),
            fish=outcome.fish,
        )
        save_import(store, summary, list(_records(survey.id, source, recorded_lifts, losses)), progress)
        return outcome


def _records(
    survey: str, source: str, recorded_lifts: dict[int, RecordedLift], losses: dict[int, Loss]
) -> Iterable[Record]:
    for number, recorded in recorded_lifts.items():
        lift = replace(recorded.lift, id=ids.lift_id(source, number), survey=survey, source=source)
        yield lift
        for index, catch in ids.numbered_catches(recorded).items():
            yield replace(catch, id=ids.catch_id(lift.id, index), survey=survey, lift=lift.id)
    for number, loss in losses.items():
        yield replace(loss, id=ids.loss_id(source, number), survey=survey, source=source)


def _without_overlap(
    store: Store,
    survey: Survey,
    source: str,
    recorded_lifts: dict[int, RecordedLift],
    losses: dict[int, Loss],
    on_overlap: str,
) -> tuple[dict[int, RecordedLift], dict[int, Loss]]:
    spelling = store.spelling(survey.id)
    lifts_on_day: dict[Any, list[Lift]] = {}
    for lift in store.lifts(survey.id):
        if recorded_lifts and type(lift.day) is not type(recorded_lifts[0].lift.day):
            raise SheetError(f'The sheet and "{survey.name}" must both have dates, or both have day numbers.')
        if lift.source != source:
            lifts_on_day.setdefault(lift.day, []).append(lift)
    lost = {(loss.day, fold(spelling.respell(loss).species)) for loss in store.every(Loss, survey.id) if not loss.void}

    def overlaps(lift: Lift) -> bool:
        # A lift with no station may be the whole day's catch.
        return any(
            same_net(lift, other) or not (lift.station and other.station) for other in lifts_on_day.get(lift.day, ())
        )

    twice = {
        number: recorded.lift
        for number, recorded in recorded_lifts.items()
        if overlaps(spelling.respell(recorded.lift))
    }
    lost_twice = {n: loss for n, loss in losses.items() if (loss.day, fold(spelling.respell(loss).species)) in lost}
    if on_overlap == REFUSE and (twice or lost_twice):
        places = [f"{day_label(lift.day)} {lift.station}".strip() for lift in twice.values()]
        places += [f"losses on {day_label(loss.day)}" for loss in lost_twice.values()]
        raise OverlapError(
            f'The sheet overlaps what "{survey.name}" has already: {", ".join(places[:8])}'
            f"{f' and {len(places) - 8:,} more' if places[8:] else ''}. Nothing was imported. "
            "Give --on-overlap skip to import only the rest, or --on-overlap add if these are other fish."
        )
    if on_overlap == ADD:
        return recorded_lifts, losses
    new_lifts = {number: recorded for number, recorded in recorded_lifts.items() if number not in twice}
    new_losses = {number: loss for number, loss in losses.items() if number not in lost_twice}
    return new_lifts, new_losses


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
                store.edit(record, void=False)
            records = [record for record, existing in zip(records, found, strict=True) if existing is None]
        for start in range(0, len(records), PROGRESS_EVERY):
            store.add_all(records[start : start + PROGRESS_EVERY])
            if len(records) > PROGRESS_EVERY:
                progress("Saving records", min(start + PROGRESS_EVERY, len(records)), len(records))


def undo_import(store: Store, summary: Import) -> None:
    """Void what the import made. A lift in which a crew has since recorded fish stays, with those fish."""
    with store.database.writing():
        made: list[Lift | Loss | AgedSample] = [
            *store.every(Lift, summary.survey),
            *store.every(Loss, summary.survey),
            *store.every(AgedSample, summary.survey),
        ]
        for record in (each for each in made if each.source == summary.id):
            entries = store.entries(record.id)
            imported = {ids.catch_id(record.id, number) for number in range(len(entries))}
            if any(not entry.void and entry.id not in imported for entry in entries):
                for entry in entries:
                    if entry.id in imported:
                        store.edit(entry, void=True)
            else:
                store.edit(record, void=True)
        for catch in store.every(Catch, summary.survey):
            if catch.age_source == summary.id:
                store.edit(catch, age=None, age_source="")
        store.edit(summary, void=True)
