"""Charts of the fishery: the catch curve, and a lake's numbers and growth over the years."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from netlift.analysis.fishery.lake import LakeYear, SpeciesHistory
from netlift.estimators.age_survival import Survival
from netlift.presentation.charts import BLUE, ORANGE, Drawing, show_message

_MARKERS = "osD^v<>P"  # the growth chart shows the latest years, one for each of these


def catch_curve(numbers: dict[int, float], result: Survival) -> Drawing:
    """The line has the slope of the given survival, and passes through the mean of the ages used."""

    def draw(axes: Axes) -> None:
        ages = np.array([age for age in sorted(numbers) if numbers[age] > 0])
        if not len(ages):
            show_message(axes, "No aged fish")
            return
        logs = np.log([numbers[age] for age in ages])
        used = ages >= (result.from_age or 0)
        axes.plot(ages[used], logs[used], "o", color=BLUE, label="Ages used")
        if not used.all():
            axes.plot(ages[~used], logs[~used], "o", color=BLUE, markerfacecolor="white", label="Not fully caught")
        if result.z is not None:
            x, y = ages[used], logs[used]
            axes.plot(x, y.mean() - result.z * (x - x.mean()), color=ORANGE, label=f"Z = {result.z:.2f}")
        axes.set(xlabel="Age", ylabel="ln (number of fish)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))

    return draw


def years_chart(history: SpeciesHistory) -> Drawing:
    def draw(axes: Axes) -> None:
        years = [
            (each.year, each)
            for each in history.years
            if each.year and (each.figures.population or each.figures.harvest)
        ]
        if not years:
            show_message(axes, "No estimate or harvest with a year")
            return
        own = [(year, each) for year, each in years if not each.figures.reported]
        reported = [(year, each) for year, each in years if each.figures.reported]
        _draw_estimates(axes, own, "Estimate", BLUE)
        _draw_estimates(axes, reported, "Estimate from a report", "white")
        harvests = [(year, each.harvest) for year, each in years if each.harvest is not None]
        if harvests:
            x, fish = zip(*harvests, strict=True)
            axes.bar(x, fish, 0.6, color="#f0c9a0", label="Angler harvest")
        axes.set(ylabel="Fish", ylim=(0, axes.get_ylim()[1] * 1.08), xlim=(years[0][0] - 1, years[-1][0] + 1))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))

    return draw


def _draw_estimates(axes: Axes, years: list[tuple[int, LakeYear]], label: str, fill: str) -> None:
    points = [(year, each.figures.population) for year, each in years if each.figures.population]
    if not points:
        return
    x, fish = [year for year, _ in points], [amount.value for _, amount in points]
    axes.plot(x, fish, "o", color=BLUE, markerfacecolor=fill, label=label, zorder=3)
    for year, amount in points:
        axes.vlines(year, amount.lower or amount.value, amount.upper or amount.value, color=BLUE, linewidth=1)


def growth_chart(history: SpeciesHistory) -> Drawing:
    def draw(axes: Axes) -> None:
        for index, (year, lengths) in enumerate(history.growth()[-len(_MARKERS) :]):
            axes.plot(list(lengths), list(lengths.values()), marker=_MARKERS[index], label=str(year.year or ""))
        axes.set(xlabel="Age", ylabel=f"Mean length ({history.length_unit})", ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))

    return draw
