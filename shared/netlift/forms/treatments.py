"""What is done with a fish of each species in a lift, and which marks its recaptures can have."""

from dataclasses import dataclass

from netlift.records import Lift, Plan, Species
from netlift.records.codes import MARK_SEPARATOR, fold, split_marks
from netlift.records.netting import RELEASED_MARKED, RELEASED_UNMARKED, REMOVED
from netlift.records.plan import REMOVAL


@dataclass(frozen=True)
class Treatment:
    """What is done with each living unmarked fish."""

    fate: str
    mark: str = ""

    def in_words(self) -> str:
        if self.fate == RELEASED_MARKED:
            return f"Give mark {self.mark}" if self.mark else "Mark (no code)"
        return "Release unmarked" if self.fate == RELEASED_UNMARKED else "Remove all"

    def as_done(self) -> str:
        if self.fate == RELEASED_MARKED:
            return f"given {self.mark}" if self.mark else "marked"
        return "released unmarked" if self.fate == RELEASED_UNMARKED else "removed"


def planned_treatment(plan: Plan, lift: Lift, species: Species) -> Treatment:
    if species.count_only:
        return Treatment(RELEASED_UNMARKED)
    if plan.survey.design == REMOVAL:
        return Treatment(REMOVED)
    if not plan.gives_marks(lift):
        return Treatment(RELEASED_UNMARKED)
    usual = plan.mark_for(lift.station)
    return Treatment(RELEASED_MARKED, species.mark_given or (usual.code if usual else ""))


def only_mark(plan: Plan, species: Species) -> str | None:
    """The first mark of every recapture of this species: blank if marks have no codes, None if there are several."""
    if species.mark_given:
        return species.mark_given
    ours = [mark.code for mark in plan.marks if not mark.foreign]
    reserved = {fold(code) for each in plan.species for code in (each.mark_given, each.second_clip)}
    codes = [code for code in ours if fold(code) not in reserved] or ours
    if len(codes) > 1:
        return None
    return codes[0] if codes else ""


def with_second_clip(mark: str, species: Species) -> str:
    return MARK_SEPARATOR.join([*split_marks(mark), species.second_clip])


def second_clip_due(species: Species, marks_seen: str) -> str:
    """The clip to give a recapture that goes back alive: none if it has it already."""
    has_it = fold(species.second_clip) in map(fold, split_marks(marks_seen))
    return "" if has_it else species.second_clip
