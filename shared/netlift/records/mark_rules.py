"""Which entries are recaptures, and which are new marks."""

from dataclasses import dataclass

from netlift.records.codes import fold, split_marks
from netlift.records.netting import RELEASED_MARKED, Catch


@dataclass(frozen=True)
class MarkRules:
    """All that counting a lift needs from the plan. A lift's counts are cached under it."""

    foreign: frozenset[str] = frozenset()  # the folded codes of marks that are not of this survey

    def only_foreign(self, marks: str) -> bool:
        """Whether a fish with these marks counts as unmarked."""
        if not marks or not self.foreign:
            return False
        codes = set(map(fold, split_marks(marks)))
        return bool(codes) and codes <= self.foreign

    def is_recapture(self, catch: Catch) -> bool:
        return catch.recaptured and not self.only_foreign(catch.mark)

    def is_new_mark(self, catch: Catch) -> bool:
        """Whether these fish add to the marks at large."""
        if catch.fate != RELEASED_MARKED or self.only_foreign(catch.mark_applied):
            return False
        if not catch.recaptured:
            return True
        # A fish entered as a recapture of a foreign mark may well have gone back with nothing more.
        return bool(catch.mark_applied) and self.only_foreign(catch.mark)
