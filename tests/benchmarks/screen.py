"""The app beside a bare Textual form, in a real pty: `python -m tests.benchmarks.screen`."""

import os
import re
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.sites import many_pumps
from tests.terminal import FIELDDIAG, Terminal

BARE = [sys.executable, Path(__file__).with_name("bare_form.py")]
APP = [*FIELDDIAG, "--demo", "--pump", "P-101"]
RUNS = 9


def first_screen(command, text="Discharge"):
    with tempfile.TemporaryDirectory() as home, Terminal(command, FIELDDIAG_HOME=home) as terminal:
        return terminal.wait_for(text) - terminal.started_at


def answer_time(terminal, key, shown):
    terminal.listen(0.1)
    sent = time.perf_counter()
    terminal.send(key)
    return terminal.wait_for(shown) - sent


def bare_echo():
    with Terminal(BARE) as terminal:
        terminal.wait_for("Discharge")
        terminal.listen(0.5)
        digits = "12345678901234567890"
        return median(answer_time(terminal, key, digits[: i + 1]) for i, key in enumerate(digits))


def peak_megabytes(terminal):
    status = Path(f"/proc/{terminal.process.pid}/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else float("nan")


def typing(command):
    """Bytes for each key of two whole readings, the time to a new verdict, and idle bytes."""
    with tempfile.TemporaryDirectory() as home, Terminal(command, FIELDDIAG_HOME=home) as terminal:
        terminal.wait_for("needs readings")
        terminal.listen(0.5)
        sizes = []
        for key in "8\t51\t180\t\t7.4 kW" + "\x0e" + "5 inHg\t47.5\t200":
            terminal.send(key)
            sizes.append(len(terminal.listen(0.15)))
        terminal.send("\x0e8\t58\t200")
        terminal.wait_for("on curve")
        terminal.send("\x1b[Z\x1b[F")
        turns = [("\x7f", "below curve"), ("8", "on curve")] * 10
        verdict = median(answer_time(terminal, key, shown) for key, shown in turns)
        terminal.listen(0.3)
        return sizes, verdict, len(terminal.listen(5)), peak_megabytes(terminal)


def main():
    # An installed package has its bytecode, as the baseline's libraries do.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        large = Path(folder, "site.yaml")
        large.write_text(many_pumps(1000))
        large_app = [*FIELDDIAG, "--site", large, "--pump", "P-101"]
        starts = [list(map(first_screen, (BARE, APP, large_app))) for _ in range(RUNS)]
        bare, app, app_large = map(median, zip(*starts, strict=True))
        echo = bare_echo()
        sizes, verdict, idle, memory = typing(APP)
        _, verdict_large, _, memory_large = typing(large_app)
    print(f"{os.cpu_count()} cores. Bare form: first screen {bare:.2f} s, echo {echo * 1e3:.1f} ms")
    print(f"First screen: {app / bare:.2f} x bare; with 1,000 pumps {app_large / bare:.2f} x")
    print(f"Key to verdict: {verdict / echo:.2f} x echo; 1,000 pumps {verdict_large / echo:.2f} x")
    print(f"Bytes a keystroke: median {median(sizes):.0f}, most {max(sizes)}; idle for 5 s: {idle}")
    print(f"Peak memory: {memory:.0f} MB; with 1,000 pumps {memory_large:.0f} MB")


if __name__ == "__main__":
    main()
