"""Mean weight, where fish may have been weighed by quota: each length class counts by its share of the catch."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

from netlift.analysis.size_groups import Size
from netlift.analysis.subsamples.fish import Fish, LengthClass, Source, SpeciesFish, mostly_unsized, number_of
from netlift.analysis.subsamples.lengths import CatchByLength, ClassCatch, catch_by_length
from netlift.estimators.age_length import mean_and_error
from netlift.estimators.biomass import fit_length_weight

# Judgements, as shares of a weight, for where the fish themselves cannot show the error.
SPREAD_IN_A_CLASS = 0.25
ERROR_OF_THE_CUBE = 0.25
MOST_LEFT_OUT = 0.05  # of the fish; with more that can be given no weight, there is no mean


@dataclass(frozen=True)
class MeanWeight:
    mean: float | None
    error: float
    basis: str  # where it came from, in words
    doubtful: bool = False  # whether the weighed or measured fish may be unlike the rest, or wrongly entered
    warning: str = ""  # about odd fish that it rests on; `basis` says it too


class Weights:
    def __init__(self, species: SpeciesFish) -> None:
        self._species = species
        weighed = species.subsample(lambda fish: fish.weight is not None)
        self._by_length = [(f.length, f.weight, f.number) for f in weighed if f.length and f.weight]
        self._odd_in_the_fit = [fish for fish in weighed if fish.doubt and fish.length]
        self._fit = fit_length_weight(self._by_length)
        # An aged sample may be of another season of the year, so it only helps with the fit.
        self._weighed = [fish for fish in weighed if fish.source is not Source.AGED_SAMPLE]
        self._catch = catch_by_length(species, self._weighed) if weighed else CatchByLength({}, (), ())

    def mean(self, wanted: Callable[[Size], bool]) -> MeanWeight:
        """Of the fish of some sizes."""
        weighed = [fish for fish in self._weighed if wanted(fish.size)]
        classes = {key: catch for key, catch in self._catch.classes.items() if wanted(key.size)}
        if weighed and (mostly_unsized(weighed) or not classes):
            return _warning_of([fish for fish in weighed if fish.doubt], _plain_mean(weighed))
        in_class = defaultdict[LengthClass, list[Fish]](list)
        for fish in weighed:
            in_class[self._species.class_of(fish)].append(fish)

        means, variance = {}, 0.0  # the variance is of the weight of the whole catch
        for key in classes:
            if key in in_class:
                means[key], error = mean_and_error(_weights(in_class[key]))
                variance += (classes[key].fish * (error or _judged_error(means[key], in_class[key]))) ** 2
        unweighed = {key: catch for key, catch in classes.items() if key not in means and catch.lengths}
        if unweighed and self._by_length:
            means |= {key: self._predicted(list(catch.lengths.items()))[0] for key, catch in unweighed.items()}
            lengths = [pair for catch in unweighed.values() for pair in catch.lengths.items()]
            variance += (_fish_in(unweighed) * self._predicted(lengths)[1]) ** 2
        else:
            unweighed = {}
        if not means:
            return MeanWeight(None, 0, "No fish of these sizes weighed, and no length-weight fit")

        left_out = {key: catch for key, catch in classes.items() if key not in means}
        lacking = f"{_fish_in(left_out):,.0f} fish ({', '.join(map(self._species.name_of, left_out))})"
        if _fish_in(left_out) > MOST_LEFT_OUT * _fish_in(classes):
            return MeanWeight(None, 0, f"No weights for {lacking}. Weigh and measure some of that size")
        fish_in_all = _fish_in(classes) - _fish_in(left_out)
        mean = math.fsum(classes[key].fish * means[key] for key in means) / fish_in_all
        variance += sum(classes[key].squares * (means[key] - mean) ** 2 for key in means)

        basis = []
        if used := sum(number_of(in_class[key]) for key in classes if key in in_class):
            basis.append(f"{used:,} weighed fish, by length class")
        if unweighed:
            basis.append(f"{self._prediction_in_words()} for {_fish_in(unweighed):,.0f} fish of unweighed classes")
        if left_out:
            basis.append(f"No weights, so left out: {lacking}")
        basis += [caution.removesuffix(".") for caution in self._catch.cautions]
        error = math.sqrt(variance) / fish_in_all
        result = MeanWeight(mean, error, ". ".join(basis), doubtful=bool(self._catch.cautions))
        return _warning_of(self._odd_fish_used(wanted, uses_the_fit=bool(unweighed)), result)

    def _odd_fish_used(self, wanted: Callable[[Size], bool], *, uses_the_fit: bool) -> list[Fish]:
        """A fish with an odd length counts even if it was not weighed, because it is given a weight for that length."""
        odd = [fish for fish in self._species.catch if fish.doubt and fish.weight is None and wanted(fish.size)]
        odd += [fish for fish in self._weighed if fish.doubt and wanted(fish.size)]
        if uses_the_fit:
            listed = set(odd)
            odd += [fish for fish in self._odd_in_the_fit if fish not in listed]
        return odd

    def _predicted(self, lengths: list[tuple[float, float]]) -> tuple[float, float]:
        """The mean weight of fish of these (length, number), and its error."""
        if self._fit:
            return self._fit.mean_weight(lengths)
        condition, _ = mean_and_error((weight / length**3, number) for length, weight, number in self._by_length)
        mean = condition * sum(length**3 * fish for length, fish in lengths) / sum(fish for _, fish in lengths)
        return mean, mean * ERROR_OF_THE_CUBE

    def _prediction_in_words(self) -> str:
        if self._fit:
            return f"Length-weight fit to {self._fit.fish:,} fish (b = {self._fit.b:.2f})"
        return "The cube of length (the weights give no length-weight fit)"


def _warning_of(odd: list[Fish], mean: MeanWeight) -> MeanWeight:
    """Odd fish count as they were recorded, since only a person can tell which of their measures is wrong."""
    if not odd:
        return mean
    heaviest = max(odd, key=lambda fish: fish.weight or 0)  # named because it can move the mean most
    warning = f"Rests on {number_of(odd):,} fish whose size is hard to believe: {heaviest.doubt}"
    if len(odd) > 1:
        warning += ", for one"
    return replace(mean, basis=f"{mean.basis}. {warning}", doubtful=True, warning=warning)


def _fish_in(classes: dict[LengthClass, ClassCatch]) -> float:
    return sum(catch.fish for catch in classes.values())


def _weights(fish: list[Fish]) -> list[tuple[float, int]]:
    return [(each.weight, each.number) for each in fish if each.weight]


def _judged_error(mean: float, weighed: list[Fish]) -> float:
    """For a class whose weights show no spread: one fish, or a batch entered with its mean."""
    return mean * SPREAD_IN_A_CLASS / math.sqrt(number_of(weighed))


def _plain_mean(weighed: list[Fish]) -> MeanWeight:
    mean, error = mean_and_error(_weights(weighed))
    basis = f"{number_of(weighed):,} weighed fish, taken as a fair sample for want of lengths"
    if not error:
        basis += "; the limits leave out the error in mean weight"
    return MeanWeight(mean, error or 0, basis)
