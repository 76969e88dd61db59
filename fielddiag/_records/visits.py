"""Saved visits. Each holds its own result and settings, so that nothing later rewrites it."""

import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from fielddiag._errors import InputError
from fielddiag._files import data_folder
from fielddiag._present.result import Json
from fielddiag._present.spreadsheet import main_finding, verdict_of
from fielddiag._records.database import StoreError, reading, writing

_PAGE = 500
_LARGEST_ID = 2**63 - 1
_LISTED = "id, pump, time, who, notes, verdict, finding, deviation"


class NewVisit(NamedTuple):
    time: datetime
    who: str
    notes: str
    record: Json
    """site, typed, understood, answers, result, view and chart."""
    settings: str
    deviation: float | None
    """Head over the catalogue's, less 1, where the flow was measured."""
    fingerprint: str | None = None
    """Set for imported rows, so that importing them again adds nothing."""


class Listed(NamedTuple):
    id: int
    pump: str
    time: datetime
    who: str
    notes: str
    verdict: str
    finding: str
    deviation: float | None


class Visit(NamedTuple):
    listed: Listed
    record: Json


def visits_path() -> Path:
    return data_folder() / "visits.sqlite"


def _listed(row: Sequence[Any]) -> Listed:
    return Listed(row[0], row[1], datetime.fromisoformat(row[2]), *row[3:8])


def _storable(text: str) -> str:
    """A stray byte from a terminal or a file name must not cost the save."""
    return text.encode("utf-8", "replace").decode()


class Visits:
    """One site's visits."""

    def __init__(self, site_key: str) -> None:
        self.site, self.path = _storable(site_key), visits_path()

    def save(self, visits: Iterable[NewVisit]) -> list[int | None]:
        """The id of each; None for one that was there already."""
        ids: list[int | None] = []
        with writing(self.path) as db:
            for visit in visits:
                digest = hashlib.sha256(visit.settings.encode()).hexdigest()
                known = "SELECT 1 FROM visits WHERE site = ? AND fingerprint = ?"
                if db.execute(known, (self.site, visit.fingerprint)).fetchone():
                    ids.append(None)
                    continue
                db.execute(
                    "INSERT OR IGNORE INTO settings VALUES (NULL, ?, ?)", (digest, visit.settings)
                )
                result = visit.record["result"]
                added = db.execute(
                    "INSERT INTO visits VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
                    " (SELECT id FROM settings WHERE digest = ?), ?)",
                    (
                        self.site,
                        result["pump"],
                        visit.time.timestamp(),
                        visit.time.isoformat(timespec="seconds"),
                        _storable(visit.who),
                        _storable(visit.notes),
                        verdict_of(result),
                        main_finding(result),
                        visit.deviation,
                        visit.fingerprint,
                        digest,
                        zlib.compress(json.dumps(visit.record).encode(), 3),
                    ),
                )
                ids.append(added.lastrowid)
        return ids

    def _query(self, sql: str, *parameters: object) -> list[Any]:
        with reading(self.path) as db:
            return db.execute(sql, parameters).fetchall() if db else []

    def _where(self, pump: str | None) -> tuple[str, tuple[str, ...]]:
        if pump is None:
            return "site = ?", (self.site,)
        return "site = ? AND pump = ?", (self.site, _storable(pump))

    def count(self, pump: str | None) -> int:
        where, values = self._where(pump)
        rows = self._query(f"SELECT count(*) FROM visits WHERE {where}", *values)
        return int(rows[0][0]) if rows else 0

    def newest(self, pump: str | None, limit: int) -> list[Listed]:
        where, values = self._where(pump)
        sql = f"SELECT {_LISTED} FROM visits WHERE {where} ORDER BY epoch DESC, id DESC LIMIT ?"
        return [_listed(row) for row in self._query(sql, *values, min(limit, _LARGEST_ID))]

    def last_of_each(self, pumps: Iterable[str]) -> dict[str, Listed]:
        """A stopped pump tells nothing, so it does not hide the verdict before it."""
        where = (
            "site = ? AND pump = ? AND verdict != 'stopped' ORDER BY epoch DESC, id DESC LIMIT 1"
        )
        with reading(self.path) as db:
            sql = f"SELECT {_LISTED} FROM visits WHERE {where}"
            rows = [db.execute(sql, (self.site, pump)).fetchone() for pump in pumps] if db else []
        return {row[1]: _listed(row) for row in rows if row}

    def all(self, pump: str | None) -> Iterator[Visit]:
        """Newest first, a page at a time, so that a slow reader never holds up a save."""
        where, values = self._where(pump)
        sql = (
            f"SELECT {_LISTED}, record, epoch FROM visits WHERE {where} AND (epoch, id) < (?, ?)"
            f" ORDER BY epoch DESC, id DESC LIMIT {_PAGE}"
        )
        after = (float("inf"), 0)
        while rows := self._query(sql, *values, *after):
            yield from map(self._visit, rows)
            after = (rows[-1][9], rows[-1][0])

    def _visit(self, row: Sequence[Any]) -> Visit:
        try:
            return Visit(_listed(row), json.loads(zlib.decompress(row[8])))
        except (zlib.error, ValueError, TypeError):
            raise StoreError(f"visit {row[0]} is damaged", file=self.path) from None

    def with_settings(self, visit_id: int) -> tuple[Visit, Json]:
        """Ids are unique across sites, so this needs no site."""
        listed = _LISTED.replace("id", "visits.id", 1)
        sql = (
            f"SELECT {listed}, record, json FROM visits"
            " JOIN settings ON settings.id = visits.settings WHERE visits.id = ?"
        )
        rows = self._query(sql, visit_id) if 0 < visit_id <= _LARGEST_ID else []
        if not rows:
            raise InputError(f"no visit {visit_id}; 'fielddiag history' lists them", field="visit")
        return self._visit(rows[0]), json.loads(rows[0][9])

    def trend(self, pump: str, limit: int = 200_000) -> list[tuple[float, float]]:
        """Time and head deviation, oldest first."""
        sql = (
            "SELECT epoch, deviation FROM visits WHERE site = ? AND pump = ?"
            " AND deviation IS NOT NULL ORDER BY epoch DESC, id DESC LIMIT ?"
        )
        return self._query(sql, self.site, pump, limit)[::-1]

    def baseline(self, pump: str) -> Visit | None:
        sql = (
            f"SELECT {_LISTED}, record FROM visits"
            " WHERE id = (SELECT visit FROM baselines WHERE site = ? AND pump = ?)"
        )
        rows = self._query(sql, self.site, pump)
        return self._visit(rows[0]) if rows else None

    def is_of_this_site(self, visit_id: int) -> bool:
        return bool(
            self._query("SELECT 1 FROM visits WHERE id = ? AND site = ?", visit_id, self.site)
        )

    def mark_baseline(self, pump: str, visit_id: int | None) -> None:
        with writing(self.path) as db:
            db.execute("DELETE FROM baselines WHERE site = ? AND pump = ?", (self.site, pump))
            if visit_id is not None:
                db.execute("INSERT INTO baselines VALUES (?, ?, ?)", (self.site, pump, visit_id))
