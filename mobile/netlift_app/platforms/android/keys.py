"""The text that a hardware key types, on a US keyboard, which is what tag readers pretend to be.

Asking Android for text would raise its soft keyboard. Without asking, SDL gives only each key's unshifted code.
"""

from collections.abc import Sequence

_SHIFTED = dict(zip("`1234567890-=[]\\;',./", '~!@#$%^&*()_+{}|:"<>?', strict=True))
_KEYPAD = dict(enumerate("0123456789./*-+", start=256))
_KEYPAD |= {1073741927: "=", 1073741957: ","}  # SDL's own codes, since Kivy has none for these
_COMMAND_MODIFIERS = {"ctrl", "alt", "meta"}


def text_of_key(key: int, modifiers: Sequence[str]) -> str:
    """Blank for a key that types nothing."""
    if key in _KEYPAD:
        # Whatever the modifiers: SDL does not know how Android has Num Lock, and Kivy adds "alt" to the keypad's 0.
        return _KEYPAD[key]
    if not ord(" ") <= key <= ord("~") or _COMMAND_MODIFIERS.intersection(modifiers):
        return ""
    character, is_shifted = chr(key), "shift" in modifiers
    if character.isalpha():
        return character.upper() if is_shifted != ("capslock" in modifiers) else character
    return _SHIFTED.get(character, character) if is_shifted else character
