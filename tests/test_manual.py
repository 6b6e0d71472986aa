"""The manual names the whole public surface, and its examples and links work."""

import argparse
import dataclasses
import doctest
import inspect
import re

import pytest

import netlift
from netlift.cli import build_parser
from netlift.records import KINDS
from netlift.records.base import field_defaults
from netlift.sheets.table.columns import COLUMNS
from netlift_app import cli as app_cli
from netlift_server import cli as server_cli
from tests.support.processes import ROOT


def words_of(*pages):
    return set(re.findall(r"[\w-]+", " ".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in pages)))


def names_in(parser):
    for action in parser._actions:
        yield from (flag for flag in action.option_strings if flag != "-h")
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield from (name, *names_in(command))


@pytest.mark.parametrize("build", [build_parser, app_cli.build_parser, server_cli.build_parser])
def test_every_command_and_flag(build):
    assert set(names_in(build())) - words_of("commands", "catch-sheet") == set()


def test_every_public_name_argument_and_field():
    names = set(netlift.__all__)
    for public in (getattr(netlift, name) for name in netlift.__all__ if name != "total"):
        if inspect.isfunction(public) or dataclasses.is_dataclass(public):
            names |= set(inspect.signature(public).parameters)
    assert names - words_of("commands") == set()


def test_every_column_and_every_field_that_a_tablet_writes():
    assert set(COLUMNS) - words_of("catch-sheet") == set()
    fields = {
        name
        for kind in ("survey", "station", "species", "mark", "gear", "lift", "net_set", "catch", "loss")
        for name in field_defaults(KINDS[kind])
    }
    assert (fields | set(KINDS)) - words_of("sync") == set()


def test_the_python_example():
    outcome = doctest.testfile(str(ROOT / "docs" / "commands.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors_of(target), (page.name, path, anchor)
