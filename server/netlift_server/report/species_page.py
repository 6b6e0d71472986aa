"""One species' page: a few paragraphs, and as many of its tables and figures as fit. The appendix has the rest."""

from collections.abc import Callable, Sequence

from netlift.analysis.fishery.ages import reported_survival
from netlift.analysis.sexes import estimates_by_sex
from netlift.presentation.chart import Chart
from netlift.presentation.table import Table, interval_in_words, status_word, unequal_in_words
from netlift.records.netting import SEX_LABELS
from netlift.records.units import effort_name
from netlift.wording import counted
from netlift_server.report import page_fill
from netlift_server.report.blocks import Block, Heading, Paragraph
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.findings import estimate_sentence
from netlift_server.report.numbering import Numbering, in_pairs
from netlift_server.report.prose import for_readers, length_in_words, listed, sentences, with_reference
from netlift_server.report.species_accounts import SpeciesAccount
from netlift_server.report.species_exhibits import Exhibit, charts_of, tables_of

_FIGURE_INCHES = 2.1
_ORDER_OF_MENTION = ("catch", "estimate", "sexes", "years", "lengths", "ages", "growth", "survival")

See = Callable[..., str]  # from topics to such words as " (Figure 2, Table 3)", which are blank if it has none


def species_page(account: SpeciesAccount, years: EarlierYears, numbering: Numbering) -> list[Block]:
    charts, tables = charts_of(account, years), tables_of(account, years)
    chosen = [*charts[:2], *tables[:1]]
    additions = [[table] for table in tables[1:]] + [charts[2:4]]  # charts stand in pairs
    for more in additions:
        if page_fill.pages_filled(_page(account, years, [*chosen, *more], Numbering())) <= page_fill.FULL:
            chosen += more
    return _page(account, years, chosen, numbering)


def _page(
    account: SpeciesAccount, years: EarlierYears, exhibits: Sequence[Exhibit], numbering: Numbering
) -> list[Block]:
    exhibits = sorted(exhibits, key=lambda each: _ORDER_OF_MENTION.index(each.topic))
    figures = [(topic, numbering.figure(c, caption)) for topic, c, caption in exhibits if isinstance(c, Chart)]
    tables = [(topic, numbering.table(t, caption)) for topic, t, caption in exhibits if isinstance(t, Table)]

    def see(*topics: str) -> str:
        labels = [each.label for topic, each in figures if topic in topics]
        labels += [each.label for topic, each in tables if topic in topics]
        return f" ({', '.join(labels)})" if labels else ""

    numbers = sentences(_catch(account, see), _estimate(account, see), _earlier(account, years, see))
    return [
        Heading(account.name, scientific_name=account.species.scientific_name),
        *([Paragraph(numbers)] if numbers else []),
        *(Paragraph(f"Warning: {warning}", "warning") for warning in account.result.warnings),
        *(Paragraph(words) for words in (_sizes(account, see), _ages(account, see)) if words),
        *in_pairs([figure for _, figure in figures], _FIGURE_INCHES),
        *(table for _, table in tables),
    ]


def _catch(account: SpeciesAccount, see: See) -> str:
    totals, tabled = account.totals, see("catch")
    if not totals.caught:
        return f"None were caught{tabled}." if account.rates else ""
    words = f"The catch was {totals.caught:,}"
    if account.marked or totals.recaptured:
        words += f", with {account.marked:,} marked and {counted(totals.recaptured, 'recapture')}"
    rates = [
        f"{rate.per_effort:,.2f} per {effort_name(rate.effort_unit)}" + (f" by {rate.gear}" if rate.gear else "")
        for rate in account.rates
    ]
    return sentences(f"{words}.", f"That was {listed(rates, most=4)}{tabled}." if rates else "")


def _estimate(account: SpeciesAccount, see: See) -> str:
    if account.year.population is None:
        if account.species.count_only:
            return "No estimate of their number was planned."
        why = account.notes if account.totals.caught else []
        return sentences(f"There is no estimate of their number{see('sexes')}.", *why)
    words = with_reference(estimate_sentence(account), see("estimate", "sexes"))
    if account.year.reported:
        return words
    unequal = unequal_in_words(account.analysis.unequal_beside(account.species))
    return sentences(words, *account.notes, unequal, "" if see("sexes") else _by_sex(account))


def _by_sex(account: SpeciesAccount) -> str:
    by_sex, said = estimates_by_sex(account.analysis, account.species), []
    for each in by_sex.estimates if by_sex else []:
        if each.result.estimate is not None:
            doubt = {"weak": "; weak", "warning": "; has a warning"}.get(status_word(each.result), "")
            limits = interval_in_words(each.result, survey_closed=True)
            said.append(f"{each.result.estimate:,.0f} {SEX_LABELS[each.sex].lower()}s ({limits}{doubt})")
    return f"Estimated apart, there were {listed(said)}." if said else ""


def _earlier(account: SpeciesAccount, years: EarlierYears, see: See) -> str:
    if not (earlier := years.of_species(account)):
        return ""
    words = years.comparison(account).words or f"They are on record in {counted(len(earlier), 'earlier survey')}."
    return with_reference(words, see("years"))


def _sizes(account: SpeciesAccount, see: See) -> str:
    description, psd = account.description, account.psd
    mean, ends, unit = description.mean_length, description.length_range, description.length_unit or ""
    if not description.has_lengths:
        return f"Lengths are known only roughly{see('lengths')}." if see("lengths") else ""
    facts = []
    if mean is not None:
        facts.append(f"averaged {length_in_words(mean, unit)}")
    if ends:
        facts.append(f"ran from {length_in_words(ends[0], unit).split()[0]} to {length_in_words(ends[1], unit)}")
    measured = f", from {description.measured:,} fish measured" if description.measured else ", going by size groups"
    weight = description.relative_weight
    return sentences(
        f"{description.length_name.capitalize()} {listed(facts)}{measured}{see('lengths')}.",
        f"PSD was {psd.value:.0f} (95% limits {psd.lower:.0f} to {psd.upper:.0f})." if psd else "",
        f"Mean relative weight was {weight:.0f}, where 100 is the standard." if weight else "",
        *map(for_readers, description.size_warnings),
    )


def _ages(account: SpeciesAccount, see: See) -> str:
    ages, description = account.year.ages, account.description
    if ages is None:
        return ""
    youngest, oldest = min(ages.aged), max(ages.aged)
    span = f"age {oldest}" if youngest == oldest else f"ages {youngest} to {oldest}"
    said = [f"The {counted(account.aged, 'fish', 'fish')} aged were of {span}{see('ages', 'growth')}."]
    survival = reported_survival(ages, account.species)
    if survival.survival is None:
        said.append(f"They give no figure for survival{see('survival')}.")
    else:
        error = "" if survival.standard_error is None else f", with a standard error of {survival.standard_error:.0%}"
        weak = ", but that figure is weak" if survival.status == "weak" else ""
        rate = f"{survival.survival:.0%} a year{error}{weak}"
        said.append(f"Survival from age {survival.from_age} was {rate}{see('survival')}.")
    if (growth := description.growth) and growth.curve:
        levels_off = f"levels off at {length_in_words(growth.curve.linf, growth.unit)}"
        said.append(f"The growth curve {'is a weak fit' if growth.status == 'weak' else levels_off}.")
    classes = description.year_classes.classes if description.year_classes else []
    for strength in ("strong", "weak"):
        if named := [str(each.year or f"age {each.age}") for each in reversed(classes) if each.strength == strength]:
            said.append(f"The year {'class' if len(named) == 1 else 'classes'} of {listed(named)} seemed {strength}.")
    return sentences(*said)
