"""A year of deaths, reconstructed as Laarman and Schneider (1979) did."""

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


def reconstruct(estimate: float, survival: float, harvest: float) -> ReconstructedYear:
    """start = estimate / S; deaths = start - estimate; those that anglers did not cause are natural."""
    start = estimate / survival
    deaths = start - estimate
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
        end=estimate,
        deaths=deaths,
        fishing_deaths=harvest,
        natural_deaths=deaths - harvest,
        notes=tuple(notes),
    )
