# An invented plant: no pump, curve or reading here is real.
format: 1
name: Demo plant (invented)
units: us
altitude: 600 ft
energy: {tariff: 0.11, currency: USD, hours: 6000}

pumps:
  P-101:
    service: Cooling water
    allow_shutoff_test: true
    fluid: {name: water, temperature: 70 F}
    curve:
      speed: 1780 rpm
      tolerance: 3 %
      units: {flow: gpm, head: ft, power: hp, npshr: ft}
      points:
        - {flow: 0, head: 150, power: 4.1}
        - {flow: 100, head: 143, power: 6.3, npshr: 5}
        - {flow: 200, head: 120, power: 8.4, npshr: 9}
        - {flow: 260, head: 97, power: 9.4, npshr: 14}
        - {flow: 310, head: 72, power: 10.0, npshr: 21}
    suction: {elevation: -1 ft, bore: 4.026 in, range: 45 psi, accuracy: 1 %, normal: 8 psi}
    discharge: {elevation: 2 ft, bore: 3.068 in, range: 100 psi, accuracy: 1 %}
    flow_meter: {accuracy: 2 %}
    motor: {power: 10 hp, volts: 460 V, amps: 12.5 A, speed: 1770 rpm, efficiency: 91.7 %}
    system: {static_head: 40 ft, duty: {flow: 200 gpm, head: 120 ft}}
    samples:
      Worn or bypassing: {suction: 8, discharge: 51, flow: 180, power: 7.4 kW}
      Healthy: {suction: 8, discharge: 58, flow: 200, power: 6.8 kW}
      Running slow: {suction: 8, discharge: 49, flow: 172, power: 4.8 kW}
      Throttled: {suction: 8.5, discharge: 67.5, flow: 120, power: 5.5 kW}
      Strainer blocked: {suction: 5 inHg, discharge: 50.5, flow: 177}
      Dead-headed: {suction: 9, discharge: 72.5, flow: 0}
      No flow meter, from amps: {suction: 8, discharge: 58, amps: 10.7, volts: 460}

  P-102:
    service: Transfer, three numbers only
    curve: {shutoff_head: 150 ft, rated: {flow: 200 gpm, head: 120 ft}}
    samples:
      Two gauges alone: {suction: 10, discharge: 64}
      With a flow: {suction: 10, discharge: 71.7, flow: 100}
      Above shut-off: {suction: 10, discharge: 88}
      Swapped gauges: {suction: 62, discharge: 10}
      Gauges zeroed at rest:
        {suction: 5, discharge: 59, flow: 200, suction_stopped: 10, discharge_stopped: 12}

  P-201:
    service: Sump, no suction gauge
    curve: {file: curves/p201.csv}
    suction: {loss: 2 ft, pipe: 6 in sch 40}
    discharge: {elevation: 1.5 ft, pipe: 4 in sch 40, range: 60 psi, accuracy: 1 %}
    system:
      static_head: 42 ft
      pipes:
        - {length: 350 ft, pipe: 4 in sch 40, material: steel, fittings: [6 elbows, check valve]}
    samples:
      Healthy lift: {level: -8 ft, discharge: 25.6}
      Lost its prime: {level: -8 ft, discharge: 0, flow: 0}

  P-301:
    service: Chilled glycol, two on drives
    count: 2
    arrangement: parallel
    fluid: {name: propylene glycol, share: 35 %, temperature: 30 F}
    curve:
      speed: 1760 rpm
      points:
        - {flow: 0, head: 104, power: 7}
        - {flow: 250, head: 100, power: 10.5, npshr: 5}
        - {flow: 500, head: 86, power: 13.8, npshr: 9}
        - {flow: 700, head: 62, power: 15.2, npshr: 16}
    differential: {range: 60 psi, accuracy: 1 %}
    motor: {power: 20 hp, frequency: 60 Hz, efficiency: 93 %, drive: vfd}
    samples:
      Both at 48 Hz: {differential: 24.4, flow: 780, speed: 48 Hz}
      One running: {differential: 38, flow: 490, running: 1}

  P-401:
    service: Heavy oil, trimmed impeller
    fluid: {name: gear oil, sg: 0.9, viscosity: 60 cSt, vapor_pressure: 0.1 psi}
    impeller: 9.5 in
    curve:
      speed: 3550 rpm
      diameter: 10 in
      points:
        - {flow: 0, head: 410}
        - {flow: 300, head: 392, efficiency: 60}
        - {flow: 550, head: 345, efficiency: 72}
        - {flow: 750, head: 275, efficiency: 66}
    samples:
      Healthy on a thick liquid: {suction: 12, discharge: 129, flow: 500, flush: 60}
      Seal flush lost: {suction: 12, discharge: 129, flow: 500, flush: 14}

  P-501:
    service: Hot condensate
    stages: 3
    fluid: {name: water, temperature: 205 F}
    curve:
      speed: 3500 rpm
      points:
        - {flow: 0, head: 420}
        - {flow: 60, head: 395, npshr: 5}
        - {flow: 120, head: 330, npshr: 9}
        - {flow: 160, head: 255, npshr: 15}
    samples:
      Cavitating: {suction: 0.5, discharge: 116, flow: 120, strainer_drop: 1}
      Healthy: {suction: 6, discharge: 143, flow: 120, strainer_drop: 1}

# A check with no code. plugins/strainer.py is one in Python.
rules:
  - id: seal_flush
    title: Seal flush
    reading: flush
    kind: pressure
    min: 40 psi
    pumps: [P-401]
    message: The seal is running dry
    advice: Open the flush supply and clean its orifice.
