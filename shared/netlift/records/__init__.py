"""The records of a survey, and their validation."""

from netlift.records.base import CodedRecord, Record
from netlift.records.fishery import AgedSample, Harvest, Period, ReportedEstimate
from netlift.records.net_set import NetSet
from netlift.records.netting import Catch, Import, Lift, Loss, SheetWarning
from netlift.records.outline import Outline
from netlift.records.plan import Gear, Mark, Species, Station, Survey
from netlift.records.remarks import Remarks
from netlift.records.season import Plan, RecordedLift, Season

KINDS: dict[str, type[Record]] = {
    kind.kind: kind
    for kind in (
        Survey,
        Station,
        Species,
        Mark,
        Gear,
        Lift,
        Catch,
        Loss,
        NetSet,
        Import,
        SheetWarning,
        AgedSample,
        Harvest,
        ReportedEstimate,
        Period,
        Outline,
        Remarks,
    )
}

__all__ = [
    "KINDS",
    "AgedSample",
    "Catch",
    "CodedRecord",
    "Gear",
    "Harvest",
    "Import",
    "Lift",
    "Loss",
    "Mark",
    "NetSet",
    "Outline",
    "Period",
    "Plan",
    "Record",
    "RecordedLift",
    "Remarks",
    "ReportedEstimate",
    "Season",
    "SheetWarning",
    "Species",
    "Station",
    "Survey",
]
