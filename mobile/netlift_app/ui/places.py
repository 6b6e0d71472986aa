"""The screen at each of a survey's four places."""

from collections.abc import Callable

from netlift_app.ui.screens.base import AppInterface, Screen
from netlift_app.ui.screens.day import DayScreen
from netlift_app.ui.screens.estimates import EstimatesScreen
from netlift_app.ui.screens.plan import PlanScreen
from netlift_app.ui.screens.records import RecordsScreen
from netlift_app.ui.widgets.bars import ESTIMATES, PLAN, RECORDS, TODAY

# Each is made from the app and the survey's id.
SCREEN_AT: dict[str, Callable[[AppInterface, str], Screen]] = {
    TODAY: DayScreen,
    ESTIMATES: EstimatesScreen,
    RECORDS: RecordsScreen,
    PLAN: PlanScreen,
}
