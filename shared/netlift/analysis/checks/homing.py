"""Do marked fish return to the net that caught them? After Cooper (1952, tables VI and VII)."""

from dataclasses import dataclass, replace

from netlift.analysis.checks.mixing import area_moves
from netlift.analysis.checks.outcome import Subject, Test
from netlift.analysis.origins import homing_of
from netlift.estimators.result import Estimate
from netlift.estimators.tails import binomial_at_least, chi_square_above


@dataclass(frozen=True)
class HomingTest:
    name: str
    home: float
    away: float
    expected_at_home: float
    excess: float
    p: float
    chi_square: float | None = None  # the tests by station are exact, and have none


@dataclass(frozen=True)
class HomingCorrection:
    method_title: str
    as_recorded: Estimate
    corrected: Estimate


@dataclass(frozen=True)
class HomingFigures:
    tests: list[HomingTest]
    correction: HomingCorrection | None = None


def yates(home: float, away: float, share: float = 0.5) -> float:
    """Chi-square for `home` against its expected share, with Yates's correction."""
    n = home + away
    return max(abs(home - n * share) - 0.5, 0) ** 2 / (n * share * (1 - share))


def check_homing(subject: Subject) -> Test:
    species = subject.species
    tests = _area_tests(subject)
    homing = homing_of(subject.season, species)
    n = homing.home + homing.away
    if not n or homing.stations < 2:
        needs = "Homing to a net takes a mark for each station, or tags, and recaptures."
        return Test(name="Homing", if_quiet=needs, figures=lambda: HomingFigures(tests) if tests else None)

    def exact(share: float) -> float:
        return binomial_at_least(homing.home, n, share)

    # Cooper assumes that all stations catch alike, so a few good stations would look like homing. His test is
    # shown, but the verdict comes from the test that allows for each station's share of the catch.
    home, away, by_share = homing.home, homing.away, homing.expected_by_share
    p = exact(by_share / n)
    tests += [
        HomingTest("Station, all alike", home, away, n / homing.stations, homing.excess, exact(1 / homing.stations)),
        HomingTest("Station, by its share", home, away, by_share, home - by_share, p),
    ]

    def figures() -> HomingFigures:
        as_recorded = subject.fit(replace(species, homing_corrected=False)).result
        corrected = subject.fit(replace(species, homing_corrected=True)).result
        return HomingFigures(tests, HomingCorrection(subject.method.title, as_recorded, corrected))

    effect = "so the estimate is too low. The correction for homing allows for that"
    if species.homing_corrected:
        effect = "which the estimate is corrected for"
    return Test(
        name="Homing",
        p=p,
        if_quiet="Fish return to their own net no more than chance allows, so no correction is needed.",
        if_fired=f"fish return to the net that marked them ({home} of {n}, against {by_share:.1f} expected), {effect}.",
        allowed_for=species.homing_corrected,
        figures=figures,
    )


def _area_tests(subject: Subject) -> list[HomingTest]:
    areas, moves = area_moves(subject.season, subject.species)
    if len(areas) < 2 or not moves.any():
        return []
    home, away = moves.trace(), moves.sum() - moves.trace()
    statistic = yates(home, away, 1 / len(areas))
    expected, excess = moves.sum() / len(areas), home - away / (len(areas) - 1)
    name = "Half of the lake" if len(areas) == 2 else "Area of the lake"
    return [HomingTest(name, home, away, expected, excess, p=chi_square_above(statistic, 1), chi_square=statistic)]
