"""Ages such as 3+, which to some means three annuli and the growth since, and to others three or older."""

import shlex
from contextlib import suppress

from netlift.sheets.table.cells import Cell, as_age, as_text
from netlift.sheets.table.sheet import Sheet


def read_ages(sheet: Sheet) -> list[int | None]:
    """Only the oldest age can be a group. So a plus on any younger one shows that the sheet means growth."""
    ages, with_a_plus = set(), set()
    for text in {as_text(cell) for cell in set(sheet.cells("age"))}:
        with suppress(ValueError):
            if (age := as_age(text.removesuffix("+"))) is not None:
                ages.add(age)
                if text.endswith("+"):
                    with_a_plus.add(age)
    means_growth = any(age < max(ages) for age in with_a_plus)
    if means_growth:
        sheet.remarks.append(
            f"A plus is taken as growth since the last annulus, so {min(with_a_plus)}+ is age {min(with_a_plus)}."
        )

    def read(cell: Cell) -> int | None:
        text = as_text(cell)
        try:
            return as_age(text.removesuffix("+") if means_growth and text != "+" else cell)
        except ValueError as error:
            advice = f"If it means just that age, write {text[:-1]}. " if text.endswith("+") and with_a_plus else ""
            option = "--values " + shlex.quote(f"{sheet.header('age')}:{text[:40]}=blank")
            raise ValueError(f"{error}. {advice}To leave such fish unaged, give {option}") from None

    return sheet.read("age", read)
