"""Corrections made in the copy of a lift that does not count, after a restored server moved the lift twice."""

from collections.abc import Iterator

from netlift.forms.describing import describe
from netlift.records import Lift
from netlift.store import Store
from netlift.store.changes import Change
from netlift.store.merge import in_causal_order, merge
from netlift_server.repeats import is_a_repeat, moves_so_far
from netlift_server.review.items import Item


def corrections_left_behind(store: Store, survey_id: str) -> Iterator[Item]:
    """New entries are not among them, since `moving.py` passes those on with all their corrections."""
    spare = """kind = 'lift' AND survey = ? AND instr(fields, '"moved_twice": ')"""
    for lift in store.select(Lift, spare, [survey_id]):
        for record in (lift, *store.entries(lift.id)):
            first, *later = in_causal_order(store.log.of_record(record.id))
            corrections = [change for change in later if _is_a_correction(change)]
            if is_a_repeat(first) and corrections:
                text = (
                    f"{describe(record)} was corrected here, but the lift was also moved to "
                    f"{_other_survey(store, lift)}, and only that copy counts. Make the correction there too."
                )
                yield Item("Correction left behind", text, record.id, version=corrections[-1].id)


def _is_a_correction(change: Change) -> bool:
    return not is_a_repeat(change) and not {"moved_to", "moved_twice"} & change.fields.keys()


def _other_survey(store: Store, spare: Lift) -> str:
    moves = moves_so_far(merge(store.log.of_record(spare.id)).fields)
    others = [survey for survey in store.surveys() if survey.id in moves.values() and survey.id != spare.survey]
    return " and ".join(f'"{survey.name}"' for survey in others) or "another survey"
