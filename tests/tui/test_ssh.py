"""A dropped line, through a real OpenSSH server on a loopback port with throwaway keys."""

import contextlib
import getpass
import os
import shlex
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest

from tests.terminal import FIELDDIAG, Terminal

SSHD = shutil.which("sshd", path=os.environ.get("PATH", "") + os.pathsep + "/usr/sbin")
pytestmark = pytest.mark.skipif(
    not (SSHD and os.name == "posix") and not os.environ.get("CI"), reason="no OpenSSH server here"
)


def until(condition):
    end = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


@pytest.fixture
def ssh(tmp_path):
    for name in ("host", "user"):
        subprocess.run(
            ["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / name], check=True
        )
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    settings = {
        "ListenAddress": f"127.0.0.1:{port}",
        "HostKey": tmp_path / "host",
        "AuthorizedKeysFile": tmp_path / "user.pub",
        "PidFile": "none",
        "StrictModes": "no",
        "PasswordAuthentication": "no",
        "KbdInteractiveAuthentication": "no",
    }
    (tmp_path / "sshd_config").write_text("".join(f"{k} {v}\n" for k, v in settings.items()))
    (tmp_path / "known").write_text(f"[127.0.0.1]:{port} {(tmp_path / 'host.pub').read_text()}")
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)
    log = tmp_path / "sshd.log"
    with subprocess.Popen([SSHD, "-D", "-f", tmp_path / "sshd_config", "-E", log]) as server:
        try:
            until(lambda: log.exists() and "listening" in log.read_text())
            options = ["-o", f"UserKnownHostsFile={tmp_path / 'known'}", "-o", "IdentitiesOnly=yes"]
            target = ["-p", str(port), "-l", getpass.getuser(), "127.0.0.1"]
            yield ["ssh", "-F", os.devnull, "-i", tmp_path / "user", *options, *target]
        finally:
            server.terminate()


def is_running(pid):
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, 0)
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        return state[:1] not in (b"Z", b"")
    return False


def test_readings_survive_a_cut_connection(ssh, plant, private_home, tmp_path):
    app = ["env", f"FIELDDIAG_HOME={private_home}", *FIELDDIAG, "--site", str(plant.folder)]
    remote = f"echo $$ > {shlex.quote(str(tmp_path / 'pid'))}; exec {shlex.join(app)} --pump P-1"
    with Terminal([*ssh, "-t", remote]) as terminal:
        terminal.wait_for("Suction")
        terminal.send("8\t51\t180")
        terminal.wait_for("= 180 gpm", "below curve")
    until(lambda: not is_running(int((tmp_path / "pid").read_text())))
    with Terminal([*ssh, "-t", remote]) as terminal:
        terminal.wait_for("= 51.0 psig", "= 180 gpm", "Draft from")
    without_terminal = subprocess.run([*ssh, remote], capture_output=True, stdin=subprocess.DEVNULL)
    assert without_terminal.returncode == 2 and b"ssh -t" in without_terminal.stderr
