"""The keys of a US keyboard, as SDL on Android and then Kivy report them."""

from tests.support.driver import ENTER, Window

_ROWS = {
    "`1234567890-=": "~!@#$%^&*()_+",
    "qwertyuiop[]\\": "QWERTYUIOP{}|",
    "asdfghjkl;'": 'ASDFGHJKL:"',
    "zxcvbnm,./": "ZXCVBNM<>?",
}
_UNSHIFTED = {upper: lower for row in _ROWS.items() for lower, upper in zip(*row, strict=True)}
KEYPAD = {str(digit): 256 + digit for digit in range(10)} | {".": 266, "/": 267, "*": 268, "-": 269, "+": 270}
_KEYPAD_ENTER, _SHIFT = 271, 304


def strokes(text, *, on_keypad=False):
    """Each key's code, and the modifiers."""
    for character in text.replace("\r\n", "\n"):
        if character == "\n":
            yield _KEYPAD_ENTER if on_keypad else ENTER, []
        elif on_keypad and character in KEYPAD:
            yield KEYPAD[character], ["alt"] if character == "0" else []  # Kivy takes the code 256 for Alt's flag
        elif character in _UNSHIFTED:
            yield ord(_UNSHIFTED[character]), ["shift"]
        else:
            yield ord(character), []


def press_keys(driver, text, *, on_keypad=False):
    for key, modifiers in strokes(text, on_keypad=on_keypad):
        pressed = [_SHIFT, key] if "shift" in modifiers else [key]
        for code in pressed:
            driver.key_down(code, modifiers)
        for code in reversed(pressed):
            Window.dispatch("on_key_up", code, 0)
    driver.settle()
