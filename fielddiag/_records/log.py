"""The log, which takes tracebacks and whatever plugins print."""

import contextlib
import logging
import os
from functools import cache
from pathlib import Path
from typing import TextIO

from fielddiag._files import data_folder

_LARGEST = 5 * 2**20


def log_path() -> Path:
    return data_folder() / "fielddiag.log"


@cache
def _open(path: Path) -> TextIO:
    with contextlib.suppress(OSError):
        if path.stat().st_size > _LARGEST:
            path.replace(path.with_suffix(".log.1"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("a", buffering=1, encoding="utf-8", errors="replace")
    except OSError:
        # A log that cannot be written must not stop a diagnosis.
        return Path(os.devnull).open("w", encoding="utf-8", errors="replace")


def log_stream() -> TextIO:
    return _open(log_path())


class _Handler(logging.Handler):
    """Opens the file only when there is something to write."""

    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(Exception):
            log_stream().write(self.format(record) + "\n")


@cache
def start_log() -> logging.Logger:
    handler, log = _Handler(), logging.getLogger("fielddiag")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    log.addHandler(handler)
    log.propagate = False
    return log
