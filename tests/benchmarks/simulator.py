"""Simulated pumps and faults. Imports nothing from the product, so as not to share its mistakes.

Every error is uniform within its limit. Flow is in m3/h, head in m, pressure in kPa, power in kW.
"""

import math
from typing import NamedTuple

G, ATMOSPHERE = 9.80665, 101.325
MATTERS = 0.10
MOTORS = (3, 4, 5.5, 7.5, 11, 15, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315, 400)
SPANS = (160, 250, 400, 600, 1000, 1600, 2500, 4000)
BORES = (32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 500, 600)


class Curve(NamedTuple):
    """The catalogue on water, with its best efficiency at `flow`, `head` and `power`."""

    flow: float
    head: float
    power: float
    npshr: float
    shutoff: float  # over `head`
    bend: float
    idle: float  # shut-off power over `power`
    rpm: int = 2950

    def head_at(self, flow):
        return self.head * (self.shutoff - (self.shutoff - 1) * (flow / self.flow) ** self.bend)

    def power_at(self, flow):
        # This slope at q = 1 is what puts the peak of efficiency there.
        q, slope = flow / self.flow, 1 - (self.shutoff - 1) * self.bend
        square = slope - (1 - self.idle)
        return self.power * max(self.idle + (slope - 2 * square) * q + square * q * q, self.idle)

    def npshr_at(self, flow):
        return self.npshr * (0.55 + 0.45 * (flow / self.flow) ** 3)


class Gauge(NamedTuple):
    height: float = 0
    bore: float = 100  # mm
    span: float = 1000
    accuracy: float = 0

    def shows(self, total_head, flow, sg):
        velocity = flow / 3600 / (math.pi / 4 * (self.bore / 1000) ** 2)
        return (total_head - self.height - velocity**2 / (2 * G)) * sg * G


class Plant(NamedTuple):
    """A pump between two open tanks. Friction is at the duty flow, and includes `inlet_loss`."""

    curve: Curve
    duty: float
    static: float
    friction: float
    level: float
    inlet_loss: float
    suction: Gauge = Gauge()
    discharge: Gauge = Gauge()
    sg: float = 1
    motor: float = 100
    motor_efficiency: float = 0.93
    meter_accuracy: float = 0
    tolerance: float = 0
    allow_shutoff_test: bool = False
    celsius: float = 20
    head_errors: tuple = (0, 0)  # at shut-off, and from best efficiency on
    power_error: float = 0
    knee: float = 0.07  # how abruptly cavitation takes the head


class Fault(NamedTuple):
    """What a fault changes. The defaults change nothing."""

    flow: float = 1  # these three stretch the pump's curve
    head: float = 1
    power: float = 1
    npshr: float = 1
    sag: float = 0  # share of head lost at best efficiency, growing with flow
    ring_leak: float = 0  # share of best-efficiency flow, at its head
    bypass: float = 0
    drag: float = 0  # share of best-efficiency power
    density: float = 1
    heating: float = 0  # K
    level_drop: float = 0
    inlet_loss: float = 0  # at the duty flow
    outlet_loss: float = 0
    static: float = 1
    friction: float = 1
    airbound: bool = False
    meter: float = 1
    suction_offset: float = 0
    discharge_offset: float = 0


class State(NamedTuple):
    flow: float  # delivered
    head: float
    shaft_power: float
    suction: float  # these two as the gauges show them, before their own scatter
    discharge: float
    npsh_ratio: float
    sg: float


class Case(NamedTuple):
    cause: str | None
    stated: Plant
    true: Plant
    fault: Fault
    state: State
    usual: State
    size: float
    readings: dict


def _root(falling, high):
    low = 0.0
    if falling(low) <= 0:
        return low
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return (low + high) / 2


def _with_leak(plant, fault, flow, leak):
    curve, bypass = plant.curve, leak if fault.bypass else 0
    celsius = plant.celsius + fault.heating
    sg = plant.sg * fault.density * (1 - 5.6e-6 * (celsius - 4) ** 1.95)
    vapour = 0.133322 * 10 ** (8.07131 - 1730.63 / (233.426 + celsius))
    loss = plant.inlet_loss * max(fault.friction, 1) + fault.inlet_loss  # a burst is downstream
    inlet = plant.level - fault.level_drop - loss * ((flow + bypass) / plant.duty) ** 2
    if fault.airbound:
        inlet = max(inlet, 0)  # air cannot hold up a column
    like = (flow + leak) / fault.flow
    q = like / curve.flow
    ratio = ((ATMOSPHERE - vapour) / (sg * G) + inlet) / (curve.npshr_at(like) * fault.npshr)
    choked = min(0.03 * math.exp(min((1 - ratio) / plant.knee, 9)), 1)
    shut, best = plant.head_errors
    head = curve.head_at(like) * (1 + shut + (best - shut) * min(q, 1)) * fault.head
    head = max(head - fault.sag * curve.head * (0.3 + 0.7 * q * q), 0) * (1 - choked)
    power = curve.power_at(like) * (1 + plant.power_error) * fault.power * (1 - 0.6 * choked)
    suction = plant.suction.shows(inlet, flow + bypass, sg) + fault.suction_offset
    discharge = plant.discharge.shows(inlet + head, flow + bypass, sg) + fault.discharge_offset
    return State(flow, head, power * sg + fault.drag * curve.power, suction, discharge, ratio, sg)


def running_at(plant, fault, flow):
    """The pump when it is made to deliver this flow."""
    opening = (fault.ring_leak + fault.bypass) * plant.curve.flow / math.sqrt(plant.curve.head)

    def unmet(leak):
        return opening * math.sqrt(_with_leak(plant, fault, flow, leak).head) - leak

    return _with_leak(plant, fault, flow, _root(unmet, 2 * plant.curve.flow) if opening else 0)


def operating_point(plant, fault):
    """Where pump meets system. A check valve holds the flow at zero if they do not meet."""
    static = plant.static * fault.static + fault.level_drop
    friction = plant.friction * fault.friction + fault.inlet_loss + fault.outlet_loss

    def spare(flow):
        return running_at(plant, fault, flow).head - static - friction * (flow / plant.duty) ** 2

    return running_at(plant, fault, 0 if fault.airbound else _root(spare, 3 * plant.curve.flow))


def _next_up(sizes, least):
    return next((size for size in sizes if size >= least), sizes[-1])


def _spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _draw_curve(rng):
    while True:
        flow, head, rpm = _spread(rng, 20, 1200), _spread(rng, 18, 130), rng.choice((1480, 2950))
        efficiency = 0.9 - 0.85 * flow**-0.38 + rng.uniform(-0.04, 0.02)
        power, pace = flow / 3600 * G * head / efficiency, rpm * math.sqrt(flow / 3600)
        npshr = max((pace / rng.uniform(165, 215)) ** (4 / 3), 1.5)
        if 2.5 < power < 280 and 12 < pace / head**0.75 < 65 and npshr < 9:
            steep = rng.random()
            bend = 3 - 1.2 * steep + rng.uniform(-0.2, 0.2)
            idle = 0.38 + 0.2 * steep + rng.uniform(-0.05, 0.05)
            return Curve(flow, head, power, npshr, 1.1 + 0.4 * steep, bend, idle, rpm)


def draw_plant(rng):
    """A well-chosen pump, as its site file has it."""
    u, curve = rng.uniform, _draw_curve(rng)
    duty = curve.flow * u(0.88, 1.08)
    head, share, loss = curve.head_at(duty), u(0.05, 0.8), u(0.3, 1.5)
    sg = round(u(0.8, 1.2), 2) if rng.random() < 0.15 else 1
    least = 1.5 * curve.npshr_at(duty) + 1 + loss - (ATMOSPHERE - 2.3) / (sg * G)
    level = max(u(-3, 8), least)

    def gauge(height, velocity, pressure):
        bore = _next_up(BORES, 1000 * math.sqrt(duty / 3600 / velocity * 4 / math.pi))
        accuracy = rng.choice((0.005, 0.01, 0.016, 0.016, 0.025))
        return Gauge(round(height, 2), bore, _next_up(SPANS, pressure), accuracy)

    # The suction dial is a compound one, from full vacuum.
    suction = gauge(u(-0.2, 0.6), u(1.5, 2.8), 100 + 1.5 * level * sg * G)
    discharge = gauge(u(0.2, 1.5), u(2.5, 4.5), 1.2 * (level + curve.head_at(0)) * sg * G)
    motor = _next_up(MOTORS, curve.power_at(duty) * sg * u(1.15, 1.3))
    plant = Plant(curve, duty, share * head, (1 - share) * head, level, loss, suction, discharge)
    return plant._replace(
        sg=sg,
        motor=motor,
        motor_efficiency=round(0.975 - 0.17 * motor**-0.4, 3),
        meter_accuracy=rng.choice((0.005, 0.01, 0.02, 0.05)),
        tolerance=rng.choice((0.05, 0.08) if curve.power < 10 else (0.03, 0.05, 0.07)),
        allow_shutoff_test=rng.random() < 1 / 3,
    )


def _as_built(rng, plant):
    u, limit = rng.uniform, plant.tolerance
    best, rise = u(-limit, limit), u(-0.03, 0.03) * (plant.level + 10.3)
    return plant._replace(
        static=plant.static * u(0.97, 1.03) - rise,
        friction=plant.friction * u(0.95, 1.05),
        level=plant.level + rise,
        motor_efficiency=plant.motor_efficiency + u(-0.01, 0.01),
        celsius=u(10, 30),
        head_errors=(min(max(best + u(-limit, limit) / 2, -limit), limit), best),
        power_error=u(-limit, limit),
        knee=u(0.04, 0.1),
    )


def _viscous(rng, plant):
    curve, cst = plant.curve, _spread(rng, 30, 1000)
    b = 16.5 * cst**0.5 * curve.head**0.0625 / (curve.flow**0.375 * curve.rpm**0.25)
    b = min(max(b * rng.uniform(0.9, 1.3), 1), 40)  # real pumps tend to lose more than HI 9.6.7
    flow, efficiency = 2.71 ** (-0.165 * math.log10(b) ** 3.15), b ** (-0.0547 * b**0.69)
    reynolds = plant.duty / 3600 * 4 / (math.pi * plant.discharge.bore / 1000 * cst * 1e-6)
    pipe = max(64 / reynolds, 0.316 * reynolds**-0.25, 0.018) / 0.018
    power, friction = flow * flow / efficiency, 0.5 + 0.5 * pipe  # half is in fittings
    return Fault(flow, 1, power, sag=1 - flow, friction=friction)


def _bad_gauge(rng, plant):
    usual = operating_point(plant, Fault())
    offset = rng.choice((-1, 1)) * rng.uniform(0.08, 0.45) * usual.head * usual.sg * G
    plugged = usual.suction - usual.discharge  # it stays where it was with the pump stopped
    faults = Fault(discharge_offset=offset), Fault(suction_offset=offset)
    return rng.choices((*faults, Fault(discharge_offset=plugged)), (6, 3, 1))[0]


def draw_fault(rng, cause, plant):
    u, head = rng.uniform, plant.curve.head_at(plant.duty)
    match cause:
        case "wrong_speed":
            n = rng.choice((u(0.7, 0.97), u(0.85, 0.97), 50 / 60, u(1.03, 1.2)))
            return Fault(n, n**2, n**3, n ** (2 if n > 1 else 1.5))
        case "wrong_impeller":
            # A trim costs more flow, head and efficiency than the affinity laws say.
            d = rng.choice((u(0.78, 0.97), u(0.85, 0.97), u(1.03, 1.12)))
            flow, lift = d ** u(1, 1.5), d ** u(2, 2.2)
            return Fault(flow, lift, flow * lift / d ** u(0, 0.3), 1 / max(d, 1))
        case "wrong_density":
            return Fault(density=rng.choice((u(0.7, 0.92), u(1.08, 1.35))))
        case "high_viscosity":
            return _viscous(rng, plant)
        case "internal_wear":
            return Fault(ring_leak=u(0.05, 0.5))
        case "bypass_open":
            return Fault(bypass=u(0.05, 0.8))
        case "impeller_damage":
            sag = u(0.08, 0.5)
            return Fault(sag=sag, power=1 - sag * u(0, 0.6))
        case "reverse_rotation":
            return Fault(u(0.65, 1), u(0.5, 0.75), u(0.7, 1.15))
        case "entrained_air":
            gas = u(0.015, 0.1)
            lost = gas * u(2, 4.5)
            return Fault(1 - gas * u(1, 3), 1 - lost, 1 - lost * u(0.5, 1))
        case "not_primed":
            return Fault(head=u(0, 0.12), power=u(0.1, 0.6), airbound=True)
        case "cavitation":
            low, hot = rng.choice(((1, 0), (0, 1), (1, 1)))
            return Fault(level_drop=low * u(1, 7), heating=hot * u(30, 97 - plant.celsius))
        case "suction_restriction":
            return Fault(inlet_loss=_spread(rng, 2, 80))
        case "discharge_restriction":
            share = u(0.03, 0.92)
            spare = plant.curve.head_at(share * plant.duty) - plant.static
            return Fault(outlet_loss=max(spare / share**2 - plant.friction, 0.01 * head))
        case "low_resistance":
            # A burst or an open drain also spares the liquid part of its climb.
            return Fault(static=rng.choice((1, u(0.3, 1))), friction=u(0.2, 0.85))
        case "mechanical_drag":
            return Fault(drag=u(0.08, 0.45))
        case "gauge_error":
            return _bad_gauge(rng, plant)
        case "flow_meter_error":
            return Fault(meter=rng.choice((u(0.4, 0.9), u(1.1, 1.6))))
    raise ValueError(f"no such cause: {cause}")


def size_of(plant, fault, state, usual):
    """The largest relative change in indicated head or in power, from the same pump when healthy.

    That is taken both at its usual operating point, which sizes faults of the system, and at the
    flow that the meter now shows, which sizes those of the pump and of the meter.
    """
    offset = fault.discharge_offset - fault.suction_offset
    head = (state.head * state.sg + offset / G) / usual.sg
    ample = plant._replace(level=100)  # so that the reference never cavitates
    return max(
        max(abs(head / max(well.head, 1e-6) - 1), abs(state.shaft_power / well.shaft_power - 1))
        for well in (usual, running_at(ample, Fault(), state.flow * fault.meter))
    )


def input_power(plant, shaft_power):
    """Two fifths of a motor's full-load loss is fixed; the rest goes with load squared."""
    loss = plant.motor * (1 / plant.motor_efficiency - 1)
    return shaft_power + loss * (0.4 + 0.6 * (shaft_power / plant.motor) ** 2)


def _read(rng, plant, fault, state):
    def dial(gauge, pressure):
        return max(pressure + rng.uniform(-1, 1) * gauge.accuracy * gauge.span, 1 - ATMOSPHERE)

    return {
        "suction": dial(plant.suction, state.suction),
        "discharge": dial(plant.discharge, state.discharge),
        "flow": state.flow * fault.meter * (1 + rng.uniform(-1, 1) * plant.meter_accuracy),
        "power": input_power(plant, state.shaft_power) * rng.uniform(0.98, 1.02),
    }


def _possible(cause, plant, state):
    return (
        -100 < state.suction < plant.suction.span - 100
        and -100 < state.discharge < plant.discharge.span
        and state.shaft_power < 1.4 * plant.motor  # or it would trip before anyone read it
        and state.npsh_ratio > 0  # no liquid stands below its vapour pressure
        # A pump so full of vapour that it delivers nothing has lost its prime: another fault.
        and (cause != "cavitation" or (state.npsh_ratio <= 1 and state.flow > 0))
    )


def draw_case(rng, cause):
    """One reading of a pump with this fault, or of a healthy one for None."""
    while True:
        stated = draw_plant(rng)
        true = _as_built(rng, stated)
        usual = operating_point(true, Fault())
        # The plant is kept while it can have the fault, so that its file hints at nothing.
        for _ in range(30):
            fault = draw_fault(rng, cause, true) if cause else Fault()
            state = operating_point(true, fault)
            size = size_of(true, fault, state, usual)
            if not cause or (size >= MATTERS and _possible(cause, true, state)):
                readings = _read(rng, true, fault, state)
                return Case(cause, stated, true, fault, state, usual, size, readings)
