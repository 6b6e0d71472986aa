"""Typing and pasting the fish of a lift into a table, as they stand on a paper sheet."""
