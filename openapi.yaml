# Written by `make generated`, from the routes in shared/dgmon/service/api.
openapi: 3.1.0
info:
  title: dgmon
  version: 0.3.0
  description: |
    Hourly data from on-site generators, each value with a quality level.

    - **Levels.** 3 passes all checks; 2 is contradicted by another channel; 1 is out of range, frozen or too incomplete;
      0 is no data. `flags` says why.
    - **Access.** Send `Authorization: Bearer TOKEN`. The *admin* may do everything. Any other token, and a person's
      session, has roles at some sites. *upload* sends files. *edit* also has settings, corrections and the log. *read* sees
      all that edit does, and changes nothing. *manager* also registers, promotes, grants, closes and voids. *Anyone* may
      read a production site that is not private. A hidden site answers like one that does not exist.
    - **Time.** `start` and `end` are ISO dates or times, in the site's standard time unless they carry an offset. An hour
      or interval is included when its start lies in `[start, end)`.
    - **Pages.** Follow `next` until it is null. CSV is paged by the header `Link: <URL>; rel="next"`, unless `whole=true`
      asks for all of it or an error.
    - **Changes.** A write can be read back as soon as it returns. Recalculation follows, and `recalculating` is true
      meanwhile.
    - **Errors** are RFC 9457 problems, whose `errors` name the fields at fault. An unknown parameter is an error.
    - **Browsers.** Any origin may call. Answers are compressed on request, and those with an `ETag` honour `If-None-Match`.

    Answers may gain fields. Nothing that is described here will be removed, or change its meaning.
servers:
- url: http://127.0.0.1:8000
  description: dgmon serve. On AWS, use the output ApiUrl.
tags:
- name: Service
- name: Sites
- name: Access
- name: Uploads
- name: Data
- name: Performance
- name: Statements
- name: Corrections
- name: Alarms
- name: Upkeep
- name: Load research
- name: Simulation
paths:
  /v1/health:
    get:
      tags:
      - Service
      operationId: get_health
      summary: Whether the API is up.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
              example:
                status: ok
                version: 0.3.0
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/health
  /v1/catalogue:
    get:
      tags:
      - Service
      operationId: get_catalogue
      summary: The label, unit and decimals of every standard channel and figure.
      description: |-
        Reports, statements and mails use the same. A site's own description has the labels of all its channels.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogue'
              example:
                channels:
                  generator_kwh:
                    label: Electricity made
                    qualifier: '{metering}'
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  generator_kw:
                    label: Peak output
                    qualifier: '{metering}'
                    kind: power
                    unit: kW
                    decimals: 1
                    hourly: max
                  generator_fuel_cf:
                    label: Gas burned
                    qualifier: null
                    kind: gas-volume
                    unit: cf
                    decimals: 0
                    hourly: sum
                  purchased_kwh:
                    label: Electricity bought, less exports
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  purchased_kw:
                    label: Peak demand
                    qualifier: null
                    kind: power
                    unit: kW
                    decimals: 1
                    hourly: max
                  other_fuel_cf:
                    label: Gas flared or burned elsewhere
                    qualifier: null
                    kind: gas-volume
                    unit: cf
                    decimals: 0
                    hourly: sum
                  useful_heat_mbtu:
                    label: Heat used
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  unused_heat_mbtu:
                    label: Heat dumped
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  runtime_h:
                    label: Hours run
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    hourly: sum
                  ambient_f:
                    label: Outdoor temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  generator_fuel_gal:
                    label: Liquid fuel burned
                    qualifier: null
                    kind: liquid-volume
                    unit: gal
                    decimals: 0
                    hourly: sum
                  generator_fuel_mbtu:
                    label: Fuel energy
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  generator_fuel_hhv_mbtu:
                    label: Fuel energy (HHV)
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  parasitic_kwh:
                    label: Parasitic energy
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  recovered_heat_mbtu:
                    label: Heat recovered
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  chiller_heat_mbtu:
                    label: Heat to the chiller
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  cooling_ton_h:
                    label: Cooling
                    qualifier: null
                    kind: cooling
                    unit: ton-h
                    decimals: 0
                    hourly: sum
                  battery_charge_kwh:
                    label: Battery charged
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  battery_discharge_kwh:
                    label: Battery discharged
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  battery_soc_pct:
                    label: State of charge
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: mean
                  facility_kwh:
                    label: Site load
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    hourly: sum
                  facility_kw:
                    label: Peak site load
                    qualifier: null
                    kind: power
                    unit: kW
                    decimals: 1
                    hourly: max
                  inlet_air_f:
                    label: Inlet air temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  fuel_pressure_psig:
                    label: Fuel pressure
                    qualifier: null
                    kind: gauge-pressure
                    unit: psig
                    decimals: null
                    hourly: mean
                  reactive_power_kvar:
                    label: Reactive power
                    qualifier: null
                    kind: reactive-power
                    unit: kvar
                    decimals: null
                    hourly: mean
                  gross_reactive_power_kvar:
                    label: Gross reactive power
                    qualifier: null
                    kind: reactive-power
                    unit: kvar
                    decimals: null
                    hourly: mean
                  voltage_thd_pct:
                    label: Voltage THD
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: mean
                  current_thd_pct:
                    label: Current THD
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: mean
                  heat_loop_flow_gph:
                    label: Heat loop flow
                    qualifier: null
                    kind: liquid-flow
                    unit: gal/h
                    decimals: null
                    hourly: mean
                  heat_loop_inlet_f:
                    label: Heat loop inlet temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  heat_loop_outlet_f:
                    label: Heat loop outlet temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  wind_speed_m_s:
                    label: Wind speed
                    qualifier: null
                    kind: speed
                    unit: m/s
                    decimals: null
                    hourly: mean
                  wind_speed_upper_m_s:
                    label: Upper wind speed
                    qualifier: null
                    kind: speed
                    unit: m/s
                    decimals: null
                    hourly: mean
                  wind_speed_cubed_m3_s3:
                    label: Wind speed cubed
                    qualifier: null
                    kind: speed-cubed
                    unit: m³/s³
                    decimals: null
                    hourly: mean
                  air_pressure_kpa:
                    label: Air pressure
                    qualifier: null
                    kind: pressure
                    unit: kPa
                    decimals: null
                    hourly: mean
                  relative_humidity_pct:
                    label: Relative humidity
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: mean
                  irradiance_w_m2:
                    label: Irradiance
                    qualifier: null
                    kind: irradiance
                    unit: W/m²
                    decimals: null
                    hourly: mean
                  horizontal_irradiance_w_m2:
                    label: Horizontal irradiance
                    qualifier: null
                    kind: irradiance
                    unit: W/m²
                    decimals: null
                    hourly: mean
                  diffuse_irradiance_w_m2:
                    label: Diffuse irradiance
                    qualifier: null
                    kind: irradiance
                    unit: W/m²
                    decimals: null
                    hourly: mean
                  direct_irradiance_w_m2:
                    label: Direct irradiance
                    qualifier: null
                    kind: irradiance
                    unit: W/m²
                    decimals: null
                    hourly: mean
                  heat_demand_mbtu:
                    label: Heat demand
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  hot_water_gal:
                    label: Hot water drawn
                    qualifier: null
                    kind: liquid-volume
                    unit: gal
                    decimals: 0
                    hourly: sum
                  cold_water_f:
                    label: Cold water temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  collector_inlet_f:
                    label: Collector inlet temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  collector_outlet_f:
                    label: Collector outlet temperature
                    qualifier: null
                    kind: temperature
                    unit: °F
                    decimals: null
                    hourly: mean
                  solar_heat_mbtu:
                    label: Solar heat
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  auxiliary_heat_mbtu:
                    label: Back-up heat
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    hourly: sum
                  voltage_v:
                    label: Voltage
                    qualifier: null
                    kind: voltage
                    unit: V
                    decimals: null
                    hourly: mean
                  voltage_a_v:
                    label: Voltage, phase A
                    qualifier: null
                    kind: voltage
                    unit: V
                    decimals: null
                    hourly: mean
                  voltage_b_v:
                    label: Voltage, phase B
                    qualifier: null
                    kind: voltage
                    unit: V
                    decimals: null
                    hourly: mean
                  voltage_c_v:
                    label: Voltage, phase C
                    qualifier: null
                    kind: voltage
                    unit: V
                    decimals: null
                    hourly: mean
                  current_a:
                    label: Current
                    qualifier: null
                    kind: current
                    unit: A
                    decimals: null
                    hourly: mean
                  current_a_a:
                    label: Current, phase A
                    qualifier: null
                    kind: current
                    unit: A
                    decimals: null
                    hourly: mean
                  current_b_a:
                    label: Current, phase B
                    qualifier: null
                    kind: current
                    unit: A
                    decimals: null
                    hourly: mean
                  current_c_a:
                    label: Current, phase C
                    qualifier: null
                    kind: current
                    unit: A
                    decimals: null
                    hourly: mean
                  power_factor:
                    label: Power factor
                    qualifier: null
                    kind: ratio
                    unit: '1'
                    decimals: null
                    hourly: mean
                  power_factor_a:
                    label: Power factor, phase A
                    qualifier: null
                    kind: ratio
                    unit: '1'
                    decimals: null
                    hourly: mean
                  power_factor_b:
                    label: Power factor, phase B
                    qualifier: null
                    kind: ratio
                    unit: '1'
                    decimals: null
                    hourly: mean
                  power_factor_c:
                    label: Power factor, phase C
                    qualifier: null
                    kind: ratio
                    unit: '1'
                    decimals: null
                    hourly: mean
                  facility_peak_kw:
                    label: Highest site load in one interval
                    qualifier: null
                    kind: power
                    unit: kW
                    decimals: 1
                    hourly: null
                  electrical_efficiency_pct:
                    label: Electrical efficiency
                    qualifier: '{metering}'
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: null
                  chp_efficiency_pct:
                    label: CHP efficiency
                    qualifier: of {metering} output and heat used
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    hourly: null
                figures:
                  net_energy_kwh:
                    label: Net electricity
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Electricity
                  gross_energy_kwh:
                    label: Gross electricity
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Electricity
                  parasitic_kwh:
                    label: Parasitic energy
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Electricity
                  mean_parasitic_kw:
                    label: Mean parasitic load
                    qualifier: null
                    kind: power
                    unit: kW
                    decimals: 1
                    group: Electricity
                  mean_output_kw:
                    label: Mean output
                    qualifier: '{metering}'
                    kind: power
                    unit: kW
                    decimals: 1
                    group: Electricity
                  capacity_factor:
                    label: Capacity factor
                    qualifier: '{metering}'
                    kind: fraction
                    unit: '1'
                    decimals: 3
                    group: Electricity
                  solar_yield_kwh_per_kw:
                    label: Yield
                    qualifier: '{metering}'
                    kind: specific-yield
                    unit: kWh/kW
                    decimals: 1
                    group: Electricity
                  performance_ratio_pct:
                    label: Performance ratio
                    qualifier: '{metering}'
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Electricity
                  run_hours:
                    label: Hours run, from the data
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Electricity
                  site_load_kwh:
                    label: Site load
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Electricity
                  load_met_pct:
                    label: Share of site load met
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Electricity
                  fuel_cf:
                    label: Gas burned
                    qualifier: null
                    kind: gas-volume
                    unit: cf
                    decimals: 0
                    group: Fuel and heat
                  fuel_gal:
                    label: Liquid fuel burned
                    qualifier: null
                    kind: liquid-volume
                    unit: gal
                    decimals: 0
                    group: Fuel and heat
                  fuel_lhv_mbtu:
                    label: Fuel energy (LHV)
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  fuel_hhv_mbtu:
                    label: Fuel energy (HHV)
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  heat_recovered_mbtu:
                    label: Heat recovered
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  heat_dumped_mbtu:
                    label: Heat dumped
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  heat_used_mbtu:
                    label: Heat used
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  heat_used_pct:
                    label: Share of recovered heat used
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Fuel and heat
                  chiller_heat_mbtu:
                    label: Heat to the chiller
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Fuel and heat
                  cooling_ton_h:
                    label: Cooling
                    qualifier: null
                    kind: cooling
                    unit: ton-h
                    decimals: 0
                    group: Fuel and heat
                  chiller_cop:
                    label: Chiller's COP
                    qualifier: null
                    kind: coefficient-of-performance
                    unit: '1'
                    decimals: 2
                    group: Fuel and heat
                  battery_charged_kwh:
                    label: Battery charged
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Battery
                  battery_discharged_kwh:
                    label: Battery discharged
                    qualifier: null
                    kind: electricity
                    unit: kWh
                    decimals: 0
                    group: Battery
                  round_trip_efficiency_pct:
                    label: Round-trip efficiency
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Battery
                  battery_cycles:
                    label: Full cycles
                    qualifier: null
                    kind: cycles
                    unit: '1'
                    decimals: 1
                    group: Battery
                  net_electrical_efficiency_lhv_pct:
                    label: Net electrical efficiency (LHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  net_electrical_efficiency_hhv_pct:
                    label: Net electrical efficiency (HHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  gross_electrical_efficiency_lhv_pct:
                    label: Gross electrical efficiency (LHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  gross_electrical_efficiency_hhv_pct:
                    label: Gross electrical efficiency (HHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  net_chp_efficiency_lhv_pct:
                    label: Net CHP efficiency (LHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  net_chp_efficiency_hhv_pct:
                    label: Net CHP efficiency (HHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  gross_chp_efficiency_lhv_pct:
                    label: Gross CHP efficiency (LHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  gross_chp_efficiency_hhv_pct:
                    label: Gross CHP efficiency (HHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  effective_electrical_efficiency_pct:
                    label: Effective electrical efficiency (LHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  effective_electrical_efficiency_hhv_pct:
                    label: Effective electrical efficiency (HHV)
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Efficiency
                  availability_pct:
                    label: Availability
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Operation
                  operating_hours:
                    label: Operating hours
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  forced_outage_hours:
                    label: Forced outage
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  scheduled_outage_hours:
                    label: Scheduled outage
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  scheduled_off_hours:
                    label: Scheduled off
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  unloaded_hours:
                    label: Running unloaded
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  start_attempts:
                    label: Attempts to start
                    qualifier: null
                    kind: count
                    unit: '1'
                    decimals: 0
                    group: Operation
                  successful_starts:
                    label: Successful starts
                    qualifier: null
                    kind: count
                    unit: '1'
                    decimals: 0
                    group: Operation
                  starting_reliability_pct:
                    label: Starting reliability
                    qualifier: null
                    kind: percentage
                    unit: '%'
                    decimals: 1
                    group: Operation
                  om_hours:
                    label: O&M labour
                    qualifier: null
                    kind: time
                    unit: h
                    decimals: 1
                    group: Operation
                  om_cost_usd:
                    label: O&M cost
                    qualifier: null
                    kind: money
                    unit: USD
                    decimals: 0
                    group: Operation
                  fuel_saved_mbtu:
                    label: Fuel saved (HHV)
                    qualifier: null
                    kind: heat
                    unit: MBtu
                    decimals: 0
                    group: Savings
                  co2_saved_lb:
                    label: CO₂ saved
                    qualifier: null
                    kind: mass
                    unit: lb
                    decimals: 0
                    group: Savings
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/catalogue
  /v1/jobs/{job}:
    post:
      tags:
      - Service
      operationId: start_job
      summary: Run a scheduled function now.
      description: |-
        It runs as of the given time. `reports` covers the month before it.

        Needs the admin token.
      security:
      - token: []
      parameters:
      - name: job
        in: path
        required: true
        schema:
          type: string
          enum:
          - freshness
          - reports
          - weather
          - anomalies
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobRequest'
            example:
              as_of: '2025-07-02'
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobStarted'
              example:
                job: reports
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/jobs/reports \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"as_of": "2025-07-02"}'
  /v1/sites/{site_id}/mail:
    get:
      tags:
      - Service
      operationId: get_owed_mail
      summary: The site's reports that SES has not yet taken, and why.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailState'
              example:
                sender: dgmon@example.org
                owed: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/mail \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}:
    put:
      tags:
      - Sites
      operationId: put_site
      summary: Register a site, or change its settings.
      description: |-
        The body is the site file. A change recalculates the history: `recalculating` is true until that is done.
        Only a manager or the admin can register a site, promote it, or lock its terms.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      - name: staging_data
        in: query
        description: Needed to promote a staging site. Discarding takes out every upload, correction, log entry and bill so
          far.
        schema:
          enum:
          - keep
          - discard
          type: string
      - name: based_on
        in: query
        description: The version that was edited, or 0 for a site that must be new. If another has come since, the answer
          is 409.
        schema:
          type: integer
      - name: hide
        in: query
        description: Needed for an edit token to restore a version from the site's staging, which takes it from the public.
        schema:
          default: false
          type: boolean
      - name: from_file
        in: query
        description: Set by `dgmon site put`, which so can tell its own versions from edits made elsewhere.
        schema:
          default: false
          type: boolean
      requestBody:
        required: true
        content:
          application/yaml:
            schema:
              $ref: '#/components/schemas/Site'
          application/json:
            schema:
              $ref: '#/components/schemas/Site'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnSiteDetail'
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnSiteDetail'
              example:
                id: example-dairy
                name: Example Dairy (fictional, synthetic data)
                timezone: America/New_York
                stage: production
                private: false
                synthetic: true
                metering: net
                rated_kw: 180.0
                fuel:
                  lhv: 600.0
                  hhv: null
                  lhv_gal: null
                  hhv_gal: null
                about:
                  description: null
                  organization: null
                  city: null
                  county: null
                  state: null
                  utility: null
                  programme: null
                  latitude: null
                  longitude: null
                  facility: agriculture
                  altitude_ft: null
                  enclosure: null
                  application: null
                  stand_alone: null
                  rated_kw: null
                  nominal_voltage_v: null
                  heat_recovery_btu_per_h: null
                  cooling_capacity_tons: null
                  integration: null
                  controller: null
                  installer: null
                  prime_movers:
                  - technology: internal-combustion-engine
                    manufacturer: null
                    model: null
                    generator: null
                    rated_kw: 180.0
                    count: 1
                  heat_recovery: []
                  heat_recovery_medium: null
                  excess_heat: null
                  data_logger: null
                  collection_method: null
                  url: null
                  test_type: null
                  start_date: null
                  end_date: null
                  fuels:
                  - biogas
                  primary_power_use: null
                  secondary_power_use: null
                  primary_heat_use: null
                  secondary_heat_use: null
                  nox_data: null
                  co_data: null
                  savings_12_months_usd: null
                  system_cost_usd: null
                units:
                  generator_kwh: kWh
                  generator_kw: kW
                  generator_fuel_cf: cf
                  useful_heat_mbtu: MBtu
                  ambient_f: °F
                  electrical_efficiency_pct: '%'
                  chp_efficiency_pct: '%'
                updated_at: null
                derived:
                  first_hour: null
                  last_hour: null
                  last_good_hour: null
                  generator_kwh: null
                  electrical_efficiency_pct: null
                  chp_efficiency_pct: null
                  net_electrical_efficiency_lhv_pct: null
                  net_electrical_efficiency_hhv_pct: null
                  net_chp_efficiency_lhv_pct: null
                  capacity_factor: null
                  run_hours: null
                  availability_pct: null
                  savings_12_months_usd: null
                  highest_intake_f: null
                  lowest_intake_f: null
                  intake_channel: null
                  coverage: {}
                  dated_units: []
                unit_system: us
                currency: USD
                measures: {}
                channels:
                  generator_kwh:
                    label: Electricity made
                    qualifier: '{metering}'
                    unit: kWh
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  generator_kw:
                    label: Peak output
                    qualifier: '{metering}'
                    unit: kW
                    is_difference: false
                    hourly: max
                    interval_minutes: 15
                    calculated: false
                  generator_fuel_cf:
                    label: Gas burned
                    qualifier: null
                    unit: cf
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  useful_heat_mbtu:
                    label: Heat used
                    qualifier: null
                    unit: MBtu
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  ambient_f:
                    label: Outdoor temperature
                    qualifier: null
                    unit: °F
                    is_difference: false
                    hourly: mean
                    interval_minutes: 15
                    calculated: false
                  electrical_efficiency_pct:
                    label: Electrical efficiency
                    qualifier: '{metering}'
                    unit: '%'
                    is_difference: false
                    hourly: null
                    interval_minutes: 15
                    calculated: true
                  chp_efficiency_pct:
                    label: CHP efficiency
                    qualifier: of {metering} output and heat used
                    unit: '%'
                    is_difference: false
                    hourly: null
                    interval_minutes: 15
                    calculated: true
                equipment: {}
                instruments: []
                emissions_tests: []
                first_hour: null
                last_hour: null
                last_good_hour: null
                recalculating: true
                calculation_failure: null
                settings_version: 1
                contacts: []
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X PUT https://dgmon.example.org/v1/sites/example-dairy \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/yaml' \
            --data-binary @dairy.yaml
    get:
      tags:
      - Sites
      operationId: get_site
      summary: A site's meta-data, channels and span.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/SiteDetail'
                - $ref: '#/components/schemas/OwnSiteDetail'
              example:
                id: patterson-farms
                name: Patterson Farms (synthetic data)
                timezone: America/New_York
                stage: production
                private: false
                synthetic: true
                metering: net
                rated_kw: 180.0
                fuel:
                  lhv: 600.0
                  hhv: null
                  lhv_gal: null
                  hhv_gal: null
                about:
                  description: A dairy farm whose Caterpillar engine makes about 180 kW at full load from digester gas. Its
                    heat serves the milking parlor and the digester, and a flare burns the gas that is left. The site is real;
                    all data shown here is synthetic.
                  organization: null
                  city: Auburn
                  county: null
                  state: NY
                  utility: null
                  programme: Example programme
                  latitude: 42.93
                  longitude: -76.57
                  facility: agriculture
                  altitude_ft: null
                  enclosure: null
                  application: combined-heat-and-power
                  stand_alone: null
                  rated_kw: null
                  nominal_voltage_v: null
                  heat_recovery_btu_per_h: null
                  cooling_capacity_tons: null
                  integration: null
                  controller: null
                  installer: null
                  prime_movers:
                  - technology: internal-combustion-engine
                    manufacturer: Caterpillar
                    model: null
                    generator: null
                    rated_kw: 180.0
                    count: 1
                  heat_recovery:
                  - application: process-heat
                    manufacturer: null
                    model: null
                    rated_btu_per_h: null
                    count: 1
                  heat_recovery_medium: null
                  excess_heat: null
                  data_logger: An engine controller and a plant monitor, which fill one file
                  collection_method: At the real site, Connected Energy passes a CSV file for each day to CDH Energy.
                  url: null
                  test_type: long-term
                  start_date: '2006-03-10'
                  end_date: null
                  fuels:
                  - biogas
                  primary_power_use: null
                  secondary_power_use: null
                  primary_heat_use: null
                  secondary_heat_use: null
                  nox_data: null
                  co_data: null
                  savings_12_months_usd: null
                  system_cost_usd: null
                units:
                  generator_kwh: kWh
                  generator_kw: kW
                  generator_fuel_cf: cf
                  purchased_kwh: kWh
                  purchased_kw: kW
                  other_fuel_cf: cf
                  unused_heat_mbtu: MBtu
                  useful_heat_mbtu: MBtu
                  runtime_h: h
                  ambient_f: °F
                  facility_kwh: kWh
                  facility_kw: kW
                  electrical_efficiency_pct: '%'
                  chp_efficiency_pct: '%'
                updated_at: '2027-01-02T11:22:42.228Z'
                derived:
                  first_hour: '2024-05-31T23:00:00-05:00'
                  last_hour: '2025-07-02T22:00:00-05:00'
                  last_good_hour: '2025-07-02T22:00:00-05:00'
                  generator_kwh: 1507793.44
                  electrical_efficiency_pct: 27.064189
                  chp_efficiency_pct: 52.616173
                  net_electrical_efficiency_lhv_pct: 27.064189
                  net_electrical_efficiency_hhv_pct: null
                  net_chp_efficiency_lhv_pct: 52.616173
                  capacity_factor: 0.882866
                  run_hours: 9437.0
                  availability_pct: null
                  savings_12_months_usd: null
                  highest_intake_f: 88.3
                  lowest_intake_f: 11.135
                  intake_channel: ambient_f
                  coverage:
                    generator_kwh: 0.995802
                    electrical_efficiency_pct: 0.991709
                    chp_efficiency_pct: 0.991709
                    capacity_factor: 0.995802
                    net_chp_efficiency_lhv_pct: 0.991709
                    net_electrical_efficiency_lhv_pct: 0.991709
                    run_hours: 0.997271
                    highest_intake_f: 0.997271
                    lowest_intake_f: 0.997271
                  dated_units: []
                unit_system: us
                currency: USD
                measures: {}
                channels:
                  generator_kwh:
                    label: Electricity made
                    qualifier: '{metering}'
                    unit: kWh
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  generator_kw:
                    label: Peak output
                    qualifier: '{metering}'
                    unit: kW
                    is_difference: false
                    hourly: max
                    interval_minutes: 15
                    calculated: false
                  generator_fuel_cf:
                    label: Gas burned
                    qualifier: null
                    unit: cf
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  purchased_kwh:
                    label: Electricity bought, less exports
                    qualifier: null
                    unit: kWh
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  purchased_kw:
                    label: Peak demand
                    qualifier: null
                    unit: kW
                    is_difference: false
                    hourly: max
                    interval_minutes: 15
                    calculated: false
                  other_fuel_cf:
                    label: Gas flared
                    qualifier: null
                    unit: cf
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  unused_heat_mbtu:
                    label: Heat dumped
                    qualifier: null
                    unit: MBtu
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  useful_heat_mbtu:
                    label: Heat used
                    qualifier: null
                    unit: MBtu
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  runtime_h:
                    label: Hours run
                    qualifier: null
                    unit: h
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: false
                  ambient_f:
                    label: Outdoor temperature
                    qualifier: null
                    unit: °F
                    is_difference: false
                    hourly: mean
                    interval_minutes: 15
                    calculated: false
                  facility_kwh:
                    label: Site load
                    qualifier: null
                    unit: kWh
                    is_difference: false
                    hourly: sum
                    interval_minutes: 15
                    calculated: true
                  facility_kw:
                    label: Peak site load (upper bound)
                    qualifier: null
                    unit: kW
                    is_difference: false
                    hourly: max
                    interval_minutes: 15
                    calculated: true
                  electrical_efficiency_pct:
                    label: Electrical efficiency
                    qualifier: '{metering}'
                    unit: '%'
                    is_difference: false
                    hourly: null
                    interval_minutes: 15
                    calculated: true
                  chp_efficiency_pct:
                    label: CHP efficiency
                    qualifier: of {metering} output and heat used
                    unit: '%'
                    is_difference: false
                    hourly: null
                    interval_minutes: 15
                    calculated: true
                equipment: {}
                instruments:
                - name: Engine controller
                  channels:
                  - generator_kwh
                  - generator_kw
                  kind: controller
                  grade: null
                  manufacturer: null
                  model: null
                  accuracy_class: null
                  calibrated_on: null
                  calibration_months: null
                  calibration_standard: null
                  earlier_calibrations: []
                  signal: null
                - name: Plant monitor
                  channels:
                  - generator_fuel_cf
                  - other_fuel_cf
                  kind: null
                  grade: null
                  manufacturer: null
                  model: null
                  accuracy_class: null
                  calibrated_on: null
                  calibration_months: null
                  calibration_standard: null
                  earlier_calibrations: []
                  signal: null
                emissions_tests: []
                first_hour: '2024-05-31T23:00:00-05:00'
                last_hour: '2025-07-02T22:00:00-05:00'
                last_good_hour: '2025-07-02T22:00:00-05:00'
                recalculating: false
                calculation_failure: null
                settings_version: 1
                contacts:
                - name: Farm operator
                  organization: null
                  email: patterson-operator@example.org
                  telephone: null
                  receives:
                  - reports
                  - alarms
                warnings: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms
  /v1/sites/{site_id}/settings:
    get:
      tags:
      - Sites
      operationId: list_settings
      summary: The versions of a site's settings.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SettingsVersions'
              example:
                versions:
                - version: 1
                  at: '2027-01-02T11:22:31.750Z'
                  by: admin
                  author: null
                  reason: null
                  from_file: false
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/settings \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/settings/{version}:
    get:
      tags:
      - Sites
      operationId: get_settings
      summary: A site file as it was sent.
      description: |-
        The version is a number, or `latest`.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: version
        in: path
        required: true
        schema:
          type: string
      - name: stage
        in: query
        description: 'Written into the text in place of its own: to promote the site, or to restore a version and keep the
          stage.'
        schema:
          enum:
          - staging
          - production
          type: string
      responses:
        '200':
          description: OK
          content:
            application/yaml:
              schema:
                type: object
              example: |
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
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/settings/latest \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites:
    get:
      tags:
      - Sites
      operationId: search_sites
      summary: Search the sites.
      description: |-
        A site must pass every filter that is given. For biogas microturbines in New York above 25 % efficiency:
        `?fuel=biogas&technology=microturbine&state=NY&min_electrical_efficiency_pct=25`.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sort
        in: query
        description: A leading minus reverses the order. Sites without the value come last.
        schema:
          default: name
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
          - state
          - -state
          - city
          - -city
          - kw
          - -kw
          - unit_kw
          - -unit_kw
          - prime_movers
          - -prime_movers
          - heat_recovery_btu_per_h
          - -heat_recovery_btu_per_h
          - latitude
          - -latitude
          - longitude
          - -longitude
          - altitude_ft
          - -altitude_ft
          - nominal_voltage_v
          - -nominal_voltage_v
          - cooling_capacity_tons
          - -cooling_capacity_tons
          - system_cost_usd
          - -system_cost_usd
          - savings_12_months_usd
          - -savings_12_months_usd
          - lhv
          - -lhv
          - hhv
          - -hhv
          - lhv_gal
          - -lhv_gal
          - hhv_gal
          - -hhv_gal
          - generator_kwh
          - -generator_kwh
          - electrical_efficiency_pct
          - -electrical_efficiency_pct
          - chp_efficiency_pct
          - -chp_efficiency_pct
          - net_electrical_efficiency_lhv_pct
          - -net_electrical_efficiency_lhv_pct
          - net_electrical_efficiency_hhv_pct
          - -net_electrical_efficiency_hhv_pct
          - net_chp_efficiency_lhv_pct
          - -net_chp_efficiency_lhv_pct
          - capacity_factor
          - -capacity_factor
          - run_hours
          - -run_hours
          - availability_pct
          - -availability_pct
          - highest_intake_f
          - -highest_intake_f
          - lowest_intake_f
          - -lowest_intake_f
          - start_date
          - -start_date
          - end_date
          - -end_date
          - first_day
          - -first_day
          - last_day
          - -last_day
          - last_good_day
          - -last_good_day
          type: string
      - name: limit
        in: query
        description: By default, 50 in JSON. CSV and GeoJSON then hold all, or fail.
        schema:
          maximum: 500
          minimum: 1
          type: integer
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: include_hidden
        in: query
        description: Adds the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      - name: format
        in: query
        description: CSV has a column for each filter. `geojson` is taken too, and answers as `/v1/sites.geojson` does.
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: own_first
        in: query
        description: In JSON, puts the sites at which the caller has a role before the others.
        schema:
          default: false
          type: boolean
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SitePage'
              example:
                sites:
                - id: ithaca-wwtp
                  name: Ithaca Wastewater Treatment Plant (synthetic data)
                  timezone: America/New_York
                  stage: production
                  private: false
                  synthetic: true
                  metering: gross
                  rated_kw: 260.0
                  fuel:
                    lhv: 600.0
                    hhv: null
                    lhv_gal: null
                    hhv_gal: null
                  about:
                    description: Four Capstone microturbines of 65 kW run on digester gas. Hot water from their exhaust heats
                      the digester and helps to heat the buildings; it is not metered. The site is real; all data shown here
                      is synthetic.
                    organization: null
                    city: Ithaca
                    county: null
                    state: NY
                    utility: null
                    programme: Example programme
                    latitude: 42.44
                    longitude: -76.5
                    facility: water-utility
                    altitude_ft: null
                    enclosure: null
                    application: combined-heat-and-power
                    stand_alone: null
                    rated_kw: null
                    nominal_voltage_v: null
                    heat_recovery_btu_per_h: null
                    cooling_capacity_tons: null
                    integration: null
                    controller: null
                    installer: null
                    prime_movers:
                    - technology: microturbine
                      manufacturer: Capstone
                      model: CR-65
                      generator: null
                      rated_kw: 65.0
                      count: 4
                    heat_recovery: []
                    heat_recovery_medium: Hot water
                    excess_heat: A bypass damper in each turbine lets it out into the air.
                    data_logger: The plant's building management system (BMS)
                    collection_method: The real site uploads a file each night, by FTP, to CDH Energy.
                    url: null
                    test_type: null
                    start_date: '2015-06-02'
                    end_date: null
                    fuels:
                    - biogas
                    primary_power_use: null
                    secondary_power_use: null
                    primary_heat_use: process-heat-cooling
                    secondary_heat_use: space-heat-cooling
                    nox_data: null
                    co_data: null
                    savings_12_months_usd: null
                    system_cost_usd: null
                  units:
                    generator_kwh: kWh
                    generator_kw: kW
                    generator_fuel_cf: cf
                    other_fuel_cf: cf
                    ambient_f: °F
                    microturbine_1.generator_kwh: kWh
                    microturbine_2.generator_kwh: kWh
                    microturbine_3.generator_kwh: kWh
                    microturbine_4.generator_kwh: kWh
                    electrical_efficiency_pct: '%'
                  updated_at: '2027-01-02T11:22:48.299Z'
                  derived:
                    first_hour: '2025-04-30T23:00:00-05:00'
                    last_hour: '2025-07-02T22:00:00-05:00'
                    last_good_hour: '2025-06-26T22:00:00-05:00'
                    generator_kwh: 297491.17
                    electrical_efficiency_pct: 27.314409
                    chp_efficiency_pct: null
                    net_electrical_efficiency_lhv_pct: null
                    net_electrical_efficiency_hhv_pct: null
                    net_chp_efficiency_lhv_pct: null
                    capacity_factor: 0.840363
                    run_hours: 1361.55
                    availability_pct: null
                    savings_12_months_usd: null
                    highest_intake_f: 85.8
                    lowest_intake_f: 35.2
                    intake_channel: ambient_f
                    coverage:
                      generator_kwh: 0.900496
                      electrical_efficiency_pct: 0.893882
                      capacity_factor: 0.900496
                      run_hours: 0.900496
                      highest_intake_f: 0.997354
                      lowest_intake_f: 0.997354
                    dated_units: []
                total: 3
                facets:
                  state:
                    NY: 3
                  technology:
                    internal-combustion-engine: 2
                    microturbine: 1
                  application:
                    combined-heat-and-power: 3
                  fuel:
                    biogas: 3
                  facility:
                    agriculture: 2
                    water-utility: 1
                  city:
                    Auburn: 1
                    Ithaca: 1
                  county: {}
                  utility: {}
                  programme:
                    Example programme: 3
                  organization: {}
                  installer: {}
                  manufacturer:
                    Capstone: 1
                    Caterpillar: 1
                    Waukesha: 1
                  model:
                    CR-65: 1
                  generator: {}
                  enclosure: {}
                  stand_alone: {}
                  integration: {}
                  controller: {}
                  test_type:
                    long-term: 2
                  primary_power_use: {}
                  secondary_power_use: {}
                  primary_heat_use:
                    process-heat-cooling: 1
                  secondary_heat_use:
                    space-heat-cooling: 1
                  heat_recovery:
                    process-heat: 2
                    domestic-hot-water: 1
                  heat_recovery_manufacturer: {}
                  heat_recovery_model: {}
                  nox_data: {}
                  co_data: {}
                  metering:
                    net: 2
                    gross: 1
                  synthetic:
                    'true': 3
                  stage:
                    production: 3
                  private:
                    'false': 3
                next: https://dgmon.example.org/v1/sites?q=cogeneration&state=NY&limit=1&offset=1
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites?q=cogeneration&state=NY&limit=1'
  /v1/sites.geojson:
    get:
      tags:
      - Sites
      operationId: map_sites
      summary: The sites that a search finds, as GeoJSON for a map.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sort
        in: query
        description: A leading minus reverses the order. Sites without the value come last.
        schema:
          default: name
          enum:
          - id
          - -id
          - name
          - -name
          - updated_at
          - -updated_at
          - state
          - -state
          - city
          - -city
          - kw
          - -kw
          - unit_kw
          - -unit_kw
          - prime_movers
          - -prime_movers
          - heat_recovery_btu_per_h
          - -heat_recovery_btu_per_h
          - latitude
          - -latitude
          - longitude
          - -longitude
          - altitude_ft
          - -altitude_ft
          - nominal_voltage_v
          - -nominal_voltage_v
          - cooling_capacity_tons
          - -cooling_capacity_tons
          - system_cost_usd
          - -system_cost_usd
          - savings_12_months_usd
          - -savings_12_months_usd
          - lhv
          - -lhv
          - hhv
          - -hhv
          - lhv_gal
          - -lhv_gal
          - hhv_gal
          - -hhv_gal
          - generator_kwh
          - -generator_kwh
          - electrical_efficiency_pct
          - -electrical_efficiency_pct
          - chp_efficiency_pct
          - -chp_efficiency_pct
          - net_electrical_efficiency_lhv_pct
          - -net_electrical_efficiency_lhv_pct
          - net_electrical_efficiency_hhv_pct
          - -net_electrical_efficiency_hhv_pct
          - net_chp_efficiency_lhv_pct
          - -net_chp_efficiency_lhv_pct
          - capacity_factor
          - -capacity_factor
          - run_hours
          - -run_hours
          - availability_pct
          - -availability_pct
          - highest_intake_f
          - -highest_intake_f
          - lowest_intake_f
          - -lowest_intake_f
          - start_date
          - -start_date
          - end_date
          - -end_date
          - first_day
          - -first_day
          - last_day
          - -last_day
          - last_good_day
          - -last_good_day
          type: string
      - name: limit
        in: query
        description: By default, 50 in JSON. CSV and GeoJSON then hold all, or fail.
        schema:
          maximum: 500
          minimum: 1
          type: integer
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: include_hidden
        in: query
        description: Adds the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/geo+json:
              schema:
                $ref: '#/components/schemas/SiteMap'
              example:
                type: FeatureCollection
                features:
                - type: Feature
                  id: ithaca-wwtp
                  geometry:
                    type: Point
                    coordinates:
                    - -76.5
                    - 42.44
                  properties:
                    id: ithaca-wwtp
                    name: Ithaca Wastewater Treatment Plant (synthetic data)
                    updated_at: '2027-01-02T11:22:48.299Z'
                    timezone: America/New_York
                    latitude: 42.44
                    longitude: -76.5
                    state: NY
                    technology: microturbine
                    application: combined-heat-and-power
                    fuel: biogas
                    facility: water-utility
                    city: Ithaca
                    programme: Example programme
                    manufacturer: Capstone
                    model: CR-65
                    primary_heat_use: process-heat-cooling
                    secondary_heat_use: space-heat-cooling
                    metering: gross
                    synthetic: true
                    stage: production
                    private: false
                    kw: 260.0
                    unit_kw: 65.0
                    prime_movers: 4.0
                    lhv: 600.0
                    generator_kwh: 297491.17
                    electrical_efficiency_pct: 27.314409
                    capacity_factor: 0.840363
                    run_hours: 1361.55
                    highest_intake_f: 85.8
                    lowest_intake_f: 35.2
                    start_date: '2015-06-02'
                    first_day: '2025-04-30'
                    last_day: '2025-07-02'
                    last_good_day: '2025-06-26'
                - type: Feature
                  id: matlink-farm
                  geometry:
                    type: Point
                    coordinates:
                    - -79.63
                    - 42.02
                  properties:
                    id: matlink-farm
                    name: Matlink Farm (synthetic data)
                    updated_at: '2027-01-02T11:22:43.927Z'
                    timezone: America/New_York
                    latitude: 42.02
                    longitude: -79.63
                    state: NY
                    technology: internal-combustion-engine
                    application: combined-heat-and-power
                    fuel: biogas
                    facility: agriculture
                    programme: Example programme
                    manufacturer: Waukesha
                    test_type: long-term
                    heat_recovery: domestic-hot-water; process-heat
                    metering: net
                    synthetic: true
                    stage: production
                    private: false
                    kw: 145.0
                    unit_kw: 145.0
                    prime_movers: 1.0
                    lhv: 600.0
                    generator_kwh: 167155.18
                    electrical_efficiency_pct: 22.511689
                    chp_efficiency_pct: 44.84936
                    net_electrical_efficiency_lhv_pct: 22.511689
                    net_chp_efficiency_lhv_pct: 44.84936
                    capacity_factor: 0.837178
                    run_hours: 1373.0
                    highest_intake_f: 85.1825
                    lowest_intake_f: 35.3825
                    start_date: '2005-07-13'
                    first_day: '2025-04-30'
                    last_day: '2025-07-02'
                    last_good_day: '2025-06-28'
                next: null
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites.geojson?fuel=biogas'
  /v1/sites/{site_id}/tokens:
    post:
      tags:
      - Access
      operationId: create_token
      summary: Make a token for one site.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TokenRequest'
            example:
              role: upload
              label: modem
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
              example:
                token_id: 0763511a733d
                token: dgmon_patterson-farms_0763511a733d_…
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/tokens \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"role": "upload", "label": "modem"}'
    get:
      tags:
      - Access
      operationId: list_tokens
      summary: The tokens that were made for this site alone, and are not revoked.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenList'
              example:
                tokens:
                - role: upload
                  sites:
                  - patterson-farms
                  programme: null
                  expires: null
                  label: modem
                  created_at: '2027-01-02T11:23:55.466Z'
                  created_by: admin
                  expired: false
                  last_used_at: null
                  revoked: null
                  token_id: 0763511a733d
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/tokens \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/tokens/{token_id}:
    delete:
      tags:
      - Access
      operationId: revoke_token
      summary: Revoke a site's token, at once.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: token_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/patterson-farms/tokens/0763511a733d \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/tokens:
    post:
      tags:
      - Access
      operationId: create_fleet_token
      summary: Make a token for some sites, a programme, or every site.
      description: |-
        A manager can make none that is wider, or lasts longer, than their own grant.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GrantRequest'
            example:
              role: read
              label: auditor
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
              example:
                token_id: 37fc162351da
                token: dgmon__fleet_37fc162351da_…
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/tokens \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"role": "read", "label": "auditor"}'
    get:
      tags:
      - Access
      operationId: list_fleet_tokens
      summary: The tokens that are not revoked. A manager sees those that hold at no site but their own.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: with_revoked
        in: query
        description: Adds those that were revoked, with who did it and why. For a site's own tokens, its audit trail has that.
        schema:
          default: false
          type: boolean
      - name: with_site_tokens
        in: query
        description: Adds those that were made at a site's own route.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenList'
              example:
                tokens:
                - role: read
                  sites: null
                  programme: null
                  expires: null
                  label: auditor
                  created_at: '2027-01-02T11:23:55.620Z'
                  created_by: admin
                  expired: false
                  last_used_at: null
                  revoked: null
                  token_id: 37fc162351da
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/tokens \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/tokens/{token_id}:
    delete:
      tags:
      - Access
      operationId: revoke_fleet_token
      summary: Revoke a token, at once.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: token_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/tokens/37fc162351da \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/people:
    post:
      tags:
      - Access
      operationId: grant_person
      summary: Give a role to a person who signs in, at some sites, a programme, or every site.
      description: |-
        A person can have several grants. One with the same role and sites as an earlier one takes its place.
        A manager can make none that is wider, or lasts longer, than their own.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PersonRequest'
            example:
              email: staff@example.org
              role: manager
              programme: Farm digesters
              label: programme staff
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewGrant'
              example:
                role: manager
                sites: null
                programme: Farm digesters
                expires: null
                label: programme staff
                created_at: '2027-01-02T11:23:55.765Z'
                created_by: admin
                expired: false
                last_used_at: null
                revoked: null
                grant_id: 7e5e8aa64782b864ec181dcf
                email: staff@example.org
                warnings:
                - No site is in the programme "Farm digesters" yet.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/people \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"email": "staff@example.org", "role": "manager", "programme": "Farm digesters", "label": "programme staff"}'
    get:
      tags:
      - Access
      operationId: list_people
      summary: People's grants that are not revoked. A manager sees those that hold at no site but their own.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: with_revoked
        in: query
        description: Adds those that were revoked, with who did it and why. For a site's own tokens, its audit trail has that.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PeopleList'
              example:
                people:
                - role: manager
                  sites: null
                  programme: Farm digesters
                  expires: null
                  label: programme staff
                  created_at: '2027-01-02T11:23:55.765Z'
                  created_by: admin
                  expired: false
                  last_used_at: null
                  revoked: null
                  grant_id: 7e5e8aa64782b864ec181dcf
                  email: staff@example.org
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/people \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/people/{grant_id}:
    delete:
      tags:
      - Access
      operationId: revoke_person
      summary: Revoke a person's grant, at once. That ends their sessions.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: grant_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/people/7e5e8aa64782b864ec181dcf \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/me:
    get:
      tags:
      - Access
      operationId: get_identity
      summary: What the caller's token is good for.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Identity'
              example:
                role: admin
                site: null
                name: admin
                email: null
                grants: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/me
  /v1/sign-in:
    get:
      tags:
      - Access
      operationId: get_sign_in
      summary: Where people sign in, by OpenID Connect's code flow with PKCE.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignIn'
              example:
                authorization_endpoint: https://id.example.org/oauth2/authorize
                client_id: console
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sign-in
  /v1/sessions:
    post:
      tags:
      - Access
      operationId: open_session
      summary: Exchange the provider's ID token for a token that lasts two hours, and has the grants of its verified address.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SessionRequest'
            example:
              id_token: eyJhbGciOiJSUzI1NiJ9…
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewSession'
              example:
                token: dgmon__session_1caeb61ec66a_…
                expires: '2027-01-02T13:23:55.920Z'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sessions \
            -H 'Content-Type: application/json' \
            -d '{"id_token": "eyJhbGciOiJSUzI1NiJ9\u2026"}'
  /v1/sessions/current:
    delete:
      tags:
      - Access
      operationId: end_session
      summary: Sign out. It ends the caller's session, and does nothing to any other kind of token.
      description: Open to anyone.
      security:
      - token: []
      - {}
      parameters: []
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sessions/current \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/uploads:
    post:
      tags:
      - Uploads
      operationId: create_upload
      summary: Get a presigned POST for one file.
      description: |-
        Where two files hold the same record, the one that arrived later wins.

        Needs the role upload, edit or manager, or the admin token.
      security:
      - token: []
      - password: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UploadRequest'
            example:
              filename: synthetic_dairy_2025-07-02.csv
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadForm'
              example:
                upload_id: 20270102112353725-480cf9287764
                url: https://dgmon.example.org/s3/dgmon-inbox
                fields:
                  key: forms/example-dairy/20270102112353725-480cf9287764/synthetic_dairy_2025-07-02.csv
                  x-amz-algorithm: AWS4-HMAC-SHA256
                  x-amz-credential: …
                  x-amz-date: 20270102T112353Z
                  policy: …
                  x-amz-signature: …
                expires_at: '2027-01-02T11:38:53.725Z'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/example-dairy/uploads \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"filename": "synthetic_dairy_2025-07-02.csv"}'
    get:
      tags:
      - Uploads
      operationId: list_uploads
      summary: The receipts of a site's uploads, also of those put straight into the bucket.
      description: Needs the role upload, edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      - password: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: before
        in: query
        description: An upload's id.
        schema:
          pattern: ^\d{17}-[0-9a-f]{12}(-[0-9a-f]{12})?$
          type: string
      - name: limit
        in: query
        schema:
          default: 25
          maximum: 50
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadPage'
              example:
                uploads:
                - filename: synthetic_dairy_2025-07-01.csv
                  status: processed
                  upload_id: 20270102112353742-a9ae1b321166
                  received_at: '2027-01-02T11:23:53.746Z'
                  size_bytes: 5351
                  sha256: cd95e0b43cb8c6fef06332a9ef80060b3e21da4302154953db7de8d5b4d242f0
                  sent_by: admin
                  first_record: '2025-06-30T23:15:00-05:00'
                  last_record: '2025-07-01T23:00:00-05:00'
                  rows_read: 96
                  rows_set_aside: 0
                  understood:
                  - file: synthetic_dairy_2025-07-01.csv
                    source: logger
                    encoding: UTF-8
                    separator: comma
                    decimal: .
                    header_line: 1
                    first_data_line: 2
                    stamps: year first
                    clock: local
                    newest_first: false
                    rows_read: 96
                    rows_set_aside: 0
                    units:
                      energy: kWh
                      power: kW
                      gas_rate: cf/h
                      heat_flow: MBtu/h
                    unread_columns: []
                  problems: []
                  hours_by_level:
                    generator_kwh:
                      '3': 23
                      '2': 0
                      '1': 0
                      '0': 0
                    generator_kw:
                      '3': 24
                      '2': 0
                      '1': 0
                      '0': 0
                    generator_fuel_cf:
                      '3': 24
                      '2': 0
                      '1': 0
                      '0': 0
                    useful_heat_mbtu:
                      '3': 24
                      '2': 0
                      '1': 0
                      '0': 0
                    ambient_f:
                      '3': 24
                      '2': 0
                      '1': 0
                      '0': 0
                    electrical_efficiency_pct:
                      '3': 23
                      '2': 0
                      '1': 0
                      '0': 0
                    chp_efficiency_pct:
                      '3': 23
                      '2': 0
                      '1': 0
                      '0': 0
                  withdrawal_id: null
                  discarded: false
                  copy_of: null
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/example-dairy/uploads \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/uploads/{upload_id}:
    get:
      tags:
      - Uploads
      operationId: get_receipt
      summary: An upload's receipt.
      description: |-
        It is `pending`, then `processed` (the hourly data now includes it), `empty` or `rejected`. If the site's
        calculation has failed, it stays `pending` with a problem of the kind `calculation-failed`: stop waiting then.

        Needs the role upload, edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      - password: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: upload_id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadReceipt'
              example:
                filename: synthetic_dairy_2025-07-01.csv
                status: processed
                upload_id: 20270102112353742-a9ae1b321166
                received_at: '2027-01-02T11:23:53.746Z'
                size_bytes: 5351
                sha256: cd95e0b43cb8c6fef06332a9ef80060b3e21da4302154953db7de8d5b4d242f0
                sent_by: admin
                first_record: '2025-06-30T23:15:00-05:00'
                last_record: '2025-07-01T23:00:00-05:00'
                rows_read: 96
                rows_set_aside: 0
                understood:
                - file: synthetic_dairy_2025-07-01.csv
                  source: logger
                  encoding: UTF-8
                  separator: comma
                  decimal: .
                  header_line: 1
                  first_data_line: 2
                  stamps: year first
                  clock: local
                  newest_first: false
                  rows_read: 96
                  rows_set_aside: 0
                  units:
                    energy: kWh
                    power: kW
                    gas_rate: cf/h
                    heat_flow: MBtu/h
                  unread_columns: []
                problems: []
                hours_by_level:
                  generator_kwh:
                    '3': 23
                    '2': 0
                    '1': 0
                    '0': 0
                  generator_kw:
                    '3': 24
                    '2': 0
                    '1': 0
                    '0': 0
                  generator_fuel_cf:
                    '3': 24
                    '2': 0
                    '1': 0
                    '0': 0
                  useful_heat_mbtu:
                    '3': 24
                    '2': 0
                    '1': 0
                    '0': 0
                  ambient_f:
                    '3': 24
                    '2': 0
                    '1': 0
                    '0': 0
                  electrical_efficiency_pct:
                    '3': 23
                    '2': 0
                    '1': 0
                    '0': 0
                  chp_efficiency_pct:
                    '3': 23
                    '2': 0
                    '1': 0
                    '0': 0
                withdrawal_id: null
                discarded: false
                copy_of: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/example-dairy/uploads/20270102112353742-a9ae1b321166 \
            -H "Authorization: Bearer $DGMON_TOKEN"
    delete:
      tags:
      - Uploads
      operationId: withdraw_upload
      summary: Withdraw a wrong file from the results.
      description: |-
        The raw file is kept, and the days that it touched are calculated again.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: upload_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Withdrawn'
              example:
                withdrawal_id: 084fe0881441
                copies: []
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE 'https://dgmon.example.org/v1/sites/example-dairy/uploads/20270102112353742-a9ae1b321166?reason=mistaken' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/uploads/{upload_id}/file:
    get:
      tags:
      - Uploads
      operationId: get_raw_file
      summary: The file just as it was sent.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: upload_id
        in: path
        required: true
        schema:
          type: string
      - name: redirect
        in: query
        description: With false, the answer is 200 and holds the link.
        schema:
          default: true
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
        '302':
          description: To a presigned link.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
              example:
                url: https://dgmon.example.org/s3/dgmon-data/sites/example-dairy/files/cd95e0b43cb8c6fef06332a9ef80060b3e21da4302154953db7de8d5b4d242f0?X-Amz-Signature=…
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/example-dairy/uploads/20270102112353742-a9ae1b321166/file \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/uploads/{upload_id}/withdrawal:
    delete:
      tags:
      - Uploads
      operationId: restore_upload
      summary: Bring back this file and nothing else, even if it was discarded with all the staging data.
      description: Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: upload_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/example-dairy/uploads/20270102112353742-a9ae1b321166/withdrawal \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/withdrawals/{withdrawal_id}:
    delete:
      tags:
      - Uploads
      operationId: undo_withdrawal
      summary: Undo a whole withdrawal.
      description: |-
        For a promotion's, that is every file, correction, log entry and bill that it discarded.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: withdrawal_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/example-dairy/withdrawals/084fe0881441 \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/hourly:
    get:
      tags:
      - Data
      operationId: get_hourly
      summary: Hourly values with their quality levels.
      description: |-
        There is a row for every hour from the site's first to its last. Level 3 passes all checks; 2 is contradicted by
        another channel; 1 is out of range, frozen or too incomplete; 0 is no data. CSV is what `dgmon process` writes.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: min_dq
        in: query
        description: Below this level a value is null, and keeps its level.
        schema:
          default: 0
          maximum: 3
          minimum: 0
          type: integer
      - name: detail
        in: query
        description: Adds NAME_n, the intervals behind each value, and NAME_corrected.
        schema:
          default: false
          type: boolean
      - name: labels
        in: query
        description: The clock that times are written in.
        schema:
          default: standard
          enum:
          - standard
          - local
          - utc
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: limit
        in: query
        description: 'The most rows on a page. A page can end sooner: follow `next`.'
        schema:
          default: 50000
          maximum: 50000
          minimum: 1
          type: integer
      - name: fill
        in: query
        description: Fills the gaps of each sum as `totals` does, and adds NAME_origin. A filled hour is level 2.
        schema:
          default: false
          type: boolean
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
              example:
                units:
                  generator_kwh: kWh
                synthetic: true
                recalculating: false
                next: null
                rows:
                - hour: '2025-06-01T00:00:00-05:00'
                  generator_kwh: 159.2
                  generator_kwh_dq: 3
                - hour: '2025-06-01T01:00:00-05:00'
                  generator_kwh: 159.62
                  generator_kwh_dq: 3
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/hourly?start=2025-06-01&end=2025-06-02&channels=generator_kwh'
  /v1/sites/{site_id}/summary:
    get:
      tags:
      - Data
      operationId: get_summary
      summary: Figures by day, month or year, or in total.
      description: |-
        Sums add, peaks take the maximum, means average, and an efficiency is a ratio of sums over the hours in which all
        its inputs count. Nothing is scaled up for missing data: coverage, from 0 to 1, is the share of the period's
        intervals behind a figure. A period is the calendar's, in standard time, and is cut only by `start` and `end`.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: by
        in: query
        schema:
          default: month
          enum:
          - day
          - month
          - year
          - total
          type: string
      - name: min_dq
        in: query
        description: Only hours at this level or above count.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SummaryPage'
              example:
                synthetic: true
                recalculating: false
                units:
                  generator_kwh: kWh
                  electrical_efficiency_pct: '%'
                rows:
                - period: 2024-05
                  generator_kwh: null
                  generator_kwh_coverage: 0.0
                  electrical_efficiency_pct: null
                  electrical_efficiency_pct_coverage: 0.0
                - period: 2024-06
                  generator_kwh: 115700.17
                  generator_kwh_coverage: 0.995833
                  electrical_efficiency_pct: 27.205521
                  electrical_efficiency_pct_coverage: 0.991667
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/summary?by=month&channels=generator_kwh,electrical_efficiency_pct'
  /v1/sites/{site_id}/flags:
    get:
      tags:
      - Data
      operationId: get_flags
      summary: The episodes in which a channel is below level 3, each with its reason.
      description: |-
        An episode is one reason on one channel over an unbroken stretch. It is cut at `start`, at `end`, and where a
        page ends.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: min_level
        in: query
        description: 1 leaves out the spans with no data.
        schema:
          default: 0
          maximum: 3
          minimum: 0
          type: integer
      - name: labels
        in: query
        schema:
          default: standard
          enum:
          - standard
          - local
          - utc
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: limit
        in: query
        description: 'About the most episodes on a page: those that start together stay together.'
        schema:
          default: 6000
          maximum: 6000
          minimum: 1
          type: integer
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlagPage'
              example:
                synthetic: true
                recalculating: false
                flags:
                - channel: generator_kwh
                  start: '2025-06-09T10:00:00-05:00'
                  end: '2025-06-09T11:30:00-05:00'
                  level: 0
                  reason: no record
                  per: interval
                  code: no-record
                  amount: null
                - channel: generator_kwh
                  start: '2025-06-09T11:00:00-05:00'
                  end: '2025-06-09T12:00:00-05:00'
                  level: 1
                  reason: 'incomplete hour: an interval has no value'
                  per: hour
                  code: incomplete
                  amount: null
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/flags?start=2025-06-01&end=2025-07-01&channels=generator_kwh'
  /v1/sites/{site_id}/totals:
    get:
      tags:
      - Data
      operationId: get_totals
      summary: All that each sum adds up to, by day, month or year, or in total.
      description: |-
        A total is what was measured, entered by a correction, recovered from counters, and estimated. It comes with 90 %
        bounds, the hours that are still missing, the counters' opening and closing readings, and the gaps.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: by
        in: query
        schema:
          default: total
          enum:
          - day
          - month
          - year
          - total
          type: string
      - name: format
        in: query
        description: CSV holds the rows alone.
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TotalsPage'
              example:
                synthetic: true
                recalculating: false
                units:
                  generator_kwh: kWh
                rows:
                - period: total
                  channel: generator_kwh
                  measured: 109911.44
                  entered: 0.0
                  recovered: 345.91
                  estimated: 0.0
                  total: 110257.35
                  low: 110257.35
                  high: 110257.35
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                readings:
                - period: total
                  channel: generator_kwh
                  counter: engine_energy
                  opening: 6188345.78
                  opening_at: '2025-06-01T00:00:00-05:00'
                  closing: 6298603.13
                  closing_at: '2025-07-01T00:00:00-05:00'
                gaps:
                - channel: generator_kwh
                  start: '2025-06-09T10:00:00-05:00'
                  end: '2025-06-09T11:45:00-05:00'
                  origin: recovered
                  method: counter
                  amount: 266.97
                  low: 266.97
                  high: 266.97
                  only_in: null
                - channel: generator_kwh
                  start: '2025-06-17T14:00:00-05:00'
                  end: '2025-06-17T14:30:00-05:00'
                  origin: recovered
                  method: counter
                  amount: 78.94
                  low: 78.94
                  high: 78.94
                  only_in: null
                missing: []
                not_listed: 0
                warnings: []
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/totals?start=2025-06-01&end=2025-07-01&channels=generator_kwh'
  /v1/sites/{site_id}/performance:
    get:
      tags:
      - Performance
      operationId: get_performance
      summary: The figures of the ASERTTI long-term monitoring protocol, for any period.
      description: |-
        Only hours at level 3 count, and a ratio divides sums over the hours in which all its inputs count. Every figure
        comes with its coverage, or is null with the reason.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: equipment
        in: query
        description: One of the site file's units, and not the whole site.
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Performance'
              example:
                synthetic: true
                recalculating: false
                start: '2025-06-01T00:00:00-05:00'
                end: '2025-07-01T00:00:00-05:00'
                equipment: null
                figures:
                  net_energy_kwh:
                    value: 109793.77
                    unit: kWh
                    coverage: 0.995833
                    why: null
                  gross_energy_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  parasitic_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  run_hours:
                    value: 713.0
                    unit: h
                    coverage: 0.997222
                    why: null
                  fuel_cf:
                    value: 2433429.65
                    unit: cf
                    coverage: 0.993056
                    why: null
                  fuel_gal:
                    value: null
                    unit: gal
                    coverage: 0.0
                    why: the site has no generator_fuel_gal channel
                  fuel_lhv_mbtu:
                    value: 1460057.79
                    unit: MBtu
                    coverage: 0.993056
                    why: null
                  fuel_hhv_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  heat_recovered_mbtu:
                    value: 552038.7925
                    unit: MBtu
                    coverage: 0.997222
                    why: null
                  heat_dumped_mbtu:
                    value: 274423.235
                    unit: MBtu
                    coverage: 0.997222
                    why: null
                  heat_used_mbtu:
                    value: 277615.5575
                    unit: MBtu
                    coverage: 0.997222
                    why: null
                  chiller_heat_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site has no chiller_heat_mbtu channel
                  cooling_ton_h:
                    value: null
                    unit: ton-h
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  site_load_kwh:
                    value: 108853.69
                    unit: kWh
                    coverage: 0.995833
                    why: null
                  battery_charged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_charge_kwh channel
                  battery_discharged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  mean_output_kw:
                    value: 153.129386
                    unit: kW
                    coverage: 0.995833
                    why: null
                  mean_parasitic_kw:
                    value: null
                    unit: kW
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  capacity_factor:
                    value: 0.850719
                    unit: '1'
                    coverage: 0.995833
                    why: null
                  heat_used_pct:
                    value: 50.289139
                    unit: '%'
                    coverage: 0.997222
                    why: null
                  load_met_pct:
                    value: 95.8711
                    unit: '%'
                    coverage: 0.995833
                    why: null
                  round_trip_efficiency_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  chiller_cop:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  net_electrical_efficiency_lhv_pct:
                    value: 25.590456
                    unit: '%'
                    coverage: 0.991667
                    why: null
                  gross_electrical_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_lhv_pct:
                    value: 44.529019
                    unit: '%'
                    coverage: 0.991667
                    why: null
                  gross_chp_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  effective_electrical_efficiency_pct:
                    value: 33.527486
                    unit: '%'
                    coverage: 0.991667
                    why: null
                  effective_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  fuel_saved_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  co2_saved_lb:
                    value: 139328.200893
                    unit: lb
                    coverage: 0.991667
                    why: null
                  solar_yield_kwh_per_kw:
                    value: null
                    unit: kWh/kW
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  performance_ratio_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  battery_cycles:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  availability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  operating_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  forced_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_off_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  unloaded_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  start_attempts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  successful_starts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  starting_reliability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  om_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  om_cost_usd:
                    value: null
                    unit: USD
                    coverage: 0.0
                    why: the site has no operations log
                displaced:
                  boiler_efficiency: 0.8
                  grid_btu_per_kwh: 7740.0
                  grid_co2_lb_per_mwh: 905.0
                  boiler_co2_lb_per_mmbtu: 116.98
                  fuel_co2_lb_per_mmbtu: 0.0
                  chiller_kw_per_ton: 0.6
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/performance?start=2025-06-01&end=2025-07-01'
  /v1/sites/{site_id}/log:
    post:
      tags:
      - Performance
      operationId: add_log_entries
      summary: Add to the operations log, from a JSON list or CSV.
      description: |-
        One faulty row refuses all. An entry's id comes from its content, so sending a log twice does not double it.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/NewEntry'
            example:
            - kind: scheduled-outage
              start: 2025-06-03T08:00
              end: 2025-06-03T11:00
          text/csv:
            schema:
              type: string
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LogReceipt'
              example:
                entry_ids:
                - fe3ded5a16cbe9c91702
                added: 1
                duplicates: 0
                message: 1 entry was added.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/log \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '[{"kind": "scheduled-outage", "start": "2025-06-03T08:00", "end": "2025-06-03T11:00"}]'
    get:
      tags:
      - Performance
      operationId: list_log_entries
      summary: The entries of the operations log that touch a period.
      description: |-
        With no `start` or `end`, the period is open on that side.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 200
          maximum: 200
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LogPage'
              example:
                entries:
                - entry_id: fe3ded5a16cbe9c91702
                  kind: scheduled-outage
                  start: '2025-06-03T08:00:00-05:00'
                  end: '2025-06-03T11:00:00-05:00'
                  hours: null
                  cost_usd: null
                  note: null
                  equipment: null
                next: null
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/log
  /v1/sites/{site_id}/log/{entry_id}:
    delete:
      tags:
      - Performance
      operationId: withdraw_log_entry
      summary: Withdraw an entry of the operations log.
      description: |-
        Sending it again brings it back.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: entry_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/patterson-farms/log/fe3ded5a16cbe9c91702 \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/stops:
    get:
      tags:
      - Performance
      operationId: suggest_log_entries
      summary: Stops that the data shows and the log does not explain, as entries to confirm.
      description: |-
        Set each one's kind and exact times, and send it to the log. A page covers a year at most.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuggestionPage'
              example:
                suggestions:
                - kind: forced-outage
                  start: '2025-06-13T08:00:00-05:00'
                  end: '2025-06-13T13:00:00-05:00'
                  note: Seen in the data
                  equipment: null
                next: null
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/sites/patterson-farms/stops?start=2025-06-01' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/reports:
    get:
      tags:
      - Performance
      operationId: list_reports
      summary: A site's monthly reports, with what changed in each revision.
      description: |-
        A revision that names an anomaly which was dismissed later is not public, nor is one with savings that the site no
        longer publishes. Another follows.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 60
          maximum: 60
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReportPage'
              example:
                reports:
                - month: 2025-06
                  revision: 1
                  newest: true
                  issued_at: '2027-01-02T11:23:09.582Z'
                  synthetic: true
                  changes: []
                  reasons: []
                  url: https://dgmon.example.org/v1/sites/patterson-farms/reports/2025-06?revision=1
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/reports
  /v1/sites/{site_id}/reports/{month}:
    get:
      tags:
      - Performance
      operationId: get_report
      summary: A link to the PDF of a month, such as 2024-07. For those who may read the site, it has the savings.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: month
        in: path
        required: true
        schema:
          type: string
          pattern: ^\d{4}-\d\d$
      - name: redirect
        in: query
        description: With false, the answer is 200 and holds the link.
        schema:
          default: true
          type: boolean
      - name: revision
        in: query
        description: By default, the newest.
        schema:
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
        '302':
          description: To a presigned link.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
              example:
                url: https://dgmon.example.org/s3/dgmon-data/sites/patterson-farms/reports/2025-06/0001-owner.pdf?X-Amz-Signature=…
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/reports/2025-06
  /v1/sites/{site_id}/headlines:
    get:
      tags:
      - Performance
      operationId: get_headlines
      summary: A month's headline figures, in the words and the rounding of its report.
      description: |-
        A month that is still running counts up to the site's last hour. Money saved is among the cards for those who may
        read the site, and for anyone if the site publishes it.

        They are for showing, and their choice may change. Programs take numbers from `totals` and `performance`.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: month
        in: query
        description: Such as 2024-07. By default, the last month that the site's data completes, or else its only one.
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Headlines'
              example:
                synthetic: true
                recalculating: false
                month: 2025-06
                cards:
                - label: Electricity made, net
                  period: Jun 2025
                  number: 110,257
                  unit: kWh
                  remark: With 346 recovered
                - label: Saved
                  period: Jun 2025
                  number: $14,243
                  unit: ''
                  remark: In the 99.7 % of the month with good data
                whole_totals:
                - label: Electricity made, net
                  unit: kWh
                  origins:
                  - 109,911
                  - ''
                  total: 110,257
                  hours_missing: ''
                  year_to_date: 683,944
                  year_has_missing_hours: false
                - label: Gas burned
                  unit: cf
                  origins:
                  - 2,435,021
                  - ''
                  total: 2,449,908
                  hours_missing: ''
                  year_to_date: 14,438,931
                  year_has_missing_hours: false
                equipment: []
                daily_cycle: {}
                report_is_out_of_date: false
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/headlines
  /v1/sites/{site_id}/dry-runs/statement:
    post:
      tags:
      - Statements
      operationId: preview_statement
      summary: 'What a closing would state: the amount due, each formula with its inputs, and what a payer should know.'
      description: |-
        Nothing is stored.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PeriodRequest'
            example:
              start: '2025-05-01'
              end: '2025-06-01'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementPreview'
              example:
                site: patterson-farms
                site_name: Patterson Farms (synthetic data)
                timezone: America/New_York
                synthetic: true
                staging: false
                start: '2025-05-01T00:00:00-05:00'
                end: '2025-06-01T00:00:00-05:00'
                payments_usd:
                  energy: 8067.42
                  summer_peak: 1013.53
                total_usd: 9080.95
                payments:
                  energy:
                    formula: 0.07 * generator_kwh
                    amount_usd: 8067.42
                    why: null
                    inputs:
                      generator_kwh:
                        value: 115248.9
                        unit: kWh
                        hours: 744.0
                        of_hours: 744.0
                        why: null
                  summer_peak:
                    formula: 0.05 * summer_peak_kwh
                    amount_usd: 1013.53
                    why: null
                    inputs:
                      summer_peak_kwh:
                        value: 20270.557495
                        unit: kWh
                        hours: 132.0
                        of_hours: 132.0
                        why: null
                counts:
                - measured
                - recovered
                windows:
                  summer_peak_kw:
                    value: 153.56483
                    unit: kW
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                  summer_peak_kwh:
                    value: 20270.557495
                    unit: kWh
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                  summer_peak_hours:
                    value: 132.0
                    unit: h
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                totals:
                - period: total
                  channel: generator_kwh
                  measured: 114900.15
                  entered: 0.0
                  recovered: 348.75
                  estimated: 0.0
                  total: 115248.9
                  low: 115248.9
                  high: 115248.9
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                - period: total
                  channel: generator_fuel_cf
                  measured: 2394991.5175
                  entered: 0.0
                  recovered: 0.0
                  estimated: 14416.595
                  total: 2409408.1125
                  low: 2409337.584407
                  high: 2409490.92601
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                months:
                - period: 2025-05
                  channel: generator_kwh
                  measured: 114900.15
                  entered: 0.0
                  recovered: 348.75
                  estimated: 0.0
                  total: 115248.9
                  low: 115248.9
                  high: 115248.9
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                units:
                  generator_kwh: kWh
                  generator_fuel_cf: cf
                  purchased_kwh: kWh
                  other_fuel_cf: cf
                  unused_heat_mbtu: MBtu
                  useful_heat_mbtu: MBtu
                  runtime_h: h
                  facility_kwh: kWh
                readings:
                - period: total
                  channel: generator_kwh
                  counter: engine_energy
                  opening: 6073096.88
                  opening_at: '2025-05-01T00:00:00-05:00'
                  closing: 6188345.78
                  closing_at: '2025-06-01T00:00:00-05:00'
                - period: total
                  channel: purchased_kwh
                  counter: import_energy
                  opening: 111481.83
                  opening_at: '2025-05-01T00:00:00-05:00'
                  closing: 114486.91
                  closing_at: '2025-06-01T00:00:00-05:00'
                gaps:
                - channel: generator_fuel_cf
                  start: '2025-05-09T10:00:00-05:00'
                  end: '2025-05-09T11:30:00-05:00'
                  origin: estimated
                  method: line
                  amount: 4821.47
                  low: 4785.868269
                  high: 4876.368322
                  only_in: null
                - channel: generator_kwh
                  start: '2025-05-09T10:00:00-05:00'
                  end: '2025-05-09T11:45:00-05:00'
                  origin: recovered
                  method: counter
                  amount: 269.62
                  low: 269.62
                  high: 269.62
                  only_in: null
                missing: []
                not_listed: 0
                figures:
                  net_energy_kwh:
                    value: 114782.55
                    unit: kWh
                    coverage: 0.995968
                    why: null
                  gross_energy_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  parasitic_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  run_hours:
                    value: 737.0
                    unit: h
                    coverage: 0.997312
                    why: null
                  fuel_cf:
                    value: 2393384.89
                    unit: cf
                    coverage: 0.99328
                    why: null
                  fuel_gal:
                    value: null
                    unit: gal
                    coverage: 0.0
                    why: the site has no generator_fuel_gal channel
                  fuel_lhv_mbtu:
                    value: 1436030.934
                    unit: MBtu
                    coverage: 0.99328
                    why: null
                  fuel_hhv_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  heat_recovered_mbtu:
                    value: 576714.3025
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  heat_dumped_mbtu:
                    value: 231135.635
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  heat_used_mbtu:
                    value: 345578.6675
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  chiller_heat_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site has no chiller_heat_mbtu channel
                  cooling_ton_h:
                    value: null
                    unit: ton-h
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  site_load_kwh:
                    value: 110206.25
                    unit: kWh
                    coverage: 0.995968
                    why: null
                  battery_charged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_charge_kwh channel
                  battery_discharged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  mean_output_kw:
                    value: 154.902227
                    unit: kW
                    coverage: 0.995968
                    why: null
                  mean_parasitic_kw:
                    value: null
                    unit: kW
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  capacity_factor:
                    value: 0.860568
                    unit: '1'
                    coverage: 0.995968
                    why: null
                  heat_used_pct:
                    value: 59.921987
                    unit: '%'
                    coverage: 0.997312
                    why: null
                  load_met_pct:
                    value: 97.346439
                    unit: '%'
                    coverage: 0.995968
                    why: null
                  round_trip_efficiency_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  chiller_cop:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  net_electrical_efficiency_lhv_pct:
                    value: 27.20052
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  gross_electrical_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_lhv_pct:
                    value: 51.164151
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  gross_chp_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  effective_electrical_efficiency_pct:
                    value: 38.832666
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  effective_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  fuel_saved_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  co2_saved_lb:
                    value: 153711.791253
                    unit: lb
                    coverage: 0.991935
                    why: null
                  solar_yield_kwh_per_kw:
                    value: null
                    unit: kWh/kW
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  performance_ratio_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  battery_cycles:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  availability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  operating_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  forced_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_off_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  unloaded_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  start_attempts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  successful_starts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  starting_reliability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  om_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  om_cost_usd:
                    value: null
                    unit: USD
                    coverage: 0.0
                    why: the site has no operations log
                standing: account
                due_usd: 9080.95
                currency: USD
                why_no_due: null
                lines:
                - kind: period
                  statement_id: null
                  text: This period
                  why: null
                  payments_usd:
                    energy: 8067.42
                    summer_peak: 1013.53
                  paid_usd: 0.0
                  amount_usd: 9080.95
                paid_before_usd: 0.0
                warnings: []
                supersedes: null
                differences: []
                overlaps: []
                closed_already: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/dry-runs/statement \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"start": "2025-05-01", "end": "2025-06-01"}'
  /v1/sites/{site_id}/statements:
    post:
      tags:
      - Statements
      operationId: close_period
      summary: Close a period, such as a contract year.
      description: |-
        The statement is pending until every file that has arrived is read and the site has settled. Its `due_usd` is what
        the site's closed periods are then worth, less what was due before. So closing a period again pays the difference.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StatementRequest'
            example:
              start: '2025-05-01'
              end: '2025-06-01'
              reason: May's payment
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementInfo'
              example:
                statement_id: fbac5d2b6f03
                status: pending
                start: '2025-05-01T00:00:00-05:00'
                end: '2025-06-01T00:00:00-05:00'
                reason: May's payment
                by: admin
                author: null
                run: null
                closed_at: null
                statement_sha256: null
                standing: null
                due_usd: null
                payments_usd: {}
                total_usd: null
                supersedes: null
                superseded_by: null
                absorbed_by: null
                voided: null
                refusal: null
                adjusted: false
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/statements \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"start": "2025-05-01", "end": "2025-06-01", "reason": "May'"'"'s payment"}'
    get:
      tags:
      - Statements
      operationId: list_statements
      summary: A site's statements.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 100
          maximum: 200
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementPage'
              example:
                statements:
                - statement_id: fbac5d2b6f03
                  status: closed
                  start: '2025-05-01T00:00:00-05:00'
                  end: '2025-06-01T00:00:00-05:00'
                  reason: May's payment
                  by: admin
                  author: null
                  run: null
                  closed_at: '2027-01-02T11:22:56.689Z'
                  statement_sha256: 0780bc2b81e619614ce1a97e732f179a90c7bb17e8dd16930f41d68ad08d9885
                  standing: account
                  due_usd: 9080.95
                  payments_usd:
                    energy: 8067.42
                    summer_peak: 1013.53
                  total_usd: 9080.95
                  supersedes: null
                  superseded_by: null
                  absorbed_by: null
                  voided: null
                  refusal: null
                  adjusted: false
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/statements \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/statements/{statement_id}:
    get:
      tags:
      - Statements
      operationId: get_statement
      summary: A statement as it was closed, and beside it the adjustments that have come since.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: statement_id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/ClosedStatement'
                - $ref: '#/components/schemas/PendingStatement'
              example:
                statement_id: fbac5d2b6f03
                status: closed
                start: '2025-05-01T00:00:00-05:00'
                end: '2025-06-01T00:00:00-05:00'
                reason: May's payment
                by: admin
                author: null
                run: null
                closed_at: '2027-01-02T11:22:56.672Z'
                statement_sha256: 0780bc2b81e619614ce1a97e732f179a90c7bb17e8dd16930f41d68ad08d9885
                standing: account
                due_usd: 9080.95
                payments_usd:
                  energy: 8067.42
                  summer_peak: 1013.53
                total_usd: 9080.95
                supersedes: null
                superseded_by: null
                absorbed_by: null
                voided: null
                refusal: null
                adjusted: false
                site: patterson-farms
                site_name: Patterson Farms (synthetic data)
                timezone: America/New_York
                synthetic: true
                staging: false
                payments:
                  energy:
                    formula: 0.07 * generator_kwh
                    amount_usd: 8067.42
                    why: null
                    inputs:
                      generator_kwh:
                        value: 115248.9
                        unit: kWh
                        hours: 744.0
                        of_hours: 744.0
                        why: null
                  summer_peak:
                    formula: 0.05 * summer_peak_kwh
                    amount_usd: 1013.53
                    why: null
                    inputs:
                      summer_peak_kwh:
                        value: 20270.557495
                        unit: kWh
                        hours: 132.0
                        of_hours: 132.0
                        why: null
                counts:
                - measured
                - recovered
                windows:
                  summer_peak_kw:
                    value: 153.56483
                    unit: kW
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                  summer_peak_kwh:
                    value: 20270.557495
                    unit: kWh
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                  summer_peak_hours:
                    value: 132.0
                    unit: h
                    hours: 132.0
                    of_hours: 132.0
                    why: null
                totals:
                - period: total
                  channel: generator_kwh
                  measured: 114900.15
                  entered: 0.0
                  recovered: 348.75
                  estimated: 0.0
                  total: 115248.9
                  low: 115248.9
                  high: 115248.9
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                - period: total
                  channel: generator_fuel_cf
                  measured: 2394991.5175
                  entered: 0.0
                  recovered: 0.0
                  estimated: 14416.595
                  total: 2409408.1125
                  low: 2409337.584407
                  high: 2409490.92601
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                months:
                - period: 2025-05
                  channel: generator_kwh
                  measured: 114900.15
                  entered: 0.0
                  recovered: 348.75
                  estimated: 0.0
                  total: 115248.9
                  low: 115248.9
                  high: 115248.9
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                units:
                  generator_kwh: kWh
                  generator_fuel_cf: cf
                  purchased_kwh: kWh
                  other_fuel_cf: cf
                  unused_heat_mbtu: MBtu
                  useful_heat_mbtu: MBtu
                  runtime_h: h
                  facility_kwh: kWh
                readings:
                - period: total
                  channel: generator_kwh
                  counter: engine_energy
                  opening: 6073096.88
                  opening_at: '2025-05-01T00:00:00-05:00'
                  closing: 6188345.78
                  closing_at: '2025-06-01T00:00:00-05:00'
                - period: total
                  channel: purchased_kwh
                  counter: import_energy
                  opening: 111481.83
                  opening_at: '2025-05-01T00:00:00-05:00'
                  closing: 114486.91
                  closing_at: '2025-06-01T00:00:00-05:00'
                gaps:
                - channel: generator_fuel_cf
                  start: '2025-05-09T10:00:00-05:00'
                  end: '2025-05-09T11:30:00-05:00'
                  origin: estimated
                  method: line
                  amount: 4821.47
                  low: 4785.868269
                  high: 4876.368322
                  only_in: null
                - channel: generator_kwh
                  start: '2025-05-09T10:00:00-05:00'
                  end: '2025-05-09T11:45:00-05:00'
                  origin: recovered
                  method: counter
                  amount: 269.62
                  low: 269.62
                  high: 269.62
                  only_in: null
                missing: []
                not_listed: 0
                figures:
                  net_energy_kwh:
                    value: 114782.55
                    unit: kWh
                    coverage: 0.995968
                    why: null
                  gross_energy_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  parasitic_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  run_hours:
                    value: 737.0
                    unit: h
                    coverage: 0.997312
                    why: null
                  fuel_cf:
                    value: 2393384.89
                    unit: cf
                    coverage: 0.99328
                    why: null
                  fuel_gal:
                    value: null
                    unit: gal
                    coverage: 0.0
                    why: the site has no generator_fuel_gal channel
                  fuel_lhv_mbtu:
                    value: 1436030.934
                    unit: MBtu
                    coverage: 0.99328
                    why: null
                  fuel_hhv_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  heat_recovered_mbtu:
                    value: 576714.3025
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  heat_dumped_mbtu:
                    value: 231135.635
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  heat_used_mbtu:
                    value: 345578.6675
                    unit: MBtu
                    coverage: 0.997312
                    why: null
                  chiller_heat_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site has no chiller_heat_mbtu channel
                  cooling_ton_h:
                    value: null
                    unit: ton-h
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  site_load_kwh:
                    value: 110206.25
                    unit: kWh
                    coverage: 0.995968
                    why: null
                  battery_charged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_charge_kwh channel
                  battery_discharged_kwh:
                    value: null
                    unit: kWh
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  mean_output_kw:
                    value: 154.902227
                    unit: kW
                    coverage: 0.995968
                    why: null
                  mean_parasitic_kw:
                    value: null
                    unit: kW
                    coverage: 0.0
                    why: the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  capacity_factor:
                    value: 0.860568
                    unit: '1'
                    coverage: 0.995968
                    why: null
                  heat_used_pct:
                    value: 59.921987
                    unit: '%'
                    coverage: 0.997312
                    why: null
                  load_met_pct:
                    value: 97.346439
                    unit: '%'
                    coverage: 0.995968
                    why: null
                  round_trip_efficiency_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  chiller_cop:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no cooling_ton_h channel
                  net_electrical_efficiency_lhv_pct:
                    value: 27.20052
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  gross_electrical_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_lhv_pct:
                    value: 51.164151
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  gross_chp_efficiency_lhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  net_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  gross_chp_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the meter is net, and the site has neither a parasitic_kwh channel nor a parasitic_kw setting
                  effective_electrical_efficiency_pct:
                    value: 38.832666
                    unit: '%'
                    coverage: 0.991935
                    why: null
                  effective_electrical_efficiency_hhv_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  fuel_saved_mbtu:
                    value: null
                    unit: MBtu
                    coverage: 0.0
                    why: the site file gives no fuel.hhv
                  co2_saved_lb:
                    value: 153711.791253
                    unit: lb
                    coverage: 0.991935
                    why: null
                  solar_yield_kwh_per_kw:
                    value: null
                    unit: kWh/kW
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  performance_ratio_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site file gives no solar.array_kw_dc
                  battery_cycles:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no battery_discharge_kwh channel
                  availability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  operating_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  forced_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_outage_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  scheduled_off_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  unloaded_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  start_attempts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  successful_starts:
                    value: null
                    unit: '1'
                    coverage: 0.0
                    why: the site has no operations log
                  starting_reliability_pct:
                    value: null
                    unit: '%'
                    coverage: 0.0
                    why: the site has no operations log
                  om_hours:
                    value: null
                    unit: h
                    coverage: 0.0
                    why: the site has no operations log
                  om_cost_usd:
                    value: null
                    unit: USD
                    coverage: 0.0
                    why: the site has no operations log
                currency: USD
                why_no_due: null
                lines:
                - kind: period
                  statement_id: null
                  text: This period
                  why: null
                  payments_usd:
                    energy: 8067.42
                    summer_peak: 1013.53
                  paid_usd: 0.0
                  amount_usd: 9080.95
                paid_before_usd: 0.0
                warnings: []
                differences: []
                overlaps: []
                format: 4
                versions:
                  dgmon: 0.3.0
                  reader: 3
                  method: 3
                settings_version: 1
                settings: |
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
                corrections: []
                log: []
                uploads:
                - upload_id: 20270102112232117-3717fce77346
                  filename: synthetic_patterson-farms_2024-06-01_to_2025-07-01_fault-since-2025-06-10.csv.gz
                  sha256: d557a2053d06ebfd45d89ea74eaf35f94ff2bc7551754c106f054e4b05b66c62
                  size_bytes: 2428740
                  received_at: '2027-01-02T11:22:32.162Z'
                  sent_by: admin
                - upload_id: 20270102112232183-0b3858a563ba
                  filename: synthetic_patterson-farms_2025-07-02_fault-since-2025-06-10_provisional.csv
                  sha256: f50ab7a97b1bd875eb755c545263112c8969d2de38041cf3dd76813412dc43f7
                  size_bytes: 15325
                  received_at: '2027-01-02T11:22:32.191Z'
                  sent_by: admin
                withdrawn_uploads: []
                adjustments: []
                adjusted_because: null
                metering: net
                recalculating: false
                left_out: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/statements/fbac5d2b6f03 \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/statements/{statement_id}/document:
    get:
      tags:
      - Statements
      operationId: get_statement_document
      summary: A link to a closed statement, as the PDF for an invoice or as the JSON that an auditor verifies.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: statement_id
        in: path
        required: true
        schema:
          type: string
      - name: redirect
        in: query
        description: With false, the answer is 200 and holds the link.
        schema:
          default: true
          type: boolean
      - name: format
        in: query
        schema:
          default: pdf
          enum:
          - pdf
          - json
          type: string
      - name: original
        in: query
        description: Gives a voided statement's PDF as it was issued, and not the copy that is marked as void.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
        '302':
          description: To a presigned link.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
              example:
                url: https://dgmon.example.org/s3/dgmon-data/sites/patterson-farms/statements/fbac5d2b6f03.pdf?X-Amz-Signature=…
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/statements/fbac5d2b6f03/document \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/account:
    get:
      tags:
      - Statements
      operationId: get_account
      summary: What a site's closed periods are worth now, what has been due for them, and what the next closing will carry.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SiteAccount'
              example:
                periods:
                - statement_id: fbac5d2b6f03
                  start: '2025-05-01T00:00:00-05:00'
                  end: '2025-06-01T00:00:00-05:00'
                  worth_usd: 9080.95
                  paid_usd: 9080.95
                worth_usd: 9080.95
                paid_usd: 9080.95
                outstanding_usd: 0.0
                lines: []
                recalculating: false
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/account \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/account/balance:
    post:
      tags:
      - Statements
      operationId: correct_balance
      summary: Say what has really been paid, where that is not what the statements had due.
      description: |-
        The next closing makes up the difference.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BalanceRequest'
            example:
              paid_usd: 9000
              reason: The cheque was rounded
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SiteAccount'
              example:
                periods: []
                worth_usd: 0.0
                paid_usd: 9000.0
                outstanding_usd: -9000.0
                lines:
                - kind: void
                  statement_id: fbac5d2b6f03
                  text: Taken back for 1 May 2025 to 31 May 2025 (statement fbac5d2b6f03)
                  why: The wrong month
                  payments_usd: {}
                  paid_usd: 9080.95
                  amount_usd: -9080.95
                - kind: balance
                  statement_id: null
                  text: Correction of what was paid
                  why: The cheque was rounded (admin).
                  payments_usd: {}
                  paid_usd: -80.95
                  amount_usd: 80.95
                recalculating: true
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/account/balance \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"paid_usd": 9000, "reason": "The cheque was rounded"}'
  /v1/sites/{site_id}/statements/{statement_id}/void:
    post:
      tags:
      - Statements
      operationId: void_statement
      summary: Take a mistaken statement out of the account.
      description: |-
        It is kept, and what it superseded or absorbed returns. Voiding it again mends a wrong `paid`.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: statement_id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VoidRequest'
            example:
              paid: true
              reason: The wrong month
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatementInfo'
              example:
                statement_id: fbac5d2b6f03
                status: closed
                start: '2025-05-01T00:00:00-05:00'
                end: '2025-06-01T00:00:00-05:00'
                reason: May's payment
                by: admin
                author: null
                run: null
                closed_at: '2027-01-02T11:22:56.689Z'
                statement_sha256: 0780bc2b81e619614ce1a97e732f179a90c7bb17e8dd16930f41d68ad08d9885
                standing: account
                due_usd: 9080.95
                payments_usd:
                  energy: 8067.42
                  summer_peak: 1013.53
                total_usd: 9080.95
                supersedes: null
                superseded_by: null
                absorbed_by: null
                voided:
                  paid: true
                  reason: The wrong month
                  by: admin
                  author: null
                  at: '2027-01-02T11:22:58.223Z'
                refusal: null
                adjusted: false
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/statements/fbac5d2b6f03/void \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"paid": true, "reason": "The wrong month"}'
  /v1/statements:
    get:
      tags:
      - Statements
      operationId: list_statements_of_sites
      summary: The statements of many sites, a row each.
      description: |-
        Superseded ones are there too, so that the amounts due in each `currency` add up. It has the sites that the caller
        may read.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        schema:
          default: true
          type: boolean
      - name: start
        in: query
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: The statements whose periods lie from the one up to the other, in each site's standard time.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: run
        in: query
        description: 'Gives a payment run: a row for each site that has just this period. What another run closed has nothing
          due.'
        schema:
          pattern: ^[A-Za-z0-9_-]{1,64}$
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaymentRows'
              example:
                statements:
                - site: patterson-farms
                  name: Patterson Farms (synthetic data)
                  programme: Example programme
                  status: closed
                  statement_id: fbac5d2b6f03
                  start: '2025-05-01T00:00:00-05:00'
                  end: '2025-06-01T00:00:00-05:00'
                  currency: USD
                  due_usd: 9080.95
                  earlier_due_usd: null
                  total_usd: 9080.95
                  payments_usd:
                    energy: 8067.42
                    summer_peak: 1013.53
                  paid_on:
                    generator_kwh: 115248.9
                    summer_peak_kwh: 20270.557495
                  output:
                    period: total
                    channel: generator_kwh
                    measured: 114900.15
                    entered: 0.0
                    recovered: 348.75
                    estimated: 0.0
                    total: 115248.9
                    low: 115248.9
                    high: 115248.9
                    hours_missing: 0.0
                    apportioned: 0.0
                    has_data: true
                  closed_at: '2027-01-02T11:22:56.689Z'
                  run: null
                  supersedes: null
                  superseded_by: null
                  absorbed_by: null
                  voided: false
                  statement_sha256: 0780bc2b81e619614ce1a97e732f179a90c7bb17e8dd16930f41d68ad08d9885
                  note: It is synthetic data.
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/statements?start=2025-01-01&end=2026-01-01' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/programme-reports:
    get:
      tags:
      - Statements
      operationId: list_programme_reports
      summary: The monthly reports of the programmes that the caller manages as a whole.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProgrammeReports'
              example:
                programmes:
                - programme: Example programme
                  months:
                  - 2025-06
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/programme-reports \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/programme-reports/{month}:
    get:
      tags:
      - Statements
      operationId: get_programme_report
      summary: A link to the PDF of a programme's month, such as 2024-07.
      description: Needs the role manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: month
        in: path
        required: true
        schema:
          type: string
          pattern: ^\d{4}-\d\d$
      - name: redirect
        in: query
        description: With false, the answer is 200 and holds the link.
        schema:
          default: true
          type: boolean
      - name: programme
        in: query
        required: true
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
        '302':
          description: To a presigned link.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
              example:
                url: https://dgmon.example.org/s3/dgmon-data/work/_fleet/programmes/3957b6e0376e31ff67df8f99c4cb5c21/2025-06.pdf?X-Amz-Signature=…
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/programme-reports/2025-06?programme=Example+programme' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/files:
    post:
      tags:
      - Uploads
      operationId: post_file
      summary: Send a file of up to 4 MB in one request.
      description: |-
        The body is the file, or a multipart form that holds it. The token may also be the password of Basic authentication,
        with any user name. A form with a field `MODE` is taken for an Obvius AcquiSuite's, and answered in its plain text.
        Its log is named `serial-SERIALNUMBER/device-MODBUSDEVICE/NAME`. Send a raw file that may not be UTF-8 as
        application/octet-stream.

        Needs the role upload, edit or manager, or the admin token.
      security:
      - token: []
      - password: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: filename
        in: query
        description: By default, the name in the form or in Content-Disposition, or else the upload's id.
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileForm'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FilesTaken'
              example:
                upload_id: 20270102112353742-a9ae1b321166
                upload_ids:
                - 20270102112353742-a9ae1b321166
                receipt_url: https://dgmon.example.org/v1/sites/example-dairy/uploads/20270102112353742-a9ae1b321166
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST 'https://dgmon.example.org/v1/sites/example-dairy/files?filename=synthetic_dairy_2025-07-01.csv' \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/octet-stream' \
            --data-binary @synthetic_dairy_2025-07-01.csv
  /v1/summary:
    get:
      tags:
      - Data
      operationId: get_fleet_summary
      summary: Many sites' figures by day, month or year, or in total.
      description: |-
        Give the group as `sites`, or with the filters of `GET /v1/sites`; with neither, it is every public site. Sites come
        by id, and each one's rows are those of its own `summary`, in its own standard time. Whole months and years come
        from stored sums, so no hour is read for them.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: by
        in: query
        schema:
          default: month
          enum:
          - day
          - month
          - year
          - total
          type: string
      - name: min_dq
        in: query
        description: Only hours at this level or above count.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        description: Has the search find the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      - name: limit
        in: query
        description: 'The most sites on a page. A page can end sooner: follow `next`.'
        schema:
          default: 200
          maximum: 200
          minimum: 1
          type: integer
      - name: cursor
        in: query
        description: Set by `next`.
        schema:
          pattern: ^[a-z0-9][a-z0-9-]{0,62}(:\d{4}-\d\d-\d\d)?$
          type: string
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetSummary'
              example:
                units:
                  generator_kwh: kWh
                synthetic:
                - example-solar
                - example-wind
                recalculating: []
                next: null
                rows:
                - site: example-solar
                  period: 2025-06
                  generator_kwh: 7543.92
                  generator_kwh_coverage: 0.998611
                - site: example-wind
                  period: 2025-06
                  generator_kwh: 12320.26
                  generator_kwh_coverage: 1.0
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/summary?start=2025-06-01&end=2025-07-01&channels=generator_kwh'
  /v1/totals:
    get:
      tags:
      - Data
      operationId: get_fleet_totals
      summary: Many sites' whole totals by day, month or year, or in total.
      description: |-
        Give the group as for `GET /v1/summary`. Each site's rows are those of its own `totals`, which also has the gaps and
        the readings behind them. Whole months and years come from kept totals.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        description: Has the search find the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      - name: limit
        in: query
        description: 'The most sites on a page. A page can end sooner: follow `next`.'
        schema:
          default: 200
          maximum: 200
          minimum: 1
          type: integer
      - name: cursor
        in: query
        description: Set by `next`.
        schema:
          pattern: ^[a-z0-9][a-z0-9-]{0,62}(:\d{4}-\d\d-\d\d)?$
          type: string
      - name: by
        in: query
        schema:
          default: total
          enum:
          - day
          - month
          - year
          - total
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetTotals'
              example:
                units:
                  generator_kwh: kWh
                synthetic:
                - example-solar
                - example-wind
                recalculating: []
                next: null
                rows:
                - period: total
                  channel: generator_kwh
                  measured: 7553.75
                  entered: 0.0
                  recovered: 28.94
                  estimated: 0.0
                  total: 7582.69
                  low: 7582.69
                  high: 7582.69
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                  site: example-solar
                - period: total
                  channel: generator_kwh
                  measured: 12320.26
                  entered: 0.0
                  recovered: 0.0
                  estimated: 0.0
                  total: 12320.26
                  low: 12320.26
                  high: 12320.26
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                  site: example-wind
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/totals?start=2025-06-01&end=2025-07-01&channels=generator_kwh'
  /v1/map:
    get:
      tags:
      - Sites
      operationId: get_map
      summary: Each site's name, place, technology and rating, and the capacity of each technology.
      description: |-
        Give the sites as `sites`, or with the filters of `GET /v1/sites`. A page holds some 25,000 sites, where
        `/v1/sites.geojson`, which has every descriptor, holds a few thousand.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        description: Has the search find the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetMap'
              example:
                sites:
                - id: example-solar
                  name: Example Solar Apartments (fictional, synthetic data)
                  latitude: 42.65
                  longitude: -73.76
                  technology: battery; solar-pv
                  kw: 60.0
                - id: example-wind
                  name: Example Wind Dairy (fictional, synthetic data)
                  latitude: 43.79
                  longitude: -75.49
                  technology: wind
                  kw: 100.0
                capacity:
                - technology: internal-combustion-engine
                  sites: 2
                  unrated: 0
                  kw: 325.0
                - technology: microturbine
                  sites: 1
                  unrated: 0
                  kw: 260.0
                synthetic: true
                first_day: '2024-05-31'
                last_day: '2025-07-02'
                next: null
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/map
  /v1/performance:
    get:
      tags:
      - Performance
      operationId: get_fleet_performance
      summary: Many sites' figures by month or year or in total, for each site or added up in groups.
      description: |-
        Give the sites as `sites`, or with the filters of `GET /v1/sites`. A site's row has the figures of its own
        `performance`. In a group amounts add, and a ratio is one of sums over the sites that have it. Coverage is the share
        of all the group's hours behind a figure, and a silent site lowers it until its `about.end_date`. A site is grouped
        by the units in service in each period. Made-up data is never added to real data.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: figures
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        description: Has the search find the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      - name: by
        in: query
        schema:
          default: month
          enum:
          - month
          - year
          - total
          type: string
      - name: group
        in: query
        description: A row for each site, for the whole fleet, or for each value of a descriptor such as `technology`.
        schema:
          default: site
          enum:
          - site
          - fleet
          - state
          - technology
          - application
          - fuel
          - facility
          - city
          - county
          - utility
          - programme
          - organization
          - installer
          - manufacturer
          - model
          - generator
          - enclosure
          - stand_alone
          - integration
          - controller
          - test_type
          - primary_power_use
          - secondary_power_use
          - primary_heat_use
          - secondary_heat_use
          - heat_recovery
          - heat_recovery_manufacturer
          - heat_recovery_model
          - nox_data
          - co_data
          - metering
          - synthetic
          - stage
          - private
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: limit
        in: query
        description: 'The most sites on a page of `group=site`. A page can end sooner: follow `next`.'
        schema:
          default: 2000
          maximum: 2000
          minimum: 1
          type: integer
      - name: cursor
        in: query
        schema:
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
          type: string
      - name: offset
        in: query
        description: This and `cursor` are set by `next`.
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetPerformance'
              example:
                units:
                  net_energy_kwh: kWh
                  capacity_factor: '1'
                rows:
                - group: battery; solar-pv
                  period: total
                  sites: 1
                  net_energy_kwh: 7543.92
                  net_energy_kwh_coverage: 0.998611
                  capacity_factor: 0.174871
                  capacity_factor_coverage: 0.998611
                - group: internal-combustion-engine
                  period: total
                  sites: 2
                  net_energy_kwh: 187827.17
                  net_energy_kwh_coverage: 0.947917
                  capacity_factor: 0.842199
                  capacity_factor_coverage: 0.947917
                synthetic:
                - example-solar
                - example-wind
                left_out: []
                recalculating: []
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: For If-None-Match.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/performance?by=total&start=2025-06-01&end=2025-07-01&group=technology&figures=net_energy_kwh,capacity_factor'
  /v1/sites/{site_id}/peers:
    get:
      tags:
      - Performance
      operationId: get_peers
      summary: Where the site stands among the public sites of its technology and size.
      description: |-
        Peers have the same kinds of generator, and from half to twice its rating, by the units in service in the period.
        Real and made-up sites are never each other's
        peers. Where under five have a figure, it has only the site's own value. An amount is ranked only with both
        `start` and `end`, among the sites whose data covers 90 % of that period. Money is ranked within one currency.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: figures
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Peers'
              example:
                synthetic: true
                recalculating: false
                technologies:
                - internal-combustion-engine
                min_kw: 90.0
                max_kw: 360.0
                figures:
                  capacity_factor:
                    value: 0.882866
                    coverage: 0.995802
                    percentile: null
                    median: null
                    sites: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/peers?figures=capacity_factor'
  /v1/sites/{site_id}/changes:
    get:
      tags:
      - Data
      operationId: list_changed_months
      summary: The months whose hourly values or levels have changed since a time.
      description: |-
        A month that was calculated again with the same result has not changed.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: updated_since
        in: query
        description: Only what changed after this time, which is in UTC unless it carries an offset. Give the last `as_of`.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangedMonths'
              example:
                synthetic: true
                recalculating: false
                months:
                - month: 2024-05
                  start: '2024-05-01'
                  end: '2024-06-01'
                  updated_at: '2027-01-02T11:22:33.719Z'
                - month: 2024-06
                  start: '2024-06-01'
                  end: '2024-07-01'
                  updated_at: '2027-01-02T11:22:34.054Z'
                as_of: '2027-01-02T11:22:42.223Z'
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/changes?updated_since=2025-07-01'
  /v1/sites/{site_id}/savings:
    get:
      tags:
      - Performance
      operationId: get_savings
      summary: The electricity bill without the plant and with it, the heat, cooling, fuel and maintenance, and what is saved.
      description: |-
        Bills go by calendar months on the local clock, so the answer has each whole month that the period touches. A month
        with gaps is never scaled up. A row's notes name every charge that was not calculated.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: by
        in: query
        schema:
          default: month
          enum:
          - month
          - year
          - total
          type: string
      - name: format
        in: query
        description: CSV holds the rows alone.
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: payback
        in: query
        description: It takes the site's whole history to bill. With false it is null, and the answer comes sooner.
        schema:
          default: true
          type: boolean
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Savings'
              example:
                synthetic: true
                recalculating: false
                currency: USD
                rows:
                - period: 2025-06
                  start: '2025-06-01T00:00:00-04:00'
                  end: '2025-07-01T00:00:00-04:00'
                  bill_without:
                    energy: 9259.34
                    demand: 2049.52
                    fixed: 55.0
                  bill_with:
                    energy: 167.83
                    demand: 1754.28
                    fixed: 55.0
                  heat: 4856.65
                  cooling: 0.0
                  fuel: 0.0
                  maintenance: 0.0
                  saved: 14243.4
                  why: null
                  coverage: 0.996528
                  demand_may_be_understated: true
                  peak_without_kw: 186.32
                  peak_with_kw: 159.48
                  outages:
                  - start: '2025-06-13T09:00:00-04:00'
                    end: '2025-06-13T14:00:00-04:00'
                    peak_kw: 159.48
                    cost: 1384.24
                    logged_as: null
                    under_ratchet: false
                  notes:
                  - code: gaps
                    text: The electricity data has gaps, which add nothing to either bill. Demand may be understated, with
                      the plant and without it.
                  - code: gaps
                    text: Hours in which the heat used is missing, or cannot fit the output, count for no energy, heat or
                      fuel.
                bills: []
                payback: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/sites/patterson-farms/savings?start=2025-06-01&end=2025-07-01' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/expected:
    get:
      tags:
      - Performance
      operationId: get_expected
      summary: Actual output and efficiency against what the site file says was promised, by month or year, or in total.
      description: |-
        The shortfall is split into logged outages, low output that an anomaly found, missing data, the weather, and the
        rest. The parts add up, and one that cannot be judged is null with the reason.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: by
        in: query
        schema:
          default: month
          enum:
          - month
          - year
          - total
          type: string
      - name: equipment
        in: query
        description: One of the site file's units, and not the whole site.
        schema:
          type: string
      - name: format
        in: query
        description: CSV holds the rows' output and parts.
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExpectedPage'
              example:
                synthetic: true
                recalculating: false
                equipment: null
                metering: net
                rows:
                - period: 2025-06
                  expected_kwh: 8025.38649
                  why: null
                  actual_kwh: 7582.69
                  actual_pct: 94.483798
                  shortfall_kwh: 442.69649
                  parts:
                    outages:
                      value: null
                      unit: kWh
                      coverage: 0.0
                      why: the site has no operations log
                    low_output:
                      value: null
                      unit: kWh
                      coverage: 0.0
                      why: the site has not been searched for anomalies yet
                    missing_data:
                      value: 0.0
                      unit: kWh
                      coverage: 1.0
                      why: null
                    weather:
                      value: 114.778655
                      unit: kWh
                      coverage: 1.0
                      why: null
                    rest:
                      value: 327.917835
                      unit: kWh
                      coverage: 1.0
                      why: null
                  efficiencies: {}
                total:
                  period: total
                  expected_kwh: 8025.38649
                  why: null
                  actual_kwh: 7582.69
                  actual_pct: 94.483798
                  shortfall_kwh: 442.69649
                  parts:
                    outages:
                      value: null
                      unit: kWh
                      coverage: 0.0
                      why: the site has no operations log
                    low_output:
                      value: null
                      unit: kWh
                      coverage: 0.0
                      why: the site has not been searched for anomalies yet
                    missing_data:
                      value: 0.0
                      unit: kWh
                      coverage: 1.0
                      why: null
                    weather:
                      value: 114.778655
                      unit: kWh
                      coverage: 1.0
                      why: null
                    rest:
                      value: 327.917835
                      unit: kWh
                      coverage: 1.0
                      why: null
                  efficiencies: {}
                notes:
                - A year's promise is spread over its months by the sun's path, without the seasons of cloud and snow.
                - 'Logged outages: left in the rest, since the site has no operations log.'
                next: null
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/example-solar/expected?start=2025-06-01&end=2025-07-01'
  /v1/sites/{site_id}/corrections:
    post:
      tags:
      - Corrections
      operationId: create_correction
      summary: Correct a channel's interval values.
      description: |-
        It applies to the intervals that start from `start` up to `end`, before the hours are formed, and outlives later
        uploads. Where two overlap, the later alone applies, except that recalibrations multiply and lie beneath the
        rest. Raw data is never altered.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: based_on
        in: query
        description: That of the dry run. If someone has changed the same hours since, the answer is 409.
        schema:
          pattern: ^[0-9]{1,12}\.[0-9]{1,12}$
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CorrectionRequest'
            example:
              action: change
              channel: generator_kw
              start: '2025-06-10'
              end: '2025-06-12'
              scale: 1.02
              reason: The meter read 2 % low
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectionInfo'
              example:
                correction_id: 73fa0e972a5f
                action: change
                channel: generator_kw
                start: '2025-06-10T00:00:00-05:00'
                end: '2025-06-12T00:00:00-05:00'
                value: null
                scale: 1.02
                offset: null
                reason: The meter read 2 % low
                author: null
                by: admin
                at: '2027-01-02T11:23:29.881Z'
                undone_by: null
                undone_author: null
                undone_at: null
                undone_reason: null
                overrides: []
                overridden_by: []
                warnings:
                - change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier corrections.
                  To correct a meter's reading and keep both, use the action recalibrate.
                withdrawal_id: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/corrections \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"action": "change", "channel": "generator_kw", "start": "2025-06-10", "end": "2025-06-12", "scale": 1.02, "reason": "The meter read 2 % low"}'
    get:
      tags:
      - Corrections
      operationId: list_corrections
      summary: A site's corrections.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 200
          maximum: 200
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectionPage'
              example:
                corrections:
                - correction_id: 73fa0e972a5f
                  action: change
                  channel: generator_kw
                  start: '2025-06-10T00:00:00-05:00'
                  end: '2025-06-12T00:00:00-05:00'
                  value: null
                  scale: 1.02
                  offset: null
                  reason: The meter read 2 % low
                  author: null
                  by: admin
                  at: '2027-01-02T11:23:29.881Z'
                  undone_by: null
                  undone_author: null
                  undone_at: null
                  undone_reason: null
                  overrides: []
                  overridden_by: []
                  warnings:
                  - change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier corrections.
                    To correct a meter's reading and keep both, use the action recalibrate.
                  withdrawal_id: null
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/patterson-farms/corrections \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/corrections/{correction_id}:
    delete:
      tags:
      - Corrections
      operationId: undo_correction
      summary: Undo a correction, which restores exactly what was there.
      description: Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: correction_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE 'https://dgmon.example.org/v1/sites/patterson-farms/corrections/73fa0e972a5f?reason=mistaken' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/audit:
    get:
      tags:
      - Corrections
      operationId: get_audit_trail
      summary: Who changed what, when and why.
      description: |-
        Nothing is ever removed from it: undoing is an event of its own.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: kind
        in: query
        schema:
          enum:
          - settings
          - token
          - person
          - correction
          - withdrawal
          - log
          - bill
          - snooze
          - dismissal
          - statement
          - adjustment
          - void
          - balance
          - lost
          type: string
      - name: before
        in: query
        description: An event's number.
        schema:
          type: integer
      - name: limit
        in: query
        schema:
          default: 50
          maximum: 100
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditPage'
              example:
                events:
                - number: 5
                  at: '2027-01-02T11:23:55.156Z'
                  by: admin
                  author: null
                  kind: withdrawal
                  action: undo
                  reason: null
                  count: 1
                  entries:
                  - id: 0fae35610763
                    upload_id: 20270102112353742-a9ae1b321166
                    filename: synthetic_dairy_2025-07-01.csv
                - number: 4
                  at: '2027-01-02T11:23:54.959Z'
                  by: admin
                  author: null
                  kind: withdrawal
                  action: add
                  reason: null
                  count: 1
                  entries:
                  - id: 0fae35610763
                    upload_id: 20270102112353742-a9ae1b321166
                    filename: synthetic_dairy_2025-07-01.csv
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/sites/example-dairy/audit \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/alarms:
    get:
      tags:
      - Alarms
      operationId: list_alarms
      summary: The alarms that are open, at the sites that the caller may read.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site
        in: query
        schema:
          type: string
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 500
          maximum: 500
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlarmPage'
              example:
                alarms:
                - alarm_id: 1d279906252d
                  site: ithaca-wwtp
                  site_name: Ithaca Wastewater Treatment Plant (synthetic data)
                  kind: blank
                  source: bms
                  instrument: null
                  anomaly_id: null
                  since: '2025-06-26T23:00:00-05:00'
                  message: Records arrive, but they hold no values.
                  channels:
                  - generator_kw
                  - generator_fuel_cf
                  snoozed_until: null
                - alarm_id: 0d54244d6654
                  site: matlink-farm
                  site_name: Matlink Farm (synthetic data)
                  kind: frozen
                  source: logger
                  instrument: null
                  anomaly_id: null
                  since: '2025-06-28T15:00:00-05:00'
                  message: None of its points changes.
                  channels:
                  - generator_kwh
                  - generator_kw
                  snoozed_until: null
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/alarms \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/alarms/{alarm_id}/snooze:
    post:
      tags:
      - Alarms
      operationId: snooze_alarm
      summary: Stop an alarm's reminders until a time.
      description: |-
        It stays listed, and its closing is still told. The snooze ends then, so the next outage is mailed.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: alarm_id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SnoozeRequest'
            example:
              until: '2125-07-10'
              reason: A technician is booked
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlarmInfo'
              example:
                alarm_id: 1d279906252d
                site: ithaca-wwtp
                site_name: Ithaca Wastewater Treatment Plant (synthetic data)
                kind: blank
                source: bms
                instrument: null
                anomaly_id: null
                since: '2025-06-26T23:00:00-05:00'
                message: Records arrive, but they hold no values.
                channels:
                - generator_kw
                - generator_fuel_cf
                snoozed_until: '2125-07-10T00:00:00-05:00'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/ithaca-wwtp/alarms/1d279906252d/snooze \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"until": "2125-07-10", "reason": "A technician is booked"}'
    delete:
      tags:
      - Alarms
      operationId: end_snooze
      summary: Let an alarm remind again.
      description: Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: alarm_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/ithaca-wwtp/alarms/1d279906252d/snooze \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/anomalies:
    get:
      tags:
      - Alarms
      operationId: list_anomalies
      summary: 'Faults that pass every check: low output, a ratio that steps or creeps, a wrong clock.'
      description: |-
        It lists each one that has a day in the span, whole. A daily job finds them, and they change no value or level.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: include_dismissed
        in: query
        description: It has an effect only for those who may read the site.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AnomalyList'
              example:
                synthetic: true
                recalculating: false
                anomalies:
                - kind: ratio-shift
                  channel: electrical_efficiency_pct
                  title: A step in electrical efficiency
                  start: '2025-06-14'
                  end: '2025-07-02'
                  anomaly_id: 8f2455cf2cf8
                  site: patterson-farms
                  ongoing: true
                  size: 0.706
                  energy_kwh: 20656.0
                  message: Since 14 June 2025 electrical efficiency has been 29.4 % lower than before, after a step. The likeliest
                    cause is the generator's gas meter.
                  remedy: 'Check the generator''s gas meter: its calibration, its scale, and any work done on it then. If
                    it is right, look at the engine, its fuel''s quality and its heat exchangers. A correction with the action
                    recalibrate mends a meter''s hours.'
                  suspects:
                  - generator_fuel_cf
                  - generator_kwh
                  held_against: its own history
                  evidence:
                    days_judged: 19.0
                    usual_daily_move_pct: 1.2
                    generator_kwh_after_over_before: 0.992
                    generator_fuel_cf_after_over_before: 1.39
                  dismissed: false
                judged_at: '2027-01-02T11:23:52.430Z'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/anomalies
  /v1/sites/{site_id}/anomalies/{anomaly_id}/dismissal:
    post:
      tags:
      - Alarms
      operationId: dismiss_anomaly
      summary: Say that an anomaly is known, or is none.
      description: |-
        It is then neither public nor an alarm, for as long as it lasts. A later one of its kind is new. A monthly report
        that names it is issued again without it.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: anomaly_id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Why'
            example:
              reason: The gas meter was replaced
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Anomaly'
              example:
                kind: ratio-shift
                channel: electrical_efficiency_pct
                title: A step in electrical efficiency
                start: '2025-06-14'
                end: '2025-07-02'
                anomaly_id: 8f2455cf2cf8
                site: patterson-farms
                ongoing: true
                size: 0.706
                energy_kwh: 20656.0
                message: Since 14 June 2025 electrical efficiency has been 29.4 % lower than before, after a step. The likeliest
                  cause is the generator's gas meter.
                remedy: 'Check the generator''s gas meter: its calibration, its scale, and any work done on it then. If it
                  is right, look at the engine, its fuel''s quality and its heat exchangers. A correction with the action
                  recalibrate mends a meter''s hours.'
                suspects:
                - generator_fuel_cf
                - generator_kwh
                held_against: its own history
                evidence:
                  days_judged: 19.0
                  usual_daily_move_pct: 1.2
                  generator_kwh_after_over_before: 0.992
                  generator_fuel_cf_after_over_before: 1.39
                dismissed: true
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/anomalies/8f2455cf2cf8/dismissal \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"reason": "The gas meter was replaced"}'
    delete:
      tags:
      - Alarms
      operationId: undo_dismissal
      summary: Let a dismissed anomaly count again.
      description: Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: anomaly_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/patterson-farms/anomalies/8f2455cf2cf8/dismissal \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/intervals:
    get:
      tags:
      - Data
      operationId: get_intervals
      summary: Values and levels at the logger's own interval, before the hours are formed.
      description: |-
        Each row's `interval` is its start. The channels must share an interval; by default they are those with the
        shortest. A page covers 31 days at most.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channels
        in: query
        description: Names, with commas between them. By default, all.
        schema:
          items:
            type: string
          maxItems: 600
          type: array
      - name: min_dq
        in: query
        description: Below this level a value is null, and keeps its level.
        schema:
          default: 0
          maximum: 3
          minimum: 0
          type: integer
      - name: detail
        in: query
        description: Adds NAME_n, the intervals behind each value, and NAME_corrected.
        schema:
          default: false
          type: boolean
      - name: labels
        in: query
        description: The clock that times are written in.
        schema:
          default: standard
          enum:
          - standard
          - local
          - utc
          type: string
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: limit
        in: query
        description: 'The most rows on a page. A page can end sooner: follow `next`.'
        schema:
          default: 50000
          maximum: 50000
          minimum: 1
          type: integer
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
              example:
                units:
                  generator_kwh: kWh
                synthetic: true
                recalculating: false
                next: null
                rows:
                - interval: '2025-06-01T00:00:00-05:00'
                  generator_kwh: 39.88
                  generator_kwh_dq: 3
                - interval: '2025-06-01T00:15:00-05:00'
                  generator_kwh: 40.18
                  generator_kwh_dq: 3
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/intervals?start=2025-06-01&end=2025-06-02&channels=generator_kwh'
  /v1/sites/{site_id}/trace:
    get:
      tags:
      - Statements
      operationId: get_trace
      summary: The records behind an hour's value, and each step from them to the hour.
      description: Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: hour
        in: query
        description: Any time within the hour.
        required: true
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: channel
        in: query
        schema:
          default: generator_kwh
          type: string
      - name: offset
        in: query
        description: Into `records`.
        schema:
          default: 0
          minimum: 0
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trace'
              example:
                synthetic: true
                recalculating: false
                hour: '2025-06-01T12:00:00-05:00'
                channel: generator_kwh
                value: 159.45
                level: 3
                records:
                - upload_id: 20270102112232117-3717fce77346
                  filename: synthetic_patterson-farms_2024-06-01_to_2025-07-01_fault-since-2025-06-10.csv.gz
                  member: null
                  line: 35021
                  stamp: '2025-06-01T12:00:00-05:00'
                  point: engine_energy
                  value: 6190259.38
                  replaced: false
                - upload_id: 20270102112232117-3717fce77346
                  filename: synthetic_patterson-farms_2024-06-01_to_2025-07-01_fault-since-2025-06-10.csv.gz
                  member: null
                  line: 35022
                  stamp: '2025-06-01T12:15:00-05:00'
                  point: engine_energy
                  value: 6190299.58
                  replaced: false
                sha256:
                  20270102112232117-3717fce77346: d557a2053d06ebfd45d89ea74eaf35f94ff2bc7551754c106f054e4b05b66c62
                points:
                - point: engine_energy
                  source: logger
                  column:
                  - Generator Cumulative Power
                  kind: counter
                  scale: 1.0
                  intervals:
                  - interval: '2025-06-01T12:00:00-05:00'
                    value: 40.2
                  - interval: '2025-06-01T12:15:00-05:00'
                    value: 39.65
                corrections: []
                channels:
                - channel: generator_kwh
                  unit: kWh
                  formula: engine_energy
                  constants: {}
                  range:
                  - 0.0
                  - 75.0
                  checks:
                  - name: demand without energy
                    when: generator_kwh == 0 and generator_kw > 0
                    unless: null
                    per: interval
                    fired: false
                  - name: engine controller frozen
                    when: null
                    unless: null
                    per: interval
                    fired: false
                  intervals:
                  - interval: '2025-06-01T12:00:00-05:00'
                    uncorrected: 40.2
                    value: 40.2
                    level: 3
                  - interval: '2025-06-01T12:15:00-05:00'
                    uncorrected: 39.65
                    value: 39.65
                    level: 3
                  flags: []
                  hourly: sum
                  hour:
                    value: 159.45
                    level: 3
                    intervals: 4
                    corrected: false
                total:
                  period: '2025-06-01T12:00:00-05:00'
                  channel: generator_kwh
                  measured: 159.45
                  entered: 0.0
                  recovered: 0.0
                  estimated: 0.0
                  total: 159.45
                  low: 159.45
                  high: 159.45
                  hours_missing: 0.0
                  apportioned: 0.0
                  has_data: true
                gaps: []
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/sites/patterson-farms/trace?hour=2025-06-01T12:00&channel=generator_kwh' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/download:
    get:
      tags:
      - Data
      operationId: download_history
      summary: A link to all of a site's hourly data, in the columns of `dgmon process`.
      description: |-
        Parquet has a last column more, `hour_utc`, which is a timestamp.
        The file is made once for each version of the data.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: unit_system
        in: query
        description: '`metric` gives metric values under metric names, such as generator_fuel_m3, whatever the site''s own
          setting.'
        schema:
          default: us
          enum:
          - us
          - metric
          type: string
      - name: redirect
        in: query
        description: With false, the answer is 200 and holds the link.
        schema:
          default: true
          type: boolean
      - name: format
        in: query
        schema:
          default: csv
          enum:
          - csv
          - parquet
          type: string
      - name: labels
        in: query
        schema:
          default: standard
          enum:
          - standard
          - local
          - utc
          type: string
      - name: detail
        in: query
        description: Adds NAME_n, the intervals behind each value, and NAME_corrected.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
        '302':
          description: To a presigned link.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Link'
              example:
                url: https://dgmon.example.org/s3/dgmon-data/downloads/patterson-farms/0.3.0-1.1.18.1798888962228-standard.parquet?X-Amz-Signature=…
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/download?format=parquet'
  /v1/sites/{site_id}/dry-runs/settings:
    post:
      tags:
      - Corrections
      operationId: try_settings
      summary: What a new site file would change.
      description: |-
        Nothing is stored. Whole months are compared: those that `start` and `end` touch, or all.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: staging_data
        in: query
        description: As it would be given to promote the site.
        schema:
          enum:
          - keep
          - discard
          type: string
      - name: based_on
        in: query
        description: The version that was edited. With it, the dry run is refused wherever saving with `hide=true` would be.
        schema:
          type: integer
      - name: compare
        in: query
        description: |-
          With false, the site file is checked and its differences are listed, but no hour is compared. That works even
          while the site's calculation has failed.
        schema:
          default: true
          type: boolean
      - name: new_channels_since
        in: query
        description: |-
          Channels that the site does not have yet are compared only from then on. A first unit's would differ in every
          hour of the history, and hide what else does.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      requestBody:
        required: true
        content:
          application/yaml:
            schema:
              $ref: '#/components/schemas/Site'
          application/json:
            schema:
              $ref: '#/components/schemas/Site'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SettingsDryRun'
              example:
                months_compared:
                - 2025-06
                - 2025-07
                hours_changed: 0
                levels: []
                hours: []
                months: []
                totals: []
                payments: []
                based_on: '1.2'
                uploads: []
                overrides: []
                warnings: []
                coded_warnings: []
                next: null
                differences: []
                difference_count: 0
                hides: false
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/example-dairy/dry-runs/settings \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/yaml' \
            --data-binary @dairy.yaml
  /v1/sites/{site_id}/dry-runs/correction:
    post:
      tags:
      - Corrections
      operationId: try_correction
      summary: What a correction would change.
      description: |-
        Nothing is stored.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CorrectionDraft'
            example:
              action: change
              channel: generator_kw
              start: '2025-06-10'
              end: '2025-06-12'
              scale: 1.02
              reason: The meter read 2 % low
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DryRun'
              example:
                months_compared:
                - 2025-06
                hours_changed: 48
                levels:
                - channel: facility_kw
                  before: 3
                  after: 3
                  hours: 48
                - channel: generator_kw
                  before: 3
                  after: 3
                  hours: 48
                hours:
                - hour: '2025-06-10T00:00:00-05:00'
                  channel: generator_kw
                  before: 156.48
                  after: 159.6096
                  level_before: 3
                  level_after: 3
                - hour: '2025-06-10T00:00:00-05:00'
                  channel: facility_kw
                  before: 133.04
                  after: 136.1696
                  level_before: 3
                  level_after: 3
                months:
                - period: 2025-06
                  channel: generator_kw
                  unit: kW
                  before: 161.1
                  after: 163.302
                  coverage_before: 0.997222
                  coverage_after: 0.997222
                totals: []
                payments: []
                based_on: '9.18'
                uploads: []
                overrides: []
                warnings:
                - change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier corrections.
                  To correct a meter's reading and keep both, use the action recalibrate.
                coded_warnings:
                - code: correction
                  message: change gives level 3 to every value that it scales or offsets, flagged or not, and replaces earlier
                    corrections. To correct a meter's reading and keep both, use the action recalibrate.
                  subject: null
                next: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/dry-runs/correction \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"action": "change", "channel": "generator_kw", "start": "2025-06-10", "end": "2025-06-12", "scale": 1.02, "reason": "The meter read 2 % low"}'
  /v1/drafts:
    post:
      tags:
      - Sites
      operationId: make_draft
      summary: Draft a site file from sample exports.
      description: |-
        Nothing is stored. To correct a guess, send the files again with `answers`: all that follows from it changes too.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewDraft'
            example:
              files:
              - name: mill.csv
                content: VGltZSxrV2gKMjAyNS0wNy0wMSAxMDowMCw1CjIwMjUtMDctMDEgMTE6MDAsMgo=
              answers:
                timezone: America/New_York
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SiteDraft'
              example:
                text: |
                  # Drafted from sample files. Check each GUESS against the hours: dgmon process --site THIS.yaml FILE...
                  # Ranges hold for one interval and come from the data, so replace them by what the equipment can do.
                  id: mill  # GUESS: from a file's name
                  name: Mill  # GUESS: from the id
                  timezone: America/New_York  # as answered
                  stage: staging  # hidden from the public until this says production
                  quality: {policy: strict}  # or {policy: threshold, share: 0.75}, to bear short gaps

                  sources:
                    logger:  # from mill.csv
                      interval_minutes: 60  # GUESS: 100% of the stamps are 60 min apart
                      time:
                        column: Time  # as in 2025-07-01 10:00
                        clock: local  # GUESS: the files do not say; use standard if it ignores daylight saving
                        marks: start  # GUESS: the files do not say; if a stamp names the end of its interval, set end
                      points:
                        # GUESS: it rises and falls, as each interval's amount does; if it is a meter's running total, set kind: counter
                        kwh: {column: kWh, kind: amount}

                  channels:
                    # GUESS: the header does not say of what; if it is what was bought, call it purchased_kwh
                    generator_kwh: {value: kwh, range: [0, 7.5]}
                    generator_kw: {value: generator_kwh / hours, range: [0, 7.5]}  # GUESS: from the energy
                guess_count: 8
                settings:
                  id: mill
                  name: Mill
                  timezone: America/New_York
                  stage: staging
                  quality:
                    policy: …
                  sources:
                    logger:
                      interval_minutes: 60
                      time:
                        column: Time
                        clock: local
                        marks: start
                      points:
                        kwh:
                          column: kWh
                          kind: amount
                  channels:
                    generator_kwh:
                      value: kwh
                      range:
                      - 0
                      - 7.5
                    generator_kw:
                      value: generator_kwh / hours
                      range:
                      - 0
                      - 7.5
                questions:
                - key: id
                  column: null
                  sample: []
                  value: mill
                  state: guess
                  code: file-name
                  why: from a file's name
                  doubt: null
                  doubts: []
                  alternatives: []
                  answerable: true
                - key: name
                  column: null
                  sample: []
                  value: Mill
                  state: guess
                  code: derived
                  why: from the id
                  doubt: null
                  doubts: []
                  alternatives: []
                  answerable: true
                spare_columns: []
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/drafts \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"files": [{"name": "mill.csv", "content": "VGltZSxrV2gKMjAyNS0wNy0wMSAxMDowMCw1CjIwMjUtMDctMDEgMTE6MDAsMgo="}], "answers": {"timezone": "America/New_York"}}'
  /v1/drafts/preview:
    post:
      tags:
      - Sites
      operationId: preview_draft
      summary: The hours and receipts that a site file makes of sample exports.
      description: |-
        Nothing is stored, and the site need not exist. A file that is rejected has a receipt that says why.

        Needs the role manager, or the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewPreview'
            example:
              files:
              - name: mill.csv
                content: VGltZSxrV2gKMjAyNS0wNy0wMSAxMDowMCw1CjIwMjUtMDctMDEgMTE6MDAsMgo=
              text: '{id: mill, name: Mill, timezone: UTC, channels: {generator_kwh: {value: kwh, range: [0, 10]}}, sources:
                {logger: {interval_minutes: 60, time: {column: Time, clock: utc, marks: start}, points: {kwh: {column: kWh,
                kind: amount}}}}}'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
              example:
                site_id: mill
                is_public: true
                units:
                  generator_kwh: kWh
                measures: {}
                rows:
                - hour: '2025-07-01T10:00:00+00:00'
                  generator_kwh: 5.0
                  generator_kwh_dq: 3
                - hour: '2025-07-01T11:00:00+00:00'
                  generator_kwh: 2.0
                  generator_kwh_dq: 3
                hours_left_out: 0
                hours_by_level:
                  generator_kwh:
                    '3': 2
                    '2': 0
                    '1': 0
                    '0': 0
                receipts:
                - filename: mill.csv
                  status: processed
                  upload_id: null
                  received_at: null
                  size_bytes: 47
                  sha256: null
                  sent_by: null
                  first_record: '2025-07-01T10:00:00+00:00'
                  last_record: '2025-07-01T11:00:00+00:00'
                  rows_read: 2
                  rows_set_aside: 0
                  understood:
                  - file: mill.csv
                    source: logger
                    encoding: UTF-8
                    separator: comma
                    decimal: .
                    header_line: 1
                    first_data_line: 2
                    stamps: year first
                    clock: utc
                    newest_first: false
                    rows_read: 2
                    rows_set_aside: 0
                    units: {}
                    unread_columns: []
                  problems: []
                  hours_by_level:
                    generator_kwh:
                      '3': 2
                      '2': 0
                      '1': 0
                      '0': 0
                warnings: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/drafts/preview \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"files": [{"name": "mill.csv", "content": "VGltZSxrV2gKMjAyNS0wNy0wMSAxMDowMCw1CjIwMjUtMDctMDEgMTE6MDAsMgo="}], "text": "{id: mill, name: Mill, timezone: UTC, channels: {generator_kwh: {value: kwh, range: [0, 10]}}, sources: {logger: {interval_minutes: 60, time: {column: Time, clock: utc, marks: start}, points: {kwh: {column: kWh, kind: amount}}}}}"}'
  /v1/sites/{site_id}/metering:
    get:
      tags:
      - Sites
      operationId: get_metering
      summary: 'What a change at the site can be about: its points, and what a new column can give.'
      description: |-
        With `upload_id` it also has that file's columns, and tells which change they point to.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: upload_id
        in: query
        description: One of the site's files, to learn its columns from. It may have been rejected.
        schema:
          anyOf:
          - type: string
          - type: number
      - name: time
        in: query
        description: To have it on both clocks.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: clock
        in: query
        schema:
          default: local
          enum:
          - local
          - standard
          - logger
          type: string
      - name: source
        in: query
        description: Whose stamp the time is. By default the logger of the plant's output.
        schema:
          anyOf:
          - type: string
          - type: number
      - name: logger_clock
        in: query
        description: In the place of `source`, the `time.clock` of a logger that the site does not have yet.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Metering'
              example:
                points:
                - name: energy
                  source: logger
                  column: Energy (kWh)
                  kind: counter
                  scale: 1.0
                  channels:
                  - generator_kwh
                - name: power
                  source: logger
                  column: Power (kW)
                  kind: reading
                  scale: 1.0
                  channels:
                  - generator_kw
                main_source: logger
                unit_feeds:
                  internal-combustion-engine:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  microturbine:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  gas-turbine:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  solar-pv:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  wind:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  fuel-cell:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  steam-turbine:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                  battery:
                  - channel: battery_flow_kwh
                    point: null
                    label: Both ways in one column, positive while it discharges
                    units:
                    - kWh
                    - Wh
                    site_has: false
                    guess: null
                  - channel: battery_charge_kwh
                    point: null
                    label: Battery charged
                    units:
                    - kWh
                    - Wh
                    site_has: false
                    guess: null
                  other:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                logger_feeds:
                  logger:
                  - channel: generator_kwh
                    point: null
                    label: Electricity made
                    units:
                    - kWh
                    - Wh
                    site_has: true
                    guess: null
                  - channel: generator_kw
                    point: null
                    label: Peak output
                    units:
                    - kW
                    - kWh
                    site_has: true
                    guess: null
                file: null
                time:
                  local: '2025-07-02T10:00:00-04:00'
                  standard: '2025-07-02T09:00:00-05:00'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/sites/example-dairy/metering?time=2025-07-02T10:00' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/drafts:
    post:
      tags:
      - Sites
      operationId: draft_version
      summary: Write a change at the site into its site file.
      description: |-
        Nothing is stored. The change is dated, so that the hours before it stay as they are.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NextVersion'
            example:
              meter:
                when:
                  time: 2025-07-02T10:00
                  clock: local
                columns:
                - point: energy
                  column: Energy 2 (kWh)
                  scale: 10
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DraftedVersion'
              example:
                text: |
                  # A fictional site, for the synthetic files beside this one:
                  #   dgmon process --site examples/dairy.yaml examples/*.csv
                  # The gas meter drops out early on 2 July, and the logger misses an hour and a half on 3 July.
                  id: example-dairy
                  name: Example Dairy (fictional, synthetic data)
                  synthetic: true
                  timezone: America/New_York
                  fuel: {lhv: 600}  # Btu per cubic foot of digester gas

                  sources:  # how the files are read
                    logger:
                      interval_minutes: 15
                      time: {column: Timestamp, clock: local, marks: end}
                      points:
                        energy: {column: Energy (kWh), kind: counter}
                        power: {column: Power (kW)}
                        gas_rate: {column: Gas (cf/h)}
                        heat_flow: {column: Heat (MBtu/h)}
                        outdoor_temp: {column: Outdoor (F)}

                  channels:  # what is calculated for each interval, and what is plausible there
                    generator_kwh: {value: energy, range: [0, 50]}
                    generator_kw: {value: power, range: [0, 200]}
                    generator_fuel_cf: {value: gas_rate * hours, range: [0, 1200]}
                    useful_heat_mbtu: {value: heat_flow * hours, range: [0, 300]}
                    ambient_f: {value: outdoor_temp, range: [-30, 130]}

                  checks:  # what cannot both be true
                    - name: output without gas
                      when: generator_kwh > 10 and generator_fuel_cf <= 0
                      flag: [generator_fuel_cf]

                  about:
                    facility: agriculture
                    fuels: [biogas]
                    prime_movers: [{technology: internal-combustion-engine, rated_kw: 180}]

                  changes:
                    - since: "2025-07-02T10:00-04:00"
                      note: replaced meter
                      points:
                        energy: {column: Energy 2 (kWh), scale: 10}
                based_on: 1
                since:
                  local: '2025-07-02T10:00:00-04:00'
                  standard: '2025-07-02T09:00:00-05:00'
                notes:
                - code: time
                  message: In the logger's files, the change begins with the row that is stamped 2025-07-02 10:15.
                - code: meter
                  message: 'The new meter in "Energy 2 (kWh)" is counted from its first reading. So one interval has no value:
                    its hour is not good, and totals estimate what it lacks.'
                clashes: []
                faults: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/example-dairy/drafts \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"meter": {"when": {"time": "2025-07-02T10:00", "clock": "local"}, "columns": [{"point": "energy", "column": "Energy 2 (kWh)", "scale": 10}]}}'
  /v1/sites/{site_id}/commissioning:
    get:
      tags:
      - Sites
      operationId: get_commissioning
      summary: Checks the site's meters by appendix C, section 5, of the protocol, with its corrections applied.
      description: |-
        It covers 92 days at most: by default the last that the site has, or else those from `start` or up to `end`.
        Steps, drift, low output and the clock are judged over the whole history, from `start` if that is given.
        A check that the data cannot settle is `not-applicable`, with `unjudged` set.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time, in the site's standard time unless it carries an offset. By default, the first hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: What starts here or later is left out. By default, the end of the last hour.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Commissioning'
              example:
                site: patterson-farms
                synthetic: true
                start: '2025-06-01T00:00:00-05:00'
                end: '2025-07-01T00:00:00-05:00'
                status: failed
                unjudged: 1
                suspects:
                - generator_fuel_cf
                - generator_kwh
                checks:
                - check: limits
                  subject: generator_kwh
                  channels:
                  - generator_kwh
                  status: failed
                  unjudged: false
                  reason: 1 of 2,872 values outside the range; they run from 0 to 539.74
                  numbers:
                    outside: 1.0
                    lowest: 0.0
                    highest: 539.74
                  worst:
                  - start: '2025-06-17T14:15:00-05:00'
                    end: '2025-06-17T14:30:00-05:00'
                    value: 539.74
                    suspect: null
                - check: limits
                  subject: generator_kw
                  channels:
                  - generator_kw
                  status: passed
                  unjudged: false
                  reason: 0 of 2,874 values outside the range; they run from 0 to 161.1
                  numbers:
                    outside: 0.0
                    lowest: 0.0
                    highest: 161.1
                  worst: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/sites/patterson-farms/commissioning?start=2025-06-01&end=2025-07-01' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/rebuilds:
    post:
      tags:
      - Upkeep
      operationId: start_rebuild
      summary: Restore DynamoDB and the hourly Parquet from what users stored in S3.
      description: |-
        Every file is read again. Where the table is whole, the API goes on answering meanwhile. An event that a
        journal lacks is put back from the table's copy.

        Needs the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RebuildRequest'
            example:
              sites:
              - example-dairy
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rebuild'
              example:
                rebuild_id: 20270102112356006-cdfcfdb120ac
                waiting:
                - example-dairy
                lost_events: {}
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/rebuilds \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"sites": ["example-dairy"]}'
  /v1/rebuilds/{rebuild_id}:
    get:
      tags:
      - Upkeep
      operationId: get_rebuild
      summary: How far a rebuild has got.
      description: Needs the admin token.
      security:
      - token: []
      parameters:
      - name: rebuild_id
        in: path
        required: true
        schema:
          type: string
      - name: sites
        in: query
        description: By default, all.
        schema:
          items:
            type: string
          maxItems: 500
          type: array
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rebuild'
              example:
                rebuild_id: 20270102112356006-cdfcfdb120ac
                waiting: []
                lost_events: {}
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/rebuilds/20270102112356006-cdfcfdb120ac?sites=example-dairy' \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/dead-letters:
    get:
      tags:
      - Upkeep
      operationId: count_dead_letters
      summary: About how many messages each function has given up on.
      description: Needs the admin token.
      security:
      - token: []
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeadLetters'
              example:
                queues:
                  ingest: 0
                  aggregate: 0
                  freshness: 0
                  reports: 0
                  weather: 0
                  anomalies: 0
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl https://dgmon.example.org/v1/dead-letters \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/dead-letters/replay:
    post:
      tags:
      - Upkeep
      operationId: replay_dead_letters
      summary: Put dead letters back on their queues, up to 200 at a time, and count those that were moved.
      description: Needs the admin token.
      security:
      - token: []
      parameters: []
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeadLetters'
              example:
                queues:
                  ingest: 0
                  aggregate: 0
                  freshness: 0
                  reports: 0
                  weather: 0
                  anomalies: 0
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/dead-letters/replay \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/archive:
    get:
      tags:
      - Upkeep
      operationId: list_archive
      summary: Every object that users stored, each with a presigned link.
      description: |-
        A site whose journal has a gap is a conflict, until a rebuild has mended it.

        Needs the admin token.
      security:
      - token: []
      parameters:
      - name: after
        in: query
        schema:
          pattern: ^sites/([a-z0-9][a-z0-9-]{0,62}|_fleet)/(journal/[0-9]{8}\.json|uploads/[0-9a-f-]{30,43}\.json|files/[0-9a-f]{64}|reports/[0-9]{4}-[0-9]{2}/[0-9]{4}(\.json|(-owner)?\.pdf)|statements/[0-9a-f]{12}\.(json|pdf))$
          type: string
      - name: limit
        in: query
        schema:
          default: 200
          maximum: 500
          minimum: 1
          type: integer
      - name: check_journals
        in: query
        description: With false, a site whose journal has a gap is listed like any other.
        schema:
          default: true
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArchivePage'
              example:
                format: 4
                objects:
                - key: sites/_fleet/journal/00000001.json
                  size_bytes: 248
                  url: https://dgmon.example.org/s3/dgmon-data/sites/_fleet/journal/00000001.json?X-Amz-Signature=…
                - key: sites/_fleet/journal/00000002.json
                  size_bytes: 138
                  url: https://dgmon.example.org/s3/dgmon-data/sites/_fleet/journal/00000002.json?X-Amz-Signature=…
                next: https://dgmon.example.org/v1/archive?limit=2&after=sites%2F_fleet%2Fjournal%2F00000002.json
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl 'https://dgmon.example.org/v1/archive?limit=2' \
            -H "Authorization: Bearer $DGMON_TOKEN"
    post:
      tags:
      - Upkeep
      operationId: get_archive_forms
      summary: Presigned POSTs for objects that the stack lacks. Rebuild their sites afterwards.
      description: Needs the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ArchiveKeys'
            example:
              keys:
              - sites/restored-plant/journal/00000001.json
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArchiveForms'
              example:
                forms:
                - url: https://dgmon.example.org/s3/dgmon-data
                  fields:
                    key: sites/restored-plant/journal/00000001.json
                    x-amz-algorithm: AWS4-HMAC-SHA256
                    x-amz-credential: …
                    x-amz-date: 20270102T112356Z
                    policy: …
                    x-amz-signature: …
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/archive \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '{"keys": ["sites/restored-plant/journal/00000001.json"]}'
  /v1/load:
    get:
      tags:
      - Load research
      operationId: get_group_load
      summary: 'What a group of sites does together: diversified demand, coincidence, shares, firm generation and ranks.'
      description: |-
        Give the group as `sites`, or with the filters of `GET /v1/sites`; with neither, it is every public site. Sites are
        aligned by instant, and the figures are over the hours in which all of them count. `per_site` needs no such hour.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: clock
        in: query
        description: The clock of profiles, months and windows; local follows daylight saving.
        schema:
          default: standard
          enum:
          - standard
          - local
          type: string
      - name: holidays
        in: query
        description: Dates that count as Sundays, with commas between.
        schema:
          maxLength: 4000
          type: string
      - name: on_peak
        in: query
        description: Windows such as "jun-sep mon-fri 12-18", with commas between.
        schema:
          maxLength: 500
          type: string
      - name: peak_hours
        in: query
        description: The starts of the system's peak hours, with commas between.
        schema:
          maxLength: 6000
          type: string
      - name: exceedance
        in: query
        description: Firm generation is reached in this share of the peak hours.
        schema:
          default: 0.9
          exclusiveMinimum: 0
          maximum: 1
          type: number
      - name: confidence
        in: query
        description: Of the intervals.
        schema:
          default: 0.9
          maximum: 0.999
          minimum: 0.5
          type: number
      - name: precision
        in: query
        description: The error allowed, as a share of the mean.
        schema:
          default: 0.1
          maximum: 1
          minimum: 0.001
          type: number
      - name: population
        in: query
        description: How many sites the sample is drawn from. By default, very many.
        schema:
          maximum: 1000000000
          minimum: 1
          type: integer
      - name: channel
        in: query
        description: The channel of hourly energy.
        schema:
          default: generator_kwh
          maxLength: 100
          type: string
      - name: timezone
        in: query
        description: The zone of times, profiles and windows. By default the sites' own, or UTC if they differ.
        schema:
          type: string
      - name: like
        in: query
        description: What the sites that are ranked together have in common.
        schema:
          default: technology
          enum:
          - technology
          - facility
          - state
          - all
          type: string
      - name: min_reporting
        in: query
        description: The share of the sites that an hour needs for a mean for each site.
        schema:
          default: 0.5
          exclusiveMinimum: 0
          maximum: 1
          type: number
      - name: q
        in: query
        description: Words, each of which must begin a word of the site.
        schema:
          maxLength: 200
          type: string
      - name: updated_since
        in: query
        description: Changed after this time, in UTC unless it has an offset.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: state
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: technology
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: application
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: fuel
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: facility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: city
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: county
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: utility
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: programme
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: organization
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: installer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: generator
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: enclosure
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stand_alone
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: integration
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: controller
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: test_type
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_power_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: primary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: secondary_heat_use
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_manufacturer
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: heat_recovery_model
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: nox_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: co_data
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: metering
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: synthetic
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: stage
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: private
        in: query
        description: Any of these, in any letter case.
        schema:
          items:
            type: string
          maxItems: 100
          type: array
      - name: min_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_unit_kw
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_prime_movers
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_heat_recovery_btu_per_h
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_latitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_longitude
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_altitude_ft
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_nominal_voltage_v
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_cooling_capacity_tons
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_system_cost_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_savings_12_months_usd
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_hhv_gal
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_generator_kwh
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_electrical_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_chp_efficiency_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_electrical_efficiency_hhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_net_chp_efficiency_lhv_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_capacity_factor
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_run_hours
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_availability_pct
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_highest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: max_lowest_intake_f
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          type: number
      - name: min_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_start_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_end_date
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_first_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: min_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: max_last_good_day
        in: query
        description: Inclusive. A site without the value is left out.
        schema:
          format: date
          type: string
      - name: sites
        in: query
        description: Ids, with commas between them. Without them, the group is what the search finds.
        schema:
          items:
            type: string
          maxItems: 1000
          type: array
      - name: include_hidden
        in: query
        description: Has the search find the private and staging sites at which the caller has a role.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Group'
              example:
                start: '2025-06-01T00:00:00-05:00'
                end: '2025-07-01T00:00:00-05:00'
                period_hours: 720
                min_dq: 3
                synthetic: true
                recalculating: false
                notes: []
                lacks:
                  system_peak: give the system's peak hours, as peak_hours or on_peak.
                hours: 645
                diversified_peak_kw: 287.81
                diversified_peak_at: '2025-06-01T07:00:00-05:00'
                noncoincident_peak_kw: 288.51
                coincidence_factor: 0.997574
                diversity_factor: 1.002432
                energy_kwh: 176396.8
                mean_kw: 273.483411
                load_factor: 0.950222
                channel: generator_kwh
                timezone: America/New_York
                site_count: 2
                on_peak: null
                sites:
                  patterson-farms:
                    hours: 645
                    energy_kwh: 98727.71
                    mean_kw: 153.066217
                    peak_kw: 160.7
                    peak_at: '2025-06-01T07:00:00-05:00'
                    load_factor: 0.952497
                    name: Patterson Farms (synthetic data)
                    synthetic: true
                    at_group_peak_kw: 160.7
                    share_of_group_peak: 0.558354
                    at_system_peak_kw: null
                    share_of_system_peak: null
                    rank:
                      among: internal-combustion-engine
                      hours: 717
                      mean_kw:
                        value: 153.129386
                        percentile: 75.0
                        sites: 2
                      peak_kw:
                        value: 160.7
                        percentile: 75.0
                        sites: 2
                      load_factor:
                        value: 0.95289
                        percentile: 75.0
                        sites: 2
                      capacity_factor:
                        value: 0.850719
                        percentile: 75.0
                        sites: 2
                  matlink-farm:
                    hours: 645
                    energy_kwh: 77669.09
                    mean_kw: 120.417194
                    peak_kw: 127.81
                    peak_at: '2025-06-01T13:00:00-05:00'
                    load_factor: 0.942158
                    name: Matlink Farm (synthetic data)
                    synthetic: true
                    at_group_peak_kw: 127.11
                    share_of_group_peak: 0.441646
                    at_system_peak_kw: null
                    share_of_system_peak: null
                    rank:
                      among: internal-combustion-engine
                      hours: 648
                      mean_kw:
                        value: 120.421914
                        percentile: 25.0
                        sites: 2
                      peak_kw:
                        value: 127.81
                        percentile: 25.0
                        sites: 2
                      load_factor:
                        value: 0.942195
                        percentile: 25.0
                        sites: 2
                      capacity_factor:
                        value: 0.830496
                        percentile: 25.0
                        sites: 2
                left_out: {}
                duration_kw:
                  hours:
                  - 1
                  - 4
                  values:
                  - 287.81
                  - 286.49
                profiles:
                  weekday:
                    kw:
                    - 275.7885
                    - 275.893
                    hours:
                    - 20
                    - 20
                  weekend:
                    kw:
                    - 274.835
                    - 274.40875
                    hours:
                    - 8
                    - 8
                  peak_day:
                    kw:
                    - 284.52
                    - 286.1
                    hours:
                    - 1
                    - 1
                  peak_date: '2025-06-01'
                system_peak: null
                per_site:
                  confidence: 0.9
                  precision: 0.1
                  hours: 645
                  site_hours: 1290
                  mean_kw:
                    value: 136.741705
                    low: 33.672795
                    high: 239.810615
                    sites: 2
                    cv: 0.168832
                    sites_needed: 8
                  peak_kw:
                    value: 143.905
                    low: 37.865543
                    high: 249.944457
                    sites: 2
                    cv: 0.165051
                    sites_needed: 8
                  peak_at: '2025-06-01T07:00:00-05:00'
                  average_day_kw:
                  - value: 137.758036
                    low: 32.051178
                    high: 243.464893
                    sites: 2
                    cv: 0.171875
                    sites_needed: 8
                  - value: 137.734464
                    low: 32.160647
                    high: 243.308282
                    sites: 2
                    cv: 0.171688
                    sites_needed: 8
                  peak_day_kw:
                  - value: 142.26
                    low: 35.305049
                    high: 249.214951
                    sites: 2
                    cv: 0.168401
                    sites_needed: 8
                  - value: 143.05
                    low: 38.431137
                    high: 247.668863
                    sites: 2
                    cv: 0.163813
                    sites_needed: 8
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/load?sites=patterson-farms,matlink-farm&channel=generator_kwh&start=2025-06-01&end=2025-07-01'
  /v1/load/sample-size:
    get:
      tags:
      - Load research
      operationId: get_sample_size
      summary: How many sites a simple random sample needs for a stated precision.
      description: |-
        `GET /v1/load` gives the `cv` of a group under `per_site`.

        Open to anyone.
      security:
      - token: []
      - {}
      parameters:
      - name: confidence
        in: query
        description: Of the intervals.
        schema:
          default: 0.9
          maximum: 0.999
          minimum: 0.5
          type: number
      - name: precision
        in: query
        description: The error allowed, as a share of the mean.
        schema:
          default: 0.1
          maximum: 1
          minimum: 0.001
          type: number
      - name: population
        in: query
        description: How many sites the sample is drawn from. By default, very many.
        schema:
          maximum: 1000000000
          minimum: 1
          type: integer
      - name: cv
        in: query
        description: The standard deviation between sites, over their mean.
        required: true
        schema:
          exclusiveMinimum: 0
          maximum: 100
          type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SampleSize'
              example:
                sites: 68
                cv: 0.5
                precision: 0.1
                confidence: 0.9
                population: null
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/load/sample-size?cv=0.5'
  /v1/sites/{site_id}/load:
    get:
      tags:
      - Load research
      operationId: get_site_load
      summary: A site's peak, load factor, duration curve and profiles, and the peak demand that its generator saved.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: clock
        in: query
        description: The clock of profiles, months and windows; local follows daylight saving.
        schema:
          default: standard
          enum:
          - standard
          - local
          type: string
      - name: holidays
        in: query
        description: Dates that count as Sundays, with commas between.
        schema:
          maxLength: 4000
          type: string
      - name: on_peak
        in: query
        description: Windows such as "jun-sep mon-fri 12-18", with commas between.
        schema:
          maxLength: 500
          type: string
      - name: channel
        in: query
        description: The channel of hourly energy.
        schema:
          default: generator_kwh
          maxLength: 100
          type: string
      - name: by
        in: query
        description: How the period is divided.
        schema:
          default: month
          enum:
          - month
          - season
          - total
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Demand'
              example:
                start: '2025-06-01T00:00:00-05:00'
                end: '2025-07-01T00:00:00-05:00'
                period_hours: 720
                min_dq: 3
                synthetic: true
                recalculating: false
                notes:
                - The facility's load is unknown in 3 hours. An outage in them would undo the saving.
                lacks: {}
                site: patterson-farms
                channels:
                - generator_kwh
                - generator_kw
                hours: 717
                energy_kwh: 109793.77
                mean_kw: 153.129386
                peak_kw: 160.7
                peak_at: '2025-06-01T07:00:00-05:00'
                load_factor: 0.95289
                channel: generator_kwh
                coverage: 0.995833
                short_hours: 0
                interval_peak_kw: 161.1
                on_peak: null
                off_peak: null
                duration_kw:
                  hours:
                  - 1
                  - 5
                  values:
                  - 160.7
                  - 159.86
                profiles:
                  weekday:
                    kw:
                    - 154.93619
                    - 155.03
                    hours:
                    - 21
                    - 21
                  weekend:
                    kw:
                    - 153.001111
                    - 152.553333
                    hours:
                    - 9
                    - 9
                  peak_day:
                    kw:
                    - 159.2
                    - 159.62
                    hours:
                    - 1
                    - 1
                  peak_date: '2025-06-01'
                periods:
                - hours: 717
                  energy_kwh: 109793.77
                  mean_kw: 153.129386
                  peak_kw: 160.7
                  peak_at: '2025-06-01T07:00:00-05:00'
                  load_factor: 0.95289
                  period: 2025-06
                  coverage: 0.995833
                  on_peak: null
                  off_peak: null
                  profiles:
                    weekday:
                      kw:
                      - 154.93619
                      - 155.03
                      hours:
                      - 21
                      - 21
                    weekend:
                      kw:
                      - 153.001111
                      - 152.553333
                      hours:
                      - 9
                      - 9
                    peak_day:
                      kw:
                      - 159.2
                      - 159.62
                      hours:
                      - 1
                      - 1
                    peak_date: '2025-06-01'
                facility:
                  period: total
                  coverage: 0.995833
                  without_generator:
                    hours: 717
                    energy_kwh: 108853.69
                    mean_kw: 151.818257
                    peak_kw: 181.09
                    peak_at: '2025-06-27T17:00:00-05:00'
                    load_factor: 0.838358
                  with_generator:
                    hours: 717
                    energy_kwh: -940.08
                    mean_kw: -1.31113
                    peak_kw: 152.89
                    peak_at: '2025-06-13T08:00:00-05:00'
                    load_factor: -0.008576
                  peak_saved_kw: 28.2
                  generation_at_peak_kw: 152.0
                  on_peak_saved_kw: null
                  generated_share:
                    value: 1.008636
                    hours: 717
                  duration_without_kw:
                    hours:
                    - 1
                    - 5
                    values:
                    - 181.09
                    - 179.32
                  duration_with_kw:
                    hours:
                    - 1
                    - 5
                    values:
                    - 152.89
                    - 136.08
                  periods:
                  - period: 2025-06
                    coverage: 0.995833
                    without_generator:
                      hours: 717
                      energy_kwh: 108853.69
                      mean_kw: 151.818257
                      peak_kw: 181.09
                      peak_at: '2025-06-27T17:00:00-05:00'
                      load_factor: 0.838358
                    with_generator:
                      hours: 717
                      energy_kwh: -940.08
                      mean_kw: -1.31113
                      peak_kw: 152.89
                      peak_at: '2025-06-13T08:00:00-05:00'
                      load_factor: -0.008576
                    peak_saved_kw: 28.2
                    generation_at_peak_kw: 152.0
                    on_peak_saved_kw: null
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl 'https://dgmon.example.org/v1/sites/patterson-farms/load?start=2025-06-01&end=2025-07-01'
  /v1/sites/{site_id}/load/weather:
    get:
      tags:
      - Load research
      operationId: get_weather_response
      summary: Demand against heating and cooling degree-hours, at the lag that fits best.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: clock
        in: query
        description: The clock of profiles, months and windows; local follows daylight saving.
        schema:
          default: standard
          enum:
          - standard
          - local
          type: string
      - name: holidays
        in: query
        description: Dates that count as Sundays, with commas between.
        schema:
          maxLength: 4000
          type: string
      - name: channel
        in: query
        description: The channel of hourly energy. By default facility_kwh, else purchased_kwh, else generator_kwh.
        schema:
          maxLength: 100
          type: string
      - name: temperature
        in: query
        description: The channel of outdoor temperature.
        schema:
          default: ambient_f
          maxLength: 100
          type: string
      - name: heating_base_f
        in: query
        description: Heating counts below this.
        schema:
          default: 65
          maximum: 150
          minimum: -50
          type: number
      - name: cooling_base_f
        in: query
        description: Cooling counts above this.
        schema:
          default: 65
          maximum: 150
          minimum: -50
          type: number
      - name: max_lag_hours
        in: query
        description: The longest lag that is tried.
        schema:
          default: 12
          maximum: 48
          minimum: 0
          type: integer
      - name: schedule
        in: query
        description: Give each hour of weekdays and of weekends a base load of its own.
        schema:
          default: false
          type: boolean
      - name: confidence
        in: query
        description: Of the intervals.
        schema:
          default: 0.95
          maximum: 0.999
          minimum: 0.5
          type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Weather'
              example:
                start: '2024-05-31T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 9528
                min_dq: 3
                synthetic: true
                recalculating: false
                notes:
                - The time of day explains 95% of what the weather does not, and may pass for weather in the slopes and the
                  lag. The parameter schedule separates the two.
                lacks: {}
                site: patterson-farms
                channels:
                - ambient_f
                - facility_kwh
                channel: facility_kwh
                hours: 9321
                lag_hours:
                  value: 2.0
                  low: 2.0
                  high: 2.0
                base_kw:
                  value: 148.198669
                  low: 147.808664
                  high: 148.588675
                heating_kw_per_f:
                  value: 0.001522
                  low: -0.013571
                  high: 0.016615
                cooling_kw_per_f:
                  value: 0.984567
                  low: 0.837461
                  high: 1.131672
                heating_base_f: 65.0
                cooling_base_f: 65.0
                heating_degree_hours: 151580.1825
                cooling_degree_hours: 14949.705
                r_squared: 0.067453
                rmse_kw: 13.60614
                confidence: 0.95
                block: week
                lags:
                - lag_hours: 0
                  r_squared: 0.054877
                - lag_hours: 1
                  r_squared: 0.064155
                scatter:
                  x:
                  - 11.135
                  - 13.4525
                  y:
                  - 153.800004
                  - 158.660004
                line:
                  x:
                  - 11.135
                  - 65.0
                  y:
                  - 148.280652
                  - 148.198669
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/load/weather
  /v1/sites/{site_id}/load/cogeneration:
    get:
      tags:
      - Load research
      operationId: get_cogeneration
      summary: The power-to-heat ratio, the share of recovered heat that is used, and efficiency by load band.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: useful_heat
        in: query
        description: The channel of heat recovered and used.
        schema:
          default: useful_heat_mbtu
          maxLength: 100
          type: string
      - name: unused_heat
        in: query
        description: The channel of heat recovered and dumped.
        schema:
          default: unused_heat_mbtu
          maxLength: 100
          type: string
      - name: rated_kw
        in: query
        description: Full load. By default the site's rating, else its highest hour.
        schema:
          maximum: 100000000.0
          minimum: 0.001
          type: number
      - name: band_pct
        in: query
        description: The width of a load band.
        schema:
          default: 10
          maximum: 50
          minimum: 2
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Cogeneration'
              example:
                start: '2024-05-31T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 9528
                min_dq: 3
                synthetic: true
                recalculating: false
                notes: []
                lacks: {}
                site: patterson-farms
                channels:
                - generator_kwh
                - useful_heat_mbtu
                hours: 9488
                energy_kwh: 1507793.44
                power_to_heat:
                  value: 1.058762
                  hours: 9488
                heat_used_share:
                  value: 0.642198
                  hours: 9502
                waste_heat_used_share:
                  value: 0.350335
                  hours: 9449
                electrical_efficiency_pct:
                  value: 27.064189
                  hours: 9449
                chp_efficiency_pct:
                  value: 52.616173
                  hours: 9449
                rated_kw: 180.0
                stopped_hours: 65
                bands:
                - hours: 6416
                  energy_kwh: 1011726.66
                  power_to_heat:
                    value: 1.073485
                    hours: 6416
                  heat_used_share:
                    value: 0.633526
                    hours: 6416
                  waste_heat_used_share:
                    value: 0.344339
                    hours: 6384
                  electrical_efficiency_pct:
                    value: 26.997505
                    hours: 6384
                  chp_efficiency_pct:
                    value: 52.135088
                    hours: 6384
                  from_pct: 80
                  to_pct: 90
                - hours: 3007
                  energy_kwh: 496066.78
                  power_to_heat:
                    value: 1.029951
                    hours: 3007
                  heat_used_share:
                    value: 0.660233
                    hours: 3007
                  waste_heat_used_share:
                    value: 0.362659
                    hours: 3000
                  electrical_efficiency_pct:
                    value: 27.200857
                    hours: 3000
                  chp_efficiency_pct:
                    value: 53.602138
                    hours: 3000
                  from_pct: 90
                  to_pct: 100
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/load/cogeneration
  /v1/sites/{site_id}/load/wind:
    get:
      tags:
      - Load research
      operationId: get_wind
      summary: Speed at hub height, power density, duration curves, the binned power curve and the power coefficient.
      description: |-
        Heights and sizes that are not given come from `wind` in the site file.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: hub_height_m
        in: query
        schema:
          ge: 0.1
          le: 1000
          type: number
      - name: anemometer_height_m
        in: query
        description: Where wind_speed_m_s is measured, if not at the hub.
        schema:
          ge: 0.1
          le: 1000
          type: number
      - name: upper_anemometer_height_m
        in: query
        description: Where wind_speed_upper_m_s is measured. Two heights give the shear.
        schema:
          ge: 0.1
          le: 1000
          type: number
      - name: shear_exponent
        in: query
        description: Of the power law. By default it is measured at two heights, or else taken as 1/7.
        schema:
          ge: 0
          le: 1
          type: number
      - name: rotor_diameter_m
        in: query
        schema:
          ge: 0.1
          le: 1000
          type: number
      - name: swept_area_m2
        in: query
        description: Of one rotor that sweeps no circle. It goes before rotor_diameter_m.
        schema:
          ge: 0.01
          le: 1000000.0
          type: number
      - name: turbines
        in: query
        description: How many equal turbines stand behind generator_kwh.
        schema:
          default: 1
          le: 10000
          minimum: 1
          type: integer
      - name: channel
        in: query
        description: The channel of hourly energy.
        schema:
          default: generator_kwh
          maxLength: 100
          type: string
      - name: wind
        in: query
        description: The channel of wind speed.
        schema:
          default: wind_speed_m_s
          maxLength: 100
          type: string
      - name: upper_wind
        in: query
        description: The channel of wind speed at a second height.
        schema:
          default: wind_speed_upper_m_s
          maxLength: 100
          type: string
      - name: temperature
        in: query
        description: The channel of outdoor temperature.
        schema:
          default: ambient_f
          maxLength: 100
          type: string
      - name: pressure
        in: query
        description: The channel of air pressure.
        schema:
          default: air_pressure_kpa
          maxLength: 100
          type: string
      - name: bin_m_s
        in: query
        description: The width of a bin of speed.
        schema:
          default: 0.5
          maximum: 5
          minimum: 0.1
          type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WindAnswer'
              example:
                start: '2025-04-30T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 1512
                min_dq: 3
                synthetic: true
                recalculating: false
                notes: []
                lacks: {}
                site: example-wind
                channels:
                - wind_speed_m_s
                - wind_speed_upper_m_s
                hours: 1500
                measured_speed_m_s: 4.828837
                hub_speed_m_s: 5.461301
                highest_hub_speed_m_s: 16.223858
                shear:
                  exponent: 0.200072
                  origin: measured
                  hours: 1122
                weibull:
                  shape: 2.100707
                  scale_m_s: 6.169998
                  hours: 1500
                air_density_kg_m3: 1.168803
                power_density_w_m2: 175.974131
                power_density_hours: 1500
                swept_area_m2: 346.36059
                power_hours: 1511
                mean_kw: 21.821727
                power_coefficient:
                  value: 0.356523
                  hours: 1499
                duration_m_s:
                  hours:
                  - 1
                  - 8
                  values:
                  - 16.223858
                  - 13.933631
                duration_kw:
                  hours:
                  - 1
                  - 9
                  values:
                  - 100.0
                  - 100.0
                bins:
                - centre_m_s: 0.0
                  wind_hours: 1
                  hours: 1
                  speed_m_s: 0.158337
                  power_kw: 0.0
                  deviation_kw: null
                  stopped_hours: 1
                  power_coefficient: 0.0
                  running_kw: null
                  running_coefficient: null
                - centre_m_s: 0.5
                  wind_hours: 14
                  hours: 14
                  speed_m_s: 0.594369
                  power_kw: 0.0
                  deviation_kw: 0.0
                  stopped_hours: 14
                  power_coefficient: 0.0
                  running_kw: null
                  running_coefficient: null
                scatter:
                  x:
                  - 0.158337
                  - 0.407152
                  y:
                  - 0.0
                  - 0.0
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/example-wind/load/wind
  /v1/sites/{site_id}/load/solar:
    get:
      tags:
      - Load research
      operationId: get_solar
      summary: A PV array's yield and performance ratio; a thermal collector's efficiency line and the solar fraction.
      description: |-
        Sizes that are not given come from `solar` in the site file.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: array_kw_dc
        in: query
        description: The PV modules' rating at standard test conditions, all together.
        schema:
          exclusiveMinimum: 0
          ge: 0.001
          le: 10000000.0
          type: number
      - name: collector_area_m2
        in: query
        description: Of the thermal collectors, all together.
        schema:
          exclusiveMinimum: 0
          ge: 0.01
          le: 10000000.0
          type: number
      - name: channel
        in: query
        description: The channel of the array's hourly energy.
        schema:
          default: generator_kwh
          maxLength: 100
          type: string
      - name: irradiance
        in: query
        description: The channel of irradiance in the plane of the array or collector.
        schema:
          default: irradiance_w_m2
          maxLength: 100
          type: string
      - name: solar_heat
        in: query
        description: The channel of heat from the collectors.
        schema:
          default: solar_heat_mbtu
          maxLength: 100
          type: string
      - name: auxiliary_heat
        in: query
        description: The channel of heat from the back-up heater.
        schema:
          default: auxiliary_heat_mbtu
          maxLength: 100
          type: string
      - name: inlet
        in: query
        description: The channel of the collectors' inlet temperature.
        schema:
          default: collector_inlet_f
          maxLength: 100
          type: string
      - name: temperature
        in: query
        description: The channel of outdoor temperature.
        schema:
          default: ambient_f
          maxLength: 100
          type: string
      - name: min_irradiance_w_m2
        in: query
        description: Duller hours are left out of the efficiency line.
        schema:
          default: 300
          maximum: 1200
          minimum: 50
          type: number
      - name: confidence
        in: query
        description: Of the intervals.
        schema:
          default: 0.95
          maximum: 0.999
          minimum: 0.5
          type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SolarAnswer'
              example:
                start: '2025-04-30T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 1512
                min_dq: 3
                synthetic: true
                recalculating: false
                notes: []
                lacks: {}
                site: example-solar
                channels:
                - generator_kwh
                - irradiance_w_m2
                pv:
                  period: total
                  hours: 1509
                  energy_kwh: 16733.36
                  yield_kwh_per_kw: 278.889333
                  irradiation_kwh_m2: 362.068205
                  irradiation_hours: 1510
                  performance_ratio:
                    value: 0.770267
                    hours: 1509
                  array_kw_dc: 60.0
                  months:
                  - period: 2025-05
                    hours: 743
                    energy_kwh: 8650.43
                    yield_kwh_per_kw: 144.173833
                    irradiation_kwh_m2: 185.487955
                    irradiation_hours: 743
                    performance_ratio:
                      value: 0.777268
                      hours: 743
                  - period: 2025-06
                    hours: 719
                    energy_kwh: 7543.92
                    yield_kwh_per_kw: 125.732
                    irradiation_kwh_m2: 164.575435
                    irradiation_hours: 719
                    performance_ratio:
                      value: 0.763978
                      hours: 719
                  scatter:
                    x:
                    - 0.0025
                    - 0.0975
                    y:
                    - 0.0
                    - 0.01
                collector:
                  hours: 522
                  area_m2: 40.0
                  intercept:
                    value: 0.719775
                    low: 0.718107
                    high: 0.721443
                  loss_w_m2_k:
                    value: 4.486506
                    low: 4.452434
                    high: 4.520577
                  r_squared: 0.999003
                  confidence: 0.95
                  block: day
                  efficiency:
                    value: 0.470231
                    hours: 1510
                  scatter:
                    x:
                    - 0.010489
                    - 0.011242
                    y:
                    - 0.675947
                    - 0.672693
                  line:
                    x:
                    - 0.010489
                    - 0.160542
                    y:
                    - 0.672715
                    - -0.0005
                solar_fraction:
                  value: 0.438573
                  hours: 1510
                  months:
                  - value: 0.0
                    hours: 1
                    period: 2025-04
                  - value: 0.451931
                    hours: 743
                    period: 2025-05
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/example-solar/load/solar
  /v1/sites/{site_id}/bills:
    post:
      tags:
      - Load research
      operationId: add_bills
      summary: Enter utility bills, from a JSON list or CSV.
      description: |-
        One faulty row refuses all, as does a bill that overlaps another of its channel. Sending a bill again does not
        double it, and replaces its cost, demand and note.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Bill'
            example:
            - channel: generator_kwh
              start: '2025-06-01'
              end: '2025-07-01'
              amount: 118000
          text/csv:
            schema:
              type: string
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillReceipt'
              example:
                bill_ids:
                - fb571fb948460f2ffd00
                added: 1
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/bills \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/json' \
            -d '[{"channel": "generator_kwh", "start": "2025-06-01", "end": "2025-07-01", "amount": 118000}]'
    get:
      tags:
      - Load research
      operationId: list_bills
      summary: The bills that reach into a period. With no `start` or `end`, the period is open on that side.
      description: Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: offset
        in: query
        schema:
          default: 0
          minimum: 0
          type: integer
      - name: limit
        in: query
        schema:
          default: 600
          maximum: 600
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BillPage'
              example:
                bills:
                - bill_id: fb571fb948460f2ffd00
                  start: '2025-06-01'
                  end: '2025-07-01'
                  channel: generator_kwh
                  amount: 118000.0
                  demand_kw: null
                  cost_usd: null
                  note: null
                next: null
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/bills
  /v1/sites/{site_id}/bills/comparison:
    get:
      tags:
      - Load research
      operationId: compare_bills
      summary: Each bill against what was logged over its own dates.
      description: |-
        A bill is flagged where the difference is more than the tolerance, and more than the missing hours could hold.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: tolerance_pct
        in: query
        description: A smaller difference is never flagged.
        schema:
          default: 2
          maximum: 50
          minimum: 0
          type: number
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bills'
              example:
                start: '2025-06-01T00:00:00-05:00'
                end: '2025-07-01T00:00:00-05:00'
                period_hours: 720
                min_dq: 3
                synthetic: true
                recalculating: false
                notes: []
                lacks: {}
                site: patterson-farms
                channels:
                - generator_kwh
                tolerance_pct: 2.0
                flagged: 1
                bills:
                - bill_id: fb571fb948460f2ffd00
                  start: '2025-06-01'
                  end: '2025-07-01'
                  channel: generator_kwh
                  unit: kWh
                  billed: 118000.0
                  logged: 109793.77
                  difference: -8206.23
                  difference_pct: -6.954432
                  hours: 717
                  coverage: 0.995833
                  estimated: 110253.158159
                  lowest_plausible: 109793.77
                  highest_plausible: 110275.87
                  verdict: unexplained
                  flagged: true
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/bills/comparison
  /v1/sites/{site_id}/bills/{bill_id}:
    delete:
      tags:
      - Load research
      operationId: withdraw_bill
      summary: Withdraw a bill.
      description: |-
        Sending it again brings it back.

        Needs the role edit or manager, or the admin token.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: bill_id
        in: path
        required: true
        schema:
          type: string
      - name: reason
        in: query
        description: For the audit trail.
        schema:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
      - name: author
        in: query
        description: Your name, where a token is shared.
        schema:
          anyOf:
          - type: string
          - type: number
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X DELETE https://dgmon.example.org/v1/sites/patterson-farms/bills/fb571fb948460f2ffd00 \
            -H "Authorization: Bearer $DGMON_TOKEN"
  /v1/sites/{site_id}/simulations:
    post:
      tags:
      - Simulation
      operationId: simulate_system
      summary: What the site would have bought with the system in the body, in place of any generator that it has.
      description: |-
        A request may have 732 days.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: format
        in: query
        description: '`csv` gives the simulated hours, instead of the figures.'
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: seed
        in: query
        description: Makes hot water draws random, and gives other outages. By default draws follow the profile.
        schema:
          exclusiveMaximum: 9223372036854775808
          minimum: 0
          type: integer
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      requestBody:
        required: true
        content:
          application/yaml:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunSummary'
              example:
                start: '2024-05-31T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 9528
                min_dq: 3
                synthetic: true
                recalculating: false
                notes:
                - This model has not been validated against measured hours. Calibrate it on a real plant.
                - Without heat_demand_mbtu or heat_demand_kw, no heat is used.
                lacks: {}
                simulated: true
                kind: cogeneration
                validation:
                  status: not validated
                  scores: []
                  hours_outside: {}
                hours: 9488
                solar_fraction: null
                peak_saved_kw: 184.29
                with_system:
                  hours: 9488
                  energy_kwh: 0.0
                  mean_kw: 0.0
                  peak_kw: 0.0
                  peak_at: '2024-06-01T00:00:00-05:00'
                  load_factor: 0.001265
                  duration_kw:
                    hours:
                    - 1
                    - 48
                    values:
                    - 0.0
                    - 0.0
                  profiles:
                    weekday:
                      kw:
                      - 0.0
                      - 0.0
                      hours:
                      - 283
                      - 283
                    weekend:
                      kw:
                      - 0.0
                      - 0.0
                      hours:
                      - 114
                      - 114
                    peak_day:
                      kw:
                      - 0.0
                      - 0.0
                      hours:
                      - 1
                      - 1
                    peak_date: '2024-06-01'
                without_system:
                  hours: 9488
                  energy_kwh: 1421376.07
                  mean_kw: 149.807765
                  peak_kw: 184.29
                  peak_at: '2024-07-01T16:00:00-05:00'
                  load_factor: 0.812891
                  duration_kw:
                    hours:
                    - 1
                    - 48
                    values:
                    - 184.29
                    - 178.52
                  profiles:
                    weekday:
                      kw:
                      - 131.909081
                      - 139.081802
                      hours:
                      - 283
                      - 283
                    weekend:
                      kw:
                      - 132.07193
                      - 139.194035
                      hours:
                      - 114
                      - 114
                    peak_day:
                      kw:
                      - 139.08
                      - 146.44
                      hours:
                      - 1
                      - 1
                    peak_date: '2024-07-01'
                totals:
                  generator_kwh: 1421376.07
                  purchased_kwh: 0.0
                  purchased_without_kwh: 1421376.07
                  facility_kwh: 1421376.07
                  generator_fuel_mbtu: 15880813.43975
                  useful_heat_mbtu: 0.0
                  unused_heat_mbtu: 6618646.973346
                  recovered_heat_mbtu: 6618646.973346
                  heat_demand_mbtu: 0.0
                  auxiliary_heat_mbtu: 0.0
                  unmet_heat_mbtu: 0.0
                  boiler_fuel_mbtu: 0.0
                  runtime_h: 9488.0
                months:
                - period: 2024-06
                  hours: 717
                  purchased_kwh: 0.0
                  peak_kw: 0.0
                  peak_without_kw: 182.7
                  solar_fraction: null
                  solar_heat_mbtu: null
                  generator_kwh: 110248.03
                - period: 2024-07
                  hours: 741
                  purchased_kwh: 0.0
                  peak_kw: 0.0
                  peak_without_kw: 184.29
                  solar_fraction: null
                  solar_heat_mbtu: null
                  generator_kwh: 114351.01
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST 'https://dgmon.example.org/v1/sites/patterson-farms/simulations?seed=1' \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/yaml' \
            --data-binary @cogeneration.yaml
  /v1/sites/{site_id}/simulations/calibration:
    post:
      tags:
      - Simulation
      operationId: calibrate_system
      summary: Fit what the system in the body leaves open to the site's hours, and test it on hours that are held back.
      description: |-
        The answer's `system` is the body for the other two routes. A request may have 732 days.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      requestBody:
        required: true
        content:
          application/yaml:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationSummary'
              example:
                start: '2024-05-31T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 9528
                min_dq: 3
                synthetic: true
                recalculating: false
                notes:
                - 'This model has not been validated against measured hours: it was tested on made-up ones.'
                - Without heat_demand_mbtu or heat_demand_kw, no heat is used.
                lacks: {}
                simulated: true
                kind: cogeneration
                validation:
                  status: not validated
                  scores:
                  - part: engine
                    channel: generator_fuel_mbtu
                    over: hours in which it ran
                    hours: 2343
                    nmbe_pct: -0.1
                    cv_rmse_pct: 2.21
                    passes: true
                  - part: heat recovery
                    channel: recovered_heat_mbtu
                    over: hours in which it ran
                    hours: 2352
                    nmbe_pct: 0.1
                    cv_rmse_pct: 1.22
                    passes: true
                  hours_outside: {}
                fitted_hours: 7136
                held_back_hours: 2352
                fitted:
                - part_load
                - heat_recovery
                system:
                  kind: cogeneration
                  name: An engine on each dairy
                  vary:
                    rated_kw:
                      choices:
                      - 150
                      - 200
                      weights:
                      - 1.0
                      - 2.0
                    load_scale:
                      lognormal:
                      - 1.0
                      - 0.3
                    load_shift_h:
                      uniform:
                      - -2.0
                      - 2.0
                  calibration:
                    start: '2024-06-01T00:00:00-05:00'
                    end: '2025-07-02T23:00:00-05:00'
                    synthetic: true
                    fitted:
                    - part_load
                    - heat_recovery
                    fingerprint: 48e9e16e1d9b
                    scores:
                    - part: engine
                      channel: generator_fuel_mbtu
                      over: hours in which it ran
                      hours: 2343
                      nmbe_pct: -0.1
                      cv_rmse_pct: 2.21
                      passes: true
                    - part: heat recovery
                      channel: recovered_heat_mbtu
                      over: hours in which it ran
                      hours: 2352
                      nmbe_pct: 0.1
                      cv_rmse_pct: 1.22
                      passes: true
                    ranges:
                      facility_kwh:
                      - 123.1
                      - 184.3
                  rated_kw: 200.0
                  forced_outage_rate: 0.009109
                  repair_h: 5.0
                  part_load:
                  - load: 0.5
                    efficiency: 0.2453
                  - load: 1.0
                    efficiency: 0.2804
                  heat_recovery: 0.546
                  control: follow-power
                scatters:
                - x:
                  - 1875.2685
                  - 1879.953
                  y:
                  - 1917.000248
                  - 1918.042964
                - x:
                  - 737.7675
                  - 745.2575
                  y:
                  - 770.269589
                  - 765.558345
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST https://dgmon.example.org/v1/sites/patterson-farms/simulations/calibration \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/yaml' \
            --data-binary @cogeneration.yaml
  /v1/sites/{site_id}/simulations/population:
    post:
      tags:
      - Simulation
      operationId: simulate_customers
      summary: What many customers like the site would buy together, with the system in the body and without it.
      description: |-
        A request may have 732 days, and 1,830,000 customer-days: 5,000 customers for a year.

        Needs the role edit or manager, or the admin token. The role read will do.
      security:
      - token: []
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: format
        in: query
        description: '`csv` gives the simulated hours, instead of the figures.'
        schema:
          default: json
          enum:
          - json
          - csv
          type: string
      - name: start
        in: query
        description: An ISO date or time. By default, the first hour with data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: end
        in: query
        description: Not included. By default, the end of the data.
        schema:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      - name: min_dq
        in: query
        description: The lowest quality level that counts.
        schema:
          default: 3
          maximum: 3
          minimum: 0
          type: integer
      - name: whole_hours
        in: query
        description: Leave out the hours that pass with an interval missing.
        schema:
          default: false
          type: boolean
      - name: clock
        in: query
        description: The clock of profiles, months and windows; local follows daylight saving.
        schema:
          default: standard
          enum:
          - standard
          - local
          type: string
      - name: holidays
        in: query
        description: Dates that count as Sundays, with commas between.
        schema:
          maxLength: 4000
          type: string
      - name: on_peak
        in: query
        description: Windows such as "jun-sep mon-fri 12-18", with commas between.
        schema:
          maxLength: 500
          type: string
      - name: peak_hours
        in: query
        description: The starts of the system's peak hours, with commas between.
        schema:
          maxLength: 6000
          type: string
      - name: exceedance
        in: query
        description: Firm generation is reached in this share of the peak hours.
        schema:
          default: 0.9
          exclusiveMinimum: 0
          maximum: 1
          type: number
      - name: customers
        in: query
        description: How many are drawn.
        required: true
        schema:
          maximum: 100000
          minimum: 1
          type: integer
      - name: seed
        in: query
        description: The same seed gives the same answer.
        schema:
          default: 0
          exclusiveMaximum: 9223372036854775808
          minimum: 0
          type: integer
      - name: confidence
        in: query
        description: Of the intervals.
        schema:
          default: 0.9
          maximum: 0.999
          minimum: 0.5
          type: number
      - name: whole
        in: query
        description: 'With format=csv: all pages in one answer, or else 422.'
        schema:
          type: boolean
      requestBody:
        required: true
        content:
          application/yaml:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/CollectorField'
              - $ref: '#/components/schemas/WaterHeater'
              - $ref: '#/components/schemas/SpaceHeater'
              - $ref: '#/components/schemas/WindTurbine'
              - $ref: '#/components/schemas/CogenerationSystem'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Population'
              example:
                start: '2024-05-31T23:00:00-05:00'
                end: '2025-07-02T23:00:00-05:00'
                period_hours: 9528
                min_dq: 3
                synthetic: true
                recalculating: false
                notes:
                - This model has not been validated against measured hours. Calibrate it on a real plant.
                - Without heat_demand_mbtu or heat_demand_kw, no heat is used.
                lacks: {}
                simulated: true
                kind: cogeneration
                validation:
                  status: not validated
                  scores: []
                  hours_outside: {}
                hours: 9488
                diversified_peak_kw: 2317.625673
                diversified_peak_at: '2025-01-10T15:00:00-05:00'
                noncoincident_peak_kw: 3451.315345
                coincidence_factor: 0.67152
                diversity_factor: 1.48916
                energy_kwh: 17278675.03785
                mean_kw: 1821.108246
                load_factor: 0.785765
                intervals:
                  diversified_peak_kw:
                    value: 2317.625673
                    low: 1704.582432
                    high: 2930.668914
                  noncoincident_peak_kw:
                    value: 3451.315345
                    low: 2731.258112
                    high: 4171.372577
                  coincidence_factor:
                    value: 0.67152
                    low: 0.598146
                    high: 0.744894
                  energy_kwh:
                    value: 17278675.03785
                    low: 12483563.692324
                    high: 22073786.383375
                on_peak: null
                duration_kw:
                  hours:
                  - 1
                  - 48
                  values:
                  - 2317.625673
                  - 2260.009297
                profiles:
                  weekday:
                    kw:
                    - 2091.210559
                    - 2121.68269
                    hours:
                    - 283
                    - 283
                  weekend:
                    kw:
                    - 2092.545422
                    - 2121.305024
                    hours:
                    - 114
                    - 114
                  peak_day:
                    kw:
                    - 2131.421725
                    - 2110.679655
                    hours:
                    - 1
                    - 1
                  peak_date: '2025-01-10'
                channel: purchased_kwh
                timezone: America/New_York
                site_count: 50
                seed: 1
                confidence: 0.9
                peak_saved_kw:
                  value: 6746.445201
                  low: 5844.85574
                  high: 7648.034662
                system_peak:
                  given_hours: 1
                  hours: 1
                  mean_kw: 1677.024444
                  per_site_kw:
                    value: 33.540489
                    low: 21.419927
                    high: 45.66105
                    sites: 50
                    cv: 1.524129
                    sites_needed: 629
                  generation:
                    sites: 50
                    hours: 1
                    exceedance: 0.9
                    firm_kw: 7387.04643
                    mean_kw: 7387.04643
                    lowest_kw: 7387.04643
                    rated_kw: 10650.0
                    firm_share: 0.693619
                    duration_kw:
                      hours:
                      - 1
                      values:
                      - 7387.04643
                  with_system_kw:
                    value: 1677.024444
                    low: 1070.996367
                    high: 2283.052521
                  without_system_kw:
                    value: 9064.070874
                    low: 8483.877173
                    high: 9644.264574
                  saved_kw:
                    value: 7387.04643
                    low: 6719.518931
                    high: 8054.573929
                without_system:
                  hours: 9488
                  diversified_peak_kw: 9064.070874
                  diversified_peak_at: '2024-07-01T17:00:00-05:00'
                  noncoincident_peak_kw: 9314.959867
                  coincidence_factor: 0.973066
                  diversity_factor: 1.02768
                  energy_kwh: 71844911.007186
                  mean_kw: 7572.187079
                  load_factor: 0.835407
                  intervals:
                    diversified_peak_kw:
                      value: 9064.070874
                      low: 8508.556255
                      high: 9619.585493
                    noncoincident_peak_kw:
                      value: 9314.959867
                      low: 8710.975774
                      high: 9918.943961
                    coincidence_factor:
                      value: 0.973066
                      low: 0.966603
                      high: 0.979529
                    energy_kwh:
                      value: 71844911.007186
                      low: 67186390.69175
                      high: 76503431.322622
                  on_peak: null
                  duration_kw:
                    hours:
                    - 1
                    - 48
                    values:
                    - 9064.070874
                    - 8712.594648
                  profiles:
                    weekday:
                      kw:
                      - 6886.068097
                      - 7092.833793
                      hours:
                      - 283
                      - 283
                    weekend:
                      kw:
                      - 6889.308355
                      - 7103.823701
                      hours:
                      - 114
                      - 114
                    peak_day:
                      kw:
                      - 7225.613487
                      - 7472.176373
                      hours:
                      - 1
                      - 1
                    peak_date: '2024-07-01'
                coincidence_by_customers:
                - customers: 1
                  coincidence_factor:
                    value: 1.0
                    low: 1.0
                    high: 1.0
                - customers: 2
                  coincidence_factor:
                    value: 0.969595
                    low: 0.944588
                    high: 0.994601
                per_site:
                  confidence: 0.9
                  precision: 0.1
                  hours: 9488
                  site_hours: 474400
                  mean_kw:
                    value: 36.422165
                    low: 26.314426
                    high: 46.529904
                    sites: 50
                    cv: 1.17046
                    sites_needed: 371
                  peak_kw:
                    value: 46.352513
                    low: 33.393271
                    high: 59.311756
                    sites: 50
                    cv: 1.179165
                    sites_needed: 377
                  peak_at: '2025-01-10T15:00:00-05:00'
                  average_day_kw:
                  - value: 41.831877
                    low: 29.84484
                    high: 53.818915
                    sites: 50
                    cv: 1.208573
                    sites_needed: 396
                  - value: 42.431485
                    low: 30.574017
                    high: 54.288952
                    sites: 50
                    cv: 1.178615
                    sites_needed: 376
                  peak_day_kw:
                  - value: 42.628434
                    low: 30.318633
                    high: 54.938236
                    sites: 50
                    cv: 1.217923
                    sites_needed: 402
                  - value: 42.213593
                    low: 30.185986
                    high: 54.2412
                    sites: 50
                    cv: 1.201698
                    sites_needed: 391
            text/csv:
              schema:
                description: With format=csv. It is text, and no JSON value.
                enum: []
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: |-
          curl -X POST 'https://dgmon.example.org/v1/sites/patterson-farms/simulations/population?customers=50&seed=1' \
            -H "Authorization: Bearer $DGMON_TOKEN" \
            -H 'Content-Type: application/yaml' \
            --data-binary @cogeneration.yaml
  /v1/sites/{site_id}/notes:
    get:
      tags:
      - Sites
      operationId: get_data_sheet
      summary: 'A site''s data sheet: its equipment, how each channel is calculated and checked, and what has changed.'
      description: |-
        It is text for people, in the site's own units. Everyone gets the same, without contacts or money.

        Open to anyone who may see the site.
      security:
      - token: []
      - {}
      parameters:
      - name: site_id
        in: path
        required: true
        schema:
          type: string
          pattern: ^[a-z0-9][a-z0-9-]{0,62}$
      - name: format
        in: query
        schema:
          default: json
          enum:
          - json
          - pdf
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DataSheet'
              example:
                synthetic: true
                recalculating: false
                site: patterson-farms
                name: Patterson Farms (synthetic data)
                made_on: '2027-01-02'
                sections:
                - id: site
                  title: The site
                  paragraphs:
                  - A dairy farm whose Caterpillar engine makes about 180 kW at full load from digester gas. Its heat serves
                    the milking parlor and the digester, and a flare burns the gas that is left. The site is real; all data
                    shown here is synthetic.
                  columns: {}
                  rows:
                  - term: Place
                    text: Auburn, NY
                  - term: Latitude, longitude
                    text: 42.93, −76.57
                - id: equipment
                  title: Equipment
                  paragraphs: []
                  columns:
                    unit: Unit
                    make: Make and model
                    rating: Rating
                  rows:
                  - unit: Internal combustion engine
                    make: Caterpillar
                    rating: 180 kW
                    metering: ''
                    service: ''
                  - unit: |-
                      Heat recovery
                      Process heat
                    make: ''
                    rating: ''
                    metering: ''
                    service: ''
            application/pdf:
              schema:
                type: string
          headers:
            ETag:
              description: Absent while the site is being recalculated.
              schema:
                type: string
        '304':
          description: Unchanged since the ETag in If-None-Match.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '422':
          $ref: '#/components/responses/Problem422'
      x-codeSamples:
      - lang: Shell
        source: curl https://dgmon.example.org/v1/sites/patterson-farms/notes
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
    password:
      type: http
      scheme: basic
      description: Any user name, with the token as password.
  responses:
    Problem400:
      description: A parameter or the body is wrong.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem401:
      description: The token is missing, not valid, expired or revoked.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem403:
      description: The token does not allow this.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem404:
      description: It does not exist, or the caller may not see it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem409:
      description: It cannot be done in the present state of the site.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem413:
      description: The file is too large for this route. The detail says what to do instead.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem422:
      description: More is asked than one answer can hold. The detail says what to do instead.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
  schemas:
    About-Input:
      additionalProperties: false
      properties:
        description:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        organization:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        city:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        county:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        state:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        utility:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The electric utility that serves it.
        programme:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The incentive or research programme that it is monitored for.
        latitude:
          anyOf:
          - ge: -90
            le: 90
            type: number
          - type: 'null'
          default: null
          description: In degrees north.
        longitude:
          anyOf:
          - ge: -180
            le: 180
            type: number
          - type: 'null'
          default: null
          description: In degrees east, so negative in the Americas.
        facility:
          anyOf:
          - enum:
            - agriculture
            - commercial-hotel
            - commercial-ice-arena
            - commercial-office-high-rise
            - commercial-office-low-rise
            - commercial-refrigerated-warehouse
            - commercial-restaurant
            - commercial-retail-store
            - commercial-supermarket
            - commercial-theater
            - commercial-other
            - industrial-food-processing
            - industrial-plastics-processing
            - industrial-wood-wood-products
            - industrial-other
            - institutional-hospital-healthcare
            - institutional-school-university
            - institutional-nursing-home
            - institutional-other
            - residential-multifamily-single-building
            - residential-multifamily-multibuilding
            - residential-single-family
            - testing-laboratory
            - water-utility
            - other-utility
            - other
            type: string
          - type: 'null'
          default: null
        altitude_ft:
          anyOf:
          - ge: -1500
            le: 30000
            type: number
          - type: 'null'
          default: null
        altitude_m:
          anyOf:
          - ge: -450
            le: 9000
            type: number
          - type: 'null'
          default: null
        enclosure:
          anyOf:
          - enum:
            - indoor
            - dedicated-shelter
            - outdoor
            type: string
          - type: 'null'
          default: null
        application:
          anyOf:
          - enum:
            - electric-power-only
            - combined-heat-and-power
            type: string
          - type: 'null'
          default: null
        stand_alone:
          anyOf:
          - enum:
            - 'no'
            - seamless-transfer
            - manual-transfer
            - auto-transfer-within-10s
            - auto-transfer-over-10s
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the whole system. By default, the sum over the prime movers, without batteries beside a generator.
        nominal_voltage_v:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
        heat_recovery_btu_per_h:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the whole system. By default, the sum over the heat recovery units.
        heat_recovery_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        cooling_capacity_tons:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        cooling_capacity_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        integration:
          anyOf:
          - enum:
            - factory-integrated
            - customer-assembled
            type: string
          - type: 'null'
          default: null
        controller:
          anyOf:
          - enum:
            - manufacturer-integrated
            - third-party-off-the-shelf
            - third-party-custom
            type: string
          - type: 'null'
          default: null
        installer:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        prime_movers:
          default: []
          description: Left out where the site file has `equipment`, from which they follow.
          items:
            $ref: '#/components/schemas/PrimeMover-Input'
          maxItems: 200
          type: array
        heat_recovery:
          default: []
          items:
            $ref: '#/components/schemas/HeatRecoveryUnit-Input'
          maxItems: 50
          type: array
        heat_recovery_medium:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Hot water, steam and so on.
        excess_heat:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: What becomes of the heat that is not used.
        data_logger:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        collection_method:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: How the logger's files get here, and how often.
        url:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        test_type:
          anyOf:
          - enum:
            - lab
            - field
            - long-term
            - case-study
            type: string
          - type: 'null'
          default: null
        start_date:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
        end_date:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
          description: When monitoring ended.
        fuels:
          default: []
          items:
            enum:
            - natural-gas
            - biogas
            - propane
            - diesel
            - biodiesel
            - other
            type: string
          maxItems: 10
          type: array
        primary_power_use:
          anyOf:
          - enum:
            - base-load
            - peak-shaving
            - backup
            - var-support
            - none
            - other
            type: string
          - type: 'null'
          default: null
        secondary_power_use:
          anyOf:
          - enum:
            - base-load
            - peak-shaving
            - backup
            - var-support
            - none
            - other
            type: string
          - type: 'null'
          default: null
        primary_heat_use:
          anyOf:
          - enum:
            - space-heat-cooling
            - process-heat-cooling
            - domestic-hot-water
            - refrigeration
            - none
            - other
            type: string
          - type: 'null'
          default: null
        secondary_heat_use:
          anyOf:
          - enum:
            - space-heat-cooling
            - process-heat-cooling
            - domestic-hot-water
            - refrigeration
            - none
            - other
            type: string
          - type: 'null'
          default: null
        nox_data:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        co_data:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        savings_12_months_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        system_cost_usd:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
      title: About
      type: object
    About-Output:
      additionalProperties: false
      properties:
        description:
          anyOf:
          - maxLength: 4000
            type: string
          - type: 'null'
          default: null
        organization:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        city:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        county:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        state:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        utility:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: The electric utility that serves it.
        programme:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: The incentive or research programme that it is monitored for.
        latitude:
          anyOf:
          - ge: -90
            le: 90
            type: number
          - type: 'null'
          default: null
          description: In degrees north.
        longitude:
          anyOf:
          - ge: -180
            le: 180
            type: number
          - type: 'null'
          default: null
          description: In degrees east, so negative in the Americas.
        facility:
          anyOf:
          - enum:
            - agriculture
            - commercial-hotel
            - commercial-ice-arena
            - commercial-office-high-rise
            - commercial-office-low-rise
            - commercial-refrigerated-warehouse
            - commercial-restaurant
            - commercial-retail-store
            - commercial-supermarket
            - commercial-theater
            - commercial-other
            - industrial-food-processing
            - industrial-plastics-processing
            - industrial-wood-wood-products
            - industrial-other
            - institutional-hospital-healthcare
            - institutional-school-university
            - institutional-nursing-home
            - institutional-other
            - residential-multifamily-single-building
            - residential-multifamily-multibuilding
            - residential-single-family
            - testing-laboratory
            - water-utility
            - other-utility
            - other
            type: string
          - type: 'null'
          default: null
        altitude_ft:
          anyOf:
          - ge: -1500
            le: 30000
            type: number
          - type: 'null'
          default: null
        enclosure:
          anyOf:
          - enum:
            - indoor
            - dedicated-shelter
            - outdoor
            type: string
          - type: 'null'
          default: null
        application:
          anyOf:
          - enum:
            - electric-power-only
            - combined-heat-and-power
            type: string
          - type: 'null'
          default: null
        stand_alone:
          anyOf:
          - enum:
            - 'no'
            - seamless-transfer
            - manual-transfer
            - auto-transfer-within-10s
            - auto-transfer-over-10s
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the whole system. By default, the sum over the prime movers, without batteries beside a generator.
        nominal_voltage_v:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
        heat_recovery_btu_per_h:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the whole system. By default, the sum over the heat recovery units.
        cooling_capacity_tons:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        integration:
          anyOf:
          - enum:
            - factory-integrated
            - customer-assembled
            type: string
          - type: 'null'
          default: null
        controller:
          anyOf:
          - enum:
            - manufacturer-integrated
            - third-party-off-the-shelf
            - third-party-custom
            type: string
          - type: 'null'
          default: null
        installer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        prime_movers:
          default: []
          description: Left out where the site file has `equipment`, from which they follow.
          items:
            $ref: '#/components/schemas/PrimeMover-Output'
          maxItems: 200
          type: array
        heat_recovery:
          default: []
          items:
            $ref: '#/components/schemas/HeatRecoveryUnit-Output'
          maxItems: 50
          type: array
        heat_recovery_medium:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: Hot water, steam and so on.
        excess_heat:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: What becomes of the heat that is not used.
        data_logger:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        collection_method:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: How the logger's files get here, and how often.
        url:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        test_type:
          anyOf:
          - enum:
            - lab
            - field
            - long-term
            - case-study
            type: string
          - type: 'null'
          default: null
        start_date:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
        end_date:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
          description: When monitoring ended.
        fuels:
          default: []
          items:
            enum:
            - natural-gas
            - biogas
            - propane
            - diesel
            - biodiesel
            - other
            type: string
          maxItems: 10
          type: array
        primary_power_use:
          anyOf:
          - enum:
            - base-load
            - peak-shaving
            - backup
            - var-support
            - none
            - other
            type: string
          - type: 'null'
          default: null
        secondary_power_use:
          anyOf:
          - enum:
            - base-load
            - peak-shaving
            - backup
            - var-support
            - none
            - other
            type: string
          - type: 'null'
          default: null
        primary_heat_use:
          anyOf:
          - enum:
            - space-heat-cooling
            - process-heat-cooling
            - domestic-hot-water
            - refrigeration
            - none
            - other
            type: string
          - type: 'null'
          default: null
        secondary_heat_use:
          anyOf:
          - enum:
            - space-heat-cooling
            - process-heat-cooling
            - domestic-hot-water
            - refrigeration
            - none
            - other
            type: string
          - type: 'null'
          default: null
        nox_data:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        co_data:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        savings_12_months_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        system_cost_usd:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
      required:
      - description
      - organization
      - city
      - county
      - state
      - utility
      - programme
      - latitude
      - longitude
      - facility
      - altitude_ft
      - enclosure
      - application
      - stand_alone
      - rated_kw
      - nominal_voltage_v
      - heat_recovery_btu_per_h
      - cooling_capacity_tons
      - integration
      - controller
      - installer
      - prime_movers
      - heat_recovery
      - heat_recovery_medium
      - excess_heat
      - data_logger
      - collection_method
      - url
      - test_type
      - start_date
      - end_date
      - fuels
      - primary_power_use
      - secondary_power_use
      - primary_heat_use
      - secondary_heat_use
      - nox_data
      - co_data
      - savings_12_months_usd
      - system_cost_usd
      title: About
      type: object
    AccountPeriod:
      properties:
        statement_id:
          type: string
        start:
          type: string
        end:
          type: string
        worth_usd:
          description: Now, by the terms that it was closed with.
          type: number
        paid_usd:
          description: What statements have had due for it.
          type: number
      required:
      - statement_id
      - start
      - end
      - worth_usd
      - paid_usd
      title: AccountPeriod
      type: object
    Adjustment:
      properties:
        kind:
          enum:
          - payment
          - total
          - window
          - figure
          type: string
        name:
          description: A total's is its channel's, and that of one of its parts reads `generator_kwh.recovered`.
          type: string
        unit:
          type: string
        closed:
          anyOf:
          - type: number
          - type: 'null'
        now:
          anyOf:
          - type: number
          - type: 'null'
        difference:
          anyOf:
          - type: number
          - type: 'null'
          description: Null where either is, except that a payment that was null counts as zero.
      required:
      - kind
      - name
      - unit
      - closed
      - now
      - difference
      title: Adjustment
      type: object
    Agreement:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        values:
          description: Formulas that should give the same, in one unit.
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 200
          minItems: 2
          type: array
        tolerance_pct:
          default: 5
          ge: 0
          le: 100
          type: number
      required:
      - name
      - values
      title: Agreement
      type: object
    AlarmInfo:
      properties:
        alarm_id:
          type: string
        site:
          type: string
        site_name:
          type: string
        kind:
          enum:
          - no-data
          - blank
          - frozen
          - low-quality
          - rejected
          - calibration-due
          - anomaly
          type: string
        source:
          anyOf:
          - type: string
          - type: 'null'
        instrument:
          anyOf:
          - type: string
          - type: 'null'
        anomaly_id:
          anyOf:
          - type: string
          - type: 'null'
        since:
          description: When the trouble began.
          type: string
        message:
          type: string
        channels:
          description: The first 20 that it bears on.
          items:
            type: string
          type: array
        snoozed_until:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - alarm_id
      - site
      - site_name
      - kind
      - source
      - instrument
      - anomaly_id
      - since
      - message
      - channels
      - snoozed_until
      title: AlarmInfo
      type: object
    AlarmPage:
      properties:
        alarms:
          description: Worst first.
          items:
            $ref: '#/components/schemas/AlarmInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - alarms
      - next
      title: AlarmPage
      type: object
    AlarmSettings:
      additionalProperties: false
      properties:
        no_data_hours:
          default: 36
          le: 744
          minimum: 1
          type: integer
        blank_hours:
          default: 24
          le: 744
          minimum: 1
          type: integer
        frozen_hours:
          default: 24
          le: 744
          minimum: 1
          type: integer
        low_quality_hours:
          default: 24
          le: 744
          minimum: 1
          type: integer
        low_quality_share:
          default: 0.5
          description: The alarm opens when less than this share of a channel's latest hours are at level 3.
          exclusiveMinimum: 0
          maximum: 1
          type: number
        rejected_hours:
          default: 168
          description: How long a rejected file keeps its alarm open, unless it is withdrawn or replaced.
          le: 744
          minimum: 1
          type: integer
        calibration_months:
          default: 12
          le: 600
          minimum: 1
          type: integer
        anomaly_days:
          default: 14
          description: An anomaly opens an alarm if its last day is no older than this.
          le: 31
          minimum: 1
          type: integer
        remind_hours:
          default: 168
          le: 8784
          minimum: 1
          type: integer
        'off':
          default: []
          description: Kinds that never open for this site.
          items:
            enum:
            - no-data
            - blank
            - frozen
            - low-quality
            - rejected
            - calibration-due
            - anomaly
            type: string
          type: array
      title: AlarmSettings
      type: object
    Anomaly:
      properties:
        kind:
          enum:
          - output-low
          - ratio-shift
          - drift
          - clock-shift
          - clock-drift
          type: string
        channel:
          type: string
        title:
          description: A few words, such as "Output stopped".
          type: string
        start:
          description: The first day.
          format: date
          type: string
        end:
          description: The last day. For one that goes on, the last day with data.
          format: date
          type: string
        anomaly_id:
          default: ''
          type: string
        site:
          type: string
        ongoing:
          description: It lasts to the last day that could be judged.
          type: boolean
        size:
          description: For `output-low` the share left, for a ratio after over before, and for a clock minutes, positive if
            later.
          type: number
        energy_kwh:
          description: 'At stake: output lost, output whose figures are in doubt, or output booked in the wrong hour.'
          type: number
        message:
          type: string
        remedy:
          type: string
        suspects:
          description: The channels that may be at fault, likeliest first.
          items:
            type: string
          type: array
        held_against:
          type: string
        evidence:
          additionalProperties:
            type: number
          type: object
        dismissed:
          default: false
          type: boolean
      required:
      - kind
      - channel
      - title
      - start
      - end
      - anomaly_id
      - site
      - ongoing
      - size
      - energy_kwh
      - message
      - remedy
      - suspects
      - held_against
      - evidence
      - dismissed
      title: Anomaly
      type: object
    AnomalyList:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        anomalies:
          description: Oldest first.
          items:
            $ref: '#/components/schemas/Anomaly'
          type: array
        judged_at:
          anyOf:
          - type: string
          - type: 'null'
          description: When the daily job last found new data to judge. While this is null, an empty list says nothing.
      required:
      - synthetic
      - recalculating
      - anomalies
      - judged_at
      title: AnomalyList
      type: object
    ArchiveForm:
      properties:
        url:
          type: string
        fields:
          additionalProperties:
            type: string
          type: object
      required:
      - url
      - fields
      title: ArchiveForm
      type: object
    ArchiveForms:
      properties:
        forms:
          items:
            $ref: '#/components/schemas/ArchiveForm'
          type: array
      required:
      - forms
      title: ArchiveForms
      type: object
    ArchiveKeys:
      additionalProperties: false
      properties:
        keys:
          items:
            pattern: ^sites/([a-z0-9][a-z0-9-]{0,62}|_fleet)/(journal/[0-9]{8}\.json|uploads/[0-9a-f-]{30,43}\.json|files/[0-9a-f]{64}|reports/[0-9]{4}-[0-9]{2}/[0-9]{4}(\.json|(-owner)?\.pdf)|statements/[0-9a-f]{12}\.(json|pdf))$
            type: string
          maxItems: 50
          type: array
      required:
      - keys
      title: ArchiveKeys
      type: object
    ArchiveObject:
      properties:
        key:
          type: string
        size_bytes:
          type: integer
        url:
          type: string
      required:
      - key
      - size_bytes
      - url
      title: ArchiveObject
      type: object
    ArchivePage:
      properties:
        format:
          type: integer
        objects:
          items:
            $ref: '#/components/schemas/ArchiveObject'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - format
      - objects
      - next
      title: ArchivePage
      type: object
    AuditEvent:
      properties:
        number:
          type: integer
        at:
          type: string
        by:
          description: The token.
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
          description: The person who did this, if they gave a name. An entry's own `author` is who first made that entry.
        kind:
          enum:
          - settings
          - token
          - person
          - correction
          - withdrawal
          - log
          - bill
          - snooze
          - dismissal
          - statement
          - adjustment
          - void
          - balance
          - lost
          type: string
        action:
          enum:
          - add
          - undo
          type: string
        reason:
          anyOf:
          - type: string
          - type: 'null'
        count:
          type: integer
        entries:
          description: |-
            The first ten that it added or undid, each with its `id` and its content. A withdrawal has the `filename`, and a
            correction is `overridden_by` later ones. Settings have the first 200 `differences` from the version before, each
            with `key`, `before` and `after`, and their `difference_count`.
          items:
            additionalProperties: true
            type: object
          type: array
      required:
      - number
      - at
      - by
      - author
      - kind
      - action
      - reason
      - count
      - entries
      title: AuditEvent
      type: object
    AuditPage:
      properties:
        events:
          description: Newest first.
          items:
            $ref: '#/components/schemas/AuditEvent'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - events
      - next
      title: AuditPage
      type: object
    BalanceRequest:
      additionalProperties: false
      properties:
        reason:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Your name, where a token is shared.
        paid_usd:
          description: All that has really been paid on the site's statements so far.
          ge: 0
          gt: -10000000000000.0
          lt: 10000000000000.0
          type: number
      required:
      - reason
      - paid_usd
      title: BalanceRequest
      type: object
    Band:
      description: The hours whose mean output lies above `from_pct` of full load, and up to `to_pct`.
      properties:
        hours:
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        power_to_heat:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Electricity over useful heat, in the same unit.
        heat_used_share:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Of the heat that was recovered.
        waste_heat_used_share:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Of all the fuel's energy that did not become electricity.
        electrical_efficiency_pct:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
        chp_efficiency_pct:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
        from_pct:
          type: integer
        to_pct:
          anyOf:
          - type: integer
          - type: 'null'
          description: Null for the hours above full load.
      required:
      - hours
      - energy_kwh
      - power_to_heat
      - heat_used_share
      - waste_heat_used_share
      - electrical_efficiency_pct
      - chp_efficiency_pct
      - from_pct
      - to_pct
      title: Band
      type: object
    Baseline:
      additionalProperties: false
      description: What the plant did when monitoring began. The data sheet holds the figures since against it.
      properties:
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: Exclusive. Both are in standard time, unless they have an offset.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        field_test:
          additionalProperties:
            exclusiveMinimum: 0
            type: number
          default: {}
          description: What a test's own instruments measured from start to end, by the name of the figure.
          maxProperties: 28
          type: object
        agent:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who ran the test.
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
      required:
      - start
      - end
      title: Baseline
      type: object
    Bill:
      additionalProperties: false
      properties:
        start:
          description: When the meter was read before.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: 'When it was read for this bill. Not included: the next bill starts here.'
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        amount:
          description: 'In the channel''s unit: kWh bought less kWh exported, unless another channel is named.'
          ge: -1000000000000000.0
          le: 1000000000000000.0
          type: number
        channel:
          anyOf:
          - type: string
          - type: number
          default: purchased_kwh
          maxLength: 100
        demand_kw:
          anyOf:
          - ge: 0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: The demand that was billed.
        cost_usd:
          anyOf:
          - ge: -1000000000000.0
            le: 1000000000000.0
            type: number
          - type: 'null'
          default: null
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
      required:
      - start
      - end
      - amount
      title: Bill
      type: object
    BillCheck:
      properties:
        bill_id:
          type: string
        start:
          type: string
        end:
          type: string
        billed:
          $ref: '#/components/schemas/BillFigures'
        calculated:
          $ref: '#/components/schemas/BillFigures'
          description: Over the bill's own dates, from the good intervals.
        difference:
          anyOf:
          - type: number
          - type: 'null'
          description: 'In cost: calculated less billed.'
        coverage:
          type: number
      required:
      - bill_id
      - start
      - end
      - billed
      - calculated
      - difference
      - coverage
      title: BillCheck
      type: object
    BillFigures:
      properties:
        kwh:
          anyOf:
          - type: number
          - type: 'null'
          description: Bought, less exported.
        demand_kw:
          anyOf:
          - type: number
          - type: 'null'
        cost:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - kwh
      - demand_kw
      - cost
      title: BillFigures
      type: object
    BillInfo:
      properties:
        bill_id:
          type: string
        start:
          type: string
        end:
          type: string
        channel:
          type: string
        amount:
          type: number
        demand_kw:
          anyOf:
          - type: number
          - type: 'null'
        cost_usd:
          anyOf:
          - type: number
          - type: 'null'
        note:
          anyOf:
          - type: string
          - type: 'null'
          description: This and the cost are null for callers who may not edit the site.
      required:
      - bill_id
      - start
      - end
      - channel
      - amount
      - demand_kw
      - cost_usd
      - note
      title: BillInfo
      type: object
    BillPage:
      properties:
        bills:
          description: Oldest first, without those that were withdrawn.
          items:
            $ref: '#/components/schemas/BillInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - bills
      - next
      title: BillPage
      type: object
    BillParts:
      properties:
        energy:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Less what exports earn.
        demand:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        fixed:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: With what a minimum charge adds.
      required:
      - energy
      - demand
      - fixed
      title: BillParts
      type: object
    BillReceipt:
      properties:
        bill_ids:
          description: Of all the bills that were sent.
          items:
            type: string
          type: array
        added:
          description: How many of them were new, or had a new cost, demand or note.
          type: integer
      required:
      - bill_ids
      - added
      title: BillReceipt
      type: object
    Bills:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        tolerance_pct:
          type: number
        flagged:
          type: integer
        bills:
          items:
            $ref: '#/components/schemas/Comparison'
          type: array
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - tolerance_pct
      - flagged
      - bills
      title: Bills
      type: object
    Bin:
      properties:
        centre_m_s:
          anyOf:
          - type: number
          - type: 'null'
        wind_hours:
          description: 'All hours at this speed: the velocity-frequency distribution.'
          type: integer
        hours:
          description: Those in which the turbine's output counts too. The figures below are over these.
          type: integer
        speed_m_s:
          anyOf:
          - type: number
          - type: 'null'
        power_kw:
          anyOf:
          - type: number
          - type: 'null'
        deviation_kw:
          anyOf:
          - type: number
          - type: 'null'
        stopped_hours:
          type: integer
        power_coefficient:
          anyOf:
          - type: number
          - type: 'null'
        running_kw:
          anyOf:
          - type: number
          - type: 'null'
        running_coefficient:
          anyOf:
          - type: number
          - type: 'null'
          description: 'Medians of the hours with output, which stops and curtailment hardly move: what the machine can do.'
      required:
      - centre_m_s
      - wind_hours
      - hours
      - speed_m_s
      - power_kw
      - deviation_kw
      - stopped_hours
      - power_coefficient
      - running_kw
      - running_coefficient
      title: Bin
      type: object
    BothClocks:
      properties:
        local:
          type: string
        standard:
          type: string
      required:
      - local
      - standard
      title: BothClocks
      type: object
    CalculationFailure:
      properties:
        at:
          type: string
        message:
          description: What it means, and what to do.
          type: string
        retrying:
          description: The site has been changed since, and is being calculated again.
          type: boolean
      required:
      - at
      - message
      - retrying
      title: CalculationFailure
      type: object
    Calibration-Input:
      additionalProperties: false
      properties:
        date:
          format: date
          type: string
        standard:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        error_pct:
          anyOf:
          - ge: -100
            le: 1000
            type: number
          - type: 'null'
          default: null
          description: How much too high the instrument was found to read. Negative for too low. It corrects no data.
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
      required:
      - date
      title: Calibration
      type: object
    Calibration-Output:
      additionalProperties: false
      properties:
        date:
          format: date
          type: string
        standard:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        error_pct:
          anyOf:
          - ge: -100
            le: 1000
            type: number
          - type: 'null'
          default: null
          description: How much too high the instrument was found to read. Negative for too low. It corrects no data.
        note:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
      required:
      - date
      - standard
      - error_pct
      - note
      title: Calibration
      type: object
    CalibrationRecord:
      additionalProperties: false
      description: What `calibrate` leaves in a system file.
      properties:
        start:
          anyOf:
          - type: string
          - type: number
        end:
          anyOf:
          - type: string
          - type: number
        synthetic:
          default: false
          description: The hours were made up or simulated.
          type: boolean
        fitted:
          default: []
          items:
            anyOf:
            - type: string
            - type: number
          type: array
        fingerprint:
          anyOf:
          - type: string
          - type: number
          description: Of the parameters as they were tested.
        scores:
          default: []
          items:
            $ref: '#/components/schemas/Score-Input'
          type: array
        ranges:
          additionalProperties:
            maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          default: {}
          description: The lowest and highest value of each input in the hours that were fitted on.
          type: object
      required:
      - start
      - end
      - fingerprint
      title: CalibrationRecord
      type: object
    CalibrationSummary:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        simulated:
          const: true
          default: true
          type: boolean
        kind:
          type: string
        validation:
          $ref: '#/components/schemas/Validation'
        fitted_hours:
          type: integer
        held_back_hours:
          type: integer
        fitted:
          items:
            type: string
          type: array
        system:
          additionalProperties: true
          description: The system file with the fitted values, and the record of this test.
          type: object
        scatters:
          description: For each score, modelled against measured.
          items:
            $ref: '#/components/schemas/Scatter'
          type: array
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - simulated
      - kind
      - validation
      - fitted_hours
      - held_back_hours
      - fitted
      - system
      - scatters
      title: CalibrationSummary
      type: object
    Capacity:
      properties:
        technology:
          anyOf:
          - type: string
          - type: 'null'
        sites:
          type: integer
        unrated:
          description: How many of them state no rating.
          type: integer
        kw:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - technology
      - sites
      - unrated
      - kw
      title: Capacity
      type: object
    Card:
      properties:
        label:
          description: It says whether the figure is net or gross.
          type: string
        period:
          type: string
        number:
          type: string
        unit:
          type: string
        remark:
          type: string
      required:
      - label
      - period
      - number
      - unit
      - remark
      title: Card
      type: object
    Catalogue:
      properties:
        channels:
          additionalProperties:
            $ref: '#/components/schemas/CatalogueChannel'
          type: object
        figures:
          additionalProperties:
            $ref: '#/components/schemas/CatalogueFigure'
          type: object
      required:
      - channels
      - figures
      title: Catalogue
      type: object
    CatalogueChannel:
      properties:
        label:
          type: string
        qualifier:
          anyOf:
          - type: string
          - type: 'null'
          description: Follows the label, after a comma, where net or gross makes a difference. `{metering}` stands for the
            site's.
        kind:
          description: The kind of quantity, such as `electricity`, `heat` or `temperature`.
          type: string
        unit:
          type: string
        decimals:
          anyOf:
          - type: integer
          - type: 'null'
          description: How many to show a person. Null leaves that to the size of the value.
        hourly:
          anyOf:
          - enum:
            - sum
            - mean
            - max
            - min
            type: string
          - type: 'null'
          description: Null for an efficiency, which is a ratio of sums.
      required:
      - label
      - qualifier
      - kind
      - unit
      - decimals
      - hourly
      title: CatalogueChannel
      type: object
    CatalogueFigure:
      properties:
        label:
          type: string
        qualifier:
          anyOf:
          - type: string
          - type: 'null'
          description: Follows the label, after a comma, where net or gross makes a difference. `{metering}` stands for the
            site's.
        kind:
          description: The kind of quantity, such as `electricity`, `heat` or `temperature`.
          type: string
        unit:
          type: string
        decimals:
          anyOf:
          - type: integer
          - type: 'null'
          description: How many to show a person. Null leaves that to the size of the value.
        group:
          description: The heading under which a report lists it.
          type: string
      required:
      - label
      - qualifier
      - kind
      - unit
      - decimals
      - group
      title: CatalogueFigure
      type: object
    Change:
      additionalProperties: false
      properties:
        since:
          description: In standard time, unless it has an offset. What is given here holds for the intervals from then on.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        fuel:
          $ref: '#/components/schemas/Fuel-Input'
        constants:
          additionalProperties:
            type: number
          default: {}
          type: object
        points:
          additionalProperties:
            $ref: '#/components/schemas/PointChange'
          default: {}
          type: object
        channels:
          additionalProperties:
            $ref: '#/components/schemas/ChannelChange'
          default: {}
          type: object
        ranges:
          additionalProperties:
            maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          default: {}
          type: object
        clocks:
          additionalProperties:
            $ref: '#/components/schemas/ClockError'
          default: {}
          description: By source. `since` is then by the logger's own clock.
          type: object
        prices:
          anyOf:
          - $ref: '#/components/schemas/Prices'
          - type: 'null'
          default: null
        displaced:
          anyOf:
          - $ref: '#/components/schemas/GridFactors'
          - type: 'null'
          default: null
      required:
      - since
      title: Change
      type: object
    ChangeNote:
      properties:
        code:
          description: '`unmetered`, `check` and `correction` tell of something that is lost, or needs a look.'
          enum:
          - time
          - meter
          - range
          - formula
          - equipment
          - unmetered
          - check
          - correction
          type: string
        message:
          type: string
      required:
      - code
      - message
      title: ChangeNote
      type: object
    ChangedFigure:
      description: A month's figure over its level 3 hours, as `summary` gives it.
      properties:
        period:
          type: string
        channel:
          type: string
        unit:
          type: string
        before:
          anyOf:
          - type: number
          - type: 'null'
        after:
          anyOf:
          - type: number
          - type: 'null'
        coverage_before:
          type: number
        coverage_after:
          type: number
      required:
      - period
      - channel
      - unit
      - before
      - after
      - coverage_before
      - coverage_after
      title: ChangedFigure
      type: object
    ChangedHour:
      properties:
        hour:
          type: string
        channel:
          type: string
        before:
          anyOf:
          - type: number
          - type: 'null'
        after:
          anyOf:
          - type: number
          - type: 'null'
        level_before:
          type: integer
        level_after:
          type: integer
      required:
      - hour
      - channel
      - before
      - after
      - level_before
      - level_after
      title: ChangedHour
      type: object
    ChangedMonth:
      properties:
        month:
          type: string
        start:
          type: string
        end:
          description: To ask for its hours with. If none of them has a value, the month has been emptied.
          type: string
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a month last calculated by a release that did not note the time. Such a month is always listed.
      required:
      - month
      - start
      - end
      - updated_at
      title: ChangedMonth
      type: object
    ChangedMonths:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        months:
          items:
            $ref: '#/components/schemas/ChangedMonth'
          type: array
        as_of:
          anyOf:
          - type: string
          - type: 'null'
          description: 'The time of the latest finished change: the next request''s `updated_since`.'
      required:
      - synthetic
      - recalculating
      - months
      - as_of
      title: ChangedMonths
      type: object
    ChangedPayment:
      properties:
        period:
          description: A month, by the terms in force; or the days of a closed period, by the terms that it was closed with.
          type: string
        statement_id:
          anyOf:
          - type: string
          - type: 'null'
          description: That of the closed period. The next closing would carry the difference.
        payment:
          type: string
        before_usd:
          anyOf:
          - type: number
          - type: 'null'
        after_usd:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - period
      - statement_id
      - payment
      - before_usd
      - after_usd
      title: ChangedPayment
      type: object
    ChangedTotal:
      description: A month's whole total, with what is recovered and estimated.
      properties:
        period:
          type: string
        channel:
          type: string
        unit:
          type: string
        before:
          anyOf:
          - type: number
          - type: 'null'
        after:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - period
      - channel
      - unit
      - before
      - after
      title: ChangedTotal
      type: object
    ChangedUpload:
      properties:
        upload_id:
          type: string
        filename:
          type: string
        before:
          enum:
          - pending
          - processed
          - empty
          - rejected
          - withdrawn
          type: string
        after:
          enum:
          - pending
          - processed
          - empty
          - rejected
          - withdrawn
          type: string
        cause:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - upload_id
      - filename
      - before
      - after
      - cause
      title: ChangedUpload
      type: object
    Channel:
      additionalProperties: false
      properties:
        value:
          anyOf:
          - type: string
          - type: number
          description: The value in one interval, from points, other channels and `hours`.
        range:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          description: Lowest and highest plausible value in one interval. Outside it a value is level 1.
        unit:
          anyOf:
          - anyOf:
            - type: string
            - type: number
            maxLength: 40
          - type: 'null'
          default: null
          description: Needed unless the channel is a standard one.
        hourly:
          anyOf:
          - enum:
            - sum
            - mean
            - max
            - min
            type: string
          - type: 'null'
          default: null
          description: How intervals become an hour. Needed unless the channel is a standard one.
        description:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: What it measures, and where, for the data sheet.
      required:
      - value
      title: Channel
      type: object
    ChannelChange:
      additionalProperties: false
      properties:
        value:
          anyOf:
          - type: string
          - type: number
          description: It may name another source's points, with another interval.
        range:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          - type: 'null'
          default: null
          description: For one interval of the new formula. By default the range before holds on.
      required:
      - value
      title: ChannelChange
      type: object
    ChannelInfo:
      properties:
        label:
          description: As reports and mails call it.
          type: string
        qualifier:
          anyOf:
          - type: string
          - type: 'null'
          description: As in `/v1/catalogue`.
        unit:
          type: string
        is_difference:
          description: It is a difference of temperatures, so it converts without its measure's `offset`.
          type: boolean
        hourly:
          anyOf:
          - enum:
            - sum
            - mean
            - max
            - min
            type: string
          - type: 'null'
          description: Null for an efficiency, which is a ratio of sums.
        interval_minutes:
          type: integer
        calculated:
          description: From other channels' hours, so it has no interval values and takes no corrections.
          type: boolean
      required:
      - label
      - qualifier
      - unit
      - is_difference
      - hourly
      - interval_minutes
      - calculated
      title: ChannelInfo
      type: object
    ChannelStep:
      properties:
        channel:
          type: string
        unit:
          type: string
        formula:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a channel that is calculated by the hour, from those before it in the list.
        constants:
          additionalProperties:
            type: number
          type: object
        range:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: number
            - type: number
            type: array
          - type: 'null'
        checks:
          items:
            $ref: '#/components/schemas/CheckStep'
          type: array
        intervals:
          items:
            $ref: '#/components/schemas/ChannelValue'
          type: array
        flags:
          description: As in `GET ~/flags`.
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: number
              - type: 'null'
            type: object
          type: array
        hourly:
          anyOf:
          - type: string
          - type: 'null'
          description: How the intervals become the hour. Null for an efficiency.
        hour:
          $ref: '#/components/schemas/HourValue'
      required:
      - channel
      - unit
      - formula
      - constants
      - range
      - checks
      - intervals
      - flags
      - hourly
      - hour
      title: ChannelStep
      type: object
    ChannelValue:
      properties:
        interval:
          type: string
        uncorrected:
          anyOf:
          - type: number
          - type: 'null'
          description: What the formula gives with no correction in force.
        value:
          anyOf:
          - type: number
          - type: 'null'
        level:
          type: integer
      required:
      - interval
      - uncorrected
      - value
      - level
      title: ChannelValue
      type: object
    Check:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
          description: Shown as the reason for the values that the check flags.
          maxLength: 120
        flag:
          description: The channels that drop in level.
          items:
            type: string
          minItems: 1
          type: array
        when:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Fires where this is true.
        stale:
          anyOf:
          - $ref: '#/components/schemas/Stale'
          - type: 'null'
          default: null
          description: Fires where a block of the file's columns is frozen.
        unless:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Keeps the check from firing, for an engine at rest.
        level:
          anyOf:
          - enum:
            - 1
            - 2
            type: integer
          - type: 'null'
          default: null
          description: By default 2 for `when`, and 1 for `stale`.
        per:
          default: interval
          enum:
          - interval
          - hour
          type: string
      required:
      - name
      - flag
      title: Check
      type: object
    CheckStep:
      properties:
        name:
          type: string
        when:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for a check that looks for a frozen logger.
        unless:
          anyOf:
          - type: string
          - type: 'null'
        per:
          enum:
          - interval
          - hour
          type: string
        fired:
          description: It lowered a level in this hour.
          type: boolean
      required:
      - name
      - when
      - unless
      - per
      - fired
      title: CheckStep
      type: object
    ClassAtSystemPeak:
      description: The class's mean demand in the system's peak hours.
      properties:
        given_hours:
          type: integer
        hours:
          description: Those in which every site counts.
          type: integer
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        per_site_kw:
          $ref: '#/components/schemas/SiteMean'
          description: From each site that reports in any of the given hours.
        generation:
          anyOf:
          - $ref: '#/components/schemas/Firm'
          - type: 'null'
        with_system_kw:
          $ref: '#/components/schemas/Estimate'
        without_system_kw:
          $ref: '#/components/schemas/Estimate'
        saved_kw:
          $ref: '#/components/schemas/Estimate'
      required:
      - given_hours
      - hours
      - mean_kw
      - per_site_kw
      - generation
      - with_system_kw
      - without_system_kw
      - saved_kw
      title: ClassAtSystemPeak
      type: object
    ClassIntervals:
      properties:
        diversified_peak_kw:
          $ref: '#/components/schemas/Estimate'
        noncoincident_peak_kw:
          $ref: '#/components/schemas/Estimate'
        coincidence_factor:
          $ref: '#/components/schemas/Estimate'
        energy_kwh:
          $ref: '#/components/schemas/Estimate'
      required:
      - diversified_peak_kw
      - noncoincident_peak_kw
      - coincidence_factor
      - energy_kwh
      title: ClassIntervals
      type: object
    ClassLoad:
      properties:
        hours:
          description: Those in which every site counts. All figures are over these, but for `per_site` and ranks.
          type: integer
        diversified_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest sum of the sites' demands in one hour.
        diversified_peak_at:
          anyOf:
          - type: string
          - type: 'null'
        noncoincident_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of the sites' own peaks.
        coincidence_factor:
          anyOf:
          - type: number
          - type: 'null'
        diversity_factor:
          anyOf:
          - type: number
          - type: 'null'
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
        intervals:
          $ref: '#/components/schemas/ClassIntervals'
        on_peak:
          anyOf:
          - $ref: '#/components/schemas/ClassOnPeak'
          - type: 'null'
          description: The same figures within the `on_peak` windows.
        duration_kw:
          $ref: '#/components/schemas/Duration'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
      required:
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
      - intervals
      - on_peak
      - duration_kw
      - profiles
      title: ClassLoad
      type: object
    ClassOnPeak:
      properties:
        hours:
          description: Those in which every site counts. All figures are over these, but for `per_site` and ranks.
          type: integer
        diversified_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest sum of the sites' demands in one hour.
        diversified_peak_at:
          anyOf:
          - type: string
          - type: 'null'
        noncoincident_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of the sites' own peaks.
        coincidence_factor:
          anyOf:
          - type: number
          - type: 'null'
        diversity_factor:
          anyOf:
          - type: number
          - type: 'null'
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
        period_hours:
          description: 'The period''s hours in the windows: as many as `hours` could have been.'
          type: integer
        intervals:
          $ref: '#/components/schemas/ClassIntervals'
      required:
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
      - period_hours
      - intervals
      title: ClassOnPeak
      type: object
    ClockError:
      additionalProperties: false
      description: How wrong a logger's clock is. With neither key, it is right again.
      properties:
        fast_minutes:
          default: 0
          description: How much later than the true time its stamps are at `since`. Negative for a slow clock.
          ge: -1440
          le: 1440
          type: number
        gains_minutes_a_day:
          default: 0
          description: What it adds to that each day. Negative for a clock that loses.
          ge: -60
          le: 60
          type: number
      title: ClockError
      type: object
    ClosedStatement:
      properties:
        statement_id:
          type: string
        status:
          description: A closing that is bound to its preview, or a true-up, can be refused after it was pending.
          enum:
          - pending
          - closed
          - refused
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: It is exclusive.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        reason:
          type: string
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        run:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        closed_at:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        statement_sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of the JSON document. The PDF and the audit trail have it too.
        standing:
          anyOf:
          - enum:
            - account
            - inside
            - information
            - trial
            type: string
          - type: 'null'
          default: null
          description: Null only in the record of a statement from before there were accounts.
        due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What to pay on this statement. It can be negative.
        payments_usd:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          type: object
        total_usd:
          anyOf:
          - type: number
          - type: 'null'
          description: Null where a payment is, or the site has none.
        supersedes:
          anyOf:
          - type: string
          - type: 'null'
          description: The last earlier statement of the same period.
        superseded_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        absorbed_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The statement of a longer period, which pays for this one.
        voided:
          anyOf:
          - $ref: '#/components/schemas/Void'
          - type: 'null'
          default: null
        refusal:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        adjusted:
          default: false
          description: The period's figures have moved since it was closed.
          type: boolean
        site:
          type: string
        site_name:
          type: string
        timezone:
          type: string
        synthetic:
          type: boolean
        staging:
          description: The site had not been promoted.
          type: boolean
        payments:
          additionalProperties:
            $ref: '#/components/schemas/Payment'
          description: With the inputs of each, and the hours behind them.
          type: object
        counts:
          description: The origins that are paid for.
          items:
            enum:
            - measured
            - entered
            - recovered
            - estimated
            type: string
          type: array
        windows:
          additionalProperties:
            $ref: '#/components/schemas/PaymentInput'
          type: object
        totals:
          items:
            $ref: '#/components/schemas/TotalRow'
          type: array
        months:
          description: Of `generator_kwh`.
          items:
            $ref: '#/components/schemas/TotalRow'
          type: array
        units:
          additionalProperties:
            type: string
          type: object
        readings:
          items:
            $ref: '#/components/schemas/ReadingsRow'
          type: array
        gaps:
          items:
            $ref: '#/components/schemas/GapRow'
          type: array
        missing:
          items:
            $ref: '#/components/schemas/MissingRow'
          type: array
        not_listed:
          type: integer
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Figure'
          description: The protocol's, from the hours at level 3.
          type: object
        currency:
          default: USD
          description: Of every amount whose name ends in `_usd`.
          type: string
        why_no_due:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        lines:
          default: []
          description: They add up to `due_usd`.
          items:
            $ref: '#/components/schemas/Line'
          type: array
        paid_before_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: All that was due on the site's earlier statements.
        warnings:
          default: []
          description: What a payer should know before money moves.
          items:
            type: string
          type: array
        differences:
          description: From that statement to this one.
          items:
            $ref: '#/components/schemas/Adjustment'
          type: array
        overlaps:
          default: []
          description: The standing statements of other periods that share time with this one.
          items:
            $ref: '#/components/schemas/Overlap'
          type: array
        format:
          default: 4
          type: integer
        versions:
          $ref: '#/components/schemas/Versions'
        settings_version:
          type: integer
        settings:
          description: The site file.
          type: string
        corrections:
          description: All that were in force, oldest first.
          items:
            $ref: '#/components/schemas/StatedCorrection'
          type: array
        log:
          items:
            $ref: '#/components/schemas/StatedLogEntry'
          type: array
        uploads:
          description: Those that can bear on the period, in the order in which they count.
          items:
            $ref: '#/components/schemas/StatedUpload'
          type: array
        withdrawn_uploads:
          description: Those with records in the period that did not count.
          items:
            $ref: '#/components/schemas/WithdrawnUpload'
          type: array
        adjustments:
          description: Each amount that is another now, by the terms that the period was closed with.
          items:
            $ref: '#/components/schemas/Adjustment'
          type: array
        adjusted_because:
          anyOf:
          - type: string
          - type: 'null'
        metering:
          description: Whether `generator_kwh` was net or gross, by the settings that it was closed with.
          enum:
          - net
          - gross
          type: string
        recalculating:
          description: A change is still being worked in, so the adjustments may be the old ones.
          type: boolean
        left_out:
          description: The lists that are empty here because they are too long for an answer. The JSON document has them.
          items:
            type: string
          type: array
      required:
      - statement_id
      - status
      - start
      - end
      - reason
      - by
      - author
      - run
      - closed_at
      - statement_sha256
      - standing
      - due_usd
      - payments_usd
      - total_usd
      - supersedes
      - superseded_by
      - absorbed_by
      - voided
      - refusal
      - adjusted
      - site
      - site_name
      - timezone
      - synthetic
      - staging
      - payments
      - counts
      - windows
      - totals
      - months
      - units
      - readings
      - gaps
      - missing
      - not_listed
      - figures
      - currency
      - why_no_due
      - lines
      - paid_before_usd
      - warnings
      - differences
      - overlaps
      - format
      - versions
      - settings_version
      - settings
      - corrections
      - log
      - uploads
      - withdrawn_uploads
      - adjustments
      - adjusted_because
      - metering
      - recalculating
      - left_out
      title: ClosedStatement
      type: object
    Cogeneration:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        hours:
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        power_to_heat:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Electricity over useful heat, in the same unit.
        heat_used_share:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Of the heat that was recovered.
        waste_heat_used_share:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
          description: Of all the fuel's energy that did not become electricity.
        electrical_efficiency_pct:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
        chp_efficiency_pct:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - type: number
          - type: 'null'
        stopped_hours:
          type: integer
        bands:
          items:
            $ref: '#/components/schemas/Band'
          type: array
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - hours
      - energy_kwh
      - power_to_heat
      - heat_used_share
      - waste_heat_used_share
      - electrical_efficiency_pct
      - chp_efficiency_pct
      - rated_kw
      - stopped_hours
      - bands
      title: Cogeneration
      type: object
    CogenerationSystem:
      additionalProperties: false
      properties:
        kind:
          const: cogeneration
          type: string
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        channels:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: For a channel that the model reads, the input's channel that stands in for it.
          type: object
        load_scale:
          default: 1.0
          description: 'Multiplies the input''s loads: electricity, heat and hot water.'
          maximum: 1000000.0
          minimum: 0
          type: number
        load_shift_h:
          default: 0
          description: Moves the input's loads later.
          maximum: 12
          minimum: -12
          type: integer
        vary:
          additionalProperties:
            $ref: '#/components/schemas/Distribution'
          default: {}
          description: How parameters differ between the customers of a population.
          type: object
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          default: null
        rated_kw:
          description: Of one unit.
          maximum: 10000000.0
          minimum: 0.001
          type: number
        units:
          default: 1
          maximum: 50
          minimum: 1
          type: integer
        forced_outage_rate:
          default: 0.0
          description: The share of the time in which a unit is broken.
          maximum: 0.5
          minimum: 0
          type: number
        repair_h:
          default: 24.0
          description: The mean length of an outage.
          maximum: 10000.0
          minimum: 1
          type: number
        part_load:
          description: Fuel is linear between these points. Below the first a unit is off.
          items:
            $ref: '#/components/schemas/PartLoad'
          maxItems: 50
          minItems: 1
          type: array
        heat_recovery:
          default: 0.6
          description: Of the fuel's energy that does not become electricity.
          maximum: 1
          minimum: 0
          type: number
        control:
          default: base-load
          enum:
          - base-load
          - follow-power
          - follow-heat
          type: string
        base_load:
          default: 1.0
          description: The share of their rating at which units run at base load.
          maximum: 1
          minimum: 0.01
          type: number
        heat_demand_kw:
          anyOf:
          - ge: 0
            le: 100000000.0
            type: number
          - type: 'null'
          default: null
          description: A steady demand, instead of the channel heat_demand_mbtu.
        boiler_kw:
          anyOf:
          - ge: 0
            le: 100000000.0
            type: number
          - type: 'null'
          default: null
          description: The most heat that the back-up boiler gives. By default, all that is lacking.
        boiler_efficiency:
          default: 0.8
          maximum: 1
          minimum: 0.1
          type: number
        lhv:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Btu per cubic foot, to give fuel in cubic feet too.
      required:
      - kind
      - rated_kw
      title: CogenerationSystem
      type: object
    CoincidenceAt:
      properties:
        customers:
          type: integer
        coincidence_factor:
          $ref: '#/components/schemas/Estimate'
      required:
      - customers
      - coincidence_factor
      title: CoincidenceAt
      type: object
    Collector:
      description: 'Hottel, Whillier and Bliss: efficiency = intercept - loss * (inlet - ambient) / irradiance.'
      properties:
        hours:
          type: integer
        area_m2:
          anyOf:
          - type: number
          - type: 'null'
        intercept:
          $ref: '#/components/schemas/Estimate'
          description: F_R times the transmittance-absorptance product.
        loss_w_m2_k:
          $ref: '#/components/schemas/Estimate'
          description: F_R times U. Divide by 5.678 for Btu/(h ft² °F).
        r_squared:
          anyOf:
          - type: number
          - type: 'null'
        confidence:
          type: number
        block:
          enum:
          - week
          - day
          - hour
          type: string
        efficiency:
          $ref: '#/components/schemas/Ratio'
          description: Over all hours, dull ones too.
        scatter:
          $ref: '#/components/schemas/Scatter'
          description: Efficiency against K m²/W.
        line:
          $ref: '#/components/schemas/Scatter'
      required:
      - hours
      - area_m2
      - intercept
      - loss_w_m2_k
      - r_squared
      - confidence
      - block
      - efficiency
      - scatter
      - line
      title: Collector
      type: object
    CollectorField:
      additionalProperties: false
      properties:
        kind:
          const: collector
          type: string
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        channels:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: For a channel that the model reads, the input's channel that stands in for it.
          type: object
        load_scale:
          default: 1.0
          description: 'Multiplies the input''s loads: electricity, heat and hot water.'
          maximum: 1000000.0
          minimum: 0
          type: number
        load_shift_h:
          default: 0
          description: Moves the input's loads later.
          maximum: 12
          minimum: -12
          type: integer
        vary:
          additionalProperties:
            $ref: '#/components/schemas/Distribution'
          default: {}
          description: How parameters differ between the customers of a population.
          type: object
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          default: null
        area_m2:
          maximum: 10000000.0
          minimum: 0
          type: number
        intercept:
          default: 0.7
          description: 'Of the efficiency line: F_R times the transmittance-absorptance product.'
          maximum: 1
          minimum: 0.01
          type: number
        loss_w_m2_k:
          default: 4.0
          description: 'The line''s slope: F_R times U.'
          maximum: 50
          minimum: 0.1
          type: number
        incidence_b0:
          default: 0.1
          description: The cover passes 1 - b0 (1 / cos θ - 1) of what it does head-on. Not applied to measured irradiance_w_m2.
          maximum: 0.9
          minimum: 0
          type: number
        tilt_deg:
          default: 35.0
          maximum: 90
          minimum: 0
          type: number
        azimuth_deg:
          anyOf:
          - ge: 0
            le: 360
            type: number
          - type: 'null'
          default: null
          description: 180 faces south. By default, the equator.
        albedo:
          default: 0.2
          maximum: 1
          minimum: 0
          type: number
        latitude:
          anyOf:
          - ge: -90
            le: 90
            type: number
          - type: 'null'
          default: null
        longitude:
          anyOf:
          - ge: -180
            le: 180
            type: number
          - type: 'null'
          default: null
        sky:
          default: measured
          description: '`measured` takes irradiance_w_m2 where the input has it, and otherwise works it out from horizontal
            light.'
          enum:
          - measured
          - horizontal
          - clear
          type: string
        clearness:
          default: 1.0
          description: Multiplies the light of a clear sky.
          maximum: 1.2
          minimum: 0
          type: number
        pump_kw:
          default: 0.0
          maximum: 100000.0
          minimum: 0
          type: number
        capacity_kj_m2_k:
          default: 0.0
          description: What warming the field itself takes, with its fluid and pipes.
          maximum: 200
          minimum: 0
          type: number
        inlet_f:
          anyOf:
          - ge: -40
            le: 400
            type: number
          - type: 'null'
          default: null
          description: A fixed inlet temperature, instead of the channel collector_inlet_f.
      required:
      - kind
      - area_m2
      title: CollectorField
      type: object
    Commissioning:
      properties:
        site:
          type: string
        synthetic:
          type: boolean
        start:
          anyOf:
          - type: string
          - type: 'null'
        end:
          anyOf:
          - type: string
          - type: 'null'
        status:
          description: Failed if any check did, or else not applicable with less than a day of data. See `unjudged` too.
          enum:
          - passed
          - failed
          - not-applicable
          type: string
        unjudged:
          default: 0
          description: How many checks could not judge. A site is through all its checks once it has passed and this is 0.
          type: integer
        suspects:
          default: []
          description: The channels of the failed checks, the likeliest cause first. Holes name none.
          items:
            type: string
          type: array
        checks:
          items:
            $ref: '#/components/schemas/Verdict'
          type: array
      required:
      - site
      - synthetic
      - start
      - end
      - status
      - unjudged
      - suspects
      - checks
      title: Commissioning
      type: object
    CommissioningSettings:
      additionalProperties: false
      properties:
        same_quantity:
          default: []
          description: Meters that measure one quantity.
          items:
            $ref: '#/components/schemas/Agreement'
          maxItems: 50
          type: array
        identical_units:
          default: []
          description: Units of one build at one setpoint.
          items:
            $ref: '#/components/schemas/Agreement'
          maxItems: 50
          type: array
        correlated:
          default: []
          description: Pairs that should rise and fall together.
          items:
            $ref: '#/components/schemas/Correlation'
          maxItems: 50
          type: array
        allowed_pct:
          default: 1
          description: The share of the data that may be missing, disagree or give an implausible efficiency.
          ge: 0
          le: 100
          type: number
        drift_pct:
          default: 5
          description: How far a ratio that should be steady may move over the whole period.
          ge: 0
          le: 100
          type: number
      title: CommissioningSettings
      type: object
    Comparison:
      properties:
        bill_id:
          type: string
        start:
          type: string
        end:
          type: string
        channel:
          type: string
        unit:
          anyOf:
          - type: string
          - type: 'null'
        billed:
          anyOf:
          - type: number
          - type: 'null'
        logged:
          anyOf:
          - type: number
          - type: 'null'
        difference:
          anyOf:
          - type: number
          - type: 'null'
          description: Logged less billed.
        difference_pct:
          anyOf:
          - type: number
          - type: 'null'
        hours:
          type: integer
        coverage:
          anyOf:
          - type: number
          - type: 'null'
        estimated:
          anyOf:
          - type: number
          - type: 'null'
          description: What was logged, with the gaps filled at its mean.
        lowest_plausible:
          anyOf:
          - type: number
          - type: 'null'
        highest_plausible:
          anyOf:
          - type: number
          - type: 'null'
          description: With the gaps filled at nothing (or at the greatest export), and at the highest hour that was logged.
        verdict:
          enum:
          - agrees
          - explained-by-gaps
          - unexplained
          - too-little-data
          type: string
        flagged:
          type: boolean
      required:
      - bill_id
      - start
      - end
      - channel
      - unit
      - billed
      - logged
      - difference
      - difference_pct
      - hours
      - coverage
      - estimated
      - lowest_plausible
      - highest_plausible
      - verdict
      - flagged
      title: Comparison
      type: object
    Contact-Input:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        organization:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        email:
          anyOf:
          - anyOf:
            - type: string
            - type: number
            maxLength: 254
          - type: 'null'
          default: null
        telephone:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        receives:
          default: []
          items:
            enum:
            - reports
            - alarms
            type: string
          type: array
      required:
      - name
      title: Contact
      type: object
    Contact-Output:
      additionalProperties: false
      properties:
        name:
          maxLength: 500
          minLength: 1
          type: string
        organization:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        email:
          anyOf:
          - maxLength: 254
            minLength: 1
            type: string
          - type: 'null'
          default: null
        telephone:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        receives:
          default: []
          items:
            enum:
            - reports
            - alarms
            type: string
          type: array
      required:
      - name
      - organization
      - email
      - telephone
      - receives
      title: Contact
      type: object
    CorrectionDraft:
      additionalProperties: false
      properties:
        action:
          description: |-
            `change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`, 1.
            `recalibrate` scales or offsets before the checks, and keeps the other corrections.
          enum:
          - change
          - delete
          - accept
          - reject
          - recalibrate
          type: string
        channel:
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        value:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
          description: 'For `change`: the value of each interval, not of the hour.'
        scale:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
        offset:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
          description: 'For `recalibrate`, or `change` without `value`: each interval''s value becomes value × scale + offset.'
        reason:
          anyOf:
          - maxLength: 2000
            minLength: 1
            pattern: \S
            type: string
          - type: 'null'
          default: null
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: A person's name, where a token is shared.
      required:
      - action
      - channel
      - start
      - end
      title: CorrectionDraft
      type: object
    CorrectionInfo:
      properties:
        correction_id:
          type: string
        action:
          enum:
          - change
          - delete
          - accept
          - reject
          - recalibrate
          type: string
        channel:
          type: string
        start:
          type: string
        end:
          description: Moved onto the channel's intervals.
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        scale:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        offset:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        reason:
          anyOf:
          - type: string
          - type: 'null'
        author:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        by:
          type: string
        at:
          type: string
        undone_by:
          anyOf:
          - type: string
          - type: 'null'
        undone_author:
          anyOf:
          - type: string
          - type: 'null'
        undone_at:
          anyOf:
          - type: string
          - type: 'null'
        undone_reason:
          anyOf:
          - type: string
          - type: 'null'
        overrides:
          description: The earlier corrections that this one replaces where they overlap it.
          items:
            type: string
          type: array
        overridden_by:
          description: The later corrections that replace this one where they overlap it.
          items:
            type: string
          type: array
        warnings:
          description: What it does that may not be meant.
          items:
            type: string
          type: array
        withdrawal_id:
          anyOf:
          - type: string
          - type: 'null'
          description: Set where it was discarded with the site's staging data.
      required:
      - correction_id
      - action
      - channel
      - start
      - end
      - value
      - scale
      - offset
      - reason
      - author
      - by
      - at
      - undone_by
      - undone_author
      - undone_at
      - undone_reason
      - overrides
      - overridden_by
      - warnings
      - withdrawal_id
      title: CorrectionInfo
      type: object
    CorrectionPage:
      properties:
        corrections:
          description: Newest first, with those that were undone.
          items:
            $ref: '#/components/schemas/CorrectionInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - corrections
      - next
      title: CorrectionPage
      type: object
    CorrectionRequest:
      additionalProperties: false
      properties:
        action:
          description: |-
            `change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`, 1.
            `recalibrate` scales or offsets before the checks, and keeps the other corrections.
          enum:
          - change
          - delete
          - accept
          - reject
          - recalibrate
          type: string
        channel:
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        value:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
          description: 'For `change`: the value of each interval, not of the hour.'
        scale:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
        offset:
          anyOf:
          - ge: -1000000000000000.0
            le: 1000000000000000.0
            type: number
          - type: 'null'
          default: null
          description: 'For `recalibrate`, or `change` without `value`: each interval''s value becomes value × scale + offset.'
        reason:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: A person's name, where a token is shared.
      required:
      - action
      - channel
      - start
      - end
      - reason
      title: CorrectionRequest
      type: object
    Correlation:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        values:
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 2
          minItems: 2
          type: array
        minimum:
          default: 0.8
          description: The lowest correlation coefficient that passes.
          gt: 0
          le: 1
          type: number
      required:
      - name
      - values
      title: Correlation
      type: object
    CurvePoint:
      additionalProperties: false
      properties:
        speed_m_s:
          maximum: 100
          minimum: 0
          type: number
        kw:
          maximum: 10000000.0
          minimum: 0
          type: number
      required:
      - speed_m_s
      - kw
      title: CurvePoint
      type: object
    DataSheet:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        site:
          type: string
        name:
          type: string
        made_on:
          format: date
          type: string
        sections:
          items:
            $ref: '#/components/schemas/SheetSection'
          type: array
      required:
      - synthetic
      - recalculating
      - site
      - name
      - made_on
      - sections
      title: DataSheet
      type: object
    DatedUnit:
      additionalProperties: false
      properties:
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        manufacturer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        model:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        generator:
          anyOf:
          - enum:
            - inverter
            - synchronous
            - induction
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
        since:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        until:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Its time in service.
      required:
      - technology
      - manufacturer
      - model
      - generator
      - rated_kw
      - count
      - since
      - until
      title: DatedUnit
      type: object
    DeadLetters:
      properties:
        queues:
          additionalProperties:
            type: integer
          type: object
      required:
      - queues
      title: DeadLetters
      type: object
    Demand:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        hours:
          description: The hours that count. Every figure beside it is over these alone.
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_at:
          anyOf:
          - type: string
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
          description: Mean over peak.
        channel:
          type: string
        coverage:
          anyOf:
          - type: number
          - type: 'null'
        short_hours:
          description: Hours that count though an interval is missing from their sum.
          type: integer
        interval_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest demand in one logging interval, where the site has the matching kW channel.
        on_peak:
          anyOf:
          - $ref: '#/components/schemas/Load'
          - type: 'null'
        off_peak:
          anyOf:
          - $ref: '#/components/schemas/Load'
          - type: 'null'
        duration_kw:
          $ref: '#/components/schemas/Duration'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
        periods:
          items:
            $ref: '#/components/schemas/PeriodLoad'
          type: array
        facility:
          anyOf:
          - $ref: '#/components/schemas/Facility'
          - type: 'null'
          default: null
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - hours
      - energy_kwh
      - mean_kw
      - peak_kw
      - peak_at
      - load_factor
      - channel
      - coverage
      - short_hours
      - interval_peak_kw
      - on_peak
      - off_peak
      - duration_kw
      - profiles
      - periods
      - facility
      title: Demand
      type: object
    DemandTier:
      additionalProperties: false
      properties:
        rate:
          default: 0
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        adj:
          default: 0
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        max:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        unit:
          anyOf:
          - enum:
            - kW
            - kVA
            - hp
            - kW daily
            - kVA daily
            - hp daily
            type: string
          - type: 'null'
          default: null
      title: DemandTier
      type: object
    Derived:
      description: From the level 3 hours of the whole history. Null where the site lacks what a figure needs.
      properties:
        first_hour:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        last_hour:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of any source, the weather's too, and with values or without.
        last_good_hour:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: 'The last in which the plant itself logged a level 3 value: of generator_kwh, where it has that.'
        generator_kwh:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        electrical_efficiency_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'On the lower heating value, as metered: see `metering`.'
        chp_efficiency_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: On the lower heating value, as metered.
        net_electrical_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        net_electrical_efficiency_hhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        net_chp_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        capacity_factor:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        run_hours:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        availability_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Needs an operations log.
        savings_12_months_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: In the last twelve whole months, in the site's currency. Only with prices.publish_savings.
        highest_intake_f:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        lowest_intake_f:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Hourly means of `intake_channel`.
        intake_channel:
          anyOf:
          - enum:
            - inlet_air_f
            - ambient_f
            type: string
          - type: 'null'
          default: null
        coverage:
          additionalProperties:
            type: number
          default: {}
          description: For each figure, the share of the history's intervals behind it.
          type: object
        dated_units:
          default: []
          description: All the units that the site has had, if any came or went. `about` has only the last ones.
          items:
            $ref: '#/components/schemas/DatedUnit'
          type: array
      required:
      - first_hour
      - last_hour
      - last_good_hour
      - generator_kwh
      - electrical_efficiency_pct
      - chp_efficiency_pct
      - net_electrical_efficiency_lhv_pct
      - net_electrical_efficiency_hhv_pct
      - net_chp_efficiency_lhv_pct
      - capacity_factor
      - run_hours
      - availability_pct
      - savings_12_months_usd
      - highest_intake_f
      - lowest_intake_f
      - intake_channel
      - coverage
      - dated_units
      title: Derived
      type: object
    Difference:
      properties:
        name:
          type: string
        label:
          type: string
        before:
          type: string
        after:
          type: string
      required:
      - name
      - label
      - before
      - after
      title: Difference
      type: object
    Displaced:
      additionalProperties: false
      description: What the plant is compared with. docs/performance.md gives the sources of the defaults.
      properties:
        grid_btu_per_kwh:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: The fuel that the grid burns for each kWh delivered, on the higher heating value.
        grid_fuel_kwh_per_kwh:
          anyOf:
          - exclusiveMinimum: 0
            le: 20
            type: number
          - type: 'null'
          default: null
        grid_co2_lb_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        grid_co2_kg_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: The same number as grams per kWh.
        boiler_efficiency:
          default: 0.8
          description: Of the boiler that would otherwise make the heat.
          exclusiveMinimum: 0
          maximum: 1
          type: number
        chiller_kw_per_ton:
          default: 0.6
          description: Of the electric chiller that would otherwise do the cooling.
          exclusiveMinimum: 0
          le: 5
          type: number
        chiller_cop:
          anyOf:
          - ge: 0.75
            le: 50
            type: number
          - type: 'null'
          default: null
        boiler_co2_lb_per_mmbtu:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        boiler_co2_kg_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: For each MWh of its fuel, on the higher heating value.
        fuel_co2_lb_per_mmbtu:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the plant's own fuel. By default it follows about.fuels.
        fuel_co2_kg_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
      title: Displaced
      type: object
    Distribution:
      additionalProperties: false
      properties:
        uniform:
          anyOf:
          - items:
              ge: -1000000000000.0
              le: 1000000000000.0
              type: number
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          default: null
          description: The lowest and the highest value.
        normal:
          anyOf:
          - items:
              ge: -1000000000000.0
              le: 1000000000000.0
              type: number
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          default: null
          description: The mean and the standard deviation.
        lognormal:
          anyOf:
          - items:
              ge: -1000000000000.0
              le: 1000000000000.0
              type: number
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          default: null
          description: The mean and the standard deviation of the value itself, not of its logarithm.
        choices:
          anyOf:
          - items: {}
            maxItems: 1000
            minItems: 1
            type: array
          - type: 'null'
          default: null
        weights:
          anyOf:
          - items:
              le: 1000000000000.0
              minimum: 0
              type: number
            type: array
          - type: 'null'
          default: null
          description: One for each choice. They need not add up to 1, and are equal by default.
      title: Distribution
      type: object
    DraftDoubt:
      description: What else could be true of a guess.
      properties:
        code:
          enum:
          - other-zone
          - other-clock
          - other-marks
          - other-kind
          - other-channel
          - other-column
          - columns-added
          - no-unit
          - unit-assumed
          - unit-convention
          - heating-value
          - factor-not-applied
          - negative-output
          - range-from-data
          - other-technology
          type: string
        message:
          type: string
        edit:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: What to write in the site file if the message holds. An answer to the question does the same.
      required:
      - code
      - message
      - edit
      title: DraftDoubt
      type: object
    DraftQuestion:
      description: Something that a draft had to decide.
      properties:
        key:
          description: Such as `sources.logger.time.marks`. An answer goes by it.
          type: string
        column:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: For a point, its header.
        sample:
          default: []
          description: For what a point measures, a few of its values in a row, to know it by.
          items:
            type: number
          type: array
        value:
          $ref: '#/components/schemas/JsonValue'
        state:
          description: An `open` one has no value yet, and files may be rejected until it is answered. An `optional` one can
            wait.
          enum:
          - open
          - guess
          - sure
          - answered
          - optional
          type: string
        code:
          description: What the value rests on. An `option` was given beforehand, and a `derived` value follows from other
            settings.
          enum:
          - answer
          - option
          - header
          - data
          - file-name
          - derived
          - default
          - unsettled
          type: string
        why:
          type: string
        doubt:
          anyOf:
          - type: string
          - type: 'null'
          description: 'What else could be true: `doubts` as one sentence.'
        doubts:
          items:
            $ref: '#/components/schemas/DraftDoubt'
          type: array
        alternatives:
          description: The usual other answers. Empty where the answer is free text or a number.
          items:
            $ref: '#/components/schemas/JsonValue'
          type: array
        answerable:
          description: If not, it is changed in the site file's text.
          type: boolean
      required:
      - key
      - column
      - sample
      - value
      - state
      - code
      - why
      - doubt
      - doubts
      - alternatives
      - answerable
      title: DraftQuestion
      type: object
    DraftedVersion:
      properties:
        text:
          description: The site file, with its comments and layout. Give it a dry run, and save it with `PUT`.
          type: string
        based_on:
          description: The version that it follows.
          type: integer
        since:
          anyOf:
          - $ref: '#/components/schemas/BothClocks'
          - type: 'null'
          default: null
          description: When the change takes effect. Null where it holds for the whole history.
        notes:
          default: []
          items:
            $ref: '#/components/schemas/ChangeNote'
          type: array
        clashes:
          default: []
          description: 'For `text`: the keys that were also changed by someone else, and differently. There yours stand.'
          items:
            type: string
          type: array
        faults:
          default: []
          description: 'For `text`: why the combination is not valid, as where your check names a channel that they removed.'
          items:
            type: string
          type: array
      required:
      - text
      - based_on
      - since
      - notes
      - clashes
      - faults
      title: DraftedVersion
      type: object
    DryRun:
      properties:
        months_compared:
          items:
            type: string
          type: array
        hours_changed:
          description: The hours in which any channel's value or level differs.
          type: integer
        levels:
          description: Those hours by channel. Where `before` equals `after`, only the value differs.
          items:
            $ref: '#/components/schemas/LevelChange'
          type: array
        hours:
          description: The first 200.
          items:
            $ref: '#/components/schemas/ChangedHour'
          type: array
        months:
          items:
            $ref: '#/components/schemas/ChangedFigure'
          type: array
        totals:
          default: []
          items:
            $ref: '#/components/schemas/ChangedTotal'
          type: array
        payments:
          default: []
          description: Of the months, and of the closed periods that they bear on. Such a period can be on several pages.
          items:
            $ref: '#/components/schemas/ChangedPayment'
          type: array
        based_on:
          default: ''
          description: Give it when you apply a correction, which is then stopped if someone else has changed those hours.
          type: string
        uploads:
          description: Files that would be rejected or discarded, or no longer be rejected.
          items:
            $ref: '#/components/schemas/ChangedUpload'
          type: array
        overrides:
          default: []
          description: The corrections that this one would replace where they overlap it.
          items:
            type: string
          type: array
        warnings:
          default: []
          description: What the change would do that may not be meant, such as naming a column that the files lack.
          items:
            type: string
          type: array
        coded_warnings:
          default: []
          description: The same warnings, each with a code for programs.
          items:
            $ref: '#/components/schemas/DryRunWarning'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: Where time ran out, send the same body here for the months that follow.
      required:
      - months_compared
      - hours_changed
      - levels
      - hours
      - months
      - totals
      - payments
      - based_on
      - uploads
      - overrides
      - warnings
      - coded_warnings
      - next
      title: DryRun
      type: object
    DryRunWarning:
      properties:
        code:
          enum:
          - correction
          - missing-column
          - staging-data
          - visibility
          - site-file
          - payments
          - date
          - history
          - commissioning
          type: string
        message:
          type: string
        subject:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: |-
            For `missing-column`: what is lacking, without the count of files, which a later page can raise.
            For `history`: the key of `POST ~/drafts` that makes such a change from a date, if one seems to be meant.
      required:
      - code
      - message
      - subject
      title: DryRunWarning
      type: object
    Duration:
      description: '`values[i]` was reached or exceeded in `hours[i]` hours.'
      properties:
        hours:
          items:
            type: integer
          type: array
        values:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
      required:
      - hours
      - values
      title: Duration
      type: object
    Efficiency:
      properties:
        expected_pct:
          type: number
        actual:
          $ref: '#/components/schemas/Figure'
          description: As `performance` gives it, between the site's first hour and its last.
      required:
      - expected_pct
      - actual
      title: Efficiency
      type: object
    EfficiencyLimits:
      additionalProperties: false
      description: An hourly efficiency outside its limits is level 1. A site may only narrow them.
      properties:
        electrical_efficiency_pct:
          default:
          - 0.0
          - 65.0
          maxItems: 2
          minItems: 2
          prefixItems:
          - type: number
          - type: number
          type: array
        chp_efficiency_pct:
          default:
          - 0.0
          - 110.0
          maxItems: 2
          minItems: 2
          prefixItems:
          - type: number
          - type: number
          type: array
      title: EfficiencyLimits
      type: object
    EmissionsResult-Input:
      additionalProperties: false
      properties:
        pollutant:
          anyOf:
          - type: string
          - type: number
          description: NOx, CO, THC and so on.
        value:
          minimum: 0
          type: number
        unit:
          anyOf:
          - type: string
          - type: number
      required:
      - pollutant
      - value
      - unit
      title: EmissionsResult
      type: object
    EmissionsResult-Output:
      additionalProperties: false
      properties:
        pollutant:
          description: NOx, CO, THC and so on.
          maxLength: 500
          minLength: 1
          type: string
        value:
          minimum: 0
          type: number
        unit:
          maxLength: 500
          minLength: 1
          type: string
      required:
      - pollutant
      - value
      - unit
      title: EmissionsResult
      type: object
    EmissionsTest-Input:
      additionalProperties: false
      properties:
        date:
          format: date
          type: string
        agent:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who ran the test.
        load_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        results:
          items:
            $ref: '#/components/schemas/EmissionsResult-Input'
          maxItems: 30
          minItems: 1
          type: array
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
      required:
      - date
      - results
      title: EmissionsTest
      type: object
    EmissionsTest-Output:
      additionalProperties: false
      properties:
        date:
          format: date
          type: string
        agent:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: Who ran the test.
        load_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        results:
          items:
            $ref: '#/components/schemas/EmissionsResult-Output'
          maxItems: 30
          minItems: 1
          type: array
        note:
          anyOf:
          - maxLength: 4000
            type: string
          - type: 'null'
          default: null
      required:
      - date
      - agent
      - load_kw
      - results
      - note
      title: EmissionsTest
      type: object
    EnergyTier:
      additionalProperties: false
      properties:
        rate:
          default: 0
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        adj:
          default: 0
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        max:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        unit:
          default: kWh
          enum:
          - kWh
          - kWh daily
          - kWh/kW
          - kWh/kW daily
          - kWh/kVA
          - kWh/hp
          type: string
        sell:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
      title: EnergyTier
      type: object
    EntryInfo:
      properties:
        entry_id:
          type: string
        kind:
          enum:
          - forced-outage
          - scheduled-outage
          - scheduled-off
          - unloaded
          - start
          - failed-start
          - maintenance
          - note
          type: string
        start:
          type: string
        end:
          anyOf:
          - type: string
          - type: 'null'
        hours:
          anyOf:
          - type: number
          - type: 'null'
        cost_usd:
          anyOf:
          - type: number
          - type: 'null'
        note:
          anyOf:
          - type: string
          - type: 'null'
        equipment:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - entry_id
      - kind
      - start
      - end
      - hours
      - cost_usd
      - note
      - equipment
      title: EntryInfo
      type: object
    EquipmentInfo:
      additionalProperties: false
      properties:
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        manufacturer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        model:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        generator:
          anyOf:
          - enum:
            - inverter
            - synchronous
            - induction
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
        label:
          type: string
        capacity_kwh:
          anyOf:
          - type: number
          - type: 'null'
        since:
          anyOf:
          - type: string
          - type: 'null'
        until:
          anyOf:
          - type: string
          - type: 'null'
          description: Its time in service.
      required:
      - technology
      - manufacturer
      - model
      - generator
      - rated_kw
      - count
      - label
      - capacity_kwh
      - since
      - until
      title: EquipmentInfo
      type: object
    Estimate:
      description: A value with its confidence interval.
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        low:
          anyOf:
          - type: number
          - type: 'null'
        high:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - value
      - low
      - high
      title: Estimate
      type: object
    Expected:
      additionalProperties: false
      description: The output and the efficiency that were promised, and the weather that the promise assumed.
      properties:
        output_kwh:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: In a year, or twelve values from January on. Net or gross, as generator_kwh is metered.
        irradiation_kwh_m2:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: On the array's plane, in a year or in each month. A unit's is by default the site's.
        wind_speed_m_s:
          anyOf:
          - type: number
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          description: The mean at the hub, of the year or of each month. A unit's is by default the site's.
        net_electrical_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        gross_electrical_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        net_chp_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Net electricity and the heat that is used.
        gross_chp_efficiency_lhv_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Gross electricity and the heat that is recovered, as a maker's data sheet has it.
      title: Expected
      type: object
    ExpectedPage:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        equipment:
          anyOf:
          - type: string
          - type: 'null'
          description: Null for the whole site.
        metering:
          description: Whether the output is net or gross.
          type: string
        rows:
          description: There are none if nothing was promised.
          items:
            $ref: '#/components/schemas/ExpectedRow'
          type: array
        total:
          anyOf:
          - $ref: '#/components/schemas/ExpectedRow'
          - type: 'null'
          description: Of these rows together.
        notes:
          items:
            type: string
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - equipment
      - metering
      - rows
      - total
      - notes
      - next
      title: ExpectedPage
      type: object
    ExpectedRow:
      properties:
        period:
          type: string
        expected_kwh:
          anyOf:
          - type: number
          - type: 'null'
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why that is null.
        actual_kwh:
          anyOf:
          - type: number
          - type: 'null'
          description: The whole total. Null where no time stands behind it.
        actual_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Of the expected output. It leaves out what was made before about.start_date or after end_date.
        shortfall_kwh:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Expected less actual. A surplus is negative.
        parts:
          additionalProperties:
            $ref: '#/components/schemas/Figure'
          default: {}
          description: |-
            They add up to the shortfall. What a part cannot judge is in `rest`, and its coverage is by expected output.
            Only a plant with PV or wind has `weather`.
          propertyNames:
            enum:
            - outages
            - low_output
            - missing_data
            - weather
            - rest
          type: object
        efficiencies:
          additionalProperties:
            $ref: '#/components/schemas/Efficiency'
          description: Those that were promised, by the figure's name.
          type: object
      required:
      - period
      - expected_kwh
      - why
      - actual_kwh
      - actual_pct
      - shortfall_kwh
      - parts
      - efficiencies
      title: ExpectedRow
      type: object
    Facility:
      properties:
        period:
          type: string
        coverage:
          anyOf:
          - type: number
          - type: 'null'
        without_generator:
          $ref: '#/components/schemas/Load'
        with_generator:
          $ref: '#/components/schemas/Load'
        peak_saved_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The one peak less the other. They seldom fall in the same hour.
        generation_at_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: 'What the generator gave at the facility''s peak: the saving that is often claimed.'
        on_peak_saved_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The same difference of peaks, within the on-peak windows.
        generated_share:
          $ref: '#/components/schemas/Ratio'
          description: Of the facility's energy.
        duration_without_kw:
          $ref: '#/components/schemas/Duration'
        duration_with_kw:
          $ref: '#/components/schemas/Duration'
        periods:
          items:
            $ref: '#/components/schemas/Saving'
          type: array
      required:
      - period
      - coverage
      - without_generator
      - with_generator
      - peak_saved_kw
      - generation_at_peak_kw
      - on_peak_saved_kw
      - generated_share
      - duration_without_kw
      - duration_with_kw
      - periods
      title: Facility
      type: object
    Feed:
      additionalProperties: false
      description: 'A column, and what it gives: a channel, or for a new logger the values of one of the old logger''s points.'
      properties:
        channel:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        point:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
        kind:
          enum:
          - reading
          - amount
          - counter
          type: string
        unit:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Of the column's values, after `scale`. By default the channel's own, or that an hour for a rate.
        scale:
          default: 1
          type: number
      required:
      - column
      - kind
      title: Feed
      type: object
    FeedChoice:
      description: 'What a column could give: a channel, or the values of a point of the old logger.'
      properties:
        channel:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        point:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        label:
          type: string
        units:
          default: []
          description: The usual ones that the column could be in.
          items:
            type: string
          type: array
        site_has:
          default: true
          description: Whether the site measures this already.
          type: boolean
        guess:
          anyOf:
          - $ref: '#/components/schemas/SampleColumn'
          - type: 'null'
          default: null
      required:
      - channel
      - point
      - label
      - units
      - site_has
      - guess
      title: FeedChoice
      type: object
    FieldError:
      properties:
        field:
          type: string
        message:
          type: string
        line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: In a site file.
        code:
          description: '`required` for a field that is absent, and otherwise `invalid`.'
          type: string
      required:
      - field
      - message
      - line
      - code
      title: FieldError
      type: object
    Figure:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        unit:
          type: string
        coverage:
          description: The share of the period behind the value, from 0 to 1.
          type: number
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why the value is null.
      required:
      - value
      - unit
      - coverage
      - why
      title: Figure
      type: object
    FileFindings:
      properties:
        filename:
          type: string
        event:
          anyOf:
          - enum:
            - meter
            - multiplier
            - unit
            - retirement
            - logger
            type: string
          - type: 'null'
          description: What the file suggests has happened.
        source:
          anyOf:
          - type: string
          - type: 'null'
          description: That which the file belongs to now.
        columns:
          items:
            $ref: '#/components/schemas/SampleColumn'
          type: array
        new_columns:
          description: Those that the site file does not name, and that an earlier file did not have.
          items:
            anyOf:
            - type: string
            - type: integer
          type: array
        replaced:
          description: The points that the file lacks, each with the new column that is likeliest to be in its place.
          items:
            $ref: '#/components/schemas/MeterColumn-Output'
          type: array
        idle_units:
          description: The units of which it has no column.
          items:
            type: string
          type: array
        logger:
          $ref: '#/components/schemas/LoggerSettings-Output'
          description: As drafted, were it a new logger's.
        unsettled:
          description: The keys of `logger` that must then be given.
          items:
            type: string
          type: array
      required:
      - filename
      - event
      - source
      - columns
      - new_columns
      - replaced
      - idle_units
      - logger
      - unsettled
      title: FileFindings
      type: object
    FileForm:
      properties:
        file:
          description: The field may have any name, and there may be several.
          format: binary
          type: string
      required:
      - file
      title: FileForm
      type: object
    FilesTaken:
      properties:
        upload_id:
          description: The file is stored. Its receipt will tell whether it could be read.
          type: string
        upload_ids:
          description: Of each file of a form. `upload_id` is the first.
          items:
            type: string
          type: array
        receipt_url:
          type: string
      required:
      - upload_id
      - upload_ids
      - receipt_url
      title: FilesTaken
      type: object
    Firm:
      description: Net generation in the peak hours in which every site's counts.
      properties:
        sites:
          type: integer
        hours:
          type: integer
        exceedance:
          type: number
        firm_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: What the group reached in at least `exceedance` of those hours.
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        lowest_kw:
          anyOf:
          - type: number
          - type: 'null'
        rated_kw:
          anyOf:
          - type: number
          - type: 'null'
        firm_share:
          anyOf:
          - type: number
          - type: 'null'
          description: Of the rating.
        duration_kw:
          $ref: '#/components/schemas/Duration'
      required:
      - sites
      - hours
      - exceedance
      - firm_kw
      - mean_kw
      - lowest_kw
      - rated_kw
      - firm_share
      - duration_kw
      title: Firm
      type: object
    FirstUnit:
      additionalProperties: false
      description: What a site file without `equipment` has measured so far. By default it follows from `about`.
      properties:
        name:
          anyOf:
          - type: string
          - type: number
          default: unit_1
        technology:
          anyOf:
          - enum:
            - internal-combustion-engine
            - microturbine
            - gas-turbine
            - solar-pv
            - wind
            - fuel-cell
            - steam-turbine
            - battery
            - other
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
      title: FirstUnit
      type: object
    Flag:
      properties:
        channel:
          type: string
        start:
          type: string
        end:
          type: string
        level:
          type: integer
        reason:
          type: string
        per:
          description: Whether the reason applies to interval values or to hourly ones.
          enum:
          - interval
          - hour
          type: string
        code:
          description: The kind of reason, for programs.
          examples:
          - no-record
          - blank
          - undefined
          - counter-first
          - counter-fell
          - counter-gap
          - counter-fell-in-gap
          - period-amount
          - bridged
          - counter-spike
          - status
          - stepped-back
          - two-loggers
          - below-range
          - above-range
          - check
          - catching-up
          - night
          - deleted
          - rejected
          - incomplete
          - too-few
          - no-input
          - low-input
          - no-fuel
          - unfuelled
          - fuel-unknown
          - uncoded
          type: string
        amount:
          anyOf:
          - type: number
          - type: 'null'
          description: How far a counter moved uncounted, in its meter's own unit.
      required:
      - channel
      - start
      - end
      - level
      - reason
      - per
      - code
      - amount
      title: Flag
      type: object
    FlagPage:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        flags:
          items:
            $ref: '#/components/schemas/Flag'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - flags
      - next
      title: FlagPage
      type: object
    FleetMap:
      properties:
        sites:
          items:
            $ref: '#/components/schemas/MappedSite'
          type: array
        capacity:
          description: |-
            Largest first, and the same on every page. It counts public sites alone, and of those the real ones, if any.
            It leaves out those whose `about.end_date` is past.
          items:
            $ref: '#/components/schemas/Capacity'
          type: array
        synthetic:
          description: Whether the sites that are counted are made up.
          type: boolean
        first_day:
          anyOf:
          - type: string
          - type: 'null'
        last_day:
          anyOf:
          - type: string
          - type: 'null'
          description: Of their data.
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - sites
      - capacity
      - synthetic
      - first_day
      - last_day
      - next
      title: FleetMap
      type: object
    FleetPerformance:
      properties:
        units:
          additionalProperties:
            anyOf:
            - type: string
            - type: 'null'
          description: That of money is null where the rows differ in their `currency`.
          type: object
        rows:
          description: |-
            `group`, `period`, `sites`, then NAME and NAME_coverage for each figure. `group` is null for the sites that do
            not state the descriptor. With a figure that is money, `currency` comes last. Both are null where a group's sites
            differ in it.
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: integer
              - type: number
              - type: 'null'
            type: object
          type: array
        synthetic:
          description: The sites in these rows whose data is made up.
          items:
            type: string
          type: array
        left_out:
          description: Sites with made-up data that were found beside real ones, and so are in no group.
          items:
            type: string
          type: array
        recalculating:
          description: Those with a change still being worked in, so that some figures may be the old ones.
          items:
            type: string
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - units
      - rows
      - synthetic
      - left_out
      - recalculating
      - next
      title: FleetPerformance
      type: object
    FleetSummary:
      properties:
        units:
          additionalProperties:
            anyOf:
            - type: string
            - type: 'null'
          description: Null where the sites differ in it. Each site's own are in its listing.
          type: object
        synthetic:
          description: The sites on this page whose data is made up.
          items:
            type: string
          type: array
        recalculating:
          description: Those with a change still being worked in, so that some figures may be the old ones.
          items:
            type: string
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
        rows:
          description: '`site`, `period`, then NAME and NAME_coverage for each channel. Both are null where a site lacks the
            channel.'
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: number
              - type: 'null'
            type: object
          type: array
      required:
      - units
      - synthetic
      - recalculating
      - next
      - rows
      title: FleetSummary
      type: object
    FleetTotals:
      properties:
        units:
          additionalProperties:
            anyOf:
            - type: string
            - type: 'null'
          description: Null where the sites differ in it. Each site's own are in its listing.
          type: object
        synthetic:
          description: The sites on this page whose data is made up.
          items:
            type: string
          type: array
        recalculating:
          description: Those with a change still being worked in, so that some figures may be the old ones.
          items:
            type: string
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
        rows:
          description: By site, period and channel. A site has none for a channel that it lacks.
          items:
            $ref: '#/components/schemas/SiteTotalRow'
          type: array
      required:
      - units
      - synthetic
      - recalculating
      - next
      - rows
      title: FleetTotals
      type: object
    Fraction:
      description: The collectors' heat, over that of the collectors and the back-up heater together.
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        hours:
          type: integer
        months:
          items:
            $ref: '#/components/schemas/MonthFraction'
          type: array
      required:
      - value
      - hours
      - months
      title: Fraction
      type: object
    Fuel-Input:
      additionalProperties: false
      properties:
        lhv:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Lower heating value, in Btu per cubic foot. Efficiencies need it.
        hhv:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Higher heating value, in Btu per cubic foot.
        lhv_gal:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Lower heating value of a liquid fuel, in Btu per gallon.
        hhv_gal:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Higher heating value of a liquid fuel, in Btu per gallon.
        lhv_kwh_per_m3:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
          description: 'For each cubic metre as dgmon reports it: as it was metered, and taken to be at 15.6 °C.'
        hhv_kwh_per_m3:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
        lhv_kwh_per_nm3:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
          description: For each normal cubic metre, at 0 °C.
        hhv_kwh_per_nm3:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
        lhv_kwh_per_l:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
        hhv_kwh_per_l:
          anyOf:
          - ge: 0.1
            type: number
          - type: 'null'
          default: null
      title: Fuel
      type: object
    Fuel-Output:
      additionalProperties: false
      properties:
        lhv:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Lower heating value, in Btu per cubic foot. Efficiencies need it.
        hhv:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Higher heating value, in Btu per cubic foot.
        lhv_gal:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Lower heating value of a liquid fuel, in Btu per gallon.
        hhv_gal:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: Higher heating value of a liquid fuel, in Btu per gallon.
      required:
      - lhv
      - hhv
      - lhv_gal
      - hhv_gal
      title: Fuel
      type: object
    FuelPrice:
      additionalProperties: false
      properties:
        price:
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        per:
          anyOf:
          - type: string
          - type: number
          description: 'A unit of energy, on the higher heating value, or of volume: therm, MMBtu, kWh, ccf, m3, gal, litre.'
      required:
      - price
      - per
      title: FuelPrice
      type: object
    GapRow:
      properties:
        channel:
          type: string
        start:
          type: string
        end:
          type: string
        origin:
          enum:
          - recovered
          - estimated
          type: string
        method:
          type: string
        amount:
          description: Of the whole gap, also where part of it lies outside the answer's periods.
          type: number
        low:
          type: number
        high:
          type: number
        only_in:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: 'Where only some of the terms that the channel adds have the gap: which. The amount is theirs alone.'
      required:
      - channel
      - start
      - end
      - origin
      - method
      - amount
      - low
      - high
      - only_in
      title: GapRow
      type: object
    GeoFeature:
      properties:
        type:
          const: Feature
          default: Feature
          type: string
        id:
          type: string
        geometry:
          anyOf:
          - $ref: '#/components/schemas/GeoPoint'
          - type: 'null'
          description: Null for a site whose file does not place it.
        properties:
          type: object
          additionalProperties:
            anyOf:
            - type: string
            - type: boolean
            - type: number
            - type: 'null'
          description: The columns of the CSV, without those that are empty.
      required:
      - type
      - id
      - geometry
      - properties
      title: GeoFeature
      type: object
    GeoPoint:
      properties:
        type:
          const: Point
          default: Point
          type: string
        coordinates:
          description: The longitude, then the latitude.
          items:
            type: number
          type: array
      required:
      - type
      - coordinates
      title: GeoPoint
      type: object
    GrantInfo:
      properties:
        role:
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        sites:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        programme:
          anyOf:
          - type: string
          - type: 'null'
          description: With neither, it holds at every site.
        expires:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - role
      - sites
      - programme
      - expires
      title: GrantInfo
      type: object
    GrantRequest:
      additionalProperties: false
      properties:
        role:
          description: '`read` sees all that `edit` does, and changes nothing. `manager` can also register, promote, grant
            and close.'
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        label:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who or what will hold it. The audit trail shows a token's.
        expires:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: When it stops working, in UTC unless it has an offset. By default, never.
        sites:
          anyOf:
          - items:
              pattern: ^[a-z0-9][a-z0-9-]{0,62}$
              type: string
            maxItems: 1000
            minItems: 1
            type: array
          - type: 'null'
          default: null
        programme:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The sites that have it as their `about.programme`, now or later. With neither, it holds at every site.
      required:
      - role
      title: GrantRequest
      type: object
    GridFactors:
      additionalProperties: false
      description: They can change from a date.
      properties:
        grid_btu_per_kwh:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: The fuel that the grid burns for each kWh delivered, on the higher heating value.
        grid_fuel_kwh_per_kwh:
          anyOf:
          - exclusiveMinimum: 0
            le: 20
            type: number
          - type: 'null'
          default: null
        grid_co2_lb_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        grid_co2_kg_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: The same number as grams per kWh.
      title: GridFactors
      type: object
    Group:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        hours:
          description: Those in which every site counts. All figures are over these, but for `per_site` and ranks.
          type: integer
        diversified_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest sum of the sites' demands in one hour.
        diversified_peak_at:
          anyOf:
          - type: string
          - type: 'null'
        noncoincident_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of the sites' own peaks.
        coincidence_factor:
          anyOf:
          - type: number
          - type: 'null'
        diversity_factor:
          anyOf:
          - type: number
          - type: 'null'
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
        channel:
          type: string
        timezone:
          type: string
        site_count:
          type: integer
        on_peak:
          anyOf:
          - $ref: '#/components/schemas/OnPeak'
          - type: 'null'
          description: The same figures within the `on_peak` windows. Those beside it are over all hours.
        sites:
          additionalProperties:
            $ref: '#/components/schemas/GroupSite'
          type: object
        left_out:
          additionalProperties:
            type: string
          description: Sites that a search found and that cannot take part, with the reason.
          type: object
        duration_kw:
          $ref: '#/components/schemas/Duration'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
        system_peak:
          anyOf:
          - $ref: '#/components/schemas/SystemPeak'
          - type: 'null'
        per_site:
          anyOf:
          - $ref: '#/components/schemas/PerSite'
          - type: 'null'
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
      - channel
      - timezone
      - site_count
      - on_peak
      - sites
      - left_out
      - duration_kw
      - profiles
      - system_peak
      - per_site
      title: Group
      type: object
    GroupSite:
      properties:
        hours:
          description: The hours that count. Every figure beside it is over these alone.
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_at:
          anyOf:
          - type: string
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
          description: Mean over peak.
        name:
          type: string
        synthetic:
          type: boolean
        at_group_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        share_of_group_peak:
          anyOf:
          - type: number
          - type: 'null'
        at_system_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: Its mean in the system's peak hours in which every site counts.
        share_of_system_peak:
          anyOf:
          - type: number
          - type: 'null'
        rank:
          $ref: '#/components/schemas/Rank'
      required:
      - hours
      - energy_kwh
      - mean_kw
      - peak_kw
      - peak_at
      - load_factor
      - name
      - synthetic
      - at_group_peak_kw
      - share_of_group_peak
      - at_system_peak_kw
      - share_of_system_peak
      - rank
      title: GroupSite
      type: object
    Headlines:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        month:
          type: string
        cards:
          items:
            $ref: '#/components/schemas/Card'
          type: array
        whole_totals:
          items:
            $ref: '#/components/schemas/WholeRow'
          type: array
        equipment:
          description: The units side by side, where there are several.
          items:
            $ref: '#/components/schemas/UnitRow'
          type: array
        daily_cycle:
          additionalProperties:
            items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          description: 'For a site with a battery: its load and the flows that meet it, as mean kW in each hour of the day.'
          type: object
        report_is_out_of_date:
          description: The month's PDF has another year to date than this, since earlier months have changed.
          type: boolean
      required:
      - synthetic
      - recalculating
      - month
      - cards
      - whole_totals
      - equipment
      - daily_cycle
      - report_is_out_of_date
      title: Headlines
      type: object
    Health:
      properties:
        status:
          const: ok
          default: ok
          type: string
        version:
          default: 0.3.0
          type: string
      required:
      - status
      - version
      title: Health
      type: object
    HeatRecoveryUnit-Input:
      additionalProperties: false
      properties:
        application:
          enum:
          - domestic-hot-water
          - cooling-dehumidification
          - process-heat
          - combustion-air-preheat
          - other
          type: string
        manufacturer:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        model:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        rated_btu_per_h:
          anyOf:
          - exclusiveMinimum: 0
            le: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        rated_heat_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 100000000.0
            type: number
          - type: 'null'
          default: null
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
      required:
      - application
      title: HeatRecoveryUnit
      type: object
    HeatRecoveryUnit-Output:
      additionalProperties: false
      properties:
        application:
          enum:
          - domestic-hot-water
          - cooling-dehumidification
          - process-heat
          - combustion-air-preheat
          - other
          type: string
        manufacturer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        model:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        rated_btu_per_h:
          anyOf:
          - exclusiveMinimum: 0
            le: 1000000000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
      required:
      - application
      - manufacturer
      - model
      - rated_btu_per_h
      - count
      title: HeatRecoveryUnit
      type: object
    HourValue:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        level:
          type: integer
        intervals:
          type: integer
        corrected:
          type: boolean
      required:
      - value
      - level
      - intervals
      - corrected
      title: HourValue
      type: object
    HttpProblem:
      properties:
        type:
          default: about:blank
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        code:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: A fixed word, where a program must tell refusals of one status apart, such as `version-overtaken`.
        errors:
          default: []
          items:
            $ref: '#/components/schemas/FieldError'
          type: array
      required:
      - type
      - title
      - status
      - detail
      - code
      - errors
      title: HttpProblem
      type: object
    Identity:
      properties:
        role:
          description: The highest, at any site.
          enum:
          - anyone
          - upload
          - read
          - edit
          - manager
          - admin
          type: string
        site:
          anyOf:
          - type: string
          - type: 'null'
          description: Where all the caller's rights are at one site.
        name:
          description: As the audit trail has it.
          type: string
        email:
          anyOf:
          - type: string
          - type: 'null'
          description: That of a person who has signed in.
        grants:
          items:
            $ref: '#/components/schemas/GrantInfo'
          type: array
      required:
      - role
      - site
      - name
      - email
      - grants
      title: Identity
      type: object
    Incentive:
      additionalProperties: false
      properties:
        counts:
          default:
          - measured
          - entered
          - recovered
          description: The origins that are paid for.
          items:
            enum:
            - measured
            - entered
            - recovered
            - estimated
            type: string
          minItems: 1
          type: array
        windows:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: Hours on the local clock, such as `may-oct mon-fri 12-18`. Each gives NAME_kw, NAME_kwh and NAME_hours.
          maxProperties: 20
          type: object
        holidays:
          default: []
          description: In a window they count as Sundays.
          items:
            format: date
            type: string
          maxItems: 1000
          type: array
        payments_usd:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: Formulas over a period's totals, figures and windows, and the site's constants.
          maxProperties: 20
          type: object
        locked:
          default: false
          description: The site's edit tokens cannot change any setting that can move a payment.
          type: boolean
      title: Incentive
      type: object
    Instrument-Input:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        channels:
          default: []
          description: The channels that it measures.
          items:
            type: string
          maxItems: 100
          type: array
        kind:
          anyOf:
          - enum:
            - meter
            - controller
            - calculated
            - utility-bill
            - log
            - third-party-report
            - elevation-database
            type: string
          - type: 'null'
          default: null
        grade:
          anyOf:
          - enum:
            - revenue
            - information
            type: string
          - type: 'null'
          default: null
        manufacturer:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        model:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        accuracy_class:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        calibrated_on:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
        calibration_months:
          anyOf:
          - le: 600
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: How long a calibration lasts, if not alarms.calibration_months.
        calibration_standard:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        earlier_calibrations:
          default: []
          description: Those before calibrated_on, for the data sheet.
          items:
            $ref: '#/components/schemas/Calibration-Input'
          maxItems: 100
          type: array
        signal:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Pulse, 4-20 mA, serial and so on.
      required:
      - name
      title: Instrument
      type: object
    Instrument-Output:
      additionalProperties: false
      properties:
        name:
          maxLength: 500
          minLength: 1
          type: string
        channels:
          default: []
          description: The channels that it measures.
          items:
            type: string
          maxItems: 100
          type: array
        kind:
          anyOf:
          - enum:
            - meter
            - controller
            - calculated
            - utility-bill
            - log
            - third-party-report
            - elevation-database
            type: string
          - type: 'null'
          default: null
        grade:
          anyOf:
          - enum:
            - revenue
            - information
            type: string
          - type: 'null'
          default: null
        manufacturer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        model:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        accuracy_class:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        calibrated_on:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
        calibration_months:
          anyOf:
          - le: 600
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: How long a calibration lasts, if not alarms.calibration_months.
        calibration_standard:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        earlier_calibrations:
          default: []
          description: Those before calibrated_on, for the data sheet.
          items:
            $ref: '#/components/schemas/Calibration-Output'
          maxItems: 100
          type: array
        signal:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: Pulse, 4-20 mA, serial and so on.
      required:
      - name
      - channels
      - kind
      - grade
      - manufacturer
      - model
      - accuracy_class
      - calibrated_on
      - calibration_months
      - calibration_standard
      - earlier_calibrations
      - signal
      title: Instrument
      type: object
    JobRequest:
      additionalProperties: false
      properties:
        as_of:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: By default, now. With no offset, it is in each site's standard time.
        site:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: 'For `reports` and `anomalies`: this site alone.'
      title: JobRequest
      type: object
    JobStarted:
      properties:
        job:
          type: string
      required:
      - job
      title: JobStarted
      type: object
    JsonValue: {}
    KeyDifference:
      properties:
        key:
          type: string
        before: {}
        after:
          description: Null where the key is absent.
      required:
      - key
      - before
      - after
      title: KeyDifference
      type: object
    Lag:
      properties:
        lag_hours:
          type: integer
        r_squared:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - lag_hours
      - r_squared
      title: Lag
      type: object
    LevelChange:
      properties:
        channel:
          type: string
        before:
          type: integer
        after:
          type: integer
        hours:
          type: integer
      required:
      - channel
      - before
      - after
      - hours
      title: LevelChange
      type: object
    Line:
      properties:
        kind:
          description: This period; an earlier one that moved; one that this replaces; a voided one; or a corrected balance.
          enum:
          - period
          - adjustment
          - paid-before
          - void
          - balance
          type: string
        statement_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: That of the earlier period.
        text:
          type: string
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The causes of an adjustment.
        payments_usd:
          additionalProperties:
            type: number
          default: {}
          description: What the period is worth now.
          type: object
        paid_usd:
          default: 0
          description: What earlier statements had for it.
          type: number
        amount_usd:
          description: The one less the other.
          type: number
      required:
      - kind
      - statement_id
      - text
      - why
      - payments_usd
      - paid_usd
      - amount_usd
      title: Line
      type: object
    Link:
      properties:
        url:
          description: Presigned, and good for 15 minutes at most.
          type: string
      required:
      - url
      title: Link
      type: object
    Listing:
      properties:
        id:
          type: string
        name:
          type: string
        timezone:
          type: string
        stage:
          enum:
          - production
          - staging
          type: string
        private:
          type: boolean
        synthetic:
          description: The site's data is made up.
          type: boolean
        metering:
          enum:
          - net
          - gross
          type: string
        rated_kw:
          anyOf:
          - type: number
          - type: 'null'
        fuel:
          $ref: '#/components/schemas/Fuel-Output'
        about:
          $ref: '#/components/schemas/About-Output'
        units:
          additionalProperties:
            type: string
          default: {}
          description: Its hourly channels.
          type: object
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: When its description, hours or figures last changed. Null if that was under a release that did not
            note it.
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            last_good_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            net_chp_efficiency_lhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            savings_12_months_usd: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
            dated_units: []
      required:
      - id
      - name
      - timezone
      - stage
      - private
      - synthetic
      - metering
      - rated_kw
      - fuel
      - about
      - units
      - updated_at
      - derived
      title: Listing
      type: object
    Load:
      properties:
        hours:
          description: The hours that count. Every figure beside it is over these alone.
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_at:
          anyOf:
          - type: string
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
          description: Mean over peak.
      required:
      - hours
      - energy_kwh
      - mean_kw
      - peak_kw
      - peak_at
      - load_factor
      title: Load
      type: object
    LogPage:
      properties:
        entries:
          description: Oldest first, without those that were withdrawn.
          items:
            $ref: '#/components/schemas/EntryInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - entries
      - next
      title: LogPage
      type: object
    LogReceipt:
      properties:
        entry_ids:
          description: Of all the entries that were sent.
          items:
            type: string
          type: array
        added:
          description: How many of them the log did not hold yet.
          type: integer
        duplicates:
          description: How many it held already.
          type: integer
        message:
          type: string
      required:
      - entry_ids
      - added
      - duplicates
      - message
      title: LogReceipt
      type: object
    LoggerSettings-Input:
      additionalProperties: false
      description: How the sample file's logger is read. What is not given is drafted from that file.
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        interval_minutes:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
        clock:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        marks:
          anyOf:
          - enum:
            - start
            - end
            type: string
          - type: 'null'
          default: null
        day_first:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        decimal:
          anyOf:
          - enum:
            - .
            - ','
            type: string
          - type: 'null'
          default: null
        files:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
      required:
      - name
      title: LoggerSettings
      type: object
    LoggerSettings-Output:
      additionalProperties: false
      description: How the sample file's logger is read. What is not given is drafted from that file.
      properties:
        name:
          maxLength: 500
          minLength: 1
          type: string
        interval_minutes:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
        clock:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        marks:
          anyOf:
          - enum:
            - start
            - end
            type: string
          - type: 'null'
          default: null
        day_first:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        decimal:
          anyOf:
          - enum:
            - .
            - ','
            type: string
          - type: 'null'
          default: null
        files:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
      required:
      - name
      - interval_minutes
      - clock
      - marks
      - day_first
      - decimal
      - files
      title: LoggerSettings
      type: object
    Long:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          description: The column that says which point a row belongs to.
        value:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          description: The column that holds the value.
      required:
      - name
      - value
      title: Long
      type: object
    MailState:
      properties:
        sender:
          type: string
        owed:
          items:
            $ref: '#/components/schemas/OwedMail'
          type: array
      required:
      - sender
      - owed
      title: MailState
      type: object
    MappedSite:
      properties:
        id:
          type: string
        name:
          type: string
        latitude:
          anyOf:
          - type: number
          - type: 'null'
        longitude:
          anyOf:
          - type: number
          - type: 'null'
        technology:
          anyOf:
          - type: string
          - type: 'null'
          description: Several are joined, as in `battery; solar-pv`.
        kw:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - id
      - name
      - latitude
      - longitude
      - technology
      - kw
      title: MappedSite
      type: object
    MeterColumn-Input:
      additionalProperties: false
      properties:
        point:
          anyOf:
          - type: string
          - type: number
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: By default the column stays.
        scale:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The new meter's multiplier. By default that of the old one.
      required:
      - point
      title: MeterColumn
      type: object
    MeterColumn-Output:
      additionalProperties: false
      properties:
        point:
          maxLength: 500
          minLength: 1
          type: string
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: By default the column stays.
        scale:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The new meter's multiplier. By default that of the old one.
      required:
      - point
      - column
      - scale
      title: MeterColumn
      type: object
    Metering:
      properties:
        points:
          description: Those that are in use.
          items:
            $ref: '#/components/schemas/PointChoice'
          type: array
        main_source:
          type: string
        unit_feeds:
          additionalProperties:
            items:
              $ref: '#/components/schemas/FeedChoice'
            type: array
          description: For a new unit, by its technology.
          type: object
        logger_feeds:
          additionalProperties:
            items:
              $ref: '#/components/schemas/FeedChoice'
            type: array
          description: For a new logger, by the source that it replaces.
          type: object
        file:
          anyOf:
          - $ref: '#/components/schemas/FileFindings'
          - type: 'null'
        time:
          anyOf:
          - $ref: '#/components/schemas/BothClocks'
          - type: 'null'
      required:
      - points
      - main_source
      - unit_feeds
      - logger_feeds
      - file
      - time
      title: Metering
      type: object
    MissingRow:
      properties:
        channel:
          type: string
        start:
          type: string
        end:
          type: string
      required:
      - channel
      - start
      - end
      title: MissingRow
      type: object
    MonthFraction:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        hours:
          type: integer
        period:
          type: string
      required:
      - value
      - hours
      - period
      title: MonthFraction
      type: object
    NewDraft:
      additionalProperties: false
      properties:
        files:
          description: Oldest first, and about 3 MB in all. Each may be zip or gzip.
          items:
            $ref: '#/components/schemas/SampleFile'
          maxItems: 100
          minItems: 1
          type: array
        answers:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          default: {}
          description: By the `key` of a question, such as `timezone`.
          maxProperties: 2000
          type: object
        encoding:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Such as `shift_jis`, for text that is neither Unicode nor Windows-1252.
        time_format:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: A strftime pattern, for stamps that are not recognised.
      required:
      - files
      title: NewDraft
      type: object
    NewEntry:
      additionalProperties: false
      properties:
        kind:
          enum:
          - forced-outage
          - scheduled-outage
          - scheduled-off
          - unloaded
          - start
          - failed-start
          - maintenance
          - note
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: Needed for the kinds that are spans.
        hours:
          anyOf:
          - le: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of labour, for the O&M hours.
        cost_usd:
          anyOf:
          - le: 1000000000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
        note:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        equipment:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The unit that it is about, as the site file names it. Without it, an outage is the whole plant's.
      required:
      - kind
      - start
      title: NewEntry
      type: object
    NewGrant:
      properties:
        role:
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        sites:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        programme:
          anyOf:
          - type: string
          - type: 'null'
          description: With neither, it holds at every site.
        expires:
          anyOf:
          - type: string
          - type: 'null'
        label:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
        created_by:
          type: string
        expired:
          type: boolean
        last_used_at:
          anyOf:
          - type: string
          - type: 'null'
          description: To within ten minutes. A person's is that of any of their grants.
        revoked:
          anyOf:
          - $ref: '#/components/schemas/Revocation'
          - type: 'null'
        grant_id:
          type: string
        email:
          type: string
        warnings:
          items:
            type: string
          type: array
      required:
      - role
      - sites
      - programme
      - expires
      - label
      - created_at
      - created_by
      - expired
      - last_used_at
      - revoked
      - grant_id
      - email
      - warnings
      title: NewGrant
      type: object
    NewLogger:
      additionalProperties: false
      properties:
        replaces:
          anyOf:
          - type: string
          - type: number
          description: The old logger's source.
        when:
          $ref: '#/components/schemas/When'
          description: With the clock `logger`, the stamp of the new logger's first row that counts.
        logger:
          $ref: '#/components/schemas/LoggerSettings-Input'
        feeds:
          items:
            $ref: '#/components/schemas/Feed'
          maxItems: 500
          minItems: 1
          type: array
      required:
      - replaces
      - when
      - logger
      - feeds
      title: NewLogger
      type: object
    NewMultiplier:
      additionalProperties: false
      properties:
        point:
          anyOf:
          - type: string
          - type: number
        scale:
          type: number
        when:
          anyOf:
          - $ref: '#/components/schemas/When'
          - type: 'null'
          default: null
          description: Without it, the multiplier that is in force has been wrong for as long as it has held.
        keep_ranges:
          default: false
          type: boolean
      required:
      - point
      - scale
      title: NewMultiplier
      type: object
    NewPreview:
      additionalProperties: false
      properties:
        files:
          description: Oldest first, and about 3 MB in all. Each may be zip or gzip.
          items:
            $ref: '#/components/schemas/SampleFile'
          maxItems: 100
          minItems: 1
          type: array
        text:
          description: A site file, as YAML or JSON.
          type: string
      required:
      - files
      - text
      title: NewPreview
      type: object
    NewSession:
      properties:
        token:
          type: string
        expires:
          type: string
      required:
      - token
      - expires
      title: NewSession
      type: object
    NewToken:
      properties:
        token_id:
          type: string
        token:
          description: 'Shown this once: only its hash is kept.'
          type: string
        warnings:
          default: []
          items:
            type: string
          type: array
      required:
      - token_id
      - token
      - warnings
      title: NewToken
      type: object
    NewUnit:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        rated_kw:
          exclusiveMinimum: 0
          le: 10000000.0
          type: number
        capacity_kwh:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
        metering:
          anyOf:
          - enum:
            - net
            - gross
            type: string
          - type: 'null'
          default: null
        when:
          $ref: '#/components/schemas/When'
        source:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The logger that has its columns, where the site has several.
        logger:
          anyOf:
          - $ref: '#/components/schemas/LoggerSettings-Input'
          - type: 'null'
          default: null
          description: Given where the unit comes with a logger of its own.
        feeds:
          default: []
          items:
            $ref: '#/components/schemas/Feed'
          maxItems: 100
          type: array
        shared:
          default: []
          description: The channels whose present meter carries the new unit too.
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 100
          type: array
        first_unit:
          $ref: '#/components/schemas/FirstUnit'
      required:
      - name
      - technology
      - rated_kw
      - when
      title: NewUnit
      type: object
    NextVersion:
      additionalProperties: false
      description: Give one of `meter`, `multiplier`, `unit`, `retirement`, `logger` and `text`.
      properties:
        based_on:
          anyOf:
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: The version that is edited. By default the newest.
        upload_id:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: One of the site's files that has the new columns. A new logger needs one.
        meter:
          anyOf:
          - $ref: '#/components/schemas/ReplacedMeter'
          - type: 'null'
          default: null
        multiplier:
          anyOf:
          - $ref: '#/components/schemas/NewMultiplier'
          - type: 'null'
          default: null
        unit:
          anyOf:
          - $ref: '#/components/schemas/NewUnit'
          - type: 'null'
          default: null
        retirement:
          anyOf:
          - $ref: '#/components/schemas/RetiredUnit'
          - type: 'null'
          default: null
        logger:
          anyOf:
          - $ref: '#/components/schemas/NewLogger'
          - type: 'null'
          default: null
        text:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Your own edit of version `based_on`, to be combined with what others have saved since.
      title: NextVersion
      type: object
    Note:
      properties:
        code:
          enum:
          - gaps
          - not-calculated
          - no-credit
          - coarse-demand
          - short-history
          - exports
          - no-load
          - no-fuel
          - gross
          - no-log
          - out-of-date
          - months-left-out
          - unfinished
          - ratchet
          - true-up
          type: string
        text:
          type: string
      required:
      - code
      - text
      title: Note
      type: object
    OnPeak:
      properties:
        hours:
          description: Those in which every site counts. All figures are over these, but for `per_site` and ranks.
          type: integer
        diversified_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest sum of the sites' demands in one hour.
        diversified_peak_at:
          anyOf:
          - type: string
          - type: 'null'
        noncoincident_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of the sites' own peaks.
        coincidence_factor:
          anyOf:
          - type: number
          - type: 'null'
        diversity_factor:
          anyOf:
          - type: number
          - type: 'null'
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
        period_hours:
          description: 'The period''s hours in the windows: as many as `hours` could have been.'
          type: integer
      required:
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
      - period_hours
      title: OnPeak
      type: object
    Outage:
      properties:
        start:
          type: string
        end:
          description: On the local clock.
          type: string
        peak_kw:
          description: The demand that the site reached in it.
          type: number
        cost:
          description: The demand charge that the plant's usual output would have spared in that month.
          type: number
        logged_as:
          anyOf:
          - enum:
            - forced-outage
            - scheduled-outage
            - scheduled-off
            - unloaded
            - start
            - failed-start
            - maintenance
            - note
            type: string
          - type: 'null'
        under_ratchet:
          description: The tariff can carry the peak into later months, which `cost` leaves out.
          type: boolean
      required:
      - start
      - end
      - peak_kw
      - cost
      - logged_as
      - under_ratchet
      title: Outage
      type: object
    Overlap:
      properties:
        statement_id:
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: Of the time that the two share.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      required:
      - statement_id
      - start
      - end
      title: Overlap
      type: object
    OwedMail:
      properties:
        address:
          type: string
        months:
          items:
            type: string
          type: array
        refusal:
          anyOf:
          - type: string
          - type: 'null'
          description: When and why SES last refused it.
      required:
      - address
      - months
      - refusal
      title: OwedMail
      type: object
    OwnSiteDetail:
      properties:
        id:
          type: string
        name:
          type: string
        timezone:
          type: string
        stage:
          enum:
          - production
          - staging
          type: string
        private:
          type: boolean
        synthetic:
          description: The site's data is made up.
          type: boolean
        metering:
          enum:
          - net
          - gross
          type: string
        rated_kw:
          anyOf:
          - type: number
          - type: 'null'
        fuel:
          $ref: '#/components/schemas/Fuel-Output'
        about:
          $ref: '#/components/schemas/About-Output'
        units:
          additionalProperties:
            type: string
          default: {}
          description: Its hourly channels.
          type: object
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          description: When its hours were last calculated.
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            last_good_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            net_chp_efficiency_lhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            savings_12_months_usd: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
            dated_units: []
        unit_system:
          enum:
          - us
          - metric
          type: string
        currency:
          type: string
        measures:
          additionalProperties:
            $ref: '#/components/schemas/ShownUnit'
          description: By stored unit, what the site's people see instead. Empty unless the site is metric.
          type: object
        channels:
          additionalProperties:
            $ref: '#/components/schemas/ChannelInfo'
          type: object
        equipment:
          additionalProperties:
            $ref: '#/components/schemas/EquipmentInfo'
          description: Its units. Their channels are named as in engine_1.generator_kwh.
          type: object
        instruments:
          items:
            $ref: '#/components/schemas/Instrument-Output'
          type: array
        emissions_tests:
          items:
            $ref: '#/components/schemas/EmissionsTest-Output'
          type: array
        first_hour:
          anyOf:
          - type: string
          - type: 'null'
        last_hour:
          anyOf:
          - type: string
          - type: 'null'
        last_good_hour:
          anyOf:
          - type: string
          - type: 'null'
          description: The last in which the plant itself logged a level 3 value. This tells whether the site is current.
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        calculation_failure:
          anyOf:
          - $ref: '#/components/schemas/CalculationFailure'
          - type: 'null'
          default: null
          description: Set once the stack has given up calculating the site, until a later calculation succeeds.
        settings_version:
          type: integer
        contacts:
          description: Only for those who may read or edit the site.
          items:
            $ref: '#/components/schemas/Contact-Output'
          type: array
        warnings:
          description: |-
            What is valid in the site file, but unlikely to be meant. After a change, also who can now see the site, and
            after a promotion the commissioning checks that failed or could not judge.
          items:
            type: string
          type: array
      required:
      - id
      - name
      - timezone
      - stage
      - private
      - synthetic
      - metering
      - rated_kw
      - fuel
      - about
      - units
      - updated_at
      - derived
      - unit_system
      - currency
      - measures
      - channels
      - equipment
      - instruments
      - emissions_tests
      - first_hour
      - last_hour
      - last_good_hour
      - recalculating
      - calculation_failure
      - settings_version
      - contacts
      - warnings
      title: OwnSiteDetail
      type: object
    PartLoad:
      additionalProperties: false
      properties:
        load:
          maximum: 1
          minimum: 0.01
          type: number
        efficiency:
          description: Net electricity over the fuel's lower heating value.
          maximum: 0.99
          minimum: 0.01
          type: number
      required:
      - load
      - efficiency
      title: PartLoad
      type: object
    Payback:
      properties:
        system_cost:
          type: number
        saved:
          description: In all the site's months that are over, whatever period was asked for. Incentives are no part of it.
          type: number
        share:
          type: number
        since:
          type: string
        coverage:
          type: number
        paid_back_in:
          anyOf:
          - type: string
          - type: 'null'
          description: The month from which the savings have stayed above the cost.
        years_left:
          anyOf:
          - type: number
          - type: 'null'
          description: At the rate of the last twelve whole months, if they have nine tenths of their data, and saved anything.
      required:
      - system_cost
      - saved
      - share
      - since
      - coverage
      - paid_back_in
      - years_left
      title: Payback
      type: object
    Payment:
      properties:
        formula:
          type: string
        amount_usd:
          anyOf:
          - type: number
          - type: 'null'
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why the amount is null.
        inputs:
          additionalProperties:
            $ref: '#/components/schemas/PaymentInput'
          type: object
      required:
      - formula
      - amount_usd
      - why
      - inputs
      title: Payment
      type: object
    PaymentInput:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        unit:
          type: string
        hours:
          description: The time behind the value.
          type: number
        of_hours:
          description: 'The time that it could have had: that of the period, or of the window within it.'
          type: number
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why the value is null.
      required:
      - value
      - unit
      - hours
      - of_hours
      - why
      title: PaymentInput
      type: object
    PaymentRow:
      properties:
        site:
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        programme:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: That of the closing, where the site has moved to another since.
        status:
          enum:
          - preview
          - pending
          - closed
          - refused
          type: string
        statement_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        currency:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of every amount whose name ends in `_usd`. Null in a row without amounts.
        due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What to pay. Zero for a statement that was voided as unpaid, or that an earlier run closed.
        earlier_due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What such a statement had due.
        total_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What the period itself is worth. Do not pay on this.
        payments_usd:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          default: {}
          type: object
        paid_on:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          default: {}
          description: The quantities that the payments name.
          type: object
        output:
          anyOf:
          - $ref: '#/components/schemas/TotalRow'
          - type: 'null'
          default: null
          description: The whole total of `generator_kwh`.
        closed_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        run:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The payment run that closed it.
        supersedes:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        superseded_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        absorbed_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        voided:
          default: false
          type: boolean
        statement_sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        note:
          default: ''
          type: string
      required:
      - site
      - name
      - programme
      - status
      - statement_id
      - start
      - end
      - currency
      - due_usd
      - earlier_due_usd
      - total_usd
      - payments_usd
      - paid_on
      - output
      - closed_at
      - run
      - supersedes
      - superseded_by
      - absorbed_by
      - voided
      - statement_sha256
      - note
      title: PaymentRow
      type: object
    PaymentRows:
      properties:
        statements:
          description: By site, and then in the order of closing.
          items:
            $ref: '#/components/schemas/PaymentRow'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - statements
      - next
      title: PaymentRows
      type: object
    Peers:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        technologies:
          items:
            type: string
          type: array
        min_kw:
          anyOf:
          - type: number
          - type: 'null'
        max_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: What the peers have in common. A site that states no technology or no rating has none.
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Standing'
          type: object
      required:
      - synthetic
      - recalculating
      - technologies
      - min_kw
      - max_kw
      - figures
      title: Peers
      type: object
    PendingStatement:
      properties:
        statement_id:
          type: string
        status:
          description: A closing that is bound to its preview, or a true-up, can be refused after it was pending.
          enum:
          - pending
          - closed
          - refused
          type: string
        start:
          type: string
        end:
          type: string
        reason:
          type: string
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        run:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        closed_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        statement_sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of the JSON document. The PDF and the audit trail have it too.
        standing:
          anyOf:
          - enum:
            - account
            - inside
            - information
            - trial
            type: string
          - type: 'null'
          default: null
        due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What to pay. In a list it is zero for a statement that was voided as unpaid, so that the amounts add
            up.
        payments_usd:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          default: {}
          type: object
        total_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What the period itself is worth.
        supersedes:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        superseded_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        absorbed_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The statement of a longer period, which pays for this one.
        voided:
          anyOf:
          - $ref: '#/components/schemas/Void'
          - type: 'null'
          default: null
        refusal:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        adjusted:
          default: false
          description: The period's figures have moved since it was closed.
          type: boolean
        waiting_for:
          description: The first files that arrived before the request, and have yet to be read.
          items:
            type: string
          type: array
      required:
      - statement_id
      - status
      - start
      - end
      - reason
      - by
      - author
      - run
      - closed_at
      - statement_sha256
      - standing
      - due_usd
      - payments_usd
      - total_usd
      - supersedes
      - superseded_by
      - absorbed_by
      - voided
      - refusal
      - adjusted
      - waiting_for
      title: PendingStatement
      type: object
    PeopleList:
      properties:
        people:
          description: One for each grant.
          items:
            $ref: '#/components/schemas/PersonInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - people
      - next
      title: PeopleList
      type: object
    PerSite:
      description: From whichever sites report, so that one site's gap costs the others nothing.
      properties:
        confidence:
          type: number
        precision:
          type: number
        hours:
          description: Those in which enough sites report.
          type: integer
        site_hours:
          type: integer
        mean_kw:
          $ref: '#/components/schemas/SiteMean'
        peak_kw:
          $ref: '#/components/schemas/SiteMean'
          description: 'The highest hourly mean: the maximum diversified demand for each site.'
        peak_at:
          type: string
        average_day_kw:
          items:
            $ref: '#/components/schemas/SiteMean'
          type: array
        peak_day_kw:
          description: By the hour from midnight.
          items:
            $ref: '#/components/schemas/SiteMean'
          type: array
      required:
      - confidence
      - precision
      - hours
      - site_hours
      - mean_kw
      - peak_kw
      - peak_at
      - average_day_kw
      - peak_day_kw
      title: PerSite
      type: object
    Percentile:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        percentile:
          anyOf:
          - type: number
          - type: 'null'
          description: The share of its like that lie below, in percent. Equals, and the site itself, count half.
        sites:
          type: integer
      required:
      - value
      - percentile
      - sites
      title: Percentile
      type: object
    Performance:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        start:
          anyOf:
          - type: string
          - type: 'null'
        end:
          anyOf:
          - type: string
          - type: 'null'
          description: The period. Null where it is empty.
        equipment:
          anyOf:
          - type: string
          - type: 'null'
          description: The unit that the figures are of, over its time in service. Null for the whole site.
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Figure'
          type: object
        displaced:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          description: The factors behind effective efficiency and the savings, as they stand at the period's end.
          type: object
      required:
      - synthetic
      - recalculating
      - start
      - end
      - equipment
      - figures
      - displaced
      title: Performance
      type: object
    PeriodLoad:
      properties:
        hours:
          description: The hours that count. Every figure beside it is over these alone.
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_at:
          anyOf:
          - type: string
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
          description: Mean over peak.
        period:
          type: string
        coverage:
          anyOf:
          - type: number
          - type: 'null'
        on_peak:
          anyOf:
          - $ref: '#/components/schemas/Load'
          - type: 'null'
        off_peak:
          anyOf:
          - $ref: '#/components/schemas/Load'
          - type: 'null'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
      required:
      - hours
      - energy_kwh
      - mean_kw
      - peak_kw
      - peak_at
      - load_factor
      - period
      - coverage
      - on_peak
      - off_peak
      - profiles
      title: PeriodLoad
      type: object
    PeriodRequest:
      additionalProperties: false
      properties:
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: 'It is exclusive: the year 2025 ends at 2026-01-01.'
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        true_up:
          default: false
          description: Lets a period that holds closed ones, as a year does its months, take their place and pay the rest.
          type: boolean
        reason:
          anyOf:
          - maxLength: 2000
            minLength: 1
            pattern: \S
            type: string
          - type: 'null'
          default: null
      required:
      - start
      - end
      title: PeriodRequest
      type: object
    PersonInfo:
      properties:
        role:
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        sites:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        programme:
          anyOf:
          - type: string
          - type: 'null'
          description: With neither, it holds at every site.
        expires:
          anyOf:
          - type: string
          - type: 'null'
        label:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
        created_by:
          type: string
        expired:
          type: boolean
        last_used_at:
          anyOf:
          - type: string
          - type: 'null'
          description: To within ten minutes. A person's is that of any of their grants.
        revoked:
          anyOf:
          - $ref: '#/components/schemas/Revocation'
          - type: 'null'
        grant_id:
          type: string
        email:
          type: string
      required:
      - role
      - sites
      - programme
      - expires
      - label
      - created_at
      - created_by
      - expired
      - last_used_at
      - revoked
      - grant_id
      - email
      title: PersonInfo
      type: object
    PersonRequest:
      additionalProperties: false
      properties:
        role:
          description: '`read` sees all that `edit` does, and changes nothing. `manager` can also register, promote, grant
            and close.'
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        label:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who or what will hold it. The audit trail shows a token's.
        expires:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: When it stops working, in UTC unless it has an offset. By default, never.
        sites:
          anyOf:
          - items:
              pattern: ^[a-z0-9][a-z0-9-]{0,62}$
              type: string
            maxItems: 1000
            minItems: 1
            type: array
          - type: 'null'
          default: null
        programme:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The sites that have it as their `about.programme`, now or later. With neither, it holds at every site.
        email:
          anyOf:
          - type: string
          - type: number
          description: The address that the provider has verified.
          maxLength: 254
      required:
      - role
      - email
      title: PersonRequest
      type: object
    PlainRates:
      additionalProperties: false
      description: All in the site's currency.
      properties:
        per_kwh:
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        per_kw:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: On the month's peak.
        per_month:
          default: 0
          ge: -1000000000.0
          le: 1000000000.0
          type: number
        minimum_per_month:
          default: 0
          minimum: 0
          type: number
        windows:
          additionalProperties:
            $ref: '#/components/schemas/WindowRates'
          default: {}
          maxProperties: 20
          type: object
        demand_minutes:
          default: 15
          enum:
          - 1
          - 2
          - 3
          - 4
          - 5
          - 6
          - 10
          - 12
          - 15
          - 20
          - 30
          - 60
          type: integer
        ratchet_share:
          default: 0
          description: '`per_kw` is charged on at least this share of the highest peak of the `ratchet_months` before.'
          maximum: 1
          minimum: 0
          type: number
        ratchet_months:
          default: 11
          le: 60
          minimum: 1
          type: integer
      required:
      - per_kwh
      title: PlainRates
      type: object
    Point:
      additionalProperties: false
      properties:
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - items:
              anyOf:
              - minLength: 1
                type: string
              - minimum: 1
                type: integer
            minItems: 1
            type: array
          description: A header or column number, or a list of them, of which the first with a value counts.
        value_column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: 'In a long file with several values in a row: the column of this point''s, instead of `long.value`.'
        kind:
          default: reading
          description: A rate or level; so much in this interval; or a running total.
          enum:
          - reading
          - amount
          - counter
          type: string
        scale:
          default: 1.0
          description: 'Multiplies the point''s values: a pulse''s worth, or a transformer''s ratio.'
          type: number
        unit:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: The unit that values are converted to, before `scale`, where the file says which they are in.
        unit_column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: The column of units, if it is not found by itself.
        status:
          anyOf:
          - $ref: '#/components/schemas/SenderStatus'
          - type: 'null'
          default: null
          description: Where the sender marks its own estimates and faults.
        rollover:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: The counter starts again from zero on reaching this.
        resets:
          default: false
          description: The counter restarts from zero now and then, daily for instance.
          type: boolean
        signed:
          default: false
          description: The counter runs both ways, as a net meter does.
          type: boolean
        bridge_minutes:
          anyOf:
          - le: 44640
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: Spread the counter's advance over gaps and dips up to this long, at level 2.
        hold_zero_minutes:
          anyOf:
          - le: 44640
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: 'For loggers that are silent while the plant stands: the longest silence over which a zero holds.'
      required:
      - column
      title: Point
      type: object
    PointChange:
      additionalProperties: false
      properties:
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - items:
              anyOf:
              - minLength: 1
                type: string
              - minimum: 1
                type: integer
            minItems: 1
            type: array
          - type: 'null'
          default: null
        scale:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: 'For a counter this means a new meter: no difference is taken across the change.'
      title: PointChange
      type: object
    PointChoice:
      properties:
        name:
          type: string
        source:
          type: string
        column:
          anyOf:
          - type: string
          - type: integer
        kind:
          enum:
          - reading
          - amount
          - counter
          type: string
        scale:
          description: The column and the scale are those after the last change.
          type: number
        channels:
          description: Those whose own formula names it.
          items:
            type: string
          type: array
      required:
      - name
      - source
      - column
      - kind
      - scale
      - channels
      title: PointChoice
      type: object
    PointStep:
      properties:
        point:
          type: string
        source:
          type: string
        column:
          items:
            anyOf:
            - type: string
            - type: integer
          type: array
        kind:
          type: string
        scale:
          type: number
        intervals:
          items:
            $ref: '#/components/schemas/PointValue'
          type: array
      required:
      - point
      - source
      - column
      - kind
      - scale
      - intervals
      title: PointStep
      type: object
    PointValue:
      properties:
        interval:
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          description: After `scale`. For a counter, how far it advanced.
      required:
      - interval
      - value
      title: PointValue
      type: object
    Population:
      description: The figures of `GET /v1/load` for the customers' purchased_kwh.
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        simulated:
          const: true
          default: true
          type: boolean
        kind:
          type: string
        validation:
          $ref: '#/components/schemas/Validation'
        hours:
          description: Those in which every site counts. All figures are over these, but for `per_site` and ranks.
          type: integer
        diversified_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The highest sum of the sites' demands in one hour.
        diversified_peak_at:
          anyOf:
          - type: string
          - type: 'null'
        noncoincident_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The sum of the sites' own peaks.
        coincidence_factor:
          anyOf:
          - type: number
          - type: 'null'
        diversity_factor:
          anyOf:
          - type: number
          - type: 'null'
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
        intervals:
          $ref: '#/components/schemas/ClassIntervals'
        on_peak:
          anyOf:
          - $ref: '#/components/schemas/ClassOnPeak'
          - type: 'null'
          description: The same figures within the `on_peak` windows.
        duration_kw:
          $ref: '#/components/schemas/Duration'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
        channel:
          default: purchased_kwh
          type: string
        timezone:
          type: string
        site_count:
          type: integer
        seed:
          type: integer
        confidence:
          type: number
        peak_saved_kw:
          $ref: '#/components/schemas/Estimate'
          description: The class's diversified peak without the system, less that with it.
        system_peak:
          anyOf:
          - $ref: '#/components/schemas/ClassAtSystemPeak'
          - type: 'null'
        without_system:
          $ref: '#/components/schemas/ClassLoad'
        coincidence_by_customers:
          items:
            $ref: '#/components/schemas/CoincidenceAt'
          type: array
        per_site:
          $ref: '#/components/schemas/PerSite'
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - simulated
      - kind
      - validation
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
      - intervals
      - on_peak
      - duration_kw
      - profiles
      - channel
      - timezone
      - site_count
      - seed
      - confidence
      - peak_saved_kw
      - system_peak
      - without_system
      - coincidence_by_customers
      - per_site
      title: Population
      type: object
    Preview:
      properties:
        site_id:
          type: string
        is_public:
          description: Whether anyone could see the site, were it registered so.
          type: boolean
        units:
          additionalProperties:
            type: string
          type: object
        measures:
          additionalProperties:
            $ref: '#/components/schemas/ShownUnit'
          description: As in a site's description.
          type: object
        rows:
          description: 'As in `hourly`: the hour, then NAME and NAME_dq for each channel.'
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: integer
              - type: number
              - type: 'null'
            type: object
          type: array
        hours_left_out:
          description: Those after the last row, where there are too many for one answer.
          type: integer
        hours_by_level:
          additionalProperties:
            additionalProperties:
              type: integer
            type: object
          type: object
        receipts:
          description: One for each file, in their order.
          items:
            $ref: '#/components/schemas/Receipt'
          type: array
        warnings:
          description: What is valid in the site file, but unlikely to be meant.
          items:
            type: string
          type: array
      required:
      - site_id
      - is_public
      - units
      - measures
      - rows
      - hours_left_out
      - hours_by_level
      - receipts
      - warnings
      title: Preview
      type: object
    Prices:
      additionalProperties: false
      description: In `changes`, each key that is given replaces the one before.
      properties:
        electricity:
          anyOf:
          - $ref: '#/components/schemas/PlainRates'
          - $ref: '#/components/schemas/UrdbRecord'
          - type: 'null'
          default: null
        exports:
          anyOf:
          - enum:
            - net-metering
            - net-billing
            - net-billing-hourly
            - buy-all-sell-all
            type: string
          - type: 'null'
          default: null
          description: By default the record's rule, or else net metering. With plain rates, net billing.
        export_per_kwh:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: What an exported kWh earns. Under net metering, one that is left over at the true-up.
        true_up_month:
          default: 12
          description: The last of the year for net metering and for a yearly minimum charge.
          le: 12
          minimum: 1
          type: integer
        fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: The plant's.
        liquid_fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: Where the plant burns a gas too.
        boiler_fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: Of the boiler that would otherwise make the heat.
      title: Prices
      type: object
    PrimeMover-Input:
      additionalProperties: false
      properties:
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        manufacturer:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        model:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        generator:
          anyOf:
          - enum:
            - inverter
            - synchronous
            - induction
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
      required:
      - technology
      title: PrimeMover
      type: object
    PrimeMover-Output:
      additionalProperties: false
      properties:
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        manufacturer:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        model:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
        generator:
          anyOf:
          - enum:
            - inverter
            - synchronous
            - induction
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
      required:
      - technology
      - manufacturer
      - model
      - generator
      - rated_kw
      - count
      title: PrimeMover
      type: object
    Problem:
      properties:
        kind:
          description: A fixed word for programs, such as `missing-column`.
          type: string
        message:
          type: string
        file:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The file inside an archive, or the sheet of a workbook.
        count:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: The rows or values that it concerns.
        lines:
          default: []
          description: The first few of their lines.
          items:
            type: integer
          type: array
      required:
      - kind
      - message
      - file
      - count
      - lines
      title: Problem
      type: object
    Profile:
      description: For each hour of the day from midnight, the mean and the number of hours behind it.
      properties:
        kw:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
        hours:
          items:
            type: integer
          type: array
      required:
      - kw
      - hours
      title: Profile
      type: object
    Profiles:
      properties:
        weekday:
          $ref: '#/components/schemas/Profile'
        weekend:
          $ref: '#/components/schemas/Profile'
        peak_day:
          $ref: '#/components/schemas/Profile'
        peak_date:
          type: string
      required:
      - weekday
      - weekend
      - peak_day
      - peak_date
      title: Profiles
      type: object
    ProgrammeMonths:
      properties:
        programme:
          type: string
        months:
          description: Newest first.
          items:
            type: string
          type: array
      required:
      - programme
      - months
      title: ProgrammeMonths
      type: object
    ProgrammeReports:
      properties:
        programmes:
          items:
            $ref: '#/components/schemas/ProgrammeMonths'
          type: array
      required:
      - programmes
      title: ProgrammeReports
      type: object
    Purchases:
      description: What is bought from the grid. An export is negative.
      properties:
        hours:
          description: The hours that count. Every figure beside it is over these alone.
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_at:
          anyOf:
          - type: string
          - type: 'null'
        load_factor:
          anyOf:
          - type: number
          - type: 'null'
          description: Mean over peak.
        duration_kw:
          $ref: '#/components/schemas/Duration'
        profiles:
          anyOf:
          - $ref: '#/components/schemas/Profiles'
          - type: 'null'
      required:
      - hours
      - energy_kwh
      - mean_kw
      - peak_kw
      - peak_at
      - load_factor
      - duration_kw
      - profiles
      title: Purchases
      type: object
    Pv:
      properties:
        period:
          type: string
        hours:
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        yield_kwh_per_kw:
          anyOf:
          - type: number
          - type: 'null'
        irradiation_kwh_m2:
          anyOf:
          - type: number
          - type: 'null'
        irradiation_hours:
          type: integer
        performance_ratio:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          description: The yield, over that of a lossless array in the same sun and the same hours.
        array_kw_dc:
          anyOf:
          - type: number
          - type: 'null'
        months:
          items:
            $ref: '#/components/schemas/Yield'
          type: array
        scatter:
          $ref: '#/components/schemas/Scatter'
          description: kW against W/m².
      required:
      - period
      - hours
      - energy_kwh
      - yield_kwh_per_kw
      - irradiation_kwh_m2
      - irradiation_hours
      - performance_ratio
      - array_kw_dc
      - months
      - scatter
      title: Pv
      type: object
    Quality:
      additionalProperties: false
      properties:
        policy:
          default: strict
          description: '`strict` wants a value in every interval of an hour; `threshold` wants `share` of them to be good.'
          enum:
          - strict
          - threshold
          type: string
        share:
          default: 0.75
          exclusiveMinimum: 0
          maximum: 1
          type: number
      title: Quality
      type: object
    Rank:
      description: From all of the site's own hours that count, whether or not the others report.
      properties:
        among:
          type: string
        hours:
          type: integer
        mean_kw:
          $ref: '#/components/schemas/Percentile'
        peak_kw:
          $ref: '#/components/schemas/Percentile'
        load_factor:
          $ref: '#/components/schemas/Percentile'
        capacity_factor:
          $ref: '#/components/schemas/Percentile'
      required:
      - among
      - hours
      - mean_kw
      - peak_kw
      - load_factor
      - capacity_factor
      title: Rank
      type: object
    Ratio:
      description: A ratio of two sums over the same hours.
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        hours:
          type: integer
      required:
      - value
      - hours
      title: Ratio
      type: object
    ReadingsRow:
      properties:
        period:
          type: string
        channel:
          type: string
        counter:
          type: string
        opening:
          description: 'As on the meter, before any `scale`: the first good reading at or after the period''s start.'
          type: number
        opening_at:
          type: string
        closing:
          description: The last good reading at or before the period's end.
          type: number
        closing_at:
          type: string
      required:
      - period
      - channel
      - counter
      - opening
      - opening_at
      - closing
      - closing_at
      title: ReadingsRow
      type: object
    Rebuild:
      properties:
        rebuild_id:
          type: string
        waiting:
          description: The sites that are not done.
          items:
            type: string
          type: array
        lost_events:
          additionalProperties:
            items:
              type: integer
            type: array
          default: {}
          description: 'At the start: the sites that are left as they are, since their journals lack these events.'
          type: object
      required:
      - rebuild_id
      - waiting
      - lost_events
      title: Rebuild
      type: object
    RebuildRequest:
      additionalProperties: false
      properties:
        sites:
          default: []
          description: By default, all.
          items:
            type: string
          maxItems: 500
          type: array
        accept_loss:
          default: false
          description: Go on without the events of a journal that neither S3 nor the table has.
          type: boolean
      title: RebuildRequest
      type: object
    Receipt:
      description: How a file was understood, and what became of it.
      properties:
        filename:
          type: string
        status:
          enum:
          - pending
          - processed
          - empty
          - rejected
          - withdrawn
          type: string
        upload_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        received_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        size_bytes:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
        sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of the bytes as a stack received them.
        sent_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The token, as the audit trail names it. For a file put straight into the bucket, the AWS principal.
        first_record:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        last_record:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        rows_read:
          default: 0
          type: integer
        rows_set_aside:
          default: 0
          type: integer
        understood:
          default: []
          description: One entry for each table in the file, up to a hundred.
          items:
            $ref: '#/components/schemas/Understanding'
          type: array
        problems:
          default: []
          items:
            $ref: '#/components/schemas/Problem'
          type: array
        hours_by_level:
          additionalProperties:
            additionalProperties:
              type: integer
            type: object
          default: {}
          description: For each channel, how many of the hours that the file spans are at each level.
          type: object
      required:
      - filename
      - status
      - upload_id
      - received_at
      - size_bytes
      - sha256
      - sent_by
      - first_record
      - last_record
      - rows_read
      - rows_set_aside
      - understood
      - problems
      - hours_by_level
      title: Receipt
      type: object
    ReplacedMeter:
      additionalProperties: false
      properties:
        when:
          $ref: '#/components/schemas/When'
        columns:
          items:
            $ref: '#/components/schemas/MeterColumn-Input'
          maxItems: 100
          minItems: 1
          type: array
        same_meter:
          default: false
          description: Only the columns' names are new, so a counter goes on from its last reading.
          type: boolean
      required:
      - when
      - columns
      title: ReplacedMeter
      type: object
    ReportInfo:
      properties:
        month:
          type: string
        revision:
          type: integer
        newest:
          description: No later revision of this month exists.
          type: boolean
        issued_at:
          type: string
        synthetic:
          type: boolean
        changes:
          description: Since the revision before.
          items:
            $ref: '#/components/schemas/Difference'
          type: array
        reasons:
          description: Why it was revised.
          items:
            type: string
          type: array
        url:
          description: Redirects to this revision's PDF.
          type: string
      required:
      - month
      - revision
      - newest
      - issued_at
      - synthetic
      - changes
      - reasons
      - url
      title: ReportInfo
      type: object
    ReportPage:
      properties:
        reports:
          description: Every revision. The newest month comes first, and within it the newest revision.
          items:
            $ref: '#/components/schemas/ReportInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - reports
      - next
      title: ReportPage
      type: object
    RetiredUnit:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Not given for a site file without `equipment`.
        when:
          $ref: '#/components/schemas/When'
        first_unit:
          $ref: '#/components/schemas/FirstUnit'
      required:
      - when
      title: RetiredUnit
      type: object
    Revocation:
      properties:
        at:
          type: string
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
        reason:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - at
      - by
      - author
      - reason
      title: Revocation
      type: object
    RunSummary:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        simulated:
          const: true
          default: true
          type: boolean
        kind:
          type: string
        validation:
          $ref: '#/components/schemas/Validation'
        hours:
          description: Those that were simulated.
          type: integer
        solar_fraction:
          anyOf:
          - type: number
          - type: 'null'
          description: The share of the back-up's heat that the sun saves.
        peak_saved_kw:
          anyOf:
          - type: number
          - type: 'null'
        with_system:
          $ref: '#/components/schemas/Purchases'
        without_system:
          $ref: '#/components/schemas/Purchases'
        totals:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          description: Of each channel that adds up.
          type: object
        months:
          items:
            $ref: '#/components/schemas/SimulatedMonth'
          type: array
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - simulated
      - kind
      - validation
      - hours
      - solar_fraction
      - peak_saved_kw
      - with_system
      - without_system
      - totals
      - months
      title: RunSummary
      type: object
    SampleColumn:
      properties:
        column:
          anyOf:
          - type: string
          - type: integer
        kind:
          anyOf:
          - enum:
            - reading
            - amount
            - counter
            type: string
          - type: 'null'
          default: null
        unit:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        scale:
          default: 1
          type: number
        measures:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: These are guesses, as in a draft. A column that a draft leaves out has none.
        starts:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The stamp of its first value, where that comes only in the course of the file.
      required:
      - column
      - kind
      - unit
      - scale
      - measures
      - starts
      title: SampleColumn
      type: object
    SampleFile:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - type: string
          - type: number
        content:
          contentEncoding: base64
          description: The file's bytes, in base64.
          type: string
      required:
      - name
      - content
      title: SampleFile
      type: object
    SampleSize:
      properties:
        sites:
          type: integer
        cv:
          anyOf:
          - type: number
          - type: 'null'
        precision:
          type: number
        confidence:
          type: number
        population:
          anyOf:
          - type: integer
          - type: 'null'
      required:
      - sites
      - cv
      - precision
      - confidence
      - population
      title: SampleSize
      type: object
    Saving:
      description: Both loads are over the hours in which both count.
      properties:
        period:
          type: string
        coverage:
          anyOf:
          - type: number
          - type: 'null'
        without_generator:
          $ref: '#/components/schemas/Load'
        with_generator:
          $ref: '#/components/schemas/Load'
        peak_saved_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The one peak less the other. They seldom fall in the same hour.
        generation_at_peak_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: 'What the generator gave at the facility''s peak: the saving that is often claimed.'
        on_peak_saved_kw:
          anyOf:
          - type: number
          - type: 'null'
          description: The same difference of peaks, within the on-peak windows.
      required:
      - period
      - coverage
      - without_generator
      - with_generator
      - peak_saved_kw
      - generation_at_peak_kw
      - on_peak_saved_kw
      title: Saving
      type: object
    Savings:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        currency:
          type: string
        rows:
          items:
            $ref: '#/components/schemas/SavingsRow'
          type: array
        bills:
          description: The electricity bills that the site has sent for these months.
          items:
            $ref: '#/components/schemas/BillCheck'
          type: array
        payback:
          anyOf:
          - $ref: '#/components/schemas/Payback'
          - type: 'null'
          description: Needs about.system_cost_usd.
      required:
      - synthetic
      - recalculating
      - currency
      - rows
      - bills
      - payback
      title: Savings
      type: object
    SavingsRow:
      properties:
        period:
          type: string
        start:
          type: string
        end:
          description: Of its whole calendar months, on the local clock.
          type: string
        bill_without:
          $ref: '#/components/schemas/BillParts'
          default:
            energy: null
            demand: null
            fixed: null
        bill_with:
          $ref: '#/components/schemas/BillParts'
          default:
            energy: null
            demand: null
            fixed: null
        heat:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What a boiler's fuel would have cost.
        cooling:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What an electric chiller would have added to the bill.
        fuel:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        maintenance:
          type: number
        saved:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The difference of the bills, plus heat and cooling, less fuel and maintenance.
        why:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why `saved` is null.
        coverage:
          default: 0
          description: The share of the period behind the energy, heat and fuel. They are never scaled up.
          type: number
        demand_may_be_understated:
          default: false
          type: boolean
        peak_without_kw:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        peak_with_kw:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        outages:
          default: []
          description: The stops that set a peak, the dearest first.
          items:
            $ref: '#/components/schemas/Outage'
          type: array
        notes:
          default: []
          items:
            $ref: '#/components/schemas/Note'
          type: array
      required:
      - period
      - start
      - end
      - bill_without
      - bill_with
      - heat
      - cooling
      - fuel
      - maintenance
      - saved
      - why
      - coverage
      - demand_may_be_understated
      - peak_without_kw
      - peak_with_kw
      - outages
      - notes
      title: SavingsRow
      type: object
    Scatter:
      description: At most 600 hours, evenly spread over the range of ranks in x.
      properties:
        x:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
        y:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
      required:
      - x
      - y
      title: Scatter
      type: object
    Score-Input:
      additionalProperties: false
      description: How well a model predicted hours that it was not fitted on.
      properties:
        part:
          anyOf:
          - type: string
          - type: number
        channel:
          anyOf:
          - type: string
          - type: number
        over:
          anyOf:
          - type: string
          - type: number
          description: Which of the hours that were held back.
        hours:
          type: integer
        nmbe_pct:
          description: The mean of modelled less measured, over the mean measured.
          type: number
        cv_rmse_pct:
          description: The root of the mean squared difference, over the mean measured.
          type: number
        passes:
          type: boolean
      required:
      - part
      - channel
      - over
      - hours
      - nmbe_pct
      - cv_rmse_pct
      - passes
      title: Score
      type: object
    Score-Output:
      additionalProperties: false
      description: How well a model predicted hours that it was not fitted on.
      properties:
        part:
          maxLength: 500
          minLength: 1
          type: string
        channel:
          maxLength: 500
          minLength: 1
          type: string
        over:
          description: Which of the hours that were held back.
          maxLength: 500
          minLength: 1
          type: string
        hours:
          type: integer
        nmbe_pct:
          description: The mean of modelled less measured, over the mean measured.
          type: number
        cv_rmse_pct:
          description: The root of the mean squared difference, over the mean measured.
          type: number
        passes:
          type: boolean
      required:
      - part
      - channel
      - over
      - hours
      - nmbe_pct
      - cv_rmse_pct
      - passes
      title: Score
      type: object
    SenderStatus:
      additionalProperties: false
      properties:
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          description: The column in which the sender says how good each value is.
        estimated:
          default: []
          description: Its words or codes that lower a value to level 2.
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 100
          type: array
        bad:
          default: []
          description: Those that lower it to level 1.
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 100
          type: array
        missing:
          default: []
          description: Those that say that the cell holds no value, whatever stands in it.
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 100
          type: array
      required:
      - column
      title: SenderStatus
      type: object
    Series:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        units:
          additionalProperties:
            type: string
          type: object
        rows:
          description: The start of the hour or interval, then NAME and NAME_dq for each channel. A value is null at level
            0.
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: number
              - type: boolean
              - type: 'null'
            type: object
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - units
      - rows
      - next
      title: Series
      type: object
    SessionRequest:
      additionalProperties: false
      properties:
        id_token:
          anyOf:
          - maxLength: 20000
            minLength: 1
            type: string
          - type: 'null'
          default: null
        code:
          anyOf:
          - maxLength: 20000
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: 'In place of the ID token: the provider''s code, with the next two. The stack then fetches the token.'
        code_verifier:
          anyOf:
          - maxLength: 20000
            minLength: 1
            type: string
          - type: 'null'
          default: null
        redirect_uri:
          anyOf:
          - maxLength: 20000
            minLength: 1
            type: string
          - type: 'null'
          default: null
        nonce:
          anyOf:
          - maxLength: 20000
            minLength: 1
            type: string
          - type: 'null'
          default: null
          description: The ID token must have it.
      title: SessionRequest
      type: object
    SettingsDryRun:
      properties:
        months_compared:
          items:
            type: string
          type: array
        hours_changed:
          description: The hours in which any channel's value or level differs.
          type: integer
        levels:
          description: Those hours by channel. Where `before` equals `after`, only the value differs.
          items:
            $ref: '#/components/schemas/LevelChange'
          type: array
        hours:
          description: The first 200.
          items:
            $ref: '#/components/schemas/ChangedHour'
          type: array
        months:
          items:
            $ref: '#/components/schemas/ChangedFigure'
          type: array
        totals:
          default: []
          items:
            $ref: '#/components/schemas/ChangedTotal'
          type: array
        payments:
          default: []
          description: Of the months, and of the closed periods that they bear on. Such a period can be on several pages.
          items:
            $ref: '#/components/schemas/ChangedPayment'
          type: array
        based_on:
          default: ''
          description: Give it when you apply a correction, which is then stopped if someone else has changed those hours.
          type: string
        uploads:
          description: Files that would be rejected or discarded, or no longer be rejected.
          items:
            $ref: '#/components/schemas/ChangedUpload'
          type: array
        overrides:
          default: []
          description: The corrections that this one would replace where they overlap it.
          items:
            type: string
          type: array
        warnings:
          default: []
          description: What the change would do that may not be meant, such as naming a column that the files lack.
          items:
            type: string
          type: array
        coded_warnings:
          default: []
          description: The same warnings, each with a code for programs.
          items:
            $ref: '#/components/schemas/DryRunWarning'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: Where time ran out, send the same body here for the months that follow.
        differences:
          description: The first 200, from the version in force.
          items:
            $ref: '#/components/schemas/KeyDifference'
          type: array
        difference_count:
          type: integer
        hides:
          description: The site would leave the public, or go back to staging.
          type: boolean
      required:
      - months_compared
      - hours_changed
      - levels
      - hours
      - months
      - totals
      - payments
      - based_on
      - uploads
      - overrides
      - warnings
      - coded_warnings
      - next
      - differences
      - difference_count
      - hides
      title: SettingsDryRun
      type: object
    SettingsVersion:
      properties:
        version:
          type: integer
        at:
          type: string
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
        reason:
          anyOf:
          - type: string
          - type: 'null'
        from_file:
          type: boolean
      required:
      - version
      - at
      - by
      - author
      - reason
      - from_file
      title: SettingsVersion
      type: object
    SettingsVersions:
      properties:
        versions:
          description: Newest first.
          items:
            $ref: '#/components/schemas/SettingsVersion'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - versions
      - next
      title: SettingsVersions
      type: object
    Shear:
      description: 'The power law: speed grows with height to the power of `exponent`.'
      properties:
        exponent:
          anyOf:
          - type: number
          - type: 'null'
        origin:
          enum:
          - given
          - measured
          - assumed
          type: string
        hours:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: Behind a measured exponent.
      required:
      - exponent
      - origin
      - hours
      title: Shear
      type: object
    SheetSection:
      properties:
        id:
          description: |-
            site, equipment, channels, points, sources, settings, checks, quality, instruments, protocol, field_test,
            baseline or timeline.
          type: string
        title:
          type: string
        paragraphs:
          items:
            type: string
          type: array
        columns:
          additionalProperties:
            type: string
          description: The heading of each of the rows' keys that is shown. Empty for a list of `term` and `text`.
          type: object
        rows:
          description: In a cell of several lines, the later ones explain the first.
          items:
            additionalProperties:
              type: string
            type: object
          type: array
      required:
      - id
      - title
      - paragraphs
      - columns
      - rows
      title: SheetSection
      type: object
    ShownUnit:
      properties:
        unit:
          type: string
        factor:
          type: number
        offset:
          description: Added to the stored value after the factor.
          type: number
      required:
      - unit
      - factor
      - offset
      title: ShownUnit
      type: object
    SignIn:
      properties:
        authorization_endpoint:
          anyOf:
          - type: string
          - type: 'null'
        client_id:
          anyOf:
          - type: string
          - type: 'null'
          description: Both are null on a stack with no provider, where only tokens work.
      required:
      - authorization_endpoint
      - client_id
      title: SignIn
      type: object
    SimulatedMonth:
      properties:
        period:
          type: string
        hours:
          type: integer
        purchased_kwh:
          anyOf:
          - type: number
          - type: 'null'
        peak_kw:
          anyOf:
          - type: number
          - type: 'null'
        peak_without_kw:
          anyOf:
          - type: number
          - type: 'null'
        solar_fraction:
          anyOf:
          - type: number
          - type: 'null'
        solar_heat_mbtu:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        generator_kwh:
          anyOf:
          - type: number
          - type: 'null'
          default: null
      required:
      - period
      - hours
      - purchased_kwh
      - peak_kw
      - peak_without_kw
      - solar_fraction
      - solar_heat_mbtu
      - generator_kwh
      title: SimulatedMonth
      type: object
    Site:
      additionalProperties: false
      description: A dgmon site file.
      properties:
        id:
          anyOf:
          - type: string
          - type: number
          description: Up to 63 lower-case letters, digits and hyphens.
        name:
          anyOf:
          - type: string
          - type: number
        timezone:
          anyOf:
          - type: string
          - type: number
          description: The IANA name of the site's zone. Results are in its standard time.
        stage:
          default: production
          description: A staging site is hidden from everyone without its token.
          enum:
          - production
          - staging
          type: string
        private:
          default: false
          description: Hides the site from everyone without its token.
          type: boolean
        metering:
          default: net
          description: '`gross` where generator_kwh is measured before parasitic loads.'
          enum:
          - net
          - gross
          type: string
        parasitic_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: |-
            The plant's own consumption while a unit that burns fuel runs, measured once.
            A parasitic_kwh channel goes before it.
        synthetic:
          default: false
          description: The data is made up. The API says so with every answer about the site.
          type: boolean
        unit_system:
          default: us
          description: What people see of the site. Programs get US units unless they ask.
          enum:
          - us
          - metric
          type: string
        currency:
          default: USD
          description: The ISO code of all its money, also under the names that end in `_usd`.
          pattern: ^[A-Z]{3}$
          type: string
        fuel:
          $ref: '#/components/schemas/Fuel-Input'
        quality:
          $ref: '#/components/schemas/Quality'
        efficiency_limits:
          $ref: '#/components/schemas/EfficiencyLimits'
        estimate_days:
          default: 14
          description: The longest gap that totals fill with an estimate. With 0 they estimate nothing.
          le: 92
          minimum: 0
          type: number
        estimate_method:
          default: best
          description: '`best` tries the methods near each gap. Name one where a programme prescribes it.'
          enum:
          - best
          - line
          - like-days
          - curve
          type: string
        sources:
          additionalProperties:
            $ref: '#/components/schemas/Source'
          description: One entry for each kind of file.
          maxProperties: 200
          minProperties: 1
          type: object
        equipment:
          additionalProperties:
            $ref: '#/components/schemas/Unit'
          default: {}
          description: The plant's units, each with its own channels. The site's channel of the same name is their sum.
          maxProperties: 200
          type: object
        channels:
          additionalProperties:
            $ref: '#/components/schemas/Channel'
          default: {}
          description: What belongs to the whole site.
          maxProperties: 500
          type: object
        checks:
          default: []
          items:
            $ref: '#/components/schemas/Check'
          maxItems: 500
          type: array
        constants:
          additionalProperties:
            type: number
          default: {}
          description: Named numbers for formulas, such as a heat transfer fluid's density.
          maxProperties: 200
          type: object
        changes:
          default: []
          description: Settings that apply from a date.
          items:
            $ref: '#/components/schemas/Change'
          maxItems: 240
          type: array
        incentive:
          $ref: '#/components/schemas/Incentive'
        displaced:
          $ref: '#/components/schemas/Displaced'
        prices:
          $ref: '#/components/schemas/SitePrices'
        expected:
          anyOf:
          - $ref: '#/components/schemas/Expected'
          - type: 'null'
          default: null
        baseline:
          anyOf:
          - $ref: '#/components/schemas/Baseline'
          - type: 'null'
          default: null
        solar:
          $ref: '#/components/schemas/Solar'
        wind:
          $ref: '#/components/schemas/Wind'
        commissioning:
          $ref: '#/components/schemas/CommissioningSettings'
        alarms:
          $ref: '#/components/schemas/AlarmSettings'
        emissions_tests:
          default: []
          items:
            $ref: '#/components/schemas/EmissionsTest-Input'
          maxItems: 200
          type: array
        about:
          $ref: '#/components/schemas/About-Input'
        instruments:
          default: []
          items:
            $ref: '#/components/schemas/Instrument-Input'
          maxItems: 200
          type: array
        contacts:
          default: []
          items:
            $ref: '#/components/schemas/Contact-Input'
          maxItems: 50
          type: array
      required:
      - id
      - name
      - timezone
      - sources
      title: Site
      type: object
    SiteAccount:
      properties:
        periods:
          description: The closed periods that lie inside no other, oldest first.
          items:
            $ref: '#/components/schemas/AccountPeriod'
          type: array
        worth_usd:
          type: number
        paid_usd:
          description: The amounts due of all statements but those voided as unpaid, with any corrections of the balance.
          type: number
        outstanding_usd:
          description: The one less the other. The next closing carries it.
          type: number
        lines:
          description: They add up to `outstanding_usd`.
          items:
            $ref: '#/components/schemas/Line'
          type: array
        recalculating:
          type: boolean
      required:
      - periods
      - worth_usd
      - paid_usd
      - outstanding_usd
      - lines
      - recalculating
      title: SiteAccount
      type: object
    SiteDetail:
      properties:
        id:
          type: string
        name:
          type: string
        timezone:
          type: string
        stage:
          enum:
          - production
          - staging
          type: string
        private:
          type: boolean
        synthetic:
          description: The site's data is made up.
          type: boolean
        metering:
          enum:
          - net
          - gross
          type: string
        rated_kw:
          anyOf:
          - type: number
          - type: 'null'
        fuel:
          $ref: '#/components/schemas/Fuel-Output'
        about:
          $ref: '#/components/schemas/About-Output'
        units:
          additionalProperties:
            type: string
          default: {}
          description: Its hourly channels.
          type: object
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          description: When its hours were last calculated.
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            last_good_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            net_chp_efficiency_lhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            savings_12_months_usd: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
            dated_units: []
        unit_system:
          enum:
          - us
          - metric
          type: string
        currency:
          type: string
        measures:
          additionalProperties:
            $ref: '#/components/schemas/ShownUnit'
          description: By stored unit, what the site's people see instead. Empty unless the site is metric.
          type: object
        channels:
          additionalProperties:
            $ref: '#/components/schemas/ChannelInfo'
          type: object
        equipment:
          additionalProperties:
            $ref: '#/components/schemas/EquipmentInfo'
          description: Its units. Their channels are named as in engine_1.generator_kwh.
          type: object
        instruments:
          items:
            $ref: '#/components/schemas/Instrument-Output'
          type: array
        emissions_tests:
          items:
            $ref: '#/components/schemas/EmissionsTest-Output'
          type: array
        first_hour:
          anyOf:
          - type: string
          - type: 'null'
        last_hour:
          anyOf:
          - type: string
          - type: 'null'
        last_good_hour:
          anyOf:
          - type: string
          - type: 'null'
          description: The last in which the plant itself logged a level 3 value. This tells whether the site is current.
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        calculation_failure:
          anyOf:
          - $ref: '#/components/schemas/CalculationFailure'
          - type: 'null'
          default: null
          description: Set once the stack has given up calculating the site, until a later calculation succeeds.
        settings_version:
          type: integer
      required:
      - id
      - name
      - timezone
      - stage
      - private
      - synthetic
      - metering
      - rated_kw
      - fuel
      - about
      - units
      - updated_at
      - derived
      - unit_system
      - currency
      - measures
      - channels
      - equipment
      - instruments
      - emissions_tests
      - first_hour
      - last_hour
      - last_good_hour
      - recalculating
      - calculation_failure
      - settings_version
      title: SiteDetail
      type: object
    SiteDraft:
      properties:
        text:
          description: The site file, as YAML with a comment beside each guess.
          type: string
        guess_count:
          description: How many settings in `text` are marked GUESS.
          type: integer
        settings:
          additionalProperties:
            $ref: '#/components/schemas/JsonValue'
          description: The site file, as data.
          type: object
        questions:
          items:
            $ref: '#/components/schemas/DraftQuestion'
          type: array
        spare_columns:
          description: Those left out to keep the draft short, or because they measure `nothing`.
          items:
            $ref: '#/components/schemas/SpareColumn'
          type: array
        warnings:
          description: Files that could not be used, and what reading the others with this draft reported.
          items:
            type: string
          type: array
      required:
      - text
      - guess_count
      - settings
      - questions
      - spare_columns
      - warnings
      title: SiteDraft
      type: object
    SiteMap:
      properties:
        type:
          const: FeatureCollection
          default: FeatureCollection
          type: string
        features:
          items:
            $ref: '#/components/schemas/GeoFeature'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - type
      - features
      - next
      title: SiteMap
      type: object
    SiteMean:
      description: A mean over sites, in kW for each site.
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        low:
          anyOf:
          - type: number
          - type: 'null'
        high:
          anyOf:
          - type: number
          - type: 'null'
        sites:
          type: integer
        cv:
          anyOf:
          - type: number
          - type: 'null'
          description: The standard deviation between the sites, over their mean.
        sites_needed:
          anyOf:
          - type: integer
          - type: 'null'
          description: For the precision and confidence that were asked for.
      required:
      - value
      - low
      - high
      - sites
      - cv
      - sites_needed
      title: SiteMean
      type: object
    SitePage:
      properties:
        sites:
          items:
            $ref: '#/components/schemas/Listing'
          type: array
        total:
          type: integer
        facets:
          additionalProperties:
            additionalProperties:
              type: integer
            type: object
          description: For each filter, how many sites each of its commonest values would find, given the other filters.
          type: object
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - sites
      - total
      - facets
      - next
      title: SitePage
      type: object
    SitePrices:
      additionalProperties: false
      description: They stay private, and so do the savings, unless `publish_savings` says otherwise.
      properties:
        electricity:
          anyOf:
          - $ref: '#/components/schemas/PlainRates'
          - $ref: '#/components/schemas/UrdbRecord'
          - type: 'null'
          default: null
        exports:
          anyOf:
          - enum:
            - net-metering
            - net-billing
            - net-billing-hourly
            - buy-all-sell-all
            type: string
          - type: 'null'
          default: null
          description: By default the record's rule, or else net metering. With plain rates, net billing.
        export_per_kwh:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: What an exported kWh earns. Under net metering, one that is left over at the true-up.
        true_up_month:
          default: 12
          description: The last of the year for net metering and for a yearly minimum charge.
          le: 12
          minimum: 1
          type: integer
        fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: The plant's.
        liquid_fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: Where the plant burns a gas too.
        boiler_fuel:
          anyOf:
          - $ref: '#/components/schemas/FuelPrice'
          - type: 'null'
          default: null
          description: Of the boiler that would otherwise make the heat.
        holidays:
          default: []
          description: They are billed as Sundays.
          items:
            format: date
            type: string
          maxItems: 1000
          type: array
        publish_savings:
          default: false
          description: Puts the savings into the public report and the search.
          type: boolean
      title: SitePrices
      type: object
    SiteTotalRow:
      properties:
        period:
          type: string
        channel:
          type: string
        measured:
          description: In intervals at level 3.
          type: number
        entered:
          description: Set by a correction.
          type: number
        recovered:
          description: Proven by counters.
          type: number
        estimated:
          type: number
        total:
          description: The sum of the four.
          type: number
        low:
          type: number
        high:
          description: The 90 % bounds of `total`. They allow nothing for the missing hours.
          type: number
        hours_missing:
          description: Time that adds to no amount.
          type: number
        apportioned:
          description: The part of `recovered` that is this period's share of gaps across its edges. Only their sums are proven.
          type: number
        has_data:
          default: true
          description: False where no time stands behind the row, so that its zeros are no measurement.
          type: boolean
        site:
          type: string
      required:
      - period
      - channel
      - measured
      - entered
      - recovered
      - estimated
      - total
      - low
      - high
      - hours_missing
      - apportioned
      - has_data
      - site
      title: SiteTotalRow
      type: object
    SnoozeRequest:
      additionalProperties: false
      properties:
        reason:
          anyOf:
          - maxLength: 2000
            minLength: 1
            pattern: \S
            type: string
          - type: 'null'
          default: null
          description: For the audit trail.
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Your name, where a token is shared.
        until:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      required:
      - until
      title: SnoozeRequest
      type: object
    Solar:
      additionalProperties: false
      properties:
        array_kw_dc:
          anyOf:
          - exclusiveMinimum: 0
            ge: 0.001
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: The PV modules' rating at standard test conditions, all together.
        collector_area_m2:
          anyOf:
          - exclusiveMinimum: 0
            ge: 0.01
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of the thermal collectors, all together.
      title: Solar
      type: object
    SolarAnswer:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        pv:
          anyOf:
          - $ref: '#/components/schemas/Pv'
          - type: 'null'
          default: null
        collector:
          anyOf:
          - $ref: '#/components/schemas/Collector'
          - type: 'null'
          default: null
        solar_fraction:
          anyOf:
          - $ref: '#/components/schemas/Fraction'
          - type: 'null'
          default: null
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - pv
      - collector
      - solar_fraction
      title: SolarAnswer
      type: object
    Source:
      additionalProperties: false
      properties:
        interval_minutes:
          description: The time from one record to the next. With `period`, the time that its channels' ranges are for.
          enum:
          - 1
          - 2
          - 3
          - 4
          - 5
          - 6
          - 10
          - 12
          - 15
          - 20
          - 30
          - 60
          minimum: 1
          type: integer
        period:
          anyOf:
          - enum:
            - day
            - month
            type: string
          - type: 'null'
          default: null
          description: Each row holds the amounts of a whole day or calendar month. They serve totals, and give no hourly
            values.
        time:
          $ref: '#/components/schemas/Time'
        points:
          additionalProperties:
            $ref: '#/components/schemas/Point'
          minProperties: 1
          type: object
        missing:
          default: []
          description: Texts and numbers that mean "no value".
          items:
            anyOf:
            - type: string
            - type: number
          maxItems: 100
          type: array
        decimal:
          anyOf:
          - enum:
            - .
            - ','
            type: string
          - type: 'null'
          default: null
          description: The decimal mark, for files in which 1,234 could be read two ways.
        encoding:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Such as `shift_jis`, for text that is none of UTF-8, UTF-16 and Windows-1252.
        width:
          anyOf:
          - le: 4096
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: The number of fields in a row. A file of another width is rejected.
        day_rows:
          default: false
          description: Files have a row for each day, and the times across the header. The values' column is then called `value`.
          type: boolean
        long:
          anyOf:
          - $ref: '#/components/schemas/Long'
          - type: 'null'
          default: null
          description: For files with one row for each point and stamp.
        files:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: A glob for file names, to tell identical loggers apart.
        serial_number:
          anyOf:
          - type: string
          - type: number
          - items:
              anyOf:
              - type: string
              - type: number
            type: array
          default: []
          description: Of the AcquiSuite whose logs these are. After a replacement, list both.
        device:
          anyOf:
          - le: 255
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: The meter's Modbus address at that AcquiSuite. For the logs that it posts, this counts in place of
            `files`.
        airport:
          anyOf:
          - pattern: ^[A-Za-z0-9]{3,5}$
            type: string
          - type: 'null'
          default: null
          description: The weather station whose observations this source holds.
        hold_minutes:
          anyOf:
          - le: 44640
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: 'For loggers that write on change: how long a reading or a counter holds at most.'
      required:
      - interval_minutes
      - time
      - points
      title: Source
      type: object
    SpaceHeater:
      additionalProperties: false
      properties:
        kind:
          const: solar-space-heater
          type: string
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        channels:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: For a channel that the model reads, the input's channel that stands in for it.
          type: object
        load_scale:
          default: 1.0
          description: 'Multiplies the input''s loads: electricity, heat and hot water.'
          maximum: 1000000.0
          minimum: 0
          type: number
        load_shift_h:
          default: 0
          description: Moves the input's loads later.
          maximum: 12
          minimum: -12
          type: integer
        vary:
          additionalProperties:
            $ref: '#/components/schemas/Distribution'
          default: {}
          description: How parameters differ between the customers of a population.
          type: object
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          default: null
        area_m2:
          maximum: 10000000.0
          minimum: 0
          type: number
        intercept:
          default: 0.7
          description: 'Of the efficiency line: F_R times the transmittance-absorptance product.'
          maximum: 1
          minimum: 0.01
          type: number
        loss_w_m2_k:
          default: 4.0
          description: 'The line''s slope: F_R times U.'
          maximum: 50
          minimum: 0.1
          type: number
        incidence_b0:
          default: 0.1
          description: The cover passes 1 - b0 (1 / cos θ - 1) of what it does head-on. Not applied to measured irradiance_w_m2.
          maximum: 0.9
          minimum: 0
          type: number
        tilt_deg:
          default: 35.0
          maximum: 90
          minimum: 0
          type: number
        azimuth_deg:
          anyOf:
          - ge: 0
            le: 360
            type: number
          - type: 'null'
          default: null
          description: 180 faces south. By default, the equator.
        albedo:
          default: 0.2
          maximum: 1
          minimum: 0
          type: number
        latitude:
          anyOf:
          - ge: -90
            le: 90
            type: number
          - type: 'null'
          default: null
        longitude:
          anyOf:
          - ge: -180
            le: 180
            type: number
          - type: 'null'
          default: null
        sky:
          default: measured
          description: '`measured` takes irradiance_w_m2 where the input has it, and otherwise works it out from horizontal
            light.'
          enum:
          - measured
          - horizontal
          - clear
          type: string
        clearness:
          default: 1.0
          description: Multiplies the light of a clear sky.
          maximum: 1.2
          minimum: 0
          type: number
        pump_kw:
          default: 0.0
          maximum: 100000.0
          minimum: 0
          type: number
        storage_loss_w_k:
          default: 2.5
          maximum: 100000.0
          minimum: 0
          type: number
        storage_max_f:
          default: 190.0
          maximum: 400
          minimum: 80
          type: number
        room_f:
          default: 68.0
          description: Around the storage.
          maximum: 130
          minimum: -40
          type: number
        start_f:
          anyOf:
          - ge: 32
            le: 400
            type: number
          - type: 'null'
          default: null
          description: The storage's temperature at the start. By default the first three days are run ahead to find it.
        steps_per_hour:
          default: 1
          maximum: 60
          minimum: 1
          type: integer
        in_facility_load:
          default: false
          description: The input's facility_kwh holds the electric heating that the sun is to relieve. Otherwise that is added.
          type: boolean
        building_loss_w_k:
          default: 250.0
          maximum: 100000000.0
          minimum: 1
          type: number
        indoor_f:
          default: 68.0
          maximum: 100
          minimum: 40
          type: number
        gains_kw:
          default: 0.5
          description: From people, appliances and windows.
          maximum: 1000000.0
          minimum: 0
          type: number
        storage:
          default: water
          enum:
          - water
          - rock-bed
          - phase-change
          type: string
        storage_kg:
          anyOf:
          - ge: 1
            le: 10000000000.0
            type: number
          - type: 'null'
          default: null
          description: By default 75 kg of water, 400 of rock or 35 of phase-change material for each m² of collector.
        melting_f:
          default: 90.0
          maximum: 300
          minimum: 40
          type: number
        latent_kj_kg:
          default: 250.0
          maximum: 1000
          minimum: 0
          type: number
        delivery_w_k:
          anyOf:
          - ge: 1
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: Heat from the storage for each kelvin above indoors; for a rock bed, its air flow. By default twice
            the loss.
        backup_cop:
          default: 1.0
          description: 'Heat for each kWh: 1 for resistance.'
          maximum: 10
          minimum: 0.5
          type: number
      required:
      - kind
      - area_m2
      title: SpaceHeater
      type: object
    SpareColumn:
      properties:
        column:
          type: string
        key:
          description: An answer to this brings it into the draft.
          type: string
      required:
      - column
      - key
      title: SpareColumn
      type: object
    Stale:
      additionalProperties: false
      properties:
        first:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
        last:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
        share:
          description: The check fires when more than this share of the columns repeat the interval before.
          exclusiveMaximum: 1
          minimum: 0
          type: number
      required:
      - first
      - last
      - share
      title: Stale
      type: object
    Standing:
      properties:
        value:
          anyOf:
          - type: number
          - type: 'null'
        coverage:
          type: number
        percentile:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: The share of the peers with a lower value, from 0 to 100. An equal one counts half.
        median:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        sites:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: How many peers have the figure. A public site is one of its own peers.
      required:
      - value
      - coverage
      - percentile
      - median
      - sites
      title: Standing
      type: object
    StatedCorrection:
      properties:
        correction_id:
          type: string
        action:
          enum:
          - change
          - delete
          - accept
          - reject
          - recalibrate
          type: string
        channel:
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        scale:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        offset:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        reason:
          anyOf:
          - type: string
          - type: 'null'
        author:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        by:
          type: string
        at:
          type: string
      required:
      - correction_id
      - action
      - channel
      - start
      - end
      - value
      - scale
      - offset
      - reason
      - author
      - by
      - at
      title: StatedCorrection
      type: object
    StatedLogEntry:
      properties:
        entry_id:
          type: string
        kind:
          enum:
          - forced-outage
          - scheduled-outage
          - scheduled-off
          - unloaded
          - start
          - failed-start
          - maintenance
          - note
          type: string
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
        hours:
          anyOf:
          - type: number
          - type: 'null'
        cost_usd:
          anyOf:
          - type: number
          - type: 'null'
        note:
          anyOf:
          - type: string
          - type: 'null'
        equipment:
          anyOf:
          - type: string
          - type: 'null'
          default: null
      required:
      - entry_id
      - kind
      - start
      - end
      - hours
      - cost_usd
      - note
      - equipment
      title: StatedLogEntry
      type: object
    StatedUpload:
      properties:
        upload_id:
          pattern: ^[0-9a-f-]+$
          type: string
        filename:
          type: string
        sha256:
          type: string
        size_bytes:
          type: integer
        received_at:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        sent_by:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - upload_id
      - filename
      - sha256
      - size_bytes
      - received_at
      - sent_by
      title: StatedUpload
      type: object
    StatementInfo:
      properties:
        statement_id:
          type: string
        status:
          description: A closing that is bound to its preview, or a true-up, can be refused after it was pending.
          enum:
          - pending
          - closed
          - refused
          type: string
        start:
          type: string
        end:
          type: string
        reason:
          type: string
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        run:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        closed_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        statement_sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of the JSON document. The PDF and the audit trail have it too.
        standing:
          anyOf:
          - enum:
            - account
            - inside
            - information
            - trial
            type: string
          - type: 'null'
          default: null
        due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What to pay. In a list it is zero for a statement that was voided as unpaid, so that the amounts add
            up.
        payments_usd:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          default: {}
          type: object
        total_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What the period itself is worth.
        supersedes:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        superseded_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        absorbed_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The statement of a longer period, which pays for this one.
        voided:
          anyOf:
          - $ref: '#/components/schemas/Void'
          - type: 'null'
          default: null
        refusal:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        adjusted:
          default: false
          description: The period's figures have moved since it was closed.
          type: boolean
      required:
      - statement_id
      - status
      - start
      - end
      - reason
      - by
      - author
      - run
      - closed_at
      - statement_sha256
      - standing
      - due_usd
      - payments_usd
      - total_usd
      - supersedes
      - superseded_by
      - absorbed_by
      - voided
      - refusal
      - adjusted
      title: StatementInfo
      type: object
    StatementPage:
      properties:
        statements:
          description: Newest first.
          items:
            $ref: '#/components/schemas/StatementInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - statements
      - next
      title: StatementPage
      type: object
    StatementPreview:
      properties:
        site:
          type: string
        site_name:
          type: string
        timezone:
          type: string
        synthetic:
          type: boolean
        staging:
          description: The site had not been promoted.
          type: boolean
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: It is exclusive.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        payments_usd:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          type: object
        total_usd:
          anyOf:
          - type: number
          - type: 'null'
          description: Null where a payment is, or the site has none.
        payments:
          additionalProperties:
            $ref: '#/components/schemas/Payment'
          description: With the inputs of each, and the hours behind them.
          type: object
        counts:
          description: The origins that are paid for.
          items:
            enum:
            - measured
            - entered
            - recovered
            - estimated
            type: string
          type: array
        windows:
          additionalProperties:
            $ref: '#/components/schemas/PaymentInput'
          type: object
        totals:
          items:
            $ref: '#/components/schemas/TotalRow'
          type: array
        months:
          description: Of `generator_kwh`.
          items:
            $ref: '#/components/schemas/TotalRow'
          type: array
        units:
          additionalProperties:
            type: string
          type: object
        readings:
          items:
            $ref: '#/components/schemas/ReadingsRow'
          type: array
        gaps:
          items:
            $ref: '#/components/schemas/GapRow'
          type: array
        missing:
          items:
            $ref: '#/components/schemas/MissingRow'
          type: array
        not_listed:
          type: integer
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Figure'
          description: The protocol's, from the hours at level 3.
          type: object
        standing:
          anyOf:
          - enum:
            - account
            - inside
            - information
            - trial
            type: string
          - type: 'null'
          default: null
          description: Null only in the record of a statement from before there were accounts.
        due_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What to pay on this statement. It can be negative.
        currency:
          default: USD
          description: Of every amount whose name ends in `_usd`.
          type: string
        why_no_due:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        lines:
          default: []
          description: They add up to `due_usd`.
          items:
            $ref: '#/components/schemas/Line'
          type: array
        paid_before_usd:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: All that was due on the site's earlier statements.
        warnings:
          default: []
          description: What a payer should know before money moves.
          items:
            type: string
          type: array
        supersedes:
          anyOf:
          - type: string
          - type: 'null'
          description: The last earlier statement of the same period.
        differences:
          description: From that statement to this one.
          items:
            $ref: '#/components/schemas/Adjustment'
          type: array
        overlaps:
          default: []
          description: The standing statements of other periods that share time with this one.
          items:
            $ref: '#/components/schemas/Overlap'
          type: array
        closed_already:
          anyOf:
          - $ref: '#/components/schemas/StatementInfo'
          - type: 'null'
          description: 'The statement that the period would keep, if it were closed with `again: false`.'
      required:
      - site
      - site_name
      - timezone
      - synthetic
      - staging
      - start
      - end
      - payments_usd
      - total_usd
      - payments
      - counts
      - windows
      - totals
      - months
      - units
      - readings
      - gaps
      - missing
      - not_listed
      - figures
      - standing
      - due_usd
      - currency
      - why_no_due
      - lines
      - paid_before_usd
      - warnings
      - supersedes
      - differences
      - overlaps
      - closed_already
      title: StatementPreview
      type: object
    StatementRequest:
      additionalProperties: false
      properties:
        start:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        end:
          description: 'It is exclusive: the year 2025 ends at 2026-01-01.'
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        true_up:
          default: false
          description: Lets a period that holds closed ones, as a year does its months, take their place and pay the rest.
          type: boolean
        reason:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Your name, where a token is shared.
        again:
          default: true
          description: With false, a period that has a statement keeps it, and the answer is that one.
          type: boolean
        expected_due_usd:
          anyOf:
          - gt: -10000000000000.0
            lt: 10000000000000.0
            type: number
          - type: 'null'
          default: null
          description: That of the preview, or 0 where it had none. The closing is refused if the amount has moved.
        run:
          anyOf:
          - pattern: ^[A-Za-z0-9_-]{1,64}$
            type: string
          - type: 'null'
          default: null
          description: Names a payment run. A run closes a site's period once, however often it asks.
      required:
      - start
      - end
      - reason
      title: StatementRequest
      type: object
    Stretch:
      properties:
        start:
          type: string
        end:
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          description: The worst value in it, where there is one.
        suspect:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Where channels disagree, the one that is likeliest to be at fault in it. Otherwise it is the check's
            first.
      required:
      - start
      - end
      - value
      - suspect
      title: Stretch
      type: object
    Suggestion:
      properties:
        kind:
          enum:
          - forced-outage
          - scheduled-outage
          - scheduled-off
          - unloaded
          - start
          - failed-start
          - maintenance
          - note
          type: string
        start:
          type: string
        end:
          type: string
        note:
          type: string
        equipment:
          anyOf:
          - type: string
          - type: 'null'
          description: The unit that stopped, where each has a meter of its own.
      required:
      - kind
      - start
      - end
      - note
      - equipment
      title: Suggestion
      type: object
    SuggestionPage:
      properties:
        suggestions:
          items:
            $ref: '#/components/schemas/Suggestion'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - suggestions
      - next
      title: SuggestionPage
      type: object
    SummaryPage:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        units:
          additionalProperties:
            type: string
          type: object
        rows:
          description: '`period`, then NAME and NAME_coverage for each channel. A figure is null where no hour counts.'
          items:
            additionalProperties:
              anyOf:
              - type: string
              - type: number
              - type: 'null'
            type: object
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - units
      - rows
      - next
      title: SummaryPage
      type: object
    SystemPeak:
      properties:
        given_hours:
          type: integer
        hours:
          description: Those in which every site counts.
          type: integer
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        per_site_kw:
          $ref: '#/components/schemas/SiteMean'
          description: From each site that reports in any of the given hours.
        generation:
          anyOf:
          - $ref: '#/components/schemas/Firm'
          - type: 'null'
      required:
      - given_hours
      - hours
      - mean_kw
      - per_site_kw
      - generation
      title: SystemPeak
      type: object
    Time:
      additionalProperties: false
      properties:
        column:
          anyOf:
          - minLength: 1
            type: string
          - minimum: 1
            type: integer
          - items:
              anyOf:
              - minLength: 1
                type: string
              - minimum: 1
                type: integer
            minItems: 1
            type: array
          description: 'The stamp''s header or column number, or a list of them: date, then time.'
        clock:
          anyOf:
          - type: string
          - type: number
          description: '`local` (follows daylight saving), `standard`, `utc`, or an offset such as "-04:00".'
        marks:
          description: Which end of its interval a stamp names. A counter that is read at the moment of its stamp needs `end`.
          enum:
          - start
          - end
          type: string
        day_first:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: Whether 03/04/2016 is the 3rd of April.
        format:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: A strftime pattern, for stamps that cannot be recognised.
        earliest:
          default: '1990-01-01'
          description: Earlier stamps are taken for a clock that was reset, and set aside.
          format: date
          ge: '1971-01-01'
          le: '2200-01-01'
          type: string
        read_at:
          default: 00:00
          description: 'For a source of counters whose stamps are dates alone: the time of day at which they are read.'
          pattern: ^(([01]\d|2[0-3]):[0-5]\d|24:00)$
          type: string
      required:
      - column
      - clock
      - marks
      title: Time
      type: object
    TokenInfo:
      properties:
        role:
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        sites:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        programme:
          anyOf:
          - type: string
          - type: 'null'
          description: With neither, it holds at every site.
        expires:
          anyOf:
          - type: string
          - type: 'null'
        label:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
        created_by:
          type: string
        expired:
          type: boolean
        last_used_at:
          anyOf:
          - type: string
          - type: 'null'
          description: To within ten minutes. A person's is that of any of their grants.
        revoked:
          anyOf:
          - $ref: '#/components/schemas/Revocation'
          - type: 'null'
        token_id:
          type: string
      required:
      - role
      - sites
      - programme
      - expires
      - label
      - created_at
      - created_by
      - expired
      - last_used_at
      - revoked
      - token_id
      title: TokenInfo
      type: object
    TokenList:
      properties:
        tokens:
          items:
            $ref: '#/components/schemas/TokenInfo'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - tokens
      - next
      title: TokenList
      type: object
    TokenRequest:
      additionalProperties: false
      properties:
        role:
          description: '`read` sees all that `edit` does, and changes nothing. `manager` can also register, promote, grant
            and close.'
          enum:
          - upload
          - read
          - edit
          - manager
          type: string
        label:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who or what will hold it. The audit trail shows a token's.
        expires:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: When it stops working, in UTC unless it has an offset. By default, never.
      required:
      - role
      title: TokenRequest
      type: object
    TotalRow:
      properties:
        period:
          type: string
        channel:
          type: string
        measured:
          description: In intervals at level 3.
          type: number
        entered:
          description: Set by a correction.
          type: number
        recovered:
          description: Proven by counters.
          type: number
        estimated:
          type: number
        total:
          description: The sum of the four.
          type: number
        low:
          type: number
        high:
          description: The 90 % bounds of `total`. They allow nothing for the missing hours.
          type: number
        hours_missing:
          description: Time that adds to no amount.
          type: number
        apportioned:
          description: The part of `recovered` that is this period's share of gaps across its edges. Only their sums are proven.
          type: number
        has_data:
          default: true
          description: False where no time stands behind the row, so that its zeros are no measurement.
          type: boolean
      required:
      - period
      - channel
      - measured
      - entered
      - recovered
      - estimated
      - total
      - low
      - high
      - hours_missing
      - apportioned
      - has_data
      title: TotalRow
      type: object
    TotalsPage:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        units:
          additionalProperties:
            type: string
          type: object
        rows:
          items:
            $ref: '#/components/schemas/TotalRow'
          type: array
        readings:
          items:
            $ref: '#/components/schemas/ReadingsRow'
          type: array
        gaps:
          items:
            $ref: '#/components/schemas/GapRow'
          type: array
        missing:
          items:
            $ref: '#/components/schemas/MissingRow'
          type: array
        not_listed:
          description: How many of the shortest gaps and missing stretches are left off their lists. The rows count them all.
          type: integer
        warnings:
          description: The channels that have no data at all, and the logged outages that measured output contradicts.
          items:
            type: string
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - units
      - rows
      - readings
      - gaps
      - missing
      - not_listed
      - warnings
      - next
      title: TotalsPage
      type: object
    Trace:
      properties:
        synthetic:
          description: The site's data is made up.
          type: boolean
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        hour:
          type: string
        channel:
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
        level:
          type: integer
        records:
          description: By time. A counter's include the readings on both sides of the hour, or of the gap that it lies in.
          items:
            $ref: '#/components/schemas/TracedRecord'
          type: array
        sha256:
          additionalProperties:
            anyOf:
            - type: string
            - type: 'null'
          description: Of each upload in `records`.
          type: object
        points:
          items:
            $ref: '#/components/schemas/PointStep'
          type: array
        corrections:
          description: Those in force in the hour, oldest first.
          items:
            $ref: '#/components/schemas/CorrectionInfo'
          type: array
        channels:
          description: In the order in which they are calculated. The last is the one asked for.
          items:
            $ref: '#/components/schemas/ChannelStep'
          type: array
        total:
          anyOf:
          - $ref: '#/components/schemas/TotalRow'
          - type: 'null'
          description: What the hour adds to a total. Null for a channel that is no sum.
        gaps:
          description: Those of the total that the hour lies in.
          items:
            $ref: '#/components/schemas/GapRow'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - synthetic
      - recalculating
      - hour
      - channel
      - value
      - level
      - records
      - sha256
      - points
      - corrections
      - channels
      - total
      - gaps
      - next
      title: Trace
      type: object
    TracedRecord:
      properties:
        upload_id:
          type: string
        filename:
          type: string
        member:
          anyOf:
          - type: string
          - type: 'null'
          description: The file inside an archive, or the sheet of a workbook.
        line:
          type: integer
        stamp:
          type: string
        point:
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          description: As read, before the point's `scale`.
        replaced:
          description: A later record gives a value for the same time, and counts instead.
          type: boolean
      required:
      - upload_id
      - filename
      - member
      - line
      - stamp
      - point
      - value
      - replaced
      title: TracedRecord
      type: object
    Understanding:
      description: How one table was read.
      properties:
        file:
          type: string
        source:
          type: string
        encoding:
          type: string
        separator:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        decimal:
          default: .
          type: string
        header_line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
        first_data_line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
        stamps:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        clock:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        newest_first:
          default: false
          type: boolean
        rows_read:
          default: 0
          type: integer
        rows_set_aside:
          default: 0
          type: integer
        units:
          additionalProperties:
            type: string
          default: {}
          description: Those that the table states for points that have no `unit`, whose numbers are taken as they stand.
          type: object
        unread_columns:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          default: null
          description: The headers that the site file does not name. Null for a long file, or with no header or too many of
            them.
      required:
      - file
      - source
      - encoding
      - separator
      - decimal
      - header_line
      - first_data_line
      - stamps
      - clock
      - newest_first
      - rows_read
      - rows_set_aside
      - units
      - unread_columns
      title: Understanding
      type: object
    Unit:
      additionalProperties: false
      description: An engine, an array, a turbine or a battery.
      properties:
        technology:
          enum:
          - internal-combustion-engine
          - microturbine
          - gas-turbine
          - solar-pv
          - wind
          - fuel-cell
          - steam-turbine
          - battery
          - other
          type: string
        manufacturer:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        model:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        generator:
          anyOf:
          - enum:
            - inverter
            - synchronous
            - induction
            type: string
          - type: 'null'
          default: null
        rated_kw:
          anyOf:
          - exclusiveMinimum: 0
            le: 10000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one unit.
        count:
          default: 1
          le: 1000000
          minimum: 1
          type: integer
        since:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: When it went into service. In standard time, unless it has an offset.
        until:
          anyOf:
          - examples:
            - '2024-07-01'
            pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
            type: string
          - type: 'null'
          default: null
          description: When it was retired. This time itself is out of service.
        capacity_kwh:
          anyOf:
          - exclusiveMinimum: 0
            le: 100000000.0
            type: number
          - type: 'null'
          default: null
          description: What one battery can give from full.
        metering:
          anyOf:
          - enum:
            - net
            - gross
            type: string
          - type: 'null'
          default: null
          description: By default the site's.
        parasitic_kw:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Its own consumption while it runs. Its parasitic_kwh channel goes before this.
        channels:
          additionalProperties:
            $ref: '#/components/schemas/Channel'
          default: {}
          description: Elsewhere they are named as in engine_1.generator_kwh.
          maxProperties: 500
          type: object
        expected:
          anyOf:
          - $ref: '#/components/schemas/Expected'
          - type: 'null'
          default: null
      required:
      - technology
      title: Unit
      type: object
    UnitRow:
      properties:
        equipment:
          type: string
        label:
          type: string
        kind:
          description: Its technology and its rating.
          type: string
        output_kwh:
          description: Its whole total. A battery's is what it discharged.
          type: string
        remark:
          description: What stands out about that total.
          type: string
        capacity_factor:
          type: string
        efficiency:
          type: string
        efficiency_basis:
          type: string
        run_hours:
          type: string
        availability:
          type: string
      required:
      - equipment
      - label
      - kind
      - output_kwh
      - remark
      - capacity_factor
      - efficiency
      - efficiency_basis
      - run_hours
      - availability
      title: UnitRow
      type: object
    UploadForm:
      properties:
        upload_id:
          type: string
        url:
          type: string
        fields:
          additionalProperties:
            type: string
          description: POST these to `url` as multipart/form-data, with the file last, in a field named `file`.
          type: object
        expires_at:
          type: string
      required:
      - upload_id
      - url
      - fields
      - expires_at
      title: UploadForm
      type: object
    UploadPage:
      properties:
        uploads:
          description: Newest first. One that is on its way in is not yet listed.
          items:
            $ref: '#/components/schemas/UploadReceipt'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - uploads
      - next
      title: UploadPage
      type: object
    UploadReceipt:
      properties:
        filename:
          type: string
        status:
          enum:
          - pending
          - processed
          - empty
          - rejected
          - withdrawn
          type: string
        upload_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        received_at:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        size_bytes:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
        sha256:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Of the bytes as a stack received them.
        sent_by:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The token, as the audit trail names it. For a file put straight into the bucket, the AWS principal.
        first_record:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        last_record:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        rows_read:
          default: 0
          type: integer
        rows_set_aside:
          default: 0
          type: integer
        understood:
          default: []
          description: One entry for each table in the file, up to a hundred.
          items:
            $ref: '#/components/schemas/Understanding'
          type: array
        problems:
          default: []
          items:
            $ref: '#/components/schemas/Problem'
          type: array
        hours_by_level:
          additionalProperties:
            additionalProperties:
              type: integer
            type: object
          default: {}
          description: For each channel, how many of the hours that the file spans are at each level.
          type: object
        withdrawal_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: What keeps the file out of the results.
        discarded:
          default: false
          description: That withdrawal is of all the site's staging data.
          type: boolean
        copy_of:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: An earlier upload with the same bytes.
      required:
      - filename
      - status
      - upload_id
      - received_at
      - size_bytes
      - sha256
      - sent_by
      - first_record
      - last_record
      - rows_read
      - rows_set_aside
      - understood
      - problems
      - hours_by_level
      - withdrawal_id
      - discarded
      - copy_of
      title: UploadReceipt
      type: object
    UploadRequest:
      additionalProperties: false
      properties:
        filename:
          maxLength: 255
          minLength: 1
          type: string
      required:
      - filename
      title: UploadRequest
      type: object
    UrdbRecord:
      additionalProperties: true
      description: A record of the US Utility Rate Database, as it is downloaded.
      properties:
        startdate:
          anyOf:
          - maximum: 7000000000.0
            minimum: -2000000000.0
            type: number
          - type: 'null'
          default: null
        enddate:
          anyOf:
          - maximum: 7000000000.0
            minimum: -2000000000.0
            type: number
          - type: 'null'
          default: null
        energyratestructure:
          default: []
          items:
            items:
              $ref: '#/components/schemas/EnergyTier'
            maxItems: 50
            minItems: 1
            type: array
          maxItems: 100
          type: array
        energyweekdayschedule:
          anyOf:
          - items:
              items:
                minimum: 0
                type: integer
              maxItems: 24
              minItems: 24
              type: array
            maxItems: 12
            minItems: 12
            type: array
          - type: 'null'
          default: null
        energyweekendschedule:
          anyOf:
          - items:
              items:
                minimum: 0
                type: integer
              maxItems: 24
              minItems: 24
              type: array
            maxItems: 12
            minItems: 12
            type: array
          - type: 'null'
          default: null
        fueladjustmentsmonthly:
          default:
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          items:
            ge: -1000000000.0
            le: 1000000000.0
            type: number
          maxItems: 12
          minItems: 12
          type: array
        demandratestructure:
          default: []
          items:
            items:
              $ref: '#/components/schemas/DemandTier'
            maxItems: 50
            minItems: 1
            type: array
          maxItems: 100
          type: array
        demandweekdayschedule:
          anyOf:
          - items:
              items:
                minimum: 0
                type: integer
              maxItems: 24
              minItems: 24
              type: array
            maxItems: 12
            minItems: 12
            type: array
          - type: 'null'
          default: null
        demandweekendschedule:
          anyOf:
          - items:
              items:
                minimum: 0
                type: integer
              maxItems: 24
              minItems: 24
              type: array
            maxItems: 12
            minItems: 12
            type: array
          - type: 'null'
          default: null
        demandrateunit:
          default: kW
          enum:
          - kW
          - kVA
          - hp
          - kW daily
          - kVA daily
          - hp daily
          type: string
        flatdemandstructure:
          default: []
          items:
            items:
              $ref: '#/components/schemas/DemandTier'
            maxItems: 50
            minItems: 1
            type: array
          maxItems: 100
          type: array
        flatdemandmonths:
          anyOf:
          - items:
              minimum: 0
              type: integer
            maxItems: 12
            minItems: 12
            type: array
          - type: 'null'
          default: null
        flatdemandunit:
          default: kW
          enum:
          - kW
          - kVA
          - hp
          - kW daily
          - kVA daily
          - hp daily
          type: string
        demandwindow:
          default: 0
          minimum: 0
          type: number
        lookbackpercent:
          default: 0
          maximum: 1
          minimum: 0
          type: number
        lookbackrange:
          default: 0
          maximum: 60
          minimum: 0
          type: integer
        lookbackmonths:
          default:
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          - false
          items:
            type: boolean
          maxItems: 12
          minItems: 12
          type: array
        demandratchetpercentage:
          default:
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          - 0.0
          items:
            maximum: 1
            minimum: 0
            type: number
          maxItems: 12
          minItems: 12
          type: array
        fixedchargefirstmeter:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
        fixedchargeunits:
          default: $/month
          enum:
          - $/day
          - $/month
          - $/year
          type: string
        fixedmonthlycharge:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
        mincharge:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
        minchargeunits:
          default: $/month
          enum:
          - $/day
          - $/month
          - $/year
          type: string
        minmonthlycharge:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
        annualmincharge:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
        dgrules:
          anyOf:
          - enum:
            - Net Metering
            - Net Billing Instantaneous
            - Net Billing Hourly
            - Buy All Sell All
            type: string
          - type: 'null'
          default: null
        usenetmetering:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
      title: UrdbRecord
      type: object
    Validation:
      properties:
        status:
          description: '`changed` where parameters differ from those that were tested.'
          enum:
          - validated
          - failed
          - changed
          - not validated
          type: string
        scores:
          default: []
          items:
            $ref: '#/components/schemas/Score-Output'
          type: array
        hours_outside:
          additionalProperties:
            type: integer
          default: {}
          description: For each input, the hours in which it lies outside the range that the model was fitted on.
          type: object
      required:
      - status
      - scores
      - hours_outside
      title: Validation
      type: object
    Verdict:
      properties:
        check:
          enum:
          - limits
          - same-quantity
          - correlation
          - site-check
          - efficiency
          - holes
          - spikes
          - flat-line
          - identical-units
          - drift
          - output
          - clock
          type: string
        subject:
          description: A channel, or the name of a comparison.
          type: string
        channels:
          items:
            type: string
          type: array
        status:
          enum:
          - passed
          - failed
          - not-applicable
          type: string
        unjudged:
          default: false
          description: It applies to the site, but the data cannot settle it. Its status is then `not-applicable`.
          type: boolean
        reason:
          type: string
        numbers:
          additionalProperties:
            type: number
          default: {}
          type: object
        worst:
          default: []
          description: Where to look, worst first. Only a failed check has any.
          items:
            $ref: '#/components/schemas/Stretch'
          type: array
      required:
      - check
      - subject
      - channels
      - status
      - unjudged
      - reason
      - numbers
      - worst
      title: Verdict
      type: object
    Versions:
      properties:
        dgmon:
          type: string
        reader:
          type: integer
        method:
          type: integer
      required:
      - dgmon
      - reader
      - method
      title: Versions
      type: object
    Void:
      properties:
        paid:
          description: If so, the next closing takes the money back.
          type: boolean
        reason:
          anyOf:
          - type: string
          - type: 'null'
        by:
          type: string
        author:
          anyOf:
          - type: string
          - type: 'null'
        at:
          type: string
      required:
      - paid
      - reason
      - by
      - author
      - at
      title: Void
      type: object
    VoidRequest:
      additionalProperties: false
      properties:
        reason:
          maxLength: 2000
          minLength: 1
          pattern: \S
          type: string
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Your name, where a token is shared.
        paid:
          description: Whether its amount due was paid. If so, the next closing takes it back. If not, it leaves the account's
            sum.
          type: boolean
      required:
      - reason
      - paid
      title: VoidRequest
      type: object
    WaterHeater:
      additionalProperties: false
      properties:
        kind:
          const: solar-water-heater
          type: string
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        channels:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: For a channel that the model reads, the input's channel that stands in for it.
          type: object
        load_scale:
          default: 1.0
          description: 'Multiplies the input''s loads: electricity, heat and hot water.'
          maximum: 1000000.0
          minimum: 0
          type: number
        load_shift_h:
          default: 0
          description: Moves the input's loads later.
          maximum: 12
          minimum: -12
          type: integer
        vary:
          additionalProperties:
            $ref: '#/components/schemas/Distribution'
          default: {}
          description: How parameters differ between the customers of a population.
          type: object
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          default: null
        area_m2:
          maximum: 10000000.0
          minimum: 0
          type: number
        intercept:
          default: 0.7
          description: 'Of the efficiency line: F_R times the transmittance-absorptance product.'
          maximum: 1
          minimum: 0.01
          type: number
        loss_w_m2_k:
          default: 4.0
          description: 'The line''s slope: F_R times U.'
          maximum: 50
          minimum: 0.1
          type: number
        incidence_b0:
          default: 0.1
          description: The cover passes 1 - b0 (1 / cos θ - 1) of what it does head-on. Not applied to measured irradiance_w_m2.
          maximum: 0.9
          minimum: 0
          type: number
        tilt_deg:
          default: 35.0
          maximum: 90
          minimum: 0
          type: number
        azimuth_deg:
          anyOf:
          - ge: 0
            le: 360
            type: number
          - type: 'null'
          default: null
          description: 180 faces south. By default, the equator.
        albedo:
          default: 0.2
          maximum: 1
          minimum: 0
          type: number
        latitude:
          anyOf:
          - ge: -90
            le: 90
            type: number
          - type: 'null'
          default: null
        longitude:
          anyOf:
          - ge: -180
            le: 180
            type: number
          - type: 'null'
          default: null
        sky:
          default: measured
          description: '`measured` takes irradiance_w_m2 where the input has it, and otherwise works it out from horizontal
            light.'
          enum:
          - measured
          - horizontal
          - clear
          type: string
        clearness:
          default: 1.0
          description: Multiplies the light of a clear sky.
          maximum: 1.2
          minimum: 0
          type: number
        pump_kw:
          default: 0.0
          maximum: 100000.0
          minimum: 0
          type: number
        storage_loss_w_k:
          default: 2.5
          maximum: 100000.0
          minimum: 0
          type: number
        storage_max_f:
          default: 190.0
          maximum: 400
          minimum: 80
          type: number
        room_f:
          default: 68.0
          description: Around the storage.
          maximum: 130
          minimum: -40
          type: number
        start_f:
          anyOf:
          - ge: 32
            le: 400
            type: number
          - type: 'null'
          default: null
          description: The storage's temperature at the start. By default the first three days are run ahead to find it.
        steps_per_hour:
          default: 1
          maximum: 60
          minimum: 1
          type: integer
        in_facility_load:
          default: false
          description: The input's facility_kwh holds the electric heating that the sun is to relieve. Otherwise that is added.
          type: boolean
        tank_gal:
          default: 80.0
          description: The solar tank, which preheats the back-up's water.
          maximum: 10000000.0
          minimum: 1
          type: number
        setpoint_f:
          default: 125.0
          maximum: 200
          minimum: 80
          type: number
        mains_f:
          default: 55.0
          maximum: 100
          minimum: 32
          type: number
        mains_swing_f:
          default: 0.0
          description: How much warmer the mains are in late summer, and colder in late winter.
          maximum: 30
          minimum: 0
          type: number
        draw_gal_day:
          default: 55.0
          maximum: 10000000.0
          minimum: 0
          type: number
        draws_per_day:
          default: 8.0
          description: The hours of a day in which water is drawn. Many draws make a smooth load.
          maximum: 10000.0
          minimum: 1
          type: number
        draw_profile:
          default:
          - 1
          - 0.5
          - 0.3
          - 0.3
          - 0.6
          - 2
          - 6
          - 9
          - 8
          - 6.5
          - 5.5
          - 4.5
          - 4
          - 3.5
          - 3.3
          - 3.5
          - 4
          - 5.5
          - 7
          - 7
          - 6.5
          - 5.5
          - 4
          - 2
          description: A weight for each hour of the day, from midnight.
          items:
            le: 1000000000.0
            minimum: 0
            type: number
          maxItems: 24
          minItems: 24
          type: array
        backup_kw:
          default: 4.5
          maximum: 1000000.0
          minimum: 0
          type: number
        backup_gal:
          default: 50.0
          maximum: 10000000.0
          minimum: 0
          type: number
        backup_loss_w_k:
          default: 1.5
          maximum: 100000.0
          minimum: 0
          type: number
      required:
      - kind
      - area_m2
      title: WaterHeater
      type: object
    Weather:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        channel:
          type: string
        hours:
          type: integer
        lag_hours:
          $ref: '#/components/schemas/Estimate'
          description: The lag with the highest R². Its interval comes from resampling whole blocks.
        base_kw:
          $ref: '#/components/schemas/Estimate'
        heating_kw_per_f:
          anyOf:
          - $ref: '#/components/schemas/Estimate'
          - type: 'null'
        cooling_kw_per_f:
          anyOf:
          - $ref: '#/components/schemas/Estimate'
          - type: 'null'
        heating_base_f:
          type: number
        cooling_base_f:
          type: number
        heating_degree_hours:
          anyOf:
          - type: number
          - type: 'null'
        cooling_degree_hours:
          anyOf:
          - type: number
          - type: 'null'
        r_squared:
          anyOf:
          - type: number
          - type: 'null'
          description: With `schedule`, of what the time of day leaves unexplained.
        rmse_kw:
          anyOf:
          - type: number
          - type: 'null'
        confidence:
          type: number
        block:
          description: What the intervals take to be independent.
          enum:
          - week
          - day
          - hour
          type: string
        lags:
          items:
            $ref: '#/components/schemas/Lag'
          type: array
        scatter:
          $ref: '#/components/schemas/Scatter'
          description: kW against the lagged °F. With `schedule`, the time of day's part is taken out.
        line:
          $ref: '#/components/schemas/Scatter'
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - channel
      - hours
      - lag_hours
      - base_kw
      - heating_kw_per_f
      - cooling_kw_per_f
      - heating_base_f
      - cooling_base_f
      - heating_degree_hours
      - cooling_degree_hours
      - r_squared
      - rmse_kw
      - confidence
      - block
      - lags
      - scatter
      - line
      title: Weather
      type: object
    Weibull:
      description: Fitted by maximum likelihood to the hours that are not calm.
      properties:
        shape:
          anyOf:
          - type: number
          - type: 'null'
        scale_m_s:
          anyOf:
          - type: number
          - type: 'null'
        hours:
          type: integer
      required:
      - shape
      - scale_m_s
      - hours
      title: Weibull
      type: object
    When:
      additionalProperties: false
      properties:
        time:
          description: An offset, if it has one, goes before the clock's.
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        clock:
          description: With `logger`, the time is the stamp of the first row that shows the change, just as the file has it.
          enum:
          - local
          - standard
          - logger
          type: string
      required:
      - time
      - clock
      title: When
      type: object
    WholeRow:
      properties:
        label:
          type: string
        unit:
          type: string
        origins:
          description: Measured, entered, recovered and estimated.
          items:
            type: string
          type: array
        total:
          type: string
        hours_missing:
          type: string
        year_to_date:
          type: string
        year_has_missing_hours:
          default: false
          description: '`year_to_date` then ends in an asterisk.'
          type: boolean
      required:
      - label
      - unit
      - origins
      - total
      - hours_missing
      - year_to_date
      - year_has_missing_hours
      title: WholeRow
      type: object
    Why:
      additionalProperties: false
      properties:
        reason:
          anyOf:
          - maxLength: 2000
            minLength: 1
            pattern: \S
            type: string
          - type: 'null'
          default: null
          description: For the audit trail.
        author:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Your name, where a token is shared.
      title: Why
      type: object
    Wind:
      additionalProperties: false
      properties:
        hub_height_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
        anemometer_height_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
          description: Where wind_speed_m_s is measured, if not at the hub.
        upper_anemometer_height_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
          description: Where wind_speed_upper_m_s is measured. Two heights give the shear.
        shear_exponent:
          anyOf:
          - ge: 0
            le: 1
            type: number
          - type: 'null'
          default: null
          description: Of the power law. By default it is measured at two heights, or else taken as 1/7.
        rotor_diameter_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
        swept_area_m2:
          anyOf:
          - ge: 0.01
            le: 1000000.0
            type: number
          - type: 'null'
          default: null
          description: Of one rotor that sweeps no circle. It goes before rotor_diameter_m.
        turbines:
          default: 1
          description: How many equal turbines stand behind generator_kwh.
          le: 10000
          minimum: 1
          type: integer
      title: Wind
      type: object
    WindAnswer:
      properties:
        start:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        end:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        period_hours:
          default: 0
          type: integer
        min_dq:
          default: 3
          type: integer
        synthetic:
          default: false
          description: Made-up data stands behind this answer.
          type: boolean
        recalculating:
          default: false
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        notes:
          default: []
          description: What was assumed, and what to bear in mind.
          items:
            type: string
          type: array
        lacks:
          additionalProperties:
            type: string
          default: {}
          description: 'Why figures are null: what each part of the answer lacks, and the channels in which no hour counts.'
          type: object
        site:
          default: ''
          type: string
        channels:
          default: []
          description: Those that the answer rests on.
          items:
            type: string
          type: array
        hours:
          type: integer
        measured_speed_m_s:
          anyOf:
          - type: number
          - type: 'null'
        hub_speed_m_s:
          anyOf:
          - type: number
          - type: 'null'
        highest_hub_speed_m_s:
          anyOf:
          - type: number
          - type: 'null'
        shear:
          anyOf:
          - $ref: '#/components/schemas/Shear'
          - type: 'null'
        weibull:
          anyOf:
          - $ref: '#/components/schemas/Weibull'
          - type: 'null'
        air_density_kg_m3:
          anyOf:
          - type: number
          - type: 'null'
        power_density_w_m2:
          anyOf:
          - type: number
          - type: 'null'
        power_density_hours:
          type: integer
        swept_area_m2:
          anyOf:
          - type: number
          - type: 'null'
        power_hours:
          type: integer
        mean_kw:
          anyOf:
          - type: number
          - type: 'null'
        power_coefficient:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          description: The energy made, over the energy in the wind that passed the rotors.
        duration_m_s:
          $ref: '#/components/schemas/Duration'
        duration_kw:
          $ref: '#/components/schemas/Duration'
        bins:
          items:
            $ref: '#/components/schemas/Bin'
          type: array
        scatter:
          $ref: '#/components/schemas/Scatter'
          description: kW against m/s at the hub.
      required:
      - start
      - end
      - period_hours
      - min_dq
      - synthetic
      - recalculating
      - notes
      - lacks
      - site
      - channels
      - hours
      - measured_speed_m_s
      - hub_speed_m_s
      - highest_hub_speed_m_s
      - shear
      - weibull
      - air_density_kg_m3
      - power_density_w_m2
      - power_density_hours
      - swept_area_m2
      - power_hours
      - mean_kw
      - power_coefficient
      - duration_m_s
      - duration_kw
      - bins
      - scatter
      title: WindAnswer
      type: object
    WindTurbine:
      additionalProperties: false
      properties:
        kind:
          const: wind-turbine
          type: string
        name:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
        channels:
          additionalProperties:
            anyOf:
            - type: string
            - type: number
          default: {}
          description: For a channel that the model reads, the input's channel that stands in for it.
          type: object
        load_scale:
          default: 1.0
          description: 'Multiplies the input''s loads: electricity, heat and hot water.'
          maximum: 1000000.0
          minimum: 0
          type: number
        load_shift_h:
          default: 0
          description: Moves the input's loads later.
          maximum: 12
          minimum: -12
          type: integer
        vary:
          additionalProperties:
            $ref: '#/components/schemas/Distribution'
          default: {}
          description: How parameters differ between the customers of a population.
          type: object
        calibration:
          anyOf:
          - $ref: '#/components/schemas/CalibrationRecord'
          - type: 'null'
          default: null
        rated_kw:
          description: Of one unit.
          maximum: 10000000.0
          minimum: 0.001
          type: number
        units:
          default: 1
          maximum: 50
          minimum: 1
          type: integer
        forced_outage_rate:
          default: 0.0
          description: The share of the time in which a unit is broken.
          maximum: 0.5
          minimum: 0
          type: number
        repair_h:
          default: 24.0
          description: The mean length of an outage.
          maximum: 10000.0
          minimum: 1
          type: number
        power_curve:
          anyOf:
          - items:
              $ref: '#/components/schemas/CurvePoint'
            maxItems: 500
            minItems: 2
            type: array
          - type: 'null'
          default: null
          description: In air of 1.225 kg/m³.
        curve_scale:
          default: 1.0
          description: Multiplies the power curve. Where rated_kw varies, it follows.
          maximum: 1000000.0
          minimum: 1.0e-06
          type: number
        power_coefficient:
          anyOf:
          - ge: 0.01
            le: 0.593
            type: number
          - type: 'null'
          default: null
        rotor_diameter_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
        cut_in_m_s:
          anyOf:
          - ge: 0
            le: 20
            type: number
          - type: 'null'
          default: null
          description: By default 3, or where the power curve starts.
        cut_out_m_s:
          default: 25.0
          maximum: 100
          minimum: 5
          type: number
        hub_height_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
        anemometer_height_m:
          anyOf:
          - ge: 0.1
            le: 1000
            type: number
          - type: 'null'
          default: null
          description: By default the site's, or 10 for a weather file.
        shear_exponent:
          default: 0.14285714285714285
          maximum: 1
          minimum: 0
          type: number
        altitude_ft:
          anyOf:
          - ge: -1500
            le: 30000
            type: number
          - type: 'null'
          default: null
        availability:
          default: 1.0
          description: Multiplies every hour's output, for stops that are not drawn as outages.
          maximum: 1
          minimum: 0
          type: number
      required:
      - kind
      - rated_kw
      title: WindTurbine
      type: object
    WindowRates:
      additionalProperties: false
      properties:
        hours:
          anyOf:
          - type: string
          - type: number
          description: On the local clock, such as `jun-sep mon-fri 12-18`.
        per_kwh:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: In place of the usual rate.
        per_kw:
          anyOf:
          - ge: -1000000000.0
            le: 1000000000.0
            type: number
          - type: 'null'
          default: null
          description: On the month's peak within the window, on top of the charge on its overall peak.
      required:
      - hours
      title: WindowRates
      type: object
    Withdrawn:
      properties:
        withdrawal_id:
          type: string
        copies:
          description: The first 20 uploads with the same bytes that still count.
          items:
            type: string
          type: array
        warnings:
          items:
            type: string
          type: array
      required:
      - withdrawal_id
      - copies
      - warnings
      title: Withdrawn
      type: object
    WithdrawnUpload:
      properties:
        upload_id:
          pattern: ^[0-9a-f-]+$
          type: string
        filename:
          type: string
        sha256:
          type: string
        size_bytes:
          type: integer
        received_at:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
        sent_by:
          anyOf:
          - type: string
          - type: 'null'
        reason:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - upload_id
      - filename
      - sha256
      - size_bytes
      - received_at
      - sent_by
      - reason
      title: WithdrawnUpload
      type: object
    Yield:
      properties:
        period:
          type: string
        hours:
          type: integer
        energy_kwh:
          anyOf:
          - type: number
          - type: 'null'
        yield_kwh_per_kw:
          anyOf:
          - type: number
          - type: 'null'
        irradiation_kwh_m2:
          anyOf:
          - type: number
          - type: 'null'
        irradiation_hours:
          type: integer
        performance_ratio:
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: 'null'
          description: The yield, over that of a lossless array in the same sun and the same hours.
      required:
      - period
      - hours
      - energy_kwh
      - yield_kwh_per_kw
      - irradiation_kwh_m2
      - irradiation_hours
      - performance_ratio
      title: Yield
      type: object
