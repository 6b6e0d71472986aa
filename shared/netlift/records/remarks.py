"""The biologist's own words in a survey's report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from netlift.records import values as v
from netlift.records.base import Record
from netlift.records.fields import NOTE, About

# About six pages. A change can hold one such text in any script, at up to 12 bytes a character.
MAX_PASSAGE_LENGTH = 20_000

Passage = Annotated[str, v.text(MAX_PASSAGE_LENGTH)]


@dataclass(frozen=True, kw_only=True, slots=True)
class Remarks(Record):
    """Plain text, in which a line break starts a paragraph."""

    kind = "remarks"

    author: Annotated[v.Line, About("Author")] = ""
    agency: Annotated[v.Line, About("Agency")] = ""
    remarks: Annotated[Passage, About("Remarks", input=NOTE)] = ""
    recommendations: Annotated[Passage, About("Recommendations", input=NOTE)] = ""


def _each_once(texts: Iterable[str], between: str) -> str:
    return between.join(dict.fromkeys(filter(None, texts)))


def taken_together(written: Sequence[Remarks]) -> Remarks | None:
    """A survey has several after a merge or a restore, and none of their words may be dropped. None if all is blank."""
    if not any(each.author or each.agency or each.remarks or each.recommendations for each in written):
        return None
    return replace(
        written[0],
        author=_each_once((each.author for each in written), "; "),
        agency=_each_once((each.agency for each in written), "; "),
        remarks=_each_once((each.remarks for each in written), "\n\n"),
        recommendations=_each_once((each.recommendations for each in written), "\n\n"),
    )
