"""Small pieces of wording that notes, messages and tables share."""


def species_name(code: str) -> str:
    return code or "All fish"


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if round(number) == 1 else plural or noun + 's'}"


def length_class(length: float, unit: str) -> str:
    """Inches are spelt out, since "5 in class" reads as five fish."""
    return f"{length:g}-inch class" if unit == "in" else f"{length:g} {unit} class"
