"""Head, pressure and NPSH."""

import math

G = 9.80665
WATER = 1000.0
"""The density at SG 1, in kg/m3."""


def pressure_of(head: float, density: float) -> float:
    """p = rho g H, in Pa from m.

    >>> round(pressure_of(10, 1000), 1)
    98066.5
    """
    return density * G * head


def head_of(pressure: float, density: float) -> float:
    """H = p / (rho g), in m from Pa."""
    return pressure / (density * G)


def velocity(flow: float, bore: float) -> float:
    """Mean velocity in a full round pipe."""
    return flow / (math.pi * bore * bore / 4)


def velocity_head(flow: float, bore: float) -> float:
    """v^2 / 2g, in m."""
    return velocity(flow, bore) ** 2 / (2 * G)


def hydraulic_power(flow: float, head: float, density: float) -> float:
    """rho g Q H, in W."""
    return density * G * flow * head


def atmosphere(altitude: float) -> float:
    """The 1976 standard atmosphere in Pa, to 11 km. Weather moves it by about 3 kPa.

    >>> round(atmosphere(0))
    101325
    """
    return 101325.0 * math.pow(1 - 2.25577e-5 * altitude, 5.25588)


def npsh_available(absolute: float, vapor: float, density: float, further_head: float) -> float:
    """(p - p_vapour) / (rho g), plus height and velocity head, less losses on to the pump."""
    return head_of(absolute - vapor, density) + further_head
