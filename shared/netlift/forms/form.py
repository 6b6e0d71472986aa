"""A form for one record: what it shows, and saving what was typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from netlift.errors import RecordError
from netlift.estimators.methods import METHODS
from netlift.forms import lift_changes
from netlift.forms.cross_checks import check_day, check_species, check_values
from netlift.forms.inputs import FLAG, Input
from netlift.forms.layouts import inputs_for
from netlift.records import KINDS, Catch, CodedRecord, Lift, NetSet, Plan, Record, Species, Station, Survey
from netlift.records.base import field_defaults, stored_fields, validated
from netlift.records.codes import expand_codes
from netlift.records.days import local_timezone, now_at
from netlift.records.fields import declared_fields, measures_by_unit
from netlift.records.fish_list import look_up
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED
from netlift.records.plan import METRIC, REMOVAL
from netlift.records.presets import PRESETS, new_species
from netlift.store import Store
from netlift.store.planning import add_to_plan, correct, first_headline

_PLACEHOLDERS = {
    "code": "",
    "name": "",
    "station": "",
    "species": "",
    "number": None,
    "age": None,
    "first_year": None,
    "last_year": None,
}
_MERGE = Input("merge", "Merge", FLAG, hint="To join this to another that exists, give it that one's code")


def blank_record(kind: str, survey: Survey, **values: Any) -> Record:
    """What a form for a new record starts from."""
    given = _PLACEHOLDERS | {"day": now_at(survey.timezone).date()}
    known = {name: value for name, value in given.items() if name in field_defaults(KINDS[kind])}
    return KINDS[kind](**{"survey": survey.id, **known, **values})


def blank_survey(preset: str = "") -> Survey:
    if preset not in PRESETS:
        raise RecordError(f'There is no kind of survey called "{preset[:40]}".', "preset")
    design = PRESETS[preset].design
    return Survey(
        name="",
        year=date.today().year,
        timezone=local_timezone(),
        preset=preset,
        design=design,
        method=first_headline(design),
    )


@dataclass(frozen=True)
class Form:
    record: Record
    plan: Plan
    is_new: bool = False

    @property
    def inputs(self) -> list[Input]:
        inputs = inputs_for(self.record, self.plan)
        if self.is_new and isinstance(self.record, Station):
            inputs[0] = replace(inputs[0], label="Codes", hint="One, or many at once, such as 1-40")
        if self.is_new and isinstance(self.record, Species) and self.plan.survey.preset:
            return [
                replace(inputs[0], hint="It gets the usual protocol of this kind of survey, which you can then change")
            ]
        if not self.is_new and isinstance(self.record, CodedRecord):
            inputs.append(_MERGE)
        return inputs

    def texts(self) -> dict[str, str]:
        """A unit that has nothing to measure yet shows as the survey's usual one."""
        survey, kind = self.plan.survey, type(self.record)
        texts = {each.name: each.show(getattr(self.record, each.name, None), survey.timezone) for each in self.inputs}
        for unit, measures in measures_by_unit(kind).items():
            is_in_use = texts.get(unit) and any(texts.get(measure) for measure in measures)
            if unit in texts and not is_in_use:
                texts[unit] = declared_fields(kind)[unit].about.usual_unit(metric=survey.units == METRIC)
        return texts

    def typed_in(self, posted: Mapping[str, str]) -> dict[str, str]:
        """A browser leaves out a box that is not ticked."""
        typed = {each.name: posted.get(each.name, "") for each in self.inputs}
        if lift_changes.ANSWER in posted:
            typed[lift_changes.ANSWER] = posted[lift_changes.ANSWER]
        return typed

    def read(self, typed: Mapping[str, str], shown: Mapping[str, str] | None = None) -> dict[str, Any]:
        """The values of the inputs that were changed from what was shown."""
        shown = self.texts() if shown is None else shown
        texts = {**shown, **{name: text.replace("\r\n", "\n") for name, text in typed.items()}}
        changed = self._changed(texts, shown)
        timezone = self.plan.survey.timezone
        if isinstance(self.record, Lift | NetSet):
            texts |= lift_changes.dated_times(self.record, texts)
        values = {each.name: each.read(texts[each.name], timezone) for each in self.inputs if each.name in changed}
        if isinstance(self.record, Lift | NetSet) and not self.is_new:
            values |= lift_changes.carried_times(self.record, values, timezone)
        if isinstance(self.record, Lift) and "gear" in values and texts.get("effort_unit") == shown.get("effort_unit"):
            values |= self._unit_of_gear(self.record, values["gear"])
        if isinstance(self.record, Lift) and texts["effort"] == shown["effort"]:
            retyped = bool({"set_at", "lifted_at", "effort_unit"} & values.keys())
            values |= lift_changes.effort_after(self.record, values, timezone, retyped=retyped)
        if isinstance(self.record, Catch):
            retyped = texts["mark_applied"] != shown["mark_applied"]
            values = self._completed_catch(self.record, values, mark_given_retyped=retyped)
        if isinstance(self.record, Survey) and {"design", "method"} & changed:
            values |= self._headline_for_design(self.record, replace(self.record, **values))
        if "species" in values:
            check_species(values["species"], self.plan)
        check_values(values)
        return values

    def _completed_catch(self, catch: Catch, typed: dict[str, Any], *, mark_given_retyped: bool) -> dict[str, Any]:
        """The typed values, with those that follow from them."""
        values = dict(typed)
        if "length" in values and "length_class" not in values:
            values |= _class_after_retyping(catch, values["length"])
        if values.get("mark") and not self.plan.mark_rules.only_foreign(values["mark"]):
            # A fish seen with one of our marks is a recapture, whether or not the box was ticked.
            values["recaptured"] = True
        if not mark_given_retyped:
            values |= self._without_mark_given(catch, replace(catch, **values))
        return values

    def _unit_of_gear(self, lift: Lift, gear: str) -> dict[str, str]:
        """A unit that the lift did not get from its old gear was chosen for it, and stays."""
        unit = self.plan.effort_unit(gear)
        is_from_gear = lift.effort_unit == self.plan.effort_unit(lift.gear)
        return {"effort_unit": unit} if is_from_gear and unit != lift.effort_unit else {}

    def _without_mark_given(self, before: Catch, after: Catch) -> dict[str, str]:
        """A fish that turns out to be a recapture, or not to have gone back marked, was not given the lift's mark."""
        is_recapture = self.plan.mark_rules.is_recapture
        if is_recapture(after) and not is_recapture(before):
            was_released = before.fate == after.fate == RELEASED_UNMARKED
            return {"mark_applied": "", "fate": RELEASED_MARKED if was_released else after.fate}
        if before.fate == RELEASED_MARKED and after.fate != RELEASED_MARKED:
            return {"mark_applied": ""}
        return {}

    def _headline_for_design(self, before: Survey, after: Survey) -> dict[str, str]:
        """The methods offered were those of the design that the form opened with."""
        method = METHODS.get(after.method)
        if after.design == REMOVAL and method and method.uses_marks:
            return {"method": ""}
        if self.is_new and after.design != before.design and not after.method:
            return {"method": first_headline(after.design)}
        return {}

    def _changed(self, texts: Mapping[str, str], shown: Mapping[str, str]) -> set[str]:
        """The names of the inputs to save. A unit is saved only with something to measure."""
        changed = {name for name, text in texts.items() if self.is_new or text != shown.get(name)}
        for unit, measures in measures_by_unit(type(self.record)).items():
            filled_in = {measure for measure in measures if texts.get(measure)}
            unit_differs = texts.get(unit) != shown.get(unit)
            if filled_in & changed or (filled_in and unit_differs):
                changed.add(unit)
            else:
                changed.discard(unit)
        return changed

    def save(
        self,
        store: Store,
        typed: Mapping[str, str],
        shown: Mapping[str, str] | None = None,
        seen: Sequence[str] | None = None,
    ) -> Record:
        values = self.read(typed, shown)
        with store.database.writing():
            for name in {"day", "recapture_from", "pulled_on"} & values.keys():
                check_day(values[name], [lift.day for lift in store.lifts(self.record.survey)], name)
            if isinstance(self.record, Lift) and "station" in values and not self.is_new:
                answer = typed.get(lift_changes.ANSWER, "")
                lift_changes.settle_marks(store, self.plan, self.record, values["station"], answer)
            if not self.is_new:
                saved = correct(store, self.record, seen, **values)
            else:
                saved = _add(store, replace(self.record, **values))
            add_what_it_names(store, saved)
        return store.spelling(saved.survey).respell(saved)


def _class_after_retyping(catch: Catch, length: float | None) -> dict[str, None]:
    """A length that is not the middle of a class is an exact one."""
    if catch.length_class and replace(catch, length=length).class_start is None:
        return {"length_class": None}
    return {}


def _add(store: Store, record: Record) -> Record:
    if isinstance(record, Survey):
        return store.add_survey(record)
    if not isinstance(record, CodedRecord):
        return store.add(record)
    if isinstance(record, Species) and store.find(record.id) is None:
        survey = store.get(Survey, record.survey)
        if survey.preset:
            record = replace(
                new_species(survey, record.code), **{name: getattr(record, name) for name in stored_fields(record)}
            )
    if isinstance(record, Species) and not record.scientific_name:
        record = replace(record, scientific_name=look_up(record.code).scientific_name)
    codes = expand_codes(record.code) if isinstance(record, Station) else [record.code]
    records = [validated(replace(record, code=code)) for code in codes]
    if not records:
        raise RecordError("The code must not be blank.", "code")
    add_to_plan(store, records)
    return store.get(Record, records[0].id)


def add_what_it_names(store: Store, record: Record) -> None:
    """A station or species that was typed into an entry joins the survey's plan."""
    named: list[CodedRecord] = []
    if isinstance(record, Lift | NetSet) and record.station:
        named.append(Station(survey=record.survey, code=record.station))
    if species := getattr(record, "species", ""):
        named.append(new_species(store.get(Survey, record.survey), species))
    store.add_all(each for each in named if store.find(each.id) is None)
