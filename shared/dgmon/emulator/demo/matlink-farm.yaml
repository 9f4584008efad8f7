# The description, limits and checks follow the site's Data Integrator Notes. The demo's files are synthetic.
id: matlink-farm
name: Matlink Farm (synthetic data)
synthetic: true
timezone: America/New_York
fuel: {lhv: 600}
quality: {policy: strict}

sources:
  logger:
    interval_minutes: 15
    time: {column: Timestamp, clock: local, marks: end, day_first: false}
    points:
      engine_energy: {column: Generator Cumulative Power, kind: counter}
      engine_power: {column: Generator Real Power}
      engine_gas: {column: BioGas to Engine Bldg Cumul, kind: counter}
      import_energy: {column: Grid Energy to Farm Cumul, kind: counter}
      export_energy: {column: Grid Energy from Farm Cumul, kind: counter}
      import_power: {column: Grid Power to Farm}
      export_power: {column: Grid Power from Farm}
      dumped_heat_rate: {column: Dump Cooler Heat Dump Rate}
      used_heat_rate: {column: Utilized Heat Recovery Rate}
      outdoor_temp: {column: Ambient Temp}

channels:
  generator_kwh:
    value: engine_energy
    range: [0, 40]
    description: The advance of the engine controller's energy register.
  generator_kw:
    value: engine_power
    range: [0, 160]
    description: The engine controller's reading of real power. Whether it is a sample or a mean is not known.
  generator_fuel_cf:
    value: engine_gas
    range: [0, 1200]
    description: Digester gas to the engine building, from a register.
  purchased_kwh:
    value: import_energy - export_energy
    range: [0, 125]
    description: The farm's import less its export, from a register for each.
  purchased_kw:
    value: import_power - export_power
    range: [0, 500]
    description: The power that the farm draws from the grid, less what it feeds in.
  unused_heat_mbtu:
    value: dumped_heat_rate * hours
    range: [0, 450]
    description: What the dump cooler gives off, from a rate.
  useful_heat_mbtu:
    value: used_heat_rate * hours
    range: [0, 450]
    description: Heat for hot water and the digester, from a rate.
  runtime_h:
    value: hours * min(generator_kw / 100, 1)
    range: [0, 0.25]
    description: Inferred from output. An interval counts in full from 100 kW, and in proportion below that.
  ambient_f:
    value: outdoor_temp
    range: [-30, 130]
    description: Outdoor air at the farm.

checks:
  - name: output without gas
    when: generator_kwh > 10 and generator_fuel_cf <= 0
    flag: [generator_fuel_cf]
  - name: demand without energy
    when: generator_kw > 5 and generator_kwh == 0
    flag: [generator_kw]  # The notes doubt only the demand. Either meter could be the one at fault.
  # Two devices fill one file, and each repeats its last values when it loses contact.
  - name: engine controller frozen
    stale: {first: Generator Voltage Ph. A, last: Count of Sub Intervals, share: 0.8}
    flag: [generator_kwh, generator_kw]
  - name: plant monitor frozen
    stale: {first: BioGas Pct Methane, last: Cogen % of Farm Bldg Power, share: 0.5}
    flag: [generator_fuel_cf, purchased_kwh, purchased_kw, useful_heat_mbtu, unused_heat_mbtu, runtime_h, ambient_f]

changes:
  - since: 2005-07-16
    note: At the real site, a thunderstorm damages the engine controller and more. Files go on arriving, with frozen values.

about:
  description: >-
    A 145 kW Waukesha engine runs on digester gas. Plate and frame exchangers recover its heat, for hot water and for
    the digester. The site is real; all data shown here is synthetic.
  state: NY  # The notes give no place. This is roughly that of Clymer, in the west of the state.
  latitude: 42.02
  longitude: -79.63
  facility: agriculture
  programme: Example programme  # Made up.
  application: combined-heat-and-power
  test_type: long-term
  start_date: 2005-07-13
  fuels: [biogas]
  prime_movers: [{technology: internal-combustion-engine, manufacturer: Waukesha, rated_kw: 145}]
  heat_recovery: [{application: domestic-hot-water}, {application: process-heat}]
  excess_heat: A dump cooler gives it off.
  data_logger: An engine controller and a plant monitor, which fill one file
  collection_method: At the real site, Connected Energy passes a CSV file for each day to CDH Energy.
instruments:
  - {name: Engine controller, kind: controller, channels: [generator_kwh, generator_kw]}
  - name: Plant monitor
    channels: [generator_fuel_cf, purchased_kwh, purchased_kw, useful_heat_mbtu, unused_heat_mbtu, ambient_f]
contacts:  # The notes name nobody. This stands in, so that the demo has mail to show.
  - {name: Farm operator, email: matlink-operator@example.org, receives: [reports, alarms]}
