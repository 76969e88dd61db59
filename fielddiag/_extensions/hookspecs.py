"""The hooks. They only register; the engine does the running."""

from collections.abc import Sequence

import pluggy

from fielddiag.api import Cause, Check, Reading, Step

hookspec = pluggy.HookspecMarker("fielddiag")

HOOKS: dict[str, type] = {
    "register_readings": Reading,
    "register_checks": Check,
    "register_causes": Cause,
    "register_steps": Step,
}


@hookspec
def register_readings() -> Sequence[Reading] | None:
    """Readings to add to the form, the command line and saved visits."""


@hookspec
def register_checks() -> Sequence[Check] | None:
    """Rows to add to the checklist."""


@hookspec
def register_causes() -> Sequence[Cause] | None:
    """Causes to rank beside the built-in ones."""


@hookspec
def register_steps() -> Sequence[Step] | None:
    """Steps for the guide."""
