from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.support.browser import Desk, running_chromium
from tests.support.systems import IS_WINE

expect.set_options(timeout=30_000)  # as long as Playwright waits for anything else, for a busy machine


@pytest.fixture(scope="module")
def chromium():
    if IS_WINE:
        pytest.skip("Wine has no Chromium")
    with running_chromium() as browser:
        yield browser


@pytest.fixture
def desk(chromium, office):
    """A test that expects an error answer from the server clears `desk.faults`."""
    with closing(Desk(chromium, office)) as opened:
        yield opened
    assert opened.faults == []
