# Written by `make generated`, from the routes in shared/dgmon/service/api.
openapi: 3.1.0
info:
  title: dgmon
  version: 0.1.0
  description: |
    Hourly data from on-site generators, each value with a quality level.

    - **Levels.** 3 passes all checks; 2 is contradicted by another channel; 1 is out of range, frozen or too incomplete;
      0 is no data. `flags` says why.
    - **Access.** Send `Authorization: Bearer TOKEN`. The *admin* may do everything. An *edit* token has one site's
      settings, corrections, log and uploads, and an *upload* token its uploads. *Anyone* may read a production site that is
      not private. A hidden site answers like one that does not exist.
    - **Time.** `start` and `end` are ISO dates or times, in the site's standard time unless they carry an offset. An hour
      or interval is included when its start lies in `[start, end)`.
    - **Pages.** Follow `next` until it is null. CSV is paged by the header `Link: <URL>; rel="next"`.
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
- name: Tokens
- name: Uploads
- name: Data
- name: Performance
- name: Corrections
- name: Alarms
- name: Upkeep
- name: Load research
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
  /v1/me:
    get:
      tags:
      - Service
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
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobRequest'
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobStarted'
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
  /v1/sites/{site_id}:
    put:
      tags:
      - Sites
      operationId: put_site
      summary: Register a site, or change its settings.
      description: |-
        The body is the site file. A change recalculates the history: `recalculating` is true until that is done.
        Only the admin can promote a staging site.

        Needs an edit token of the site, or the admin token.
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
      - name: staging_data
        in: query
        description: Needed to promote a staging site. Discarding withdraws every upload so far, and can be undone.
        schema:
          enum:
          - keep
          - discard
          type: string
      - name: based_on
        in: query
        description: The version that was edited. If another has come since, the answer is 409.
        schema:
          type: integer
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
  /v1/sites/{site_id}/settings:
    get:
      tags:
      - Sites
      operationId: list_settings
      summary: The versions of a site's settings.
      description: Needs an edit token of the site, or the admin token.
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
                $ref: '#/components/schemas/SettingsVersions'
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
  /v1/sites/{site_id}/settings/{version}:
    get:
      tags:
      - Sites
      operationId: get_settings
      summary: A site file as it was sent.
      description: |-
        The version is a number, or `latest`.

        Needs an edit token of the site, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/yaml:
              schema:
                type: object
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
      - name: application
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
          - altitude_ft
          - -altitude_ft
          - nominal_voltage_v
          - -nominal_voltage_v
          - cooling_capacity_tons
          - -cooling_capacity_tons
          - savings_12_months_usd
          - -savings_12_months_usd
          - system_cost_usd
          - -system_cost_usd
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
          type: string
      - name: limit
        in: query
        schema:
          default: 50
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
        description: Adds the private and staging sites that the caller has a token for.
        schema:
          default: false
          type: boolean
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SitePage'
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
  /v1/sites/{site_id}/tokens:
    post:
      tags:
      - Tokens
      operationId: create_token
      summary: Make a token for one site.
      description: Needs the admin token.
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
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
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
    get:
      tags:
      - Tokens
      operationId: list_tokens
      summary: The site's tokens that are not revoked.
      description: Needs the admin token.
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
                $ref: '#/components/schemas/TokenList'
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
  /v1/sites/{site_id}/tokens/{token_id}:
    delete:
      tags:
      - Tokens
      operationId: revoke_token
      summary: Revoke a token, at once.
      description: Needs the admin token.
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
  /v1/sites/{site_id}/uploads:
    post:
      tags:
      - Uploads
      operationId: create_upload
      summary: Get a presigned POST for one file.
      description: |-
        Where two files hold the same record, the one that arrived later wins.

        Needs the site's upload or edit token, or the admin token.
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
              $ref: '#/components/schemas/UploadRequest'
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadForm'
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
    get:
      tags:
      - Uploads
      operationId: list_uploads
      summary: The receipts of a site's uploads, also of those put straight into the bucket.
      description: Needs the site's upload or edit token, or the admin token.
      security:
      - token: []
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
  /v1/sites/{site_id}/uploads/{upload_id}:
    get:
      tags:
      - Uploads
      operationId: get_receipt
      summary: An upload's receipt.
      description: |-
        It is `pending`, then `processed` (the hourly data now includes it), `empty` or `rejected`.

        Needs the site's upload or edit token, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadReceipt'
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
    delete:
      tags:
      - Uploads
      operationId: withdraw_upload
      summary: Withdraw a wrong file from the results.
      description: |-
        The raw file is kept, and the days that it touched are calculated again.

        Needs an edit token of the site, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Withdrawn'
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
  /v1/sites/{site_id}/uploads/{upload_id}/file:
    get:
      tags:
      - Uploads
      operationId: get_raw_file
      summary: The file just as it was sent.
      description: Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/withdrawals/{withdrawal_id}:
    delete:
      tags:
      - Uploads
      operationId: undo_withdrawal
      summary: Bring back a withdrawn file, or the data that was discarded when the site was promoted.
      description: Needs an edit token of the site, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
            text/csv:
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SummaryPage'
            text/csv:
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlagPage'
            text/csv:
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
                $ref: '#/components/schemas/Performance'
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
  /v1/sites/{site_id}/log:
    post:
      tags:
      - Performance
      operationId: add_log_entries
      summary: Add to the operations log, from a JSON list or CSV.
      description: |-
        One faulty row refuses all. An entry's id comes from its content, so sending a log twice does not double it.

        Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/log/{entry_id}:
    delete:
      tags:
      - Performance
      operationId: withdraw_log_entry
      summary: Withdraw an entry of the operations log.
      description: |-
        Sending it again brings it back.

        Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/stops:
    get:
      tags:
      - Performance
      operationId: suggest_log_entries
      summary: Stops that the data shows and the log does not explain, as entries to confirm.
      description: |-
        Set each one's kind and exact times, and send it to the log. A page covers a year at most.

        Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/reports:
    get:
      tags:
      - Performance
      operationId: list_reports
      summary: A site's monthly reports, with what changed in each revision.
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
  /v1/sites/{site_id}/reports/{month}:
    get:
      tags:
      - Performance
      operationId: get_report
      summary: A link to the PDF of a month, such as 2024-07.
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
  /v1/sites/{site_id}/corrections:
    post:
      tags:
      - Corrections
      operationId: create_correction
      summary: Correct a channel's interval values.
      description: |-
        It applies to the intervals that start from `start` up to `end`, before the hours are formed, and outlives later
        uploads. Where two overlap, the later alone applies. Raw data is never altered.

        Needs an edit token of the site, or the admin token.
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
              $ref: '#/components/schemas/CorrectionRequest'
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CorrectionInfo'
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
    get:
      tags:
      - Corrections
      operationId: list_corrections
      summary: A site's corrections.
      description: Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/corrections/{correction_id}:
    delete:
      tags:
      - Corrections
      operationId: undo_correction
      summary: Undo a correction, which restores exactly what was there.
      description: Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/audit:
    get:
      tags:
      - Corrections
      operationId: get_audit_trail
      summary: Who changed what, when and why.
      description: |-
        Nothing is ever removed from it: undoing is an event of its own.

        Needs an edit token of the site, or the admin token.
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
          - correction
          - withdrawal
          - log
          - bill
          - snooze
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
  /v1/alarms:
    get:
      tags:
      - Alarms
      operationId: list_alarms
      summary: 'The alarms that are open: all for the admin, and for an edit token those of its site.'
      description: Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/alarms/{alarm_id}/snooze:
    post:
      tags:
      - Alarms
      operationId: snooze_alarm
      summary: Stop an alarm's reminders until a time.
      description: |-
        It stays listed, and its closing is still told.

        Needs an edit token of the site, or the admin token.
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
              $ref: '#/components/schemas/Snooze'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlarmInfo'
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
    delete:
      tags:
      - Alarms
      operationId: end_snooze
      summary: Let an alarm remind again.
      description: Needs an edit token of the site, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
            text/csv:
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
  /v1/sites/{site_id}/download:
    get:
      tags:
      - Data
      operationId: download_history
      summary: A link to all of a site's hourly data, in the columns of `dgmon process`.
      description: |-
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
  /v1/sites/{site_id}/dry-runs/settings:
    post:
      tags:
      - Corrections
      operationId: try_settings
      summary: What a new site file would change.
      description: |-
        Nothing is stored. Whole months are compared: those that `start` and `end` touch, or all.

        Needs an edit token of the site, or the admin token.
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
                $ref: '#/components/schemas/DryRun'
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
  /v1/sites/{site_id}/dry-runs/correction:
    post:
      tags:
      - Corrections
      operationId: try_correction
      summary: What a correction would change.
      description: |-
        Nothing is stored.

        Needs an edit token of the site, or the admin token.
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DryRun'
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
  /v1/sites/{site_id}/commissioning:
    get:
      tags:
      - Sites
      operationId: get_commissioning
      summary: Checks the site's meters by appendix C, section 5, of the protocol, with its corrections applied.
      description: |-
        It covers 92 days at most: by default the last that the site has, or else those from `start` or up to `end`.

        Needs an edit token of the site, or the admin token.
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
  /v1/rebuilds:
    post:
      tags:
      - Upkeep
      operationId: start_rebuild
      summary: Restore DynamoDB and the hourly Parquet from what users stored in S3.
      description: |-
        Every file is read again. Where the table is whole, the API goes on answering meanwhile.

        Needs the admin token.
      security:
      - token: []
      parameters: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OfSites'
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rebuild'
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
  /v1/archive:
    get:
      tags:
      - Upkeep
      operationId: list_archive
      summary: Every object that users stored, each with a presigned link.
      description: Needs the admin token.
      security:
      - token: []
      parameters:
      - name: after
        in: query
        schema:
          pattern: ^sites/[a-z0-9][a-z0-9-]{0,62}/(journal/[0-9]{8}\.json|uploads/[0-9a-f-]{30,43}\.json|files/[0-9a-f]{64}|reports/[0-9]{4}-[0-9]{2}/[0-9]{4}\.(json|pdf))$
          type: string
      - name: limit
        in: query
        schema:
          default: 200
          maximum: 500
          minimum: 1
          type: integer
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArchivePage'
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
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ArchiveForms'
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
      - name: channel
        in: query
        description: The channel of hourly energy.
        schema:
          default: generator_kwh
          maxLength: 100
          type: string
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
      - name: timezone
        in: query
        description: The zone of times, profiles and windows. By default the sites' own, or UTC if they differ.
        schema:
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
      - name: application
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
        description: Has the search find the private and staging sites that the caller has a token for.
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
        description: The channel of hourly energy. By default facility_kwh, else purchased_kwh.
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
  /v1/sites/{site_id}/bills:
    post:
      tags:
      - Load research
      operationId: add_bills
      summary: Enter utility bills, from a JSON list or CSV.
      description: |-
        One faulty row refuses all, as does a bill that overlaps another of its channel. Sending a bill again does not
        double it, and replaces its cost and note.

        Needs an edit token of the site, or the admin token.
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
  /v1/sites/{site_id}/bills/{bill_id}:
    delete:
      tags:
      - Load research
      operationId: withdraw_bill
      summary: Withdraw a bill.
      description: |-
        Sending it again brings it back.

        Needs an edit token of the site, or the admin token.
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
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
  responses:
    Problem400:
      description: A parameter or the body is wrong.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/HttpProblem'
    Problem401:
      description: The token is missing, not valid, or revoked.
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
        state:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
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
          description: Of the whole system. By default, the sum over the prime movers.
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
          - type: string
          - type: number
          - type: 'null'
          default: null
        prime_movers:
          default: []
          items:
            $ref: '#/components/schemas/PrimeMover-Input'
          maxItems: 50
          type: array
        heat_recovery:
          default: []
          items:
            $ref: '#/components/schemas/HeatRecoveryUnit-Input'
          maxItems: 50
          type: array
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
        state:
          anyOf:
          - maxLength: 500
            minLength: 1
            type: string
          - type: 'null'
          default: null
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
          description: Of the whole system. By default, the sum over the prime movers.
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
          items:
            $ref: '#/components/schemas/PrimeMover-Output'
          maxItems: 50
          type: array
        heat_recovery:
          default: []
          items:
            $ref: '#/components/schemas/HeatRecoveryUnit-Output'
          maxItems: 50
          type: array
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
      - state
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
          type: string
        source:
          anyOf:
          - type: string
          - type: 'null'
        instrument:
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
            type: string
          type: array
      title: AlarmSettings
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
            pattern: ^sites/[a-z0-9][a-z0-9-]{0,62}/(journal/[0-9]{8}\.json|uploads/[0-9a-f-]{30,43}\.json|files/[0-9a-f]{64}|reports/[0-9]{4}-[0-9]{2}/[0-9]{4}\.(json|pdf))$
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
          type: string
        kind:
          enum:
          - settings
          - token
          - correction
          - withdrawal
          - log
          - bill
          - snooze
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
          description: The first ten that it added or undid, each with its `id`.
          items:
            additionalProperties: true
            type: object
          type: array
      required:
      - number
      - at
      - by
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
    BillReceipt:
      properties:
        bill_ids:
          description: Of all the bills that were sent.
          items:
            type: string
          type: array
        added:
          description: How many of them were new, or had a new cost or note.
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
    Change:
      additionalProperties: false
      properties:
        since:
          description: A date or time. What is given here holds for the intervals that start then or later.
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
      required:
      - since
      title: Change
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
      required:
      - value
      title: Channel
      type: object
    ChannelInfo:
      properties:
        unit:
          type: string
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
      - unit
      - hourly
      - interval_minutes
      - calculated
      title: ChannelInfo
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
          description: Failed if any check did, or else not applicable with less than a day of data.
          enum:
          - passed
          - failed
          - not-applicable
          type: string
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
          description: '`change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`,
            1.'
          enum:
          - change
          - delete
          - accept
          - reject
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
          description: 'For `change`, instead of `value`: each interval''s value becomes value × scale + offset.'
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
        undone_at:
          anyOf:
          - type: string
          - type: 'null'
        overrides:
          description: The earlier corrections that this one replaces where they overlap it.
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
      - undone_at
      - overrides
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
          description: '`change` sets, scales or offsets, at level 3; `delete` leaves no value; `accept` gives level 3; `reject`,
            1.'
          enum:
          - change
          - delete
          - accept
          - reject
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
          description: 'For `change`, instead of `value`: each interval''s value becomes value × scale + offset.'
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
      required:
      - first_hour
      - last_hour
      - generator_kwh
      - electrical_efficiency_pct
      - chp_efficiency_pct
      - net_electrical_efficiency_lhv_pct
      - net_electrical_efficiency_hhv_pct
      - capacity_factor
      - run_hours
      - availability_pct
      - highest_intake_f
      - lowest_intake_f
      - intake_channel
      - coverage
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
        boiler_efficiency:
          default: 0.8
          description: Of the boiler that would otherwise make the heat.
          exclusiveMinimum: 0
          maximum: 1
          type: number
        grid_btu_per_kwh:
          anyOf:
          - exclusiveMinimum: 0
            type: number
          - type: 'null'
          default: null
          description: The fuel that the grid burns for each kWh delivered, on the higher heating value.
        grid_co2_lb_per_mwh:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        boiler_co2_lb_per_mmbtu:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
        fuel_co2_lb_per_mmbtu:
          anyOf:
          - minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Of the plant's own fuel. By default it follows about.fuels.
      title: Displaced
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
        uploads:
          description: Files that would be rejected, or no longer be.
          items:
            $ref: '#/components/schemas/ChangedUpload'
          type: array
        overrides:
          default: []
          description: The corrections that this one would replace where they overlap it.
          items:
            type: string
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
      - uploads
      - overrides
      - next
      title: DryRun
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
      required:
      - entry_id
      - kind
      - start
      - end
      - hours
      - cost_usd
      - note
      title: EntryInfo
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
      required:
      - field
      - message
      - line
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
      required:
      - channel
      - start
      - end
      - level
      - reason
      - per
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
        channel:
          type: string
        timezone:
          type: string
        site_count:
          type: integer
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
      - channel
      - timezone
      - site_count
      - hours
      - diversified_peak_kw
      - diversified_peak_at
      - noncoincident_peak_kw
      - coincidence_factor
      - diversity_factor
      - energy_kwh
      - mean_kw
      - load_factor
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
    Health:
      properties:
        status:
          const: ok
          default: ok
          type: string
        version:
          default: 0.1.0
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
      - errors
      title: HttpProblem
      type: object
    Identity:
      properties:
        role:
          enum:
          - anyone
          - upload
          - edit
          - admin
          type: string
        site:
          anyOf:
          - type: string
          - type: 'null'
        name:
          description: As the audit trail has it.
          type: string
      required:
      - role
      - site
      - name
      title: Identity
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
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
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
      required:
      - entry_ids
      - added
      title: LogReceipt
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
      required:
      - kind
      - start
      title: NewEntry
      type: object
    NewToken:
      properties:
        token_id:
          type: string
        token:
          description: 'Shown this once: only its hash is kept.'
          type: string
      required:
      - token_id
      - token
      title: NewToken
      type: object
    OfSites:
      additionalProperties: false
      properties:
        sites:
          default: []
          description: By default, all.
          items:
            type: string
          maxItems: 500
          type: array
      title: OfSites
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
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
        channels:
          additionalProperties:
            $ref: '#/components/schemas/ChannelInfo'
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
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          description: When its hours were last calculated.
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
        settings_version:
          type: integer
        contacts:
          description: Only for the admin and the site's edit tokens.
          items:
            $ref: '#/components/schemas/Contact-Output'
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
      - derived
      - channels
      - instruments
      - emissions_tests
      - first_hour
      - last_hour
      - updated_at
      - recalculating
      - settings_version
      - contacts
      title: OwnSiteDetail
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
        figures:
          additionalProperties:
            $ref: '#/components/schemas/Figure'
          type: object
        displaced:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          description: The factors behind effective efficiency and the savings.
          type: object
      required:
      - synthetic
      - recalculating
      - start
      - end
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
    Rebuild:
      properties:
        rebuild_id:
          type: string
        waiting:
          description: The sites that are not done.
          items:
            type: string
          type: array
      required:
      - rebuild_id
      - waiting
      title: Rebuild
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
    SettingsVersion:
      properties:
        version:
          type: integer
        at:
          type: string
        by:
          type: string
        reason:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - version
      - at
      - by
      - reason
      title: SettingsVersion
      type: object
    SettingsVersions:
      properties:
        versions:
          description: Newest first.
          items:
            $ref: '#/components/schemas/SettingsVersion'
          type: array
      required:
      - versions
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
          description: The plant's own consumption while it runs, measured once. A parasitic_kwh channel goes before it.
        synthetic:
          default: false
          description: The data is made up. The API says so with every answer about the site.
          type: boolean
        fuel:
          $ref: '#/components/schemas/Fuel-Input'
        quality:
          $ref: '#/components/schemas/Quality'
        efficiency_limits:
          $ref: '#/components/schemas/EfficiencyLimits'
        sources:
          additionalProperties:
            $ref: '#/components/schemas/Source'
          description: One entry for each kind of file.
          maxProperties: 200
          minProperties: 1
          type: object
        channels:
          additionalProperties:
            $ref: '#/components/schemas/Channel'
          maxProperties: 500
          minProperties: 1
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
        displaced:
          $ref: '#/components/schemas/Displaced'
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
      - channels
      title: Site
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
        derived:
          $ref: '#/components/schemas/Derived'
          default:
            first_hour: null
            last_hour: null
            generator_kwh: null
            electrical_efficiency_pct: null
            chp_efficiency_pct: null
            net_electrical_efficiency_lhv_pct: null
            net_electrical_efficiency_hhv_pct: null
            capacity_factor: null
            run_hours: null
            availability_pct: null
            highest_intake_f: null
            lowest_intake_f: null
            intake_channel: null
            coverage: {}
        channels:
          additionalProperties:
            $ref: '#/components/schemas/ChannelInfo'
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
        updated_at:
          anyOf:
          - type: string
          - type: 'null'
          description: When its hours were last calculated.
        recalculating:
          description: A change is still being worked in, so some figures may be the old ones.
          type: boolean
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
      - derived
      - channels
      - instruments
      - emissions_tests
      - first_hour
      - last_hour
      - updated_at
      - recalculating
      - settings_version
      title: SiteDetail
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
    Snooze:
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
        until:
          examples:
          - '2024-07-01'
          pattern: ^\d{4}-\d\d-\d\d([T ].+)?$
          type: string
      required:
      - until
      title: Snooze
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
          description: The time from one record to the next.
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
          description: 'For loggers that write on change: how long a reading holds at most.'
      required:
      - interval_minutes
      - time
      - points
      title: Source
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
      required:
      - start
      - end
      - value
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
          type: string
        start:
          type: string
        end:
          type: string
        note:
          type: string
      required:
      - kind
      - start
      - end
      - note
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
      required:
      - column
      - clock
      - marks
      title: Time
      type: object
    TokenInfo:
      properties:
        token_id:
          type: string
        role:
          enum:
          - edit
          - upload
          type: string
        label:
          anyOf:
          - type: string
          - type: 'null'
        created_at:
          type: string
      required:
      - token_id
      - role
      - label
      - created_at
      title: TokenInfo
      type: object
    TokenList:
      properties:
        tokens:
          items:
            $ref: '#/components/schemas/TokenInfo'
          type: array
      required:
      - tokens
      title: TokenList
      type: object
    TokenRequest:
      additionalProperties: false
      properties:
        role:
          enum:
          - edit
          - upload
          type: string
        label:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          default: null
          description: Who or what will hold it. The audit trail shows this.
      required:
      - role
      title: TokenRequest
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
      title: Understanding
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
          description: For each channel, how many of the hours that the file spans were at each level once it had been processed.
          type: object
        withdrawal_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Deleting this withdrawal brings the file back.
      required:
      - filename
      - status
      - upload_id
      - received_at
      - size_bytes
      - first_record
      - last_record
      - rows_read
      - rows_set_aside
      - understood
      - problems
      - hours_by_level
      - withdrawal_id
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
      - reason
      - numbers
      - worst
      title: Verdict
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
    Withdrawn:
      properties:
        withdrawal_id:
          type: string
      required:
      - withdrawal_id
      title: Withdrawn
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
