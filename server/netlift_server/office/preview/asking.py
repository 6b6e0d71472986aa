"""The reader's questions as the preview puts them: each with its sample values and its lists."""

import json
from dataclasses import dataclass

from netlift.sheets.table.questions import SAMPLES_SHOWN, Advisory, Choice, Question
from netlift_server.office.preview.answers import Answers, answers_of, value_name
from netlift_server.office.preview.controls import CODE_MEANINGS, Control
from netlift_server.office.preview.samples import Samples
from netlift_server.office.preview.wording import without_commands


@dataclass(frozen=True)
class Asked:
    text: str
    must_be_answered: bool
    samples: tuple[tuple[str, int], ...]
    controls: list[Control]


def asked(questions: list[Question], samples: Samples) -> list[Asked]:
    """Those that stop the reading come first."""
    put = [_asked(number, question, samples) for number, question in enumerate(questions)]
    return sorted(put, key=lambda each: not each.must_be_answered)


def _asked(number: int, question: Question, samples: Samples) -> Asked:
    must_be_answered = not isinstance(question, Advisory)
    unanswered = {"": "Choose…" if must_be_answered else "Leave it as it is"}
    controls = []
    for place, code in enumerate(question.codes):
        name = value_name("code", question.header, code)
        meanings = {json.dumps({name: meaning}): label for meaning, label in CODE_MEANINGS.items()}
        controls.append(Control(f"question:{number}.{place}", f"{code or 'A blank'} means", unanswered | meanings))
    if question.choices:
        choices = {json.dumps(_answers(choice, samples)): _sentence(choice.label) for choice in question.choices}
        controls.append(Control(f"question:{number}", "Or instead" if controls else "Answer", unanswered | choices))
    values = question.samples
    if not values and question.header in samples.columns:
        commonest = samples.columns[question.header].rows_with.most_common(SAMPLES_SHOWN)
        values = tuple((value, rows) for value, rows in commonest if value)
    return Asked(without_commands(question.text), must_be_answered, values, controls)


def _answers(choice: Choice, samples: Samples) -> Answers:
    answers = answers_of(choice.change)
    for _, headers in choice.change.across:
        if list(headers) != [header for header in samples.columns if header in headers]:
            answers |= {f"place:{header}": str(place) for place, header in enumerate(headers, start=1)}
    return answers


def _sentence(label: str) -> str:
    return label[:1].upper() + label[1:]
