"""A change to many entries, worked out and not yet saved."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any, NamedTuple

from netlift.analysis.plausibility import odd_length
from netlift.errors import NetliftError, RecordError
from netlift.forms.describing import describe
from netlift.records import Catch, Season, Species
from netlift.records.base import field_defaults, validated
from netlift.records.codes import code_order, derived_id, fold
from netlift.records.fields import declared_fields, has_value, measures_by_unit
from netlift.records.presets import new_species
from netlift.records.tags import tag_key
from netlift.store.reading import Spelling
from netlift.wording import counted
from netlift_server.office.fish.columns import BLANK, field_text, title_of
from netlift_server.office.fish.rows import Row

# Boats wait to sync while a change is written, so its size has a limit.
MOST_ENTRIES = 10_000
_MOST_NAMED = 10


class RefusedError(NetliftError):
    """Some entries cannot take the change, so none is changed. `named` says which, and why."""

    def __init__(self, faults: list[tuple[Row, str]]) -> None:
        super().__init__(f"Nothing was changed, because {counted(len(faults), 'entry', 'entries')} cannot take this.")
        self.named = faults[:_MOST_NAMED]
        self.unnamed = len(faults) - len(self.named)


class Difference(NamedTuple):
    title: str
    before: str
    after: str


class Edit(NamedTuple):
    row: Row
    after: Catch

    @property
    def fields(self) -> dict[str, Any]:
        """What to write. As in `Store.edit`, a measure and its unit go together, so that no merge can part them."""
        names = {name for name in field_defaults(Catch) if getattr(self.after, name) != getattr(self.row.catch, name)}
        for unit, measures in measures_by_unit(Catch).items():
            if unit in names:
                names.update(measure for measure in measures if has_value(self.after, measure))
            elif names.intersection(measures):
                names.add(unit)
        return {name: getattr(self.after, name) for name in sorted(names)}


@dataclass(frozen=True)
class Proposal:
    season: Season
    selected: Sequence[Row]
    edits: Sequence[Edit]  # of those selected that would change

    @property
    def fish(self) -> int:
        return sum(edit.row.catch.count for edit in self.edits)

    @property
    def fingerprint(self) -> str:
        """Tells whether the selected entries, and what would become of them, are still as a preview showed."""
        before = sorted(repr(row.catch) for row in self.selected)
        return derived_id(*before, *sorted(repr(edit.after) for edit in self.edits))

    @cached_property
    def new_species(self) -> list[Species]:
        """Those that would join the plan."""
        names = {edit.after.species for edit in self.edits if edit.after.species != edit.row.catch.species}
        missing = [name for name in sorted(names) if name and not self.season.plan.find_species(name)]
        return [new_species(self.season.survey, name) for name in missing]

    def species_like(self, new: Species) -> list[str]:
        """Those of the plan that may have been meant, as Northern Pike by "pike"."""
        typed = fold(new.code)
        names = {fold(species.code): species.code for species in self.season.plan.species}
        misspelt = get_close_matches(typed, names, cutoff=0.8)
        return [name for folded, name in names.items() if typed in folded or folded in misspelt]

    @cached_property
    def split_tags(self) -> list[str]:
        """The tags of entries that change species, where another capture of the tag would be of a different one."""
        renamed = [edit.after for edit in self.edits if edit.after.tag and edit.after.species != edit.row.catch.species]
        if not renamed:
            return []
        edited = {edit.after.id: edit.after for edit in self.edits}
        species_by_tag = defaultdict(set)
        for recorded in self.season.recorded_lifts:
            for catch in recorded.catches:
                after = edited.get(catch.id, catch)
                if key := tag_key(after.tag):
                    species_by_tag[key].add(fold(after.species))
        return sorted({each.tag for each in renamed if len(species_by_tag[tag_key(each.tag)]) > 1}, key=code_order)

    @cached_property
    def odd_lengths(self) -> list[str]:
        """The doubts that the change would raise, or leave standing in a length that it changes."""
        return [
            doubt for edit in self.edits if (doubt := odd_length(edit.after)) and doubt != odd_length(edit.row.catch)
        ]

    def differences(self, edit: Edit) -> list[Difference]:
        before, after, plan = edit.row.catch, edit.after, self.season.plan
        if before.void != after.void:
            return [Difference("Void", "no", "yes") if after.void else Difference("Void", "yes", "no")]
        if before.lift != after.lift:
            return [Difference("Lift", describe(edit.row.lift), self._lift_names[after.lift])]
        found = []
        for name, field in declared_fields(Catch).items():
            old, new = field_text(before, field, plan), field_text(after, field, plan)
            if old != new and name not in measures_by_unit(Catch):  # a unit shows beside its measures
                found.append(Difference(title_of(field), old or BLANK, new or BLANK))
        # Nothing else differs when an entry is only given the unit that it was already taken to be in.
        return found or [Difference("Unit", BLANK, "as in the plan")]

    @cached_property
    def _lift_names(self) -> dict[str, str]:
        return {recorded.lift.id: describe(recorded.lift) for recorded in self.season.recorded_lifts}

    @cached_property
    def lines(self) -> list[str]:
        """A line for each field that changes, such as "Species: Bluegill → Pumpkinseed (12 entries)"."""
        by_title: dict[str, Counter[Difference]] = {}
        for edit in self.edits:
            for difference in self.differences(edit):
                by_title.setdefault(difference.title, Counter())[difference] += 1
        lines = []
        for title, differences in by_title.items():
            first = next(iter(differences))
            words = f"{first.before} → {first.after}" if len(differences) == 1 else _varied(list(differences))
            lines.append(f"{title}: {words} ({counted(differences.total(), 'entry', 'entries')})")
        return lines


def _varied(differences: list[Difference]) -> str:
    first = differences[0]
    if all(each.after == first.after for each in differences):
        return f"various → {first.after}"
    return f"{first.before} → {first.after}, and so on"


def propose(
    season: Season, spelling: Spelling, selected: Sequence[Row], new_values: Callable[[Catch], dict[str, Any]]
) -> Proposal:
    if len(selected) > MOST_ENTRIES:
        raise NetliftError(
            f"One change takes at most {MOST_ENTRIES:,} entries, and {len(selected):,} are selected. "
            "Filter by a range of dates, and change one range at a time."
        )
    edits, faults = [], []
    for row in selected:
        try:
            after = spelling.respell(validated(replace(row.catch, **new_values(row.catch))))
        except RecordError as error:
            faults.append((row, str(error)))
            continue
        if after.age != row.catch.age:  # or undoing the import that gave the old age would clear the new one
            after = replace(after, age_source="")
        if after != row.catch:
            edits.append(Edit(row, after))
    if faults:
        raise RefusedError(faults)
    return Proposal(season, selected, edits)
