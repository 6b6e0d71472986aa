import sqlite3
from contextlib import closing

import pytest
import sqlite_utils

from netlift.errors import RecordError, StorageError
from netlift.records import Catch
from netlift.store import Role, Store
from netlift_app.schema import TABLET
from netlift_server.schema import SERVER
from tests.support.records import add_lift, add_survey, fish


@pytest.mark.parametrize("statement", ["UPDATE changes SET body = ''", "DELETE FROM changes"])
def test_a_change_is_never_overwritten_or_deleted(store, statement):
    add_survey(store)
    with pytest.raises(sqlite3.IntegrityError, match="never"):
        store.database.execute(statement)


@pytest.mark.parametrize(
    ("values", "field"),
    [
        *(({"count": count}, "count") for count in (0, -1, 1.5, "3", 10**12)),
        *(({"length": length}, "length") for length in (0, float("nan"), float("inf"))),
        ({"fate": "eaten"}, "fate"),
        ({"species": "a\x00b"}, "species"),
        ({"note": "x" * 10_001}, "note"),
        ({"tag": "081", "count": 2}, "count"),
    ],
)
def test_a_bad_record_names_its_field_and_takes_its_batch_with_it(store, values, field):
    lift = add_lift(store, add_survey(store), 1)
    with pytest.raises(RecordError) as refusal:
        store.add_all(Catch(survey=lift.survey, lift=lift.id, **each) for each in ({}, values))
    assert (refusal.value.field, fish(store)) == (field, 0)


def test_a_season_read_in_a_transaction_that_was_rolled_back_is_forgotten(store):
    survey = add_survey(store)
    with pytest.raises(KeyError), store.database.writing():
        add_lift(store, survey, 1, 5)
        assert fish(store) == 5
        raise KeyError
    add_lift(store, survey, 1, 7)
    assert fish(store) == 7


def next_release():
    migrations = sqlite_utils.Migrations(SERVER.migrations.name)
    for migration in SERVER.migrations._migrations:
        migrations(name=migration.name)(migration.fn)
    migrations(name="add_boats")(lambda db: db.execute("CREATE TABLE boats (name TEXT)"))
    return Role("server", migrations)


def test_a_migration_takes_a_copy_first_and_the_older_release_then_refuses_untouched(store):
    add_lift(store, add_survey(store), 1, 5)
    path = store.database.path
    store.close()
    with closing(Store(path, next_release())) as newer:
        assert (newer.database.query("SELECT * FROM boats"), fish(newer)) == ([], 5)
    (copy,) = path.parent.glob("*before-migration*.db")
    with closing(Store(copy, SERVER)) as kept:
        assert fish(kept) == 5
    before = path.read_bytes()
    with pytest.raises(StorageError, match="newer Netlift"):
        Store(path, SERVER)
    assert path.read_bytes() == before


def test_a_database_of_the_other_role_is_refused(store):
    with pytest.raises(StorageError, match="not a Netlift tablet database"):
        Store(store.database.path, TABLET)


def test_a_renamed_surveys_name_can_be_used_again_but_a_present_one_cannot(store):
    first = store.edit(add_survey(store), name="Round Lake")
    assert add_survey(store).id != first.id
    with pytest.raises(RecordError, match="already a survey"):
        add_survey(store, "round lake")
