"""An item of the review, and how those that share a cause become one."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from netlift.analysis.tagged_fish import Finding
from netlift.records import Catch, Loss, SheetWarning
from netlift.records.codes import derived_id
from netlift.store.audit import Conflict
from netlift.sync.silent_boats import Boat

FEWEST_IN_A_GROUP = 3


@dataclass(frozen=True)
class Item:
    """Accepting an item stores its `key`. So a release that rewords one must give its old key as `fixed_key`."""

    topic: str
    text: str
    record: str = ""  # the id of the one to look at
    conflict: Conflict | None = None
    version: str = ""  # an accepted item comes back when this changes
    fixed_key: str = ""
    former_group_key: str = ""  # under which an earlier release accepted it together with others
    boat: Boat | None = None  # accepting its item says that it has finished
    sheet_warning: SheetWarning | None = None  # accepting its item takes it off the estimates
    is_survey_clash: bool = False  # mended by moving lifts, or by merging
    cause: str = ""  # words to follow the number of items that share it, as in "30 lifts are…"
    members: tuple["Item", ...] = ()  # of a group
    entries: tuple[str, ...] = ()  # the ids of its rows in the Fish tab
    tagged: Catch | Loss | None = None  # the entry whose tag is in doubt
    finding: Finding | None = None  # how that entry disagrees with its tag's history
    may_be_misread: bool = False  # whether to suggest tags that are nearly that one

    @cached_property
    def key(self) -> str:
        """A group's changes with its members, so that none is accepted unseen."""
        if self.boat:
            return self.boat.key
        if self.members:
            return derived_id(*sorted(member.key for member in self.members))
        return self.fixed_key or derived_id(self.topic, self.record, self.version or self.text)

    @cached_property
    def group_id(self) -> str:
        """Stays the same as members come and go."""
        return derived_id(self.topic, self.cause)


def grouped(items: Iterable[Item]) -> list[Item]:
    """Each group takes the place of its first member."""
    by_cause: dict[tuple[str, str] | int, list[Item]] = {}
    for place, item in enumerate(items):
        by_cause.setdefault((item.topic, item.cause) if item.cause else place, []).append(item)
    listed = []
    for alike in by_cause.values():
        if len(alike) < FEWEST_IN_A_GROUP:
            listed += alike
        else:
            topic, cause = alike[0].topic, alike[0].cause
            entries = tuple(entry for item in alike for entry in item.entries)
            listed.append(Item(topic, f"{len(alike):,} {cause}", cause=cause, members=tuple(alike), entries=entries))
    return listed
