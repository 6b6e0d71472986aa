"""Reading an upload with a person's answers, and saving it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

from netlift.errors import NetliftError, StorageError
from netlift.presentation.catch_tables import by_species
from netlift.presentation.table import Table
from netlift.progress import Progress
from netlift.records.codes import derived_id
from netlift.sheets.imports.ages import import_ages
from netlift.sheets.imports.catches import import_season, name_for_group
from netlift.sheets.imports.overlaps import ON_OVERLAP, REFUSE
from netlift.sheets.seasons import Reading, read_seasons
from netlift.sheets.table.faults import SheetError
from netlift.sheets.table.headers import HeaderError, HeaderMap, QuestionsError
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Question
from netlift.sheets.table.sheet import Sheet, open_sheet
from netlift.store import Store
from netlift_server.long_writes import write_in_pieces
from netlift_server.office.preview import remembering
from netlift_server.office.preview.answers import ACROSS, RECALL, Answers, about_headers, about_values, options_of
from netlift_server.office.preview.samples import Samples, sample_files
from netlift_server.office.uploads import Upload

CATCH, AGES, SAMPLES = "catch", "ages", "samples"


@dataclass
class Part:
    """What goes into one survey. Without an `error`, `outcome` says what it adds."""

    survey: str
    summary: str = ""
    remarks: list[str] = field(default_factory=list)
    totals: Table | None = None
    outcome: str = ""
    adds_anything: bool = False
    error: NetliftError | None = None


@dataclass
class Preview:
    answers: Answers
    samples: Samples = field(default_factory=Samples)
    remembered: Answers = field(default_factory=dict)  # those of the answers that an earlier file gave
    read_as: dict[str, str] = field(default_factory=dict)  # each header's column, or "" if it is not used
    questions: list[Question] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    saved: bool = False

    @property
    def kind(self) -> str:
        return self.answers["kind"] if self.answers.get("kind") in (AGES, SAMPLES) else CATCH

    @property
    def is_read(self) -> bool:
        return not any(part.error for part in self.parts)

    @property
    def can_be_saved(self) -> bool:
        return self.is_read and any(part.adds_anything for part in self.parts)

    @property
    def digest(self) -> str:
        """It changes with what would be added, which also depends on what the surveys hold at the time."""
        return derived_id(*(repr((part.outcome, part.totals, part.remarks)) for part in self.parts))

    @property
    def unused_headers(self) -> list[str]:
        coded = {header for header, _, _ in about_values(self.answers, "code")}
        kept = {header for header, _, _ in about_values(self.answers, "keep")}
        across = {header for header, meaning in about_headers(self.answers, "as").items() if meaning.startswith(ACROSS)}
        used_otherwise = coded | kept | across | {self.answers.get("by")}
        return [
            header for header in self.samples.columns if self.read_as.get(header) == "" and header not in used_otherwise
        ]

    def note_sheet(self, sheet: Sheet, part: Part) -> None:
        part.summary, part.remarks = sheet.summary, sheet.remarks
        self._note_mapping(sheet.mapping)
        self._note_questions(*sheet.advisories)

    def note_error(self, error: NetliftError, part: Part) -> None:
        part.error = error
        if isinstance(error, HeaderError):
            self._note_mapping(error.mapping)
        if isinstance(error, QuestionsError):
            self._note_questions(*error.questions)

    def _note_mapping(self, mapping: HeaderMap) -> None:
        self.read_as |= dict.fromkeys(mapping.headers, "")
        self.read_as |= {mapping.headers[index]: column for column, index in mapping.places.items()}
        self.read_as |= {mapping.headers[index]: column for index, column in mapping.gathered.items()}

    def _note_questions(self, *questions: Question) -> None:
        """Each survey's rows may raise the same question."""
        asked = {question.text for question in self.questions}
        self.questions += [question for question in questions if question.text not in asked]


def preview_upload(store: Store, upload: Upload, answers: Answers, progress: Progress) -> Preview:
    """Saves nothing."""
    return _Importer(store, upload, answers, progress).preview()


def save_upload(store: Store, upload: Upload, answers: Answers, digest: str | None, progress: Progress) -> Preview:
    """All of it or nothing. With a `digest`, nothing is saved unless the preview is still the one that it came from."""
    return _Importer(store, upload, answers, progress).save(digest)


class _Importer:
    def __init__(self, store: Store, upload: Upload, answers: Answers, progress: Progress) -> None:
        self._store, self._upload, self._progress = store, upload, progress
        self._preview = Preview(dict(answers))
        self._readings: list[Reading] = []

    def preview(self) -> Preview:
        if self._could_read():
            self._try_importing(self._store)
        return self._preview

    def save(self, digest: str | None) -> Preview:
        preview = self._preview
        if self._could_read():
            surveys = [part.survey for part in preview.parts]
            preview.saved = write_in_pieces(self._store, surveys, partial(self._save_into, digest), self._progress)
            if preview.saved:
                remembering.remember(self._store, preview.kind, preview.samples, preview.answers)
        return preview

    def _save_into(self, digest: str | None, draft: Store) -> bool:
        self._try_importing(draft)
        if not self._preview.is_read or digest not in (None, self._preview.digest):
            return False
        for number in range(len(self._preview.parts)):
            self._import(draft, number, dry_run=False)
        return True

    def _could_read(self) -> bool:
        whole = Part(self._survey_name(None))
        with self._noting_errors(whole):
            self._read(self._options())
        if whole.error:
            self._preview.parts = [whole]
        return whole.error is None

    def _try_importing(self, store: Store) -> None:
        for number, part in enumerate(self._preview.parts):
            with self._noting_errors(part):
                self._import(store, number, dry_run=True)

    @contextmanager
    def _noting_errors(self, part: Part) -> Iterator[None]:
        try:
            yield
        except StorageError:
            raise
        except NetliftError as error:
            self._preview.note_error(error, part)

    def _options(self) -> SheetOptions:
        preview, upload = self._preview, self._upload
        files = [*upload.sheets, *filter(None, [upload.joined])]
        preview.samples = sample_files(files, options_of(preview.answers), self._progress)
        if preview.samples.columns:
            earlier = remembering.recall(self._store, preview.kind, preview.samples)
            if preview.answers.pop(RECALL, ""):
                preview.answers = earlier | preview.answers
            preview.remembered = dict(each for each in earlier.items() if each in preview.answers.items())
            for column in preview.samples.columns.values():
                if advisory := remembering.about_new_codes(preview.remembered, preview.answers, column):
                    preview.questions.append(advisory)
        return replace(options_of(preview.answers), join=upload.joined)

    def _survey_name(self, group: str | None) -> str:
        return name_for_group(self._preview.answers.get("survey", ""), group)

    def _read(self, options: SheetOptions) -> None:
        preview, store = self._preview, self._store
        if preview.kind != CATCH:
            if len(self._upload.sheets) > 1 or self._upload.joined:
                raise SheetError("Ages are imported one file at a time. Upload each file by itself.")
            preview.parts = [Part(self._survey_name(None))]
        else:
            self._readings = read_seasons(
                self._upload.sheets, options, lambda group: store.find_survey(self._survey_name(group)), self._progress
            )
            for reading in self._readings:
                part = Part(self._survey_name(reading.group))
                preview.parts.append(part)
                preview.note_sheet(reading.sheet, part)

    def _import(self, store: Store, number: int, *, dry_run: bool) -> None:
        part = self._preview.parts[number]
        if self._preview.kind == CATCH:
            self._import_catch(store, self._readings[number], part, dry_run)
        else:
            self._import_ages(store, part, dry_run)

    def _import_catch(self, store: Store, reading: Reading, part: Part, dry_run: bool) -> None:
        answers = self._preview.answers
        part.totals = part.totals or by_species(reading.season)
        outcome = import_season(
            store,
            reading.season,
            part.survey,
            answers.get("file", ""),
            on_overlap=answers["on_overlap"] if answers.get("on_overlap") in ON_OVERLAP else REFUSE,
            dry_run=dry_run,
            progress=self._progress,
        )
        part.outcome, part.adds_anything = outcome.in_words(saved=not dry_run), bool(outcome.lifts or outcome.losses)

    def _import_ages(self, store: Store, part: Part, dry_run: bool) -> None:
        # Reading ages adds to the sheet's remarks, so each reading opens it afresh.
        sheet = open_sheet(self._upload.sheets[0], options_of(self._preview.answers), self._progress)
        survey, recorded = store.survey_named(part.survey), self._preview.kind == AGES
        file_name = self._preview.answers.get("file", "")
        try:
            outcome = import_ages(store, sheet, survey.id, file_name, recorded=recorded, dry_run=dry_run)
        finally:
            self._preview.note_sheet(sheet, part)
        what = f"ages to {outcome.fish:,} recorded fish in" if recorded else f"{outcome.fish:,} aged fish to"
        part.outcome = f'{"Would add" if dry_run else "Added"} {what} "{survey.name}".'
        part.adds_anything = not outcome.already_imported
        if outcome.already_imported:
            part.outcome = f'These ages are already in "{survey.name}".'
