# No such site exists.
id: example-wind
name: Example Wind Dairy (fictional, synthetic data)
synthetic: true
timezone: America/New_York
wind: {hub_height_m: 37, anemometer_height_m: 20, upper_anemometer_height_m: 30, rotor_diameter_m: 21}

sources:
  turbine:
    interval_minutes: 15
    time: {column: Timestamp, clock: utc, marks: end}
    points:
      energy: {column: Energy (kWh), kind: counter}
      power: {column: Power (kW)}
      net_energy: {column: Net Meter (kWh), kind: counter, signed: true}
      lower_wind: {column: Wind 20m (m/s)}
      upper_wind: {column: Wind 30m (m/s)}
      pressure: {column: Pressure (kPa)}
      outdoor_temp: {column: Outdoor (F)}

channels:
  generator_kwh: {value: energy, range: [0, 27]}
  generator_kw: {value: power, range: [0, 108]}
  purchased_kwh: {value: net_energy, range: [-27, 30]}
  ambient_f: {value: outdoor_temp, range: [-30, 130]}
  wind_speed_m_s: {value: lower_wind, range: [0, 45]}
  wind_speed_upper_m_s: {value: upper_wind, range: [0, 45]}
  wind_speed_cubed_m3_s3: {value: wind_speed_m_s ** 3, range: [0, 91125]}
  air_pressure_kpa: {value: pressure, range: [85, 108]}

checks:
  - name: anemometer stuck
    when: wind_speed_m_s == 0 and wind_speed_upper_m_s > 1
    flag: [wind_speed_m_s]
    level: 1

expected: {output_kwh: 255000, wind_speed_m_s: 6}

about:
  description: A fictional dairy farm with one wind turbine and a mast with two anemometers. All data is synthetic.
  state: NY
  latitude: 43.79
  longitude: -75.49
  facility: agriculture
  application: electric-power-only
  prime_movers: [{technology: wind, rated_kw: 100}]
contacts:
  - {name: Turbine owner, email: wind-owner@example.org, receives: [reports, alarms]}
