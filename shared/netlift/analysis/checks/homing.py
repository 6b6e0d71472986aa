"""Do marked fish return to the net that caught them? After Cooper (1952, tables VI and VII)."""

from dataclasses import replace
from typing import Any

from scipy import stats

from netlift.analysis.checks.mixing import area_moves
from netlift.analysis.checks.outcome import SIGNIFICANCE, Check
from netlift.analysis.estimates import Analysis
from netlift.analysis.origins import homing_of
from netlift.presentation.table import ESTIMATE_COLUMNS, ONE_PLACE, TEXT, THREE_PLACES, Column, Table, estimate_cells
from netlift.records import Species

_COLUMNS = (
    *(Column("Test", TEXT), Column("Home"), Column("Away"), Column("Expected at home", ONE_PLACE)),
    *(Column("Excess", ONE_PLACE), Column("Chi-square", ONE_PLACE), Column("p", THREE_PLACES)),
)


def yates(home: float, away: float, share: float = 0.5) -> float:
    """Chi-square for `home` against its expected share, with Yates's correction."""
    n = home + away
    return max(abs(home - n * share) - 0.5, 0) ** 2 / (n * share * (1 - share))


def check_homing(analysis: Analysis, species: Species) -> Check:
    rows = _area_rows(analysis, species)
    homing = homing_of(analysis.season, species)
    n = homing.home + homing.away
    if not n or homing.stations < 2:
        tables = (Table("Recaptures at home and away", _COLUMNS, rows),) if rows else ()
        return Check("Homing", "Homing to a net takes a mark for each station, or tags, and recaptures.", None, tables)

    def exact(share: float) -> float:
        return float(stats.binom.sf(homing.home - 1, n, share))

    # Cooper's expectation takes all stations to catch alike. A few good stations would pass for homing, so
    # the verdict rests on each station's own share.
    by_share, seen = homing.expected_by_share, (homing.home, homing.away)
    p = exact(by_share / n)
    rows += [
        ("Station, all alike", *seen, n / homing.stations, homing.excess, None, exact(1 / homing.stations)),
        ("Station, by its share", *seen, by_share, homing.home - by_share, None, p),
    ]
    plain, corrected = (analysis.estimate(replace(species, homing_corrected=flag)) for flag in (False, True))
    estimates = [
        ("As recorded", *estimate_cells(plain)),
        ("Corrected for homing", *estimate_cells(corrected)),
    ]
    sentence = "Fish return to their own net no more than chance allows, so no correction is needed."
    if p < SIGNIFICANCE:
        effect = f": corrected, it is {corrected.estimate:,.0f}" if corrected.estimate else ""
        sentence = (
            f"Fish return to the net that marked them ({homing.home} of {n}, against {by_share:.1f} expected), "
            f"so the uncorrected estimate is too low{effect}."
        )
    both = Table(f"{analysis.method.title} estimate", (Column("", TEXT), *ESTIMATE_COLUMNS), estimates)
    return Check("Homing", sentence, p, (Table("Recaptures at home and away", _COLUMNS, rows), both))


def _area_rows(analysis: Analysis, species: Species) -> list[tuple[Any, ...]]:
    areas, moves = area_moves(analysis.season, species)
    if len(areas) < 2 or not moves.any():
        return []
    home, away = moves.trace(), moves.sum() - moves.trace()
    statistic = yates(home, away, 1 / len(areas))
    expected, excess = moves.sum() / len(areas), home - away / (len(areas) - 1)
    name = "Half of the lake" if len(areas) == 2 else "Area of the lake"
    return [(name, home, away, expected, excess, statistic, float(stats.chi2.sf(statistic, 1)))]
