"""Sorting a catch into length categories, with the fish that were only counted shared out."""

import math
from collections import defaultdict
from dataclasses import dataclass

from netlift.analysis.sizes.standards import UNDER_STOCK, Standard
from netlift.analysis.subsamples.fish import Fish, SpeciesFish, number_of
from netlift.analysis.subsamples.lengths import CatchByLength, catch_by_length


@dataclass(frozen=True)
class SortedCatch:
    by_length: CatchByLength
    fish: dict[str, float]  # in each category, from the shortest
    unplaced: float  # fish with no length that could be in more than one
    # The size of the simple sample that would say as much about the stock-length fish (Kish's effective size).
    effective_stock: float


def category_at(length: float, starts: dict[str, float]) -> str:
    reached = [name for name, start in starts.items() if length >= start]
    return reached[-1] if reached else UNDER_STOCK


def shares_of(fish: Fish, standard: Standard, unit: str) -> dict[str, float]:
    """A measured fish is in one category. One whose tallied class holds an edge is shared evenly along it."""
    assert fish.length is not None
    starts = standard.starts(fish.measured_in or unit, unit)
    if not fish.class_width:
        return {category_at(fish.length, starts): 1.0}
    low, high = fish.length - fish.class_width / 2, fish.length + fish.class_width / 2
    edges = [0, *starts.values(), math.inf]
    shares = {}
    for name, start, end in zip([UNDER_STOCK, *starts], edges, edges[1:], strict=False):
        share = round((min(high, end) - max(low, start)) / fish.class_width, 6)
        if share > 0:
            shares[name] = share
    return shares


def sort_catch(species: SpeciesFish, standard: Standard) -> SortedCatch:
    unit = species.sizing.unit
    starts = standard.starts(unit, unit)
    measured = species.measured
    by_length = catch_by_length(species, [each for each in measured if each.weight or each.age is not None])
    shares_at = _shares_by_length(measured, standard, unit)
    spans = {each.label: each.span for each in species.catch if each.span}

    fish = dict.fromkeys([UNDER_STOCK, *starts], 0.0)
    unplaced = squares = 0.0
    for key, in_class in by_length.classes.items():
        if key.step is None:
            if key.label in spans and spans[key.label][1] <= starts["stock"]:
                fish[UNDER_STOCK] += in_class.fish
            else:
                unplaced += in_class.fish
        for length, number in in_class.lengths.items():
            # A size group that was spread evenly has lengths that no measured fish has.
            shares = shares_at.get(length) or {category_at(length, starts): 1.0}
            for name, share in shares.items():
                fish[name] += number * share
                if name != UNDER_STOCK:
                    squares += in_class.squares * number * share / in_class.fish
    stock = sum(fish[name] for name in starts)
    return SortedCatch(by_length, fish, unplaced, min(stock, stock**2 / squares) if squares else 0)


def _shares_by_length(measured: list[Fish], standard: Standard, unit: str) -> dict[float | None, dict[str, float]]:
    """Fish of one length may differ in their shares, if they were measured in different units or classes."""
    of_length = defaultdict[float | None, list[Fish]](list)
    for fish in measured:
        of_length[fish.length].append(fish)
    shares_at: dict[float | None, dict[str, float]] = {}
    for length, alike in of_length.items():
        shares, total = defaultdict[str, float](float), number_of(alike)
        for fish in alike:
            for name, share in shares_of(fish, standard, unit).items():
                shares[name] += share * fish.number / total
        shares_at[length] = shares
    return shares_at
