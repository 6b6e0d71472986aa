"""Answers kept for the next file with the same headers.

Only what a column or a code means is kept. A year, the rows to keep, an overlap, the units, the order of dates, the
decimal mark and the kind of survey can all differ between two files of one form, so they are asked afresh.
"""

from netlift.records.codes import derived_id, fold
from netlift.sheets.table.columns import NAMES, header_key
from netlift.sheets.table.questions import Advisory
from netlift.store import Store
from netlift_server.office.preview.answers import IGNORE, Answers, about_values, header_and_value
from netlift_server.office.preview.samples import ColumnSample, Samples


def memory_key(kind: str, samples: Samples) -> str:
    return derived_id(kind, *samples.columns)


def recall(store: Store, kind: str, samples: Samples) -> Answers:
    return _lasting(store.database.setting(_setting(memory_key(kind, samples)), {}), samples)


def remember(store: Store, kind: str, samples: Samples, answers: Answers) -> None:
    store.database.set_setting(_setting(memory_key(kind, samples)), _lasting(answers, samples))


def forget(store: Store, key: str) -> Answers:
    """Returns what was forgotten."""
    forgotten: Answers = store.database.setting(_setting(key), {})
    store.database.set_setting(_setting(key), {})
    return forgotten


def about_new_codes(remembered: Answers, answers: Answers, column: ColumnSample) -> Advisory | None:
    """Remembered codes settle their column, so the reader would not ask about one that the earlier file lacked."""
    meanings = {meaning for header, _, meaning in about_values(remembered, "code") if header == column.header}
    known = {fold(code) for header, code, _ in about_values(answers, "code") if header == column.header}
    new = tuple(code for code in column.codes if code and fold(code) not in known)
    if not new or meanings <= {"blank", "skip"}:
        return None
    text = f'No meaning is remembered for {", ".join(new)} under "{column.header}".'
    return Advisory(text, column.header, codes=new, warns=True)


def _setting(key: str) -> str:
    return f"sheet_answers:{key}"


def _lasting(answers: Answers, samples: Samples) -> Answers:
    # Where codes do nothing but skip rows, they choose this file's lake or site.
    coded = {header for header, _, meaning in about_values(answers, "code") if meaning != "skip"}
    lasting = {}
    for name, answer in answers.items():
        topic, _, header = name.partition(":")
        if topic == "code":
            lasts = header_and_value(name)[0] in coded
        elif topic == "as" and answer == IGNORE:
            lasts = header in samples.columns and not _could_pool_groups(samples.columns[header])
        else:
            lasts = topic in ("as", "place", "fill", "by")
        if lasts:
            lasting[name] = answer
    return lasting


def _could_pool_groups(column: ColumnSample) -> bool:
    """That one file's lakes may be added up does not show that the next file's may."""
    return column.may_name_groups or NAMES.get(header_key(column.header)[0]) in ("lake", "year")
