"""Lost marks that may have been recorded twice."""

from collections import defaultdict
from collections.abc import Iterator

from netlift.records import Import, Loss, Season
from netlift.records.codes import fold
from netlift.records.days import Day, day_label
from netlift.wording import species_name
from netlift_server.review.items import Item


def doubled_losses(season: Season) -> Iterator[Item]:
    """A day's losses of a species that came from two sheets, or from a sheet and by hand.

    Several losses from one source are usual, since each size and cause is an entry of its own.
    """
    file_names = {each.id: each.file_name for each in season.of_kind(Import)}
    alike: defaultdict[tuple[Day, str], list[Loss]] = defaultdict(list)
    for loss in season.losses:
        alike[loss.day, fold(loss.species)].append(loss)
    for losses in alike.values():
        by_source: defaultdict[str, int] = defaultdict(int)
        for loss in losses:
            by_source[loss.source] += loss.count
        if len(by_source) > 1:
            parts = sorted(f"{count:,} {_origin(source, file_names)}" for source, count in by_source.items())
            first = losses[0]
            text = (
                f"{species_name(first.species)}, {day_label(first.day)}: lost marks are counted from more than one "
                f"source, {' and '.join(parts)}. If they are the same fish, void the extra ones or undo an import."
            )
            yield Item("Losses twice", text, first.id)


def _origin(source: str, file_names: dict[str, str]) -> str:
    if not source:
        return "entered by hand"
    return f"from {file_names.get(source) or 'a sheet'}"
