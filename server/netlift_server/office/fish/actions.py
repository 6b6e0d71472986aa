"""What can be done to many fish together, and what each action makes of one entry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from netlift.errors import RecordError
from netlift.forms.describing import describe
from netlift.forms.form import Form
from netlift.forms.inputs import CHOICE, FLAG, NOTE, TEXT, Input
from netlift.forms.layouts import inputs_for
from netlift.records import Catch, Plan, Season
from netlift.records.fields import declared_fields, has_value, measures_by_unit
from netlift.records.fish_fields import SCALE_FIELDS
from netlift.records.units import convert
from netlift_server.office.fish.columns import title_of
from netlift_server.office.fish.rows import unit_of

SET, UNITS, ENTRIES = "Set a field", "Units", "Whole entries"
_CHOOSE = "Choose…"  # first in a list that has no safe default
_UNIT_NAMES = {
    "in": "inches",
    "mm": "millimetres",
    "cm": "centimetres",
    "lb": "pounds",
    "oz": "ounces",
    "g": "grams",
    "kg": "kilograms",
}
_WRONG_UNIT_HINTS = {
    "length": "The number stays: 152 in becomes 152 mm",
    "weight": "The number stays: 454 lb becomes 454 g",
}
_CONVERTING_HINTS = {
    "length": "The length stays: 6 in becomes 152.4 mm",
    "weight": "The weight stays: 1 lb becomes 16 oz",
}

Texts = Mapping[str, str]  # what was typed, by the name of the input


@dataclass(frozen=True)
class Action:
    name: str
    group: str
    label: str
    inputs: Sequence[Input]
    new_values: Callable[[Catch, Texts], dict[str, Any]]  # raises RecordError

    @property
    def posted_inputs(self) -> list[Input]:
        """The inputs of all the actions are in one form, so each has its action's name before its own."""
        return [replace(each, name=f"{self.name}.{each.name}") for each in self.inputs]

    def typed_in(self, posted: Texts) -> dict[str, str]:
        typed = {each.name: posted.get(f"{self.name}.{each.name}", "") for each in self.inputs}
        for each in self.inputs:
            is_unchosen = each.type == CHOICE and dict(each.options).get(typed[each.name], _CHOOSE) == _CHOOSE
            if is_unchosen:
                raise RecordError(f'Choose from the list under "{each.label}".')
        return typed


@dataclass(frozen=True)
class _FormOfEveryField(Form):
    """An entry's own form, and so its rules, with the fields too that the species' protocol does not ask for."""

    every_input: list[Input] = field(default_factory=list)

    @property
    def inputs(self) -> list[Input]:
        return self.every_input


def actions_for(season: Season, *, void: bool) -> dict[str, Action]:
    """By name. With `void`, those for void entries."""
    if void:
        return {"restore": Action("restore", ENTRIES, "Restore", [], lambda catch, typed: {"void": False})}
    plan, inputs = season.plan, _every_input(season.plan)
    not_offered = set(measures_by_unit(Catch))
    if not any(catch.scale_radius for recorded in season.recorded_lifts for catch in recorded.catches):
        not_offered.update(SCALE_FIELDS)
    actions = [_setting(name, inputs, plan) for name in inputs if name not in not_offered]
    for measure in ("length", "weight"):
        actions += _unit_actions(measure, inputs[f"{measure}_unit"], plan)
    lifts = [(recorded.lift.id, describe(recorded.lift)) for recorded in season.recorded_lifts]
    to_lift = Input("lift", "To the lift", CHOICE, [("", _CHOOSE), *lifts])
    actions.append(Action("move", ENTRIES, "Move to another lift", [to_lift], lambda catch, typed: dict(typed)))
    actions.append(Action("void", ENTRIES, "Void: stop counting them", [], lambda catch, typed: {"void": True}))
    return {action.name: action for action in actions}


def _every_input(plan: Plan) -> dict[str, Input]:
    """A form shows every field that has a value, so this is the form of an entry that has one in each."""
    filled_in: dict[str, Any] = dict.fromkeys(declared_fields(Catch), "any")
    return {each.name: each for each in inputs_for(Catch(lift="any", **filled_in), plan)}


def _setting(name: str, inputs: dict[str, Input], plan: Plan) -> Action:
    declared = declared_fields(Catch)[name]
    unit, title = declared.about.unit, title_of(declared)
    shown = [replace(inputs[name], label=f"New {title.lower()}")]
    if shown[0].type == FLAG:
        shown = [replace(inputs[name], type=CHOICE, options=[("yes", "Yes"), ("", "No")])]
    elif shown[0].type == NOTE:
        shown = [replace(shown[0], type=TEXT, hint="It replaces any note that they have")]
    elif not declared.default and name != "species" and not shown[0].hint:
        shown = [replace(shown[0], hint="Leave it blank to clear it")]
    if name in ("length", "weight", "scale_intercept"):
        usual = plan.survey.weight_unit if name == "weight" else plan.survey.length_unit
        usual_first = sorted(inputs[unit].options, key=lambda option: option[0] != usual)
        shown.append(replace(inputs[unit], options=usual_first))

    def new_values(catch: Catch, typed: Texts) -> dict[str, Any]:
        own_unit = {unit: unit_of(catch, unit, plan)} if unit else {}
        return _FormOfEveryField(catch, plan, every_input=list(inputs.values())).read({**own_unit, **typed})

    return Action(name, SET, title, shown, new_values)


def _unit_actions(measure: str, unit: Input, plan: Plan) -> list[Action]:
    options = [("", _CHOOSE), *((code, _UNIT_NAMES[code]) for code, _ in unit.options)]
    really = Input(unit.name, "The numbers are really in", CHOICE, options, _WRONG_UNIT_HINTS[measure])
    convert_to = Input(unit.name, "Convert to", CHOICE, options, _CONVERTING_HINTS[measure])
    return [
        Action(
            f"{measure}_was_in",
            UNITS,
            f"{measure.capitalize()}s have the wrong unit",
            [really],
            partial(_with_right_unit, unit.name),
        ),
        Action(
            f"convert_{measure}",
            UNITS,
            f"Convert {measure}s that are right",
            [convert_to],
            partial(_converted, unit.name, plan),
        ),
    ]


def _with_right_unit(unit_field: str, catch: Catch, typed: Texts) -> dict[str, Any]:
    is_measured = any(has_value(catch, name) for name in measures_by_unit(Catch)[unit_field])
    return {unit_field: typed[unit_field]} if is_measured else {}


def _converted(unit_field: str, plan: Plan, catch: Catch, typed: Texts) -> dict[str, Any]:
    values = _with_right_unit(unit_field, catch, typed)
    old_unit, new_unit = unit_of(catch, unit_field, plan), typed[unit_field]
    for name in measures_by_unit(Catch)[unit_field]:
        measure = getattr(catch, name)
        if not measure or old_unit == new_unit:
            continue
        if isinstance(measure, str):
            raise RecordError("A size group is text, which cannot be converted. Leave such entries out.", name)
        values[name] = convert(measure, old_unit, new_unit)
    return values
