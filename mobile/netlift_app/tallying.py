"""The tally screen without its drawing: which panel is open, what each key does, and what the crew is told."""

from collections.abc import Callable
from copy import deepcopy
from enum import Enum, auto
from typing import NamedTuple

from netlift.errors import StorageError
from netlift.forms.describing import describe_catch
from netlift.forms.treatments import Treatment, with_second_clip
from netlift.records import Catch
from netlift.records.plan import BY_CLASS
from netlift_app import signals
from netlift_app.next_fish import COUNT, LENGTH, MATURITY, RECAPTURE, SECOND_CLIP, SEX, TAG, WEIGHT, FishKind, NextFish
from netlift_app.questions import SameFishQuestions, about_entry, about_missing_digit, about_protocol
from netlift_app.recording import Recorder
from netlift_app.tally_words import known_tag_words, repeated_tag_words

NOTICE_LASTS = 5  # entries, because the recorder may not be looking when it appears


class Panel(Enum):
    COUNTING = auto()
    CLASSES = auto()
    KEYPAD = auto()
    MARKS = auto()
    TREATMENTS = auto()


class Keypad(Enum):
    """Why the keypad is open for a species whose protocol has another panel."""

    CLOSED = auto()
    FOR_ONE_ENTRY = auto()
    UNTIL_CLOSED = auto()


class Snapshot(NamedTuple):
    """The tally's unsaved state, kept so that it can be put back if a save proves to be a mistake."""

    fish: NextFish
    keypad: Keypad
    asking: Panel | None
    saved_id: str


class Tally:
    def __init__(self, recorder: Recorder, give_signal: Callable[[signals.Signal], None]) -> None:
        self.recorder = recorder
        self.notice = ""
        self.shows_every_field = False
        self.same_fish = SameFishQuestions()
        self._give_signal = give_signal
        self._keypad = Keypad.CLOSED
        self._asking: Panel | None = None  # MARKS or TREATMENTS, while one waits for an answer
        self._notice_ends_at = 0  # a number of entries in the lift
        self._saved_id = ""
        self._questioned: Catch | None = None  # the entry that the notice asks about
        self._said_of_last_fish = ""  # the part of the notice that would mislead with another fish in hand

    def reopen(self, recorder: Recorder) -> None:
        """Go on with records read afresh. What was said of the fish in hand is kept."""
        recorder.carry_over(self.recorder.next_fish)
        self.recorder = recorder
        if self._questioned and self._questioned not in recorder.entries:  # it has been corrected or voided
            self.notify("")

    @property
    def usual_panel(self) -> Panel:
        species = self.recorder.protocol
        if species.asks_weight or species.asks_tag or species.asks_maturity:
            return Panel.KEYPAD
        if species.measuring == BY_CLASS:
            return Panel.CLASSES
        return Panel.KEYPAD if species.measuring or species.asks_sex else Panel.COUNTING

    @property
    def work_panel(self) -> Panel:
        """The one that is open, or that comes back once a question is answered."""
        return self.usual_panel if self._keypad == Keypad.CLOSED else Panel.KEYPAD

    @property
    def panel(self) -> Panel:
        return self._asking or self.work_panel

    @property
    def prompt(self) -> str:
        """Shown in place of the title: a question or notice, and anything unsaved that the open panel does not show."""
        fish, species = self.recorder.next_fish, self.recorder.species
        if self.panel == Panel.TREATMENTS:
            return f"What is done with each new {species} in this lift?"
        if self.panel == Panel.MARKS:
            return f"Which mark? {species}, {fish.in_words()}"
        notice = self._notice_for_next_fish if fish.in_words() else self.notice
        is_hidden = fish.other_mark or (self.panel != Panel.KEYPAD and fish.typed.keys() - {SEX})
        if is_hidden or (self.panel == Panel.COUNTING and fish.in_words()):
            return f"Next: {fish.in_words()}. {notice}".strip()
        return notice

    @property
    def _notice_for_next_fish(self) -> str:
        return " ".join(self.notice.replace(self._said_of_last_fish, "").split())

    @property
    def fields(self) -> list[str]:
        """Those above the keypad. A sex that the protocol asks for is on the keys that save the fish."""
        species, fish = self.recorder.protocol, self.recorder.next_fish
        asked = {LENGTH: True, WEIGHT: species.asks_weight, TAG: species.asks_tag, MATURITY: species.asks_maturity}
        if not species.asks_sex:
            asked[SEX] = False
        names = [name for name in asked if asked[name] or self.shows_every_field or name in fish.typed]
        return [*names, COUNT] if COUNT in fish.typed or fish.typing == COUNT else names

    @property
    def only_counting(self) -> bool:
        """Whether the lift has all the lengths that it needs of this species' new fish."""
        return self.recorder.has_measured_enough(self.recorder.protocol)

    @property
    def just_saved(self) -> Catch | None:
        """The entry whose fish may still be in hand. Another boat's entries can arrive after it."""
        return next((each for each in reversed(self.recorder.entries) if each.id == self._saved_id), None)

    @property
    def sampled(self) -> Catch | None:
        """That entry, if the crew is being asked for a sample from it."""
        catch = self.just_saved
        return catch if catch and catch.envelope else None

    @property
    def last_entry(self) -> Catch | None:
        if catch := self.just_saved:
            return catch
        return self.recorder.entries[-1] if self.recorder.entries else None

    def notify(self, words: str, lasts: int = NOTICE_LASTS) -> None:
        self.notice, self._notice_ends_at = words, len(self.recorder.entries) + lasts
        self._questioned = None

    def warn(self, words: str) -> None:
        """A notice with the signal for a question, so that the recorder looks up."""
        self.notify(words)
        self._give_signal(signals.QUESTION)

    def choose_species(self, species: str) -> None:
        before, batch = self.recorder.species, self.recorder.next_fish.number(COUNT)
        was_recapture = self.recorder.next_fish.recapture
        self.recorder.choose(species=species)
        if species == before:
            return
        fish = self.recorder.next_fish
        if fish.saved_by_tag and fish.saved_by_tag.species != species:
            fish.saved_by_tag = None
        self.shows_every_field = False
        if self._keypad == Keypad.FOR_ONE_ENTRY or self.usual_panel != Panel.COUNTING:
            self._keypad = Keypad.CLOSED
        if self._asking != Panel.MARKS:
            self._asking = None
            fish.forget_marks()
            if was_recapture:
                self.notify(f"Recapture is off. Tap it again if this {species} has a mark.", lasts=1)
        if batch:
            self.notify(f"The batch of {batch:g} was not saved. Type it again if it was {species}.", lasts=1)

    def ask_for_treatment(self) -> None:
        self._asking = Panel.TREATMENTS

    def choose_treatment(self, treatment: Treatment) -> None:
        self.recorder.choose(treatment=treatment)
        self._asking = None

    def open_keypad(self) -> None:
        self._asking = None
        self._keypad = Keypad.UNTIL_CLOSED if self.usual_panel == Panel.COUNTING else Keypad.FOR_ONE_ENTRY

    def close_keypad(self) -> None:
        self._clear_fish()
        self._keypad, self.shows_every_field = Keypad.CLOSED, False

    def toggle_batch(self) -> None:
        """A batch lasts for one entry, so that the next length cannot become a count."""
        fish = self.recorder.next_fish
        if self.panel != Panel.KEYPAD:
            self._asking, self._keypad = None, Keypad.FOR_ONE_ENTRY
        if fish.typing == COUNT:
            fish.typed.pop(COUNT, None)
        fish.typing = LENGTH if fish.typing == COUNT else COUNT

    def toggle_dead(self) -> None:
        self.recorder.next_fish.dead = not self.recorder.next_fish.dead

    def toggle_fields(self) -> None:
        self.shows_every_field = not self.shows_every_field
        self.recorder.next_fish.typing = LENGTH

    def toggle_kind(self, kind: FishKind) -> None:
        fish = self.recorder.next_fish
        was_chosen = fish.kind == kind
        fish.forget_marks()
        if not was_chosen:
            fish.kind = kind

    def other_mark(self) -> None:
        """The mark is asked for once the rest has been said, which for a counted fish is now."""
        fish = self.recorder.next_fish
        if fish.other_mark:
            fish.forget_marks()
            self._asking = None
            return
        fish.kind, fish.other_mark = RECAPTURE, True
        if self.work_panel == Panel.COUNTING:
            self._asking = Panel.MARKS

    def count_dead(self, size_group: str = "") -> None:
        fish = self.recorder.next_fish
        fish.dead, fish.size_group = True, size_group
        if self.recorder.removal or self.recorder.protocol.count_only:
            self.save()
        else:
            self._asking = Panel.MARKS

    def count_class(self, start: float) -> None:
        fish = self.recorder.next_fish
        fish.length_class, _ = self.recorder.protocol.class_width(self.recorder.plan.survey)
        fish.set_number(LENGTH, start + fish.length_class / 2)
        self.count()

    def count(self) -> None:
        """Save the fish in hand, or first ask for its mark if it could have one of several."""
        fish = self.recorder.next_fish
        if not fish.recapture:
            self.save()
        elif fish.other_mark or (mark := self.recorder.mark_of_recapture()) is None:
            self._asking = Panel.MARKS
        else:
            self.save(mark)

    def save(self, mark: str | None = None, question: str = "") -> None:
        """`mark` is None for an unmarked fish, and blank when it was not read."""
        recorder, fish = self.recorder, self.recorder.next_fish
        if recorder.has_tag(tag := fish.typed.get(TAG, "")):
            self._asking = None
            self.warn(repeated_tag_words(tag))
            return
        if mark is not None and fish.kind == SECOND_CLIP:
            mark = with_second_clip(mark, recorder.protocol)
        from_keypad = fish.typed.get(LENGTH, "").isdecimal()
        try:
            catch = recorder.record(fish.kind.fate, mark)
        except StorageError:
            self.cancel()
            raise
        words = ""
        was_entered_as_new = mark is None or recorder.plan.mark_rules.only_foreign(mark)
        if catch.tag and catch.recaptured and was_entered_as_new:
            words = known_tag_words(recorder, catch)
        question = self.same_fish.about(catch, fish, recorder) or question
        if from_keypad and not question:
            question = about_missing_digit(catch, recorder)
        self.report(catch, words, question)

    def save_with_mark_unread(self, question: str = "") -> None:
        """Save the fish in hand without asking which mark it has."""
        self.save("" if self.recorder.next_fish.recapture else None, question)

    def take_from_form(self, catch: Catch) -> None:
        """An entry that the full form has saved. A known tag makes it a recapture, as it does from any key."""
        recorder, words = self.recorder, ""
        if catch.tag and (known := recorder.known_from_tag(catch)):
            catch = recorder.store.edit(catch, **known)
            recorder.reload()
            words = known_tag_words(recorder, catch)
        recorder.start_next_fish()
        self.report(catch, words)

    def report(self, catch: Catch | None, words: str = "", question: str = "") -> None:
        """Tell of an entry that has been saved, or why none was."""
        recorder = self.recorder
        if catch is None:
            if words:
                self.warn(words)
            return
        self._asking, self._saved_id = None, catch.id
        self.notice = self._notice_for_next_fish
        self._said_of_last_fish = "" if words.endswith("?") else words  # a question stays open
        if self._keypad == Keypad.FOR_ONE_ENTRY:
            self._keypad = Keypad.CLOSED
        question = question or about_entry(catch, recorder) or about_protocol(catch, recorder)
        limit = recorder.plan.protocol(catch.species).measure_first
        is_last_measured = bool(catch.length) and recorder.measured(catch.species) == limit
        if question:
            self.notify(f"#{len(recorder.entries)}: {question} {words}".strip())
            self._questioned = catch
        elif words:
            self.notify(words)
        elif is_last_measured:
            self.notify(f"That is {limit:,} {catch.species} measured. Count the rest.")
        elif len(recorder.entries) >= self._notice_ends_at:
            self.notice = ""

        if question:
            self._give_signal(signals.QUESTION)
        elif catch.envelope or is_last_measured:
            self._give_signal(signals.TASK)
        else:
            self._give_signal(signals.RECAPTURE if catch.recaptured else signals.FISH)

    def cancel(self) -> None:
        self._asking = None
        self.recorder.start_next_fish()

    def _clear_fish(self) -> None:
        if unsaved := self.recorder.next_fish.in_words():
            self.notify(f"Cleared, and not saved: {unsaved}.", lasts=1)
        self.cancel()

    def step_back(self) -> bool:
        """Take back the latest unsaved thing, if there is any."""
        if self._asking:
            if self._asking == Panel.MARKS:
                self.recorder.next_fish.forget_marks()
                self.recorder.next_fish.forget_size_key()
                self.recorder.next_fish.dead = False
            self._asking = None
        elif self.recorder.next_fish.in_words():
            self._clear_fish()
        elif self._keypad != Keypad.CLOSED:
            self.close_keypad()
        else:
            return False
        return True

    def undo(self) -> None:
        """A tag or a measurement that waits is the last thing done, so it goes before any entry does."""
        fish = self.recorder.next_fish
        if fish.typed.get(TAG) or fish.has_measurements:
            words = f"Cleared, and not saved: {fish.in_words()}. No entry was undone."
        else:
            undone, self._saved_id = self.recorder.undo(), ""
            words = f"Undone: {describe_catch(undone)}." if undone else "There is nothing to undo."
        self.cancel()
        self.notify(words, lasts=1)
        self._give_signal(signals.UNDONE)

    def snapshot(self) -> Snapshot:
        return Snapshot(deepcopy(self.recorder.next_fish), self._keypad, self._asking, self._saved_id)

    def take_back(self, entries: list[Catch], before: Snapshot) -> None:
        """Void entries that were never fish, and have the fish in hand as it was before them."""
        for catch in entries:
            self.recorder.void(catch)
        self.recorder.carry_over(before.fish)
        self._keypad, self._asking, self._saved_id = before.keypad, before.asking, before.saved_id
        self.notify("")

    def decline_sample(self) -> None:
        if catch := self.sampled:
            self.recorder.decline_sample(catch)
            self.notify(f"No sample was taken. Envelope {catch.envelope} stays empty.", lasts=1)
