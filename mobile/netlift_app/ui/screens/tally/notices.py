"""Questions and messages. They take the title's place, so that no button moves and nothing waits for an answer."""

from netlift.forms.describing import describe
from netlift_app.recording import Recorder
from netlift_app.ui.widgets.buttons import TapButton

NOTICE_LASTS = 5  # entries, because the recorder may not be looking when it appears


class Notices:
    def __init__(self, title: TapButton) -> None:
        self._title = title
        self.showing = False
        self._expires_at = NOTICE_LASTS  # a number of entries in the lift

    def show(self, words: str, entries: int) -> None:
        self._title.words, self._title.tone = words, "ask"
        self.showing = True
        self._expires_at = entries + NOTICE_LASTS

    def has_expired(self, entries: int) -> bool:
        return entries >= self._expires_at

    def shorten(self) -> None:
        """Let the next entry clear the notice."""
        self._expires_at -= NOTICE_LASTS

    def clear(self, recorder: Recorder, typed_line: str, *, name_species: bool) -> None:
        """Show what has been typed for the next fish, or else which lift this is."""
        self.showing = False
        numbers = [f"{name} {value:g}" for name, value in recorder.next_fish.items() if name != "size_group" and value]
        if typed_line:
            words, tone = f"Typed: {typed_line} (Enter takes it)", "ask"
        elif numbers:
            words, tone = f"Next: {', '.join(numbers)}", "ask"
        elif name_species:
            words, tone = f"{recorder.species}\n{describe(recorder.lift)}", "title"
        else:
            words, tone = describe(recorder.lift), "title"
        self._title.words, self._title.tone = words, tone
