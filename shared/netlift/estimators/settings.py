"""The choices that an estimator can be given."""

from dataclasses import dataclass

from netlift.errors import NetliftError

CUMULATIVE_FORMS = ("midpoint", "prior")
INTERVAL_FORMS = ("fieller", "normal")


@dataclass(frozen=True)
class Settings:
    level: float = 0.95
    cumulative: str = "midpoint"
    interval: str = "fieller"
    run_start: int | None = None  # index of the first day of a Petersen recapture run
    # The indexes of the first and last days whose estimates are wanted. The slow methods skip the others.
    first_wanted: int = 0
    last_wanted: int | None = None

    @property
    def wanted(self) -> slice:
        return slice(self.first_wanted, None if self.last_wanted is None else self.last_wanted + 1)

    def __post_init__(self) -> None:
        if not isinstance(self.level, int | float) or not 1e-6 <= self.level <= 1 - 1e-9:
            raise NetliftError(f"The level must be between 0 and 1, such as 0.95 (it is {self.level}).")
        if self.cumulative not in CUMULATIVE_FORMS:
            raise NetliftError(f"cumulative must be midpoint or prior (it is {self.cumulative!r}).")
        if self.interval not in INTERVAL_FORMS:
            raise NetliftError(f"interval must be fieller or normal (it is {self.interval!r}).")
