"""Work that may be slow, done off the screen's thread and in order."""

import queue
import threading
from collections.abc import Callable
from typing import Any, TypeVar

_Result = TypeVar("_Result")
_WORTH_WAITING = 0.03


class Worker:
    def __init__(self) -> None:
        self.deliver: Callable[[Callable[[], None]], None] = lambda action: None
        """Runs an action on the screen's thread."""
        self._jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._thread: threading.Thread | None = None
        self.pending = 0

    def submit(
        self,
        job: Callable[[], _Result],
        done: Callable[[_Result], None],
        failed: Callable[[Exception], None],
    ) -> None:
        """A quick job is finished by the time this returns, so that one frame shows it."""
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, name="fielddiag-work", daemon=True)
            self._thread.start()
        self.pending += 1
        finished = threading.Event()
        self._jobs.put((job, done, failed, finished))
        if self.pending == 1 and finished.wait(_WORTH_WAITING):
            self.collect()

    def collect(self) -> None:
        while not self._finished.empty():
            callback, outcome = self._finished.get()
            self.pending -= 1
            callback(outcome)

    def _run(self) -> None:
        while task := self._jobs.get():
            job, done, failed, finished = task
            try:
                self._finished.put((done, job()))
            except Exception as error:
                self._finished.put((failed, error))
            finished.set()
            self.deliver(self.collect)

    def close(self, wait: float) -> None:
        """Waits for what is queued, so that a save just before quitting is not lost."""
        self._jobs.put(None)
        if self._thread:
            self._thread.join(wait)
