"""Writes the files of a format version: `python -m tests.formats.make 3`. An existing version is never rewritten."""

import json
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from netlift.records import AgedSample, Harvest, Loss, Mark, Period, Record, ReportedEstimate, Species
from netlift.records.base import field_defaults, json_value
from netlift.records.outline import lake_id
from netlift.store.planning import add_to_plan, correct
from netlift_app.sync.client import sync
from netlift_app.tablet import Tablet
from netlift_server.access.accounts import add_account
from tests.formats import tagged_lake
from tests.support.office import PASSWORD
from tests.support.papers import ISLAND, ISLAND_LESLIE, PLUMMERS, PLUMMERS_CHAPMAN
from tests.support.processes import ServerProcess
from tests.support.records import add_lift, add_survey, day, load, recaptures

ESTIMATES = {
    "Island Lake": ISLAND_LESLIE,
    "Plummers Lake": PLUMMERS_CHAPMAN,
    "Long Lake": 50 * 80 / 11,  # ΣCM / (ΣR + 1), with 100 marks less 20 lost
    "Tagged Lake": tagged_lake.ESTIMATE,
}


def every_field(store):
    """Defaults too, since they are part of the format."""
    records = store.select(Record, "1", [])
    fields = {r.id: {name: json_value(getattr(r, name)) for name in field_defaults(type(r))} for r in records}
    return json.loads(json.dumps(fields))  # an outline's tuples become lists


def add_one_of_everything(store):
    survey = add_survey(store, lake="Lac à l'Île", year=2026, timezone="America/Detroit", area=20, area_unit="ha")
    ours = {"survey": survey.id, "species": "Bluegill"}
    add_to_plan(
        store, [Species(survey=survey.id, code="Bluegill", min_size=3), Mark(survey=survey.id, code="AD", foreign=True)]
    )
    tagged = {"tag": "081", "length": 6.5, "length_unit": "in", "weight": 4, "weight_unit": "oz", "age": 4}
    first = add_lift(
        store, survey, 1, 99, tagged, {"count": 5, "void": True}, lifted_at=datetime(2026, 5, 1, 12, tzinfo=UTC)
    )
    add_lift(store, survey, 3, 38, recaptures(2, mark="AD"), recaptures(10, mark="LP"), compromised=True)
    correct(store, store.plan(survey.id).stations[0], code="Dam")
    store.add_all([Loss(**ours, day=day(2), count=20), AgedSample(**ours, age=3), Harvest(**ours, number=40)])
    store.add_all(
        [
            ReportedEstimate(**ours, number=400),
            Period(survey=lake_id(survey.lake), name="Limit", first_year=2020, last_year=2026),
        ]
    )
    seen = store.heads(first.id)
    for crew in ("North", "South"):
        store.edit(first, seen, crew=crew)
    return first


def make(scratch, out):
    with (
        closing(ServerProcess(scratch / "server")) as server,
        closing(Tablet(scratch / "North boat")) as tablet,
        server.store() as office,
    ):
        add_account(office.database, "Editor", PASSWORD, "editor")
        load(office, ISLAND, "Island Lake")
        load(tablet.store, PLUMMERS, "Plummers Lake")
        lift = add_one_of_everything(tablet.store)
        tagged_lake.record(tablet.store)
        sync(server.pair(tablet))
        tagged_lake.correct(office)
        sync(tablet)
        tablet.store.edit(lift, note="unsent")
        tablet.hand_over(out / "boat.netlift")
        tablet.database.copy_to(out / "tablet.db")
        office.database.copy_to(out / "server.db")
        expected = {"estimates": ESTIMATES, "records": every_field(tablet.store)}
    (out / "expected.json").write_text(json.dumps(expected, sort_keys=True) + "\n")


if __name__ == "__main__":
    folder = Path(__file__).with_name(sys.argv[1])
    folder.mkdir()
    with tempfile.TemporaryDirectory() as temporary:
        make(Path(temporary), folder)
