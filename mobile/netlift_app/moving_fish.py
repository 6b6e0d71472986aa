"""Moving entries that were tallied under the wrong species."""

from collections.abc import Sequence
from typing import Any

from netlift.forms.treatments import Treatment
from netlift.records import Catch
from netlift.records.netting import DEAD
from netlift_app.recording import OTOLITH, Recorder


def _was_treated(recorder: Recorder, catch: Catch) -> bool:
    """Whether the entry's mark and fate came from its species' treatment."""
    kept_for_otoliths = catch.envelope and recorder.plan.protocol(catch.species).age_structure == OTOLITH
    return not (catch.recaptured or catch.fate == DEAD or kept_for_otoliths)


def treatments_in_doubt(recorder: Recorder, entries: Sequence[Catch], species: str) -> list[Treatment]:
    """What the entries say was done, where the other species would have had something else. Only the crew knows."""
    entered = [Treatment(catch.fate, catch.mark_applied) for catch in entries if _was_treated(recorder, catch)]
    return [each for each in dict.fromkeys(entered) if each != recorder.treatment_of(species)]


def move_fish(recorder: Recorder, entries: Sequence[Catch], species: str, done: Treatment | None = None) -> None:
    """All or none. Without `done`, each entry keeps its mark and fate."""
    with recorder.store.database.writing():
        for catch in entries:
            values: dict[str, Any] = {"species": species}
            if done and _was_treated(recorder, catch):
                values |= {"fate": done.fate, "mark_applied": done.mark}
            recorder.store.edit(catch, **values)
    recorder.reload()
    recorder.choose(species=species)
