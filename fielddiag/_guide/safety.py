"""Safety, enforced on every step and remedy, whoever wrote it."""

import re
from dataclasses import replace

from fielddiag._analysis.case import Case
from fielddiag._guide.liquid import is_unknown_liquid, most_vapour, must_be_contained
from fielddiag._guide.orders import orders_in, sentences
from fielddiag._guide.state import KEEP_CLEAR, MAKE_SAFE_ID, STOPPED_IT, State
from fielddiag._plugin.steps import Choice, Step

LOCK_OUT = "Lock out the motor, isolate, let it cool and depressurise first."
LET_IT_COOL = "Let it cool first, stopped, with no valve moved and no liquid let in."
_LOCK_OUT_AND_COOL = f"Lock out the motor. {LET_IT_COOL} Only then isolate and depressurise it."
SHUTOFF_HAZARD = "Seconds only, suction wide open: trapped liquid heats fast and can burst a pump"
BY_PROCEDURE = "_by_procedure"
_CHECK_THE_LIQUID = "Check what the liquid is first: if it is volatile or hazardous, skip this."
_CONTAINED = "Let none of this liquid out: use the site's own procedure for that."
_DRAIN_BY_PROCEDURE = "Empty and purge it by the site's own procedure for this liquid."
_BEFORE_BREAKING_IN = (
    "This liquid is hazardous, or would flash: before anything is taken apart, isolate, empty "
    "and purge by the site's own procedure."
)
_BEFORE_SCALDING = "This liquid scalds: before anything is taken apart, isolate it and let it cool."
_BEFORE_GOING_NEAR = (
    "It leaks: go near it only once it has been stopped, isolated and made safe by the site's "
    "procedure, with no source of ignition."
)
_MAY_BREAK_IN = re.compile(r"\b(lock out|replace|renew|overhaul|repair\w*|clean|clear)\b", re.I)
_KEEP_THE_FLOW = "Keep what flow there is, until a meter shows enough to spare."
_LEAVE_IT_OPEN = "Leave every bypass and minimum-flow line open until a meter shows good flow."
_LEAVE_THE_RELIEF = "Have any relief valve that passes repaired, and keep the pump protected."
_LEAVE_THE_SUCTION = "Keep the suction wide open while it runs."

_MOST_VOLATILE_FOR_SHUTOFF = 20e3
_PUMPING = 0.25
"""Of shut-off head."""
_LONGEST_ID = 40
_MINUTES_FOR_A_PERMIT = 15

MAKE_SAFE = Step(
    MAKE_SAFE_ID,
    "Make it safe first: is the pump hot, with no flow?",
    (
        Choice(STOPPED_IT, "Yes, and I have stopped it", otherwise=0.5),
        Choice("cool", "No, it is cool or flowing"),
    ),
    how=KEEP_CLEAR,
    why="A pump that runs dry or against a shut valve heats fast, and such pumps have exploded.",
    minutes=1,
    hazards=("Scalding liquid and steam", "A casing that may burst"),
    needs_running=False,
)


def made_safe(step: Step) -> Step:
    """The step with what its words imply declared, and with lock-out first where it opens."""
    words = f"{step.prompt} {step.how}"
    said = orders_in(words)
    opens = step.opens or said.opens
    # Shutting the suction is right only to isolate a pump that is locked out.
    if said.throttles_suction and (not opens or re.search("throttl|partly", words, re.I)):
        raise ValueError(f"step {step.id} is refused: no step may throttle or shut the suction")
    shuts = (
        step.shuts_discharge or step.id == "shutoff_test" or (said.shuts_discharge and not opens)
    )
    stops = step.stops_pump or opens
    needs_running = not stops if step.needs_running is None else step.needs_running
    cuts_flow = step.cuts_flow or (said.cuts_flow and not opens)
    shuts_line = step.shuts_line or (said.shuts_line and not opens)
    return replace(
        step,
        how=f"{LOCK_OUT} {step.how}" if opens else step.how,
        hazards=(SHUTOFF_HAZARD, *step.hazards) if shuts else step.hazards,
        stops_pump=stops,
        opens=opens,
        shuts_discharge=shuts,
        needs_running=needs_running or said.starts or shuts or cuts_flow or shuts_line,
        releases_liquid=step.releases_liquid or said.releases_liquid,
        cuts_flow=cuts_flow,
        shuts_line=shuts_line,
    )


def is_never_safe(step: Step) -> bool:
    return orders_in(step.how).shuts_relief or orders_in(step.prompt).shuts_relief


def by_procedure(step: Step) -> Step:
    """The same question, for a liquid that must not be let out."""
    return replace(
        step,
        id=step.id[: _LONGEST_ID - len(BY_PROCEDURE)] + BY_PROCEDURE,
        how=(
            "This liquid is hazardous, or would flash: let none of it out. Have it done by the "
            "site's own procedure, such as a closed sampler or a closed drain. If there is "
            "none, skip."
        ),
        hazards=("Only by the site's procedure for this liquid",),
        minutes=step.minutes + _MINUTES_FOR_A_PERMIT,
        releases_liquid=False,
    )


def may_offer(step: Step, case: Case, state: State) -> bool:
    """Whether it is safe, and can be done at all. `must_be_contained` is the other half."""
    if step.types and case.pump.type and case.pump.type not in step.types:
        return False
    if step.needs_running and state.halted:
        return False
    if step.adds_flow and (state.may_be_heating or state.halted):
        return False
    if step.shuts_line and not state.forward_flow:
        return False
    if step.shuts_discharge:
        return may_shut_discharge(case, state) and not is_never_safe(step)
    return (state.may_throttle or not step.cuts_flow) and not is_never_safe(step)


def may_shut_discharge(case: Case, state: State) -> bool:
    """Only a harmless liquid, in a pump that its gauges show to be primed and pumping."""
    analysis = case.analysis
    return (
        case.pump.allow_shutoff_test
        and case.pump.type != "sealless"
        and not (state.danger or state.halted or state.hot or state.low_flow)
        and not (must_be_contained(case) or is_unknown_liquid(case))
        and most_vapour(case) <= _MOST_VOLATILE_FOR_SHUTOFF
        and analysis.reference.knows_head
        and (analysis.head.measured or 0.0) > _PUMPING * analysis.curve.shutoff_head
    )


def as_offered(step: Step, case: Case, state: State) -> Step:
    """With what this pump's state and liquid add to it."""
    before = [_BEFORE_GOING_NEAR] * state.leaks
    if state.must_cool and step.releases_liquid and not step.opens:
        before.append(LET_IT_COOL)
    how = step.how
    if step.opens and step.releases_liquid and must_be_contained(case):
        kept = (each for each in sentences(how) if not orders_in(each).releases_liquid)
        how = " ".join(kept).replace(LOCK_OUT, f"{LOCK_OUT} {_DRAIN_BY_PROCEDURE}")
    elif step.releases_liquid and is_unknown_liquid(case):
        before.append(_CHECK_THE_LIQUID)
    if state.must_cool:
        how = how.replace(LOCK_OUT, _LOCK_OUT_AND_COOL)
    if not before and how == step.how and not state.halted:
        return step
    return replace(step, how=" ".join([*before, how]), stops_pump=step.stops_pump or state.halted)


def safe_advice(text: str, case: Case, state: State) -> list[str]:
    """A remedy or a check's advice, sentence by sentence, with each unsafe order replaced."""
    kept = []
    for sentence in sentences(text):
        said = orders_in(sentence)
        if said.shuts_relief:
            sentence = _LEAVE_THE_RELIEF
        elif said.throttles_suction and not said.opens and "lock out" not in text.casefold():
            sentence = _LEAVE_THE_SUCTION
        elif said.shuts_line and not state.forward_flow:
            sentence = _LEAVE_IT_OPEN
        elif (said.cuts_flow or said.shuts_discharge) and not (state.may_throttle or said.opens):
            sentence = _KEEP_THE_FLOW
        elif said.releases_liquid and must_be_contained(case):
            sentence = _CONTAINED
        elif said.releases_liquid and is_unknown_liquid(case):
            kept.append("Check what the liquid is before any of it is let out.")
        kept.append(sentence)
    return list(dict.fromkeys(kept))


def safe_remedy(text: str, case: Case, state: State) -> list[str]:
    """Any remedy may lead to taking something apart, whatever its words."""
    first = [LET_IT_COOL] * state.must_cool
    if must_be_contained(case):
        first.append(_BEFORE_BREAKING_IN)
    elif state.hot and not state.must_cool:
        first.append(_BEFORE_SCALDING)
    return first + safe_advice(text, case, state)


def safe_alarm(text: str, case: Case, state: State) -> list[str]:
    """Most of the checks' advice is only to look, and a caution on every row would go unread."""
    if orders_in(text).opens or _MAY_BREAK_IN.search(text):
        return safe_remedy(text, case, state)
    return [LET_IT_COOL] * state.must_cool + safe_advice(text, case, state)
