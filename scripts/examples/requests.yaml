# Sent in this order to a stack with the demo's sites, which have data from May to 2 July 2025. ~ is Patterson Farms.
# {site} and {NAME_id} are those fields of an earlier answer. A body is JSON, or the path of a file.
- GET /v1/health
- GET /v1/catalogue
- GET /v1/me
- GET /v1/sites?q=cogeneration&state=NY&limit=1
- GET /v1/sites.geojson?fuel=biogas
- GET /v1/summary?start=2025-06-01&end=2025-07-01&channels=generator_kwh
- GET ~
- GET ~/headlines
- GET ~/settings
- GET ~/settings/latest
- GET ~/hourly?start=2025-06-01&end=2025-06-02&channels=generator_kwh
- GET ~/intervals?start=2025-06-01&end=2025-06-02&channels=generator_kwh
- GET /v1/performance?by=total&start=2025-06-01&end=2025-07-01&group=technology&figures=net_energy_kwh,capacity_factor
- GET /v1/totals?start=2025-06-01&end=2025-07-01&channels=generator_kwh
- GET /v1/map
- GET ~/peers?figures=capacity_factor
- GET ~/summary?by=month&channels=generator_kwh,electrical_efficiency_pct
- GET ~/totals?start=2025-06-01&end=2025-07-01&channels=generator_kwh
- GET ~/flags?start=2025-06-01&end=2025-07-01&channels=generator_kwh
- GET ~/changes?updated_since=2025-07-01
- GET ~/download?format=parquet
- GET ~/trace?hour=2025-06-01T12:00&channel=generator_kwh
- GET ~/performance?start=2025-06-01&end=2025-07-01
- GET ~/notes
- GET /v1/sites/example-solar/expected?start=2025-06-01&end=2025-07-01
- GET ~/savings?start=2025-06-01&end=2025-07-01
- GET ~/commissioning?start=2025-06-01&end=2025-07-01

- GET /v1/load?sites=patterson-farms,matlink-farm&channel=generator_kwh&start=2025-06-01&end=2025-07-01
- GET /v1/load/sample-size?cv=0.5
- GET ~/load?start=2025-06-01&end=2025-07-01
- GET ~/load/weather
- GET ~/load/cogeneration
- GET /v1/sites/example-wind/load/wind
- GET /v1/sites/example-solar/load/solar
- POST ~/simulations/calibration: examples/simulation/cogeneration.yaml
- POST ~/simulations?seed=1: examples/simulation/cogeneration.yaml
- POST ~/simulations/population?customers=50&seed=1: examples/simulation/cogeneration.yaml
- POST ~/bills: [{channel: generator_kwh, start: "2025-06-01", end: "2025-07-01", amount: 118000}]
- GET ~/bills
- GET ~/bills/comparison
- DELETE ~/bills/{bill_id}

- POST ~/dry-runs/statement: {start: "2025-05-01", end: "2025-06-01"}
- POST ~/statements: {start: "2025-05-01", end: "2025-06-01", reason: May's payment}
- GET ~/statements
- GET ~/statements/{statement_id}
- GET ~/statements/{statement_id}/document
- GET ~/account
- GET /v1/statements?start=2025-01-01&end=2026-01-01
- POST ~/statements/{statement_id}/void: {paid: true, reason: The wrong month}
- POST ~/account/balance: {paid_usd: 9000, reason: The cheque was rounded}
- POST /v1/jobs/reports: {as_of: "2025-07-02"}
- GET /v1/programme-reports
- GET /v1/programme-reports/2025-06?programme=Example+programme
- GET ~/reports
- GET ~/reports/2025-06
- GET ~/mail

- GET ~/stops?start=2025-06-01
- POST ~/log: [{kind: scheduled-outage, start: "2025-06-03T08:00", end: "2025-06-03T11:00"}]
- GET ~/log
- DELETE ~/log/{entry_id}
- POST ~/dry-runs/correction: &drift {action: change, channel: generator_kw, start: "2025-06-10", end: "2025-06-12", scale: 1.02, reason: The meter read 2 % low}
- POST ~/corrections: *drift
- GET ~/corrections
- DELETE ~/corrections/{correction_id}?reason=mistaken

- POST ~/corrections: {action: change, channel: generator_fuel_cf, start: "2025-06-14", end: "2025-07-03", scale: 1.3, reason: To have an anomaly to show}
- POST /v1/jobs/anomalies: {as_of: "2025-07-03T06:00"}
- GET ~/anomalies
- POST ~/anomalies/{anomaly_id}/dismissal: {reason: The gas meter was replaced}
- DELETE ~/anomalies/{anomaly_id}/dismissal
- POST /v1/jobs/freshness: {as_of: "2025-07-03T06:00"}
- GET /v1/alarms
- POST /v1/sites/{site}/alarms/{alarm_id}/snooze: {until: "2125-07-10", reason: A technician is booked}
- DELETE /v1/sites/{site}/alarms/{alarm_id}/snooze

- PUT /v1/sites/example-dairy: examples/dairy.yaml
- POST /v1/sites/example-dairy/uploads: {filename: synthetic_dairy_2025-07-02.csv}
- POST /v1/sites/example-dairy/files?filename=synthetic_dairy_2025-07-01.csv: examples/synthetic_dairy_2025-07-01.csv
- GET /v1/sites/example-dairy/uploads/{upload_id}
- GET /v1/sites/example-dairy/uploads
- GET /v1/sites/example-dairy/uploads/{upload_id}/file
- GET /v1/sites/example-dairy/metering?time=2025-07-02T10:00
- POST /v1/sites/example-dairy/drafts:
    meter: {when: {time: "2025-07-02T10:00", clock: local}, columns: [{point: energy, column: Energy 2 (kWh), scale: 10}]}
- POST /v1/sites/example-dairy/dry-runs/settings: examples/dairy.yaml
- DELETE /v1/sites/example-dairy/uploads/{upload_id}?reason=mistaken
- DELETE /v1/sites/example-dairy/withdrawals/{withdrawal_id}
- DELETE /v1/sites/example-dairy/uploads/{upload_id}
- DELETE /v1/sites/example-dairy/uploads/{upload_id}/withdrawal
- GET /v1/sites/example-dairy/audit

- POST ~/tokens: {role: upload, label: modem}
- GET ~/tokens
- DELETE ~/tokens/{token_id}
- POST /v1/tokens: {role: read, label: auditor}
- GET /v1/tokens
- DELETE /v1/tokens/{token_id}
- POST /v1/people: {email: staff@example.org, role: manager, programme: Farm digesters, label: programme staff}
- GET /v1/people
- GET /v1/sign-in
- POST /v1/sessions: {id_token: eyJhbGciOiJSUzI1NiJ9…}
- DELETE /v1/sessions/current
- DELETE /v1/people/{grant_id}
- POST /v1/rebuilds: {sites: [example-dairy]}
- GET /v1/rebuilds/{rebuild_id}?sites=example-dairy
- GET /v1/dead-letters
- POST /v1/dead-letters/replay
- GET /v1/archive?limit=2
- POST /v1/archive: {keys: [sites/restored-plant/journal/00000001.json]}

- POST /v1/drafts:
    files: &mill [{name: mill.csv, content: VGltZSxrV2gKMjAyNS0wNy0wMSAxMDowMCw1CjIwMjUtMDctMDEgMTE6MDAsMgo=}]
    answers: {timezone: America/New_York}
- POST /v1/drafts/preview:
    files: *mill
    text: >-
      {id: mill, name: Mill, timezone: UTC, channels: {generator_kwh: {value: kwh, range: [0, 10]}}, sources: {logger:
      {interval_minutes: 60, time: {column: Time, clock: utc, marks: start}, points: {kwh: {column: kWh, kind: amount}}}}}
