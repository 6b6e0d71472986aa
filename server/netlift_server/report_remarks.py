"""Saving the biologist's words for a report, without losing a colleague's."""

from collections.abc import Mapping

from netlift.errors import RecordError
from netlift.records import Remarks
from netlift.records.base import read_fields
from netlift.records.fields import declared_fields
from netlift.records.remarks import taken_together
from netlift.store import Store

Texts = Mapping[str, str]  # by the name of a field of `Remarks`

FIELDS = tuple(declared_fields(Remarks))


class ChangedMeanwhileError(RecordError):
    """Someone else has saved other words in a field that this person changed too."""

    def __init__(self, theirs: Texts, stored: Texts) -> None:
        super().__init__(f"Nothing was saved, because someone else changed the {' and the '.join(theirs)} meanwhile.")
        self.theirs = theirs
        self.stored = stored


def texts_of(remarks: Remarks | None) -> dict[str, str]:
    return {name: getattr(remarks, name, "") for name in FIELDS}


def tidied(text: str) -> str:
    """With plain line breaks, whether a browser sent them or a word processor's were pasted in."""
    return "\n".join(text.splitlines()).strip()


def _written(store: Store, survey_id: str) -> list[Remarks]:
    """In the same order as in a season."""
    return sorted((each for each in store.every(Remarks, survey_id) if not each.void), key=lambda each: each.id)


def save_remarks(store: Store, survey_id: str, typed: Texts, shown: Texts) -> None:
    """Store what differs from `shown`, which is what was stored when the person began. The rest stays as it is now."""
    edits = {name: typed[name] for name in FIELDS if typed[name] != shown[name]}
    with store.database.writing():
        written = _written(store, survey_id)
        stored = texts_of(taken_together(written))
        if theirs := {name: stored[name] for name in edits if stored[name] not in (shown[name], edits[name])}:
            raise ChangedMeanwhileError(theirs, stored)
        declines_offer = not written and offered_signature(store, survey_id)  # a blank record ends the offer
        if stored | edits == stored and not declines_offer:
            return
        texts = read_fields(Remarks, stored | edits)
        kept, *others = written or [store.add(Remarks(survey=survey_id))]
        for name, text in texts.items():  # a change each, since two long texts may not fit in one
            kept = store.edit(kept, **{name: text})
        for other in others:
            store.edit(other, void=True)


def offered_signature(store: Store, survey_id: str) -> dict[str, str]:
    """For a survey with no remarks yet, the author and agency of the report begun last. Never a simulated survey's."""
    if _written(store, survey_id):
        return {}
    real = {survey.id for survey in store.surveys() if not survey.simulated}
    for remarks in reversed(store.in_all_surveys(Remarks)):
        if (remarks.author or remarks.agency) and not remarks.void and remarks.survey in real:
            return {"author": remarks.author, "agency": remarks.agency}
    return {}
