# The description, limits and checks follow the site's Database Notes. The demo's files are synthetic.
id: ithaca-wwtp
name: Ithaca Wastewater Treatment Plant (synthetic data)
synthetic: true
timezone: America/New_York
fuel: {lhv: 600}  # Not in the notes. This is the two farms' figure for digester gas.
metering: gross
quality: {policy: threshold, share: 0.75}

sources:
  bms:  # The notes name no columns, so these headers are made up.
    interval_minutes: 1
    time: {column: Timestamp, clock: local, marks: start}
    points:
      turbine_1: {column: MT1 Energy kWh, kind: counter}
      turbine_2: {column: MT2 Energy kWh, kind: counter}
      turbine_3: {column: MT3 Energy kWh, kind: counter}
      turbine_4: {column: MT4 Energy kWh, kind: counter}
      turbine_gas_rate: {column: Turbine Gas CFH}
      flare_gas_rate: {column: Flare Gas CFH}
      boiler_gas_rate: {column: Boiler Gas CFH}
  weather:  # The real site would add `airport: ITH`, to have observations fetched. The demo brings its own weather.
    interval_minutes: 60
    time: {column: valid, clock: utc, marks: start}
    missing: [M]
    points:
      airport_temp: {column: tmpf}

# 75 kWh an interval, the notes' limit, is 300 kW only over 15 minutes. So their limits on sums are divided by 15,
# and each turbine has a quarter of the one on energy.
equipment:
  microturbine_1:
    technology: microturbine
    manufacturer: Capstone
    model: CR-65
    rated_kw: 65
    channels:
      generator_kwh: {value: turbine_1, range: [0, 1.25], description: Counted by its own Shark 200 meter.}
  microturbine_2:
    technology: microturbine
    manufacturer: Capstone
    model: CR-65
    rated_kw: 65
    channels:
      generator_kwh: {value: turbine_2, range: [0, 1.25], description: Counted by its own Shark 200 meter.}
  microturbine_3:
    technology: microturbine
    manufacturer: Capstone
    model: CR-65
    rated_kw: 65
    channels:
      generator_kwh: {value: turbine_3, range: [0, 1.25], description: Counted by its own Shark 200 meter.}
  microturbine_4:
    technology: microturbine
    manufacturer: Capstone
    model: CR-65
    rated_kw: 65
    channels:
      generator_kwh: {value: turbine_4, range: [0, 1.25], description: Counted by its own Shark 200 meter.}

channels:  # The turbines share one gas meter.
  generator_kw:
    value: generator_kwh / hours
    range: [0, 300]
    description: The four turbines' energy in a minute, as a rate. Its limit, like theirs together, is 75 kWh in 15 minutes.
  generator_fuel_cf:
    value: turbine_gas_rate * hours
    range: [0, 200]
    description: Digester gas to all four turbines, from a flow in cubic feet an hour. Its limit is 3,000 cf in 15 minutes.
  other_fuel_cf:
    value: (flare_gas_rate + boiler_gas_rate) * hours
    range: [0, 167]
    description: The flare's and the boiler's gas, from two flows in cubic feet an hour. Its limit is about 2,500 cf in 15 minutes.
  ambient_f:
    value: airport_temp
    range: [-20, 130]
    description: Not measured at the plant. The real site takes it from Weather Underground, for the airport ITH.

checks:
  - name: gas without demand
    per: hour
    when: generator_fuel_cf > 700 and generator_kw < 30
    flag: [generator_kw]
  - name: gas without energy
    per: hour
    when: generator_fuel_cf > 700 and generator_kwh < 30
    flag: [generator_kwh]
  - name: demand without gas
    per: hour
    when: generator_fuel_cf < 100 and generator_kw > 30
    flag: [generator_fuel_cf]

changes:
  - since: 2015-06-02
    note: The control system sends its first file. At the real site, those after 3 June 2015 still arrive, but are blank.

commissioning:
  identical_units:
    - {name: the four microturbines, values: [turbine_1, turbine_2, turbine_3, turbine_4]}

about:
  description: >-
    Four Capstone microturbines of 65 kW run on digester gas. Hot water from their exhaust heats the digester and helps
    to heat the buildings; it is not metered. The site is real; all data shown here is synthetic.
  city: Ithaca
  state: NY
  latitude: 42.44  # The town's centre.
  longitude: -76.50
  facility: water-utility
  programme: Example programme  # Made up.
  application: combined-heat-and-power
  start_date: 2015-06-02
  fuels: [biogas]
  primary_heat_use: process-heat-cooling
  secondary_heat_use: space-heat-cooling
  heat_recovery_medium: Hot water
  excess_heat: A bypass damper in each turbine lets it out into the air.
  data_logger: The plant's building management system (BMS)
  collection_method: The real site uploads a file each night, by FTP, to CDH Energy.
instruments:
  - name: Power meter on each microturbine
    kind: meter
    model: Shark 200
    signal: Pulse
    channels: [generator_kwh, generator_kw]
  - name: Thermal mass flow meters for the turbines, flare and boiler
    kind: meter
    manufacturer: Magnetrol
    signal: 4-20 mA
    channels: [generator_fuel_cf, other_fuel_cf]
contacts:  # The notes name nobody. This stands in, so that the demo has mail to show.
  - {name: Plant operator, email: ithaca-operator@example.org, receives: [reports, alarms]}
