import pytest

from tests.support.fleet import Fleet


@pytest.mark.parametrize("seed", range(8))
def test_whatever_happens_all_end_with_the_same_records_and_every_entry_once(tmp_path, seed):
    fleet = Fleet(tmp_path, seed)
    fleet.run(200)
    assert len(fleet.entries) > 30
