"""A program in a real pseudo-terminal, with its screen as pyte emulates it. POSIX only."""

import contextlib
import os
import select
import signal
import struct
import subprocess
import sys
import time

import pyte

FIELDDIAG = [sys.executable, "-m", "fielddiag"]


class Terminal:
    def __init__(self, command, size=(80, 24), ignore_hangup=False, **environment):
        import fcntl
        import termios

        def become_session():
            os.setsid()
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            if ignore_hangup:
                signal.signal(signal.SIGHUP, signal.SIG_IGN)

        self.master, slave = os.openpty()
        self.screen = pyte.Screen(*size)
        self.stream, self.received, self.last_byte_at = pyte.ByteStream(self.screen), b"", 0.0
        self.resize(*size)
        dropped = ("LC_ALL", "LC_CTYPE", "NO_COLOR", "COLUMNS", "LINES")
        inherited = {name: value for name, value in os.environ.items() if name not in dropped}
        self.started_at = time.perf_counter()
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=inherited | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | environment,
            preexec_fn=become_session,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.hang_up()
        self.process.wait()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def resize(self, columns, lines):
        import fcntl
        import termios

        self.screen.resize(lines, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def send(self, keys):
        os.write(self.master, keys.encode() if isinstance(keys, str) else keys)

    def _read(self, timeout):
        if select.select([self.master], [], [], timeout)[0]:
            with contextlib.suppress(OSError):
                data = os.read(self.master, 65536)
                self.last_byte_at = time.perf_counter()
                self.received += data
                # pyte prints the tail of this reset of the kitty keyboard; real terminals do not.
                self.stream.feed(data.replace(b"\x1b[<u", b""))

    def listen(self, seconds):
        """The bytes that arrive in this time."""
        before, end = len(self.received), time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._read(left)
        return self.received[before:]

    def wait_for(self, *texts, timeout=30):
        """When the bytes came that put all of these on the screen."""
        end = time.monotonic() + timeout
        while not all(text in self.text for text in texts):
            assert time.monotonic() < end, f"{texts} never showed:\n{self.text}"
            self._read(0.05)
        return self.last_byte_at

    def exit_status(self, timeout=15):
        end = time.monotonic() + timeout
        while self.process.poll() is None:
            assert time.monotonic() < end, f"it is still running:\n{self.text}"
            time.sleep(0.02) if self.master is None else self._read(0.05)
        return self.process.returncode
