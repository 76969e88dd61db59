# An invented plant: no pump, curve or reading here is real.
format: 1
name: Demo works (invented)
units: metric
altitude: 150 m
energy: {tariff: 0.18, currency: EUR, hours: 7000}

pumps:
  P-101:
    service: Process water
    fluid: {name: water, temperature: 25 C}
    curve: {file: curves/p101.csv, tolerance: 3 %}
    suction: {elevation: 0 m, pipe: DN125 sch 40, range: 2.5 bar, accuracy: 1 %, normal: 0.5 bar}
    discharge: {elevation: 0.6 m, pipe: DN100 sch 40, range: 10 bar, accuracy: 1 %}
    flow_meter: {accuracy: 1 %}
    motor: {power: 22 kW, volts: 400 V, amps: 39 A, speed: 2950 rpm, efficiency: 92.7 %}
    system: {static_head: 20 m, duty: {flow: 100 m3/h, head: 48 m}}
    samples:
      Worn or bypassing: {suction: 0.5, discharge: 4.4, flow: 87, power: 19.9}
      Healthy: {suction: 0.5, discharge: 5.1, flow: 100, power: 18.9}
      Burst main: {suction: 0.4, discharge: 3.65, flow: 140, power: 21.3}
      Rubbing: {suction: 0.5, discharge: 5.1, flow: 100, power: 22.9}
      Bad gauge: {suction: 0.5, discharge: 4.1, flow: 100, power: 18.9}

  P-102:
    service: Long main
    curve: {shutoff_head: 60 m, rated: {flow: 100 m3/h, head: 45 m}}
    system:
      static_head: 20 m
      pipes: [{length: 300 m, bore: 100 mm, roughness: 0.045 mm, k: 5}]
    samples:
      Flow from the system curve: {suction: 0.2, discharge: 4.95}
      Fouled main: {suction: 0.2, discharge: 5.6, flow: 55}

  P-103:
    service: Boosters, two in series
    count: 2
    arrangement: series
    fluid: {name: ethylene glycol, share: 30 %, temperature: 5 C}
    curve:
      speed: 1450 rpm
      points: [[0, 30], [20, 30.8], [40, 28.5], [60, 23], [75, 17]]
    samples:
      Healthy, on a drooping curve: {suction: 1, discharge: 6.3, flow: 50}

  P-104:
    service: Caustic, from a pressurised tank
    fluid: {name: caustic soda, sg: 1.22, viscosity: 4 cP, vapor_pressure: 2 kPa}
    curve: {shutoff_head: 42 m, rated: {flow: 30 m3/h, head: 35 m, npshr: 3 m}, speed: 2900 rpm}
    suction: {loss: 0.5 m}
    discharge: {elevation: 0.5 m}
    samples:
      Healthy: {level: 2.5, suction: 1, discharge: 5.3, flow: 30}
      Weak batch: {level: 2.5, suction: 1, discharge: 4.65, flow: 30}
