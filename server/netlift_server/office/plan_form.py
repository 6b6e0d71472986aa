"""One form for the protocols of all of a survey's species, and for its gears. It is saved whole, or not at all."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from netlift.errors import RecordError
from netlift.forms.inputs import CHOICE, FLAG, Input
from netlift.forms.layouts import every_input, inputs_for
from netlift.records import Gear, Plan, Species
from netlift.records.base import validated
from netlift.records.fields import unit_field
from netlift.store import Store
from netlift.store.planning import add_to_plan

NEW_GEAR = "new_gear"  # the key of the row for a gear that is not in the plan yet
_UNIT = "length_unit"
# These are changed on the record's own page. The unit is among them because sizes that are not shown here share it.
_NOT_HERE = {"code", "scientific_name", "min_size", "size_groups", _UNIT}
# Their hints say that more is asked after a save, which is not so in this form.
_WITHOUT_HINT = {"measuring", "age_structure"}
# The inputs are in their record's order, except that those about marking come first, as one group.
_MARKING = {"count_only", "mark_given", "second_clip"}
_FIRST_OF_A_GROUP = {"measuring", "asks_sex", "age_structure", "effort_unit", "gives_no_marks"}

Texts = dict[str, str]  # by the name of a field


@dataclass
class Row:
    """One species or gear."""

    key: str
    record: Species | Gear  # as it is now. A gear that the plan only names has one that is not stored
    plan: Plan
    typed: Texts = field(default_factory=dict)  # only what the editor changed
    error: RecordError | None = None

    @property
    def unit(self) -> str:
        return getattr(self.record, _UNIT, "") or self.plan.survey.length_unit

    @cached_property
    def inputs(self) -> list[Input]:
        """Including those that are not asked for at present."""
        inputs = []
        for each in every_input(self.record, self.plan):
            if each.name in _WITHOUT_HINT:
                inputs.append(replace(each, hint=""))
            elif each.name == "code" and self.key == NEW_GEAR:
                inputs.append(replace(each, options=()))
            elif each.name not in _NOT_HERE:
                is_length = unit_field(type(self.record), each.name)
                inputs.append(replace(each, label=f"{each.label} ({self.unit})") if is_length else each)
        return inputs

    @property
    def stored(self) -> Texts:
        timezone = self.plan.survey.timezone
        texts = {each.name: each.show(getattr(self.record, each.name), timezone) for each in self.inputs}
        return texts | {_UNIT: self.unit}

    @property
    def texts(self) -> Texts:
        return self.stored | self.typed

    @property
    def asked(self) -> set[str]:
        """The inputs to show, given the choices made so far. One that holds anything is always shown."""
        texts = self.texts
        choices = {each.name: each.read(texts[each.name], "") for each in self.inputs if each.type in (CHOICE, FLAG)}
        wanted = {each.name for each in inputs_for(replace(self.record, **choices), self.plan)}
        return {each.name for each in self.inputs if each.name in wanted or texts[each.name] or each.name in self.typed}

    def input_name(self, name: str) -> str:
        return f"{self.key}-{name}"

    def groups(self) -> list[list[tuple[str, Input]]]:
        """Each field's name, with an input that is named apart from those of the other rows."""
        groups: list[list[tuple[str, Input]]] = []
        for each in sorted(self.inputs, key=lambda each: each.name not in _MARKING):
            if not groups or each.name in _FIRST_OF_A_GROUP:
                groups.append([])
            groups[-1].append((each.name, replace(each, name=self.input_name(each.name))))
        return groups

    def values(self) -> dict[str, Any]:
        """Of what the editor changed."""
        changed = [each for each in self.inputs if each.name in self.typed]
        values = {each.name: each.read(self.typed[each.name], self.plan.survey.timezone) for each in changed}
        if any(unit_field(type(self.record), name) for name in values):
            values[_UNIT] = self.unit
        return values


class PlanForm:
    """The plan as it is now, with whatever an editor typed over the texts that their page showed."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        survey_id = plan.survey.id
        gears = [plan.find_gear(name) or Gear(survey=survey_id, code=name) for name in plan.gear_names]
        self.species = [Row(each.id, each, plan) for each in plan.species]
        self.gears = [Row(each.id, each, plan) for each in gears]
        self.gears.append(Row(NEW_GEAR, Gear(survey=survey_id, code=""), plan))
        self.rows = [*self.species, *self.gears]
        self.clashes: list[str] = []  # in words, each change by a colleague that a save would overrule

    def shown(self) -> dict[str, Texts]:
        """What the page sends back, so that the editor's changes can be told from a colleague's."""
        return {row.key: {"code": row.record.code} | row.stored for row in self.rows}

    def take(self, posted: Mapping[str, str], shown: Mapping[str, Texts]) -> None:
        rows = {row.key: row for row in self.rows}
        for key, before in shown.items():
            # A browser leaves out a box that is not ticked.
            names = [name for name in before if name not in _NOT_HERE or (key, name) == (NEW_GEAR, "code")]
            typed = {name: posted.get(f"{key}-{name}", "").strip() for name in names}
            changed = {name: text for name, text in typed.items() if text != before[name]}
            if key in rows:
                rows[key].typed = changed
                self.clashes += _clashes(rows[key], before)
            elif changed:
                name = before.get("code", "")
                self.clashes.append(f"{name} was renamed or voided, so your changes to it are left out.")

    def save(self, store: Store) -> list[str]:
        """Returns the names of what changed. Call in the transaction in which the plan was read.

        After a RecordError, each row at fault holds its own.
        """
        edits = []
        for row in self.rows:
            try:
                edits.append((row, self._checked_values(row)))
            except RecordError as error:
                row.error = RecordError(str(error), row.input_name(error.field))
        if any(row.error for row in self.rows):
            raise RecordError("Nothing is saved yet. Correct what is marked, and save again.")
        return [_write(store, row, values) for row, values in edits if values]

    def _checked_values(self, row: Row) -> dict[str, Any]:
        """Empty if there is nothing to write, as when the form is posted a second time."""
        values = row.values()
        if not values:
            return {}
        if row.key == NEW_GEAR and not values.get("code"):
            raise RecordError("Give the new gear a name.", "code")
        edited = validated(replace(row.record, **values))
        existing = next((each.record for each in self.rows if each.key == edited.id), None)
        if row.key == NEW_GEAR and existing not in (None, edited):
            raise RecordError(f'"{edited.code}" is in the plan already. Change it in its own row.', "code")
        return {} if edited == existing else values


def _clashes(row: Row, before: Texts) -> list[str]:
    stored, clashes = row.stored, []
    for each in row.inputs:
        if each.name not in row.typed:
            continue
        theirs, ours = stored[each.name], row.typed[each.name]
        if theirs not in (before[each.name], ours):
            clashes.append(
                f"{row.record.code}, {each.label.lower()}: it is now {_in_words(each, theirs)}, "
                f"and you gave {_in_words(each, ours)}."
            )
        elif unit_field(type(row.record), each.name) and before.get(_UNIT) != row.unit:
            clashes.append(f"{row.record.code}, {each.label.lower()}: you gave {ours} when it was in another unit.")
    return clashes


def _in_words(setting: Input, text: str) -> str:
    if setting.type == FLAG:
        return "ticked" if text else "not ticked"
    words = dict(setting.options).get(text, text)
    return f'"{words}"' if words else "blank"


def _write(store: Store, row: Row, values: dict[str, Any]) -> str:
    edited = replace(row.record, **values)
    if isinstance(edited, Gear) and row.plan.find_gear(edited.code) is None:
        add_to_plan(store, [edited])
        # A void gear of this name comes back with its old settings, which the form did not show.
        settings = {each.name: getattr(edited, each.name) for each in row.inputs}
        store.edit(store.get(Gear, edited.id), **settings)
    else:
        store.edit(row.record, **values)
    return edited.code
