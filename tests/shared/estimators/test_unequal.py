"""The hares are Cormack's (1989) daily totals. Other expected values come from SciPy's optimiser, or a known truth."""

import numpy as np
import pytest
from scipy import optimize, special

import netlift

NEW, RECAPTURES, REPEATS = np.array([[16, 24, 9, 9, 6, 4], [0, 4, 11, 17, 17, 28], [0, 0, 2, 6, 8, 18]])
HARE = "day,unmarked,recaptures,repeat_recaptures\n" + "".join(
    f"{day},{u},{r},{n2}\n" for day, (u, r, n2) in enumerate(zip(NEW, RECAPTURES, REPEATS, strict=True), 1)
)


def profile(n):
    """The hares' log-likelihood, written day by day."""

    def minus_log_likelihood(tau):
        total = special.gammaln(n + 1) - special.gammaln(n - NEW.sum() + 1)
        m0, m1, m2, captures = n, 0, 0, 0
        for n0, n1, n2 in zip(NEW, RECAPTURES - REPEATS, REPEATS, strict=True):
            c, j = n0 + n1 + n2, (captures - m1) / m2 if m2 else 2
            w1, w2 = np.exp(tau), np.exp(tau * j)
            theta = c / ((m0 - n0) + (m1 - n1) * w1 + (m2 - n2) * w2)
            total += c * np.log(theta) + tau * (n1 + j * n2)
            total -= m0 * np.log1p(theta) + m1 * np.log1p(theta * w1) + m2 * np.log1p(theta * w2)
            m0, m1, m2, captures = m0 - n0, m1 + n0 - n1, m2 + n1, captures + c
        return -total

    return -optimize.minimize_scalar(minus_log_likelihood, bounds=(0, np.log(3)), options={"xatol": 1e-9}).fun


def test_the_hares():
    best = optimize.minimize_scalar(lambda n: -profile(n), bounds=(69, 200), options={"xatol": 1e-6})
    limits = [optimize.brentq(lambda n: 2 * (-best.fun - profile(n)) - 3.841459, best.x, far) for far in (68, 400)]
    result = netlift.estimate(NEW + RECAPTURES, RECAPTURES, repeat_recaptures=REPEATS, method="unequal")
    assert [result.estimate, result.lower, result.upper] == pytest.approx([best.x, *limits], rel=5e-4)


def test_the_hares_from_a_sheet_with_the_check_and_its_warning(netlift):
    plain = netlift.only(HARE, "--checks")
    (check,) = (each for each in plain["checks"] if each["name"] == "Unequal catchability")
    assert -special.ndtri(check["p"]) == pytest.approx(2.198, abs=0.001)
    assert (check["outcome"], plain["warnings"]) == ("fired", [check["sentence"]])
    mended = netlift.only(HARE, "--method", "unequal")
    assert (round(mended["lower"], 1), round(mended["upper"], 1), mended["warnings"]) == (71.1, 125.2, [])


def sheet_with_deaths(rng, fish, dying, let_go):
    """Simulated fish of unequal catchability. Some die in the net, and some unmarked ones go back as they were."""
    ease, days_caught, alive = rng.lognormal(0, 0.5, fish), np.zeros(fish, int), np.ones(fish, bool)
    rows = ["day,unmarked,recaptures,repeat_recaptures,marked,dead_unmarked,dead_marked"]
    for day in range(1, 11):
        odds = 0.12 * ease
        caught = alive & (rng.random(fish) < odds / (1 + odds))
        new, dead = caught & (days_caught == 0), caught & (rng.random(fish) < dying)
        marked = new & ~dead & (rng.random(fish) >= let_go)
        old = caught & ~new
        counts = (new, old, old & (days_caught > 1), marked, new & dead, old & dead)
        rows.append(",".join([str(day), *(str(each.sum()) for each in counts)]))
        days_caught += marked | old
        alive &= ~dead
    return "\n".join(rows)


@pytest.mark.parametrize(("dying", "let_go"), [(0.15, 0), (0, 0.25), (0.1, 0.1)])
def test_deaths_and_fish_let_go_leave_it_near_the_truth(netlift, dying, let_go):
    sheet = sheet_with_deaths(np.random.default_rng(1), 200_000, dying, let_go)
    assert netlift.only(sheet, "--method", "unequal")["estimate"] == pytest.approx(200_000, rel=0.05)
    assert netlift.only(sheet, "--method", "likelihood")["estimate"] != pytest.approx(200_000, rel=0.05)


def test_what_it_needs_is_named(netlift):
    clips = netlift.only("day,caught,recaptures\n1,50,0\n2,50,10\n", "--method", "unequal")
    assert (clips["status"], "tags or a second clip" in clips["notes"][0]) == ("none", True)
    assert "row 3" in netlift.refusal("day,caught,recaptures,repeat_recaptures\n1,50,0,0\n2,50,10,11\n")


@pytest.mark.parametrize(
    ("repeats", "message"), [(None, "needs repeat_recaptures"), ([0, 11], "Row 2"), ([0, 1], "Row 2.*earlier days")]
)
def test_impossible_repeats_are_refused(repeats, message):
    with pytest.raises(netlift.NetliftError, match=message):
        netlift.estimate([50, 50], [0, 10], repeat_recaptures=repeats, method="unequal")
