"""Adding, correcting and voiding any record, with its history in view."""

import json
from dataclasses import replace
from typing import Any

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from netlift.errors import RecordError
from netlift.forms.describing import describe, effect_of_voiding
from netlift.forms.form import Form, blank_record
from netlift.records import (
    Catch,
    CodedRecord,
    Import,
    Lift,
    Loss,
    NetSet,
    Outline,
    Period,
    Plan,
    Record,
    Remarks,
    SheetWarning,
    Survey,
)
from netlift.records.codes import derived_id, new_id
from netlift.records.netting import REMOVED
from netlift.records.plan import REMOVAL
from netlift.store.audit import conflicts, history
from netlift.store.changes import is_id
from netlift.store.planning import set_void
from netlift_server.access.rights import EDITOR, needs
from netlift_server.moved_from import surveys_left
from netlift_server.office.pages import refuse_damaged_form, store, survey_page
from netlift_server.senders import arrivals_of

blueprint = Blueprint("records", __name__)

_ADDED_HERE = (
    "station",
    "species",
    "mark",
    "gear",
    "lift",
    "catch",
    "loss",
    "net_set",
    "aged_sample",
    "harvest",
    "reported_estimate",
)


def _home_of(record: Record) -> str:
    """The page that lists the record."""
    if isinstance(record, Catch):
        return url_for("records.record_page", record_id=record.lift)
    if isinstance(record, Lift) and not record.void:
        return url_for("records.record_page", record_id=record.id)
    if isinstance(record, Survey) and record.void:
        return url_for("surveys.index")
    if isinstance(record, Survey | CodedRecord):
        return url_for("planning.page", survey_id=record.survey)
    if isinstance(record, Lift | Loss | NetSet):
        return url_for("surveys.lifts", survey_id=record.survey)
    if isinstance(record, Remarks):
        return url_for("report.page", survey_id=record.survey)
    return url_for("fishery.page", survey_id=record.survey)


def _next_page(record: Record) -> str:
    """Where a save or a void leads: back to the review if the person came from there."""
    if request.args.get("back") == "review":
        return url_for("reviewing.page", survey_id=record.survey)
    return _home_of(record)


def _record(record_id: str) -> Record:
    record = store().get(Record, record_id)
    if isinstance(record, Period | Import | SheetWarning):
        abort(404, "That is changed on its lake's page, or undone on the import page.")
    if isinstance(record, Outline):
        abort(404, "A lake's outline, with its history, is under the Plan tab of any survey of that lake.")
    return store().spelling(record.survey).respell(record)


def _what_the_form_showed() -> tuple[dict[str, str], list[str]]:
    """The texts that the form opened with, and the ids of the changes that they came from."""
    try:
        shown, seen = json.loads(request.form["shown"]), request.form["seen"].split()
        whole = all(isinstance(text, str) for text in shown.values()) and all(map(is_id, seen))
    except (ValueError, AttributeError, RecursionError):
        whole = False
    if not whole:
        refuse_damaged_form()
    return shown, seen


def _save(form: Form, texts: dict[str, str], shown: dict[str, str], seen: list[str]) -> tuple[Record, str]:
    """The record as it is stored, and what to tell the person."""
    with store().database.writing():
        if form.is_new and not isinstance(form.record, CodedRecord) and (saved := store().find(form.record.id)):
            return saved, f"That was saved already, and is not added again: {describe(saved)}."
        is_new_lift = form.is_new and isinstance(form.record, Lift)
        if is_new_lift and form.plan.survey.closed and not request.form.get("though_closed"):
            raise RecordError('Nothing was saved. If the lift belongs here, tick "Add it to the closed survey".')
        saved = form.save(store(), texts, shown, seen)
    return saved, f"Saved: {'the stations' if form.is_new and saved.kind == 'station' else describe(saved)}."


def _form_page(form: Form, **content: Any) -> ResponseReturnValue:
    shown, seen = form.texts(), store().heads(form.record.id)
    texts, error = shown, None
    if request.method == "POST":
        texts = form.typed_in(request.form)
        posted, seen = _what_the_form_showed()
        shown = shown | posted
        try:
            saved, words = _save(form, texts, shown, seen)
            flash(words)
            return redirect(_next_page(saved), 303)
        except RecordError as fault:
            error = fault
    content |= {"form": form, "record": form.record, "texts": texts, "shown": shown, "seen": seen, "error": error}
    season = store().season(form.record.survey)
    return survey_page("record.html", season, **content), 400 if error else 200


@blueprint.route("/records/<record_id>", methods=["GET", "POST"])
def record_page(record_id: str) -> ResponseReturnValue:
    record = _record(record_id)
    spelling = store().spelling(record.survey)
    return _form_page(
        Form(record, store().plan(record.survey)),
        history=history(store(), record),
        arrivals=arrivals_of(store(), record.id),
        surveys_left=surveys_left(store(), record),
        conflicts=[each for each in conflicts(store(), record.survey) if each.record.id == record.id],
        entries=[spelling.respell(entry) for entry in store().entries(record.id)],
        moved_to=store().find(store().moved_to(record.id)),
        lift=store().find(record.lift) if isinstance(record, Catch) else None,
    )


@blueprint.route("/surveys/<survey_id>/new/<kind>", methods=["GET", "POST"])
@needs(EDITOR)
def new(survey_id: str, kind: str) -> ResponseReturnValue:
    if kind not in _ADDED_HERE:
        abort(404)
    plan = store().plan(survey_id)
    defaults = _entry_defaults(plan) if kind == "catch" else {}
    if kind == "gear":
        defaults = {"code": request.args.get("code", "")}
    record = blank_record(kind, plan.survey, **defaults)
    form_id = request.form.get("form_id") or new_id()
    if not isinstance(record, CodedRecord):
        # The same form with the same texts gives the same id, so a double click or a resend adds nothing twice.
        typed = Form(record, plan, is_new=True).typed_in(request.form)
        record = replace(record, id=derived_id(form_id, json.dumps(typed)))
    return _form_page(Form(record, plan, is_new=True), form_id=form_id)


def _entry_defaults(plan: Plan) -> dict[str, Any]:
    lift = store().get(Lift, request.args.get("lift", ""))
    if lift.survey != plan.survey.id:
        abort(404)
    if plan.survey.design == REMOVAL:
        return {"lift": lift.id, "fate": REMOVED}
    return {"lift": lift.id}


@blueprint.post("/records/<record_id>/void")
def void(record_id: str) -> ResponseReturnValue:
    record = set_void(store(), _record(record_id), request.form["void"] == "yes")
    flash(
        f"Voided: {describe(record)}. {effect_of_voiding(record)}" if record.void else f"Restored: {describe(record)}."
    )
    return redirect(_next_page(record), 303)
