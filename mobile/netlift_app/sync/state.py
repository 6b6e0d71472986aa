"""The state of sync, in few enough words for the title bar."""

from netlift.forms.describing import time_ago
from netlift_app.tablet import Tablet


def state_in_brief(tablet: Tablet, troubles: int, *, running: bool) -> list[str]:
    """One or two phrases. `troubles` counts the conflicts and the refused changes."""
    if troubles:
        return ["Sync", f"{troubles:,} to check"]
    if running:
        return ["Syncing…"]
    if unsent := tablet.outbox.count():
        return ["Sync", f"{unsent:,} unsent"]
    last_sync = tablet.database.setting("last_sync")
    if not tablet.server_url or not last_sync:
        return ["Sync"]
    return ["All sent", time_ago(last_sync).replace("minutes", "min")]
