# No such site exists.
id: example-solar
name: Example Solar Apartments (fictional, synthetic data)
synthetic: true
timezone: America/New_York
solar: {array_kw_dc: 60, collector_area_m2: 40}

sources:
  roof:
    interval_minutes: 15
    time: {column: Timestamp, clock: standard, marks: end}
    points:
      pv_energy: {column: PV Energy (kWh), kind: counter, bridge_minutes: 60}
      pv_power: {column: PV Power (kW)}
      net_energy: {column: Net Meter (kWh), kind: counter, signed: true, bridge_minutes: 60}
      battery_power: {column: Battery (kW)}  # Positive while it discharges.
      battery_charge: {column: Battery SOC (%)}
      sun: {column: Irradiance (W/m2)}
      outdoor_temp: {column: Outdoor (F)}
      inlet_temp: {column: Collector In (F)}
      outlet_temp: {column: Collector Out (F)}
      solar_heat_rate: {column: Solar Heat (MBtu/h)}
      backup_heat_rate: {column: Backup Heat (MBtu/h)}

equipment:
  roof:
    technology: solar-pv
    generator: inverter
    rated_kw: 60
    channels:
      generator_kwh: {value: pv_energy, range: [0, 15]}
      generator_kw: {value: pv_power, range: [0, 60]}
  store:
    technology: battery
    rated_kw: 20
    capacity_kwh: 80
    channels:
      battery_charge_kwh: {value: "max(0, -battery_power) * hours", range: [0, 5]}
      battery_discharge_kwh: {value: "max(0, battery_power) * hours", range: [0, 5]}
      battery_soc_pct: {value: battery_charge, range: [0, 100]}

channels:
  purchased_kwh: {value: net_energy, range: [-15, 30]}
  ambient_f: {value: outdoor_temp, range: [-30, 130]}
  irradiance_w_m2: {value: sun, range: [0, 1400]}
  collector_inlet_f: {value: inlet_temp, range: [32, 220]}
  collector_outlet_f: {value: outlet_temp, range: [32, 240]}
  solar_heat_mbtu: {value: solar_heat_rate * hours, range: [0, 35]}
  auxiliary_heat_mbtu: {value: backup_heat_rate * hours, range: [0, 25]}

checks:
  - name: output in the dark
    when: generator_kwh > 1 and irradiance_w_m2 < 5
    flag: [roof.generator_kwh, irradiance_w_m2]

prices:
  electricity:
    per_kwh: 0.12
    per_kw: 16
    windows: {summer_peak: {hours: jun-sep mon-fri 14-20, per_kwh: 0.22}}
  exports: net-metering
  publish_savings: true
expected: {output_kwh: 72000, irradiation_kwh_m2: 1500}

about:
  system_cost_usd: 210000
  description: >-
    A fictional apartment building with a PV array and solar hot water on its roof, and a battery that shaves its
    evening peak. All data is synthetic.
  state: NY
  latitude: 42.65
  longitude: -73.76
  facility: residential-multifamily-single-building
contacts:
  - {name: Building manager, email: solar-manager@example.org, receives: [reports, alarms]}
