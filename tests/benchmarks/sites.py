"""Invented sites and round sheets of any size."""

import random
from datetime import datetime, timedelta

_PUMP = """\
  P-{number}:
    service: Invented pump {number}
    curve:
      speed: 1780 rpm
      tolerance: 3 %
      points:
        - {{flow: 0, head: 150, power: 4.1}}
        - {{flow: 100, head: 143, power: 6.3, npshr: 5}}
        - {{flow: 200, head: 120, power: 8.4, npshr: 9}}
        - {{flow: 260, head: 97, power: 9.4, npshr: 14}}
    suction: {{elevation: -1 ft, bore: 4.026 in, range: 45 psi, accuracy: 1 %, normal: 8 psi}}
    discharge: {{elevation: 2 ft, bore: 3.068 in, range: 100 psi, accuracy: 1 %}}
    motor: {{power: 10 hp, efficiency: 91.7 %}}
    system: {{static_head: 40 ft, duty: {{flow: 200 gpm, head: 120 ft}}}}
"""


def many_pumps(count):
    return "units: us\npumps:\n" + "".join(_PUMP.format(number=101 + i) for i in range(count))


def write_rounds(path, rows, pumps, columns=("suction", "discharge", "flow", "power")):
    """One row in three is of a pump in trouble, and no two rows are alike."""
    rng, start = random.Random(1), datetime(2025, 1, 1)
    units = {"suction": "psi", "discharge": "psi", "flow": "gpm", "power": "kW"}
    with path.open("w") as file:
        file.write(",".join(["pump", "time", *(f"{c} [{units[c]}]" for c in columns)]) + "\n")
        for row in range(rows):
            loss = rng.uniform(0.1, 0.3) if row % 3 == 0 else 0
            values = {
                "suction": rng.gauss(8, 0.2),
                "discharge": rng.gauss(58.3 - 40 * loss, 0.4),
                "flow": rng.gauss(200 - 100 * loss, 2),
                "power": rng.gauss(6.8 + 3 * loss, 0.08),
            }
            cells = [f"P-{101 + row % pumps}", str(start + timedelta(minutes=row))]
            file.write(",".join(cells + [f"{values[c]:.2f}" for c in columns]) + "\n")
