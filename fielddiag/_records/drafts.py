"""Readings and answers, written down as they are typed.

Each run of the app writes files of its own and holds a lock while it lives, so that one
technician never overwrites or deletes what another is still typing.
"""

import contextlib
import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fielddiag._files import data_folder, replacing
from fielddiag._records.who import who

if TYPE_CHECKING:
    from filelock import BaseFileLock

FORMAT = 1
_LARGEST = 2**20


@dataclass
class Draft:
    typed: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    """By field: what a bare number meant when it was typed."""
    times: dict[str, float] = field(default_factory=dict)
    """When each field, and each answer as "?step", was last changed."""
    answers: dict[str, str] = field(default_factory=dict)
    notes: str = ""

    @property
    def is_empty(self) -> bool:
        return not (any(self.typed.values()) or self.answers or self.notes)


@dataclass
class Found:
    draft: Draft
    path: Path
    in_use: bool
    """Another run of the app, or one whose line has not yet timed out, still has it open."""


class Drafts:
    def __init__(self, site_key: str) -> None:
        self._folder = data_folder() / "drafts"
        self._site, self._run = site_key, os.urandom(6).hex()
        self._lock: BaseFileLock | None = None

    def _prefix(self, pump: str) -> str:
        return hashlib.sha256(ascii((self._site, pump, who())).encode()).hexdigest()[:20]

    def _own(self, pump: str) -> Path:
        return self._folder / f"{self._prefix(pump)}-{self._run}.json"

    def pumps_with_drafts(self, pumps: list[str]) -> set[str]:
        prefixes = {path.name.partition("-")[0] for path in self._folder.glob("*.json")}
        return {pump for pump in pumps if self._prefix(pump) in prefixes} if prefixes else set()

    def found(self, pump: str) -> list[Found]:
        """This run's own draft if it has one, then the others, newest first."""
        found = []
        for path in self._folder.glob(f"{self._prefix(pump)}-*.json"):
            if (draft := _read(path)) and not draft.is_empty:
                found.append(Found(draft, path, self._is_anothers(path)))
        own = self._own(pump)
        return sorted(found, key=lambda f: (f.path != own, -max(f.draft.times.values(), default=0)))

    def _is_anothers(self, path: Path) -> bool:
        run = path.stem.partition("-")[2]
        lock_path = self._folder / f"{run}.lock"
        if run == self._run or not lock_path.exists():
            return False
        from filelock import FileLock

        try:
            with FileLock(lock_path, timeout=0):
                pass
        except OSError:
            return True
        with contextlib.suppress(OSError):
            lock_path.unlink()
        return False

    def write(self, pump: str, draft: Draft, taken_from: Found | None = None) -> None:
        """Raises OSError. The draft that this one was restored from goes once this one is safe."""
        own = self._own(pump)
        if draft.is_empty:
            own.unlink(missing_ok=True)
        else:
            self._hold_lock()
            stored = {"format": FORMAT, "site": self._site, "pump": pump, **vars(draft)}
            # No fsync: it is the process that dies with the line, not the laptop.
            with replacing(own, durable=False) as stream:
                stream.write(json.dumps(stored).encode())
        if taken_from and taken_from.path != own and not self._is_anothers(taken_from.path):
            taken_from.path.unlink(missing_ok=True)

    def _hold_lock(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        if self._lock is None:
            from filelock import FileLock

            lock = FileLock(self._folder / f"{self._run}.lock", timeout=0, thread_local=False)
            lock.acquire()
            self._lock = lock

    def close(self) -> None:
        if lock := self._lock:
            self._lock = None
            lock.release()
            with contextlib.suppress(OSError):
                Path(lock.lock_file).unlink()


def _read(path: Path) -> Draft | None:
    """A draft that is damaged, or from a later version, is passed over and left in place."""
    try:
        stored = json.loads(path.read_bytes()) if path.stat().st_size < _LARGEST else {}
        if stored["format"] != FORMAT:
            return None
        typed, units, answers = (
            {str(key): str(value) for key, value in stored[name].items()}
            for name in ("typed", "units", "answers")
        )
        times = {str(key): min(abs(float(value)), 4e9) for key, value in stored["times"].items()}
        return Draft(typed, units, times, answers, str(stored["notes"]))
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
