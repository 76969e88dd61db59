"""The visits file: its schema, its version, and what to say when it cannot be used."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fielddiag._errors import InputError
from fielddiag._files import reason

VERSION = 1
_WAIT_FOR_OTHERS = 30.0
_SCHEMA = (
    "CREATE TABLE settings (id INTEGER PRIMARY KEY, digest TEXT UNIQUE, json TEXT NOT NULL)",
    """CREATE TABLE visits (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        site TEXT NOT NULL,
        pump TEXT NOT NULL,
        epoch REAL NOT NULL,
        time TEXT NOT NULL,
        who TEXT NOT NULL,
        notes TEXT NOT NULL,
        verdict TEXT NOT NULL,
        finding TEXT NOT NULL,
        deviation REAL,
        fingerprint TEXT,
        settings INTEGER NOT NULL REFERENCES settings,
        record BLOB NOT NULL
    )""",
    "CREATE UNIQUE INDEX imported ON visits (site, fingerprint) WHERE fingerprint IS NOT NULL",
    "CREATE INDEX by_site ON visits (site, epoch, id)",
    "CREATE INDEX by_pump ON visits (site, pump, epoch, id, deviation)",
    """CREATE TABLE baselines (
        site TEXT NOT NULL,
        pump TEXT NOT NULL,
        visit INTEGER NOT NULL REFERENCES visits,
        PRIMARY KEY (site, pump)
    )""",
    f"PRAGMA user_version = {VERSION}",
)


class StoreError(InputError):
    """The visits file cannot be read or written. It is never replaced."""


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection | None]:
    """None where nothing has been saved yet; reading creates no file."""
    with _explained(path, "visits cannot be read"):
        if not path.exists():
            yield None
            return
        with closing(_connect(path)) as connection:
            connection.execute("BEGIN")
            yield connection if _has_schema(connection, path) else None


@contextmanager
def writing(path: Path) -> Iterator[sqlite3.Connection]:
    """One transaction, on the disk by the time that this returns."""
    with _explained(path, "not saved"):
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(_connect(path)) as connection:
            connection.execute("PRAGMA synchronous = EXTRA")
            # Taking the write lock first lets several first saves race safely for the schema.
            connection.execute("BEGIN IMMEDIATE")
            if not _has_schema(connection, path):
                for statement in _SCHEMA:
                    connection.execute(statement)
            yield connection
            connection.execute("COMMIT")


def _connect(path: Path) -> sqlite3.Connection:
    # The rollback journal, unlike WAL, works on a network share and for several users.
    return sqlite3.connect(path, timeout=_WAIT_FOR_OTHERS, isolation_level=None)


def _has_schema(connection: sqlite3.Connection, path: Path) -> bool:
    version = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        raise StoreError(
            f"was written by a newer fielddiag (format {version}; this one reads {VERSION}). "
            "It was left untouched: upgrade fielddiag",
            file=path,
        )
    if version < 1 and connection.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise StoreError("is some other program's database, and was left untouched", file=path)
    return bool(version >= 1)


@contextmanager
def _explained(path: Path, outcome: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if "FULL" in name or "IOERR" in name:
            why = "the disk is full or failing; free some space and try again"
        elif "READONLY" in name or "CANTOPEN" in name or "PERM" in name:
            why = "it or its folder is read-only; fix that, or set FIELDDIAG_HOME to another"
        elif "BUSY" in name:
            why = "another program keeps it locked; try again"
        else:
            why = f"it is damaged ({error}) and was left as it is; restore it or move it away"
        raise StoreError(f"{outcome}: {why}", file=path) from None
    except OSError as error:
        raise StoreError(f"{outcome}: {reason(error)}; check FIELDDIAG_HOME", file=path) from None
