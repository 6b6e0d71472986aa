"""A year of deaths, reconstructed as Laarman and Schneider (1979) did, or forwards from the netting."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReconstructedYear:
    """Numbers of fish. Each share is of the population at the start of the year."""

    start: float
    end: float
    deaths: float
    fishing_deaths: float
    natural_deaths: float  # negative when the harvest is above the deaths
    notes: tuple[str, ...]

    @property
    def fishing_share(self) -> float:
        """The exploitation rate."""
        return self.fishing_deaths / self.start

    @property
    def natural_share(self) -> float:
        return self.natural_deaths / self.start

    @property
    def total_share(self) -> float:
        return self.deaths / self.start


def reconstruct(estimate: float, survival: float, harvest: float, *, after_netting: bool) -> ReconstructedYear:
    """The year of the harvest. Its deaths are start - end, and those that anglers did not cause are natural.

    A harvest before the netting is Laarman and Schneider's case: end = estimate, and start = estimate / S.
    With a harvest after it, start = estimate, and end = estimate * S.
    """
    if after_netting:
        start, end = estimate, estimate * survival
    else:
        start, end = estimate / survival, estimate
    deaths = start - end
    notes = []
    if survival > 1:
        notes.append("Impossible: a survival above 1 makes the deaths negative.")
    elif harvest > deaths:
        more = "there were at the start of the year" if harvest > start else "died of all causes"
        notes.append(
            f"Impossible: anglers took more fish than {more} ({harvest / start:.0%} of the start). "
            "The harvest or the survival is too high, or the estimate too low."
        )
    return ReconstructedYear(
        start=start,
        end=end,
        deaths=deaths,
        fishing_deaths=harvest,
        natural_deaths=deaths - harvest,
        notes=tuple(notes),
    )
