"""The table of estimates by sex."""

from collections.abc import Iterator, Sequence
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.sexes import BySex, SexEstimate, estimates_by_sex
from netlift.presentation.table import ESTIMATE_COLUMNS, PERCENT, TEXT, Column, Table, estimate_cells
from netlift.records import Species
from netlift.records.netting import SEX_LABELS
from netlift.wording import species_name

MOST_LISTED = 10  # codes or tags in one sentence

_COLUMNS = (
    Column("Species", TEXT),
    Column("Sex", TEXT),
    *ESTIMATE_COLUMNS,
    Column("±", PERCENT),
    Column("Unmarked"),
    Column("Recaptures"),
    Column("Notes", TEXT),
)
_WHY_NO_SUM = (
    "Each sex is estimated from its own catch alone. The two need not add up to the estimate for all fish: that one "
    "includes unsexed fish, and runs low if one sex is easier to catch, as males often are at spawning. Chance also "
    "moves each figure."
)


def sexes_table(analysis: Analysis, species: Sequence[Species]) -> Table:
    """It has no rows unless a sex was recorded."""
    rows = []
    for each in species:
        if by_sex := estimates_by_sex(analysis, each):
            rows += [(species_name(each.code), *cells) for cells in _rows(by_sex, analysis.method.uses_marks)]
    return Table(f"Estimates by sex ({analysis.method.title})", _COLUMNS, rows, _WHY_NO_SUM)


def _rows(by_sex: BySex, uses_marks: bool) -> Iterator[tuple[Any, ...]]:
    for each in by_sex.estimates:
        yield (
            SEX_LABELS[each.sex],
            *estimate_cells(each.result),
            each.result.precision,
            round(each.counts.unmarked.sum()),
            round(each.counts.recaptures.sum()) if uses_marks else None,
            " ".join(_notes(each, by_sex)),
        )
    unsexed = by_sex.unsexed
    if unsexed.fish or unsexed.recaptures or by_sex.unread_codes:
        note = "In neither estimate."
        if by_sex.unread_codes:
            note += f" Not read as a sex: {_listed(by_sex.unread_codes)}."
            note += " If one means male or female, change it to M or F on the Fish tab."
        yield "Not sexed", None, None, None, "", None, unsexed.fish, unsexed.recaptures if uses_marks else None, note


def _notes(estimate: SexEstimate, by_sex: BySex) -> list[str]:
    """Why it is weak or missing, then the warnings, then the lesser cautions."""
    result = estimate.result
    notes = list(result.notes) if result.status != "ok" else []
    notes += result.warnings
    notes += [caution.words for caution in estimate.cautions]
    if by_sex.tags_of_both_sexes:
        notes.append(f"Tags recorded as both sexes keep the first: {_listed(by_sex.tags_of_both_sexes)}.")
    return list(dict.fromkeys(notes))


def _listed(texts: list[str]) -> str:
    listed = ", ".join(f'"{text}"' for text in texts[:MOST_LISTED])
    more = len(texts) - MOST_LISTED
    return f"{listed} and {more:,} more" if more > 0 else listed
