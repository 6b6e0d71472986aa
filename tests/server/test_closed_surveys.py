"""A closed survey gives no advice to go on netting, in any output."""

import io
import re
import zipfile

import openpyxl
import pytest
from pypdf import PdfReader

from netlift.estimators.daily_estimates import Doubt, once_closed, status_and_notes
from netlift.presentation.goals import goals_of
from netlift.records import Survey
from netlift_app.current_estimates import species_estimates
from tests.support.records import add_lift, add_survey, analyse, recaptures

STILL_NETTING = re.compile(
    r"keep (?:netting|marking)|so far|as boats sync|\byet\b|more (?:netting )?days?|before you stop", re.IGNORECASE
)


def add_thin_survey(store):
    """Bluegill have a size group with too few recaptures, perch have too few in all, and pike have none."""
    survey = add_survey(store, lake="Long Lake")
    small, large, perch = {"size_group": "small"}, {"size_group": "large"}, {"species": "Perch"}
    for number, (new, again) in enumerate([(60, 0), (55, 6), (52, 9), (40, 11)], 1):
        catches = [small | {"count": new}, large | {"count": 9}, perch | {"count": new}, {"species": "Pike"}]
        if again:
            catches += [recaptures(again, **small), recaptures(1, **large), recaptures(1, **perch)]
        add_lift(store, survey, number, *catches)
    return survey


def outputs(office, survey):
    url = f"/surveys/{survey.id}"

    def download(form):
        return io.BytesIO(office.open(f"{url}/download", format=form).response.data)

    texts = {name: office.open(f"{url}/species", name=name).text for name in ("Bluegill", "Perch", "Pike")}
    texts["overview"] = office.open(url).text
    texts["json"] = download("json").read().decode()
    texts["zip"] = zipfile.ZipFile(download("zip")).read("estimates.csv").decode()
    texts["workbook"] = str(list(openpyxl.load_workbook(download("xlsx"))["Notes"].values))
    texts["sync"] = str(office.sync(office.token()).json["estimates"])
    return texts


def test_closing_ends_the_advice_to_go_on_and_keeps_the_reasons(office):
    survey = add_thin_survey(office.store)
    while_open, open_estimates = outputs(office, survey), dict(analyse(office.store).estimates())
    assert [name for name, text in while_open.items() if not STILL_NETTING.search(text)] == []

    office.store.edit(office.store.get(Survey, survey.id), closed=True)
    closed = outputs(office, survey)
    report = PdfReader(io.BytesIO(office.open(f"/surveys/{survey.id}/download", format="pdf").response.data))
    closed["pdf"] = " ".join(" ".join(page.extract_text() for page in report.pages).split())
    assert {name: found for name, text in closed.items() if (found := STILL_NETTING.findall(text))} == {}
    for name in ("overview", "json", "workbook", "pdf"):
        assert "No fish was recaptured." in closed[name]
        assert "Too few recaptures count towards this estimate" in closed[name]
    for species, result in analyse(office.store).estimates():
        before = open_estimates[species]
        assert (result.estimate, result.status, len(result.notes)) == (
            before.estimate,
            before.status,
            len(before.notes),
        )


def test_the_tablet_gives_no_forecast_for_a_closed_survey(tablet):
    survey = add_thin_survey(tablet.store)
    tablet.store.edit(tablet.store.get(Survey, survey.id), closed=True)
    verdicts = [goal.verdict for goal in goals_of(tablet.analysis(survey.id))]
    assert verdicts[1:] == ["Weak. Short of the target", "No estimate"]
    shown = species_estimates(tablet, survey.id, "Perch")
    assert shown.forecast.startswith("The survey closed short of its target of ±25%: the interval is ±")
    assert not STILL_NETTING.findall(str(shown))


@pytest.mark.parametrize("doubt", Doubt)
def test_every_doubt_has_words_for_a_closed_survey(doubt):
    _, notes = status_and_notes(int(doubt))
    assert not STILL_NETTING.findall(" ".join(map(once_closed, notes)))
