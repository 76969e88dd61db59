"""`fielddiag` with no command: the full-screen app."""

import gc
import os
import sys
from argparse import Namespace

from fielddiag._cli.console import ProcessConsole, wants_ascii
from fielddiag._cli.context import Context
from fielddiag._errors import InputError
from fielddiag._site import locate


def app(arguments: Namespace, context: Context) -> int:
    console, terminal = context.console, os.environ.get("TERM", "")
    # Start-up makes no garbage, so the collector rests until the first screen is ready.
    gc.disable()
    usable = bool(sys.stdin and sys.stdin.isatty() and console.out.isatty()) and terminal != "dumb"
    site = context.open_site(lazy=usable) if context.has_site or arguments.pump else None
    tag = site.pump(arguments.pump).tag if site and arguments.pump else None
    if not usable:
        gc.enable()
        raise InputError(
            "the app needs a terminal. Over SSH use 'ssh -t HOST fielddiag'; "
            "without one, use 'fielddiag check TAG --suction 8psi --discharge 58psi'"
        )
    colour = not os.environ.get("NO_COLOR") and not terminal.startswith("vt")
    # Textual reads these as it is imported.
    os.environ.setdefault("ESCDELAY", "300")
    os.environ["TEXTUAL_DISABLE_KITTY_KEY"] = "1"
    os.environ["TEXTUAL_COLOR_SYSTEM"] = "standard"
    if isinstance(console, ProcessConsole):
        # Textual's Windows driver draws on the standard descriptors themselves.
        console.keep_descriptors = os.name != "posix"
    from fielddiag._tui.app import run
    from fielddiag._tui.pumps import WelcomePage, show_site
    from fielddiag._tui.session import Session

    path = site.path if site else locate.site_path(None)
    session = Session(path, context.display, context.with_plugins, console.divert_plugins)
    if site:
        show_site(session, site, tag)
    else:
        session.open(WelcomePage(session))
    gc.freeze()
    gc.enable()
    ascii_only = console.ascii or wants_ascii(console.out)
    if not run(session, console.out, colour, ascii_only, arguments.mouse):
        raise RuntimeError("the screen could not be drawn")
    if session.fatal:
        raise session.fatal
    return 0
