"""What `import netlift` gives: plain sequences in, checked here, and results out."""

from netlift.api.fishery import age_composition, length_at_age, reconstruct_year, standing_crop, survival
from netlift.api.population import estimate, forecast, total
from netlift.errors import NetliftError
from netlift.estimators.age_length import AgeComposition, LengthAtAge
from netlift.estimators.age_survival import Survival
from netlift.estimators.biomass import Amount, StandingCrop
from netlift.estimators.forecasting import Forecast
from netlift.estimators.mortality import ReconstructedYear
from netlift.estimators.result import Estimate

__all__ = [
    "AgeComposition",
    "Amount",
    "Estimate",
    "Forecast",
    "LengthAtAge",
    "NetliftError",
    "ReconstructedYear",
    "StandingCrop",
    "Survival",
    "age_composition",
    "estimate",
    "forecast",
    "length_at_age",
    "reconstruct_year",
    "standing_crop",
    "survival",
    "total",
]
