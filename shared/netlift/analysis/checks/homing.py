"""Do marked fish return to the net that caught them? After Cooper (1952, tables VI and VII)."""

from dataclasses import dataclass, replace

from scipy import stats

from netlift.analysis.checks.mixing import area_moves
from netlift.analysis.checks.outcome import SIGNIFICANCE, Check
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import homing_of
from netlift.estimators.result import Estimate
from netlift.records import Species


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


def check_homing(analysis: Analysis, species: Species) -> Check:
    tests = _area_tests(analysis, species)
    homing = homing_of(analysis.season, species)
    n = homing.home + homing.away
    if not n or homing.stations < 2:
        sentence = "Homing to a net takes a mark for each station, or tags, and recaptures."
        return Check("Homing", sentence, None, HomingFigures(tests) if tests else None)

    def exact(share: float) -> float:
        return float(stats.binom.sf(homing.home - 1, n, share))

    # Cooper assumes that all stations catch alike, so a few good stations would look like homing. His test is
    # shown, but the verdict comes from the test that allows for each station's share of the catch.
    home, away, by_share = homing.home, homing.away, homing.expected_by_share
    p = exact(by_share / n)
    tests += [
        HomingTest("Station, all alike", home, away, n / homing.stations, homing.excess, exact(1 / homing.stations)),
        HomingTest("Station, by its share", home, away, by_share, home - by_share, p),
    ]
    as_recorded = analysis.estimate(replace(species, homing_corrected=False))
    corrected = analysis.estimate(replace(species, homing_corrected=True))
    sentence = "Fish return to their own net no more than chance allows, so no correction is needed."
    if p < SIGNIFICANCE:
        effect = f": corrected, it is {corrected.estimate:,.0f}" if corrected.estimate else ""
        sentence = (
            f"Fish return to the net that marked them ({homing.home} of {n}, against {by_share:.1f} expected), "
            f"so the uncorrected estimate is too low{effect}."
        )
    correction = HomingCorrection(analysis.method.title, as_recorded, corrected)
    return Check("Homing", sentence, p, HomingFigures(tests, correction))


def _area_tests(analysis: Analysis, species: Species) -> list[HomingTest]:
    areas, moves = area_moves(analysis.season, species)
    if len(areas) < 2 or not moves.any():
        return []
    home, away = moves.trace(), moves.sum() - moves.trace()
    statistic = yates(home, away, 1 / len(areas))
    expected, excess = moves.sum() / len(areas), home - away / (len(areas) - 1)
    name = "Half of the lake" if len(areas) == 2 else "Area of the lake"
    return [HomingTest(name, home, away, expected, excess, p=float(stats.chi2.sf(statistic, 1)), chi_square=statistic)]
