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

    def __init__(self, theirs: Texts) -> None:
        super().__init__(f"Nothing was saved, because someone else changed the {' and the '.join(theirs)} meanwhile.")
        self.theirs = theirs


def texts_of(remarks: Remarks | None) -> dict[str, str]:
    return {name: getattr(remarks, name, "") for name in FIELDS}


def tidied(text: str) -> str:
    """With plain line breaks, whether a browser sent them or a word processor's were pasted in."""
    return "\n".join(text.splitlines()).strip()


def save_remarks(store: Store, survey_id: str, typed: Texts, shown: Texts) -> None:
    """Store what differs from `shown`, which is what was stored when the person began. The rest stays as it is now."""
    edits = {name: typed[name] for name in FIELDS if typed[name] != shown[name]}
    with store.database.writing():
        written = [each for each in store.every(Remarks, survey_id) if not each.void]
        written.sort(key=lambda each: each.id)  # as in a season
        stored = texts_of(taken_together(written))
        if theirs := {name: stored[name] for name in edits if stored[name] not in (shown[name], edits[name])}:
            raise ChangedMeanwhileError(theirs)
        if stored | edits == stored:
            return
        texts = read_fields(Remarks, stored | edits)
        kept, *others = written or [store.add(Remarks(survey=survey_id))]
        for name, text in texts.items():  # a change each, since two long texts may not fit in one
            kept = store.edit(kept, **{name: text})
        for other in others:
            store.edit(other, void=True)


def last_signed(store: Store) -> Remarks | None:
    """Of the remarks that name an author or an agency, those begun last. A simulated survey's are passed over."""
    real = {survey.id for survey in store.surveys() if not survey.simulated}
    signed = (each for each in reversed(store.in_all_surveys(Remarks)) if each.author or each.agency)
    return next((each for each in signed if not each.void and each.survey in real), None)
