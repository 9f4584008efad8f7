# dgmon simulate run solar-space-heater.yaml synthetic_weather.csv
kind: solar-space-heater
name: A house with air collectors
area_m2: 35
intercept: 0.55
loss_w_m2_k: 3.5
tilt_deg: 55
building_loss_w_k: 200
storage: rock-bed   # or water, or phase-change
latitude: 42.5      # a TMY3 or EPW file brings its own place
longitude: -76.5
vary:
  storage: {choices: [water, rock-bed, phase-change]}
  building_loss_w_k: {lognormal: [200, 60]}
