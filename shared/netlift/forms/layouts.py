"""The inputs of a record's form, made from the fields that the record declares."""

from collections.abc import Callable, Iterable, Mapping

from netlift.analysis.estimates import methods_for
from netlift.estimators.methods import METHODS, default_method
from netlift.forms.inputs import Input
from netlift.records import Catch, Lift, Plan, Record
from netlift.records.codes import code_order
from netlift.records.fields import About, Field, OptionList, declared_fields, has_value, measures_by_unit
from netlift.records.fish_list import listed_fish
from netlift.records.netting import MATURITY_LABELS, SEX_LABELS
from netlift.records.plan import MARK_RECAPTURE

KIND_LABELS = {
    "net_set": "net set",
    "catch": "entry",
    "aged_sample": "aged sample",
    "reported_estimate": "estimate from a report",
}

Options = list[tuple[str, str]]  # each value with its label


def kind_label(record: Record) -> str:
    return KIND_LABELS.get(record.kind, record.kind)


def _in_order(values: Iterable[str]) -> Options:
    return [(value, value) for value in sorted(set(values) - {""}, key=code_order)]


def _methods(plan: Plan) -> Options:
    """Those that fit the design, and the one in force, so that saving the form does not change it."""
    survey = plan.survey
    usual = default_method(survey.design == MARK_RECAPTURE)
    offered = [method for method in METHODS.values() if method in methods_for(survey) or method.name == survey.method]
    return [("", f"Not chosen ({usual.title})"), *((method.name, method.title) for method in offered)]


_OPTION_LISTS: dict[OptionList, Callable[[Plan], Options]] = {
    "areas": lambda plan: _in_order(station.area for station in plan.stations),
    "gears": lambda plan: _in_order(plan.gear_names),
    "listed_fish": lambda _: _in_order(fish.name for fish in listed_fish().values()),
    "marks": lambda plan: _in_order(mark.code for mark in plan.marks),
    "maturities": lambda _: list(MATURITY_LABELS.items()),
    "methods": _methods,
    "sexes": lambda _: list(SEX_LABELS.items()),
    "species": lambda plan: _in_order(species.code for species in plan.species),
    "stations": lambda plan: _in_order(station.code for station in plan.stations),
}


def _options(about: About, plan: Plan) -> Options:
    if about.options_from:
        return _OPTION_LISTS[about.options_from](plan)
    if isinstance(about.choices, Mapping):
        return list(about.choices.items())
    return [(choice, choice) for choice in about.choices]


def _is_shown(field: Field, record: Record, plan: Plan) -> bool:
    """A unit is shown with its measures. A value that was recorded is shown even if the plan no longer asks for it."""
    if not field.about.label:
        return False
    if measures := measures_by_unit(type(record)).get(field.name):
        fields = declared_fields(type(record))
        return any(_is_shown(fields[name], record, plan) for name in measures)
    shown_if = field.about.shown_if
    return shown_if is None or shown_if(plan, record) or has_value(record, field.name)


def _label(field: Field, record: Record, plan: Plan) -> str:
    if isinstance(record, Lift) and field.name == "effort":
        has_choice_of_unit = _is_shown(declared_fields(Lift)["effort_unit"], record, plan)
        return "Effort" if has_choice_of_unit else field.about.label
    if isinstance(record, Catch) and field.name == "length":
        return plan.protocol(record.species).length_name.capitalize()
    return field.about.label


def _input(field: Field, record: Record, plan: Plan) -> Input:
    return Input(field.name, _label(field, record, plan), field.input, _options(field.about, plan), field.about.hint)


def inputs_for(record: Record, plan: Plan) -> list[Input]:
    fields = declared_fields(type(record)).values()
    return [_input(field, record, plan) for field in fields if _is_shown(field, record, plan)]


def every_input(record: Record, plan: Plan) -> list[Input]:
    """With those that the plan and the record do not ask for at present."""
    return [_input(field, record, plan) for field in declared_fields(type(record)).values() if field.about.label]
