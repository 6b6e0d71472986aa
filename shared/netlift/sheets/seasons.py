"""From files and options to seasons: the one way in for catch sheets of any shape."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from netlift.errors import NetliftError
from netlift.progress import Progress, no_progress
from netlift.records import Season, Survey
from netlift.sheets.catch.reading import read_season
from netlift.sheets.shapes.opening import make_ordinary, open_groups
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import Sheet


@dataclass(frozen=True)
class Reading:
    """One group's rows, and either their season or what kept it from being read."""

    group: str | None  # None unless the options have `by`
    sheet: Sheet
    outcome: Season | SheetError

    @property
    def season(self) -> Season:
        """Raises the group's error, if it has one."""
        if isinstance(self.outcome, SheetError):
            raise self.outcome
        return self.outcome


def read_seasons(
    paths: Sequence[Path],
    options: SheetOptions,
    into: Callable[[str | None], Survey | None] = lambda group: None,
    progress: Progress = no_progress,
    *,
    needs_days: bool = True,
    only_for_estimates: bool = False,
) -> list[Reading]:
    """One reading, or one for each value of `options.by`. `into` gives the survey that a group is meant for.

    A fault of the files as a whole is raised. A fault of one group stays in its reading, and hides no other group.
    """
    readings = []
    for group, sheet in open_groups(paths, options, progress).items():
        try:
            make_ordinary(sheet)
            season = read_season(
                sheet, into(group), progress, needs_days=needs_days, only_for_estimates=only_for_estimates
            )
            readings.append(Reading(group, sheet, season))
        except SheetError as error:
            readings.append(Reading(group, sheet, error))
    return readings


def failure_of_groups(errors: Mapping[str | None, NetliftError]) -> NetliftError:
    """One error for all the groups that failed. What several have in common is said once."""
    if None in errors:
        return errors[None]
    groups_of: dict[str, list[str]] = {}
    for group, error in errors.items():
        groups_of.setdefault(str(error), []).append(str(group))
    return SheetError("\n".join(f"{', '.join(groups)}: {message}" for message, groups in groups_of.items()))


def what_was_read(readings: Sequence[Reading]) -> list[str]:
    """A line for each group, which says what its rows turned out to be."""
    return [each.sheet.summary if each.group is None else f"{each.group}: {each.sheet.summary}" for each in readings]


def doubts_of(readings: Sequence[Reading]) -> list[str]:
    """For the commands that give no estimate, whose notes would have these."""
    return list(dict.fromkeys(advisory.with_options() for each in readings for advisory in each.sheet.advisories))


def how_read(readings: Sequence[Reading]) -> list[str]:
    """The remarks on all the groups. One that is not true of them all names its group."""
    remarks = [list(dict.fromkeys(reading.sheet.remarks)) for reading in readings]
    common = [remark for remark in remarks[0] if all(remark in others for others in remarks)]
    lines = list(common)
    for reading, own in zip(readings, remarks, strict=True):
        lines += [f"{reading.group}: {remark}" for remark in own if remark not in common]
    return lines
