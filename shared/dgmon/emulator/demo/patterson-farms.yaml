# The description, limits and checks follow the site's Data Integrator Notes. The demo's files are synthetic.
id: patterson-farms
name: Patterson Farms (synthetic data)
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
      engine_gas_rate: {column: BioGas to Engine Flow}  # The notes give no unit; cubic feet an hour is assumed.
      flare_gas: {column: BioGas to Flare Cumul, kind: counter}
      import_energy: {column: Grid Energy to Farm Cumul, kind: counter}
      export_energy: {column: Grid Energy from Farm Cumul, kind: counter}
      import_power: {column: Grid Power to Farm}
      export_power: {column: Grid Power from Farm}
      recovered_heat_rate: {column: Cogen Heat Recovery Rate}
      used_heat_rate: {column: Utilized Heat Recovery Rate}
      outdoor_temp: {column: Ambient Temp}

channels:
  generator_kwh:
    value: engine_energy
    range: [0, 75]
    description: The advance of the engine controller's energy register.
  generator_kw:
    value: engine_power
    range: [0, 300]
    description: The engine controller's mean real power over the interval.
  generator_fuel_cf:
    value: engine_gas_rate * hours
    range: [0, 6000]
    description: Digester gas to the engine, from a mean flow that is taken to be in cubic feet an hour.
  purchased_kwh:
    value: import_energy - export_energy
    range: [-50, 50]
    description: The farm's import less its export, from a register for each.
  purchased_kw:
    value: import_power - export_power
    range: [-200, 200]
    description: The power that the farm draws from the grid, less what it feeds in.
  other_fuel_cf:
    value: flare_gas
    range: [0, 8000]
    description: The digester gas that the engine cannot use, from a register at the flare.
  unused_heat_mbtu:
    value: (recovered_heat_rate - used_heat_rate) * hours
    range: [0, 375]
    description: Not metered. It is the heat recovered less the heat used.
  useful_heat_mbtu:
    value: used_heat_rate * hours
    range: [0, 375]
    description: Heat for the milking parlor and the digester, from a mean rate.
  runtime_h:
    value: hours * min(generator_kw / 70, 1)
    range: [0, 0.25]
    description: Inferred from output. An interval counts in full from 70 kW, and in proportion below that.
  ambient_f:
    value: outdoor_temp
    range: [-30, 130]
    description: Outdoor air at the farm.

checks:
  - name: output without gas
    when: generator_kwh > 0 and generator_fuel_cf <= 0
    flag: [generator_fuel_cf]
  - name: demand without energy
    when: generator_kwh == 0 and generator_kw > 0
    flag: [generator_kwh, generator_kw, runtime_h]
  - name: engine controller frozen
    stale: {first: Generator Voltage Ph. A, last: Engine Run Time, share: 0.95}
    flag: [generator_kwh, generator_kw, runtime_h]
  - name: plant monitor frozen
    stale: {first: BioGas Total Flow Rate, last: Cogen % of Farm Bldg Power, share: 0.95}
    flag: [generator_fuel_cf, purchased_kwh, purchased_kw, other_fuel_cf, useful_heat_mbtu, unused_heat_mbtu, ambient_f]

incentive:  # The rates are made up.
  locked: true
  counts: [measured, recovered]
  windows: {summer_peak: may-oct mon-fri 12-18}
  payments_usd:
    energy: 0.07 * generator_kwh
    summer_peak: 0.05 * summer_peak_kwh

baseline:
  start: 2006-03-14T08:00
  end: 2006-03-14T16:00
  field_test: {net_electrical_efficiency_lhv_pct: 27, net_chp_efficiency_lhv_pct: 52}
  note: This field test is made up, to show the comparison.

prices:  # Made up, as is the promise. The engine burns the farm's own gas.
  electricity: {per_kwh: 0.085, per_kw: 11, per_month: 55}
  export_per_kwh: 0.04
  fuel: 0
  boiler_fuel: {price: 14, per: MMBtu}
  publish_savings: true
expected: {output_kwh: 1450000}

about:
  description: >-
    A dairy farm whose Caterpillar engine makes about 180 kW at full load from digester gas. Its heat serves the milking
    parlor and the digester, and a flare burns the gas that is left. The site is real; all data shown here is synthetic.
  city: Auburn
  state: NY
  programme: Example programme  # Made up.
  latitude: 42.93  # The town's centre.
  longitude: -76.57
  facility: agriculture
  application: combined-heat-and-power
  test_type: long-term
  start_date: 2006-03-10
  fuels: [biogas]
  prime_movers: [{technology: internal-combustion-engine, manufacturer: Caterpillar, rated_kw: 180}]
  heat_recovery: [{application: process-heat}]
  data_logger: An engine controller and a plant monitor, which fill one file
  collection_method: At the real site, Connected Energy passes a CSV file for each day to CDH Energy.
instruments:
  - {name: Engine controller, kind: controller, channels: [generator_kwh, generator_kw]}
  - name: Plant monitor
    channels: [generator_fuel_cf, other_fuel_cf, purchased_kwh, purchased_kw, useful_heat_mbtu, unused_heat_mbtu, ambient_f]
contacts:  # The notes name nobody. This stands in, so that the demo has mail to show.
  - {name: Farm operator, email: patterson-operator@example.org, receives: [reports, alarms]}
