"""The page for a lift's fish, and the three questions that its script asks: check, save and paste."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, abort, flash, request, url_for
from flask.typing import ResponseReturnValue

from netlift.errors import NetliftError, StorageError
from netlift.forms.day_board import day_board
from netlift.forms.describing import describe
from netlift.records import Catch, Lift
from netlift.records.codes import new_id
from netlift.records.days import Day, day_json, parse_day
from netlift.records.netting import FATE_LABELS, RELEASED_MARKED
from netlift.records.units import effort_name
from netlift.store.changes import is_id
from netlift_server.access.rights import EDITOR, needs
from netlift_server.office.entry.checking import CheckedDraft
from netlift_server.office.entry.columns import columns_of
from netlift_server.office.entry.draft import Draft, Line, read_draft
from netlift_server.office.entry.lines import Usual
from netlift_server.office.entry.new_lift import MAIN_FIELDS, lift_form
from netlift_server.office.entry.pasting import read_paste
from netlift_server.office.faults import netlift_fault
from netlift_server.office.pages import store, survey_page

blueprint = Blueprint("entry", __name__, url_prefix="/surveys/<survey_id>/enter")


def _asked_day() -> Day | None:
    try:
        return parse_day(request.args.get("day", ""))
    except ValueError:
        return None


@blueprint.get("")
@needs(EDITOR)
def page(survey_id: str) -> str:
    """`lift` is the id of a saved lift, or the one that a new lift will have, so that a reload finds its draft."""
    season = store().season(survey_id)
    lift_id = request.args.get("lift") or new_id()
    lift = store().find(lift_id)
    if not is_id(lift_id) or (lift and (not isinstance(lift, Lift) or lift.survey != survey_id)):
        abort(404, "There is no such lift in this survey.")
    if lift:
        recorded = store().recorded_lift(lift_id)
        usual = Usual(season.plan, recorded.lift)
        lines = [(catch, usual.cells(catch), _outcome([catch])) for catch in recorded.catches]
        columns = columns_of(season.plan, [cells for _, cells, _ in lines])
        return survey_page("entry.html", season, lift=recorded.lift, lift_id=lift_id, lines=lines, columns=columns)
    board = day_board(store(), survey_id, _asked_day())
    form = lift_form(season.plan, board.day)
    return survey_page(
        "entry.html",
        season,
        lift_id=lift_id,
        columns=columns_of(season.plan),
        form=form,
        texts=form.texts() | {"effort": ""},
        main_fields=MAIN_FIELDS,
        day=board.day,
        lifted=[recorded for recorded in season.recorded_lifts if recorded.lift.day == board.day],
    )


def _outcome(entries: list[Catch]) -> str:
    """What a line is saved as, which shows the fates and marks that nobody typed."""
    parts = []
    for entry in entries:
        words = [f"{entry.count:,}"]
        if entry.recaptured:
            words.append(f"recaptured {entry.mark}".strip())
        if entry.fate != RELEASED_MARKED:
            words.append(FATE_LABELS[entry.fate].lower())
        elif entry.mark_applied:
            words.append(f"given {entry.mark_applied}")
        elif not entry.recaptured:
            words.append("marked")
        parts.append(" ".join(words))
    return ", ".join(parts) or "No fish"


def _line_report(checked: CheckedDraft, line: Line) -> dict[str, Any]:
    entries = checked.entries.get(line.id)
    spelt_out = {"species": checked.species[line.id]} if line.id in checked.species else {}
    if entries:
        cells = checked.usual.cells(entries[0])
        spelt_out |= {
            name: cells[name] for name in ("length", "sex", "maturity") if name in cells and name in line.cells
        }
    return {
        "cells": spelt_out,
        "outcome": "" if entries is None or not line.cells else _outcome(entries),
        "split_off": [entry.id for entry in checked.saved_from(line) if entry.id != line.id],
    }


def _report(checked: CheckedDraft, draft: Draft) -> dict[str, Any]:
    return {
        "problems": [asdict(problem) for problem in checked.problems.found],
        "heading": checked.heading.filled,
        "effort_label": f"Effort ({effort_name(checked.heading.effort_unit)}s)",
        "lines": {line.id: _line_report(checked, line) for line in draft.lines},
        "totals": checked.totals(),
    }


@blueprint.post("/check")
@needs(EDITOR, upload=True)
def check(survey_id: str) -> ResponseReturnValue:
    draft = read_draft(request.get_json(silent=True))
    with store().database.reading():
        return _report(CheckedDraft(store(), survey_id, draft), draft)


@blueprint.post("/save")
@needs(EDITOR, upload=True)
def save(survey_id: str) -> ResponseReturnValue:
    draft = read_draft(request.get_json(silent=True))
    with store().database.writing():
        checked = CheckedDraft(store(), survey_id, draft)
        if checked.problems.stop_a_save:
            return _report(checked, draft)
        lift = checked.save()
    flash(f"Saved: {describe(lift)}. {checked.totals()}.")
    if draft.heading is None:
        return {"next": url_for("records.record_page", record_id=lift.id)}
    return {"next": url_for(".page", survey_id=survey_id, day=day_json(lift.day))}


@blueprint.post("/paste")
def paste(survey_id: str) -> ResponseReturnValue:
    sent = request.get_json(silent=True)
    if not isinstance(sent, dict) or not isinstance(sent.get("text"), str) or not isinstance(sent.get("columns"), list):
        raise NetliftError("The cells did not arrive whole.")
    every_column = [column.name for column in columns_of(store().plan(survey_id))]
    return asdict(read_paste(sent["text"], [name for name in every_column if name in sent["columns"]], every_column))


@blueprint.errorhandler(NetliftError)
def refusal(error: NetliftError) -> ResponseReturnValue:
    if request.method == "GET":
        return netlift_fault(error)
    return {"error": str(error)}, 507 if isinstance(error, StorageError) else 400
