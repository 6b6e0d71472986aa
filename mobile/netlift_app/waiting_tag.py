"""A note on disk of a tagged fish that waits for its key, so that a restart does not lose it unnoticed."""

from contextlib import suppress

from netlift.errors import StorageError
from netlift_app.next_fish import TAG
from netlift_app.recording import Recorder

_SETTING = "waiting_tag"


class WaitingTag:
    def __init__(self, recorder: Recorder) -> None:
        self._note = recorder.store.database.setting(_SETTING)
        self._entries_at_start = len(recorder.entries)
        lift_id, tag, words = self._note or ("", "", "")
        is_lost = lift_id == recorder.lift.id and not recorder.has_tag(tag)
        # The fish is not put back in hand, where it would take the next one's length.
        self.warning = f"NOT SAVED when the app stopped: {words}. Enter it again." if is_lost else ""

    def keep_up_with(self, recorder: Recorder) -> None:
        """The warning stands, through further restarts too, until the crew goes on with a fish."""
        fish = recorder.next_fish
        note = [recorder.lift.id, fish.typed[TAG], fish.in_words()] if fish.typed.get(TAG) else None
        if note or len(recorder.entries) != self._entries_at_start:
            self.warning = ""
        if note != self._note and not self.warning:
            with suppress(StorageError):  # a full disk is reported when the fish is saved
                recorder.store.database.set_setting(_SETTING, note)
                self._note = note
