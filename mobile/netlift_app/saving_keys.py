"""The keys that save a fish: which kinds a species has, and what each says will be done."""

from netlift.records.netting import RELEASED_MARKED, REMOVED
from netlift_app.next_fish import PUT_BACK, RECAPTURE, SECOND_CLIP, SEX, TAG, TAKEN_OUT, UNMARKED, FishKind
from netlift_app.recording import Recorder
from netlift_app.tally_words import treatment_words
from netlift_app.tallying import Tally


def kinds_of(recorder: Recorder) -> list[FishKind]:
    """The usual one first."""
    species = recorder.protocol
    if recorder.removal:
        return [PUT_BACK, TAKEN_OUT] if species.count_only else [TAKEN_OUT, PUT_BACK]
    if species.count_only and recorder.treatment.fate != RELEASED_MARKED:
        return [UNMARKED]
    return [UNMARKED, RECAPTURE, SECOND_CLIP] if species.second_clip else [UNMARKED, RECAPTURE]


def count_kind(tally: Tally, kind: FishKind, *, sex: str = "", size_group: str = "") -> None:
    fish = tally.recorder.next_fish
    fish.size_group = size_group
    if sex:
        fish.typed[SEX] = sex
    if kind != UNMARKED or not fish.other_mark:
        fish.kind = kind
    tally.count()


def kind_label(tally: Tally, kind: FishKind) -> str:
    species = tally.recorder.protocol
    if kind == SECOND_CLIP:
        return f"Has {species.second_clip}"
    if kind == UNMARKED and tally.recorder.next_fish.other_mark:
        return "Marked"
    if kind == UNMARKED and (species.count_only or tally.only_counting):
        return "Count"
    return kind.name.capitalize()


def _second_clip(recorder: Recorder) -> str:
    """The one that a first recapture is to be given, if any."""
    if TAG in recorder.next_fish.typed or recorder.treatment.fate == REMOVED:
        return ""
    return recorder.second_clip_for(recorder.species, "")


def needs_no_new_mark(recorder: Recorder) -> bool:
    """Whether the fish in hand goes back with only the marks that it has, because its tag is known."""
    return recorder.treatment.fate != REMOVED and recorder.waiting_tag_is_known()


def kind_detail(tally: Tally, kind: FishKind) -> str:
    """What the key will record as done to the fish."""
    recorder, fish = tally.recorder, tally.recorder.next_fish
    if fish.dead:
        return "dead"
    if kind.fate:
        return ""
    if not kind.recapture and not fish.other_mark:
        if needs_no_new_mark(recorder):
            return "no new mark"
        words = treatment_words(recorder, recorder.protocol)
        return words[0].lower() + words[1:]
    if recorder.treatment.fate == REMOVED:
        return "remove"
    if kind == SECOND_CLIP:
        return "no new clip"
    if clip := _second_clip(recorder):
        return f"give second clip {clip}"
    mark = recorder.mark_of_recapture()
    if mark is None or fish.other_mark:
        return "then its mark"
    if mark:
        return f"has {mark}"
    return "tag only" if recorder.waiting_tag_is_known() else ""


def kind_in_brief(tally: Tally, kind: FishKind) -> str:
    """The kind and what is done to it, to go under a sex."""
    recorder = tally.recorder
    if kind == UNMARKED:
        return kind_detail(tally, kind)
    if kind == SECOND_CLIP:
        return f"recap, has {recorder.protocol.second_clip}"
    if kind == RECAPTURE and not recorder.next_fish.dead and (clip := _second_clip(recorder)):
        return f"recap, give {clip}"
    return f"{kind.name}, dead" if recorder.next_fish.dead else kind.name


def kind_tone(tally: Tally, kind: FishKind) -> str:
    if tally.recorder.next_fish.dead:
        return "dead"
    if kind.fate:
        return "unmarked" if kind == kinds_of(tally.recorder)[0] else "plain"
    is_marked = kind.recapture or tally.recorder.next_fish.other_mark or needs_no_new_mark(tally.recorder)
    return "go" if is_marked else "unmarked"
