# A made-up plant with a past, and with all that a data sheet must not show: each such value has 777 or SECRET in it.
id: campus
name: Example Campus
timezone: America/New_York
fuel: {lhv: 930, hhv: 1030}
constants: {fluid_density: 8.6, fluid_specific_heat: 0.92, least_gas: 5, rate: 0.0777}
sources:
  plc:
    interval_minutes: 15
    time: {column: time, clock: standard, marks: start}
    points:
      e1: {column: e1, kind: amount}
      e2: {column: e2, kind: amount, scale: 0.00001}
      gas: {column: gas, kind: amount}
      flow: {column: flow}
      rise: {column: rise}
      pv: {column: pv}
      store: {column: store}
      grid: {column: grid, kind: counter, signed: true, bridge_minutes: 120}
      air: {column: air}
equipment:
  engine_1:
    technology: internal-combustion-engine
    manufacturer: Example Works
    model: G200
    generator: synchronous
    rated_kw: 200
    metering: gross
    parasitic_kw: 8
    channels:
      generator_kwh: {value: e1, range: [0, 55], description: "At the <b>terminals</b>,\nbefore the pumps."}
  engine_2:
    technology: internal-combustion-engine
    rated_kw: 100
    until: 2023-06-01T12:00
    parasitic_kw: 4
    channels:
      generator_kwh: {value: e2}
  roof:
    technology: solar-pv
    rated_kw: 50
    since: 2023-09-01
    channels:
      generator_kwh: {value: pv * hours}
  battery:
    technology: battery
    rated_kw: 50
    capacity_kwh: 200
    channels:
      battery_charge_kwh: {value: "max(0, -store) * hours"}
      battery_discharge_kwh: {value: "max(0, store) * hours"}
channels:
  generator_fuel_cf: {value: gas, range: [0, 1000]}
  useful_heat_mbtu: {value: flow * rise * fluid_density * fluid_specific_heat * hours / 1000}
  purchased_kwh: {value: grid}
  inlet_air_f: {value: air, range: [-4, 122]}
checks:
  - {name: output without gas, when: engine_1.generator_kwh > 10 and generator_fuel_cf < least_gas, flag: [generator_fuel_cf]}
changes:
  - {since: 2023-03-01, note: A new gas meter, points: {gas: {scale: 10}}, fuel: {lhv: 940}}
  - {since: 2023-04-01, channels: {purchased_kwh: {value: grid * 1.02, range: [-100, 300]}}}
  - {since: 2023-05-01, note: SECRET tariff, prices: {}}
  - {since: 2023-05-02, note: SECRET rate, constants: {rate: 0.1777}}
  - {since: 2023-05-03, note: SECRET with glycol, constants: {rate: 0.2777, fluid_density: 8.7}}
incentive:
  payments_usd: {SECRET: rate * generator_kwh + 777}
baseline:
  start: 2024-01-10
  end: 2024-01-11
  agent: Example Labs
  field_test: {fuel_cf: 50000, net_electrical_efficiency_lhv_pct: 28}
emissions_tests:
  - {date: 2023-02-01, load_kw: 190, results: [{pollutant: NOx, value: 9, unit: ppm}]}
about:
  latitude: 42.44
  longitude: -76.5
  altitude_ft: 1000
  cooling_capacity_tons: 100
  start_date: 2023-01-01
  heat_recovery: [{application: domestic-hot-water, rated_btu_per_h: 500000, count: 2}]
  system_cost_usd: 777000
  savings_12_months_usd: 77700
instruments:
  - name: Output meters
    grade: revenue
    accuracy_class: "0.2"
    channels: [generator_kwh]
    calibrated_on: 2024-01-05
    calibration_standard: ANSI C12.20
    earlier_calibrations: [{date: 2023-01-05, error_pct: -1.5, note: Adjusted on site}]
  - {name: Gas meter, grade: information, channels: [generator_fuel_cf]}
contacts:
  - {name: SECRET operator, email: secret@example.org, telephone: "777", receives: [reports]}
