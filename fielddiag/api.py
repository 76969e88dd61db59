"""All that a plugin imports. These names keep working in every later release."""

import pluggy as _pluggy

from fielddiag._diagnosis.case import Case
from fielddiag._diagnosis.causes import Cause, Clue, Effect, Model, Severities
from fielddiag._diagnosis.checks import Check, Finding, Settings, setting
from fielddiag._diagnosis.readings import Reading
from fielddiag._diagnosis.steps import Choice, Step

hookimpl = _pluggy.HookimplMarker("fielddiag")
"""Marks register_checks, register_readings, register_causes or register_steps."""

__all__ = [
    "Case",
    "Cause",
    "Check",
    "Choice",
    "Clue",
    "Effect",
    "Finding",
    "Model",
    "Reading",
    "Settings",
    "Severities",
    "Step",
    "hookimpl",
    "setting",
]
