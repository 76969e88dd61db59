"""Who is at the keyboard."""

import getpass
import os


def who() -> str:
    """FIELDDIAG_USER tells apart technicians who share a login."""
    try:
        return os.environ.get("FIELDDIAG_USER") or getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"
