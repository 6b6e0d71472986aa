"""Tag numbers. What was typed is stored, and tags are compared by `tag_key`."""

import re

from netlift.records.codes import fold

# An ISO 11784 number is a maker's code and a serial number, in hexadecimal or in decimal.
_ISO_HEX = re.compile(r"([0-9a-f]{3})\.([0-9a-f]{10})|(?=.*[a-f])([0-9a-f]{3})([0-9a-f]{10})")
_ISO_KEY = re.compile(r"[0-9]{3}\.[0-9]{12}")
_ISO_DECIMAL = re.compile(r"([0-9]{3})[._-]?([0-9]{12})")
# Besides words, what people write under "tag" for a fish that has none, or whose tag they could not read.
_NO_TAG = re.compile(r"0*|[-?.*/nxy]")


def tag_key(tag: str) -> str:
    """The one spelling of a tag, such as 989.001003856370 for 3DD.003BD5A1F2. Blank if it names no fish."""
    if not tag or _ISO_KEY.fullmatch(tag):  # nearly every entry of a large season
        return tag
    text = fold(tag)
    is_a_word = len(text) > 1 and not any(map(str.isdigit, text))  # such as none, lost, clipped or yellow
    if is_a_word or _NO_TAG.fullmatch(text):
        return ""
    if parts := _ISO_DECIMAL.fullmatch(text):
        return f"{parts[1]}.{parts[2]}"
    if parts := _ISO_HEX.fullmatch(text):
        maker, serial = (int(part, 16) for part in parts.groups() if part)
        if maker < 1000 and serial < 10**12:
            return f"{maker:03}.{serial:012}"
    return text


def tag_spellings(tag: str) -> list[str]:
    """Every folded text that has the same key."""
    key = tag_key(tag)
    return [spelling for spelling in written_forms(key) if tag_key(spelling) == key]


def written_forms(key: str) -> list[str]:
    """The ways to write a tag's key. A hexadecimal form with no point and no letter reads back as another tag."""
    parts = _ISO_DECIMAL.fullmatch(key)
    if parts is None:
        return [key] if key else []
    in_decimal = [parts[1] + joint + parts[2] for joint in (".", "_", "-", "")]
    in_hex = [f"{int(parts[1]):03x}{joint}{int(parts[2]):010x}" for joint in (".", "")]
    return [*in_decimal, *in_hex]
