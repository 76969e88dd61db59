"""Steps that are a question to the operators, or a look at the records."""

from fielddiag.api import Choice, Step
from fielddiag_checks.steps.common import WITHIN_REACH, yes_or_no


def _ask(
    step_id: str,
    prompt: str,
    choices: list[Choice],
    how: str,
    why: str,
    minutes: float,
    types: tuple[str, ...] = (),
) -> Step:
    return Step(
        step_id,
        prompt,
        choices,
        how=how,
        why=why,
        minutes=minutes,
        needs_running=False,
        types=types,
    )


STEPS = [
    _ask(
        "usual_discharge",
        "What does the discharge gauge usually read?",
        [
            Choice("lower", "Today it is lower than that"),
            Choice("higher", "Today it is higher"),
            Choice("same", "About the same"),
        ],
        "Ask the operator, or look at the round sheets, or for a mark on the dial.",
        "What it usually reads says more than a catalogue curve does.",
        2,
    ),
    _ask(
        "recent_work",
        "Did it start after work on the pump?",
        [
            Choice("electrical", "After work on the motor, cables or drive", otherwise=0.03),
            Choice("rebuild", "After a rebuild or a new impeller", otherwise=0.03),
            Choice("none", "No work was done"),
        ],
        "Ask the shift, and look at the last work orders.",
        "Swapped phases and wrong parts come in with a repair.",
        2,
    ),
    _ask(
        "liquid_changed",
        "Has the liquid changed?",
        [
            Choice("thicker", "Colder or thicker"),
            Choice("other", "Another product or strength"),
            Choice("no", "No"),
        ],
        "Ask the operator about the product, its strength and its temperature.",
        "Pressure and power follow density, and a thick liquid costs head and power.",
        2,
    ),
    _ask(
        "solids",
        "Have rags or solids been reaching the pump?",
        yes_or_no(anyway=0.06),
        "Ask what the screens have caught, and whether one has been torn or left out.",
        "Solids block a strainer, and block or break an impeller.",
        3,
    ),
    _ask(
        "service_age",
        "Is it long overdue for overhaul, or on gritty duty?",
        yes_or_no(anyway=0.17),
        "Look up its running hours and the last measured clearances.",
        "Rings take years of clean duty, or months of grit, to wear.",
        4,
    ),
    _ask(
        "impeller_records",
        "Do the records show another impeller than it should have?",
        yes_or_no(no="No, the same"),
        "Compare the nameplate, the stores issue and the last repair report.",
        "Head goes with the square of the diameter.",
        10,
    ),
    _ask(
        "clearance_set",
        "Was the impeller reset, or an inner gasket disturbed, with no clearance recorded?",
        yes_or_no(anyway=0.05),
        "Ask the fitter, and read the last repair report.",
        "An open impeller that is set a little too wide loses a great deal of head.",
        6,
    ),
    _ask(
        "last_start",
        "What did the motor do at its last start?",
        [
            Choice("hums", "It hummed or tripped, and did not turn"),
            Choice("silent", "Nothing at all"),
            Choice("ran", "It ran up as usual"),
        ],
        "Ask whoever pressed the button, and read the starter's trip flags. Do not try it again.",
        "A locked rotor hums on all three phases; a dead supply does nothing.",
        2,
    ),
    _ask(
        "first_start",
        "Does it pump well once primed, and fail only after standing?",
        yes_or_no(),
        "Ask the operators how often they have to prime it.",
        "A foot valve that leaks empties the line only while the pump stands.",
        2,
        WITHIN_REACH,
    ),
    _ask(
        "static_head",
        "Is the lift, or the pressure at the far end, more than it was chosen for?",
        yes_or_no(anyway=0.02),
        "Read the level or the pressure where it delivers, and ask what has changed there.",
        "No flow starts until the pump makes more head than that.",
        6,
    ),
    _ask(
        "demand",
        "Is the plant asking for far less than the pump was chosen for?",
        yes_or_no("Yes, users are off or turned down", anyway=0.06),
        "Ask the control room which users are on, and what the flow controller is set to.",
        "A valve that was told to close is no blockage: the pump needs somewhere to send its flow.",
        3,
    ),
    _ask(
        "ever_worked",
        "Has this pump ever done this duty?",
        [Choice("never", "No, never", otherwise=0.02), Choice("did", "Yes, it has")],
        "Ask the operators, and look at the oldest round sheets.",
        "A pump that never worked was wrongly chosen, built or wired; it is not worn.",
        3,
    ),
]
