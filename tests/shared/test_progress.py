import io
import sys
import threading

import pytest

from netlift import progress
from netlift.progress import terminal_progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def wait_for(self, words):
        with self._written:
            assert self._written.wait_for(lambda: words in self.line(), timeout=10), self.getvalue()

    def line(self):
        """What is on the screen, where a carriage return writes over the line."""
        line = ""
        for text in self.getvalue().split("\r"):
            line = text + line[len(text) :]
        return line.rstrip()


def test_a_terminal_shows_each_stage_on_one_line_that_is_wiped_even_after_a_fault(monkeypatch):
    monkeypatch.setattr(progress, "REDRAW_SECONDS", 0.001)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt), terminal_progress("Opening") as report:
        terminal.wait_for("Opening (")
        report("Checking rows", 40_000, 90_000)
        terminal.wait_for("Checking rows: 40,000 of 90,000 (")
        report("Sent", 1200, 0)
        terminal.wait_for("Sent: 1,200 (")
        assert terminal.line().count("(") == 1
        raise KeyboardInterrupt
    assert terminal.line() == ""


def test_quick_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(progress, "REDRAW_SECONDS", 60)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with terminal_progress("Opening") as report:
        report("Checking rows", 1, 2)
    assert terminal.getvalue() == ""


def test_a_script_is_shown_nothing(capsys):
    with terminal_progress("Opening") as report:
        assert report is progress.no_progress
    assert capsys.readouterr() == ("", "")
